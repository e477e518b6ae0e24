//! Some games give collision only to the outline of their ground. What lies behind that outline is
//! read as solid, so that no way is planned through it.

use serde::{Deserialize, Serialize};

use super::{CellRoles, MapPart, MapReading};
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid};
use crate::map::Map;

/// A level counts as outlined if filling multiplies its solid cells by this much. In real games,
/// outlined ground gives 2 to 6, and a sealed room in ordinary ground barely more than 1.
const OUTLINED_GAIN: f64 = 1.6;

/// Which open cells count as solid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum HollowFilling {
    #[default]
    None,
    /// Those that are walled off from the start, the goal and every item.
    Hollows,
    /// Those too in which no layer has a tile: seen from above, there is no floor.
    HollowsAndVoid,
}

impl HollowFilling {
    pub fn is_none(&self) -> bool {
        *self == Self::None
    }

    /// The filling that suits a game's examples under the rules of a reading.
    pub fn suited_to<'a>(
        maps: impl IntoIterator<Item = &'a Map>,
        reading: &MapReading,
        is_top_down: bool,
    ) -> Self {
        let maps = Vec::from_iter(maps);
        let has_void = is_top_down && has_painted_floors(&maps, reading);
        let filling = if has_void { Self::HollowsAndVoid } else { Self::Hollows };
        let solids = |cells: &Grid<CellRoles>| cells.cells_where(|it| !it.has_room()).count();
        let (mut outlined, mut others) = (0, 0);
        for map in maps {
            let mut cells = reading.apply_without_filling(map);
            let before = solids(&cells);
            filling.fill(&mut cells, map, reading);
            let after = solids(&cells);
            // If filling leaves under 5% open, the floor is not made of tiles, or the start has
            // been misread.
            let has_room = (map.size.area() - after) * 20 >= map.size.area();
            let is_outlined =
                has_room && before > 0 && after as f64 >= OUTLINED_GAIN * before as f64;
            *if is_outlined { &mut outlined } else { &mut others } += 1;
        }
        if outlined > others { filling } else { Self::None }
    }

    pub(super) fn fill(self, cells: &mut Grid<CellRoles>, map: &Map, reading: &MapReading) {
        if self == Self::None {
            return;
        }
        let is_essential =
            |roles: CellRoles| roles.figure.is_some_and(|it| Roles::ESSENTIAL.contains(it));
        let mut is_open = cells.map(|roles| !Roles::SOLID.contains(roles.terrain));
        if self == Self::HollowsAndVoid {
            let has_floor = floors(map, reading);
            for cell in map.size.cells().filter(|&cell| !is_essential(cells[cell])) {
                is_open[cell] &= has_floor[cell];
            }
        }
        let spaces = is_open.connected_groups();
        let is_played = |space: &Vec<Cell>| space.iter().any(|&cell| is_essential(cells[cell]));
        let mut played: Vec<_> = spaces.iter().filter(|space| is_played(space)).collect();
        if played.is_empty() {
            // From the side, ground may be larger than the air above it, but it has no floors.
            let is_floor = |cell: Cell| is_open.get(cell.below()) == Some(false);
            let worth = |space: &&Vec<Cell>| match self {
                Self::Hollows => space.iter().filter(|&&cell| is_floor(cell)).count(),
                _ => space.len(),
            };
            played.extend(spaces.iter().max_by_key(worth));
        }
        let mut is_kept = cells.map(|roles| Roles::SOLID.contains(roles.terrain));
        played.into_iter().flatten().for_each(|&cell| is_kept[cell] = true);
        for cell in is_kept.cells_where(|is_kept| !is_kept) {
            cells[cell] = CellRoles::of(Role::Solid);
        }
    }
}

/// Whether the players and the other figures stand on tiles. If they do not, the floor is bare, or
/// is drawn by the game, and a cell with no tile is no hole in it.
fn has_painted_floors(maps: &[&Map], reading: &MapReading) -> bool {
    let (mut figures, mut on_tiles) = (0, 0);
    for map in maps {
        let (cells, has_floor) = (reading.apply_without_filling(map), floors(map, reading));
        for cell in cells.cells_where(|it| it.figure.is_some_and(|role| role != Role::Goal)) {
            (figures, on_tiles) = (figures + 1, on_tiles + usize::from(has_floor[cell]));
        }
    }
    10 * on_tiles >= 9 * figures
}

/// The cells that have a tile in some layer, or an object that is a goal: a way out may lie
/// past the edge of the floor.
fn floors(map: &Map, reading: &MapReading) -> Grid<bool> {
    let mut has_floor = Grid::filled(map.size, false);
    for layer in &map.layers {
        for (own, tile) in layer.tile_grids().iter().flat_map(Grid::iter) {
            if tile.is_some() {
                super::cells_under(own, layer, map).cells().for_each(|it| has_floor.set(it, true));
            }
        }
        let is_goal =
            |object: &_| reading.role_of(map, layer, MapPart::Object(object)) == Role::Goal;
        for goal in layer.objects().iter().filter(|object| is_goal(object)) {
            goal.cells(map).into_iter().for_each(|cell| has_floor[cell] = true);
        }
    }
    has_floor
}
