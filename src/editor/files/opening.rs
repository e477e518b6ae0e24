//! Replacing the open project, once its unsaved work has been dealt with.

use std::path::PathBuf;

use super::disk::{DiskQueue, DiskWork};
use super::opened_maps::OpenedMaps;
use super::question::{NextProject, Question};
use super::{Files, new_project};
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
    Existing(Project, FileFingerprint),
    /// A file of levels.
    Levels(Project),
    /// These levels are of no known game, for this reason.
    UnknownGame(PathBuf, formats::Error),
    Quit,
}

/// Reads what comes `next`, and then shows it. Quitting also waits its turn in the disk's queue.
pub fn start(disk: &mut DiskQueue, next: NextProject, cx: &TaskContext<'_>) {
    let (document, recent) = (&*cx.document, cx.preferences.recent.clone());
    let game = document.has_game().then(|| document.project().game.clone());
    let (wanted, revision) = (next.clone(), document.history().revision());
    disk.start(
        DiskWork::Opening,
        move || read(wanted, game, &recent),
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
                    show(project, "Open", Some(file), files, cx);
                }
                OpenOutcome::Levels(project) => show_levels(project, files, cx),
                OpenOutcome::UnknownGame(path, why) => {
                    return super::game::start_new(path, &why, cx);
                }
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
    files.opened_maps = OpenedMaps::default();
    files.questions.retain(|it| !matches!(it, Question::MapChanged(_)));
    for warning in cx.document.game().rulebook().into_iter().flat_map(|rulebook| &rulebook.warnings)
    {
        cx.notices.info(format!("In the game's file, {warning}."));
    }
}

/// Makes the levels of a file the open project. Those of Tiled and LDtk are saved in place.
pub fn show_levels(mut project: Project, files: &mut Files, cx: &mut TaskContext<'_>) {
    let mut opened = OpenedMaps::default();
    opened.add(&mut project.levels, &project.game.loaded);
    cx.tasks.get_mut::<ImageLoadingTask>().forget_all();
    show(project, "Open", None, files, cx);
    files.opened_maps = opened;
}

/// `game` is the one that a file of levels is tried in first.
fn read(
    next: NextProject,
    game: Option<ProjectGame>,
    recent: &[PathBuf],
) -> Result<OpenOutcome, formats::Error> {
    let new_in = |source| Ok(OpenOutcome::New(new_project::create(project::load_game(source)?)));
    match next {
        NextProject::New(source) => new_in(source),
        NextProject::Open(path) if vgdl::is_game_file(&path) || formats::game::is_at(&path) => {
            new_in(GameSource::File(paths::absolute(&path)))
        }
        NextProject::Open(path) if paths::has_extension(&path, project::EXTENSION) => {
            let (project, file) = project::read(&path)?;
            Ok(OpenOutcome::Existing(project, file))
        }
        NextProject::Open(path) => Ok(match project::from_levels(&path, game, recent)? {
            OpenedLevels::Project(project) => OpenOutcome::Levels(*project),
            OpenedLevels::UnknownGame(why) => OpenOutcome::UnknownGame(path, why),
        }),
        NextProject::Quit => Ok(OpenOutcome::Quit),
    }
}
