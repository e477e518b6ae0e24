//! One object: from its element to an [`Object`], and the changes that make an element fit one.

use std::collections::BTreeMap;

use super::shapes::{SHAPES, plain, shape_element};
use super::tilesets::MapTilesets;
use super::{properties, rounded};
use crate::formats::Error;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::formats::codecs::tiled::TiledFile;
use crate::formats::codecs::tiled::cells::Gid;
use crate::formats::codecs::tiled::objects::{ObjectTemplate, with_template};
use crate::map::{Object, ObjectId, ObjectShape, Point, Rect};

/// Reads the objects of one map, and opens each of their templates once.
#[derive(Default)]
pub(super) struct ObjectReader(BTreeMap<String, ObjectTemplate>);

impl ObjectReader {
    /// An object of a layer that begins at `offset`, and where on it its position is, as fractions
    /// of its size, if it shows a tile. Its id is 0 if it has none.
    pub fn read(
        &mut self,
        element: &XmlElement,
        offset: Point,
        file: &TiledFile<'_>,
        tilesets: &mut MapTilesets,
    ) -> Result<(Object, Option<Point>), Error> {
        let source = element.get("template");
        if let Some(source) = source.filter(|source| !self.0.contains_key(*source)) {
            self.0.insert(source.to_owned(), ObjectTemplate::open(file, element, source)?);
        }
        let template = source.and_then(|source| self.0.get(source));
        let whole = with_template(element, template);
        let mut object = plain(&whole).map_err(|fault| file.error(fault))?;
        let gid = Gid(whole.number("gid").map_err(|fault| file.error(fault))?.unwrap_or(0));
        let inherited = template.filter(|_| element.get("gid").is_none());
        object.tile = match inherited {
            Some(template) => tilesets.template_tile(gid, &template.tilesets, file.files),
            None => tilesets.tile(gid),
        };
        let anchor = object.tile.map(|tile| {
            let owner =
                inherited.map_or(&tilesets.listed, |template| &template.tilesets).owner(gid);
            let (x, y) = owner.map_or((0.0, 1.0), |(tileset, _)| tileset.anchor());
            let tileset = &tilesets.models[usize::from(tile.tileset)];
            let size = tileset.picture_of(tile.id).map_or(tileset.tile_size, |(_, it)| it.size());
            // A tileset's offset moves its objects, by more the larger they are drawn.
            let share = |offset: f64, side: i32| offset / f64::from(side.max(1));
            let (x, y) =
                (x - share(tileset.offset.x, size.width), y - share(tileset.offset.y, size.height));
            let or_tiles = |own: f64, side: i32| if own > 0.0 { own } else { side.into() };
            let rect = &mut object.rect;
            (rect.width, rect.height) =
                (or_tiles(rect.width, size.width), or_tiles(rect.height, size.height));
            object.pivot = Point { x: x * rect.width, y: y * rect.height };
            (rect.left, rect.top) = (rect.left - object.pivot.x, rect.top - object.pivot.y);
            Point { x, y }
        });
        let rect = &mut object.rect;
        (rect.left, rect.top) = (rounded(rect.left + offset.x), rounded(rect.top + offset.y));
        object.id = ObjectId(element.number("id").ok().flatten().unwrap_or(0));
        object.is_resizable = [anchor.is_none() && template.is_none() && has_size(&object); 2];
        object.original = serde_json::to_string(element).unwrap_or_default().into();
        Ok((object, anchor))
    }
}

fn has_size(object: &Object) -> bool {
    object.shape != ObjectShape::Point && (object.rect.width > 0.0 || object.rect.height > 0.0)
}

/// Changes an element that reads as `old`, in a layer that begins at `offset`, to read as `new`.
/// Its tile must be right already, and `anchor` is as [`ObjectReader::read`] gives it.
pub(super) fn update(
    element: &mut XmlElement,
    (old, anchor): &(Object, Option<Point>),
    new: &Object,
    offset: Point,
) {
    if old.class != new.class {
        let key = if element.get("class").is_some() { "class" } else { "type" };
        element.set(key, &new.class);
    }
    if old.name != new.name {
        element.set("name", &new.name);
    }
    if old.rotation != new.rotation {
        element.set("rotation", new.rotation);
    }
    if old.is_hidden != new.is_hidden {
        element.set("visible", u8::from(!new.is_hidden));
    }
    properties::update(element, &old.properties, &new.properties);

    let Rect { left, top, width, height } = new.rect;
    let is_line = matches!(new.shape, ObjectShape::Polygon(_) | ObjectShape::Polyline(_));
    let pivot = match anchor {
        Some(anchor) => Point { x: anchor.x * width, y: anchor.y * height },
        None if is_line => new.pivot,
        None => Point::default(),
    };
    if old.shape != new.shape || (is_line && old.pivot != pivot) {
        element.children.retain(|child| !SHAPES.contains(&&*child.name));
        element.children.extend(shape_element(&new.shape, pivot));
    }
    if (old.rect, old.pivot) != (new.rect, pivot) {
        element.set("x", rounded(left + pivot.x - offset.x));
        element.set("y", rounded(top + pivot.y - offset.y));
    }
    if !is_line && (old.rect.width, old.rect.height) != (width, height) {
        element.set("width", rounded(width));
        element.set("height", rounded(height));
    }
}
