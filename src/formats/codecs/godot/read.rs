//! From a scene's nodes to a [`Map`].

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use tscn::Value;

use super::contents::{self, PlayerNodes};
use super::file::GodotFile;
use super::frame::{BOUNDS_KEY, MapFrame};
use super::layers::{self, SceneTiles, TileLayer};
use super::objects::ObjectReader;
use super::project::GodotProject;
use super::shapes::PlayerMask;
use super::tree::{NodeId, NodeTree};
use super::values::PlainValue;
use crate::formats::codecs::common::limits::{self, LAYER_CELLS, LAYERS};
use crate::formats::{Error, Fault, paths};
use crate::level::{Cell, Grid, Region, Size};
use crate::map::{
    AuthoringTool, Colour, DrawOrder, Layer, LayerContent, Map, Object, Point, Properties,
    PropertyValue, Rect,
};

/// How many rows of sky a level gets above its highest tile, unless that is a ceiling.
const SKY_ROWS: i32 = 4;
/// An object is inside the level if it is no larger than so many cells, and no further from the tiles.
const OBJECT_REACH: i32 = 8;

/// A scene, and the map that it is.
pub(super) struct OpenedScene {
    pub tree: NodeTree,
    pub map: Map,
    pub frame: MapFrame,
    pub tiles: SceneTiles,
    /// The tile layers that the map has.
    pub layers: Vec<TileLayer>,
    /// The node of each object, in the order of their ids.
    pub objects: Vec<NodeId>,
    pub player: Option<PlayerNodes>,
    /// The node of the layer whose grid the map is on.
    pub main_layer: NodeId,
}

impl OpenedScene {
    pub fn parse(project: &GodotProject<'_>, path: &Path, text: &str) -> Result<Self, Error> {
        Self::read(
            project,
            &GodotFile::parse(&paths::absolute(path), text).map_err(|it| it.fault.in_file(path))?,
        )
    }

    pub fn read(project: &GodotProject<'_>, file: &Rc<GodotFile>) -> Result<Self, Error> {
        let in_file = |fault: Fault| fault.in_file(&file.path);
        project.begin_scene();
        let tree = NodeTree::new(project, file)?;
        let mut layers = layers::all_in(&tree)?;
        let mut nodes = contents::objects(project, &tree, &layers);
        let player = contents::player(&tree, &nodes);
        let mask =
            player.map(|it| PlayerMask(PlayerMask::bits(tree[it.body].get("collision_mask"))));
        let mask = mask.filter(|it| it.0 != 0).unwrap_or(PlayerMask::ALL);
        let tiles = SceneTiles::read(project, &tree, &mut layers, mask)?;

        let owners = contents::owners(&tree, &nodes);
        let is_of_level = |it: &TileLayer| owners[it.node.0].is_none();
        let (main_layer, frame) =
            main_layer(&tree, &tiles, layers.iter().filter(|it| is_of_level(it))).ok_or_else(
                || Error::new(&file.path, "it is no level, since no tile is painted in it"),
            )?;
        let is_on_grid = |it: &TileLayer| {
            tiles
                .set_of(it)
                .is_some_and(|set| frame.grid_of(tree[it.node].transform, set.tile_size).is_some())
        };
        let mut left_out = Vec::new();
        let is_odd = |it: &&TileLayer| {
            is_of_level(it) && !it.is_backdrop && it.set.is_some() && !is_on_grid(it)
        };
        for layer in layers.iter().filter(is_odd).filter(|it| !it.records.is_empty()) {
            let is_whole = tree[layer.node].children.is_empty()
                && tree.frame_of(layer.node).inverse().is_some();
            nodes.extend((is_whole && nodes.last() != Some(&layer.node)).then_some(layer.node));
            let what =
                if is_whole { "it is taken for one object" } else { "its tiles are not read" };
            left_out.push(format!(
                "The layer \"{}\" is turned or scaled off the grid, so {what}",
                layer.name
            ));
        }

        let reader = ObjectReader::new(project, (&tree, &nodes), (&layers, &tiles), mask);
        let (mut objects, properties) =
            (reader.objects(frame.map_from_scene())?, reader.references_of_scene());
        for (object, _) in objects
            .iter_mut()
            .zip(&nodes)
            .filter(|(_, id)| player.is_some_and(|it| it.object == **id))
        {
            object.tags.push(Object::PLAYER_TAG.to_owned());
        }
        layers.retain(|it| is_of_level(it) && is_on_grid(it));
        let is_scenery = |id: NodeId| tree[id].is_control() || tree[id].class.ends_with("Sprite2D");
        let played = objects.iter().zip(&nodes).filter(|(_, id)| !is_scenery(**id)).map(|it| it.0);
        let region = with_objects(region_of(&tree, frame, &layers, &tiles), frame, played);
        let size = Size::checked(region.width.into(), region.height.into())
            .map_err(|it| in_file(Fault::new(it)))?;
        let mut map = Map {
            name: paths::stem(&file.path),
            file: file.path.clone(),
            background: Some(background(project)),
            properties,
            tilesets: tiles.tilesets.clone(),
            left_out,
            ..Map::empty(AuthoringTool::Godot, size, frame.cell_size)
        };
        map.place_in_file.origin = Some(Cell::new(region.x, region.bottom()));
        let by = map.distance(region.origin(), Cell::default());
        objects.iter_mut().for_each(|it| it.move_by(by));
        let frame = frame.with_region(region);
        let mut scene =
            Self { tree, map, frame, tiles, layers, objects: nodes, player, main_layer };
        scene.map.layers = scene.map_layers(objects).map_err(in_file)?;
        limits::allow_shapes(&scene.map).map_err(in_file)?;
        Ok(scene)
    }

    /// The node of one of the map's objects.
    pub fn node_of(&self, object: &Object) -> NodeId {
        self.objects[object.id.0 as usize - 1]
    }

    /// The tile layers, and a layer for the objects of each parent, in the order of drawing.
    fn map_layers(&self, objects: Vec<Object>) -> Result<Vec<Layer>, Fault> {
        let tree = &self.tree;
        let mut ranks = vec![0; tree.ids().len()];
        tree.subtree(NodeId::ROOT).enumerate().for_each(|(rank, id)| ranks[id.0] = rank);
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for object in objects {
            groups
                .entry(tree[self.node_of(&object)].parent.unwrap_or(NodeId::ROOT))
                .or_default()
                .push(object);
        }
        LAYERS.allow(self.layers.len() + groups.len())?;
        let (mut all, mut cells) = (Vec::new(), 0);
        for layer in &self.layers {
            let Some(own) = self.tile_layer(layer, &mut cells)? else { continue };
            let z_index = z_index(tree, layer.node) + layer.z_index;
            all.push(((!layer.is_backdrop, z_index as i64, ranks[layer.node.0], all.len()), own));
        }
        for (parent, objects) in groups {
            let name = match tree[parent].class.starts_with("TileMap") {
                _ if parent == NodeId::ROOT => "Objects".to_owned(),
                true => format!("{}/Objects", tree.path(parent)),
                false => tree.path(parent),
            };
            let highest = objects
                .iter()
                .map(|it| self.node_of(it))
                .map(|it| (z_index(tree, it) as i64, ranks[it.0]));
            let (z_index, rank) = highest.max().unwrap_or_default();
            let layer = Layer::new(name, self.map.cell_size, LayerContent::Objects(objects));
            all.push((
                (true, z_index, rank, all.len()),
                Layer { draw_order: DrawOrder::AsListed, ..layer },
            ));
        }
        all.sort_unstable_by_key(|(key, _)| *key);
        Ok(all.into_iter().map(|(_, layer)| layer).collect())
    }

    /// `cells` counts those of all the layers so far.
    fn tile_layer(&self, layer: &TileLayer, cells: &mut usize) -> Result<Option<Layer>, Fault> {
        let (tree, node) = (&self.tree, &self.tree[layer.node]);
        let Some(set) = self.tiles.set_of(layer) else { return Ok(None) };
        let Some(grid) = self.frame.grid_of(node.transform, set.tile_size) else { return Ok(None) };
        let (first, bounds) = (grid.cell_nearest(Point::default()), self.map.bounds());
        let count = |pixels: f64, side: i32| (pixels / f64::from(side)).ceil() as i64;
        let size = Size::checked(
            count(bounds.width, grid.cell_size.width),
            count(bounds.height, grid.cell_size.height),
        );
        let size =
            size.map_err(|it| Fault::new(it).within(format!("the layer \"{}\"", layer.name)))?;
        *cells += size.area();
        LAYER_CELLS.allow(*cells)?;
        let mut tiles = Grid::filled(size, None);
        for &record in &layer.records {
            tiles.set(record.cell.offset(-first.x, -first.y), set.tile(record));
        }
        let colours = tree
            .ancestors(layer.node)
            .filter_map(|it| tree[it].get("modulate"))
            .chain(node.get("self_modulate"));
        let colour = colours.filter_map(Value::numbers::<4>).fold([1.0; 4], |all, own| {
            [0, 1, 2, 3].map(|channel| all[channel] * own[channel].clamp(0.0, 1.0))
        });
        let groups = node.groups().into_iter().map(|it| (it, PropertyValue::Bool(true)));
        Ok(Some(Layer {
            is_visible: layer.is_enabled && tree.is_visible(layer.node),
            opacity: colour[3] as f32,
            tint: (colour[..3] != [1.0; 3]).then(|| opaque(colour)),
            offset: grid.corner_of(first),
            has_parallax: layer.is_backdrop,
            tile_set: layer.set.map(|it| it as i64),
            properties: Properties(groups.collect()),
            ..Layer::new(&layer.name, grid.cell_size, LayerContent::Tiles(Arc::new(vec![tiles])))
        }))
    }
}

/// The layer with the most solid cells, or else the most cells, and the frame of its grid.
fn main_layer<'a>(
    tree: &NodeTree,
    tiles: &SceneTiles,
    layers: impl DoubleEndedIterator<Item = &'a TileLayer>,
) -> Option<(NodeId, MapFrame)> {
    let ranked =
        layers.rev().filter(|it| !it.is_backdrop && !it.records.is_empty()).filter_map(|layer| {
            let transform = tree[layer.node].transform;
            let frame = MapFrame::of_layer(transform, tiles.set_of(layer)?.tile_size)?;
            let solid = tiles.cells_with(layer, Properties::SOLID).count();
            Some(((transform.is_upright(), solid, layer.records.len()), (layer.node, frame)))
        });
    ranked.max_by_key(|(rank, _)| *rank).map(|(_, main)| main)
}

/// The cells of the main layer that a level's tiles and its sky have.
fn region_of(tree: &NodeTree, frame: MapFrame, layers: &[TileLayer], tiles: &SceneTiles) -> Region {
    let regions_of = |layer: &TileLayer| {
        let set = tiles.set_of(layer).filter(|_| !layer.is_backdrop)?;
        let own = Region::bounding(layer.records.iter().map(|it| it.cell))?;
        let corners = [own.origin(), Cell::new(own.right() - 1, own.bottom() - 1)];
        let rect = Rect::around(corners.map(|it| set.cell_bounds(it).corners()).as_flattened());
        let region = frame
            .cells_in(frame.map_from_scene().after(tree[layer.node].transform).bounds_of(rect));
        let in_top_row = layer.records.iter().filter(|it| it.cell.y == own.y).count();
        Some((region, in_top_row))
    };
    let all = Vec::from_iter(layers.iter().filter_map(regions_of));
    let painted =
        all.iter().map(|it| it.0).reduce(Region::union).unwrap_or(Region::at(Cell::default()));
    if let Some(written) = tree[NodeId::ROOT].get(BOUNDS_KEY).and_then(Value::rect) {
        return frame.cells_in(frame.map_from_scene().bounds_of(written)).union(painted);
    }
    let has_ceiling = all.iter().any(|(own, count)| {
        own.y == painted.y && 2 * count > painted.width as usize && own.height > SKY_ROWS
    });
    let sky = if has_ceiling { 0 } else { SKY_ROWS };
    Region { y: painted.y - sky, height: painted.height + sky, ..painted }
}

/// Some cells, and the middles of the objects near them.
fn with_objects<'a>(
    region: Region,
    frame: MapFrame,
    objects: impl Iterator<Item = &'a Object>,
) -> Region {
    let near = region.grown(OBJECT_REACH, OBJECT_REACH);
    let is_inside =
        |it: &Region| it.width.max(it.height) <= OBJECT_REACH && near.contains(it.centre());
    let cells = objects.map(|it| frame.cells_in(it.rect));
    cells.filter(is_inside).map(|it| Region::at(it.centre())).fold(region, Region::union)
}

fn z_index(tree: &NodeTree, id: NodeId) -> f64 {
    let mut total = 0.0;
    for node in tree.ancestors(id).map(|it| &tree[it]).take_while(|it| it.is_placed()) {
        total += node.number("z_index").unwrap_or(0.0);
        if !node.flag("z_as_relative", true) {
            break;
        }
    }
    total
}

/// The colour that the project clears its screen to.
fn background(project: &GodotProject<'_>) -> Colour {
    const USUAL: [f64; 4] = [0.3, 0.3, 0.3, 1.0];
    let own =
        project.setting("rendering/environment/defaults/default_clear_color").and_then(|it| {
            let channels = it.strip_prefix("Color(")?.strip_suffix(')')?.split(',');
            channels.map(|it| it.trim().parse().ok()).collect::<Option<Vec<_>>>()?.try_into().ok()
        });
    opaque(own.unwrap_or(USUAL))
}

fn opaque(channels: [f64; 4]) -> Colour {
    let [red, green, blue, _] = channels.map(|it| (it * 255.0).round() as u8);
    Colour::rgb(red, green, blue)
}
