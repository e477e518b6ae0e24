//! Hearing of changes that other programs make to files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use crate::formats::Error;

/// Watches some folders for as long as it lives. Editors save by renaming a new file over the old
/// one, so a watch on the file itself would end with the first save.
pub(crate) struct FolderWatcher {
    _watcher: RecommendedWatcher,
}

impl FolderWatcher {
    /// Calls `on_change`, on another thread, with each file in the folders that is written, moved or
    /// deleted. A folder that is missing is passed over.
    pub fn new(
        folders: &BTreeSet<PathBuf>,
        on_change: impl Fn(PathBuf) + Send + 'static,
    ) -> Result<Self, Error> {
        let on_event = move |event: notify::Result<Event>| {
            let changes = event.into_iter().filter(|it| !matches!(it.kind, EventKind::Access(_)));
            changes.flat_map(|it| it.paths).for_each(&on_change);
        };
        let failed = |folder: &Path, error| {
            Error::new(folder, format!("cannot watch it for changes: {error}"))
        };
        let first = folders.first().map_or(Path::new("."), PathBuf::as_path);
        let mut watcher =
            notify::recommended_watcher(on_event).map_err(|error| failed(first, error))?;
        for folder in folders.iter().filter(|it| it.is_dir()) {
            watcher
                .watch(folder, RecursiveMode::NonRecursive)
                .map_err(|error| failed(folder, error))?;
        }
        Ok(Self { _watcher: watcher })
    }
}
