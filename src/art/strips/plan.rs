//! Which stretch of the examples the seed assigns to each stretch of a level.

use std::ops::Range;

use super::Strips;
use crate::game::Role;
use crate::random::HashedRandom;

/// What is wanted of one column or row of the level.
#[derive(Clone, Debug)]
pub(super) struct StripTarget {
    /// The strips that the seed has assigned to its stretch of the level.
    pub planned: Range<usize>,
    /// Whether it is so near an end that it may be just as in the main example.
    pub is_near_end: bool,
    pub route: Vec<i32>,
    pub terrain: Vec<(i32, Role)>,
}

/// How many strips in a row the plan takes from one place.
pub(super) fn stretch_of(strips: &Strips) -> usize {
    (strips.maps[0].len() / 5).clamp(4, 16)
}

/// The main example's two ends, and between them stretches of all the maps in a random order.
pub(super) fn plan(strips: &Strips, length: usize, random: HashedRandom) -> Vec<StripTarget> {
    let main_example = strips.maps[0].clone();
    let stretch = stretch_of(strips);
    let end = (stretch / 2).min(length / 4).max(1);
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for map in &strips.maps {
        // They overlap, which leaves the search some choice of where to join.
        let starts = (map.start + 1..map.end.saturating_sub(stretch)).step_by(stretch);
        stretches.extend(starts.map(|start| start..(start + stretch * 3 / 2 + 2).min(map.end - 1)));
    }
    stretches.retain(|range| !strips.strips[range.clone()].iter().all(|strip| strip.is_plain));
    stretches
        .sort_by_key(|range| random.for_purpose("order").fork(range.start as u64).below(u32::MAX));
    let place = |step: usize| {
        let planned = match () {
            () if step < end => {
                main_example.start..(main_example.start + 2 * end).min(main_example.end)
            }
            () if step + end >= length => {
                main_example.end.saturating_sub(2 * end)..main_example.end
            }
            () => stretches
                .iter()
                .cycle()
                .nth((step - end) / stretch)
                .unwrap_or(&main_example)
                .clone(),
        };
        let is_near_end = step < end || step + end >= length;
        StripTarget { planned, is_near_end, route: Vec::new(), terrain: Vec::new() }
    };
    (0..length).map(place).collect()
}
