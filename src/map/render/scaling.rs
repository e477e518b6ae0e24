//! Parts of images, flipped and scaled to the size at which they are drawn.
//!
//! Each new pixel is the mean of those that it covers, so pixel art stays sharp at any scale, and
//! no tile takes colour from its neighbour on the sheet.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::level::{Region, Size};
use crate::map::{Flips, Picture};

/// With more pixels kept than this, all are forgotten.
const MOST_KEPT: usize = 16 << 20;
/// A part that would have more pixels than this is kept at its own size, and stretched as it is
/// drawn.
const LARGEST: usize = 4 << 20;

#[derive(Default)]
pub(super) struct ScaledImageCache {
    kept: FxHashMap<ScaledImageKey, (Arc<Picture>, ScaledImage)>,
    pixels: usize,
}

/// The picture's address, and the region, flips and size. The entry keeps the picture alive.
type ScaledImageKey = (usize, Region, Flips, Size);

/// A region of an image, flipped and scaled.
pub(super) struct ScaledImage {
    pub size: Size,
    /// With straight alpha.
    pub pixels: Vec<[u8; 4]>,
    pub is_opaque: bool,
}

impl ScaledImageCache {
    /// `None` if nothing of it would show.
    pub fn get(
        &mut self,
        picture: &Arc<Picture>,
        region: Region,
        flips: Flips,
        size: Size,
    ) -> Option<&ScaledImage> {
        let is_sane = |size: Size| size.width > 0 && size.height > 0;
        if !is_sane(size) || !is_sane(region.size()) || region.size().area() > 16 * LARGEST {
            return None;
        }
        if self.pixels > MOST_KEPT {
            *self = Self::default();
        }
        let size = if size.area() > LARGEST { flipped_size(region.size(), flips) } else { size };
        let key = (Arc::as_ptr(picture).addr(), region, flips, size);
        let (_, part) = self.kept.entry(key).or_insert_with(|| {
            self.pixels += size.area();
            (Arc::clone(picture), scaled(picture, region, flips, size))
        });
        Some(part)
    }
}

fn flipped_size(size: Size, flips: Flips) -> Size {
    if flips.diagonal { Size::new(size.height, size.width) } else { size }
}

fn scaled(picture: &Picture, region: Region, flips: Flips, size: Size) -> ScaledImage {
    let from = flipped_size(region.size(), flips);
    let columns = coverage(from.width, size.width, flips.horizontal);
    let rows = coverage(from.height, size.height, flips.vertical);
    let mut pixels = Vec::with_capacity(size.area());
    for (row, column) in rows.iter().flat_map(|row| columns.iter().map(move |it| (row, it))) {
        let mut sums = [0.0_f32; 4];
        for &(y, height) in row {
            for &(x, width) in column {
                let (x, y) = if flips.diagonal { (y, x) } else { (x, y) };
                let (x, y) = (region.x.wrapping_add(x) as u32, region.y.wrapping_add(y) as u32);
                let [red, green, blue, alpha] = picture.pixel(x, y).0;
                let weight = width * height * f32::from(alpha);
                sums[0] += weight * f32::from(red);
                sums[1] += weight * f32::from(green);
                sums[2] += weight * f32::from(blue);
                sums[3] += weight;
            }
        }
        let channel = |sum: f32| (sum / sums[3].max(f32::MIN_POSITIVE) + 0.5) as u8;
        pixels.push([channel(sums[0]), channel(sums[1]), channel(sums[2]), (sums[3] + 0.5) as u8]);
    }
    ScaledImage { size, is_opaque: pixels.iter().all(|pixel| pixel[3] == 255), pixels }
}

/// For each of `to` pixels along an axis, those of `from` that it covers, and the share of each.
fn coverage(from: i32, to: i32, is_flipped: bool) -> Vec<Vec<(i32, f32)>> {
    let (from, to) = (i64::from(from), i64::from(to));
    let covered = |place: i64| {
        let (start, end) = (place * from, (place + 1) * from);
        let share = |source: i64| {
            let length = end.min((source + 1) * to) - start.max(source * to);
            let source = if is_flipped { from - 1 - source } else { source };
            (source as i32, length as f32 / from as f32)
        };
        (start / to..(end + to - 1) / to).map(share).collect()
    };
    (0..to).map(covered).collect()
}
