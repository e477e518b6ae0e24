//! Maps as grids of tiles and lists of objects.

use std::collections::BTreeMap;
use std::path::Path;

use super::own_art::symbol_of;
use crate::formats::codecs::common::maps::MapWithRoute;
use crate::formats::codecs::common::parsed::{
    GridPlacement, ImageCutout, ParsedFile, ParsedLayer, ParsedLevel, ParsedObject, TileKind,
    TileKindId, TileKinds, try_map,
};
use crate::formats::paths::{self, UniqueNames};
use crate::formats::{Error, Fault, Format};
use crate::game::{TileOrigin, TilesetTile};
use crate::infer::hints;
use crate::level::{Cell, Grid, Region};
use crate::map::{
    Flips, Image, Layer, LayerContent, Map, Object, ObjectShape, Point, Rect, TileRef, ValueName,
};

/// The maps of a file, each with the layers that could hold its gameplay and all its objects.
pub(crate) fn view(
    path: &Path,
    format: Format,
    maps: &[MapWithRoute],
) -> Result<ParsedFile, Error> {
    let mut file = ParsedFile::new(path, format);
    for MapWithRoute { map, route, layer_lines, .. } in maps {
        let mut level = level_of(map, &mut file.kinds).map_err(|fault| fault.in_file(path))?;
        for layer in &mut level.layers {
            layer.line = layer_lines.get(layer.position).copied().flatten();
        }
        file.maps.push(ParsedLevel { route: route.clone(), ..level });
    }
    Ok(file)
}

/// One map. Its objects are in the order of [`Map::objects`].
pub(super) fn level_of(map: &Map, kinds: &mut TileKinds) -> Result<ParsedLevel, Fault> {
    let mut viewer = MapViewer { map, tilesets: tileset_names(map), kinds };
    let mut level = ParsedLevel {
        name: map.name.clone(),
        background: map.background,
        ..ParsedLevel::default()
    };
    let mut names = UniqueNames::default();
    for (position, layer) in map.layers.iter().enumerate() {
        let (cells, is_int_grid) = match &layer.content {
            LayerContent::Tiles(grids) => (viewer.tiles(grids)?, false),
            LayerContent::Values { grid, names } => (viewer.values(layer, grid, names)?, true),
            _ => continue,
        };
        let frame = GridPlacement {
            left: layer.offset.x,
            top: layer.offset.y,
            cell_width: layer.cell_size.width.into(),
            cell_height: layer.cell_size.height.into(),
        };
        let name = names.claim(if layer.name.is_empty() { "Layer" } else { &layer.name }, ' ');
        let is_hidden = !layer.is_visible;
        level.layers.push(ParsedLayer {
            name,
            position,
            cells,
            frame,
            is_hidden,
            is_int_grid,
            line: None,
        });
    }
    level.objects = map.objects().map(|(_, it)| viewer.object(it)).collect::<Result<_, _>>()?;
    Ok(level)
}

/// What a [`TileOrigin`] calls each tileset of a map.
pub(super) fn tileset_names(map: &Map) -> Vec<String> {
    let mut names = UniqueNames::default();
    let name = |tileset: &crate::map::Tileset| match &*tileset.name {
        "" if !tileset.is_placeholder() => "Tileset".to_owned(),
        name => name.to_owned(),
    };
    map.tilesets.iter().map(|tileset| names.claim(&name(tileset), ' ')).collect()
}

/// A key that sorts higher, the likelier it is that a layer holds the gameplay. In order, it goes
/// by: having any tile, holding values, its name, and its number of tiles.
pub(crate) fn likelihood(layer: &ParsedLayer, kinds: &TileKinds) -> (bool, bool, usize, usize) {
    let filled = layer.count(|id| kinds[id].origin != TileOrigin::Empty);
    (filled > 0, layer.is_int_grid, hints::gameplay_rank(&layer.name), filled)
}

struct MapViewer<'a> {
    map: &'a Map,
    tilesets: Vec<String>,
    kinds: &'a mut TileKinds,
}

impl MapViewer<'_> {
    /// Where tiles are stacked in a cell, the top one counts.
    fn tiles(&mut self, grids: &[Grid<Option<TileRef>>]) -> Result<Grid<TileKindId>, Fault> {
        let top = Grid::from_fn(grids[0].size(), |cell| grids.iter().rev().find_map(|it| it[cell]));
        let mut known = BTreeMap::new();
        try_map(&top, |tile| {
            let add = || {
                let kind = tile.map_or(TileKind::plain(TileOrigin::Empty), |it| self.tile_kind(it));
                self.kinds.add(kind)
            };
            known.entry(tile).or_insert_with(add).clone()
        })
    }

    fn values(
        &mut self,
        layer: &Layer,
        grid: &Grid<i32>,
        names: &[ValueName],
    ) -> Result<Grid<TileKindId>, Fault> {
        let mut known = BTreeMap::new();
        try_map(grid, |value| {
            let add = || {
                let name = names.iter().find(|name| name.value == value);
                self.kinds.add(self.value_kind(layer, grid, value, name))
            };
            known.entry(value).or_insert_with(add).clone()
        })
    }

    fn tile_kind(&self, tile: TileRef) -> TileKind {
        let (map, TileRef { id, flips, .. }) = (self.map, tile);
        let (tileset, info) =
            (self.tilesets[usize::from(tile.tileset)].clone(), map.tile_info(tile));
        let terrain = info.and_then(|info| info.terrain.as_ref()).map(|it| &it.name);
        let numbered = format!("{} {id}", terrain.filter(|it| !it.is_empty()).unwrap_or(&tileset));
        let class = info.map(|info| info.class.clone()).filter(|class| !class.is_empty());
        let image = info
            .and_then(|info| info.image.as_ref())
            .filter(|it| it.region.origin() == Cell::default());
        let image = image.and_then(|part| part.image.source.file()).map(paths::stem);
        let own = TilesetTile { tileset, id, flips };
        TileKind {
            origin: match symbol_of(tile, map) {
                Some(symbol) => TileOrigin::Symbol(symbol),
                None => TileOrigin::of_tile(map.tool, own),
            },
            hints: hints::of_tile(tile, image.as_deref(), map),
            name: class.or(image).unwrap_or(numbered),
            art: self.art(tile),
            colour: None,
        }
    }

    fn value_kind(
        &self,
        layer: &Layer,
        grid: &Grid<i32>,
        value: i32,
        name: Option<&ValueName>,
    ) -> TileKind {
        if value == 0 {
            return TileKind::plain(TileOrigin::Empty);
        }
        let icon = name.and_then(|name| name.icon);
        let words =
            name.map(|name| vec![name.name.clone(), name.group.clone()]).unwrap_or_default();
        TileKind {
            origin: match icon.and_then(|icon| symbol_of(icon, self.map)) {
                Some(symbol) => TileOrigin::Symbol(symbol),
                None => TileOrigin::IntGrid(layer.name.clone(), value.into()),
            },
            name: match words.first().filter(|it| !it.is_empty()) {
                Some(name) => name.replace('_', " "),
                None => format!("{} {value}", layer.name),
            },
            hints: words,
            art: icon.or_else(|| usual_auto_tile(layer, grid, value)).and_then(|it| self.art(it)),
            colour: name.and_then(|name| name.colour),
        }
    }

    fn object(&mut self, object: &Object) -> Result<ParsedObject, Fault> {
        let tile = object.tile.map(|tile| self.tile_kind(tile));
        let class =
            Some(&object.class).filter(|it| !it.is_empty()).or(tile.as_ref().map(|it| &it.name));
        let mut labels =
            Vec::from_iter(class.into_iter().chain([&object.name]).filter(|it| !it.is_empty()));
        // Its class decides, unless only its name suggests a role.
        if labels.first().is_some_and(|it| !hints::suggests_role(it))
            && hints::suggests_role(&object.name)
        {
            labels.reverse();
        }
        let art = object.picture_in(self.map).map(|(image, region)| {
            cutout(image, region, object.tile.map(|tile| tile.flips).unwrap_or_default())
        });
        let kind = |label: &str| {
            let of_tile = tile.iter().flat_map(|tile| tile.hints.clone());
            TileKind {
                origin: TileOrigin::Object(label.to_owned()),
                name: label.to_owned(),
                hints: hints::of_object(object, label).into_iter().chain(of_tile).collect(),
                art: art.clone(),
                colour: object.colour,
            }
        };
        Ok(ParsedObject {
            tile_kind: self.kinds.add(kind(labels.first().map_or("Object", |it| it)))?,
            other_kind: labels.get(1).map(|label| self.kinds.add(kind(label))).transpose()?,
            bounds: place_of(object),
        })
    }

    fn art(&self, tile: TileRef) -> Option<ImageCutout> {
        let (image, region) = self.map.tileset(tile)?.picture_of(tile.id)?;
        Some(cutout(image, region, tile.flips))
    }
}

/// The box of an object. One that is a line, such as an enemy's patrol, is at its first point.
pub(super) fn place_of(object: &Object) -> Rect {
    match object.shape {
        ObjectShape::Polyline(_) => {
            Rect::around(&Vec::<Point>::from_iter(object.outline().first().copied()))
        }
        _ => object.bounds(),
    }
}

fn cutout(image: &Image, region: Region, flips: Flips) -> ImageCutout {
    let region = Some(region).filter(|region| !region.is_empty());
    ImageCutout { image: image.source.clone(), region, flips, colour_key: image.colour_key }
}

/// The tile that a layer's rules draw most often on one of its values.
fn usual_auto_tile(layer: &Layer, grid: &Grid<i32>, value: i32) -> Option<TileRef> {
    let mut counts = BTreeMap::new();
    for drawn in &layer.auto_tiles {
        if usize::try_from(drawn.made_by[1]).ok().and_then(|cell| grid.values().get(cell))
            == Some(&value)
        {
            counts.entry(drawn.tile.id).or_insert((0, drawn.tile)).0 += 1;
        }
    }
    counts.into_values().max_by_key(|&(count, _)| count).map(|(_, tile)| tile)
}
