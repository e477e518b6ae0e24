//! The editor, driven as a front end drives it, on small levels.

pub(super) mod cancelling;
mod editing;
mod files;
mod growing;
mod history;
mod maps;
mod released;

use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::TempDir;

use super::files::question::{Answer, NextProject};
use super::tools::CanvasPointer;
use super::tools::toolbox::Tool;
use super::*;
use crate::formats::storage::project;
use crate::formats::text;
use crate::jobs::Worker;
use crate::level::Cell;
use crate::project::{Project, ProjectLevel};
use crate::testing;

impl Editor {
    /// Blocks until the jobs that have been started have ended.
    pub fn wait_for_jobs(&self) {
        let Workers { main, segments, analysis, training, background, disk } = &self.workers;
        [main, segments, analysis, training, background, disk].into_iter().for_each(Worker::wait);
    }
}

/// An editor with a folder of its own.
struct TestEditor {
    inner: Editor,
    folder: TempDir,
}

impl TestEditor {
    /// Starts on a level, with live growth off.
    fn new(game: &str, rows: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut editor = start_in(&folder);
        let game = project::load_game(GameSource::Builtin(game.into())).unwrap();
        let project_level = ProjectLevel::new("Level", testing::level_of(&game.loaded, rows));
        editor.document.replace(Project::new(game, project_level), "Open");
        editor.deliver_events();
        editor.preferences.is_live = false;
        Self { inner: editor, folder }
    }

    /// Starts on a new project, grown and solved.
    fn starter(game: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut editor = Self { inner: start_in(&folder), folder };
        editor.leave_project(NextProject::New(GameSource::Builtin(game.into())));
        editor.finish_files();
        editor.settle();
        editor
    }

    /// Lets all background work finish.
    fn settle(&mut self) {
        self.inner.update(self.now);
        while self.is_busy() {
            self.wait_for_jobs();
            self.inner.update(self.now);
        }
    }

    fn hold(&mut self, tool: Tool, points: &[(i32, i32)]) {
        if self.tools.toolbox.tool() != tool {
            self.tools.toolbox.set_tool(tool);
        }
        self.with_tools(|tools, cx| {
            tools.press(
                CanvasPointer { cell: Cell::new(points[0].0, points[0].1), joins_last: false },
                cx,
            );
        });
        points
            .iter()
            .for_each(|&(x, y)| self.with_tools(|tools, cx| tools.drag_to(Cell::new(x, y), cx)));
    }

    fn drag(&mut self, tool: Tool, points: &[(i32, i32)]) {
        self.hold(tool, points);
        self.with_tools(Tools::release);
    }

    fn leave_project(&mut self, next: NextProject) {
        self.inner.with_files(|files, cx| files.leave_project(next, cx));
    }

    fn answer(&mut self, answer: Answer) {
        self.inner.with_files(|files, cx| files.answer(answer, cx));
    }

    fn open_dropped(&mut self, path: &Path) {
        self.inner.with_files(|files, cx| files.open_dropped(path, cx));
    }

    /// Waits for all reading and writing.
    fn finish_files(&mut self) {
        self.inner.with_files(Files::finish);
    }

    fn rows(&self) -> String {
        text::rows(self.document.level().tiles(), self.document.game()).join(" ")
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn last_notice(&self) -> &str {
        &self.notices.shown().last().unwrap().text
    }
}

fn start_in(folder: &TempDir) -> Editor {
    let wake: WakeCallback = Arc::new(|| ());
    Editor::new("digger", UserFolders::at(&folder.path().join("home")), &wake).unwrap()
}

impl Deref for TestEditor {
    type Target = Editor;

    fn deref(&self) -> &Editor {
        &self.inner
    }
}

impl DerefMut for TestEditor {
    fn deref_mut(&mut self) -> &mut Editor {
        &mut self.inner
    }
}
