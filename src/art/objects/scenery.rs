//! Objects with no role: props, triggers, and whatever else the game's code looks for.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::{CatalogueEntry, ObjectPlacer, ObjectPresence, ObjectSort, PreviousMap, areas};
use crate::art::theme::ExampleCell;
use crate::game::{MapPart, Role, Roles};
use crate::level::{Cell, Region};
use crate::map::{Object, ObjectId, ObjectShape, Point};

/// A rectangle of more cells than this marks a stretch of the map, such as tall grass. It is
/// drawn again around whatever has been copied of that stretch.
const LARGEST_SPOT: usize = 6;

impl ObjectPlacer<'_> {
    /// Removes the scenery of renewed cells, and any that an edit has buried or left in the air.
    pub(super) fn remove_scenery(
        &mut self,
        before: &PreviousMap<'_>,
        referred_to: &BTreeSet<ObjectId>,
    ) {
        let Some(old) = before.canvas else { return };
        let (theme, canvas) = (self.theme, self.canvas);
        let lasting =
            theme.objects.entries.iter().filter(|it| it.presence != ObjectPresence::Optional);
        let lasting: BTreeSet<_> = lasting.map(|entry| &entry.sort).collect();

        if before.is_joined {
            self.remove(|map, layer, object| {
                lasting.contains(&ObjectSort::of(object, map))
                    && !referred_to.contains(&object.id)
                    && theme.reading.role_of(map, &map.layers[layer], MapPart::Object(object))
                        == Role::Open
            });
        }
        let [was, is] = [old, canvas].map(|canvas| {
            move |cell, roles: Roles| {
                canvas.get(cell).is_some_and(|it| roles.contains(it.roles.terrain))
            }
        });
        self.remove(|map, layer, object| {
            let feet = map.cell_at(object.feet(map));
            let is_drawn = object.tile.is_some() || object.picture.is_some();
            let is_buried = is(feet, Roles::SOLID) && !was(feet, Roles::SOLID);
            let has_lost_floor = !theme.is_top_down
                && was(feet.below(), Roles::FLOOR)
                && !is(feet.below(), Roles::FLOOR);
            (before.is_renewed.get(feet) == Some(true) || is_drawn && (is_buried || has_lost_floor))
                && theme.reading.role_of(map, &map.layers[layer], MapPart::Object(object))
                    == Role::Open
                && !lasting.contains(&ObjectSort::of(object, map))
                && !referred_to.contains(&object.id)
        });
    }

    pub(super) fn place_scenery(&mut self, before: &PreviousMap<'_>) {
        let (catalogue, is_new_map) = (self.catalogue(), before.canvas.is_none());
        let renewed = self.canvas.sources.iter().filter(|&(cell, _)| before.is_renewed[cell]);
        let renewed: Vec<_> = renewed.filter_map(|(cell, source)| Some((cell, source?))).collect();
        let mut found: Vec<(usize, Cell)> = Vec::new();
        for &(cell, _) in &renewed {
            found.extend(
                self.canvas.entries_at(self.theme, cell).iter().map(|&entry| (entry, cell)),
            );
        }
        // The order of the examples is their order of drawing. Of two places the old one is better.
        found.sort_by_key(|&(entry, cell)| (entry, cell.distance(catalogue.entries[entry].anchor)));
        for (entry, cell) in
            found.into_iter().map(|(entry, cell)| (&catalogue.entries[entry], cell))
        {
            let may_come =
                entry.presence == ObjectPresence::Optional || is_new_map && entry.example == 0;
            let is_wanted = may_come && entry.role == Role::Open && entry.is_shared();
            if is_wanted
                && !self.is_stretch(entry)
                && self.has_room_for(entry)
                && self.suits(entry, cell)
            {
                self.copy(entry, cell);
            }
        }
        self.place_stretches(&renewed);
        if is_new_map || before.is_joined {
            self.place_what_is_missing();
        }
    }

    fn is_stretch(&self, CatalogueEntry { object, presence, .. }: &CatalogueEntry) -> bool {
        // From the side, a chosen rectangle is a thing such as a lift's track, and stays whole.
        (self.theme.is_top_down || self.canvas.objects.is_none())
            && *presence == ObjectPresence::Optional
            && object.shape == ObjectShape::Rectangle
            && object.tile.is_none()
            && object.picture.is_none()
            && object.is_resizable == [true; 2]
            && object.bounds().cells(self.map).size().area() > LARGEST_SPOT
    }

    fn suits(&self, entry: &CatalogueEntry, anchor: Cell) -> bool {
        let sides = |cell: Cell, region: Region| {
            [
                cell.x - region.x,
                region.right() - cell.x,
                cell.y - region.y,
                region.bottom() - cell.y,
            ]
        };
        let own = sides(entry.anchor, self.theme.size_of(entry.example).region());
        let nearest = (0..4).min_by_key(|&side| own[side]).unwrap_or(0);
        let is_at_same_edge = sides(anchor, self.map.size.region())[nearest] == own[nearest];
        (entry.presence != ObjectPresence::AtEdge || is_at_same_edge)
            && entry.fits(anchor, &self.cells)
    }

    fn place_stretches(&mut self, renewed: &[(Cell, ExampleCell)]) {
        let entries = self.catalogue().entries.iter();
        let stretches: Vec<_> = entries
            .filter(|it| it.role == Role::Open && it.is_shared() && self.is_stretch(it))
            .collect();
        if stretches.is_empty() {
            return;
        }
        let mut copies: Vec<_> = renewed.iter().map(|&(cell, source)| (source, cell)).collect();
        copies.sort_unstable();
        let copies: BTreeMap<_, _> =
            copies.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run)).collect();
        for entry in stretches {
            let own = entry.object.bounds().cells(self.map);
            let sources = own.intersection(self.theme.size_of(entry.example).region()).cells();
            let runs = sources
                .filter_map(|cell| copies.get(&ExampleCell { example: entry.example, cell }));
            let cells = runs.flat_map(|run| run.iter().map(|&(_, cell)| cell));
            let mut regions = areas::rectangles(cells.collect(), [true; 2]);
            regions.sort_by_key(|region| Reverse(region.size().area()));
            regions.retain(|region| region.size().area() > 1);
            let allowed = |region| areas::within_limits(&entry.object, region, self.map, &|_| 0);
            for region in Vec::from_iter(regions.into_iter().flat_map(allowed)) {
                if !self.has_room_for(entry) {
                    break;
                }
                let anchor = entry.anchor.offset(region.x - own.x, region.y - own.y);
                if region.size() == own.size() {
                    self.copy(entry, anchor);
                } else {
                    self.copy_as(entry, areas::stretched(&entry.object, region, self.map), anchor);
                }
            }
        }
    }

    /// Adds the objects that every level has, and one to each layer that no example leaves empty.
    fn place_what_is_missing(&mut self) {
        let leads: Vec<_> =
            self.catalogue().entries.iter().filter(|entry| entry.example == 0).collect();
        for &entry in &leads {
            let old_place = self.map.size.clamp(entry.anchor);
            match entry.presence {
                ObjectPresence::Optional => {}
                _ if !self.has_room_for(entry) => {}
                ObjectPresence::Fixed => {
                    self.copy_as(entry, self.kept_in_place(&entry.object), entry.anchor);
                }
                ObjectPresence::Once => {
                    self.copy(entry, self.best_place(entry).unwrap_or(old_place));
                }
                ObjectPresence::AtEdge => {
                    self.best_place(entry).into_iter().for_each(|cell| self.copy(entry, cell));
                }
            }
        }
        for &layer in &self.theme.always_filled {
            let mut spare =
                leads.iter().filter(|entry| entry.layer == layer && entry.role == Role::Open);
            if !self.map.layers[layer].is_filled() {
                let first =
                    spare.clone().next().map(|entry| (entry, self.map.size.clamp(entry.anchor)));
                let fitting = spare.find_map(|entry| Some((entry, self.best_place(entry)?)));
                fitting.or(first).into_iter().for_each(|(entry, cell)| self.copy(entry, cell));
            }
        }
    }

    /// The cell nearest to an entry's old one in which it fits.
    fn best_place(&self, entry: &CatalogueEntry) -> Option<Cell> {
        let places = self.map.size.cells().filter(|&cell| self.suits(entry, cell));
        places.min_by_key(|cell| cell.distance(entry.anchor))
    }

    /// An object of the main example, as far from the nearest edges of a map of another size.
    fn kept_in_place(&self, object: &Object) -> Object {
        let (old, new) = (self.theme.main_example().bounds(), self.map.bounds());
        let fit = |axis: usize, start: f64, length: f64, old: f64, new: f64| {
            let can_stretch = object.shape == ObjectShape::Rectangle && object.is_resizable[axis];
            match () {
                () if can_stretch && length > old / 2.0 => (start, (length + new - old).max(1.0)),
                () if start > old / 2.0 => (start + new - old, length),
                () => (start, length),
            }
        };
        let own = object.rect;
        let (left, width) = fit(0, own.left, own.width, old.width, new.width);
        let (top, height) = fit(1, own.top, own.height, old.height, new.height);
        let mut kept = object.clone();
        kept.move_by(Point { x: left - own.left, y: top - own.top });
        kept.resize([width, height]);
        if object.bounds().overlaps(old) && !kept.bounds().overlaps(new) {
            self.map.area().move_inside(&mut kept);
        }
        kept
    }
}
