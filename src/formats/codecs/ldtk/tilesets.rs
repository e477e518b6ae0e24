//! A project's tilesets, as its maps have them.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::Value;

use super::grid::side;
use super::lenient_json::{LenientJson, pair};
use super::project::LdtkProject;
use crate::level::{Region, Size};
use crate::map::{
    self, Flips, Image, ImagePart, ImageSource, Properties, TileInfo, TileRef, TileSheet, Tileset,
};

/// Every map of a project has all its tilesets, in the order of their definitions.
pub(super) fn all(project: &LdtkProject) -> Vec<Arc<Tileset>> {
    let defs = project.defs("tilesets").iter().take(u16::MAX.into());
    defs.map(|def| Arc::new(tileset(project, def))).collect()
}

fn tileset(project: &LdtkProject, def: &Value) -> Tileset {
    let mut tiles: BTreeMap<u32, TileInfo> = BTreeMap::new();
    for tag in def.list("enumTags") {
        for id in tag.list("tileIds").iter().filter_map(Value::as_f64) {
            let property = (tag.text("enumValueId").to_owned(), map::PropertyValue::Bool(true));
            tiles.entry(id as u32).or_default().properties.0.push(property);
        }
    }
    for data in def.list("customData") {
        describe(tiles.entry(data.int("tileId") as u32).or_default(), data.text("data"));
    }
    let side = side(def.int("tileGridSize"));
    let gap = |key| def.int(key).clamp(0, u16::MAX.into()) as i32;
    Tileset {
        name: def.text("identifier").to_owned(),
        uid: Some(def.int("uid")),
        tile_size: Size::new(side, side),
        sheet: image(project, &def["relPath"]).map(|image| TileSheet {
            image,
            margin: gap("padding"),
            spacing: gap("spacing"),
            columns: columns(def) as u32,
        }),
        tiles,
        ..Tileset::default()
    }
}

/// A tile's custom data is free text. JSON and lines like `solid=true` are its properties, and
/// anything else is its class.
fn describe(tile: &mut TileInfo, data: &str) {
    let value = |json: Value| match json {
        Value::Bool(is_true) => map::PropertyValue::Bool(is_true),
        Value::Number(number) => map::PropertyValue::Number(number.as_f64().unwrap_or(0.0)),
        Value::String(text) => map::PropertyValue::Text(text),
        other => map::PropertyValue::Text(other.to_string()),
    };
    let Properties(properties) = &mut tile.properties;
    if let Ok(Value::Object(members)) = serde_json::from_str(data) {
        return properties.extend(members.into_iter().map(|(name, json)| (name, value(json))));
    }
    for line in data.lines().map(str::trim) {
        match line.split_once(['=', ':']).map(|(name, text)| (name.trim(), text.trim())) {
            Some((name, text)) => {
                properties.push((name.into(), value(text.parse().unwrap_or_else(|_| text.into()))));
            }
            None if tile.class.is_empty() => tile.class = line.to_owned(),
            None => {}
        }
    }
}

/// LDtk's built-in icons have no file.
pub(super) fn image(project: &LdtkProject, path: &Value) -> Option<Image> {
    let source = ImageSource::File(project.resolve(path.as_str()?));
    Some(Image { source, colour_key: None })
}

/// The picture that a rectangle of a tileset shows. Before LDtk 1.0 it was a list.
pub(super) fn picture(project: &LdtkProject, rectangle: &Value) -> Option<ImagePart> {
    let image = image(project, &project.def("tilesets", &rectangle["tilesetUid"])?["relPath"])?;
    let [x, y, width, height] = [("x", 0), ("y", 1), ("w", 2), ("h", 3)].map(|(key, place)| {
        let pixels = rectangle[key].as_f64().or(rectangle["srcRect"][place].as_f64());
        pixels.unwrap_or(0.0).clamp(0.0, u16::MAX.into()) as i32
    });
    Some(ImagePart { image, region: Region::new(x, y, width, height) })
}

/// The tile at the top left corner of a rectangle of a tileset.
pub(super) fn tile_at(project: &LdtkProject, rectangle: &Value) -> Option<TileRef> {
    let LayerTileset { position, def } = LayerTileset::with_uid(&rectangle["tilesetUid"], project)?;
    let id = tile_id(def, rectangle.int("x"), rectangle.int("y")).try_into().ok()?;
    Some(TileRef { tileset: position, id, flips: Flips::default() })
}

/// The tileset that a layer draws with.
pub(super) struct LayerTileset<'a> {
    position: u16,
    def: &'a Value,
}

impl<'a> LayerTileset<'a> {
    pub fn of(layer: &Value, project: &'a LdtkProject) -> Option<Self> {
        Self::with_uid(&layer["__tilesetDefUid"], project)
    }

    fn with_uid(uid: &Value, project: &'a LdtkProject) -> Option<Self> {
        let (mut defs, uid) = (project.defs("tilesets").iter().zip(0..u16::MAX), uid.as_f64()?);
        defs.find(|(def, _)| def.real("uid") == uid).map(|(def, position)| Self { position, def })
    }

    /// A placed tile is identified by its pixels in the image. Its stored id goes out of date when
    /// the image is widened.
    pub fn tile(&self, tile: &Value) -> TileRef {
        let ((x, y), flips) = (pair(&tile["src"]), flips_of(tile));
        let id = tile_id(self.def, (x as i32).into(), (y as i32).into());

        TileRef { tileset: self.position, id: id.try_into().unwrap_or(0), flips }
    }
}

/// The columns and the rows of a tileset. Unlike in Tiled, a partial tile at the edge counts.
pub(super) fn tile_counts(tileset: &Value) -> [i64; 2] {
    let step = (tileset.int("tileGridSize") + tileset.int("spacing")).max(1);
    let count = |key| ((tileset.int(key) - 2 * tileset.int("padding") + step - 1) / step).max(1);
    ["pxWid", "pxHei"].map(count)
}

pub(super) fn columns(tileset: &Value) -> i64 {
    tile_counts(tileset)[0]
}

/// How a placed tile is flipped.
fn flips_of(tile: &Value) -> Flips {
    let bits = tile.int("f");
    Flips { horizontal: bits & 1 != 0, vertical: bits & 2 != 0, diagonal: false }
}

/// The id of the tile whose top left pixel in its tileset's image is this one.
fn tile_id(tileset: &Value, x: i64, y: i64) -> i64 {
    let step = (tileset.int("tileGridSize") + tileset.int("spacing")).max(1);
    let index = |pixel: i64| (pixel - tileset.int("padding")) / step;
    index(y).saturating_mul(columns(tileset)).saturating_add(index(x))
}

/// The top left pixel of a tile in its tileset's image.
pub(super) fn tile_source(tileset: &Value, id: u32) -> [i64; 2] {
    let (id, step) = (i64::from(id), tileset.int("tileGridSize") + tileset.int("spacing"));
    [id % columns(tileset), id / columns(tileset)]
        .map(|index| index.saturating_mul(step).saturating_add(tileset.int("padding")))
}
