//! How much room for error a motion leaves: in its timing, and in its footing.

use super::motion::Motion;
use crate::game::Role;
use crate::rules::{
    BodyLevel, BodyRules, BodyState, JumpMargin, Length, PIXEL, Stance, Status, TimedKeys,
};

/// A jump that can be made on this many ticks in a row is within a person's reach. At sixty ticks
/// a second it is 67 ms.
pub(crate) const COMFORTABLE_TICKS: u32 = 4;
/// A jump with this margin, a quarter of a second, is not measured further.
const EASY_TICKS: u32 = 15;

/// Engines disagree about the last pixel of a ledge, so a jump keeps this many in hand at each end,
/// for each 16 in a cell.
const SPARE_PIXELS: Length = 2;

/// Whether a person, or another engine, could be expected to make a motion.
pub(super) fn is_comfortable(rules: &BodyRules, level: &BodyLevel, motion: &Motion) -> bool {
    let has_slack = || {
        let [early, late] =
            [-1, 1].map(|side| slack(rules, level, motion, side, COMFORTABLE_TICKS - 2));
        early.min(late) > 0 && early + 1 + late >= COMFORTABLE_TICKS
    };
    let has_footings = || [&motion.from, &motion.to].iter().all(|it| has_footing(rules, level, it));
    (!motion.has_jump() || has_footings() && has_slack())
        && !passes_through_platform(rules, level, motion)
        && !squeezes(rules, level, motion)
}

/// Whether a player who is just as wide or as tall as some cells jumps or falls into a gap of that size.
fn squeezes(rules: &BodyRules, level: &BodyLevel, motion: &Motion) -> bool {
    let cell = level.boxes.one_cell();
    let fits = |state: &BodyState, x: Length, y: Length| {
        [-1, 1]
            .iter()
            .all(|side| level.blocks(rules.bounds(state).moved(side * x, side * y), state.doors))
    };
    let states = || motion.states(rules, level);
    rules.width % cell.right == 0 && states().any(|it| !it.is_supported() && fits(&it, 1, 0))
        || rules.height % cell.bottom == 0
            && motion.has_jump()
            && states().any(|it| fits(&it, 0, 1))
}

fn has_footing(rules: &BodyRules, level: &BodyLevel, state: &BodyState) -> bool {
    let spare =
        (SPARE_PIXELS * level.boxes.one_cell().right / 16).clamp(PIXEL, rules.width / 3 + PIXEL);
    let stands_at = |by| {
        let mut probe = BodyState { speed_x: 0, ..state.clone() };
        rules.shift(level, &mut probe, by);
        rules.step(level, &mut probe, Default::default());
        probe.stance != Stance::InAir
    };
    state.stance != Stance::Standing
        || state.status != Status::Playing
        || stands_at(-spare) && stands_at(spare)
}

/// In some games a moving platform is solid, and cannot be entered from below.
fn passes_through_platform(rules: &BodyRules, level: &BodyLevel, motion: &Motion) -> bool {
    let platforms = Role::MovingPlatform.into();
    level.boxes.has_any(platforms)
        && motion.states(rules, level).any(|state| {
            let body = rules.bounds(&state);
            let mut near = level.movers_in(platforms, body).into_iter();
            near.any(|it| level.movers[it as usize].at(state.tick).overlaps(body))
        })
}

/// The jump that has the least margin, unless all are easy.
pub(super) fn hardest<'a>(
    rules: &BodyRules,
    level: &BodyLevel,
    motions: impl Iterator<Item = &'a Motion>,
) -> Option<JumpMargin> {
    let mut hardest = None;
    for motion in motions {
        let least = hardest.map_or(EASY_TICKS, |jump: JumpMargin| jump.ticks);
        let ticks = ticks(rules, level, motion, least);
        if ticks < least {
            let [from, to] =
                [&motion.from, &motion.to].map(|it| level.level_cell(rules.cell(level, it)));
            hardest = Some(JumpMargin { from, to, ticks });
        }
    }
    hardest
}

/// On how many ticks in a row, up to `enough`, a running player could begin a motion and have it end
/// as it does. A motion with no jump needs no timing.
fn ticks(rules: &BodyRules, level: &BodyLevel, motion: &Motion, enough: u32) -> u32 {
    if !motion.has_jump() {
        return enough;
    }
    let late = slack(rules, level, motion, 1, enough.saturating_sub(1));
    1 + late + slack(rules, level, motion, -1, enough.saturating_sub(1 + late))
}

/// By how many ticks of running to one side, up to `enough`, a motion could begin further off.
fn slack(rules: &BodyRules, level: &BodyLevel, motion: &Motion, side: Length, enough: u32) -> u32 {
    let mut from = motion.from.clone();
    let alike = (0..enough).take_while(|_| {
        rules.shift(level, &mut from, side * rules.run);
        ends_alike(rules, level, motion, &from)
    });
    alike.count() as u32
}

/// Whether a motion's keys, from a little way off, take the player to the same floor or ladder.
fn ends_alike(rules: &BodyRules, level: &BodyLevel, motion: &Motion, from: &BodyState) -> bool {
    // One tick with no keys shows whether there is still something to take off from.
    let mut probe = from.clone();
    rules.step(level, &mut probe, Default::default());
    if from.is_supported() && !probe.is_supported() && probe.grace_left == 0 {
        return false;
    }
    let mut other = Motion::at(from);
    let Some((last, earlier)) = motion.inputs.split_last() else { return true };
    earlier.iter().for_each(|&held| other.hold(rules, level, held));
    let (wanted, cell) = (&motion.to, level.boxes.one_cell());
    let reach = (from.left - motion.from.left).abs() + cell.right;
    let is_alike = |state: &BodyState| match wanted.status {
        Status::Won => state.status == Status::Won,
        _ => {
            let rise = match wanted.stance {
                Stance::Climbing => cell.bottom,
                _ if level.boxes.has_slants() || wanted.riding.is_some() => reach,
                _ => 0,
            };
            state.is_supported()
                && state.status != Status::Lost
                && state.collected.len() >= wanted.collected.len()
                && state.riding == wanted.riding
                && state.doors == wanted.doors
                && (state.top - wanted.top).abs() <= rise
                && (state.left - wanted.left).abs() <= reach
        }
    };
    // A person keeps the last keys down until the player is there, and no longer.
    let extra = (reach / rules.run.max(1)).min(Length::from(2 * EASY_TICKS)) as u32;
    TimedKeys { ticks: last.ticks + extra, ..*last }.each_tick().any(|keys| {
        rules.step(level, &mut other.to, keys);
        is_alike(&other.to)
    })
}
