//! The few ways through the air that a person tries first.

use super::motion::{HOLD, LONGEST_FLIGHT, Motion};
use crate::game::Role;
use crate::rules::{BodyKeys, BodyLevel, BodyRules, BodyState, CollisionBox, Length, TimedKeys};

/// How many rows below a player a moving platform is worth aiming for.
const ROWS_BELOW: Length = 10;

/// What to press, from one place to stand until the next.
#[derive(Clone, Copy, Debug)]
pub(super) enum Flight {
    /// So many jumps, each at the top of the last, with one key held on the way up and one on the
    /// way down.
    Jump { jumps: u8, rising: i8, falling: i8 },
    /// A step to one side, and any fall that follows.
    Step(i8),
    /// Steering towards a moving platform.
    Board { platform: u32, jumps: bool },
}

impl Flight {
    /// Running jumps and those that go straight up first, each with and without its air jumps.
    pub fn jumps(rules: &BodyRules) -> impl Iterator<Item = Self> + use<> {
        let most = rules.air_jumps + 1;
        [(1, 1), (-1, -1), (0, 1), (0, -1), (0, 0)].into_iter().flat_map(
            move |(rising, falling)| {
                (1..=most).map(move |jumps| Self::Jump { jumps, rising, falling })
            },
        )
    }

    /// Those to each moving platform that comes within range, but for the one underfoot.
    pub fn boardings(rules: &BodyRules, level: &BodyLevel, from: &BodyState) -> Vec<Self> {
        let near = level.movers_in(Role::MovingPlatform.into(), range(rules, level, from));
        let others = near.into_iter().filter(|&it| from.riding != Some(it));
        others
            .flat_map(|platform| [false, true].map(|jumps| Self::Board { platform, jumps }))
            .collect()
    }

    /// The motion that it makes, unless it cannot be made from there or then.
    pub fn play(self, rules: &BodyRules, level: &BodyLevel, from: &BodyState) -> Option<Motion> {
        let is_rising = |state: &BodyState| state.speed_y + rules.gravity * Length::from(HOLD) < 0;
        let mut motion = Motion::at(from);
        match self {
            Self::Step(side) => {
                Some(motion.hold_while(rules, level, BodyKeys::sideways(side), |_| true))
            }
            Self::Jump { jumps, rising, falling } => {
                for jump in 1..=jumps {
                    rules.can_jump(level, &motion.to).then_some(())?;
                    motion = motion.hold_while(
                        rules,
                        level,
                        BodyKeys::sideways(rising).jumping(),
                        is_rising,
                    );
                    if !motion.is_in_flight() {
                        return (jump == jumps).then_some(motion);
                    }
                }
                Some(motion.hold_while(rules, level, BodyKeys::sideways(falling), |_| true))
            }
            Self::Board { platform, jumps } => {
                let platform = &level.movers[platform as usize];
                let top_of_jump = from.tick + (rules.jump / rules.gravity) as u32;
                platform.at(top_of_jump).overlaps(range(rules, level, from)).then_some(())?;
                for hold in 0..LONGEST_FLIGHT {
                    let (state, aim) = (&motion.to, platform.at(motion.to.tick + HOLD));
                    let body = rules.bounds(state);
                    let off = aim.middle_x() - body.middle_x();
                    let is_over = off.abs()
                        <= ((aim.right - aim.left) / 4).max(rules.air_run * Length::from(HOLD) / 2);
                    let needs_more = !is_rising(state) && state.air_jumps_left > 0;
                    let keys = BodyKeys {
                        jump: jumps && (hold == 0 || needs_more),
                        ..BodyKeys::sideways(if is_over { 0 } else { off.signum() as i8 })
                    };
                    motion.hold(rules, level, TimedKeys { keys, ticks: HOLD });
                    if !motion.is_in_flight() {
                        break;
                    }
                }
                Some(motion)
            }
        }
    }
}

/// The area that a player could jump or fall into, roughly.
pub(super) fn range(rules: &BodyRules, level: &BodyLevel, from: &BodyState) -> CollisionBox {
    let ticks = 3 * (rules.jump / rules.gravity + 1) * (1 + Length::from(rules.air_jumps));
    let (body, far) = (rules.bounds(from), rules.air_run * ticks);
    CollisionBox {
        left: body.left - far,
        top: body.bottom - rules.jump_height(),
        right: body.right + far,
        bottom: body.bottom + ROWS_BELOW * level.boxes.one_cell().bottom,
    }
}
