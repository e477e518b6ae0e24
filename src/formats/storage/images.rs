//! The images of maps, read from the disk.

use super::file::Disk;
use crate::formats::codecs::common::images;
use crate::formats::codecs::picture;
use crate::formats::codecs::png::PathOverlay;
use crate::formats::{Error, Fault};
use crate::game::Game;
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

#[cfg(test)]
mod tests;
