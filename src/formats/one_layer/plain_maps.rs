//! From a level that has no map to one that a level editor can hold.

use std::sync::Arc;

use super::binding::{GameBinding, LevelChanges};
use super::own_art::{OwnArt, symbol_of};
use super::plain_objects::PlainObjects;
use super::view::{level_of, tileset_names};
use crate::art::auto_layers;
use crate::formats::Fault;
use crate::formats::codecs::common::maps::is_named_like;
use crate::formats::codecs::common::parsed::{GridPlacement, OWN_LAYER, TileKinds};
use crate::game::{Game, TileOrigin};
use crate::level::{Cell, Grid, Level, Size, Tile};
use crate::map::{AuthoringTool, Flips, Layer, LayerContent, Map, Properties, TileRef, ValueName};

/// The layer that shows a game's own art, where the gameplay layer holds values.
const ART_LAYER: &str = "Art";
/// The layer under the gameplay, in games that draw something behind every tile.
const BACKDROP_LAYER: &str = "Backdrop";

/// Makes maps of a game's levels: in the designer's tiles if it has those, and else in its own art.
pub(crate) struct PlainMaps<'a> {
    pub game: &'a Game,
    pub tool: AuthoringTool,
    /// The layer that holds the gameplay, if it is not the game's usual one.
    pub layer: Option<&'a str>,
    /// The maps that the game was made from, which have the designer's tilesets and objects.
    pub sources: &'a [Arc<Map>],
}

impl PlainMaps<'_> {
    /// A new map of a level. `neighbour` is a level of the project that it is to join.
    pub fn new_map(&self, level: &Level, neighbour: Option<&Map>) -> Result<Map, Fault> {
        let size = level.size();
        let models = || {
            neighbour
                .into_iter()
                .chain(self.sources.iter().map(|it| &**it).filter(|_| neighbour.is_none()))
        };
        let designers = match self.tool.has_projects() {
            true => models()
                .find_map(|it| self.with_designers_tiles(emptied(it, self.layer_name()?, size)?)),
            false => self
                .sources
                .first()
                .and_then(|it| self.with_designers_tiles(self.blank_like(it, size))),
        };
        let mut map = match designers {
            Some(map) => self.draw_in_designers_tiles(map, level)?,
            None => {
                let side = self.game.art().tile_size() as i32;
                let background = Some(self.game.art().background());
                let blank =
                    || Map { background, ..Map::empty(self.tool, size, Size::new(side, side)) };
                let known = neighbour.filter(|it| self.own_tileset(it).is_some());
                let map = known.and_then(|it| emptied(it, OWN_LAYER, size)).unwrap_or_else(blank);
                self.draw_in_own_art(map, level, true)?
            }
        };
        map.is_generated = true;
        Ok(map)
    }

    /// A map with a level in place of its gameplay. All else in it stays.
    pub fn changed_map(&self, base: &Map, level: &Level) -> Result<Map, Fault> {
        match self.with_designers_tiles(base.clone()) {
            Some(map) => self.draw_in_designers_tiles(map, level),
            None => self.draw_in_own_art(base.clone(), level, false),
        }
    }

    /// Whether the game has tiles of the designer's, which a map is drawn without.
    pub fn lacks_designers_tiles(&self, map: &Map) -> bool {
        let is_designers = |tile| matches!(self.game.origin(tile), Some(TileOrigin::Tiled(_)));
        self.tool == AuthoringTool::Tiled
            && self.own_tileset(map).is_some()
            && self.game.tiles().any(is_designers)
    }

    fn objects(&self) -> PlainObjects<'_> {
        PlainObjects { game: self.game, sources: self.sources }
    }

    fn layer_name(&self) -> Option<&str> {
        self.layer.or(self.game.definition().source.as_ref()?.layer.as_deref())
    }

    /// A map with one empty layer, and the cells and the background of another.
    fn blank_like(&self, model: &Map, size: Size) -> Map {
        let mut layer = tile_layer(self.layer_name().unwrap_or(OWN_LAYER), size, model.cell_size);
        let tiles = model.layers.iter().find(|it| !it.tile_grids().is_empty());
        layer.draw_order = tiles.map(|it| it.draw_order).unwrap_or_default();
        Map {
            background: model.background,
            layers: vec![layer],
            ..Map::empty(self.tool, size, model.cell_size)
        }
    }

    /// A map with the tilesets of the game's sources, if it can then show every tile of the game.
    fn with_designers_tiles(&self, mut map: Map) -> Option<Map> {
        for source in self.sources.iter().filter(|_| !self.tool.has_projects()) {
            for (tileset, name) in source.tilesets.iter().zip(tileset_names(source)) {
                if !tileset_names(&map).contains(&name) {
                    map.tilesets.push(Arc::clone(tileset));
                }
            }
        }
        let has_layer = |name: &str| {
            map.layers
                .iter()
                .any(|it| it.name == name && matches!(it.content, LayerContent::Values { .. }))
        };
        let is_available = |tile| match self.game.origin(tile) {
            Some(TileOrigin::Empty | TileOrigin::Object(_)) => true,
            Some(TileOrigin::IntGrid(layer, _)) => has_layer(layer),
            _ => self.designers_tile(tile, &map).is_some(),
        };
        // The tiles of a game that has a reading are roles, which are in no tileset.
        (self.game.reading().is_none() && self.game.tiles().all(is_available)).then_some(map)
    }

    fn designers_tile(&self, tile: Tile, map: &Map) -> Option<TileRef> {
        let origin = self.game.origin(tile)?;
        let (TileOrigin::Tiled(own) | TileOrigin::Ldtk(own)) = origin else { return None };
        let tileset = tileset_names(map).iter().position(|name| *name == own.tileset)?;
        let tile = TileRef { tileset: tileset.try_into().ok()?, id: own.id, flips: own.flips };
        (TileOrigin::of_tile(self.tool, own.clone()) == *origin).then_some(tile)
    }

    fn draw_in_designers_tiles(&self, mut map: Map, level: &Level) -> Result<Map, Fault> {
        let (position, frame, changes) = self.changes(&map, level, self.layer, true)?;
        let tiles = Vec::from_iter(self.game.tiles().map(|tile| self.designers_tile(tile, &map)));
        for &(cell, tile) in &changes.cells {
            match (&mut map.layers[position].content, self.game.origin(tile)) {
                (LayerContent::Values { grid, .. }, Some(TileOrigin::IntGrid(_, value))) => {
                    grid.set(cell, *value as i32);
                }
                (LayerContent::Values { grid, .. }, _) => grid.set(cell, 0),
                (content, _) => set_tile(content, cell, tiles[tile.index()]),
            }
        }
        let is_all = !map.layers.iter().any(|layer| !layer.auto_tiles.is_empty());
        let mut changed = Grid::filled(level.size(), false);
        changes.cells.iter().for_each(|&(cell, _)| changed.set(cell, true));
        if !changes.cells.is_empty() {
            auto_layers::run(&mut map, Some(&changed).filter(|_| !is_all));
        }
        self.objects().change(&mut map, &changes, frame)?;
        Ok(map)
    }

    /// Only a map that `is_new` is given a backdrop. The designer's may have its own.
    fn draw_in_own_art(&self, mut map: Map, level: &Level, is_new: bool) -> Result<Map, Fault> {
        let (art, tiles) = (OwnArt::of(self.game), level.tiles());
        let tileset = match self.own_tileset(&map) {
            Some(position) => position,
            None => {
                map.tilesets.push(Arc::new(art.tileset()?));
                map.tilesets.len() as u16 - 1
            }
        };
        let tile = |id| TileRef { tileset, id, flips: Flips::default() };
        let drawn = |square: &dyn Fn(Cell) -> Option<u32>| {
            LayerContent::Tiles(
                vec![Grid::from_fn(tiles.size(), |cell| square(cell).map(tile))].into(),
            )
        };
        let mut own = Vec::new();
        if art.has_backdrop()
            && (is_new
                || map
                    .layers
                    .iter()
                    .any(|it| it.name == BACKDROP_LAYER && self.tool.has_projects()))
        {
            own.push((BACKDROP_LAYER, drawn(&|cell| art.backdrop_at(cell, tiles))));
        }
        let (mut layer, shown) = (self.layer, drawn(&|cell| art.tile_at(cell, tiles)));
        if self.tool.has_projects() {
            own.extend([
                (ART_LAYER, shown.clone()),
                (OWN_LAYER, self.own_values(&map, level, &art, &tile)),
            ]);
            layer = Some(OWN_LAYER);
        } else if is_new {
            own.push((OWN_LAYER, shown.clone()));
            layer = Some(OWN_LAYER);
        }
        let unchanged = (!is_new).then(|| map.clone());
        for (name, content) in own {
            let layer = Layer::new(name, map.cell_size, content);
            let is_it = |it: &&mut Layer| {
                it.name.eq_ignore_ascii_case(name) && it.holds_the_same_as(&layer)
            };
            match map.layers.iter_mut().find(is_it) {
                Some(known) => known.content = layer.content,
                None => map.layers.push(layer),
            }
        }
        let (position, frame, changes) =
            self.changes(unchanged.as_ref().unwrap_or(&map), level, layer, false)?;
        if !self.tool.has_projects() {
            map.layers[position].content = shown;
        }
        self.objects().change(&mut map, &changes, frame)?;
        Ok(map)
    }

    /// The position among a map's tilesets of the game's own.
    fn own_tileset(&self, map: &Map) -> Option<u16> {
        let name = OwnArt::of(self.game).name();
        map.tilesets.iter().position(|it| is_named_like(&it.name, &name))?.try_into().ok()
    }

    /// A level as values: those that a map has for the game's tiles already, or else new ones.
    fn own_values(
        &self,
        map: &Map,
        level: &Level,
        art: &OwnArt<'_>,
        square: &dyn Fn(u32) -> TileRef,
    ) -> LayerContent {
        let (game, empty) = (self.game, self.game.tile_from(&TileOrigin::Empty));
        let known = map.layers.iter().find_map(|layer| match &layer.content {
            LayerContent::Values { names, .. } if layer.name.eq_ignore_ascii_case(OWN_LAYER) => {
                Some(names.clone())
            }
            _ => None,
        });
        let name = |(tile, value): (Tile, i32)| ValueName {
            value,
            name: game.tile_name(tile).to_owned(),
            group: String::new(),
            colour: Some(game.role(tile).colour()),
            icon: art.icon(tile).map(square),
        };
        let names = known.unwrap_or_else(|| {
            game.tiles().filter(|&it| Some(it) != empty).zip(1..).map(name).collect()
        });
        let value_of = |tile| {
            let is_it = |name: &&ValueName| {
                name.icon.and_then(|it| symbol_of(it, map)) == Some(game.symbol(tile))
            };
            names.iter().find(is_it).map_or(0, |name| name.value)
        };
        let values = Vec::from_iter(game.tiles().map(value_of));
        LayerContent::Values { grid: level.tiles().map(|tile| values[tile.index()]), names }
    }

    /// The position of a map's gameplay layer, where its cells lie, and what must change in the map.
    fn changes(
        &self,
        map: &Map,
        level: &Level,
        layer: Option<&str>,
        has_objects: bool,
    ) -> Result<(usize, GridPlacement, LevelChanges), Fault> {
        let mut kinds = TileKinds::default();
        let view = level_of(map, &mut kinds)?;
        let binding = GameBinding::new(&view, &kinds, self.game, layer)?;
        Ok((
            binding.gameplay().position,
            binding.gameplay().frame,
            binding.changes(level, has_objects)?,
        ))
    }
}

fn tile_layer(name: &str, size: Size, cell_size: Size) -> Layer {
    Layer::new(name, cell_size, LayerContent::Tiles(vec![Grid::filled(size, None)].into()))
}

fn set_tile(content: &mut LayerContent, cell: Cell, tile: Option<TileRef>) {
    if let LayerContent::Tiles(grids) = content {
        for (depth, grid) in Arc::make_mut(grids).iter_mut().enumerate() {
            grid.set(cell, tile.filter(|_| depth == 0));
        }
    }
}

/// A map with the layers of another and nothing in them, in which one layer has this many cells.
fn emptied(model: &Map, layer: &str, size: Size) -> Option<Map> {
    let cell_size = model.layers.iter().find(|it| it.name.eq_ignore_ascii_case(layer))?.cell_size;
    let mut map = Map { size, cell_size, properties: Properties::default(), ..model.clone() };
    let bounds = map.bounds();
    for layer in &mut map.layers {
        let cells = |pixels: f64, side: i32| (pixels / f64::from(side)).ceil() as i32;
        let own = Size::new(
            cells(bounds.width, layer.cell_size.width),
            cells(bounds.height, layer.cell_size.height),
        );
        layer.auto_tiles.clear();
        match &mut layer.content {
            LayerContent::Tiles(grids) => *grids = vec![Grid::filled(own, None)].into(),
            LayerContent::Values { grid, .. } => *grid = Grid::filled(own, 0),
            LayerContent::Objects(objects) => objects.clear(),
            LayerContent::Image { .. } | LayerContent::Rules => {}
        }
    }
    Some(map)
}
