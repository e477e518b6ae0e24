//! One parsed scene or resource file, and the sections of it.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use tscn::{Document, RefKind, Section, SectionKind, Value};

use crate::formats::{Error, Fault};

pub(super) struct GodotFile {
    pub path: PathBuf,
    pub document: Document,
    /// The position of the section that declares each resource.
    resources: FxHashMap<(RefKind, String), usize>,
}

/// A section, with the file in which the resources that it names are declared.
#[derive(Clone)]
pub(super) struct FileSection {
    pub file: Rc<GodotFile>,
    pub index: usize,
}

impl GodotFile {
    pub fn parse(path: &Path, text: &str) -> Result<Rc<Self>, Error> {
        refuse_other_formats(text).map_err(|fault| fault.in_file(path))?;
        let document = Document::parse(text)
            .map_err(|it| Fault::at(it.line, it.column, it.kind).in_file(path))?;
        let declared = |(index, section): (usize, &Section)| {
            Some(((resource_kind(section)?, section.field_str("id")?.to_owned()), index))
        };
        let resources = document.sections.iter().enumerate().filter_map(declared).collect();
        Ok(Rc::new(Self { path: path.to_owned(), document, resources }))
    }

    pub fn sections(self: &Rc<Self>) -> impl Iterator<Item = FileSection> {
        (0..self.document.sections.len()).map(|index| FileSection { file: Rc::clone(self), index })
    }

    pub fn declaration(self: &Rc<Self>, kind: RefKind, id: &str) -> Option<FileSection> {
        let index = *self.resources.get(&(kind, id.to_owned()))?;
        Some(FileSection { file: Rc::clone(self), index })
    }

    /// The section that declares the resource which a value names.
    pub fn declaration_of(self: &Rc<Self>, value: &Value) -> Option<FileSection> {
        let Value::Call { name, args } = value else { return None };
        let kind = [RefKind::Ext, RefKind::Sub].into_iter().find(|it| it.ctor() == name)?;
        self.declaration(kind, args.first()?.as_str()?)
    }
}

impl FileSection {
    pub fn section(&self) -> &Section {
        &self.file.document.sections[self.index]
    }

    pub fn kind(&self) -> SectionKind {
        self.section().kind
    }

    /// A field of its heading that is a string.
    pub fn field(&self, name: &str) -> Option<&str> {
        self.section().field_str(name)
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.section().props.iter().rfind(|it| it.key == key).map(|it| &it.value)
    }

    /// The declaration of the resource that one of its properties names.
    pub fn declaration_in(&self, key: &str) -> Option<Self> {
        self.file.declaration_of(self.get(key)?)
    }

    /// The type of the resource that it is.
    pub fn class(&self) -> &str {
        let of_file = || self.file.document.header().field_str("type");
        self.field("type").or_else(of_file).unwrap_or("")
    }

    pub fn error(&self, cause: impl Display) -> Error {
        let Document { lead, sections } = &self.file.document;
        let before = Document { lead: lead.clone(), sections: sections[..self.index].to_vec() };
        Fault::on_line(before.to_source().matches('\n').count() + 1, cause).in_file(&self.file.path)
    }
}

pub(super) fn resource_kind(section: &Section) -> Option<RefKind> {
    match section.kind {
        SectionKind::ExtResource => Some(RefKind::Ext),
        SectionKind::SubResource => Some(RefKind::Sub),
        _ => None,
    }
}

/// The header of a file, which can be had without parsing the rest.
pub(super) fn header(text: &str) -> Option<Section> {
    let line = text.lines().find(|line| line.starts_with('['))?;
    Document::parse(line).ok()?.sections.into_iter().next()
}

fn refuse_other_formats(text: &str) -> Result<(), Fault> {
    if text.starts_with("RSRC") || text.starts_with("RSCC") {
        return Err(Fault::new("it is in Godot's binary format; save it there as .tscn or .tres"));
    }
    match header(text).and_then(|it| it.field("format")?.value.as_num()) {
        Some(..3.0) => Err(Fault::on_line(1, "it is from Godot 3; convert the project in Godot 4")),
        Some(format @ 5.0..) => {
            Err(Fault::on_line(1, format!("its format is {format}, and only 3 and 4 can be read")))
        }
        _ => Ok(()),
    }
}
