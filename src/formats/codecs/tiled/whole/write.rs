//! Writing a whole map, by changing the tree of another only where the two differ.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::read::{OpenedMap, is_path_polyline};
use super::tilesets::{MapTilesets, first_gids, gid_of};
use super::{objects, properties, rounded};
use crate::formats::Error;
use crate::formats::codecs::common::codec::WriteRequest;
use crate::formats::codecs::common::export::{ExportItem, ExportPlan};
use crate::formats::codecs::common::maps::matching_layers;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::formats::codecs::tiled::additions::{add_objects, add_tileset, give_ids};
use crate::formats::codecs::tiled::cells::{Gid, LayerCells};
use crate::formats::codecs::tiled::objects::{PATH_LAYER, ROUTE, path_polylines};
use crate::formats::codecs::tiled::tileset::TiledTilesets;
use crate::formats::codecs::tiled::{TiledFile, class_of, rebase};
use crate::formats::paths::{self, absolute};
use crate::level::{Cell, Grid};
use crate::map::{Layer, LayerContent, Map, Object, Point, Properties, TileGrid, TileRef};

/// Changes the tree of a Tiled file until it holds a whole map.
struct TiledMapWriter<'a, 'f> {
    map: &'a Map,
    file: TiledFile<'f>,
    /// What the file held before it was changed.
    base: OpenedMap,
    /// The first gid in the file of each of the map's tilesets.
    first_gids: Vec<Option<u32>>,
    /// For the stored XML of each object, the folder that its paths are relative to.
    folders: BTreeMap<&'a str, PathBuf>,
    /// The object ids that are taken.
    ids: BTreeSet<u32>,
}

/// The tree of the map's own file, or of the export's base, changed to hold the map.
pub(in crate::formats::codecs::tiled) fn write<'a>(
    request: &WriteRequest<'a>,
    item: &ExportItem,
    map: &Map,
    plan: &mut ExportPlan,
) -> Result<TiledFile<'a>, Error> {
    let mut file =
        TiledFile::open(request.options.base.as_ref().unwrap_or(&map.file), "map", request.files)?;
    let is_own_file = absolute(&file.path) == map.file;
    let mut base = OpenedMap::new(&file)?;
    if base.map.cell_size != map.cell_size {
        let (own, wanted) = (base.map.cell_size, map.cell_size);
        return Err(Error::new(
            &file.path,
            format!("its cells are {own}, and the level's {wanted}"),
        ));
    }
    if borrow_parts(&mut file, &base, map, request)? {
        base = OpenedMap::new(&file)?;
    }
    // Objects are looked up in the game's examples first, and then in the map itself.
    let examples = request.game.maps().iter().map(|example| &**example);
    let mut folders = BTreeMap::new();
    for owner in examples.chain([map]) {
        for (_, object) in owner.objects() {
            let folder = || paths::folder_of(&owner.file);
            let known = folders.entry(&*object.original).or_insert_with(folder);
            if !map.is_generated && owner.file == map.file {
                *known = folder();
            }
        }
    }
    let first_gids = first_gids(map, &base.tilesets);
    let mut writer =
        TiledMapWriter { map, file, base, first_gids, folders, ids: BTreeSet::from([0]) };
    let is_changed = writer.base.map.layers != map.layers;
    writer.change(is_own_file, plan)?;

    let TiledMapWriter { mut file, base, .. } = writer;
    let is_stale = |object: &XmlElement| match class_of(object) {
        _ if map.is_generated => true,
        Some(ROUTE) => request.options.route,
        _ => request.options.solution || is_changed,
    };
    file.root
        .visit(&mut |it| it.children.retain(|child| !(is_path_polyline(child) && is_stale(child))));
    add_objects(&mut file, PATH_LAYER, path_polylines(request, item, base.frame()));
    give_ids(&mut file.root);
    Ok(file)
}

/// Gives a file the tilesets and the layers that a map uses and it lacks. Says whether it did.
fn borrow_parts(
    file: &mut TiledFile<'_>,
    base: &OpenedMap,
    map: &Map,
    request: &WriteRequest<'_>,
) -> Result<bool, Error> {
    let (known, children) = (first_gids(map, &base.tilesets), file.root.children.len());
    let grids = map.layers.iter().flat_map(Layer::tile_grids);
    let of_objects = map.objects().map(|(_, object)| &object.tile);
    let used = grids.flat_map(Grid::values).chain(of_objects).flatten();
    let is_lacking = |&position: &usize| known.get(position) == Some(&None);
    let lacking: BTreeSet<_> = used.map(|tile| tile.tileset.into()).filter(is_lacking).collect();
    for wanted in lacking.into_iter().map(|position| &map.tilesets[position]) {
        let open_source = |owner: &Map| {
            owner.tilesets.iter().find(|own| own.is_same_as(wanted))?;
            let source_map = TiledFile::open(&owner.file, "map", request.files).ok()?;
            let borrowed = MapTilesets::of(&source_map).ok()?;
            let position = borrowed.models.iter().position(|own| own.is_same_as(wanted))?;
            let mut reference = borrowed.listed.0[position].reference.clone();
            rebase(&mut reference, &source_map.folder(), &file.folder());
            Some(reference)
        };
        let examples = request.game.maps().iter().map(|example| &**example);
        if let Some(reference) = [map].into_iter().chain(examples).find_map(open_source) {
            let first_gid = TiledTilesets::of(file)?.next_gid();
            add_tileset(file, reference, first_gid);
        }
    }
    let matched = matching_layers(&base.map, map);
    let unmatched = map.layers.iter().enumerate().filter(|(at, _)| !matched.contains(&Some(*at)));
    for (_, layer) in unmatched.filter(|(_, layer)| layer.is_filled()) {
        let is_tiles = matches!(layer.content, LayerContent::Tiles(_));
        let mut element = XmlElement::new(if is_tiles { "layer" } else { "objectgroup" });
        element.set("name", &layer.name);
        if !layer.is_visible {
            element.set("visible", 0);
        }
        properties::update(&mut element, &Properties::default(), &layer.properties);
        if is_tiles {
            write_tiles(&mut element, Grid::filled(base.map.size, Gid(0)), base);
        }
        file.root.children.push(element);
    }
    Ok(file.root.children.len() > children)
}

fn write_tiles(layer: &mut XmlElement, gids: Grid<Gid>, base: &OpenedMap) {
    if !base.is_infinite || layer.get("width").is_none() {
        layer.set("width", gids.size().width);
        layer.set("height", gids.size().height);
    }
    LayerCells { origin: base.origin, gids, is_chunked: base.is_infinite }.write_as_before(layer);
}

impl TiledMapWriter<'_, '_> {
    fn change(&mut self, is_own_file: bool, plan: &mut ExportPlan) -> Result<(), Error> {
        let (map, old) = (self.map, self.base.map.clone());
        let is_moved = map.is_generated && self.base.origin != Cell::default();
        if is_moved {
            self.base.origin = Cell::default();
        }
        let is_reshaped = is_moved || old.size != map.size;
        if is_reshaped {
            self.resize(&[]);
        }
        if is_own_file {
            properties::update(&mut self.file.root, &old.properties, &map.properties);
        }
        let has_same_tiles = old.tilesets == map.tilesets && !is_reshaped;
        let matched = matching_layers(&old, map);
        let kept = old.layers.iter().zip(&matched).filter(|(_, new)| new.is_none());
        self.ids.extend(kept.flat_map(|(layer, _)| layer.objects()).map(|object| object.id.0));

        for ((was, new), address) in old.layers.iter().zip(matched).zip(self.base.addresses.clone())
        {
            if is_reshaped {
                self.resize(&address);
            }
            let Some(new) = new.map(|position| &map.layers[position]) else {
                let is_emptied = map.is_generated && is_own_file;
                if is_emptied || is_reshaped {
                    self.keep_layer(was, &address, is_emptied, plan);
                }
                continue;
            };
            if is_own_file {
                properties::update(
                    self.file.root.at_mut(&address),
                    &was.properties,
                    &new.properties,
                );
            }
            match &new.content {
                LayerContent::Image { .. } if is_moved => self.move_image(was, &address)?,
                content if has_same_tiles && *content == was.content => {
                    self.ids.extend(new.objects().iter().map(|object| object.id.0));
                }
                LayerContent::Tiles(grids) => self.put_tiles(grids, &address)?,
                LayerContent::Objects(objects) => {
                    self.put_objects(objects, was.offset, &address)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Makes the size that the root or a layer states that of the map.
    fn resize(&mut self, address: &[usize]) {
        let element = self.file.root.at_mut(address);
        if address.is_empty() || element.get("width").is_some_and(|width| width != "0") {
            element.set("width", self.map.size.width);
            element.set("height", self.map.size.height);
        }
    }

    /// Resizes a layer of the file that the map does not have. If `is_emptied`, its contents go
    /// too.
    fn keep_layer(
        &mut self,
        layer: &Layer,
        address: &[usize],
        is_emptied: bool,
        plan: &mut ExportPlan,
    ) {
        if is_emptied && layer.is_filled() {
            let name = &layer.name;
            plan.note(format!("The layer \"{name}\" is newer than the game, and is left empty"));
            self.file.root.at_mut(address).children.retain(|child| child.name != "object");
        }
        let Some(tiles) = layer.tile_grids().first() else { return };
        let first_gids = first_gids(&self.base.map, &self.base.tilesets);
        let tiles = tiles.crop(self.map.size.region(), None);
        let gid = |tile: Option<_>| gid_of(tile.filter(|_| !is_emptied)?, &first_gids);
        let gids = tiles.map(|tile| gid(tile).unwrap_or_default());
        write_tiles(self.file.root.at_mut(address), gids, &self.base);
    }

    fn gid(&self, tile: TileRef) -> Result<Gid, Error> {
        gid_of(tile, &self.first_gids).ok_or_else(|| {
            let name = self.map.tileset(tile).map_or("", |tileset| &tileset.name);
            let cause = format!("it has no tileset like \"{name}\" any more; make the game again");
            Error::new(&self.file.path, cause)
        })
    }

    fn put_tiles(&mut self, grids: &[TileGrid], address: &[usize]) -> Result<(), Error> {
        let mut gids = Grid::filled(self.map.size, Gid(0));
        for (cell, tile) in grids.iter().flat_map(Grid::iter) {
            if let Some(tile) = tile {
                gids.set(cell, self.gid(tile)?);
            }
        }
        write_tiles(self.file.root.at_mut(address), gids, &self.base);
        Ok(())
    }

    fn put_objects(
        &mut self,
        objects: &[Object],
        offset: Point,
        address: &[usize],
    ) -> Result<(), Error> {
        let frame = self.base.frame();
        let offset = Point { x: offset.x - frame.left, y: offset.y - frame.top };
        let elements = objects.iter().map(|object| self.element_of(object, offset));
        let elements: Vec<_> = elements.collect::<Result<_, _>>()?;
        let children = &mut self.file.root.at_mut(address).children;
        children.retain(|child| child.name != "object" || is_path_polyline(child));
        children.extend(elements);
        Ok(())
    }

    fn element_of(&mut self, object: &Object, offset: Point) -> Result<XmlElement, Error> {
        let blank = |_| XmlElement::new("object").with("x", 0).with("y", 0);
        let mut element = serde_json::from_str(&object.original).unwrap_or_else(blank);
        if let Some(folder) = self.folders.get(&*object.original) {
            rebase(&mut element, folder, &self.file.folder());
        }
        if !self.ids.insert(object.id.0) {
            element.unset("id");
        } else if element.get("id").or(self.file.root.get("nextobjectid")).is_some() {
            element.set("id", object.id.0);
        }
        // The original's gid counts from the tilesets of its own map.
        match object.tile.filter(|_| element.get("gid").is_some()) {
            Some(tile) => element.set("gid", self.gid(tile)?.0),
            None => element.unset("gid"),
        }
        let mut old = self.read(&element, offset)?;
        let shown = old.0.tile.zip(object.tile).is_some_and(|(old, new)| {
            let tileset = &self.base.tilesets.models[usize::from(old.tileset)];
            (old.id, old.flips) == (new.id, new.flips)
                && self.map.tileset(new).is_some_and(|own| own.is_same_as(tileset))
        });
        if let Some(tile) = object.tile.filter(|_| !shown) {
            element.set("gid", self.gid(tile)?.0);
            old = self.read(&element, offset)?;
        }
        objects::update(&mut element, &old, object, offset);
        Ok(element)
    }

    fn read(
        &mut self,
        element: &XmlElement,
        offset: Point,
    ) -> Result<(Object, Option<Point>), Error> {
        self.base.objects.read(element, offset, &self.file, &mut self.base.tilesets)
    }

    /// Keeps an image where it was beside the cells, when those have moved to the file's origin.
    fn move_image(&mut self, layer: &Layer, address: &[usize]) -> Result<(), Error> {
        let placed = self.file.layers("imagelayer")?.into_iter().find(|it| it.address == address);
        let (x, y) = placed.map_or((0.0, 0.0), |placed| placed.offset);
        let element = self.file.root.at_mut(address);
        for (key, by) in [("offsetx", layer.offset.x - x), ("offsety", layer.offset.y - y)] {
            element.set(key, rounded(super::pixels(element, key).unwrap_or(0.0) + by));
        }
        Ok(())
    }
}
