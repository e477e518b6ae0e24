//! The kinds of ground that the examples have, such as an island's and a ship's. A designer paints
//! them as themes.
//!
//! The tiles of one kind mostly lie beside each other, and seldom beside those of another.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::art::{CellStack, ExampleCell, MapTheme, MarkId, StackId, StackOrigin};
use crate::game::Roles;
use crate::level::{Region, Section, Size};

/// Two groups of tiles are one kind if so many in a hundred of the smaller's neighbours are of the other.
const LEAST_SHARED_PERCENT: u64 = 15;
/// A kind has at least so many cells, and so many in a hundred of all the ground.
const LEAST_CELLS: usize = 20;
const LEAST_PERCENT: usize = 2;
const MOST_KINDS: usize = 12;
/// The cells of a kind's picture, and how many places are compared for it.
const SAMPLE: Size = Size::new(11, 7);
const PLACES_COMPARED: usize = 200;

/// A tile or a value of the ground, with the number of its channel.
type GroundTile = (usize, MarkId);

#[derive(Debug)]
pub(super) struct GroundKinds {
    of_stack: Vec<Option<Section>>,
    /// For each kind, the commonest first: the number of an example, and a region that shows it well.
    pub samples: Vec<(usize, Region)>,
}

impl GroundKinds {
    pub fn learn(theme: &MapTheme) -> Self {
        let ids = (0..theme.stacks.len() as u32).map(StackId);
        let is_usable = |id: StackId| theme.origins[id.index()] != StackOrigin::Unusable;
        let tiles = Vec::from_iter(
            ids.map(|id| ground_tile(theme, &theme.stacks[id]).filter(|_| is_usable(id))),
        );
        let groups = grouped(neighbour_counts(theme, &tiles));
        let group_of = |id: StackId| groups.get(&tiles[id.index()]?).copied();
        let mut cells = BTreeMap::<GroundTile, Vec<ExampleCell>>::new();
        for (example, own) in theme.examples.iter().enumerate() {
            for (cell, group) in
                own.stacks.iter().filter_map(|(cell, id)| Some((cell, group_of(id)?)))
            {
                cells.entry(group).or_default().push(ExampleCell { example, cell });
            }
        }
        let all: usize = cells.values().map(Vec::len).sum();
        let mut kinds = Vec::from_iter(cells);
        kinds.retain(|(_, it)| it.len() >= LEAST_CELLS.max(all * LEAST_PERCENT / 100));
        kinds.sort_unstable_by_key(|(group, it)| (Reverse(it.len()), *group));
        kinds.truncate(MOST_KINDS);
        let kind_of =
            |id| kinds.iter().position(|it| Some(it.0) == group_of(id)).map(|it| Section(it as u8));
        let of_stack = Vec::from_iter((0..tiles.len() as u32).map(StackId).map(kind_of));
        let samples =
            kinds.iter().filter_map(|(_, cells)| sample(theme, &of_stack, cells)).collect();
        Self { of_stack, samples }
    }

    /// The kind of a stack's ground, if it is ground of some kind.
    #[inline]
    pub fn of(&self, id: StackId) -> Option<Section> {
        *self.of_stack.get(id.index())?
    }
}

/// Of the marks that only ground has, that of the richest channel. A layer of collision has only a few.
fn ground_tile(theme: &MapTheme, stack: &CellStack) -> Option<GroundTile> {
    let is_of_ground = |&(channel, mark): &GroundTile| {
        let under = theme.terrain_under[channel].get(mark.index());
        mark != MarkId::EMPTY && under.is_some_and(|it| it.is_within(Roles::SOLID))
    };
    let marks = stack.marks.iter().copied().enumerate().filter(is_of_ground);
    marks.max_by_key(|it| theme.channels[it.0].id_count())
}

/// How often each tile has each other beside it, on any side.
fn neighbour_counts(
    theme: &MapTheme,
    tiles: &[Option<GroundTile>],
) -> BTreeMap<[GroundTile; 2], u64> {
    let mut counts = BTreeMap::new();
    for example in &theme.examples {
        let tile = |cell| tiles[example.stacks.get(cell)?.index()];
        for (cell, own) in example.stacks.size().cells().filter_map(|it| Some((it, tile(it)?))) {
            for other in cell.neighbours().into_iter().filter_map(tile) {
                *counts.entry([own, other]).or_default() += 1;
            }
        }
    }
    counts
}

/// For each tile, the one that stands for its group. The two groups that are most bound up with each
/// other are joined, for as long as any two are enough.
fn grouped(mut counts: BTreeMap<[GroundTile; 2], u64>) -> BTreeMap<GroundTile, GroundTile> {
    let mut totals = BTreeMap::<GroundTile, u64>::new();
    counts.iter().for_each(|([own, _], count)| *totals.entry(*own).or_default() += count);
    let mut groups = BTreeMap::from_iter(totals.keys().map(|&it| (it, it)));
    loop {
        let pairs = counts.iter().filter(|([own, other], _)| own != other);
        let best = pairs.map(|(pair, count)| (100 * count / totals[&pair[0]], *pair)).max();
        let Some((LEAST_SHARED_PERCENT.., [old, new])) = best else { return groups };
        let renamed = |it: GroundTile| if it == old { new } else { it };
        groups.values_mut().for_each(|it| *it = renamed(*it));
        totals.insert(new, totals[&new] + totals[&old]);
        for (pair, count) in Vec::from_iter(counts.extract_if(.., |pair, _| pair.contains(&old))) {
            *counts.entry(pair.map(renamed)).or_default() += count;
        }
    }
}

/// The region around one of a kind's cells that has much of it, and as much room.
fn sample(
    theme: &MapTheme,
    kinds: &[Option<Section>],
    cells: &[ExampleCell],
) -> Option<(usize, Region)> {
    let around = |&source: &ExampleCell| {
        let example = &theme.examples[source.example];
        let region = Region::at(source.cell).grown(SAMPLE.width / 2, SAMPLE.height / 2);
        let region = region.intersection(example.stacks.size().region());
        let kind = kinds[theme.stack_at(source).index()];
        let own = region.cells().filter(|&it| kinds[example.stacks[it].index()] == kind).count();
        let room = region.cells().filter(|&it| example.cells[it].has_room()).count();
        (own * (room + 1), (source.example, region))
    };
    let places = cells.iter().step_by(cells.len().div_ceil(PLACES_COMPARED));
    places.map(around).max_by_key(|it| it.0).map(|it| it.1)
}
