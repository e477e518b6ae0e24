//! How a game reads its maps: rules such as "the layer Walls is solid".
//!
//! Every command gets a map's structure from [`MapReading::apply`], so none can disagree about it.

mod hollows;
mod movers;
mod pairing;
mod selector;
mod shapes;
mod tracks;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub(crate) use self::hollows::HollowFilling;
pub(crate) use self::movers::{MotionError, MotionRule, Mover, MovingObject};
pub(crate) use self::pairing::KeyPairing;
pub(crate) use self::selector::{MapPart, PartSelector, SelectorCondition};
pub(crate) use self::shapes::{FilledCorner, SlopeRule};
pub(crate) use self::tracks::Track;
use super::{Role, Roles};
use crate::level::{Cell, Grid, Region};
use crate::map::{Layer, LayerContent, Map, Object, ObjectId};

/// Where several parts of a map share a cell, the earliest of these counts.
const PRECEDENCE: [Role; 15] = {
    use Role::*;
    [
        Deadly, Solid, Diggable, Ladder, Rope, OneWay, Spring, Door, Start, Goal, Key, Item, Food,
        Enemy, Bonus,
    ]
};

/// What the parts of a game's maps do. A part that no rule selects is scenery.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename = "Reading", deny_unknown_fields)]
pub(crate) struct MapReading {
    /// Of the rules that select a part, the last wins.
    pub rules: Vec<RoleRule>,
    #[serde(default, skip_serializing_if = "HollowFilling::is_none")]
    pub filling: HollowFilling,
    /// Which key opens which door. With none, any key opens any door, and is used up.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pairing: Option<KeyPairing>,
    /// Whether the game ignores its tiles' collision shapes.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_whole_cells: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub slopes: Vec<SlopeRule>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub motions: Vec<MotionRule>,
}

/// A role for some parts of a map. [`Role::Open`] makes them scenery.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RoleRule {
    pub what: PartSelector,
    pub role: Role,
}

/// What one cell does. A coin in front of a ladder is both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CellRoles {
    /// Any role that is not one of [`Roles::FIGURES`].
    pub terrain: Role,
    /// One of [`Roles::FIGURES`]. There is none where the player cannot be.
    pub figure: Option<Role>,
}

impl CellRoles {
    pub const OPEN: Self = Self::of(Role::Open);

    /// A cell with this role alone.
    pub const fn of(role: Role) -> Self {
        if Roles::FIGURES.contains(role) {
            Self { terrain: Role::Open, figure: Some(role) }
        } else {
            Self { terrain: role, figure: None }
        }
    }

    /// Whether it has both a figure and terrain that is not open.
    pub fn is_pair(self) -> bool {
        self.figure.is_some() && self.terrain != Role::Open
    }

    /// Whether the player can be in the cell, and so a figure too.
    pub fn has_room(self) -> bool {
        Roles::PASSABLE.contains(self.terrain)
    }
}

impl MapReading {
    /// The roles that the cells of a map can have under it.
    pub fn roles(&self) -> Roles {
        let given = self.rules.iter().map(|rule| rule.role).chain([Role::Open, Role::Solid]);
        given.collect::<Roles>() & !Roles::MOVING
    }

    /// Every value that [`MapReading::apply`] can give a cell, the open one first. A game that has
    /// this reading has a tile for each.
    pub fn cell_kinds(&self) -> Vec<CellRoles> {
        let alone = self.roles().iter().map(CellRoles::of);
        let holders = alone.clone().filter(|it| it.has_room() && it.terrain != Role::Open);
        let figures = (self.roles() & Roles::FIGURES).iter();
        let combined = holders.flat_map(|holder| {
            figures.clone().map(move |figure| CellRoles { figure: Some(figure), ..holder })
        });
        alone.chain(combined).collect()
    }

    /// What a part of a layer makes of the cells that it is in. One that moves leaves them open.
    pub fn role_of(&self, map: &Map, layer: &Layer, part: MapPart<'_>) -> Role {
        let role = self.given_role(map, layer, part);
        role.filter(|&role| !Roles::MOVING.contains(role)).unwrap_or(Role::Open)
    }

    /// The role of the last rule that selects a part of a layer, if any does.
    pub fn given_role(&self, map: &Map, layer: &Layer, part: MapPart<'_>) -> Option<Role> {
        Some(self.rules.iter().rev().find(|rule| rule.what.selects(map, layer, part))?.role)
    }

    /// The objects of a map that have a role.
    pub fn objects_with<'a>(&self, map: &'a Map, role: Role) -> impl Iterator<Item = &'a Object> {
        let has_role = move |&(layer, object): &(usize, &Object)| {
            self.role_of(map, &map.layers[layer], MapPart::Object(object)) == role
        };
        map.objects().filter(has_role).map(|(_, object)| object)
    }

    /// The structure of a map.
    pub fn apply(&self, map: &Map) -> Grid<CellRoles> {
        self.filled(self.apply_without_filling(map), map)
    }

    /// The structure of a map, given the one that it has with its hollows left open.
    pub fn filled(&self, mut cells: Grid<CellRoles>, map: &Map) -> Grid<CellRoles> {
        self.filling.fill(&mut cells, map, self);
        cells
    }

    /// The structure of a map, with hollows left open.
    pub fn apply_without_filling(&self, map: &Map) -> Grid<CellRoles> {
        self.apply_with_objects(map).0
    }

    /// The structure that a map would have with only one of its layers.
    pub fn apply_to_layer(&self, map: &Map, layer: usize) -> Grid<CellRoles> {
        let layers = Vec::from_iter(map.layers.get(layer).cloned());
        self.apply_without_filling(&Map { layers, ..map.clone() })
    }

    /// The cells that must stay as they are for the kept parts of a map to make sense: their own, and
    /// the floors that they stand on.
    pub fn kept_cells(&self, map: &Map) -> Vec<Cell> {
        if map.kept.is_empty() {
            return Vec::new();
        }
        let mut cells = Vec::from_iter(map.kept.tiles.iter().map(|&(_, cell)| cell));
        for (layer, object) in map.objects().filter(|(_, it)| map.kept.objects.contains(&it.id)) {
            let role = self.role_of(map, &map.layers[layer], MapPart::Object(object));
            cells.extend(terrain_cells(object, role, map));
            cells.push(map.cell_at(object.feet(map)));
        }
        for &layer in &map.kept.layers {
            cells.extend(self.apply_to_layer(map, layer).cells_where(|it| it != CellRoles::OPEN));
        }
        let structure = self.apply(map);
        let is_floor =
            |cell: &Cell| structure.get(*cell).is_some_and(|it| Roles::FLOOR.contains(it.terrain));
        let floors = Vec::from_iter(cells.iter().map(|cell| cell.below()).filter(is_floor));
        cells.extend(floors);
        cells.retain(|&cell| map.size.contains(cell));
        cells
    }

    /// The structure of a map with hollows left open, and the cell given to each object that is a
    /// figure.
    pub fn apply_with_objects(&self, map: &Map) -> (Grid<CellRoles>, BTreeMap<ObjectId, Cell>) {
        let mut cells = Grid::filled(map.size, CellRoles::OPEN);
        let (mut figure_tiles, mut figures) = (Grid::filled(map.size, Role::Open), Vec::new());
        for layer in &map.layers {
            self.for_each_cell(map, layer, |own, _, role| {
                for cell in cells_under(own, layer, map).intersection(map.size.region()).cells() {
                    match CellRoles::of(role).figure {
                        Some(figure) => figure_tiles[cell] = stronger(figure_tiles[cell], figure),
                        None => cells[cell].terrain = stronger(cells[cell].terrain, role),
                    }
                }
            });
            for object in layer.objects() {
                let role = self.role_of(map, layer, MapPart::Object(object));
                if Roles::FIGURES.contains(role) {
                    let (region, feet) =
                        (object.bounds().cells(map), map.cell_at(object.feet(map)));
                    figures.push(UnplacedFigure { role, region, feet, object: Some(object.id) });
                    // A door blocks all that it covers.
                    let rest = object.cells(map).into_iter().filter(|_| role == Role::Door);
                    figures.extend(rest.map(|cell| UnplacedFigure::at(cell, role)));
                }
                for cell in terrain_cells(object, role, map) {
                    cells[cell].terrain = stronger(cells[cell].terrain, role);
                }
            }
        }
        figures.extend(figures_of_tiles(figure_tiles));
        tiny_sort::stable::sort_by_key(&mut figures, |figure| rank(figure.role));
        let mut places = BTreeMap::new();
        for figure in figures {
            if let Some(cell) = figure.place(&cells) {
                cells[cell].figure = Some(figure.role);
                places.extend(figure.object.map(|id| (id, cell)));
            }
        }
        (cells, places)
    }

    /// Calls `visit` with each cell of a layer's own grid whose tile or value has a role.
    fn for_each_cell(
        &self,
        map: &Map,
        layer: &Layer,
        mut visit: impl FnMut(Cell, MapPart<'_>, Role),
    ) {
        let mut cover = |cell: Cell, part: MapPart<'_>, role: Role| {
            if role != Role::Open {
                visit(cell, part, role);
            }
        };
        let mut of_tile = FxHashMap::default();
        for (cell, tile) in layer.tile_grids().iter().flat_map(Grid::iter) {
            if let Some(tile) = tile {
                let role = || self.role_of(map, layer, MapPart::Tile(tile));
                cover(cell, MapPart::Tile(tile), *of_tile.entry(tile).or_insert_with(role));
            }
        }
        if let LayerContent::Values { grid, .. } = &layer.content {
            let mut of_value = FxHashMap::default();
            for (cell, value) in grid.iter() {
                let role = || self.role_of(map, layer, MapPart::Value(value));
                cover(cell, MapPart::Value(value), *of_value.entry(value).or_insert_with(role));
            }
        }
    }
}

/// The cells whose terrain an object sets. Of a one-way platform, that is only the top row.
pub(crate) fn terrain_cells(object: &Object, role: Role, map: &Map) -> Vec<Cell> {
    if role == Role::Open || Roles::FIGURES.contains(role) {
        return Vec::new();
    }
    let mut cells = object.cells(map);
    if role == Role::OneWay {
        cells.sort_unstable();
        cells.dedup_by_key(|cell| cell.x);
    }
    cells
}

/// The cells of the map that one cell of a layer's own grid covers.
fn cells_under(own: Cell, layer: &Layer, map: &Map) -> Region {
    if layer.cell_size == map.cell_size && (layer.offset.x, layer.offset.y) == (0.0, 0.0) {
        return Region::at(own);
    }
    layer.bounds_of(Region::at(own)).cells(map)
}

fn rank(role: Role) -> usize {
    PRECEDENCE.iter().position(|&listed| listed == role).unwrap_or(PRECEDENCE.len())
}

fn stronger(a: Role, b: Role) -> Role {
    if rank(b) < rank(a) { b } else { a }
}

/// The figures that tiles make. The tiles of a start or a goal that touch are one thing, such as
/// a door.
fn figures_of_tiles(mut roles: Grid<Role>) -> Vec<UnplacedFigure> {
    let mut figures = Vec::new();
    for first in roles.size().cells() {
        let (role, mut region, mut to_visit) = (roles[first], Region::at(first), Vec::new());
        if role == Role::Open {
            continue;
        }
        to_visit.extend(matches!(role, Role::Start | Role::Goal).then_some(first));
        while let Some(cell) = to_visit.pop() {
            if roles.get(cell) == Some(role) {
                (roles[cell], region) = (Role::Open, region.union(Region::at(cell)));
                to_visit.extend(cell.neighbours());
            }
        }
        let feet = Cell::new(region.centre().x, region.bottom() - 1);
        figures.push(UnplacedFigure { role, region, feet, object: None });
    }
    figures
}

/// A start, a goal, a thing to collect or an enemy, of any size.
struct UnplacedFigure {
    role: Role,
    region: Region,
    feet: Cell,
    object: Option<ObjectId>,
}

impl UnplacedFigure {
    fn at(cell: Cell, role: Role) -> Self {
        Self { role, region: Region::at(cell), feet: cell, object: None }
    }

    /// Its one cell in the structure: that of its feet or, if that is taken, the nearest that it
    /// covers or touches.
    fn place(&self, cells: &Grid<CellRoles>) -> Option<Cell> {
        let Self { role, region, feet, .. } = *self;
        let is_free = |cell| cells.get(cell).is_some_and(|it| it.has_room() && it.figure.is_none());
        if is_free(feet) {
            return Some(feet);
        }
        let is_taken_by_twin = cells.get(feet).is_some_and(|it| it.figure == Some(role));
        let near = region.grown(1, 1).intersection(cells.size().region()).cells();
        let is_needed = Roles::ESSENTIAL.with(&[Role::Key]).contains(role);
        near.filter(|&cell| is_needed && !is_taken_by_twin && is_free(cell))
            .min_by_key(|&cell| (!region.contains(cell), cell.distance(feet), cell.x != feet.x))
    }
}

#[cfg(test)]
mod tests;
