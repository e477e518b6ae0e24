//! A map, a tileset or a template of Tiled's, as one tree for both of its syntaxes.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::classes::ProjectClasses;
use super::from_json;
use crate::formats::codecs::common::limits;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::syntax::xml::{self, XmlElement};
use crate::formats::{Error, Fault, paths};

/// The elements that are layers, and not groups of them.
pub(super) const LAYERS: [&str; 3] = ["layer", "objectgroup", "imagelayer"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TiledSyntax {
    Xml,
    Json,
}

#[derive(Clone)]
pub(super) struct TiledFile<'a> {
    /// Where it is, which its paths are relative to.
    pub path: PathBuf,
    /// That of its text. A file that is yet to be written has none.
    pub syntax: Option<TiledSyntax>,
    pub root: XmlElement,
    pub classes: Rc<ProjectClasses>,
    /// For the tilesets, templates and images that it names.
    pub files: &'a dyn FileReader,
}

/// A layer of any kind, with the offset and the visibility that it inherits from its groups.
pub(super) struct NestedLayer<'a> {
    pub element: &'a XmlElement,
    /// The way to it from the root: at each step, a position among the children.
    pub address: Vec<usize>,
    pub offset: (f64, f64),
    pub is_hidden: bool,
    /// The groups that it is in, outermost first.
    pub groups: Vec<&'a XmlElement>,
}

impl<'a> TiledFile<'a> {
    /// A map that is yet to be written.
    pub fn new_map(path: &Path, root: XmlElement, files: &'a dyn FileReader) -> Self {
        Self { path: path.to_owned(), syntax: None, root, classes: Rc::default(), files }
    }

    pub fn open_map(path: &Path, files: &'a dyn FileReader) -> Result<Self, Error> {
        Self::parse_map(path, &files.read_text(path)?, files)
    }

    pub fn parse_map(path: &Path, text: &str, files: &'a dyn FileReader) -> Result<Self, Error> {
        Self::parse(path, text, "map", Rc::new(ProjectClasses::near(path, files)?), files)
    }

    /// Opens the file that one of its elements points to, which is a "tileset" or a "template".
    pub fn open_referenced(
        &self,
        pointer: &XmlElement,
        written: &str,
        kind: &str,
    ) -> Result<Self, Error> {
        let path = self.resolve(written);
        if !self.files.is_file(&path) {
            let cause = format!("its {kind} {} is missing", path.display());
            return Err(self.error(pointer.fault(cause)));
        }
        Self::parse(
            &path,
            &self.files.read_text(&path)?,
            kind,
            Rc::clone(&self.classes),
            self.files,
        )
    }

    fn parse(
        path: &Path,
        text: &str,
        kind: &str,
        classes: Rc<ProjectClasses>,
        files: &'a dyn FileReader,
    ) -> Result<Self, Error> {
        let is_json = ["tmj", "tsj", "tj", "json"].iter().any(|it| paths::has_extension(path, it));
        let (syntax, root) = match text.trim_start().chars().next() {
            Some(first) if first == '{' || (first != '<' && is_json) => {
                (TiledSyntax::Json, from_json::parse(text, kind))
            }
            Some(_) => (TiledSyntax::Xml, xml::parse(text)),
            None => return Err(Error::new(path, "it is empty")),
        };
        let mut root = root.map_err(|fault| fault.in_file(path))?;
        if root.name != kind {
            let cause = format!("it holds a {}, and not a Tiled {kind}", root.name);
            return Err(root.fault(cause).in_file(path));
        }
        if syntax == TiledSyntax::Json {
            classes.add_member_types(&mut root);
        }
        Ok(Self { path: path.to_owned(), syntax: Some(syntax), root, classes, files })
    }

    /// An element of it, such as an embedded tileset, as if it were a file in the same place.
    pub fn part(&self, element: &XmlElement) -> Self {
        let (path, classes) = (self.path.clone(), Rc::clone(&self.classes));
        Self { path, syntax: self.syntax, root: element.clone(), classes, files: self.files }
    }

    pub fn folder(&self) -> PathBuf {
        paths::folder_of(&self.path)
    }

    /// The file that a path in it leads to.
    pub fn resolve(&self, written: &str) -> PathBuf {
        self.files.resolve(&self.folder(), written)
    }

    pub fn error(&self, fault: Fault) -> Error {
        fault.in_file(&self.path)
    }

    /// Calls a function on every element of a map but its tilesets, whose objects are only shapes.
    pub fn visit_contents(&mut self, visitor: &mut dyn FnMut(&mut XmlElement)) {
        let contents = self.root.children.iter_mut().filter(|child| child.name != "tileset");
        contents.for_each(|child| child.visit(visitor));
    }

    /// Its layers, bottom first, however deep in groups they are.
    pub fn layers(&self) -> Result<Vec<NestedLayer<'_>>, Error> {
        let root = NestedLayer {
            element: &self.root,
            address: Vec::new(),
            offset: (0.0, 0.0),
            is_hidden: false,
            groups: Vec::new(),
        };
        let mut found = Vec::new();
        let objects = |found: &[NestedLayer<'_>]| {
            found.iter().map(|it| it.element.all("object").count()).sum()
        };
        (root.collect(&mut found))
            .and_then(|()| limits::LAYERS.allow(found.len()))
            .and_then(|()| limits::OBJECTS.allow(objects(&found)))
            .map_err(|fault| self.error(fault))?;
        Ok(found)
    }
}

impl<'a> NestedLayer<'a> {
    fn collect(&self, found: &mut Vec<Self>) -> Result<(), Fault> {
        let children = self.element.children.iter().enumerate();
        let is_wanted = |element: &XmlElement| LAYERS.contains(&&*element.name);
        let own = Some(self.element).filter(|own| own.name == "group");
        for (position, element) in children.filter(|(_, e)| is_wanted(e) || e.name == "group") {
            let offset = |key| element.number(key).map(|pixels| pixels.unwrap_or(0.0));
            let placed = Self {
                element,
                address: [&self.address[..], &[position]].concat(),
                offset: (self.offset.0 + offset("offsetx")?, self.offset.1 + offset("offsety")?),
                is_hidden: self.is_hidden || element.get("visible") == Some("0"),
                groups: self.groups.iter().copied().chain(own).collect(),
            };
            if is_wanted(element) { found.push(placed) } else { placed.collect(found)? }
        }
        Ok(())
    }
}

/// Rewrites every path in an element that moves from one folder to another.
pub(super) fn rebase(element: &mut XmlElement, from: &Path, to: &Path, files: &dyn FileReader) {
    element.visit(&mut |element| {
        let key = match &*element.name {
            "tileset" | "image" => "source",
            "object" => "template",
            "export" => "target",
            "property" | "item" if element.get("type") == Some("file") => "value",
            _ => return,
        };
        if let Some(moved) = element.get(key).map(|path| files.rebase(path, from, to)) {
            element.set(key, moved);
        }
    });
}

/// The class of an element. For a tile or an object, only Tiled 1.9 calls it so, and not `type`.
pub(super) fn class_of(element: &XmlElement) -> Option<&str> {
    ["type", "class"].into_iter().filter_map(|key| element.get(key)).find(|class| !class.is_empty())
}
