//! Marks on cells. They are small or hollow, so that the tile under a mark can always be seen.

use egui::{
    Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2,
};

use super::camera::CellView;
use crate::level::{Cell, Grid, Region, Size};
use crate::ui::theme::mark::DARK_EDGE;

/// Below this side, in points, a cell has no room for a shape, and is tinted in its place.
const SMALLEST_MARKED: f32 = 9.0;
/// How opaque such a tint is.
const TINT: f32 = 0.35;

/// A painter that is given cells, and not points of the screen.
#[derive(Clone)]
pub struct CellPen {
    pub painter: Painter,
    pub view: CellView,
    /// The cells of the level that are in view.
    pub visible: Region,
}

impl CellPen {
    pub fn new(painter: Painter, view: CellView, size: Size) -> Self {
        Self { painter, visible: view.visible().intersection(size.region()), view }
    }

    pub fn faded(&self, opacity: f32) -> Self {
        let mut pen = self.clone();
        pen.painter.multiply_opacity(opacity);
        pen
    }

    /// A pen that draws a share of a cell further right and down.
    pub fn shifted(&self, share: f32) -> Self {
        let mut pen = self.clone();
        pen.view.origin += Vec2::splat((share * self.view.side).round());
        pen
    }

    /// Whether there is room for a shape in each cell.
    pub fn is_close(&self) -> bool {
        self.view.side >= SMALLEST_MARKED
    }

    /// A width for lines: a share of a cell, but neither too thin to see nor very thick.
    pub fn width(&self, share: f32) -> f32 {
        (self.view.side * share).clamp(1.2, 40.0 * share)
    }

    /// Marks each visible cell that passes a test, or tints it if cells are too small for that.
    pub fn each<T: Copy + PartialEq>(
        &self,
        grid: &Grid<T>,
        colour: Color32,
        test: impl Fn(T) -> bool,
        mark: fn(&Self, Cell, Color32),
    ) {
        if self.is_close() {
            let cells = self.visible.cells().filter(|&cell| grid.get(cell).is_some_and(&test));
            cells.for_each(|cell| mark(self, cell, colour));
        } else {
            let tint = colour.gamma_multiply(TINT);
            self.tint_cells(grid, |value| test(value).then_some(tint));
        }
    }

    /// Tints the visible cells. Cells that are alike and side by side share one rectangle.
    pub fn tint_cells<T: Copy + PartialEq>(
        &self,
        grid: &Grid<T>,
        tint: impl Fn(T) -> Option<Color32>,
    ) {
        let part = self.visible.intersection(grid.size().region());
        let mut mesh = Mesh::default();
        for (row, y) in grid.rows().zip(0..part.bottom()).skip(part.y as usize) {
            let mut x = part.x;
            let cells = row.get(part.x as usize..part.right() as usize).unwrap_or_default();
            for run in cells.chunk_by(T::eq) {
                let region = Region::new(x, y, run.len() as i32, 1);
                if let Some(colour) = tint(run[0]) {
                    mesh.add_colored_rect(self.view.rect(region), colour);
                }
                x = region.right();
            }
        }
        self.painter.add(mesh);
    }

    pub fn dot(&self, cell: Cell, colour: Color32) {
        let (middle, radius) = (self.view.middle(cell), self.width(0.09));
        self.painter.circle_filled(middle, radius + 1.0, DARK_EDGE);
        self.painter.circle_filled(middle, radius, colour);
    }

    /// A tiny square, which hides nothing even when many cells have one.
    pub fn speck(&self, cell: Cell, colour: Color32) {
        let speck =
            egui::Rect::from_center_size(self.view.middle(cell), Vec2::splat(self.width(0.14)));
        self.painter.rect_filled(speck.expand(0.75), 0, DARK_EDGE.gamma_multiply(0.45));
        self.painter.rect_filled(speck, 0, colour);
    }

    pub fn cross(&self, cell: Cell, colour: Color32) {
        let (middle, arm) = (self.view.middle(cell), self.view.side * 0.2);
        for stroke in edged_strokes(self.width(0.08), colour) {
            for slant in [vec2(arm, arm), vec2(arm, -arm)] {
                self.painter.line_segment([middle - slant, middle + slant], stroke);
            }
        }
    }

    pub fn ring(&self, cell: Cell, colour: Color32) {
        for stroke in edged_strokes(self.width(0.07), colour) {
            let radius = (self.view.side * 0.3 - stroke.width / 2.0).max(1.0);
            self.painter.circle_stroke(self.view.middle(cell), radius, stroke);
        }
    }

    /// Draws a line round the visible cells that are set, which leaves what is in them to be seen.
    pub fn outline_cells(&self, grid: &Grid<bool>, colour: Color32) {
        if !self.is_close() {
            return self.tint_cells(grid, |is_set| is_set.then_some(colour.gamma_multiply(TINT)));
        }
        let mut edges = Vec::new();
        for cell in self.visible.cells().filter(|&cell| grid.get(cell) == Some(true)) {
            let rect = self.view.rect(Region::at(cell));
            let sides = [
                (cell.above(), [rect.left_top(), rect.right_top()]),
                (cell.below(), [rect.left_bottom(), rect.right_bottom()]),
                (cell.offset(-1, 0), [rect.left_top(), rect.left_bottom()]),
                (cell.offset(1, 0), [rect.right_top(), rect.right_bottom()]),
            ];
            edges
                .extend(sides.into_iter().filter(|it| grid.get(it.0) != Some(true)).map(|it| it.1));
        }
        for stroke in edged_strokes(1.0, colour) {
            self.painter.extend(edges.iter().map(|&ends| Shape::line_segment(ends, stroke)));
        }
    }

    /// A solid triangle around a point. `size` is a share of a cell.
    pub fn arrowhead(&self, point: Pos2, direction: Vec2, size: f32, colour: Color32) {
        let along = direction.normalized() * (self.view.side * size).clamp(3.0, 40.0 * size);
        let (back, across) = (point - along * 0.7, along.rot90() * 0.85);
        let corners = vec![point + along, back - across, back + across];
        self.painter.add(Shape::convex_polygon(corners, colour, (1.0, DARK_EDGE)));
    }

    /// An arrow from one cell to its neighbour.
    pub fn arrow(&self, from: Cell, to: Cell, colour: Color32) {
        let (from, to) = (self.view.middle(from), self.view.middle(to));
        let ends = [from.lerp(to, 0.15), from.lerp(to, 0.6)];
        for stroke in edged_strokes(self.width(0.06), colour) {
            self.painter.line_segment(ends, stroke);
        }
        self.arrowhead(ends[1], to - from, 0.18, colour);
    }

    pub fn outline(&self, region: Region, colour: Color32, width: f32) {
        for stroke in edged_strokes(width, colour) {
            self.painter.rect_stroke(self.frame(region), 2, stroke, StrokeKind::Middle);
        }
    }

    pub fn dashed_outline(&self, region: Region, colour: Color32) {
        // Dashes out of sight would cost as much as those in it.
        let rect = self.frame(region).intersect(self.view.viewport.expand(8.0));
        if rect.is_positive() {
            let corners = [rect.min, rect.right_top(), rect.max, rect.left_bottom(), rect.min];
            self.painter.rect_stroke(rect, 0, (3.0, DARK_EDGE), StrokeKind::Middle);
            self.painter.extend(Shape::dashed_line(&corners, (1.5, colour), 5.0, 4.0));
        }
    }

    /// A few words just above a region, kept inside the viewport.
    pub fn tag(&self, region: Region, words: &str, colour: Color32) {
        let (frame, viewport) = (self.frame(region), self.view.viewport);
        if !viewport.intersects(frame) {
            return;
        }
        let text = self.painter.layout_no_wrap(words.into(), FontId::proportional(11.5), colour);
        let size = text.size() + vec2(8.0, 3.0);
        let wanted = Align2::LEFT_BOTTOM.anchor_size(frame.min - vec2(0.0, 3.0), size);
        let place =
            Rect::from_min_size(wanted.min.min(viewport.max - size).max(viewport.min), size);
        self.painter.rect_filled(place, 4, Color32::from_black_alpha(225));
        self.painter.galley(place.center() - text.size() / 2.0, text, colour);
    }

    /// The rectangle of a region, but never too small to see.
    fn frame(&self, region: Region) -> Rect {
        let rect = self.view.rect(region);
        Rect::from_center_size(rect.center(), rect.size().max(Vec2::splat(6.0)))
    }
}

/// The strokes of a line with a dark edge, in the order in which to draw them.
pub fn edged_strokes(width: f32, colour: Color32) -> [Stroke; 2] {
    [Stroke::new(width + 2.0, DARK_EDGE), Stroke::new(width, colour)]
}
