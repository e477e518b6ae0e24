//! Seams that no patch could remove are tried in one layer at a time. That makes stacks which no
//! example has, such as a cliff's edge in front of a backdrop that it never stood before.

use std::collections::BTreeSet;

use super::edge_tiles;
use crate::art::canvas::MapCanvas;
use crate::art::theme::{ChannelContent, MapTheme, MarkId, NeighbourDirection, cells_of_tile};
use crate::game::{MapPart, Role, Roles};
use crate::level::Cell;

/// One change can make room for the next. More rounds than this found almost nothing.
const ROUNDS: usize = 3;

pub(in crate::art) fn remove_seams_by_layer(
    theme: &MapTheme,
    canvas: &mut MapCanvas,
    cells: &BTreeSet<Cell>,
) {
    for (channel, own) in theme.channels.iter().enumerate() {
        if cells.is_empty() || !matches!(own.holds, ChannelContent::Tiles(_)) {
            continue;
        }
        let mut layer = TileLayer::new(theme, channel, canvas);
        let from_sets: Vec<_> = (cells.iter())
            .filter(|&&cell| layer.seams(cell, layer.mark(cell)) > 0)
            .filter_map(|&cell| {
                Some((cell, edge_tiles::tile_for(theme, channel, layer.canvas, cell)?))
            })
            .collect();
        for (cell, mark) in from_sets {
            if layer.may_have(cell, mark) {
                layer.set(cell, mark);
            }
        }
        for _ in 0..ROUNDS {
            if cells.iter().filter(|&&cell| layer.improve(cell)).count() == 0 {
                break;
            }
        }
    }
}

/// One channel of tiles on a canvas.
struct TileLayer<'a> {
    theme: &'a MapTheme,
    channel: usize,
    canvas: &'a mut MapCanvas,
    /// The role of each mark that can be swapped for another by itself. A large tile cannot.
    roles: Vec<Option<Role>>,
}

impl<'a> TileLayer<'a> {
    fn new(theme: &'a MapTheme, channel: usize, canvas: &'a mut MapCanvas) -> Self {
        let (own, main_example) = (&theme.channels[channel], theme.main_example());
        let role = |mark: MarkId| {
            if mark == MarkId::EMPTY {
                return Some(Role::Open);
            }
            let tile =
                own.tile(mark).filter(|&tile| cells_of_tile(tile, main_example).area() == 1)?;
            let role = theme.reading.role_of(
                main_example,
                &main_example.layers[own.layer],
                MapPart::Tile(tile),
            );
            Some(role).filter(|&role| !Roles::FIGURES.contains(role))
        };
        Self { theme, channel, canvas, roles: own.ids().map(role).collect() }
    }

    fn mark(&self, cell: Cell) -> MarkId {
        self.canvas.at(cell).marks[self.channel]
    }

    fn seams(&self, cell: Cell, mark: MarkId) -> usize {
        let is_seam = |(direction, steps): (NeighbourDirection, i32)| {
            let Some(other) = self.canvas.get(direction.step(cell, steps)) else { return false };
            let other = other.marks[self.channel];
            let pair = if steps > 0 { [mark, other] } else { [other, mark] };
            self.theme.seams.is_seam(self.channel, pair, direction)
        };
        let sides = NeighbourDirection::BOTH
            .into_iter()
            .flat_map(|direction| [(direction, -1), (direction, 1)]);
        sides.filter(|&side| is_seam(side)).count()
    }

    /// A mark must do what the old one did, and have been seen on such terrain.
    fn may_have(&self, cell: Cell, mark: MarkId) -> bool {
        let role = |mark: MarkId| self.roles.get(mark.index()).copied().flatten();
        let under = self.theme.terrain_under[self.channel][mark.index()];
        // Ground that has lost its art would be an invisible wall.
        let uncovers_ground =
            mark == MarkId::EMPTY && self.canvas.at(cell).roles.terrain != Role::Open;
        role(mark).is_some()
            && role(mark) == role(self.mark(cell))
            && under.contains(self.canvas.at(cell).roles.terrain)
            && !uncovers_ground
    }

    fn set(&mut self, cell: Cell, mark: MarkId) {
        let mut stack = self.canvas.at(cell).clone();
        stack.marks[self.channel] = mark;
        self.canvas.set(cell, stack);
    }

    /// Gives a cell a mark that has fewer seams, and says whether there was one.
    fn improve(&mut self, cell: Cell) -> bool {
        let now = self.seams(cell, self.mark(cell));
        if now == 0 {
            return false;
        }
        let marks =
            self.theme.channels[self.channel].ids().filter(|&mark| self.may_have(cell, mark));
        let best = marks.map(|mark| (self.seams(cell, mark), mark)).min();
        best.filter(|&(seams, _)| seams < now).map(|(_, mark)| self.set(cell, mark)).is_some()
    }
}
