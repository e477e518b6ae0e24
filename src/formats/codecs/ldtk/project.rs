//! An LDtk project as its JSON, with any external levels put in their places.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::lenient_json::LenientJson;
use super::names::IdentifierStyle;
use crate::formats::codecs::common::limits;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::syntax::encoding;
use crate::formats::paths::{self, UniqueNames};
use crate::formats::{Error, Fault};

#[derive(Clone)]
pub(super) struct LdtkProject<'a> {
    /// Where it is, which its paths are relative to.
    pub path: PathBuf,
    /// Whether it was read from there, and is not yet to be written.
    pub is_read: bool,
    pub root: Value,
    /// The files of external levels, by the path that the project gives.
    pub external: BTreeMap<String, ExternalLevel>,
    pub files: &'a dyn FileReader,
}

/// An external level, as it was read.
#[derive(Clone)]
pub(super) struct ExternalLevel {
    /// Its entry in the project's file, which has no layers.
    pub stub: Value,
    /// The whole level, which replaces the stub while the project is in memory.
    pub level: Value,
    pub bytes: Vec<u8>,
}

impl<'a> LdtkProject<'a> {
    pub fn open(path: &Path, files: &'a dyn FileReader) -> Result<Self, Error> {
        Self::parse(path, &files.read_text(path)?, files)
    }

    pub fn parse(path: &Path, text: &str, files: &'a dyn FileReader) -> Result<Self, Error> {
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
                    ExternalLevel::open(&files.resolve(&folder, &written), level, path, files)?;
                level.clone_from(&file.level);
                external.insert(written, file);
            }
        }
        let project = Self { path: path.to_owned(), is_read: true, root, external, files };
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
    pub fn is_older_than(&self, version: [u32; 3]) -> bool {
        self.root.text("jsonVersion").split('.').map(|it| it.parse().unwrap_or(0)).lt(version)
    }

    pub fn folder(&self) -> PathBuf {
        paths::folder_of(&self.path)
    }

    /// The file that a path in it leads to.
    pub fn resolve(&self, written: &str) -> PathBuf {
        self.files.resolve(&self.folder(), written)
    }

    /// Its worlds, and then its root, which is the world of a project that has only one.
    pub fn worlds(&self) -> impl Iterator<Item = &Value> {
        self.root.list("worlds").iter().chain([&self.root])
    }

    /// The world of the level that has this number.
    pub fn world_of(&self, number: usize) -> &Value {
        let mut of_levels = self.worlds().flat_map(|it| it.list("levels").iter().map(move |_| it));
        of_levels.nth(number).unwrap_or(&self.root)
    }

    /// How references spell one of [`Self::worlds`].
    pub fn iid_of<'v>(&'v self, world: &'v Value) -> &'v str {
        world.text(if std::ptr::eq(world, &self.root) { "dummyWorldIid" } else { "iid" })
    }

    pub fn level(&self, number: usize) -> &Value {
        self.levels().nth(number).unwrap_or(&Value::Null)
    }

    pub fn level_mut(&mut self, number: usize) -> &mut Value {
        levels_mut(&mut self.root).swap_remove(number)
    }

    /// The levels of all its worlds.
    pub fn levels(&self) -> impl Iterator<Item = &Value> {
        self.worlds().flat_map(|world| world.list("levels"))
    }

    /// The definitions of one kind: "layers", "tilesets" or "entities".
    pub fn defs(&self, kind: &str) -> &[Value] {
        self.root["defs"].list(kind)
    }

    /// The definition of one kind that has this uid.
    pub fn def(&self, kind: &str, uid: &Value) -> Option<&Value> {
        self.defs(kind).iter().find(|def| !uid.is_null() && def["uid"] == *uid)
    }

    /// Takes out every level but the one that has this number, if any, and every other world.
    pub fn keep_only(&mut self, number: Option<usize>) {
        let kept = Vec::from_iter(number.map(|number| self.level(number).clone()));
        let world = number.map_or(self.first_world(), |number| self.world_of(number));
        let world = self.worlds().position(|it| std::ptr::eq(it, world)).unwrap_or(0);
        self.root.edit_if_there("worlds", |all| *all = Vec::from_iter(all.get(world).cloned()));
        self.root.edit("levels", Vec::clear);
        match self.root.list_mut("worlds").first_mut() {
            Some(world) => world.set("levels", kept),
            None => self.root.set("levels", kept),
        }
    }

    /// The world that new levels go in. In a project of one world, that is its root.
    pub fn first_world(&self) -> &Value {
        self.root.list("worlds").first().unwrap_or(&self.root)
    }

    /// Adds a level to the first world, and gives its number.
    pub fn add_level(&mut self, level: Value) -> usize {
        let number = self.first_world().list("levels").len();
        match self.root.list_mut("worlds").first_mut() {
            Some(world) => world.edit("levels", |levels| levels.push(level)),
            None => self.root.edit("levels", |levels| levels.push(level)),
        }
        number
    }

    /// What to call each level. Two worlds may have levels of one name.
    pub fn level_names(&self) -> Vec<String> {
        let mut names = UniqueNames::default();
        self.levels().map(|level| names.claim(level.text("identifier"), '_')).collect()
    }

    /// A name for a new level that no other has.
    pub fn free_name(&self, name: &str) -> String {
        let mut names = UniqueNames::default();
        self.levels().for_each(|level| drop(names.claim(level.text("identifier"), '_')));
        names.claim(&self.style().identifier(name), '_')
    }

    pub fn style(&self) -> IdentifierStyle {
        IdentifierStyle::named(self.root.text("identifierStyle"))
    }

    /// The definition of one kind that has this name or, as a change of the project's style would
    /// leave it, the same in another case.
    pub fn def_named(&self, kind: &str, name: &str) -> Option<&Value> {
        let find = |test: fn(&str, &str) -> bool| {
            self.defs(kind).iter().find(|def| test(def.text("identifier"), name))
        };
        find(str::eq).or_else(|| find(str::eq_ignore_ascii_case))
    }
}

/// The entities of all the layers of a level.
pub(super) fn entities_in(level: &Value) -> impl Iterator<Item = &Value> {
    level.list("layerInstances").iter().flat_map(|layer| layer.list("entityInstances"))
}

/// The same levels as [`LdtkProject::levels`], in the same order.
pub(super) fn levels_mut(root: &mut Value) -> Vec<&mut Value> {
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
