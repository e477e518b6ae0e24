//! Sharing work among threads, with the results in order whatever their number.

use std::num::NonZeroUsize;
use std::sync::{Mutex, PoisonError};
use std::thread;

/// How many threads can run at once.
pub(crate) fn cores() -> NonZeroUsize {
    thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

/// The result of `work` for each item. The calling thread is one of those that work.
pub(crate) fn map<I, T: Send>(
    items: impl IntoIterator<Item = I, IntoIter: ExactSizeIterator + Send>,
    threads: NonZeroUsize,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    let items = items.into_iter().enumerate();
    let (helpers, queue) = (1..threads.get().min(items.len()), Mutex::new(items));
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || Vec::from_iter(std::iter::from_fn(next).map(|(at, item)| (at, work(item))));
    let mut results = thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        let start =
            |n| thread::Builder::new().name(format!("helper {n}")).spawn_scoped(scope, drain);
        let helpers: Vec<_> = helpers.flat_map(start).collect();
        let mut results = drain();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    tiny_sort::stable::sort_by_key(&mut results, |&(at, _)| at);
    results.into_iter().map(|(_, result)| result).collect()
}
