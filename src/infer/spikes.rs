//! Recognising spikes by their picture, for tilesets whose tiles have no names.

use crate::level::Region;
use crate::map::{Colour, Picture};

/// Tiles with a longer side than this, in pixels, are taken for scenery.
const LARGEST_SIDE: i32 = 256;

/// Whether a part of a picture is a row of teeth on a base along one of its edges. Mostly green
/// ones are taken for grass.
pub(super) fn looks_like_spikes(picture: &Picture, region: Region) -> bool {
    let Region { width, height, .. } = region;
    if !(8..=LARGEST_SIDE).contains(&width) || !(8..=LARGEST_SIDE).contains(&height) {
        return false;
    }
    let pixel = |x: i32, y: i32| {
        let at = |corner: i32, by: i32| corner.saturating_add(by) as u32;
        Some(picture.pixel(at(region.x, x), at(region.y, y))).filter(|colour| colour.0[3] >= 128)
    };
    let colours: Vec<_> = region.size().cells().filter_map(|it| pixel(it.x, it.y)).collect();
    let is_green =
        |Colour([red, green, blue, _]): &&Colour| *green > red.max(blue).saturating_add(15);
    if 2 * colours.iter().filter(is_green).count() > colours.len() {
        return false;
    }
    has_teeth(width, height, |along, out| pixel(along, out).is_some())
        || has_teeth(height, width, |along, out| pixel(out, along).is_some())
}

/// Whether a shape has a solid base on one side only, covers under 60% of its tile, and has 2 to 8
/// peaks.
fn has_teeth(length: i32, depth: i32, is_filled: impl Fn(i32, i32) -> bool) -> bool {
    let is_base = |out| {
        10 * (0..length).filter(|&along| is_filled(along, out)).count() >= 8 * length as usize
    };
    let height = |along| (0..depth).filter(|&out| is_filled(along, out)).count() as i32;
    let heights: Vec<_> = (0..length).map(height).collect();
    let (low, high) =
        heights.iter().fold((depth, 0), |(low, high), &it| (low.min(it), high.max(it)));
    let is_high = |height: &i32| 5 * (height - low) > 2 * (high - low);
    let teeth = heights.chunk_by(|a, b| is_high(a) == is_high(b)).filter(|run| is_high(&run[0]));
    is_base(0) != is_base(depth - 1)
        && 5 * high >= depth
        && 2 * low < high
        && 5 * heights.iter().sum::<i32>() < 3 * length * depth
        && (2..=8).contains(&teeth.count())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grey_teeth_are_spikes_but_grass_and_slopes_are_not() {
        let shows =
            |colour: Colour, height: fn(u32) -> u32| {
                let picture = Picture::from_fn(16, 16, |x, y| {
                    if 16 - y <= height(x) { colour } else { Colour::CLEAR }
                });
                looks_like_spikes(&picture, Region::new(0, 0, 16, 16))
            };
        let (grey, green) = (Colour::rgb(200, 200, 210), Colour::rgb(60, 180, 50));
        let teeth = |x| [2, 6, 10, 6][x as usize % 4];
        assert_eq!(
            [shows(grey, teeth), shows(green, teeth), shows(grey, |x| x + 1)],
            [true, false, false]
        );
    }
}
