//! Keys, and doors that are solid until the player has one.
//!
//! A door that the player could open is both a floor and a way through. It opens when it is entered.

use rustc_hash::FxHashMap;

use crate::game::{MapReading, Role};
use crate::level::{Cell, Grid, Region};
use crate::map::{Map, Object};

/// The most keys, and the most doors, that count. Further keys open nothing, and further doors stay shut.
pub(crate) const MOST_DOORS: usize = u32::BITS as usize;

/// The keys and the doors of a level, each numbered in reading order.
#[derive(Clone, Debug)]
pub(crate) struct Doors {
    keys: Vec<Cell>,
    doors: Vec<Door>,
    door_by_cell: FxHashMap<Cell, usize>,
    /// The rectangle around all the doors, outside which no cell need be looked up.
    around: Region,
}

#[derive(Clone, Debug)]
struct Door {
    cells: Vec<Cell>,
    lock: DoorLock,
}

/// What opens a door.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum DoorLock {
    /// Any key, which is then used up.
    AnyKey,
    /// One of these keys, as bits.
    Keys(u32),
    Unlocked,
}

/// The keys that the player has found and the doors that have been opened, as bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct DoorProgress {
    found: u32,
    opened: u32,
}

impl DoorProgress {
    pub fn has_found(self, key: usize) -> bool {
        self.found & bit(key) != 0
    }

    pub fn has_opened(self, door: usize) -> bool {
        self.opened & bit(door) != 0
    }

    pub fn find(&mut self, key: usize) {
        self.found |= bit(key);
    }

    /// A number that differs for each progress, and is 0 at the start.
    #[inline]
    pub fn number(self) -> u64 {
        u64::from(self.found) << 32 | u64::from(self.opened)
    }
}

impl Doors {
    /// The keys and doors among a level's figures, if there are any. Door cells that touch are one door.
    pub fn among(figures: &Grid<Option<Role>>) -> Option<Self> {
        let keys = Vec::from_iter(figures.cells_where(|figure| figure == Some(Role::Key)));
        let groups = figures.map(|figure| figure == Some(Role::Door)).connected_groups();
        let numbered = groups.iter().enumerate();
        let door_by_cell =
            numbered.flat_map(|(door, cells)| cells.iter().map(move |&it| (it, door))).collect();
        let doors =
            Vec::from_iter(groups.into_iter().map(|cells| Door { cells, lock: DoorLock::AnyKey }));
        let around = Region::bounding(doors.iter().flat_map(|door| door.cells.iter().copied()))
            .unwrap_or_default();
        (!keys.is_empty() || !doors.is_empty()).then_some(Self {
            keys,
            doors,
            door_by_cell,
            around,
        })
    }

    /// Gives each door the lock that its object has in the level's map, if the game pairs keys with
    /// doors. Objects that touch stay one door only if they have the same lock.
    pub fn pair(&mut self, reading: &MapReading, map: &Map) {
        let Some(pairing) = &reading.pairing else { return };
        let (_, places) = reading.apply_with_objects(map);
        let keys = reading.objects_with(map, Role::Key);
        let keys: Vec<(&Object, usize)> =
            keys.filter_map(|key| Some((key, self.key_at(*places.get(&key.id)?)?))).collect();
        let mut locks = FxHashMap::default();
        for object in reading.objects_with(map, Role::Door) {
            let fitting = keys.iter().filter(|(key, _)| pairing.fits(key, object));
            let lock = match pairing.is_locked(object) {
                true => DoorLock::Keys(fitting.fold(0, |bits, &(_, key)| bits | bit(key))),
                false => DoorLock::Unlocked,
            };
            let cells = object.cells(map).into_iter().chain(places.get(&object.id).copied());
            locks.extend(cells.map(|cell| (cell, lock)));
        }
        for Door { cells, .. } in std::mem::take(&mut self.doors) {
            let first = self.doors.len();
            for cell in cells {
                let lock = locks.get(&cell).copied().unwrap_or(DoorLock::AnyKey);
                let alike = self.doors[first..].iter().position(|door| door.lock == lock);
                let door = alike.map_or(self.doors.len(), |it| first + it);
                self.doors.extend(alike.is_none().then(|| Door { cells: Vec::new(), lock }));
                self.doors[door].cells.push(cell);
                self.door_by_cell.insert(cell, door);
            }
        }
    }

    pub fn keys(&self) -> &[Cell] {
        &self.keys
    }

    /// The cells of each door.
    pub fn doors(&self) -> impl ExactSizeIterator<Item = &[Cell]> {
        self.doors.iter().map(|door| &*door.cells)
    }

    /// The rectangle around a door.
    pub fn region(&self, door: usize) -> Region {
        Region::bounding(self.doors[door].cells.iter().copied()).unwrap_or_default()
    }

    /// Whether there are more than [`MOST_DOORS`], so that a failed search proves nothing.
    pub fn are_too_many(&self) -> bool {
        self.keys.len().max(self.doors.len()) > MOST_DOORS
    }

    pub fn key_at(&self, cell: Cell) -> Option<usize> {
        self.keys.binary_search_by_key(&(cell.y, cell.x), |key| (key.y, key.x)).ok()
    }

    #[inline]
    pub fn door_at(&self, cell: Cell) -> Option<usize> {
        self.around.contains(cell).then(|| self.door_by_cell.get(&cell).copied())?
    }

    /// Whether a door is open, or the player has what opens it.
    pub fn lets_through(&self, door: usize, progress: DoorProgress) -> bool {
        progress.has_opened(door)
            || door < MOST_DOORS
                && match self.doors[door].lock {
                    DoorLock::AnyKey => self.keys_held(progress) > 0,
                    DoorLock::Keys(fitting) => progress.found & fitting != 0,
                    DoorLock::Unlocked => true,
                }
    }

    /// Opens a door, if the player can.
    pub fn try_to_open(&self, door: usize, progress: &mut DoorProgress) {
        if self.lets_through(door, *progress) {
            progress.opened |= bit(door);
        }
    }

    /// How many keys the player has found and not used up.
    pub fn keys_held(&self, progress: DoorProgress) -> u32 {
        let doors = self.doors.iter().enumerate();
        let used =
            doors.filter(|&(it, door)| door.lock == DoorLock::AnyKey && progress.has_opened(it));
        progress.found.count_ones().saturating_sub(used.count() as u32)
    }

    /// The progress of a player who has come to fill some cells.
    pub fn after_entering(&self, cells: Region, mut progress: DoorProgress) -> DoorProgress {
        for cell in cells.cells() {
            self.key_at(cell).into_iter().for_each(|key| progress.find(key));
            self.door_at(cell).into_iter().for_each(|door| self.try_to_open(door, &mut progress));
        }
        progress
    }

    /// The cells of the keys that have been found, and of the doors that have been opened.
    pub fn cleared(&self, progress: DoorProgress) -> impl Iterator<Item = Cell> {
        let keys = self.keys.iter().enumerate().filter(move |&(key, _)| progress.has_found(key));
        let doors = self.doors().enumerate().filter(move |&(door, _)| progress.has_opened(door));
        keys.map(|(_, cell)| cell).chain(doors.flat_map(|(_, cells)| cells)).copied()
    }
}

/// A key or a door beyond [`MOST_DOORS`] has no bit.
fn bit(number: usize) -> u32 {
    if number < MOST_DOORS { 1 << number } else { 0 }
}
