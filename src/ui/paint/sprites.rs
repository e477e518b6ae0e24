//! A game's sprite sheet as a texture, sharp at any zoom.
//!
//! Scaling pixel art by nearest neighbour makes some pixels wider than others, and filtering it
//! blurs it. So the sheet is scaled to the exact size of a cell on screen, blending only where a
//! screen pixel straddles two of the art's, and is then drawn one to one.

use std::sync::Arc;

use egui::{
    Color32, ColorImage, Context, Mesh, Painter, Pos2, Rect, TextureHandle, TextureOptions, Vec2,
    pos2,
};

use crate::game::{Game, Sprite, TileArt};
use crate::level::{Grid, Tile};
use crate::map::Colour;

/// A scaled sheet any larger would take too long to make between two steps of a zoom.
const MOST_PIXELS: u32 = 600_000;
/// One for the canvas, and the rest for palettes.
const SHEETS_KEPT: usize = 4;

#[derive(Default)]
pub struct SpriteSheets {
    /// The most recently used last.
    sheets: Vec<ScaledSheet>,
}

#[derive(Clone)]
pub struct ScaledSheet {
    game: Arc<Game>,
    side: u32,
    texture: TextureHandle,
}

impl SpriteSheets {
    /// The sheet for drawing sprites that are `side` points wide.
    pub fn sheet(&mut self, ctx: &Context, game: &Arc<Game>, side: f32) -> ScaledSheet {
        let (art, side) = (game.art(), (side * ctx.pixels_per_point()).round().max(1.0) as u32);
        let [columns, rows] = grid_of(art);
        let is_quick = (columns * rows).saturating_mul(side * side) <= MOST_PIXELS;
        let is_needed = !side.is_multiple_of(art.tile_size());
        let widest = ctx.input(|input| input.max_texture_side) as u32 / columns.max(rows);
        let side = if is_quick && is_needed { side } else { art.tile_size() }.min(widest.max(1));

        let kept =
            self.sheets.iter().position(|old| Arc::ptr_eq(&old.game, game) && old.side == side);
        let sheet = kept.map(|index| self.sheets.remove(index)).unwrap_or_else(|| {
            let texture = ctx.load_texture("sprites", scaled(art, side), TextureOptions::NEAREST);
            ScaledSheet { game: Arc::clone(game), side, texture }
        });
        self.sheets.drain(..self.sheets.len().saturating_sub(SHEETS_KEPT - 1));
        self.sheets.push(sheet.clone());
        sheet
    }
}

impl ScaledSheet {
    pub fn mesh(&self) -> Mesh {
        Mesh::with_texture(self.texture.id())
    }

    /// Where a sprite is on the texture.
    pub fn uv(&self, sprite: Sprite) -> Rect {
        let art = self.game.art();
        let (left, top) = art.sprite_origin(sprite);
        let whole = Vec2::from(grid_of(art).map(|count| (count * art.tile_size()) as f32));
        // Slightly inside, so that rounding never takes a pixel from the next sprite.
        let pixels =
            Rect::from_min_size(pos2(left as f32, top as f32), Vec2::splat(art.tile_size() as f32))
                .shrink(0.01);
        Rect::from_min_size((pixels.min.to_vec2() / whole).to_pos2(), pixels.size() / whole)
    }

    pub fn paint(&self, painter: &Painter, sprite: Sprite, rect: Rect, is_mirrored: bool) {
        let mut uv = self.uv(sprite);
        if is_mirrored {
            std::mem::swap(&mut uv.min.x, &mut uv.max.x);
        }
        painter.image(self.texture.id(), rect, uv, Color32::WHITE);
    }

    /// Some tiles, each on its own, with cells `side` points wide.
    pub fn paint_tiles(&self, painter: &Painter, tiles: &Grid<Tile>, origin: Pos2, side: f32) {
        for (cell, tile) in tiles.iter() {
            let corner = origin + Vec2::new(cell.x as f32, cell.y as f32) * side;
            self.paint_tile(painter, tile, Rect::from_min_size(corner, Vec2::splat(side)));
        }
    }

    /// A tile on its own, on the game's background.
    pub fn paint_tile(&self, painter: &Painter, tile: Tile, rect: Rect) {
        let art = self.game.art();
        painter.rect_filled(rect, 0, colour(art.background()));
        if let Some(sprite) = art.icon(tile) {
            self.paint(painter, sprite, rect, false);
        }
    }
}

pub fn colour(Colour([red, green, blue, alpha]): Colour) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

/// The columns and rows of sprites on the sheet.
fn grid_of(art: &TileArt) -> [u32; 2] {
    [art.sheet().width(), art.sheet().height()].map(|pixels| pixels / art.tile_size())
}

fn scaled(art: &TileArt, side: u32) -> ColorImage {
    let [width, height] = grid_of(art).map(|count| count * side);
    let places = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
    let pixels = places.map(|(x, y)| scaled_pixel(art, side, x, y)).collect();
    ColorImage::new([width as usize, height as usize], pixels)
}

/// One pixel of the sheet when sprites are `side` pixels wide: the mean of the art that it covers.
pub fn scaled_pixel(art: &TileArt, side: u32, x: u32, y: u32) -> Color32 {
    let size = art.tile_size();
    let covered = |place: u32| {
        let (start, end) = (place * size, (place + 1) * size);
        (start / side..end.div_ceil(side))
            .map(move |source| (source, end.min((source + 1) * side) - start.max(source * side)))
    };
    let mut sums = [0; 4];
    for (row, height) in covered(y) {
        for (column, width) in covered(x) {
            let channels = colour(art.sheet().pixel(column, row)).to_array();
            (0..4).for_each(|at| sums[at] += u32::from(channels[at]) * width * height);
        }
    }
    let [red, green, blue, alpha] = sums.map(|sum| (sum / (size * size)) as u8);
    Color32::from_rgba_premultiplied(red, green, blue, alpha)
}
