//! Patterns for the tile games, where the route, the resampler and the solver do the rest.

use super::blocks::{PatternBlock, SideSet, WeightedPatterns};
use super::{CellClasses, Pattern, PatternLibrary};
use crate::game::{Game, Role, Roles};
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::generate::methods::Sampler;
use crate::generate::{Error, Example};
use crate::level::{Cell, Grid, Region, Tile};
use crate::random::HashedRandom;
use crate::vgdl::SpriteClass;

/// How many patterns are drawn for a block, in search of one that suits what is settled there.
const DRAWS: usize = 12;

/// Fills a tile game's level with 3x3 patterns.
pub(crate) struct PatternSampler {
    patterns: WeightedPatterns,
    /// Each tile that can stand alone, with its classes and how common it is in the examples.
    tiles: Vec<(Tile, CellClasses, f32)>,
}

impl PatternSampler {
    pub fn new(game: &Game, examples: &[Example], library: &PatternLibrary) -> Result<Self, Error> {
        let grids = || examples.iter().map(|example| example.level.tiles());
        let walls = |tiles: &Grid<Tile>| {
            let is_solid = |&cell: &Cell| Roles::SOLID.contains(game.role(tiles[cell]));
            let is_walled =
                |side: Region| 3 * side.cells().filter(is_solid).count() > 2 * side.size().area();
            SideSet::passing(tiles.size(), is_walled)
        };
        let mut counts = vec![0.01; game.tiles().len()];
        for tile in grids().flat_map(Grid::values) {
            counts.get_mut(tile.index()).into_iter().for_each(|count| *count += 1.0);
        }
        let whole = game.tiles().filter(|&tile| !game.is_structure_part(tile));
        Ok(Self {
            patterns: WeightedPatterns::new(
                library,
                SideSet::usual(&Vec::from_iter(grids().map(walls))),
            )?,
            tiles: whole
                .map(|it| (it, CellClasses::of_role(game.role(it)), counts[it.index()]))
                .collect(),
        })
    }

    /// The first of a few patterns that disagrees least with the tiles and limits of a block.
    fn choose(
        &self,
        draft: &LevelDraft<'_>,
        partial: &PartialTiles,
        block: PatternBlock,
        random: HashedRandom,
    ) -> &Pattern {
        let clashes = |pattern: &&Pattern| {
            let agrees = |&(cell, place): &(Cell, Cell)| {
                let role_agrees =
                    |role| pattern.at(place).mismatch(CellClasses::of_role(role)) <= 1;
                match partial[cell] {
                    Some(tile) => role_agrees(draft.game.role(tile)),
                    None => draft.limits.at(cell).iter().any(role_agrees),
                }
            };
            block.cells().filter(|cell| !agrees(cell)).count()
        };
        let mut rng = random.stream();
        let first = self.patterns.draw(block, &mut rng);
        let others = (1..DRAWS).map(|_| self.patterns.draw(block, &mut rng));
        [first].into_iter().chain(others).min_by_key(clashes).unwrap_or(first)
    }

    /// The nearest tile that a cell may have. A whole block favours the same among equals.
    fn tile(
        &self,
        draft: &LevelDraft<'_>,
        cell: Cell,
        token: CellClasses,
        is_upright: bool,
        random: HashedRandom,
    ) -> Tile {
        let rank = |&&(tile, own, weight): &&(Tile, CellClasses, f32)| {
            let role = draft.game.role(tile);
            let is_askew = matches!(role, Role::Ladder | Role::Rope | Role::OneWay)
                && (role == Role::Ladder) != is_upright;
            (
                token.mismatch(own),
                is_askew,
                random.fork(tile.0.into()).weighted_order(weight).to_bits(),
            )
        };
        let allowed = self.tiles.iter().filter(|(tile, ..)| draft.allows(cell, *tile));
        let anything = || draft.game.tiles().find(|&tile| draft.allows(cell, tile));
        allowed.min_by_key(rank).map(|it| it.0).or_else(anything).unwrap_or(draft.game.empty_tile())
    }
}

impl Sampler for PatternSampler {
    fn fill(
        &self,
        draft: &LevelDraft<'_>,
        mut partial: PartialTiles,
        random: HashedRandom,
    ) -> Grid<Tile> {
        let is_start =
            |tile: &Option<Tile>| tile.is_some_and(|it| draft.game.role(it) == Role::Start);
        let mut has_start = partial.values().iter().any(is_start);
        for block in PatternBlock::all(draft.size()) {
            if block.cells().all(|(cell, _)| partial[cell].is_some()) {
                continue;
            }
            let random = random.at(block.region.origin());
            let pattern = self.choose(draft, &partial, block, random);
            for (cell, place) in block.cells() {
                let own = pattern.at(place);
                let token = if has_start && own.has(SpriteClass::Avatar) {
                    CellClasses::of([])
                } else {
                    own
                };
                let alike = pattern.0.iter().filter(|row| row[place.x as usize] == own).count();
                let tile = partial[cell]
                    .unwrap_or_else(|| self.tile(draft, cell, token, alike > 1, random));
                partial[cell] = Some(tile);
                has_start |= is_start(&partial[cell]);
            }
        }
        partial.map(Option::unwrap_or_default)
    }
}
