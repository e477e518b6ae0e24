//! One view of a map, as square textures. An edit redraws only those that it touches, and
//! scrolling only those that come into view.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Instant;

use egui::{Color32, ColorImage, Painter, Rect, TextureFilter, TextureHandle, TextureOptions};

use super::level_texture::{FULL_UV, cell_rect};
use crate::art::{GameStyle, HiddenParts};
use crate::game::Game;
use crate::level::{Cell, Region, Size};
use crate::map::{Image, Map, Pictures, Renderer, Viewport};

pub const FILTERING: TextureOptions =
    TextureOptions { magnification: TextureFilter::Nearest, ..TextureOptions::LINEAR };
/// The most pixels and the most cells along a chunk. Both bound the time that drawing one takes.
const MOST_PIXELS: i32 = 256;
const MOST_CELLS: i32 = 24;
/// How many cells from its own a figure may be seen.
const FIGURE_OVERHANG: i32 = 4;

/// All that a picture of a map depends on.
#[derive(Clone)]
pub struct MapLook {
    pub map: Arc<Map>,
    pub game: Arc<Game>,
    pub left_out: HiddenParts,
    pub images_version: u64,
    /// The pixels that one cell gets.
    pub cell_size: Size,
}

pub struct MapChunks {
    look: MapLook,
    /// By row and column.
    chunks: BTreeMap<(i32, i32), Chunk>,
    /// The chunks of the last scale, which show through until all of this one are drawn.
    previous: Vec<Chunk>,
}

struct Chunk {
    cells: Region,
    texture: TextureHandle,
    is_outdated: bool,
}

impl MapLook {
    fn chunk_side(&self) -> i32 {
        (MOST_PIXELS / self.cell_size.width.max(self.cell_size.height).max(1)).clamp(1, MOST_CELLS)
    }

    /// The cells that may look different in another look.
    fn region_unlike(&self, other: &Self) -> Option<Region> {
        let (own, others) = (&self.left_out, &other.left_out);
        if !Arc::ptr_eq(&self.game, &other.game)
            || self.images_version != other.images_version
            || own.layers != others.layers
        {
            return Some(self.map.size.region());
        }
        let in_one = |cell: &&Cell| own.figures.contains(cell) != others.figures.contains(cell);
        let figures = own.figures.iter().chain(&others.figures).filter(in_one);
        let figures = figures.map(|&cell| Region::at(cell).grown(FIGURE_OVERHANG, FIGURE_OVERHANG));
        let edited =
            (!Arc::ptr_eq(&self.map, &other.map)).then(|| self.map.region_unlike(&other.map));
        figures.chain(edited.flatten()).reduce(Region::union)
    }
}

impl MapChunks {
    pub fn new(look: MapLook) -> Self {
        Self { look, chunks: BTreeMap::new(), previous: Vec::new() }
    }

    pub fn look(&self) -> &MapLook {
        &self.look
    }

    /// Goes on to another look, and says whether most of the picture changes.
    pub fn follow(&mut self, look: MapLook) -> bool {
        let old = std::mem::replace(&mut self.look, look);
        if old.map.size != self.look.map.size {
            (self.chunks, self.previous) = Default::default();
            return true;
        }
        if old.cell_size != self.look.cell_size && !self.chunks.is_empty() {
            self.previous.extend(std::mem::take(&mut self.chunks).into_values());
        }
        let Some(changed) = old.region_unlike(&self.look) else { return false };
        for chunk in self.chunks.values_mut() {
            chunk.is_outdated |= !chunk.cells.intersection(changed).is_empty();
        }
        2 * changed.size().area() > old.map.size.area()
    }

    /// Draws the chunks of some cells that need it, until a deadline, and at least one. Gives the images
    /// that must be read first.
    pub fn draw(
        &mut self,
        ctx: &egui::Context,
        cells: Region,
        (renderer, pictures): (&mut Renderer, &Pictures),
        deadline: Instant,
    ) -> BTreeSet<Image> {
        let side = self.look.chunk_side();
        self.chunks.retain(|_, chunk| {
            !chunk.cells.intersection(cells.grown(2 * side, 2 * side)).is_empty()
        });
        let last = Cell::new((cells.right() - 1) / side, (cells.bottom() - 1) / side);
        let places = Region::spanning(Cell::new(cells.x / side, cells.y / side), last).cells();
        let is_due = |place: &Cell| {
            self.chunks.get(&(place.y, place.x)).is_none_or(|chunk| chunk.is_outdated)
        };
        for (done, place) in Vec::from_iter(places.filter(is_due)).into_iter().enumerate() {
            if done > 0 && Instant::now() >= deadline {
                ctx.request_repaint();
                return BTreeSet::new();
            }
            let MapLook { map, game, left_out, cell_size, .. } = &self.look;
            let cells = Region::new(place.x * side, place.y * side, side, side)
                .intersection(map.size.region());
            let [x, width] = [cells.x, cells.width].map(|it| it * cell_size.width);
            let [y, height] = [cells.y, cells.height].map(|it| it * cell_size.height);
            let viewport =
                Viewport { cell_size: *cell_size, pixels: Region { x, y, width, height } };
            let picture = renderer.render(map, viewport, pictures, &GameStyle { game, left_out });
            let unknown = renderer.take_unknown();
            if !unknown.is_empty() {
                return unknown;
            }
            // It is opaque, so its colours need no premultiplying.
            let image = ColorImage::from_rgba_premultiplied(
                [width as usize, height as usize],
                picture.rgba(),
            );
            let texture = ctx.load_texture("map", image, FILTERING);
            self.chunks.insert((place.y, place.x), Chunk { cells, texture, is_outdated: false });
        }
        self.previous.clear();
        BTreeSet::new()
    }

    /// Paints what there is, given the rectangle of the whole map. Says whether there was anything.
    pub fn paint(&self, painter: &Painter, whole: Rect) -> bool {
        let scale = whole.size() / cell_rect(self.look.map.size.region()).size();
        for chunk in self.previous.iter().chain(self.chunks.values()) {
            let own = cell_rect(chunk.cells);
            let [min, max] = [own.min, own.max].map(|corner| whole.min + corner.to_vec2() * scale);
            painter.image(
                chunk.texture.id(),
                Rect::from_min_max(min, max),
                FULL_UV,
                Color32::WHITE,
            );
        }
        !self.chunks.is_empty() || !self.previous.is_empty()
    }
}
