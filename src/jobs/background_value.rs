//! A value that is worked out in the background whenever its input changes.

use super::{Crash, Job, Progress};

/// Follows an input with a value. The last value stays on hand until the next is ready.
pub struct Derived<Input, T> {
    input: Option<Input>,
    job: Option<Job<T>>,
    latest: Option<T>,
    is_fresh: bool,
}

impl<Input, T> Default for Derived<Input, T> {
    fn default() -> Self {
        Self { input: None, job: None, latest: None, is_fresh: false }
    }
}

impl<Input: PartialEq, T> Derived<Input, T> {
    /// Starts a job if the input has changed, and otherwise collects the running one.
    pub fn follow(
        &mut self,
        input: Input,
        start: impl FnOnce(&Input) -> Job<T>,
    ) -> Result<(), Crash> {
        if self.input.as_ref() != Some(&input) {
            self.is_fresh = false;
            self.job = Some(start(&input));
        }
        // Even an equal input is kept, so that the next comparison finds the same pointers.
        self.input = Some(input);
        if let Some(value) = Job::finish(&mut self.job)? {
            (self.latest, self.is_fresh) = (Some(value), true);
        }
        Ok(())
    }

    /// Takes a value that is already known.
    pub fn set(&mut self, input: Input, value: T) {
        *self = Self { input: Some(input), job: None, latest: Some(value), is_fresh: true };
    }

    /// The value for the input that was last followed.
    pub fn fresh(&self) -> Option<&T> {
        self.latest.as_ref().filter(|_| self.is_fresh)
    }

    /// The value for this very input.
    pub fn fresh_for(&self, input: &Input) -> Option<&T> {
        self.fresh().filter(|_| self.input.as_ref() == Some(input))
    }

    /// The newest value, which may be for an earlier input.
    pub fn latest(&self) -> Option<&T> {
        self.latest.as_ref()
    }

    /// Stops the job. None starts until the input changes, or [`Derived::retry`] is called.
    pub fn cancel(&mut self) {
        self.job = None;
    }

    /// Has a job that was cancelled, or that crashed, start again.
    pub fn retry(&mut self) {
        if !self.is_fresh && self.job.is_none() {
            self.input = None;
        }
    }

    /// Makes way for more urgent work. The job starts again when the input is next followed.
    pub fn postpone(&mut self) {
        if self.job.take().is_some() {
            self.input = None;
        }
    }

    pub fn progress(&self) -> Option<Progress> {
        self.job.as_ref().map(Job::progress)
    }
}
