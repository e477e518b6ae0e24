//! The parts that a level falls into: its open spaces, and its masses of ground.

use super::layout::Layout;
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid, Region};

/// A cell of each part of a level that serves nothing.
#[derive(Debug, Default)]
pub(super) struct IdleParts {
    /// Open spaces that the player is never in.
    pub pockets: Vec<Cell>,
    /// Ground that hangs in the air, and that no way and no reward is on.
    pub platforms: Vec<Cell>,
    /// The same where the player cannot even get to it.
    pub out_of_reach: Vec<Cell>,
    /// Ladders that no way climbs to the end.
    pub ladders: Vec<Cell>,
    /// Masses of one sort of ground that the player's spaces do not touch.
    pub buried: Vec<Cell>,
}

impl IdleParts {
    pub const SORTS: usize = 5;

    /// `is_used` has the places that the player stands in on the way to an end or to a reward.
    pub fn of(
        layout: &Layout<'_>,
        is_used: &Grid<bool>,
        is_reached: &dyn Fn(Cell) -> bool,
    ) -> Self {
        let (size, mut parts) = (layout.size(), Self::default());
        let mut is_played = Grid::filled(size, false);
        for space in
            groups(&layout.terrain.map(|it| u8::from(Roles::SOLID.contains(it))), |it| it == 0)
        {
            match space.iter().any(|&it| is_used[it]) {
                true => space.into_iter().for_each(|cell| is_played[cell] = true),
                false => parts.pockets.push(space[space.len() / 2]),
            }
        }
        let floors = layout
            .terrain
            .map(|it| u8::from(Roles::GROUND.contains(it)) + 2 * u8::from(it == Role::Ladder));
        for mass in groups(&floors, |it| it > 0 && layout.examples.player.has_gravity()) {
            let (bounds, first) =
                (Region::bounding(mass.iter().copied()).unwrap_or_default(), mass[0]);
            let is_stood_on = |cell: &Cell| is_used.get(cell.above()) == Some(true);
            let is_wall =
                3 * bounds.height > size.height && (bounds.x == 0 || bounds.right() == size.width);
            if layout.terrain[first] == Role::Ladder {
                let is_left_at_top =
                    (-1..=1).any(|dy| is_used.get(first.offset(0, dy)) == Some(true));
                parts.ladders.extend((!is_left_at_top).then_some(first));
            } else if bounds.y > 0
                && bounds.bottom() < size.height
                && !is_wall
                && !mass.iter().any(is_stood_on)
            {
                match mass.iter().any(|it| is_reached(it.above())) {
                    true => parts.platforms.push(first),
                    false => parts.out_of_reach.push(first),
                }
            }
        }
        for mass in groups(&layout.sorts.map(|it| it.0), |_| true) {
            let is_seen = |cell: &Cell| {
                cell.neighbours().into_iter().any(|it| is_played.get(it) == Some(true))
            };
            parts.buried.extend(
                (layout.has(mass[0], Roles::SOLID) && !mass.iter().any(is_seen)).then_some(mass[0]),
            );
        }
        parts
    }

    pub fn all(&self) -> [&[Cell]; Self::SORTS] {
        [&self.pockets, &self.platforms, &self.out_of_reach, &self.ladders, &self.buried]
    }
}

/// The groups of touching cells that have one value, for the values that pass a test.
fn groups(values: &Grid<u8>, test: impl Fn(u8) -> bool) -> Vec<Vec<Cell>> {
    let (mut is_left, mut groups) = (values.map(test), Vec::new());
    for first in values.size().cells() {
        if !std::mem::take(&mut is_left[first]) {
            continue;
        }
        let (mut group, mut next) = (vec![first], 0);
        while let Some(&cell) = group.get(next) {
            next += 1;
            for near in cell.neighbours() {
                if values.get(near) == Some(values[first]) && std::mem::take(&mut is_left[near]) {
                    group.push(near);
                }
            }
        }
        groups.push(group);
    }
    groups
}
