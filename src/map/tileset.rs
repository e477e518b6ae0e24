//! Tilesets: what each tile looks like, and what its designer has said of it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Colour, Object, PicturePlacement, Point, Properties};
use crate::level::{Region, Size};

/// A tile in a map. Files spell it as one number, since they hold so many.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "u64", into = "u64")]
pub(crate) struct TileRef {
    /// The position of its tileset among the map's.
    pub tileset: u16,
    /// Its number within that tileset.
    pub id: u32,
    pub flips: Flips,
}

/// How a tile is mirrored. The diagonal flip comes first.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Flips {
    /// Left and right change places.
    pub horizontal: bool,
    /// Top and bottom change places.
    pub vertical: bool,
    /// Rows and columns change places.
    pub diagonal: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tileset {
    pub name: String,
    /// The number by which LDtk knows it, or that of the Godot tile set which it is a source of.
    pub uid: Option<i64>,
    /// A tile of the sheet, in pixels. It may be larger than a cell, and then rises above it.
    pub tile_size: Size,
    /// How far from its cell each tile is drawn.
    pub offset: Point,
    /// Whether a tile in a layer is drawn as large as a cell, whatever its own size.
    #[serde(default)]
    pub is_drawn_at_cell_size: bool,
    /// Whether a tile that is drawn at another size keeps its shape, and is centred.
    #[serde(default)]
    pub keeps_shape: bool,
    /// `None` for a collection of images.
    pub sheet: Option<TileSheet>,
    /// The tiles of which more is known than their place on the sheet, by id.
    pub tiles: BTreeMap<u32, TileInfo>,
}

/// One image, cut into equal tiles.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TileSheet {
    pub image: Image,
    pub margin: i32,
    pub spacing: i32,
    pub columns: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct TileInfo {
    pub class: String,
    /// An LDtk enum tag is a property that is true.
    pub properties: Properties,
    /// Its collision shapes, measured from its own top left corner.
    pub shapes: Vec<Object>,
    /// Its picture, in a collection of images.
    pub image: Option<ImagePart>,
    /// Where that picture lies, in cells from the middle of its cell, if it does not just fill that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub placement: Option<PicturePlacement>,
    pub terrain: Option<TerrainTile>,
}

/// A tile's place in one of Tiled's terrain sets.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct TerrainTile {
    /// The position of the set in its tileset.
    pub set: u16,
    /// The terrain of each edge and corner, clockwise from the top edge. 0 is none.
    pub parts: [u8; 8],
    /// The name of the terrain that covers most of it.
    pub name: String,
}

/// An image that a map uses. Its pixels are loaded only when somebody wants to see them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Image {
    pub source: ImageSource,
    /// A colour that stands for none.
    pub colour_key: Option<Colour>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum ImageSource {
    File(PathBuf),
    /// The bytes of an image file that is inside the map's.
    Embedded(Arc<[u8]>),
}

/// A rectangle of an image's pixels.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct ImagePart {
    pub image: Image,
    pub region: Region,
}

// With this, two `Arc`s of one tileset are compared by address. Its numbers are all finite.
impl Eq for Tileset {}

impl Tileset {
    /// Whether it has no tiles, and only stands for one that could not be read.
    pub fn is_placeholder(&self) -> bool {
        self.sheet.is_none() && self.tiles.is_empty()
    }

    /// Whether a tile id means the same picture in both, though they are in different maps.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.is_cut_like(other) && self.columns() == other.columns()
    }

    /// Whether both cut the same image into the same tiles, though it may have been resized.
    pub fn is_cut_like(&self, other: &Self) -> bool {
        match (&self.sheet, &other.sheet) {
            (Some(own), Some(others)) => {
                let cut = |sheet: &TileSheet| (sheet.margin, sheet.spacing);
                // An image may have been copied to another folder together with its map.
                let file = own.image.source.file_name().filter(|_| self.name == other.name);
                let is_copy = file.is_some() && file == others.image.source.file_name();
                (own.image == others.image || is_copy)
                    && (cut(own), self.tile_size) == (cut(others), other.tile_size)
            }
            (None, None) => self.name == other.name,
            _ => false,
        }
    }

    /// The id that one of its tiles has in a version of it whose sheet may have another width.
    pub fn id_in(&self, other: &Self, id: u32) -> Option<u32> {
        match self.columns().zip(other.columns()) {
            Some((own @ 1.., others @ 1..)) if id % own >= others => None,
            Some((own @ 1.., others @ 1..)) => {
                (id / own).checked_mul(others)?.checked_add(id % own)
            }
            _ => Some(id),
        }
    }

    fn columns(&self) -> Option<u32> {
        self.sheet.as_ref().map(|sheet| sheet.columns)
    }

    /// The image that a tile is in, and its pixels there.
    pub fn picture_of(&self, id: u32) -> Option<(&Image, Region)> {
        let Some(sheet) = &self.sheet else {
            return self.tiles.get(&id)?.image.as_ref().map(|part| (&part.image, part.region));
        };
        let start = |index: u32, side: i32| {
            let step = i64::from(side) + i64::from(sheet.spacing);
            i32::try_from(i64::from(sheet.margin) + i64::from(index) * step).ok()
        };
        let Size { width, height } = self.tile_size;
        let x = start(id.checked_rem(sheet.columns)?, width)?;
        Some((&sheet.image, Region::new(x, start(id / sheet.columns, height)?, width, height)))
    }
}

impl From<TileRef> for u64 {
    fn from(TileRef { tileset, id, flips }: TileRef) -> Self {
        let flips = [flips.horizontal, flips.vertical, flips.diagonal].map(Self::from);
        Self::from(id) << 19 | Self::from(tileset) << 3 | flips[0] | flips[1] << 1 | flips[2] << 2
    }
}

impl From<u64> for TileRef {
    fn from(bits: u64) -> Self {
        let [horizontal, vertical, diagonal] = [1, 2, 4].map(|bit| bits & bit != 0);
        let flips = Flips { horizontal, vertical, diagonal };
        Self { tileset: (bits >> 3) as u16, id: (bits >> 19) as u32, flips }
    }
}

impl ImageSource {
    pub fn file(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub fn file_name(&self) -> Option<&std::ffi::OsStr> {
        self.file()?.file_name()
    }
}

impl Flips {
    /// Whether the tile is as its tileset draws it.
    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }
}
