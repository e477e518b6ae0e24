//! Keeping both versions of a level that has changed in its file since it was read.

use std::path::{Path, PathBuf};

use super::{Export, ExportItem, ExportPlan};
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::storage::{corpus, level_files};
use crate::formats::{Error, paths};
use crate::project::LevelHash;

impl Export<'_> {
    /// Plans a file. If that would write over a change to one of its levels, it plans a copy beside
    /// it instead, and writing the plan then reports the conflict.
    pub(super) fn plan_file_or_copy(
        &self,
        items: &[ExportItem],
        path: &Path,
        files: &dyn FileReader,
        plan: &mut ExportPlan,
    ) -> Result<(), Error> {
        let is_in_file = |source: &PathBuf| files.is_same_file(level_files::split(source).0, path);
        let mut replacing =
            items.iter().filter(|item| item.source.as_ref().is_some_and(is_in_file));
        let Some(changed) = replacing.find(|item| self.has_changed(item, files)) else {
            return self.plan_file(items, path, files, plan);
        };
        let (name, copy) = (&changed.example.name, unused_name(path, files));
        let cause = format!(
            "\"{name}\" has changed in it since it was read, so it is left as it is; Waytile's version is in {}",
            copy.display()
        );
        plan.conflict = Some(Error::new(path, cause));
        self.plan_file(items, &copy, files, plan)
    }

    /// Whether a level's source no longer holds what was read from it.
    fn has_changed(&self, item: &ExportItem, files: &dyn FileReader) -> bool {
        let (Some(source), Some(as_read)) = (&item.source, item.source_hash) else { return false };
        let now = corpus::load_from(source, self.game, self.options.layer.as_deref(), files).ok();
        now.is_some_and(|now| {
            now.examples
                .iter()
                .any(|(_, it)| LevelHash::of(&it.level, it.map.as_deref()) != as_read)
        })
    }
}

fn unused_name(path: &Path, files: &dyn FileReader) -> PathBuf {
    let (stem, extension) = (paths::stem(path), path.extension().unwrap_or_default());
    let numbered = |number| {
        path.with_file_name(format!("{stem}-waytile-{number}")).with_added_extension(extension)
    };
    (1..u32::MAX).map(numbered).find(|copy| !files.exists(copy)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::draft::GameDraft;
    use crate::formats::export::ExportOptions;
    use crate::formats::{Format, IfExists};
    use crate::game::Role;
    use crate::solve::Monitor;
    use crate::testing::Folder;

    /// Plans the level "Drop" with a hole in it. `meanwhile` edits the project after it is read.
    fn plan_hole(folder: &Folder, meanwhile: impl FnOnce(String) -> String) -> ExportPlan {
        let path = folder.path("caves.ldtk");
        let draft = GameDraft::open(std::slice::from_ref(&path), &Monitor::default()).unwrap();
        let (game, source) = (draft.build().unwrap().game, path.join("Drop"));
        let mut item =
            ExportItem::read_from(source.clone(), corpus::load_one(&source, &game, None).unwrap());
        let level = &mut item.example.level;
        let solid = level.tiles().cells_where(|it| game.role(it) == Role::Solid).next().unwrap();
        level.set_tile(solid, game.empty_tile());
        folder.write("caves.ldtk", meanwhile(folder.read("caves.ldtk")));
        let export =
            Export { game: &game, format: Format::Ldtk, options: &ExportOptions::default() };
        export.to_file(&[item], &path).unwrap()
    }

    #[test]
    fn a_change_elsewhere_in_the_file_is_merged() {
        let folder = Folder::with_caves();
        let renamed = folder.read("caves.ldtk").replace("Gallery", "Hall");
        plan_hole(&folder, |_| renamed.clone()).write(IfExists::Replace).unwrap();
        assert!(folder.read("caves.ldtk").contains("Hall") && folder.read("caves.ldtk") != renamed);
    }

    #[test]
    fn a_change_to_the_level_itself_is_kept_and_so_is_ours() {
        let folder = Folder::with_caves();
        let theirs = folder.read("caves.ldtk").replace("\"Bat\"", "\"Moth\"");
        let error = plan_hole(&folder, |_| theirs.clone()).write(IfExists::Replace).unwrap_err();
        assert!(error.to_string().ends_with("caves-waytile-1.ldtk"), "{error}");
        assert_eq!(folder.read("caves.ldtk"), theirs);
        assert_ne!(folder.read("caves-waytile-1.ldtk"), theirs);
    }

    #[test]
    fn a_file_that_changes_after_the_plan_is_made_is_left_alone() {
        let folder = Folder::with_caves();
        let plan = plan_hole(&folder, |text| text);
        folder.write("caves.ldtk", "theirs");
        assert!(plan.write(IfExists::Replace).unwrap_err().fault.cause.contains("has changed"));
        assert_eq!(folder.read("caves.ldtk"), "theirs");
    }
}
