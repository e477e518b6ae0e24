//! Tiled's maps, in XML (TMX) and in JSON (TMJ).
//!
//! Both are held as one XML tree, which is changed only where a level differs from it. Whatever
//! Waytile does not model therefore goes back into the file as it came.

mod additions;
mod cells;
mod from_json;
mod objects;
mod old_json;
mod read;
mod terrains;
mod tileset;
mod to_json;
mod whole;
mod write;

use std::path::{Path, PathBuf};

pub(crate) use self::cells::Gid;
use super::common::codec::{Codec, InputFile, WriteRequest};
use super::common::export::ExportPlan;
use super::common::maps::MapWithRoute;
use super::common::parsed::ParsedFile;
use super::common::reader::FileReader;
use super::syntax::xml::{self, XmlElement};
use crate::formats::codecs::common::limits;
use crate::formats::{Error, Fault, Format, paths};
use crate::map::MapEditor;
/// Reads and writes Tiled's maps, in one of its two syntaxes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TiledCodec {
    Xml,
    Json,
}

/// A map, a tileset or a template.
#[derive(Clone)]
struct TiledFile<'a> {
    /// Where it is, which its paths are relative to.
    path: PathBuf,
    root: XmlElement,
    /// For the tilesets, templates and images that it names.
    files: &'a dyn FileReader,
}

/// A layer of any kind, with the offset and the visibility that it inherits from its groups.
struct NestedLayer<'a> {
    element: &'a XmlElement,
    /// The way to it from the root: at each step, a position among the children.
    address: Vec<usize>,
    offset: (f64, f64),
    is_hidden: bool,
    /// The groups that it is in, outermost first.
    groups: Vec<&'a XmlElement>,
}

impl Codec for TiledCodec {
    fn title(&self) -> &'static str {
        match self {
            Self::Xml => "Tiled map (TMX)",
            Self::Json => "Tiled map (JSON)",
        }
    }

    fn extension(&self) -> &'static str {
        match self {
            Self::Xml => "tmx",
            Self::Json => "tmj",
        }
    }

    fn map_editor(&self) -> Option<MapEditor> {
        Some(MapEditor::Tiled)
    }

    fn recognises(&self, input: &InputFile<'_>) -> bool {
        match self {
            Self::Xml => input.has_extension(&["tmx", "xml", "tsx", "tx"]),
            Self::Json => {
                input.has_extension(&["tmj", "tsj", "tj"]) || input.is_json_with("tilewidth")
            }
        }
    }

    fn read(&self, input: &InputFile<'_>) -> Result<ParsedFile, Error> {
        let format = if *self == Self::Xml { Format::Tmx } else { Format::Tmj };
        Ok(ParsedFile { format, ..read::document(&TiledFile::of_input(input)?)? })
    }

    fn read_maps(&self, input: &InputFile<'_>) -> Result<Vec<MapWithRoute>, Error> {
        Ok(vec![whole::read(&TiledFile::of_input(input)?)?])
    }

    fn write(&self, request: &WriteRequest<'_>, plan: &mut ExportPlan) -> Result<(), Error> {
        let WriteRequest { items, path, .. } = *request;
        let item = &items[0];
        let map = match item.map_of(MapEditor::Tiled) {
            Some(map) => whole::write(request, item, map, plan)?,
            None => write::map(request, item, path, plan)?,
        };
        self.save(map, path, plan)
    }

    fn copy(&self, input: &InputFile<'_>, path: &Path, plan: &mut ExportPlan) -> Result<(), Error> {
        let map = TiledFile::of_input(input)?;
        read::document(&map)?;
        self.save(map, path, plan)
    }
}

impl TiledCodec {
    fn save(self, mut map: TiledFile<'_>, path: &Path, plan: &mut ExportPlan) -> Result<(), Error> {
        let from = map.folder();
        rebase(&mut map.root, &from, &paths::folder_of(path));
        let mut lost = Vec::new();
        let text = match self {
            Self::Xml => {
                map.root.visit(&mut |element| {
                    lost.extend(element.json_only.iter().map(|(key, _)| format!("\"{key}\"")));
                });
                map.root.print()
            }
            Self::Json => to_json::print(&map.root, &mut lost).map_err(|f| f.in_file(&map.path))?,
        };
        for what in lost {
            plan.note(format!("{what} has no place in this form of Tiled map, and is left out"));
        }
        plan.add(path, text);
        Ok(())
    }
}

impl<'a> TiledFile<'a> {
    fn of_input(input: &InputFile<'a>) -> Result<Self, Error> {
        Self::parse(input.path, &input.text, "map", input.files)
    }

    /// Opens a file whose root must be of this kind: "map", "tileset" or "template".
    fn open(path: &Path, kind: &str, files: &'a dyn FileReader) -> Result<Self, Error> {
        Self::parse(path, &files.read_text(path)?, kind, files)
    }

    fn parse(
        path: &Path,
        text: &str,
        kind: &str,
        files: &'a dyn FileReader,
    ) -> Result<Self, Error> {
        let is_json = ["tmj", "tsj", "tj", "json"].iter().any(|it| paths::has_extension(path, it));
        let root = match text.trim_start().chars().next() {
            Some(first) if first == '{' || (first != '<' && is_json) => {
                from_json::parse(text, kind)
            }
            Some(_) => xml::parse(text),
            None => Err(Fault::new("it is empty")),
        };
        let root = root.map_err(|fault| fault.in_file(path))?;
        if root.name != kind {
            let cause = format!("it holds a {}, and not a Tiled {kind}", root.name);
            return Err(root.fault(cause).in_file(path));
        }
        Ok(Self { path: path.to_owned(), root, files })
    }

    fn folder(&self) -> PathBuf {
        paths::folder_of(&self.path)
    }

    fn error(&self, fault: Fault) -> Error {
        fault.in_file(&self.path)
    }

    /// The layers of one kind, bottom first, however deep in groups they are.
    fn layers(&self, kind: &str) -> Result<Vec<NestedLayer<'_>>, Error> {
        self.layers_of(&[kind])
    }

    fn layers_of(&self, kinds: &[&str]) -> Result<Vec<NestedLayer<'_>>, Error> {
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
        (root.collect(kinds, &mut found))
            .and_then(|()| limits::LAYERS.allow(found.len()))
            .and_then(|()| limits::OBJECTS.allow(objects(&found)))
            .map_err(|fault| self.error(fault))?;
        Ok(found)
    }
}

impl<'a> NestedLayer<'a> {
    fn collect(&self, kinds: &[&str], found: &mut Vec<Self>) -> Result<(), Fault> {
        let children = self.element.children.iter().enumerate();
        let is_wanted = |element: &XmlElement| kinds.contains(&&*element.name);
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
            if is_wanted(element) { found.push(placed) } else { placed.collect(kinds, found)? }
        }
        Ok(())
    }
}

/// Rewrites every path in an element that moves from one folder to another.
fn rebase(element: &mut XmlElement, from: &Path, to: &Path) {
    element.visit(&mut |element| {
        let key = match &*element.name {
            "tileset" | "image" => "source",
            "object" => "template",
            "export" => "target",
            "property" | "item" if element.get("type") == Some("file") => "value",
            _ => return,
        };
        if let Some(moved) = element.get(key).map(|path| paths::rebase(path, from, to)) {
            element.set(key, moved);
        }
    });
}

/// The class of a tile or an object. Tiled 1.9 stores it as `class`, and other versions as `type`.
fn class_of(element: &XmlElement) -> Option<&str> {
    ["type", "class"].into_iter().filter_map(|key| element.get(key)).find(|class| !class.is_empty())
}

/// The names and values of an element's own properties.
fn properties(element: &XmlElement) -> impl Iterator<Item = (&str, &str)> {
    let all = element.all("properties").flat_map(|properties| properties.all("property"));
    all.filter_map(|one| Some((one.get("name")?, one.get("value").unwrap_or(&one.text))))
}

/// The words in an element's properties and class that may suggest its role, the most reliable
/// first.
fn hints(element: &XmlElement) -> Vec<String> {
    let hint = |(name, value): (&str, &str)| match value {
        "true" | "1" => Some(name.to_owned()),
        _ if ["role", "type", "kind", "class", "name"].contains(&&*name.to_lowercase()) => {
            Some(value.to_owned())
        }
        _ if value.parse::<f64>().is_ok_and(|amount| amount > 0.0) => Some(name.to_owned()),
        _ => None,
    };
    properties(element).filter_map(hint).chain(class_of(element).map(String::from)).collect()
}

fn property_list<'a>(pairs: impl IntoIterator<Item = (&'a str, String)>) -> XmlElement {
    let property =
        |(name, value)| XmlElement::new("property").with("name", name).with("value", value);
    XmlElement::new("properties").holding(pairs.into_iter().map(property))
}
