//! Finding rewards that have no name: they hang in rows along the player's jumps, or lie in dead
//! ends.

use rustc_hash::FxHashSet;

use super::Viewpoint;
use super::looks::{Outline, PartLook};
use super::survey::{MapSurvey, PartGroup, PartPlace};
use super::weights::{share, total};
use crate::game::{Role, RoleRule, Roles};
use crate::level::{Cell, Region};

/// Something that occurs less often than this is too rare to judge.
const FEWEST: usize = 6;
/// How many cells to each side and below a reward there is ground to jump from.
const JUMP: (i32, i32) = (3, 5);
/// The most cells from one reward of a row to the next.
const SPACING: i32 = 2;

pub(super) fn rules(survey: &MapSurvey<'_>) -> Vec<RoleRule> {
    let examples = survey.examples;
    // A reward is told from a prop by its picture too, so one with none is left alone.
    let is_candidate = |at: usize| {
        examples.inventory.look(at).is_some_and(|it| it.outline == Outline::Small && !it.is_green)
            && !examples.labels[at].is_in_scenery()
            && survey.is_unexplained(at)
    };
    let mut groups = survey.groups(is_candidate);
    groups.retain(|it| {
        it.places.len() >= FEWEST && score(survey, it) >= examples.weights.reward_taken
    });
    groups.iter().flat_map(|it| it.rules(Role::Bonus)).collect()
}

fn score(survey: &MapSurvey<'_>, group: &PartGroup) -> f64 {
    let weights = survey.examples.weights;
    let of_place = |place: &PartPlace| (place.map, place.region.centre());
    let all = Vec::from_iter(group.places.iter().map(of_place));
    let own: FxHashSet<_> = all.iter().copied().collect();
    let is_ground = |map, cell| survey.has(map, cell, Roles::GROUND) && !own.contains(&(map, cell));
    let walls = |&(map, cell): &(usize, Cell)| {
        cell.neighbours().into_iter().filter(|&near| is_ground(map, near)).count()
    };
    let is_within_a_jump = |it @ &(map, cell): &(usize, Cell)| {
        let below = Region::new(cell.x - JUMP.0, cell.y + 1, 2 * JUMP.0 + 1, JUMP.1);
        survey.view == Viewpoint::Side
            && walls(it) == 0
            && below.cells().any(|near| is_ground(map, near))
    };
    let is_in_a_row = |&(map, cell): &(usize, Cell)| {
        let mut around = Region::at(cell).grown(SPACING, SPACING).cells();
        around.any(|near| near != cell && own.contains(&(map, near)))
    };
    total(&[
        (weights.within_a_jump, share(&all, is_within_a_jump)),
        (weights.in_a_row, share(&all, is_in_a_row)),
        (weights.in_dead_ends, share(&all, |it| walls(it) == 3)),
        (weights.golden, survey.share_looking(group, PartLook::is_golden)),
    ])
}
