//! The ways in and out of a room: its doors, and the openings in its edges.

use super::{Game, Movement, Role, Roles};
use crate::level::{Cell, Grid, Region, Size, Tile};

impl Game {
    /// A cell of each exit of a room, in reading order.
    ///
    /// An example may have a gap in its edge that is only scenery, such as a meadow behind a fence.
    /// Where an example of this size has one that is walled off, it is no exit here either.
    pub(crate) fn exits(&self, tiles: &Grid<Tile>) -> Vec<Cell> {
        let mut exits = self.doors_and_openings(tiles);
        exits.retain(|&cell| !self.walled_off_exits.contains(&(tiles.size(), cell)));
        exits
    }

    /// The exits of the examples that are outside their largest open space, each with
    /// the size of its example.
    pub(super) fn find_walled_off_exits(&self) -> Vec<(Size, Cell)> {
        let mut found = Vec::new();
        for tiles in self.maps.iter().filter_map(|map| self.structure_of(map)) {
            let exits = self.doors_and_openings(&tiles);
            let spaces =
                tiles.map(|tile| Roles::PASSABLE.contains(self.role(tile))).connected_groups();
            let main = spaces.into_iter().max_by_key(Vec::len).unwrap_or_default();
            found.extend(
                exits.into_iter().filter(|exit| !main.contains(exit)).map(|it| (tiles.size(), it)),
            );
        }
        found
    }

    fn doors_and_openings(&self, tiles: &Grid<Tile>) -> Vec<Cell> {
        let mut exits = openings(&self.role_grid(tiles), self.movement());
        exits.extend(tiles.cells_where(|tile| self.has_role(tile, Role::Goal)));
        exits.sort_unstable_by_key(|cell| (cell.y, cell.x));
        exits.dedup();
        exits
    }
}

/// A cell of each opening in a room's edges.
///
/// Seen from the side, an opening counts only if the player can both leave and come in by it: it has
/// a floor if it is in a side, and a ladder if it is in the top or the bottom. Any other is sky or a pit.
fn openings(roles: &Grid<Role>, movement: &Movement) -> Vec<Cell> {
    let Size { width, height } = roles.size();
    let is_top_down = matches!(movement, Movement::TopDown { .. });
    let has = |cell, wanted: Roles| roles.get(cell).is_some_and(|role| wanted.contains(role));
    let fits = |cell| movement.fits_in(roles, cell);
    let is_way = |cell: Cell, is_side: bool| {
        fits(cell)
            && match is_side {
                _ if is_top_down => true,
                true => has(cell.below(), Roles::FLOOR),
                false => has(cell, Role::Ladder.into()),
            }
    };

    let mut cells = Vec::new();
    let sides = [0, width - 1].map(|x| (Region::new(x, 0, 1, height), true));
    let ends = [0, height - 1].map(|y| (Region::new(0, y, width, 1), false));
    for (edge, is_side) in sides.into_iter().chain(ends) {
        let edge = Vec::from_iter(edge.cells());
        for gap in edge.split(|&cell| !has(cell, Roles::PASSABLE)) {
            let ways = Vec::from_iter(gap.iter().copied().filter(|&cell| is_way(cell, is_side)));
            // From the side, the lowest floor is the one that the next room is likeliest to meet.
            cells.extend(if is_top_down { ways.get(ways.len() / 2) } else { ways.last() });
        }
    }
    if !is_top_down {
        // A jumping player is lost in the bottom row, so a ladder is left from the row above.
        cells.iter_mut().for_each(|cell: &mut Cell| cell.y = cell.y.min(height - 2).max(0));
        cells.retain(|&cell| fits(cell));
    }

    cells
}
