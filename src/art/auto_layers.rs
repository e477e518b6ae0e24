//! Runs LDtk's auto-layer rules, so that a map is complete without a visit to LDtk.
//!
//! The tiles and their order are LDtk's own, except that noise puts its patches in other places.

mod matching;
mod random;

use self::matching::{CellSet, IntGridCells};
use self::random::{hash, noise};
use crate::level::{Cell, Grid, Region, Size};
use crate::map::{
    AutoRule, AutoRules, AutoTile, CheckerOffset, Flips, Layer, LayerContent, Map, RuleSpacing,
    TileRef,
};

/// LDtk's seeds are below this.
const SEEDS: u64 = 9_999_999;

/// Draws the auto tiles of every layer that has rules.
///
/// With `changed`, which marks cells of the map, the stored tiles of cells beyond the reach of the
/// rules' patterns stay as they are. It must be `None` after a change of the map's size or seeds.
pub(crate) fn run(map: &mut Map, changed: Option<&Grid<bool>>) {
    let changed = changed.filter(|changed| changed.size() == map.size);
    for index in 0..map.layers.len() {
        if let Some(tiles) = tiles_of(map, &map.layers[index], changed) {
            map.layers[index].auto_tiles = tiles;
        }
    }
}

/// Gives each layer a seed of its own, as LDtk does for a new level. [`run`] the rules afterwards.
pub(crate) fn reseed(map: &mut Map, seed: u64) {
    let layers = map.layers.iter_mut().filter_map(|layer| layer.auto_rules.as_mut());
    for (rules, number) in layers.zip(1_u64..) {
        let mixed = (seed ^ number << 48).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        rules.seed = ((mixed >> 24) % SEEDS) as i64;
    }
}

/// A layer's new auto tiles, unless it keeps those that it has.
fn tiles_of(map: &Map, layer: &Layer, changed: Option<&Grid<bool>>) -> Option<Vec<AutoTile>> {
    let auto = layer.auto_rules.as_ref()?;
    let source_layer = map.layers.get(auto.source)?;
    let LayerContent::Values { grid: values, .. } = &source_layer.content else { return None };
    let is_alike = source_layer.cell_size == layer.cell_size;
    let size = if is_alike { values.size() } else { cells_to_cover(map, layer.cell_size)? };
    let radius = auto.rules.iter().map(|rule| i32::from(rule.radius)).max().unwrap_or(0);

    let redrawn = match changed {
        Some(changed) => near_changes(changed, map, source_layer, size, radius)?,
        None => Grid::filled(size, true),
    };
    let blocking = auto.blocked_by.and_then(|index| map.layers.get(index));
    let blocking = blocking.map_or(&[][..], Layer::tile_grids);
    let is_blocked = |cell| blocking.iter().any(|grid| grid.get(cell).flatten().is_some());

    let mut source = IntGridCells::new(values, size, radius);
    let mut open = source.set_of(redrawn.cells_where(|it| it).filter(|&cell| !is_blocked(cell)));
    let drawing = RuleRunner { auto, cell_size: layer.cell_size, width: size.width };
    let by_rule: Vec<_> =
        auto.rules.iter().map(|rule| drawing.apply(rule, &mut source, &mut open)).collect();
    let drawn = by_rule.into_iter().rev().flatten();
    if changed.is_none() {
        return Some(drawn.collect());
    }

    let is_redrawn = |tile: &AutoTile| {
        usize::try_from(tile.made_by[1]).is_ok_and(|at| redrawn.values().get(at) == Some(&true))
    };
    let kept = layer.auto_tiles.iter().filter(|tile| !is_redrawn(tile)).copied();
    let mut tiles: Vec<_> = kept.chain(drawn).collect();
    let mut heights: Vec<_> = auto.rules.iter().rev().map(|rule| rule.uid).zip(0..).collect();
    heights.sort_unstable();
    tiles.sort_by_cached_key(|&AutoTile { made_by: [uid, cell], .. }| {
        let found = heights.binary_search_by_key(&uid, |&(uid, _): &(i64, usize)| uid);
        (found.ok().map(|at| heights[at].1), cell)
    });
    Some(tiles)
}

fn cells_to_cover(map: &Map, cell_size: Size) -> Option<Size> {
    let count = |pixels: f64, side: i32| (pixels / f64::from(side.max(1))).ceil() as i64;
    let bounds = map.bounds();
    Size::checked(count(bounds.width, cell_size.width), count(bounds.height, cell_size.height)).ok()
}

/// The cells of a layer from which a pattern reaches a changed cell of the map, if there are any.
fn near_changes(
    changed: &Grid<bool>,
    map: &Map,
    source: &Layer,
    size: Size,
    radius: i32,
) -> Option<Grid<bool>> {
    let span = |start: f64, length: f64, side: i32| {
        let side = f64::from(side.max(1));
        let (first, end) = ((start / side).floor(), ((start + length) / side).ceil());
        (first.clamp(-1e6, 1e6) as i32, (end - first).clamp(0.0, 1e6) as i32)
    };
    let mut near = None;
    for cell in changed.cells_where(|it| it) {
        let pixels = map.cell_bounds(cell);
        let (x, width) = span(pixels.left - source.offset.x, pixels.width, source.cell_size.width);
        let (y, height) =
            span(pixels.top - source.offset.y, pixels.height, source.cell_size.height);
        let reached = Region { x, y, width, height }.grown(radius, radius);
        let near = near.get_or_insert_with(|| Grid::filled(size, false));
        reached.intersection(size.region()).cells().for_each(|cell| near[cell] = true);
    }
    near
}

/// What the rules of one layer share.
struct RuleRunner<'a> {
    auto: &'a AutoRules,
    cell_size: Size,
    width: i32,
}

impl RuleRunner<'_> {
    /// The tiles that a rule draws in the open cells. It closes those that it is the last to fill.
    fn apply<'a>(
        &self,
        rule: &'a AutoRule,
        source: &mut IntGridCells<'a>,
        open: &mut CellSet,
    ) -> Vec<AutoTile> {
        let (mut tiles, seed) = (Vec::new(), self.auto.seed);
        source.for_each_match(rule, open, |cell, flips| {
            if !is_tried_in(rule, seed, cell) {
                return false;
            }
            let mut matching = (0..4).filter(|&flip| flips[usize::from(flip)]);
            if rule.is_final {
                matching.next().map(|flip| self.stamp(rule, cell, flip, &mut tiles)).is_some()
            } else {
                matching.fold(false, |is_hidden, flip| {
                    self.stamp(rule, cell, flip, &mut tiles) | is_hidden
                })
            }
        });
        tiles
    }

    /// Draws one match, and says whether that hides the cell. Bit 0 of `flip` mirrors it left to
    /// right, and bit 1 top to bottom.
    fn stamp(&self, rule: &AutoRule, cell: Cell, flip: u8, tiles: &mut Vec<AutoTile>) -> bool {
        let seed = self.auto.seed.wrapping_add(rule.uid);
        let pick = |salt: u8, count: i64| hash(seed.wrapping_add(salt.into()), cell, count);
        let Some(stamp) = rule.stamps.get(pick(flip, rule.stamps.len() as i64) as usize) else {
            return false;
        };
        let shift = |salt, [least, most]: [i32; 2]| {
            i64::from(least) + pick(salt, i64::from(most) - i64::from(least) + 1)
        };
        // LDtk picks the vertical shift alike for every flip.
        let (shift_x, shift_y) = (shift(flip, rule.shift[0]), shift(1, rule.shift[1]));
        let flips = Flips { horizontal: flip & 1 != 0, vertical: flip & 2 != 0, diagonal: false };
        let pixel = |index: i32, side: i32, by: i64, is_flipped: bool| {
            (i64::from(index) * i64::from(side) + if is_flipped { -by } else { by }) as i32
        };
        tiles.extend(stamp.tiles.iter().map(|&(id, [x, y])| AutoTile {
            position: [
                pixel(cell.x, self.cell_size.width, i64::from(x) + shift_x, flips.horizontal),
                pixel(cell.y, self.cell_size.height, i64::from(y) + shift_y, flips.vertical),
            ],
            tile: TileRef { tileset: self.auto.tileset, id, flips },
            opacity: rule.opacity,
            made_by: [rule.uid, i64::from(cell.x + cell.y * self.width)],
        }));
        stamp.hides_cell
    }
}

/// Whether a cell passes a rule's spacing, chance and noise.
fn is_tried_in(rule: &AutoRule, seed: i64, cell: Cell) -> bool {
    let is_lucky = || (hash(seed.wrapping_add(rule.uid), cell, 100) as f64) < rule.chance * 100.0;
    is_spaced(rule.spacing, cell)
        && (rule.chance >= 1.0 || is_lucky())
        && rule.noise.is_none_or(|own| noise(own, seed, cell) >= 0.0)
}

fn is_spaced(RuleSpacing { every, from, checker }: RuleSpacing, cell: Cell) -> bool {
    let (x, y) = (i64::from(cell.x), i64::from(cell.y));
    let ([every_x, every_y], [from_x, from_y]) =
        (every.map(|it| i64::from(it.max(1))), from.map(i64::from));
    let column =
        if checker == CheckerOffset::Horizontal { x + y / every_y % 2 } else { x - from_x };
    let row = if checker == CheckerOffset::Vertical { y + x / every_x % 2 } else { y - from_y };
    column % every_x == 0 && row % every_y == 0
}

#[cfg(test)]
mod tests;
