//! From a first layout to a finished one: planning, building and searching, once more if need be.

use super::build::follow_route;
use super::goals::{Goals, LayoutEffort, LevelRequest};
use super::layout::Layout;
use super::library::PieceLibrary;
use super::search::{Outcome, improve};
use super::side_ways::{add_side_ways, add_way_across};
use crate::solve::Monitor;

/// The most times that a way is planned and built.
const PASSES: u64 = 3;

/// Makes a layout do what is asked.
///
/// The search takes one piece at a time, and may get to a shortcut that no one piece shuts. A new
/// plan of what it has made does shut it. A layout that cannot be won is planned again too, if it
/// has had no plan yet, or is a stage and so would spoil all the others.
pub(super) fn finish_layout(
    library: &PieceLibrary,
    (request, goals): (&LevelRequest<'_>, &Goals),
    layout: &mut Layout<'_>,
    monitor: &Monitor,
) -> Outcome {
    let pass = |layout: &mut Layout<'_>, number: u64| {
        let request = &LevelRequest { random: request.random.fork(number), ..*request };
        let goals = &goals.clone().with_barriers(follow_route(library, request, goals, layout));
        add_side_ways(library, request, goals, layout);
        improve(library, request, goals, layout, monitor)
    };
    let mut best = pass(layout, 0);
    let has_no_plan = request.route.is_empty() && request.kept.is_none();
    let must_be_won = request.effort == LayoutEffort::Full && (has_no_plan || goals.is_stage());
    let is_stuck = |it: &Outcome| must_be_won && !it.progress.is_won;
    for number in 1..PASSES {
        if !best.has_shortcut && !is_stuck(&best) || monitor.is_cancelled() {
            break;
        }
        let mut next = layout.clone();
        if request.route.is_empty() {
            add_way_across(library, (request, goals), &best.line_across_gap, &mut next);
        }
        let outcome = pass(&mut next, number);
        if (!outcome.progress.is_won, outcome.cost) < (!best.progress.is_won, best.cost) {
            (best, *layout) = (outcome, next);
        }
    }
    best
}

/// The same for a level with no drawn route, whose way is first built along that of `guided`. The
/// search may then leave that line, unless the level gets too easy without it.
pub(super) fn finish_with_guide(
    library: &PieceLibrary,
    (request, goals): (&LevelRequest<'_>, &Goals),
    guided: &LevelRequest<'_>,
    layout: &mut Layout<'_>,
    monitor: &Monitor,
) -> Outcome {
    follow_route(library, guided, goals, layout);
    let mut kept_to_line = layout.clone();
    let free = finish_layout(library, (request, goals), layout, monitor);
    if !free.is_too_easy || guided.route.is_empty() {
        return free;
    }
    let goals = &goals.along(guided.route);
    let outcome = finish_layout(library, (guided, goals), &mut kept_to_line, monitor);
    if outcome.is_too_easy || !outcome.progress.is_complete() {
        return free;
    }
    *layout = kept_to_line;
    outcome
}
