//! The choices of the export dialog, and what the project suggests for them.

use std::path::{Path, PathBuf};

use crate::editor::document::Document;
use crate::formats::export::ExportOptions;
use crate::formats::storage::in_place;
use crate::formats::{Format, paths};
use crate::game::{Game, TileOrigin};
use crate::map::AuthoringTool;
use crate::project::ProjectLevel;

/// What is filled in in the export dialog.
#[derive(Clone, Debug, PartialEq)]
pub struct ExportForm {
    pub format: Format,
    /// A file or, for several levels in a format that holds one, a folder.
    pub path: PathBuf,
    pub is_all_levels: bool,
    /// A level to write that is not in the project, such as the linked segments.
    pub other_level: Option<ProjectLevel>,
    /// Whether the file at the path is a map or a project that the levels go into.
    pub is_into_existing: bool,
    /// Whether a level that was imported goes back with the rest of its file.
    pub keeps_source: bool,
    pub options: ExportOptions,
}

impl ExportForm {
    /// The form for a first export: the current level, in the format that the game came from.
    pub(super) fn new(document: &Document) -> Self {
        Self {
            format: likeliest_format(document),
            path: PathBuf::new(),
            is_all_levels: false,
            other_level: None,
            is_into_existing: false,
            keeps_source: true,
            options: ExportOptions::default(),
        }
    }

    /// The levels that are to be written.
    pub(super) fn levels<'a>(&'a self, document: &'a Document) -> &'a [ProjectLevel] {
        if self.is_all_levels {
            &document.project().levels
        } else {
            std::slice::from_ref(self.other_level.as_ref().unwrap_or(document.project_level()))
        }
    }

    /// Whether a file belongs to the same program as the chosen format: to Tiled, or to LDtk.
    pub fn is_for_same_editor(&self, file: &Path) -> bool {
        Format::of_new_file(file).is_some_and(|own| own.shares_editor_with(self.format))
    }

    /// The files whose other contents the export would keep.
    pub fn kept_files<'a>(&'a self, document: &'a Document) -> Vec<&'a Path> {
        let sources = self.levels(document).iter().filter_map(in_place::file_of);
        let mut files: Vec<_> = sources.filter(|file| self.is_for_same_editor(file)).collect();
        files.dedup();
        files
    }

    pub fn is_folder(&self) -> bool {
        self.is_all_levels && !self.format.holds_many()
    }

    /// Whether the levels can go into a file that exists.
    pub fn may_go_into_existing(&self) -> bool {
        self.format.has_layers() && !self.is_folder()
    }

    /// Takes a path, and the format that its extension asks for.
    pub fn set_path(&mut self, path: PathBuf) {
        // Tiled's JSON maps are often named `.json`.
        let is_kept = |named: &Format| {
            named.extension() == self.format.extension()
                || (*named, self.format) == (Format::Json, Format::Tmj)
        };
        let named = Format::of_new_file(&path).filter(|named| !is_kept(named));
        (self.format, self.path) = (named.unwrap_or(self.format), path);
    }

    /// Gives the path the extension of the format, or none if it is a folder.
    pub fn match_extension(&mut self) {
        if Format::of_new_file(&self.path).is_some() {
            self.path.set_extension("");
        }
        if !self.is_folder() {
            self.path.add_extension(self.format.extension());
        }
    }
}

/// The map or project that the level is from, or else the first that the game was made from.
pub fn maps_file(document: &Document) -> Option<&Path> {
    let (game, project_level) = (document.game(), document.project_level());
    let sources = game.definition().source.iter().flat_map(|source| &source.paths);
    let mut maps = project_level.map.iter().chain(game.maps()).map(|map| &*map.file);
    maps.next().or_else(|| {
        project_level
            .source
            .iter()
            .chain(sources)
            .filter_map(|it| in_place::file_in(it))
            .find(|it| Format::of_new_file(it).is_some_and(Format::has_layers))
    })
}

/// The format of the game's own maps, if its levels are whole maps.
pub fn format_of_maps(document: &Document) -> Option<Format> {
    let map = document.project_level().map.as_ref().or(document.game().maps().first())?;
    let is_json =
        ["tmj", "json"].iter().any(|extension| paths::has_extension(&map.file, extension));
    Some(match map.tool {
        AuthoringTool::Ldtk => Format::Ldtk,
        AuthoringTool::Godot => Format::Godot,
        AuthoringTool::Tiled if is_json => Format::Tmj,
        AuthoringTool::Tiled => Format::Tmx,
    })
}

/// Whether the game's levels go back into LDtk as the designer's own IntGrid or tiles.
pub fn is_from_ldtk(game: &Game) -> bool {
    game.tiles().any(|tile| {
        matches!(game.origin(tile), Some(TileOrigin::IntGrid(..) | TileOrigin::Ldtk(_)))
    })
}

pub fn likeliest_format(document: &Document) -> Format {
    let game = document.game();
    let is_from_tiled =
        game.tiles().any(|tile| matches!(game.origin(tile), Some(TileOrigin::Tiled(_))));
    let by_tiles =
        is_from_tiled.then_some(Format::Tmx).or(is_from_ldtk(game).then_some(Format::Ldtk));
    let by_file = maps_file(document).and_then(Format::of_new_file);
    format_of_maps(document).or(by_file).or(by_tiles).unwrap_or(Format::Text)
}
