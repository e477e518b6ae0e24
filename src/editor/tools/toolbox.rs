//! The tool in hand, and what it paints with.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::clip::Clip;
use crate::editor::Layer;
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

    fn works_on(self, layer: Layer) -> bool {
        match self {
            Self::Eraser => true,
            Self::Route => layer == Layer::Path,
            Self::Stamp => layer == Layer::Structure,
            _ => layer != Layer::Path,
        }
    }
}

/// What the route tool does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RouteInk {
    Draw,
    Dig(Side),
}

/// The tool always suits the active layer: choosing one may change the other.
#[derive(Clone, Debug, PartialEq)]
pub struct Toolbox {
    tool: Tool,
    layer: Layer,
    pub tile: Tile,
    pub section: Section,
    pub route_ink: RouteInk,
    /// The structure that the stamp places, by its place in the game's list.
    pub structure: usize,
    pub brush_size: i32,
    /// What was pasted, and follows the pointer until a click places it.
    pub floating: Option<Arc<Clip>>,
}

impl Toolbox {
    pub const BRUSH_SIZES: RangeInclusive<i32> = 1..=9;

    pub fn new(game: &Game) -> Self {
        let (tool, layer) = if game.is_vgdl() {
            (Tool::Brush, Layer::Structure)
        } else {
            (Tool::Route, Layer::Path)
        };
        Self {
            tool,
            layer,
            tile: game.tiles().find(|&tile| tile != game.empty_tile()).unwrap_or_default(),
            section: Section::default(),
            route_ink: RouteInk::Draw,
            structure: 0,
            brush_size: 1,
            floating: None,
        }
    }

    pub fn tool(&self) -> Tool {
        self.tool
    }

    pub fn layer(&self) -> Layer {
        self.layer
    }

    pub fn is_pasting(&self) -> bool {
        self.floating.is_some()
    }

    pub fn take(&mut self, tool: Tool) {
        if !tool.works_on(self.layer) {
            self.layer = if tool == Tool::Route { Layer::Path } else { Layer::Structure };
        }
        (self.tool, self.route_ink, self.floating) = (tool, RouteInk::Draw, None);
    }

    pub fn activate(&mut self, layer: Layer) {
        self.layer = layer;
        if !self.tool.works_on(layer) {
            self.take(if layer == Layer::Path { Tool::Route } else { Tool::Brush });
        }
    }

    /// Makes ready to paint on a layer with what was just chosen from its palette.
    pub fn dip(&mut self, layer: Layer) {
        self.activate(layer);
        if !matches!(self.tool, Tool::Line | Tool::Rectangle | Tool::Fill) {
            self.take(Tool::Brush);
        }
    }

    pub fn grow_brush(&mut self, by: i32) {
        let (smallest, largest) = Self::BRUSH_SIZES.into_inner();
        self.brush_size = (self.brush_size + by).clamp(smallest, largest);
    }
}
