//! Giving a map its objects. Each is a copy of one in an example, in like surroundings.

mod areas;
mod collision;
mod figures;
mod references;
mod scenery;

use std::collections::{BTreeMap, BTreeSet};

pub(super) use self::figures::copied_structure;
use self::references::UnlinkedCopy;
use super::canvas::MapCanvas;
use super::theme::{CatalogueEntry, MapTheme, ObjectCatalogue, ObjectPresence, ObjectSort};
use crate::game::{CellRoles, Role, Roles};
use crate::level::{Cell, Grid};
use crate::map::{LayerContent, Map, Object, ObjectId, ObjectShape, Point, PropertyValue};
use crate::random::HashedRandom;

/// Brings the objects of a map into line with a canvas.
pub(super) struct ObjectPlacer<'a> {
    theme: &'a MapTheme,
    canvas: &'a MapCanvas,
    /// The terrain of the canvas, with the figures that are wanted.
    cells: Grid<CellRoles>,
    map: &'a mut Map,
    random: HashedRandom,
    next_id: u32,
    /// How many objects of each sort the map has.
    counts: BTreeMap<ObjectSort, u32>,
    /// The new copies of each object, by its example and its id there.
    copies: BTreeMap<(usize, ObjectId), Vec<ObjectId>>,
    /// The new objects whose references still count in an example.
    unlinked: BTreeMap<ObjectId, UnlinkedCopy>,
    /// For each further part of an object that has been cut, the id of that object.
    cut_from: BTreeMap<ObjectId, ObjectId>,
}

/// What a map was like before its canvas was painted.
pub(super) struct PreviousMap<'a> {
    /// `None` if the map is new.
    pub canvas: Option<&'a MapCanvas>,
    pub figure_cells: &'a BTreeMap<ObjectId, Cell>,
    /// The cells that have been made anew, and not merely adjusted. They get new scenery.
    pub is_renewed: &'a Grid<bool>,
    /// Whether it is several pieces, each of which may have or lack what a level has once.
    pub is_joined: bool,
}

impl<'a> ObjectPlacer<'a> {
    pub fn place_all(
        theme: &'a MapTheme,
        canvas: &'a MapCanvas,
        planned: &Grid<CellRoles>,
        before: &PreviousMap<'_>,
        map: &'a mut Map,
        random: HashedRandom,
    ) {
        let cells = Grid::from_fn(canvas.size(), |cell| {
            let roles = canvas.at(cell).roles;
            CellRoles { figure: planned[cell].figure.filter(|_| roles.has_room()), ..roles }
        });
        let next_id = map.unused_object_id().max(theme.main_example().unused_object_id()).0;
        let (counts, copies, unlinked, cut_from) = Default::default();
        let mut placer =
            Self { theme, canvas, cells, map, random, next_id, counts, copies, unlinked, cut_from };
        let referred_to = placer.referred_to();
        let spare_figures = placer.remove_figures(before);
        placer.remove_scenery(before, &referred_to);
        placer.counts = ObjectSort::counts(placer.map);
        placer.place_collision(before);
        placer.place_figures(before, spare_figures);
        placer.place_scenery(before);
        placer.link();
        // A path goes with the last object that followed it.
        let still_referred_to = placer.referred_to();
        placer.remove(|_, _, it| {
            it.is_path() && referred_to.contains(&it.id) && !still_referred_to.contains(&it.id)
        });
    }

    fn referred_to(&self) -> BTreeSet<ObjectId> {
        self.map.references().collect()
    }

    fn catalogue(&self) -> &'a ObjectCatalogue {
        &self.theme.objects
    }

    /// Whether the level may have one more of an entry.
    fn has_room_for(&self, entry: &CatalogueEntry) -> bool {
        let count = self.counts.get(&entry.sort).copied().unwrap_or(0);
        let is_copied = self.copies.contains_key(&(entry.example, entry.object.id));
        let is_single = entry.presence != ObjectPresence::Optional || entry.limit.is_some();
        entry.limit.is_none_or(|limit| count < limit) && !(is_single && is_copied)
    }

    /// Copies an entry, with its companions, so that it stands in a cell.
    fn copy(&mut self, entry: &CatalogueEntry, anchor: Cell) {
        let mut object = entry.object.clone();
        object.move_by(self.map.distance(entry.anchor, anchor));
        self.copy_as(entry, object, anchor);
    }

    /// The same, where the copy has been moved and given its shape already.
    fn copy_as(&mut self, entry: &CatalogueEntry, mut object: Object, anchor: Cell) -> ObjectId {
        let is_cramped = entry.misfits(anchor, &self.cells) > 0;
        let mut companions = BTreeMap::new();
        for (layer, own) in &entry.companions {
            let companion = self.companion_at(entry, own, anchor, is_cramped);
            companions.insert(own.id, self.add(*layer, companion));
        }
        for value in object.properties.values_mut().filter(|_| is_cramped) {
            if let PropertyValue::Point(point) = value {
                *point = self.within_reach(entry, anchor, *point);
            }
        }
        // The game may look for a path by its class alone. One that is terrain must keep its cells.
        if object.is_path() && entry.role == Role::Open && entry.presence != ObjectPresence::Fixed {
            self.map.area().move_inside(&mut object);
        }
        let has_references = object.references().next().is_some();
        let id = self.add(entry.layer, object);
        for (&old, &new) in companions.iter().chain([(&entry.object.id, &id)]) {
            self.copies.entry((entry.example, old)).or_default().push(new);
        }
        self.unlinked.extend(has_references.then(|| (id, UnlinkedCopy::new(entry, companions))));
        *self.counts.entry(entry.sort.clone()).or_default() += 1;
        id
    }

    /// A copy of a companion, for a copy of its entry that stands in a cell.
    fn companion_at(
        &self,
        entry: &CatalogueEntry,
        own: &Object,
        anchor: Cell,
        is_cramped: bool,
    ) -> Object {
        let mut companion = own.clone();
        companion.move_by(self.map.distance(entry.anchor, anchor));
        if is_cramped && companion.shape == ObjectShape::Point {
            companion.rect.left = self.within_reach(entry, anchor, companion.rect.middle()).x;
        }
        // The nearest cell inside is often in the level's wall, where no player gets.
        let feet = companion.feet(self.map);
        if !self.map.size.contains(self.map.cell_at(feet)) && !companion.is_line() {
            let reached = self.within_reach(entry, anchor, feet);
            companion.move_by(Point { x: reached.x - feet.x, y: reached.y - feet.y });
        }
        self.map.area().move_inside(&mut companion);
        companion
    }

    /// A point of a patrol, drawn back to where the ledge or the open space ends.
    fn within_reach(&self, entry: &CatalogueEntry, anchor: Cell, point: Point) -> Point {
        let has =
            |cell, roles: Roles| self.cells.get(cell).is_some_and(|it| roles.contains(it.terrain));
        let target = self.map.cell_at(point);
        let needs_floor = entry.stands() && (target.y - anchor.y).abs() <= 1;
        let end = if needs_floor { Cell { y: anchor.y, ..target } } else { target };
        let is_passable = |&cell: &Cell| {
            has(cell, !Roles::SOLID) && (!needs_floor || has(cell.below(), Roles::FLOOR))
        };
        let back = self
            .map
            .distance(end, anchor.line_to(end).take_while(is_passable).last().unwrap_or(anchor));
        Point { x: point.x + back.x, y: point.y + back.y }
    }

    fn add(&mut self, layer: usize, object: Object) -> ObjectId {
        let id = ObjectId(self.next_id);
        self.next_id = self.next_id.saturating_add(1);
        if let LayerContent::Objects(objects) = &mut self.map.layers[layer].content {
            objects.push(Object { id, ..object });
        }
        id
    }

    /// Takes out the objects that pass a test, and gives them with their layers.
    fn remove(&mut self, test: impl Fn(&Map, usize, &Object) -> bool) -> Vec<(usize, Object)> {
        let found = self.map.objects().filter(|&(layer, object)| test(self.map, layer, object));
        let removed: Vec<_> = found.map(|(layer, object)| (layer, object.clone())).collect();
        let ids: BTreeSet<_> = removed.iter().map(|(layer, object)| (*layer, object.id)).collect();
        for (index, layer) in self.map.layers.iter_mut().enumerate() {
            if let LayerContent::Objects(objects) = &mut layer.content {
                objects.retain(|object| !ids.contains(&(index, object.id)));
            }
        }
        removed
    }
}
