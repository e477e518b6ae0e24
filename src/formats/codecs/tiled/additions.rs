//! Adding to a map's tree what it lacks: tilesets, layers, ids, and what Tiled always writes.

use std::path::Path;

use super::file::{LAYERS, TiledFile, rebase};
use super::gids::is_version_of;
use super::properties;
use super::tileset_files::TiledTilesets;
use crate::formats::Error;
use crate::formats::codecs::common::export::ExportPlan;
use crate::formats::codecs::common::maps::plan_sheet;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::map::{DrawOrder, Layer, LayerContent, Map, Properties, Tileset};

/// The version of the format that a map made from nothing is in, and a Tiled that writes it.
const VERSION: &str = "1.10";
const TILED_VERSION: &str = "1.10.2";

/// The root of a file for a map that has none, with no layer and no tileset.
pub(super) fn blank_root(map: &Map) -> XmlElement {
    let order = match map.layers.first().map(|layer| layer.draw_order) {
        Some(DrawOrder::RightUp) => "right-up",
        Some(DrawOrder::LeftDown) => "left-down",
        Some(DrawOrder::LeftUp) => "left-up",
        _ => "right-down",
    };
    let mut root = (XmlElement::new("map").with("version", VERSION))
        .with("tiledversion", TILED_VERSION)
        .with("orientation", "orthogonal")
        .with("renderorder", order)
        .with("width", map.size.width)
        .with("height", map.size.height)
        .with("tilewidth", map.cell_size.width)
        .with("tileheight", map.cell_size.height)
        .with("infinite", 0);
    map.background.inspect(|&colour| root.set("backgroundcolor", String::from(colour)));
    root.with("nextlayerid", 1).with("nextobjectid", 1)
}

/// Lists a tileset in a map, as the first of some other maps that has it does: embedded, or by its
/// file. Says whether any has it.
pub(super) fn borrow_tileset<'a>(
    file: &mut TiledFile<'_>,
    wanted: &Tileset,
    owners: impl Iterator<Item = &'a Map>,
) -> Result<bool, Error> {
    let reference_in = |owner: &Map| {
        owner.tilesets.iter().find(|own| owner.has_file() && own.is_same_as(wanted))?;
        let source = TiledFile::open_map(&owner.file, file.files).ok()?;
        let listed = TiledTilesets::of(&source).ok()?.0;
        let mut reference =
            listed.into_iter().find(|it| is_version_of(&it.model, wanted))?.reference;
        rebase(&mut reference, &source.folder(), &file.folder(), file.files);
        Some(reference)
    };
    let found = { owners }.find_map(reference_in);
    found.map_or(Ok(false), |reference| list_tileset(file, reference).map(|()| true))
}

/// Embeds a tileset that Waytile has made in a map, and plans its image beside the file at `path`.
pub(super) fn define_tileset(
    file: &mut TiledFile<'_>,
    tileset: &Tileset,
    path: &Path,
    plan: &mut ExportPlan,
) -> Result<(), Error> {
    let Some(sheet) = plan_sheet(tileset, path, plan) else { return Ok(()) };
    let image = (XmlElement::new("image")
        .with("source", file.files.relative(&file.folder(), &sheet.path)))
    .with("width", sheet.columns * tileset.tile_size.width.unsigned_abs())
    .with("height", sheet.rows * tileset.tile_size.height.unsigned_abs());
    let tiles = tileset.tiles.iter().map(|(id, info)| {
        let mut tile = XmlElement::new("tile").with("id", id).with("type", &info.class);
        properties::update(&mut tile, &Properties::default(), &info.properties);
        tile
    });
    let element = (XmlElement::new("tileset").with("name", &tileset.name))
        .with("tilewidth", tileset.tile_size.width)
        .with("tileheight", tileset.tile_size.height)
        .with("tilecount", sheet.columns * sheet.rows)
        .with("columns", sheet.columns);
    list_tileset(file, element.holding([image].into_iter().chain(tiles)))
}

/// Lists a tileset in a map, after the others.
fn list_tileset(map: &mut TiledFile<'_>, mut tileset: XmlElement) -> Result<(), Error> {
    let first_gid = TiledTilesets::of(map)?.next_gid();
    let children = &mut map.root.children;
    let comes_first =
        |child: &XmlElement| ["editorsettings", "properties", "tileset"].contains(&&*child.name);
    tileset.unset("firstgid");
    tileset.attributes.insert(0, ("firstgid".to_owned(), first_gid.to_string()));
    children.insert(children.iter().rposition(comes_first).map_or(0, |last| last + 1), tileset);
    Ok(())
}

/// The element for a layer, with nothing in it yet.
pub(super) fn empty_layer(layer: &Layer) -> XmlElement {
    let is_tiles = matches!(layer.content, LayerContent::Tiles(_));
    let mut element = XmlElement::new(if is_tiles { "layer" } else { "objectgroup" });
    element.set("name", &layer.name);
    if !layer.is_visible {
        element.set("visible", 0);
    }
    properties::update(&mut element, &Properties::default(), &layer.properties);
    element
}

/// Adds objects to the object layer of this name, which is made if there is none.
pub(super) fn add_objects(map: &mut TiledFile<'_>, name: &str, objects: Vec<XmlElement>) {
    // The objects' positions count from the map's corner, so a layer that has an offset will not
    // do.
    let suits = |layer: &&mut XmlElement| {
        let is_moved = layer.get("offsetx").or(layer.get("offsety")).is_some();
        layer.name == "objectgroup" && layer.get("name") == Some(name) && !is_moved
    };
    match map.root.children.iter_mut().find(suits) {
        Some(layer) => layer.children.extend(objects),
        None if objects.is_empty() => {}
        None => {
            map.root
                .children
                .push(XmlElement::new("objectgroup").with("name", name).holding(objects));
        }
    }
}

/// The lowest id that no layer, or no object, has had. `counter` is the map's attribute for it.
pub(super) fn next_id(map: &mut TiledFile<'_>, counter: &str) -> u32 {
    let mut next = map.root.number::<u32>(counter).ok().flatten().unwrap_or(1).max(1);
    map.visit_contents(&mut |element| {
        if let (true, Ok(Some(id))) = (is_counted(element, counter), element.number::<u32>("id")) {
            next = next.max(id.saturating_add(1));
        }
    });
    next
}

fn is_counted(element: &XmlElement, counter: &str) -> bool {
    match counter {
        "nextobjectid" => element.name == "object",
        _ => element.name == "group" || LAYERS.contains(&&*element.name),
    }
}

/// Numbers the layers and objects that have no id, and keeps the map's counters above every id. An
/// old map that lacks a counter gets no ids of that kind.
pub(super) fn give_ids(map: &mut TiledFile<'_>) {
    for counter in ["nextlayerid", "nextobjectid"] {
        if map.root.get(counter).is_none() {
            continue;
        }
        let mut next = next_id(map, counter);
        map.visit_contents(&mut |element| {
            if is_counted(element, counter) && element.get("id").is_none() {
                element.attributes.insert(0, ("id".to_owned(), next.to_string()));
                next = next.saturating_add(1);
            }
        });
        map.root.set(counter, next);
    }
}

/// Gives a map whatever it lacks of the attributes that Tiled always writes.
pub(super) fn add_usual_attributes(map: &mut TiledFile<'_>) -> Result<(), Error> {
    let add = |element: &mut XmlElement, key: &str, value: &dyn ToString| {
        if element.get(key).is_none() {
            element.set(key, value.to_string());
        }
    };
    let version = map.root.get("version").unwrap_or(VERSION).to_owned();
    let tiled_version = if version == VERSION { TILED_VERSION } else { &version };
    let usual = [
        ("version", &*version),
        ("tiledversion", tiled_version),
        ("orientation", "orthogonal"),
        ("renderorder", "right-down"),
        ("infinite", "0"),
        ("nextlayerid", "1"),
        ("nextobjectid", "1"),
    ];
    usual.iter().for_each(|(key, value)| add(&mut map.root, key, value));
    give_ids(map);
    for listed in TiledTilesets::of(map)?.0 {
        let is_it = |it: &&mut XmlElement| {
            it.name == "tileset" && it.attributes == listed.reference.attributes
        };
        let embedded =
            map.root.children.iter_mut().find(is_it).filter(|it| it.get("source").is_none());
        if let Some(tileset) = embedded {
            add(tileset, "name", &"");
            add(tileset, "tilecount", &listed.id_count);
            add(tileset, "columns", &listed.model.sheet.as_ref().map_or(0, |sheet| sheet.columns));
        }
    }
    map.visit_contents(&mut |element| {
        if is_counted(element, "nextlayerid") {
            add(element, "name", &"");
        }
    });
    Ok(())
}
