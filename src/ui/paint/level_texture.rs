//! A whole level as one small texture, for thumbnails, the minimap and a far zoom.

use std::sync::Arc;

use egui::{
    Color32, ColorImage, Context, Pos2, Rect, TextureHandle, TextureId, TextureOptions, Ui, Vec2,
    vec2,
};

use super::sprites::{colour, scaled_pixel};
use super::strips::strips;
use crate::game::Game;
use crate::level::{Cell, Level, Region, Size, Tile};

const FILTERING: TextureOptions =
    TextureOptions::LINEAR.with_mipmap_mode(Some(egui::TextureFilter::Linear));
pub const FULL_UV: Rect = Rect::from_min_max(Pos2::ZERO, Pos2::new(1.0, 1.0));

pub struct LevelTexture {
    game: Arc<Game>,
    level: Arc<Level>,
    tile_pixels: TilePixels,
    texture: TextureHandle,
}

/// Every tile as a square of a few pixels.
struct TilePixels {
    side: usize,
    pixels: Vec<Color32>,
}

impl LevelTexture {
    /// A texture with as many pixels to a cell as `most_pixels` allows, and at least one.
    pub fn new(ctx: &Context, game: &Arc<Game>, level: &Arc<Level>, most_pixels: usize) -> Self {
        let Size { width, height } = level.size();
        let side = (most_pixels / level.size().area()).isqrt().clamp(1, 16);
        let longest = ctx.input(|input| input.max_texture_side);
        let size = [width, height].map(|cells| (cells as usize * side).min(longest));
        let tile_pixels = TilePixels::new(game, side);
        let (_, image) = tile_pixels.draw(level, level.size().region(), size);
        let texture = ctx.load_texture("level", image, FILTERING);
        Self { game: Arc::clone(game), level: Arc::clone(level), tile_pixels, texture }
    }

    /// Catches up with a level by redrawing what differs, if that is possible.
    pub fn updated(mut self, game: &Arc<Game>, level: &Arc<Level>) -> Option<Self> {
        if !Arc::ptr_eq(&self.game, game) || self.level.size() != level.size() {
            return None;
        }
        if !Arc::ptr_eq(&self.level, level) {
            if let Some(changed) = self.level.tiles().region_unlike(level.tiles()) {
                let (corner, image) = self.tile_pixels.draw(level, changed, self.texture.size());
                self.texture.set_partial(corner, image, FILTERING);
            }
            self.level = Arc::clone(level);
        }
        Some(self)
    }

    pub fn texture(&self) -> TextureId {
        self.texture.id()
    }
}

impl TilePixels {
    fn new(game: &Game, side: usize) -> Self {
        let (art, mut pixels) = (game.art(), Vec::new());
        for tile in game.tiles() {
            let sprites: Vec<_> = art.sprites_at(Cell::default(), |_| Some(tile)).collect();
            for place in Size::new(side as i32, side as i32).cells() {
                pixels.push(sprites.iter().fold(colour(art.background()), |under, &sprite| {
                    let (side, (left, top)) = (side as u32, art.sprite_origin(sprite));
                    let scale = |origin, offset| origin / art.tile_size() * side + offset as u32;
                    under.blend(scaled_pixel(art, side, scale(left, place.x), scale(top, place.y)))
                }));
            }
        }
        Self { side, pixels }
    }

    /// The part of a texture of this size that shows a region, and the corner that it goes at.
    fn draw(&self, level: &Level, region: Region, size: [usize; 2]) -> ([usize; 2], ColorImage) {
        // For each pixel along an axis, its cell and its place in that cell's square of pixels.
        let axis = |start: i32, end: i32, cells: i32, pixels: usize| {
            let cells = cells as usize;
            let span = start as usize * pixels / cells..(end as usize * pixels).div_ceil(cells);
            let places = span.clone().map(|pixel| pixel * cells * self.side / pixels);
            (span.start, places.map(|at| (at / self.side, at % self.side)).collect::<Vec<_>>())
        };
        let Size { width, height } = level.size();
        let (left, columns) = axis(region.x, region.right(), width, size[0]);
        let (top, rows) = axis(region.y, region.bottom(), height, size[1]);

        let mut pixels = Vec::with_capacity(columns.len() * rows.len());
        for &(row, y) in &rows {
            let tiles = &level.tiles().values()[row * width as usize..];
            pixels.extend(columns.iter().map(|&(column, x)| self.pixel(tiles[column], x, y)));
        }
        ([left, top], ColorImage::new([columns.len(), rows.len()], pixels))
    }

    fn pixel(&self, tile: Tile, x: usize, y: usize) -> Color32 {
        self.pixels.get((tile.index() * self.side + y) * self.side + x).copied().unwrap_or_default()
    }
}

/// The textures of the levels that were on screen in the last frame.
#[derive(Default)]
pub struct LevelThumbnails {
    shown: Vec<LevelTexture>,
    shown_before: Vec<LevelTexture>,
}

impl LevelThumbnails {
    const MOST_PIXELS: usize = 32_000;

    /// Paints all of a region in a rectangle.
    pub fn paint(
        &mut self,
        ui: &Ui,
        rect: Rect,
        game: &Arc<Game>,
        level: &Arc<Level>,
        part: Region,
    ) {
        if !ui.is_rect_visible(rect) || part.is_empty() {
            return;
        }
        let is_wanted = |kept: &LevelTexture| Arc::ptr_eq(&kept.level, level);
        let texture = self.shown.iter().find(|kept| is_wanted(kept)).map(LevelTexture::texture);
        let texture = texture.unwrap_or_else(|| {
            let kept = self.shown_before.extract_if(.., |kept| is_wanted(kept)).next();
            let texture =
                kept.unwrap_or_else(|| LevelTexture::new(ui.ctx(), game, level, Self::MOST_PIXELS));
            self.shown.push_mut(texture).texture()
        });

        ui.painter().rect_filled(rect, 3, crate::ui::theme::of(ui).bar);
        let whole = cell_rect(level.size().region()).size();
        for (cells, place) in strips(part, rect) {
            let [min, max] =
                [cell_rect(cells).min, cell_rect(cells).max].map(|it| it.to_vec2() / whole);
            let uv = Rect::from_min_max(min.to_pos2(), max.to_pos2());
            ui.painter().image(texture, place, uv, Color32::WHITE);
        }
    }

    pub fn forget_unused(&mut self) {
        self.shown_before = std::mem::take(&mut self.shown);
    }
}

/// A region as a rectangle in which a cell is one unit wide.
pub fn cell_rect(region: Region) -> Rect {
    let corner = Vec2::new(region.x as f32, region.y as f32).to_pos2();
    Rect::from_min_size(corner, vec2(region.width as f32, region.height as f32))
}
