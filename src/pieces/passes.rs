//! From a first layout to a finished one: planning, building and searching, once more if need be.

use super::build::follow_route;
use super::goals::{Goals, LevelRequest};
use super::layout::Layout;
use super::library::PieceLibrary;
use super::search::{Outcome, improve};
use super::side_ways::add_side_ways;
use crate::solve::Monitor;

/// The most times that a way is planned and built.
const PASSES: u64 = 3;

/// Makes a layout do what is asked. Its way is first built along the route of `guided`, which is
/// the request's own if that has one.
///
/// The search takes one piece at a time, and may get to a shortcut that no one piece shuts. A new
/// plan of what it has made does shut it.
pub(super) fn finish_layout(
    library: &PieceLibrary,
    [request, guided]: [&LevelRequest<'_>; 2],
    goals: &Goals,
    layout: &mut Layout<'_>,
    monitor: &Monitor,
) -> Outcome {
    let pass = |layout: &mut Layout<'_>, number: u64| {
        let random = request.random.fork(number);
        let plan = follow_route(library, &LevelRequest { random, ..*guided }, goals, layout);
        let request = &LevelRequest { random, ..*request };
        let goals = &goals.clone().with_barriers(plan.filter(|_| goals.must_keep_to_route));
        add_side_ways(library, request, goals, layout);
        improve(library, request, goals, layout, monitor)
    };
    let mut best = pass(layout, 0);
    for number in 1..PASSES {
        if !best.has_shortcut || monitor.is_cancelled() {
            break;
        }
        let mut next = layout.clone();
        let outcome = pass(&mut next, number);
        if outcome.cost < best.cost {
            (best, *layout) = (outcome, next);
        }
    }
    best
}
