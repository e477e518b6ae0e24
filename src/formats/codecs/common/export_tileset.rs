//! A game's own art as a tileset for Tiled or LDtk.
//!
//! Several tiles may share a sprite, and one tile may have many. The tileset has a square for each
//! pair of tile and sprite, so that a map drawn with it can be read back.

use std::collections::BTreeMap;

use crate::formats::codecs::png;
use crate::formats::{Fault, paths};
use crate::game::{Game, Sprite, TileOrigin};
use crate::level::{Cell, Grid, Tile};
use crate::map::{Colour, Picture};

/// The property of an exported tile that says which of the game's tiles it is.
pub(crate) const SYMBOL_PROPERTY: &str = "waytile-symbol";
/// The layer under the gameplay, in games that draw something behind every tile.
pub(crate) const BACKDROP_LAYER: &str = "Backdrop";

/// The tileset that levels are drawn with when they are exported in a game's own art.
pub(crate) struct ExportTileset<'a> {
    game: &'a Game,
    /// What each square shows. One with no tile belongs to the backdrop.
    squares: Vec<TilesetSquare>,
    ids: BTreeMap<(Option<Tile>, Option<u16>), u32>,
    /// The tile that an empty cell is read as.
    empty: Option<Tile>,
}

/// The tile that a square stands for, and the sprite that it shows.
type TilesetSquare = (Option<Tile>, Option<Sprite>);

impl<'a> ExportTileset<'a> {
    pub const COLUMNS: u32 = 16;

    pub fn of(game: &'a Game) -> Self {
        let empty = game.tile_from(&TileOrigin::Empty);
        let mut own_art = Self { game, squares: Vec::new(), ids: BTreeMap::new(), empty };
        for tile in game.tiles().map(Some).chain([None]) {
            let sprites = game.art().variants(tile);
            let blank = (sprites.is_empty() && tile.is_some()).then_some(None);
            for sprite in sprites.into_iter().map(Some).chain(blank) {
                own_art.ids.entry((tile, sprite.map(|sprite| sprite.0))).or_insert_with(|| {
                    own_art.squares.push((tile, sprite));
                    own_art.squares.len() as u32 - 1
                });
            }
        }
        own_art
    }

    /// The name of the tileset, and of its files.
    pub fn name(&self) -> String {
        format!("{}-tiles", paths::file_name(self.game.name()))
    }

    /// The side of a square, in pixels.
    pub fn side(&self) -> u32 {
        self.game.art().tile_size()
    }

    pub fn rows(&self) -> u32 {
        (self.squares.len() as u32).div_ceil(Self::COLUMNS)
    }

    /// Each square that shows a tile, by id.
    pub fn tiles(&self) -> impl Iterator<Item = (u32, Tile)> {
        (0..).zip(&self.squares).filter_map(|(id, (tile, _))| Some((id, (*tile)?)))
    }

    /// The square that shows a tile on its own.
    pub fn icon(&self, tile: Tile) -> Option<u32> {
        self.id(Some(tile), self.game.art().icon(tile))
    }

    /// The square for a cell's tile, unless the cell can be left empty.
    pub fn tile_at(&self, cell: Cell, tiles: &Grid<Tile>) -> Option<u32> {
        match (tiles.get(cell), self.game.art().layers_at(cell, tiles)) {
            (tile, [_, None]) if tile == self.empty => None,
            (tile, [_, sprite]) => self.id(tile, sprite),
        }
    }

    /// The square behind a cell's tile, if the game has a backdrop.
    pub fn backdrop_at(&self, cell: Cell, tiles: &Grid<Tile>) -> Option<u32> {
        self.id(None, self.game.art().layers_at(cell, tiles)[0])
    }

    pub fn has_backdrop(&self) -> bool {
        self.squares.last().is_some_and(|(tile, _)| tile.is_none())
    }

    /// The tileset's image, as a PNG file.
    pub fn png(&self) -> Result<Vec<u8>, Fault> {
        let side = self.side();
        png::check_size((Self::COLUMNS * side).into(), u64::from(self.rows()) * u64::from(side))?;
        let picture = |&(_, sprite): &TilesetSquare| match sprite {
            Some(sprite) => self.game.art().cut(sprite),
            None => Picture::filled(side, side, Colour::CLEAR),
        };
        let squares: Vec<_> = self.squares.iter().map(picture).collect();
        png::encode(&Picture::sheet(&squares, side, Self::COLUMNS))
    }

    fn id(&self, tile: Option<Tile>, sprite: Option<Sprite>) -> Option<u32> {
        self.ids.get(&(tile, sprite.map(|sprite| sprite.0))).copied()
    }
}
