//! Writing whole maps into a project. An edited level changes only where it differs, and a new one
//! is a copy of the level that it was made like. No definition is added or changed.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::fields::{self, EntityReferences};
use super::read::LdtkMapReader;
use super::{LayerGrid, entities, layers};
use crate::formats::codecs::common::codec::WriteRequest;
use crate::formats::codecs::common::export::{ExportItem, ExportPlan};
use crate::formats::codecs::common::maps::matching_layers;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::ldtk::definitions::IdAllocator;
use crate::formats::codecs::ldtk::lenient_json::LenientJson;
use crate::formats::codecs::ldtk::placement::{free_place, writing_order};
use crate::formats::codecs::ldtk::{LdtkProject, levels_mut};
use crate::formats::paths::{self, absolute};
use crate::formats::{Error, Fault};
use crate::map::{self, Layer, Map, Point};

/// Changes a project until it holds some whole maps.
struct LdtkMapWriter<'a> {
    project: LdtkProject,
    /// The projects that the maps are from, as they were.
    sources: BTreeMap<PathBuf, LdtkProject>,
    ids: IdAllocator,
    files: &'a dyn FileReader,
    plan: &'a mut ExportPlan,
}

/// The request's base with the maps in it. With no base, a project that has their source's
/// definitions and only these levels.
pub(in crate::formats::codecs::ldtk) fn write(
    request: &WriteRequest<'_>,
    items: &[ExportItem],
    maps: &[&Map],
    plan: &mut ExportPlan,
) -> Result<LdtkProject, Error> {
    let base = request.base;
    let project = LdtkProject::open(base.unwrap_or(&maps[0].file), request.files)?;
    let order = writing_order(request, &project);
    let ids = IdAllocator::new(&project.root, items);
    let sources = BTreeMap::from([(absolute(&project.path), project.clone())]);
    let mut writer = LdtkMapWriter { project, sources, ids, files: request.files, plan };
    if base.is_none() {
        writer.project.remove_levels();
        for key in ["iid", "dummyWorldIid"] {
            writer.project.root.set_if_there(key, writer.ids.iid());
        }
    }
    for (at, place) in order {
        let (name, map) = (&items[at].example.name, maps[at]);
        let number = place.map_or_else(|| writer.add_level(name, map), Ok)?;
        let written = writer.put(map, number, place.is_none());
        let path = &writer.project.path;
        written.map_err(|fault| fault.within(format_args!("level {name:?}")).in_file(path))?;
    }
    writer.project.root.set("nextUid", writer.ids.next_uid);
    writer.note_limits(maps);
    Ok(writer.project)
}

impl LdtkMapWriter<'_> {
    /// The level that a map is from, with its paths as this project must write them.
    fn source_level_of(&mut self, map: &Map) -> Result<Value, Error> {
        let own = absolute(&self.project.path);
        let file: &Path = if self.files.is_file(&map.file) { &map.file } else { &own };
        if !self.sources.contains_key(file) {
            self.sources.insert(file.to_owned(), LdtkProject::open(file, self.files)?);
        }
        let source = &self.sources[file];
        // Examples from two projects may share a name, and then one has a number after a space.
        let names = [Some(&*map.name), map.name.rsplit_once(' ').map(|(name, _)| name)];
        let named = |name| source.levels().zip(source.level_names()).find(|it| it.1 == name);
        let Some((level, _)) = names.into_iter().flatten().find_map(named) else {
            let cause = format!("it has no level \"{}\" any more; make the game again", map.name);
            return Err(Error::new(file, cause));
        };
        let mut level = level.clone();
        if let Some(image) = level["bgRelPath"].as_str() {
            level.set("bgRelPath", paths::rebase(image, &source.folder(), &self.project.folder()));
        }
        Ok(level)
    }

    /// Adds a copy of the level that a map is from, to the right of the rest, and gives its number.
    fn add_level(&mut self, name: &str, map: &Map) -> Result<usize, Error> {
        let mut level = self.source_level_of(map)?;
        let (project, uid) = (&mut self.project, self.ids.uid());
        let (x, y) = free_place(project.first_world(), map.cell_size.width.into());
        level.set("identifier", project.free_name(name));
        level.set("uid", uid);
        level.set_if_there("iid", self.ids.iid());
        let members = json!({
            "worldX": x, "worldY": y, "worldDepth": 0, "useAutoIdentifier": false,
            "externalRelPath": null, "__neighbours": [],
        });
        for (key, value) in members.as_object().into_iter().flatten() {
            level.set_if_there(key, value.clone());
        }
        for instance in level.list_mut("layerInstances") {
            let name = instance.text("__identifier");
            let def = project.def("layers", &instance["layerDefUid"]);
            if def.is_none_or(|def| def["identifier"] != name) {
                let cause = format!(
                    "it does not define the layer \"{name}\" as {} does",
                    map.file.display()
                );
                return Err(Error::new(&project.path, cause));
            }
            instance.set("levelId", uid);
            instance.set_if_there("iid", self.ids.iid());
        }
        Ok(project.add_level(level))
    }

    /// Makes the level that has this number hold a map.
    fn put(&mut self, map: &Map, number: usize, is_added: bool) -> Result<(), Fault> {
        let mut level = self.project.levels().nth(number).cloned().unwrap_or_default();
        let old = LdtkMapReader::new(&self.project).map(&level)?;
        if old.cell_size != map.cell_size {
            return Err(Fault::new(format!(
                "its cells are {}, and not {}",
                old.cell_size, map.cell_size
            )));
        }
        let is_resized = old.size != map.size;
        if is_resized {
            self.resize(&mut level, map);
        }
        let matched = matching_layers(&old, map);
        let is_matched = |at: &usize| matched.contains(&Some(*at));
        if let Some(at) =
            (0..map.layers.len()).find(|at| map.layers[*at].is_filled() && !is_matched(at))
        {
            let name = &map.layers[at].name;
            return Err(Fault::new(format!(
                "it has no layer \"{name}\" any more; make the game again"
            )));
        }
        let new: Vec<_> = matched.iter().rev().map(|at| Some(&map.layers[(*at)?])).collect();
        let is_comparable = !is_resized && old.tilesets == map.tilesets;
        let pairs = old.layers.iter().rev().zip(&new);
        for (instance, (was, new)) in level.list_mut("layerInstances").iter_mut().zip(pairs) {
            match new {
                Some(new) => {
                    let was = Some(was).filter(|_| is_comparable);
                    layers::update(instance, was, new, map, &self.project)
                        .map_err(|fault| fault.within(format_args!("layer {:?}", new.name)))?;
                }
                None if is_added || is_resized || map.is_generated => layers::clear(instance),
                None => {}
            }
        }
        let world_iid = self.world_iid(number);
        self.put_entities(&mut level, map, &new, is_added, &world_iid);
        entities::list_in_contents(&mut self.project.root, &level, &world_iid);
        *levels_mut(&mut self.project.root).swap_remove(number) = level;
        Ok(())
    }

    fn resize(&mut self, level: &mut Value, map: &Map) {
        let bounds = map.bounds();
        let sides = [
            ("pxWid", "__cWid", "pxOffsetX", bounds.width),
            ("pxHei", "__cHei", "pxOffsetY", bounds.height),
        ];
        for (whole, cells, offset, length) in sides {
            level.set(whole, length as i64);
            for instance in level.list_mut("layerInstances") {
                let side = f64::from(LayerGrid::of(instance).side);
                instance
                    .set(cells, ((length - instance.real(offset)) / side).ceil().max(1.0) as i64);
            }
        }
        let world = self.project.first_world();
        let (across, down) =
            (world.int("worldGridWidth").max(1), world.int("worldGridHeight").max(1));
        let fits = level.int("pxWid") % across == 0 && level.int("pxHei") % down == 0;
        if world["worldLayout"] == "GridVania" && !fits {
            self.plan.note(format!(
                "A level of {} does not fit the world's grid of {across}x{down} pixels",
                map.size
            ));
        }
    }

    fn world_iid(&self, number: usize) -> String {
        let worlds = self.project.root.list("worlds").iter();
        let mut of_levels =
            worlds.flat_map(|world| world.list("levels").iter().map(move |_| world));
        let iid = of_levels.nth(number).map(|world| world.text("iid"));
        iid.unwrap_or(self.project.root.text("dummyWorldIid")).to_owned()
    }

    /// `layers` has the map's layer for each of the level's.
    fn put_entities(
        &mut self,
        level: &mut Value,
        map: &Map,
        layers: &[Option<&Layer>],
        is_added: bool,
        world_iid: &str,
    ) {
        let is_edit = !is_added && !map.is_generated;
        let instances = level.list("layerInstances");
        let old = instances.iter().flat_map(|it| it.list("entityInstances")).filter(|_| is_edit);
        let mut unclaimed: BTreeSet<_> = old.map(|entity| entity.text("iid").to_owned()).collect();
        let each = layers.iter().enumerate().filter_map(|(at, layer)| Some((at, (*layer)?)));
        let mut objects: Vec<_> = each
            .flat_map(|(at, layer)| layer.objects().iter().map(move |it| (at, it)))
            .enumerate()
            .collect();
        // Of an entity and its copies, the entity itself has the lowest id, and keeps the iid.
        objects.sort_by_key(|(_, (_, object))| object.id);
        let mut references = EntityReferences { entities: BTreeMap::new(), keeps_others: is_edit };
        let mut copies = BTreeMap::new();
        for (order, (at, object)) in objects {
            let kind = &object.class;
            let Some(copy) = entities::copy(object, &self.project, &mut unclaimed, &mut self.ids)
            else {
                self.plan.note(format!("The project has no entity \"{kind}\", so it is left out"));
                continue;
            };
            if !is_edit
                && object.properties.values().any(|it| *it == map::PropertyValue::ObjectElsewhere)
            {
                self.plan
                    .note(format!("A new {kind} referred to another level; that field is empty"));
            }
            let reference = entities::reference(&copy, &instances[at], level, world_iid);
            references.entities.insert(object.id, reference);
            copies.insert(order, (at, object, copy));
        }
        let mut lists = vec![Vec::new(); layers.len()];
        for (at, object, mut copy) in copies.into_values() {
            entities::update(&mut copy, object, LayerGrid::of(&instances[at]), level, &references);
            lists[at].push(copy);
        }
        let lists = lists.into_iter().zip(layers);
        for (instance, (list, layer)) in level.list_mut("layerInstances").iter_mut().zip(lists) {
            if layer.is_some() {
                instance.set_if_there("entityInstances", list);
            }
        }
        let grid = LayerGrid { offset: Point::default(), side: map.cell_size.width };
        fields::update(level, &map.properties, grid, &references);
    }

    fn note_limits(&mut self, maps: &[&Map]) {
        let is_limited = |def: &&Value| def["limitScope"] == "PerWorld" && def.int("maxCount") > 0;
        for def in self.project.defs("entities").iter().filter(is_limited) {
            let (kind, most) = (def.text("identifier"), def.int("maxCount"));
            let levels = self.project.first_world().list("levels").iter();
            let all = levels
                .flat_map(|it| it.list("layerInstances"))
                .flat_map(|it| it.list("entityInstances"));
            let count = all.filter(|entity| entity["__identifier"] == kind).count();
            let is_written = maps.iter().any(|map| map.objects().any(|(_, it)| it.class == kind));
            if is_written && count as i64 > most {
                self.plan.note(format!(
                    "The project allows only {most} {kind} in a world, and now has {count}"
                ));
            }
        }
    }
}
