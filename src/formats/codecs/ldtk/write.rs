//! Writing [`Map`]s into a project. An edited level changes only where it differs, and a new one is
//! a copy of the level that it was made like. Only a plain level adds any definition.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::{Value, json};

use super::definitions::{self, DefinitionWriter};
use super::entity_writer::EntityWriter;
use super::grid::LayerGrid;
use super::ids::IdAllocator;
use super::lenient_json::{LenientJson, complete};
use super::new_level::{new_level, source_of};
use super::project::{LdtkProject, entities_in};
use super::{derived, layers, read, references};
use crate::art::auto_layers;
use crate::formats::codecs::common::codec::WriteRequest;
use crate::formats::codecs::common::export::{ExportItem, ExportPlan};
use crate::formats::codecs::common::maps::matching_layers;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::{Error, Fault};
use crate::map::{Layer, Map};

/// Before this version the schema is too different for new parts to stand beside old ones.
const FIRST_WITH_IIDS: [u32; 3] = [1, 0, 0];

/// Changes a project until it holds some maps.
struct LdtkMapWriter<'a, 'p> {
    project: LdtkProject<'p>,
    /// The project as it was read.
    unchanged: LdtkProject<'p>,
    ids: IdAllocator,
    /// The iids of the levels that have been written or taken out.
    changed: BTreeSet<String>,
    is_any_resized: bool,
    plan: &'a mut ExportPlan,
}

/// The level that a map is being put in.
#[derive(Clone, Copy)]
struct TargetLevel {
    number: usize,
    /// Whether it is new in the project.
    is_added: bool,
    /// Whether the map is from this project, so that their uids mean the same.
    is_own: bool,
    is_plain: bool,
}

/// The request's base with its maps in it. With no base, a project that has their source's
/// definitions and only these levels.
pub(super) fn write<'a>(
    request: &WriteRequest<'a>,
    plan: &mut ExportPlan,
) -> Result<LdtkProject<'a>, Error> {
    let WriteRequest { base, path, files, .. } = *request;
    let Some((_, first)) = request.maps().next() else {
        return Err(Error::new(path, "there is no level to write"));
    };
    let project = match base.or(first.has_file().then_some(&first.file)) {
        Some(file) => LdtkProject::open(file, files)?,
        None => blank(first, path, files),
    };
    let (defined, names) = (definitions::listed(&project), project.level_names());
    let ids = IdAllocator::new(&project.root, request.items);
    let (unchanged, changed) = (project.clone(), BTreeSet::new());
    let mut writer =
        LdtkMapWriter { project, unchanged, ids, changed, is_any_resized: false, plan };
    if base.is_none() {
        writer.empty();
    }
    // Levels that replace one come first, because adding one renumbers the levels of later worlds.
    let replaced = |item: &ExportItem| {
        let name = item.name_in(base?, files)?;
        names.iter().position(|old| *old == name)
    };
    let all = request.maps().map(|(item, map)| (item, map, replaced(item)));
    let (replacing, added): (Vec<_>, Vec<_>) = all.partition(|it| it.2.is_some());
    for (item, map, place) in replacing.into_iter().chain(added) {
        writer.write_level(item, map, place, path)?;
    }
    for added in
        definitions::listed(&writer.project).difference(&defined).filter(|_| base.is_some())
    {
        writer.plan.note(format!("The project gains a definition of the {added}"));
    }
    Ok(writer.finish())
}

fn blank<'a>(map: &Map, path: &Path, files: &'a dyn FileReader) -> LdtkProject<'a> {
    let mut root = json!({
        "__header__": {
            "fileType": "LDtk Project JSON", "app": "LDtk", "appVersion": "1.5.3",
            "schema": "https://ldtk.io/files/JSON_SCHEMA.json",
        },
        "defaultGridSize": map.cell_size.width,
    });
    map.background.inspect(|&colour| root.set("defaultLevelBgColor", String::from(colour)));
    complete(&mut root, "project");
    LdtkProject { path: path.to_owned(), is_read: false, root, external: BTreeMap::new(), files }
}

impl<'p> LdtkMapWriter<'_, 'p> {
    /// Makes the project a new one with the same definitions.
    fn empty(&mut self) {
        self.changed.extend(self.project.levels().map(|level| level.text("iid").to_owned()));
        self.project.keep_only(None);
        for key in ["iid", "dummyWorldIid"] {
            self.project.root.set_if_there(key, self.ids.iid());
        }
    }

    /// Puts a map in the place of the level that has this number, or else adds it.
    fn write_level(
        &mut self,
        item: &ExportItem,
        map: &Map,
        place: Option<usize>,
        path: &Path,
    ) -> Result<(), Error> {
        let (name, file) = (&item.example.name, self.project.path.clone());
        let in_level = |fault: Fault| fault.within(format_args!("level {name:?}")).in_file(&file);
        let files = self.project.files;
        let is_own =
            !map.has_file() || !files.is_file(&map.file) || files.is_same_file(&map.file, &file);
        let other = (!is_own).then(|| LdtkProject::open(&map.file, files)).transpose()?;
        let source = other.as_ref().unwrap_or(&self.unchanged);
        let example = source_of(map, source).filter(|_| !item.is_plain).cloned();
        let example = example.map(|mut level| {
            if let Some(image) = level["bgRelPath"].as_str() {
                level.set(
                    "bgRelPath",
                    files.rebase(image, &source.folder(), &self.project.folder()),
                );
            }
            level
        });
        if example.is_none() && (item.is_plain || place.is_none()) {
            self.allow_new_parts(item, map)?;
        }
        let (project, ids, plan) = (&mut self.project, &mut self.ids, &mut *self.plan);
        let map = match item.is_plain {
            true => Cow::Owned(
                DefinitionWriter { project, ids, path, plan }.define_for(map).map_err(in_level)?,
            ),
            false => Cow::Borrowed(map),
        };
        let number = match place {
            Some(number) => number,
            None => {
                let level = new_level(name, &map, example, &self.project, &mut self.ids);
                self.project.add_level(level.map_err(in_level)?)
            }
        };
        let target =
            TargetLevel { number, is_added: place.is_none(), is_own, is_plain: item.is_plain };
        self.put(&map, target, other.as_ref()).map_err(in_level)?;
        self.note_limits(&map, number);
        self.plan.written.push((name.clone(), path.join(&self.project.level_names()[number])));
        Ok(())
    }

    /// Refuses a project that is too old for a level that is no copy of one of its own.
    fn allow_new_parts(&mut self, item: &ExportItem, map: &Map) -> Result<(), Error> {
        let gone = format!("has no level \"{}\" any more", map.name);
        if self.project.is_older_than(FIRST_WITH_IIDS) {
            let version = self.project.root.text("jsonVersion");
            let cause = match item.is_plain {
                true => format!(
                    "it is from LDtk {version}, whose levels this game cannot write; save it in a newer LDtk, or upgrade the game"
                ),
                false => format!("it {gone}; make the game again"),
            };
            return Err(Error::new(&self.project.path, cause));
        }
        if !item.is_plain {
            self.plan
                .note(format!("The project {gone}, so a level like it gets no background image"));
        }
        Ok(())
    }

    /// Makes a level hold a map, which is from the project `other` if it is not from this one.
    fn put(
        &mut self,
        map: &Map,
        target: TargetLevel,
        other: Option<&LdtkProject>,
    ) -> Result<(), Fault> {
        let mut level = self.project.level(target.number).clone();
        let old = read::with_rules(&self.project, &level)?;
        if old.cell_size != map.cell_size && !target.is_plain {
            return Err(Fault::new(format!(
                "its cells are {}, and not {}",
                old.cell_size, map.cell_size
            )));
        }
        let is_resized = !target.is_plain && old.size != map.size;
        if is_resized {
            self.resize(&mut level, map, target);
        }
        let matched = matching_layers(&old, map, target.is_own);
        let is_lost =
            |(at, layer): &(usize, &Layer)| layer.is_filled() && !matched.contains(&Some(*at));
        if let Some((_, Layer { name, .. })) = map.layers.iter().enumerate().find(is_lost) {
            return Err(Fault::new(format!(
                "it has no layer \"{name}\" any more; make the game again"
            )));
        }
        // LDtk lists its top layer first.
        let new: Vec<_> = matched.iter().rev().map(|at| Some(&map.layers[(*at)?])).collect();
        let is_comparable = !is_resized
            && old.tilesets.len() <= map.tilesets.len()
            && old.tilesets.iter().zip(&map.tilesets).all(|(old, new)| old.is_same_as(new));
        let pairs = old.layers.iter().rev().zip(&new);
        for (instance, (was, new)) in level.list_mut("layerInstances").iter_mut().zip(pairs) {
            match new {
                Some(new) => {
                    layers::update(instance, (was, is_comparable), new, map, &self.project)
                        .map_err(|fault| fault.within(format_args!("layer {:?}", new.name)))?;
                }
                None if target.is_added || is_resized || map.is_generated => {
                    layers::clear(instance);
                }
                None => {}
            }
        }
        let writer = EntityWriter {
            project: &self.project,
            source: other.unwrap_or(&self.unchanged),
            is_own_project: target.is_own,
            world_iid: self.project.iid_of(self.project.world_of(target.number)),
            ids: &mut self.ids,
            plan: self.plan,
        };
        writer.write(&mut level, Some(&old).filter(|_| !target.is_added), map, &new);
        if map.is_generated || target.is_added {
            self.follow_rules(&mut level, &new)?;
        }
        self.changed.insert(level.text("iid").to_owned());
        *self.project.level_mut(target.number) = level;
        Ok(())
    }

    /// Draws a level's auto-layers again where the project's rules are no longer those of `drawn`,
    /// which has the map's layer for each of the level's.
    fn follow_rules(&self, level: &mut Value, drawn: &[Option<&Layer>]) -> Result<(), Fault> {
        let mut now = read::with_rules(&self.project, level)?;
        let rules = |layer: &Layer| layer.auto_rules.as_ref().map(|it| it.rules.clone());
        let is_stale = |(now, drawn): (&Layer, &Option<&Layer>)| {
            drawn.is_some_and(|it| rules(it) != rules(now))
        };
        let stale = Vec::from_iter(now.layers.iter().rev().zip(drawn).map(is_stale));
        if !stale.contains(&true) {
            return Ok(());
        }
        now.layers.iter_mut().for_each(|layer| layer.auto_tiles.clear());
        auto_layers::run(&mut now, None);
        let pairs = level.list_mut("layerInstances").iter_mut().zip(now.layers.iter().rev());
        for ((instance, layer), _) in pairs.zip(stale).filter(|&(_, is_stale)| is_stale) {
            layers::write_auto_tiles(instance, None, layer, &now, &self.project)?;
        }
        Ok(())
    }

    fn resize(&mut self, level: &mut Value, map: &Map, target: TargetLevel) {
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
        derived::update_background(level, &self.project);
        self.is_any_resized |= !target.is_added;
        let world = self.project.world_of(target.number);
        let is_under = |other: &&Value| {
            let is_beside =
                other["uid"] != level["uid"] && other["worldDepth"] == level["worldDepth"];
            is_beside && derived::overlap(level, other).iter().all(|&pixels| pixels > 0)
        };
        let is_placed = !world.text("worldLayout").starts_with("Linear");
        if let Some(other) = world.list("levels").iter().find(is_under).filter(|_| is_placed) {
            let [own, other] = [&*level, other].map(|it| it.text("identifier"));
            self.plan.note(format!("At its new size, {own} overlaps {other} in the world"));
        }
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

    /// Says if the world of the level that has this number has too many of a kind in a map.
    fn note_limits(&mut self, map: &Map, number: usize) {
        let is_limited = |def: &&Value| def["limitScope"] == "PerWorld" && def.int("maxCount") > 0;
        for def in self.project.defs("entities").iter().filter(is_limited) {
            let (kind, most) = (def.text("identifier"), def.int("maxCount"));
            let all = self.project.world_of(number).list("levels").iter().flat_map(entities_in);
            let count = all.filter(|entity| entity["__identifier"] == kind).count();
            if map.objects().any(|(_, it)| it.class == kind) && count as i64 > most {
                let limit = format!("The project allows only {most} {kind} in a world");
                self.plan.notes.retain(|note| !note.starts_with(&limit));
                self.plan.note(format!(
                    "{limit}, and now has {count}. Delete one, or raise the limit in LDtk"
                ));
            }
        }
    }

    /// Brings up to date all that depends on the levels that have changed.
    fn finish(mut self) -> LdtkProject<'p> {
        references::mend(&mut self.project, &self.changed, self.plan);
        if self.is_any_resized {
            derived::update_neighbours(&mut self.project);
            // In a linear world, the levels after it have moved.
            self.changed.extend(self.project.levels().map(|it| it.text("iid").to_owned()));
        }
        derived::update_contents(&mut self.project, &self.changed);
        if derived::has_other_exports(&self.project) {
            self.plan.note("Save the project in LDtk once, to bring its own exports up to date");
        }
        if self.ids.has_given_uids() {
            self.project.root.set("nextUid", self.ids.next_uid);
        }
        self.project
    }
}
