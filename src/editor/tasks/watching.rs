//! Noticing that another program has changed a map, a tileset, an image or an example.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};

use super::images::ImageLoadingTask;
use super::learning::LearningTask;
use super::{Task, TaskContext};
use crate::editor::Seconds;
use crate::formats;
use crate::formats::Format;
use crate::formats::storage::moved::{self, LevelsWithFiles};
use crate::formats::storage::watch::FolderWatcher;
use crate::formats::storage::{file, game_levels, in_place};
use crate::jobs::{BackgroundValue, JobPanic, JobProgress};
use crate::project::ProjectGame;

/// How long the disk must be quiet before a change is acted on, since one save may write several
/// files. It was not tuned.
const QUIET: Seconds = 0.3;

pub struct WatchTask {
    watched: BackgroundValue<WatchInput, WatchedFiles>,
    sender: mpsc::Sender<PathBuf>,
    receiver: mpsc::Receiver<PathBuf>,
    /// The files that have changed, and when that is acted on.
    changed: BTreeSet<PathBuf>,
    due: Option<Seconds>,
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
    /// The folders in which a new level is a new example, and those in which it is one of the game's.
    corpus_folders: BTreeSet<PathBuf>,
    game_folders: BTreeSet<PathBuf>,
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

    /// Acts on some files that are known to have changed.
    pub fn act_on(&mut self, changed: &BTreeSet<PathBuf>, cx: &mut TaskContext<'_>) {
        let Some(watched) = self.watched.latest() else { return };
        self.changes += 1;
        self.has_news_of_maps |= !changed.is_disjoint(&watched.of_maps);
        if changed
            .iter()
            .any(|it| watched.of_examples.contains(it) || is_level_in(it, &watched.corpus_folders))
        {
            cx.with_task(LearningTask::reload);
        } else if !changed.is_disjoint(&watched.images) {
            cx.tasks.get_mut::<ImageLoadingTask>().reload(cx.document.game());
        }
    }
}

impl Task for WatchTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        if let Some(watched) = self.watched.latest() {
            for path in self.receiver.try_iter().filter(|path| watched.includes(path)) {
                self.changed.insert(path);
                self.due = Some(cx.now + QUIET);
            }
        }
        if self.due.take_if(|due| cx.now >= *due).is_some() {
            let changed = std::mem::take(&mut self.changed);
            self.act_on(&changed, cx);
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
                WatchedFiles::find(&input, move |path| {
                    // Nobody listens once another project is open.
                    if sender.send(path).is_ok() {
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
    fn find(input: &WatchInput, on_change: impl Fn(PathBuf) + Send + 'static) -> Self {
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
        let folders =
            |paths: &[PathBuf]| paths.iter().filter(|it| file::is_folder(it)).cloned().collect();
        (found.corpus_folders, found.game_folders) =
            (folders(&input.corpus), folders(game_levels::paths(game)));
        let files = found.of_maps.iter().chain(&found.of_examples).chain(&found.images);
        let mut all = BTreeSet::from_iter(files.filter_map(|it| Some(it.parent()?.to_owned())));
        all.extend(found.corpus_folders.union(&found.game_folders).cloned());
        Self { watcher: Some(FolderWatcher::new(&all, on_change)), ..found }
    }

    fn includes(&self, path: &Path) -> bool {
        [&self.of_maps, &self.of_examples, &self.images].iter().any(|files| files.contains(path))
            || [&self.corpus_folders, &self.game_folders]
                .iter()
                .any(|folders| is_level_in(path, folders))
    }
}

fn is_level_in(path: &Path, folders: &BTreeSet<PathBuf>) -> bool {
    folders.iter().any(|folder| path.starts_with(folder))
        && Format::of_new_file(path).is_some_and(|it| it != Format::Png)
}
