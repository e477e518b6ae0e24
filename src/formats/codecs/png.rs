//! Encoding PNG files, decoding images, and drawing paths over pictures of levels.

mod other_formats;

use std::io::Cursor;

use crate::formats::Fault;
use crate::game::Game;
use crate::level::{Cell, Grid, Size, Tile};
use crate::map::{Colour, Picture};

/// The most pixels that are read or written, which take 512 MB in memory.
const MAX_PIXELS: u64 = 1 << 27;
/// How every PNG file begins.
const SIGNATURE: &[u8] = b"\x89PNG";

/// A line through the middles of cells, drawn over a level.
#[derive(Clone, Debug)]
pub(crate) struct PathOverlay {
    /// The cells, in order.
    pub cells: Vec<Cell>,
    /// The colour of the line.
    pub colour: Colour,
}

impl PathOverlay {
    /// The colour in which a solution is usually drawn.
    pub const SOLUTION: Colour = Colour::rgb(0x5c, 0xf2, 0xa0);
    /// The same for a route.
    pub const ROUTE: Colour = Colour::rgb(0xff, 0xb5, 0x47);
    /// The same for the frame around a problem.
    pub const PROBLEM: Colour = Colour::rgb(0xff, 0x30, 0x40);
}

/// A PNG file of a level in its game's art, with any paths on top.
pub(crate) fn level(
    tiles: &Grid<Tile>,
    game: &Game,
    overlays: &[PathOverlay],
) -> Result<Vec<u8>, Fault> {
    let art = game.art();
    let pixels = |cells: i32| u64::from(cells.unsigned_abs()) * u64::from(art.tile_size());
    check_size(pixels(tiles.size().width), pixels(tiles.size().height))?;
    encode_with_overlays(art.render(tiles), tiles.size(), overlays)
}

/// A PNG file of a picture that shows so many cells, with any paths on top.
pub(super) fn encode_with_overlays(
    mut picture: Picture,
    size: Size,
    overlays: &[PathOverlay],
) -> Result<Vec<u8>, Fault> {
    let (width, height) = (picture.width() as i32, picture.height() as i32);
    let cell_size = Size::new(width / size.width.max(1), height / size.height.max(1));
    for overlay in overlays {
        draw(&mut picture, cell_size, &overlay.cells, 2, Colour::rgb(0x10, 0x14, 0x20));
        draw(&mut picture, cell_size, &overlay.cells, 1, overlay.colour);
    }
    encode(&picture)
}

/// The bytes of a PNG file.
pub(crate) fn encode(picture: &Picture) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, picture.width(), picture.height());
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header().map_err(Fault::new)?;
    writer.write_image_data(picture.rgba()).and_then(|()| writer.finish()).map_err(Fault::new)?;
    Ok(bytes)
}

/// The picture in a PNG, JPEG, BMP, GIF or WebP file, whatever the file is called.
pub(crate) fn decode(bytes: &[u8]) -> Result<Picture, Fault> {
    if !bytes.starts_with(SIGNATURE) {
        return other_formats::decode(bytes);
    }
    let damaged = |error| Fault::new(format!("it is not a readable PNG file ({error})"));
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::ALPHA | png::Transformations::STRIP_16);
    let mut reader = decoder.read_info().map_err(damaged)?;
    check_size(reader.info().width.into(), reader.info().height.into())?;

    let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    let pixels = samples[..frame.buffer_size()].chunks_exact(frame.color_type.samples());
    let pixels = pixels.filter_map(|pixel| match *pixel {
        [grey, alpha] => Some([grey, grey, grey, alpha]),
        [red, green, blue, alpha] => Some([red, green, blue, alpha]),
        _ => None,
    });
    Picture::from_pixels(frame.width, frame.height, pixels.collect())
        .ok_or_else(|| Fault::new("its pixels are in a form that cannot be read"))
}

/// The width and the height of such a file, whose pixels are not decoded.
pub(crate) fn dimensions(bytes: &[u8]) -> Option<(u32, u32)> {
    if !bytes.starts_with(SIGNATURE) {
        return other_formats::dimensions(bytes);
    }
    png::Decoder::new(Cursor::new(bytes)).read_header_info().ok().map(|info| info.size())
}

pub(crate) fn check_size(width: u64, height: u64) -> Result<(), Fault> {
    if width.saturating_mul(height) > MAX_PIXELS {
        let limit = MAX_PIXELS / 1_000_000;
        return Err(Fault::new(format!(
            "{width}x{height} is over the limit of {limit} megapixels"
        )));
    }
    Ok(())
}

fn draw(picture: &mut Picture, cell_size: Size, cells: &[Cell], radius: i32, colour: Colour) {
    let Size { width, height } = cell_size;
    let middle = |cell: Cell| Cell::new(cell.x * width + width / 2, cell.y * height + height / 2);
    // A step of more than two cells has wrapped around the level's edge, and is not drawn.
    let steps = cells.array_windows().filter(|[from, to]| from.distance(*to) <= 2);
    for point in steps.flat_map(|&[from, to]| middle(from).line_to(middle(to))) {
        for y in (point.y - radius).max(0)..point.y + radius {
            for x in (point.x - radius).max(0)..point.x + radius {
                picture.blend(x as u32, y as u32, colour);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{game, level};

    #[test]
    fn an_exported_level_shows_its_art_and_its_path() {
        let (game, level) = (game("digger"), level("digger", "..G\nbbb"));
        let overlay = PathOverlay {
            cells: vec![Cell::new(0, 0), Cell::new(1, 0)],
            colour: PathOverlay::SOLUTION,
        };

        let plain = decode(&super::level(level.tiles(), game, &[]).unwrap()).unwrap();
        assert_eq!(plain, game.art().render(level.tiles()));
        assert_eq!((plain.width(), plain.height()), (48, 32));
        let marked = decode(&super::level(level.tiles(), game, &[overlay]).unwrap()).unwrap();
        assert_eq!(marked.pixel(16, 8), PathOverlay::SOLUTION);
    }

    #[test]
    fn a_cut_file_is_an_error() {
        let bytes = encode(&Picture::filled(8, 8, Colour::rgb(1, 2, 3))).unwrap();
        for length in 0..bytes.len() - 20 {
            assert!(decode(&bytes[..length]).is_err(), "{length}");
        }
    }
}
