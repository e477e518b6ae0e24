//! Fitting the whole of a long level into a thumbnail, by wrapping it as a line of text is.

use egui::{Rect, Vec2, vec2};

use crate::level::Region;

/// The most strips, and the space between two in points.
const MOST_STRIPS: i32 = 4;
const GAP: f32 = 2.0;
/// How many times as large wrapping must make a level. It is easier to read in one piece.
const LEAST_GAIN: f32 = 1.6;

/// The strips that some cells are cut into, each with its place in a rectangle.
pub fn strips(part: Region, room: Rect) -> impl Iterator<Item = (Region, Rect)> {
    let is_wide = part.width as f32 * room.height() > part.height as f32 * room.width();
    // The cells of each strip, and the steps from one strip to the next in the level and on the screen.
    let (along, across) = if is_wide { (Vec2::X, Vec2::Y) } else { (Vec2::Y, Vec2::X) };
    let whole = vec2(part.width as f32, part.height as f32);
    let cells = move |count: i32| (whole * (along / count as f32 + across)).ceil();
    let side = move |count: i32| {
        let free = room.size() - across * GAP * (count - 1) as f32;
        (free / (cells(count) * (along + across * count as f32))).min_elem()
    };
    let worth = |&count: &i32| side(count) * if count == 1 { LEAST_GAIN } else { 1.0 };
    let count = (1..=MOST_STRIPS).max_by(|a, b| worth(a).total_cmp(&worth(b))).unwrap_or(1);
    let (size, step) =
        (cells(count) * side(count), across * (cells(count) * side(count) + Vec2::splat(GAP)));
    let corner = room.center() - (size + step * (count - 1) as f32) / 2.0;
    (0..count)
        .map(move |number| {
            let (first, own) = (along * cells(count) * number as f32, cells(count));
            let strip = Region::new(
                part.x + first.x as i32,
                part.y + first.y as i32,
                own.x as i32,
                own.y as i32,
            );
            let strip = strip.intersection(part);
            let size = vec2(strip.width as f32, strip.height as f32) * side(count);
            (strip, Rect::from_min_size(corner + step * number as f32, size))
        })
        .filter(|(strip, _)| !strip.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_cell_is_shown_inside_the_room_and_only_a_long_level_is_wrapped() {
        let room = Rect::from_min_size(egui::pos2(10.0, 20.0), vec2(150.0, 80.0));
        for (width, height, count) in [(40, 18, 1), (20, 20, 1), (200, 14, 3), (16, 200, 4)] {
            let part = Region::new(3, 2, width, height);
            let all = Vec::from_iter(strips(part, room));
            assert_eq!(all.len(), count, "{width}x{height}");
            assert_eq!(all.iter().map(|it| it.0.size().area()).sum::<usize>(), part.size().area());
            assert!(all.iter().all(|it| room.expand(0.1).contains_rect(it.1)));
        }
    }
}
