//! Working out what each object of an example belongs with, and what it needs around it.

use std::collections::{BTreeMap, BTreeSet};

use super::{CatalogueEntry, ObjectPresence, ObjectSort};
use crate::art::theme::ExampleMap;
use crate::game::{MapPart, MapReading, Role, Roles};
use crate::level::{Cell, Region};
use crate::map::{Object, ObjectId, PropertyValue};

/// An object that reaches over this many in a hundred of a map's columns or rows, such as a sea,
/// belongs to the map as a whole.
const SPANNING_PERCENT: i32 = 80;
/// A thing that another refers to moves with it if it is this near, in cells.
const COMPANION_DISTANCE: i32 = 8;
/// The most cells around an object that are compared.
const MOST_SURROUNDINGS: usize = 80;

/// Makes the entries of one example.
pub(super) struct CatalogueBuilder<'a> {
    number: usize,
    example: &'a ExampleMap,
    reading: &'a MapReading,
    /// How many objects of each sort each example has.
    counts: &'a [BTreeMap<ObjectSort, u32>],
    by_id: BTreeMap<ObjectId, (usize, &'a Object)>,
    /// The lines and points that have a name, by which a property can refer to them.
    paths: BTreeMap<&'a str, ObjectId>,
}

impl<'a> CatalogueBuilder<'a> {
    pub fn new(
        number: usize,
        example: &'a ExampleMap,
        reading: &'a MapReading,
        counts: &'a [BTreeMap<ObjectSort, u32>],
    ) -> Self {
        let objects = || example.map.objects();
        let paths = objects().filter(|(_, it)| it.is_path() && !it.name.is_empty());
        let by_id = objects().map(|(layer, object)| (object.id, (layer, object))).collect();
        let paths = paths.map(|(_, object)| (&*object.name, object.id)).collect();
        Self { number, example, reading, counts, by_id, paths }
    }

    /// An entry for each object that the theme's map has a place for and that belongs to no
    /// other, or else the reason why a copy of it would be broken.
    pub fn entries(&self) -> Vec<Result<CatalogueEntry, String>> {
        let objects = || self.example.map.objects();
        let companions = objects().flat_map(|(_, object)| self.companions_of(object));
        let companions: BTreeSet<_> = companions.map(|(_, companion)| companion.id).collect();
        let alone = objects().filter(|(_, object)| !companions.contains(&object.id));
        alone.filter_map(|(layer, object)| self.entry(layer, object)).collect()
    }

    fn role(&self, layer: usize, object: &Object) -> Role {
        let map = &self.example.map;
        self.reading.role_of(map, &map.layers[layer], MapPart::Object(object))
    }

    fn anchor(&self, object: &Object) -> Cell {
        self.example.map.cell_at(object.feet(&self.example.map))
    }

    fn companions_of(&self, object: &Object) -> Vec<(usize, &'a Object)> {
        let target = |value: &PropertyValue| match value {
            PropertyValue::Object(id) => self.by_id.get(id).copied(),
            PropertyValue::Text(name) => self.by_id.get(self.paths.get(&**name)?).copied(),
            _ => None,
        };
        let belongs = |&(layer, other): &(usize, &Object)| {
            let is_near = self.anchor(other).distance(self.anchor(object)) <= COMPANION_DISTANCE;
            other.id != object.id
                && self.role(layer, other) == Role::Open
                && other.references().next().is_none()
                && !refers_elsewhere(other)
                && (is_near || other.is_path())
        };
        let mut seen = BTreeSet::new();
        let companions = object.properties.values().filter_map(target).filter(belongs);
        companions.filter(|(_, it)| seen.insert(it.id)).collect()
    }

    fn entry(&self, own_layer: usize, own: &Object) -> Option<Result<CatalogueEntry, String>> {
        let ExampleMap { map, alignment, .. } = self.example;
        let convert =
            |(layer, object)| Some((alignment.theme_layer(layer)?, alignment.object(object)?));
        let (layer, object) = convert((own_layer, own))?;
        let companions: Vec<_> =
            self.companions_of(own).into_iter().map(convert).collect::<Option<_>>()?;
        let (role, sort) = (self.role(own_layer, own), ObjectSort::of(own, map));
        let left_out = |reason| Some(Err(format!("\"{}\" is left out, since {reason}", sort.kind)));
        // No level can do without its start or its goal, and the writer empties such a reference.
        if refers_elsewhere(own) && !matches!(role, Role::Start | Role::Goal) {
            return left_out("it refers to another level");
        }
        let is_tied = own.references().any(|id| companions.iter().all(|(_, it)| it.id != id));
        if is_tied && Roles::ESSENTIAL.contains(role) {
            return left_out("it works only together with another object");
        }

        let counts = || self.counts.iter().map(|counts| counts.get(&sort).copied().unwrap_or(0));
        let is_common_role = matches!(role, Role::Bonus | Role::Enemy | Role::Food);
        let is_unique = counts().all(|count| count <= 1) && !is_common_role;
        // A second copy of a named path would have the same name.
        let has_named_path = companions.iter().any(|(_, it)| !it.name.is_empty());
        let anchor = self.anchor(own);
        Some(Ok(CatalogueEntry {
            example: self.number,
            presence: self.presence(own, role, counts().all(|count| count == 1)),
            limit: if is_unique {
                Some(1)
            } else {
                own.limit.or(has_named_path.then_some(u32::MAX))
            },
            surroundings: self.surroundings(own, anchor, &companions),
            layer,
            object,
            role,
            sort,
            anchor,
            companions,
        }))
    }

    fn presence(&self, object: &Object, role: Role, is_once_in_all: bool) -> ObjectPresence {
        let (map, size) = (&self.example.map, self.example.map.size);
        let cells = object.bounds().cells(map);
        let is_drawn = object.tile.is_some() || object.picture.is_some();
        let spans = 100 * cells.width >= SPANNING_PERCENT * size.width
            || 100 * cells.height >= SPANNING_PERCENT * size.height;
        let is_along_edge = cells.intersection(size.region().grown(-1, -1)) != cells
            && cells.width.min(cells.height) <= 2;
        let is_needed_by_map = || map.references_of_map_and_layers().any(|id| id == object.id);
        match role {
            _ if cells.intersection(size.region()).is_empty() => ObjectPresence::Fixed,
            Role::Open if spans => ObjectPresence::Fixed,
            Role::Open if is_once_in_all || self.number == 0 && is_needed_by_map() => {
                ObjectPresence::Once
            }
            Role::Open if is_along_edge && !is_drawn => ObjectPresence::AtEdge,
            _ => ObjectPresence::Optional,
        }
    }

    /// Its own cells and those on the way to each of its points, with the floors under them.
    fn surroundings(
        &self,
        object: &Object,
        anchor: Cell,
        companions: &[(usize, Object)],
    ) -> Vec<(Cell, Roles)> {
        let ExampleMap { map, cells, .. } = self.example;
        let points = object.properties.values().filter_map(|value| match value {
            PropertyValue::Point(point) => Some(map.cell_at(*point)),
            _ => None,
        });
        let ends = points.chain(companions.iter().map(|(_, it)| self.anchor(it)));
        let own =
            object.bounds().cells(map).union(Region::at(anchor)).intersection(map.size.region());
        let mut used: Vec<_> =
            own.cells().chain(ends.flat_map(|end| anchor.line_to(end))).collect();
        used.sort_by_key(|&cell| (cell.distance(anchor), cell));
        used.dedup();

        let mut needs = Vec::new();
        for cell in used.into_iter().take(MOST_SURROUNDINGS) {
            let Some(roles) = cells.get(cell) else { continue };
            let offset = cell.offset(-anchor.x, -anchor.y);
            let is_solid = Roles::SOLID.contains(roles.terrain);
            needs.push((offset, if is_solid { Roles::SOLID } else { !Roles::SOLID }));
            if !is_solid
                && cells.get(cell.below()).is_some_and(|it| Roles::FLOOR.contains(it.terrain))
            {
                needs.push((offset.below(), Roles::FLOOR));
            }
        }
        needs
    }
}

fn refers_elsewhere(object: &Object) -> bool {
    object.properties.values().any(|value| *value == PropertyValue::ObjectElsewhere)
}
