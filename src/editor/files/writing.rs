//! The exports that are one file and need no dialog.

use std::path::PathBuf;
use std::sync::Arc;

use super::disk::{DiskQueue, DiskWork};
use super::path_request::QuickExport;
use crate::editor::tasks::{TaskContext, map_drawing};
use crate::editor::workspaces::analysis::AnalysisTask;
use crate::editor::workspaces::segments::timeline::TimelineTask;
use crate::formats::codecs::png;
use crate::formats::storage::{file, images};
use crate::formats::{Fault, IfExists, route, text};
use crate::project::ProjectLevel;

pub fn level(disk: &mut DiskQueue, path: PathBuf, kind: QuickExport, cx: &TaskContext<'_>) {
    let (game, project_level) =
        (Arc::clone(cx.document.game()), cx.document.project_level().clone());
    let art_generator = map_drawing::art_generator(cx);
    write(disk, path, move || {
        let ProjectLevel { level, map, .. } =
            map_drawing::with_map_drawn(project_level, &game, &art_generator);
        match (kind, map) {
            (QuickExport::Picture, Some(map)) => {
                images::map_png(&map, &game, &[]).map(|(bytes, _)| bytes)
            }
            (QuickExport::Picture, None) => png::level(level.tiles(), &game, &[]),
            (QuickExport::Route, _) => Ok(route::print(&level.route).into_bytes()),
        }
    });
}

pub fn linked_segments(disk: &mut DiskQueue, path: PathBuf, cx: &mut TaskContext<'_>) {
    let Some(linked) = cx.tasks.get::<TimelineTask>().linked(cx.document) else {
        return cx.notices.error("Nothing was exported: the segments are not linked.");
    };
    let text = text::print(linked.level.tiles(), cx.document.game());
    write(disk, path, || Ok(text.into_bytes()));
}

pub fn metrics(disk: &mut DiskQueue, path: PathBuf, cx: &TaskContext<'_>) {
    let table = cx.tasks.get::<AnalysisTask>().metrics_table(cx.document.game());
    write(disk, path, || Ok(table.into_bytes()));
}

pub fn chart(disk: &mut DiskQueue, path: PathBuf, cx: &mut TaskContext<'_>) {
    if let Some(picture) = cx.tasks.get_mut::<AnalysisTask>().take_chart() {
        write(disk, path, move || png::encode(&picture));
    }
}

/// Encodes something and writes it, both on the disk's thread.
fn write(
    disk: &mut DiskQueue,
    path: PathBuf,
    encode: impl FnOnce() -> Result<Vec<u8>, Fault> + Send + 'static,
) {
    disk.write_file(DiskWork::Exporting, "Exported", path, |path| {
        file::write(path, &encode().map_err(|fault| fault.in_file(path))?, IfExists::Replace)
    });
}
