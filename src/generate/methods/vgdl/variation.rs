//! New levels from a game's own, for games in which sprites only work in a certain arrangement.

use std::collections::BTreeMap;

use crate::generate::draft::PartialTiles;
use crate::generate::methods::patterns::PatternBuilder;
use crate::level::{Cell, Grid, Size, Tile};
use crate::random::RandomStream;

/// The plainest of so many lines is dropped or repeated. Fewer give more variety, and lose more sprites.
const LINES_TRIED: usize = 6;

/// An example at the size of `kept`, perhaps mirrored, with some of its blocks mutated.
pub(super) fn vary(
    example: &Grid<Tile>,
    kept: &PartialTiles,
    builder: &PatternBuilder,
    mutations: usize,
    rng: &mut RandomStream,
) -> Grid<Tile> {
    let (resized, is_mirrored) = (resized(example, kept.size(), rng), rng.chance(0.5));
    let source = |cell: Cell| {
        if is_mirrored { Cell::new(kept.size().width - 1 - cell.x, cell.y) } else { cell }
    };
    let mut tiles = Grid::from_fn(kept.size(), |cell| kept[cell].unwrap_or(resized[source(cell)]));
    let layout = builder.layout(kept.clone(), false);
    (0..mutations).for_each(|_| builder.mutate(&layout, &mut tiles, rng));
    builder.complete(&layout, tiles, rng)
}

/// Drops or repeats the rows and the columns that have the commonest tiles.
fn resized(example: &Grid<Tile>, size: Size, rng: &mut RandomStream) -> Grid<Tile> {
    let mut counts = BTreeMap::<Tile, f32>::new();
    example.values().iter().for_each(|&tile| *counts.entry(tile).or_default() += 1.0);
    let Size { width, height } = example.size();
    let (mut columns, mut rows) = (vec![0.0; width as usize], vec![0.0; height as usize]);
    for (cell, tile) in example.iter() {
        columns[cell.x as usize] += 1.0 / counts[&tile];
        rows[cell.y as usize] += 1.0 / counts[&tile];
    }
    let (columns, rows) = (lines(&columns, size.width, rng), lines(&rows, size.height, rng));
    Grid::from_fn(size, |cell| example[Cell::new(columns[cell.x as usize], rows[cell.y as usize])])
}

/// The numbers of `wanted` lines, in order, given how rare the tiles of each line are.
fn lines(rarities: &[f32], wanted: i32, rng: &mut RandomStream) -> Vec<i32> {
    let mut lines = Vec::from_iter(0..rarities.len() as i32);
    while lines.len() != wanted as usize {
        let tried = (0..LINES_TRIED).map(|_| rng.below(lines.len()));
        let rarity = |place: usize| rarities[lines[place] as usize];
        let plainest = tried.min_by(|&a, &b| rarity(a).total_cmp(&rarity(b))).unwrap_or(0);
        if lines.len() > wanted as usize {
            lines.remove(plainest);
        } else {
            lines.insert(plainest, lines[plainest]);
        }
    }
    lines
}
