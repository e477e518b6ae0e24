//! Which sprite goes where. The canvas and the PNG export both ask here, so they agree.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{GameDefinition, GameError};
use crate::level::{Cell, Grid, Tile};
use crate::map::{Colour, Picture};
use crate::vgdl::{Rulebook, SpriteKind};

/// A game's sprite sheet, and how its tiles use it.
#[derive(Clone, Debug)]
pub(crate) struct TileArt {
    sheet: Picture,
    tile_size: u32,
    background: Colour,
    backdrop: ResolvedLook,
    tiles: Vec<ResolvedLook>,
    player: PlayerSprites,
    goal: Option<Sprite>,
}

/// A square of the sheet, counted in reading order from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Sprite(pub u16);

/// How a tile is drawn.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum TileLook {
    /// Not at all.
    #[default]
    Blank,
    /// Always the same.
    Sprite(Sprite),
    /// As one of several sprites, picked by position.
    Varied(Vec<Sprite>),
    /// As one of sixteen sprites in a row, picked by the neighbours that it joins:
    /// 1 for the one above, plus 2 right, plus 4 below, plus 8 left.
    Edged {
        /// The sprite that joins nothing.
        first: Sprite,
        /// The symbols of the tiles that it joins. It also joins the level's edge.
        joins: String,
    },
}

/// The player's poses, facing right.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PlayerSprites {
    /// At rest, and in place of any pose that is missing.
    pub stand: Sprite,
    /// The frames of a walk.
    #[serde(default)]
    pub walk: Vec<Sprite>,
    /// The frames of a climb.
    #[serde(default)]
    pub climb: Vec<Sprite>,
    /// Jumping or falling.
    #[serde(default)]
    pub air: Option<Sprite>,
    /// On a rope.
    #[serde(default)]
    pub hang: Option<Sprite>,
    /// Digging.
    #[serde(default)]
    pub dig: Option<Sprite>,
}

impl Sprite {
    /// The picture of a kind of VGDL sprite. The sheet has one for each tile, and then one for each
    /// kind.
    pub fn of_kind(rulebook: &Rulebook, kind: SpriteKind) -> Self {
        Self((rulebook.mapping.len() + kind.index()) as u16)
    }
}

impl PlayerSprites {
    /// A player with one pose.
    pub(crate) fn standing(stand: Sprite) -> Self {
        Self { stand, walk: Vec::new(), climb: Vec::new(), air: None, hang: None, dig: None }
    }
}

impl TileArt {
    pub(super) fn new(
        game: &GameDefinition,
        sheet: Picture,
        by_symbol: &FxHashMap<char, Tile>,
    ) -> Result<Self, GameError> {
        let art = &game.art;
        if !(1..=512).contains(&art.tile_size) {
            return Err(GameError::TileSize);
        }
        let sprites = (sheet.width() / art.tile_size) * (sheet.height() / art.tile_size);
        let drawing =
            |owner: &str, look: &TileLook| ResolvedLook::new(look, owner, sprites, by_symbol);

        let player = &art.player;
        let poses = [Some(player.stand), player.air, player.hang, player.dig, art.goal];
        let frames = player.walk.iter().chain(&player.climb).copied();
        drawing("art", &TileLook::Varied(poses.into_iter().flatten().chain(frames).collect()))?;

        Ok(Self {
            backdrop: drawing("the backdrop", &art.backdrop)?,
            tiles: (game.tiles.iter())
                .map(|tile| drawing(&format!("the tile \"{}\"", tile.name), &tile.look))
                .collect::<Result<_, _>>()?,
            sheet,
            tile_size: art.tile_size,
            background: art.background,
            player: player.clone(),
            goal: art.goal,
        })
    }

    /// All the sprites.
    pub fn sheet(&self) -> &Picture {
        &self.sheet
    }

    /// The side of a sprite, in pixels.
    pub fn tile_size(&self) -> u32 {
        self.tile_size
    }

    /// The colour behind everything.
    pub fn background(&self) -> Colour {
        self.background
    }

    /// The player's poses.
    pub fn player(&self) -> &PlayerSprites {
        &self.player
    }

    /// A flag for where a level with no goal tile is won.
    pub fn goal(&self) -> Option<Sprite> {
        self.goal
    }

    /// The top left pixel of a sprite on the sheet.
    pub fn sprite_origin(&self, sprite: Sprite) -> (u32, u32) {
        let (index, columns) = (u32::from(sprite.0), self.sheet.width() / self.tile_size);
        (index % columns * self.tile_size, index / columns * self.tile_size)
    }

    /// What to draw in a cell over the background, lowest first.
    ///
    /// `tile_at` gives `None` outside the level. It is a function so that a caller can show an
    /// edit without making it.
    pub fn sprites_at(
        &self,
        cell: Cell,
        tile_at: impl Fn(Cell) -> Option<Tile>,
    ) -> impl Iterator<Item = Sprite> {
        let tile = tile_at(cell).and_then(|tile| self.tiles.get(tile.index()));
        let sprite = |drawing: &ResolvedLook| drawing.sprite(cell, &tile_at);
        [sprite(&self.backdrop), tile.and_then(sprite)].into_iter().flatten()
    }

    /// A tile on its own, for a palette.
    pub fn icon(&self, tile: Tile) -> Option<Sprite> {
        match self.tiles.get(tile.index())? {
            ResolvedLook::Varied(sprites) => sprites.first().copied(),
            ResolvedLook::Edged { first, .. } => Some(*first),
        }
    }

    /// Every sprite that a tile may be drawn as or, with no tile, the backdrop.
    pub(crate) fn variants(&self, tile: Option<Tile>) -> Vec<Sprite> {
        match tile.map_or(Some(&self.backdrop), |tile| self.tiles.get(tile.index())) {
            Some(ResolvedLook::Varied(sprites)) => sprites.clone(),
            Some(ResolvedLook::Edged { first, .. }) => {
                (first.0..first.0 + 16).map(Sprite).collect()
            }
            None => Vec::new(),
        }
    }

    /// The same as [`TileArt::sprites_at`], but with the backdrop's sprite and the tile's in fixed
    /// places.
    pub(crate) fn layers_at(&self, cell: Cell, tiles: &Grid<Tile>) -> [Option<Sprite>; 2] {
        let sprite = |drawing: &ResolvedLook| drawing.sprite(cell, &|cell| tiles.get(cell));
        let tile = tiles.get(cell).and_then(|tile| self.tiles.get(tile.index()));
        [sprite(&self.backdrop), tile.and_then(sprite)]
    }

    /// A sprite, cut from the sheet.
    pub(crate) fn cut(&self, sprite: Sprite) -> Picture {
        let (left, top) = self.sprite_origin(sprite);
        Picture::from_fn(self.tile_size, self.tile_size, |x, y| self.sheet.pixel(left + x, top + y))
    }

    /// A picture of a structure layer, at one sheet pixel to the pixel.
    pub fn render(&self, tiles: &Grid<Tile>) -> Picture {
        let pixels = |cells: i32| cells as u32 * self.tile_size;
        let size = tiles.size();
        let mut picture = Picture::filled(pixels(size.width), pixels(size.height), self.background);
        for cell in size.cells() {
            for sprite in self.sprites_at(cell, |cell| tiles.get(cell)) {
                self.stamp(&mut picture, sprite, cell);
            }
        }
        picture
    }

    /// Draws a sprite in a cell of a picture that [`TileArt::render`] made.
    pub fn stamp(&self, picture: &mut Picture, sprite: Sprite, cell: Cell) {
        let (Ok(column), Ok(row)) = (u32::try_from(cell.x), u32::try_from(cell.y)) else {
            return;
        };
        let (left, top) = self.sprite_origin(sprite);
        for y in 0..self.tile_size {
            for x in 0..self.tile_size {
                let colour = self.sheet.pixel(left + x, top + y);
                picture.blend(column * self.tile_size + x, row * self.tile_size + y, colour);
            }
        }
    }
}

/// A [`TileLook`] whose sprites exist and whose symbols have become tiles.
#[derive(Clone, Debug)]
enum ResolvedLook {
    Varied(Vec<Sprite>),
    Edged { first: Sprite, joins: Vec<Tile> },
}

impl ResolvedLook {
    fn new(
        look: &TileLook,
        owner: &str,
        sprites: u32,
        by_symbol: &FxHashMap<char, Tile>,
    ) -> Result<Self, GameError> {
        let tile = |symbol| {
            let unknown = || GameError::UnknownSymbol { owner: owner.to_owned(), symbol };
            by_symbol.get(&symbol).copied().ok_or_else(unknown)
        };
        let drawing = match look {
            TileLook::Blank => Self::Varied(Vec::new()),
            TileLook::Sprite(sprite) => Self::Varied(vec![*sprite]),
            TileLook::Varied(sprites) => Self::Varied(sprites.clone()),
            TileLook::Edged { first, joins } => Self::Edged {
                first: *first,
                joins: joins.chars().map(tile).collect::<Result<_, _>>()?,
            },
        };
        let highest = match &drawing {
            Self::Varied(sprites) => sprites.iter().map(|sprite| u32::from(sprite.0)).max(),
            Self::Edged { first, .. } => Some(u32::from(first.0) + 15),
        };
        match highest {
            Some(sprite) if sprite >= sprites.min(u16::MAX.into()) => {
                Err(GameError::MissingSprite { owner: owner.to_owned(), sprite, sprites })
            }
            _ => Ok(drawing),
        }
    }

    fn sprite(&self, cell: Cell, tile_at: &impl Fn(Cell) -> Option<Tile>) -> Option<Sprite> {
        match self {
            Self::Varied(sprites) => sprites.get(scatter(cell) % sprites.len().max(1)).copied(),
            Self::Edged { first, joins } => {
                let joined = |neighbour| tile_at(neighbour).is_none_or(|t| joins.contains(&t));
                let sides = cell.neighbours().into_iter().zip([1, 2, 4, 8]);
                let mask: u16 = sides.filter(|&(cell, _)| joined(cell)).map(|(_, bit)| bit).sum();
                Some(Sprite(first.0 + mask))
            }
        }
    }
}

/// A number that looks unrelated between nearby cells.
fn scatter(cell: Cell) -> usize {
    let mixed =
        (cell.x as u32).wrapping_mul(0x9e37_79b1) ^ (cell.y as u32).wrapping_mul(0x85eb_ca77);
    ((mixed ^ (mixed >> 15)).wrapping_mul(0xc2b2_ae3d) >> 16) as usize
}
