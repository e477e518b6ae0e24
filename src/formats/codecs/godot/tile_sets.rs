//! Godot's tile sets. Each of their sources becomes one tileset of a map.

use std::collections::BTreeMap;

use tscn::Value;

use super::cells::tile_id;
use super::file::FileSection;
use super::project::GodotProject;
use super::shapes::{self, PlayerMask, ShapeKind};
use super::sprites;
use super::transform::Transform;
use super::tree::{NodeId, NodeTree};
use super::values::PlainValue;
use crate::formats::codecs::common::limits::POINTS;
use crate::formats::{Error, Fault, paths};
use crate::level::{Region, Size};
use crate::map::{
    Flips, ImagePart, PicturePlacement, Point, Properties, PropertyValue, Rect, TerrainTile,
    TileInfo, Tileset,
};

/// The size of a tile and of an atlas's region, where a file gives none.
const USUAL_SIZE: Size = Size::new(16, 16);
/// The sides and corners of a tile, in the order of [`TerrainTile::parts`].
const TERRAIN_PARTS: [&str; 8] = [
    "top_side",
    "top_right_corner",
    "right_side",
    "bottom_right_corner",
    "bottom_side",
    "bottom_left_corner",
    "left_side",
    "top_left_corner",
];

/// The properties of something, by their keys.
type Settings<'a> = BTreeMap<&'a str, &'a Value>;

/// An atlas, or a collection of scenes.
pub(super) struct TileSource {
    pub tileset: Tileset,
    /// Why each scene that could not be read could not, by the id of its tile.
    pub failures: BTreeMap<u32, Error>,
}

/// Reads the sources of one tile set.
pub(super) struct TileSetReader<'a> {
    project: &'a GodotProject<'a>,
    set: &'a FileSection,
    settings: Settings<'a>,
    pub tile_size: Size,
}

impl<'a> TileSetReader<'a> {
    pub fn new(project: &'a GodotProject<'a>, set: &'a FileSection) -> Result<Self, Error> {
        let settings = settings_of(set);
        if let Some(shape) =
            settings.get("tile_shape").and_then(|it| it.number()).filter(|&it| it != 0.0)
        {
            let shape = match shape {
                1.0 => "isometric",
                2.0 => "half-offset",
                _ => "hexagonal",
            };
            return Err(
                set.error(format!("its tiles are {shape}, and only square grids can be read"))
            );
        }
        let tile_size = settings.get("tile_size").map_or(Some(USUAL_SIZE), |it| it.size());
        let tile_size = tile_size.filter(|it| it.area() > 0);
        let tile_size = tile_size.ok_or_else(|| set.error("its tile_size makes no sense"))?;
        Ok(Self { project, set, settings, tile_size })
    }

    /// Whether any of its physics layers stops a player.
    pub fn meets(&self, mask: PlayerMask) -> bool {
        let mut layers = self.settings.iter().filter(|it| it.0.ends_with("/collision_layer"));
        layers.any(|(_, bits)| mask.meets(Some(bits)))
    }

    /// Its sources, by their ids. With no mask, nothing in them collides.
    pub fn sources(&self, mask: Option<PlayerMask>) -> Result<BTreeMap<u16, TileSource>, Error> {
        let mut sources = BTreeMap::new();
        for (key, value) in &self.settings {
            let Some(Ok(id)) = key.strip_prefix("sources/").map(str::parse) else { continue };
            let Some(declaration) = self.set.file.declaration_of(value) else { continue };
            let section = self.project.resource(&declaration)?;
            self.project.spend(section.section().props.len()).map_err(|it| self.set.error(it))?;
            let mut source = self.empty_source();
            let name = match section.class() {
                "TileSetScenesCollectionSource" => self.read_scenes(&section, mask, &mut source),
                _ => self.read_atlas(&section, mask, &mut source.tileset)?,
            };
            source.tileset.name = if id == 0 { name } else { format!("{name} {id}") };
            sources.insert(id, source);
        }
        Ok(sources)
    }

    pub fn empty_source(&self) -> TileSource {
        let tileset = Tileset {
            tile_size: self.tile_size,
            is_drawn_at_cell_size: true,
            ..Tileset::default()
        };
        TileSource { tileset, failures: BTreeMap::new() }
    }

    /// Adds the tiles of an atlas to a tileset, and gives the name of its image.
    fn read_atlas(
        &self,
        atlas: &FileSection,
        mask: Option<PlayerMask>,
        tileset: &mut Tileset,
    ) -> Result<String, Error> {
        let settings = settings_of(atlas);
        let texture =
            atlas.declaration_in("texture").and_then(|it| sprites::texture(self.project, &it));
        let size = |key: &str| settings.get(key).and_then(|it| it.size());
        let [margins, gap] =
            ["margins", "separation"].map(|it| size(it).unwrap_or(Size::new(0, 0)));
        let side = size("texture_region_size").filter(|it| it.area() > 0).unwrap_or(USUAL_SIZE);
        let mut tiles = BTreeMap::<_, Settings<'_>>::new();
        for (key, value) in &settings {
            if let Some((tile, rest)) = tile_of_key(key) {
                tiles.entry(tile).or_default().insert(rest, value);
            }
        }
        for ([column, row, alternative], own) in tiles {
            let Some(id) = tile_id(column, row, alternative) else { continue };
            let span = size(&format!("{column}:{row}/size_in_atlas")).filter(|it| it.area() > 0);
            let span = span.unwrap_or(Size::new(1, 1));
            let (across, down) = (side.width + gap.width, side.height + gap.height);
            let image = texture.clone().map(|ImagePart { image, region }| {
                let x = region.x + margins.width + column as i32 * across;
                let y = region.y + margins.height + row as i32 * down;
                let (width, height) =
                    (span.width * across - gap.width, span.height * down - gap.height);
                ImagePart { image, region: Region::new(x, y, width, height) }
            });
            let mut info = TileInfo { image, terrain: self.terrain(&own), ..TileInfo::default() };
            info.placement = self.placement(&own, &info);
            if let Some(mask) = mask {
                self.add_collision(&own, mask, &mut info).map_err(|it| atlas.error(it))?;
            }
            self.add_custom_data(&own, &mut info.properties);
            tileset.tiles.insert(id, info);
        }
        let file = texture.as_ref().and_then(|it| it.image.source.file());
        Ok(file.map_or_else(|| "atlas".to_owned(), paths::stem))
    }

    fn placement(&self, own: &Settings<'_>, info: &TileInfo) -> Option<PicturePlacement> {
        let flag = |key| own.get(key).and_then(|it| it.flag()).unwrap_or(false);
        let flips = Flips {
            horizontal: flag("flip_h"),
            vertical: flag("flip_v"),
            diagonal: flag("transpose"),
        };
        let origin = own.get("texture_origin").and_then(|it| it.point()).unwrap_or_default();
        let size = info.image.as_ref()?.region.size();
        let (width, height) = (f64::from(size.width), f64::from(size.height));
        let (width, height) = if flips.diagonal { (height, width) } else { (width, height) };
        let rect = Rect::centred(Point { x: -origin.x, y: -origin.y }, width, height);
        let fills_cell = size == self.tile_size && origin == Point::default() && flips.is_none();
        (!fills_cell).then(|| self.in_cells(PicturePlacement { rect, flips }))
    }

    fn in_cells(&self, placement: PicturePlacement) -> PicturePlacement {
        let Size { width, height } = self.tile_size;
        let scale = Point { x: 1.0 / f64::from(width), y: 1.0 / f64::from(height) };
        let rect = Transform::new(Point::default(), 0.0, scale, 0.0).bounds_of(placement.rect);
        PicturePlacement { rect, ..placement }
    }

    /// From pixels around a cell's middle to those of a tile's picture, as if that filled the cell.
    fn picture_from_cell(&self, info: &TileInfo) -> Transform {
        let size = info.image.as_ref().map_or(self.tile_size, |it| it.region.size());
        let (width, height) = (f64::from(size.width), f64::from(size.height));
        let (across, down) = (f64::from(self.tile_size.width), f64::from(self.tile_size.height));
        let scale = Point { x: width / across, y: height / down };
        Transform::new(Point { x: width / 2.0, y: height / 2.0 }, 0.0, scale, 0.0)
    }

    /// A polygon that does not stop the player is there for an area to find. The name of its physics
    /// layer then says what the tile is.
    fn add_collision(
        &self,
        own: &Settings<'_>,
        mask: PlayerMask,
        info: &mut TileInfo,
    ) -> Result<(), Fault> {
        let (transform, mut names) = (self.picture_from_cell(info), Vec::new());
        let (mut blocking, mut others) = (Vec::new(), Vec::new());
        for (key, value) in own {
            let Some(polygon) = key.strip_suffix("/points") else { continue };
            let Some((layer, _)) = polygon.split_once("/polygon_") else { continue };
            let points = Vec::from_iter(value.points().into_iter().map(|it| transform.apply(it)));
            if points.len() < 3 || !layer.starts_with("physics_layer_") {
                continue;
            }
            POINTS.allow(points.len())?;
            let outline = shapes::outline(&points, ShapeKind::Polygon);
            let bits = self.settings.get(&*format!("{layer}/collision_layer")).copied();
            if mask.meets(bits) {
                let is_one_way = own.get(&*format!("{polygon}/one_way")).and_then(|it| it.flag());
                blocking.push((outline, is_one_way == Some(true)));
            } else {
                let number = PlayerMask::bits(bits).trailing_zeros() + 1;
                let name = self.project.setting(&format!("layer_names/2d_physics/layer_{number}"));
                names.push(name.unwrap_or(layer));
                others.push(outline);
            }
        }
        if !blocking.is_empty() {
            let is_one_way = blocking.iter().all(|it| it.1);
            names.push(if is_one_way { Properties::ONE_WAY } else { Properties::SOLID });
            others = blocking.into_iter().map(|it| it.0).collect();
        }
        names.dedup();
        info.properties
            .0
            .extend(names.into_iter().map(|it| (it.to_owned(), PropertyValue::Bool(true))));
        info.shapes = others;
        Ok(())
    }

    fn add_custom_data(&self, own: &Settings<'_>, properties: &mut Properties) {
        let named = |(key, value): (&&str, &&Value)| {
            let number = key.strip_prefix("custom_data_")?;
            let name = self.settings.get(&*format!("custom_data_layer_{number}/name"))?.as_str()?;
            Some((name.to_owned(), value.property()?))
        };
        properties.0.extend(own.iter().filter_map(named));
    }

    fn terrain(&self, own: &Settings<'_>) -> Option<TerrainTile> {
        let number = |key: &str| own.get(key)?.number().filter(|&it| it >= 0.0);
        let (set, terrain) = (number("terrain_set")?, number("terrain")?);
        let part =
            |name| number(&format!("terrains_peering_bit/{name}")).map_or(0, |it| (it + 1.0) as u8);
        let name = self.settings.get(&*format!("terrain_set_{set}/terrain_{terrain}/name"));
        let name = name.and_then(|it| it.as_str()).unwrap_or("").to_owned();
        Some(TerrainTile { set: set as u16, parts: TERRAIN_PARTS.map(part), name })
    }

    /// Adds a tile for each scene of a collection, and gives a name for the tileset.
    fn read_scenes(
        &self,
        scenes: &FileSection,
        mask: Option<PlayerMask>,
        source: &mut TileSource,
    ) -> String {
        for (key, value) in settings_of(scenes) {
            let number = key.strip_prefix("scenes/").and_then(|it| it.strip_suffix("/scene"));
            let id = number.and_then(|it| tile_id(0, 0, it.parse().ok()?));
            let Some((id, declaration)) = id.zip(scenes.file.declaration_of(value)) else {
                continue;
            };
            match self.scene_tile(&declaration, mask) {
                Ok(info) => drop(source.tileset.tiles.insert(id, info)),
                Err(error) => drop(source.failures.insert(id, error)),
            }
        }
        "scenes".to_owned()
    }

    fn scene_tile(
        &self,
        declaration: &FileSection,
        mask: Option<PlayerMask>,
    ) -> Result<TileInfo, Error> {
        let (project, root) = (self.project, NodeId::ROOT);
        let tree = NodeTree::new(project, &project.file_of(declaration)?)?;
        let mut info = TileInfo { class: paths::stem(&tree.file.path), ..TileInfo::default() };
        if let Some(sprite) = sprites::first(project, &tree, root, Transform::IDENTITY)
            && shapes::is_in_reach(sprite.placement.rect)
        {
            (info.image, info.placement) =
                (Some(sprite.part), Some(self.in_cells(sprite.placement)));
        }
        // A scene collides by itself, even in a layer whose tiles do not.
        let all = shapes::colliders(project, &tree, root, self.picture_from_cell(&info));
        if let Some(collision) =
            shapes::collision(&tree, root, all, mask.unwrap_or(PlayerMask::ALL))
        {
            let blocking = collision.blocking.map(|it| (it.to_owned(), PropertyValue::Bool(true)));
            info.properties.0.extend(blocking);
            info.shapes.push(collision.outline);
        }
        Ok(info)
    }
}

fn settings_of(section: &FileSection) -> Settings<'_> {
    section.section().props.iter().map(|it| (&*it.key, &it.value)).collect()
}

/// The column, the row and the alternative in a key such as `3:1/0/flip_h`, and the rest of it.
fn tile_of_key(key: &str) -> Option<([u32; 3], &str)> {
    let (column, rest) = key.split_once(':')?;
    let (row, rest) = rest.split_once('/')?;
    let (alternative, rest) = rest.split_once('/').unwrap_or((rest, ""));
    Some(([column.parse().ok()?, row.parse().ok()?, alternative.parse().ok()?], rest))
}
