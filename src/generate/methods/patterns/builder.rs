//! The constructive generator for VGDL games, and the operators that evolution varies levels by.

use std::cmp::Reverse;
use std::sync::Arc;

use smallvec::SmallVec;

use super::blocks::{PatternBlock, SideSet, WeightedPatterns};
use super::{CellClasses, Pattern, PatternLibrary};
use crate::generate::Error;
use crate::generate::draft::PartialTiles;
use crate::level::{Cell, Grid, Tile};
use crate::random::RandomStream;
use crate::vgdl::{MappingSource, Rulebook, SpriteClass, SpriteClasses, SpriteKinds};

/// How many patterns are drawn for a block before it is left open. More leaves fewer blocks empty,
/// and takes longer.
const DRAWS: usize = 30;
/// Of so many patterns, the one that best continues its neighbours is taken. The paper draws one.
const CANDIDATES: usize = 4;

/// Lays out levels of one game from the patterns of a library.
#[derive(Debug)]
pub(crate) struct PatternBuilder {
    pub(super) rulebook: Arc<Rulebook>,
    pub(super) classes: SpriteClasses,
    /// The solids that nothing removes.
    pub(super) lasting: SpriteKinds,
    /// The kinds that lie still, and are not there to be taken.
    terrain: SpriteKinds,
    /// The tiles that are used, and their classes. The first is the bare ground.
    pub(super) tiles: Vec<(Tile, CellClasses)>,
    /// What the border is made of, if the game has solids.
    wall: Option<Tile>,
    patterns: WeightedPatterns,
}

/// The blocks of a level that are to be filled, and the tiles that are fixed. All the candidates
/// for one level share it.
pub(crate) struct BlockLayout {
    /// The tiles that no operator changes: the locked, those outside the region, and the border.
    pub(super) settled: PartialTiles,
    /// The blocks that have a cell which is not settled.
    blocks: Vec<PatternBlock>,
    /// Whether to go beyond the paper: to have patterns continue each other, and to give levels one
    /// of each sprite that plays a part.
    pub(super) goes_beyond_paper: bool,
}

impl PatternBuilder {
    pub fn new(rulebook: &Arc<Rulebook>, library: &PatternLibrary) -> Result<Self, Error> {
        let classes = SpriteClasses::corrected(rulebook);
        let lasting = classes.solid - rulebook.removable();
        let tiles = legend(rulebook, &classes, classes.solid - lasting);
        let solid = tiles
            .iter()
            .filter(|(_, token)| token.has(SpriteClass::Solid) && !token.has(SpriteClass::Avatar));
        let plainest = solid.min_by_key(|&&(tile, token)| {
            let is_spelled_w = rulebook.mapping[tile.index()].symbol == 'w';
            (!rulebook.kinds_in(tile).overlaps(lasting), token.classes().count(), !is_spelled_w)
        });
        let wall = plainest.map(|&(tile, _)| tile);
        let patterns = WeightedPatterns::new(
            library,
            if wall.is_some() { SideSet::ALL } else { SideSet::NONE },
        )?;
        let terrain = rulebook.kinds_where(|kind_definition| kind_definition.is_still())
            - classes.collectable
            - classes.goal;
        Ok(Self {
            rulebook: Arc::clone(rulebook),
            classes,
            lasting,
            terrain,
            tiles,
            wall,
            patterns,
        })
    }

    /// The same builder, but one that never places some tiles.
    pub fn without(mut self, is_unwanted: impl Fn(Tile) -> bool) -> Self {
        let ground = self.ground();
        self.tiles.retain(|&(tile, _)| tile == ground || !is_unwanted(tile));
        self
    }

    pub fn layout(&self, mut settled: PartialTiles, goes_beyond_paper: bool) -> BlockLayout {
        let size = settled.size();
        let inside = size.region().grown(-1, -1);
        // A border would be all there is of a level that is two cells across.
        for cell in size.cells().filter(|&cell| !inside.is_empty() && !inside.contains(cell)) {
            settled[cell] = settled[cell].or(self.wall);
        }
        let mut blocks = PatternBlock::all(size);
        blocks.retain(|block| block.region.cells().any(|cell| settled[cell].is_none()));
        BlockLayout { settled, blocks, goes_beyond_paper }
    }

    /// Gives each block a pattern that brings no second avatar and cuts off no open space.
    pub fn construct(&self, layout: &BlockLayout, rng: &mut RandomStream) -> Grid<Tile> {
        let mut tiles = layout.settled.map(|tile| tile.unwrap_or(self.ground()));
        let areas = self.areas(&tiles).1;
        for &block in &layout.blocks {
            let has_avatar = self.rulebook.count_sprites(&tiles, self.classes.avatar) > 0;
            let drawn = (0..DRAWS).find_map(|_| {
                let candidates = (0..if layout.goes_beyond_paper { CANDIDATES } else { 1 })
                    .filter_map(|_| {
                        let pattern = self.patterns.draw(block, rng);
                        let mut tried = (!(has_avatar && pattern.has(SpriteClass::Avatar)))
                            .then(|| tiles.clone())?;
                        self.lay(pattern, block, layout, &mut tried, rng);
                        Some(tried)
                    });
                let best =
                    candidates.min_by_key(|tried| Reverse(self.continuity(block, layout, tried)));
                best.filter(|tried| self.areas(tried).1 <= areas)
            });
            tiles = drawn.unwrap_or(tiles);
        }
        self.complete(layout, tiles, rng)
    }

    /// How many walls, roads and rivers run on into a block from the left and from above.
    fn continuity(&self, block: PatternBlock, layout: &BlockLayout, tiles: &Grid<Tile>) -> usize {
        let is_terrain = |tile| {
            tile != self.ground() && (self.rulebook.kinds_in(tile) - self.terrain).is_empty()
        };
        let seams = block
            .region
            .cells()
            .flat_map(|cell| [(cell, cell.offset(-1, 0)), (cell, cell.above())]);
        let crossing =
            seams.filter(|&(_, before)| !block.region.contains(before) && layout.is_free(before));
        crossing
            .filter(|&(cell, before)| tiles[cell] == tiles[before] && is_terrain(tiles[cell]))
            .count()
    }

    /// A level with only a share of its blocks, but still with all that it needs.
    pub fn thin_out(
        &self,
        layout: &BlockLayout,
        mut tiles: Grid<Tile>,
        kept: f64,
        rng: &mut RandomStream,
    ) -> Grid<Tile> {
        let cleared = layout.blocks.iter().filter(|_| !rng.chance(kept));
        for cell in cleared.flat_map(|block| block.region.cells()).filter(|&it| layout.is_free(it))
        {
            tiles[cell] = self.ground();
        }
        self.complete(layout, tiles, rng)
    }

    /// One-point crossover: two levels that have swapped all their cells after some cell in reading
    /// order.
    pub fn cross(&self, parents: [&Grid<Tile>; 2], rng: &mut RandomStream) -> [Grid<Tile>; 2] {
        let size = parents[0].size();
        let point = rng.below(size.area()) as i32;
        [0, 1].map(|first| {
            let is_past = |cell: Cell| cell.y * size.width + cell.x > point;
            Grid::from_fn(size, |cell| parents[first ^ usize::from(is_past(cell))][cell])
        })
    }

    /// One of the paper's two mutations: a block gets a new pattern, or two blocks change places.
    pub fn mutate(&self, layout: &BlockLayout, tiles: &mut Grid<Tile>, rng: &mut RandomStream) {
        let Some((one, other)) = rng.pick(&layout.blocks).zip(rng.pick(&layout.blocks)) else {
            return;
        };
        if rng.chance(0.5) {
            return self.lay(self.patterns.draw(one, rng), one, layout, tiles, rng);
        }
        for (here, place) in one.cells() {
            let there = other.cells().find(|&(_, own)| own == place).map(|(cell, _)| cell);
            if let Some(there) =
                there.filter(|&there| layout.is_free(here) && layout.is_free(there))
            {
                (tiles[here], tiles[there]) = (tiles[there], tiles[here]);
            }
        }
    }

    /// Where several tiles match a set of classes equally well, one is picked for the whole block.
    fn lay(
        &self,
        pattern: &Pattern,
        block: PatternBlock,
        layout: &BlockLayout,
        tiles: &mut Grid<Tile>,
        rng: &mut RandomStream,
    ) {
        let choice = RandomStream::new(rng.next_u64());
        for (cell, place) in block.cells().filter(|&(cell, _)| layout.is_free(cell)) {
            let nearest = self.nearest(pattern.at(place), |_| true);
            tiles[cell] = choice.clone().pick(&nearest).unwrap_or(self.ground());
        }
    }

    /// The tiles that best stand for a set of classes, of those whose sprites pass a test.
    pub(super) fn nearest(
        &self,
        token: CellClasses,
        test: impl Fn(SpriteKinds) -> bool,
    ) -> SmallVec<[Tile; 8]> {
        let offered = || self.tiles.iter().filter(|&&(tile, _)| test(self.rulebook.kinds_in(tile)));
        let least = offered().map(|&(_, own)| token.mismatch(own)).min();
        offered().filter(|&&(_, own)| Some(token.mismatch(own)) == least).map(|it| it.0).collect()
    }

    pub(super) fn ground(&self) -> Tile {
        self.tiles[0].0
    }
}

/// The tiles that levels are built of, each with a set of classes that it stands for. The ground is
/// first.
fn legend(
    rulebook: &Rulebook,
    classes: &SpriteClasses,
    breakable: SpriteKinds,
) -> Vec<(Tile, CellClasses)> {
    let (bare, thing) = (CellClasses::of([]), CellClasses::of([SpriteClass::Other; 2]));
    let written =
        rulebook.usual_tiles().filter(|(_, mapping)| mapping.author == MappingSource::Game);
    let written: SpriteKinds = written.flat_map(|(tile, _)| rulebook.kinds_in(tile)).collect();
    let mut legend = vec![(Tile(0), bare)];
    for (tile, mapping) in rulebook.usual_tiles().skip(1) {
        let kinds = rulebook.kinds_in(tile);
        // VGDL's own `A` and `w` are used only where the game has nothing of the sort.
        let fills_a_gap = match kinds.overlaps(classes.avatar) {
            true => !written.overlaps(classes.avatar),
            false => (kinds - written).overlaps(classes.solid | classes.required),
        };
        if mapping.author == MappingSource::Game || fills_a_gap {
            let token = CellClasses::of(mapping.kinds.iter().map(|&kind| classes.of(kind)));
            // In a game with no floor, a lone box must not pass for bare ground.
            legend.push((tile, if token == bare { thing } else { token }));
            // The library knows a wall that can be broken as just a thing on the floor.
            if kinds.overlaps(breakable)
                && (kinds - breakable - rulebook.ground(classes)).is_empty()
            {
                legend.push((tile, thing));
            }
        }
    }
    legend
}

impl BlockLayout {
    pub(super) fn is_free(&self, cell: Cell) -> bool {
        self.settled.get(cell) == Some(None)
    }
}
