//! What the examples always or mostly do, which a method that picks one tile at a time may not.

use std::collections::BTreeMap;

use super::Example;
use crate::game::{Game, Movement, Roles};
use crate::level::{Cell, Grid, Tile};

/// A thing needs what it has beside it in this many hundredths of its uses. The rest are taken for
/// exceptions, such as a flying enemy that shares a tile with walking ones.
const USUAL_PERCENT: u32 = 90;
/// With fewer uses than this, nothing is concluded about a thing.
const FEWEST_USES: u32 = 6;
/// A floor that is this many rows above the bottom one is high.
pub(super) const HIGH_FLOOR: i32 = 4;

/// Habits of the examples of a game that is seen from the side.
#[derive(Clone, Debug, Default)]
pub(super) struct ExampleHabits {
    /// For each thing that has them, its needs.
    needs: BTreeMap<Tile, Vec<NeighbourNeed>>,
    /// For each prize block, the plain solid tile that is most often beside it.
    plain_blocks: BTreeMap<Tile, Tile>,
    /// For each height above the bottom row, the hundredths of the floors there that are solid all the
    /// way down. The last is for [`HIGH_FLOOR`] and above.
    hill_percents: [u32; HIGH_FLOOR as usize + 1],
    /// The commonest solid tile of the bottom row.
    pub ground: Option<Tile>,
}

/// What a thing needs of the cell above or below it.
#[derive(Clone, Copy, Debug)]
pub(super) struct NeighbourNeed {
    pub dy: i32,
    pub roles: Roles,
}

/// The habits of a model that has no examples.
pub(super) static NO_HABITS: ExampleHabits = ExampleHabits {
    needs: BTreeMap::new(),
    plain_blocks: BTreeMap::new(),
    hill_percents: [0; _],
    ground: None,
};

impl ExampleHabits {
    pub fn learn(game: &Game, examples: &[Example]) -> Self {
        if matches!(game.movement(), Movement::TopDown { .. } | Movement::Vgdl(_)) {
            return Self::default();
        }
        let levels = Vec::from_iter(examples.iter().map(|example| example.level.tiles()));
        Self {
            needs: needs(game, &levels),
            plain_blocks: plain_blocks(game, &levels),
            hill_percents: hill_percents(game, &levels),
            ground: ground(game, &levels),
        }
    }

    pub fn needs_of(&self, tile: Tile) -> &[NeighbourNeed] {
        self.needs.get(&tile).map_or(&[], Vec::as_slice)
    }

    /// The hundredths of the floors so high above the bottom row that are the tops of hills.
    pub fn hill_percent(&self, height: i32) -> u32 {
        self.hill_percents[height.clamp(0, HIGH_FLOOR) as usize]
    }

    /// The tile to put in place of a prize block that is no use.
    pub fn plain_block_for(&self, prize: Tile) -> Option<Tile> {
        self.plain_blocks.get(&prize).copied()
    }
}

fn needs(game: &Game, levels: &[&Grid<Tile>]) -> BTreeMap<Tile, Vec<NeighbourNeed>> {
    let is_thing = |tile| {
        Roles::FIGURES.contains(game.role(tile))
            || game.is_structure_part(tile)
            || game.is_prize(tile)
    };
    // For each thing and direction: its uses, and how many of those have a floor there.
    let mut counts = BTreeMap::<(Tile, i32), (u32, u32)>::new();
    for tiles in levels {
        for (cell, tile) in tiles.iter().filter(|&(_, tile)| is_thing(tile)) {
            for (dy, near) in
                [-1, 1].into_iter().filter_map(|dy| Some((dy, tiles.get(cell.offset(0, dy))?)))
            {
                let (uses, floors) = counts.entry((tile, dy)).or_default();
                (*uses, *floors) =
                    (*uses + 1, *floors + u32::from(Roles::FLOOR.contains(game.role(near))));
            }
        }
    }
    let mut needs = BTreeMap::<_, Vec<_>>::new();
    for ((tile, dy), (uses, floors)) in counts.into_iter().filter(|(_, it)| it.0 >= FEWEST_USES) {
        // A figure is whole in its one cell, so what is over its head is no matter.
        let may_need_air = !Roles::FIGURES.contains(game.role(tile));
        let roles = match 100 * floors / uses {
            USUAL_PERCENT.. if dy > 0 => Roles::FLOOR,
            percent if percent <= 100 - USUAL_PERCENT && may_need_air => !Roles::FLOOR,
            _ => continue,
        };
        needs.entry(tile).or_default().push(NeighbourNeed { dy, roles });
    }
    needs
}

fn plain_blocks(game: &Game, levels: &[&Grid<Tile>]) -> BTreeMap<Tile, Tile> {
    let is_plain = |&tile: &Tile| {
        Roles::SOLID.contains(game.role(tile))
            && !game.is_prize(tile)
            && !game.is_structure_part(tile)
    };
    let commonest_beside = |prize: Tile| {
        let mut counts = BTreeMap::<Tile, u32>::new();
        for tiles in levels {
            let beside = tiles
                .cells_where(|tile| tile == prize)
                .flat_map(|it| [it.offset(-1, 0), it.offset(1, 0)]);
            beside
                .filter_map(|it| tiles.get(it))
                .filter(is_plain)
                .for_each(|it| *counts.entry(it).or_default() += 1);
        }
        Some((prize, counts.into_iter().max_by_key(|&(_, count)| count)?.0))
    };
    game.tiles().filter(|&tile| game.is_prize(tile)).filter_map(commonest_beside).collect()
}

fn hill_percents(game: &Game, levels: &[&Grid<Tile>]) -> [u32; HIGH_FLOOR as usize + 1] {
    let mut counts = [(0_u32, 0_u32); _];
    for tiles in levels {
        let (roles, bottom) = (game.role_grid(tiles), tiles.size().height - 1);
        let is_ground = |cell| roles.get(cell).is_some_and(|role| Roles::GROUND.contains(role));
        for cell in tiles.size().cells().filter(|&cell| is_ground(cell) && !is_ground(cell.above()))
        {
            let (floors, hills) = &mut counts[(bottom - cell.y).min(HIGH_FLOOR) as usize];
            *floors += 1;
            *hills += u32::from((cell.y..=bottom).all(|y| is_ground(Cell { y, ..cell })));
        }
    }
    counts.map(|(floors, hills)| (100 * hills).checked_div(floors).unwrap_or(0))
}

fn ground(game: &Game, levels: &[&Grid<Tile>]) -> Option<Tile> {
    let bottoms = || levels.iter().filter_map(|tiles| tiles.rows().last()).flatten();
    let solids = game
        .tiles()
        .filter(|&tile| Roles::SOLID.contains(game.role(tile)) && !game.is_structure_part(tile));
    let counted = solids.map(|tile| (bottoms().filter(|&&it| it == tile).count(), tile));
    counted.max().filter(|&(count, _)| count > 0).map(|(_, tile)| tile)
}
