//! Open space that is walled off from the player.

use super::{MapChange, MapFault, MapFaultKind, ReadMap};
use crate::game::{Role, Roles};
use crate::level::{Cell, Region};
use crate::map::ObjectId;

/// The sorts of pocket that the examples have.
#[derive(Debug, Default)]
pub(super) struct SpaceConventions {
    /// The cells of their largest.
    largest: usize,
    has_one_with_figures: bool,
}

impl SpaceConventions {
    pub fn learn(&mut self, example: &ReadMap<'_>) {
        for pocket in pockets(example) {
            self.largest = self.largest.max(pocket.len());
            self.has_one_with_figures |= has_figures(&pocket, example);
        }
    }

    pub fn faults(&self, read: &ReadMap<'_>) -> Vec<MapFault> {
        let fault = |pocket: Vec<Cell>| {
            let message = match has_figures(&pocket, read) {
                true if !self.has_one_with_figures => {
                    "What is in here is walled off from the player"
                }
                _ if pocket.len() > 2 * self.largest => {
                    "This space is walled off, and no example has the like"
                }
                _ => return None,
            };
            let inside = read
                .map
                .objects()
                .filter(|(_, it)| pocket.contains(&read.map.cell_at(it.feet(read.map))));
            let shown: Vec<ObjectId> = inside
                .filter(|(_, it)| it.picture_in(read.map).is_some())
                .map(|(_, it)| it.id)
                .collect();
            let changes = shown
                .into_iter()
                .map(MapChange::RemoveObject)
                .chain(pocket.iter().copied().map(MapChange::Fill));
            let region = Region::bounding(pocket.iter().copied())?;
            Some(MapFault {
                kind: MapFaultKind::Sealed,
                message: message.into(),
                region,
                changes: changes.collect(),
            })
        };
        pockets(read).into_iter().filter_map(fault).collect()
    }
}

/// The open spaces that are not the largest, hold nothing that a win needs, and reach no edge.
fn pockets(read: &ReadMap<'_>) -> Vec<Vec<Cell>> {
    let mut spaces = read.cells.map(|it| !Roles::SOLID.contains(it.terrain)).connected_groups();
    let (largest, inside) =
        (spaces.iter().map(Vec::len).max(), read.map.size.region().grown(-1, -1));
    let needed = Roles::ESSENTIAL.with(&[Role::Key]);
    let is_idle = |&cell: &Cell| {
        inside.contains(cell) && read.cells[cell].figure.is_none_or(|it| !needed.contains(it))
    };
    spaces.retain(|space| Some(space.len()) != largest && space.iter().all(is_idle));
    spaces
}

fn has_figures(pocket: &[Cell], read: &ReadMap<'_>) -> bool {
    pocket.iter().any(|&cell| read.cells[cell].figure.is_some())
}
