//! From bytes to values and back. Nothing here touches the disk: a codec that needs a second file
//! is handed a [`FileReader`](common::reader::FileReader), and one that writes adds its bytes to an
//! [`ExportPlan`](common::export::ExportPlan).
//!
//! Each [`Format`] of levels is a module that implements [`Codec`]. To add one, write that module
//! and give it a line in `formats!`. A level editor's format needs one reader, from its text to
//! [`Map`](crate::map::Map)s, and one writer, back from those. No codec says what anything means.

pub(crate) mod common;
pub(crate) mod native;
pub(crate) mod syntax;

// The formats of levels.
mod csv;
pub(crate) mod godot;
mod json;
mod ldtk;
pub(crate) mod mario;
pub(crate) mod picture;
pub(crate) mod text;
mod tiled;

// Files that hold something other than levels.
pub(crate) mod legend;
pub(crate) mod measures;
pub(crate) mod pairs;
pub(crate) mod png;
pub(crate) mod route;
pub(crate) mod vgdl;

use std::path::Path;

use self::common::codec::{Codec, InputFile};
use super::{Error, paths};
use crate::map::AuthoringTool;

/// Declares [`Format`], with the codec of each, in the order in which to offer them and to try them
/// on a file.
macro_rules! formats {
    ($($(#[$doc:meta])* $name:ident = $number:literal => $codec:expr,)*) => {
        /// A kind of file that holds levels.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $name = $number,)*
        }

        impl Format {
            /// Every format, in the order in which to offer them, and to try them on a file.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The code that reads and writes it.
            pub(crate) fn codec(self) -> &'static dyn Codec {
                match self {
                    $(Self::$name => &$codec,)*
                }
            }
        }
    };
}

formats! {
    /// A Tiled map in XML.
    Tmx = 1 => tiled::TiledCodec(tiled::TiledSyntax::Xml),
    /// A Tiled map in JSON.
    Tmj = 2 => tiled::TiledCodec(tiled::TiledSyntax::Json),
    /// An LDtk project.
    Ldtk = 3 => ldtk::LdtkCodec,
    /// A Godot 4 scene.
    Godot = 8 => godot::GodotCodec,
    /// One symbol a cell, as in the Video Game Level Corpus.
    Text = 0 => text::TextCodec,
    /// Text in the legend of the Mario AI Framework.
    Mario = 7 => mario::MarioCodec,
    /// One number a cell.
    Csv = 5 => csv::CsvCodec,
    /// Waytile's own JSON.
    Json = 6 => json::JsonCodec,
    /// A picture, which cannot be read back.
    Png = 4 => picture::PictureCodec,
}

impl Format {
    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.codec().name()
    }

    /// The name to show to people.
    pub(crate) fn title(self) -> &'static str {
        self.codec().title()
    }

    /// What the names of its files end in.
    pub fn extension(self) -> &'static str {
        self.codec().extension()
    }

    /// What the names of all the files that can be read as levels end in.
    pub(crate) fn input_extensions() -> Vec<&'static str> {
        let mut all = Vec::new();
        for extension in Self::ALL.iter().flat_map(|format| format.codec().input_extensions()) {
            if !all.contains(&extension) {
                all.push(extension);
            }
        }
        all
    }

    /// Whether one file can hold several levels.
    pub fn holds_many(self) -> bool {
        self.codec().holds_many()
    }

    /// Whether its levels have named layers, as those of a level editor do.
    pub(crate) fn has_layers(self) -> bool {
        self.authoring_tool().is_some()
    }

    /// Tiled, LDtk or Godot, if this is one of their formats.
    pub(crate) fn authoring_tool(self) -> Option<AuthoringTool> {
        self.codec().authoring_tool()
    }

    /// Whether both are Tiled's formats, or both LDtk's. Such files hold data that a level does not.
    pub(crate) fn shares_editor_with(self, other: Self) -> bool {
        self.has_layers() && self.authoring_tool() == other.authoring_tool()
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

    /// The first format that recognises a file. A file that none recognises is taken for text.
    pub(crate) fn of_input(input: &InputFile<'_>) -> Self {
        let mut formats = Self::ALL.iter().copied().filter(|&format| format != Self::Text);
        formats.find(|format| format.codec().recognises(input)).unwrap_or(Self::Text)
    }
}
