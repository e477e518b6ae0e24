//! A player with a body: a box that runs, jumps, falls and climbs, sixty ticks a second. Seen from
//! above, it walks.
//!
//! All lengths are whole numbers, so a run replays the same on every machine. The solver, the
//! playtest and the replay share [`BodyRules::step`]. Planning works on cells, with the arcs that
//! [`arcs`] works out from the physics, but only a replay of keys proves a level.

mod alignments;
pub(super) mod arcs;
mod box_grid;
mod boxes;
mod collision;
mod level;
mod moving;
mod parts;
mod playtest;
mod replay;
mod riding;
mod slices;
mod start;

pub(crate) use self::alignments::Alignments;
pub(crate) use self::arcs::JumpPath;
pub(crate) use self::boxes::{CollisionBox, Length, PIXEL};
pub(crate) use self::level::BodyLevel;
pub(crate) use self::moving::MovingBox;
pub(crate) use self::playtest::BodyPlaytest;
use super::{BodyKeys, CollectedPickups, DoorProgress, Status};
use crate::game::{Body, Game, Movement, Physics, Role, Roles, TICKS_PER_SECOND};
use crate::level::Cell;

/// For how many ticks a wall jump carries the player away from the wall, whatever is held.
const WALL_PUSH_TICKS: i8 = 8;

/// The pace of a player who is seen from above, in cells a second. No verdict depends on it.
const WALKING_SPEED: u32 = 6;

/// What the player does by touching it, besides what it collects and what moves.
const TOUCHED: Roles = Roles::of(&[Role::Deadly, Role::Goal, Role::Spring, Role::Key]);
/// What may stop the player.
const BLOCKING: Roles = Roles::SOLID.with(&[Role::Door]);

/// A player's size and physics, in lengths and ticks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BodyRules {
    pub width: Length,
    pub height: Length,
    pub is_top_down: bool,
    pub run: Length,
    pub air_run: Length,
    pub climb: Length,
    pub jump: Length,
    pub gravity: Length,
    pub fall_gravity: Length,
    pub max_fall: Length,
    pub air_jumps: u8,
    /// For how many ticks after leaving the ground the player can still jump.
    pub grace: u8,
    pub acceleration: Option<Length>,
    pub friction: Option<Length>,
    pub air_acceleration: Option<Length>,
    pub jump_cut: Option<Length>,
    pub spring: Option<Length>,
    pub wall_jump: bool,
    pub drop_through: bool,
}

/// A moment of play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BodyState {
    pub left: Length,
    pub top: Length,
    /// Rightwards, a tick. It stays 0 in a game with no acceleration.
    pub speed_x: Length,
    /// Downwards, a tick.
    pub speed_y: Length,
    pub stance: Stance,
    pub air_jumps_left: u8,
    pub grace_left: u8,
    /// How many ticks have been played.
    pub tick: u32,
    /// The moving platform that the player stands on.
    pub riding: Option<u32>,
    /// The ticks for which a wall jump still pushes the player. It is negative for leftwards.
    pub push: i8,
    pub collected: CollectedPickups,
    pub doors: DoorProgress,
    pub status: Status,
}

/// What holds the player up, if anything does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stance {
    Standing,
    Climbing,
    InAir,
    /// In the air after a spring. Letting go of jump does not cut that short.
    Thrown,
}

impl BodyState {
    /// Whether the player stands or climbs.
    pub fn is_supported(&self) -> bool {
        matches!(self.stance, Stance::Standing | Stance::Climbing)
    }
}

impl BodyRules {
    /// The rules of a game whose player has a size.
    pub fn of(game: &Game) -> Option<Self> {
        let Movement::TopDown { size, .. } = *game.movement() else {
            return game.body().map(Self::new);
        };
        let run = WALKING_SPEED * size?.cell.width.unsigned_abs();
        let physics = Physics { run, gravity: 1, ..Physics::default() };
        Some(Self { is_top_down: true, ..Self::new(Body { size: size?, physics, is_guess: true }) })
    }

    pub fn new(body: Body) -> Self {
        let (physics, pixels) = (body.physics, body.size.pixels);
        let per_tick = |speed: u32| Length::from(speed) * PIXEL / Length::from(TICKS_PER_SECOND);
        Self {
            width: Length::from(pixels.width) * PIXEL,
            height: Length::from(pixels.height) * PIXEL,
            is_top_down: false,
            run: per_tick(physics.run),
            air_run: per_tick(physics.air_run.unwrap_or(physics.run)),
            climb: per_tick(physics.climb.unwrap_or(physics.run)),
            jump: per_tick(physics.jump),
            // A pixel a second squared is just one length a tick squared.
            gravity: physics.gravity.into(),
            fall_gravity: physics.fall_gravity.unwrap_or(physics.gravity).into(),
            grace: (physics.grace_millis.unwrap_or(0) * TICKS_PER_SECOND / 1000) as u8,
            friction: physics.friction.map(Length::from),
            air_acceleration: physics.air_acceleration.map(Length::from),
            max_fall: physics.max_fall.map_or(Length::MAX, per_tick),
            air_jumps: physics.air_jumps,
            acceleration: physics.acceleration.map(Length::from),
            jump_cut: physics.jump_cut.map(per_tick),
            spring: physics.spring.map(per_tick),
            wall_jump: physics.wall_jump,
            drop_through: physics.drop_through,
        }
    }

    /// The least by which the sideways speed changes in a tick, if it does not always change at once.
    pub fn least_acceleration(&self) -> Option<Length> {
        [self.acceleration, self.friction, self.air_acceleration].into_iter().flatten().min()
    }

    /// At least as high as the feet get in a jump and all its air jumps.
    pub fn jump_height(&self) -> Length {
        (self.jump / self.gravity + 1) * self.jump / 2 * (1 + Length::from(self.air_jumps))
    }

    /// Plays one tick, unless the game is over.
    pub fn step(&self, level: &BodyLevel, state: &mut BodyState, keys: BodyKeys) {
        if state.status != Status::Playing {
            return;
        }
        state.tick += 1;
        match self.is_top_down {
            true => self.walk(level, state, keys),
            false => self.run_and_jump(level, state, keys),
        }
        self.touch(level, state);
    }

    /// The player pauses wherever it lines up with an edge, so that it finds a gap that it only just
    /// fits.
    fn walk(&self, level: &BodyLevel, state: &mut BodyState, keys: BodyKeys) {
        let step = |axis, from, direction| {
            level.alignments.to_next(axis, from, direction).clamp(-self.run, self.run)
        };
        state.left += level.room(self.bounds(state), [step(0, state.left, keys.x), 0], state.doors);
        state.top += level.room(self.bounds(state), [0, step(1, state.top, keys.y)], state.doors);
    }

    #[inline]
    fn run_and_jump(&self, level: &BodyLevel, state: &mut BodyState, keys: BodyKeys) {
        let was_supported = state.is_supported();
        self.ride(level, state);
        if keys.y != 0 || state.stance == Stance::Climbing {
            match self.is_at_ladder(level, state, keys.y > 0) {
                true => state.stance = Stance::Climbing,
                false if state.stance == Stance::Climbing => {
                    (state.stance, state.speed_y) = (Stance::InAir, 0);
                }
                false => {}
            }
        }
        if keys.jump {
            self.jump(level, state);
        }
        self.run(level, state, keys.x);
        let feet = state.top + self.height;
        self.rise_or_fall(level, state, keys);
        self.land_on_platform(level, state, feet);
        if state.is_supported() {
            (state.air_jumps_left, state.grace_left, state.push) = (self.air_jumps, self.grace, 0);
        } else if !was_supported {
            state.grace_left = state.grace_left.saturating_sub(1);
        }
    }

    #[inline]
    pub fn bounds(&self, state: &BodyState) -> CollisionBox {
        let BodyState { left, top, .. } = *state;
        CollisionBox { left, top, right: left + self.width, bottom: top + self.height }
    }

    /// The cell that the middle of the player's feet is in.
    pub fn cell(&self, level: &BodyLevel, state: &BodyState) -> Cell {
        level.boxes.cell_at(state.left + self.width / 2, state.top + self.height - 1)
    }

    /// Whether the line through the player's middle is on a ladder or, if `counts_below`, on its top.
    pub fn is_at_ladder(&self, level: &BodyLevel, state: &BodyState, counts_below: bool) -> bool {
        let (body, middle) = (self.bounds(state), state.left + self.width / 2);
        let bottom = body.bottom + Length::from(counts_below);
        level.boxes.any(
            Role::Ladder.into(),
            CollisionBox { left: middle, right: middle + 1, bottom, ..body },
        )
    }

    /// Whether pressing jump would do anything.
    pub fn can_jump(&self, level: &BodyLevel, state: &BodyState) -> bool {
        state.is_supported()
            || state.grace_left > 0
            || state.air_jumps_left > 0
            || self.wall_side(level, state).is_some()
    }

    /// The side on which the player touches a wall, if it can jump off walls.
    fn wall_side(&self, level: &BodyLevel, state: &BodyState) -> Option<i8> {
        let body = self.wall_jump.then(|| self.bounds(state))?;
        let left = CollisionBox { left: body.left - 1, right: body.left, ..body };
        let right = CollisionBox { left: body.right, right: body.right + 1, ..body };
        let mut sides = [(-1, left), (1, right)].into_iter();
        sides.find(|&(_, beside)| level.boxes.any(Roles::SOLID, beside)).map(|(side, _)| side)
    }

    fn jump(&self, level: &BodyLevel, state: &mut BodyState) {
        if !state.is_supported() && state.grace_left == 0 {
            match self.wall_side(level, state) {
                Some(side) => state.push = -side * WALL_PUSH_TICKS,
                None if state.air_jumps_left > 0 => state.air_jumps_left -= 1,
                None => return,
            }
        }
        (state.speed_y, state.stance, state.grace_left) = (-self.jump, Stance::InAir, 0);
    }

    #[inline]
    fn run(&self, level: &BodyLevel, state: &mut BodyState, held: i8) {
        let pushed = state.push.signum();
        state.push -= pushed;
        let direction = if pushed == 0 { held } else { pushed };
        let top_speed = if state.is_supported() { self.run } else { self.air_run };
        let wanted = top_speed * Length::from(direction);
        if self.least_acceleration().is_none() {
            return self.shift(level, state, wanted);
        }
        let on_ground = self.friction.filter(|_| direction == 0).or(self.acceleration);
        let rate = self.air_acceleration.filter(|_| !state.is_supported()).or(on_ground);
        let change = wanted - state.speed_x;
        state.speed_x += rate.filter(|_| pushed == 0).map_or(change, |it| change.clamp(-it, it));
        let (before, speed) = (state.left, state.speed_x);
        self.shift(level, state, speed);
        if state.left != before + speed {
            state.speed_x = 0;
        }
    }

    #[inline]
    fn rise_or_fall(&self, level: &BodyLevel, state: &mut BodyState, keys: BodyKeys) {
        if state.stance == Stance::Climbing {
            state.speed_y = Length::from(keys.y) * self.climb;
        } else {
            if let Some(cut) = self.jump_cut.filter(|_| keys.cut && state.stance == Stance::InAir) {
                state.speed_y = state.speed_y.max(-cut);
            }
            let gravity = if state.speed_y < 0 { self.gravity } else { self.fall_gravity };
            state.speed_y = (state.speed_y + gravity).min(self.max_fall);
            if state.speed_y >= 0 {
                state.stance = Stance::InAir;
            }
        }
        match state.speed_y.signum() {
            -1 => self.rise(level, state),
            1 => self.sink(level, state, keys.y > 0),
            _ => {}
        }
    }

    #[inline]
    fn touch(&self, level: &BodyLevel, state: &mut BodyState) {
        let (body, mut touched) = (self.bounds(state), Roles::NONE);
        level.boxes.for_each(
            TOUCHED | level.collects.into() | level.moving_dangers,
            body,
            |found| {
                let mut role = found.role;
                match role {
                    Role::Item | Role::Bonus => state.collected.insert(found.number as usize),
                    Role::Key => state.doors.find(found.number as usize),
                    Role::MovingDanger | Role::Enemy => {
                        let is_hurt = level.movers[found.number as usize].hurts(state.tick, body);
                        role = if is_hurt { Role::Deadly } else { Role::Open };
                    }
                    _ => {}
                }
                touched = touched | role.into();
            },
        );
        if let Some(doors) = &level.doors {
            // A shut door cannot be overlapped, so it is opened by being right beside it.
            level.boxes.for_each(Role::Door.into(), self.bounds(state).grown(1), |found| {
                doors.try_to_open(found.number as usize, &mut state.doors);
            });
        }
        if let Some(spring) =
            self.spring.filter(|_| touched.contains(Role::Spring) && state.speed_y >= 0)
        {
            (state.speed_y, state.stance, state.riding) = (-spring, Stance::Thrown, None);
            (state.air_jumps_left, state.grace_left) = (self.air_jumps, 0);
        }
        if touched.contains(Role::Deadly) || state.top >= level.bounds().bottom {
            state.status = Status::Lost;
        } else if state.status == Status::Playing
            && touched.overlaps(level.ending)
            && state.collected.len() == level.items.len()
        {
            state.status = Status::Won;
        }
    }
}

#[cfg(test)]
mod tests;
