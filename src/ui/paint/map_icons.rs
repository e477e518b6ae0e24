//! Single tiles and objects of maps, as small textures.

use std::collections::BTreeMap;
use std::sync::Arc;

use egui::{Color32, ColorImage, Painter, Rect, TextureHandle, Vec2};

use super::level_texture::{FULL_UV, cell_rect};
use super::map_chunks::FILTERING;
use crate::editor::tasks::images::ImageLoadingTask;
use crate::game::Game;
use crate::level::{Region, Size};
use crate::map::{Image, Renderer};

/// With more icons than this, all are forgotten. It is several panels full.
const MOST_KEPT: usize = 2000;
/// The most pixels that an icon has across. One that is shown larger is stretched.
const LARGEST: f32 = 512.0;

#[derive(Default)]
pub struct MapIcons {
    renderer: Renderer,
    /// By image, and then by the part of it and the icon's size.
    kept: BTreeMap<Image, BTreeMap<[i32; 6], TextureHandle>>,
    images_version: u64,
}

impl MapIcons {
    /// Paints a part of an image, as large as fits in a rectangle, and says whether it could.
    pub fn paint(
        &mut self,
        painter: &Painter,
        room: Rect,
        images: &mut ImageLoadingTask,
        game: &Arc<Game>,
        picture: (&Image, Region),
    ) -> bool {
        let shape = cell_rect(picture.1).size();
        let rect = Rect::from_center_size(room.center(), shape * (room.size() / shape).min_elem());
        self.paint_stretched(painter, rect, images, game, picture)
    }

    /// The same, but it fills the rectangle.
    pub fn paint_stretched(
        &mut self,
        painter: &Painter,
        rect: Rect,
        images: &mut ImageLoadingTask,
        game: &Arc<Game>,
        (image, region): (&Image, Region),
    ) -> bool {
        if self.images_version != images.version()
            || self.kept.values().map(BTreeMap::len).sum::<usize>() > MOST_KEPT
        {
            (self.kept, self.images_version) = (BTreeMap::new(), images.version());
        }
        if !images.pictures().contains_key(image) {
            images.request(game, [image.clone()]);
        }
        let pixels = (rect.size() * painter.pixels_per_point()).round().min(Vec2::splat(LARGEST));
        let size = Size::new(pixels.x as i32, pixels.y as i32);
        let key = [region.x, region.y, region.width, region.height, size.width, size.height];
        let kept = self.kept.get(image).and_then(|icons| icons.get(&key)).map(TextureHandle::id);
        let texture = kept.or_else(|| {
            let icon = self.renderer.part(images.pictures().get(image)?.as_ref()?, region, size)?;
            let icon = ColorImage::from_rgba_unmultiplied(
                [icon.width() as usize, icon.height() as usize],
                icon.rgba(),
            );
            let texture = painter.ctx().load_texture("icon", icon, FILTERING);
            Some(self.kept.entry(image.clone()).or_default().entry(key).or_insert(texture).id())
        });
        texture.map(|it| painter.image(it, rect, FULL_UV, Color32::WHITE)).is_some()
    }
}
