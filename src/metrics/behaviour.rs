//! The measures that Gram-Elites sorts segments by. Each runs from 0 to 1.

use super::terrain::FittedLine;
use crate::game::{Game, LevelAxis, Movement, Role, Roles};
use crate::level::{Cell, Grid, Tile};

/// A way in which segments differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SegmentBehaviour {
    /// How straight the ground is: 1, less the mean distance of each column's lowest floor from
    /// the line that fits them best, as a share of half the height.
    Linearity,
    /// The share of tiles that are solid or are platforms.
    Density,
    /// 1, less the hazards in each slice: a half for each of an enemy or a deadly tile, and a
    /// missing floor or, where the player does not jump, something to collect.
    Leniency,
}

impl SegmentBehaviour {
    /// The two axes of a game's grid of elites.
    pub fn axes(game: &Game) -> [Self; 2] {
        let is_side_scroller = game.movement().is_side_scroller();
        [if is_side_scroller { Self::Linearity } else { Self::Density }, Self::Leniency]
    }

    /// The measure of a segment.
    pub fn of(self, game: &Game, tiles: &Grid<Tile>) -> f64 {
        let roles = game.role_grid(tiles);
        match self {
            Self::Linearity => linearity(&roles),
            Self::Density => {
                roles.cells_where(|role| Roles::GROUND.contains(role)).count() as f64
                    / roles.size().area().max(1) as f64
            }
            Self::Leniency => leniency(game, &roles),
        }
    }
}

fn linearity(roles: &Grid<Role>) -> f64 {
    let size = roles.size();
    let is_floor = |cell: Cell| {
        Roles::GROUND.contains(roles[cell])
            && roles.get(cell.above()).is_none_or(|above| !Roles::GROUND.contains(above))
    };
    let lowest_floor = |x| {
        (0..size.height)
            .rev()
            .find(|&y| is_floor(Cell::new(x, y)))
            .map(|y| (f64::from(x), f64::from(y)))
    };
    let points: Vec<_> = (0..size.width).filter_map(lowest_floor).collect();
    let misses = |line: FittedLine| points.iter().map(move |&point| line.miss(point).abs());
    let distance = FittedLine::through(&points).map(misses).and_then(super::mean).unwrap_or(0.0);
    (1.0 - 2.0 * distance / f64::from(size.height)).max(0.0)
}

fn leniency(game: &Game, roles: &Grid<Role>) -> f64 {
    let (size, is_vertical) = (roles.size(), game.movement().axis() == Some(LevelAxis::Vertical));
    let mut slices = vec![Roles::NONE; if is_vertical { size.height } else { size.width } as usize];
    for (cell, role) in roles.iter() {
        let slice = &mut slices[if is_vertical { cell.y } else { cell.x } as usize];
        *slice = *slice | role.into();
    }
    let hazards = |(number, slice): (usize, &Roles)| {
        let is_demanding = match game.movement() {
            Movement::Jumping { .. } if is_vertical => !slice.overlaps(Roles::GROUND),
            Movement::Jumping { .. } => {
                !Roles::GROUND.contains(roles[Cell::new(number as i32, size.height - 1)])
            }
            _ => slice.contains(Role::Item),
        };
        u32::from(slice.overlaps(Roles::of(&[Role::Enemy, Role::Deadly]))) + u32::from(is_demanding)
    };
    1.0 - f64::from(slices.iter().enumerate().map(hazards).sum::<u32>())
        / (2 * slices.len().max(1)) as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{game, level};

    fn measure(behaviour: SegmentBehaviour, name: &str, rows: &str) -> f64 {
        behaviour.of(game(name), level(name, rows).tiles())
    }

    #[test]
    fn a_steady_slope_is_linear_and_a_bump_is_not() {
        assert_eq!(measure(SegmentBehaviour::Linearity, "platformer", "--- --X -XX XXX"), 1.0);
        // Floors in rows 3, 0 and 3 lie 1, 2 and 1 from their line: 1 - (4/3) / 2.
        assert!(
            (measure(SegmentBehaviour::Linearity, "platformer", "-X- -X- -X- XXX") - 1.0 / 3.0)
                .abs()
                < 1e-9
        );
    }

    #[test]
    fn hazards_lower_leniency_and_floors_raise_density() {
        assert_eq!(measure(SegmentBehaviour::Leniency, "platformer", "-EE- XX-X"), 1.0 - 3.0 / 8.0);
        assert_eq!(measure(SegmentBehaviour::Leniency, "dungeon", "*-^- --#-"), 0.75);
        assert_eq!(measure(SegmentBehaviour::Density, "climber", "T--- ##H-"), 3.0 / 8.0);
    }
}
