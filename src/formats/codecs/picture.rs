//! Levels as PNG pictures, which can be written but not read back.

use super::common::codec::{Codec, InputFile, LevelFile, WriteRequest};
use super::common::export::ExportPlan;
use super::common::images;
use super::common::reader::FileReader;
use super::png::{self, PathOverlay};
use crate::art::{GameStyle, HiddenParts};
use crate::formats::{Error, Fault};
use crate::game::Game;
use crate::level::Size;
use crate::map::{Map, Picture, Renderer, Viewport};

pub(crate) struct PictureCodec;

impl Codec for PictureCodec {
    fn title(&self) -> &'static str {
        "PNG picture"
    }

    fn input_extensions(&self) -> Vec<&'static str> {
        Vec::new()
    }

    fn extension(&self) -> &'static str {
        "png"
    }

    fn recognises(&self, input: &InputFile<'_>) -> bool {
        input.has_extension(&["png"])
    }

    fn read(&self, input: &InputFile<'_>) -> Result<LevelFile, Error> {
        Err(Error::new(input.path, "a picture cannot be read as a level"))
    }

    fn write(&self, request: &WriteRequest<'_>, plan: &mut ExportPlan) -> Result<(), Error> {
        let WriteRequest { items, path, .. } = *request;
        let item = &items[0];
        let route = request.route(item).map(|route| (route.cells().collect(), PathOverlay::ROUTE));
        let solution = request.solution(item).map(|cells| (cells.to_vec(), PathOverlay::SOLUTION));
        let overlays =
            route.into_iter().chain(solution).map(|(cells, colour)| PathOverlay { cells, colour });
        let (game, overlays) = (request.game, overlays.collect::<Vec<_>>());
        let bytes = match &item.map {
            Some(whole) => {
                of_map(whole, game, &overlays, request.files).map(|(bytes, failures)| {
                    failures
                        .iter()
                        .for_each(|it| plan.note(format!("Drawn as plain blocks: {it}")));
                    bytes
                })
            }
            None => png::level(item.level().tiles(), game, &overlays),
        };
        plan.add(path, bytes.map_err(|fault| fault.in_file(path))?);
        Ok(())
    }
}

/// A PNG file of a whole map with any paths on top, and why any of its images could not be read.
pub(crate) fn of_map(
    map: &Map,
    game: &Game,
    overlays: &[PathOverlay],
    files: &dyn FileReader,
) -> Result<(Vec<u8>, Vec<Error>), Fault> {
    let (picture, failures) = picture_of(map, game, files)?;
    Ok((png::encode_with_overlays(picture, map.size, overlays)?, failures))
}

/// A picture of a whole map, halved in scale as often as it takes to stay within the limit on
/// pixels. Also gives why any of its images could not be read.
pub(crate) fn picture_of(
    map: &Map,
    game: &Game,
    files: &dyn FileReader,
) -> Result<(Picture, Vec<Error>), Fault> {
    let check = |cell: Size| {
        let pixels = |cells: i32, side: i32| (i64::from(cells) * i64::from(side)).unsigned_abs();
        png::check_size(pixels(map.size.width, cell.width), pixels(map.size.height, cell.height))
    };
    let mut cell = map.cell_size;
    while check(cell).is_err() && cell.area() > 1 {
        cell = Size::new((cell.width / 2).max(1), (cell.height / 2).max(1));
    }
    check(cell)?;
    let (pictures, failures) = images::load_all(map.images(), game, files);
    let viewport = Viewport::whole(map, cell);
    let style = GameStyle { game, left_out: &HiddenParts::default() };
    Ok((Renderer::default().render(map, viewport, &pictures, &style), failures))
}
