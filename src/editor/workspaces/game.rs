//! The game screen's state: a draft of a game that is made from examples, with an undo history of
//! its own. The draft is built and its examples are played in the background, whenever it changes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::draft::{BuiltGame, GameDraft};
use crate::editor::document::Document;
use crate::editor::tasks::{Task, TaskContext};
use crate::formats::{self, Fault, paths};
use crate::game::{Game, Role};
use crate::infer::{Answer, Question};
use crate::jobs::{BackgroundValue, Job, JobPanic, JobProgress};
use crate::level::Level;
use crate::project::GameSource;
use crate::solve::{Monitor, Report};

/// The most changes that can be undone. Each keeps a copy of the draft. It was not tuned.
const HISTORY_LENGTH: usize = 200;

/// While it is open, it takes the place of the project in the window.
#[derive(Default)]
pub struct GameEditor {
    is_open: bool,
    /// Every state of the draft, oldest first. It is empty until examples have been read.
    history: Vec<GameDraft>,
    position: usize,
    /// Counts changes, so that what is worked out from the draft can tell that it is outdated.
    revision: u64,
    /// What the last change was to, so that a drag or a typed name is undone as one.
    last_field: Option<DraftField>,
    folder: Option<PathBuf>,
    /// Files of examples that are yet to be read.
    unread: Vec<PathBuf>,
    reading: Option<Job<Result<GameDraft, formats::Error>>>,
    built: BackgroundValue<u64, Result<Arc<GamePreview>, Fault>>,
    /// The last draft that made a game, which stays in view while the present one does not.
    preview: Option<Arc<GamePreview>>,
    reports: BackgroundValue<u64, Vec<Report>>,
}

/// A part of the draft that is changed in many small steps, by dragging or typing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DraftField {
    Title,
    Movement,
    /// The name of the tile at this place in the list.
    TileName(usize),
}

/// The game that a draft makes, ready to be shown.
pub struct GamePreview {
    pub built: BuiltGame,
    /// The examples' levels, in the form in which they are drawn.
    pub levels: Vec<Arc<Level>>,
    /// The role of each of the draft's role targets, unless its parts have different ones.
    pub roles: Vec<Option<Role>>,
    pub questions: Vec<Question>,
}

/// The folder of the project's game, if the game was made from examples and so can be edited.
pub fn editable_folder(document: &Document) -> Option<&Path> {
    document.game().definition().source.as_ref()?;
    let GameSource::File(path) = &document.project().game.source else { return None };
    if paths::has_extension(path, "ron") { path.parent() } else { Some(path) }
}

/// Whether the project's game was made from maps, and generates only one layer of them.
pub fn can_upgrade(document: &Document) -> bool {
    editable_folder(document).is_some() && GameDraft::can_upgrade(document.game())
}

impl GameEditor {
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// Opens on a new game, or gives the game that is open more examples.
    pub fn add_examples(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.is_open = true;
        self.unread.extend(paths);
    }

    /// Opens on the project's game.
    pub fn edit_game(&mut self, cx: &mut TaskContext<'_>) {
        self.open_project_game(GameDraft::reopen, cx);
    }

    /// Opens on the project's game, as one of whole maps. Nothing changes until it is saved.
    pub fn upgrade_game(&mut self, cx: &mut TaskContext<'_>) {
        self.open_project_game(GameDraft::upgrade, cx);
    }

    /// Drops the draft, whether or not it is saved.
    pub fn close(&mut self) {
        *self = Self::default();
    }

    /// The folder of the game that is being edited. A new game has none.
    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    pub fn draft(&self) -> Option<&GameDraft> {
        self.history.get(self.position)
    }

    pub fn preview(&self) -> Option<&Arc<GamePreview>> {
        self.preview.as_ref()
    }

    /// Why the draft makes no game.
    pub fn fault(&self) -> Option<&Fault> {
        self.built.current()?.as_ref().err()
    }

    /// The verdict on each example, once it is known for the draft as it stands.
    pub fn reports(&self) -> Option<&[Report]> {
        self.reports.current_for(&self.revision).map(Vec::as_slice)
    }

    pub fn is_reading(&self) -> bool {
        self.reading.is_some()
    }

    pub fn stop_reading(&mut self) {
        (self.reading, self.unread) = (None, Vec::new());
    }

    pub fn has_changes(&self) -> bool {
        self.position > 0
    }

    pub fn can_redo(&self) -> bool {
        self.position + 1 < self.history.len()
    }

    pub fn undo(&mut self) {
        self.go_to(self.position.saturating_sub(1));
    }

    pub fn redo(&mut self) {
        self.go_to((self.position + 1).min(self.history.len().saturating_sub(1)));
    }

    /// Changes the draft. Changes in a row to one `field` are undone as one.
    pub fn change(&mut self, field: Option<DraftField>, change: impl FnOnce(&mut GameDraft)) {
        let Some(mut draft) = self.draft().cloned() else { return };
        change(&mut draft);
        if field.is_some() && field == self.last_field && self.position > 0 {
            self.position -= 1;
        }
        self.record(draft);
        self.last_field = field;
    }

    /// Drops the guessed roles of a draft of maps. Its movement stays.
    pub fn keep_only_given_roles(&mut self, cx: &mut TaskContext<'_>) {
        self.change_in_background(cx, |draft, monitor| {
            let (movement, heading) = (draft.movement().clone(), draft.heading);
            draft.guess_no_roles();
            draft.guess_again(Some(&movement), monitor);
            draft.heading = heading;
            Ok(())
        });
    }

    /// Gives the player the weakest jump that wins the examples.
    pub fn guess_physics(&mut self, cx: &mut TaskContext<'_>) {
        self.change_in_background(cx, |draft, monitor| {
            draft.guess_physics(false, monitor);
            Ok(())
        });
    }

    /// Gives the player the jump that the hardest examples need.
    pub fn fit_jump(&mut self, cx: &mut TaskContext<'_>) {
        self.change_in_background(cx, |draft, monitor| {
            let cause = "no jump wins any of these examples, so check their roles";
            let is_fitted = draft.fit_jump(monitor);
            let path = draft.paths().first().map_or(Path::new("."), |path| path);
            is_fitted.then_some(()).ok_or_else(|| formats::Error::new(path, cause))
        });
    }

    pub fn answer(&mut self, answer: Answer, cx: &mut TaskContext<'_>) {
        self.change_in_background(cx, move |draft, monitor| {
            draft.answer(&answer, monitor);
            Ok(())
        });
    }

    pub fn choose_gameplay_layer(&mut self, name: String, cx: &mut TaskContext<'_>) {
        self.change_in_background(cx, move |draft, _| {
            draft.choose_layer(&name).map_err(|fault| fault.in_file(&draft.paths()[0]))
        });
    }

    fn open_project_game(
        &mut self,
        open: fn(Arc<Game>, &Monitor) -> Result<GameDraft, formats::Error>,
        cx: &TaskContext<'_>,
    ) {
        let Some(folder) = editable_folder(cx.document).map(Path::to_owned) else { return };
        let game = Arc::clone(cx.document.game());
        *self = Self { is_open: true, folder: Some(folder), ..Self::default() };
        self.read(cx, move |monitor| open(game, monitor));
    }

    /// Makes a change to the draft that takes too long for the window's thread.
    fn change_in_background(
        &mut self,
        cx: &TaskContext<'_>,
        change: impl FnOnce(&mut GameDraft, &Monitor) -> Result<(), formats::Error> + Send + 'static,
    ) {
        let Some(mut draft) = self.draft().cloned() else { return };
        self.reports.postpone();
        self.read(cx, move |monitor| change(&mut draft, monitor).map(|()| draft));
    }

    /// Starts a job that gives the next state of the draft.
    fn read(
        &mut self,
        cx: &TaskContext<'_>,
        work: impl FnOnce(&Monitor) -> Result<GameDraft, formats::Error> + Send + 'static,
    ) {
        self.reading = Some(cx.workers.main.start("Reading examples", work));
    }

    fn record(&mut self, draft: GameDraft) {
        self.history.truncate(self.position + 1);
        self.history.push(draft);
        self.history.drain(..self.history.len().saturating_sub(HISTORY_LENGTH));
        self.go_to(self.history.len() - 1);
    }

    fn go_to(&mut self, position: usize) {
        (self.position, self.last_field) = (position, None);
        self.revision += 1;
    }
}

impl Task for GameEditor {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        match Job::finish(&mut self.reading)? {
            Some(Ok(draft)) => self.record(draft),
            Some(Err(error)) => {
                cx.notices.error(error);
                // A game that could not be opened leaves nothing to edit.
                if self.folder.is_some() && self.history.is_empty() {
                    self.close();
                }
            }
            None => {}
        }
        if self.reading.is_none() && !self.unread.is_empty() {
            let paths = std::mem::take(&mut self.unread);
            match self.draft() {
                Some(_) => {
                    self.change_in_background(cx, move |draft, monitor| draft.add(&paths, monitor));
                }
                None => self.read(cx, move |monitor| GameDraft::open(&paths, monitor)),
            }
        }
        let Some(draft) = self.history.get(self.position).filter(|_| self.reading.is_none()) else {
            return Ok(());
        };
        self.built.update(self.revision, |_| {
            self.reports.cancel();
            let draft = draft.clone();
            cx.workers.main.start("Building the game", move |_| {
                let built = draft.build()?;
                let levels =
                    built.examples.iter().map(|example| Arc::new(example.level.clone())).collect();
                Ok(Arc::new(GamePreview {
                    built,
                    levels,
                    roles: draft.roles_of(draft.role_targets()),
                    questions: draft.questions(),
                }))
            })
        })?;
        let Some(Ok(built)) = self.built.current() else { return Ok(()) };
        self.preview = Some(Arc::clone(built));
        self.reports.update(self.revision, |_| {
            let preview = Arc::clone(built);
            cx.workers
                .main
                .start("Playing the examples", move |monitor| preview.built.check(monitor))
        })
    }

    fn progress(&self) -> Option<JobProgress> {
        let reading = self.reading.as_ref().map(Job::progress);
        reading.or_else(|| self.built.progress()).or_else(|| self.reports.progress())
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.stop_reading();
        self.built.cancel();
        self.reports.cancel();
    }

    fn needs_game(&self) -> bool {
        false
    }

    fn outlives_project(&self) -> bool {
        true
    }
}
