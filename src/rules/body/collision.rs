//! Moving a body among shapes: walls stop it, slopes are walked, and steep ones are slid down.

use super::boxes::PIXEL;
use super::slices::RoleBox;
use super::{BLOCKING, BodyLevel, BodyRules, BodyState, CollisionBox, Length, Stance};
use crate::game::{Role, Roles};
use crate::rules::DoorProgress;

impl BodyRules {
    /// Moves the player sideways, as far as the first wall or the level's side, and along any slope.
    #[inline]
    pub fn shift(&self, level: &BodyLevel, state: &mut BodyState, by: Length) {
        let by = by.min(level.bounds().right - self.width - state.left).max(-state.left);
        if by != 0 && !(level.boxes.has_slants() && self.follow_slope(level, state, by)) {
            state.left += level.room(self.bounds(state), [by, 0], state.doors);
        }
    }

    /// Moves the player up by its speed, as far as a ceiling.
    #[inline]
    pub(super) fn rise(&self, level: &BodyLevel, state: &mut BodyState) {
        let free = state.top + state.speed_y;
        let roof = if level.has_roof { PIXEL - self.height } else { Length::MIN };
        let room = level.room(self.bounds(state), [0, state.speed_y], state.doors);
        state.top = roof.max(state.top + room);
        if state.top > free {
            state.speed_y = 0;
        }
    }

    /// Moves the player down by its speed, as far as a floor.
    #[inline]
    pub(super) fn sink(&self, level: &BodyLevel, state: &mut BodyState, holds_down: bool) {
        let roles = match state.stance {
            Stance::Climbing => Roles::SOLID,
            _ if holds_down && self.drop_through => Roles::SOLID.with(&[Role::Ladder]),
            _ => Roles::FLOOR,
        };
        let free = state.top + state.speed_y;
        let Some(floor) = self.fall(level, state, state.speed_y, roles) else { return };
        // In a crevice there is nowhere to slide to.
        if !(floor.is_steep() && self.slide(level, state, &floor, free - state.top)) {
            (state.speed_y, state.stance) = (0, Stance::Standing);
        }
    }

    /// Moves the player down, and gives the floor that stops it short, if one does.
    #[inline]
    pub(super) fn fall(
        &self,
        level: &BodyLevel,
        state: &mut BodyState,
        by: Length,
        roles: Roles,
    ) -> Option<RoleBox> {
        let body = self.bounds(state);
        let below = CollisionBox { top: body.bottom, bottom: body.bottom + by, ..body };
        let floor = level.highest_floor(below, roles, state.doors);
        state.top = floor.map_or(state.top + by, |floor| floor.bounds.top - self.height);
        floor
    }

    /// Moves the player off a steep face by as much as lets it go on falling. Says whether it could.
    fn slide(
        &self,
        level: &BodyLevel,
        state: &mut BodyState,
        face: &RoleBox,
        fall: Length,
    ) -> bool {
        let width = i128::from(face.bounds.right - face.bounds.left);
        let aside = (i128::from(fall) * width / i128::from(face.top_drop)) as Length;
        let before = state.left;
        self.shift(level, state, aside + face.top_drop.signum());
        self.fall(level, state, fall, Roles::FLOOR);
        state.left != before
    }

    /// Moves a player whose feet are by a slope sideways, and up or down with the ground. Says
    /// whether it could.
    fn follow_slope(&self, level: &BodyLevel, state: &mut BodyState, by: Length) -> bool {
        let (body, is_standing) = (self.bounds(state), state.stance == Stance::Standing);
        // The extra pixel gets the player over a slope and a floor that do not quite meet.
        let reach = by.abs() + by.abs() / 8 + PIXEL;
        let at_feet =
            CollisionBox { top: body.bottom - reach, bottom: body.bottom + reach + 1, ..body };
        // Only a player who stands goes up a one-way slope. Any other passes through it.
        let roles = if is_standing { Roles::GROUND } else { Roles::SOLID };
        let mut is_by_slope = false;
        level.boxes.for_each(roles, at_feet.union(at_feet.moved(by, 0)), |found| {
            is_by_slope |= found.is_slope() && found.bounds.top >= at_feet.top - reach;
        });
        let ground =
            is_by_slope.then(|| level.highest_floor(at_feet.moved(by, 0), roles, state.doors));
        let Some(ground) = ground.flatten().filter(|it| !it.is_steep()) else { return false };
        let drop = ground.bounds.top - body.bottom;
        let mut is_clear = drop >= -reach && (drop < 0 || is_standing);
        is_clear &= !level.blocks(body.moved(by, drop), state.doors);
        // It goes up before it goes across, and across before it goes down.
        let passage = body.union(body.moved(by, 0)).moved(0, drop.min(0));
        level.for_each_left(BLOCKING, passage, state.doors, |it| is_clear &= it.is_slanted);
        if is_clear {
            (state.left, state.top) = (state.left + by, state.top + drop);
        }
        is_clear
    }
}

impl BodyLevel {
    /// How much of a move a box can make before it meets a wall. The move is along one axis.
    #[inline]
    pub fn room(&self, body: CollisionBox, [x, y]: [Length; 2], doors: DoorProgress) -> Length {
        let ahead = |length: Length| match (x.signum(), y.signum()) {
            (1, _) => CollisionBox { left: body.right, right: body.right + length, ..body },
            (-1, _) => CollisionBox { left: body.left - length, right: body.left, ..body },
            (_, 1) => CollisionBox { top: body.bottom, bottom: body.bottom + length, ..body },
            _ => CollisionBox { top: body.top - length, bottom: body.top, ..body },
        };
        let (mut room, mut meets_slant) = ((x + y).abs(), false);
        self.for_each_left(BLOCKING, ahead(room), doors, |found| match (x.signum(), y.signum()) {
            (_, 0) if found.is_slanted => meets_slant = true,
            (1, _) => room = room.min(found.bounds.left - body.right),
            (-1, _) => room = room.min(body.left - found.bounds.right),
            (_, 1) => room = room.min(found.bounds.top - body.bottom),
            _ => room = room.min(body.top - found.bounds.bottom),
        });
        if meets_slant {
            let mut free = 0;
            while free < room {
                let tried = (free + room + 1) / 2;
                if self.blocks(ahead(tried), doors) { room = tried - 1 } else { free = tried }
            }
        }
        room * (x + y).signum()
    }

    /// The highest of the floors in an area under some feet. A thin one counts only if its top is in
    /// the area, and a ladder only at its end.
    #[inline]
    fn highest_floor(
        &self,
        area: CollisionBox,
        roles: Roles,
        doors: DoorProgress,
    ) -> Option<RoleBox> {
        let mut floor: Option<RoleBox> = None;
        self.for_each_left(roles | BLOCKING, area, doors, |found| {
            let top = found.bounds.top;
            let just_above = CollisionBox { top: top - 1, bottom: top, ..found.bounds };
            let carries = match found.role {
                Role::OneWay => top >= area.top && !found.is_steep(),
                Role::Ladder => top >= area.top && !self.boxes.any(Role::Ladder.into(), just_above),
                _ => true,
            };
            let order = |it: &RoleBox| (it.bounds.top, it.is_steep());
            if carries && floor.is_none_or(|highest| order(found) < order(&highest)) {
                floor = Some(*found);
            }
        });
        floor
    }
}
