//! A map's tilesets as its files have them.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::cells::{Gid, from_base64};
use super::file::{TiledFile, class_of};
use super::pixels::pixels;
use super::{properties, shapes, terrains};
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::png;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::formats::{Error, Fault};
use crate::level::{Region, Size};
use crate::map::{Colour, Image, ImagePart, ImageSource, Point, TileInfo, TileSheet, Tileset};

/// The tilesets of a map or a template, in rising order of their first gids.
pub(super) struct TiledTilesets(pub Vec<TiledTileset>);

pub(super) struct TiledTileset {
    pub first_gid: u32,
    /// The element in the map, which may only point to a file.
    pub reference: XmlElement,
    /// One more than its highest id. In a collection of images, that may be above its count.
    pub id_count: u32,
    /// Where a tile object's position is on it, as fractions of its width and height.
    pub anchor: Point,
    pub model: Arc<Tileset>,
}

impl TiledTilesets {
    pub fn of(owner: &TiledFile<'_>) -> Result<Self, Error> {
        let open = |reference| TiledTileset::open(owner, reference);
        let mut all: Vec<_> = owner.root.all("tileset").map(open).collect::<Result<_, _>>()?;
        all.sort_by_key(|tileset| tileset.first_gid);
        Ok(Self(all))
    }

    /// The tileset that a gid is in, and its id there. As in Tiled, only the first gids decide, and
    /// not how many tiles a tileset has.
    pub fn owner(&self, gid: Gid) -> Option<(&TiledTileset, u32)> {
        let tileset = self.0.iter().rfind(|tileset| tileset.first_gid <= gid.number())?;
        Some((tileset, gid.number() - tileset.first_gid))
    }

    /// The first gid for one more tileset.
    pub fn next_gid(&self) -> u32 {
        self.0.last().map_or(1, |last| last.first_gid.saturating_add(last.id_count))
    }
}

impl TiledTileset {
    fn open(owner: &TiledFile<'_>, reference: &XmlElement) -> Result<Self, Error> {
        let first_gid = reference.number("firstgid").map_err(|fault| owner.error(fault))?;
        let own = match reference.get("source") {
            Some(source) => owner.open_referenced(reference, source, "tileset")?,
            None => owner.part(reference),
        };
        let (model, id_count) = read(&own).map_err(|fault| own.error(fault))?;
        Ok(Self {
            first_gid: first_gid.unwrap_or(1),
            reference: reference.clone(),
            id_count,
            anchor: anchor(&own.root),
            model: Arc::new(model),
        })
    }
}

/// A tileset, and one more than its highest id.
fn read(file: &TiledFile<'_>) -> Result<(Tileset, u32), Fault> {
    let root = &file.root;
    let side = |key| root.number::<u16>(key).map(|side| i32::from(side.unwrap_or(1).max(1)));
    let tile_size = Size::new(side("tilewidth")?, side("tileheight")?);
    let (sheet, in_sheet) = sheet(file, tile_size)?.unzip();
    let mut tiles = BTreeMap::new();
    for tile in root.all("tile") {
        tiles.insert(tile.required::<u32>("id")?, tile_info(tile, file, sheet.is_none())?);
    }
    let listed = tiles.keys().last().map_or(0, |id| id.saturating_add(1));
    let stated = root.number("tilecount").ok().flatten().unwrap_or(1);
    for (id, terrain) in terrains::of(root) {
        tiles.entry(id).or_default().terrain = Some(terrain);
    }
    tiles.retain(|_, info| *info != TileInfo::default());
    let offset = |key| root.child("tileoffset").map_or(Ok(0.0), |it| pixels(it, key));
    let tileset = Tileset {
        name: root.get("name").unwrap_or("").to_owned(),
        uid: None,
        tile_size,
        offset: Point { x: offset("x")?, y: offset("y")? },
        is_drawn_at_cell_size: root.get("tilerendersize") == Some("grid"),
        keeps_shape: root.get("fillmode") == Some("preserve-aspect-fit"),
        sheet,
        tiles,
    };
    Ok((tileset, in_sheet.unwrap_or(0).max(listed).max(stated)))
}

/// A tileset's one image, if it has one, and the number of tiles in that.
fn sheet(file: &TiledFile<'_>, tile_size: Size) -> Result<Option<(TileSheet, u32)>, Fault> {
    let root = &file.root;
    let Some(element) = root.child("image") else { return Ok(None) };
    let Some(image) = image(element, file) else { return Ok(None) };
    let stated = |key| root.number::<u16>(key).map(|found| i32::from(found.unwrap_or(0)));
    let (margin, spacing) = (stated("margin")?, stated("spacing")?);
    let (width, height) = size_of(element, &image, file.files)?;
    // As in Tiled, the margin is taken off one side only, and a partial tile is not counted.
    let fit = |length: u32, side: i32| {
        let room = i64::from(length) - i64::from(margin - spacing);
        u32::try_from(room / i64::from(side + spacing)).unwrap_or(0)
    };
    let columns = Some(fit(width, tile_size.width)).filter(|&fit| fit > 0);
    let columns = columns.unwrap_or(stated("columns")?.unsigned_abs());
    let count = columns.saturating_mul(fit(height, tile_size.height));
    Ok(Some((TileSheet { image, margin, spacing, columns }, count)))
}

fn tile_info(tile: &XmlElement, file: &TiledFile<'_>, has_image: bool) -> Result<TileInfo, Fault> {
    let drawn = tile.all("objectgroup").flat_map(|group| group.all("object"));
    let own_image = |element: &XmlElement| {
        let (image, number) = (image(element, file)?, |key| tile.number(key).ok().flatten());
        let region = match number("width").zip(number("height")) {
            Some((width, height)) => {
                Region::new(number("x").unwrap_or(0), number("y").unwrap_or(0), width, height)
            }
            None => {
                let size =
                    <[u32; 2]>::from(size_of(element, &image, file.files).unwrap_or_default());
                let [width, height] = size.map(|side| side.min(1 << 16) as i32);
                Region::new(0, 0, width, height)
            }
        };
        Some(ImagePart { image, region })
    };
    Ok(TileInfo {
        placement: None,
        class: class_of(tile).unwrap_or("").to_owned(),
        properties: properties::read(tile, &file.classes),
        shapes: drawn.map(|it| shapes::plain(it, &file.classes)).collect::<Result<_, _>>()?,
        image: tile.child("image").filter(|_| has_image).and_then(own_image),
        terrain: None,
    })
}

fn anchor(tileset: &XmlElement) -> Point {
    let stated = tileset.get("objectalignment").filter(|&stated| stated != "unspecified");
    let alignment = stated.unwrap_or("bottomleft");
    let along = |low, high| match () {
        () if alignment.contains(low) => 0.0,
        () if alignment.contains(high) => 1.0,
        () => 0.5,
    };
    Point { x: along("left", "right"), y: along("top", "bottom") }
}

pub(super) fn image(element: &XmlElement, file: &TiledFile<'_>) -> Option<Image> {
    let source = match element.get("source").filter(|source| !source.is_empty()) {
        Some(source) => ImageSource::File(file.resolve(source)),
        None => ImageSource::Embedded(from_base64(&element.child("data")?.text).ok()?.into()),
    };
    Some(Image { source, colour_key: element.get("trans").and_then(colour) })
}

/// The size of an image: as its element states it, or else as its file does.
fn size_of(
    element: &XmlElement,
    image: &Image,
    files: &dyn FileReader,
) -> Result<(u32, u32), Fault> {
    let stated = element.number("width")?.zip(element.number("height")?);
    Ok(stated.or_else(|| measure(&image.source, files)).unwrap_or_default())
}

fn measure(image: &ImageSource, files: &dyn FileReader) -> Option<(u32, u32)> {
    match image {
        ImageSource::File(path) => {
            png::dimensions(&files.read(files.is_file(path).then_some(path)?).ok()?)
        }
        ImageSource::Embedded(bytes) => png::dimensions(bytes),
    }
}

/// Tiled may leave out the `#`, and may put an alpha first.
pub(super) fn colour(text: &str) -> Option<Colour> {
    Colour::try_from(format!("#{}", text.get(text.len().checked_sub(6)?..)?)).ok()
}
