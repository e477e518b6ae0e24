//! Saving the game on the game screen, and giving the project another version of its game.

use std::path::PathBuf;
use std::sync::Arc;

use super::Files;
use super::disk::{DiskQueue, DiskWork, PlannedWrite, WritePurpose};
use super::export::ExportTask;
use super::path_request::PathRequest;
use super::question::{NextProject, Question};
use crate::editor::tasks::TaskContext;
use crate::editor::workspaces::game::{GameEditor, editable_folder};
use crate::formats;
use crate::formats::storage::project;
use crate::generate::Method;
use crate::project::{GameSource, ProjectGame};

/// Saves the game where it was, or else asks where.
pub fn save(files: &mut Files, cx: &mut TaskContext<'_>) {
    match cx.tasks.get::<GameEditor>().folder() {
        Some(folder) => save_in(&mut files.disk, folder.to_owned(), cx),
        None => files.ask_path(PathRequest::SaveGame),
    }
}

/// Closes the game screen, or first asks whether to save its changes.
pub fn close(files: &mut Files, cx: &mut TaskContext<'_>) {
    let game_editor = cx.tasks.get_mut::<GameEditor>();
    if game_editor.has_changes() {
        files.ask(Question::SaveGame(None));
    } else {
        game_editor.close();
    }
}

pub(super) fn save_in(disk: &mut DiskQueue, folder: PathBuf, cx: &TaskContext<'_>) {
    let game_editor = cx.tasks.get::<GameEditor>();
    let Some(draft) = game_editor.draft().cloned() else { return };
    let is_own_folder = game_editor.folder() == Some(&folder);
    let project_using_it =
        (editable_folder(cx.document) == Some(&folder)).then(|| cx.document.project().clone());
    disk.write_planned(DiskWork::SavingGame, is_own_folder, move || {
        let built = draft.build().map_err(|fault| fault.in_file(&folder))?;
        // The project could not be opened again if its game lost a tile that it uses.
        if let Some(project) = project_using_it {
            let game = ProjectGame { loaded: Arc::clone(&built.game), ..project.game.clone() };
            let advice = "; give that tile a role, or save this as a new game";
            project
                .with_game(game)
                .map_err(|missing| formats::Error::new(&folder, missing.to_string() + advice))?;
        }
        Ok(PlannedWrite { plan: built.plan(&folder)?, purpose: WritePurpose::Game(folder) })
    });
}

/// Moves the project on to its game's new version, or starts a project in a new game.
pub(super) fn use_saved(files: &mut Files, folder: PathBuf, cx: &mut TaskContext<'_>) {
    cx.tasks.get_mut::<GameEditor>().close();
    *cx.tasks.get_mut() = ExportTask::default();
    cx.notices.clear();
    cx.notices.info(format!("Saved the game in {}", folder.display()));
    cx.preferences.remember(&folder);
    if editable_folder(cx.document) != Some(&folder) {
        return files.leave_project(NextProject::New(GameSource::File(folder)), cx);
    }
    let source = cx.document.project().game.source.clone();
    files.disk.start(
        DiskWork::Opening,
        || project::load_game(source),
        move |game, _, cx| match cx.document.project().with_game(game) {
            Ok(mut converted) => {
                let game = &converted.game.loaded;
                let is_upgraded =
                    cx.document.game().reading().is_none() && game.reading().is_some();
                if is_upgraded {
                    converted.training.method = Method::usual_for(game);
                }
                cx.document.replace_game("Edit game", converted);
            }
            Err(missing) => cx.notices.error(formats::Error::new(&folder, missing)),
        },
    );
}

/// Gives a project whose game is missing the game at a path.
pub(super) fn locate(disk: &mut DiskQueue, path: PathBuf) {
    let source = GameSource::File(path.clone());
    disk.start(
        DiskWork::Opening,
        || project::load_game(source),
        move |game, _, cx| match cx.document.project().with_game(game) {
            Ok(converted) => cx.document.replace_game("Locate game", converted),
            Err(missing) => cx.notices.error(formats::Error::new(&path, missing)),
        },
    );
}

/// Opens the game screen on levels that are of no known game.
pub(super) fn start_new(path: PathBuf, why: &formats::Error, cx: &mut TaskContext<'_>) {
    if editable_folder(cx.document).is_some() {
        // They may have been meant for this game, and have only a tile or two that are new.
        cx.notices.info(why);
    }
    cx.tasks.get_mut::<GameEditor>().add_examples([path]);
}
