//! A value that is worked out in the background whenever its input changes.

use super::{Job, JobPanic, JobProgress};

/// The result of a job for the latest input. The old value stays available until the new is ready.
pub struct BackgroundValue<Input, T> {
    input: Option<Input>,
    job: Option<Job<T>>,
    latest: Option<T>,
    is_current: bool,
}

impl<Input, T> Default for BackgroundValue<Input, T> {
    fn default() -> Self {
        Self { input: None, job: None, latest: None, is_current: false }
    }
}

impl<Input: PartialEq, T> BackgroundValue<Input, T> {
    /// Starts a job if the input has changed, and otherwise collects the running one.
    pub fn update(
        &mut self,
        input: Input,
        start: impl FnOnce(&Input) -> Job<T>,
    ) -> Result<(), JobPanic> {
        if self.input.as_ref() != Some(&input) {
            self.is_current = false;
            self.job = Some(start(&input));
        }
        // Even an equal input is stored: `Arc`s that are the same pointer compare much faster.
        self.input = Some(input);
        self.collect()
    }

    /// Takes the result of the running job, if it has ended.
    pub fn collect(&mut self) -> Result<(), JobPanic> {
        if let Some(value) = Job::finish(&mut self.job)? {
            (self.latest, self.is_current) = (Some(value), true);
        }
        Ok(())
    }

    /// Takes a value that is already known.
    pub fn set(&mut self, input: Input, value: T) {
        *self = Self { input: Some(input), job: None, latest: Some(value), is_current: true };
    }

    /// The value for the input that was last given.
    pub fn current(&self) -> Option<&T> {
        self.latest.as_ref().filter(|_| self.is_current)
    }

    /// The value for this very input.
    pub fn current_for(&self, input: &Input) -> Option<&T> {
        self.current().filter(|_| self.input.as_ref() == Some(input))
    }

    /// The newest value, which may be for an earlier input.
    pub fn latest(&self) -> Option<&T> {
        self.latest.as_ref()
    }

    /// Stops the job. None starts until the input changes, or [`BackgroundValue::retry`] is called.
    pub fn cancel(&mut self) {
        self.job = None;
    }

    /// Has a job that was cancelled, or that panicked, start again.
    pub fn retry(&mut self) {
        if !self.is_current && self.job.is_none() {
            self.input = None;
        }
    }

    /// Makes way for more urgent work. The job starts again when the input is next given.
    pub fn postpone(&mut self) {
        if self.job.take().is_some() {
            self.input = None;
        }
    }

    pub fn progress(&self) -> Option<JobProgress> {
        self.job.as_ref().map(Job::progress)
    }
}
