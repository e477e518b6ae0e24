//! From the gids of a map's file to the tiles of a map.

use std::sync::Arc;

use super::cells::Gid;
use super::file::TiledFile;
use super::tileset_files::TiledTilesets;
use crate::formats::Error;
use crate::map::{TileRef, Tileset};

/// The tilesets of a map, and after them any that only its templates have.
pub(super) struct MapTilesets {
    /// Those that the map's file lists.
    pub listed: TiledTilesets,
    /// The same and then the templates', as a whole map has them.
    pub models: Vec<Arc<Tileset>>,
}

impl MapTilesets {
    pub fn of(file: &TiledFile<'_>) -> Result<Self, Error> {
        let listed = TiledTilesets::of(file)?;
        if listed.0.len() > u16::MAX.into() {
            return Err(Error::new(&file.path, format!("it has more than {} tilesets", u16::MAX)));
        }
        Ok(Self { models: listed.0.iter().map(|own| Arc::clone(&own.model)).collect(), listed })
    }

    /// The tile that a gid of the map stands for. A gid that is in no tileset gets an empty
    /// placeholder tileset.
    pub fn tile(&mut self, gid: Gid) -> Option<TileRef> {
        let number = Some(gid.number()).filter(|&number| number != 0)?;
        let (tileset, id) = match self.listed.0.iter().rposition(|own| own.first_gid <= number) {
            Some(position) => (position as u16, number - self.listed.0[position].first_gid),
            None => (self.position_or_new(&Arc::default())?, number),
        };
        Some(TileRef { tileset, id, flips: gid.flips() })
    }

    /// The same for a gid of a template, which counts from the template's own tilesets.
    pub fn template_tile(&mut self, gid: Gid, own: &TiledTilesets) -> Option<TileRef> {
        let (tileset, id) = own.owner(gid).filter(|_| gid.number() != 0)?;
        Some(TileRef { tileset: self.position_or_new(&tileset.model)?, id, flips: gid.flips() })
    }

    fn position_or_new(&mut self, tileset: &Arc<Tileset>) -> Option<u16> {
        let same = self.models.iter().enumerate().filter(|(_, known)| known.is_same_as(tileset));
        let known = same.min_by_key(|(_, known)| known.name != tileset.name).map(|(at, _)| at);
        let position = known.unwrap_or(self.models.len());
        self.models.extend(known.is_none().then(|| Arc::clone(tileset)));
        position.try_into().ok()
    }
}
