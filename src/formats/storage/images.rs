//! The images that maps show, and pictures of whole maps.

use std::path::Path;
use std::sync::Arc;

use super::file;
use crate::art::{GameStyle, HiddenParts};
use crate::formats::codecs::png;
use crate::formats::{Error, Fault};
use crate::game::Game;
use crate::level::Size;
use crate::map::{Colour, Image, ImageSource, Map, Picture, Pictures, Renderer, Viewport};

/// The pixels of an image or, if its file has gone, of the game's copy of it.
pub(crate) fn load(image: &Image, game: &Game) -> Result<Picture, Error> {
    load_or(image, |path| copy_of(path, game))
}

/// The same, with any other way to find a picture whose file cannot be read.
pub(crate) fn load_or(
    image: &Image,
    other: impl FnOnce(&Path) -> Option<Picture>,
) -> Result<Picture, Error> {
    let picture = match &image.source {
        ImageSource::File(path) => read(path).or_else(|error| other(path).ok_or(error))?,
        ImageSource::Embedded(bytes) => {
            png::decode(bytes).map_err(|fault| fault.in_file(Path::new("an embedded image")))?
        }
    };
    let Some(Colour(key)) = image.colour_key else { return Ok(picture) };
    Ok(Picture::from_fn(picture.width(), picture.height(), |x, y| match picture.pixel(x, y) {
        Colour(own) if own[..3] == key[..3] => Colour::CLEAR,
        colour => colour,
    }))
}

fn read(path: &Path) -> Result<Picture, Error> {
    png::decode(&file::read(path)?).map_err(|fault| fault.in_file(path))
}

fn copy_of(path: &Path, game: &Game) -> Option<Picture> {
    let mut images = game.maps().iter().flat_map(|map| map.images());
    images.find_map(|image| match &image.source {
        ImageSource::File(own) if own != path && own.file_name() == path.file_name() => {
            read(own).ok()
        }
        _ => None,
    })
}

/// The pixels of some images, and why each that has none could not be read.
pub(crate) fn load_all<'a>(
    images: impl IntoIterator<Item = &'a Image>,
    game: &Game,
) -> (Pictures, Vec<Error>) {
    let mut failures = Vec::new();
    let entry = |image: &Image| {
        let picture = load(image, game).map_err(|error| failures.push(error));
        (image.clone(), picture.ok().map(Arc::new))
    };
    (images.into_iter().map(entry).collect(), failures)
}

/// A PNG file of a whole map with any paths on top, and why any of its images could not be read.
pub(crate) fn map_png(
    map: &Map,
    game: &Game,
    overlays: &[png::PathOverlay],
) -> Result<(Vec<u8>, Vec<Error>), Fault> {
    png::map(map, game, overlays)
}

/// A whole map at its own scale or, if that would be too large, at the largest half that is not.
/// Also gives why any of its images could not be read.
pub(crate) fn picture_of(map: &Map, game: &Game) -> Result<(Picture, Vec<Error>), Fault> {
    let check = |cell: Size| {
        let pixels = |cells: i32, side: i32| (i64::from(cells) * i64::from(side)).unsigned_abs();
        png::check_size(pixels(map.size.width, cell.width), pixels(map.size.height, cell.height))
    };
    let mut cell = map.cell_size;
    while check(cell).is_err() && cell.area() > 1 {
        cell = Size::new((cell.width / 2).max(1), (cell.height / 2).max(1));
    }
    check(cell)?;
    let (pictures, failures) = load_all(map.images(), game);
    let viewport = Viewport::whole(map, cell);
    let style = GameStyle { game, left_out: &HiddenParts::default() };
    Ok((Renderer::default().render(map, viewport, &pictures, &style), failures))
}

#[cfg(test)]
mod tests;
