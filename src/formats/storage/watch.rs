//! Hearing of changes that other programs make to files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use notify::event::ModifyKind;
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use super::folder;
use crate::formats::Error;

/// Watches some folders for as long as it lives. Editors save by renaming a new file over the old
/// one, so a watch on the file itself would end with the first save.
pub(crate) struct FolderWatcher {
    _watcher: RecommendedWatcher,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PathChange {
    /// A file has been written, moved or deleted.
    File(PathBuf),
    /// A folder has come or gone, or news of it has been lost. Anything in it may have changed, and
    /// only a new watcher is sure to hear of it again.
    Folder(PathBuf),
}

impl FolderWatcher {
    /// Calls `on_change`, on another thread, with each change in the folders or to them. They need
    /// not exist yet.
    pub fn new(
        folders: &BTreeSet<PathBuf>,
        on_change: impl Fn(PathChange) + Send + 'static,
    ) -> Result<Self, Error> {
        let watched = folders.clone();
        let on_event = move |event| changes(event, &watched).into_iter().for_each(&on_change);
        let failed = |folder: &Path, error| {
            Error::new(folder, format!("cannot watch it for changes: {error}"))
        };
        let first = folders.first().map_or(Path::new("."), PathBuf::as_path);
        let mut watcher =
            notify::recommended_watcher(on_event).map_err(|error| failed(first, error))?;
        // That a folder comes or goes is heard in the one above. This is watched first, so that no
        // folder can come unheard. It may be one that the user cannot read, which is no failure.
        let above = folders.iter().filter_map(|it| it.ancestors().skip(1).find(|it| it.is_dir()));
        for folder in BTreeSet::from_iter(above) {
            watcher.watch(folder, RecursiveMode::NonRecursive).ok();
        }
        for folder in folders.iter().filter(|it| it.is_dir()) {
            match watcher.watch(folder, RecursiveMode::NonRecursive) {
                Err(error) if folder.is_dir() => return Err(failed(folder, error)),
                _ => {}
            }
        }
        Ok(Self { _watcher: watcher })
    }
}

/// A folder and all those in it, but for hidden ones and links, in which no level is looked for.
pub(crate) fn with_subfolders(folder: &Path) -> Vec<PathBuf> {
    let inner = folder::folders_in(folder).into_iter().filter(|it| !it.is_symlink());
    [folder.to_owned()].into_iter().chain(inner.flat_map(|it| with_subfolders(&it))).collect()
}

/// What an event means for some watched folders.
fn changes(event: notify::Result<Event>, folders: &BTreeSet<PathBuf>) -> Vec<PathChange> {
    let Some(event) = event.ok().filter(|event| !event.need_rescan()) else {
        return folders.iter().cloned().map(PathChange::Folder).collect();
    };
    let comes_or_goes = match event.kind {
        EventKind::Access(_) => return Vec::new(),
        EventKind::Modify(kind) => matches!(kind, ModifyKind::Name(_)),
        _ => true,
    };
    let change = |path: PathBuf| {
        let is_inside = path.parent().is_some_and(|parent| folders.contains(parent));
        if folders.iter().any(|it| it.starts_with(&path)) || is_inside && path.is_dir() {
            comes_or_goes.then_some(PathChange::Folder(path))
        } else {
            is_inside.then_some(PathChange::File(path))
        }
    };
    event.paths.into_iter().filter_map(change).collect()
}

#[cfg(test)]
mod tests {
    use notify::event::{CreateKind, Flag};

    use super::*;

    #[test]
    fn a_request_to_rescan_and_an_error_are_changes_to_every_folder() {
        let folders = BTreeSet::from(["maps", "art"].map(PathBuf::from));
        let all = ["art", "maps"].map(|it| PathChange::Folder(it.into()));
        assert_eq!(changes(Ok(Event::new(EventKind::Other).set_flag(Flag::Rescan)), &folders), all);
        assert_eq!(changes(Err(notify::Error::generic("lost")), &folders), all);
    }

    #[test]
    fn of_the_folder_above_only_the_way_to_a_watched_one_counts() {
        let made = |path: &str| {
            let event = Event::new(EventKind::Create(CreateKind::Any)).add_path(path.into());
            changes(Ok(event), &BTreeSet::from(["home/game/maps".into()]))
        };
        assert_eq!(made("home/game"), [PathChange::Folder("home/game".into())]);
        assert_eq!(made("home/game/maps/a.tmx"), [PathChange::File("home/game/maps/a.tmx".into())]);
        assert_eq!(made("home/game/notes.txt"), []);
    }
}
