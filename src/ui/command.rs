//! Everything that can be asked for by name.
//!
//! A command is described once, in `table`, and has one place in `menus`. Keys, buttons, tooltips,
//! the palette and the shortcut sheet all come from those. This module knows nothing of the
//! window's state: `actions` says when a command can be used, and what it does.

mod groups;
pub mod menus;
mod table;

use egui::KeyboardShortcut;

pub use self::groups::{AnalysisCommand, NetworkCommand, SectionCommand, SegmentCommand};
use super::overlay::Overlay;
use super::workspace::Workspace;
use crate::editor::document::layers::LevelLayer;
use crate::editor::document::reshape::RowsOrColumns;
use crate::editor::files::path_request::QuickExport;
use crate::editor::tools::toolbox::Tool;
use crate::formats::storage::preferences::ThemeChoice;
use crate::map::AuthoringTool;
use crate::map::FlipDirection;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    New,
    /// A new project in the built-in game of this name.
    NewIn(&'static str),
    NewFromGameFile,
    Open,
    Save,
    SaveAs,
    OpenIn(AuthoringTool),
    ImportLevel,
    ImportRoute,
    /// Opens the export dialog.
    ExportLevels,
    QuickExport(QuickExport),
    NewGame,
    EditGame,
    /// Makes a game that generates one layer of its maps into one that generates them whole.
    UpgradeGame,
    Quit,

    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    Delete,
    SelectAll,
    CancelOrDeselect,
    Flip(FlipDirection),
    Lock,
    Unlock,
    LockPainted,
    SavePiece,

    Tool(Tool),
    Layer(LevelLayer),
    LargerBrush,
    SmallerBrush,

    AddLevel,
    AddSeries,
    DuplicateLevel,
    RenameLevel,
    DeleteLevel,
    NextLevel,
    PreviousLevel,
    MoveLevelLeft,
    MoveLevelRight,
    Resize,
    Insert(RowsOrColumns),
    Remove(RowsOrColumns),
    UseSolutionAsRoute,
    ReverseRoute,
    ClearRoute,

    Generate,
    Reroll,
    Remix,
    Continue,
    MoreVariations,
    GrowWhileDrawing,
    AddCorpusFolder,
    LearnFromLevel,
    ReloadCorpus,
    Pieces,
    PatternLibrary,
    StopEvolving,
    CancelWork,

    Play,
    PlayFromHere,
    WatchSolution,
    FixAll,
    ApplyFix,

    Sections(SectionCommand),
    Network(NetworkCommand),
    Segments(SegmentCommand),
    Analysis(AnalysisCommand),

    Workspace(Workspace),
    ZoomIn,
    ZoomOut,
    Fit,
    Grid,
    /// Shows the plain structure in place of a map's art.
    PlainStructure,
    Overlay(Overlay),
    Theme(ThemeChoice),

    Palette,
    Shortcuts,
}

/// How a command is shown, and its keys.
pub struct CommandDescription {
    pub label: String,
    /// A sentence on what it does.
    pub help: &'static str,
    /// The first is the one that is shown.
    pub shortcuts: Vec<KeyboardShortcut>,
}

impl Command {
    /// Every command, in the order of the menus, which have them all.
    pub fn all() -> impl Iterator<Item = Self> {
        menus::menus().iter().flat_map(menus::Menu::commands)
    }

    pub fn label(self) -> String {
        self.describe().label
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_commands_share_a_shortcut_or_a_label() {
        let all: Vec<_> = Command::all().map(Command::describe).collect();
        for (index, a) in all.iter().enumerate() {
            for b in &all[..index] {
                assert_ne!(a.label, b.label);
                let clash = a.shortcuts.iter().find(|keys| b.shortcuts.contains(keys));
                assert_eq!(clash, None, "{} and {}", a.label, b.label);
            }
        }
    }
}
