//! Changing, adding and removing the sections of a file. All other text stays as it is.

use std::ops::Range;

use tscn::{Document, Field, Property, Section, SectionKind, Value};

use super::values::quoted;

/// The kinds of section that follow the header, in the order in which a scene must have them.
const ORDER: [SectionKind; 5] = {
    use SectionKind::*;
    [ExtResource, SubResource, Node, Connection, Editable]
};

/// A file's sections keep their positions while it is edited, and new ones get those that follow.
pub(super) struct DocumentEdit {
    lead: String,
    entries: Vec<Entry>,
    /// For each kind in [`ORDER`], the last of the file's sections that is not of a later kind.
    ends: [usize; 5],
}

struct Entry {
    section: Section,
    /// For a new section, the position of the file's section that it follows.
    after: Option<usize>,
    is_removed: bool,
}

fn rank(kind: SectionKind) -> Option<usize> {
    ORDER.iter().position(|&it| it == kind)
}

impl DocumentEdit {
    pub fn new(document: &Document) -> Self {
        let end =
            |at| document.sections.iter().rposition(|it| rank(it.kind).is_some_and(|it| it <= at));
        let entry =
            |section: &Section| Entry { section: section.clone(), after: None, is_removed: false };
        Self {
            lead: document.lead.clone(),
            entries: document.sections.iter().map(entry).collect(),
            ends: [0, 1, 2, 3, 4].map(|at| end(at).unwrap_or(0)),
        }
    }

    /// A scene with nothing in it.
    pub fn empty() -> Self {
        Self::new(&Document {
            lead: String::new(),
            sections: vec![new_section(SectionKind::GdScene)],
        })
    }

    pub fn section_mut(&mut self, index: usize) -> &mut Section {
        &mut self.entries[index].section
    }

    pub fn remove(&mut self, index: usize) {
        self.entries[index].is_removed = true;
    }

    /// Adds a section after the others of its kind, and gives its position.
    pub fn add(&mut self, section: Section) -> usize {
        let end = self.ends[rank(section.kind).unwrap_or(ORDER.len() - 1)];
        self.add_after(end, section)
    }

    /// Adds a section after one of the file's, and after any that have been added there.
    pub fn add_after(&mut self, index: usize, section: Section) -> usize {
        self.entries.push(Entry { section, after: Some(index), is_removed: false });
        self.entries.len() - 1
    }

    pub fn into_text(self) -> String {
        let has_new_resources =
            self.entries.iter().any(|it| it.after.is_some() && is_resource(&it.section));
        let old_count = self.entries.iter().take_while(|it| it.after.is_none()).count();
        let mut kept =
            Vec::from_iter(self.entries.into_iter().enumerate().filter(|it| !it.1.is_removed));
        kept.sort_unstable_by_key(|(index, it)| match it.after {
            Some(after) => (after, rank(it.section.kind), *index),
            None => (*index, None, *index),
        });
        // Where two sections are new neighbours, the gap between them is as Godot would leave it.
        for at in 0..kept.len() {
            let next = kept.get(at + 1).map(|(index, it)| (*index, it.section.kind));
            let (index, Entry { section, after, .. }) = &mut kept[at];
            let old_next = Some(*index + 1).filter(|&it| it < old_count);
            if after.is_none() && next.map(|it| it.0) == old_next {
                continue;
            }
            let is_one_line = !matches!(section.kind, SectionKind::Node | SectionKind::SubResource);
            let is_close = next.is_none_or(|(_, kind)| kind == section.kind && is_one_line);
            let gap = if is_close { "\n" } else { "\n\n" };
            section.trailing = format!("{}{gap}", section.trailing.trim_end());
        }
        let mut sections = Vec::from_iter(kept.into_iter().map(|(_, it)| it.section));
        let steps = sections.iter().filter(|it| is_resource(it)).count() + 1;
        if has_new_resources && sections[0].field("load_steps").is_some() {
            set_field(&mut sections[0], "load_steps", Value::Num(steps as f64), steps.to_string());
        }
        Document { lead: self.lead, sections }.to_source()
    }
}

fn is_resource(section: &Section) -> bool {
    matches!(section.kind, SectionKind::ExtResource | SectionKind::SubResource)
}

pub(super) fn new_section(kind: SectionKind) -> Section {
    let (open_sep, fields, close_sep, props, trailing) = Default::default();
    Section { kind, tag: kind.tag().to_owned(), open_sep, fields, close_sep, props, trailing }
}

/// Sets a field of a heading to a string.
pub(super) fn set_text_field(section: &mut Section, name: &str, text: &str) {
    if section.field_str(name) != Some(text) {
        set_field(section, name, Value::Str(text.to_owned()), quoted(text));
    }
}

pub(super) fn set_field(section: &mut Section, name: &str, value: Value, value_raw: String) {
    let (sep_eq, sep_val, refs, paths) = Default::default();
    let (sep_before, name) = (" ".to_owned(), name.to_owned());
    let new = Field { sep_before, name, sep_eq, sep_val, value, value_raw, refs, paths };
    match section.fields.iter_mut().find(|it| it.name == new.name) {
        Some(old) => *old = new,
        None => section.fields.push(new),
    }
}

/// Sets a property to a value, as the file is to spell it.
pub(super) fn set_property(section: &mut Section, key: &str, spelled: String) {
    if let Some(old) = section.props.iter_mut().rfind(|it| it.key == key) {
        return respell(old, spelled);
    }
    let is_plain = key.chars().all(|it| it.is_ascii_alphanumeric() || "_/".contains(it));
    section.props.push(Property {
        lead: "\n".to_owned(),
        key_raw: if is_plain { key.to_owned() } else { quoted(key) },
        key: key.to_owned(),
        sep_eq: " ".to_owned(),
        sep_val: " ".to_owned(),
        value: Value::Ident(String::new()),
        value_raw: spelled,
        refs: Vec::new(),
        paths: Vec::new(),
    });
}

/// Changes how a property is spelled. Its parsed value is out of date until the text is read again.
pub(super) fn respell(property: &mut Property, spelled: String) {
    (property.value_raw, property.refs, property.paths) = (spelled, Vec::new(), Vec::new());
}

/// A text with other strings in place of some of its quoted ones, which are given in order.
pub(super) fn with_strings(
    text: &str,
    strings: impl IntoIterator<Item = (Range<usize>, String)>,
) -> String {
    let (mut new, mut done) = (String::new(), 0);
    for (span, string) in strings {
        new.extend([&text[done..span.start], &quoted(&string)]);
        done = span.end;
    }
    new + &text[done..]
}
