//! How each tile and value is used: what stands in it, what is beside it, and how often a map has
//! it.

use std::collections::BTreeSet;

use super::Viewpoint;
use super::examples::{LabelledExamples, distinct};
use super::inventory::targets::TileValueOrObject;
use super::looks::PartLook;
use super::words::NameMeaning;
use crate::game::{Role, RoleRule};
use crate::level::{Cell, Grid};
use crate::map::Map;

/// A player, an enemy or an item is at most this many cells wide and high.
pub(super) const LARGEST_FIGURE: f64 = 4.0;
/// A marker such as a door has at most this many tiles.
const LARGEST_MARKER: usize = 6;

/// Statistics on where each tile and value of an inventory is placed.
#[derive(Debug)]
pub(super) struct TileUsage {
    /// The cells of all maps.
    pub area: usize,
    uses: Vec<EntryUsage>,
}

/// Where one tile or value is placed.
#[derive(Clone, Debug, Default)]
struct EntryUsage {
    cells: usize,
    /// How many figures stand in it.
    stood_in: usize,
    /// Its cells that are not at the edge of their map.
    inside: usize,
    /// Its cells with nothing above and below them in their layer.
    thin: usize,
    /// Its cells with the same above or below, and nothing to the left or to the right.
    upright: usize,
    /// The maps that have it exactly once, and not at their edge.
    once: usize,
    /// The entry on each of its four sides, if that is always the same other one.
    beside: [Option<usize>; 4],
    /// For each of its cells whose four neighbours are one other entry, that entry.
    surrounded_by: Vec<usize>,
}

impl TileUsage {
    pub fn of(examples: &LabelledExamples<'_>) -> Self {
        let (inventory, mut uses) =
            (examples.inventory, vec![EntryUsage::default(); examples.labels.len()]);
        for (number, map) in inventory.maps().iter().enumerate() {
            let feet = figure_cells(examples, number, map);
            for layer in map.layers.iter().filter(|layer| layer.cell_size == map.cell_size) {
                let Some(entries) = inventory.entries_of(map, layer) else { continue };
                let before: Vec<_> = uses.iter().map(|it| it.cells).collect();
                for (cell, at) in entries.iter().filter_map(|(cell, at)| Some((cell, at?))) {
                    uses[at].add(at, cell, &entries);
                }
                feet.iter()
                    .filter_map(|&cell| entries.get(cell)?)
                    .for_each(|at| uses[at].stood_in += 1);
                uses.iter_mut()
                    .zip(before)
                    .for_each(|(it, before)| it.once += usize::from(it.cells == before + 1));
            }
        }
        Self {
            area: inventory.maps().iter().map(|map| map.size.area()).sum::<usize>().max(1),
            uses,
        }
    }

    pub fn is_stood_in(&self, at: usize) -> bool {
        self.uses[at].stood_in > 0
    }

    /// The part of an entry's cells that is away from the edge, in hundredths.
    pub fn inside_share(&self, at: usize) -> usize {
        100 * self.uses[at].inside / self.uses[at].cells.max(1)
    }

    /// Whether the tiles without names in an entry's layer are mostly in rows one cell thick, as
    /// platforms are that can be jumped through.
    pub fn is_layer_thin(&self, examples: &LabelledExamples<'_>, at: usize) -> bool {
        let is_beside = |&other: &usize| examples.layer_name(other) == examples.layer_name(at);
        let is_nameless = |&other: &usize| examples.own_role(other, Viewpoint::Side).is_none();
        let uses =
            examples.all().filter(is_beside).filter(is_nameless).map(|other| &self.uses[other]);
        let (thin, all) = uses.fold((0, 0), |(thin, all), it| (thin + it.thin, all + it.cells));
        5 * thin >= 4 * all
    }

    /// Some floor tiles, with their variants added: the entries that mostly appear alone,
    /// surrounded by one of those floors.
    pub fn with_variants(&self, mut floors: Vec<usize>, entries: &[usize]) -> Vec<usize> {
        let is_variant = |at: &usize| {
            let own = &self.uses[*at];
            own.cells > 1
                && 2 * own.surrounded_by.iter().filter(|it| floors.contains(it)).count() > own.cells
        };
        floors.extend(entries.iter().copied().filter(is_variant).collect::<Vec<_>>());
        floors
    }

    /// Rules for the unnamed entries of a solid layer that are not placed as ground is: ladders,
    /// spikes and markers.
    pub fn exceptions(
        &self,
        examples: &LabelledExamples<'_>,
        entries: &[usize],
        view: Viewpoint,
    ) -> Vec<RoleRule> {
        let nameless = || entries.iter().copied().filter(|&at| examples.labels[at].own.is_none());
        let is_value = |at: usize| {
            matches!(examples.inventory.entries()[at].sample, TileValueOrObject::Value(_))
        };
        let is_ladder = |&at: &usize| {
            let own = &self.uses[at];
            view == Viewpoint::Side
                && is_value(at)
                && entries.len() > 1
                && own.cells >= 3
                && 10 * own.upright >= 7 * own.cells
        };
        let ladders =
            nameless().filter(is_ladder).map(|at| (examples.own_selector(at), Role::Ladder));
        let is_spike = |at: &usize| {
            view == Viewpoint::Side
                && examples.inventory.look(*at).is_some_and(PartLook::is_spikes)
                && !self.is_stood_in(*at)
        };
        let spikes =
            nameless().filter(is_spike).map(|at| (examples.own_selector(at), Role::Deadly));
        let markers = self.markers(examples, &Vec::from_iter(nameless())).into_iter();
        distinct(
            ladders
                .chain(spikes)
                .chain(markers.map(|(at, role)| (examples.own_selector(at), role))),
        )
    }

    /// Tiles that appear exactly once in every map are taken for markers, and not for ground. If
    /// nothing is named as a goal, the tallest stack of them becomes it.
    fn markers(&self, examples: &LabelledExamples<'_>, entries: &[usize]) -> Vec<(usize, Role)> {
        let maps = examples.inventory.maps().len();
        let is_single =
            |at: &usize| maps >= 3 && self.uses[*at].once == maps && self.uses[*at].cells == maps;
        let singles: BTreeSet<_> = entries.iter().copied().filter(is_single).collect();
        if singles.len() > LARGEST_MARKER {
            return Vec::new();
        }
        let stack = |top: usize| {
            let below = |&at: &usize| self.uses[at].beside[2].filter(|it| singles.contains(it));
            std::iter::successors(Some(top), below).take(LARGEST_MARKER).collect::<Vec<_>>()
        };
        let has_goal = examples
            .labels
            .iter()
            .any(|it| matches!(it.meaning(), Some(NameMeaning::Goal | NameMeaning::Door)));
        let tallest =
            singles.iter().map(|&at| stack(at)).max_by_key(Vec::len).filter(|it| it.len() > 1);
        let Some(tallest) = tallest else { return Vec::new() };
        let role = |at| if !has_goal && tallest.contains(&at) { Role::Goal } else { Role::Open };
        singles.iter().map(|&at| (at, role(at))).collect()
    }
}

impl EntryUsage {
    fn add(&mut self, at: usize, cell: Cell, entries: &Grid<Option<usize>>) {
        let around = cell.neighbours().map(|near| entries.get(near));
        let [above, right, below, left] = around.map(Option::flatten);
        self.inside += usize::from(around.iter().all(Option::is_some));
        self.thin += usize::from(above.or(below).is_none());
        self.upright += usize::from(
            [above, below].contains(&Some(at))
                && left != Some(at)
                && right != Some(at)
                && left.and(right).is_none(),
        );
        self.surrounded_by
            .extend(above.filter(|&it| it != at && [right, below, left] == [above; 3]));
        for (known, near) in self.beside.iter_mut().zip([above, right, below, left]) {
            *known = near.filter(|_| self.cells == 0 || *known == near);
        }
        self.cells += 1;
    }
}

/// The cells in which a map's players, enemies and things to collect stand.
fn figure_cells(examples: &LabelledExamples<'_>, number: usize, map: &Map) -> Vec<Cell> {
    use NameMeaning::{Bonus, Enemy, Key, Player, Start, Treasure};
    let entries = examples.inventory.entries().iter().zip(&examples.labels);
    let figures = entries.filter(|(entry, labels)| {
        let meaning = labels.meaning().or(labels.of_layer);
        entry.map == number
            && matches!(meaning, Some(Enemy | Player | Key | Treasure | Bonus | Start))
    });
    let feet = figures.filter_map(|(entry, _)| match entry.sample {
        TileValueOrObject::Object(position) => {
            Some(map.layers[entry.layer].objects()[position].feet(map))
        }
        _ => None,
    });
    feet.map(|feet| map.cell_at(feet)).collect()
}
