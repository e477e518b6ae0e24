//! From a project's levels to [`Map`]s.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::Value;

use super::grid::{LayerGrid, cell_of, int_grid, pixels, side};
use super::lenient_json::{LenientJson, colour, pair};
use super::project::{LdtkProject, entities_in};
use super::rules::RuleReader;
use super::tilesets::{self, LayerTileset};
use super::{entities, fields};
use crate::formats::codecs::common::limits;
use crate::formats::codecs::common::maps::MapWithRoute;
use crate::formats::codecs::common::parsed::CellBudget;
use crate::formats::paths::absolute;
use crate::formats::{Error, Fault};
use crate::level::{Grid, Route, Size};
use crate::map::{
    AuthoringTool, AutoTile, DrawOrder, Layer, LayerContent, Map, ObjectId, PlaceInFile, Point,
    Tileset, ValueName, WorldPlace,
};

/// The name of the layer that stands for a level's background image.
const BACKGROUND: &str = "Background image";

pub(super) fn maps(project: &LdtkProject) -> Result<Vec<MapWithRoute>, Error> {
    let folder = project.folder();
    let (mut reader, mut rules) = (
        LdtkMapReader::new(project),
        RuleReader::new(&project.root["defs"], &folder, project.files),
    );
    let read = |((level, name), place)| {
        let mut map = reader.map(level).map_err(|fault| fault.in_file(&project.path))?;
        limits::allow_shapes(&map).map_err(|fault| fault.in_file(&project.path))?;
        add_rules(&mut map, level, &mut rules);
        let (map, route) = (Map { name, ..map }, Route::default());
        Ok(MapWithRoute { map, route, place, layer_lines: Vec::new() })
    };
    project.levels().zip(project.level_names()).zip(places(project)).map(read).collect()
}

/// One level as a map, with its auto-layer rules.
pub(super) fn with_rules(project: &LdtkProject, level: &Value) -> Result<Map, Fault> {
    let (mut map, folder) = (LdtkMapReader::new(project).map(level)?, project.folder());
    add_rules(&mut map, level, &mut RuleReader::new(&project.root["defs"], &folder, project.files));
    Ok(map)
}

/// The place of each level. A linear world has none, since its levels only follow each other.
fn places(project: &LdtkProject) -> impl Iterator<Item = Option<WorldPlace>> {
    project.worlds().enumerate().flat_map(|(number, world)| {
        let is_linear = world.text("worldLayout").starts_with("Linear");
        world.list("levels").iter().map(move |level| {
            let corner = Point { x: pixels(&level["worldX"]), y: pixels(&level["worldY"]) };
            (!is_linear).then(|| WorldPlace { plane: (number, level.int("worldDepth")), corner })
        })
    })
}

fn add_rules(map: &mut Map, level: &Value, rules: &mut RuleReader<'_>) {
    let positions = (0..map.layers.len()).rev();
    let instances: Vec<_> = level.list("layerInstances").iter().zip(positions).collect();
    let layer = |uid| instances.iter().find(|it| it.0.int("layerDefUid") == uid).map(|it| it.1);
    for &(instance, position) in &instances {
        let tileset = |uid| map.tilesets.iter().position(|it| it.uid == Some(uid))?.try_into().ok();
        map.layers[position].auto_rules = rules.read(level, instance, layer, tileset);
    }
}

/// Reads the levels of one project as whole maps, which share its tilesets.
struct LdtkMapReader<'a> {
    project: &'a LdtkProject<'a>,
    tilesets: Vec<Arc<Tileset>>,
    budget: CellBudget,
}

impl<'a> LdtkMapReader<'a> {
    fn new(project: &'a LdtkProject<'a>) -> Self {
        Self { project, tilesets: tilesets::all(project), budget: CellBudget::default() }
    }

    /// A level as a map, without its auto-layer rules. Any background image is the first layer, and
    /// the level's own follow from the bottom up.
    fn map(&mut self, level: &Value) -> Result<Map, Fault> {
        let (name, instances) = (level.text("identifier"), level.list("layerInstances"));
        let ids =
            entities_in(level).map(|entity| entity.text("iid")).zip((1..).map(ObjectId)).collect();
        let (mut layers, mut last_id) = (Vec::new(), 0);
        for instance in instances {
            let place = format!("level {name:?}, layer {:?}", instance.text("__identifier"));
            let layer = self.layer(instance, &ids, &mut last_id);
            layers.push(layer.map_err(|fault| fault.within(place))?);
        }
        let (size, side) =
            self.grid(level).map_err(|it| it.within(format_args!("level {name:?}")))?;
        let cell_size = Size::new(side, side);
        layers.extend(self.background(level, cell_size));
        // LDtk lists its top layer first.
        layers.reverse();
        Ok(Map {
            name: name.to_owned(),
            file: absolute(&self.project.path),
            place_in_file: PlaceInFile {
                level_id: level["iid"].as_str().map(String::from),
                origin: None,
            },
            background: colour(level, "__bgColor"),
            properties: fields::read(level, LayerGrid { offset: Point::default(), side }, &ids),
            tilesets: self.tilesets.clone(),
            layers,
            ..Map::empty(AuthoringTool::Ldtk, size, cell_size)
        })
    }

    /// The size and the side of the grid that a level is played on: that of its first IntGrid, or
    /// else the project's usual one, unless all its tiles are on another.
    fn grid(&mut self, level: &Value) -> Result<(Size, i32), Fault> {
        let usual = self.project.root.int("defaultGridSize");
        let of_type =
            |kind| level.list("layerInstances").iter().filter(move |it| it["__type"] == kind);
        let layer = (of_type("IntGrid").next())
            .or_else(|| of_type("Tiles").min_by_key(|layer| layer.int("__gridSize") != usual));
        let side = side(layer.map_or(usual, |layer| layer.int("__gridSize")));
        let cells = |own, whole| match layer {
            Some(layer) => layer.int(own),
            None => (level.int(whole) + i64::from(side) - 1) / i64::from(side),
        };
        Ok((self.budget.allow(cells("__cWid", "pxWid"), cells("__cHei", "pxHei"))?, side))
    }

    fn background(&self, level: &Value, cell_size: Size) -> Option<Layer> {
        let image = Some(tilesets::image(self.project, &level["bgRelPath"])?);
        let repeats = level["bgPos"] == "Repeat";
        let content = LayerContent::Image { image, repeats_x: repeats, repeats_y: repeats };
        let place = &level["__bgPos"];
        let scale =
            [0, 1].map(|axis| place["scale"][axis].as_f64().unwrap_or(1.0).clamp(1e-3, 1e3));
        let [x, y] = [0, 1].map(|axis| {
            pixels(&place["topLeftPx"][axis]) - pixels(&place["cropRect"][axis]) * scale[axis]
        });
        let layer = Layer::new(BACKGROUND, cell_size, content);
        Some(Layer { offset: Point { x, y }, image_scale: Some(scale), ..layer })
    }

    fn layer(
        &mut self,
        instance: &Value,
        ids: &BTreeMap<&str, ObjectId>,
        last_id: &mut u32,
    ) -> Result<Layer, Fault> {
        let (project, grid) = (self.project, LayerGrid::of(instance));
        let def = project.def("layers", &instance["layerDefUid"]).unwrap_or(&Value::Null);
        let tileset = LayerTileset::of(instance, project);
        let mut size = || self.budget.allow(instance.int("__cWid"), instance.int("__cHei"));
        let content = match instance.text("__type") {
            "IntGrid" => {
                let grid = int_grid(instance, size()?)?.map(|value| value as i32);
                LayerContent::Values { grid, names: value_names(def, project) }
            }
            "Tiles" => {
                let mut grids = vec![Grid::filled(size()?, None)];
                for tile in instance.list("gridTiles") {
                    let cell = cell_of(tile, instance);
                    let depth =
                        grids.iter().take_while(|it| it.get(cell).flatten().is_some()).count();
                    if depth == grids.len() {
                        grids.push(Grid::filled(size()?, None));
                    }
                    grids[depth].set(cell, tileset.as_ref().map(|own| own.tile(tile)));
                }
                LayerContent::Tiles(grids.into())
            }
            "Entities" => {
                let object = |entity| {
                    *last_id += 1;
                    entities::read(entity, ObjectId(*last_id), project, grid, ids)
                };
                LayerContent::Objects(instance.list("entityInstances").iter().map(object).collect())
            }
            _ => LayerContent::Rules,
        };
        let drawn = instance.list("autoLayerTiles").iter();
        Ok(Layer {
            id: Some(instance.int("layerDefUid")),
            is_visible: instance["visible"] != false,
            opacity: fraction(&instance["__opacity"]),
            offset: grid.offset,
            has_parallax: ["parallaxFactorX", "parallaxFactorY"]
                .iter()
                .any(|it| def.real(it) != 0.0),
            draw_order: DrawOrder::AsListed,
            tile_anchor: Some(Point {
                x: def.real("tilePivotX").clamp(0.0, 1.0),
                y: def.real("tilePivotY").clamp(0.0, 1.0),
            }),
            auto_tiles: drawn.filter_map(|tile| Some(auto_tile(tile, tileset.as_ref()?))).collect(),
            ..Layer::new(instance.text("__identifier"), Size::new(grid.side, grid.side), content)
        })
    }
}

fn auto_tile(tile: &Value, tileset: &LayerTileset<'_>) -> AutoTile {
    let (rule, cell) = pair(&tile["d"]);
    AutoTile {
        position: [0, 1].map(|axis| pixels(&tile["px"][axis]) as i32),
        tile: tileset.tile(tile),
        opacity: fraction(&tile["a"]),
        made_by: [rule as i64, cell as i64],
    }
}

fn fraction(value: &Value) -> f32 {
    value.as_f64().unwrap_or(1.0).clamp(0.0, 1.0) as f32
}

/// In the oldest files values are not numbered, and count from 1.
fn value_names(layer_def: &Value, project: &LdtkProject) -> Vec<ValueName> {
    let name = |(def, place): (&Value, i32)| {
        let mut groups = layer_def.list("intGridValuesGroups").iter();
        let group = groups.find(|group| group["uid"] == def["groupUid"]);
        ValueName {
            value: def["value"].as_f64().map_or(place, |value| value as i32),
            name: def.text("identifier").to_owned(),
            group: group.map_or("", |group| group.text("identifier")).to_owned(),
            colour: colour(def, "color"),
            icon: tilesets::tile_at(project, &def["tile"]),
        }
    };
    layer_def.list("intGridValues").iter().zip(1..).map(name).collect()
}
