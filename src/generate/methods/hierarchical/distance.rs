//! The paper's five ways of saying how unlike two chunks are.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use crate::game::{Game, Role, Roles};
use crate::generate::Distance;
use crate::level::{Grid, Tile};

/// What stands for 1 where a distance is a fraction. Whole numbers sum the same everywhere.
const UNIT: u32 = 1000;

/// A distance, ready to use on the chunks of one game.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct ChunkMetric {
    distance: Distance,
    /// For each tile, its role, and whether it is part of a structure.
    kinds: Vec<(Role, bool)>,
    costs: [[u8; Role::ALL.len()]; Role::ALL.len()],
}

/// A chunk, with whatever its distance needs worked out beforehand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct PreparedChunk {
    pub tiles: Grid<Tile>,
    /// A sparse vector, in order: the count of each tile, or the chance of each after another.
    profile: Vec<([Tile; 2], u32)>,
}

impl ChunkMetric {
    /// What it costs more if only one of two tiles is part of a structure, as a pipe is.
    const STRUCTURE_COST: u32 = 3;

    pub fn new(game: &Game, distance: Distance) -> Self {
        let mut costs = Role::ALL.map(|a| Role::ALL.map(|b| usual_cost(a, b)));
        for &(a, b, cost) in game.role_costs() {
            costs[a as usize][b as usize] = cost;
            costs[b as usize][a as usize] = cost;
        }
        let kinds =
            game.tiles().map(|tile| (game.role(tile), game.is_structure_part(tile))).collect();
        Self { distance, kinds, costs }
    }

    pub fn prepare(&self, tiles: Grid<Tile>) -> PreparedChunk {
        let profile = match self.distance {
            Distance::Histogram => tally(tiles.values().iter().map(|&tile| [tile; 2])),
            Distance::Markov => {
                let pairs = tally(tiles.rows().flat_map(<[Tile]>::array_windows).copied());
                let chances = pairs.chunk_by(|a, b| a.0[0] == b.0[0]).flat_map(|followers| {
                    let total: u32 = followers.iter().map(|(_, count)| count).sum();
                    followers.iter().map(move |&(pair, count)| (pair, count * UNIT / total))
                });
                chances.collect()
            }
            Distance::Direct | Distance::Shape | Distance::Weighted => Vec::new(),
        };
        PreparedChunk { tiles, profile }
    }

    /// The distance between two chunks of one size.
    pub fn between(&self, a: &PreparedChunk, b: &PreparedChunk) -> u32 {
        let pairs = a.tiles.values().iter().zip(b.tiles.values());
        match self.distance {
            Distance::Direct => differences(a.tiles.values(), b.tiles.values()),
            Distance::Weighted => pairs.map(|(&a, &b)| self.cost(a, b)).sum(),
            Distance::Shape => best_overlap(&a.tiles, &b.tiles),
            Distance::Markov | Distance::Histogram => manhattan(&a.profile, &b.profile),
        }
    }

    #[inline]
    fn cost(&self, a: Tile, b: Tile) -> u32 {
        match (self.kinds.get(a.index()), self.kinds.get(b.index())) {
            (Some(&(role, is_part)), Some(&(other, is_other_part))) if a != b => {
                u32::from(self.costs[role as usize][other as usize])
                    + Self::STRUCTURE_COST * u32::from(is_part != is_other_part)
            }
            _ => 0,
        }
    }
}

/// What it costs to match two different tiles: the more it would change play, the more.
fn usual_cost(a: Role, b: Role) -> u8 {
    const CHANGES_MOVES: Roles = Roles::of(&[Role::Ladder, Role::Rope, Role::Deadly]);
    match (Roles::GROUND.contains(a), Roles::GROUND.contains(b)) {
        _ if a == b => 1,
        (true, true) => 2,
        (false, false) if CHANGES_MOVES.contains(a) || CHANGES_MOVES.contains(b) => 5,
        (false, false) => 1,
        _ => 6,
    }
}

fn tally(keys: impl Iterator<Item = [Tile; 2]>) -> Vec<([Tile; 2], u32)> {
    let mut counts = BTreeMap::new();
    keys.for_each(|key| *counts.entry(key).or_default() += 1);
    counts.into_iter().collect()
}

#[inline]
fn differences(a: &[Tile], b: &[Tile]) -> u32 {
    a.iter().zip(b).map(|(a, b)| u32::from(a != b)).sum()
}

/// The least share of differing tiles as one chunk slides over the other. At least half must
/// overlap, since nearly any two chunks have one corner in common.
fn best_overlap(a: &Grid<Tile>, b: &Grid<Tile>) -> u32 {
    let side = a.size().width as usize;
    let mut best = UNIT;
    for dy in 0..=side / 2 {
        for dx in (0..=side / 2).filter(|dx| 2 * (side - dx) * (side - dy) >= side * side) {
            let (width, height) = (side - dx, side - dy);
            let directions = [(a, b, 0), (b, a, 0), (a, b, dx), (b, a, dx)];
            let distinct = 1 << (usize::from(dx > 0) + usize::from(dy > 0));
            for &(upper, lower, x) in &directions[..distinct] {
                let row = |y: usize| {
                    let (upper, lower) = (upper.values(), lower.values());
                    let above = &upper[y * side + x..][..width];
                    differences(above, &lower[(y + dy) * side + dx - x..][..width])
                };
                best = best.min((0..height).map(row).sum::<u32>() * UNIT / (width * height) as u32);
            }
        }
    }
    best
}

fn manhattan(mut a: &[([Tile; 2], u32)], mut b: &[([Tile; 2], u32)]) -> u32 {
    let mut sum = 0;
    while let ([first, after_a @ ..], [second, after_b @ ..]) = (a, b) {
        (sum, a, b) = match first.0.cmp(&second.0) {
            Ordering::Less => (sum + first.1, after_a, b),
            Ordering::Greater => (sum + second.1, a, after_b),
            Ordering::Equal => (sum + first.1.abs_diff(second.1), after_a, after_b),
        };
    }
    sum + a.iter().chain(b).map(|(_, value)| value).sum::<u32>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{game, level_of};

    fn between(game: &Game, distance: Distance, a: &str, b: &str) -> u32 {
        let metric = ChunkMetric::new(game, distance);
        let [a, b] = [a, b].map(|rows| metric.prepare(level_of(game, rows).tiles().clone()));
        assert_eq!(metric.between(&a, &b), metric.between(&b, &a));
        assert_eq!(metric.between(&a, &a), 0);
        metric.between(&a, &b)
    }

    #[test]
    fn each_distance_is_as_worked_out_on_paper() {
        let apart = |distance, a, b| between(game("platformer"), distance, a, b);
        let (step, moved) = ("--- X-- XX-", "--- -X- XXX");
        assert_eq!(apart(Distance::Direct, step, moved), 3);
        assert_eq!(apart(Distance::Shape, step, moved), 0);
        assert_eq!(apart(Distance::Shape, "--- --- ---", "--- -X- ---"), UNIT / 9);
        assert_eq!(apart(Distance::Histogram, step, moved), 2);
        // After sky: always sky, against sky and ground by halves. After ground: ground, or unseen.
        assert_eq!(apart(Distance::Markov, "-- XX", "-- -X"), 2 * UNIT);
        // Brick for prize 1, coin for sky 1, ground for sky 6, pipe for ground 1 + 3.
        assert_eq!(apart(Distance::Weighted, "So X[", "?- -X"), 12);
    }

    #[test]
    fn a_game_may_set_its_own_costs() {
        let mut definition = game("platformer").definition().clone();
        definition.role_costs = vec![(Role::Open, Role::Enemy, 9)];
        let wary = Game::new(definition, game("platformer").art().sheet().clone()).unwrap();
        assert_eq!(between(&wary, Distance::Weighted, "Eo --", "-- --"), 10);
    }
}
