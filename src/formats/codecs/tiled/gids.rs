//! From the tiles of a map to the gids of the file that it is written into. That file's tilesets
//! may be others than the map's, in another order, or have grown since the map was read.

use std::sync::Arc;

use super::cells::{self, Gid};
use super::file::TiledFile;
use super::tileset_files::{TiledTileset, TiledTilesets};
use crate::formats::Error;
use crate::map::{ImageSource, Map, TileRef, Tileset};

/// Where in a file each tileset of a map is, if the file lists it.
pub(super) struct GidTable<'a> {
    own: &'a [Arc<Tileset>],
    listed: Vec<Option<ListedTileset>>,
}

struct ListedTileset {
    /// Its place among the file's.
    position: usize,
    first_gid: u32,
    model: Arc<Tileset>,
}

impl<'a> GidTable<'a> {
    pub fn new(map: &'a Map, file: &TiledTilesets) -> Self {
        let find = |(position, own): (usize, &Arc<Tileset>)| {
            // A map may list one tileset twice.
            let same = file.0.iter().enumerate().filter(|(_, it)| is_version_of(&it.model, own));
            let (position, TiledTileset { first_gid, model, .. }) =
                same.min_by_key(|&(at, it)| (it.model.name != own.name, at != position))?;
            Some(ListedTileset { position, first_gid: *first_gid, model: Arc::clone(model) })
        };
        Self { own: &map.tilesets, listed: map.tilesets.iter().enumerate().map(find).collect() }
    }

    /// Whether the file lacks the map's tileset at this position.
    pub fn lacks(&self, position: usize) -> bool {
        matches!(self.listed.get(position), Some(None)) && !self.own[position].is_placeholder()
    }

    pub fn gid(&self, tile: TileRef) -> Option<Gid> {
        let own = self.own.get(usize::from(tile.tileset))?;
        let number = match &self.listed[usize::from(tile.tileset)] {
            Some(listed) => listed.first_gid.checked_add(own.id_in(&listed.model, tile.id)?)?,
            // A gid that was in no tileset is written back as it came.
            None => own.is_placeholder().then_some(tile.id)?,
        };
        Some(Gid::new(number, tile.flips))
    }

    /// If a tileset has grown, so that some of these tiles would get gids of the next one, numbers
    /// the file's tiles anew, as Tiled does on saving. Says whether it did.
    pub fn make_room(
        &self,
        used: &[TileRef],
        tilesets: &TiledTilesets,
        file: &mut TiledFile<'_>,
    ) -> Result<bool, Error> {
        let old = &tilesets.0;
        let mut counts = Vec::from_iter(old.iter().map(|it| it.id_count));
        let mut overlaps = false;
        for &tile in used {
            let listed = self.listed.get(usize::from(tile.tileset)).and_then(Option::as_ref);
            let Some((listed, gid)) = listed.zip(self.gid(tile)) else { continue };
            let count = &mut counts[listed.position];
            *count = (*count).max(gid.number().saturating_sub(listed.first_gid) + 1);
            overlaps |= old.get(listed.position + 1).is_some_and(|it| it.first_gid <= gid.number());
        }
        if !overlaps {
            return Ok(false);
        }
        let mut firsts = vec![old[0].first_gid];
        for (at, next) in old.iter().enumerate().skip(1) {
            let room = counts[at - 1].max(next.first_gid - old[at - 1].first_gid);
            firsts.push(firsts[at - 1].saturating_add(room));
        }
        let renumber = |gid: Gid| match old.iter().rposition(|it| it.first_gid <= gid.number()) {
            Some(at) => Gid(gid.0.saturating_add(firsts[at] - old[at].first_gid)),
            None => gid,
        };
        let mut outcome = Ok(());
        file.root.children.iter_mut().for_each(|child| match &*child.name {
            "tileset" => {
                let first = child.number("firstgid").ok().flatten().unwrap_or(1);
                child.set("firstgid", renumber(Gid(first)).0);
            }
            _ => child.visit(&mut |element| match element.number("gid") {
                Ok(Some(gid)) if element.name == "object" => {
                    element.set("gid", renumber(Gid(gid)).0);
                }
                _ if element.name == "layer" && outcome.is_ok() => {
                    outcome = cells::change_each(element, &renumber);
                }
                _ => {}
            }),
        });
        outcome.map(|()| true).map_err(|fault| file.error(fault))
    }
}

/// Whether a file's tileset is a map's, perhaps with a wider or a narrower image.
pub(super) fn is_version_of(listed: &Tileset, own: &Tileset) -> bool {
    match own.sheet.as_ref().map(|sheet| &sheet.image.source) {
        // A tileset that Waytile has made holds its image until it is written.
        Some(ImageSource::Embedded(_)) if listed.name == own.name => true,
        _ => listed.is_cut_like(own),
    }
}
