//! What several parts of the window share. Whatever only one panel needs is in that panel.

use std::sync::Arc;

use egui::{Rect, Ui};

use super::command::Command;
use super::paint::camera::Camera;
use super::paint::level_texture::LevelThumbnails;
use super::paint::map_icons::MapIcons;
use super::paint::map_textures::{MapOfGame, MapTextures};
use super::paint::sprites::SpriteSheets;
use super::workspace::Workspace;
use crate::editor::Editor;
use crate::editor::files::export::ExportTask;
use crate::editor::workspaces::level::playtest::PlaytestTask;
use crate::level::{Cell, Level, Region};
use crate::map::{Image, Map};

pub struct UiState {
    pub editor: Editor,
    pub workspace: Workspace,
    pub camera: Camera,
    pub sprites: SpriteSheets,
    pub thumbnails: LevelThumbnails,
    pub maps: MapTextures,
    pub icons: MapIcons,
    /// Whether levels that have maps are shown as their plain structure.
    pub shows_structure: bool,
    pub dialog: Option<DialogKind>,
    /// The commands that widgets and keys have asked for in this frame.
    pub commands: Vec<Command>,
    /// The cell of the level that the pointer is over.
    pub hovered: Option<Cell>,
    pub highlights: CanvasHighlights,
    /// Whether a picture of the Analysis workspace's chart has been asked for.
    pub wants_chart: bool,
    /// Whether the window for training a network is open.
    pub shows_training: bool,
    /// The world, and the depth in it, that the overview shows in place of its list.
    pub overview_plane: Option<(usize, i64)>,
}

/// What the panels of the Level workspace ask the canvas to show.
#[derive(Default)]
pub struct CanvasHighlights {
    /// The region of the problem that was last clicked.
    pub problem: Option<Region>,
    /// The variation under the pointer, which is shown in place of the level.
    pub variation: Option<usize>,
    /// The last of the resampled regions to show, counted from 1. `None` shows them all.
    pub resampling_step: Option<usize>,
}

/// A dialog that a command opens. What is typed into it is in `dialogs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DialogKind {
    CommandPalette,
    Shortcuts,
    PatternLibrary,
    Pieces,
    SavePiece,
    Rename,
    Resize,
    Series,
}

impl UiState {
    pub fn new(editor: Editor) -> Self {
        Self {
            editor,
            workspace: Workspace::Level,
            camera: Camera::default(),
            sprites: SpriteSheets::default(),
            thumbnails: LevelThumbnails::default(),
            maps: MapTextures::default(),
            icons: MapIcons::default(),
            shows_structure: false,
            dialog: None,
            commands: Vec::new(),
            hovered: None,
            highlights: CanvasHighlights::default(),
            wants_chart: false,
            shows_training: false,
            overview_plane: None,
        }
    }

    /// Whether a dialog has the keyboard and the pointer.
    pub fn is_modal(&self) -> bool {
        self.dialog.is_some()
            || self.editor.files.question().is_some()
            || self.editor.tasks.get::<ExportTask>().form().is_some()
    }

    /// Paints all of a region of a level in a rectangle. A level that has a map is shown in that map's art.
    pub fn paint_thumbnail(
        &mut self,
        ui: &Ui,
        rect: Rect,
        (level, map): (&Arc<Level>, Option<&Arc<Map>>),
        part: Region,
    ) {
        let game = &Arc::clone(self.editor.document.game());
        match map.filter(|map| !self.shows_structure && map.size == level.size()) {
            Some(map) => self.paint_map(ui, rect, map, part),
            None => self.thumbnails.paint(ui, rect, game, level, part),
        }
    }

    /// Paints a region of a map in its art.
    pub fn paint_map(&mut self, ui: &Ui, rect: Rect, map: &Arc<Map>, part: Region) {
        let source = MapOfGame { map, game: &Arc::clone(self.editor.document.game()) };
        self.maps.paint_thumbnail(ui, rect, self.editor.tasks.get_mut(), source, part);
    }

    /// Paints a part of one of the game's images, as large as fits, and says whether it could.
    pub fn paint_icon(&mut self, ui: &Ui, room: Rect, picture: (&Image, Region)) -> bool {
        let Editor { document, tasks, .. } = &mut self.editor;
        self.icons.paint(ui.painter(), room, tasks.get_mut(), document.game(), picture)
    }

    /// Shows a workspace. A playtest ends, since it would go on unseen.
    pub fn switch_to(&mut self, workspace: Workspace) {
        self.editor.tasks.get_mut::<PlaytestTask>().stop();
        self.workspace = workspace;
    }

    /// What "here" means to a command: the selection, or else the cell under the pointer.
    pub fn here(&self) -> Option<Region> {
        self.editor.document.selection().or(self.hovered.map(Region::at))
    }
}
