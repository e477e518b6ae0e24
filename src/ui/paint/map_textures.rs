//! Whole maps in their own art, drawn at the scale at which they are shown.

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Painter, Pos2, Rect, Ui};

use super::level_texture::cell_rect;
use super::map_chunks::{MapChunks, MapLook};
use super::pen::CellPen;
use super::strips::strips;
use crate::art::HiddenParts;
use crate::editor::tasks::images::ImageLoadingTask;
use crate::game::Game;
use crate::level::{Cell, Region, Size};
use crate::map::{LayerVisibility, Map, Renderer};

/// From this magnification on, the graphics card does the scaling.
const MOST_MAGNIFIED: i32 = 3;
/// How long a frame may spend drawing one view, and all the small ones together. The rest waits for the
/// next frame.
const TIME_FOR_A_VIEW: Duration = Duration::from_millis(3);
const TIME_FOR_SMALL_VIEWS: Duration = Duration::from_millis(1);
/// A new level gets longer, so that it is not seen to arrive in pieces.
const TIME_FOR_A_NEW_MAP: Duration = Duration::from_millis(25);

/// The views of this frame, and those of the last that may be needed again.
#[derive(Default)]
pub struct MapTextures {
    /// Which layers every picture in the window shows.
    pub visibility: LayerVisibility,
    renderer: Renderer,
    shown: Vec<(MapSlot, MapChunks)>,
    shown_before: Vec<(MapSlot, MapChunks)>,
    spent_on_small_views: Duration,
}

/// Where in the window a map is shown. But for a thumbnail, each view follows one map as it changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MapSlot {
    Canvas,
    /// A second large view, beside the first.
    Comparison,
    Minimap,
    Thumbnail,
}

/// A map, and the game that says what its parts are.
#[derive(Clone, Copy)]
pub struct MapOfGame<'a> {
    pub map: &'a Arc<Map>,
    pub game: &'a Arc<Game>,
}

impl MapTextures {
    /// Paints the part of a map that a pen can see, without the figures of the cells that are
    /// `cleared`. Says whether it could.
    pub fn paint(
        &mut self,
        (pen, view): (&CellPen, MapSlot),
        images: &mut ImageLoadingTask,
        source: MapOfGame<'_>,
        cleared: Vec<Cell>,
    ) -> bool {
        let whole = pen.view.rect(source.map.size.region());
        self.paint_at((&pen.painter, view), whole, images, source, cleared)
    }

    /// Fills a rectangle with as much of a region as has its shape, as near `focus` as it can.
    pub fn paint_thumbnail(
        &mut self,
        ui: &Ui,
        rect: Rect,
        images: &mut ImageLoadingTask,
        source: MapOfGame<'_>,
        part: Region,
    ) {
        if !ui.is_rect_visible(rect) || part.is_empty() {
            return;
        }
        ui.painter().rect_filled(rect, 3, crate::ui::theme::of(ui).bar);
        for (cells, place) in strips(part, rect) {
            let (cells, size) = (cell_rect(cells), cell_rect(source.map.size.region()).size());
            let side = place.width() / cells.width();
            let whole = Rect::from_min_size(place.min - cells.min.to_vec2() * side, size * side);
            self.paint_at(
                (&ui.painter_at(place), MapSlot::Thumbnail),
                whole,
                images,
                source,
                Vec::new(),
            );
        }
    }

    /// Paints as much of a map as the painter shows, given the rectangle of all of it.
    pub fn paint_at(
        &mut self,
        (painter, view): (&Painter, MapSlot),
        whole: Rect,
        images: &mut ImageLoadingTask,
        MapOfGame { map, game }: MapOfGame<'_>,
        figures: Vec<Cell>,
    ) -> bool {
        let (scale, seen) = (
            whole.size() / cell_rect(map.size.region()).size(),
            painter.clip_rect().intersect(whole),
        );
        let cell = |point: Pos2| {
            let place = ((point - whole.min) / scale).floor();
            Cell::new(place.x as i32, place.y as i32)
        };
        let cells =
            Region::spanning(cell(seen.min), cell(seen.max)).intersection(map.size.region());
        if !seen.is_positive() || cells.is_empty() {
            return true;
        }
        let side = ((scale.max_elem() * painter.pixels_per_point() - 0.01).ceil() as i32).max(1);
        let keeps_scale = side >= MOST_MAGNIFIED * map.cell_size.width.max(map.cell_size.height);
        let look = MapLook {
            map: Arc::clone(map),
            game: Arc::clone(game),
            left_out: HiddenParts { layers: self.visibility.clone(), figures },
            images_version: images.version(),
            cell_size: if keeps_scale { map.cell_size } else { Size::new(side, side) },
        };
        let (started, is_small) =
            (Instant::now(), matches!(view, MapSlot::Minimap | MapSlot::Thumbnail));
        let (mut chunks, is_new) = self.take(view, look);
        let time = match is_small {
            true => TIME_FOR_SMALL_VIEWS.saturating_sub(self.spent_on_small_views),
            false if is_new => TIME_FOR_A_NEW_MAP,
            false => TIME_FOR_A_VIEW,
        };
        let unknown = chunks.draw(
            painter.ctx(),
            cells,
            (&mut self.renderer, images.pictures()),
            Instant::now() + time,
        );
        if !unknown.is_empty() {
            images.request(game, unknown);
        }
        if is_small {
            self.spent_on_small_views += started.elapsed();
        }
        self.shown.push_mut((view, chunks)).1.paint(painter, whole)
    }

    pub fn forget_unused(&mut self) {
        (self.shown_before, self.spent_on_small_views) =
            (std::mem::take(&mut self.shown), Duration::ZERO);
    }

    /// The chunks that a view had in the last frame, and whether most of them must be drawn anew.
    fn take(&mut self, view: MapSlot, look: MapLook) -> (MapChunks, bool) {
        let is_it = |(own, chunks): &mut (MapSlot, MapChunks)| {
            let old = chunks.look();
            *own == view
                && (view != MapSlot::Thumbnail
                    || Arc::ptr_eq(&old.map, &look.map) && old.cell_size == look.cell_size)
        };
        let kept = self.shown_before.extract_if(.., is_it).next();
        let Some((_, mut chunks)) = kept else { return (MapChunks::new(look), true) };
        let is_new = chunks.follow(look);
        (chunks, is_new)
    }

    /// How many views of maps the last frame showed.
    #[cfg(test)]
    pub fn count(&self) -> usize {
        self.shown_before.len()
    }
}
