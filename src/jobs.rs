//! Work off the window's thread: snapshots in, progress and results out.
//!
//! A result arrives only through its [`Job`], and dropping the job cancels it. So replacing a job
//! with a newer one is enough to keep an outdated result from being used. Nothing here knows what
//! the work is, and nothing here draws.

mod background_value;
mod streaming;

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};

pub use background_value::BackgroundValue;
pub use streaming::StreamingJob;

use crate::solve::Monitor;

/// Called from a worker's thread when a job ends, to have its result looked at.
pub type WakeCallback = Arc<dyn Fn() + Send + Sync>;

type QueuedJob = Box<dyn FnOnce() + Send>;

/// A thread that runs jobs in the order in which they were started. A clone is another handle
/// to the same thread.
#[derive(Clone)]
pub struct Worker {
    tasks: mpsc::Sender<QueuedJob>,
    wake: WakeCallback,
}

/// Work that has been started. Dropping it cancels the work.
pub struct Job<T> {
    handle: JobHandle,
    result: Arc<Mutex<Option<T>>>,
}

/// The part of a job that does not depend on its result's type. A channel is a lot of code, and
/// this way it is compiled once, and not once for each type.
struct JobHandle {
    label: &'static str,
    monitor: Monitor,
    ending: mpsc::Receiver<Result<(), JobPanic>>,
}

/// What a job is doing, for a status bar.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct JobProgress {
    pub label: &'static str,
    pub fraction: f32,
}

/// A job that panicked.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{label} stopped on an internal error ({cause}). Your work is unharmed")]
pub struct JobPanic {
    label: &'static str,
    cause: String,
}

impl Worker {
    pub fn new(name: &str, wake: WakeCallback) -> std::io::Result<Self> {
        let (tasks, queue) = mpsc::channel::<QueuedJob>();
        let run = move || queue.into_iter().for_each(|task| task());
        std::thread::Builder::new().name(name.into()).spawn(run)?;
        Ok(Self { tasks, wake })
    }

    /// Queues some work, under a label like "Solving". It should poll the monitor that it is given.
    pub fn start<T: Send + 'static>(
        &self,
        label: &'static str,
        work: impl FnOnce(&Monitor) -> T + Send + 'static,
    ) -> Job<T> {
        let result = Arc::new(Mutex::new(None));
        let slot = Arc::clone(&result);
        let work = move |monitor: &Monitor| {
            let value = work(monitor);
            *lock(&slot) = Some(value);
        };
        Job { handle: self.queue(label, Box::new(work)), result }
    }

    fn queue(&self, label: &'static str, work: Box<dyn FnOnce(&Monitor) + Send>) -> JobHandle {
        let (sender, ending) = mpsc::channel();
        let job = JobHandle { label, monitor: Monitor::default(), ending };
        let (monitor, wake) = (job.monitor.clone(), Arc::clone(&self.wake));
        // Sending fails only if the thread has ended, which polling the job then reports.
        let _ = self.tasks.send(Box::new(move || {
            if !monitor.is_cancelled() {
                let result = catch_unwind(AssertUnwindSafe(|| work(&monitor)));
                let result = result.map_err(|panic| JobPanic { label, cause: message(&*panic) });
                if sender.send(result).is_ok() {
                    wake();
                }
            }
        }));
        job
    }

    /// What it calls when a job ends, for other threads that have news.
    pub fn waker(&self) -> WakeCallback {
        Arc::clone(&self.wake)
    }

    /// Blocks until every job that was started has ended.
    pub fn wait(&self) {
        let _ = self.start("Waiting", |_| ()).handle.ending.recv();
    }
}

impl<T> Job<T> {
    /// The outcome, once there is one. Do not poll it again after that.
    pub fn poll(&self) -> Option<Result<T, JobPanic>> {
        self.handle.poll()?.map(|()| lock(&self.result).take()).transpose()
    }

    /// Polls the job in a slot, and empties the slot if the job has ended.
    pub fn finish(slot: &mut Option<Self>) -> Result<Option<T>, JobPanic> {
        slot.as_ref().and_then(Self::poll).inspect(|_| *slot = None).transpose()
    }

    pub fn progress(&self) -> JobProgress {
        JobProgress { label: self.handle.label, fraction: self.handle.monitor.fraction() }
    }
}

impl JobHandle {
    fn poll(&self) -> Option<Result<(), JobPanic>> {
        match self.ending.try_recv() {
            Ok(ending) => Some(ending),
            Err(mpsc::TryRecvError::Empty) => None,
            Err(mpsc::TryRecvError::Disconnected) => {
                Some(Err(JobPanic { label: self.label, cause: "its thread has ended".into() }))
            }
        }
    }
}

impl Drop for JobHandle {
    fn drop(&mut self) {
        self.monitor.cancel();
    }
}

/// The lock is held only to move a value in or out, so a panic cannot leave that half done.
fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn message(panic: &(dyn Any + Send)) -> String {
    let literal = panic.downcast_ref::<&str>().map(|&text| text.to_owned());
    literal.or_else(|| panic.downcast_ref().cloned()).unwrap_or_else(|| "no message".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn worker() -> Worker {
        Worker::new("test", Arc::new(|| ())).unwrap()
    }

    #[test]
    fn a_newer_request_cancels_the_older_and_only_its_result_is_kept() {
        let (worker, mut value) = (worker(), BackgroundValue::default());
        let (started, has_started) = mpsc::channel();
        let endless = move |monitor: &Monitor| {
            started.send(()).unwrap();
            while !monitor.is_cancelled() {
                std::thread::yield_now();
            }
            "old"
        };
        value.update(1, |_| worker.start("Old", endless)).unwrap();
        has_started.recv().unwrap();
        value.update(2, |_| worker.start("New", |_| "new")).unwrap();
        worker.wait();
        value.update(2, |_| unreachable!("the input has not changed")).unwrap();
        assert_eq!(value.latest(), Some(&"new"));
    }

    #[test]
    fn a_panic_is_reported_and_the_next_job_runs() {
        let worker = worker();
        let panicking = worker.start::<()>("Solving", |_| panic!("row {}", 7));
        let next = worker.start("Adding", |_| 1 + 1);
        worker.wait();
        let message = panicking.poll().unwrap().unwrap_err().to_string();
        assert!(message.starts_with("Solving stopped on an internal error (row 7)"), "{message}");
        assert_eq!(next.poll().unwrap().unwrap(), 2);
    }
}
