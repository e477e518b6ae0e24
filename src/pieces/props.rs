//! The props that the examples have seldom, such as a statue, or the house at a level's end.

use super::materials::Materials;
use crate::art::{MapTheme, StackId};
use crate::game::CellRoles;

/// A prop is at an end if it lies within one such part of a level's width, and so many cells.
const END_SHARE: i32 = 5;
const END_CELLS: i32 = 25;

/// Where the examples have a rare prop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PropPlace {
    AtStart,
    AtEnd,
    Anywhere,
}

/// For each material that is part of a prop and that no example has twice, where they have it.
pub(super) fn rare_props(theme: &MapTheme, materials: &Materials) -> Vec<Option<PropPlace>> {
    let is_prop = |id: u32| theme.is_top_down || theme.stacks[StackId(id)].roles == CellRoles::OPEN;
    let mut is_rare = Vec::from_iter((0..theme.stacks.len() as u32).map(is_prop));
    // For each material: where it has been seen, and in which example last.
    let mut seen: Vec<Option<(PropPlace, usize)>> = vec![None; is_rare.len()];
    for (number, example) in theme.examples.iter().enumerate() {
        let width = example.stacks.size().width;
        let reach = if theme.is_top_down { 0 } else { END_CELLS.min(width / END_SHARE) };
        for (cell, id) in example.stacks.iter() {
            let material = materials.of(id).0 as usize;
            let place = match cell.x {
                x if x < reach => PropPlace::AtStart,
                x if x >= width - reach => PropPlace::AtEnd,
                _ => PropPlace::Anywhere,
            };
            is_rare[material] &= seen[material].is_none_or(|it| it.1 != number);
            let is_usual = seen[material].is_none_or(|it| it.0 == place);
            seen[material] = Some((if is_usual { place } else { PropPlace::Anywhere }, number));
        }
    }
    seen.into_iter().zip(is_rare).map(|(seen, is_rare)| Some(seen.filter(|_| is_rare)?.0)).collect()
}
