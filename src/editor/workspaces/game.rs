//! Making a game from examples, or editing one: a draft with a history of its own, kept built and
//! checked in the background.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::draft::{BuiltGame, GameDraft};
use crate::editor::document::StepId;
use crate::editor::files::export::{Delivery, Purpose};
use crate::editor::{Editor, Errand, Intent, Question, Toolbox};
use crate::formats::storage::project;
use crate::formats::{self, Fault, paths};
use crate::game::{Game, Role};
use crate::generate::Method;
use crate::jobs::{Crash, Derived, Job, Progress};
use crate::level::Level;
use crate::project::{GameSource, ProjectGame};
use crate::solve::{Monitor, Report};

/// The most changes that can be undone.
const HISTORY: usize = 200;

#[derive(Default)]
pub struct Workshop {
    /// Every state of the draft, oldest first. It is empty until examples have been read.
    history: Vec<GameDraft>,
    position: usize,
    /// Counts changes, so that what is derived from the draft can tell that it is stale.
    revision: u64,
    /// What the last change was to, so that a drag or a typed name is undone as one.
    adjusting: Option<Adjusting>,
    /// The folder of the game that is being edited.
    pub folder: Option<PathBuf>,
    /// Files that are yet to be read.
    waiting: Vec<PathBuf>,
    reading: Option<Job<Result<GameDraft, formats::Error>>>,
    built: Derived<u64, Result<Arc<Preview>, Fault>>,
    /// The last draft that made a game, which stays in view while the present one does not.
    preview: Option<Arc<Preview>>,
    reports: Derived<u64, Vec<Report>>,
}

/// Something that is changed in many small steps, and its number if there are several.
pub type Adjusting = (&'static str, usize);

pub struct Preview {
    pub built: BuiltGame,
    /// The examples' levels, in the form in which they are drawn.
    pub levels: Vec<Arc<Level>>,
    /// The role of each of the draft's things, unless its parts have different ones.
    pub roles: Vec<Option<Role>>,
}

impl Workshop {
    pub fn draft(&self) -> Option<&GameDraft> {
        self.history.get(self.position)
    }

    pub fn preview(&self) -> Option<&Arc<Preview>> {
        self.preview.as_ref()
    }

    /// Why the draft makes no game.
    pub fn fault(&self) -> Option<&Fault> {
        self.built.fresh()?.as_ref().err()
    }

    /// The verdict on each example, once it is known for the draft as it stands.
    pub fn reports(&self) -> Option<&[Report]> {
        self.reports.fresh_for(&self.revision).map(Vec::as_slice)
    }

    pub fn progress(&self) -> Option<Progress> {
        let reading = self.reading.as_ref().map(Job::progress);
        reading.or_else(|| self.built.progress()).or_else(|| self.reports.progress())
    }

    pub fn is_reading(&self) -> bool {
        self.reading.is_some()
    }

    pub fn stop_reading(&mut self) {
        (self.reading, self.waiting) = (None, Vec::new());
    }

    pub fn has_changes(&self) -> bool {
        self.position > 0
    }

    pub fn can_redo(&self) -> bool {
        self.position + 1 < self.history.len()
    }

    pub fn undo(&mut self) {
        self.travel_to(self.position.saturating_sub(1));
    }

    pub fn redo(&mut self) {
        self.travel_to((self.position + 1).min(self.history.len().saturating_sub(1)));
    }

    /// Changes the draft. Changes in a row to one thing that is being `adjusted` are undone as one.
    pub fn change(&mut self, adjusted: Option<Adjusting>, change: impl FnOnce(&mut GameDraft)) {
        let Some(mut draft) = self.draft().cloned() else { return };
        change(&mut draft);
        if adjusted.is_some() && adjusted == self.adjusting && self.position > 0 {
            self.position -= 1;
        }
        self.record(draft);
        self.adjusting = adjusted;
    }

    fn record(&mut self, draft: GameDraft) {
        self.history.truncate(self.position + 1);
        self.history.push(draft);
        self.history.drain(..self.history.len().saturating_sub(HISTORY));
        self.travel_to(self.history.len() - 1);
    }

    fn travel_to(&mut self, position: usize) {
        (self.position, self.adjusting) = (position, None);
        self.revision += 1;
    }
}

impl Editor {
    /// Opens the workshop on a new game, or gives the game that is in it more examples.
    pub fn offer_examples(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.workshop.get_or_insert_default().waiting.extend(paths);
    }

    /// The folder of the project's game, if the game was made from examples.
    pub fn editable_game(&self) -> Option<&Path> {
        self.game().definition().source.as_ref()?;
        let GameSource::File(path) = &self.project().game.source else { return None };
        if paths::has_extension(path, "ron") { path.parent() } else { Some(path) }
    }

    pub fn edit_game(&mut self) {
        self.reopen_game(GameDraft::reopen);
    }

    /// Whether the project's game was made from maps, and generates only one layer of them.
    pub fn can_upgrade_game(&self) -> bool {
        self.editable_game().is_some() && GameDraft::can_upgrade(self.game())
    }

    /// Opens the workshop on such a game as one of whole maps. Nothing changes until it is saved.
    pub fn upgrade_game(&mut self) {
        self.reopen_game(GameDraft::upgrade);
    }

    fn reopen_game(&mut self, open: fn(Arc<Game>, &Monitor) -> Result<GameDraft, formats::Error>) {
        let Some(folder) = self.editable_game().map(Path::to_owned) else { return };
        let game = Arc::clone(self.game());
        let reading = self.worker.start("Reading examples", move |monitor| open(game, monitor));
        self.workshop =
            Some(Workshop { folder: Some(folder), reading: Some(reading), ..Workshop::default() });
    }

    /// Drops the guessed roles of a draft of maps. Its movement stays.
    pub fn keep_only_given_roles(&mut self) {
        self.rework(|draft, monitor| {
            let (movement, heading) = (draft.movement().clone(), draft.heading);
            draft.guess_no_roles();
            draft.guess_again(Some(&movement), monitor);
            draft.heading = heading;
            Ok(())
        });
    }

    pub fn choose_gameplay_layer(&mut self, name: String) {
        self.rework(move |draft, _| {
            draft.choose_layer(&name).map_err(|fault| fault.in_file(&draft.paths()[0]))
        });
    }

    /// Makes a change to the draft that takes too long for the window's thread.
    fn rework(
        &mut self,
        change: impl FnOnce(&mut GameDraft, &Monitor) -> Result<(), formats::Error> + Send + 'static,
    ) {
        let Some(workshop) = &mut self.workshop else { return };
        let Some(mut draft) = workshop.draft().cloned() else { return };
        workshop.reports.postpone();
        let work = move |monitor: &Monitor| change(&mut draft, monitor).map(|()| draft);
        workshop.reading = Some(self.worker.start("Reading examples", work));
    }

    /// Closes the workshop, or first asks whether its changes may go.
    pub fn leave_workshop(&mut self) {
        match &self.workshop {
            Some(workshop) if workshop.has_changes() => self.ask(Question::Draft(None)),
            _ => self.workshop = None,
        }
    }

    /// Saves the game where it was, or else asks where.
    pub fn save_game(&mut self) {
        match self.workshop.as_ref().and_then(|workshop| workshop.folder.clone()) {
            Some(folder) => self.save_game_in(folder),
            None => self.ask_path(Errand::SaveGame),
        }
    }

    pub fn save_game_in(&mut self, folder: PathBuf) {
        let Some(draft) = self.workshop.as_ref().and_then(Workshop::draft).cloned() else { return };
        let is_own_folder =
            self.workshop.as_ref().is_some_and(|own| own.folder.as_ref() == Some(&folder));
        let user = (self.editable_game() == Some(&folder)).then(|| self.project().clone());
        self.deliver("Saving the game", is_own_folder, move || {
            let built = draft.build().map_err(|fault| fault.in_file(&folder))?;
            // The project could not be opened again if its game lost a tile that it uses.
            if let Some(project) = user {
                let game = ProjectGame { loaded: Arc::clone(&built.game), ..project.game.clone() };
                let advice = "; give that tile a role, or save this as a new game";
                project.with_game(game).map_err(|missing| {
                    formats::Error::new(&folder, missing.to_string() + advice)
                })?;
            }
            Ok(Delivery { plan: built.plan(&folder)?, purpose: Purpose::Game(folder) })
        });
    }

    /// Moves the project on to its game's new version, or starts a project in a new game.
    pub fn take_up_saved_game(&mut self, folder: PathBuf) {
        self.workshop = None;
        self.exporting = Default::default();
        self.notices.clear();
        self.notices.tell(format!("Saved the game in {}", folder.display()));
        if self.editable_game() != Some(&folder) {
            return self.request(Intent::New(GameSource::File(folder)));
        }
        let source = self.project().game.source.clone();
        self.with_disk(
            "Opening",
            || project::load_game(source),
            move |editor, game| match editor.project().with_game(game) {
                Ok(mut moved) => {
                    editor.toolbox = Toolbox::new(&moved.game.loaded);
                    if editor.game().reading().is_none() && moved.game.loaded.reading().is_some() {
                        moved.training.method = Method::usual_for(&moved.game.loaded);
                    }
                    editor.edit(StepId::new(), "Edit game", |project| *project = moved);
                }
                Err(missing) => editor.notices.error(formats::Error::new(&folder, missing)),
            },
        );
    }

    pub fn update_workshop(&mut self) -> Result<(), Crash> {
        let Some(workshop) = &mut self.workshop else { return Ok(()) };
        match Job::finish(&mut workshop.reading)? {
            Some(Ok(draft)) => workshop.record(draft),
            Some(Err(error)) if workshop.folder.is_some() && workshop.history.is_empty() => {
                self.notices.error(error);
                self.workshop = None;
                return Ok(());
            }
            Some(Err(error)) => self.notices.error(error),
            None => {}
        }
        if workshop.reading.is_none() && !workshop.waiting.is_empty() {
            let paths = std::mem::take(&mut workshop.waiting);
            if workshop.draft().is_some() {
                self.rework(move |draft, monitor| draft.add(&paths, monitor));
                return Ok(());
            }
            workshop.reading = Some(
                self.worker
                    .start("Reading examples", move |monitor| GameDraft::open(&paths, monitor)),
            );
        }
        let Workshop { history, position, revision, built, preview, reports, reading, .. } =
            workshop;
        let Some(draft) = history.get(*position).filter(|_| reading.is_none()) else {
            return Ok(());
        };
        built.follow(*revision, |_| {
            reports.cancel();
            let draft = draft.clone();
            self.worker.start("Building the game", move |_| {
                let built = draft.build()?;
                let levels =
                    built.examples.iter().map(|example| Arc::new(example.level.clone())).collect();
                Ok(Arc::new(Preview { built, levels, roles: draft.roles_of(draft.role_targets()) }))
            })
        })?;
        let Some(Ok(fresh)) = built.fresh() else { return Ok(()) };
        *preview = Some(Arc::clone(fresh));
        reports.follow(*revision, |_| {
            let fresh = Arc::clone(fresh);
            self.worker.start("Playing the examples", move |monitor| fresh.built.check(monitor))
        })
    }
}
