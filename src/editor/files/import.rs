//! Reading files into the open project: levels, a route, segments and examples.

use std::path::PathBuf;
use std::sync::Arc;

use super::disk::{DiskQueue, DiskWork};
use super::question::NextProject;
use super::{Files, game as game_files, opening};
use crate::editor::document::{self, Document};
use crate::editor::tasks::TaskContext;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::workspaces::game::GameEditor;
use crate::editor::workspaces::segments::library;
use crate::formats::storage::project::{self, OpenedLevels};
use crate::formats::storage::vgdl;
use crate::formats::{self, corpus};
use crate::project::{NamedSegment, ProjectLevel};

/// What becomes of levels that are read from a Tiled or an LDtk file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ImportAs {
    Copy,
    /// Save writes them back.
    Original,
}

/// Adds the levels of a file to the project, if they are of its game.
pub(super) fn levels(
    disk: &mut DiskQueue,
    path: PathBuf,
    import_as: ImportAs,
    cx: &TaskContext<'_>,
) {
    let (game, file, recent) =
        (cx.document.project().game.clone(), path.clone(), cx.preferences.recent.clone());
    let read = move || {
        (!vgdl::is_game_file(&file))
            .then(|| project::from_levels(&file, Some(game), &recent))
            .transpose()
    };
    disk.start(DiskWork::Importing, read, move |opened, files, cx| match opened {
        // Of several files that are dropped together, a later one may be the legend.
        _ if cx.tasks.get::<GameEditor>().is_open() => {
            cx.tasks.get_mut::<GameEditor>().add_examples([path]);
        }
        Some(OpenedLevels::Project(imported))
            if imported.game.source == cx.document.project().game.source =>
        {
            match import_as {
                ImportAs::Original => add_originals(imported.levels, files, cx),
                ImportAs::Copy => add_copies(imported.levels, cx.document),
            }
        }
        // At once, so that the other files of one drop join it.
        Some(OpenedLevels::Project(imported)) if files.is_untouched(cx.document) => {
            opening::show_levels(*imported, files, cx);
            cx.preferences.remember(&path);
        }
        // A game, or a level of another game, can only be a project of its own.
        None | Some(OpenedLevels::Project(_)) => files.leave_project(NextProject::Open(path), cx),
        Some(OpenedLevels::UnknownGame(why)) => game_files::start_new(path, &why, cx),
    });
}

fn add_copies(levels: Vec<ProjectLevel>, document: &mut Document) {
    let label = if levels.len() == 1 { "Import level" } else { "Import levels" };
    document::levels::append(document, label, levels);
}

pub(super) fn add_originals(
    mut levels: Vec<ProjectLevel>,
    files: &mut Files,
    cx: &mut TaskContext<'_>,
) {
    if files.project_path().is_some() || levels.iter().any(|it| it.source.is_none()) {
        return add_copies(levels, cx.document);
    }
    let place_of = |new: &ProjectLevel| {
        cx.document.project().levels.iter().position(|it| it.source == new.source)
    };
    let open_already = levels.first().and_then(place_of);
    levels.retain(|it| place_of(it).is_none());
    if let Some(place) = open_already.filter(|_| levels.is_empty()) {
        return cx.document.show_level(place);
    }
    let (is_untouched, was_saved) =
        (files.is_untouched(cx.document), !cx.document.history().is_modified());
    files.opened_maps.add(&mut levels, cx.document.game());
    cx.document.select(None);
    cx.document.edit_levels("Open map", |own| {
        own.retain(|_| !is_untouched);
        let first = own.len();
        own.extend(levels);
        Some(first)
    });
    if was_saved {
        cx.document.mark_saved(Some(cx.document.history().revision()));
    }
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
                let segments = examples.map(NamedSegment::from);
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
        Err(why) => game_files::start_new(path, &why, cx),
    });
}
