//! Opening, saving and leaving a project, and the questions that keep work from being lost.
//!
//! The disk has a worker of its own, so that a save never waits for a search.

pub mod autosave;
pub mod export;
pub mod import;
pub mod new_project;
pub mod path_request;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use self::export::Delivery;
use super::document::Document;
use super::{Editor, Errand, Workshop};
use crate::formats::storage::project::{self, FileFingerprint, OpenedLevels};
use crate::formats::storage::recovery::AbandonedWork;
use crate::formats::storage::{file, vgdl};
use crate::formats::{self, paths};
use crate::jobs::{Job, Progress, Worker};
use crate::project::GameSource;

const NEW: &str = "New project";
const OPENING: &str = "Opening";

pub struct Files {
    /// The project's file, unless it is untitled.
    pub on_disk: Option<FileFingerprint>,
    pub disk: Worker,
    jobs: VecDeque<Job<Landing>>,
    questions: VecDeque<Question>,
    /// A save waits for the disk to be idle, so that it knows the file as the last job left it.
    save: Option<Save>,
    /// What to go on with once the project is saved.
    after_save: Option<Intent>,
    pub may_quit: bool,
}

/// What to do on the window's thread with the result of a job.
type Landing = Box<dyn FnOnce(&mut Editor) + Send>;

struct Save {
    path: PathBuf,
    overwrites_changes: bool,
}

/// Something that would take the place of the open project.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Intent {
    New(GameSource),
    /// A project, a VGDL game, or a file of levels.
    Open(PathBuf),
    Quit,
}

/// What an [`Intent`] comes to, once the disk has been read.
enum Next {
    /// With its file, and whether its first level is yet to be grown.
    Project(Box<Document>, Option<FileFingerprint>, bool),
    /// These levels are of no known game, for this reason.
    Workshop(PathBuf, formats::Error),
    Quit,
}

/// Something that the editor needs to be told before it goes on.
#[derive(Debug)]
pub enum Question {
    /// Save first?
    Unsaved(Intent),
    /// Something else has written the project's file. Write over it?
    ChangedOnDisk(PathBuf),
    /// This file exists. Write over it?
    Overwrite(Errand, PathBuf),
    /// Writing this would replace these files. Go ahead?
    Replace(Box<Delivery>, Vec<PathBuf>),
    /// Give up the changes to the game in the workshop, and then do this?
    Draft(Option<Intent>),
    /// Take up this work from an earlier run?
    Recover(Box<AbandonedWork>),
    /// Which file? [`Editor::answer_path`] answers it.
    Path(Errand),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    Cancel,
}

impl Files {
    pub fn new(disk: Worker) -> Self {
        let (jobs, questions) = Default::default();
        Self { on_disk: None, disk, jobs, questions, save: None, after_save: None, may_quit: false }
    }
}

impl Editor {
    pub fn path(&self) -> Option<&Path> {
        self.files.on_disk.as_ref().map(|file| file.path.as_path())
    }

    /// What to call the project.
    pub fn name(&self) -> String {
        let stem = self.path().and_then(Path::file_stem);
        stem.map_or("Untitled".into(), |stem| stem.to_string_lossy().into_owned())
    }

    pub fn question(&self) -> Option<&Question> {
        self.files.questions.front()
    }

    /// Whether the window may close now.
    pub fn may_quit(&self) -> bool {
        self.files.may_quit
    }

    pub fn disk_activity(&self) -> Option<Progress> {
        self.files.jobs.front().map(Job::progress)
    }

    /// Whether another project is about to take the place of this one.
    pub fn is_opening(&self) -> bool {
        self.disk_activity().is_some_and(|work| work.label == OPENING)
    }

    /// Goes ahead, or first asks what is to become of unsaved work.
    pub fn request(&mut self, intent: Intent) {
        // A half-trained network is unsaved work too.
        self.stop_training();
        if self.workshop.as_ref().is_some_and(Workshop::has_changes) {
            if !matches!(self.question(), Some(Question::Draft(_))) {
                self.files.questions.push_front(Question::Draft(Some(intent)));
            }
        } else if !self.document.is_modified() {
            self.proceed(intent);
        } else if !matches!(self.question(), Some(Question::Unsaved(_))) {
            self.files.questions.push_front(Question::Unsaved(intent));
        }
    }

    pub fn save(&mut self) {
        match self.path() {
            Some(path) => self.save_to(path.to_owned(), false),
            None => self.ask_path(Errand::SaveAs),
        }
    }

    pub fn ask_path(&mut self, errand: Errand) {
        self.ask(Question::Path(errand));
    }

    pub fn answer(&mut self, answer: Answer) {
        let Some(question) = self.files.questions.pop_front() else { return };
        match (question, answer) {
            (Question::Recover(work), _) => self.answer_recovery(*work, answer),
            (Question::Unsaved(intent), Answer::Yes) => {
                self.files.after_save = Some(intent);
                self.save();
            }
            (Question::Unsaved(intent), Answer::No) => self.proceed(intent),
            (Question::ChangedOnDisk(path), Answer::Yes) => self.save_to(path, true),
            (Question::ChangedOnDisk(_), Answer::No) => self.ask_path(Errand::SaveAs),
            (Question::Overwrite(errand, path), Answer::Yes) => self.run_errand(errand, path),
            (Question::Overwrite(errand, _), Answer::No) => self.ask_path(errand),
            (Question::Replace(delivery, _), Answer::Yes) => {
                self.deliver("Saving", true, || Ok(*delivery));
            }
            (Question::Replace(..), Answer::No) if self.workshop.is_some() => {
                self.ask_path(Errand::SaveGame);
            }
            (Question::Replace(..), Answer::No) => {}
            (Question::Draft(_), Answer::Yes) => self.save_game(),
            (Question::Draft(intent), Answer::No) => {
                self.workshop = None;
                intent.into_iter().for_each(|intent| self.request(intent));
            }
            (Question::Path(_), _) | (_, Answer::Cancel) => self.files.after_save = None,
        }
    }

    /// Says which file. `may_replace` is for a dialog that has already asked about overwriting it.
    pub fn answer_path(&mut self, chosen: &Path, may_replace: bool) {
        let asks_path = |question: &mut Question| matches!(question, Question::Path(_));
        let Some(Question::Path(errand)) = self.files.questions.pop_front_if(asks_path) else {
            return;
        };
        let path = errand.completed(chosen);
        let is_confirmed = may_replace && path == paths::absolute(chosen);
        if errand.writes() && file::exists(&path) && !is_confirmed {
            self.files.questions.push_front(Question::Overwrite(errand, path));
        } else {
            self.run_errand(errand, path);
        }
    }

    pub fn ask(&mut self, question: Question) {
        self.files.questions.push_back(question);
    }

    pub fn save_to(&mut self, path: PathBuf, overwrites_changes: bool) {
        self.files.save = Some(Save { path, overwrites_changes });
    }

    /// Does some work on the disk's thread, then `land`s its result, or reports its error.
    pub fn with_disk<T: Send + 'static>(
        &mut self,
        label: &'static str,
        work: impl FnOnce() -> Result<T, formats::Error> + Send + 'static,
        land: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        self.files.jobs.push_back(self.files.disk.start(label, |_| -> Landing {
            let result = work();
            Box::new(|editor| match result {
                Ok(value) => land(editor, value),
                Err(error) => editor.notices.error(error),
            })
        }));
    }

    /// Writes a file on the disk's thread, and says so. The words are like "Saving" and "Saved".
    pub fn write_file(
        &mut self,
        [doing, done]: [&'static str; 2],
        path: PathBuf,
        write: impl FnOnce(&Path) -> Result<(), formats::Error> + Send + 'static,
    ) {
        self.with_disk(
            doing,
            move || write(&path).map(|()| path),
            move |editor, path| {
                editor.notices.tell(format!("{done} {}", path.display()));
            },
        );
    }

    /// Encodes something and writes it, both on the disk's thread.
    pub fn export_bytes(
        &mut self,
        path: PathBuf,
        encode: impl FnOnce() -> Result<Vec<u8>, formats::Fault> + Send + 'static,
    ) {
        self.write_file(["Exporting", "Exported"], path, |path| {
            file::write(
                path,
                &encode().map_err(|fault| fault.in_file(path))?,
                file::IfExists::Replace,
            )
        });
    }

    pub fn update_files(&mut self) {
        while let Some(outcome) = self.files.jobs.front().and_then(Job::poll) {
            self.files.jobs.pop_front();
            match outcome {
                Ok(landing) => landing(self),
                Err(crash) => self.notices.error(crash),
            }
        }
        if let Some(save) = self.files.save.take_if(|_| self.files.jobs.is_empty()) {
            self.start_save(save);
        }
    }

    /// Blocks until everything that was to be written has been.
    pub fn finish_files(&mut self) {
        while !self.files.jobs.is_empty() || self.files.save.is_some() {
            self.files.disk.wait();
            self.update_files();
        }
    }

    fn start_save(&mut self, Save { path, overwrites_changes }: Save) {
        let (project, revision) = (self.project().clone(), self.document.revision());
        let known = self.files.on_disk.clone().filter(|_| !overwrites_changes);
        let intent = self.files.after_save.take();
        let write = move || match known.filter(FileFingerprint::has_changed) {
            Some(changed) => Ok(Err(changed.path)),
            None => project::write(&path, &project).map(Ok),
        };
        self.with_disk("Saving", write, move |editor, written| match written {
            Ok(file) => {
                editor.document.mark_saved(Some(revision));
                editor.preferences.remember(&file.path);
                editor.notices.clear();
                editor.notices.tell(format!("Saved {}", file.path.display()));
                editor.files.on_disk = Some(file);
                intent.into_iter().for_each(|intent| editor.request(intent));
            }
            Err(path) => {
                editor.files.after_save = intent;
                editor.ask(Question::ChangedOnDisk(path));
            }
        });
    }

    fn proceed(&mut self, intent: Intent) {
        let (game, revision) = (self.project().game.clone(), self.document.revision());
        let wanted = intent.clone();
        let load = move || {
            let (project, label, file) = match wanted {
                Intent::New(source) => {
                    (new_project::project(project::load_game(source)?), NEW, None)
                }
                Intent::Open(path) if vgdl::is_game_file(&path) => {
                    let source = GameSource::File(paths::absolute(&path));
                    (new_project::project(project::load_game(source)?), NEW, None)
                }
                Intent::Open(path) if paths::has_extension(&path, project::EXTENSION) => {
                    let (project, file) = project::read(&path)?;
                    (project, "Open", Some(file))
                }
                Intent::Open(path) => {
                    match project::from_levels(&path, game.missing.is_none().then_some(game))? {
                        OpenedLevels::Project(project) => (*project, "Open", None),
                        OpenedLevels::UnknownGame(why) => return Ok(Next::Workshop(path, why)),
                    }
                }
                Intent::Quit => return Ok(Next::Quit),
            };
            Ok(Next::Project(Box::new(Document::new(project, label)), file, label == NEW))
        };
        self.with_disk(OPENING, load, move |editor, loaded| {
            if editor.document.is_modified() && editor.document.revision() != revision {
                // The designer went on working while a slow disk was read.
                return editor.request(intent);
            }
            let (document, file, is_new) = match loaded {
                Next::Project(document, file, is_new) => (*document, file, is_new),
                Next::Workshop(path, why) => return editor.make_game_of(path, &why),
                Next::Quit => {
                    editor.files.may_quit = true;
                    return;
                }
            };
            // A new project follows the game screen, which has just read the same images.
            if !is_new {
                editor.pictures = Default::default();
            }
            editor.take_up(document);
            editor.files.on_disk = file;
            if let Intent::Open(path) = intent {
                editor.preferences.remember(&paths::absolute(&path));
            }
            if is_new {
                editor.grow_first_level();
            }
        });
    }
}
