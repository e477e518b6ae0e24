//! Writing levels in any format. Every file is made in memory first, so that a failure, or a
//! refusal to overwrite, leaves the disk as it was.

mod conflict;
mod maps;
mod writing;

use std::path::Path;

use super::snapshot::DiskSnapshot;
use super::{embedded, level_files};
use crate::formats::codecs::common::codec::WriteRequest;
pub use crate::formats::codecs::common::export::{ExportItem, ExportOptions, ExportPlan};
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::paths::UniqueNames;
use crate::formats::{Error, Format, paths};
use crate::game::Game;
use crate::map::Map;

/// An export of levels: their game, the format and the options. It plans the files to write.
#[derive(Clone, Copy, Debug)]
pub struct Export<'a> {
    /// The game that they are of.
    pub game: &'a Game,
    /// The format to write.
    pub format: Format,
    /// What to include. Each format ignores those that it has no use for.
    pub options: &'a ExportOptions,
}

impl Export<'_> {
    /// Refuses a base that is not a file of the same editor as the format.
    pub(crate) fn check_base(&self) -> Result<(), Error> {
        let Some(base) = &self.options.base else { return Ok(()) };
        let cause = match level_files::file_of(base)?.1 {
            own if own.shares_editor_with(self.format) => return Ok(()),
            own if own.has_layers() => format!("it cannot be saved as {}", self.format.name()),
            _ => "levels can be put only into a Tiled map, an LDtk project or a Godot scene"
                .to_owned(),
        };
        Err(Error::new(base, cause))
    }

    /// Plans one file.
    pub fn to_file(&self, items: &[ExportItem], path: &Path) -> Result<ExportPlan, Error> {
        if items.is_empty() {
            return Err(Error::new(path, "there is no level to write"));
        }
        if items.len() > 1 && !self.format.holds_many() {
            return Err(Error::new(path, "several levels need a folder, not a file"));
        }
        self.check_base()?;
        let (mut plan, files) = (ExportPlan::default(), DiskSnapshot::default());
        self.plan_file_or_copy(items, path, &files, &mut plan)?;
        files.record_in(&mut plan);
        Ok(plan)
    }

    /// Plans a file for each level, named after it.
    pub fn to_folder(&self, items: &[ExportItem], folder: &Path) -> Result<ExportPlan, Error> {
        self.check_base()?;
        let (mut plan, mut names) = (ExportPlan::default(), UniqueNames::default());
        let files = DiskSnapshot::default();
        for item in items {
            let name = names.claim(&paths::file_name(&item.example.name), ' ');
            let path = folder.join(name).with_added_extension(self.format.extension());
            // The file of one level is not a copy of the whole project that it came from.
            let source = item.source.clone().filter(|_| !self.format.holds_many());
            let items = [ExportItem { source, ..item.clone() }];
            self.plan_file_or_copy(&items, &path, &files, &mut plan)?;
        }
        files.record_in(&mut plan);
        Ok(plan)
    }

    /// The file to put some levels into: the one that is asked for, or else one that they are from.
    fn base<'a>(&'a self, items: &'a [ExportItem]) -> Option<&'a Path> {
        let sources =
            items.iter().filter_map(|item| level_files::file_of(item.source.as_ref()?).ok());
        let mut same_editor = sources.filter(|(_, format)| format.shares_editor_with(self.format));
        self.options.base.as_deref().or_else(|| Some(same_editor.next()?.0))
    }

    /// Adds to a plan the file that holds some levels, and any that it needs beside it.
    fn plan_file(
        &self,
        items: &[ExportItem],
        path: &Path,
        files: &dyn FileReader,
        plan: &mut ExportPlan,
    ) -> Result<(), Error> {
        let Self { game, format, options } = *self;
        let base = format.authoring_tool().and_then(|_| self.base(items));
        let (items, examples) = self.with_maps(items, base, path, files, plan)?;
        let request =
            WriteRequest { game, options, items: &items, path, base, examples: &examples, files };
        let is_built_in = |(_, map): (_, &Map)| paths::embedded_part(&map.file).is_some();
        if format.has_layers() && request.maps().any(is_built_in) {
            let folder = paths::folder_of(base.unwrap_or(path));
            embedded::map_assets(game.name())
                .for_each(|(own, bytes)| plan.share(&folder.join(own), bytes));
        }
        if format.has_layers() && !format.holds_many() {
            plan.written.extend(items.iter().map(|it| (it.example.name.clone(), path.to_owned())));
        }
        format.codec().write(&request, plan)
    }
}

/// The former name of [`ExportItem`].
#[deprecated(note = "renamed to `ExportItem`")]
#[doc(hidden)]
pub type Item = ExportItem;

/// The former name of [`ExportOptions`].
#[deprecated(note = "renamed to `ExportOptions`")]
#[doc(hidden)]
pub type Options = ExportOptions;

/// The former name of [`ExportPlan`].
#[deprecated(note = "renamed to `ExportPlan`")]
#[doc(hidden)]
pub type Plan = ExportPlan;

#[cfg(test)]
mod tests {
    use std::path::PathBuf;

    use super::*;
    use crate::draft::GameDraft;
    use crate::formats::storage::file;
    use crate::formats::{IfExists, corpus};
    use crate::game::Role;
    use crate::generate::Example;
    use crate::solve::Monitor;
    use crate::testing::Folder;

    /// The manual's LDtk project, with each level in a file of its own.
    fn with_external_levels() -> Folder {
        let folder = Folder::with_caves();
        let mut project: serde_json::Value =
            serde_json::from_str(&folder.read("caves.ldtk")).unwrap();
        project["externalLevels"] = true.into();
        for (number, level) in project["levels"].as_array_mut().unwrap().iter_mut().enumerate() {
            let path = format!("caves/{number}.ldtkl");
            folder.write(&path, level.to_string());
            (level["externalRelPath"], level["layerInstances"]) =
                (path.into(), serde_json::Value::Null);
        }
        folder.write("caves.ldtk", project.to_string());
        folder
    }

    #[test]
    fn wherever_saving_an_ldtk_project_stops_its_levels_are_all_old_or_all_new() {
        let (folder, monitor) = (with_external_levels(), Monitor::default());
        let path = folder.path("caves.ldtk");
        let game =
            GameDraft::open(std::slice::from_ref(&path), &monitor).unwrap().build().unwrap().game;
        let load = || corpus::load(&path, &game).unwrap().examples;
        let tiles = || Vec::from_iter(load().into_iter().map(|(_, it)| it.level.tiles().clone()));
        let with_a_hole = |(source, mut example): (PathBuf, Example)| {
            let solid = example
                .level
                .tiles()
                .cells_where(|it| game.role(it) == Role::Solid)
                .next()
                .unwrap();
            example.level.set_tile(solid, game.empty_tile());
            ExportItem { source: Some(source), ..example.into() }
        };
        let (old, items) = (tiles(), Vec::from_iter(load().into_iter().map(with_a_hole)));
        let export =
            Export { game: &game, format: Format::Ldtk, options: &ExportOptions::default() };
        let plan = export.to_file(&items, &path).unwrap();
        let after_each = Vec::from_iter(plan.in_order().map(|planned| {
            file::write(&planned.path, &planned.bytes, IfExists::Replace).unwrap();
            tiles()
        }));
        let new = tiles();
        assert!(after_each.len() > old.len() && old.iter().zip(&new).all(|(old, new)| old != new));
        assert!(after_each.iter().all(|levels| *levels == old || *levels == new));
    }
}
