//! The active tool, and what it paints with.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::clip::LevelClip;
use super::map_palette::{ArtTile, ObjectTemplate};
use crate::editor::document::layers::LevelLayer;
use crate::game::Game;
use crate::level::{MarkKind, Section, Side, Tile};
use crate::map::{LayerContent, Map};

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
    Mark(MarkKind),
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
    /// The layer of the map that is painted on directly, in place of the structure.
    map_layer: Option<ChosenMapLayer>,
    pub art_tile: Option<ArtTile>,
    pub object: Option<ObjectTemplate>,
    /// What was pasted, and follows the pointer until a click places it.
    pub(in crate::editor) pasted: Option<Arc<LevelClip>>,
}

#[derive(Clone, Debug, PartialEq)]
struct ChosenMapLayer {
    position: usize,
    /// By which it is found again in another map.
    name: String,
    holds_objects: bool,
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
            map_layer: None,
            art_tile: None,
            object: None,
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
        self.map_layer.take_if(|_| matches!(tool, Tool::Route | Tool::Stamp));
        (self.tool, self.route_mode, self.pasted) = (tool, RouteMode::Draw, None);
    }

    pub fn set_layer(&mut self, layer: LevelLayer) {
        (self.layer, self.map_layer) = (layer, None);
        if !self.tool.works_on(layer) {
            self.set_tool(if layer == LevelLayer::Route { Tool::Route } else { Tool::Brush });
        }
    }

    /// The position of the map's layer that is painted on directly, if one is.
    pub fn map_layer(&self) -> Option<usize> {
        self.map_layer.as_ref().map(|layer| layer.position)
    }

    /// Whether the tools place and move the map's objects.
    pub fn works_on_objects(&self) -> bool {
        self.map_layer.as_ref().is_some_and(|layer| layer.holds_objects)
    }

    /// Makes a layer of a map the active one. One of neither tiles nor objects follows the structure,
    /// so that is chosen in its place.
    pub fn set_map_layer(&mut self, map: &Map, position: usize) {
        self.set_layer(LevelLayer::Tiles);
        let Some(layer) = map.layers.get(position) else { return };
        let holds_objects = matches!(layer.content, LayerContent::Objects(_));
        if holds_objects || !layer.tile_grids().is_empty() {
            self.set_tool(match self.tool {
                _ if holds_objects => Tool::Select,
                Tool::Stamp | Tool::Select => Tool::Brush,
                tool => tool,
            });
            self.map_layer =
                Some(ChosenMapLayer { position, name: layer.name.clone(), holds_objects });
        }
    }

    /// Finds the active layer again in a map that may be another.
    pub(super) fn follow_map(&mut self, map: Option<&Map>) {
        self.map_layer = self.map_layer.take().zip(map).and_then(|(chosen, map)| {
            let is_it = |&position: &usize| {
                map.layers.get(position).is_some_and(|it| {
                    it.name == chosen.name
                        && matches!(it.content, LayerContent::Objects(_)) == chosen.holds_objects
                })
            };
            let position = [chosen.position].into_iter().chain(0..map.layers.len()).find(is_it)?;
            Some(ChosenMapLayer { position, ..chosen })
        });
    }

    /// Makes ready to paint with a tile of the art, on the active layer of the map.
    pub fn choose_art_tile(&mut self, tile: ArtTile) {
        self.art_tile = Some(tile);
        self.take_painting_tool();
    }

    /// Makes ready to place copies of an object, on the active layer of the map.
    pub fn choose_object(&mut self, object: ObjectTemplate) {
        self.object = Some(object);
        self.set_tool(Tool::Brush);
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
            Tool::Brush if self.works_on_objects() => false,
            Tool::Route => self.route_mode == RouteMode::Draw,
            tool => matches!(tool, Tool::Brush | Tool::Eraser),
        }
    }

    fn start_painting_on(&mut self, layer: LevelLayer) {
        self.set_layer(layer);
        self.take_painting_tool();
    }

    fn take_painting_tool(&mut self) {
        if !matches!(self.tool, Tool::Line | Tool::Rectangle | Tool::Fill) {
            self.set_tool(Tool::Brush);
        }
    }

    pub fn resize_brush(&mut self, by: i32) {
        let (smallest, largest) = Self::BRUSH_SIZES.into_inner();
        self.brush_size = (self.brush_size + by).clamp(smallest, largest);
    }
}
