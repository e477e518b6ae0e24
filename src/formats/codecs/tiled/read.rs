//! From a map's tree to a [`Map`].

use std::collections::BTreeSet;

use super::cells::{CHUNK, Gid, LayerCells};
use super::file::{NestedLayer, TiledFile, class_of};
use super::objects::ObjectReader;
use super::pixels::{in_range, pixels};
use super::polylines::{self, PATH_LAYER, ROUTE, is_path_polyline};
use super::properties;
use super::tileset_files::{self, colour};
use super::tilesets::MapTilesets;
use crate::formats::codecs::common::limits;
use crate::formats::codecs::common::maps::MapWithRoute;
use crate::formats::codecs::common::parsed::{CellBudget, GridPlacement};
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::formats::paths::{self, absolute};
use crate::formats::{Error, Fault};
use crate::level::{Cell, Region, Route, Size};
use crate::map::{AuthoringTool, Colour, DrawOrder, Layer, LayerContent, Map, PlaceInFile, Point};

/// A whole map that has been read, with what a writer needs to change the tree that it came from.
pub(super) struct OpenedMap {
    pub map: Map,
    pub route: Route,
    /// The cell of the file that is the map's top left one. It is (0, 0) unless the file is
    /// infinite.
    pub origin: Cell,
    pub is_infinite: bool,
    /// Where each layer of the map is in the tree.
    pub addresses: Vec<Vec<usize>>,
    layer_lines: Vec<Option<usize>>,
    pub tilesets: MapTilesets,
    pub objects: ObjectReader,
}

impl From<OpenedMap> for MapWithRoute {
    fn from(OpenedMap { map, route, layer_lines, .. }: OpenedMap) -> Self {
        Self { map, route, place: None, layer_lines }
    }
}

impl OpenedMap {
    pub fn new(file: &TiledFile<'_>) -> Result<Self, Error> {
        let in_file = |fault| file.error(fault);
        let cell_size = cell_size(&file.root).map_err(in_file)?;
        let mut tilesets = MapTilesets::of(file)?;
        let (placed, mut budget) = (file.layers()?, CellBudget::default());
        let mut cells = Vec::new();
        for NestedLayer { element, .. } in &placed {
            let own = (element.name == "layer")
                .then(|| LayerCells::read(element, &file.root, &mut budget));
            cells.push(own.transpose().map_err(|fault| in_file(in_layer(fault, element)))?);
        }
        let mut region = extent(&file.root, &cells).map_err(in_file)?;
        let is_infinite = cells.iter().flatten().any(|own| own.is_chunked);
        if is_infinite {
            region = with_objects(region, cell_size, &placed, file, &mut tilesets)?;
        }
        let origin = region.origin();
        let map = Map {
            name: paths::stem(&file.path),
            file: absolute(&file.path),
            place_in_file: PlaceInFile { level_id: None, origin: is_infinite.then_some(origin) },
            background: file.root.get("backgroundcolor").and_then(colour),
            properties: properties::read(&file.root, &file.classes),
            ..Map::empty(AuthoringTool::Tiled, region.size(), cell_size)
        };
        let (route, addresses, layer_lines, objects) = Default::default();
        let mut opened =
            Self { map, route, origin, is_infinite, addresses, layer_lines, tilesets, objects };
        let mut budget = CellBudget::default();
        for (layer, cells) in placed.iter().zip(cells) {
            if cells.is_some() {
                budget.allow(region.width.into(), region.height.into()).map_err(in_file)?;
            }
            opened.add_layer(file, layer, cells)?;
        }
        opened.map.tilesets.clone_from(&opened.tilesets.models);
        number_objects(&mut opened.map);
        limits::allow_shapes(&opened.map).map_err(in_file)?;
        Ok(opened)
    }

    /// Where the map's cells lie among the pixels of the file.
    pub fn frame(&self) -> GridPlacement {
        let Size { width, height } = self.map.cell_size;
        let (cell_width, cell_height) = (f64::from(width), f64::from(height));
        let (x, y) = (f64::from(self.origin.x), f64::from(self.origin.y));
        GridPlacement { left: x * cell_width, top: y * cell_height, cell_width, cell_height }
    }

    fn add_layer(
        &mut self,
        file: &TiledFile<'_>,
        placed: &NestedLayer<'_>,
        cells: Option<LayerCells>,
    ) -> Result<(), Error> {
        let (element, frame) = (placed.element, self.frame());
        let checked = |at| in_range(at, element).map_err(|fault| file.error(fault));
        let mut offset = Point { x: checked(placed.offset.0)?, y: checked(placed.offset.1)? };
        let from_origin = Point { x: offset.x - frame.left, y: offset.y - frame.top };
        let content = if let Some(LayerCells { origin, gids, .. }) = cells {
            let (x, y) = (self.origin.x - origin.x, self.origin.y - origin.y);
            let gids = gids.crop(Region { x, y, ..self.map.size.region() }, Gid(0));
            LayerContent::Tiles(vec![gids.map(|gid| self.tilesets.tile(gid))].into())
        } else if element.name == "imagelayer" {
            offset = from_origin;
            let image = element.child("image").and_then(|it| tileset_files::image(it, file));
            let [repeats_x, repeats_y] =
                ["repeatx", "repeaty"].map(|key| element.get(key) == Some("1"));
            LayerContent::Image { image, repeats_x, repeats_y }
        } else {
            let mut objects = Vec::new();
            for object in element.all("object") {
                if class_of(object) == Some(ROUTE) {
                    self.route = self.route_of(object, offset).map_err(|it| file.error(it))?;
                } else if !is_path_polyline(object) {
                    objects
                        .push(self.objects.read(object, from_origin, file, &mut self.tilesets)?.0);
                }
            }
            if objects.is_empty() && element.get("name") == Some(PATH_LAYER) {
                return Ok(());
            }
            LayerContent::Objects(objects)
        };
        let layer = Layer::new(element.get("name").unwrap_or(""), self.map.cell_size, content);
        let layer = Layer {
            id: element.number("id").ok().flatten(),
            offset,
            draw_order: draw_order(element, &file.root),
            properties: properties::read(element, &file.classes),
            ..layer
        };
        self.map.layers.push(with_look(layer, placed));
        self.layer_lines.push(element.line);
        self.addresses.push(placed.address.clone());
        Ok(())
    }

    fn route_of(&self, object: &XmlElement, offset: Point) -> Result<Route, Fault> {
        let position = (offset.x + pixels(object, "x")?, offset.y + pixels(object, "y")?);
        polylines::route(object, position, self.frame(), self.map.size)
    }
}

fn cell_size(map: &XmlElement) -> Result<Size, Fault> {
    if let Some(other) = map.get("orientation").filter(|&kind| kind != "orthogonal") {
        return Err(map.fault(format!("this map is {other}; Waytile reads only orthogonal maps")));
    }
    let side = |key| map.required::<std::num::NonZeroU16>(key).map(|side| i32::from(side.get()));
    Ok(Size::new(side("tilewidth")?, side("tileheight")?))
}

fn draw_order(layer: &XmlElement, map: &XmlElement) -> DrawOrder {
    match (layer.get("draworder"), map.get("renderorder")) {
        (Some("index"), _) => DrawOrder::AsListed,
        (_, Some("right-up")) => DrawOrder::RightUp,
        (_, Some("left-down")) => DrawOrder::LeftDown,
        (_, Some("left-up")) => DrawOrder::LeftUp,
        _ => DrawOrder::RightDown,
    }
}

fn in_layer(fault: Fault, layer: &XmlElement) -> Fault {
    fault.within(format_args!("layer {:?}", layer.get("name").unwrap_or("")))
}

/// The region of the file's cells that the map covers. That is its stated size, unless it is
/// infinite and has tiles outside that: then it is the box around its tiles.
fn extent(root: &XmlElement, layers: &[Option<LayerCells>]) -> Result<Region, Fault> {
    let first = layers.iter().flatten().next().map(|cells| cells.gids.size()).unwrap_or_default();
    let side = |key, other: i32| root.number::<i64>(key).map(|it| it.unwrap_or(other.into()));
    let stated = Size::checked(side("width", first.width)?, side("height", first.height)?);
    let chunked = layers.iter().flatten().filter(|cells| cells.is_chunked);
    let filled = chunked.filter(|cells| cells.gids.values().iter().any(|gid| gid.number() != 0));
    let region = |cells: &LayerCells| Region {
        x: cells.origin.x,
        y: cells.origin.y,
        ..cells.gids.size().region()
    };
    let used = filled.map(region).reduce(Region::union);
    let holds = |size: &Size, used: Region| size.region().intersection(used) == used;
    match used.filter(|&used| !stated.as_ref().is_ok_and(|size| holds(size, used))) {
        Some(used) => Size::checked(used.width.into(), used.height.into()).map(|_| used),
        None => stated.map(Size::region),
    }
    .map_err(|error| root.fault(error))
}

/// A region of an infinite map, grown to hold its objects, which need stand in no chunk. Above one
/// there is as much sky as its chunk would have. One that is too far out for a level is left there.
fn with_objects(
    mut region: Region,
    cell_size: Size,
    layers: &[NestedLayer<'_>],
    file: &TiledFile<'_>,
    tilesets: &mut MapTilesets,
) -> Result<Region, Error> {
    let (grid, mut reader) =
        (Map::empty(AuthoringTool::Tiled, region.size(), cell_size), ObjectReader::default());
    for layer in layers {
        let offset = Point { x: layer.offset.0, y: layer.offset.1 };
        for element in layer.element.all("object").filter(|it| !is_path_polyline(it)) {
            let feet = grid.cell_at(reader.read(element, offset, file, tilesets)?.0.feet(&grid));
            let sky = if feet.y < region.y { feet.y - feet.y.rem_euclid(CHUNK) } else { feet.y };
            let grown = region.union(Region::spanning(Cell::new(feet.x, sky), feet));
            if Size::checked(grown.width.into(), grown.height.into()).is_ok() {
                region = grown;
            }
        }
    }
    Ok(region)
}

/// Gives a layer its visibility, opacity and tint, with those of its groups.
fn with_look(mut layer: Layer, placed: &NestedLayer<'_>) -> Layer {
    for element in placed.groups.iter().chain([&placed.element]) {
        let factor = |key| element.number::<f32>(key).ok().flatten().filter(|it| it.is_finite());
        layer.opacity *= factor("opacity").unwrap_or(1.0).clamp(0.0, 1.0);
        layer.has_parallax |=
            ["parallaxx", "parallaxy"].map(factor).iter().flatten().any(|&it| it != 1.0);
        let Some(text) = element.get("tintcolor") else { continue };
        let alpha = text.get(1..3).filter(|_| text.len() == 9).map(|it| u8::from_str_radix(it, 16));
        layer.opacity *= f32::from(alpha.and_then(Result::ok).unwrap_or(255)) / 255.0;
        let mixed = |own: Colour| {
            let outer = layer.tint.map_or([255; 4], |tint| tint.0);
            Colour(std::array::from_fn(|at| {
                (u16::from(own.0[at]) * u16::from(outer[at]) / 255) as u8
            }))
        };
        layer.tint = colour(text).map(mixed).or(layer.tint);
    }
    Layer { is_visible: !placed.is_hidden, ..layer }
}

/// Gives every object an id of its own. Old files have none, and hand-edited ones may repeat them.
fn number_objects(map: &mut Map) {
    let mut last = map.objects().map(|(_, object)| object.id.0).max().unwrap_or(0);
    let mut taken = BTreeSet::from([0]);
    for layer in &mut map.layers {
        let LayerContent::Objects(objects) = &mut layer.content else { continue };
        for object in objects.iter_mut().filter(|object| !taken.insert(object.id.0)) {
            last = last.wrapping_add(1);
            object.id.0 = last;
        }
    }
}
