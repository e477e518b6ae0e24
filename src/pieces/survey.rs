//! The parts that a level falls into: its open spaces, and its masses of ground.

use super::layout::Layout;
use crate::game::Roles;
use crate::level::{Cell, Grid, Region};

/// A cell of each part of a level that serves nothing.
#[derive(Debug, Default)]
pub(super) struct IdleParts {
    /// Open spaces that the player is never in.
    pub pockets: Vec<Cell>,
    /// Ground that hangs in the air, and that no way and no reward is on.
    pub platforms: Vec<Cell>,
    /// Masses of one sort of ground that the player's spaces do not touch.
    pub buried: Vec<Cell>,
}

impl IdleParts {
    /// `is_used` has the places that the player stands in on the way to an end or to a reward.
    pub fn of(layout: &Layout<'_>, is_used: &Grid<bool>) -> Self {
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
        let inner = size.region().grown(-1, -1);
        let floors = layout.terrain.map(|it| u8::from(Roles::FLOOR.contains(it)));
        for mass in groups(&floors, |it| it == 1 && layout.examples.player.has_gravity()) {
            let bounds = Region::bounding(mass.iter().copied()).unwrap_or_default();
            let is_stood_on =
                mass.iter().any(|&it| is_used[it] || is_used.get(it.above()) == Some(true));
            parts
                .platforms
                .extend((inner.intersection(bounds) == bounds && !is_stood_on).then_some(mass[0]));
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

    pub fn all(&self) -> [&[Cell]; 3] {
        [&self.pockets, &self.platforms, &self.buried]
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
