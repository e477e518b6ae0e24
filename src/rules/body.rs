//! Jumping with a body: a box that runs, jumps, falls and climbs, sixty ticks a second.
//!
//! All lengths are whole numbers, so a run replays the same on every machine. The solver, the
//! playtest and the replay share [`BodyRules::step`]. Planning works on cells, with the arcs that
//! [`arcs`] works out from the physics, but only a replay of keys proves a level.

pub(super) mod arcs;
mod boxes;
mod level;
mod patrol;
mod playtest;
mod replay;

pub(crate) use self::arcs::JumpPath;
use self::boxes::PIXEL;
pub(crate) use self::boxes::{CollisionBox, Length};
pub(crate) use self::level::BodyLevel;
pub(crate) use self::playtest::BodyPlaytest;
use super::{BodyKeys, CollectedPickups, DoorProgress, Status};
use crate::game::{Body, Role, Roles, TICKS_PER_SECOND};
use crate::level::Cell;

/// For how many ticks a wall jump carries the player away from the wall, whatever is held.
const WALL_PUSH_TICKS: i8 = 8;

/// What the player does by touching it.
const TOUCHED: Roles = Roles::of(&[Role::Deadly, Role::Item, Role::Goal, Role::Spring, Role::Key]);
/// What may stop the player.
const BLOCKING: Roles = Roles::SOLID.with(&[Role::Door]);

/// A player's size and physics, in lengths and ticks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BodyRules {
    pub width: Length,
    pub height: Length,
    pub run: Length,
    pub climb: Length,
    pub jump: Length,
    pub gravity: Length,
    pub max_fall: Length,
    pub air_jumps: u8,
    pub acceleration: Option<Length>,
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
    pub fn new(body: Body) -> Self {
        let (physics, pixels) = (body.physics, body.size.pixels);
        let per_tick = |speed: u32| Length::from(speed) * PIXEL / Length::from(TICKS_PER_SECOND);
        Self {
            width: Length::from(pixels.width) * PIXEL,
            height: Length::from(pixels.height) * PIXEL,
            run: per_tick(physics.run),
            climb: per_tick(physics.climb.unwrap_or(physics.run)),
            jump: per_tick(physics.jump),
            // A pixel a second squared is just one length a tick squared.
            gravity: physics.gravity.into(),
            max_fall: physics.max_fall.map_or(Length::MAX, per_tick),
            air_jumps: physics.air_jumps,
            acceleration: physics.acceleration.map(Length::from),
            jump_cut: physics.jump_cut.map(per_tick),
            spring: physics.spring.map(per_tick),
            wall_jump: physics.wall_jump,
            drop_through: physics.drop_through,
        }
    }

    /// The player at the level's start.
    pub fn start(&self, level: &BodyLevel) -> BodyState {
        self.start_at(level, level.start)
    }

    /// The player in the air, with the middle of its feet at a point, lifted out of any solid.
    pub fn start_at(&self, level: &BodyLevel, (x, y): (Length, Length)) -> BodyState {
        let mut state = BodyState {
            left: (x - self.width / 2).max(0).min(level.bounds().right - self.width),
            top: y - self.height,
            speed_x: 0,
            speed_y: 0,
            stance: Stance::InAir,
            air_jumps_left: self.air_jumps,
            push: 0,
            collected: CollectedPickups::default(),
            doors: DoorProgress::default(),
            status: Status::Playing,
        };
        loop {
            let (body, before) = (self.bounds(&state), state.top);
            level.boxes.for_each(Roles::SOLID, body, |solid| {
                state.top = state.top.min(solid.bounds.top - self.height);
            });
            if state.top == before {
                return state;
            }
        }
    }

    /// Plays one tick, unless the game is over.
    pub fn step(&self, level: &BodyLevel, state: &mut BodyState, keys: BodyKeys) {
        if state.status != Status::Playing {
            return;
        }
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
        self.rise_or_fall(level, state, keys);
        if state.is_supported() {
            (state.air_jumps_left, state.push) = (self.air_jumps, 0);
        }
        self.touch(level, state);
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
        state.is_supported() || state.air_jumps_left > 0 || self.wall_side(level, state).is_some()
    }

    /// Moves the player sideways, as far as the first solid or the level's side.
    #[inline]
    pub fn shift(&self, level: &BodyLevel, state: &mut BodyState, by: Length) {
        let body = self.bounds(state);
        if by > 0 {
            let mut right = (body.right + by).min(level.bounds().right);
            let ahead = CollisionBox { left: body.right, right: body.right + by, ..body };
            level.for_each_left(BLOCKING, ahead, state.doors, |it| {
                right = right.min(it.bounds.left);
            });
            state.left = right - self.width;
        } else if by < 0 {
            state.left = (body.left + by).max(0);
            let ahead = CollisionBox { left: body.left + by, right: body.left, ..body };
            level.for_each_left(BLOCKING, ahead, state.doors, |it| {
                state.left = state.left.max(it.bounds.right);
            });
        }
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
        if !state.is_supported() {
            match self.wall_side(level, state) {
                Some(side) => state.push = -side * WALL_PUSH_TICKS,
                None if state.air_jumps_left > 0 => state.air_jumps_left -= 1,
                None => return,
            }
        }
        (state.speed_y, state.stance) = (-self.jump, Stance::InAir);
    }

    #[inline]
    fn run(&self, level: &BodyLevel, state: &mut BodyState, held: i8) {
        let pushed = state.push.signum();
        state.push -= pushed;
        let wanted = self.run * Length::from(if pushed == 0 { held } else { pushed });
        let Some(acceleration) = self.acceleration else { return self.shift(level, state, wanted) };
        let change = wanted - state.speed_x;
        state.speed_x +=
            if pushed == 0 { change.clamp(-acceleration, acceleration) } else { change };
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
            state.speed_y = (state.speed_y + self.gravity).min(self.max_fall);
            if state.speed_y >= 0 {
                state.stance = Stance::InAir;
            }
        }
        let stop = match state.speed_y.signum() {
            -1 => self.ceiling(level, state),
            1 => self.floor(level, state, keys.y > 0).map(|floor| floor - self.height),
            _ => None,
        };
        match stop {
            Some(top) => {
                if state.speed_y > 0 {
                    state.stance = Stance::Standing;
                }
                (state.top, state.speed_y) = (top, 0);
            }
            None => state.top += state.speed_y,
        }
    }

    /// Where the head of a rising player is stopped on this tick, if it is.
    #[inline]
    fn ceiling(&self, level: &BodyLevel, state: &BodyState) -> Option<Length> {
        let (body, free) = (self.bounds(state), state.top + state.speed_y);
        let mut stop = if level.has_roof { PIXEL - self.height } else { Length::MIN };
        let above = CollisionBox { top: free, bottom: body.top, ..body };
        level.for_each_left(BLOCKING, above, state.doors, |it| stop = stop.max(it.bounds.bottom));
        (stop > free).then_some(stop)
    }

    /// The top of what a sinking player lands on in this tick, if anything.
    #[inline]
    fn floor(&self, level: &BodyLevel, state: &BodyState, holds_down: bool) -> Option<Length> {
        let body = self.bounds(state);
        let below = CollisionBox { top: body.bottom, bottom: body.bottom + state.speed_y, ..body };
        let roles = match state.stance {
            Stance::Climbing => Roles::SOLID,
            _ if holds_down && self.drop_through => Roles::SOLID.with(&[Role::Ladder]),
            _ => Roles::FLOOR,
        };
        let mut floor = None;
        level.for_each_left(roles | BLOCKING, below, state.doors, |found| {
            let top = found.bounds.top;
            let just_above = CollisionBox { top: top - 1, bottom: top, ..found.bounds };
            let carries = match found.role {
                Role::OneWay => top >= body.bottom,
                Role::Ladder => {
                    top >= body.bottom && !level.boxes.any(Role::Ladder.into(), just_above)
                }
                _ => true,
            };
            if carries && floor.is_none_or(|highest| top < highest) {
                floor = Some(top);
            }
        });
        floor
    }

    #[inline]
    fn touch(&self, level: &BodyLevel, state: &mut BodyState) {
        let mut touched = Roles::NONE;
        level.boxes.for_each(TOUCHED, self.bounds(state), |found| {
            touched = touched | found.role.into();
            match found.role {
                Role::Item => state.collected.insert(found.number as usize),
                Role::Key => state.doors.find(found.number as usize),
                _ => {}
            }
        });
        if let Some(doors) = &level.doors {
            // A shut door cannot be overlapped, so it is opened by being right beside it.
            level.boxes.for_each(Role::Door.into(), self.bounds(state).grown(1), |found| {
                doors.try_to_open(found.number as usize, &mut state.doors);
            });
        }
        if let Some(spring) =
            self.spring.filter(|_| touched.contains(Role::Spring) && state.speed_y >= 0)
        {
            (state.speed_y, state.stance) = (-spring, Stance::Thrown);
            state.air_jumps_left = self.air_jumps;
        }
        if touched.contains(Role::Deadly) || state.top >= level.bounds().bottom {
            state.status = Status::Lost;
        } else if touched.overlaps(level.ending) && state.collected.len() == level.items.len() {
            state.status = Status::Won;
        }
    }
}

#[cfg(test)]
mod tests;
