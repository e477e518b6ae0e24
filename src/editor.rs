//! The editor without its window. Nothing here draws or reads input, and only `formats` touches
//! the disk.
//!
//! [`Editor`] holds the parts, and lends each what it needs. A front end calls on the parts, calls
//! [`Editor::update`] once a frame, and shows what it finds. Each part uses only those before it:
//!
//! | Part | Owns |
//! |---|---|
//! | [`document`] | The project, its undo history, the selection and the layers' settings |
//! | [`tools`] | The active tool, the drag on the canvas and the clipboard |
//! | [`tasks`] | The background work that keeps the level grown and checked |
//! | [`timed_playtest`] | A playtest that runs by the clock |
//! | [`workspaces`] | The tasks of one workspace or screen each |
//! | [`files`] | Opening, saving, importing and exporting, and the questions that they ask |
//!
//! The document knows none of the others. It records a [`DocumentEvent`] for each change, and the
//! editor passes those on.

pub mod document;
pub mod files;
pub mod notices;
mod queries;
pub mod tasks;
pub mod timed_playtest;
pub mod tools;
pub mod workspaces;

use self::document::{Document, DocumentEvent};
use self::files::Files;
use self::notices::Notices;
use self::tasks::fix::FixTask;
use self::tasks::list::task_list;
use self::tasks::{ListedTask, TaskContext, Workers};
use self::tools::{ToolContext, Tools};
use self::workspaces::level::playtest::PlaytestTask;
use self::workspaces::level::replay::ReplayTask;
use crate::formats;
use crate::formats::storage::preferences::{Preferences, UserFolders};
use crate::formats::storage::project;
use crate::jobs::WakeCallback;
use crate::project::GameSource;

/// Seconds since the window opened. The front end supplies them, so tests need no clock.
pub type Seconds = f64;

/// One open project, and everything that is going on around it.
pub struct Editor {
    pub document: Document,
    pub tools: Tools,
    pub tasks: Tasks,
    pub files: Files,
    pub notices: Notices,
    pub preferences: Preferences,
    workers: Workers,
    now: Seconds,
}

/// Why the editor could not start.
#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error("cannot start a thread: {0}")]
    Thread(#[from] std::io::Error),
    #[error(transparent)]
    Game(#[from] formats::Error),
}

// Every background task, the most urgent first. They are updated in this order, so their jobs are
// queued in it, and the status bar shows the first that is busy.
task_list! {
    #[cfg(test)]
    namesake: tests::cancelling::NamesakeTask,
    game_editor: workspaces::game::GameEditor,
    export: files::export::ExportTask,
    watch: tasks::watching::WatchTask,
    learning: tasks::learning::LearningTask,
    pattern_count: tasks::patterns::PatternCountTask,
    growth: tasks::growth::GrowthTask,
    map_drawing: tasks::map_drawing::MapDrawingTask,
    fix: tasks::fix::FixTask,
    series: tasks::series::SeriesTask,
    segment_library: workspaces::segments::library::SegmentLibraryTask,
    timeline: workspaces::segments::timeline::TimelineTask,
    partners: workspaces::segments::partners::PartnersTask,
    overview: workspaces::overview::OverviewTask,
    pieces: tasks::pieces::PiecesTask,
    image_loading: tasks::images::ImageLoadingTask,
    analysis: workspaces::analysis::AnalysisTask,
    training: tasks::training::TrainingTask,
    section: tasks::sections::SectionTask,
    check: tasks::checking::CheckTask,
    grow_to_end: tasks::network::GrowToEndTask,
    imagined_path: tasks::network::ImaginedPathTask,
    metrics: tasks::metrics::MetricsTask,
    variations: tasks::variations::VariationsTask,
    playtest: workspaces::level::playtest::PlaytestTask,
    replay: workspaces::level::replay::ReplayTask,
}

impl Editor {
    /// Starts on a new project in a built-in game.
    pub fn new(game: &str, home: UserFolders, wake: &WakeCallback) -> Result<Self, StartError> {
        let game = project::load_game(GameSource::Builtin(game.into()))?;
        let mut notices = Notices::default();
        let preferences = Preferences::read(&home.preferences).unwrap_or_else(|error| {
            notices.error(format!("The preferences are back at their defaults. {error}"));
            Preferences::default()
        });
        let workers = Workers::new(wake)?;
        let mut document = Document::new(files::new_project::create(game), "New project");
        document.request_growth(document.history().step_id());
        Ok(Self {
            tools: Tools::new(document.game()),
            tasks: Tasks::default(),
            files: Files::new(workers.disk.clone(), home, &preferences),
            document,
            notices,
            preferences,
            workers,
            now: 0.0,
        })
    }

    /// The time of the last update.
    pub fn now(&self) -> Seconds {
        self.now
    }

    /// Collects finished work, and starts what is due.
    pub fn update(&mut self, now: Seconds) {
        self.now = now;
        self.with_files(Files::update);
        self.notices.update(now);
        for entry in Tasks::ENTRIES {
            self.split().1.update_task(entry);
            self.deliver_events();
        }
        self.with_files(Files::autosave);
    }

    /// When [`Editor::update`] next has something to do, even if no job ends and no key is pressed.
    pub fn next_update(&self) -> Option<Seconds> {
        let times =
            [self.files.next_update(), self.notices.next_expiry(), self.tasks.next_update()];
        times.into_iter().flatten().reduce(f64::min)
    }

    /// Whether any job is running, on the disk or off it.
    pub fn is_busy(&self) -> bool {
        self.tasks.progress().is_some() || self.files.disk().progress().is_some()
    }

    /// Cancels the background tasks. Files that are being read or written are finished.
    pub fn cancel_work(&mut self) {
        self.with_files(|_, cx| cx.cancel_tasks());
    }

    /// Gives up one thing: the drag, or else the fix, the playtest, the paste or the selection.
    pub fn cancel_or_deselect(&mut self) {
        if !self.with_tools(Tools::cancel_drag)
            && !self.with_task(FixTask::discard)
            && !self.tasks.get_mut::<PlaytestTask>().stop()
            && self.tools.toolbox.pasted.take().is_none()
        {
            self.document.select(None);
            self.tasks.get_mut::<ReplayTask>().stop();
        }
    }

    /// Calls on the tools, with the parts that they work on.
    pub fn with_tools<R>(&mut self, act: impl FnOnce(&mut Tools, &mut ToolContext<'_>) -> R) -> R {
        self.between_events(|editor| {
            let mut cx = ToolContext {
                document: &mut editor.document,
                notices: &mut editor.notices,
                sections: tasks::sections::lookup(&editor.tasks),
                locks_painted_tiles: editor.preferences.locks_painted_tiles,
            };
            act(&mut editor.tools, &mut cx)
        })
    }

    /// Calls on one task, with the parts that it works on.
    pub fn with_task<T: ListedTask, R>(
        &mut self,
        act: impl FnOnce(&mut T, &mut TaskContext<'_>) -> R,
    ) -> R {
        self.between_events(|editor| editor.split().1.with_task(act))
    }

    /// Calls on the files, with the parts that they work on.
    pub fn with_files<R>(&mut self, act: impl FnOnce(&mut Files, &mut TaskContext<'_>) -> R) -> R {
        self.between_events(|editor| {
            let (files, mut cx) = editor.split();
            act(files, &mut cx)
        })
    }

    /// Tells the tools and the tasks what has happened to the document. The methods above do this
    /// themselves, so no task ever acts on a document that has changed without its knowledge.
    pub fn deliver_events(&mut self) {
        while let Some(event) = self.document.next_event() {
            if event == DocumentEvent::ProjectReplaced {
                self.tasks.reset();
            }
            self.tools.on_event(event, &self.document);
            self.split().1.broadcast(event);
        }
    }

    fn between_events<R>(&mut self, act: impl FnOnce(&mut Self) -> R) -> R {
        self.deliver_events();
        let result = act(self);
        self.deliver_events();
        result
    }

    fn split(&mut self) -> (&mut Files, TaskContext<'_>) {
        let Self { document, tools, tasks, files, notices, preferences, workers, now } = self;
        let (is_dragging, now) = (tools.is_dragging(), *now);
        (files, TaskContext { document, tasks, notices, preferences, workers, is_dragging, now })
    }
}

#[cfg(test)]
mod tests;
