//! Reading files into the open project: levels, a route, segments and examples.

use std::path::PathBuf;
use std::sync::Arc;

use super::Files;
use super::disk::{DiskQueue, DiskWork};
use super::question::NextProject;
use crate::editor::document::{self, Document};
use crate::editor::tasks::TaskContext;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::workspaces::game::{self, GameEditor};
use crate::editor::workspaces::segments::library;
use crate::formats::storage::project::{self, OpenedLevels};
use crate::formats::storage::vgdl;
use crate::formats::{self, corpus};
use crate::level::Level;
use crate::project::NamedSegment;

/// Adds the levels of a file to the project, if they are of its game.
pub(super) fn levels(disk: &mut DiskQueue, path: PathBuf, document: &Document) {
    let (game, file) = (document.project().game.clone(), path.clone());
    let read = move || {
        (!vgdl::is_game_file(&file)).then(|| project::from_levels(&file, Some(game))).transpose()
    };
    disk.start(DiskWork::Importing, read, |opened, files, cx| match opened {
        // Of several files that are dropped together, a later one may be the legend.
        _ if cx.tasks.get::<GameEditor>().is_open() => {
            cx.tasks.get_mut::<GameEditor>().add_examples([path]);
        }
        Some(OpenedLevels::Project(imported)) if imported.game == cx.document.project().game => {
            let label = if imported.levels.len() == 1 { "Import level" } else { "Import levels" };
            document::levels::append(cx.document, label, imported.levels);
        }
        // A game, or a level of another game, can only be a project of its own.
        None | Some(OpenedLevels::Project(_)) => files.leave_project(NextProject::Open(path), cx),
        Some(OpenedLevels::UnknownGame(why)) => as_new_game(path, &why, cx),
    });
}

/// Opens the game screen on levels that are of no known game.
pub(super) fn as_new_game(path: PathBuf, why: &formats::Error, cx: &mut TaskContext<'_>) {
    if game::editable_folder(cx.document).is_some() {
        // They may have been meant for this game, and have only a tile or two that are new.
        cx.notices.info(why);
    }
    cx.tasks.get_mut::<GameEditor>().add_examples([path]);
}

pub(super) fn route(disk: &mut DiskQueue, path: PathBuf, document: &Document) {
    let size = document.level().size();
    disk.start(
        DiskWork::Importing,
        move || formats::route::read(&path, size),
        move |route, _, cx| {
            if cx.document.level().size() == size {
                document::route::set_and_grow(cx.document, cx.notices, "Import route", route);
            }
        },
    );
}

/// Adds the level in a file, or those in a folder, to the library of segments.
pub fn segments(files: &mut Files, path: PathBuf, document: &Document) {
    let (game, meant_for) = (Arc::clone(document.game()), document.project().game.clone());
    files.disk.start(
        DiskWork::Importing,
        move || corpus::load(&path, &game),
        move |loaded, _, cx| {
            if let Some(error) = loaded.skipped.first() {
                cx.notices.error(format!("Skipped {error}"));
            }
            if cx.document.project().game == meant_for {
                let examples = loaded.examples.into_iter().map(|(_, example)| example);
                let segments = examples
                    .map(|it| NamedSegment::new(it.name, Level::new(it.level.tiles().clone())));
                library::add(cx.document, cx.notices, "Import segments", segments);
            }
        },
    );
}

/// Adds a folder of examples. It is read first, so that a wrong one changes nothing.
pub(super) fn corpus_folder(
    disk: &mut DiskQueue,
    path: PathBuf,
    moved_from: Option<PathBuf>,
    document: &Document,
) {
    let (game, folder, may_be_new) =
        (Arc::clone(document.game()), path.clone(), moved_from.is_none());
    let count = move || {
        if let Some((library, _)) = vgdl::read_library(&folder) {
            return Ok(Ok(library.levels()));
        }
        match corpus::load(&folder, &game).and_then(|it| project::check_maps(it, &game)) {
            Ok(loaded) => Ok(Ok(loaded.examples.len())),
            Err(why) if may_be_new && corpus::could_make_game(&folder) => Ok(Err(why)),
            Err(error) => Err(error),
        }
    };
    disk.start(DiskWork::ReadingExamples, count, move |count, _, cx| match count {
        Ok(count) => {
            document::corpus::add_folder(cx.document, &path, moved_from.as_deref());
            cx.with_task(LearningTask::reload);
            cx.notices.info(format!("Added {count} example levels. Reroll to see their style."));
        }
        Err(why) => as_new_game(path, &why, cx),
    });
}
