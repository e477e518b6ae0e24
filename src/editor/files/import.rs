//! Files that are opened, imported or dropped: levels of a known game, or the makings of a new one.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::editor::document::StepId;
use crate::editor::document::levels::unused_name;
use crate::editor::{Editor, Errand, Intent};
use crate::formats::storage::project::{self, OpenedLevels};
use crate::formats::storage::{file, vgdl};
use crate::formats::{self, corpus, model, paths};
use crate::project::ProjectLevel;

impl Editor {
    /// Opens a project or a game, adds levels to this project, learns from a folder, or makes a game.
    pub fn receive_dropped(&mut self, path: &Path) {
        let errand = match path {
            _ if self.workshop.is_some() => Errand::AddExamples,
            _ if formats::game::is_at(path) => Errand::NewFromGameFile,
            _ if file::is_folder(path) => Errand::AddCorpus,
            _ if paths::has_extension(path, project::EXTENSION) => Errand::Open,
            _ if paths::has_extension(path, model::EXTENSION) => Errand::LoadModel,
            _ => Errand::ImportLevel,
        };
        self.run_errand(errand, paths::absolute(path));
    }

    /// Takes what the program was started on. A folder is a game, or examples, as if it were dropped.
    pub fn receive_argument(&mut self, path: PathBuf) {
        if file::is_folder(&path) {
            self.receive_dropped(&path)
        } else {
            self.request(Intent::Open(path))
        }
    }

    pub fn import_levels(&mut self, path: PathBuf) {
        let (game, file) = (self.project().game.clone(), path.clone());
        self.with_disk(
            "Importing",
            move || {
                (!vgdl::is_game_file(&file))
                    .then(|| project::from_levels(&file, Some(game)))
                    .transpose()
            },
            |editor, opened| match opened {
                // Of several files that are dropped together, a later one may be the legend.
                _ if editor.workshop.is_some() => editor.offer_examples([path]),
                Some(OpenedLevels::Project(imported)) if imported.game == editor.project().game => {
                    editor.append_all(imported.levels);
                }
                // A game, or a level of another game, can only be a project of its own.
                None | Some(OpenedLevels::Project(_)) => editor.request(Intent::Open(path)),
                Some(OpenedLevels::UnknownGame(why)) => editor.make_game_of(path, &why),
            },
        );
    }

    fn append_all(&mut self, designs: Vec<ProjectLevel>) {
        self.put_down_work();
        self.selection = None;
        let first = self.project().levels.len();
        let label = if designs.len() == 1 { "Import level" } else { "Import levels" };
        self.edit(StepId::new(), label, |project| {
            for design in designs {
                let name = unused_name(&design.name, &project.levels);
                project.levels.push(ProjectLevel { name, ..design });
            }
        });
        self.document.show_as_part_of_step(first);
    }

    /// Takes levels of no known game to the workshop.
    pub fn make_game_of(&mut self, path: PathBuf, why: &formats::Error) {
        if self.editable_game().is_some() {
            // They may have been meant for this game, and have only a tile or two that are new.
            self.notices.tell(why);
        }
        self.offer_examples([path]);
    }

    /// The folder is read before it is added, so that a wrong one changes nothing.
    pub fn import_corpus(&mut self, path: PathBuf, moved_from: Option<PathBuf>) {
        let (game, folder, may_be_new) =
            (Arc::clone(self.game()), path.clone(), moved_from.is_none());
        let count = move || {
            if let Some((library, _)) = vgdl::read_library(&folder) {
                return Ok(Ok(library.levels()));
            }
            match corpus::load(&folder, &game).and_then(|it| project::check_maps(it, &game)) {
                Ok(loaded) => Ok(Ok(loaded.examples.len())),
                Err(why) if may_be_new && corpus::could_make_game(&folder) => Ok(Err(why)),
                Err(error) => Err(error),
            }
        };
        self.with_disk("Reading examples", count, move |editor, count| match count {
            Ok(count) => {
                editor.add_to_corpus(&path, moved_from.as_deref());
                editor
                    .notices
                    .tell(format!("Added {count} example levels. Reroll to see their style."));
            }
            Err(why) => editor.make_game_of(path, &why),
        });
    }
}
