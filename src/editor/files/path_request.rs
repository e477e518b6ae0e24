//! The things that the editor asks for a path for: imports, exports, and finding what has moved.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::editor::document::StepId;
use crate::editor::tasks::map_drawing::drawn;
use crate::editor::{Editor, Intent, Workshop};
use crate::formats::codecs::png;
use crate::formats::storage::{images, project};
use crate::formats::{self, Fault, Format, model, paths, route, text};
use crate::game::Game;
use crate::project::{GameSource, ProjectLevel};

/// What can be opened: a project, and then the files that hold levels.
const OPENED: &[&str] =
    &[project::EXTENSION, "tmx", "tmj", "ldtk", "txt", "lvl", "csv", "json", "vgdl"];

/// What a path is wanted for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Errand {
    Open,
    SaveAs,
    NewFromGameFile,
    ImportLevel,
    ImportRoute,
    Export(Export),
    /// The path of the export dialog: a new file, a folder, or a file to put levels into.
    ExportFile(Format),
    ExportFolder,
    ExportInto,
    /// Examples for the game in the workshop.
    AddExamples,
    AddExampleFolder,
    SaveGame,
    ImportSegment,
    ImportSegmentFolder,
    /// The timeline of segments, as it is linked.
    ExportLinked,
    ExportMeasures,
    ExportChart,
    AddCorpus,
    /// Where the corpus folder that was at this path is now.
    LocateCorpus(PathBuf),
    LocateGame,
    LoadModel,
    SaveModel,
}

/// The kind of path to ask for, with the extensions that suit it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pick {
    File(&'static [&'static str]),
    NewFile(&'static str),
    Folder,
}

/// A kind of file that a level can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    Text,
    Picture,
    Route,
}

impl Export {
    pub fn title(self) -> &'static str {
        match self {
            Self::Text => "Export level as text",
            Self::Picture => "Export level as PNG",
            Self::Route => "Export route",
        }
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Text | Self::Route => "txt",
            Self::Picture => "png",
        }
    }

    fn encode(
        self,
        ProjectLevel { level, map, .. }: &ProjectLevel,
        game: &Game,
    ) -> Result<Vec<u8>, Fault> {
        match self {
            Self::Text => Ok(text::print(level.tiles(), game).into_bytes()),
            Self::Picture => match map {
                Some(map) => images::map_png(map, game, &[]).map(|(bytes, _)| bytes),
                None => png::level(level.tiles(), game, &[]),
            },
            Self::Route => Ok(route::print(&level.route).into_bytes()),
        }
    }
}

impl Errand {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a project, a map, a level or a VGDL game",
            Self::SaveAs => "Save the project",
            Self::NewFromGameFile => "Choose a game's RON or VGDL file",
            Self::ImportLevel => "Import levels",
            Self::ExportFile(_) | Self::ExportFolder => "Choose where to export",
            Self::ExportInto => "Choose a Tiled map or an LDtk project",
            Self::AddExamples => "Choose an example level, map or project",
            Self::AddExampleFolder => "Choose a folder of examples",
            Self::SaveGame => "Choose a folder for the game",
            Self::ImportRoute => "Import a route",
            Self::Export(export) => export.title(),
            Self::ImportSegment => "Import a segment",
            Self::ImportSegmentFolder => "Import a folder of segments",
            Self::ExportLinked => "Save the linked segments as one",
            Self::ExportMeasures => "Export the metrics",
            Self::ExportChart => "Export the chart",
            Self::AddCorpus => "Add a folder of example levels",
            Self::LocateCorpus(_) => "Locate the folder of example levels",
            Self::LocateGame => "Locate the game's RON or VGDL file",
            Self::LoadModel => "Load a model",
            Self::SaveModel => "Save the model",
        }
    }

    pub fn pick(&self) -> Pick {
        match self {
            Self::Open => Pick::File(OPENED),
            Self::SaveAs => Pick::NewFile(project::EXTENSION),
            Self::NewFromGameFile | Self::LocateGame => Pick::File(&["ron", "txt", "vgdl"]),
            Self::ImportLevel | Self::ImportSegment | Self::AddExamples => Pick::File(&OPENED[1..]),
            Self::ImportRoute => Pick::File(&["txt", "csv"]),
            Self::ExportFile(format) => Pick::NewFile(format.extension()),
            Self::ExportInto => Pick::File(&["ldtk", "tmx", "tmj"]),
            Self::ExportFolder | Self::AddExampleFolder | Self::SaveGame => Pick::Folder,
            Self::Export(export) => Pick::NewFile(export.extension()),
            Self::ExportLinked => Pick::NewFile(Export::Text.extension()),
            Self::LoadModel => Pick::File(&[model::EXTENSION]),
            Self::SaveModel => Pick::NewFile(model::EXTENSION),
            Self::ExportMeasures => Pick::NewFile("csv"),
            Self::ExportChart => Pick::NewFile("png"),
            Self::AddCorpus | Self::LocateCorpus(_) | Self::ImportSegmentFolder => Pick::Folder,
        }
    }

    pub fn writes(&self) -> bool {
        // The export dialog only takes the path, and asks when it comes to write.
        matches!(self.pick(), Pick::NewFile(_)) && !matches!(self, Self::ExportFile(_))
    }

    /// The whole path, with the extension that a new file needs.
    pub fn completed(&self, chosen: &Path) -> PathBuf {
        let path = paths::absolute(chosen);
        match self.pick() {
            Pick::NewFile(own) if !paths::has_extension(&path, own) => {
                path.with_added_extension(own)
            }
            _ => path,
        }
    }
}

impl Editor {
    /// The folder to start looking in, and a name for a new file.
    pub fn suggestion(&self, errand: &Errand) -> (PathBuf, Option<String>) {
        let folder = self.usual_folder();
        let form = self.exporting.form.as_ref().map(|form| &form.path);
        let beside = |path: &Path, name| (path.parent().unwrap_or(path).to_owned(), Some(name));
        match (errand, form, self.workshop.as_ref().and_then(Workshop::draft)) {
            (Errand::SaveGame, _, Some(draft)) => {
                return beside(&draft.paths()[0], draft.name() + "-game");
            }
            (_, Some(path), _) => {
                return beside(path, path.file_name().unwrap_or_default().display().to_string());
            }
            _ => {}
        }
        let level = paths::file_name(&self.design().name);
        let stem = match errand {
            Errand::Export(Export::Route) => format!("{level} route"),
            Errand::Export(_) => level,
            Errand::ExportLinked => "Linked".into(),
            _ => self.name(),
        };
        let Pick::NewFile(extension) = errand.pick() else { return (folder, None) };
        (folder, Some(format!("{stem}.{extension}")))
    }

    /// The project's folder, or else that of the last one.
    pub fn usual_folder(&self) -> PathBuf {
        let near = self.path().or(self.preferences.recent.first().map(PathBuf::as_path));
        paths::absolute(near.and_then(Path::parent).unwrap_or(Path::new(".")))
    }

    pub fn run_errand(&mut self, errand: Errand, path: PathBuf) {
        match errand {
            Errand::Open => self.request(Intent::Open(path)),
            Errand::SaveAs => self.save_to(path, true),
            Errand::NewFromGameFile => self.request(Intent::New(GameSource::File(path))),
            Errand::ImportLevel => self.import_levels(path),
            Errand::ExportFile(_) | Errand::ExportFolder | Errand::ExportInto => {
                self.aim_export(path);
            }
            Errand::AddExamples | Errand::AddExampleFolder => self.offer_examples([path]),
            Errand::SaveGame => self.save_game_in(path),
            Errand::ImportRoute => self.import_route(path),
            Errand::Export(export) => self.export(export, self.design().clone(), path),
            Errand::ImportSegment | Errand::ImportSegmentFolder => self.import_segments(path),
            Errand::ExportLinked => match self.linked() {
                Some(linked) => {
                    let text = text::print(linked.level.tiles(), self.game());
                    self.export_bytes(path, || Ok(text.into_bytes()));
                }
                None => self.notices.error("Nothing was exported: the segments are not linked."),
            },
            Errand::ExportMeasures => self.export_measures(path),
            Errand::ExportChart => self.export_chart(path),
            Errand::AddCorpus => self.import_corpus(path, None),
            Errand::LocateCorpus(old) => self.import_corpus(path, Some(old)),
            Errand::LocateGame => self.locate_game(path),
            Errand::LoadModel => self.load_model(path),
            Errand::SaveModel => self.save_model(path),
        }
    }

    fn import_route(&mut self, path: PathBuf) {
        let size = self.level().size();
        self.with_disk(
            "Importing",
            move || route::read(&path, size),
            move |editor, route| {
                if editor.level().size() == size {
                    editor.steer("Import route", route);
                }
            },
        );
    }

    fn export(&mut self, export: Export, design: ProjectLevel, path: PathBuf) {
        let (game, art_generator) = (Arc::clone(self.game()), self.art_generator());
        self.export_bytes(path, move || {
            export.encode(&drawn(design, &game, &art_generator), &game)
        });
    }

    fn locate_game(&mut self, path: PathBuf) {
        let source = GameSource::File(path.clone());
        self.with_disk(
            "Opening",
            || project::load_game(source),
            move |editor, game| match editor.project().with_game(game) {
                Ok(located) => {
                    editor.toolbox = crate::editor::Toolbox::new(&located.game.loaded);
                    editor.edit(StepId::new(), "Locate game", |project| *project = located);
                }
                Err(missing) => editor.notices.error(formats::Error::new(&path, missing)),
            },
        );
    }
}
