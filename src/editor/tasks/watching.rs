//! Noticing that another program has changed a map, a tileset, an image or an example.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};

use super::images::ImageLoadingTask;
use super::learning::LearningTask;
use super::{Task, TaskContext};
use crate::editor::Seconds;
use crate::formats::storage::moved::{self, LevelsWithFiles};
use crate::formats::storage::watch::{self, FolderWatcher, PathChange};
use crate::formats::storage::{file, game_levels, in_place};
use crate::formats::{self, Format, paths};
use crate::jobs::{BackgroundValue, JobPanic, JobProgress};
use crate::project::ProjectGame;

/// How long the disk must be quiet before a change is acted on, since one save may write several
/// files. It was not tuned.
const QUIET: Seconds = 0.3;

pub struct WatchTask {
    watched: BackgroundValue<WatchInput, WatchedFiles>,
    sender: mpsc::Sender<PathChange>,
    receiver: mpsc::Receiver<PathChange>,
    /// The files and folders that have changed, and when that is acted on.
    changed: BTreeSet<PathBuf>,
    due: Option<Seconds>,
    /// The folders among them. Each is acted on once more when the next watcher has started, since
    /// what is written in it until then is not heard of.
    unwatched: BTreeSet<PathBuf>,
    /// How many times something has changed.
    changes: u64,
    has_news_of_maps: bool,
}

#[derive(Clone, PartialEq)]
struct WatchInput {
    game: ProjectGame,
    /// The files that the project's levels are from.
    maps: BTreeSet<PathBuf>,
    corpus: Vec<PathBuf>,
    /// A changed map may depend on other files than before.
    changes: u64,
}

#[derive(Default)]
struct WatchedFiles {
    /// What the project's levels are read from, and what the examples are.
    of_maps: BTreeSet<PathBuf>,
    of_examples: BTreeSet<PathBuf>,
    images: BTreeSet<PathBuf>,
    /// The paths in which a new level is a new example, and those in which it is one of the game's.
    /// One that is missing may come back as a folder.
    corpus_paths: BTreeSet<PathBuf>,
    game_paths: BTreeSet<PathBuf>,
    /// Those of the project's maps that lack a tileset or an image.
    incomplete: Vec<Arc<LevelsWithFiles>>,
    watcher: Option<Result<FolderWatcher, formats::Error>>,
}

impl Default for WatchTask {
    fn default() -> Self {
        let (sender, receiver) = mpsc::channel();
        Self {
            watched: BackgroundValue::default(),
            sender,
            receiver,
            changed: BTreeSet::new(),
            due: None,
            unwatched: BTreeSet::new(),
            changes: 0,
            has_news_of_maps: false,
        }
    }
}

impl WatchTask {
    /// A number that changes whenever a watched file does.
    pub fn changes(&self) -> u64 {
        self.changes
    }

    /// Whether the file of one of the project's levels has changed since the last call.
    pub fn take_news_of_maps(&mut self) -> bool {
        std::mem::take(&mut self.has_news_of_maps)
    }

    /// A tileset or an image that is not where a map says, and the files of that map.
    pub fn missing_file(&self) -> Option<(&Path, &Arc<LevelsWithFiles>)> {
        let files = self.watched.latest()?.incomplete.first()?;
        Some((files.missing.first()?, files))
    }

    /// Why changes go unnoticed, if they do.
    pub fn failure(&self) -> Option<&formats::Error> {
        self.watched.latest()?.watcher.as_ref()?.as_ref().err()
    }

    /// Acts on some files and folders that are known to have changed.
    pub fn act_on(&mut self, changed: &BTreeSet<PathBuf>, cx: &mut TaskContext<'_>) {
        let Some(watched) = self.watched.latest() else { return };
        let has_changed = |files| changed.iter().any(|path| holds_any(path, files));
        let is_in_corpus = |path: &PathBuf| {
            is_level_in(path, &watched.corpus_paths)
                || self.unwatched.contains(path) && overlaps(path, &watched.corpus_paths)
        };
        self.changes += 1;
        self.has_news_of_maps |= has_changed(&watched.of_maps);
        if has_changed(&watched.of_examples) || changed.iter().any(is_in_corpus) {
            cx.with_task(LearningTask::reload);
        } else if has_changed(&watched.images) {
            cx.tasks.get_mut::<ImageLoadingTask>().reload(cx.document.game());
        }
    }
}

impl Task for WatchTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        self.watched.collect()?;
        if let Some(watched) = self.watched.latest() {
            for change in self.receiver.try_iter().filter(|it| watched.includes(it)) {
                let (PathChange::File(path) | PathChange::Folder(path)) = &change;
                self.changed.insert(path.clone());
                if let PathChange::Folder(path) = change {
                    self.unwatched.insert(path);
                }
                self.due = Some(cx.now + QUIET);
            }
        }
        if self.due.take_if(|due| cx.now >= *due).is_some() {
            let changed = std::mem::take(&mut self.changed);
            self.act_on(&changed, cx);
        } else if self.due.is_none()
            && self.watched.current().is_some()
            && !self.unwatched.is_empty()
        {
            self.act_on(&self.unwatched.clone(), cx);
            self.unwatched.clear();
        }
        let project = cx.document.project();
        let input = WatchInput {
            game: project.game.clone(),
            maps: project.levels.iter().filter_map(in_place::file_of).map(Path::to_owned).collect(),
            corpus: project.corpus.paths.clone(),
            changes: self.changes,
        };
        if input.maps.is_empty()
            && input.corpus.is_empty()
            && game_levels::paths(&input.game.loaded).is_empty()
        {
            self.watched = BackgroundValue::default();
            return Ok(());
        }
        self.watched.update(input, |input| {
            let (input, sender, wake) =
                (input.clone(), self.sender.clone(), cx.workers.background.waker());
            cx.workers.background.start("Watching files", move |_| {
                WatchedFiles::find(&input, move |change| {
                    // Nobody listens once another project is open.
                    if sender.send(change).is_ok() {
                        wake();
                    }
                })
            })
        })
    }

    fn progress(&self) -> Option<JobProgress> {
        self.watched.progress()
    }

    /// Like all reading of files, this is left to finish.
    fn cancel(&mut self, _: &mut TaskContext<'_>) {}

    fn next_update(&self) -> Option<Seconds> {
        self.due
    }
}

impl WatchedFiles {
    fn find(input: &WatchInput, on_change: impl Fn(PathChange) + Send + 'static) -> Self {
        let (game, mut found) = (&*input.game.loaded, Self::default());
        // A file that cannot be read now is watched too, for when it is mended.
        found.of_maps.clone_from(&input.maps);
        for read in input.maps.iter().filter_map(|path| moved::load_leniently(path, game).ok()) {
            found.of_maps.extend(read.files.iter().cloned());
            found.images.extend(read.images.iter().cloned());
            found.incomplete.extend((!read.missing.is_empty()).then(|| Arc::new(read)));
        }
        // A level that is new in the game's folder, such as an export, is no example.
        let is_new =
            |path: &Path| !game.maps().is_empty() && game.maps().iter().all(|map| map.file != path);
        for path in input.corpus.iter().chain(game_levels::paths(game)) {
            let Ok(read) = moved::load_leniently(path, game) else { continue };
            let maps = read.levels.examples.iter().filter_map(|(_, example)| example.map.as_ref());
            let others = BTreeSet::from_iter(
                maps.map(|map| &map.file).filter(|it| is_new(it) && !input.corpus.contains(path)),
            );
            found.of_examples.extend(read.files.iter().filter(|it| !others.contains(it)).cloned());
            found.images.extend(read.images);
        }
        let absolute = |all: &[PathBuf]| all.iter().map(|it| paths::absolute(it)).collect();
        (found.corpus_paths, found.game_paths) =
            (absolute(&input.corpus), absolute(game_levels::paths(game)));
        let of_levels = found.corpus_paths.union(&found.game_paths);
        let (folders, others): (Vec<_>, _) = of_levels.partition(|it| file::is_folder(it));
        let files = found.of_maps.iter().chain(&found.of_examples).chain(&found.images);
        let mut all =
            BTreeSet::from_iter(files.chain(others).filter_map(|it| Some(it.parent()?.to_owned())));
        all.extend(folders.into_iter().flat_map(|it| watch::with_subfolders(it)));
        Self { watcher: Some(FolderWatcher::new(&all, on_change)), ..found }
    }

    fn includes(&self, change: &PathChange) -> bool {
        let files = [&self.of_maps, &self.of_examples, &self.images];
        let of_levels = [&self.corpus_paths, &self.game_paths];
        match change {
            PathChange::File(path) => {
                files.iter().any(|it| it.contains(path))
                    || of_levels.iter().any(|it| is_level_in(path, it))
            }
            PathChange::Folder(path) => {
                files.iter().any(|it| holds_any(path, it))
                    || of_levels.iter().any(|it| overlaps(path, it))
            }
        }
    }
}

/// Whether a path is one of some others, or a folder that one lies in.
fn holds_any(path: &Path, others: &BTreeSet<PathBuf>) -> bool {
    others.iter().any(|other| other.starts_with(path))
}

/// Whether a folder holds one of some others, or lies in one.
fn overlaps(folder: &Path, others: &BTreeSet<PathBuf>) -> bool {
    holds_any(folder, others) || others.iter().any(|other| folder.starts_with(other))
}

fn is_level_in(path: &Path, folders: &BTreeSet<PathBuf>) -> bool {
    folders.iter().any(|folder| path.starts_with(folder))
        && Format::of_new_file(path).is_some_and(|it| it != Format::Png)
}
