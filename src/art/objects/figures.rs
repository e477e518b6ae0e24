//! Objects that are figures: the start, the goal, things to collect and enemies.

use std::collections::{BTreeMap, BTreeSet};

use super::{CatalogueEntry, ObjectPlacer, PreviousMap};
use crate::art::canvas::MapCanvas;
use crate::art::theme::MapTheme;
use crate::game::{CellRoles, MapPart, Role, Roles};
use crate::level::{Cell, Grid, Region};
use crate::map::{LayerContent, Map, Object, PropertyValue};

/// The structure of a canvas, in which each copied cell has the figure of its source, if a copy of
/// that would fit there. The other cells are as `kept` has them.
pub(in crate::art) fn copied_structure(
    theme: &MapTheme,
    canvas: &MapCanvas,
    kept: Option<&Grid<CellRoles>>,
) -> Grid<CellRoles> {
    let mut cells = Grid::from_fn(canvas.size(), |cell| {
        kept.filter(|_| canvas.sources[cell].is_none())
            .map_or(canvas.at(cell).roles, |kept| kept[cell])
    });
    let mut single = BTreeSet::new();
    for cell in canvas.size().cells() {
        for entry in canvas.entries_at(theme, cell).iter().map(|&it| &theme.objects.entries[it]) {
            let Some(own) = theme.examples[entry.example].figure_cells.get(&entry.object.id) else {
                continue;
            };
            let anchor = entry.anchor.offset(cell.x - own.x, cell.y - own.y);
            if entry.is_shared()
                && entry.fits(anchor, &cells)
                && (entry.limit.is_none() || single.insert(&entry.sort))
                && cells[cell].has_room()
            {
                cells[cell].figure = Some(entry.role);
            }
        }
    }
    cells
}

/// The figure that has come with a cell.
fn own_entry<'a>(
    theme: &'a MapTheme,
    canvas: &MapCanvas,
    cell: Cell,
    role: Role,
) -> Option<&'a CatalogueEntry> {
    let mut entries = canvas.entries_at(theme, cell).iter().map(|&it| &theme.objects.entries[it]);
    entries.find(|entry| entry.role == role && entry.is_shared())
}

/// Figures that have lost their cells, by role, each with its layer.
pub(super) type SpareFigures = BTreeMap<Role, Vec<(usize, Object)>>;

impl<'a> ObjectPlacer<'a> {
    pub(super) fn remove_figures(&mut self, before: &PreviousMap<'_>) -> SpareFigures {
        let (reading, cells) = (&self.theme.reading, self.cells.clone());
        let role_of = |map: &Map, layer: usize, object: &Object| {
            reading.role_of(map, &map.layers[layer], MapPart::Object(object))
        };
        let removed = self.remove(|map, layer, object| {
            let (role, feet) = (role_of(map, layer, object), map.cell_at(object.feet(map)));
            match before.figure_cells.get(&object.id) {
                Some(&cell) => cells[cell].figure != Some(role),
                None if !Roles::FIGURES.contains(role) => false,
                // One that has no cell of its own is in a wall, or shares that of another.
                None => {
                    before.is_renewed.get(feet) == Some(true)
                        || before
                            .figure_cells
                            .values()
                            .any(|&it| it == feet && cells[feet].figure.is_none())
                }
            }
        });
        let mut spare = SpareFigures::new();
        for (layer, object) in removed {
            let role = role_of(self.map, layer, &object);
            // An enemy's patrol would not suit another place.
            let has_ties = object
                .properties
                .values()
                .any(|it| matches!(it, PropertyValue::Object(_) | PropertyValue::Point(_)));
            if Roles::ESSENTIAL.contains(role) || !has_ties {
                spare.entry(role).or_default().push((layer, object));
            }
        }
        spare
    }

    pub(super) fn place_figures(&mut self, before: &PreviousMap<'_>, mut spare: SpareFigures) {
        let kept: BTreeSet<_> = self
            .map
            .objects()
            .filter_map(|(_, it)| before.figure_cells.get(&it.id).copied())
            .collect();
        let wanted: Vec<_> = (self.cells.iter())
            .filter(|(cell, roles)| {
                self.canvas.at(*cell).roles.figure != roles.figure && !kept.contains(cell)
            })
            .filter_map(|(cell, roles)| Some((cell, roles.figure?)))
            .filter(|&(_, role)| role != Role::Door)
            .collect();
        // Doors come first, so that each key can be one that fits a door.
        self.place_doors(&kept);
        for (cell, role) in wanted {
            let own = own_entry(self.theme, self.canvas, cell, role)
                .filter(|it| self.has_room_for(it) && self.is_wanted_key(it));
            // A figure that has only moved keeps what the designer has set on it.
            let has_moved = own.is_none() || Roles::ESSENTIAL.contains(role);
            if let Some((layer, mut object)) =
                spare.get_mut(&role).filter(|_| has_moved).and_then(Vec::pop)
            {
                object.move_by(self.map.distance(self.map.cell_at(object.feet(self.map)), cell));
                if let LayerContent::Objects(objects) = &mut self.map.layers[layer].content {
                    objects.push(object);
                }
            } else if let Some(entry) = own.or_else(|| self.best_figure(cell, role)) {
                self.copy(entry, cell);
            }
        }
    }

    /// Gives each door that has no object or tiles yet a copy of the example's that is nearest in size.
    fn place_doors(&mut self, kept: &BTreeSet<Cell>) {
        if !self.catalogue().has_figure(Role::Door) {
            return;
        }
        for cells in self.cells.map(|it| it.figure == Some(Role::Door)).connected_groups() {
            let is_drawn =
                |&cell: &Cell| kept.contains(&cell) || self.canvas.at(cell).roles.figure.is_some();
            let Some(region) =
                Region::bounding(cells.iter().copied()).filter(|_| !cells.iter().any(is_drawn))
            else {
                continue;
            };
            let cells_of = |entry: &CatalogueEntry| entry.object.bounds().cells(self.map);
            let pairing = self.theme.reading.pairing.as_ref();
            let doors = self.catalogue().entries.iter().filter(|entry| entry.role == Role::Door);
            let best = doors.min_by_key(|entry| {
                let is_locked = pairing.is_none_or(|it| it.is_locked(&entry.object));
                (cells_of(entry).size() != region.size(), !is_locked, entry.example)
            });
            if let Some(entry) = best {
                let own = cells_of(entry);
                self.copy(
                    entry,
                    entry.anchor.offset(region.x - own.x, region.bottom() - own.bottom()),
                );
            }
        }
    }

    /// Whether an entry is no key, or is a key that fits a door which has none yet.
    fn is_wanted_key(&self, entry: &CatalogueEntry) -> bool {
        let reading = &self.theme.reading;
        let Some(pairing) = reading.pairing.as_ref().filter(|_| entry.role == Role::Key) else {
            return true;
        };
        // A new door's references still count in its example, so the entries are compared.
        let is_copied =
            |door: &&CatalogueEntry| self.copies.contains_key(&(door.example, door.object.id));
        let entries = self.catalogue().entries.iter().filter(|door| door.role == Role::Door);
        let mut copied = entries.filter(is_copied).filter(|door| door.example == entry.example);
        let has_key = |door: &Object| {
            reading.objects_with(self.map, Role::Key).any(|key| pairing.fits(key, door))
        };
        copied.any(|door| pairing.fits(&entry.object, &door.object))
            || reading
                .objects_with(self.map, Role::Door)
                .any(|door| pairing.fits(&entry.object, door) && !has_key(door))
    }

    /// The figure of a role whose surroundings in its example are most like those of a cell.
    fn best_figure(&self, cell: Cell, role: Role) -> Option<&'a CatalogueEntry> {
        let entries =
            self.catalogue().entries.iter().zip(0..).filter(|(entry, _)| entry.role == role);
        let rank = |&(entry, number): &(&CatalogueEntry, u64)| {
            let is_foreign = entry.example != 0;
            (
                !self.is_wanted_key(entry),
                // A start or a goal may say which level comes before or after, so it is copied from
                // the main example.
                is_foreign && Roles::ESSENTIAL.contains(role),
                !entry.is_shared() || !self.has_room_for(entry),
                !entry.fits(cell, &self.cells),
                is_foreign,
                entry.misfits(cell, &self.cells),
                self.random.at(cell).fork(number).below(u32::MAX),
            )
        };
        entries.min_by_key(rank).map(|(entry, _)| entry)
    }
}
