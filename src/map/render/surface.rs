//! The opaque pixels that a map is drawn on.

use super::Viewport;
use super::scaling::ScaledImage;
use crate::level::{Cell, Region};
use crate::map::{Colour, Map, MapPiece, Picture, Rect};

const WHITE: [u8; 4] = [255; 4];
/// The dark edge that sets a mark off from any art.
const EDGE: Colour = Colour::rgb(0x10, 0x14, 0x20);

/// The pixels that a map is being drawn on.
pub(super) struct DrawingSurface {
    /// The part of the scaled picture of the whole map that this surface holds.
    window: Region,
    /// Surface pixels for each map pixel, across and down.
    scale: [f64; 2],
    pixels: Vec<[u8; 4]>,
}

impl DrawingSurface {
    pub fn new(map: &Map, viewport: Viewport, Colour([red, green, blue, _]): Colour) -> Self {
        let ratio = |here: i32, there: i32| f64::from(here.max(1)) / f64::from(there.max(1));
        let (here, there, window) = (viewport.cell_size, map.cell_size, viewport.pixels);
        let scale = [ratio(here.width, there.width), ratio(here.height, there.height)];
        Self { window, scale, pixels: vec![[red, green, blue, 255]; window.size().area()] }
    }

    /// The part of the map that it shows.
    pub fn area(&self) -> Rect {
        let Region { x, y, width, height } = self.window;
        let [left, width] = [x, width].map(|it| f64::from(it) / self.scale[0]);
        let [top, height] = [y, height].map(|it| f64::from(it) / self.scale[1]);
        Rect { left, top, width, height }
    }

    /// Converts a rectangle from map pixels to pixels of the scaled picture of the whole map.
    pub fn place(&self, rect: Rect) -> Region {
        let edge =
            |at: f64, axis: usize| (at * self.scale[axis] + 0.5).floor().clamp(-1e8, 1e8) as i32;
        let (x, y) = (edge(rect.left, 0), edge(rect.top, 1));
        Region::new(x, y, edge(rect.right(), 0) - x, edge(rect.bottom(), 1) - y)
    }

    /// Draws a piece's picture, with its opacity and its layer's tint.
    pub fn draw(&mut self, part: &ScaledImage, place: Region, piece: &MapPiece<'_>) {
        let mut tint = piece.layer.tint.map_or(WHITE, |tint| tint.0);
        tint[3] = (f32::from(tint[3]) * piece.opacity + 0.5) as u8;
        if piece.turn.0 != 0.0 || part.size != place.size() {
            return self.draw_transformed(part, place, piece, tint);
        }
        let shown = place.intersection(self.window);
        for y in (shown.y..shown.bottom()).filter(|_| !shown.is_empty()) {
            let first =
                (y - place.y) as usize * place.width as usize + (shown.x - place.x) as usize;
            let (from, to) = (&part.pixels[first..][..shown.width as usize], self.row(shown, y));
            match (tint == WHITE, part.is_opaque) {
                (true, true) => to.copy_from_slice(from),
                (true, false) => to.iter_mut().zip(from).for_each(|(to, &from)| blend(to, from)),
                (false, _) => {
                    to.iter_mut().zip(from).for_each(|(to, &from)| blend(to, tinted(from, tint)));
                }
            }
        }
    }

    /// Looks up each pixel by turning it back and stretching it.
    fn draw_transformed(
        &mut self,
        part: &ScaledImage,
        place: Region,
        piece: &MapPiece<'_>,
        tint: [u8; 4],
    ) {
        let ((degrees, pivot), rect, scale) = (piece.turn, piece.rect, self.scale);
        let (sin, cos) = libm::sincos(degrees.to_radians());
        let across = (rect.left - pivot.x).abs().max((rect.right() - pivot.x).abs());
        let reach = across.hypot((rect.top - pivot.y).abs().max((rect.bottom() - pivot.y).abs()));
        let (left, top) = (pivot.x - reach, pivot.y - reach);
        let around = self.place(Rect { left, top, width: 2.0 * reach, height: 2.0 * reach });
        self.paint(if degrees == 0.0 { place } else { around }, |Cell { x, y }| {
            let x = (f64::from(x) + 0.5) / scale[0] - pivot.x;
            let y = (f64::from(y) + 0.5) / scale[1] - pivot.y;
            let across = (pivot.x + x * cos + y * sin - rect.left) / rect.width;
            let down = (pivot.y - x * sin + y * cos - rect.top) / rect.height;
            let index = |share: f64, side: i32| (share * f64::from(side)).floor() as i32;
            let at = Cell::new(index(across, part.size.width), index(down, part.size.height));
            match part.size.contains(at) {
                true => tinted(part.pixels[(at.y * part.size.width + at.x) as usize], tint),
                false => Colour::CLEAR.0,
            }
        });
    }

    pub fn fill(&mut self, place: Region, Colour(mut colour): Colour, opacity: f32) {
        colour[3] = (f32::from(colour[3]) * opacity) as u8;
        if colour[3] > 0 {
            self.paint(place, |_| colour);
        }
    }

    pub fn outline(&mut self, place: Region, colour: Colour) {
        let Region { x, y, width, height } = place;
        let rows = [y, place.bottom() - 1].map(|y| Region::new(x, y, width, 1));
        let columns = [x, place.right() - 1].map(|x| Region::new(x, y, 1, height));
        rows.into_iter().chain(columns).for_each(|side| self.fill(side, colour, 0.8));
    }

    /// A diamond in the middle of a place, whose edge is dark.
    pub fn diamond(&mut self, place: Region, colour: Colour) {
        let (side, radius) = (place.width.min(place.height) as f32, 0.42);
        self.paint(place, |Cell { x, y }| {
            let away = |at: i32, length: i32| (at as f32 + 0.5 - length as f32 / 2.0).abs();
            let depth =
                radius * side - away(x - place.x, place.width) - away(y - place.y, place.height);
            match depth {
                ..0.0 => Colour::CLEAR.0,
                _ if side >= 8.0 && depth < (side / 10.0).max(1.0) => EDGE.0,
                _ => colour.0,
            }
        });
    }

    pub fn into_picture(self) -> Picture {
        let (width, height) = (self.window.width as u32, self.window.height as u32);
        Picture::from_pixels(width, height, self.pixels)
            .unwrap_or_else(|| Picture::filled(1, 1, EDGE))
    }

    fn paint(&mut self, place: Region, colour_at: impl Fn(Cell) -> [u8; 4]) {
        let shown = place.intersection(self.window);
        for y in (shown.y..shown.bottom()).filter(|_| !shown.is_empty()) {
            for (pixel, x) in self.row(shown, y).iter_mut().zip(shown.x..) {
                blend(pixel, colour_at(Cell::new(x, y)));
            }
        }
    }

    /// One row of a region that is inside the window.
    fn row(&mut self, shown: Region, y: i32) -> &mut [[u8; 4]] {
        let first = (y - self.window.y) as usize * self.window.width as usize;
        &mut self.pixels[first + (shown.x - self.window.x) as usize..][..shown.width as usize]
    }
}

#[inline]
fn tinted(pixel: [u8; 4], tint: [u8; 4]) -> [u8; 4] {
    let times = |at: usize| ((u32::from(pixel[at]) * u32::from(tint[at]) + 127) / 255) as u8;
    [times(0), times(1), times(2), times(3)]
}

#[inline]
fn blend(under: &mut [u8; 4], over: [u8; 4]) {
    match u32::from(over[3]) {
        0 => {}
        255 => *under = over,
        alpha => {
            let mix = |at: usize| {
                let sum = u32::from(over[at]) * alpha + u32::from(under[at]) * (255 - alpha);
                ((sum + 127) / 255) as u8
            };
            *under = [mix(0), mix(1), mix(2), 255];
        }
    }
}
