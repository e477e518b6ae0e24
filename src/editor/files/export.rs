//! Exporting levels as the export dialog says, without replacing any file unasked.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Files;
use super::disk::{DiskQueue, DiskWork, PlannedWrite, WritePurpose};
use super::export_form::{ExportForm, maps_file};
use crate::editor::tasks::{Task, TaskContext};
use crate::formats::export::{Export, ExportItem, ExportOptions, ExportPlan};
use crate::formats::storage::in_place;
use crate::formats::{self, Format, paths};
use crate::game::Game;
use crate::jobs::{Job, JobPanic, JobProgress};
use crate::level::Level;
use crate::project::{ExportedCopy, ProjectLevel};
use crate::rules::Solution;
use crate::solve::{CheckOptions, Monitor};

/// The export dialog's contents, and the search for the solutions that an export is to include.
#[derive(Default)]
pub struct ExportTask {
    /// There is one while the dialog is open.
    form: Option<ExportForm>,
    /// The choices of the last export. Its path is offered again only for the same level, so that
    /// none is written over another by habit.
    last: Option<ExportForm>,
    solving: Option<Job<Vec<ExportItem>>>,
}

impl ExportTask {
    pub fn form(&self) -> Option<&ExportForm> {
        self.form.as_ref()
    }

    pub fn form_mut(&mut self) -> Option<&mut ExportForm> {
        self.form.as_mut()
    }

    /// Closes the dialog, and gives up an export that is still solving.
    pub fn close(&mut self) {
        (self.form, self.solving) = (None, None);
    }

    /// Whether an export is being solved or written.
    pub fn is_exporting(&self, disk: &DiskQueue) -> bool {
        self.solving.is_some() || disk.is_doing(DiskWork::Exporting)
    }

    fn write(&self, items: Vec<ExportItem>, game: &Arc<Game>, disk: &mut DiskQueue) {
        let (Some(form), game) = (self.last.clone(), Arc::clone(game)) else { return };
        disk.write_planned(DiskWork::Exporting, form.is_into_existing, move || {
            Ok(PlannedWrite {
                plan: plan(&form, &game, &items)?,
                purpose: WritePurpose::Export(form.path),
            })
        });
    }
}

impl Task for ExportTask {
    /// Its job is collected by [`write_if_solved`], which has the disk's queue to write with.
    fn update(&mut self, _: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        self.solving.as_ref().map(Job::progress)
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.solving = None;
    }

    fn outlives_project(&self) -> bool {
        true
    }
}

/// Opens the export dialog, with the choices of the last export. It is for the project's levels,
/// unless another level is given.
pub fn open_dialog(files: &Files, other_level: Option<ProjectLevel>, cx: &mut TaskContext<'_>) {
    let (task, document) = (cx.tasks.get_mut::<ExportTask>(), &*cx.document);
    let mut form = task.last.clone().unwrap_or_else(|| ExportForm::new(document));
    form.is_all_levels &= document.project().levels.len() > 1 && other_level.is_none();
    form.other_level = other_level;
    // Adding to an LDtk project loses nothing, so only then is the last path offered again.
    form.is_into_existing &=
        form.format == Format::Ldtk && Format::of_new_file(&form.path) == Some(Format::Ldtk);
    if !form.is_into_existing {
        let on_disk = maps_file(document).filter(|it| paths::embedded_part(it).is_none());
        let folder = form.path.parent().or(on_disk.and_then(Path::parent));
        let folder = folder.map_or_else(|| files.usual_folder(cx.preferences), Path::to_owned);
        let name = match form.levels(document) {
            [project_level] => project_level.name.clone(),
            _ => files.project_stem(),
        };
        form.path = folder.join(paths::file_name(&name));
        form.match_extension();
        let has_json = maps_file(document).is_some_and(|it| paths::has_extension(it, "json"));
        if has_json && form.format == Format::Tmj && !form.is_folder() {
            form.path.set_extension("json");
        }
    }
    if let [ProjectLevel { exported: Some(copy), .. }] = form.levels(document)
        && let Some(file) = in_place::file_in(&copy.path).map(Path::to_owned)
    {
        form.set_path(file);
        form.is_into_existing = form.format == Format::Ldtk;
    }
    task.form = Some(form);
}

/// Exports as the dialog says. It stays open until the files are written.
pub fn start(files: &mut Files, cx: &mut TaskContext<'_>) {
    let task = cx.tasks.get_mut::<ExportTask>();
    let Some(mut form) = task.form.clone() else { return };
    if !form.is_folder() && Format::of_new_file(&form.path).is_none() {
        form.match_extension();
    }
    form.is_into_existing &= form.may_go_into_existing();
    form.path = paths::absolute(&form.path);
    let item = |level: &ProjectLevel| {
        let is_here = |it: &&ExportedCopy| it.path.ancestors().take(2).any(|it| it == form.path);
        let (source, source_hash) = match level.exported.as_ref().filter(is_here) {
            Some(copy) => (Some(copy.path.clone()), Some(copy.hash)),
            None => {
                (level.source.clone().filter(|_| form.keeps_source), files.source_hashes.of(level))
            }
        };
        let new = ExportItem::new(&level.name, Level::clone(&level.level));
        ExportItem { source, source_hash, map: level.map.clone(), ..new }
    };
    let items: Vec<_> = form.levels(cx.document).iter().map(item).collect();
    let (game, needs_solutions) = (Arc::clone(cx.document.game()), form.options.solution);
    task.last = Some(form);
    if needs_solutions {
        let solve = move |monitor: &Monitor| solved(items, &game, monitor);
        task.solving = Some(cx.workers.main.start("Exporting", solve));
    } else {
        task.write(items, &game, &mut files.disk);
    }
}

/// Writes an export whose solutions have just been found.
pub(super) fn write_if_solved(disk: &mut DiskQueue, cx: &mut TaskContext<'_>) {
    let task = cx.tasks.get_mut::<ExportTask>();
    match Job::finish(&mut task.solving) {
        Ok(Some(items)) => task.write(items, cx.document.game(), disk),
        Ok(None) => {}
        Err(panic) => cx.notices.error(panic),
    }
}

/// Closes the dialog, and says what was written.
pub(super) fn report_written(
    path: &Path,
    plan: &ExportPlan,
    disk: &mut DiskQueue,
    cx: &mut TaskContext<'_>,
) {
    follow_sources(plan, disk, cx);
    cx.tasks.get_mut::<ExportTask>().close();
    let notes = plan.notes.iter().map(|note| format!("\n{}.", note.trim_end_matches('.')));
    cx.notices.clear();
    cx.notices.info(format!("Exported to {}{}", path.display(), notes.collect::<String>()));
}

/// Reads the levels that an export has written, so that the next updates them, and does not take this
/// one for somebody else's change.
fn follow_sources(plan: &ExportPlan, disk: &mut DiskQueue, cx: &TaskContext<'_>) {
    let (written, game) = (plan.written.clone(), Arc::clone(cx.document.game()));
    if written.is_empty() {
        return;
    }
    let read = move || {
        let copy = |(name, path): (String, PathBuf)| {
            let level = in_place::read(&path, &game).ok()?.pop()?;
            Some((name, ExportedCopy { path: level.source?, hash: level.source_hash? }))
        };
        Ok(Vec::from_iter(written.into_iter().filter_map(copy)))
    };
    disk.start(DiskWork::Exporting, read, |copies, files, cx| {
        for (name, copy) in copies {
            files.source_hashes.renew(cx.document.project(), &copy.path, copy.hash);
            cx.document.note_export(&name, &copy);
        }
        // A project's file holds those hashes.
        if files.saver.on_disk().is_some() {
            cx.document.mark_saved(None);
        }
    });
}

/// Each level with its solution, if one is found.
fn solved(mut items: Vec<ExportItem>, game: &Game, monitor: &Monitor) -> Vec<ExportItem> {
    let count = items.len();
    for (done, item) in items.iter_mut().enumerate() {
        monitor.report(done, count);
        let report = item.example.check(game, CheckOptions::default(), &monitor.unreported());
        item.solution = report.solution.iter().flat_map(Solution::cells).collect();
    }
    items
}

fn plan(
    form: &ExportForm,
    game: &Game,
    items: &[ExportItem],
) -> Result<ExportPlan, formats::Error> {
    let options = ExportOptions {
        base: form.is_into_existing.then(|| form.path.clone()),
        ..form.options.clone()
    };
    let export = Export { game, format: form.format, options: &options };
    if form.is_folder() {
        export.to_folder(items, &form.path)
    } else {
        export.to_file(items, &form.path)
    }
}
