//! Leading side ways to the ledges that a layout has out of reach.
//!
//! Such a ledge has come with a piece, and was reached in its example by a lift or from ground that
//! has not come along. The search could only take it away, which would leave the level bare.

use super::build::follow_route;
use super::goals::{Goals, LayoutEffort, LevelRequest};
use super::layout::Layout;
use super::library::PieceLibrary;
use super::move_cache::MoveCache;
use super::play::{Objectives, PlayResult, figures_of};
use super::totals::{CellTargets, CellTotals};
use crate::level::{Cell, Markers, Region};

/// The most side ways that are tried, and the longest.
const SIDE_WAYS: usize = 3;
const LONGEST: i32 = 14;
/// How far a reward may be from the ledge that it belongs to.
const REWARD_REACH: i32 = 3;

/// Leads a way to each of the nearest ledges that have a reward and are out of reach.
pub(super) fn add_side_ways(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    goals: &Goals,
    layout: &mut Layout<'_>,
) {
    let (player, mut tried) = (&library.examples.player, Vec::<Cell>::new());
    let goals = &Goals {
        has_ends: [false; 2],
        start: None,
        goal: None,
        is_side_way: true,
        must_keep_to_route: false,
        ..goals.clone()
    };
    for number in
        (0..SIDE_WAYS).filter(|_| player.has_gravity() && request.effort == LayoutEffort::Full)
    {
        let totals = CellTotals::of(layout, CellTargets::default());
        let figures = figures_of(layout, totals.figures()).0;
        let objectives = Objectives::of(request.game, layout, &figures, request.markers);
        let mut cache = MoveCache::new(player, &layout.terrain);
        let Some(play) = PlayResult::of(layout, &objectives, &mut cache, None) else { return };
        let missed = figures
            .iter()
            .filter(|it| it.is_reward && play.reach.touches(it.cell, player).is_none());
        let ledges = missed.filter_map(|it| {
            player
                .landing(&layout.terrain, it.cell)
                .filter(|ledge| ledge.distance(it.cell) <= REWARD_REACH)
        });
        let ways = ledges
            .filter(|it| tried.iter().all(|old| old.distance(*it) > REWARD_REACH))
            .filter_map(|to| {
                // A way that sets out from straight below would have no room to climb.
                let length = |from: &Cell| {
                    from.distance(to) + 2 * (from.y - to.y - (from.x - to.x).abs()).max(0)
                };
                Some((play.reach.places.iter().map(|it| it.cell).min_by_key(length)?, to))
            });
        let near = ways.filter(|(from, to)| (from.x - to.x).abs().max(from.y - to.y) <= LONGEST);
        let Some((from, to)) = near.min_by_key(|(from, to)| from.distance(*to)) else { return };
        tried.push(to);

        let mut is_free = request.is_free.clone();
        for step in play.ends.iter().flat_map(|&end| play.reach.way_to(end)) {
            let rooms = step.path.iter().map(|&it| Region::standing_at(it, player.size));
            rooms
                .flat_map(Region::cells)
                .chain([step.to.below()])
                .for_each(|it| is_free.set(it, false));
        }
        is_free.set(to.below(), false);
        let side_way = LevelRequest {
            route: &Vec::from_iter(from.line_to(to)),
            markers: Markers { start: Some(from), goal: None },
            is_free: &is_free,
            random: request.random.for_purpose("side way").fork(number as u64),
            ..*request
        };
        let before = layout.clone();
        follow_route(library, &side_way, goals, layout);
        let mut cache = MoveCache::new(player, &layout.terrain);
        let after = PlayResult::of(layout, &objectives, &mut cache, None);
        if after.is_none_or(|it| it.reach.place_at(to).is_none() || it.missed > play.missed) {
            *layout = before;
        }
    }
}
