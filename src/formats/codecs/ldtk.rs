//! LDtk's projects.
//!
//! A project is held as its JSON, with any external levels put in their places, and is changed
//! only where a level is added or differs. Whatever Waytile does not model goes back as it came.

mod definitions;
mod lenient_json;
mod placement;
mod read;
mod rules;
mod save;
mod whole;
mod write;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use self::lenient_json::LenientJson;
use super::common::codec::{Codec, InputFile, WriteRequest};
use super::common::export::ExportPlan;
use super::common::maps::MapWithRoute;
use super::common::parsed::ParsedFile;
use super::common::reader::FileReader;
use super::syntax::encoding;
use crate::formats::codecs::common::limits;
use crate::formats::paths::{self, UniqueNames};
use crate::formats::{Error, Fault};
use crate::map::MapEditor;

pub(crate) struct LdtkCodec;

/// An LDtk project, as its JSON.
#[derive(Clone)]
struct LdtkProject {
    /// Where it is, which its paths are relative to.
    path: PathBuf,
    root: Value,
    /// The files of external levels, by the path that the project gives.
    external: BTreeMap<String, ExternalLevel>,
}

/// An external level, as it was read.
#[derive(Clone)]
struct ExternalLevel {
    /// Its entry in the project's file, which has no layers.
    stub: Value,
    /// The whole level, which replaces the stub while the project is in memory.
    level: Value,
    /// Its file, which is written back as it is if the level has not changed.
    bytes: Vec<u8>,
}

impl Codec for LdtkCodec {
    fn title(&self) -> &'static str {
        "LDtk project"
    }

    fn extension(&self) -> &'static str {
        "ldtk"
    }

    fn holds_many(&self) -> bool {
        true
    }

    fn map_editor(&self) -> Option<MapEditor> {
        Some(MapEditor::Ldtk)
    }

    fn recognises(&self, input: &InputFile<'_>) -> bool {
        input.has_extension(&["ldtk", "ldtkl"]) || input.is_json_with("jsonVersion")
    }

    fn read(&self, input: &InputFile<'_>) -> Result<ParsedFile, Error> {
        read::document(&LdtkProject::parse(input.path, &input.text, input.files)?)
    }

    fn read_maps(&self, input: &InputFile<'_>) -> Result<Vec<MapWithRoute>, Error> {
        whole::read(&LdtkProject::parse(input.path, &input.text, input.files)?, input.files)
    }

    fn write(&self, request: &WriteRequest<'_>, plan: &mut ExportPlan) -> Result<(), Error> {
        let WriteRequest { items, path, .. } = *request;
        let maps: Option<Vec<_>> = items.iter().map(|item| item.map_of(MapEditor::Ldtk)).collect();
        let project = match maps {
            Some(maps) => whole::write(request, items, &maps, plan)?,
            None => write::project(request, items, path, plan)?,
        };
        // Another project's level files are its own, and must not be changed under it.
        let is_in_place = paths::absolute(path) == paths::absolute(&project.path);
        save::plan(project, path, is_in_place, request.files, plan);
        Ok(())
    }

    fn copy(&self, input: &InputFile<'_>, path: &Path, plan: &mut ExportPlan) -> Result<(), Error> {
        let project = LdtkProject::parse(input.path, &input.text, input.files)?;
        read::document(&project)?;
        if !project.external.is_empty() && project.folder() == paths::folder_of(path) {
            plan.note("The copy shares its external level files with the original");
        }
        save::plan(project, path, true, input.files, plan);
        Ok(())
    }
}

impl LdtkProject {
    fn open(path: &Path, files: &dyn FileReader) -> Result<Self, Error> {
        Self::parse(path, &files.read_text(path)?, files)
    }

    fn parse(path: &Path, text: &str, files: &dyn FileReader) -> Result<Self, Error> {
        let mut root: Value =
            serde_json::from_str(text).map_err(|e| Fault::from(e).in_file(path))?;
        if !root["defs"].is_object() {
            let cause = match root.get("layerInstances") {
                Some(_) => "it is one level of an LDtk project; open the project's .ldtk file",
                None => "it is not an LDtk project",
            };
            return Err(Error::new(path, cause));
        }
        let (folder, mut external) = (paths::folder_of(path), BTreeMap::new());
        for level in levels_mut(&mut root) {
            let written = level.text("externalRelPath").to_owned();
            if !written.is_empty() && level["layerInstances"].is_null() {
                let file =
                    ExternalLevel::open(&paths::resolve(&folder, &written), level, path, files)?;
                level.clone_from(&file.level);
                external.insert(written, file);
            }
        }
        let project = Self { path: path.to_owned(), root, external };
        project.check_limits().map_err(|fault| fault.in_file(path))?;
        Ok(project)
    }

    fn check_limits(&self) -> Result<(), Fault> {
        limits::LAYERS.allow(self.defs("layers").len())?;
        let groups = self.defs("layers").iter().flat_map(|def| def.list("autoRuleGroups"));
        limits::RULES.allow(groups.map(|group| group.list("rules").len()).sum())?;
        self.levels().try_for_each(|level| {
            let layers = level.list("layerInstances");
            let entities = layers.iter().map(|layer| layer.list("entityInstances").len());
            (limits::LAYERS.allow(layers.len()))
                .and_then(|()| limits::OBJECTS.allow(entities.sum()))
                .map_err(|fault| fault.within(format_args!("level {:?}", level.text("identifier"))))
        })
    }

    /// Whether an LDtk before this version saved it.
    fn is_older_than(&self, version: [u32; 3]) -> bool {
        self.root.text("jsonVersion").split('.').map(|it| it.parse().unwrap_or(0)).lt(version)
    }

    fn folder(&self) -> PathBuf {
        paths::folder_of(&self.path)
    }

    /// The levels of all its worlds.
    fn levels(&self) -> impl Iterator<Item = &Value> {
        let worlds = self.root.list("worlds").iter().chain([&self.root]);
        worlds.flat_map(|world| world.list("levels"))
    }

    /// The definitions of one kind: "layers", "tilesets" or "entities".
    fn defs(&self, kind: &str) -> &[Value] {
        self.root["defs"].list(kind)
    }

    /// The definition of one kind that has this uid.
    fn def(&self, kind: &str, uid: &Value) -> Option<&Value> {
        self.defs(kind).iter().find(|def| !uid.is_null() && def["uid"] == *uid)
    }

    /// Takes out every level, and all worlds but the first.
    fn remove_levels(&mut self) {
        let root = &mut self.root;
        root.get_mut("worlds")
            .and_then(Value::as_array_mut)
            .into_iter()
            .for_each(|it| it.truncate(1));
        root.list_mut("worlds").iter_mut().for_each(|world| world.edit("levels", Vec::clear));
        root.edit("levels", Vec::clear);
        for entry in root.list_mut("toc") {
            entry.edit_if_there("instances", Vec::clear);
            entry.edit_if_there("instancesData", Vec::clear);
        }
    }

    /// The world that new levels go in. In a project of one world, that is its root.
    fn first_world(&self) -> &Value {
        self.root.list("worlds").first().unwrap_or(&self.root)
    }

    /// Adds a level to the first world, and gives its number.
    fn add_level(&mut self, level: Value) -> usize {
        let number = self.first_world().list("levels").len();
        match self.root.list_mut("worlds").first_mut() {
            Some(world) => world.edit("levels", |levels| levels.push(level)),
            None => self.root.edit("levels", |levels| levels.push(level)),
        }
        number
    }

    /// What to call each level. Two worlds may have levels of one name.
    fn level_names(&self) -> Vec<String> {
        let mut names = UniqueNames::default();
        self.levels().map(|level| names.claim(level.text("identifier"), '_')).collect()
    }

    /// A name for a new level that no other has.
    fn free_name(&self, name: &str) -> String {
        let mut names = UniqueNames::default();
        self.levels().for_each(|level| drop(names.claim(level.text("identifier"), '_')));
        names.claim(&lenient_json::identifier(name), '_')
    }

    fn def_named(&self, kind: &str, name: &str) -> Option<&Value> {
        self.defs(kind).iter().find(|def| def.text("identifier") == name)
    }
}

/// The same levels as [`LdtkProject::levels`], in the same order.
fn levels_mut(root: &mut Value) -> Vec<&mut Value> {
    let (mut in_worlds, mut at_root) = (Vec::new(), Vec::new());
    for (key, member) in root.as_object_mut().into_iter().flatten() {
        match (&**key, member.as_array_mut()) {
            ("worlds", Some(worlds)) => {
                in_worlds.extend(worlds.iter_mut().flat_map(|w| w.list_mut("levels")));
            }
            ("levels", Some(levels)) => at_root.extend(levels),
            _ => {}
        }
    }
    in_worlds.into_iter().chain(at_root).collect()
}

impl ExternalLevel {
    fn open(
        path: &Path,
        stub: &Value,
        project: &Path,
        files: &dyn FileReader,
    ) -> Result<Self, Error> {
        if !files.is_file(path) {
            let (name, path) = (stub.text("identifier"), path.display());
            return Err(Error::new(
                project,
                format!("the level \"{name}\" is in {path}, which is missing"),
            ));
        }
        let bytes = files.read(path)?;
        let parsed = serde_json::from_str::<serde_json::Map<_, _>>(&encoding::decode(&bytes));
        let mut level = Value::from(parsed.map_err(|error| Fault::from(error).in_file(path))?);
        level.set("externalRelPath", stub["externalRelPath"].clone());
        Ok(Self { stub: stub.clone(), level, bytes })
    }
}
