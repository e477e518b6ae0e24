//! One object: from its element to an [`Object`], and the changes that make an element fit one.

use std::collections::BTreeMap;

use super::cells::Gid;
use super::file::TiledFile;
use super::pixels::{rounded, set_pixels};
use super::properties;
use super::shapes::{SHAPES, plain, shape_element};
use super::tileset_files::TiledTilesets;
use super::tilesets::MapTilesets;
use crate::formats::Error;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::map::{Object, ObjectId, ObjectShape, Point, Properties, Rect};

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
        let mut object = plain(&whole, &file.classes).map_err(|fault| file.error(fault))?;
        let stated = properties::stated(element);
        let unstated = object.properties.0.iter().filter(|(name, _)| stated.get(name).is_none());
        object.inherited = Properties(unstated.cloned().collect());
        let gid = Gid(whole.number("gid").map_err(|fault| file.error(fault))?.unwrap_or(0));
        let inherited = template.filter(|_| element.get("gid").is_none());
        object.tile = match inherited {
            Some(template) => tilesets.template_tile(gid, &template.tilesets),
            None => tilesets.tile(gid),
        };
        let anchor = object.tile.map(|tile| {
            let owner =
                inherited.map_or(&tilesets.listed, |template| &template.tilesets).owner(gid);
            let Point { x, y } = owner.map_or(Point { x: 0.0, y: 1.0 }, |(own, _)| own.anchor);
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

/// A file that objects take their attributes from, unless they override them.
struct ObjectTemplate {
    object: XmlElement,
    tilesets: TiledTilesets,
}

impl ObjectTemplate {
    /// Opens the template that an object of a map names.
    fn open(map: &TiledFile<'_>, instance: &XmlElement, source: &str) -> Result<Self, Error> {
        let file = map.open_referenced(instance, source, "template")?;
        let object = file.root.child("object").cloned().unwrap_or_default();
        Ok(Self { object, tilesets: TiledTilesets::of(&file)? })
    }
}

/// An object with all that it takes from its template. Its own children come first.
fn with_template(element: &XmlElement, template: Option<&ObjectTemplate>) -> XmlElement {
    let mut whole = template.map_or_else(|| XmlElement::new("object"), |from| from.object.clone());
    element.attributes.iter().for_each(|(key, value)| whole.set(key, value));
    whole.children.splice(0..0, element.children.iter().cloned());
    XmlElement { line: element.line, ..whole }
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
    // What an instance leaves to its template is as the template has it now.
    let is_instance = element.get("template").is_some();
    let class_key = if element.get("class").is_some() { "class" } else { "type" };
    for (key, old, new) in [(class_key, &old.class, &new.class), ("name", &old.name, &new.name)] {
        if old != new && (!is_instance || element.get(key).is_some()) {
            element.set(key, new);
        }
    }
    if old.rotation != new.rotation {
        element.set("rotation", new.rotation);
    }
    if old.is_hidden != new.is_hidden {
        element.set("visible", u8::from(!new.is_hidden));
    }
    let is_chosen = |(name, value): &&(String, _)| new.inherited.get(name) != Some(value);
    let chosen = Properties(new.properties.0.iter().filter(is_chosen).cloned().collect());
    let mut known = old.properties.clone();
    known.0.retain(|(name, _)| chosen.get(name).is_some() || new.properties.get(name).is_none());
    properties::update(element, &known, &chosen);

    let Rect { left, top, width, height } = new.rect;
    let is_line = matches!(new.shape, ObjectShape::Polygon(_) | ObjectShape::Polyline(_));
    let pivot = match anchor {
        Some(anchor) => Point { x: anchor.x * width, y: anchor.y * height },
        None if is_line => new.pivot,
        None => Point::default(),
    };
    let has_own_shape = element.children.iter().any(|child| SHAPES.contains(&&*child.name));
    let is_reshaped = old.shape != new.shape || (is_line && old.pivot != pivot);
    if is_reshaped && (!is_instance || has_own_shape) {
        element.children.retain(|child| !SHAPES.contains(&&*child.name));
        element.children.extend(shape_element(&new.shape, pivot));
    }
    if (old.rect, old.pivot) != (new.rect, pivot) {
        set_pixels(element, "x", left + pivot.x - offset.x);
        set_pixels(element, "y", top + pivot.y - offset.y);
    }
    let has_own_size = !is_instance || element.get("width").is_some();
    if !is_line && has_own_size && (old.rect.width, old.rect.height) != (width, height) {
        set_pixels(element, "width", width);
        set_pixels(element, "height", height);
    }
}
