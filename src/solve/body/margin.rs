//! How exactly a jump must be timed.

use super::motion::Motion;
use crate::level::Region;
use crate::rules::{
    BodyLevel, BodyRules, BodyState, JumpMargin, Length, Stance, Status, TimedKeys,
};

/// A jump that can be made on this many ticks in a row is within a person's reach. At sixty ticks
/// a second it is 67 ms.
pub(crate) const COMFORTABLE_TICKS: u32 = 4;
/// A jump with this margin, a quarter of a second, is not measured further.
const EASY_TICKS: u32 = 15;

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
pub(super) fn ticks(rules: &BodyRules, level: &BodyLevel, motion: &Motion, enough: u32) -> u32 {
    if !motion.has_jump() {
        return enough;
    }
    let mut ticks = 1;
    for side in [1, -1] {
        let mut from = motion.from.clone();
        while ticks < enough {
            rules.shift(level, &mut from, side * rules.run);
            if !ends_alike(rules, level, motion, &from) {
                break;
            }
            ticks += 1;
        }
    }
    ticks
}

/// Whether a motion's keys, from a little way off, take the player to the same floor or ladder.
fn ends_alike(rules: &BodyRules, level: &BodyLevel, motion: &Motion, from: &BodyState) -> bool {
    // One tick with no keys shows whether there is still something to take off from.
    let mut probe = from.clone();
    rules.step(level, &mut probe, Default::default());
    if from.is_supported() && !probe.is_supported() {
        return false;
    }
    let mut other = Motion::at(from);
    let Some((last, earlier)) = motion.inputs.split_last() else { return true };
    earlier.iter().for_each(|&held| other.hold(rules, level, held));
    let (wanted, cell) = (&motion.to, level.boxes.bounds_of(Region::new(0, 0, 1, 1)));
    let reach = (from.left - motion.from.left).abs() + cell.right;
    let is_alike = |state: &BodyState| match wanted.status {
        Status::Won => state.status == Status::Won,
        _ => {
            let rise = if wanted.stance == Stance::Climbing { cell.bottom } else { 0 };
            state.is_supported()
                && state.status != Status::Lost
                && state.collected.len() >= wanted.collected.len()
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
