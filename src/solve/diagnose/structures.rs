//! Finding the structures in a level, whole and broken.

use crate::game::{Game, MultiTileStructure};
use crate::level::{Cell, Grid, Region, Tile};
use crate::rules::Board;

/// Whether a structure may run off the edge of the level and still count as whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StructureEdges {
    Whole,
    /// As in a segment, whose neighbour holds the rest.
    MayCut,
}

impl StructureEdges {
    /// A board that is padded is a segment.
    pub fn of(board: &Board) -> Self {
        if board.is_padded() { Self::MayCut } else { Self::Whole }
    }
}

/// A structure in a level, or some touching parts that do not make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FoundStructure {
    /// Its place in the game's list of structures.
    pub structure: usize,
    pub region: Region,
    /// The region, with whatever the level's edge cuts off.
    pub uncut: Region,
    pub is_whole: bool,
}

/// Every structure in a level, the whole ones first.
pub(crate) fn find_structures(
    game: &Game,
    tiles: &Grid<Tile>,
    edges: StructureEdges,
) -> Vec<FoundStructure> {
    if game.structures().is_empty() {
        return Vec::new();
    }
    let owner: Vec<_> =
        game.tiles().map(|tile| game.structures().iter().position(|s| s.uses(tile))).collect();
    let owner_of = |tile: Tile| owner.get(tile.index()).copied().flatten();
    let parts: Vec<_> =
        tiles.iter().filter_map(|(cell, tile)| Some((cell, owner_of(tile)?))).collect();
    let mut level = StructureFinder { tiles, claimed: Grid::filled(tiles.size(), false), edges };

    let mut found = Vec::new();
    for &(cell, _) in &parts {
        let fits = game.structures().iter().map(|structure| level.structure_from(cell, structure));
        if let Some((structure, uncut)) =
            fits.enumerate().find_map(|(index, region)| Some((index, region?)))
        {
            let region = uncut.intersection(tiles.size().region());
            region.cells().for_each(|cell| level.claimed.set(cell, true));
            found.push(FoundStructure { structure, region, uncut, is_whole: true });
        }
    }
    for &(cell, structure) in &parts {
        let (mut pieces, mut to_visit) = (Vec::new(), vec![cell]);
        while let Some(cell) = to_visit.pop() {
            if tiles.get(cell).and_then(owner_of) == Some(structure) && !level.claimed[cell] {
                level.claimed[cell] = true;
                pieces.push(cell);
                to_visit.extend(cell.neighbours());
            }
        }
        found.extend(Region::bounding(pieces).map(|region| FoundStructure {
            structure,
            region,
            uncut: region,
            is_whole: false,
        }));
    }
    found
}

/// A level, and the parts in it that already belong to a structure.
struct StructureFinder<'a> {
    tiles: &'a Grid<Tile>,
    claimed: Grid<bool>,
    edges: StructureEdges,
}

impl StructureFinder<'_> {
    /// The whole structure whose first cell inside the level, in reading order, is this one.
    fn structure_from(&self, first: Cell, structure: &MultiTileStructure) -> Option<Region> {
        let size = structure.pattern().size();
        let cut = |at_edge: bool, length: i32| {
            if at_edge && self.edges == StructureEdges::MayCut { length } else { 1 }
        };
        let hidden =
            Region::new(0, 0, cut(first.x == 0, size.width), cut(first.y == 0, size.height));
        hidden.cells().find_map(|hidden| {
            let origin = first.offset(-hidden.x, -hidden.y);
            let most = if structure.stretches() {
                self.tiles.size().height.max(origin.y + size.height) - origin.y
            } else {
                size.height
            };
            let height =
                (0..most).take_while(|&row| self.has_row(structure, origin, row)).count() as i32;
            let region = Region::new(origin.x, origin.y, size.width, height);
            (height >= structure.min_height() && region.contains(first)).then_some(region)
        })
    }

    fn has_row(&self, structure: &MultiTileStructure, origin: Cell, row: i32) -> bool {
        let pattern = structure.pattern();
        (0..pattern.size().width).all(|column| {
            let cell = origin.offset(column, row);
            match self.tiles.get(cell) {
                Some(tile) => {
                    tile == pattern[pattern.size().clamp(Cell::new(column, row))]
                        && !self.claimed[cell]
                }
                None => self.edges == StructureEdges::MayCut,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{game, level};

    fn broken(name: &str, rows: &str, edges: StructureEdges) -> Vec<Region> {
        let found = find_structures(game(name), level(name, rows).tiles(), edges);
        found.into_iter().filter(|found| !found.is_whole).map(|found| found.region).collect()
    }

    #[test]
    fn a_pipe_needs_both_halves_and_a_cap() {
        assert_eq!(broken("platformer", "-<><> -[]-- -[]--", StructureEdges::Whole), []);
        assert_eq!(
            broken("platformer", "---- -[]- -[]-", StructureEdges::Whole),
            [Region::new(1, 1, 2, 2)]
        );
        assert_eq!(
            broken("platformer", "-<>- -[--", StructureEdges::Whole),
            [Region::new(1, 1, 1, 1)]
        );
    }

    #[test]
    fn only_a_segment_may_cut_a_structure_at_its_edge() {
        for (name, rows) in
            [("platformer", ">-< ]-["), ("climber", "D- -- -D"), ("dungeon", r"\\-/ //-\")]
        {
            assert_eq!(broken(name, rows, StructureEdges::MayCut), [], "{name}");
            assert_eq!(broken(name, rows, StructureEdges::Whole).len(), 2, "{name}");
        }
    }

    #[test]
    fn a_door_is_two_high() {
        assert_eq!(
            broken("climber", "--- -D- -D- -D- ---", StructureEdges::MayCut),
            [Region::new(1, 3, 1, 1)]
        );
    }
}
