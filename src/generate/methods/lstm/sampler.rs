//! Filling empty cells with a network. Kept tiles, routes and other limits mask its softmax.

use std::ops::Range;
use std::sync::Arc;

use super::token_sampler::{TokenDistribution, TokenSampler};
use super::{Network, StringToken};
use crate::game::{Game, Roles};
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::generate::methods::Sampler;
use crate::generate::{Error, Slicing};
use crate::level::{Cell, Grid, PathMark, Size, Tile};
use crate::random::HashedRandom;
use crate::solve::{StructureEdges, find_structures};

/// How many slices are read before the first that is written. Training looks back no further.
const CONTEXT_SLICES: usize = 12;
/// The least that a cell suits any role, so that every cell has its chance.
const LEAST_AFFINITY: f32 = 1e-9;

/// A network, with its tokens matched to a game's tiles.
pub(crate) struct NetworkSampler {
    pub network: Arc<Network>,
    /// The tile of each token that has one.
    tiles: Vec<Option<Tile>>,
    slicing: Slicing,
    has_sky: bool,
}

/// A strip of a level, as broad as the network's slices, that is written as one string.
#[derive(Clone, Copy)]
struct LevelBand {
    /// The place in the level's slices of the band's first. The band may stick out of the level.
    offset: i32,
    number: u64,
}

/// Whether empty cells may take parts of structures.
#[derive(Clone, Copy, PartialEq, Eq)]
enum StructureParts {
    Allowed,
    Forbidden,
}

impl NetworkSampler {
    pub fn new(game: &Game, network: Arc<Network>) -> Result<Self, Error> {
        network.suits(game)?;
        let tile = |token: &StringToken| game.tile_with_symbol(token.symbol()?);
        let tiles = network.info.tokens.iter().map(tile).collect();
        let slicing = Slicing::of(game);
        let has_sky = game.movement().is_side_scroller();
        Ok(Self { network, tiles, slicing, has_sky })
    }

    /// The size of the level that the network writes when it is left to put the end mark.
    ///
    /// It reads the template up to its last locked tile, and keeps the template's breadth.
    pub fn natural_size(&self, draft: &LevelDraft<'_>, random: HashedRandom) -> Size {
        let (size, mut partial) = (draft.size(), draft.kept_tiles());
        let (length, breadth) = self.slicing.length_and_breadth(size);
        let kept = self.slicing.span(partial.cells_where(|tile| tile.is_some()), size).end;
        let Some(band) = self.bands(size).next() else { return size };
        let mut writer = TokenSampler::new(&self.network, draft.settings, random.fork(band.number));
        let (mut slice, longest) = (0, (Size::MAX_SIDE as usize).min(Size::MAX_AREA / breadth));
        while slice < longest && (slice < kept.max(1) || !writer.would_end(slice)) {
            writer.slice(slice, |place, odds| {
                // Past the template's end there are no limits, but cells above its top must still
                // be empty.
                let cell = self.cell(size, band, slice.min(length - 1), place);
                if slice < length || !size.contains(cell) {
                    self.choose(draft, &mut partial, cell, StructureParts::Allowed, odds)
                } else {
                    odds.draw(|token| self.tiles[token].is_some()).unwrap_or_default()
                }
            });
            slice += 1;
        }
        self.slicing.size(slice, breadth)
    }

    /// The cells that the network marks as the player's path, as it reads the draft's level.
    pub fn imagine_path(&self, draft: &LevelDraft<'_>, random: HashedRandom) -> Grid<bool> {
        let mut path = Grid::filled(draft.size(), false);
        let (length, _) = self.slicing.length_and_breadth(draft.size());
        let mut partial = draft.template.tiles().map(Some);
        self.write(
            draft,
            &mut partial,
            0..length,
            StructureParts::Allowed,
            random,
            |cell, _, token| {
                path.set(cell, matches!(token, StringToken::Path(_)));
            },
        );
        path
    }

    /// Fills the empty cells.
    fn complete(
        &self,
        draft: &LevelDraft<'_>,
        mut partial: PartialTiles,
        parts: StructureParts,
        random: HashedRandom,
    ) -> Grid<Tile> {
        let slices = self.slicing.span(partial.cells_where(|tile| tile.is_none()), draft.size());
        self.write(draft, &mut partial, slices, parts, random, |_, _, _| {});
        Grid::from_fn(draft.size(), |cell| partial[cell].unwrap_or_else(|| draft.plain_tile(cell)))
    }

    /// Writes some slices, and tells `watch` of each cell's odds and token.
    fn write(
        &self,
        draft: &LevelDraft<'_>,
        partial: &mut PartialTiles,
        slices: Range<usize>,
        parts: StructureParts,
        random: HashedRandom,
        mut watch: impl FnMut(Cell, &TokenDistribution<'_>, StringToken),
    ) {
        // Depth marks make sense only from the start.
        let has_depth = self.network.recipe().encoding.depth;
        let first = if has_depth { 0 } else { slices.start.saturating_sub(CONTEXT_SLICES) };
        for band in self.bands(draft.size()) {
            let mut writer =
                TokenSampler::new(&self.network, draft.settings, random.fork(band.number));
            for slice in first..slices.end {
                writer.slice(slice, |place, odds| {
                    let cell = self.cell(draft.size(), band, slice, place);
                    let token = self.choose(draft, partial, cell, parts, odds);
                    watch(cell, odds, self.network.info.tokens[token]);
                    token
                });
            }
        }
    }

    /// Draws the token for a cell, and if the cell is empty, gives it that token's tile.
    fn choose(
        &self,
        draft: &LevelDraft<'_>,
        partial: &mut PartialTiles,
        cell: Cell,
        parts: StructureParts,
        odds: &TokenDistribution<'_>,
    ) -> usize {
        let is_on_route = draft
            .path
            .as_ref()
            .and_then(|path| path.marks.get(cell))
            .is_some_and(|it| it != PathMark::Off);
        let draw = |test: &dyn Fn(Tile) -> bool| {
            let fits = |token: usize| self.tiles[token].is_some_and(test);
            let is_marked =
                |token: usize| matches!(self.network.info.tokens[token], StringToken::Path(_));
            let marked = is_on_route.then(|| odds.draw(|token| fits(token) && is_marked(token)));
            marked.flatten().or_else(|| odds.draw(fits))
        };
        let game = draft.game;
        let tile = match partial.get(cell) {
            Some(Some(kept)) => kept,
            Some(None) => {
                let may_stand =
                    |tile| parts == StructureParts::Allowed || !game.is_structure_part(tile);
                let drawn = draw(&|tile| draft.allows(cell, tile) && may_stand(tile));
                partial[cell] = drawn.and_then(|token| self.tiles[token]);
                match drawn {
                    Some(token) => return token,
                    None => *partial[cell].insert(draft.plain_tile(cell)),
                }
            }
            // The level is lower than the network's slices. In a side-scroller the missing cells
            // are empty sky, and in other games they may be anything.
            None if self.has_sky => game.empty_tile(),
            None => return draw(&|_| true).unwrap_or_default(),
        };
        // A tile that the examples lack is read as one that does the same.
        let alike = || draw(&|other| game.role(other) == game.role(tile));
        draw(&|other| other == tile).or_else(alike).or_else(|| draw(&|_| true)).unwrap_or_default()
    }

    /// A level that is broader than the examples is written in bands, unless the rest can be sky.
    fn bands(&self, size: Size) -> impl Iterator<Item = LevelBand> {
        let (own, (_, breadth)) =
            (self.network.info.breadth, self.slicing.length_and_breadth(size));
        let count = if self.has_sky { 1 } else { breadth.div_ceil(own) };
        let (own, breadth, is_vertical) = (own as i32, breadth as i32, self.slicing.is_vertical());
        (0..count as i32).map(move |band| LevelBand {
            offset: if is_vertical { band * own } else { breadth - (band + 1) * own },
            number: band as u64,
        })
    }

    fn cell(&self, size: Size, band: LevelBand, slice: usize, place: usize) -> Cell {
        self.slicing.cell(slice as i32, band.offset + place as i32, size)
    }
}

impl Sampler for NetworkSampler {
    fn fill(
        &self,
        draft: &LevelDraft<'_>,
        partial: PartialTiles,
        random: HashedRandom,
    ) -> Grid<Tile> {
        let tiles = self.complete(draft, partial.clone(), StructureParts::Allowed, random);
        if draft.settings.raw {
            return tiles;
        }
        // A network cannot see a limit coming, so it may begin a structure that has no room.
        let structures = find_structures(draft.game, &tiles, StructureEdges::Whole);
        let broken = structures.iter().filter(|found| !found.is_whole);
        let is_new_part = |&cell: &Cell| {
            partial.get(cell) == Some(None) && draft.game.is_structure_part(tiles[cell])
        };
        let mut second = tiles.map(Some);
        broken
            .flat_map(|found| found.region.cells())
            .filter(is_new_part)
            .for_each(|cell| second[cell] = None);
        self.complete(draft, second, StructureParts::Forbidden, random)
    }

    fn affinities(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        cells: &[Cell],
        roles: Roles,
    ) -> Vec<f32> {
        let has_role = |token: usize| {
            self.tiles[token].is_some_and(|tile| roles.contains(draft.game.role(tile)))
        };
        let (mut partial, mut chances) = (tiles.map(Some), tiles.map(|_| 0.0));
        let slices = self.slicing.span(cells.iter().copied(), draft.size());
        self.write(
            draft,
            &mut partial,
            slices,
            StructureParts::Allowed,
            HashedRandom::new(0),
            |cell, odds, _| {
                chances.set(cell, odds.chance(has_role));
            },
        );
        cells.iter().map(|&cell| chances.get(cell).unwrap_or(0.0).max(LEAST_AFFINITY)).collect()
    }
}
