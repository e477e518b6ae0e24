//! The things that the editor asks for a path for: imports, exports, and finding what has moved.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::document::StepId;
use super::{Editor, Intent};
use crate::formats::file::{self, IfExists};
use crate::formats::png::{self, Trail};
use crate::formats::project::{self, GameSource, ProjectGame};
use crate::formats::{self, Fault, corpus, route, text};
use crate::game::Game;
use crate::level::{Cell, Level};

/// What a path is wanted for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Errand {
    Open,
    SaveAs,
    NewFromGameFile,
    ImportLevel,
    ImportRoute,
    Export(Export),
    ImportSegment,
    ImportSegmentFolder,
    /// The timeline of segments, as it is linked.
    ExportLinked(Export),
    ExportMeasures,
    ExportChart,
    AddCorpus,
    /// Where the corpus folder that was at this path is now.
    LocateCorpus(PathBuf),
    LocateGame,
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
    PictureWithSolution,
    Route,
}

impl Export {
    pub const ALL: [Self; 4] = [Self::Text, Self::Picture, Self::PictureWithSolution, Self::Route];

    pub fn title(self) -> &'static str {
        match self {
            Self::Text => "Export level as text",
            Self::Picture => "Export level as PNG",
            Self::PictureWithSolution => "Export level as PNG with solution",
            Self::Route => "Export route",
        }
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Text | Self::Route => "txt",
            Self::Picture | Self::PictureWithSolution => "png",
        }
    }

    fn encode(self, level: &Level, game: &Game, solution: Vec<Cell>) -> Result<Vec<u8>, Fault> {
        match self {
            Self::Text => Ok(text::print(level.tiles(), game).into_bytes()),
            Self::Picture => png::level(level.tiles(), game, &[]),
            Self::PictureWithSolution => png::level(
                level.tiles(),
                game,
                &[Trail { cells: solution, colour: Trail::SOLUTION }],
            ),
            Self::Route => Ok(route::print(&level.route).into_bytes()),
        }
    }
}

impl Errand {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a project or a text level",
            Self::SaveAs => "Save the project",
            Self::NewFromGameFile => "Choose a game's RON file",
            Self::ImportLevel => "Import a text level",
            Self::ImportRoute => "Import a route",
            Self::Export(export) => export.title(),
            Self::ImportSegment => "Import a segment",
            Self::ImportSegmentFolder => "Import a folder of segments",
            Self::ExportLinked(_) => "Export the linked segments",
            Self::ExportMeasures => "Export the metrics",
            Self::ExportChart => "Export the chart",
            Self::AddCorpus => "Add a folder of example levels",
            Self::LocateCorpus(_) => "Locate the folder of example levels",
            Self::LocateGame => "Locate the game's RON file",
        }
    }

    pub fn pick(&self) -> Pick {
        match self {
            Self::Open => Pick::File(&[project::EXTENSION, "txt"]),
            Self::SaveAs => Pick::NewFile(project::EXTENSION),
            Self::NewFromGameFile | Self::LocateGame => Pick::File(&["ron"]),
            Self::ImportLevel | Self::ImportSegment | Self::ImportRoute => {
                Pick::File(&["txt", "csv"])
            }
            Self::Export(export) | Self::ExportLinked(export) => Pick::NewFile(export.extension()),
            Self::ExportMeasures => Pick::NewFile("csv"),
            Self::ExportChart => Pick::NewFile("png"),
            Self::AddCorpus | Self::LocateCorpus(_) | Self::ImportSegmentFolder => Pick::Folder,
        }
    }

    pub(super) fn writes(&self) -> bool {
        matches!(self.pick(), Pick::NewFile(_))
    }

    /// The whole path, with the extension that a new file needs.
    pub(super) fn completed(&self, chosen: &Path) -> PathBuf {
        let path = project::absolute(chosen);
        match self.pick() {
            Pick::NewFile(own) if !file::has_extension(&path, own) => {
                path.with_added_extension(own)
            }
            _ => path,
        }
    }
}

impl Editor {
    /// The folder to start looking in, and a name for a new file.
    pub fn suggestion(&self, errand: &Errand) -> (PathBuf, Option<String>) {
        let near = self.path().or(self.preferences.recent.first().map(PathBuf::as_path));
        let folder = project::absolute(near.and_then(Path::parent).unwrap_or(Path::new(".")));
        // A level's name is the designer's text, and must not steer the path.
        let level = self.design().name.replace(|c: char| !c.is_alphanumeric() && c != ' ', "-");
        let stem = match errand {
            Errand::Export(Export::Route) => format!("{level} route"),
            Errand::Export(_) => level,
            Errand::ExportLinked(_) => "Linked".into(),
            _ => self.name(),
        };
        let Pick::NewFile(extension) = errand.pick() else { return (folder, None) };
        (folder, Some(format!("{stem}.{extension}")))
    }

    /// Opens a project, adds a level to this one, or learns from a folder.
    pub fn receive_dropped(&mut self, path: &Path) {
        let errand = match path {
            _ if path.is_dir() => Errand::AddCorpus,
            _ if file::has_extension(path, project::EXTENSION) => Errand::Open,
            _ => Errand::ImportLevel,
        };
        self.run_errand(errand, project::absolute(path));
    }

    pub(super) fn run_errand(&mut self, errand: Errand, path: PathBuf) {
        match errand {
            Errand::Open => self.request(Intent::Open(path)),
            Errand::SaveAs => self.save_to(path, true),
            Errand::NewFromGameFile => self.request(Intent::New(GameSource::File(path))),
            Errand::ImportLevel => self.import_level(path),
            Errand::ImportRoute => self.import_route(path),
            Errand::Export(export) => self.export(export, Arc::clone(self.level()), path),
            Errand::ImportSegment | Errand::ImportSegmentFolder => self.import_segments(path),
            Errand::ExportLinked(export) => match self.linked() {
                Some(linked) => self.export(export, Arc::new(linked.level.clone()), path),
                None => self.notices.error("Nothing was exported: the segments are not linked."),
            },
            Errand::ExportMeasures => self.export_measures(path),
            Errand::ExportChart => self.export_chart(path),
            Errand::AddCorpus => self.import_corpus(path, None),
            Errand::LocateCorpus(old) => self.import_corpus(path, Some(old)),
            Errand::LocateGame => self.locate_game(path),
        }
    }

    fn import_level(&mut self, path: PathBuf) {
        let (game, file) = (self.project().game.clone(), path.clone());
        let read = move || project::from_text_level(&file, Some(game));
        self.with_disk("Importing", read, |editor, mut imported| {
            if imported.game == editor.project().game {
                editor.append("Import level", imported.levels.swap_remove(0));
            } else {
                // A level of another game can only be a project of its own.
                editor.request(Intent::Open(path));
            }
        });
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

    fn export(&mut self, export: Export, level: Arc<Level>, path: PathBuf) {
        let game = Arc::clone(self.game());
        let solution = self.checked().and_then(|checked| checked.report.solution.as_ref());
        let solution = solution.map_or_else(Vec::new, |solution| solution.cells().collect());
        let write = move || {
            let bytes =
                export.encode(&level, &game, solution).map_err(|fault| fault.in_file(&path))?;
            file::write(&path, &bytes, IfExists::Replace).map(|()| path)
        };
        self.with_disk("Exporting", write, |editor, path| {
            editor.notices.tell(format!("Exported {}", path.display()));
        });
    }

    /// The folder is read before it is added, so that a wrong one changes nothing.
    fn import_corpus(&mut self, path: PathBuf, moved_from: Option<PathBuf>) {
        let (game, folder) = (Arc::clone(self.game()), path.clone());
        let count = move || corpus::load(&folder, &game).map(|loaded| loaded.examples.len());
        self.with_disk("Reading examples", count, move |editor, count| {
            editor.add_to_corpus(&path, moved_from.as_deref());
            editor
                .notices
                .tell(format!("Added {count} example levels. Reroll to see their style."));
        });
    }

    fn locate_game(&mut self, path: PathBuf) {
        let source = GameSource::File(path.clone());
        self.with_disk(
            "Opening",
            || ProjectGame::load(source),
            move |editor, game| match editor.project().with_game(game) {
                Ok(located) => {
                    editor.toolbox = super::Toolbox::new(&located.game.loaded);
                    editor.edit(StepId::new(), "Locate game", |project| *project = located);
                }
                Err(fault) => editor.notices.error(formats::Error { path, fault }),
            },
        );
    }
}
