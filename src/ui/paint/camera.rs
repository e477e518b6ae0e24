//! Which part of the level is in view, and how large.

use std::sync::{Arc, Weak};

use egui::emath::GuiRounding;
use egui::{Pos2, Rect, Ui, Vec2, pos2, vec2};

use super::level_texture::cell_rect;
use crate::editor::document::Document;
use crate::game::Game;
use crate::level::{Cell, Region, Size};

/// The sides of a cell, in points, that the zoom keys step through.
const STEPS: [f32; 14] =
    [0.05, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 12.0, 16.0, 24.0, 32.0, 48.0, 64.0, 128.0];
/// A level opens whole unless its cells would be too small: under this many points for a long
/// level, and under half as many for any other. It then opens zoomed in on its start.
const SMALLEST_OPENING_SIDE: f32 = 14.0;
const MARGIN: f32 = 12.0;

pub struct Camera {
    mode: CameraMode,
    /// The side of a cell in points, before it is rounded to whole pixels.
    side: f32,
    /// The place in the level, in cells, that is in the middle of the viewport.
    centre: Pos2,
    viewport: Rect,
    pixels_per_point: f32,
    size: Size,
    /// The game, and the level's place in its project. When they change, the view is reset.
    shown_level: (Weak<Game>, usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum CameraMode {
    /// The whole level, or its start if the whole would be too small to work on.
    Opening,
    Whole,
    /// Wherever the designer has put it.
    Free,
}

/// The one transform between cells and the screen.
#[derive(Clone, Copy, PartialEq)]
pub struct CellView {
    pub viewport: Rect,
    /// The top left corner of the first cell.
    pub origin: Pos2,
    /// The side of a cell, in points.
    pub side: f32,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            mode: CameraMode::Opening,
            side: 16.0,
            centre: Pos2::ZERO,
            viewport: Rect::ZERO,
            pixels_per_point: 1.0,
            size: Size::new(1, 1),
            shown_level: (Weak::new(), 0),
        }
    }
}

impl Camera {
    /// Fits the camera to this frame's viewport and level.
    pub fn frame(&mut self, ui: &Ui, viewport: Rect, document: &Document) {
        let (game, index) = (Arc::downgrade(document.game()), document.level_index());
        if !self.shown_level.0.ptr_eq(&game) || self.shown_level.1 != index {
            (self.shown_level, self.mode) = ((game, index), CameraMode::Opening);
        }
        (self.viewport, self.size) = (viewport, document.level().size());
        self.pixels_per_point = ui.pixels_per_point();

        let room = (viewport.size() - Vec2::splat(2.0 * MARGIN)).max(Vec2::splat(1.0));
        let fits = room / self.bounds().size();
        let (fitting, is_long) = (fits.min_elem(), fits.max_elem() > 2.0 * fits.min_elem());
        // Whole maps may open smaller: the things in their art span several cells.
        let needs_room = is_long && document.game().reading().is_none();
        match self.mode {
            CameraMode::Opening
                if fitting < SMALLEST_OPENING_SIDE * if needs_room { 1.0 } else { 0.5 } =>
            {
                // Show about a third of its length.
                self.side = (fitting * 3.2).clamp(16.0, 32.0).round();
                self.centre = self.bounds().left_bottom();
                self.clamp_to_level(0.0);
            }
            CameraMode::Opening | CameraMode::Whole => {
                (self.side, self.centre) = (fitting.min(64.0), self.bounds().center());
            }
            CameraMode::Free => self.clamp_to_level(0.5),
        }
    }

    pub fn view(&self) -> CellView {
        let pixels = self.side * self.pixels_per_point;
        // Cells a whole number of pixels wide are all alike, and their edges are sharp.
        let side =
            if pixels >= 3.0 { (pixels + 1e-3).floor() / self.pixels_per_point } else { self.side };
        let origin = self.viewport.center() - self.centre.to_vec2() * side;
        CellView {
            viewport: self.viewport,
            origin: origin.round_to_pixels(self.pixels_per_point),
            side,
        }
    }

    pub fn fit(&mut self) {
        self.mode = CameraMode::Whole;
    }

    pub fn step_zoom(&mut self, direction: i32) {
        let now = self.view().side;
        let next = match direction {
            ..0 => STEPS.into_iter().rfind(|&side| side < now * 0.95),
            _ => STEPS.into_iter().find(|&side| side > now * 1.05),
        };
        self.zoom_at(self.viewport.center(), next.map_or(1.0, |next| next / self.side));
    }

    /// Zooms, and keeps what is under a point of the screen there.
    pub fn zoom_at(&mut self, point: Pos2, factor: f32) {
        let held = self.view().place_at(point);
        self.side = (self.side * factor).clamp(STEPS[0], STEPS[STEPS.len() - 1]);
        self.look_at(held - (point - self.viewport.center()) / self.view().side);
    }

    pub fn pan(&mut self, points: Vec2) {
        self.look_at(self.centre - points / self.view().side);
    }

    pub fn look_at(&mut self, centre: Pos2) {
        (self.centre, self.mode) = (centre, CameraMode::Free);
        self.clamp_to_level(0.5);
    }

    /// Brings a region into view, unless it is there already.
    pub fn reveal(&mut self, region: Region) {
        let rect = self.view().rect(region);
        if !self.viewport.contains_rect(rect) {
            self.side *= (self.viewport.size() * 0.9 / rect.size()).min_elem().min(1.0);
            self.look_at(cell_rect(region).center());
            self.clamp_to_level(0.0);
        }
    }

    /// Scrolls just enough to keep a moving player away from the viewport's edges.
    pub fn follow(&mut self, place: Pos2) {
        let slack = self.viewport.size() / self.view().side * 0.15;
        let before = self.centre;
        self.centre = before.clamp(place - slack, place + slack);
        self.clamp_to_level(0.0);
        if self.centre != before {
            self.mode = CameraMode::Free;
        }
    }

    /// Scrolls for a drag that has reached the edge, but no further than the level goes.
    pub fn scroll_at_edge(&mut self, points: Vec2) -> bool {
        let (before, shown) = (self.centre, self.view().rect(self.size.region()));
        let hidden = |low: f32, high: f32, by: f32| by.clamp(low.min(0.0), high.max(0.0));
        let inner = self.viewport.shrink(MARGIN);
        let (low, high) = (shown.min - inner.min, shown.max - inner.max);
        let points = vec2(hidden(low.x, high.x, points.x), hidden(low.y, high.y, points.y));
        if points.length() >= 1.0 {
            self.pan(-points);
        }
        self.centre != before
    }

    /// Limits scrolling: at most the share `overhang` of the viewport lies past an edge of the
    /// level.
    fn clamp_to_level(&mut self, overhang: f32) {
        let side = self.view().side;
        let inset = (self.viewport.size() * (0.5 - overhang) - Vec2::splat(MARGIN)) / side;
        let inset = inset.min(self.bounds().size() / 2.0).max(Vec2::ZERO);
        self.centre = self.centre.min(self.bounds().max - inset).max(inset.to_pos2());
    }

    fn bounds(&self) -> Rect {
        cell_rect(self.size.region())
    }
}

impl CellView {
    /// The point of the screen for a place in the level, which is measured in cells.
    pub fn point(&self, place: Pos2) -> Pos2 {
        self.origin + place.to_vec2() * self.side
    }

    pub fn place_at(&self, point: Pos2) -> Pos2 {
        ((point - self.origin) / self.side).to_pos2()
    }

    pub fn cell_at(&self, point: Pos2) -> Cell {
        let place = self.place_at(point).floor();
        Cell::new(place.x as i32, place.y as i32)
    }

    pub fn middle(&self, cell: Cell) -> Pos2 {
        self.point(pos2(cell.x as f32 + 0.5, cell.y as f32 + 0.5))
    }

    pub fn rect(&self, region: Region) -> Rect {
        let cells = cell_rect(region);
        Rect::from_min_max(self.point(cells.min), self.point(cells.max))
    }

    /// The cells that are at least partly in the viewport, whether or not the level has them.
    pub fn visible(&self) -> Region {
        Region::spanning(self.cell_at(self.viewport.min), self.cell_at(self.viewport.max))
    }
}
