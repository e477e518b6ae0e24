//! Falling back from tiles to roles, for tilesets too large for their examples.
//!
//! A few maps cannot show a chain how hundreds of tiles follow each other, but they do show how
//! roles do. So the level is first sampled with one tile for each role, its shape. Each cell is
//! then given a real tile that the examples have at such an edge or corner, next to such tiles.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use super::chain::MarkovChain;
use super::context::{CellOutline, ContextLayers, FeatureValue, NetworkStructure, VariantContext};
use super::stamps::StructureStamps;
use super::{MarkovSampler, sampling};
use crate::game::{Game, Role, Roles};
use crate::generate::Example;
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::level::{Cell, Grid, Region, Tile};
use crate::random::HashedRandom;

/// With this many tiles of one role, they are taken to be variants of one thing. Nine is the
/// smallest set of a middle, edges and corners.
const MANY_VARIANTS: usize = 9;

/// Picks among the tiles that have one role, such as the edges and corners of ground.
pub(super) struct TileVariants {
    /// For each tile, the one that stands for all of its role. Parts of structures stay themselves.
    shapes: Vec<Tile>,
    /// For each tile, whether it is a shape that has several variants.
    has_variants: Vec<bool>,
    seams: Vec<Option<[FeatureValue; 2]>>,
    chain: MarkovSampler,
}

impl TileVariants {
    /// Learns the variants, if the examples have enough tiles of one role to need them.
    pub fn learn(game: &Game, examples: &[Example]) -> Option<Self> {
        let used = examples.iter().flat_map(|example| example.level.tiles().values());
        let mut by_role = BTreeMap::<Role, BTreeSet<Tile>>::new();
        for &tile in used.filter(|&&tile| !game.is_structure_part(tile)) {
            by_role.entry(game.role(tile)).or_default().insert(tile);
        }
        by_role.values().find(|chain| chain.len() >= MANY_VARIANTS)?;

        let variants_of =
            |tile| by_role.get(&game.role(tile)).filter(|_| !game.is_structure_part(tile));
        let shape = |tile| variants_of(tile).and_then(BTreeSet::first).copied().unwrap_or(tile);
        let mut variants = Self {
            shapes: game.tiles().map(shape).collect(),
            has_variants: game
                .tiles()
                .map(|tile| variants_of(tile).is_some_and(|all| all.len() > 1))
                .collect(),
            seams: seams(game, examples),
            chain: MarkovSampler::of_chain(
                MarkovChain::new(NetworkStructure::variants(), None, 1),
                StructureStamps::learn(game, &[]),
            ),
        };
        for example in examples {
            let (partial, shapes) =
                (example.level.tiles().map(Some), variants.shapes_of(example.level.tiles()));
            let outlines = outlines(game, &shapes);
            let layers = ContextLayers {
                variant_context: Some(VariantContext {
                    outlines: &outlines,
                    seams: &variants.seams,
                }),
                ..ContextLayers::bare(&example.level)
            };
            for cell in shapes
                .cells_where(|shape| variants.has_variants.get(shape.index()) == Some(&true))
                .collect::<Vec<_>>()
            {
                variants.chain.plain.observe(&partial, &layers, cell);
            }
        }
        Some(variants)
    }

    pub fn shape(&self, tile: Tile) -> Tile {
        self.shapes.get(tile.index()).copied().unwrap_or(tile)
    }

    fn shapes_of(&self, tiles: &Grid<Tile>) -> Grid<Tile> {
        tiles.map(|tile| self.shape(tile))
    }

    /// Picks a variant for each empty cell, given its shape. A tile beside the new ones may change
    /// its variant too, as when a wall gains an edge.
    pub fn choose_variants(
        &self,
        draft: &LevelDraft<'_>,
        partial: &PartialTiles,
        shapes: &Grid<Tile>,
        random: HashedRandom,
    ) -> Grid<Tile> {
        let outlines = outlines(draft.game, shapes);
        let layers = ContextLayers {
            variant_context: Some(VariantContext { outlines: &outlines, seams: &self.seams }),
            ..ContextLayers::bare(draft.template)
        };
        let is_near_new =
            |cell| Region::at(cell).grown(1, 1).cells().any(|near| partial.get(near) == Some(None));
        let is_out_of_place = |cell, tile| {
            let contexts = self.chain.plain.contexts_of(partial, &layers, cell);
            let outlined = contexts[CellOutline::FEATURES.len().min(contexts.len() - 1)];
            !outlined.counts.iter().any(|&(seen, _)| seen == tile)
        };
        let may_change = |cell, tile| draft.is_free(cell) && draft.allows(cell, tile);
        let to_choose = Grid::from_fn(partial.size(), |cell| match partial[cell] {
            kept if self.has_variants.get(shapes[cell].index()) != Some(&true) => {
                kept.or(Some(shapes[cell]))
            }
            Some(tile)
                if may_change(cell, tile) && is_near_new(cell) && is_out_of_place(cell, tile) =>
            {
                None
            }
            kept => kept,
        });
        sampling::fill(&self.chain, draft, layers, to_choose, random.for_purpose("skin"))
    }
}

/// Edges that meet in the examples are of one kind. That finds a tileset's terrains, and so lets
/// tiles meet that match but were never seen together.
fn seams(game: &Game, examples: &[Example]) -> Vec<Option<[FeatureValue; 2]>> {
    let count = game.tiles().len();
    let has_edges = |tile| !Roles::FIGURES.contains(game.role(tile));
    let kinds = [(0, -1), (1, 0)].map(|(dx, dy)| {
        // A tile's far edge has its number, and its near edge comes after all of those.
        let mut edges = UnionFind::new(2 * count);
        for tiles in examples.iter().map(|example| example.level.tiles()) {
            for (cell, tile) in tiles.iter() {
                let next = tiles.get(cell.offset(dx, dy));
                if let Some(next) = next.filter(|&next| has_edges(tile) && has_edges(next)) {
                    let _ = edges.try_union(tile.index(), count + next.index());
                }
            }
        }
        edges.into_labeling()
    });
    let of = |tile: Tile| [0, 1].map(|edge| kinds[edge][tile.index()] as FeatureValue);
    game.tiles().map(|tile| has_edges(tile).then(|| of(tile))).collect()
}

fn outlines(game: &Game, shapes: &Grid<Tile>) -> Grid<CellOutline> {
    // A coin or an enemy does not give the air around it an edge.
    let matter = shapes.map(|shape| match game.role(shape) {
        role if Roles::FIGURES.contains(role) => Role::Open,
        role => role,
    });
    let mask = |bits: [bool; 4]| bits.into_iter().fold(0, |mask, bit| mask << 1 | u8::from(bit));
    Grid::from_fn(shapes.size(), |cell: Cell| {
        let joins =
            |dx, dy| matter.get(cell.offset(dx, dy)).is_none_or(|near| near == matter[cell]);
        let is_notch = |(dx, dy)| joins(dx, 0) && joins(0, dy) && !joins(dx, dy);
        CellOutline {
            shape: shapes[cell],
            top: joins(0, -1),
            sides: mask([joins(-1, 0), joins(1, 0), joins(0, 1), false]),
            notches: mask([(-1, -1), (1, -1), (-1, 1), (1, 1)].map(is_notch)),
        }
    })
}
