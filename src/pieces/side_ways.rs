//! Leading ways that were not drawn as the route: to the ends of its branches, across a gap that stops
//! the player, and to the ledges that a layout has out of reach.
//!
//! Such a ledge has come with a piece, and was reached in its example by a lift or from ground that
//! has not come along. The search could only take it away, which would leave the level bare.

use super::build::{follow_route, paint_to_plan};
use super::goals::{Goals, LayoutEffort, LevelRequest};
use super::layout::{Figure, Layout};
use super::library::PieceLibrary;
use super::move_cache::MoveCache;
use super::plan::Plan;
use super::play::{Objectives, PlayResult, figures_of};
use super::totals::{CellTargets, CellTotals};
use crate::level::{Cell, Grid, Markers, Region, Route};
use crate::solve::NEAR_ROUTE;

/// The most side ways that are tried, and the longest.
const SIDE_WAYS: usize = 3;
const LONGEST: i32 = 14;
/// How far a reward may be from the ledge that it belongs to.
const REWARD_REACH: i32 = 3;

/// Leads a way along each branch and back, to each kept place, and to each of the nearest ledges that
/// have a reward and are out of reach.
pub(super) fn add_side_ways(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    goals: &Goals,
    layout: &mut Layout<'_>,
) {
    let (builder, mut tried) = (SideWayBuilder::new(library, request, goals), Vec::new());
    request.branches.iter().for_each(|branch| _ = builder.add_branch(branch, layout));
    for &place in request.kept.iter().flat_map(|it| &it.places) {
        let player = &library.examples.player;
        if builder.play(layout).is_some_and(|(_, play)| play.reach.touches(place, player).is_none())
        {
            builder.add_branch(&[place], layout);
        }
    }
    if library.examples.player.has_gravity() && request.effort == LayoutEffort::Full {
        (0..SIDE_WAYS).try_for_each(|_| builder.add_way_to_ledge(&mut tried, layout));
    }
}

/// Leads a way from the start along a line that crosses the gap at which the player is stuck.
pub(super) fn add_way_across(
    library: &PieceLibrary,
    (request, goals): (&LevelRequest<'_>, &Goals),
    line: &[Cell],
    layout: &mut Layout<'_>,
) {
    // A plan may stop just short of its line's end, but a stage's last column must be reached.
    let last = line.last().filter(|_| goals.finish.is_some());
    let beyond = last.into_iter().flat_map(|it| (1..=NEAR_ROUTE + 1).map(|dx| it.offset(dx, 0)));
    let line = Vec::from_iter(line.iter().copied().chain(beyond));
    SideWayBuilder::new(library, request, goals).build(&line, request.is_free, true, layout);
}

struct SideWayBuilder<'a> {
    library: &'a PieceLibrary,
    request: &'a LevelRequest<'a>,
    goals: Goals,
}

impl<'a> SideWayBuilder<'a> {
    fn new(library: &'a PieceLibrary, request: &'a LevelRequest<'a>, goals: &Goals) -> Self {
        let goals = Goals {
            has_ends: [false; 2],
            start: None,
            goal: None,
            is_side_way: true,
            must_keep_to_route: false,
            ..goals.clone()
        };
        Self { library, request, goals }
    }

    fn play(&self, layout: &Layout<'_>) -> Option<(Vec<Figure>, PlayResult)> {
        let totals = CellTotals::of(layout, CellTargets::default());
        let figures = figures_of(layout, self.request.figures_with(layout, &totals)).0;
        let objectives = Objectives::of(self.request.game, layout, &figures, self.request.markers);
        let mut cache = MoveCache::new(&self.library.examples.player, &layout.terrain);
        Some((figures, PlayResult::of(layout, &objectives, &mut cache, None)?))
    }

    /// The cells that may change without harm to the ways that a player has taken.
    fn free_beside(&self, play: &PlayResult) -> Grid<bool> {
        let (mut is_free, size) = (self.request.is_free.clone(), self.library.examples.player.size);
        for step in play.ways().iter().flatten() {
            let rooms = step.path.iter().flat_map(|&it| Region::standing_at(it, size).cells());
            rooms.chain([step.to.below()]).for_each(|it| is_free.set(it, false));
        }
        is_free
    }

    /// Builds a way along a line from a place to stand at its beginning.
    fn build(
        &self,
        line: &[Cell],
        is_free: &Grid<bool>,
        must_be_built: bool,
        layout: &mut Layout<'_>,
    ) -> Option<Plan> {
        let side_way = LevelRequest {
            route: line,
            markers: Markers { start: line.first().copied(), goal: None },
            is_free,
            random: self.request.random.for_purpose("side way").at(*line.last()?),
            ..*self.request
        };
        let plan = follow_route(self.library, &side_way, &self.goals, layout)?;
        if must_be_built {
            paint_to_plan(self.library, &side_way, (&plan, layout));
        }
        Some(plan)
    }

    fn add_branch(&self, branch: &[Cell], layout: &mut Layout<'_>) -> Option<()> {
        let (_, play) = self.play(layout)?;
        let places = play.reach.places.iter().map(|it| it.cell);
        let fork = places.min_by_key(|it| it.distance(branch[0]))?;
        let line = Vec::from_iter(Route::through([fork].iter().chain(branch).copied()).cells());
        let mut is_free = self.free_beside(&play);
        let there = self.build(&line, &is_free, true, layout)?;
        let end = *there.way.last()?;
        if self.play(layout)?.1.traps.contains(&end) {
            layout
                .size()
                .cells()
                .filter(|&it| there.is_floor(it))
                .for_each(|it| is_free[it] = false);
            let back = Route::through([end].iter().chain(line.iter().rev()).copied());
            self.build(&Vec::from_iter(back.cells()), &is_free, true, layout);
        }
        Some(())
    }

    /// There is none if no ledge is left that has not been `tried`.
    fn add_way_to_ledge(&self, tried: &mut Vec<Cell>, layout: &mut Layout<'_>) -> Option<()> {
        let (player, (figures, play)) = (&self.library.examples.player, self.play(layout)?);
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
        let (from, to) = near.min_by_key(|(from, to)| from.distance(*to))?;
        tried.push(to);

        let (mut is_free, before) = (self.free_beside(&play), layout.clone());
        is_free.set(to.below(), false);
        self.build(&Vec::from_iter(from.line_to(to)), &is_free, false, layout);
        let after = self.play(layout);
        if after.is_none_or(|(_, it)| it.reach.place_at(to).is_none() || it.missed > play.missed) {
            *layout = before;
        }
        Some(())
    }
}
