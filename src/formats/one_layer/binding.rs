//! A parsed level in the terms of a game: reading it as a level of that game, and working out what
//! must change in it to make it hold another level.

use super::view::likelihood;
use crate::formats::Fault;
use crate::formats::codecs::common::parsed::{
    OWN_LAYER, ParsedLayer, ParsedLevel, ParsedObject, TileKindId, TileKinds,
};
use crate::game::{Game, Role, Roles, TileOrigin};
use crate::generate::Example;
use crate::level::{Cell, Grid, Level, Region, Tile};

/// The kind of object that marks the start, in a game that has no such object of its own.
pub(crate) const START_MARKER: &str = "Start";
/// The same for the goal.
pub(crate) const GOAL_MARKER: &str = "Goal";

/// A parsed level, the layer of it that holds the gameplay, and the game's tile for each of its
/// kinds of tile.
pub(crate) struct GameBinding<'a> {
    game: &'a Game,
    map: &'a ParsedLevel,
    kinds: &'a TileKinds,
    /// The game's tile for each kind of tile, if it has one.
    tiles: Vec<Option<Tile>>,
    layer: usize,
}

/// What to do to a map so that it holds a level. The rest of the map stays as it is.
#[derive(Debug, Default)]
pub(crate) struct LevelChanges {
    /// New contents for cells of the gameplay layer.
    pub cells: Vec<(Cell, Tile)>,
    /// The numbers of the objects that must go, in rising order.
    pub removed: Vec<usize>,
    /// New objects, by kind.
    pub added: Vec<(Cell, String)>,
}

/// What an object adds to a level: some tiles, or a start or goal marker.
enum ObjectEffect {
    Tiles(Region, Tile),
    Marker(Role, Cell),
}

impl<'a> GameBinding<'a> {
    /// Takes the layer that is named, or else the game's, or else the one that suits it best.
    pub fn new(
        map: &'a ParsedLevel,
        kinds: &'a TileKinds,
        game: &'a Game,
        layer: Option<&str>,
    ) -> Result<Self, Fault> {
        let tile_kinds = kinds.tile_kinds().iter();
        let tiles: Vec<_> = tile_kinds.map(|tile_kind| game.tile_from(&tile_kind.origin)).collect();
        let games_own = game.definition().source.as_ref().and_then(|from| from.layer.as_deref());
        let suitability = |&(_, layer): &(usize, &ParsedLayer)| {
            let is_known = |id: TileKindId| tiles[id.index()].is_some();
            let is_own =
                layer.name.eq_ignore_ascii_case(OWN_LAYER) && layer.count(|id| !is_known(id)) == 0;
            let known = layer.count(|id| is_known(id) && kinds[id].origin != TileOrigin::Empty);
            (Some(&*layer.name) == games_own, is_own, known, likelihood(layer, kinds))
        };
        let layer = match layer {
            Some(name) => map.layer_named(name)?,
            None if map.layers.len() == 1 => 0,
            None => (map.layers.iter().enumerate().max_by_key(suitability))
                .map(|(number, _)| number)
                .ok_or_else(|| Fault::new("it has no tile layer"))?,
        };
        Ok(Self { game, map, kinds, tiles, layer })
    }

    pub fn gameplay(&self) -> &'a ParsedLayer {
        &self.map.layers[self.layer]
    }

    /// The level in the map.
    pub fn example(&self) -> Result<Example, Fault> {
        let ground = self.ground();
        if let Some(cell) = ground.cells_where(|tile| tile.is_none()).next() {
            let (layer, game) = (self.gameplay(), self.game.name());
            let origin = &self.kinds[layer.cells[cell]].origin;
            let cause = format!("{origin}, at {cell}, is not a tile of {game}");
            return Err(
                Fault::near(layer.line, cause).within(format_args!("layer {:?}", layer.name))
            );
        }
        let mut level = Level::new(ground.map(Option::unwrap_or_default));
        (level.markers, level.route) = (self.map.markers, self.map.route.clone());
        for (_, effect) in self.effects(&ground) {
            match effect {
                ObjectEffect::Tiles(region, tile) => {
                    region.cells().for_each(|c| level.set_tile(c, tile));
                }
                ObjectEffect::Marker(Role::Start, cell) => level.markers.start = Some(cell),
                ObjectEffect::Marker(_, cell) => level.markers.goal = Some(cell),
            }
        }
        Ok(Example { name: self.map.name.clone(), level, path: self.map.path.clone(), map: None })
    }

    /// What differs between the map and a level. Tiles that came from objects go back as objects
    /// only if `has_objects`.
    pub fn changes(&self, level: &Level, has_objects: bool) -> Result<LevelChanges, Fault> {
        let (game, ground) = (self.game, self.ground());
        if ground.size() != level.size() {
            let (map, level) = (ground.size(), level.size());
            return Err(Fault::new(format!(
                "it is {map}, so a level of {level} cannot replace it"
            )));
        }
        let mut changes = LevelChanges::default();
        let (mut shown, mut markers) = (ground.clone(), marker_list(level));
        // An empty cell is read as the game's floor, but shows nothing. If the floor is a tile of
        // the designer's, such a cell must be painted with it.
        let is_hole = |cell| {
            let floor = ground[cell].and_then(|tile: Tile| game.origin(tile));
            self.kinds[self.gameplay().cells[cell]].origin == TileOrigin::Empty
                && floor.is_some_and(|floor| *floor != TileOrigin::Empty)
        };
        level.size().cells().filter(|&cell| is_hole(cell)).for_each(|cell| shown[cell] = None);
        for (number, effect) in self.effects(&ground) {
            match effect {
                ObjectEffect::Tiles(region, tile)
                    if region.cells().all(|c| level.tiles()[c] == tile) =>
                {
                    region.cells().for_each(|cell| shown[cell] = Some(tile));
                }
                ObjectEffect::Marker(role, cell) if markers.contains(&(role, cell)) => {
                    markers.retain(|&marker| marker != (role, cell));
                }
                _ => changes.removed.push(number),
            }
        }
        for (cell, tile) in level.tiles().iter().filter(|&(cell, tile)| shown[cell] != Some(tile)) {
            match game.origin(tile) {
                Some(TileOrigin::Object(kind)) if has_objects => {
                    changes.added.push((cell, kind.clone()));
                    if !self.is_open(ground[cell]) || is_hole(cell) {
                        changes.cells.push((cell, self.floor_under(cell, level)));
                    }
                }
                _ => changes.cells.push((cell, tile)),
            }
        }
        for (role, cell) in markers {
            let kind = match game.tile_with_role(role).and_then(|tile| game.origin(tile)) {
                Some(TileOrigin::Object(kind)) if has_objects => kind,
                _ if role == Role::Start => START_MARKER,
                _ => GOAL_MARKER,
            };
            changes.added.push((cell, kind.to_owned()));
        }
        Ok(changes)
    }

    /// The game's tile for an object. A saved game may know it by its class or by its name.
    fn tile_of(&self, object: &ParsedObject) -> Option<Tile> {
        self.tiles[object.tile_kind.index()].or_else(|| self.tiles[object.other_kind?.index()])
    }

    fn ground(&self) -> Grid<Option<Tile>> {
        self.gameplay().cells.map(|id| self.tiles[id.index()])
    }

    /// The floor tile to put under an object. The level has only the object in that cell, so this
    /// is the commonest floor around it.
    fn floor_under(&self, cell: Cell, level: &Level) -> Tile {
        let around = Region::at(cell).grown(1, 1).cells().map(|near| level.tiles().get(near));
        let floors: Vec<_> = around.filter(|&tile| self.is_open(tile)).flatten().collect();
        let usual =
            floors.iter().max_by_key(|tile| floors.iter().filter(|other| other == tile).count());
        let is_ground = |tile: &Tile| !self.game.origin(*tile).is_some_and(TileOrigin::is_object);
        usual.copied().filter(is_ground).unwrap_or(self.game.empty_tile())
    }

    fn is_open(&self, tile: Option<Tile>) -> bool {
        tile.is_some_and(|tile| self.game.role(tile) == Role::Open)
    }

    /// The objects that add something to the level, each with its number. A cell holds only one
    /// tile, so a coin inside a wall adds nothing.
    fn effects(&self, ground: &Grid<Option<Tile>>) -> Vec<(usize, ObjectEffect)> {
        let (frame, size) = (self.gameplay().frame, ground.size());
        let mut is_free = ground.map(|tile| self.is_open(tile));
        let mut effect = |object: &ParsedObject| {
            let foot = Some(frame.foot_of(object.bounds)).filter(|&foot| size.contains(foot));
            let Some(tile) = self.tile_of(object) else {
                return Some(ObjectEffect::Marker(
                    marked_role(&self.kinds[object.tile_kind].origin)?,
                    foot?,
                ));
            };
            let region = match self.game.role(tile) {
                // Terrain such as lava fills every cell that it covers. A figure, however tall, is
                // in one cell.
                role if !Roles::FIGURES.contains(role) => frame.cover_of(object.bounds),
                _ if is_free[foot?] => Region::at(foot?),
                role @ (Role::Start | Role::Goal) => {
                    return Some(ObjectEffect::Marker(role, foot?));
                }
                _ => return None,
            };
            let region = Some(region.intersection(size.region())).filter(|r| !r.is_empty())?;
            region.cells().for_each(|cell| is_free[cell] = false);
            Some(ObjectEffect::Tiles(region, tile))
        };
        let objects = self.map.objects.iter().enumerate();
        objects.filter_map(|(number, object)| Some((number, effect(object)?))).collect()
    }
}

fn marked_role(origin: &TileOrigin) -> Option<Role> {
    match origin {
        TileOrigin::Object(kind) if kind.eq_ignore_ascii_case(START_MARKER) => Some(Role::Start),
        TileOrigin::Object(kind) if kind.eq_ignore_ascii_case(GOAL_MARKER) => Some(Role::Goal),
        _ => None,
    }
}

fn marker_list(level: &Level) -> Vec<(Role, Cell)> {
    let markers = [(Role::Start, level.markers.start), (Role::Goal, level.markers.goal)];
    markers.into_iter().filter_map(|(role, cell)| Some((role, cell?))).collect()
}
