//! A map's tilesets: what each gid is, and what it looks like.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::cells::{Gid, from_base64};
use super::{TiledFile, class_of, hints, properties, property_list};
use crate::formats::codecs::common::export_tileset::{ExportTileset, SYMBOL_PROPERTY};
use crate::formats::codecs::common::parsed::{ImageCutout, TileKind};
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::png;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::formats::paths::{self, UniqueNames};
use crate::formats::{Error, Fault};
use crate::game::{Game, TileOrigin, TilesetTile};
use crate::level::Region;
use crate::map::{Colour, Flips, ImageSource, TerrainTile};

/// The tilesets of a map or a template, in rising order of their first gids.
pub(super) struct TiledTilesets(pub Vec<TiledTileset>);

/// A tileset as Tiled's files have it.
pub(super) struct TiledTileset {
    pub name: String,
    pub first_gid: u32,
    /// The element in the map, which may only point to a file.
    pub reference: XmlElement,
    /// The tileset itself.
    pub element: XmlElement,
    pub folder: PathBuf,
    pub sheet: Option<TilesetImage>,
    /// The position in `element` of each tile that is listed.
    pub listed: BTreeMap<u32, usize>,
    pub terrains: BTreeMap<u32, TerrainTile>,
}

/// One image, cut into equal tiles.
pub(super) struct TilesetImage {
    pub whole: ImageCutout,
    tile: (i64, i64),
    pub margin: i64,
    pub spacing: i64,
    pub columns: i64,
    rows: i64,
}

impl TiledTilesets {
    pub fn of(owner: &TiledFile<'_>) -> Result<Self, Error> {
        let mut names = UniqueNames::default();
        let open = |reference| TiledTileset::open(owner, reference, &mut names);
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

    pub fn named(&self, name: &str) -> Option<&TiledTileset> {
        self.0.iter().find(|tileset| tileset.name == name)
    }

    /// What a gid is, in terms that do not depend on the map.
    pub fn tile(&self, gid: Gid) -> TilesetTile {
        let (tileset, id) = self.owner(gid).map_or(("", gid.number()), |(set, id)| (&set.name, id));
        TilesetTile { tileset: tileset.to_owned(), id, flips: gid.flips() }
    }

    pub fn gid(&self, tile: &TilesetTile) -> Option<Gid> {
        let first = match self.named(&tile.tileset) {
            None if tile.tileset.is_empty() && self.0.is_empty() => 0,
            tileset => tileset?.first_gid,
        };
        Some(Gid::new(first.checked_add(tile.id)?, tile.flips))
    }

    /// The first gid for one more tileset.
    pub fn next_gid(&self) -> u32 {
        self.0.last().map_or(1, |last| last.first_gid.saturating_add(last.id_count()))
    }

    pub fn tile_kind(&self, gid: Gid) -> TileKind {
        if gid.number() == 0 {
            return TileKind::plain(TileOrigin::Empty);
        }
        let mut tile_kind = TileKind::plain(TileOrigin::Tiled(self.tile(gid)));
        if let Some((tileset, id)) = self.owner(gid) {
            tile_kind.art = tileset.art(id).map(|art| ImageCutout { flips: gid.flips(), ..art });
            tileset.describe(id, &mut tile_kind);
        }
        tile_kind
    }
}

impl TiledTileset {
    fn open(
        owner: &TiledFile<'_>,
        reference: &XmlElement,
        names: &mut UniqueNames,
    ) -> Result<Self, Error> {
        let first_gid = reference.number("firstgid").map_err(|fault| owner.error(fault))?;
        let own = match reference.get("source") {
            Some(source) => open_referenced(owner, reference, source, "tileset")?,
            None => {
                TiledFile { path: owner.path.clone(), root: reference.clone(), files: owner.files }
            }
        };
        let (folder, mut listed) = (own.folder(), BTreeMap::new());
        for (position, tile) in own.root.children.iter().enumerate() {
            if tile.name == "tile" {
                listed.insert(tile.required("id").map_err(|fault| own.error(fault))?, position);
            }
        }
        Ok(Self {
            name: names.claim(own.root.get("name").unwrap_or("Tileset"), ' '),
            first_gid: first_gid.unwrap_or(1),
            reference: reference.clone(),
            sheet: TilesetImage::of(&own).map_err(|fault| own.error(fault))?,
            terrains: super::terrains::of(&own.root),
            element: own.root,
            folder,
            listed,
        })
    }

    /// One more than its highest id. In a collection of images, that may be above its count.
    fn id_count(&self) -> u32 {
        let in_sheet =
            self.sheet.as_ref().map_or(0, |sheet| sheet.columns.saturating_mul(sheet.rows));
        let listed = self.listed.keys().last().map_or(0, |id| id.saturating_add(1));
        let stated = self.element.number("tilecount").ok().flatten().unwrap_or(1);
        u32::try_from(in_sheet).unwrap_or(u32::MAX).max(listed).max(stated)
    }

    /// Where a tile object's position is on it, as fractions of its width and height.
    pub fn anchor(&self) -> (f64, f64) {
        let stated = self.element.get("objectalignment").filter(|&stated| stated != "unspecified");
        let alignment = stated.unwrap_or("bottomleft");
        let along = |low, high| match () {
            () if alignment.contains(low) => 0.0,
            () if alignment.contains(high) => 1.0,
            () => 0.5,
        };
        (along("left", "right"), along("top", "bottom"))
    }

    pub fn listed(&self, id: u32) -> Option<&XmlElement> {
        self.listed.get(&id).map(|&position| &self.element.children[position])
    }

    /// Gives a kind of tile the name, the hints and any Waytile symbol that the tileset has for it.
    fn describe(&self, id: u32, tile_kind: &mut TileKind) {
        let terrain = self.terrains.get(&id).map(|tile| &tile.name).filter(|it| !it.is_empty());
        tile_kind.name = format!("{} {id}", terrain.unwrap_or(&self.name));
        tile_kind.hints.extend(terrain.cloned());
        let Some(tile) = self.listed(id) else { return };
        let image = tile.child("image").and_then(|image| image.get("source"));
        let image =
            image.filter(|_| tile.get("width").is_none()).map(|at| paths::stem(at.as_ref()));
        if let Some(name) = class_of(tile).map(String::from).or(image.clone()) {
            tile_kind.name = name;
        }
        let own_hints = hints(tile).into_iter().chain(image).chain(self.collision_hints(tile));
        tile_kind.hints.splice(0..0, own_hints);
        let symbol = properties(tile).find(|(name, _)| *name == SYMBOL_PROPERTY);
        if let Some(symbol) = symbol.and_then(|(_, symbol)| symbol.chars().next()) {
            tile_kind.origin = TileOrigin::Symbol(symbol);
        }
    }

    /// Collision shapes make a tile solid, or one-way if they are only a thin top.
    fn collision_hints(&self, tile: &XmlElement) -> Vec<String> {
        let shapes: Vec<_> =
            tile.all("objectgroup").flat_map(|group| group.all("object")).collect();
        let pixels = |element: &XmlElement, key| element.number(key).ok().flatten().unwrap_or(0.0);
        let third = pixels(&self.element, "tileheight") / 3.0;
        let is_thin_top = |shape: &&XmlElement| {
            let height: f64 = pixels(shape, "height");
            height > 0.0 && pixels(shape, "y") + height <= third
        };
        let kind = if shapes.iter().all(is_thin_top) { "one-way" } else { "collision" };
        let own_hints = shapes.iter().flat_map(|shape| hints(shape));
        own_hints.chain(shapes.first().map(|_| kind.to_owned())).collect()
    }

    pub fn art(&self, id: u32) -> Option<ImageCutout> {
        if let Some(sheet) = &self.sheet {
            return sheet.cutout(id);
        }
        let tile = self.listed(id)?;
        let number = |key| tile.number(key).ok().flatten();
        let region = number("width").zip(number("height")).map(|(width, height)| {
            Region::new(number("x").unwrap_or(0), number("y").unwrap_or(0), width, height)
        });
        Some(ImageCutout { region, ..image(tile.child("image")?, &self.folder)? })
    }

    /// A tileset of a game's own art, whose image is beside it.
    pub fn of_own_art(own_art: &ExportTileset<'_>, game: &Game) -> XmlElement {
        let (side, name) = (own_art.side(), own_art.name());
        let image = (XmlElement::new("image").with("source", format!("{name}.png")))
            .with("width", ExportTileset::COLUMNS * side)
            .with("height", own_art.rows() * side);
        let tiles = own_art.tiles().map(|(id, tile)| {
            let role = ("role", game.role(tile).name().to_owned());
            let properties = property_list([role, (SYMBOL_PROPERTY, game.symbol(tile).into())]);
            XmlElement::new("tile")
                .with("id", id)
                .with("type", game.tile_name(tile))
                .holding([properties])
        });
        (XmlElement::new("tileset")
            .with("name", name)
            .with("tilewidth", side)
            .with("tileheight", side))
        .with("tilecount", ExportTileset::COLUMNS * own_art.rows())
        .with("columns", ExportTileset::COLUMNS)
        .holding([image].into_iter().chain(tiles))
    }
}

/// Opens the tileset or the template that an element points to.
pub(super) fn open_referenced<'a>(
    owner: &TiledFile<'a>,
    pointer: &XmlElement,
    written: &str,
    kind: &str,
) -> Result<TiledFile<'a>, Error> {
    let path = paths::resolve(&owner.folder(), written);
    if !owner.files.is_file(&path) {
        return Err(owner.error(pointer.fault(format!("its {kind} {} is missing", path.display()))));
    }
    TiledFile::open(&path, kind, owner.files)
}

impl TilesetImage {
    fn of(tileset: &TiledFile<'_>) -> Result<Option<Self>, Fault> {
        let root = &tileset.root;
        let Some(element) = root.child("image") else { return Ok(None) };
        let Some(whole) = image(element, &tileset.folder()) else { return Ok(None) };
        let pixels = |key| root.number::<u16>(key).map(|found| i64::from(found.unwrap_or(0)));
        let tile = (pixels("tilewidth")?.max(1), pixels("tileheight")?.max(1));
        let (margin, spacing) = (pixels("margin")?, pixels("spacing")?);
        let stated = element.number::<u32>("width")?.zip(element.number::<u32>("height")?);
        let (width, height) =
            stated.or_else(|| measure(&whole.image, tileset.files)).unwrap_or((0, 0));
        // As in Tiled, the margin is taken off one side only, and a partial tile is not counted.
        let fit = |length: u32, side: i64| {
            ((i64::from(length) - margin + spacing) / (side + spacing)).max(0)
        };
        let columns = Some(fit(width, tile.0)).filter(|&fit| fit > 0).unwrap_or(pixels("columns")?);
        Ok(Some(Self { whole, tile, margin, spacing, columns, rows: fit(height, tile.1) }))
    }

    fn cutout(&self, id: u32) -> Option<ImageCutout> {
        let (column, row) =
            (i64::from(id).checked_rem(self.columns)?, i64::from(id) / self.columns);
        let start =
            |index: i64, side: i64| i32::try_from(self.margin + index * (side + self.spacing)).ok();
        let (x, y) = (start(column, self.tile.0)?, start(row, self.tile.1)?);
        let region = Region::new(x, y, self.tile.0 as i32, self.tile.1 as i32);
        Some(ImageCutout { region: Some(region), ..self.whole.clone() })
    }
}

pub(super) fn image(element: &XmlElement, folder: &std::path::Path) -> Option<ImageCutout> {
    let image = match element.get("source").filter(|source| !source.is_empty()) {
        Some(source) => ImageSource::File(paths::resolve(folder, source)),
        None => ImageSource::Embedded(from_base64(&element.child("data")?.text).ok()?.into()),
    };
    let colour_key = element.get("trans").and_then(colour);
    Some(ImageCutout { image, region: None, flips: Flips::default(), colour_key })
}

/// The width and the height of a PNG image.
pub(super) fn measure(image: &ImageSource, files: &dyn FileReader) -> Option<(u32, u32)> {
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
