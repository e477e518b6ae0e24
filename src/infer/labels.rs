//! What the names and properties in the maps suggest about each tile, value and object.

use std::collections::BTreeMap;

use super::inventory::MapInventory;
use super::inventory::targets::{image_name, own_group, value_name};
use super::words::{self, KIND_WORDS, NameMeaning};
use crate::game::{MapPart, SelectorCondition};
use crate::map::{Layer, Map, Object, Properties, PropertyValue, TileRef};

/// The meanings of one entry of an inventory: its layer's, and its own.
#[derive(Clone, Debug)]
pub(super) struct EntryLabels {
    /// What its layer's name or properties say.
    pub of_layer: Option<NameMeaning>,
    /// What its own name, class or properties say.
    pub own: Option<PartLabel>,
}

/// The meaning of a tile, a value or an object, and how to select all that share it.
#[derive(Clone, Debug)]
pub(super) struct PartLabel {
    pub meaning: NameMeaning,
    /// What selects, within a layer, all that has this label.
    pub conditions: Vec<SelectorCondition>,
    /// Whether it comes only from the name of an image or a terrain. No game's code reads those, so
    /// they are weaker evidence.
    pub is_from_image_name: bool,
}

/// Finds the meanings of names, and caches them.
#[derive(Default)]
struct Labeller(BTreeMap<String, Option<NameMeaning>>);

/// The labels of each entry.
pub(super) fn of(inventory: &MapInventory) -> Vec<EntryLabels> {
    let mut labeller = Labeller::default();
    let labels = |entry| {
        let (map, layer, part) = inventory.resolve(entry);
        let own = match part {
            MapPart::Tile(tile) => labeller.of_tile(map, layer, tile),
            MapPart::Value(value) => value_name(layer, value).and_then(|it| {
                let meaning = labeller.meaning(&it.name).or_else(|| labeller.meaning(&it.group))?;
                Some(PartLabel::new(meaning, vec![SelectorCondition::Value(value)]))
            }),
            MapPart::Object(object) => labeller.of_object(map, layer, object),
        };
        EntryLabels { of_layer: labeller.of_layer(layer), own }
    };
    let mut all: Vec<_> = inventory.entries().iter().map(labels).collect();
    drop_contradicted_layer_names(inventory, &mut all);
    all
}

/// Ignores a layer's name where its contents contradict it: "scenery" that holds over a third of
/// what is marked as solid, or nearly all of it in one map, or "water" or "coins" that cover most
/// of the maps.
fn drop_contradicted_layer_names(inventory: &MapInventory, all: &mut [EntryLabels]) {
    let maps = inventory.maps().len();
    let mut layers: BTreeMap<&str, (usize, Vec<usize>)> = BTreeMap::new();
    let mut all_marked = vec![0; maps];
    for (at, entry) in inventory.entries().iter().enumerate().filter(|it| !it.1.is_empty()) {
        let name = &inventory.resolve(entry).1.name;
        let (cells, marked) = layers.entry(name).or_insert_with(|| (0, vec![0; maps]));
        *cells += entry.count;
        if all[at].meaning() == Some(NameMeaning::Collision) {
            for &(map, count) in inventory.counts(at) {
                marked[map] += count;
                all_marked[map] += count;
            }
        }
    }
    let holds_ground = |marked: &[usize]| {
        3 * marked.iter().sum::<usize>() > all_marked.iter().sum()
            || marked.iter().zip(&all_marked).any(|(own, all)| 10 * own > 9 * all)
    };
    let area: usize = inventory.maps().iter().map(|map| map.size.area()).sum();
    for (entry, labels) in inventory.entries().iter().zip(all) {
        let layer = inventory.resolve(entry).1;
        let Some((cells, marked)) = layers.get(&*layer.name) else { continue };
        let stated = labels.own.as_ref().filter(|it| !it.is_from_image_name).map(|it| it.meaning);
        let is_object = !layer.objects().is_empty();
        labels.of_layer = match labels.of_layer {
            Some(NameMeaning::Scenery) if holds_ground(marked) && !layer.has_parallax => None,
            Some(
                NameMeaning::Enemy | NameMeaning::Deadly | NameMeaning::Bonus | NameMeaning::Water,
            ) if 5 * cells > 3 * area => Some(NameMeaning::Scenery),
            // The player is the player in any layer.
            Some(NameMeaning::Scenery) if stated == Some(NameMeaning::Player) && is_object => None,
            // Nobody decorates with a tile that is marked as a goal or as deadly.
            Some(NameMeaning::Scenery)
                if matches!(stated, Some(NameMeaning::Goal | NameMeaning::Deadly))
                    && !is_object
                    && !layer.has_parallax =>
            {
                None
            }
            named => named,
        };
        labels.drop_what_its_layer_overrules();
    }
}

impl EntryLabels {
    pub fn meaning(&self) -> Option<NameMeaning> {
        self.own.as_ref().map(|label| label.meaning)
    }

    fn drop_what_its_layer_overrules(&mut self) {
        use NameMeaning::*;
        let Some(of_layer) = self.of_layer else { return };
        self.own.take_if(|own| match (of_layer, own.meaning) {
            // A spawn point in a layer of enemies or bonuses is theirs, and not the player's.
            (Enemy | Bonus, Start) => true,
            // That something collides, or does not, says less than that it is a spike or a goal.
            (
                Enemy | Deadly | OneWay | Ladder | Goal | Player | Key | Treasure | Bonus,
                Collision | Passable,
            ) => true,
            (Goal, Door) => true,
            _ => false,
        });
    }

    /// Whether its layer is one in which nothing has a role.
    pub fn is_in_scenery(&self) -> bool {
        matches!(self.of_layer, Some(NameMeaning::Scenery | NameMeaning::Changing))
    }
}

impl PartLabel {
    fn new(meaning: NameMeaning, conditions: Vec<SelectorCondition>) -> Self {
        Self { meaning, conditions, is_from_image_name: false }
    }
}

impl Labeller {
    fn meaning(&mut self, name: &str) -> Option<NameMeaning> {
        if let Some(&known) = self.0.get(name) {
            return known;
        }
        *self.0.entry(name.to_owned()).or_insert(words::meaning(name))
    }

    fn of_layer(&mut self, layer: &Layer) -> Option<NameMeaning> {
        let is_factor = |(name, value): &(String, PropertyValue)| {
            name.to_lowercase().contains("parallax")
                && value.text().is_some_and(|it| it.parse() != Ok(1.0))
        };
        if layer.has_parallax || layer.properties.0.iter().any(is_factor) {
            return Some(NameMeaning::Scenery);
        }
        let stated = self.of_properties(&layer.properties).map(|label| label.meaning);
        stated.filter(|&it| it <= NameMeaning::Collision).or_else(|| self.meaning(&layer.name))
    }

    /// The label of the property with the strongest meaning.
    fn of_properties(&mut self, properties: &Properties) -> Option<PartLabel> {
        let label = |(name, value): &(String, PropertyValue)| {
            let (meaning, text) = (self.meaning(name), value.text()?.to_lowercase());
            let with_value = || Some(vec![SelectorCondition::Is(name.clone(), value.text()?)]);
            let (meaning, conditions) = match (meaning, &*text) {
                _ if properties.is_true(name) => {
                    (meaning?, vec![SelectorCondition::Property(name.clone())])
                }
                (Some(NameMeaning::Water), "false") => return None,
                (Some(NameMeaning::Water), _) => {
                    (NameMeaning::Water, vec![SelectorCondition::Has(name.clone())])
                }
                (Some(NameMeaning::Passable), "" | "false" | "0" | "no" | "none") => {
                    (NameMeaning::Collision, with_value()?)
                }
                (Some(NameMeaning::Collision), "false" | "0" | "no" | "none") => {
                    (NameMeaning::Passable, with_value()?)
                }
                _ if words::mentions(name, KIND_WORDS) && self.meaning(&text).is_some() => {
                    (self.meaning(&text)?, with_value()?)
                }
                // Old maps have only text properties, where an empty value often means true.
                (Some(meaning), "" | "1" | "true" | "yes") => (meaning, with_value()?),
                _ => return None,
            };
            Some(PartLabel::new(meaning, conditions))
        };
        // A tile that is solid and casts a shadow is solid.
        let labels = properties.0.iter().filter_map(label);
        labels.min_by_key(|label| (label.meaning <= NameMeaning::Changing, label.meaning))
    }

    fn of_tile(&mut self, map: &Map, layer: &Layer, tile: TileRef) -> Option<PartLabel> {
        let info = map.tile_info(tile)?;
        let of_class = self
            .meaning(&info.class)
            .map(|it| PartLabel::new(it, vec![SelectorCondition::Class(info.class.clone())]));
        let stated = self.of_properties(&info.properties).into_iter().chain(of_class);
        stated.min_by_key(|label| label.meaning).or_else(|| {
            let name = image_name(map, tile).or(info.terrain.as_ref().map(|it| it.name.clone()))?;
            let conditions = own_group(map, layer, MapPart::Tile(tile)).0;
            Some(PartLabel { meaning: self.meaning(&name)?, conditions, is_from_image_name: true })
        })
    }

    fn of_object(&mut self, map: &Map, layer: &Layer, object: &Object) -> Option<PartLabel> {
        let (kind, label) = own_group(map, layer, MapPart::Object(object));
        let is_nameless = object.kind(map).is_empty();
        let named = if is_nameless {
            object.tile.and_then(|tile| image_name(map, tile))
        } else {
            Some(label)
        };
        let mut names = named.iter().chain(&object.tags);
        let of_kind =
            names.find_map(|name| self.meaning(name)).map(|it| PartLabel::new(it, kind.clone()));
        // A character's numbers, such as the damage that it does, do not say what it is.
        let info = object.tile.and_then(|tile| map.tile_info(tile));
        let lists = [&object.properties].into_iter().chain(info.map(|info| &info.properties));
        let stated = lists
            .filter_map(|list| self.of_properties(list))
            .find(|it| it.meaning > NameMeaning::Changing);
        let stated = stated.map(|it| PartLabel::new(it.meaning, [kind, it.conditions].concat()));
        let of_name = self
            .meaning(&object.name)
            .map(|it| PartLabel::new(it, vec![SelectorCondition::Name(object.name.clone())]));
        match (of_kind, stated) {
            (Some(own), Some(stated))
                if stated.meaning == NameMeaning::OneWay && own.meaning > NameMeaning::OneWay =>
            {
                Some(stated)
            }
            (Some(own), _) if own.meaning < NameMeaning::Main => Some(own),
            (own, stated) => {
                let others =
                    stated.into_iter().chain(of_name).filter(|it| it.meaning != NameMeaning::Main);
                others.chain(own).min_by_key(|label| label.meaning)
            }
        }
    }
}
