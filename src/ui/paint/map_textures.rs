//! Whole maps in their own art, as textures that are drawn at the scale at which they are shown.

use std::sync::Arc;

use egui::{
    Color32, ColorImage, Context, Painter, Pos2, Rect, TextureFilter, TextureHandle, TextureId,
    TextureOptions, Ui, Vec2,
};

use super::level_texture::{self, FULL_UV};
use super::pen::CellPen;
use crate::art::{GameStyle, HiddenParts};
use crate::editor::tasks::images::ImageLoadingTask;
use crate::game::{Game, MapPart, Role, Roles};
use crate::level::{Cell, Region, Size};
use crate::map::{Flips, Image, Map, Object, Renderer, Viewport};

const FILTERING: TextureOptions =
    TextureOptions { magnification: TextureFilter::Nearest, ..TextureOptions::LINEAR };
/// The part that is drawn ends at multiples of this many pixels, so that scrolling seldom redraws
/// it.
const BLOCK: i32 = 128;
/// From this magnification on, or with more pixels than this, the graphics card does the scaling.
const MOST_MAGNIFIED: i32 = 3;
const MOST_MAGNIFIED_PIXELS: usize = 2_500_000;
const MOST_THUMBNAIL_PIXELS: usize = 200_000;
/// How many new thumbnails are drawn in one frame. More fills a long list sooner, but stalls the
/// window.
const THUMBNAILS_A_FRAME: usize = 3;
const ICONS_KEPT: usize = 200;
/// The most pixels that an icon has across. One that is shown larger is stretched.
const LARGEST_ICON: f32 = 512.0;

/// The textures of this frame, and those of the last that may be needed again.
#[derive(Default)]
pub struct MapTextures {
    /// The names of the layers that no picture in the window shows.
    pub hidden_layers: Vec<String>,
    renderer: Renderer,
    shown: Vec<MapTexture>,
    shown_before: Vec<MapTexture>,
    new_thumbnails: usize,
    /// Single tiles, for lists.
    icons: Vec<(Image, Region, TextureHandle)>,
}

/// A map, and the game that says what its parts are.
#[derive(Clone, Copy)]
pub struct MapOfGame<'a> {
    pub map: &'a Arc<Map>,
    pub game: &'a Arc<Game>,
}

struct MapTexture {
    map: Arc<Map>,
    game: Arc<Game>,
    key: MapTextureKey,
    texture: TextureHandle,
}

/// What of a map to draw.
#[derive(PartialEq)]
struct MapTextureKey {
    viewport: Viewport,
    left_out: HiddenParts,
}

impl MapTextures {
    /// Paints the part of a map that a pen can see, without the figures of the cells that are
    /// `cleared`. Says whether it could.
    pub fn paint(
        &mut self,
        pen: &CellPen,
        images: &mut ImageLoadingTask,
        source: MapOfGame<'_>,
        cleared: Vec<Cell>,
    ) -> bool {
        let (own, whole) = (source.map.cell_size, source.map.size.region());
        let side = ((pen.view.side * pen.painter.pixels_per_point()).round() as i32).max(1);
        let (longest, pixels) = (own.width.max(own.height), (side * side) as usize);
        let is_large = pen.visible.size().area() * pixels > MOST_MAGNIFIED_PIXELS;
        let keeps_scale = side >= longest * if is_large { 1 } else { MOST_MAGNIFIED };
        let cell_size = if keeps_scale { own } else { Size::new(side, side) };

        let step = (BLOCK / side).max(1);
        let (x, y) = (pen.visible.x / step * step, pen.visible.y / step * step);
        let length = |cells: i32| (cells + step - 1) / step * step;
        let (width, height) = (length(pen.visible.right() - x), length(pen.visible.bottom() - y));
        let cells = Region { x, y, width, height }.intersection(whole);
        if cells.is_empty() {
            return true;
        }
        let [x, width] = [cells.x, cells.width].map(|it| it * cell_size.width);
        let [y, height] = [cells.y, cells.height].map(|it| it * cell_size.height);
        let viewport = Viewport { cell_size, pixels: Region { x, y, width, height } };
        let key = self.key(viewport, cleared);
        let texture = self.kept(source, &key);
        let texture = texture.or_else(|| self.draw(pen.painter.ctx(), images, source, key));
        texture
            .map(|it| pen.painter.image(it, pen.view.rect(cells), FULL_UV, Color32::WHITE))
            .is_some()
    }

    /// All of a map, fine enough to be shown with cells `side` points wide.
    pub fn whole(
        &mut self,
        ctx: &Context,
        images: &mut ImageLoadingTask,
        source: MapOfGame<'_>,
        side: f32,
    ) -> Option<TextureId> {
        let most = (MOST_THUMBNAIL_PIXELS / source.map.size.area().max(1)).isqrt() as i32;
        let side = ((side * ctx.pixels_per_point()).ceil() as i32).min(most).max(1);
        let viewport = Viewport::whole(source.map, Size::new(side, side));
        let key = self.key(viewport, Vec::new());
        self.kept(source, &key).or_else(|| {
            self.new_thumbnails += 1;
            if self.new_thumbnails > THUMBNAILS_A_FRAME {
                ctx.request_repaint();
                return None;
            }
            self.draw(ctx, images, source, key)
        })
    }

    /// Fills a rectangle with as much of a region as has its shape, as near `focus` as it can.
    pub fn paint_thumbnail(
        &mut self,
        ui: &Ui,
        rect: Rect,
        images: &mut ImageLoadingTask,
        source: MapOfGame<'_>,
        (part, focus): (Region, Pos2),
    ) {
        if !ui.is_rect_visible(rect) || part.is_empty() {
            return;
        }
        let side = (rect.size() / level_texture::cell_rect(part).size()).max_elem();
        match self.whole(ui.ctx(), images, source, side) {
            Some(texture) => {
                level_texture::paint_part(ui, rect, texture, source.map.size, part, focus);
            }
            None => drop(ui.painter().rect_filled(rect, 3, crate::ui::theme::of(ui).bar)),
        }
    }

    /// Paints a part of one of a map's images in a square, and says whether it could.
    pub fn paint_icon(
        &mut self,
        ui: &Ui,
        square: Rect,
        images: &mut ImageLoadingTask,
        source: MapOfGame<'_>,
        (image, region): (&Image, Region),
    ) -> bool {
        let shape = level_texture::cell_rect(region).size();
        let rect =
            Rect::from_center_size(square.center(), shape * square.width() / shape.max_elem());
        self.paint_part(ui.painter(), rect, images, source, (image, region))
    }

    /// Paints the objects that the player must find over whatever has been drawn on the map.
    pub fn paint_figures(
        &mut self,
        pen: &CellPen,
        images: &mut ImageLoadingTask,
        source: MapOfGame<'_>,
    ) {
        let MapOfGame { map, game } = source;
        let Some(reading) = game.reading() else { return };
        let cell = map.cell_bounds(Cell::default());
        let point = |x: f64, y: f64| {
            pen.view.point(Pos2::new((x / cell.width) as f32, (y / cell.height) as f32))
        };
        let is_wanted = |&(layer, object): &(usize, &Object)| {
            let layer = &map.layers[layer];
            pen.visible.contains(map.cell_at(object.feet(map)))
                && layer.is_visible
                && !object.is_hidden
                && !self.hidden_layers.contains(&layer.name)
                && object.rotation == 0.0
                && object.tile.is_none_or(|tile| tile.flips == Flips::default())
                && Roles::ESSENTIAL.with(&[Role::Key, Role::Door]).contains(reading.role_of(
                    map,
                    layer,
                    MapPart::Object(object),
                ))
        };
        for (_, object) in Vec::from_iter(map.objects().filter(is_wanted).take(ICONS_KEPT / 2)) {
            let own = object.rect;
            let rect =
                Rect::from_two_pos(point(own.left, own.top), point(own.right(), own.bottom()));
            if let Some(picture) = object.tile.and(object.picture_in(map)) {
                self.paint_part(&pen.painter, rect, images, source, picture);
            }
        }
    }

    fn paint_part(
        &mut self,
        painter: &Painter,
        rect: Rect,
        images: &mut ImageLoadingTask,
        source: MapOfGame<'_>,
        (image, region): (&Image, Region),
    ) -> bool {
        let pixels =
            (rect.size() * painter.pixels_per_point()).round().min(Vec2::splat(LARGEST_ICON));
        let size = Size::new(pixels.x as i32, pixels.y as i32);
        let has_size = |texture: &TextureHandle| texture.size_vec2() == pixels;
        let kept = self
            .icons
            .iter()
            .find(|(own, part, texture)| *part == region && own == image && has_size(texture));
        let texture = kept.map(|(.., texture)| texture.id()).or_else(|| {
            let picture = images.request(source.game, source.map)?.get(image)?.as_ref()?;
            let icon = self.renderer.part(picture, region, size)?;
            let size = [icon.width() as usize, icon.height() as usize];
            let icon = ColorImage::from_rgba_unmultiplied(size, icon.rgba());
            let texture = painter.ctx().load_texture("icon", icon, FILTERING);
            self.icons.drain(..self.icons.len().saturating_sub(ICONS_KEPT));
            Some(self.icons.push_mut((image.clone(), region, texture)).2.id())
        });
        texture.map(|it| painter.image(it, rect, FULL_UV, Color32::WHITE)).is_some()
    }

    pub fn forget_unused(&mut self) {
        (self.shown_before, self.new_thumbnails) = (std::mem::take(&mut self.shown), 0);
    }

    fn key(&self, viewport: Viewport, figures: Vec<Cell>) -> MapTextureKey {
        MapTextureKey {
            viewport,
            left_out: HiddenParts { layers: self.hidden_layers.clone(), figures },
        }
    }

    fn kept(&mut self, source: MapOfGame<'_>, key: &MapTextureKey) -> Option<TextureId> {
        let is_wanted = |kept: &MapTexture| {
            Arc::ptr_eq(&kept.map, source.map)
                && Arc::ptr_eq(&kept.game, source.game)
                && kept.key == *key
        };
        self.shown.extend(self.shown_before.extract_if(.., |kept| is_wanted(kept)));
        self.shown.iter().find(|kept| is_wanted(kept)).map(|kept| kept.texture.id())
    }

    fn draw(
        &mut self,
        ctx: &Context,
        images: &mut ImageLoadingTask,
        MapOfGame { map, game }: MapOfGame<'_>,
        key: MapTextureKey,
    ) -> Option<TextureId> {
        let MapTextureKey { viewport, ref left_out } = key;
        let size = [viewport.pixels.width, viewport.pixels.height].map(|side| side as usize);
        if size[0].max(size[1]) > ctx.input(|input| input.max_texture_side) {
            return None;
        }
        let pictures = images.request(game, map)?;
        let picture = self.renderer.render(map, viewport, pictures, &GameStyle { game, left_out });
        // It is opaque, so its colours need no premultiplying.
        let image = ColorImage::from_rgba_premultiplied(size, picture.rgba());
        let texture = ctx.load_texture("map", image, FILTERING);
        let (map, game) = (Arc::clone(map), Arc::clone(game));
        Some(self.shown.push_mut(MapTexture { map, game, key, texture }).texture.id())
    }

    /// How many maps, or parts of maps, the last frame showed.
    #[cfg(test)]
    pub fn count(&self) -> usize {
        self.shown_before.len()
    }
}
