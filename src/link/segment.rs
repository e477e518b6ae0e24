//! A piece of a level, and what has been found out about it.

use std::sync::{Arc, OnceLock};

use super::completion::{Overhang, overhangs};
use super::sky::with_more_sky;
use crate::budget::Budget;
use crate::game::{Game, Movement, Role, Roles};
use crate::generate::{Slice, Slicing};
use crate::level::{Cell, Grid, Level, Region, Tile};
use crate::map::Map;
use crate::rules::{Board, Solution, Terrain, WinPlace};
use crate::solve::{Monitor, SegmentFrontier};

/// How many states exploring a segment may take, for each of its cells.
pub(super) const STATES_PER_CELL: u64 = 400;

/// A piece of a level of one game.
///
/// It remembers how the player can get through it, so keep it to link it again more quickly.
#[derive(Clone, Debug)]
pub struct Segment {
    tiles: Grid<Tile>,
    /// Its art and objects, if it was cut from a whole map.
    pub(super) map: Option<Arc<Map>>,
    slices: Vec<Slice>,
    /// What its structures lack before its first slice, and after its last.
    pub(super) overhangs: [Overhang; 2],
    frontier: OnceLock<SegmentFrontier>,
}

impl Segment {
    /// A segment of these tiles.
    pub fn new(game: &Game, tiles: Grid<Tile>) -> Self {
        Self {
            slices: Slicing::of(game).cut(&tiles),
            overhangs: overhangs(game, &tiles),
            tiles,
            map: None,
            frontier: OnceLock::new(),
        }
    }

    /// A segment of a level, with the map that this may have.
    pub(crate) fn with_map(game: &Game, level: &Level, map: Option<&Arc<Map>>) -> Self {
        let map = map.filter(|map| map.size == level.size()).cloned();
        if let Some((tiles, map)) = map.as_deref().and_then(|map| with_more_sky(game, map)) {
            return Self { map: Some(Arc::new(map)), ..Self::new(game, tiles) };
        }
        Self { map, ..Self::new(game, level.tiles().clone()) }
    }

    /// Its tiles.
    pub fn tiles(&self) -> &Grid<Tile> {
        &self.tiles
    }

    pub(super) fn slices(&self) -> &[Slice] {
        &self.slices
    }

    pub(super) fn breadth(&self) -> usize {
        self.slices.first().map_or(0, Vec::len)
    }

    /// The ways to its far end, for when it comes first.
    pub(super) fn frontier(&self, game: &Game) -> &SegmentFrontier {
        self.frontier.get_or_init(|| {
            // The result is cached, so it must be complete. The work is short, and cannot be
            // cancelled.
            let monitor = Monitor::default();
            let budget =
                &mut Budget::new(STATES_PER_CELL * self.tiles.size().area() as u64, &monitor);
            SegmentFrontier::default().extended(
                game.movement(),
                &Board::segment_of(game, &self.tiles),
                None,
                budget,
            )
        })
    }
}

impl PartialEq for Segment {
    fn eq(&self, other: &Self) -> bool {
        self.tiles == other.tiles
    }
}

impl Eq for Segment {}

/// A whole level made of a segment: its padding becomes tiles, and it gets a start and a goal.
///
/// `solution` is the segment's. It says where to start in a game that has no padding.
pub fn standalone(game: &Game, segment: &Grid<Tile>, solution: Option<&Solution>) -> Level {
    let board = Board::segment_of(game, segment);
    let inside = board.level_region();
    let mut tiles = segment.crop(
        Region::new(-inside.x, -inside.y, board.roles().size().width, board.roles().size().height),
        game.empty_tile(),
    );
    for (cell, role) in board.roles().iter().filter(|&(cell, _)| !inside.contains(cell)) {
        // The rows above a segment repeat its top row, where that would not repeat a structure.
        let nearest = segment[segment.size().clamp(board.level_cell(cell))];
        let is_part = game.is_structure_part(nearest);
        let is_alike = game.role(nearest) == role && !is_part;
        tiles[cell] =
            if is_alike { nearest } else { game.tile_with_role(role).unwrap_or(game.empty_tile()) };
    }

    let start = board.start().or(solution.and_then(|solution| solution.cells().next()));
    let goal = match board.finish() {
        WinPlace::Marker(goal) => Some(goal),
        _ => {
            solution.and_then(|solution| solution.cells().last()).map(|cell| board.board_cell(cell))
        }
    };
    // In a map the goal is a thing with a size, which should stand on the ground and not on the edge.
    let on_ground = |goal: Cell| {
        let mut column = (goal.y..board.size().height).map(|y| Cell::new(goal.x - 1, y));
        let has = |cell, roles: Roles| board.roles().get(cell).is_some_and(|it| roles.contains(it));
        column.find(|&it| has(it, Roles::PASSABLE) && has(it.below(), Roles::FLOOR)).unwrap_or(goal)
    };
    let is_landscape = game.reading().is_some() && game.movement().is_side_scroller();
    let goal = goal.map(|it| if is_landscape { on_ground(it) } else { it });
    let mut level = Level::new(tiles);
    let needs_markers = matches!(game.movement(), Movement::TopDown { .. });
    level.markers.start = place(game, &mut level, Role::Start, start).filter(|_| needs_markers);
    level.markers.goal = place(game, &mut level, Role::Goal, goal).filter(|_| needs_markers);
    level
}

/// Makes a cell the only one with a role. Gives the cell back if the game has no such tile.
fn place(game: &Game, level: &mut Level, role: Role, cell: Option<Cell>) -> Option<Cell> {
    let Some(tile) = game.tile_with_role(role) else { return cell };
    let cell = level.size().clamp(cell?);
    let others: Vec<_> = level.tiles().cells_where(|tile| game.role(tile) == role).collect();
    others.into_iter().for_each(|other| level.set_tile(other, game.empty_tile()));
    // A player who starts on a ladder or on gold needs it to stay.
    if game.role(level.tiles()[cell]) == Role::Open {
        level.set_tile(cell, tile);
    }
    None
}
