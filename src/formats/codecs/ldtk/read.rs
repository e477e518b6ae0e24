//! Reading a project's levels as layers of tiles and lists of objects.

use std::collections::BTreeMap;

use serde_json::Value;

use super::LdtkProject;
use super::lenient_json::{LenientJson, pair};
use crate::formats::codecs::common::export_tileset::SYMBOL_PROPERTY;
use crate::formats::codecs::common::parsed::{
    CellBudget, GridPlacement, ImageCutout, ParsedFile, ParsedLayer, ParsedLevel, ParsedObject,
    TileKind, TileKindId, TileKinds, grid_of, try_map,
};
use crate::formats::{Error, Fault, Format, paths};
use crate::game::{TileOrigin, TilesetTile};
use crate::level::{Cell, Grid, Region, Size};
use crate::map::{Colour, Flips, ImageSource, Rect};

/// Reads the levels of one project, which share their kinds of tile.
pub(super) struct LdtkLevelReader<'a> {
    project: &'a LdtkProject,
    pub kinds: TileKinds,
    budget: CellBudget,
}

pub(super) fn document(project: &LdtkProject) -> Result<ParsedFile, Error> {
    let mut reader = LdtkLevelReader::new(project);
    let read = |(level, name)| Ok(ParsedLevel { name, ..reader.map(level)? });
    let maps = project.levels().zip(project.level_names()).map(read).collect::<Result<_, Fault>>();
    let maps = maps.map_err(|fault| fault.in_file(&project.path))?;
    Ok(ParsedFile { maps, kinds: reader.kinds, ..ParsedFile::new(&project.path, Format::Ldtk) })
}

/// The cell that a tile of a layer is in. LDtk itself uses the cell number in `d`, so that comes
/// first. The pixels in `px` are there for games.
pub(super) fn cell_of(tile: &Value, layer: &Value) -> Cell {
    let (width, grid) = (layer.int("__cWid").max(1), layer.real("__gridSize").max(1.0));
    match tile["d"].as_array().and_then(|ids| Some(ids.last()?.as_f64()? as u64)) {
        Some(id) => Cell::new((id % width as u64) as i32, (id / width as u64).min(1 << 30) as i32),
        None => Cell::new((pair(&tile["px"]).0 / grid) as i32, (pair(&tile["px"]).1 / grid) as i32),
    }
}

/// A layer's values. Before `intGridCsv` they were listed sparsely, and were one lower.
pub(super) fn int_grid(layer: &Value, size: Size) -> Result<Grid<i64>, Fault> {
    if let Some(values) = layer["intGridCsv"].as_array() {
        let value = |value: &Value| {
            // Some tools write every number with a fraction.
            let whole = value.as_f64().filter(|it| it.fract() == 0.0).map(|it| it as i64);
            whole.ok_or_else(|| Fault::new(format!("{value} is not an IntGrid value")))
        };
        return grid_of(size, values.iter().map(value).collect::<Result<_, _>>()?);
    }
    let mut grid = Grid::filled(size, 0);
    for entry in layer.list("intGrid") {
        let id = entry.int("coordId") as i32;
        grid.set(Cell::new(id % size.width, id / size.width), entry.int("v") + 1);
    }
    Ok(grid)
}

impl<'a> LdtkLevelReader<'a> {
    pub fn new(project: &'a LdtkProject) -> Self {
        Self { project, kinds: TileKinds::default(), budget: CellBudget::default() }
    }

    /// Its objects are the entities of all its layers, in order.
    pub fn map(&mut self, level: &Value) -> Result<ParsedLevel, Fault> {
        let name = level.text("identifier");
        let mut map = ParsedLevel {
            name: name.to_owned(),
            background: colour(level, "__bgColor"),
            ..ParsedLevel::default()
        };
        for layer in level.list("layerInstances") {
            let place = format!("level {name:?}, layer {:?}", layer.text("__identifier"));
            self.layer(layer, &mut map).map_err(|fault| fault.within(place))?;
        }
        // LDtk lists its top layer first.
        map.layers.reverse();
        Ok(map)
    }

    fn layer(&mut self, layer: &Value, map: &mut ParsedLevel) -> Result<(), Fault> {
        let (left, top) = (layer.real("__pxTotalOffsetX"), layer.real("__pxTotalOffsetY"));
        for entity in layer.list("entityInstances") {
            let (width, height) = (entity.real("width"), entity.real("height"));
            let ((x, y), pivot) = (pair(&entity["px"]), pair(&entity["__pivot"]));
            let bounds = Rect {
                left: left + x - pivot.0 * width,
                top: top + y - pivot.1 * height,
                width,
                height,
            };
            map.objects
                .push(ParsedObject { tile_kind: self.kinds.add(self.entity(entity))?, bounds });
        }
        let is_int_grid = match layer.text("__type") {
            "IntGrid" => true,
            "Tiles" => false,
            _ => return Ok(()),
        };
        let size = self.budget.allow(layer.int("__cWid"), layer.int("__cHei"))?;
        let side = layer.int("__gridSize").max(1) as f64;
        map.layers.push(ParsedLayer {
            name: layer.text("__identifier").to_owned(),
            cells: if is_int_grid { self.values(layer, size)? } else { self.tiles(layer, size)? },
            frame: GridPlacement { left, top, cell_width: side, cell_height: side },
            is_hidden: layer["visible"] == false,
            is_int_grid,
            line: None,
        });
        Ok(())
    }

    fn values(&mut self, layer: &Value, size: Size) -> Result<Grid<TileKindId>, Fault> {
        let (values, mut known) = (int_grid(layer, size)?, BTreeMap::new());
        try_map(&values, |value| {
            let add = || self.kinds.add(value_kind(self.project, layer, value, &values));
            known.entry(value).or_insert_with(add).clone()
        })
    }

    /// Where tiles are stacked in a cell, the top one counts.
    fn tiles(&mut self, layer: &Value, size: Size) -> Result<Grid<TileKindId>, Fault> {
        let mut cells = Grid::filled(size, self.kinds.add(TileKind::plain(TileOrigin::Empty))?);
        let tileset =
            self.project.def("tilesets", &layer["__tilesetDefUid"]).unwrap_or(&Value::Null);
        let mut known = BTreeMap::new();
        for tile in layer.list("gridTiles") {
            let add = || self.kinds.add(placed_tile_kind(self.project, tileset, tile));
            let key = (tile["src"].to_string(), tile.int("f"));
            cells.set(cell_of(tile, layer), known.entry(key).or_insert_with(add).clone()?);
        }
        Ok(cells)
    }

    fn entity(&self, entity: &Value) -> TileKind {
        let kind = entity.text("__identifier").to_owned();
        let def = self.project.def("entities", &entity["defUid"]).unwrap_or(&Value::Null);
        let tags = def.list("tags").iter().filter_map(Value::as_str).map(String::from);
        TileKind {
            origin: TileOrigin::Object(kind.clone()),
            hints: [kind.clone()].into_iter().chain(tags).collect(),
            name: kind,
            art: rectangle(self.project, &def["tileRect"]),
            colour: colour(def, "color"),
        }
    }
}

fn value_kind(project: &LdtkProject, layer: &Value, value: i64, values: &Grid<i64>) -> TileKind {
    if value == 0 {
        return TileKind::plain(TileOrigin::Empty);
    }
    let name = layer.text("__identifier");
    let layer_def = project.def("layers", &layer["layerDefUid"]).unwrap_or(&Value::Null);
    let def = value_def(layer_def, value).unwrap_or(&Value::Null);
    let group =
        layer_def.list("intGridValuesGroups").iter().find(|group| group["uid"] == def["groupUid"]);
    let words = [def.text("identifier"), group.map_or("", |group| group.text("identifier"))];
    TileKind {
        origin: value_symbol(project, def)
            .map_or(TileOrigin::IntGrid(name.to_owned(), value), TileOrigin::Symbol),
        name: if words[0].is_empty() {
            format!("{name} {value}")
        } else {
            words[0].replace('_', " ")
        },
        hints: words.map(String::from).into(),
        art: rectangle(project, &def["tile"])
            .or_else(|| usual_auto_tile(project, layer, value, values)),
        colour: colour(def, "color"),
    }
}

/// Values are listed in any order. In the oldest files they are not numbered, and count from 1.
fn value_def(layer_def: &Value, value: i64) -> Option<&Value> {
    let numbered = layer_def.list("intGridValues").iter().zip(1..);
    numbered
        .into_iter()
        .find(|(def, place)| def["value"].as_i64().unwrap_or(*place) == value)
        .map(|found| found.0)
}

/// The game's symbol for an IntGrid value that Waytile defined, which its icon carries.
pub(super) fn value_symbol(project: &LdtkProject, def: &Value) -> Option<char> {
    let icon = &def["tile"];
    let tileset = project.def("tilesets", &icon["tilesetUid"])?;
    symbol(tileset, tile_id(tileset, icon.int("x"), icon.int("y")))
}

/// The tile that the auto-layer's rules draw most often on an IntGrid value.
fn usual_auto_tile(
    project: &LdtkProject,
    layer: &Value,
    value: i64,
    values: &Grid<i64>,
) -> Option<ImageCutout> {
    let mut counts = BTreeMap::new();
    for tile in layer.list("autoLayerTiles") {
        if values.get(cell_of(tile, layer)) == Some(value) {
            counts.entry(tile["src"].to_string()).or_insert((0, tile)).0 += 1;
        }
    }
    let (_, tile) = counts.into_values().max_by_key(|&(count, _)| count)?;
    placed_tile_kind(project, project.def("tilesets", &layer["__tilesetDefUid"])?, tile).art
}

/// The columns and the rows of a tileset. Unlike in Tiled, a partial tile at the edge counts.
pub(super) fn tile_counts(tileset: &Value) -> [i64; 2] {
    let step = (tileset.int("tileGridSize") + tileset.int("spacing")).max(1);
    let count = |key| ((tileset.int(key) - 2 * tileset.int("padding") + step - 1) / step).max(1);
    ["pxWid", "pxHei"].map(count)
}

pub(super) fn columns(tileset: &Value) -> i64 {
    tile_counts(tileset)[0]
}

/// How a placed tile is flipped.
pub(super) fn flips_of(tile: &Value) -> Flips {
    let bits = tile.int("f");
    Flips { horizontal: bits & 1 != 0, vertical: bits & 2 != 0, diagonal: false }
}

/// The id of the tile whose top left pixel in its tileset's image is this one.
pub(super) fn tile_id(tileset: &Value, x: i64, y: i64) -> i64 {
    let step = (tileset.int("tileGridSize") + tileset.int("spacing")).max(1);
    let index = |pixel: i64| (pixel - tileset.int("padding")) / step;
    index(y).saturating_mul(columns(tileset)).saturating_add(index(x))
}

/// The top left pixel of a tile in its tileset's image.
pub(super) fn tile_source(tileset: &Value, id: u32) -> [i64; 2] {
    let (id, step) = (i64::from(id), tileset.int("tileGridSize") + tileset.int("spacing"));
    [id % columns(tileset), id / columns(tileset)]
        .map(|index| index.saturating_mul(step).saturating_add(tileset.int("padding")))
}

fn placed_tile_kind(project: &LdtkProject, tileset: &Value, tile: &Value) -> TileKind {
    let (x, y) = pair(&tile["src"]);
    let (x, y, side) = (x as i32, y as i32, tileset.int("tileGridSize") as i32);
    let (id, name) = (tile_id(tileset, x.into(), y.into()), tileset.text("identifier"));
    let flips = flips_of(tile);
    let tags =
        tileset.list("enumTags").iter().filter(|tag| tag.list("tileIds").contains(&id.into()));
    let mut hints: Vec<_> = tags.map(|tag| tag.text("enumValueId").to_owned()).collect();
    let called = hints.first().map_or_else(|| format!("{name} {id}"), |tag| format!("{tag} {id}"));
    hints.extend(custom_data(tileset, id).map(String::from));
    let own = TilesetTile { tileset: name.to_owned(), id: id.try_into().unwrap_or(0), flips };
    TileKind {
        origin: symbol(tileset, id).map_or(TileOrigin::Ldtk(own), TileOrigin::Symbol),
        name: called,
        hints,
        art: cutout(project, tileset, Region::new(x, y, side, side))
            .map(|art| ImageCutout { flips, ..art }),
        colour: None,
    }
}

fn custom_data(tileset: &Value, id: i64) -> Option<&str> {
    tileset
        .list("customData")
        .iter()
        .find(|data| data["tileId"] == id)
        .map(|data| data.text("data"))
}

fn symbol(tileset: &Value, id: i64) -> Option<char> {
    let data: Value = serde_json::from_str(custom_data(tileset, id)?).ok()?;
    data.text(SYMBOL_PROPERTY).chars().next()
}

fn rectangle(project: &LdtkProject, rectangle: &Value) -> Option<ImageCutout> {
    let [x, y, width, height] = ["x", "y", "w", "h"].map(|key| rectangle.int(key) as i32);
    cutout(
        project,
        project.def("tilesets", &rectangle["tilesetUid"])?,
        Region::new(x, y, width, height),
    )
}

/// LDtk's built-in icons have no file.
fn cutout(project: &LdtkProject, tileset: &Value, region: Region) -> Option<ImageCutout> {
    let image = ImageSource::File(paths::resolve(&project.folder(), tileset["relPath"].as_str()?));
    Some(ImageCutout { image, region: Some(region), flips: Flips::default(), colour_key: None })
}

pub(super) fn colour(owner: &Value, key: &str) -> Option<Colour> {
    Colour::try_from(owner.text(key).to_owned()).ok()
}
