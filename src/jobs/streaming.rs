//! A job that sends results while it runs.

use std::sync::{Arc, Mutex};

use super::{Job, JobPanic, JobProgress, Worker, lock};
use crate::solve::Monitor;

/// A [`Job`] that sends messages as it goes. Dropping it cancels the work.
pub struct StreamingJob<Message, T> {
    job: Job<T>,
    messages: Arc<Mutex<Vec<Message>>>,
}

impl<Message: Send + 'static, T: Send + 'static> StreamingJob<Message, T> {
    /// Like [`Worker::start`], but the work is also given a function that sends a message.
    pub fn start(
        worker: &Worker,
        label: &'static str,
        work: impl FnOnce(&dyn Fn(Message), &Monitor) -> T + Send + 'static,
    ) -> Self {
        let messages = Arc::new(Mutex::new(Vec::new()));
        let sent = Arc::clone(&messages);
        let send = move |message| lock(&sent).push(message);
        Self { job: worker.start(label, move |monitor| work(&send, monitor)), messages }
    }

    /// Like [`Job::finish`], but also gives the messages that have arrived.
    pub fn finish(slot: &mut Option<Self>) -> (Vec<Message>, Result<Option<T>, JobPanic>) {
        let Some(running) = slot else { return (Vec::new(), Ok(None)) };
        // The outcome is read first, so that a job that has ended has sent all its messages.
        let outcome = running.job.poll();
        let messages = std::mem::take(&mut *lock(&running.messages));
        (messages, outcome.inspect(|_| *slot = None).transpose())
    }

    pub fn progress(&self) -> JobProgress {
        self.job.progress()
    }
}
