//! Edits to the project's list of levels.

use super::Document;
use super::history::StepId;
use crate::generate::Settings;
use crate::level::Level;
use crate::project::ProjectLevel;

/// Adds a level like the current one in size and settings, with another seed.
pub fn add(document: &mut Document) {
    let levels = &document.project().levels;
    let seed = levels.iter().map(|project_level| project_level.settings.seed).max().unwrap_or(0);
    let blank = Level::filled(document.level().size(), document.game().empty_tile());
    let project_level = ProjectLevel {
        settings: Settings {
            seed: seed.wrapping_add(1),
            ..document.project_level().settings.clone()
        },
        ..ProjectLevel::new(format!("Level {}", levels.len() + 1), blank)
    };
    append(document, "Add level", [project_level]);
    document.request_live_growth(document.history().step_id());
}

pub fn duplicate(document: &mut Document) {
    append(
        document,
        "Duplicate level",
        [ProjectLevel { source: None, exported: None, ..document.project_level().clone() }],
    );
}

/// Adds some levels under names that are not yet taken, and shows the first of them.
pub fn append(
    document: &mut Document,
    label: &str,
    project_levels: impl IntoIterator<Item = ProjectLevel>,
) {
    document.select(None);
    document.edit_levels(label, |levels| {
        let first = levels.len();
        for project_level in project_levels {
            levels.push(ProjectLevel {
                name: unused_name(&project_level.name, levels),
                ..project_level
            });
        }
        Some(first)
    });
}

/// Deletes the current level, unless it is the only one.
pub fn delete(document: &mut Document) {
    let index = document.level_index();
    if document.project().levels.len() > 1 {
        document.select(None);
        document.edit_levels("Delete level", |levels| {
            levels.remove(index);
            None
        });
    }
}

pub fn rename(document: &mut Document, name: &str) {
    let name = name.trim();
    if !name.is_empty() {
        document.edit_project_level(StepId::new(), "Rename level", |project_level| {
            project_level.name = name.into();
        });
    }
}

/// Moves the current level earlier or later in the list.
pub fn move_by(document: &mut Document, places: isize) {
    let (from, count) = (document.level_index(), document.project().levels.len());
    if let Some(to) = from.checked_add_signed(places).filter(|&to| to < count) {
        document.edit_levels("Move level", |levels| {
            levels.swap(from, to);
            Some(to)
        });
    }
}

/// A name, with a number after it if it is taken.
pub fn unused_name(wanted: &str, others: &[ProjectLevel]) -> String {
    let numbered = (2..).map(|number| format!("{wanted} ({number})"));
    let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
    names.find(|name| others.iter().all(|other| other.name != *name)).unwrap_or_default()
}
