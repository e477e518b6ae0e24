//! Growing a map again only where its route has changed.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::draft::LevelDraft;
use super::{Error, EvolutionProgress, Generated, Model, Preview, Settings};
use crate::game::{Game, Role, Roles};
use crate::level::{Cell, Grid, Level, MarkKind, Region, Route, RouteMark};
use crate::map::Map;
use crate::solve::Monitor;

/// How many cells around a change of the route may change with it: room for a jump, and for a ledge to end.
const REDRAW_MARGIN: i32 = 6;
/// How far the wall over a door reaches to each side of it, with its edges.
const DOOR_WALL_REACH: i32 = 2;
/// A change that leaves fewer than so many in a hundred of the old route's cells is a new level.
const LEAST_KEPT_PERCENT: usize = 30;

/// A level with its map, and the route that those were made for.
pub(crate) struct RedrawnLevel {
    /// It has the new route.
    pub level: Level,
    pub map: Arc<Map>,
    pub old_route: Route,
}

impl Model {
    /// A level that follows its new route, and is as it was wherever that is.
    pub(crate) fn redraw(
        &self,
        redrawn: &RedrawnLevel,
        settings: &Settings,
        monitor: &Monitor,
    ) -> Result<Generated, Error> {
        self.grow(
            redrawn.draft(self.game(), settings),
            Some(&redrawn.map),
            monitor,
            &EvolutionProgress::default(),
        )
    }

    /// A quick picture of that level.
    pub(crate) fn preview_redrawn(
        &self,
        redrawn: &RedrawnLevel,
        settings: &Settings,
    ) -> Option<Preview> {
        self.preview_draft(redrawn.draft(self.game(), settings), Some(&redrawn.map))
    }
}

impl RedrawnLevel {
    fn draft<'a>(&'a self, game: &'a Game, settings: &'a Settings) -> LevelDraft<'a> {
        let mut draft = LevelDraft::new(game, &self.level, self.level.size().region(), settings);
        if let Some(is_free) = self.cells_to_change(game) {
            is_free.cells_where(|it| !it).for_each(|cell| draft.keep(cell));
            (draft.is_partial, draft.is_redrawn, draft.is_greedy) = (true, true, false);
        }
        draft
    }

    /// There are none if so much of the route is new that the whole level had better be.
    pub fn cells_to_change(&self, game: &Game) -> Option<Grid<bool>> {
        let (old, new, size) = (&self.old_route, &self.level.route, self.level.size());
        let [old_way, new_way] = [old, new].map(|it| BTreeSet::from_iter(it.cells()));
        if 100 * old_way.intersection(&new_way).count() <= LEAST_KEPT_PERCENT * old_way.len() {
            return None;
        }
        let near = |region: Region| region.grown(REDRAW_MARGIN, REDRAW_MARGIN);
        // From the side, ground must be able to reach the bottom, and a door's wall the top.
        let rows = if game.movement().is_side_scroller() { size.height } else { 0 };
        let across = |cell: Cell| near(Region::at(cell)).grown(0, rows);
        let ends = |it: &Route| [it.cells().next(), it.cells().next_back()];
        let moved_ends = ends(old)
            .into_iter()
            .zip(ends(new))
            .zip([Role::Start, Role::Goal])
            .filter(|((old, new), _)| old != new);
        let tiles = self.level.tiles();
        let with = |roles: Roles| {
            tiles.cells_where(move |tile| roles.iter().any(|it| game.has_role(tile, it)))
        };
        let moved_ends = moved_ends
            .flat_map(|((old, new), role)| old.into_iter().chain(new).chain(with(role.into())));
        let mut regions =
            Vec::from_iter((&old_way ^ &new_way).into_iter().chain(moved_ends).map(across));

        let [old_branches, new_branches] =
            [old, new].map(|it| BTreeSet::from_iter(it.branches().concat()));
        regions.extend((&old_branches ^ &new_branches).into_iter().map(Region::at).map(near));
        let all_marks = old.marks().iter().chain(new.marks());
        let changed = Vec::from_iter(
            all_marks.filter(|it| old.marks().contains(it) != new.marks().contains(it)),
        );
        regions.extend(changed.iter().map(|it| match it.kind {
            MarkKind::Piece(name) => {
                let own = game
                    .pieces()
                    .pieces
                    .get(&name)
                    .and_then(|piece| piece.region_at(it.cell, size));
                near(own.unwrap_or(Region::at(it.cell))).grown(0, rows)
            }
            _ => across(it.cell),
        }));

        // A key and its door are placed together, so a door is taken up when its key may move.
        let is_touched = |cell: Cell| regions.iter().any(|it| it.contains(cell));
        let is_lock = |it: &&RouteMark| matches!(it.kind, MarkKind::Key | MarkKind::Door);
        if changed.iter().any(is_lock) || with(Roles::KEY_AND_DOOR).any(is_touched) {
            let with_wall = |door: Cell| Region::at(door).grown(DOOR_WALL_REACH, rows);
            let doors = Vec::from_iter(with(Role::Door.into()).map(with_wall));
            let room = doors.is_empty().then(|| place_for_door(new)).flatten().map(across);
            regions.extend(doors.into_iter().chain(room));
        }
        let mut is_free = Grid::filled(size, false);
        regions
            .into_iter()
            .flat_map(|it| it.intersection(size.region()).cells())
            .for_each(|it| is_free[it] = true);
        Some(is_free)
    }
}

/// Where a route asks for a door or, if it asks only for a key, halfway from there to its end.
fn place_for_door(route: &Route) -> Option<Cell> {
    route.marked(MarkKind::Door).or_else(|| {
        let (key, cells) = (route.marked(MarkKind::Key)?, Vec::from_iter(route.cells()));
        let nearest = (0..cells.len()).min_by_key(|&it| cells[it].distance(key))?;
        Some(cells[nearest.midpoint(cells.len() - 1)])
    })
}
