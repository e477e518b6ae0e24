//! Writing levels in any format. Every file is made in memory first, so that a failure, or a
//! refusal to overwrite, leaves the disk as it was.

mod maps;

use std::path::Path;

use super::file::{Disk, StagedFile};
use super::{embedded, file, level_files};
use crate::formats::codecs::common::codec::WriteRequest;
use crate::formats::codecs::common::export::PlannedFile;
pub use crate::formats::codecs::common::export::{ExportItem, ExportOptions, ExportPlan};
use crate::formats::paths::UniqueNames;
use crate::formats::{Error, Format, IfExists, paths};
use crate::game::Game;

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
            _ => "levels can be put only into a Tiled map or an LDtk project".to_owned(),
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
        let mut plan = ExportPlan::default();
        let items = self.with_maps(items, &mut plan);
        self.plan_file(&items, path, &mut plan)?;
        Ok(plan)
    }

    /// Plans a file for each level, named after it.
    pub fn to_folder(&self, items: &[ExportItem], folder: &Path) -> Result<ExportPlan, Error> {
        self.check_base()?;
        let (mut plan, mut names) = (ExportPlan::default(), UniqueNames::default());
        for item in self.with_maps(items, &mut plan).iter() {
            let name = names.claim(&paths::file_name(&item.example.name), ' ');
            let path = folder.join(name).with_added_extension(self.format.extension());
            self.plan_file(std::slice::from_ref(item), &path, &mut plan)?;
        }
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
        plan: &mut ExportPlan,
    ) -> Result<(), Error> {
        let Self { game, format, options } = *self;
        let tool = format.map_editor();
        let lacks_map = |tool| items.iter().any(|item| item.map_of(tool).is_none());
        let request = WriteRequest {
            game,
            options,
            items,
            path,
            base: tool.and_then(|_| self.base(items)),
            game_sources: if tool.is_some_and(lacks_map) {
                level_files::of_game(game, format)
            } else {
                Vec::new()
            },
            files: &Disk,
        };
        let is_built_in = |item: &ExportItem| {
            tool.and_then(|tool| item.map_of(tool))
                .is_some_and(|map| paths::embedded_part(&map.file).is_some())
        };
        if items.iter().any(is_built_in) {
            let folder = paths::folder_of(request.base.unwrap_or(path));
            embedded::map_assets(game.name())
                .for_each(|(own, bytes)| plan.share(&folder.join(own), bytes));
        }
        format.codec().write(&request, plan)
    }
}

impl ExportPlan {
    /// The files that writing would replace.
    pub fn clashes(&self) -> Vec<&Path> {
        let clashing =
            self.files.iter().filter(|file| file::would_replace(&file.path) && !file.is_in_place());
        clashing.map(|file| &*file.path).collect()
    }

    /// Writes every file, or with [`IfExists::Refuse`] and a clash, none. None is replaced until all
    /// have been written beside their places.
    pub fn write(&self, if_exists: IfExists) -> Result<(), Error> {
        if let (IfExists::Refuse, Some(path)) = (if_exists, self.clashes().first()) {
            return Err(Error::new(path, "it already exists"));
        }
        let mut staged = Vec::new();
        for planned in self.in_order() {
            planned.path.parent().map_or(Ok(()), file::create_folder)?;
            staged.push(StagedFile::new(&planned.path, &planned.bytes)?);
        }
        staged.into_iter().try_for_each(|file| file.commit(if_exists))?;
        let is_final = |path: &Path| self.files.iter().any(|file| file.path == path);
        self.interim
            .iter()
            .filter(|it| !is_final(&it.path))
            .try_for_each(|it| file::remove(&it.path))
    }

    /// The files to write. If writing stops after any of them, what is on the disk is whole.
    pub(crate) fn in_order(&self) -> impl Iterator<Item = &PlannedFile> {
        // Shared files go first, so that no map is left naming an image that failed to be written.
        let (shared, own): (Vec<_>, Vec<_>) = self.files.iter().partition(|file| file.is_shared);
        self.interim.iter().chain(shared.into_iter().filter(|file| !file.is_in_place())).chain(own)
    }
}

impl PlannedFile {
    /// Whether it is a shared file that is on the disk already, with the same bytes.
    fn is_in_place(&self) -> bool {
        self.is_shared && file::read(&self.path).is_ok_and(|bytes| bytes == self.bytes)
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
    use crate::formats::corpus;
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
