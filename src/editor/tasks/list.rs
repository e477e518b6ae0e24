//! The list of tasks: a struct with a field for each, which is reached by the task's type.

use std::any::{TypeId, type_name};

use super::{Task, TaskContext, Tasks};
use crate::editor::Seconds;
use crate::editor::document::Document;
use crate::jobs::JobProgress;

/// Defines [`Tasks`] from some fields. Asking for a type that is not among them does not compile.
macro_rules! task_list {
    ($($(#[$condition:meta])* $field:ident: $task:ty,)*) => {
        /// One task of each type.
        #[derive(Default)]
        pub struct Tasks {
            $($(#[$condition])* $field: $task,)*
            /// The tasks that are being called. Their fields hold an idle default meanwhile.
            taken_out: Vec<std::any::TypeId>,
        }

        impl Tasks {
            const ENTRIES: &[tasks::list::TaskEntry] =
                &[$($(#[$condition])* tasks::list::TaskEntry::of::<$task>(),)*];
        }

        $($(#[$condition])* impl ListedTask for $task {
            fn field(tasks: &Tasks) -> &Self {
                &tasks.$field
            }

            fn field_mut(tasks: &mut Tasks) -> &mut Self {
                &mut tasks.$field
            }
        })*
    };
}
pub(in crate::editor) use task_list;

/// A task that has a field in [`Tasks`].
pub trait ListedTask: Task + Default + 'static {
    fn field(tasks: &Tasks) -> &Self;
    fn field_mut(tasks: &mut Tasks) -> &mut Self;
}

type TaskAction<'a> = &'a dyn Fn(&mut dyn Task, &mut TaskContext<'_>);

/// Access to one task of the list, for code that goes through them all.
pub(in crate::editor) struct TaskEntry {
    /// The task, unless it is being called.
    pub(super) get: fn(&Tasks) -> Option<&dyn Task>,
    pub(super) call: fn(&mut TaskContext<'_>, TaskAction<'_>),
    reset: fn(&mut Tasks),
}

impl TaskEntry {
    pub const fn of<T: ListedTask>() -> Self {
        Self {
            get: |tasks| if tasks.is_taken_out::<T>() { None } else { Some(T::field(tasks)) },
            call: |cx, act| cx.with_task(|task: &mut T, cx| act(task, cx)),
            reset: |tasks| {
                if !T::field(tasks).outlives_project() {
                    *T::field_mut(tasks) = T::default();
                }
            },
        }
    }
}

impl Tasks {
    /// The task of a type. A task that is being called must use `self`, and not ask for itself.
    pub fn get<T: ListedTask>(&self) -> &T {
        debug_assert!(!self.is_taken_out::<T>(), "{} is being called", type_name::<T>());
        T::field(self)
    }

    pub fn get_mut<T: ListedTask>(&mut self) -> &mut T {
        debug_assert!(!self.is_taken_out::<T>(), "{} is being called", type_name::<T>());
        T::field_mut(self)
    }

    /// The progress of the most urgent task that is busy.
    pub fn progress(&self) -> Option<JobProgress> {
        self.iter().find_map(Task::progress)
    }

    /// Whether any task is about to change the level's tiles.
    pub fn is_changing_level(&self, document: &Document) -> bool {
        self.iter().any(|task| task.is_changing_level(document))
    }

    pub(in crate::editor) fn next_update(&self) -> Option<Seconds> {
        self.iter().filter_map(Task::next_update).reduce(f64::min)
    }

    /// Starts afresh the tasks that belong to a project.
    pub(in crate::editor) fn reset(&mut self) {
        Self::ENTRIES.iter().for_each(|entry| (entry.reset)(self));
    }

    /// Takes a task out for the length of a call, so that it can borrow the others.
    pub(super) fn take_out<T: ListedTask>(&mut self) -> T {
        let task = std::mem::take(self.get_mut());
        self.taken_out.push(TypeId::of::<T>());
        task
    }

    pub(super) fn put_back<T: ListedTask>(&mut self, task: T) {
        self.taken_out.retain(|&it| it != TypeId::of::<T>());
        *T::field_mut(self) = task;
    }

    fn is_taken_out<T: ListedTask>(&self) -> bool {
        self.taken_out.contains(&TypeId::of::<T>())
    }

    fn iter(&self) -> impl Iterator<Item = &dyn Task> {
        Self::ENTRIES.iter().filter_map(|entry| (entry.get)(self))
    }
}
