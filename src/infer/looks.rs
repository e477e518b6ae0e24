//! What a picture suggests, for tilesets whose tiles have no names.

use crate::level::Region;
use crate::map::{Colour, Picture};

/// Pictures with a longer side than this, in pixels, are taken for scenery.
const LARGEST_SIDE: i32 = 256;

/// The shape and the colour of a tile's or an object's picture.
#[derive(Clone, Copy, Debug)]
pub(super) struct PartLook {
    pub outline: Outline,
    /// The share of its pixels that are drawn.
    pub coverage: f64,
    /// Their mean red, green and blue.
    colour: [f64; 3],
    /// Whether most of them are green.
    pub is_green: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outline {
    /// A row of teeth on a base along one edge.
    Teeth,
    /// One tooth.
    Point,
    /// Something that fills no edge and no corner, as a coin.
    Small,
    Other,
}

impl PartLook {
    /// The look of a part of a picture, unless that is blank, tiny or huge.
    pub fn of(picture: &Picture, region: Region) -> Option<Self> {
        let Region { width, height, .. } = region;
        if !(8..=LARGEST_SIDE).contains(&width) || !(8..=LARGEST_SIDE).contains(&height) {
            return None;
        }
        let pixel = |x: i32, y: i32| {
            let at = |corner: i32, by: i32| corner.saturating_add(by) as u32;
            Some(picture.pixel(at(region.x, x), at(region.y, y))).filter(|it| it.0[3] >= 128)
        };
        let colours: Vec<_> = region.size().cells().filter_map(|it| pixel(it.x, it.y)).collect();
        if colours.is_empty() {
            return None;
        }
        let is_green =
            |Colour([red, green, blue, _]): &&Colour| *green > red.max(blue).saturating_add(15);
        let mean = |channel: usize| {
            colours.iter().map(|it| f64::from(it.0[channel])).sum::<f64>() / colours.len() as f64
        };
        let is_filled = |x, y| pixel(x, y).is_some();
        let upright = teeth(width, height, &is_filled);
        let sideways = teeth(height, width, &|along, out| is_filled(out, along));
        let coverage = colours.len() as f64 / region.size().area() as f64;
        let has_corner =
            [0, width - 1].iter().any(|&x| is_filled(x, 0) || is_filled(x, height - 1));
        let outline = match upright.max(sideways) {
            2..=8 => Outline::Teeth,
            1 => Outline::Point,
            _ if !has_corner && coverage < 0.85 => Outline::Small,
            _ => Outline::Other,
        };
        let is_green = 2 * colours.iter().filter(is_green).count() > colours.len();
        Some(Self { outline, coverage, colour: [0, 1, 2].map(mean), is_green })
    }

    /// Whether it is teeth, and not grass.
    pub fn is_spikes(&self) -> bool {
        self.outline == Outline::Teeth && !self.is_green
    }

    /// Whether it covers most of its tile.
    pub fn is_full(&self) -> bool {
        self.coverage > 0.7
    }

    /// Whether it is a brighter red or orange than earth is.
    pub fn is_hot(&self) -> bool {
        let [red, green, blue] = self.colour;
        red >= 195.0 && green <= 0.6 * red && blue <= 0.4 * red
    }

    pub fn is_golden(&self) -> bool {
        let [red, green, blue] = self.colour;
        red >= 200.0 && green > 0.75 * red && blue < 0.7 * green
    }

    /// Whether it could be another picture, turned.
    pub fn resembles(&self, other: &Self) -> bool {
        let is_as_large = (self.coverage - other.coverage).abs() <= 0.15 * self.coverage;
        is_as_large && self.colour.iter().zip(other.colour).all(|(a, b)| (a - b).abs() < 20.0)
    }
}

/// How many teeth a shape has, if it has a base on one side only and covers under 60% of its tile.
/// A slope rises to one end, and is no tooth.
fn teeth(length: i32, depth: i32, is_filled: &dyn Fn(i32, i32) -> bool) -> usize {
    let is_base = |out| {
        10 * (0..length).filter(|&along| is_filled(along, out)).count() >= 8 * length as usize
    };
    let height = |along| (0..depth).filter(|&out| is_filled(along, out)).count() as i32;
    let heights: Vec<_> = (0..length).map(height).collect();
    let (low, high) =
        heights.iter().fold((depth, 0), |(low, high), &it| (low.min(it), high.max(it)));
    let is_high = |height: &i32| 5 * (height - low) > 2 * (high - low);
    let runs = heights.chunk_by(|a, b| is_high(a) == is_high(b));
    let count = runs.filter(|run| is_high(&run[0])).count();
    let is_sharp = !is_high(&heights[0])
        && !is_high(&heights[heights.len() - 1])
        && 3 * heights.iter().filter(|&&it| 10 * it >= 8 * high).count() <= heights.len();
    let is_toothed = is_base(0) != is_base(depth - 1)
        && 5 * high >= depth
        && 2 * low < high
        && 5 * heights.iter().sum::<i32>() < 3 * length * depth;
    if is_toothed && (count > 1 || is_sharp) { count } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn look(colour: Colour, height: fn(u32) -> u32) -> PartLook {
        let pixel = |x, y| if 16 - y <= height(x) { colour } else { Colour::CLEAR };
        PartLook::of(&Picture::from_fn(16, 16, pixel), Region::new(0, 0, 16, 16)).unwrap()
    }

    #[test]
    fn grey_teeth_are_spikes_but_grass_and_slopes_are_not() {
        let (grey, green) = (Colour::rgb(200, 200, 210), Colour::rgb(60, 180, 50));
        let teeth = |x| [2, 6, 10, 6][x as usize % 4];
        let looks = [look(grey, teeth), look(green, teeth), look(grey, |x| x + 1)];
        assert_eq!(looks.map(|it| it.is_spikes()), [true, false, false]);
    }

    #[test]
    fn a_triangle_is_a_point_but_a_slope_and_a_mound_are_not() {
        let grey = Colour::rgb(200, 200, 210);
        let triangle = look(grey, |x| 2 * x.min(15 - x) + 1);
        let others = [look(grey, |x| x + 1), look(grey, |x| (4 * x.min(15 - x) + 1).min(9))];
        assert_eq!(triangle.outline, Outline::Point);
        assert_eq!(others.map(|it| it.outline), [Outline::Other; 2]);
    }
}
