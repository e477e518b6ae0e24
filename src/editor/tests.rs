//! The editor, driven as a front end drives it, on small levels.

mod editing;
mod files;
mod growing;
mod history;
mod maps;

use std::ops::{Deref, DerefMut};
use std::path::PathBuf;

use tempfile::TempDir;

use super::*;
use crate::formats::storage::project;
use crate::formats::text;
use crate::level::Cell;
use crate::testing;

impl Editor {
    /// Blocks until the jobs that have been started have ended.
    pub fn wait_for_jobs(&self) {
        self.worker.wait();
        self.study.worker.wait();
        self.coaching.worker.wait();
        self.files.disk.wait();
    }
}

/// An editor with a folder of its own.
struct Rig {
    editor: Editor,
    folder: TempDir,
}

impl Rig {
    /// Starts on a level, with live growth off.
    fn new(game: &str, rows: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut editor = start_in(&folder);
        let game = project::load_game(GameSource::Builtin(game.into())).unwrap();
        let design = ProjectLevel::new("Level", testing::level_of(&game.loaded, rows));
        editor.take_up(Document::new(Project::new(game, design), "Open"));
        editor.preferences.is_live = false;
        Self { editor, folder }
    }

    /// Starts on a new project, grown and solved.
    fn starter(game: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut rig = Self { editor: start_in(&folder), folder };
        rig.request(Intent::New(GameSource::Builtin(game.into())));
        rig.finish_files();
        rig.settle();
        rig
    }

    /// Lets all background work finish.
    fn settle(&mut self) {
        self.editor.update(self.now);
        while self.is_busy() {
            self.wait_for_jobs();
            self.editor.update(self.now);
        }
    }

    fn hold(&mut self, tool: Tool, points: &[(i32, i32)]) {
        if self.toolbox.tool() != tool {
            self.toolbox.take(tool);
        }
        self.press(Pointer { cell: Cell::new(points[0].0, points[0].1), joins_last: false });
        points.iter().for_each(|&(x, y)| self.drag_to(Cell::new(x, y)));
    }

    fn drag(&mut self, tool: Tool, points: &[(i32, i32)]) {
        self.hold(tool, points);
        self.release();
    }

    fn rows(&self) -> String {
        text::rows(self.level().tiles(), self.game()).join(" ")
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn last_notice(&self) -> &str {
        &self.notices.shown().last().unwrap().text
    }
}

fn start_in(folder: &TempDir) -> Editor {
    let wake: Wake = Arc::new(|| ());
    Editor::new(UserFolders::at(&folder.path().join("home")), &wake).unwrap()
}

impl Deref for Rig {
    type Target = Editor;

    fn deref(&self) -> &Editor {
        &self.editor
    }
}

impl DerefMut for Rig {
    fn deref_mut(&mut self) -> &mut Editor {
        &mut self.editor
    }
}
