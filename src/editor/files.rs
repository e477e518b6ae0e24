//! Opening, saving, importing and exporting, and the questions that keep work from being lost.
//!
//! This module decides what happens next: it queues questions, takes their answers, and sends each
//! chosen path to the submodule that reads or writes it. Those go through `formats` for the disk.

mod autosave;
pub mod disk;
pub mod export;
pub mod export_form;
pub mod game;
pub mod import;
mod model;
pub mod new_project;
pub mod opened_maps;
mod opening;
pub mod path_request;
mod piece_saving;
pub mod question;
mod saving;
mod source_hashes;
mod writing;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use self::autosave::Autosave;
use self::disk::{DiskQueue, DiskWork, PlannedWrite, WritePurpose};
use self::export::ExportTask;
use self::import::ImportAs;
use self::opened_maps::OpenedMaps;
use self::path_request::PathRequest;
use self::piece_saving::PieceSaver;
use self::question::{Answer, NextProject, Question};
use self::saving::ProjectSaver;
use self::source_hashes::SourceHashes;
use super::Seconds;
use super::tasks::training::TrainingTask;
use super::tasks::{Task, TaskContext};
use super::workspaces::game::GameEditor;
use crate::editor::document::Document;
use crate::formats::storage::preferences::{Preferences, UserFolders};
use crate::formats::storage::recovery::AbandonedWork;
use crate::formats::storage::{file, project};
use crate::formats::{self, paths};
use crate::jobs::Worker;
use crate::map::AuthoringTool;
use crate::project::{GameSource, ProjectLevel};

/// The work on files that is under way, and the questions that it waits on.
pub struct Files {
    disk: DiskQueue,
    /// The first is the one that the window shows.
    questions: VecDeque<Question>,
    saver: ProjectSaver,
    piece_saver: PieceSaver,
    opened_maps: OpenedMaps,
    source_hashes: SourceHashes,
    autosave: Autosave,
    may_quit: bool,
}

impl Files {
    pub fn new(disk: Worker, home: UserFolders, stored_preferences: &Preferences) -> Self {
        Self {
            disk: DiskQueue::new(disk),
            questions: VecDeque::new(),
            saver: ProjectSaver::default(),
            piece_saver: PieceSaver::default(),
            opened_maps: OpenedMaps::default(),
            source_hashes: SourceHashes::default(),
            autosave: Autosave::new(home, stored_preferences.clone()),
            may_quit: false,
        }
    }

    pub fn disk(&self) -> &DiskQueue {
        &self.disk
    }

    /// The project's file, unless it is untitled.
    pub fn project_path(&self) -> Option<&Path> {
        self.saver.on_disk().map(|file| file.path.as_path())
    }

    /// The name of the project or, if it is only some opened maps, of the first one's file.
    pub fn project_name(&self) -> String {
        let name = self
            .project_path()
            .and_then(Path::file_stem)
            .or_else(|| self.opened_maps.first_file()?.file_name());
        name.map_or("Untitled".into(), |name| name.to_string_lossy().into_owned())
    }

    /// The same without any extension, for a new file.
    fn project_stem(&self) -> String {
        self.opened_maps.first_file().map_or_else(|| self.project_name(), paths::stem)
    }

    /// The project's folder, or else that of the last one.
    pub fn usual_folder(&self, preferences: &Preferences) -> PathBuf {
        let near = self
            .project_path()
            .or(self.opened_maps.first_file())
            .or(preferences.recent.first().map(PathBuf::as_path));
        paths::absolute(near.and_then(Path::parent).unwrap_or(Path::new(".")))
    }

    pub fn question(&self) -> Option<&Question> {
        self.questions.front()
    }

    /// Whether the window may close now.
    pub fn may_quit(&self) -> bool {
        self.may_quit
    }

    /// Leaves the project for another, or to quit. If there is unsaved work, it asks first.
    pub fn leave_project(&mut self, next: NextProject, cx: &mut TaskContext<'_>) {
        // This puts a half-trained network into the project, so that it counts as unsaved work.
        cx.with_task(TrainingTask::cancel);
        if cx.tasks.get::<GameEditor>().has_changes() {
            if !matches!(self.question(), Some(Question::SaveGame(_))) {
                self.questions.push_front(Question::SaveGame(Some(next)));
            }
        } else if !cx.document.history().is_modified() {
            opening::start(&mut self.disk, next, cx);
        } else if !matches!(self.question(), Some(Question::SaveProject(_))) {
            self.questions.push_front(Question::SaveProject(next));
        }
    }

    pub fn save(&mut self) {
        match self.project_path() {
            Some(path) => self.saver.save_if_unchanged(path.to_owned()),
            None if self.opened_maps.first_file().is_some() => self.opened_maps.save(),
            None => self.ask_path(PathRequest::SaveAs),
        }
    }

    /// Opens the level's own file in Tiled or LDtk, once any edits are saved in it.
    pub fn open_in(&mut self, editor: AuthoringTool, cx: &mut TaskContext<'_>) {
        self.opened_maps.open_in(editor, cx);
    }

    /// Shows a level of the project's game that has just been read. Save writes it back, unless there
    /// is a project file to save it in.
    pub fn open_level(&mut self, level: ProjectLevel, cx: &mut TaskContext<'_>) {
        import::add_originals(vec![level], self, cx);
    }

    /// Whether the project is still the one that came up by itself.
    fn is_untouched(&self, document: &Document) -> bool {
        self.project_path().or(self.opened_maps.first_file()).is_none()
            && !document.history().is_modified()
    }

    pub fn ask_path(&mut self, request: PathRequest) {
        self.ask(Question::Path(request));
    }

    /// Asks about work that an earlier run left unsaved, if there is any.
    pub fn offer_recovery(&mut self) {
        self.autosave.offer_recovery(&mut self.disk);
    }

    pub fn answer(&mut self, answer: Answer, cx: &mut TaskContext<'_>) {
        let Some(question) = self.questions.pop_front() else { return };
        match (question, answer) {
            (Question::Recover(work), Answer::Yes) => {
                let AbandonedWork { folder, project, origin, opened_maps, .. } = *work;
                opening::show(project, "Recover", origin, self, cx);
                self.opened_maps = OpenedMaps::recovered(opened_maps);
                cx.document.mark_saved(None);
                self.autosave.adopt(folder, cx.document, &mut self.disk);
            }
            (Question::Recover(work), Answer::No) => {
                let discard = || work.folder.discard();
                self.disk
                    .start(DiskWork::TidyingUp, discard, |(), files, _| files.offer_recovery());
            }
            (Question::Recover(_), Answer::Cancel) => {}
            (Question::SaveProject(next), Answer::Yes) => {
                self.saver.set_after_save(Some(next));
                self.save();
            }
            (Question::SaveProject(next), Answer::No) => {
                opening::start(&mut self.disk, next, cx);
            }
            (Question::ChangedOnDisk(path), Answer::Yes) => self.saver.save_over(path),
            (Question::ChangedOnDisk(_), Answer::No) => self.ask_path(PathRequest::SaveAs),
            (Question::ReplaceFile(request, path), Answer::Yes) => self.use_path(request, path, cx),
            (Question::ReplaceFile(request, _), Answer::No) => self.ask_path(request),
            (Question::ReplaceFiles(write, _), Answer::Yes) => {
                self.disk.write_planned(DiskWork::Saving, true, || Ok(*write));
            }
            (Question::ReplaceFiles(..), Answer::No) if cx.tasks.get::<GameEditor>().is_open() => {
                self.ask_path(PathRequest::SaveGame);
            }
            (Question::ReplaceFiles(..), Answer::No) => {}
            (Question::SaveGame(_), Answer::Yes) => game::save(self, cx),
            (Question::SaveGame(next), Answer::No) => {
                cx.tasks.get_mut::<GameEditor>().close();
                next.into_iter().for_each(|next| self.leave_project(next, cx));
            }
            (Question::MapChanged(conflict), Answer::Yes) => {
                self.opened_maps.keep_mine(*conflict, cx.document);
            }
            (Question::MapChanged(conflict), Answer::No) => {
                self.opened_maps.take_theirs(*conflict, cx.document);
            }
            (Question::Path(_), _) | (_, Answer::Cancel) => self.saver.set_after_save(None),
        }
    }

    /// Says which file. `may_replace` is for a dialog that has already asked about overwriting it.
    pub fn answer_path(&mut self, chosen: &Path, may_replace: bool, cx: &mut TaskContext<'_>) {
        let asks_path = |question: &mut Question| matches!(question, Question::Path(_));
        let Some(Question::Path(request)) = self.questions.pop_front_if(asks_path) else { return };
        let path = request.complete(chosen);
        let is_confirmed = may_replace && path == paths::absolute(chosen);
        if request.writes() && file::would_replace(&path) && !is_confirmed {
            self.questions.push_front(Question::ReplaceFile(request, path));
        } else {
            self.use_path(request, path, cx);
        }
    }

    /// Opens a project or a game, adds levels to this project, learns from a folder, or makes a
    /// game.
    pub fn open_dropped(&mut self, path: &Path, cx: &mut TaskContext<'_>) {
        let request = match path {
            _ if cx.tasks.get::<GameEditor>().is_open() => PathRequest::AddExamples,
            _ if formats::game::is_at(path) => PathRequest::NewFromGameFile,
            _ if file::is_folder(path) => PathRequest::AddCorpus,
            _ if paths::has_extension(path, project::EXTENSION) => PathRequest::Open,
            _ if paths::has_extension(path, formats::model::EXTENSION) => PathRequest::LoadModel,
            _ => {
                return import::levels(
                    &mut self.disk,
                    paths::absolute(path),
                    ImportAs::Original,
                    cx,
                );
            }
        };
        self.use_path(request, paths::absolute(path), cx);
    }

    /// Opens what the program was started on. A folder is treated as if it were dropped.
    pub fn open_argument(&mut self, path: PathBuf, cx: &mut TaskContext<'_>) {
        if file::is_folder(&path) {
            self.open_dropped(&path, cx);
        } else {
            self.leave_project(NextProject::Open(path), cx);
        }
    }

    /// Finishes all writing. Unsaved work is kept for recovery, unless the designer let it go.
    pub fn shut_down(&mut self, cx: &mut TaskContext<'_>) {
        self.finish(cx);
        if cx.document.history().is_modified() && !self.may_quit {
            let origin = (self.saver.on_disk(), self.opened_maps.synced());
            self.autosave.store_copy(cx.document, origin, &mut self.disk);
        } else {
            self.autosave.discard_copy(&mut self.disk);
        }
        self.autosave.store_preferences(cx.preferences, &mut self.disk);
        self.finish(cx);
    }

    /// Acts on finished disk jobs, and starts a save or an export that is waiting.
    pub(super) fn update(&mut self, cx: &mut TaskContext<'_>) {
        while let Some(outcome) = self.disk.next_finished() {
            match outcome {
                Ok(follow_up) => follow_up(self, cx),
                Err(panic) => cx.notices.error(panic),
            }
        }
        self.saver.start_waiting_save(cx.document, &self.source_hashes, &mut self.disk);
        self.piece_saver.update(cx.document, &mut self.disk);
        self.opened_maps.update(&mut self.disk, cx);
        export::write_if_solved(&mut self.disk, cx);
    }

    /// Writes the recovery copy and the preferences, if they are due.
    pub(super) fn autosave(&mut self, cx: &mut TaskContext<'_>) {
        self.autosave.store_preferences(cx.preferences, &mut self.disk);
        let origin = (self.saver.on_disk(), self.opened_maps.synced());
        self.autosave.update(cx.document, origin, cx.now, &mut self.disk);
    }

    pub(super) fn next_update(&self) -> Option<Seconds> {
        self.autosave.due()
    }

    /// Blocks until everything that was to be read or written has been.
    pub(super) fn finish(&mut self, cx: &mut TaskContext<'_>) {
        self.piece_saver.update(cx.document, &mut self.disk);
        while self.disk.progress().is_some()
            || self.saver.is_save_waiting()
            || self.opened_maps.is_save_waiting()
        {
            cx.workers.disk.wait();
            self.update(cx);
        }
    }

    fn ask(&mut self, question: Question) {
        self.questions.push_back(question);
    }

    fn use_path(&mut self, request: PathRequest, path: PathBuf, cx: &mut TaskContext<'_>) {
        use PathRequest as Request;
        let disk = &mut self.disk;
        match request {
            Request::Open => self.leave_project(NextProject::Open(path), cx),
            Request::SaveAs => self.saver.save_over(path),
            Request::NewFromGameFile => {
                self.leave_project(NextProject::New(GameSource::File(path)), cx);
            }
            Request::ImportLevel => import::levels(disk, path, ImportAs::Copy, cx),
            Request::ImportRoute => import::route(disk, path, cx.document),
            Request::ImportSegment | Request::ImportSegmentFolder => {
                import::segments(self, path, cx.document);
            }
            Request::AddCorpus => import::corpus_folder(disk, path, None, cx.document),
            Request::LocateCorpus(old) => import::corpus_folder(disk, path, Some(old), cx.document),
            Request::ExportFile(_) | Request::ExportFolder | Request::ExportInto => {
                cx.tasks
                    .get_mut::<ExportTask>()
                    .form_mut()
                    .into_iter()
                    .for_each(|form| form.set_path(path.clone()));
            }
            Request::QuickExport(kind) => writing::level(disk, path, kind, cx),
            Request::ExportLinked => writing::linked_segments(disk, path, cx),
            Request::ExportMetrics => writing::metrics(disk, path, cx),
            Request::ExportChart => writing::chart(disk, path, cx),
            Request::AddExamples | Request::AddExampleFolder => {
                cx.tasks.get_mut::<GameEditor>().add_examples([path]);
            }
            Request::SaveGame => game::save_in(disk, path, cx),
            Request::LocateGame => game::locate(disk, path),
            Request::LocateFile(missing) => opened_maps::locate(disk, missing, path, cx),
            Request::LoadModel => model::load(disk, path, cx.document),
            Request::SaveModel => model::save(disk, path, cx),
        }
    }

    /// Goes on from a planned write, which was made unless some of its files are `existing`.
    fn after_planned_write(
        &mut self,
        write: PlannedWrite,
        existing: Vec<PathBuf>,
        cx: &mut TaskContext<'_>,
    ) {
        match write.purpose {
            _ if !existing.is_empty() => {
                self.ask(Question::ReplaceFiles(Box::new(write), existing));
            }
            WritePurpose::Game(folder) => game::use_saved(self, folder, cx),
            WritePurpose::Export(path) => {
                export::report_written(&path, &write.plan, &mut self.disk, cx);
            }
        }
    }
}
