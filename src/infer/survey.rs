//! Where each part lies in the maps, once their ground is known. It is what [`super::ends`],
//! [`super::dangers`] and [`super::rewards`] judge the parts by.

use std::collections::{BTreeMap, BTreeSet};

use super::examples::LabelledExamples;
use super::inventory::MapInventory;
use super::inventory::targets::{UNNAMED, own_group};
use super::looks::PartLook;
use super::questions::{Answer, AnswerEffect, AnswerPicture};
use super::words::NameMeaning;
use super::{SettledChoices, Viewpoint};
use crate::game::{CellRoles, MapPart, MapReading, PartSelector, Role, RoleRule, Roles};
use crate::level::{Cell, Grid, Region, Size};
use crate::map::ObjectShape;

/// The cells that an answer's picture shows around a part.
const PICTURE: Size = Size::new(11, 7);

/// One use of a tile, a value or an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PartPlace {
    /// The position of its map among those that are surveyed.
    pub map: usize,
    pub region: Region,
}

/// The places of each entry of an inventory, in some of its maps. Layers with parallax are not
/// where they seem to be, and are left out, as are lines and text.
pub(super) struct EntryPlaces {
    /// The positions of those maps in the inventory.
    pub maps: Vec<usize>,
    places: Vec<Vec<PartPlace>>,
}

/// Parts that would all have the same role: a tile in one layer, a kind of object, or the tiles of
/// one door.
#[derive(Clone, Debug)]
pub(super) struct PartGroup {
    pub label: String,
    pub selectors: BTreeSet<PartSelector>,
    pub entries: Vec<usize>,
    pub places: Vec<PartPlace>,
}

/// Some maps under one reading.
pub(super) struct MapSurvey<'a> {
    pub examples: &'a LabelledExamples<'a>,
    pub settled: &'a SettledChoices,
    pub view: Viewpoint,
    /// The structure of each map that is surveyed.
    pub cells: Vec<Grid<CellRoles>>,
    /// The role of each entry.
    pub roles: Vec<Role>,
    places: &'a EntryPlaces,
}

impl EntryPlaces {
    pub fn of(inventory: &MapInventory, maps: Vec<usize>) -> Self {
        let mut places = vec![Vec::new(); inventory.entries().len()];
        let mut add = |at: usize, map: usize, region: Region, size: Size| {
            let region = region.intersection(size.region());
            places[at].extend((!region.is_empty()).then_some(PartPlace { map, region }));
        };
        for (position, &number) in maps.iter().enumerate() {
            let map = &inventory.maps()[number];
            for layer in map.layers.iter().filter(|layer| !layer.has_parallax) {
                let Some(entries) = inventory.entries_of(map, layer) else { continue };
                for (cell, at) in entries.iter().filter_map(|(cell, at)| Some((cell, at?))) {
                    add(at, position, layer.bounds_of(Region::at(cell)).cells(map), map.size);
                }
            }
        }
        for (at, entry) in inventory.entries().iter().enumerate() {
            if let (map, layer, MapPart::Object(object)) = inventory.resolve(entry)
                && let Some(position) = maps.iter().position(|&it| it == entry.map)
                && !layer.has_parallax
                && !matches!(object.shape, ObjectShape::Polyline(_) | ObjectShape::Text)
            {
                add(at, position, object.bounds().cells(map), map.size);
            }
        }
        Self { maps, places }
    }
}

impl PartGroup {
    pub fn rules(&self, role: Role) -> impl Iterator<Item = RoleRule> {
        self.selectors.iter().map(move |what| RoleRule { what: what.clone(), role })
    }

    /// Takes in the parts of another group, and keeps its own label.
    pub fn absorb(&mut self, other: Self) {
        self.selectors.extend(other.selectors);
        self.entries.extend(other.entries);
        self.places.extend(other.places);
    }
}

impl<'a> MapSurvey<'a> {
    /// The reading includes the designer's rules.
    pub fn new(
        examples: &'a LabelledExamples<'a>,
        places: &'a EntryPlaces,
        settled: &'a SettledChoices,
        (reading, view): (&MapReading, Viewpoint),
    ) -> Self {
        let inventory = examples.inventory;
        let apply = |&number: &usize| reading.apply_without_filling(&inventory.maps()[number]);
        let (cells, roles) =
            (places.maps.iter().map(apply).collect(), inventory.entry_roles(&reading.rules));
        Self { examples, settled, view, cells, roles, places }
    }

    pub fn places_of(&self, at: usize) -> &[PartPlace] {
        &self.places.places[at]
    }

    /// Whether the designer has given an entry its role.
    pub fn is_given(&self, at: usize) -> bool {
        let inventory = self.examples.inventory;
        self.settled.given.iter().any(|it| inventory.selects(&it.what, &inventory.entries()[at]))
    }

    /// Whether nothing says what an entry does: it is open, or solid only as its whole layer is.
    pub fn is_unexplained(&self, at: usize) -> bool {
        let own = self.examples.labels[at].own.as_ref();
        let says_nothing = own.is_none_or(|it| {
            matches!(it.meaning, NameMeaning::Main | NameMeaning::Water | NameMeaning::Passable)
        });
        let is_in_ground = self.roles[at] == Role::Solid && !self.examples.is_object(at);
        says_nothing && (self.roles[at] == Role::Open || is_in_ground) && !self.is_given(at)
    }

    /// The entries that pass a test, grouped by their tile, value or kind of object.
    pub fn groups(&self, test: impl Fn(usize) -> bool) -> Vec<PartGroup> {
        let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for at in self.examples.all().filter(|&at| !self.places_of(at).is_empty() && test(at)) {
            let (map, layer, part) = self.examples.inventory.resolve_at(at);
            let (conditions, label) = own_group(map, layer, part);
            let has_kind = self.examples.is_object(at) && label != UNNAMED;
            let layer = (!has_kind).then(|| layer.name.to_lowercase());
            groups.entry((layer, conditions)).or_default().push(at);
        }
        groups.into_values().map(|entries| self.group_of(entries)).collect()
    }

    /// A group of some entries, called after the first.
    pub fn group_of(&self, entries: Vec<usize>) -> PartGroup {
        let label = entries.first().map_or_else(String::new, |&at| {
            let (map, layer, part) = self.examples.inventory.resolve_at(at);
            match (own_group(map, layer, part).1, part.tile()) {
                (label, _) if label == UNNAMED => format!("Shapes in {}", layer.name),
                // A tileset's name is the same for all its tiles, and tells none apart.
                (label, Some(tile)) if label.ends_with(&format!(" {}", tile.id)) => {
                    format!("Tile {} in {}", tile.id, layer.name)
                }
                (label, _) => label,
            }
        });
        PartGroup {
            label,
            selectors: entries.iter().map(|&at| self.examples.own_selector(at)).collect(),
            places: entries.iter().flat_map(|&at| self.places_of(at)).copied().collect(),
            entries,
        }
    }

    /// The share of a group's uses whose entry passes a test.
    pub fn share_of(&self, group: &PartGroup, test: impl Fn(usize) -> bool) -> f64 {
        let passing = group.entries.iter().filter(|&&at| test(at));
        let uses: usize = passing.map(|&at| self.places_of(at).len()).sum();
        uses as f64 / group.places.len().max(1) as f64
    }

    /// The share of a group's uses whose picture passes a test.
    pub fn share_looking(&self, group: &PartGroup, test: impl Fn(&PartLook) -> bool) -> f64 {
        self.share_of(group, |at| self.examples.inventory.look(at).is_some_and(&test))
    }

    /// Whether a cell of a map has one of some roles. One outside has none.
    pub fn has(&self, map: usize, cell: Cell, roles: Roles) -> bool {
        self.cells[map].get(cell).is_some_and(|it| roles.contains(it.terrain))
    }

    /// The answer that a group has a role, with a picture of one of its places.
    pub fn answer(&self, group: &PartGroup, role: Role, shown: Option<PartPlace>) -> Answer {
        let picture = shown.map(|PartPlace { map, region }| {
            let shown = AnswerPicture::window(region, PICTURE, self.cells[map].size());
            let own = group.places.iter().filter(|it| it.map == map);
            let marked = own.map(|it| it.region.intersection(shown)).filter(|it| !it.is_empty());
            AnswerPicture { map: self.places.maps[map], shown, marked: marked.collect() }
        });
        let effects = group.rules(role).map(AnswerEffect::Role).collect();
        Answer { picture, ..Answer::plain(&group.label, effects) }
    }
}
