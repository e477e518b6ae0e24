//! Bringing sections from one file into another, with the resources that they name.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use tscn::{Document, Section, SectionKind, ValueRef};

use super::edit::{self, DocumentEdit};
use super::file::{FileSection, GodotFile, resource_kind};
use super::project::{GodotProject, SCHEME};
use crate::formats::Error;
use crate::formats::codecs::common::limits::NESTING;

/// A file that is being edited, and what it declares. A resource that it has already is shared.
pub(super) struct SceneEdit<'a> {
    project: &'a GodotProject<'a>,
    pub sections: DocumentEdit,
    /// The id of each resource, by what it is.
    known: BTreeMap<String, String>,
    ids: BTreeSet<String>,
    /// The id that each resource of another file has here. The file is held, so that no other gets its
    /// address.
    imported: BTreeMap<(*const GodotFile, usize), (String, Rc<GodotFile>)>,
}

impl<'a> SceneEdit<'a> {
    pub fn empty(project: &'a GodotProject<'a>) -> Self {
        let (known, ids, imported) = Default::default();
        Self { project, sections: DocumentEdit::empty(), known, ids, imported }
    }

    pub fn of(project: &'a GodotProject<'a>, file: &Rc<GodotFile>) -> Self {
        let mut scene =
            Self { sections: DocumentEdit::new(&file.document), ..Self::empty(project) };
        for resource in file.sections().filter(|it| resource_kind(it.section()).is_some()) {
            let id = resource.field("id").unwrap_or("").to_owned();
            let identity = identity(&with_project_path(project, &resource));
            scene.known.entry(identity).or_insert_with(|| id.clone());
            scene.ids.insert(id);
        }
        scene
    }

    /// A copy of another file's section, which names the same resources by their ids in this one.
    pub fn adopt(&mut self, section: &FileSection) -> Result<Section, Error> {
        self.adopt_within(section, 0)
    }

    fn adopt_within(&mut self, from: &FileSection, depth: usize) -> Result<Section, Error> {
        NESTING.allow(depth).map_err(|it| from.error(it.within("a resource")))?;
        let mut section = with_project_path(self.project, from);
        let mut respell = |text: &mut String, references: &mut Vec<ValueRef>| {
            let mut ids = Vec::new();
            for ValueRef { kind, id, span } in std::mem::take(references) {
                let undeclared =
                    || from.error(format!("{}(\"{id}\") is not declared", kind.ctor()));
                let resource = from.file.declaration(kind, &id).ok_or_else(undeclared)?;
                ids.push((span, self.import(&resource, depth)?));
            }
            *text = edit::with_strings(text, ids);
            Ok::<(), Error>(())
        };
        for field in &mut section.fields {
            respell(&mut field.value_raw, &mut field.refs)?;
            field.paths.clear();
        }
        for property in &mut section.props {
            respell(&mut property.value_raw, &mut property.refs)?;
            property.paths.clear();
        }
        section.trailing.clear();
        Ok(section)
    }

    fn import(&mut self, resource: &FileSection, depth: usize) -> Result<String, Error> {
        let key = (Rc::as_ptr(&resource.file), resource.index);
        if let Some((id, _)) = self.imported.get(&key) {
            return Ok(id.clone());
        }
        let mut section = self.adopt_within(resource, depth + 1)?;
        let id = self.known.entry(identity(&section)).or_insert_with(|| {
            let own = resource.field("id").unwrap_or("");
            let numbered = (self.ids.len()..).map(|number| format!("{own}_{number}"));
            let mut choices = [own.to_owned()].into_iter().chain(numbered);
            let id = choices.find(|it| !self.ids.contains(it)).unwrap_or_default();
            edit::set_text_field(&mut section, "id", &id);
            self.ids.insert(id.clone());
            self.sections.add(section);
            id
        });
        self.imported.insert(key, (id.clone(), Rc::clone(&resource.file)));
        Ok(id.clone())
    }
}

/// A copy of a section in which any path from the file's own folder is one from the project's.
pub(super) fn with_project_path(project: &GodotProject<'_>, from: &FileSection) -> Section {
    let mut section = from.section().clone();
    let relative = from
        .field("path")
        .filter(|it| from.kind() == SectionKind::ExtResource && !it.starts_with(SCHEME));
    if let Some(path) =
        relative.and_then(|it| project.spell(&project.resolve(&from.file.path, it)?))
    {
        edit::set_text_field(&mut section, "path", &path);
    }
    section
}

/// A text that is the same for two resources if either can stand for the other.
fn identity(resource: &Section) -> String {
    let mut section = Section { trailing: String::new(), ..resource.clone() };
    section.fields.retain(|it| matches!(&*it.name, "type" | "path"));
    Document { lead: String::new(), sections: vec![section] }.to_source()
}
