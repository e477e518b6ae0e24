//! Naming some parts of a map, as in `layer:Ground,tileset:rock,id:5`.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::map::{AuthoringTool, Layer, Map, Object, Rect, TileRef};

/// Something in a layer that can have a role.
#[derive(Clone, Copy, Debug)]
pub(crate) enum MapPart<'a> {
    Tile(TileRef),
    /// A value of an IntGrid.
    Value(i32),
    Object(&'a Object),
}

impl MapPart<'_> {
    /// The tile that it is, or shows.
    pub fn tile(self) -> Option<TileRef> {
        match self {
            Self::Tile(tile) => Some(tile),
            Self::Object(object) => object.tile,
            Self::Value(_) => None,
        }
    }
}

/// Conditions that must all hold.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct PartSelector(pub Vec<SelectorCondition>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SelectorCondition {
    /// It is in a layer of this name.
    Layer(String),
    /// It is this value of an IntGrid. 0 is an empty cell.
    Value(i32),
    /// It is a tile of the tileset that has this name, or this LDtk uid.
    Tileset(String),
    /// It is the tile of this number in its tileset.
    Id(u32),
    /// It is a tile or an object on which this property is true.
    Property(String),
    /// It is a tile or an object that has this property, whatever its value.
    Has(String),
    /// It is a tile or an object on which this property has this value.
    Is(String, String),
    /// It is a tile of this class.
    Class(String),
    /// It is a tile with collision shapes. With `thin_top`, they lie in its top third as it is turned.
    Shapes { thin_top: bool },
    /// It is an object of this kind.
    Object(String),
    /// It is an object of this name.
    Name(String),
}

const KEYS: [&str; 11] = [
    "layer", "value", "tileset", "id", "property", "has", "is", "class", "shapes", "object", "name",
];

impl PartSelector {
    pub fn selects(&self, map: &Map, layer: &Layer, part: MapPart<'_>) -> bool {
        // A reading may list thousands of tiles, and nearly all of its rules fail here.
        if matches!((part, self.0.last()), (MapPart::Tile(tile), Some(SelectorCondition::Id(id))) if tile.id != *id)
        {
            return false;
        }
        // An empty cell is no part of its layer, unless a rule names it.
        if matches!(part, MapPart::Value(0)) && !self.0.contains(&SelectorCondition::Value(0)) {
            return false;
        }
        let object = if let MapPart::Object(object) = part { Some(object) } else { None };
        let shown = part.tile();
        // A rule about tiles leaves alone the objects that only show those tiles.
        let tile = shown.filter(|_| object.is_none() || self.is_about_objects());
        let info = || tile.and_then(|tile| map.tile_info(tile));
        let properties = || {
            let of_tile = shown.and_then(|tile| map.tile_info(tile)).map(|info| &info.properties);
            object.map(|object| &object.properties).into_iter().chain(of_tile)
        };
        self.0.iter().all(|condition| match condition {
            SelectorCondition::Layer(name) => layer.name == *name,
            SelectorCondition::Value(value) => matches!(part, MapPart::Value(own) if own == *value),
            SelectorCondition::Tileset(name) => {
                tile.and_then(|tile| map.tileset(tile)).is_some_and(|set| {
                    set.name == *name || set.uid.is_some_and(|uid| name.parse() == Ok(uid))
                })
            }
            SelectorCondition::Id(id) => tile.is_some_and(|tile| tile.id == *id),
            SelectorCondition::Property(name) => properties()
                .find(|all| all.get(name).is_some())
                .is_some_and(|all| all.is_true(name)),
            SelectorCondition::Has(name) => properties().any(|all| all.get(name).is_some()),
            SelectorCondition::Is(name, text) => properties()
                .find_map(|all| all.get(name))
                .is_some_and(|value| value.text().as_ref() == Some(text)),
            SelectorCondition::Class(class) => info().is_some_and(|info| info.class == *class),
            SelectorCondition::Shapes { thin_top } => {
                info().is_some_and(|info| !info.shapes.is_empty())
                    && (!thin_top || tile.is_some_and(|tile| is_thin_top(tile, map)))
            }
            SelectorCondition::Object(kind) => {
                // A tile that places a Godot scene is an instance of it too.
                let places_scene =
                    || info().is_some_and(|it| !kind.is_empty() && it.class == *kind);
                object.is_some_and(|object| is_of_kind(object, kind, map))
                    || map.tool == AuthoringTool::Godot && places_scene()
            }
            SelectorCondition::Name(name) => object.is_some_and(|object| object.name == *name),
        })
    }

    /// Whether it selects all that another does, since that has each of its conditions.
    pub fn includes(&self, other: &Self) -> bool {
        self.0.iter().all(|it| other.0.contains(it))
    }

    fn is_about_objects(&self) -> bool {
        self.0
            .iter()
            .any(|it| matches!(it, SelectorCondition::Object(_) | SelectorCondition::Name(_)))
    }
}

/// A tile object with no class of its own also goes by its tile's class, or by "tileset id".
fn is_of_kind(object: &Object, kind: &str, map: &Map) -> bool {
    let goes_by_tile = |tile: TileRef| {
        let id = map.tileset(tile).and_then(|set| kind.strip_prefix(&set.name)?.strip_prefix(' '));
        id.is_some_and(|id| id.parse() == Ok(tile.id))
            || !kind.is_empty() && map.tile_info(tile).is_some_and(|info| info.class == kind)
    };
    object.kind(map) == kind || object.class.is_empty() && object.tile.is_some_and(goes_by_tile)
}

fn is_thin_top(tile: TileRef, map: &Map) -> bool {
    let unit = || Rect { width: 1.0, height: 1.0, ..Rect::default() };
    map.tile_shapes_in(tile, unit).iter().all(|shape| shape.bounds().bottom() <= 1.0 / 3.0)
}

impl FromStr for PartSelector {
    type Err = String;

    /// A comma that is not followed by a key is part of a name.
    fn from_str(text: &str) -> Result<Self, String> {
        let mut parts: Vec<(&str, String)> = Vec::new();
        for piece in text.split(',') {
            match (piece.split_once(':').filter(|(key, _)| KEYS.contains(key)), parts.last_mut()) {
                (Some((key, value)), _) => parts.push((key, value.to_owned())),
                (None, Some((_, value))) => *value = format!("{value},{piece}"),
                (None, None) => {
                    let keys = KEYS.join(":, ");
                    return Err(format!("\"{text}\" does not begin with one of {keys}:"));
                }
            }
        }
        let conditions = parts.into_iter().map(|(key, value)| SelectorCondition::parse(key, value));
        conditions.collect::<Result<_, _>>().map(Self)
    }
}

impl SelectorCondition {
    fn parse(key: &str, value: String) -> Result<Self, String> {
        let no_number = |_| format!("{key}: takes a whole number, and \"{value}\" is none");
        Ok(match key {
            "layer" => Self::Layer(value),
            "value" => Self::Value(value.trim().parse().map_err(no_number)?),
            "tileset" => Self::Tileset(value),
            "id" => Self::Id(value.trim().parse().map_err(no_number)?),
            "property" => Self::Property(value),
            "has" => Self::Has(value),
            "is" => match value.split_once('=') {
                Some((name, text)) => Self::Is(name.to_owned(), text.to_owned()),
                None => return Err(format!("is: takes NAME=VALUE, and not \"{value}\"")),
            },
            "class" => Self::Class(value),
            "shapes" if value == "any" || value == "top" => {
                Self::Shapes { thin_top: value == "top" }
            }
            "shapes" => return Err(format!("shapes: takes any or top, and not \"{value}\"")),
            "object" => Self::Object(value),
            _ => Self::Name(value),
        })
    }
}

impl fmt::Display for PartSelector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(SelectorCondition::to_string).collect::<Vec<_>>().join(","))
    }
}

impl fmt::Display for SelectorCondition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Layer(name) => write!(f, "layer:{name}"),
            Self::Value(value) => write!(f, "value:{value}"),
            Self::Tileset(name) => write!(f, "tileset:{name}"),
            Self::Id(id) => write!(f, "id:{id}"),
            Self::Property(name) => write!(f, "property:{name}"),
            Self::Has(name) => write!(f, "has:{name}"),
            Self::Is(name, text) => write!(f, "is:{name}={text}"),
            Self::Class(class) => write!(f, "class:{class}"),
            Self::Shapes { thin_top } => {
                write!(f, "shapes:{}", if *thin_top { "top" } else { "any" })
            }
            Self::Object(kind) => write!(f, "object:{kind}"),
            Self::Name(name) => write!(f, "name:{name}"),
        }
    }
}

impl TryFrom<String> for PartSelector {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<PartSelector> for String {
    fn from(selector: PartSelector) -> Self {
        selector.to_string()
    }
}
