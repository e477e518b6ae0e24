//! The active tool, and what it paints with.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::clip::LevelClip;
use crate::editor::document::layers::LevelLayer;
use crate::game::Game;
use crate::level::{Section, Side, Tile};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Route,
    Brush,
    Eraser,
    Line,
    Rectangle,
    Fill,
    Stamp,
    Picker,
    Select,
}

impl Tool {
    pub const ALL: [Self; 9] = [
        Self::Route,
        Self::Brush,
        Self::Eraser,
        Self::Line,
        Self::Rectangle,
        Self::Fill,
        Self::Stamp,
        Self::Picker,
        Self::Select,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Route => "Route",
            Self::Brush => "Brush",
            Self::Eraser => "Eraser",
            Self::Line => "Line",
            Self::Rectangle => "Rectangle",
            Self::Fill => "Fill",
            Self::Stamp => "Stamp",
            Self::Picker => "Picker",
            Self::Select => "Select",
        }
    }

    /// Whether the size of the brush matters to it.
    pub fn has_size(self) -> bool {
        matches!(self, Self::Brush | Self::Eraser | Self::Line)
    }

    fn works_on(self, layer: LevelLayer) -> bool {
        match self {
            Self::Eraser => true,
            Self::Route => layer == LevelLayer::Route,
            Self::Stamp => layer == LevelLayer::Tiles,
            _ => layer != LevelLayer::Route,
        }
    }
}

/// What the route tool does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RouteMode {
    Draw,
    Dig(Side),
}

/// The active tool and layer, and their settings. The tool always suits the layer, so choosing one
/// may change the other.
#[derive(Clone, Debug, PartialEq)]
pub struct Toolbox {
    tool: Tool,
    layer: LevelLayer,
    pub tile: Tile,
    pub section: Section,
    pub route_mode: RouteMode,
    /// The structure that the stamp places, by its place in the game's list.
    pub structure: usize,
    pub brush_size: i32,
    /// What was pasted, and follows the pointer until a click places it.
    pub(in crate::editor) pasted: Option<Arc<LevelClip>>,
}

impl Toolbox {
    pub const BRUSH_SIZES: RangeInclusive<i32> = 1..=9;

    pub(super) fn new(game: &Game) -> Self {
        let (tool, layer) = if game.is_vgdl() {
            (Tool::Brush, LevelLayer::Tiles)
        } else {
            (Tool::Route, LevelLayer::Route)
        };
        Self {
            tool,
            layer,
            tile: game.tiles().find(|&tile| tile != game.empty_tile()).unwrap_or_default(),
            section: Section::default(),
            route_mode: RouteMode::Draw,
            structure: 0,
            brush_size: 1,
            pasted: None,
        }
    }

    pub fn tool(&self) -> Tool {
        self.tool
    }

    pub fn layer(&self) -> LevelLayer {
        self.layer
    }

    pub fn is_pasting(&self) -> bool {
        self.pasted.is_some()
    }

    pub fn set_tool(&mut self, tool: Tool) {
        if !tool.works_on(self.layer) {
            self.layer = if tool == Tool::Route { LevelLayer::Route } else { LevelLayer::Tiles };
        }
        (self.tool, self.route_mode, self.pasted) = (tool, RouteMode::Draw, None);
    }

    pub fn set_layer(&mut self, layer: LevelLayer) {
        self.layer = layer;
        if !self.tool.works_on(layer) {
            self.set_tool(if layer == LevelLayer::Route { Tool::Route } else { Tool::Brush });
        }
    }

    /// Makes ready to paint with a tile.
    pub fn choose_tile(&mut self, tile: Tile) {
        self.tile = tile;
        self.start_painting_on(LevelLayer::Tiles);
    }

    /// Makes ready to paint with a section.
    pub fn choose_section(&mut self, section: Section) {
        self.section = section;
        self.start_painting_on(LevelLayer::Sections);
    }

    /// Whether the tool changes the level as it moves, and not only when it is let go.
    pub(super) fn is_continuous(&self) -> bool {
        match self.tool {
            Tool::Route => self.route_mode == RouteMode::Draw,
            tool => matches!(tool, Tool::Brush | Tool::Eraser),
        }
    }

    fn start_painting_on(&mut self, layer: LevelLayer) {
        self.set_layer(layer);
        if !matches!(self.tool, Tool::Line | Tool::Rectangle | Tool::Fill) {
            self.set_tool(Tool::Brush);
        }
    }

    pub fn resize_brush(&mut self, by: i32) {
        let (smallest, largest) = Self::BRUSH_SIZES.into_inner();
        self.brush_size = (self.brush_size + by).clamp(smallest, largest);
    }
}
