//! The things that the editor asks for a path for: imports, exports, and finding what has moved.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::Files;
use super::export::ExportTask;
use super::export_form::ExportForm;
use crate::editor::tasks::TaskContext;
use crate::editor::workspaces::game::GameEditor;
use crate::formats::storage::project;
use crate::formats::{Format, model, paths};

/// What can be opened: a project, and then the files that hold levels.
static OPENABLE: LazyLock<Vec<&str>> =
    LazyLock::new(|| [vec![project::EXTENSION], Format::input_extensions(), vec!["vgdl"]].concat());

/// What a path is wanted for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PathRequest {
    Open,
    SaveAs,
    NewFromGameFile,
    ImportLevel,
    ImportRoute,
    QuickExport(QuickExport),
    /// The path of the export dialog: a new file, a folder, or a file to put levels into.
    ExportFile(Format),
    ExportFolder,
    ExportInto,
    /// Examples for the game on the game screen.
    AddExamples,
    AddExampleFolder,
    SaveGame,
    ImportSegment,
    ImportSegmentFolder,
    /// The timeline of segments, as it is linked.
    ExportLinked,
    ExportMetrics,
    ExportChart,
    AddCorpus,
    /// Where the corpus folder that was at this path is now.
    LocateCorpus(PathBuf),
    LocateGame,
    /// Where the tileset or the image that was at this path is now.
    LocateFile(PathBuf),
    LoadModel,
    SaveModel,
}

/// The kind of path to ask for, with the extensions that suit it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathKind {
    File(&'static [&'static str]),
    NewFile(&'static str),
    Folder,
}

/// A file that the current level is exported as with no dialog.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuickExport {
    Picture,
    Route,
}

impl QuickExport {
    pub fn title(self) -> &'static str {
        match self {
            Self::Picture => "Export level as PNG",
            Self::Route => "Export route",
        }
    }
}

impl PathRequest {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a project, a map, a level or a VGDL game",
            Self::SaveAs => "Save the project",
            Self::NewFromGameFile => "Choose a game's RON or VGDL file",
            Self::ImportLevel => "Import levels",
            Self::ExportFile(_) | Self::ExportFolder => "Choose where to export",
            Self::ExportInto => "Choose a Tiled map, an LDtk project or a Godot scene",
            Self::AddExamples => "Choose an example level, map or project",
            Self::AddExampleFolder => "Choose a folder of examples",
            Self::SaveGame => "Choose a folder for the game",
            Self::ImportRoute => "Import a route",
            Self::QuickExport(export) => export.title(),
            Self::ImportSegment => "Import a segment",
            Self::ImportSegmentFolder => "Import a folder of segments",
            Self::ExportLinked => "Save the linked segments as one",
            Self::ExportMetrics => "Export the metrics",
            Self::ExportChart => "Export the chart",
            Self::AddCorpus => "Add a folder of example levels",
            Self::LocateCorpus(_) => "Locate the folder of example levels",
            Self::LocateGame => "Locate the game's RON or VGDL file",
            Self::LocateFile(_) => "Locate the missing tileset or image",
            Self::LoadModel => "Load a model",
            Self::SaveModel => "Save the model",
        }
    }

    pub fn kind(&self) -> PathKind {
        match self {
            Self::Open => PathKind::File(&OPENABLE),
            Self::SaveAs => PathKind::NewFile(project::EXTENSION),
            Self::NewFromGameFile | Self::LocateGame => PathKind::File(&["ron", "txt", "vgdl"]),
            Self::ImportLevel | Self::ImportSegment | Self::AddExamples => {
                PathKind::File(&OPENABLE[1..])
            }
            Self::LocateFile(_) => PathKind::File(&[
                "tsx", "tsj", "json", "png", "jpg", "jpeg", "gif", "bmp", "aseprite",
            ]),
            Self::ImportRoute => PathKind::File(&["txt", "csv"]),
            Self::ExportFile(format) => PathKind::NewFile(format.extension()),
            Self::ExportInto => PathKind::File(&["ldtk", "tmx", "tmj"]),
            Self::ExportFolder | Self::AddExampleFolder | Self::SaveGame => PathKind::Folder,
            Self::QuickExport(QuickExport::Picture) => PathKind::NewFile("png"),
            Self::QuickExport(QuickExport::Route) | Self::ExportLinked => PathKind::NewFile("txt"),
            Self::LoadModel => PathKind::File(&[model::EXTENSION]),
            Self::SaveModel => PathKind::NewFile(model::EXTENSION),
            Self::ExportMetrics => PathKind::NewFile("csv"),
            Self::ExportChart => PathKind::NewFile("png"),
            Self::AddCorpus | Self::LocateCorpus(_) | Self::ImportSegmentFolder => PathKind::Folder,
        }
    }

    /// Whether the file is written as soon as it is chosen.
    pub(super) fn writes(&self) -> bool {
        // The export dialog only takes the path, and asks when it comes to write.
        matches!(self.kind(), PathKind::NewFile(_)) && !matches!(self, Self::ExportFile(_))
    }

    /// The whole path, with the extension that a new file needs.
    pub(super) fn complete(&self, chosen: &Path) -> PathBuf {
        let path = paths::absolute(chosen);
        match self.kind() {
            PathKind::NewFile(own) if !paths::has_extension(&path, own) => {
                path.with_added_extension(own)
            }
            _ => path,
        }
    }
}

/// The folder to start looking in, and a name for a new file.
pub fn suggest(
    request: &PathRequest,
    files: &Files,
    cx: &TaskContext<'_>,
) -> (PathBuf, Option<String>) {
    let beside = |path: &Path, name| (path.parent().unwrap_or(path).to_owned(), Some(name));
    if let (PathRequest::SaveGame, Some(draft)) = (request, cx.tasks.get::<GameEditor>().draft()) {
        return beside(&draft.paths()[0], draft.name() + "-game");
    }
    if let Some(ExportForm { path, .. }) = cx.tasks.get::<ExportTask>().form() {
        return beside(path, path.file_name().unwrap_or_default().display().to_string());
    }
    let folder = files.usual_folder(cx.preferences);
    let level = paths::file_name(&cx.document.project_level().name);
    let stem = match request {
        PathRequest::QuickExport(QuickExport::Route) => format!("{level} route"),
        PathRequest::QuickExport(_) => level,
        PathRequest::ExportLinked => "Linked".into(),
        _ => files.project_stem(),
    };
    let PathKind::NewFile(extension) = request.kind() else { return (folder, None) };
    (folder, Some(format!("{stem}.{extension}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_open_dialog_offers_every_format_that_can_be_read() {
        let PathKind::File(offered) = PathRequest::Open.kind() else { panic!() };
        for &format in Format::ALL {
            assert_eq!(offered.contains(&format.extension()), format != Format::Png);
        }
        assert!(offered.contains(&"tsv"));
    }
}
