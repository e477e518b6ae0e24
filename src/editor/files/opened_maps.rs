//! Levels that are open from their own Tiled or LDtk files, with no project file: saving them in
//! place, and following what the other editor saves.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Files;
use super::disk::{DiskQueue, DiskWork};
use super::path_request::PathRequest;
use super::question::{MapConflict, Question};
use crate::editor::document::history::{Revision, StepId};
use crate::editor::document::{Document, levels};
use crate::editor::tasks::watching::WatchTask;
use crate::editor::tasks::{TaskContext, map_drawing};
use crate::formats;
use crate::formats::storage::in_place::{self, DiskChange, SyncedMap, SyncedMaps};
use crate::formats::storage::{file, launch};
use crate::game::Game;
use crate::map::AuthoringTool;
use crate::project::ProjectLevel;

#[derive(Default)]
pub struct OpenedMaps {
    synced: SyncedMaps,
    /// It waits until the disk is idle, so that a save of ours is not taken for another's.
    waiting: Option<MapWork>,
    /// The file to open in its own editor once it is saved.
    to_launch: Option<(AuthoringTool, PathBuf)>,
    has_explained_routes: bool,
}

/// Saving includes reloading.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum MapWork {
    Reload,
    Save,
}

/// What was found on the disk, and what was written to it.
struct Exchange {
    changes: Vec<(PathBuf, DiskChange)>,
    written: SyncedMaps,
    notes: Vec<String>,
}

impl OpenedMaps {
    /// Their files may have changed since the work was left.
    pub(super) fn recovered(synced: SyncedMaps) -> Self {
        Self { synced, waiting: Some(MapWork::Reload), ..Self::default() }
    }

    pub(super) fn synced(&self) -> &SyncedMaps {
        &self.synced
    }

    pub(super) fn first_file(&self) -> Option<&Path> {
        self.synced.keys().find_map(|source| in_place::file_in(source))
    }

    /// Takes on some levels that have just been read. A reroll of each keeps its own look.
    pub(super) fn add(&mut self, levels: &mut [ProjectLevel], game: &Game) {
        for level in levels {
            self.synced.extend(level.source.clone().map(|source| (source, SyncedMap::of(level))));
            let example = level
                .map
                .as_ref()
                .and_then(|own| game.maps().iter().find(|it| it.name == own.name));
            level.settings.like = example.map(|it| it.name.clone());
        }
    }

    /// Leaves the maps alone from now on, since the levels have a project file.
    pub(super) fn detach(&mut self, cx: &mut TaskContext<'_>) {
        if !std::mem::take(self).synced.is_empty() {
            cx.notices
                .info("Saved the project. From now on Save writes it, and Export writes the maps.");
        }
    }

    pub(super) fn save(&mut self) {
        self.waiting = Some(MapWork::Save);
    }

    pub(super) fn is_save_waiting(&self) -> bool {
        self.waiting == Some(MapWork::Save)
    }

    pub(super) fn open_in(&mut self, editor: AuthoringTool, cx: &mut TaskContext<'_>) {
        let level = cx.document.project_level();
        let Some(file) = in_place::file_of(level) else {
            return cx
                .notices
                .info("This level has no map file yet. Export it, and open that file here.");
        };
        self.to_launch = Some((editor, file.to_owned()));
        if !self.holds(level) {
            cx.notices
                .info("That is the file that the level came from. Export puts your edits in it.");
        } else if cx.document.history().is_modified() {
            self.save();
        }
    }

    /// Goes on with the editor's level. The file's becomes a copy in the project.
    pub(super) fn keep_mine(&mut self, conflict: MapConflict, document: &mut Document) {
        let (name, shown) =
            (format!("{} (from the file)", conflict.theirs.name), document.level_index());
        self.synced.insert(conflict.source, conflict.synced);
        levels::append(
            document,
            "Keep both versions",
            [ProjectLevel { name, source: None, ..conflict.theirs }],
        );
        document.show_level(shown);
    }

    /// Goes on with the file's level. The editor's becomes a copy in the project.
    pub(super) fn take_theirs(&mut self, conflict: MapConflict, document: &mut Document) {
        document.edit_levels("Keep both versions", |all| {
            let own = all.iter_mut().find(|it| it.source.as_ref() == Some(&conflict.source))?;
            let mine = own.clone();
            reload(own, conflict.theirs);
            let name = levels::unused_name(&format!("{} (mine)", mine.name), all);
            all.push(ProjectLevel { name, source: None, ..mine });
            None
        });
        self.synced.insert(conflict.source, conflict.synced);
    }

    /// Starts what is waiting, once the disk is idle.
    pub(super) fn update(&mut self, disk: &mut DiskQueue, cx: &mut TaskContext<'_>) {
        if cx.tasks.get_mut::<WatchTask>().take_news_of_maps() && !self.synced.is_empty() {
            self.waiting = self.waiting.max(Some(MapWork::Reload));
        }
        if disk.progress().is_some() {
            return;
        }
        if let Some(work) =
            self.waiting.take_if(|work| *work == MapWork::Save || !cx.is_mid_gesture())
        {
            self.start(work, disk, cx);
        } else if let Some((editor, file)) = self.to_launch.take() {
            disk.start(DiskWork::Opening, move || launch::open_in(editor, &file), |(), _, _| ());
        }
    }

    fn holds(&self, level: &ProjectLevel) -> bool {
        level.source.as_ref().is_some_and(|source| self.synced.contains_key(source))
    }

    fn start(&self, work: MapWork, disk: &mut DiskQueue, cx: &TaskContext<'_>) {
        let own = Vec::from_iter(
            cx.document.project().levels.iter().filter(|it| self.holds(it)).cloned(),
        );
        let (game, art_generator) =
            (Arc::clone(cx.document.game()), map_drawing::art_generator(cx));
        let (synced, revision) = (self.synced.clone(), cx.document.history().revision());
        let run = move || {
            let drawn =
                own.into_iter().map(|it| map_drawing::with_map_drawn(it, &game, &art_generator));
            exchange(work, drawn.collect(), &synced, &game)
        };
        let kind = if work == MapWork::Save { DiskWork::Saving } else { DiskWork::Reloading };
        disk.start(kind, run, move |exchange, files, cx| {
            let has_conflict = exchange
                .changes
                .iter()
                .any(|(_, it)| matches!(it, DiskChange::Level { conflicts: true, .. }));
            let is_outdated = revision != cx.document.history().revision() || cx.is_mid_gesture();
            if work == MapWork::Save {
                report_saved(&exchange, (!has_conflict).then_some(revision), files, cx);
            }
            let opened = &mut files.opened_maps;
            opened.synced.extend(
                exchange.written.into_iter().filter(|(source, _)| is_open(source, cx.document)),
            );
            if is_outdated && !exchange.changes.is_empty() {
                // An edit that was made meanwhile may conflict.
                opened.waiting = opened.waiting.max(Some(MapWork::Reload));
            } else {
                apply(exchange.changes, files, cx);
            }
            for (source, synced) in &files.opened_maps.synced {
                files.source_hashes.renew(cx.document.project(), source, synced.on_disk);
            }
        });
    }
}

/// Whether a source is still that of a level, and not of a project that has been left.
fn is_open(source: &Path, document: &Document) -> bool {
    document.project().levels.iter().any(|it| it.source.as_deref() == Some(source))
}

/// Finds what has changed on the disk. To save, it writes each edited level that has not.
fn exchange(
    work: MapWork,
    mut levels: Vec<ProjectLevel>,
    synced: &SyncedMaps,
    game: &Game,
) -> Result<Exchange, formats::Error> {
    let changes = in_place::changes(&levels, synced, game)?;
    let has_changed = |source: &PathBuf| {
        changes.iter().any(|(own, it)| own == source && matches!(it, DiskChange::Level { .. }))
    };
    levels.retain(|level| {
        let is_due = |source| {
            !has_changed(source) && synced.get(source).is_some_and(|it| it.is_edited(level))
        };
        let is_gone = || in_place::file_of(level).is_some_and(|it| !file::exists(it));
        work == MapWork::Save && (level.source.as_ref().is_some_and(is_due) || is_gone())
    });
    let (written, notes) = in_place::write(&levels, synced, game)?;
    Ok(Exchange { changes, written, notes })
}

/// `saved` is the state of the project whose maps are all on the disk, if one is.
fn report_saved(
    exchange: &Exchange,
    saved: Option<Revision>,
    files: &mut Files,
    cx: &mut TaskContext<'_>,
) {
    let Some(revision) = saved else { return files.saver.set_after_save(None) };
    let names = BTreeSet::from_iter(
        exchange.written.keys().filter_map(|it| in_place::file_in(it)?.file_name()),
    );
    let mut text = match Vec::from_iter(names.iter().map(|it| it.to_string_lossy())).join(", ") {
        none if none.is_empty() => "The maps on the disk are up to date.".to_owned(),
        names => format!("Saved {names}."),
    };
    text.extend(exchange.notes.iter().map(|note| format!("\n{}.", note.trim_end_matches('.'))));
    let (opened, levels) = (&mut files.opened_maps, &cx.document.project().levels);
    cx.notices.clear();
    if levels.iter().any(|it| !opened.holds(it)) {
        cx.notices.info(text + "\nThe other levels have no map files, and need a project.");
        return files.ask_path(PathRequest::SaveAs);
    }
    let has_guides =
        |it: &ProjectLevel| !it.level.route.is_empty() || it.level.locks().values().contains(&true);
    if levels.iter().any(has_guides) && !std::mem::replace(&mut opened.has_explained_routes, true) {
        text +=
            "\nA map has no place for the route and the locks. Save as… keeps them in a project.";
    }
    cx.notices.info(text);
    cx.document.mark_saved(Some(revision));
    if let Some(next) = files.saver.take_after_save() {
        files.leave_project(next, cx);
    }
}

/// Takes the changes that conflict with nothing, as one undo step, and asks about the others.
fn apply(changes: Vec<(PathBuf, DiskChange)>, files: &mut Files, cx: &mut TaskContext<'_>) {
    let (was_saved, game) = (!cx.document.history().is_modified(), Arc::clone(cx.document.game()));
    let mut reloaded = Vec::new();
    cx.document.edit(StepId::new(), "Reload from disk", |project| {
        for (source, change) in changes {
            let Some(own) =
                project.levels.iter_mut().find(|it| it.source.as_ref() == Some(&source))
            else {
                continue;
            };
            files
                .questions
                .retain(|it| !matches!(it, Question::MapChanged(old) if old.source == source));
            match change {
                DiskChange::Level { level, synced, conflicts: true } => {
                    files.ask(Question::MapChanged(Box::new(MapConflict {
                        source,
                        theirs: *level,
                        synced,
                    })));
                    continue;
                }
                DiskChange::Level { level, synced, .. } => {
                    reload(own, *level);
                    files.opened_maps.synced.insert(source, synced);
                }
                DiskChange::Tilesets(map) => own.set_map(map, &game),
            }
            reloaded.push(own.name.clone());
        }
    });
    if !reloaded.is_empty() {
        cx.notices.info(format!("Reloaded {}, which changed on the disk.", reloaded.join(", ")));
        if was_saved {
            cx.document.mark_saved(Some(cx.document.history().revision()));
        }
    }
}

/// Gives a level what its file holds. The route and all that is kept stay, as far as they still fit.
fn reload(own: &mut ProjectLevel, mut theirs: ProjectLevel) {
    if own.level.size() == theirs.level.size() {
        own.set_tiles(theirs.level.tiles());
        if let Some((old, new)) = own
            .map
            .as_ref()
            .zip(theirs.map.as_mut())
            .filter(|(a, b)| a.layers.len() == b.layers.len())
        {
            let mut kept = old.kept.clone();
            kept.objects.retain(|&id| new.object(id).is_some());
            Arc::make_mut(new).kept = kept;
        }
    } else {
        own.level = theirs.level;
    }
    (own.map, own.last_drawn) = (theirs.map, None);
}

/// Points the files that name a missing tileset or image to where it was `found`.
pub(super) fn locate(disk: &mut DiskQueue, missing: PathBuf, found: PathBuf, cx: &TaskContext<'_>) {
    let Some((_, map_files)) = cx.tasks.get::<WatchTask>().missing_file() else { return };
    let map_files = Arc::clone(map_files);
    disk.start(
        DiskWork::Saving,
        move || map_files.relocate(&missing, &found),
        |corrected, _, cx| {
            let names = Vec::from_iter(corrected.iter().filter_map(|it| it.file_name()?.to_str()));
            cx.notices.info(format!("Corrected the path in {}.", names.join(", ")));
            cx.with_task(|watch: &mut WatchTask, cx| {
                watch.act_on(&BTreeSet::from_iter(corrected), cx);
            });
        },
    );
}
