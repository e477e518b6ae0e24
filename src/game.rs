//! A game as data: its tiles and their roles, how the player moves, its structures and its art.
//!
//! No code asks for a game by name, and nothing here reads a file: `formats` loads a
//! `GameDefinition` and a sprite sheet, and `Game::new` checks them once.

mod art;
mod assumptions;
mod body;
mod conventions;
mod definition;
mod exits;
mod jump;
mod movement;
mod named_pieces;
mod origin;
mod reading;
mod role;
mod structure;
mod winning;

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

pub(crate) use art::{PlayerSprites, Sprite, TileArt, TileLook};
pub(crate) use assumptions::QuestionTopic;
pub(crate) use body::{Body, JumpMeasurements, Physics, PlayerSize, TICKS_PER_SECOND};
use conventions::MapConventions;
pub(crate) use conventions::{MapChange, MapFault, MapFaultKind};
pub(crate) use definition::{
    ArtDefinition, CountRule, GameDefinition, GameError, MAX_TILES, TileDefinition,
};
pub(crate) use jump::JumpSize;
pub(crate) use movement::{ArcStep, GoalEdge, JumpArc, LevelAxis, Movement, Stamina};
pub(crate) use named_pieces::{NamedPiece, PieceCollection, PieceOrigin, PiecePreference};
pub(crate) use origin::{GameOrigin, PlayDirection, TileOrigin, TilesetTile};
pub(crate) use reading::{
    CellRoles, FilledCorner, HollowFilling, KeyPairing, MapPart, MapReading, MotionError,
    MotionRule, Mover, MovingObject, PartSelector, RoleRule, SelectorCondition, SlopeRule, Track,
    terrain_cells,
};
pub use role::Role;
pub(crate) use role::Roles;
use rustc_hash::FxHashMap;
pub(crate) use structure::{MultiTileStructure, StructureDefinition};
pub(crate) use winning::WonBy;

use crate::level::{Cell, Grid, Level, Size, Tile};
use crate::map::{Map, Picture, Point};
use crate::vgdl::Rulebook;

/// A game whose definition has been checked.
#[derive(Clone, Debug)]
pub struct Game {
    definition: GameDefinition,
    by_symbol: FxHashMap<char, Tile>,
    structures: Vec<MultiTileStructure>,
    /// For each tile, whether it is part of a structure.
    structure_parts: Vec<bool>,
    linking_slices: Vec<Vec<Tile>>,
    art: TileArt,
    empty: Tile,
    /// The maps that it was made from, if it has a reading.
    maps: Vec<Arc<Map>>,
    pieces: Arc<PieceCollection>,
    /// See [`Game::exits`].
    walled_off_exits: Vec<(Size, Cell)>,
    /// See [`Game::map_faults`].
    conventions: Arc<OnceLock<MapConventions>>,
}

impl Game {
    /// Checks a definition against itself and its sprite sheet.
    pub(crate) fn new(mut definition: GameDefinition, sheet: Picture) -> Result<Self, GameError> {
        definition.check()?;
        if let Movement::Jumping { arcs, jump, body, has_roof, .. } = &mut definition.movement {
            arcs.extend(jump.iter().flat_map(|jump| jump.arcs()));
            *has_roof = (definition.reading.is_some() || body.is_some()) && !definition.open_sky;
        }
        let by_symbol = definition.tiles_by_symbol()?;
        let structures: Vec<_> = (definition.structures.iter())
            .map(|structure| MultiTileStructure::new(structure, &by_symbol))
            .collect::<Result<_, _>>()?;
        let is_part = |tile| structures.iter().any(|structure| structure.uses(tile));
        let structure_parts = (0..definition.tiles.len() as u16).map(Tile).map(is_part).collect();
        let slice = |symbols: &String| {
            let unknown =
                |symbol| GameError::UnknownSymbol { owner: "linking_slices".into(), symbol };
            symbols
                .chars()
                .map(|symbol| by_symbol.get(&symbol).copied().ok_or_else(|| unknown(symbol)))
                .collect()
        };
        let linking_slices =
            definition.linking_slices.iter().map(slice).collect::<Result<_, _>>()?;
        let art = TileArt::new(&definition, sheet, &by_symbol)?;
        let empty = definition.first_tile(Role::Open).ok_or(GameError::NoOpenTile)?;
        Ok(Self {
            definition,
            by_symbol,
            structures,
            structure_parts,
            linking_slices,
            art,
            empty,
            maps: Vec::new(),
            pieces: Arc::default(),
            walled_off_exits: Vec::new(),
            conventions: Arc::default(),
        })
    }

    /// The same game with its example maps.
    pub(crate) fn with_maps(self, maps: Vec<Arc<Map>>) -> Self {
        let mut game = Self { maps, conventions: Arc::default(), ..self };
        if game.won_by() == Some(WonBy::Exits) {
            game.walled_off_exits = game.find_walled_off_exits();
        }
        game
    }

    /// The example maps, whose art new levels get. Only a game with a reading has any.
    pub(crate) fn maps(&self) -> &[Arc<Map>] {
        &self.maps
    }

    /// The same game with what the designer has said about its pieces.
    pub(crate) fn with_pieces(self, pieces: impl Into<Arc<PieceCollection>>) -> Self {
        Self { pieces: pieces.into(), ..self }
    }

    pub(crate) fn pieces(&self) -> &Arc<PieceCollection> {
        &self.pieces
    }

    /// What the parts of its maps do, if its levels are whole maps.
    pub(crate) fn reading(&self) -> Option<&MapReading> {
        self.definition.reading.as_ref()
    }

    /// The player's size and physics, if it jumps by those and not along arcs.
    pub(crate) fn body(&self) -> Option<Body> {
        self.movement().body()
    }

    /// The same game with another body, if its player jumps.
    pub(crate) fn with_body(&self, body: Body) -> Self {
        let mut game = self.clone();
        game.definition.movement.set_body(Some(body));
        game
    }

    /// How its maps are won, if that has been said. Otherwise it depends on what each one has.
    pub(crate) fn won_by(&self) -> Option<WonBy> {
        self.definition.won_by
    }

    /// The pixel under the middle of the player's feet in a level of this size, if the game's code
    /// always starts it there.
    pub(crate) fn fixed_start(&self, level: Size) -> Option<Point> {
        let ((x, y), map) = (self.definition.start?, self.maps.first()?);
        let bottom = map.region_bounds(level.region()).bottom();
        let y = if self.definition.start_is_from_bottom { bottom - f64::from(y) } else { y.into() };
        let height = self.movement().player_size().map_or(0, |size| size.pixels.height);
        Some(Point { x: x.into(), y: y + f64::from(height) / 2.0 })
    }

    /// The cell of the [`Game::fixed_start`].
    pub(crate) fn fixed_start_cell(&self, level: Size) -> Option<Cell> {
        let (feet, map) = (self.fixed_start(level)?, self.maps.first()?);
        Some(level.clamp(map.cell_at(feet.offset(0.0, -1.0))))
    }

    /// Whether its maps give collision only to the outline of the ground, and the inside is filled.
    pub(crate) fn has_outlined_ground(&self) -> bool {
        self.reading().is_some_and(|reading| !reading.filling.is_none())
    }

    /// Which way its levels are played, where they have no start or goal.
    pub(crate) fn heading(&self) -> PlayDirection {
        self.definition.source.as_ref().map(|source| source.heading).unwrap_or_default()
    }

    /// The structure of a map, if the game has a reading.
    pub(crate) fn structure_of(&self, map: &Map) -> Option<Grid<Tile>> {
        let mut tiles = self.tiles_for(&self.reading()?.apply(map));
        for (tile, kind) in self.tiles().filter_map(|it| Some((it, self.object_kind(it)?))) {
            let objects = map.objects().filter(|(_, object)| object.kind(map) == kind);
            for cell in objects.flat_map(|(_, object)| object.cells(map)) {
                if self.role(tiles[cell]) == self.role(tile) {
                    tiles[cell] = tile;
                }
            }
        }
        Some(tiles)
    }

    /// The kind of solid object whose cells a tile stands for, if any.
    pub(crate) fn object_kind(&self, tile: Tile) -> Option<&str> {
        self.describe(tile).object_kind.as_deref()
    }

    /// Whether each cell of a level does just what it does in a map.
    pub(crate) fn is_structure_of(&self, level: &Level, map: &Map) -> bool {
        let is_alike =
            |(&a, &b): (&Tile, &Tile)| a == b || self.cell_roles(a) == self.cell_roles(b);
        self.structure_of(map).is_some_and(|own| {
            own.size() == level.size()
                && own.values().iter().zip(level.tiles().values()).all(is_alike)
        })
    }

    /// The tile for each of some cells' roles.
    pub(crate) fn tiles_for(&self, cells: &Grid<CellRoles>) -> Grid<Tile> {
        let known: Vec<_> = self.tiles().map(|tile| (self.cell_roles(tile), tile)).collect();
        let find = |roles| known.iter().find(|(own, _)| *own == roles).map(|&(_, tile)| tile);
        cells.map(|roles| {
            find(roles).or_else(|| find(CellRoles::of(roles.terrain))).unwrap_or(self.empty)
        })
    }

    /// Whether a tile has a role, or holds a figure that has it.
    pub(crate) fn has_role(&self, tile: Tile, role: Role) -> bool {
        let described = self.describe(tile);
        described.role == role || described.holds == Some(role)
    }

    /// Whether a tile is a block that gives a prize when it is hit from below.
    pub(crate) fn is_prize(&self, tile: Tile) -> bool {
        self.describe(tile).is_prize
    }

    /// All that a tile does: its role, and that of any figure that it holds.
    pub(crate) fn cell_roles(&self, tile: Tile) -> CellRoles {
        match self.describe(tile) {
            TileDefinition { role, holds: None, .. } => CellRoles::of(*role),
            TileDefinition { role, holds, .. } => CellRoles { terrain: *role, figure: *holds },
        }
    }

    /// The short name that files and the command line use.
    pub fn name(&self) -> &str {
        &self.definition.name
    }

    /// The name to show to people.
    pub fn title(&self) -> &str {
        &self.definition.title
    }

    /// One line on what the player does.
    pub fn description(&self) -> &str {
        &self.definition.description
    }

    /// The size of a new level.
    pub fn default_size(&self) -> Size {
        self.definition.default_size
    }

    /// How the player moves and wins.
    pub(crate) fn movement(&self) -> &Movement {
        &self.definition.movement
    }

    /// Its rules, if it is a VGDL game.
    pub(crate) fn rulebook(&self) -> Option<&Arc<Rulebook>> {
        if let Movement::Vgdl(rulebook) = self.movement() { Some(rulebook) } else { None }
    }

    /// Whether it is played by simulating a VGDL description, and so has no routes or segments.
    pub fn is_vgdl(&self) -> bool {
        self.rulebook().is_some()
    }

    /// Things made of several tiles, which must be whole.
    pub(crate) fn structures(&self) -> &[MultiTileStructure] {
        &self.structures
    }

    /// Whether a tile is part of a structure.
    #[inline]
    pub(crate) fn is_structure_part(&self, tile: Tile) -> bool {
        self.structure_parts.get(tile.index()) == Some(&true)
    }

    /// How many tiles of certain roles a level should have.
    pub(crate) fn counts(&self) -> &[CountRule] {
        &self.definition.counts
    }

    /// The columns or rows that links between segments are made of, if the game names any.
    pub(crate) fn linking_slices(&self) -> &[Vec<Tile>] {
        &self.linking_slices
    }

    /// The game's own costs of matching one role with another, when chunks are clustered.
    pub(crate) fn role_costs(&self) -> &[(Role, Role, u8)] {
        &self.definition.role_costs
    }

    /// The sprites.
    pub(crate) fn art(&self) -> &TileArt {
        &self.art
    }

    /// Every tile, in the order of the definition.
    pub fn tiles(&self) -> impl ExactSizeIterator<Item = Tile> + Clone + use<> {
        (0..self.definition.tiles.len() as u16).map(Tile)
    }

    /// The tiles to offer a designer. A VGDL game has more, for levels with mappings of their own.
    pub(crate) fn usual_tiles(&self) -> impl Iterator<Item = Tile> {
        let usual = self.rulebook().map(|rulebook| rulebook.usual_tiles().count());
        self.tiles().take(usual.unwrap_or(usize::MAX))
    }

    /// The tile that an eraser leaves.
    pub fn empty_tile(&self) -> Tile {
        self.empty
    }

    /// The first tile with this role, if the game has one.
    pub fn tile_with_role(&self, role: Role) -> Option<Tile> {
        self.definition.first_tile(role)
    }

    /// The tile that text files spell with this symbol.
    pub fn tile_with_symbol(&self, symbol: char) -> Option<Tile> {
        self.by_symbol.get(&symbol).copied()
    }

    /// The tile that something in another tool's file stands for.
    ///
    /// If the game has a tileset's tile only with other flips, that one is taken.
    pub(crate) fn tile_from(&self, origin: &TileOrigin) -> Option<Tile> {
        let find = |test: fn(&TileOrigin, &TileOrigin) -> bool| {
            self.tiles().find(|&tile| self.origin(tile).is_some_and(|own| test(own, origin)))
        };
        match origin {
            TileOrigin::Symbol(symbol) => self.tile_with_symbol(*symbol),
            TileOrigin::Empty => find(TileOrigin::eq).or(Some(self.empty)),
            _ => find(TileOrigin::eq).or_else(|| find(TileOrigin::is_turn_of)),
        }
    }

    /// What a tile is in the maps that the game was made from.
    pub(crate) fn origin(&self, tile: Tile) -> Option<&TileOrigin> {
        self.describe(tile).origin.as_ref()
    }

    /// The definition that the game was made from.
    pub(crate) fn definition(&self) -> &GameDefinition {
        &self.definition
    }

    /// The roles that at least one tile has.
    pub(crate) fn roles(&self) -> Roles {
        self.definition.tiles.iter().map(|tile| tile.role).collect()
    }

    /// What a tile does.
    pub fn role(&self, tile: Tile) -> Role {
        self.describe(tile).role
    }

    /// How text files spell a tile.
    pub fn symbol(&self, tile: Tile) -> char {
        self.describe(tile).symbol
    }

    /// What to call a tile.
    pub fn tile_name(&self, tile: Tile) -> &str {
        &self.describe(tile).name
    }

    /// What to call one tile of this role in a sentence: "gold", "switch".
    pub(crate) fn noun(&self, role: Role) -> String {
        match self.tile_with_role(role) {
            Some(tile) => self.tile_name(tile).to_lowercase(),
            None => format!("{role:?}").to_lowercase(),
        }
    }

    /// The role of every cell.
    pub(crate) fn role_grid(&self, tiles: &Grid<Tile>) -> Grid<Role> {
        tiles.map(|tile| self.role(tile))
    }

    /// The counts that any level of this size should stay within.
    pub(crate) fn allowed_count(&self, rule: &CountRule, size: Size) -> RangeInclusive<u32> {
        let (min, max) = rule.allowed;
        min..=self.scaled(max, size).max(max)
    }

    /// The counts that a generated level of this size has, unless the designer asks for others.
    pub(crate) fn usual_count(&self, rule: &CountRule, size: Size) -> RangeInclusive<u32> {
        let (min, max) = rule.usual;
        let min = self.scaled(min, size).min(min).max(rule.allowed.0);
        min..=self.scaled(max, size).max(min).max(max.min(1))
    }

    fn scaled(&self, count: u32, size: Size) -> u32 {
        let scaled = u64::from(count) * size.area() as u64 / self.default_size().area() as u64;
        u32::try_from(scaled).unwrap_or(u32::MAX)
    }

    /// A tile from another game counts as empty, so that a mix-up cannot crash the editor.
    fn describe(&self, tile: Tile) -> &TileDefinition {
        let tiles = &self.definition.tiles;
        tiles.get(tile.index()).unwrap_or(&tiles[self.empty.index()])
    }
}
