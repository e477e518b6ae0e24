//! Draws a map's pieces into pixels. The window and PNG files both get their pictures here.

mod scaling;
mod surface;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::scaling::ScaledImageCache;
use self::surface::DrawingSurface;
use super::{
    Colour, Flips, Image, LayerVisibility, Map, MapPiece, Object, Picture, PieceContent, Point,
    Rect,
};
use crate::level::{Region, Size};

/// The pixels of the images that have been looked for, or `None` for one that cannot be read.
pub(crate) type Pictures = BTreeMap<Image, Option<Arc<Picture>>>;

/// Keeps tiles as it has scaled them, which makes the next picture at that scale quick.
#[derive(Default)]
pub(crate) struct Renderer {
    parts: ScaledImageCache,
    /// The images that it has wanted, and that had not been looked for.
    unknown: BTreeSet<Image>,
}

/// What to make a picture of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Viewport {
    /// The pixels of the picture that one cell of the map gets.
    pub cell_size: Size,
    /// Which pixels are wanted, at that scale.
    pub pixels: Region,
}

/// What a map leaves to its game, and to whoever looks at it.
pub(crate) trait RenderStyle {
    /// Which layers to draw.
    fn visibility(&self) -> LayerVisibility {
        LayerVisibility::default()
    }

    /// Whether to draw a piece at all.
    fn shows(&self, _: &Map, _: &MapPiece<'_>) -> bool {
        true
    }
    /// What is behind a map that has no colour of its own.
    fn background(&self) -> Colour;
    /// The colour of a plain block in place of a piece whose picture cannot be had.
    fn stand_in(&self, map: &Map, piece: &MapPiece<'_>) -> Option<Colour>;
    /// The colour in which to mark an object that shows no picture, if it matters to the player.
    fn mark(&self, map: &Map, piece: &MapPiece<'_>) -> Option<Colour>;
}

impl Viewport {
    /// All of a map.
    pub fn whole(map: &Map, cell_size: Size) -> Self {
        let width = map.size.width.saturating_mul(cell_size.width);
        let height = map.size.height.saturating_mul(cell_size.height);
        Self { cell_size, pixels: Region::new(0, 0, width, height) }
    }
}

impl Renderer {
    /// A part of a picture at another size, unless either has no pixels.
    pub fn part(&mut self, picture: &Arc<Picture>, region: Region, size: Size) -> Option<Picture> {
        let part = self.parts.get(picture, region, Flips::default(), size)?;
        Picture::from_pixels(part.size.width as u32, part.size.height as u32, part.pixels.clone())
    }

    /// The images that the pictures since the last call lack, because nobody had looked for them.
    pub fn take_unknown(&mut self) -> BTreeSet<Image> {
        std::mem::take(&mut self.unknown)
    }

    /// An opaque picture of the viewport.
    pub fn render(
        &mut self,
        map: &Map,
        viewport: Viewport,
        pictures: &Pictures,
        style: &impl RenderStyle,
    ) -> Picture {
        let background = map.background.unwrap_or(style.background());
        let mut surface = DrawingSurface::new(map, viewport, background);
        let (unknown, visibility) = (RefCell::new(&mut self.unknown), style.visibility());
        let picture_of = |image: &Image| {
            let known = pictures.get(image);
            unknown.borrow_mut().extend(known.is_none().then(|| image.clone()));
            known?.as_ref()
        };
        let size_of = |image: &Image| {
            picture_of(image).map(|it| Size::new(it.width() as i32, it.height() as i32))
        };
        // Comparing paths for every tile would take longer than drawing it.
        let mut by_address = FxHashMap::default();
        let mut pictured = Vec::new();
        map.for_each_piece(surface.area(), &visibility, size_of, |piece| {
            if !style.shows(map, &piece) {
                return;
            }
            let found = piece.picture.and_then(|(image, region)| {
                let known = by_address.entry(std::ptr::from_ref(image));
                Some(((*known.or_insert_with(|| picture_of(image)))?, region))
            });
            let place = surface.place(piece.rect);
            match (found, piece.subject) {
                (Some((picture, region)), subject) => {
                    if let Some(part) = self.parts.get(picture, region, piece.flips, place.size()) {
                        surface.draw(part, place, &piece);
                    }
                    if let PieceContent::Object(object) = subject {
                        pictured.push(std::ptr::from_ref(object));
                    }
                }
                (None, PieceContent::Object(_)) => {}
                (None, _) => {
                    let colour = style.stand_in(map, &piece).unwrap_or(Colour::CLEAR);
                    surface.fill(place, colour, piece.opacity);
                }
            }
        });
        pictured.sort_unstable();
        for piece in map.object_boxes(surface.area()) {
            if let PieceContent::Object(object) = piece.subject
                && pictured.binary_search(&std::ptr::from_ref(object)).is_err()
                && !visibility.hides(piece.layer)
                && style.shows(map, &piece)
                && let Some(colour) = style.mark(map, &piece)
            {
                mark(&mut surface, map, object, colour);
            }
        }
        surface.into_picture()
    }
}

/// A diamond in the cell that an object stands in, and its outline if it is larger than that.
fn mark(surface: &mut DrawingSurface, map: &Map, object: &Object, colour: Colour) {
    let (width, height) = (f64::from(map.cell_size.width), f64::from(map.cell_size.height));
    let (bounds, Point { x, y }) = (object.bounds(), object.feet(map));
    if bounds.width > 1.25 * width || bounds.height > 1.25 * height {
        surface.outline(surface.place(bounds), colour);
    }
    let cell = Rect { left: x - width / 2.0, top: y - height / 2.0, width, height };
    surface.diamond(surface.place(cell), colour);
}

#[cfg(test)]
mod tests;
