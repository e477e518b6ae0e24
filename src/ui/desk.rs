//! What every part of the window shares.

use super::canvas::Camera;
use super::command::Command;
use super::dialog::Dialog;
use super::miniature::Thumbnails;
use super::sprites::Sprites;
use crate::editor::Editor;
use crate::level::{Cell, Region};

pub struct Desk {
    pub editor: Editor,
    pub workspace: Workspace,
    pub camera: Camera,
    pub sprites: Sprites,
    pub thumbnails: Thumbnails,
    pub dialog: Option<Dialog>,
    /// The commands that widgets and keys have asked for in this frame.
    pub commands: Vec<Command>,
    /// The cell of the level that the pointer is over.
    pub hovered: Option<Cell>,
    /// The problem that was last clicked.
    pub spotlight: Option<Region>,
    /// The variation that the canvas shows in place of the level.
    pub peeked: Option<usize>,
    /// The last of the resampled regions to show, counted from 1. `None` shows them all.
    pub resampling_step: Option<usize>,
    /// Whether a picture of the Analysis workspace's chart has been asked for.
    pub wants_chart: bool,
    /// Whether the window for training a network is open.
    pub shows_training: bool,
}

/// What fills the window between the menus and the status bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workspace {
    Level,
    Segments,
    Analysis,
}

impl Workspace {
    pub const ALL: [Self; 3] = [Self::Level, Self::Segments, Self::Analysis];

    pub fn name(self) -> &'static str {
        match self {
            Self::Level => "Level",
            Self::Segments => "Segments",
            Self::Analysis => "Analysis",
        }
    }
}

impl Desk {
    pub fn new(editor: Editor) -> Self {
        Self {
            editor,
            workspace: Workspace::Level,
            camera: Camera::default(),
            sprites: Sprites::default(),
            thumbnails: Thumbnails::default(),
            dialog: None,
            commands: Vec::new(),
            hovered: None,
            spotlight: None,
            peeked: None,
            resampling_step: None,
            wants_chart: false,
            shows_training: false,
        }
    }

    /// Whether a dialog has the keyboard and the pointer.
    pub fn is_modal(&self) -> bool {
        self.dialog.is_some()
            || self.editor.question().is_some()
            || self.editor.exporting.form.is_some()
    }

    /// What "here" means to a command: the selection, or else the cell under the pointer.
    pub fn here(&self) -> Option<Region> {
        self.editor.selection().or(self.hovered.map(Region::at))
    }
}
