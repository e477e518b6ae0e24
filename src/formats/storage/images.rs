//! The images of maps, read from the disk.

use super::file::Disk;
use crate::formats::codecs::common::images;
use crate::formats::codecs::png::PathOverlay;
use crate::formats::codecs::{picture, png};
use crate::formats::{Error, Fault};
use crate::game::Game;
use crate::generate::Example;
use crate::level::{Cell, Region, Route};
use crate::map::{Image, Map, Pictures};

/// The pixels of some images, and why each that has none could not be read.
pub(crate) fn load_all<'a>(
    all: impl IntoIterator<Item = &'a Image>,
    game: &Game,
) -> (Pictures, Vec<Error>) {
    images::load_all(all, game, &Disk)
}

/// A PNG file of a whole map with any paths on top, and why any of its images could not be read.
pub(crate) fn map_png(
    map: &Map,
    game: &Game,
    overlays: &[PathOverlay],
) -> Result<(Vec<u8>, Vec<Error>), Fault> {
    picture::of_map(map, game, overlays, &Disk)
}

/// A PNG file of a level with a frame around each of some regions.
pub(crate) fn with_frames(
    example: &Example,
    game: &Game,
    regions: impl Iterator<Item = Region>,
) -> Result<Vec<u8>, Fault> {
    let size = example.level.size();
    let frame = |region: Region| {
        let Region { x, y, width, height } = region.grown(1, 1);
        let corners = [(0, 0), (width - 1, 0), (width - 1, height - 1), (0, height - 1), (0, 0)];
        let cells = Route::through(corners.map(|(dx, dy)| size.clamp(Cell::new(x + dx, y + dy))))
            .cells()
            .collect();
        PathOverlay { cells, colour: PathOverlay::PROBLEM }
    };
    let frames = Vec::from_iter(regions.map(frame));
    match &example.map {
        Some(map) => map_png(map, game, &frames).map(|(bytes, _)| bytes),
        None => png::level(example.level.tiles(), game, &frames),
    }
}

#[cfg(test)]
mod tests;
