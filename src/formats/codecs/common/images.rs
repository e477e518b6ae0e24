//! Decoding the images that maps show.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use super::reader::FileReader;
use crate::formats::Error;
use crate::formats::codecs::png;
use crate::game::Game;
use crate::map::{Colour, Image, ImageSource, Map, Picture, Pictures};

/// The pixels of an image or, if its file has gone, of the game's copy of it.
fn load(image: &Image, game: &Game, files: &dyn FileReader) -> Result<Picture, Error> {
    load_or(image, files, |path| copy_of(path, game, files))
}

/// The pixels of an image, with its transparent colour cleared. If its file cannot be read, `other`
/// is asked for them.
pub(crate) fn load_or(
    image: &Image,
    files: &dyn FileReader,
    other: impl FnOnce(&Path) -> Option<Picture>,
) -> Result<Picture, Error> {
    let picture = read_source(&image.source, files)
        .or_else(|error| image.source.file().and_then(other).ok_or(error))?;
    let Some(Colour(key)) = image.colour_key else { return Ok(picture) };
    Ok(Picture::from_fn(picture.width(), picture.height(), |x, y| match picture.pixel(x, y) {
        Colour(own) if own[..3] == key[..3] => Colour::CLEAR,
        colour => colour,
    }))
}

/// Decodes an image file.
pub(crate) fn read(path: &Path, files: &dyn FileReader) -> Result<Picture, Error> {
    png::decode(&files.read(path)?).map_err(|fault| fault.in_file(path))
}

/// Why each image of some maps that cannot be read cannot. Those of tilesets that the maps do not
/// use count too, since a new level may.
pub(crate) fn failures(maps: &[Arc<Map>], files: &dyn FileReader) -> Vec<Error> {
    let sheets = maps.iter().flat_map(|map| &map.tilesets).flat_map(|tileset| &tileset.sheet);
    let all = maps.iter().flat_map(|map| map.images()).chain(sheets.map(|sheet| &sheet.image));
    let sources = BTreeSet::from_iter(all.map(|image| &image.source));
    sources.into_iter().filter_map(|source| read_source(source, files).err()).collect()
}

fn read_source(source: &ImageSource, files: &dyn FileReader) -> Result<Picture, Error> {
    match source {
        ImageSource::File(path) => read(path, files),
        ImageSource::Embedded(bytes) => {
            png::decode(bytes).map_err(|fault| fault.in_file(Path::new("an embedded image")))
        }
    }
}

/// The picture of the same file name among the images of the game's own maps.
fn copy_of(path: &Path, game: &Game, files: &dyn FileReader) -> Option<Picture> {
    let mut images = game.maps().iter().flat_map(|map| map.images());
    images.find_map(|image| match &image.source {
        ImageSource::File(own) if own != path && own.file_name() == path.file_name() => {
            read(own, files).ok()
        }
        _ => None,
    })
}

/// The pixels of some images, and why each that has none could not be read.
pub(crate) fn load_all<'a>(
    images: impl IntoIterator<Item = &'a Image>,
    game: &Game,
    files: &dyn FileReader,
) -> (Pictures, Vec<Error>) {
    let mut failures = Vec::new();
    let entry = |image: &Image| {
        let picture = load(image, game, files).map_err(|error| failures.push(error));
        (image.clone(), picture.ok().map(Arc::new))
    };
    (images.into_iter().map(entry).collect(), failures)
}
