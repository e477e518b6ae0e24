//! Icons, as strokes on a square of 24 units. They take any colour, and are sharp at any scale.

use egui::{Color32, Painter, Rect, Shape, Stroke, vec2};

use self::IconPart::{Disc, Line, Outline, Ring, Solid};
use crate::editor::tools::toolbox::Tool;

#[derive(Clone, Copy)]
pub struct Icon(&'static [IconPart]);

type Points = &'static [(u8, u8)];

enum IconPart {
    Line(Points),
    Outline(Points),
    /// A convex shape.
    Solid(Points),
    /// The centre, then the radius.
    Ring(u8, u8, f32),
    Disc(u8, u8, f32),
}

#[rustfmt::skip]
impl Icon {
    pub const EYE: Self = Self(&[Outline(&[(2, 12), (7, 7), (12, 6), (17, 7), (22, 12), (17, 17), (12, 18), (7, 17)]), Disc(12, 12, 3.0)]);
    pub const EYE_SHUT: Self = Self(&[Line(&[(2, 10), (7, 14), (12, 15), (17, 14), (22, 10)]), Line(&[(7, 14), (5, 18)]), Line(&[(12, 15), (12, 19)]), Line(&[(17, 14), (19, 18)])]);
    pub const LOCKED: Self = Self(&[Solid(&[(5, 11), (19, 11), (19, 21), (5, 21)]), Line(&[(8, 11), (8, 6), (10, 4), (14, 4), (16, 6), (16, 11)])]);
    pub const UNLOCKED: Self = Self(&[Outline(&[(5, 12), (19, 12), (19, 21), (5, 21)]), Line(&[(8, 12), (8, 5), (10, 3), (14, 3), (16, 5), (16, 7)])]);
    pub const UNDO: Self = Self(&[Line(&[(9, 4), (4, 9), (9, 14)]), Line(&[(4, 9), (15, 9), (18, 10), (20, 13), (20, 16), (18, 19), (15, 20), (10, 20)])]);
    pub const REDO: Self = Self(&[Line(&[(15, 4), (20, 9), (15, 14)]), Line(&[(20, 9), (9, 9), (6, 10), (4, 13), (4, 16), (6, 19), (9, 20), (14, 20)])]);
    pub const PLAY: Self = Self(&[Solid(&[(7, 4), (20, 12), (7, 20)])]);
    pub const PAUSE: Self = Self(&[Solid(&[(6, 5), (10, 5), (10, 19), (6, 19)]), Solid(&[(14, 5), (18, 5), (18, 19), (14, 19)])]);
    pub const STOP: Self = Self(&[Solid(&[(6, 6), (18, 6), (18, 18), (6, 18)])]);
    pub const PLUS: Self = Self(&[Line(&[(12, 5), (12, 19)]), Line(&[(5, 12), (19, 12)])]);
    pub const MINUS: Self = Self(&[Line(&[(5, 12), (19, 12)])]);
    pub const CROSS: Self = Self(&[Line(&[(6, 6), (18, 18)]), Line(&[(18, 6), (6, 18)])]);
    pub const EARLIER: Self = Self(&[Line(&[(11, 5), (4, 12), (11, 19)]), Line(&[(4, 12), (20, 12)])]);
    pub const LATER: Self = Self(&[Line(&[(13, 5), (20, 12), (13, 19)]), Line(&[(4, 12), (20, 12)])]);
    pub const FOLDED: Self = Self(&[Line(&[(9, 5), (16, 12), (9, 19)])]);
    pub const UNFOLDED: Self = Self(&[Line(&[(5, 9), (12, 16), (19, 9)])]);
    pub const BLOCKS: Self = Self(&[Solid(&[(3, 14), (10, 14), (10, 21), (3, 21)]), Solid(&[(14, 14), (21, 14), (21, 21), (14, 21)]), Outline(&[(14, 3), (21, 3), (21, 10), (14, 10)])]);
    pub const GRID: Self = Self(&[Line(&[(9, 3), (9, 21)]), Line(&[(15, 3), (15, 21)]), Line(&[(3, 9), (21, 9)]), Line(&[(3, 15), (21, 15)])]);
    pub const FIT: Self = Self(&[Line(&[(4, 9), (4, 4), (9, 4)]), Line(&[(15, 4), (20, 4), (20, 9)]), Line(&[(20, 15), (20, 20), (15, 20)]), Line(&[(9, 20), (4, 20), (4, 15)])]);
    pub const DIE: Self = Self(&[Outline(&[(5, 3), (19, 3), (21, 5), (21, 19), (19, 21), (5, 21), (3, 19), (3, 5)]), Disc(8, 8, 1.7), Disc(12, 12, 1.7), Disc(16, 16, 1.7)]);
    pub const SPARK: Self = Self(&[Outline(&[(12, 2), (15, 9), (22, 12), (15, 15), (12, 22), (9, 15), (2, 12), (9, 9)])]);
    pub const GOOD: Self = Self(&[Ring(12, 12, 10.0), Line(&[(7, 12), (11, 16), (17, 8)])]);
    pub const BAD: Self = Self(&[Outline(&[(12, 3), (22, 21), (2, 21)]), Line(&[(12, 9), (12, 15)]), Disc(12, 18, 1.2)]);
    pub const UNSURE: Self = Self(&[Ring(12, 12, 10.0), Disc(7, 12, 1.4), Disc(12, 12, 1.4), Disc(17, 12, 1.4)]);

    pub fn of_tool(tool: Tool) -> Self {
        Self(match tool {
            Tool::Route => &[Disc(4, 19, 2.6), Line(&[(4, 19), (10, 19), (12, 17), (12, 8), (14, 6), (21, 6)]), Line(&[(18, 2), (22, 6), (18, 10)])],
            Tool::Brush => &[Outline(&[(19, 2), (22, 5), (13, 15), (9, 11)]), Solid(&[(7, 13), (11, 17), (9, 20), (2, 22), (4, 15)])],
            Tool::Eraser => &[Outline(&[(14, 3), (22, 11), (13, 20), (7, 20), (2, 15)]), Line(&[(8, 9), (16, 17)]), Line(&[(13, 20), (21, 20)])],
            Tool::Line => &[Line(&[(5, 19), (19, 5)]), Disc(5, 19, 2.4), Disc(19, 5, 2.4)],
            Tool::Rectangle => &[Outline(&[(3, 5), (21, 5), (21, 19), (3, 19)]), Solid(&[(7, 9), (17, 9), (17, 15), (7, 15)])],
            Tool::Fill => &[Outline(&[(10, 4), (18, 12), (10, 20), (2, 12)]), Solid(&[(3, 13), (17, 13), (10, 20)]), Line(&[(10, 4), (7, 1)]), Disc(21, 19, 2.2), Solid(&[(21, 14), (23, 18), (19, 18)])],
            Tool::Stamp => &[Ring(12, 6, 3.5), Line(&[(12, 10), (12, 14)]), Outline(&[(6, 14), (18, 14), (20, 18), (4, 18)]), Line(&[(4, 22), (20, 22)])],
            Tool::Picker => &[Outline(&[(13, 8), (16, 11), (7, 20), (3, 21), (4, 17)]), Line(&[(11, 5), (19, 13)]), Solid(&[(14, 7), (18, 2), (21, 3), (22, 6), (17, 10)])],
            Tool::Select => &[Line(&[(3, 8), (3, 4), (7, 4)]), Line(&[(10, 4), (14, 4)]), Line(&[(17, 4), (21, 4), (21, 8)]), Line(&[(21, 11), (21, 13)]), Line(&[(21, 16), (21, 20), (17, 20)]), Line(&[(14, 20), (10, 20)]), Line(&[(7, 20), (3, 20), (3, 16)]), Line(&[(3, 13), (3, 11)])],
        })
    }
}

impl Icon {
    pub fn paint(self, painter: &Painter, square: Rect, colour: Color32) {
        let unit = square.width() / 24.0;
        let at = |x: u8, y: u8| square.min + vec2(x.into(), y.into()) * unit;
        let path = |points: Points| points.iter().map(|&(x, y)| at(x, y)).collect();
        let stroke = Stroke::new((1.8 * unit).max(1.2), colour);
        painter.extend(self.0.iter().map(|part| match *part {
            Line(points) => Shape::line(path(points), stroke),
            Outline(points) => Shape::closed_line(path(points), stroke),
            Solid(points) => Shape::convex_polygon(path(points), colour, Stroke::NONE),
            Ring(x, y, radius) => Shape::circle_stroke(at(x, y), radius * unit, stroke),
            Disc(x, y, radius) => Shape::circle_filled(at(x, y), radius * unit, colour),
        }));
    }
}
