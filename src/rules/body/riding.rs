//! A player on a moving platform.

use super::boxes::{CollisionBox, Length, PIXEL};
use super::{BodyLevel, BodyRules, BodyState, Stance};
use crate::game::{Role, Roles};
use crate::rules::Status;

impl BodyRules {
    /// Moves a player who stands on a moving platform with it. Walls and floors hold it back.
    #[inline]
    pub(super) fn ride(&self, level: &BodyLevel, state: &mut BodyState) {
        let Some(platform) = state.riding.take().map(|it| &level.movers[it as usize]) else {
            return;
        };
        let (before, now) = (platform.at(state.tick - 1), platform.at(state.tick));
        self.shift(level, state, now.left - before.left);
        match now.top - before.top {
            drop @ 1.. => _ = self.fall(level, state, drop, Roles::FLOOR),
            rise => self.lift(level, state, rise),
        }
    }

    /// Lands the player on a moving platform that its feet were not below before they moved.
    #[inline]
    pub(super) fn land_on_platform(
        &self,
        level: &BodyLevel,
        state: &mut BodyState,
        feet_before: Length,
    ) {
        if !level.boxes.has_any(Role::MovingPlatform.into()) || state.stance == Stance::Climbing {
            return;
        }
        let (body, mut highest) = (self.bounds(state), None);
        let passed =
            CollisionBox { top: feet_before.min(body.bottom) - 1, bottom: body.bottom + 1, ..body };
        level.boxes.for_each(Role::MovingPlatform.into(), passed, |found| {
            let platform = &level.movers[found.number as usize];
            let now = platform.at(state.tick);
            if now.left < body.right
                && body.left < now.right
                && now.top <= body.bottom
                && feet_before <= now.top.max(platform.at(state.tick - 1).top)
                && highest.is_none_or(|it| (now.top, found.number) < it)
            {
                highest = Some((now.top, found.number));
            }
        });
        if let Some((top, number)) = highest {
            self.lift(level, state, top - body.bottom);
            (state.speed_y, state.stance, state.riding) = (0, Stance::Standing, Some(number));
        }
    }

    /// Pushes the player up. One who has no room to go is crushed.
    fn lift(&self, level: &BodyLevel, state: &mut BodyState, by: Length) {
        let body = self.bounds(state);
        if by < 0 && level.room(body, [0, by], state.doors) > by
            || level.has_roof && body.bottom + by < PIXEL
        {
            state.status = Status::Lost;
        } else {
            state.top += by;
        }
    }
}
