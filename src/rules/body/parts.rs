//! The parts of a level as boxes: from its map if it has one, and otherwise from its cells.

use super::boxes::{CollisionBox, Length, PIXEL, length_of};
use super::slices::RoleBox;
use super::{BodyRules, MovingBox};
use crate::game::{
    Game, GoalEdge, HollowFilling, MapReading, Mover, MovingObject, Role, Roles, WonBy,
};
use crate::level::{Cell, Markers, Region, Size};
use crate::map::{Map, Outline, Rect};
use crate::rules::{Board, Doors, Terrain, WinPlace};

/// The roles of the boxes that shape the level. The figures are taken from the [`Board`].
const TERRAIN: Roles = Roles::FLOOR.with(&[Role::Deadly, Role::Spring]);

/// What a level is built from: a board and, if there is one, the map that it was read from.
pub(super) struct LevelParts<'a> {
    game: &'a Game,
    board: &'a Board,
    map: Option<(&'a MapReading, &'a Map)>,
    pub cell_size: Size,
    shapes: Vec<(Role, Outline)>,
}

impl<'a> LevelParts<'a> {
    /// There are none if the player has no size.
    pub fn new(game: &'a Game, board: &'a Board, map: Option<&'a Map>) -> Option<Self> {
        let cell_size = map.map_or(game.movement().player_size()?.cell, |map| map.cell_size);
        let mut parts =
            Self { game, board, map: game.reading().zip(map), cell_size, shapes: Vec::new() };
        let whole = |(cell, role)| (role, Outline::Box(parts.rect_of(Region::at(cell))));
        let cells = board.roles().iter().filter(|&(_, role)| role != Role::Open);
        parts.shapes = match parts.map {
            // Where there is no floor there is no shape either, and yet nobody walks there.
            Some((reading, map)) if reading.filling == HollowFilling::HollowsAndVoid => {
                let unfilled = reading.apply_without_filling(map);
                let void =
                    cells.filter(|&(cell, role)| role == Role::Solid && unfilled[cell].has_room());
                void.map(whole).chain(reading.shapes(map)).collect()
            }
            Some((reading, map)) => reading.shapes(map),
            None => cells.map(whole).collect(),
        };
        Some(parts)
    }

    /// Whether all that a player must keep out of fills whole cells.
    pub fn walls_are_whole_cells(&self) -> bool {
        let sides = [self.cell_size.width, self.cell_size.height].map(f64::from);
        let walls = Roles::SOLID.with(&[Role::Deadly, Role::Door]);
        self.shapes.iter().filter(|(role, _)| walls.contains(*role)).all(|(_, shape)| {
            let Outline::Box(Rect { left, top, width, height }) = *shape else { return false };
            let spans = [(left, width), (top, height)].into_iter().zip(sides);
            spans.into_iter().all(|((at, length), side)| {
                at % side == 0.0 && length % side == 0.0 && length > 0.0
            })
        })
    }

    pub fn terrain(&self) -> impl Iterator<Item = RoleBox> {
        let shapes = self.shapes.iter().filter(|(role, _)| TERRAIN.contains(*role));
        let Size { width, height } = self.board.size();
        let bottom = RoleBox::new(Role::Solid, self.box_of(Region::new(0, height, width, 1)), 0);
        let bottom = self.game.definition().solid_bottom.then_some(bottom);
        shapes.flat_map(|(role, shape)| RoleBox::slices(*role, shape)).chain(bottom)
    }

    pub fn doors(&self) -> impl Iterator<Item = RoleBox> {
        let doors = self.board.doors().into_iter().flat_map(Doors::doors).zip(0..);
        doors.flat_map(|(cells, number)| {
            let own = self.boxes_in(cells, Role::Door).into_iter();
            own.map(move |bounds| RoleBox::new(Role::Door, bounds, number))
        })
    }

    /// The point under the middle of the player's feet.
    pub fn start(&self, markers: Markers) -> Option<(Length, Length)> {
        let (cell, is_marked) = (self.board.start()?, markers.start.is_some());
        let fixed = self.game.fixed_start(self.board.size());
        if let Some(feet) = fixed.filter(|_| !is_marked && !self.board.is_padded()) {
            return Some((length_of(feet.x), length_of(feet.y)));
        }
        let own = self.own_figures(Role::Start).first().copied().filter(|_| !is_marked);
        let (x, y) = own.and(self.game.definition().start_offset).unwrap_or_default();
        let start = own.unwrap_or(self.box_of(Region::at(cell)));
        Some((start.middle_x() + Length::from(x) * PIXEL, start.bottom + Length::from(y) * PIXEL))
    }

    pub fn items(&self) -> Vec<CollisionBox> {
        let (own, cells) = (self.own_figures(Role::Item), self.board.items());
        match own.is_empty() || cells.is_empty() {
            true => cells.iter().map(|&cell| self.box_of(Region::at(cell))).collect(),
            false => own,
        }
    }

    /// The boxes in which the level is won.
    pub fn goals(&self, markers: Markers) -> Vec<CollisionBox> {
        let (Size { width, height }, own) = (self.board.size(), self.own_figures(Role::Goal));
        let regions = match self.board.finish() {
            WinPlace::Nowhere | WinPlace::Anywhere => Vec::new(),
            WinPlace::Edge(GoalEdge::RightEdge) => vec![Region::new(width - 1, 0, 1, height)],
            WinPlace::Edge(GoalEdge::TopRows(rows)) => vec![Region::new(0, 0, width, rows.into())],
            _ if !own.is_empty() && markers.goal.is_none() => return own,
            WinPlace::Marker(cell) => vec![Region::at(cell)],
            WinPlace::GoalTile => {
                self.board.roles().cells_where(|role| role == Role::Goal).map(Region::at).collect()
            }
        };
        regions.into_iter().map(|region| self.box_of(region)).collect()
    }

    /// What moves, and the dangers that stay: one that cannot be followed does so where it lies. From
    /// above nothing moves, and an enemy is the middle of its cell.
    pub fn movers(&self, rules: &BodyRules) -> (Vec<MovingBox>, Vec<CollisionBox>) {
        let enemies =
            self.board.enemies().iter().map(|&cell| (cell, self.rect_of(Region::at(cell))));
        if rules.is_top_down {
            let middle = |(_, cell): (_, Rect)| CollisionBox::of(cell.grown(-cell.width / 4.0));
            return (Vec::new(), enemies.map(middle).collect());
        }
        let terrain = |cell| self.board.roles().get(cell);
        let (mut movers, mut still) = (Vec::new(), Vec::new());
        if let Some((reading, map)) = self.map {
            let roles = Roles::MOVING.with(&[Role::Enemy]);
            for MovingObject { object, role, motion } in
                reading.moving_objects(map, roles, &terrain)
            {
                let home = map.cell_at(object.feet(map));
                match motion {
                    Ok(mover) => movers.push(MovingBox::new(&mover, Some(object.id), home)),
                    Err(_) if role == Role::MovingDanger => {
                        still.push(CollisionBox::of(object.bounds()));
                    }
                    Err(_) => {}
                }
            }
        }
        let cell = self.rect_of(Region::at(Cell::default()));
        for (home, bounds) in enemies {
            if !movers.iter().any(|it| it.role == Role::Enemy && it.home == home) {
                movers.push(MovingBox::new(&Mover::on_ledge(bounds, cell, &terrain), None, home));
            }
        }
        (movers, still)
    }

    /// The box around each part of a role.
    pub fn boxes_of(&self, role: Role) -> impl Iterator<Item = CollisionBox> {
        let own = self.shapes.iter().filter(move |it| it.0 == role);
        own.map(|(_, shape)| CollisionBox::of(shape.bounds()))
    }

    /// The parts of a role that overlap some cells or, if there are none, those cells.
    pub fn boxes_in(&self, cells: &[Cell], role: Role) -> Vec<CollisionBox> {
        let of_cells = Vec::from_iter(cells.iter().map(|&cell| self.box_of(Region::at(cell))));
        let is_in_cells = |own: &CollisionBox| of_cells.iter().any(|cell| cell.overlaps(*own));
        let own = Vec::from_iter(self.boxes_of(role).filter(is_in_cells));
        if own.is_empty() { of_cells } else { own }
    }

    /// The map's own figures of a role. A room is played from exit to exit, and only the board knows
    /// where those are.
    fn own_figures(&self, role: Role) -> Vec<CollisionBox> {
        let has_own = self.map.is_some() && self.game.won_by() != Some(WonBy::Exits);
        self.boxes_of(role).filter(|_| has_own).collect()
    }

    fn box_of(&self, region: Region) -> CollisionBox {
        CollisionBox::of(self.rect_of(region))
    }

    fn rect_of(&self, region: Region) -> Rect {
        let (x, y) = (f64::from(self.cell_size.width), f64::from(self.cell_size.height));
        Rect {
            left: f64::from(region.x) * x,
            top: f64::from(region.y) * y,
            width: f64::from(region.width) * x,
            height: f64::from(region.height) * y,
        }
    }
}
