//! One sprite, and the ways in which it moves itself.

use crate::level::Cell;
use crate::vgdl::{KindDefinition, SpriteDirection, SpriteKind};

/// Positions are clamped to this. It is outside any level, and small enough that sums do not
/// overflow.
const FURTHEST: i32 = 1 << 28;

/// The top left pixel of a sprite.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct PixelPosition {
    pub x: i32,
    pub y: i32,
}

impl PixelPosition {
    #[inline]
    pub fn of(cell: Cell, cell_size: i32) -> Self {
        Self { x: cell.x * cell_size, y: cell.y * cell_size }
    }

    #[inline]
    pub fn moved(self, direction: SpriteDirection, pixels: i32) -> Self {
        let (dx, dy) = direction.scaled(pixels);
        let near = |place: i32| place.clamp(-FURTHEST, FURTHEST);
        Self { x: near(self.x + dx), y: near(self.y + dy) }
    }

    /// Whether sprites at the two points share a pixel.
    #[inline]
    pub fn overlaps(self, other: Self, cell_size: i32) -> bool {
        (self.x - other.x).abs() < cell_size && (self.y - other.y).abs() < cell_size
    }

    /// Pixels across plus pixels down.
    pub fn distance(self, other: Self) -> i32 {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }

    /// The cell that the point itself is in.
    #[inline]
    pub fn cell(self, cell_size: i32) -> Cell {
        Cell::new(self.x.div_euclid(cell_size), self.y.div_euclid(cell_size))
    }
}

/// The state of a dynamic sprite, or a temporary copy of a static one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SpriteState {
    pub kind: SpriteKind,
    /// Sprites are numbered as they are created. Static sprites have 0.
    pub serial: u32,
    pub at: PixelPosition,
    /// Where it was when its last update began.
    pub was: PixelPosition,
    pub speed: f64,
    pub orientation: SpriteDirection,
    pub is_oriented: bool,
    /// Updates since it last moved.
    pub idle: u32,
    /// Updates so far.
    pub age: u32,
    /// How many sprites it has spawned, or for how long it has kept its direction.
    pub tally: u32,
    /// The tick of a spawner's first update, or which of four ways a wanderer goes.
    pub memory: Option<u16>,
    pub health: i32,
    pub liveness: Liveness,
}

/// Whether a sprite is still in play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Liveness {
    Alive,
    /// It is removed at the end of the tick.
    Marked,
    /// A killed avatar. As in GVGAI, other sprites still collide with it.
    Disabled,
}

impl SpriteState {
    #[inline]
    pub fn new(
        kind: SpriteKind,
        kind_definition: &KindDefinition,
        serial: u32,
        at: PixelPosition,
    ) -> Self {
        Self {
            kind,
            serial,
            at,
            was: at,
            speed: kind_definition.speed,
            orientation: kind_definition.orientation,
            is_oriented: kind_definition.is_oriented,
            idle: 0,
            age: 0,
            tally: 0,
            memory: None,
            health: kind_definition.health,
            liveness: Liveness::Alive,
        }
    }

    /// Begins an update.
    #[inline]
    pub fn prepare(&mut self) {
        self.was = self.at;
        self.idle += 1;
        self.age += 1;
    }

    /// The way that it has moved since its update began.
    pub fn heading(&self) -> SpriteDirection {
        SpriteDirection::along(self.at.x - self.was.x, self.at.y - self.was.y)
    }

    /// Where it was, if it no longer overlaps that place.
    pub fn vacated(&self, cell_size: i32) -> Option<PixelPosition> {
        (!self.at.overlaps(self.was, cell_size)).then_some(self.was)
    }

    /// Moves, unless it is cooling down. Says whether it did.
    #[inline]
    pub fn shift(
        &mut self,
        kind_definition: &KindDefinition,
        direction: SpriteDirection,
        speed: f64,
        cell_size: i32,
    ) -> bool {
        let moves = self.idle >= kind_definition.cooldown && direction != SpriteDirection::NONE;
        if moves {
            self.at = self.at.moved(direction, (speed * f64::from(cell_size)) as i32);
            self.idle = 0;
        }
        moves
    }

    /// Moves along its orientation, on every update but its first.
    #[inline]
    pub fn drift(&mut self, kind_definition: &KindDefinition, cell_size: i32) {
        if kind_definition.drifts && self.is_oriented && self.age > 1 && self.speed != 0.0 {
            self.shift(kind_definition, self.orientation, self.speed, cell_size);
        }
    }

    /// Takes a step at a speed, or with 0 at its own, unless it must turn first. Says whether it
    /// moved.
    #[inline]
    pub fn step(
        &mut self,
        kind_definition: &KindDefinition,
        direction: SpriteDirection,
        speed: f64,
        cell_size: i32,
    ) -> bool {
        let must_turn =
            kind_definition.turns_in_place && self.is_oriented && self.orientation != direction;
        if must_turn && direction != SpriteDirection::NONE {
            self.orientation = direction;
            return false;
        }
        let own = if self.speed > 0.0 { self.speed } else { 1.0 };
        self.shift(kind_definition, direction, if speed == 0.0 { own } else { speed }, cell_size)
    }
}
