//! A game's own art as a tileset for Tiled or LDtk.
//!
//! Several tiles may share a sprite, and one tile may have many. The tileset has a square for each
//! pair of tile and sprite, so that a map drawn with it can be read back.

use std::collections::BTreeMap;

use crate::formats::codecs::png;
use crate::formats::{Fault, paths};
use crate::game::{Game, Sprite, TileOrigin};
use crate::level::{Cell, Grid, Size, Tile};
use crate::map::{
    Colour, Image, ImageSource, Layer, Map, Picture, Properties, PropertyValue, TileInfo, TileRef,
    TileSheet, Tileset,
};

/// The property of an exported tile that says which of the game's tiles it is.
const SYMBOL_PROPERTY: &str = "waytile-symbol";

/// The game's symbol for a tile of a map, if Waytile made its tileset.
pub(super) fn symbol_of(tile: TileRef, map: &Map) -> Option<char> {
    symbol_in(map.tile_info(tile)?)
}

fn symbol_in(info: &TileInfo) -> Option<char> {
    info.properties.get(SYMBOL_PROPERTY)?.text()?.chars().next()
}

/// Whether Waytile exported this map in a game's own art. Such a map lists that tileset, and either
/// uses it or is empty.
pub(crate) fn is_in_own_art(map: &Map) -> bool {
    let mut tiles = map.layers.iter().flat_map(Layer::tile_grids).flat_map(Grid::values).flatten();
    let has_cells = |layer: &Layer| layer.objects().is_empty() && layer.is_filled();
    map.tilesets.iter().any(|tileset| tileset.tiles.values().any(|it| symbol_in(it).is_some()))
        && (tiles.any(|&tile| symbol_of(tile, map).is_some()) || !map.layers.iter().any(has_cells))
}

/// The tileset that levels are drawn with when they are exported in a game's own art.
pub(super) struct OwnArt<'a> {
    game: &'a Game,
    /// What each square shows. One with no tile belongs to the backdrop.
    squares: Vec<TilesetSquare>,
    ids: BTreeMap<(Option<Tile>, Option<u16>), u32>,
    /// The tile that an empty cell is read as.
    empty: Option<Tile>,
}

/// The tile that a square stands for, and the sprite that it shows.
type TilesetSquare = (Option<Tile>, Option<Sprite>);

impl<'a> OwnArt<'a> {
    const COLUMNS: u32 = 16;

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
    fn side(&self) -> u32 {
        self.game.art().tile_size()
    }

    fn rows(&self) -> u32 {
        (self.squares.len() as u32).div_ceil(Self::COLUMNS)
    }

    /// The tileset, which holds its own image.
    pub fn tileset(&self) -> Result<Tileset, Fault> {
        let info = |tile: Tile| {
            let (role, symbol) = (self.game.role(tile).name(), self.game.symbol(tile));
            let properties = [("role", role.to_owned()), (SYMBOL_PROPERTY, symbol.to_string())];
            let properties =
                properties.map(|(name, text)| (name.into(), PropertyValue::Text(text)));
            let class = self.game.tile_name(tile).to_owned();
            TileInfo { class, properties: Properties(properties.into()), ..TileInfo::default() }
        };
        let tiles =
            (0..).zip(&self.squares).filter_map(|(id, (tile, _))| Some((id, info((*tile)?))));
        let image = Image { source: ImageSource::Embedded(self.png()?.into()), colour_key: None };
        Ok(Tileset {
            name: self.name(),
            tile_size: Size::new(self.side() as i32, self.side() as i32),
            sheet: Some(TileSheet { image, margin: 0, spacing: 0, columns: Self::COLUMNS }),
            tiles: tiles.collect(),
            ..Tileset::default()
        })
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
    fn png(&self) -> Result<Vec<u8>, Fault> {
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
