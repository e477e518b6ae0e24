//! Writing a [`Map`], by changing the tree of a file only where the two differ.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::additions::{self, add_objects, give_ids};
use super::cells::{Gid, LayerCells};
use super::file::{TiledFile, class_of, rebase};
use super::gids::GidTable;
use super::object_ids::{ObjectIds, is_read_with_its_id};
use super::pixels::{pixels, set_pixels};
use super::polylines::{PATH_LAYER, ROUTE, is_path_polyline, path_polylines};
use super::read::OpenedMap;
use super::{objects, properties};
use crate::formats::codecs::common::codec::WriteRequest;
use crate::formats::codecs::common::export::{ExportItem, ExportPlan};
use crate::formats::codecs::common::maps::matching_layers;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::formats::{Error, paths};
use crate::level::{Grid, Size};
use crate::map::{Layer, LayerContent, Map, Object, ObjectId, Point, TileGrid, TileRef};

/// Changes the tree of a Tiled file until it holds a map.
struct TiledMapWriter<'a, 'f> {
    map: &'a Map,
    file: TiledFile<'f>,
    /// Whether the file is the one that the map is from, or was made like.
    is_own_file: bool,
    /// What the file held before it was changed.
    base: OpenedMap,
    gids: GidTable<'a>,
    ids: ObjectIds,
    /// For the stored XML of each object, the folder that its paths are relative to.
    folders: BTreeMap<&'a str, PathBuf>,
}

/// The tree of the export's base, or else of the map's own file, changed to hold the map.
pub(super) fn write<'a>(
    request: &WriteRequest<'a>,
    item: &ExportItem,
    map: &Map,
    plan: &mut ExportPlan,
) -> Result<TiledFile<'a>, Error> {
    let WriteRequest { options, path, files, .. } = *request;
    let mut file = match options.base.as_ref().or(map.has_file().then_some(&map.file)) {
        Some(base) => TiledFile::open_map(base, files)?,
        None => TiledFile::new_map(path, additions::blank_root(map), files),
    };
    let is_own_file = map.has_file() && files.is_same_file(&file.path, &map.file);
    let base = prepare(&mut file, map, is_own_file, request, item, plan)?;
    // A new map that is only made like the file's has no ids in common with it.
    let is_replacing = options.base.is_some() || files.is_same_file(&file.path, path);
    let ids = match map.is_generated && !is_replacing {
        true => ObjectIds::unchanged(map),
        false => ObjectIds::continued(&mut file, &base.map, map, is_own_file),
    };
    let (gids, folders) = (GidTable::new(map, &base.tilesets.listed), folders(request, map));
    let is_changed = base.map.layers != map.layers;
    let mut writer = TiledMapWriter { map, file, is_own_file, base, gids, ids, folders };
    writer.change(plan)?;

    let TiledMapWriter { mut file, base, ids, .. } = writer;
    ids.empty_lost_references(&mut file, plan);
    let is_stale = |object: &XmlElement| match class_of(object) {
        _ if map.is_generated => true,
        Some(ROUTE) => options.route,
        _ => options.solution || is_changed,
    };
    file.visit_contents(&mut |it| it.children.retain(|it| !(is_path_polyline(it) && is_stale(it))));
    add_objects(&mut file, PATH_LAYER, path_polylines(request, item, base.frame()));
    give_ids(&mut file);
    Ok(file)
}

/// Gives a file the tilesets, the gids and the layers that a map needs, and reads it as it is then.
fn prepare(
    file: &mut TiledFile<'_>,
    map: &Map,
    is_own_file: bool,
    request: &WriteRequest<'_>,
    item: &ExportItem,
    plan: &mut ExportPlan,
) -> Result<OpenedMap, Error> {
    let base = OpenedMap::new(file)?;
    if base.map.cell_size != map.cell_size {
        let (own, wanted) = (base.map.cell_size, map.cell_size);
        return Err(Error::new(
            &file.path,
            format!("its cells are {own}, and the level's {wanted}"),
        ));
    }
    let in_layers = map.layers.iter().flat_map(Layer::tile_grids).flat_map(Grid::values);
    let used = in_layers.chain(map.objects().map(|(_, object)| &object.tile)).flatten();
    let used = Vec::from_iter(BTreeSet::from_iter(used.copied()));
    let (gids, children) = (GidTable::new(map, &base.tilesets.listed), file.root.children.len());
    let is_renumbered = gids.make_room(&used, &base.tilesets.listed, file)?;
    for (position, wanted) in map.tilesets.iter().enumerate().filter(|&(at, _)| gids.lacks(at)) {
        // A plain level has every tileset of its game, ready to edit with.
        let is_needed = item.is_plain || used.iter().any(|it| usize::from(it.tileset) == position);
        let owners = [map].into_iter().chain(request.examples.iter().map(|example| &**example));
        if is_needed && !additions::borrow_tileset(file, wanted, owners)? && item.is_plain {
            additions::define_tileset(file, wanted, request.path, plan)?;
        }
    }
    let matched = matching_layers(&base.map, map, is_own_file);
    let unmatched = map.layers.iter().enumerate().filter(|(at, _)| !matched.contains(&Some(*at)));
    for (_, layer) in unmatched.filter(|(_, layer)| layer.is_filled() || !map.has_file()) {
        let mut element = additions::empty_layer(layer);
        if element.name == "layer" {
            write_tiles(&mut element, Grid::filled(base.map.size, Gid(0)), &base);
        }
        file.root.children.push(element);
    }
    if is_renumbered || file.root.children.len() > children {
        OpenedMap::new(file)
    } else {
        Ok(base)
    }
}

/// For the stored XML of each object that a map may have a copy of, the folder of its file.
fn folders<'a>(request: &'a WriteRequest<'_>, map: &'a Map) -> BTreeMap<&'a str, PathBuf> {
    let mut folders = BTreeMap::new();
    // Objects are looked up in the game's examples first, and then in the map itself.
    for owner in request.examples.iter().map(|example| &**example).chain([map]) {
        for (_, object) in owner.objects().filter(|_| owner.has_file()) {
            let folder = || paths::folder_of(&owner.file);
            let known = folders.entry(&*object.original).or_insert_with(folder);
            let is_from_example = std::ptr::eq(owner, map) && !is_read_with_its_id(object);
            if !map.is_generated && owner.file == map.file && !is_from_example {
                *known = folder();
            }
        }
    }
    folders
}

fn write_tiles(layer: &mut XmlElement, gids: Grid<Gid>, base: &OpenedMap) {
    let stated = |key, other| layer.number(key).ok().flatten().unwrap_or(other);
    let old_size =
        Size::new(stated("width", base.map.size.width), stated("height", base.map.size.height));
    if (!base.is_infinite && old_size != gids.size()) || layer.child("data").is_none() {
        layer.set("width", gids.size().width);
        layer.set("height", gids.size().height);
    }
    LayerCells { origin: base.origin, gids, is_chunked: base.is_infinite }.write(layer, old_size);
}

impl TiledMapWriter<'_, '_> {
    fn change(&mut self, plan: &mut ExportPlan) -> Result<(), Error> {
        let (map, old) = (self.map, self.base.map.clone());
        // An edit of an infinite map stays where it was read, and a new map begins at the origin.
        let origin = match map.place_in_file.origin.filter(|_| self.base.is_infinite) {
            _ if map.is_generated => Default::default(),
            Some(origin) if self.is_own_file => origin,
            _ => self.base.origin,
        };
        let is_moved = std::mem::replace(&mut self.base.origin, origin) != origin;
        let is_reshaped = is_moved || old.size != map.size;
        let is_resized = is_reshaped && origin == Default::default();
        if is_resized {
            self.resize(&[]);
        }
        if self.is_own_file {
            properties::update_references(&mut self.file.root, &self.ids.in_file(&map.properties));
        }
        let matched = matching_layers(&old, map, self.is_own_file);
        for ((was, new), address) in old.layers.iter().zip(matched).zip(self.base.addresses.clone())
        {
            let new = new.map(|position| &map.layers[position]);
            let is_emptied = map.is_generated && self.is_own_file;
            match new.map(|new| &new.content) {
                Some(LayerContent::Tiles(grids)) => self.put_tiles(grids, &address)?,
                Some(LayerContent::Objects(all)) => self.put_objects(all, was.offset, &address)?,
                Some(LayerContent::Image { .. }) if is_moved && map.is_generated => {
                    self.move_image(was, &address)?;
                }
                None if is_emptied
                    || (is_resized && (map.is_generated || !self.base.is_infinite)) =>
                {
                    self.keep_layer(was, &address, is_emptied, plan);
                }
                _ => {}
            }
            if is_resized {
                self.resize(&address);
            }
            if let Some(new) = new.filter(|_| self.is_own_file || was.id.is_none()) {
                let references = self.ids.in_file(&new.properties);
                properties::update_references(self.file.root.at_mut(&address), &references);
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
        let own = GidTable::new(&self.base.map, &self.base.tilesets.listed);
        let tiles = tiles.crop(self.map.size.region(), None);
        let gids = tiles.map(|tile| tile.filter(|_| !is_emptied).and_then(|it| own.gid(it)));
        write_tiles(
            self.file.root.at_mut(address),
            gids.map(Option::unwrap_or_default),
            &self.base,
        );
    }

    fn gid(&self, tile: TileRef) -> Result<Gid, Error> {
        self.gids.gid(tile).ok_or_else(|| {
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
        let ids = BTreeSet::from_iter(elements.iter().map(|it| it.get("id").map(String::from)));
        // The objects that stay keep their places among the layer's comments and properties.
        let (mut elements, children) =
            (elements.into_iter(), &mut self.file.root.at_mut(address).children);
        children.retain_mut(|child| {
            if child.name != "object" || is_path_polyline(child) {
                return true;
            }
            let stays = ids.contains(&child.get("id").map(String::from));
            stays && elements.next().map(|element| *child = element).is_some()
        });
        children.extend(elements);
        Ok(())
    }

    fn element_of(&mut self, object: &Object, offset: Point) -> Result<XmlElement, Error> {
        let id = self.ids.of(object.id);
        let mut element = match self.in_file(object, id) {
            Some(element) => element,
            None => self.copy_of(object, id),
        };
        let mut old = self.read(&element, offset)?;
        // A copy's gid counts from the tilesets of its own map, so it may show another tile here.
        let is_shown = old.0.tile.zip(object.tile).is_some_and(|(old, new)| {
            let tileset = &self.base.tilesets.models[usize::from(old.tileset)];
            (old.id, old.flips) == (new.id, new.flips)
                && self.map.tileset(new).is_some_and(|own| own.is_same_as(tileset))
        });
        if let Some(tile) = object.tile.filter(|_| !is_shown) {
            element.set("gid", self.gid(tile)?.0);
            old = self.read(&element, offset)?;
        }
        let (properties, inherited) =
            (self.ids.in_file(&object.properties), self.ids.in_file(&object.inherited));
        objects::update(
            &mut element,
            &old,
            &Object { properties, inherited, ..object.clone() },
            offset,
        );
        Ok(element)
    }

    /// The element that an object has in the file, if it is one of the file's own.
    fn in_file(&self, object: &Object, id: ObjectId) -> Option<XmlElement> {
        let (_, old) = self.base.map.object(id).filter(|_| self.ids.is_own(object.id))?;
        serde_json::from_str(&old.original).ok()
    }

    /// The element that an object was read from, with a new id and the paths of this file.
    fn copy_of(&self, object: &Object, id: ObjectId) -> XmlElement {
        let blank = |_| {
            let labels = [("name", &object.name), ("type", &object.class)];
            let labels = labels.into_iter().filter(|(_, text)| !text.is_empty());
            let element =
                labels.fold(XmlElement::new("object"), |it, (key, text)| it.with(key, text));
            element.with("x", 0).with("y", 0)
        };
        let mut element = serde_json::from_str(&object.original).unwrap_or_else(blank);
        if let Some(folder) = self.folders.get(&*object.original) {
            rebase(&mut element, folder, &self.file.folder(), self.file.files);
        }
        if element.get("id").or(self.file.root.get("nextobjectid")).is_some() {
            element.unset("id");
            element.attributes.insert(0, ("id".to_owned(), id.0.to_string()));
        }
        if object.tile.is_none() {
            element.unset("gid");
        }
        element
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
        let placed = self.file.layers()?.into_iter().find(|it| it.address == address);
        let (x, y) = placed.map_or((0.0, 0.0), |placed| placed.offset);
        let element = self.file.root.at_mut(address);
        for (key, by) in [("offsetx", layer.offset.x - x), ("offsety", layer.offset.y - y)] {
            set_pixels(element, key, pixels(element, key).unwrap_or(0.0) + by);
        }
        Ok(())
    }
}
