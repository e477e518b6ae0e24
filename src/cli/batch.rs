//! Working on many levels at once, with the results in order.

use std::num::NonZeroUsize;
use std::sync::mpsc;
use std::thread;

use super::{Failure, Outcome};
use crate::generate::parallel;

/// How many results a worker may finish before the oldest has been taken.
const BACKLOG: usize = 32;

/// Calls `work` for each number below `count`, and hands the results to `take` in that order.
pub fn run<T: Send>(
    count: usize,
    threads: Option<NonZeroUsize>,
    work: impl Fn(usize) -> T + Sync,
    mut take: impl FnMut(usize, T) -> Result<Outcome, Failure>,
) -> Result<Outcome, Failure> {
    let cores = parallel::cores().get();
    let workers = threads.map_or(cores, NonZeroUsize::get).min(count).min(8 * cores);
    let work = &work;
    thread::scope(|scope| {
        let start = |worker: usize| {
            let (sender, receiver) = mpsc::sync_channel(BACKLOG);
            // Sending fails once `take` has, which ends the worker.
            let share = move || {
                (worker..count)
                    .step_by(workers)
                    .try_for_each(|number| sender.send(work(number)).ok())
            };
            thread::Builder::new()
                .name(format!("batch {worker}"))
                .spawn_scoped(scope, share)
                .map(|_| receiver)
        };
        let queues = (0..workers).map(start).collect::<Result<Vec<_>, _>>()?;
        let results = queues.iter().cycle().take(count).map_while(|queue| queue.recv().ok());
        results
            .enumerate()
            .try_fold(Outcome::Good, |worst, (number, result)| Ok(worst.max(take(number, result)?)))
    })
}
