//! Background tasks: everything that goes on between the designer's actions. They know nothing of
//! the tools or of files.
//!
//! A task is a type that implements [`Task`] and `Default`. It owns its jobs and their results.
//! To add one, write that type and name it in `all_tasks`, in `editor.rs`. Updating it, showing its
//! progress, cancelling it, waking the window for it and resetting it for a new project follow.

pub mod checking;
pub mod examples;
pub mod fix;
pub mod growth;
pub mod images;
pub mod learning;
pub mod map_drawing;
pub mod metrics;
pub mod network;
pub mod patterns;
pub mod sections;
pub mod training;
pub mod variations;
pub mod watching;

use std::any::{Any, type_name};
use std::sync::Arc;

use super::Seconds;
use super::document::layers::LevelLayer;
use super::document::{Document, DocumentEvent};
use super::notices::Notices;
use crate::formats::storage::preferences::Preferences;
use crate::jobs::{JobPanic, JobProgress, WakeCallback, Worker};

/// One kind of background work, with its state.
pub trait Task: Any {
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

/// The list of tasks, with one of each type.
#[derive(Default)]
pub struct Tasks(Vec<Box<dyn Task>>);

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
    pub analysis: Worker,
    pub training: Worker,
    /// For work on many levels that no edit waits for.
    pub background: Worker,
}

impl Tasks {
    /// Adds a task at the end of the list.
    pub fn with<T: Task + Default>(mut self) -> Self {
        self.0.push(Box::new(T::default()));
        self
    }

    /// The task of a type. It panics if that is not in the list, or if a task asks for itself.
    pub fn get<T: Task>(&self) -> &T {
        let found = self.0.iter().find_map(|task| (&**task as &dyn Any).downcast_ref());
        found.unwrap_or_else(|| not_listed::<T>())
    }

    pub fn get_mut<T: Task>(&mut self) -> &mut T {
        let found = self.0.iter_mut().find_map(|task| (&mut **task as &mut dyn Any).downcast_mut());
        found.unwrap_or_else(|| not_listed::<T>())
    }

    /// The progress of the most urgent task that is busy.
    pub fn progress(&self) -> Option<JobProgress> {
        self.0.iter().find_map(|task| task.progress())
    }

    /// Whether any task is about to change the level's tiles.
    pub fn is_changing_level(&self, document: &Document) -> bool {
        self.0.iter().any(|task| task.is_changing_level(document))
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }

    pub(super) fn next_update(&self) -> Option<Seconds> {
        self.0.iter().filter_map(|task| task.next_update()).reduce(f64::min)
    }

    /// Replaces the tasks that belong to a project with those of a `fresh` list of the same types.
    pub(super) fn reset(&mut self, fresh: Self) {
        for (task, fresh) in self.0.iter_mut().zip(fresh.0) {
            if !task.outlives_project() {
                *task = fresh;
            }
        }
    }
}

fn not_listed<T>() -> ! {
    panic!("{} is not in the list of tasks, or is being called already", type_name::<T>())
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
    pub fn with_task<T: Task, R>(&mut self, act: impl FnOnce(&mut T, &mut Self) -> R) -> R {
        let index = self.tasks.0.iter().position(|task| (&**task as &dyn Any).is::<T>());
        self.with_task_at(index.unwrap_or_else(|| not_listed::<T>()), |task, cx| {
            act((task as &mut dyn Any).downcast_mut().unwrap_or_else(|| not_listed::<T>()), cx)
        })
    }

    pub(super) fn update_task(&mut self, index: usize) {
        self.with_task_at(index, |task, cx| {
            if cx.document.has_game() || !task.needs_game() {
                task.update(cx).unwrap_or_else(|panic| cx.notices.error(panic));
            }
        });
    }

    pub(super) fn broadcast(&mut self, event: DocumentEvent) {
        for index in 0..self.tasks.count() {
            self.with_task_at(index, |task, cx| task.on_event(event, cx));
        }
    }

    pub(super) fn cancel_tasks(&mut self) {
        let shown = self.tasks.0.iter().position(|task| task.progress().is_some());
        for index in 0..self.tasks.count() {
            if shown == Some(index) || !self.tasks.0[index].is_long_running() {
                self.with_task_at(index, |task, cx| task.cancel(cx));
            }
        }
    }

    /// Takes a task out of the list for the length of a call, so that it can borrow the others.
    fn with_task_at<R>(
        &mut self,
        index: usize,
        act: impl FnOnce(&mut dyn Task, &mut Self) -> R,
    ) -> R {
        let mut task = self.tasks.0.remove(index);
        let result = act(&mut *task, self);
        self.tasks.0.insert(index, task);
        result
    }
}

impl Workers {
    pub(super) fn new(wake: &WakeCallback) -> std::io::Result<Self> {
        let worker = |name| Worker::new(name, Arc::clone(wake));
        Ok(Self {
            main: worker("worker")?,
            disk: worker("disk")?,
            analysis: worker("analysis")?,
            training: worker("training")?,
            background: worker("background")?,
        })
    }
}
