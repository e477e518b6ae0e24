//! Replacing the open project, once its unsaved work has been dealt with.

use std::path::PathBuf;

use super::disk::{DiskQueue, DiskWork};
use super::question::NextProject;
use super::{Files, import, new_project};
use crate::editor::document::Document;
use crate::editor::tasks::TaskContext;
use crate::editor::tasks::images::ImageLoadingTask;
use crate::formats::storage::project::{self, FileFingerprint, OpenedLevels};
use crate::formats::storage::vgdl;
use crate::formats::{self, paths};
use crate::project::{GameSource, Project, ProjectGame};

/// What was found on the disk.
enum OpenOutcome {
    /// A project whose first level is yet to be grown.
    New(Project),
    /// With its file, if it was a project file and not a file of levels.
    Existing(Project, Option<FileFingerprint>),
    /// These levels are of no known game, for this reason.
    UnknownGame(PathBuf, formats::Error),
    Quit,
}

/// Reads what comes `next`, and then shows it. Quitting also waits its turn in the disk's queue.
pub fn start(disk: &mut DiskQueue, next: NextProject, document: &Document) {
    let game = document.has_game().then(|| document.project().game.clone());
    let (wanted, revision) = (next.clone(), document.history().revision());
    disk.start(
        DiskWork::Opening,
        || read(wanted, game),
        move |outcome, files, cx| {
            if cx.document.history().is_modified() && cx.document.history().revision() != revision {
                // The designer went on working while a slow disk was read.
                return files.leave_project(next, cx);
            }
            match outcome {
                // The images stay: a new project may follow the game screen, which has just read
                // them.
                OpenOutcome::New(project) => {
                    show(project, "New project", None, files, cx);
                    cx.document.request_growth(cx.document.history().step_id());
                }
                OpenOutcome::Existing(project, file) => {
                    cx.tasks.get_mut::<ImageLoadingTask>().forget_all();
                    show(project, "Open", file, files, cx);
                }
                OpenOutcome::UnknownGame(path, why) => return import::as_new_game(path, &why, cx),
                OpenOutcome::Quit => files.may_quit = true,
            }
            if let NextProject::Open(path) = next {
                cx.preferences.remember(&paths::absolute(&path));
            }
        },
    );
}

/// Makes a project the open one. `label` names the first step of its history.
pub fn show(
    project: Project,
    label: &str,
    file: Option<FileFingerprint>,
    files: &mut Files,
    cx: &mut TaskContext<'_>,
) {
    cx.document.replace(project, label);
    files.saver.set_on_disk(file);
    for warning in cx.document.game().rulebook().into_iter().flat_map(|rulebook| &rulebook.warnings)
    {
        cx.notices.info(format!("In the game's file, {warning}."));
    }
}

/// `game` is the one that a file of levels is tried in first.
fn read(next: NextProject, game: Option<ProjectGame>) -> Result<OpenOutcome, formats::Error> {
    let new_in = |source| Ok(OpenOutcome::New(new_project::create(project::load_game(source)?)));
    match next {
        NextProject::New(source) => new_in(source),
        NextProject::Open(path) if vgdl::is_game_file(&path) || formats::game::is_at(&path) => {
            new_in(GameSource::File(paths::absolute(&path)))
        }
        NextProject::Open(path) if paths::has_extension(&path, project::EXTENSION) => {
            let (project, file) = project::read(&path)?;
            Ok(OpenOutcome::Existing(project, Some(file)))
        }
        NextProject::Open(path) => Ok(match project::from_levels(&path, game)? {
            OpenedLevels::Project(project) => OpenOutcome::Existing(*project, None),
            OpenedLevels::UnknownGame(why) => OpenOutcome::UnknownGame(path, why),
        }),
        NextProject::Quit => Ok(OpenOutcome::Quit),
    }
}
