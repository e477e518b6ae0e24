//! The formats that hold levels, behind one interface.

use std::path::Path;

use super::document::Document;
use super::maps::MapLevel;
use crate::formats::codecs::{csv, json, ldtk, mario, png, text, tiled};
use crate::formats::storage::export::{Export, ExportItem, ExportPlan};
use crate::formats::storage::file;
use crate::formats::{Error, Fault, paths};
use crate::game::Game;
use crate::map::MapEditor;

/// A kind of file that holds levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One symbol a cell, as in the Video Game Level Corpus.
    Text,
    /// A Tiled map in XML.
    Tmx,
    /// A Tiled map in JSON.
    Tmj,
    /// An LDtk project.
    Ldtk,
    /// A picture, which cannot be read back.
    Png,
    /// One number a cell.
    Csv,
    /// Waytile's own JSON.
    Json,
    /// Text in the legend of the Mario AI Framework.
    Mario,
}

/// What a format must be able to do.
pub(crate) trait Codec {
    /// Whether a file is in this format, going by its name and its contents.
    fn recognises(&self, input: &Input<'_>) -> bool;

    /// Reads what Waytile models of a file.
    fn read(&self, input: &Input<'_>) -> Result<Document, Error>;

    /// Reads a file's levels as whole maps. Only a level editor's files have any.
    fn read_maps(&self, _input: &Input<'_>) -> Result<Vec<MapLevel>, Error> {
        Ok(Vec::new())
    }

    /// Adds to a plan the file at `path`, and any that it needs beside it. There is exactly one
    /// item unless the format [holds many](Format::holds_many).
    fn write(
        &self,
        export: &Export<'_>,
        items: &[ExportItem],
        path: &Path,
        plan: &mut ExportPlan,
    ) -> Result<(), Error>;
}

/// A file that is being read.
pub(crate) struct Input<'a> {
    pub path: &'a Path,
    pub text: String,
    /// The game that it is expected to be of. Text cannot always be told from a title without it.
    pub game: Option<&'a Game>,
}

impl Format {
    /// Every format, in the order in which to offer them.
    pub const ALL: &[Self] = &[
        Self::Tmx,
        Self::Tmj,
        Self::Ldtk,
        Self::Text,
        Self::Mario,
        Self::Csv,
        Self::Json,
        Self::Png,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        if self == Self::Mario { "mario" } else { self.extension() }
    }

    /// The name to show to people.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Text => "Text",
            Self::Tmx => "Tiled map (TMX)",
            Self::Tmj => "Tiled map (JSON)",
            Self::Ldtk => "LDtk project",
            Self::Png => "PNG picture",
            Self::Csv => "CSV",
            Self::Json => "JSON",
            Self::Mario => "Mario AI Framework",
        }
    }

    /// What the names of its files end in.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Text | Self::Mario => "txt",
            Self::Tmx => "tmx",
            Self::Tmj => "tmj",
            Self::Ldtk => "ldtk",
            Self::Png => "png",
            Self::Csv => "csv",
            Self::Json => "json",
        }
    }

    /// Whether one file can hold several levels.
    pub fn holds_many(self) -> bool {
        matches!(self, Self::Ldtk | Self::Json)
    }

    /// Whether its levels have named layers, as those of a level editor do.
    pub(crate) fn has_layers(self) -> bool {
        self.tool().is_some()
    }

    /// The level editor whose files it is, if it is one's.
    pub(crate) fn tool(self) -> Option<MapEditor> {
        match self {
            Self::Tmx | Self::Tmj => Some(MapEditor::Tiled),
            Self::Ldtk => Some(MapEditor::Ldtk),
            _ => None,
        }
    }

    /// Whether the two are files of the same level editor, which hold more than Waytile models.
    pub(crate) fn shares_editor_with(self, other: Self) -> bool {
        self.has_layers() && self.tool() == other.tool()
    }

    /// The format that a new file's extension asks for.
    pub fn of_new_file(path: &Path) -> Option<Self> {
        let by_extension = |format: &Self| paths::has_extension(path, format.extension());
        Self::ALL.iter().copied().find(by_extension)
    }

    /// The error for a new file whose extension asks for no format.
    pub(crate) fn unknown_extension(path: &Path) -> Error {
        let formats = Self::ALL.iter().filter(|format| format.name() == format.extension());
        let known: Vec<_> = formats.map(|format| format!(".{}", format.extension())).collect();
        let known = known.join(", ");
        Error::new(path, format!("its extension names no format that can be written; use {known}"))
    }

    pub(crate) fn codec(self) -> &'static dyn Codec {
        match self {
            Self::Text => &text::Text,
            Self::Tmx => &tiled::Tiled::Xml,
            Self::Tmj => &tiled::Tiled::Json,
            Self::Ldtk => &ldtk::Ldtk,
            Self::Png => &png::Png,
            Self::Csv => &csv::Csv,
            Self::Json => &json::Json,
            Self::Mario => &mario::Mario,
        }
    }
}

impl<'a> Input<'a> {
    pub fn open(path: &'a Path, game: Option<&'a Game>) -> Result<Self, Error> {
        Ok(Self { path, text: file::read_text(path)?, game })
    }

    /// The first format that recognises the file. Whatever none does is taken for text.
    pub fn format(&self) -> Format {
        let mut formats = Format::ALL.iter().copied().filter(|&format| format != Format::Text);
        formats.find(|format| format.codec().recognises(self)).unwrap_or(Format::Text)
    }

    pub fn has_extension(&self, extensions: &[&str]) -> bool {
        extensions.iter().any(|extension| paths::has_extension(self.path, extension))
    }

    /// Whether it is a `.json` file with this key somewhere. Three formats share that extension.
    pub fn is_json_with(&self, key: &str) -> bool {
        let quoted = format!("\"{key}\"");
        let is_key = |after: &str| after.trim_start().starts_with(':');
        self.has_extension(&["json"]) && self.text.split(&quoted).skip(1).any(is_key)
    }

    pub fn error(&self, fault: impl Into<Fault>) -> Error {
        fault.into().in_file(self.path)
    }
}
