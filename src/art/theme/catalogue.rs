//! The objects of the examples, and what each needs of the place that a copy is put in.

mod listing;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use self::listing::CatalogueBuilder;
use super::{ExampleCell, ExampleMap};
use crate::game::{CellRoles, MapReading, Role, Roles, terrain_cells};
use crate::level::{Cell, Grid};
use crate::map::{Flips, Map, Object, TileRef};

/// Every object of the examples that a new map may have a copy of.
#[derive(Debug, Default)]
pub(crate) struct ObjectCatalogue {
    pub entries: Vec<CatalogueEntry>,
    /// The entries that are no terrain, by the cells that they stand in.
    anchored: FxHashMap<ExampleCell, Vec<usize>>,
    /// The entries that are terrain, by layer and by each cell that they cover.
    covering: FxHashMap<(usize, ExampleCell), usize>,
    /// The roles of the entries.
    roles: Vec<Role>,
    /// Why some of the main example's objects cannot be copied.
    pub left_out: Vec<String>,
}

/// An object of an example, as the theme's map would have it.
#[derive(Debug)]
pub(crate) struct CatalogueEntry {
    pub example: usize,
    pub layer: usize,
    pub object: Object,
    pub role: Role,
    pub sort: ObjectSort,
    /// The cell that it stands in. It is copied when that cell is.
    pub anchor: Cell,
    pub presence: ObjectPresence,
    /// The most of its sort that a level may have. With any limit, this one is copied only once.
    pub limit: Option<u32>,
    /// Paths and points that belong to it, with their layers.
    pub companions: Vec<(usize, Object)>,
    /// What it needs of the cells around it, by their distance from its anchor.
    pub surroundings: Vec<(Cell, Roles)>,
}

/// Objects of one sort can stand in for each other.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ObjectSort {
    kind: String,
    name: String,
    tile: Option<TileRef>,
}

/// Whether a new level must have a copy of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ObjectPresence {
    /// It comes with the cell that it stands in, or not at all.
    Optional,
    /// It is at the main example's edge, as a way out is. There is one copy, if that edge has room
    /// for it.
    AtEdge,
    /// Every example has it once, or the main example or a layer of it refers to it. A new level has
    /// it once.
    Once,
    /// It spans the main example or lies outside it, and stays where it is.
    Fixed,
}

impl ObjectSort {
    pub fn of(object: &Object, map: &Map) -> Self {
        let kind = object.kind(map).to_owned();
        let tile = object.tile.filter(|_| kind.is_empty());
        let tile = tile.map(|tile| TileRef { flips: Flips::default(), ..tile });
        Self { kind, name: object.name.clone(), tile }
    }

    /// How many objects of each sort a map has.
    pub fn counts(map: &Map) -> BTreeMap<Self, u32> {
        let mut counts = BTreeMap::new();
        map.objects().for_each(|(_, it)| *counts.entry(Self::of(it, map)).or_default() += 1);
        counts
    }
}

impl ObjectCatalogue {
    pub fn new(examples: &[ExampleMap], reading: &MapReading) -> Self {
        let counts: Vec<_> =
            examples.iter().map(|example| ObjectSort::counts(&example.map)).collect();
        let mut all = Self::default();
        for (number, example) in examples.iter().enumerate() {
            for entry in CatalogueBuilder::new(number, example, reading, &counts).entries() {
                match entry {
                    Ok(entry) => all.add(entry, example),
                    Err(reason) if number == 0 && !all.left_out.contains(&reason) => {
                        all.left_out.push(reason);
                    }
                    Err(_) => {}
                }
            }
        }
        all
    }

    fn add(&mut self, entry: CatalogueEntry, example: &ExampleMap) {
        let (index, source) =
            (self.entries.len(), |cell| ExampleCell { example: entry.example, cell });
        let covered = terrain_cells(&entry.object, entry.role, &example.map);
        self.covering.extend(covered.iter().map(|&cell| ((entry.layer, source(cell)), index)));
        if covered.is_empty() && entry.presence != ObjectPresence::Fixed {
            let cell = example.figure_cells.get(&entry.object.id).unwrap_or(&entry.anchor);
            self.anchored.entry(source(*cell)).or_default().push(index);
        }
        if !self.roles.contains(&entry.role) {
            self.roles.push(entry.role);
        }
        self.entries.push(entry);
    }

    /// Whether some object can be a figure of this role.
    pub fn has_figure(&self, role: Role) -> bool {
        self.roles.contains(&role)
    }

    /// The positions of the entries that stand in a cell of an example.
    pub fn anchored_at(&self, source: ExampleCell) -> &[usize] {
        self.anchored.get(&source).map_or(&[], Vec::as_slice)
    }

    /// The entry of a layer that makes a cell of an example terrain.
    pub fn covering(&self, layer: usize, source: ExampleCell) -> Option<&CatalogueEntry> {
        self.covering.get(&(layer, source)).map(|&index| &self.entries[index])
    }
}

impl CatalogueEntry {
    /// Whether it may be in a level that is not made like its own example. One of a kind, such as
    /// a person in the story, may not.
    pub fn is_shared(&self) -> bool {
        self.example == 0 || self.limit.is_none()
    }

    /// How many of the cells around an anchor are not as it needs them.
    pub fn misfits(&self, anchor: Cell, cells: &Grid<CellRoles>) -> usize {
        let is_unmet = |(offset, roles): &&(Cell, Roles)| {
            !cells
                .get(anchor.offset(offset.x, offset.y))
                .is_some_and(|it| roles.contains(it.terrain))
        };
        self.surroundings.iter().filter(is_unmet).count()
    }

    /// Whether it would look right there: on the floor that it had, and hardly more in a wall.
    pub fn fits(&self, anchor: Cell, cells: &Grid<CellRoles>) -> bool {
        let has_floor =
            cells.get(anchor.below()).is_some_and(|it| Roles::FLOOR.contains(it.terrain));
        (has_floor || !self.stands()) && 8 * self.misfits(anchor, cells) <= self.surroundings.len()
    }

    pub fn stands(&self) -> bool {
        self.surroundings.contains(&(Cell::new(0, 1), Roles::FLOOR))
    }
}
