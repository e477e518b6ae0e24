//! Working on many levels at once, with the results in order.

use std::num::NonZeroUsize;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

use super::progress::{TICK, TerminalProgress};
use super::{CommandError, ExitStatus};
use crate::generate::parallel;
use crate::solve::Monitor;

/// How many results a worker may have waiting. More keeps it busy while another worker is on a slow
/// level, and holds more levels in memory. It is not tuned.
const BACKLOG: usize = 32;

/// Calls `work` for each number below `count`, and hands the results to `take` in that order.
pub fn run<T: Send>(
    label: &'static str,
    count: usize,
    threads: Option<NonZeroUsize>,
    work: impl Fn(usize, &Monitor) -> T + Sync,
    mut take: impl FnMut(usize, T) -> Result<ExitStatus, CommandError>,
) -> Result<ExitStatus, CommandError> {
    let cores = parallel::cores().get();
    let workers = threads.map_or(cores, NonZeroUsize::get).min(count).min(8 * cores);
    let (work, bar, all) = (&work, TerminalProgress::new(label), Monitor::default());
    thread::scope(|scope| {
        let start = |worker: usize| {
            let ((sender, receiver), monitor) = (mpsc::sync_channel(BACKLOG), all.unreported());
            let watched = monitor.clone();
            // If `take` fails, the receivers are dropped. Sending then fails, which ends the
            // worker.
            let share = move || {
                (worker..count).step_by(workers).try_for_each(|number| {
                    monitor.report(0, 1);
                    sender.send(work(number, &monitor)).ok()
                })
            };
            let thread = thread::Builder::new().name(format!("batch {worker}"));
            thread.spawn_scoped(scope, share).map(|_| (receiver, watched))
        };
        let queues = (0..workers).map(start).collect::<Result<Vec<_>, _>>()?;
        let mut worst = ExitStatus::Good;
        for (number, (queue, monitor)) in queues.iter().cycle().take(count).enumerate() {
            let result = loop {
                bar.show((number as f32 + monitor.fraction()) / count as f32);
                match queue.recv_timeout(TICK) {
                    Ok(result) => break result,
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return Ok(worst),
                }
            };
            worst = worst.max(bar.suspend(|| take(number, result)).inspect_err(|_| all.cancel())?);
        }
        Ok(worst)
    })
}

/// Does one long piece of work, with a progress bar.
pub fn with_progress<T: Send>(
    label: &'static str,
    work: impl FnOnce(&Monitor) -> T + Send,
) -> Result<T, CommandError> {
    let (bar, monitor) = (TerminalProgress::new(label), &Monitor::default());
    let (sender, end) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let worker = thread::Builder::new().name(label.into()).spawn_scoped(scope, move || {
            let _hangs_up_when_done = sender;
            work(monitor)
        })?;
        while end.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            bar.show(monitor.fraction());
        }
        Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
