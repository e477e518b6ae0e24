//! Background tasks: everything that goes on between the designer's actions. They know nothing of
//! the tools or of files.
//!
//! A task is a type that implements [`Task`] and `Default`. It owns its jobs and their results.
//! To add one, write that type and name it in `task_list!`, in `editor.rs`. Updating it, showing its
//! progress, cancelling it, waking the window for it and resetting it for a new project follow.

pub mod checking;
pub mod examples;
pub mod fix;
pub mod growth;
pub mod images;
pub mod learning;
pub(super) mod list;
pub mod map_drawing;
pub mod metrics;
pub mod network;
pub mod patterns;
pub mod pieces;
mod redrawing;
pub mod sections;
pub mod series;
pub mod training;
pub mod variations;
pub mod watching;

use std::sync::Arc;

pub use self::list::ListedTask;
use self::list::TaskEntry;
use super::Seconds;
pub use super::Tasks;
use super::document::layers::LevelLayer;
use super::document::{Document, DocumentEvent};
use super::notices::Notices;
use crate::formats::storage::preferences::Preferences;
use crate::jobs::{JobPanic, JobProgress, WakeCallback, Worker};

/// One kind of background work, with its state.
pub trait Task {
    /// Collects finished jobs, and starts those that are due. It is called at least once a frame.
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic>;

    /// What it is busy with, if anything.
    fn progress(&self) -> Option<JobProgress>;

    /// Stops its jobs. They must not start again until their input changes or they are asked for.
    fn cancel(&mut self, cx: &mut TaskContext<'_>);

    fn on_event(&mut self, _event: DocumentEvent, _cx: &mut TaskContext<'_>) {}

    /// When it next needs an update, even if no job ends and no key is pressed.
    fn next_update(&self) -> Option<Seconds> {
        None
    }

    /// Whether it is about to change the level's tiles, so that work on the present ones can wait.
    fn is_changing_level(&self, _document: &Document) -> bool {
        false
    }

    /// Whether it needs the project's game. If so, it is not updated while that is missing.
    fn needs_game(&self) -> bool {
        true
    }

    /// Whether it keeps its state when another project is opened. If not, it starts afresh.
    fn outlives_project(&self) -> bool {
        false
    }

    /// Whether cancelling would lose minutes of work. Such a task is cancelled only when it is the
    /// one that the status bar shows, and never along with another.
    fn is_long_running(&self) -> bool {
        false
    }
}

/// What a task works on.
pub struct TaskContext<'a> {
    pub document: &'a mut Document,
    /// The other tasks. The one that is being called is out of the list meanwhile.
    pub tasks: &'a mut Tasks,
    pub notices: &'a mut Notices,
    pub preferences: &'a mut Preferences,
    pub workers: &'a Workers,
    /// Whether a drag is under way on the canvas.
    pub is_dragging: bool,
    pub now: Seconds,
}

/// The threads that jobs run on. Each runs one job at a time, so slow work has its own.
pub struct Workers {
    /// For growing, solving and all else that follows an edit.
    pub main: Worker,
    /// For files, and other quick work, so that a save never waits for a search.
    pub disk: Worker,
    /// For cutting and linking segments, which can take long, and which no stroke may wait for.
    pub segments: Worker,
    pub analysis: Worker,
    pub training: Worker,
    /// For work on many levels that no edit waits for.
    pub background: Worker,
}

impl TaskContext<'_> {
    /// Whether a layer may be changed. If not, a notice says why.
    pub fn may_edit(&mut self, layer: LevelLayer) -> bool {
        self.document.may_edit(layer, self.notices)
    }

    /// Whether the designer is in the middle of a drag, on the canvas or on a control.
    pub fn is_mid_gesture(&self) -> bool {
        self.is_dragging || self.document.is_adjusting()
    }

    /// Calls on another task, with this context.
    pub fn with_task<T: ListedTask, R>(&mut self, act: impl FnOnce(&mut T, &mut Self) -> R) -> R {
        let mut task = self.tasks.take_out::<T>();
        let result = act(&mut task, self);
        self.tasks.put_back(task);
        result
    }

    pub(super) fn update_task(&mut self, entry: &TaskEntry) {
        (entry.call)(self, &|task, cx| {
            if cx.document.has_game() || !task.needs_game() {
                task.update(cx).unwrap_or_else(|panic| cx.notices.error(panic));
            }
        });
    }

    pub(super) fn broadcast(&mut self, event: DocumentEvent) {
        for entry in Tasks::ENTRIES {
            (entry.call)(self, &|task, cx| task.on_event(event, cx));
        }
    }

    pub(super) fn cancel_tasks(&mut self) {
        let is_busy =
            |entry: &TaskEntry| (entry.get)(self.tasks).and_then(Task::progress).is_some();
        let shown = Tasks::ENTRIES.iter().position(is_busy);
        for (index, entry) in Tasks::ENTRIES.iter().enumerate() {
            (entry.call)(self, &|task, cx| {
                if shown == Some(index) || !task.is_long_running() {
                    task.cancel(cx);
                }
            });
        }
    }
}

impl Workers {
    pub(super) fn new(wake: &WakeCallback) -> std::io::Result<Self> {
        let worker = |name| Worker::new(name, Arc::clone(wake));
        Ok(Self {
            main: worker("worker")?,
            disk: worker("disk")?,
            segments: worker("segments")?,
            analysis: worker("analysis")?,
            training: worker("training")?,
            background: worker("background")?,
        })
    }
}
