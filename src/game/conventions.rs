//! What a game's example maps always do, and where another map does otherwise: props stand on
//! something and are whole, edges have their art, no space is walled off, and tracks are clear.
//!
//! Everything is learned from the examples, so those have none of these faults.

mod objects;
mod spaces;
mod tiles;

use self::objects::ObjectConventions;
use self::spaces::SpaceConventions;
use self::tiles::TileConventions;
use super::{CellRoles, Game, MapReading, Movement, Roles};
use crate::level::{Cell, Grid, Region};
use crate::map::{Map, ObjectId, Point, TileRef};

#[derive(Debug, Default)]
pub(super) struct MapConventions {
    tiles: TileConventions,
    objects: ObjectConventions,
    spaces: SpaceConventions,
}

/// One place at which a map breaks a convention.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MapFault {
    pub kind: MapFaultKind,
    /// A sentence for the designer.
    pub message: String,
    pub region: Region,
    /// What would mend it. There may be nothing.
    pub changes: Vec<MapChange>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MapFaultKind {
    Floating,
    Cut,
    Sealed,
    OffTrack,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum MapChange {
    SetTile {
        layer: usize,
        cell: Cell,
        tile: Option<TileRef>,
    },
    RemoveObject(ObjectId),
    MoveObject(ObjectId, Point),
    /// Makes a cell solid, which takes new art.
    Fill(Cell),
}

/// A map with its structure.
struct ReadMap<'a> {
    map: &'a Map,
    reading: &'a MapReading,
    cells: Grid<CellRoles>,
    /// Whether things need a floor, as they do when seen from the side.
    has_gravity: bool,
}

impl Game {
    /// Where a map breaks the conventions of the examples.
    pub(crate) fn map_faults(&self, map: &Map) -> Vec<MapFault> {
        let Some(read) = self.read_map(map) else { return Vec::new() };
        let MapConventions { tiles, objects, spaces } = self.conventions();
        [tiles.faults(&read), objects.faults(&read), spaces.faults(&read)].concat()
    }

    /// The cells around each prop of a map, and around each object with its track.
    pub(crate) fn extents_of_things(&self, map: &Map) -> Vec<Region> {
        let Some(read) = self.read_map(map) else { return Vec::new() };
        [self.conventions().tiles.extents_of_props(map), objects::extents(&read)].concat()
    }

    /// They are learned on the first call.
    fn conventions(&self) -> &MapConventions {
        self.conventions.get_or_init(|| {
            let mut learned = MapConventions::default();
            for example in self.maps.iter().filter_map(|map| self.read_map(map)) {
                learned.tiles.learn(&example);
                learned.objects.learn(&example);
                learned.spaces.learn(&example);
            }
            learned
        })
    }

    fn read_map<'a>(&'a self, map: &'a Map) -> Option<ReadMap<'a>> {
        let reading = self.reading().filter(|_| !self.maps.is_empty())?;
        let has_gravity = !matches!(self.movement(), Movement::TopDown { .. });
        Some(ReadMap { map, reading, cells: reading.apply(map), has_gravity })
    }
}

impl ReadMap<'_> {
    /// Whether a cell's terrain has one of some roles. One outside the map has none.
    fn has(&self, cell: Cell, roles: Roles) -> bool {
        self.cells.get(cell).is_some_and(|it| roles.contains(it.terrain))
    }
}

/// How often something was so in the examples, and how often not.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    yes: u32,
    no: u32,
}

impl Tally {
    fn add(&mut self, is_so: bool) {
        *if is_so { &mut self.yes } else { &mut self.no } += 1;
    }

    /// Whether it was always so, and at least so many times.
    fn is_always(self, least: u32) -> bool {
        self.no == 0 && self.yes >= least
    }
}
