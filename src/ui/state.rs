//! What every part of the window shares.

use std::sync::Arc;

use egui::{Pos2, Rect, Ui};

use super::canvas::Camera;
use super::command::Command;
use super::dialogs::Dialog;
use super::paint::map_textures::{MapOfGame, MapTextures};
use super::paint::miniature::Thumbnails;
use super::paint::sprites::Sprites;
use crate::editor::Editor;
use crate::level::{Cell, Level, Region};
use crate::map::Map;

pub struct Desk {
    pub editor: Editor,
    pub workspace: Workspace,
    pub camera: Camera,
    pub sprites: Sprites,
    pub thumbnails: Thumbnails,
    pub maps: MapTextures,
    /// Whether levels that have maps are shown as their plain structure.
    pub shows_structure: bool,
    /// Whether the offer to upgrade a game to whole maps has been put away.
    pub has_declined_upgrade: bool,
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
            maps: MapTextures::default(),
            shows_structure: false,
            has_declined_upgrade: false,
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

    /// Fills a rectangle with as much of a region of a level as has its shape, as near a place as
    /// it can. A level that has a map is shown in that map's art.
    pub fn paint_thumbnail(
        &mut self,
        ui: &Ui,
        rect: Rect,
        (level, map): (&Arc<Level>, Option<&Arc<Map>>),
        (part, focus): (Region, Pos2),
    ) {
        let game = &Arc::clone(self.editor.game());
        match map.filter(|map| !self.shows_structure && map.size == level.size()) {
            Some(map) => {
                let subject = MapOfGame { map, game };
                self.maps.paint_thumbnail(ui, rect, &mut self.editor, subject, (part, focus));
            }
            None => self.thumbnails.paint(ui, rect, game, level, part, focus),
        }
    }

    /// What "here" means to a command: the selection, or else the cell under the pointer.
    pub fn here(&self) -> Option<Region> {
        self.editor.selection().or(self.hovered.map(Region::at))
    }
}
