//! The images that maps show, and pictures of whole maps.

use std::path::Path;
use std::sync::Arc;

use super::{Error, Fault, file, png, suggest};
use crate::game::{Game, Part, Role, Roles};
use crate::level::{Cell, Size};
use crate::map::{
    Colour, Content, Image, ImageSource, Layer, Map, Picture, Pictures, Piece, Renderer, Style,
    Subject, Viewport,
};

/// The pixels of an image or, if its file has gone, of the game's copy of it.
pub(crate) fn load(image: &Image, game: &Game) -> Result<Picture, Error> {
    load_or(image, |path| copy_of(path, game))
}

/// The same, with any other way to find a picture whose file cannot be read.
pub(super) fn load_or(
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

/// A whole map at its own scale or, if that would be too large, at the largest half that is not.
/// Also gives why any of its images could not be read.
pub(super) fn picture_of(map: &Map, game: &Game) -> Result<(Picture, Vec<Error>), Fault> {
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
    let style = GameStyle { game, left_out: &LeftOut::default() };
    Ok((Renderer::default().render(map, viewport, &pictures, &style), failures))
}

/// Shows whatever has no picture in the colour of its role in a game.
pub(crate) struct GameStyle<'a> {
    pub game: &'a Game,
    pub left_out: &'a LeftOut,
}

/// The parts of a map that are not to be drawn.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LeftOut {
    /// By name.
    pub layers: Vec<String>,
    /// The cells whose figures have gone, such as the coins that a player has collected.
    pub figures: Vec<Cell>,
}

impl GameStyle<'_> {
    fn role(&self, map: &Map, piece: &Piece<'_>) -> Role {
        let part = match piece.subject {
            Subject::Tile(tile) => Part::Tile(tile),
            Subject::Value(value, _) => Part::Value(value),
            Subject::Object(object) => Part::Object(object),
            Subject::Scenery => return Role::Open,
        };
        self.game.reading().map_or(Role::Open, |reading| reading.role_of(map, piece.layer, part))
    }
}

impl Style for GameStyle<'_> {
    fn shows(&self, map: &Map, piece: &Piece<'_>) -> bool {
        let LeftOut { layers, figures } = self.left_out;
        let cell = || match piece.subject {
            Subject::Object(object) => map.cell_at(object.feet(map)),
            _ => map.cell_at(piece.rect.middle()),
        };
        let has_gone = !figures.is_empty()
            && figures.contains(&cell())
            && Roles::FIGURES.contains(self.role(map, piece));
        !has_gone && !layers.contains(&piece.layer.name)
    }

    fn background(&self) -> Colour {
        self.game.art().background()
    }

    fn stand_in(&self, map: &Map, piece: &Piece<'_>) -> Option<Colour> {
        Some(match (piece.subject, self.role(map, piece)) {
            (Subject::Value(_, Some(colour)), _) => colour,
            // Scenery may cover the whole map, and must not hide the rest.
            (_, Role::Open) => Colour([0x88, 0x91, 0xa5, 0x30]),
            (_, role) => suggest::colour(role),
        })
    }

    /// Most objects that are terrain are only the collision of something that tiles show.
    fn mark(&self, map: &Map, piece: &Piece<'_>) -> Option<Colour> {
        let (role, middle) = (self.role(map, piece), map.cell_at(piece.rect.middle()));
        let may_show_it = |layer: &Layer| {
            layer.tile_grids().iter().any(|grid| grid.get(middle) != Some(None))
                || matches!(layer.content, Content::Image { .. })
                || !layer.auto_tiles.is_empty()
        };
        let is_shown = || map.layers.iter().filter(|layer| layer.is_visible).any(may_show_it);
        let needs_mark = Roles::FIGURES.contains(role) || role != Role::Open && !is_shown();
        needs_mark.then(|| suggest::colour(role))
    }
}

#[cfg(test)]
mod tests;
