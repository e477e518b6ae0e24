//! Tiled's tilesets as those of a whole map, and the conversion from gids to their tiles.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{properties, shapes};
use crate::formats::codecs::common::parsed::ImageCutout;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::formats::codecs::tiled::cells::Gid;
use crate::formats::codecs::tiled::tileset::{self, TiledTilesets};
use crate::formats::codecs::tiled::{TiledFile, class_of};
use crate::formats::{Error, Fault};
use crate::level::{Region, Size};
use crate::map::{Image, ImagePart, Map, Point, TileInfo, TileRef, TileSheet, Tileset};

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
        let models = listed
            .0
            .iter()
            .map(|own| model(own, file.files).map(Arc::new).map_err(|fault| file.error(fault)));
        Ok(Self { models: models.collect::<Result<_, _>>()?, listed })
    }

    /// The tile that a gid of the map stands for. A gid that is in no tileset gets an empty
    /// placeholder tileset.
    pub fn tile(&mut self, gid: Gid) -> Option<TileRef> {
        let number = Some(gid.number()).filter(|&number| number != 0)?;
        let (tileset, id) = match self.listed.0.iter().rposition(|own| own.first_gid <= number) {
            Some(position) => (position as u16, number - self.listed.0[position].first_gid),
            None => (self.position_or_new(Tileset::default())?, number),
        };
        Some(TileRef { tileset, id, flips: gid.flips() })
    }

    /// The same for a gid of a template, which counts from the template's own tilesets.
    pub fn template_tile(
        &mut self,
        gid: Gid,
        own: &TiledTilesets,
        files: &dyn FileReader,
    ) -> Option<TileRef> {
        let (tileset, id) = own.owner(gid).filter(|_| gid.number() != 0)?;
        let is_it = |listed: &tileset::TiledTileset| {
            listed.folder == tileset.folder
                && listed.element.attributes == tileset.element.attributes
        };
        let tileset = match self.listed.0.iter().position(is_it) {
            Some(position) => position as u16,
            None => self.position_or_new(model(tileset, files).ok()?)?,
        };
        Some(TileRef { tileset, id, flips: gid.flips() })
    }

    fn position_or_new(&mut self, tileset: Tileset) -> Option<u16> {
        let known = self.models.iter().position(|known| known.is_same_as(&tileset));
        let position = known.unwrap_or(self.models.len());
        self.models.extend(known.is_none().then(|| Arc::new(tileset)));
        position.try_into().ok()
    }
}

fn model(own: &tileset::TiledTileset, files: &dyn FileReader) -> Result<Tileset, Fault> {
    let element = &own.element;
    let side = |key| element.number::<u16>(key).ok().flatten().unwrap_or(1).max(1).into();
    let offset = |key| element.child("tileoffset").map_or(Ok(0.0), |it| super::pixels(it, key));
    let mut tiles = BTreeMap::new();
    for (&id, &position) in &own.listed {
        tiles.insert(id, tile_info(own, id, &element.children[position], files)?);
    }
    for (&id, terrain) in &own.terrains {
        tiles.entry(id).or_default().terrain = Some(terrain.clone());
    }
    tiles.retain(|_, info| *info != TileInfo::default());
    Ok(Tileset {
        name: element.get("name").unwrap_or("").to_owned(),
        tile_size: Size::new(side("tilewidth"), side("tileheight")),
        offset: Point { x: offset("x")?, y: offset("y")? },
        is_drawn_at_cell_size: element.get("tilerendersize") == Some("grid"),
        keeps_shape: element.get("fillmode") == Some("preserve-aspect-fit"),
        sheet: own.sheet.as_ref().map(|sheet| TileSheet {
            image: image(sheet.whole.clone()),
            margin: sheet.margin as i32,
            spacing: sheet.spacing as i32,
            columns: sheet.columns as u32,
        }),
        tiles,
        ..Tileset::default()
    })
}

fn tile_info(
    own: &tileset::TiledTileset,
    id: u32,
    tile: &XmlElement,
    files: &dyn FileReader,
) -> Result<TileInfo, Fault> {
    let drawn = tile.all("objectgroup").flat_map(|group| group.all("object"));
    let whole = |cutout: &ImageCutout| {
        let stated = |key| tile.child("image")?.number::<u32>(key).ok()?;
        let size = stated("width")
            .zip(stated("height"))
            .or_else(|| tileset::measure(&cutout.image, files));
        let [width, height] = <[u32; 2]>::from(size.unwrap_or_default()).map(|it| it.min(1 << 16));
        Region::new(0, 0, width as i32, height as i32)
    };
    let part = |cutout: ImageCutout| ImagePart {
        region: cutout.region.unwrap_or_else(|| whole(&cutout)),
        image: image(cutout),
    };
    Ok(TileInfo {
        class: class_of(tile).unwrap_or("").to_owned(),
        properties: properties::read(tile),
        shapes: drawn.map(shapes::plain).collect::<Result<_, _>>()?,
        image: own.art(id).filter(|_| own.sheet.is_none()).map(part),
        terrain: None,
    })
}

pub(super) fn image(cutout: ImageCutout) -> Image {
    Image { source: cutout.image, colour_key: cutout.colour_key }
}

/// The first gid in a file of each of a map's tilesets, if the file lists it.
pub(super) fn first_gids(map: &Map, tilesets: &MapTilesets) -> Vec<Option<u32>> {
    let listed = || tilesets.listed.0.iter().zip(&tilesets.models).enumerate();
    let first_gid = |(position, own): (usize, &Arc<Tileset>)| {
        // A map may list one tileset twice.
        let same = listed().filter(|(_, (_, model))| model.is_same_as(own));
        let found = same.min_by_key(|&(at, (_, model))| (model.name != own.name, at != position));

        found.map(|(_, (listed, _))| listed.first_gid).or(own.is_placeholder().then_some(0))
    };
    map.tilesets.iter().enumerate().map(first_gid).collect()
}

/// The gid of a tile of a map, in a file where its tilesets have these first gids.
pub(super) fn gid_of(tile: TileRef, first_gids: &[Option<u32>]) -> Option<Gid> {
    let first = (*first_gids.get(usize::from(tile.tileset))?)?;
    Some(Gid::new(first.checked_add(tile.id)?, tile.flips))
}
