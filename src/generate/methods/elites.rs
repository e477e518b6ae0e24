//! Gram-Elites, after Biemer, Hervella and Cooper: a varied library of crossable segments.
//!
//! It is MAP-Elites, which keeps the best segment in each cell of a grid of behaviours. Seeding,
//! mutation and crossover all go through an n-gram of the examples' slices, so every few slices
//! in a row have been seen together.

mod ngram;
mod sampler;

use std::collections::BTreeSet;
use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
pub(crate) use sampler::EliteSampler;

use self::ngram::{Genome, NGram};
use crate::budget::Budget;
use crate::game::{Game, Movement};
use crate::generate::{Error, Example, Slicing};
use crate::level::{Cell, Grid, Size, Tile};
use crate::metrics::SegmentBehaviour;
use crate::rules::Board;
use crate::solve::{Monitor, SegmentFrontier, StructureEdges, find_structures};

/// How many segments are sampled from the n-gram before any are bred. More gives more varied
/// parents, and leaves fewer steps for breeding.
const SEEDS: usize = 150;
/// After that, one segment in so many is still sampled afresh.
const FRESH_ONE_IN: usize = 4;
/// How many states proving a segment crossable may take, for each of its cells.
const STATES_PER_CELL: u64 = 60;
/// The least length of a usual segment in a game of maps.
const SHORTEST_OF_MAPS: usize = 14;

/// A search for segments, which can be run a step at a time and looked at in between.
pub(crate) struct GramElites {
    game: Arc<Game>,
    ngram: NGram,
    length: usize,
    /// For each behaviour, the values at the two ends of the grid.
    ranges: [(f64, f64); 2],
    archive: Grid<Option<Elite>>,
    rng: ChaCha8Rng,
    steps: usize,
}

/// The best crossable segment that has been found for one cell of the grid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Elite {
    /// The segment.
    pub tiles: Grid<Tile>,
    genome: Genome,
}

impl GramElites {
    /// The cells along each side of the grid.
    pub const SIDE: i32 = 8;
    /// A number of steps that fills most of what can be filled.
    pub const STEPS: usize = 1500;

    /// The size of a segment unless the designer asks for another: about one screen.
    pub fn segment_size(game: &Game) -> Size {
        let slicing = Slicing::of(game);
        let length = if let Movement::Jumping { .. } = game.movement() { 25 } else { 15 };
        let (whole, breadth) = slicing.length_and_breadth(game.default_size());
        // A few short maps must still give several segments each, but one needs room for a jump and its landing.
        let of_maps = length.min(whole / 3).max(SHORTEST_OF_MAPS).min(whole);
        slicing.size(if game.reading().is_some() { of_maps } else { length }, breadth)
    }

    /// Prepares a search for segments of a size. The same seed gives the same segments.
    pub fn new(
        game: Arc<Game>,
        examples: &[Example],
        size: Size,
        seed: u64,
    ) -> Result<Self, Error> {
        let slicing = Slicing::of(&game);
        let (length, breadth) = slicing.length_and_breadth(size);
        let levels: Vec<_> = examples
            .iter()
            .map(|example| slicing.pieces(&game, example.level.tiles(), breadth))
            .collect();
        let ngram = NGram::learn(&levels).ok_or(Error::EmptyCorpus)?;

        // The grid spans what the examples' own stretches of this length do.
        let stretches = levels.iter().flat_map(|slices| {
            slices.windows(length.clamp(1, slices.len().max(1))).step_by(length / 4 + 1)
        });
        let stretches: Vec<_> = stretches.map(|slices| slicing.join(slices)).collect();
        let ranges = SegmentBehaviour::axes(&game).map(|axis| {
            let values = stretches.iter().map(|tiles| axis.of(&game, tiles));
            values.fold((1.0, 0.0), |(low, high): (f64, f64), value| {
                (low.min(value), high.max(value))
            })
        });
        let archive = Grid::from_fn(Size::new(Self::SIDE, Self::SIDE), |_| None);
        Ok(Self {
            game,
            ngram,
            length,
            ranges,
            archive,
            rng: ChaCha8Rng::seed_from_u64(seed),
            steps: 0,
        })
    }

    /// Takes some steps. Cancelling keeps what has been found.
    pub fn run(&mut self, steps: usize, monitor: &Monitor) {
        for step in (0..steps).take_while(|_| !monitor.is_cancelled()) {
            monitor.report(step, steps);
            self.step(monitor);
        }
    }

    /// Makes one segment. If it takes a cell of the grid, gives that cell.
    pub fn step(&mut self, monitor: &Monitor) -> Option<Cell> {
        let genome = self.breed()?;
        let tiles = Slicing::of(&self.game).join(&self.ngram.slices_of(&genome));

        let cell = self.cell_of(&tiles);
        let is_better = self.archive[cell]
            .as_ref()
            .is_none_or(|elite| self.novelty(&genome, cell) > self.novelty(&elite.genome, cell));
        (is_better && self.is_sound(&tiles, monitor)).then(|| {
            self.archive[cell] = Some(Elite { tiles, genome });
            cell
        })
    }

    /// Every elite with its cell, in reading order. The game's first behaviour rises to the right,
    /// and leniency falls downwards.
    pub fn elites(&self) -> impl Iterator<Item = (Cell, &Elite)> {
        self.archive.size().cells().filter_map(|cell| Some((cell, self.archive[cell].as_ref()?)))
    }

    fn breed(&mut self) -> Option<Genome> {
        self.steps += 1;
        let parents: Vec<_> =
            self.archive.values().iter().flatten().map(|elite| &elite.genome).collect();
        let rng = &mut self.rng;
        if self.steps <= SEEDS || self.steps.is_multiple_of(FRESH_ONE_IN) || parents.is_empty() {
            return self.ngram.grow(&[], self.length, rng);
        }
        let (mother, father) = (parents.choose(rng)?, parents.choose(rng)?);
        let (head, tail) = (
            &mother[..rng.random_range(0..self.length)],
            &father[rng.random_range(0..self.length)..],
        );
        let mut child = head.to_vec();
        if rng.random_bool(0.5) {
            // A mutation: a few slices of the n-gram's choosing, then on with the same parent.
            child = self.ngram.grow(&child, head.len() + rng.random_range(1..=6), rng)?;
            let rest = mother.get(child.len() + 1..).unwrap_or_default();
            child = self.ngram.connect(child, rest)?;
        } else {
            child = self.ngram.connect(child, tail)?;
        }
        self.ngram.grow(&child, self.length, rng)
    }

    /// How many slices a segment has that the other elites lack. A slice counts for less the more
    /// elites have it, so that one good stretch does not take over the grid.
    fn novelty(&self, genome: &[usize], cell: Cell) -> f64 {
        let sharing = |slice| {
            self.elites()
                .filter(|(other, elite)| *other != cell && elite.genome.contains(slice))
                .count()
        };
        let slices: BTreeSet<_> = genome.iter().collect();
        slices.into_iter().map(|slice| 1.0 / (1 + sharing(slice)) as f64).sum()
    }

    fn cell_of(&self, tiles: &Grid<Tile>) -> Cell {
        let axes = SegmentBehaviour::axes(&self.game);
        let [across, up] = [0, 1].map(|axis| {
            let (low, high) = self.ranges[axis];
            let share = (axes[axis].of(&self.game, tiles) - low) / (high - low).max(f64::EPSILON);
            ((share * f64::from(Self::SIDE)) as i32).clamp(0, Self::SIDE - 1)
        });
        Cell::new(across, Self::SIDE - 1 - up)
    }

    fn is_sound(&self, tiles: &Grid<Tile>, monitor: &Monitor) -> bool {
        let (game, budget) = (
            &*self.game,
            &mut Budget::new(STATES_PER_CELL * tiles.size().area().max(200) as u64, monitor),
        );
        let board = Board::segment_of(game, tiles);
        find_structures(game, tiles, StructureEdges::MayCut).iter().all(|found| found.is_whole)
            && SegmentFrontier::Unexplored.cross(game.movement(), &board, budget).is_some()
    }
}

impl std::fmt::Debug for GramElites {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Elites").field("steps", &self.steps).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::builtin;
    use crate::level::Level;
    use crate::solve::{CheckOptions, Verdict, check};
    use crate::testing::game;

    fn search(name: &str, seed: u64, steps: usize) -> GramElites {
        let examples = builtin::starter_levels(game(name)).unwrap();
        let mut elites = GramElites::new(
            Arc::new(game(name).clone()),
            &examples,
            GramElites::segment_size(game(name)),
            seed,
        )
        .unwrap();
        elites.run(steps, &Monitor::default());
        elites
    }

    #[test]
    fn elites_are_many_and_crossable_and_made_of_the_examples_slices() {
        for name in builtin::NAMES {
            let (game, elites) = (game(name), search(name, 1, 300));
            let (slicing, size) = (Slicing::of(game), GramElites::segment_size(game));
            let examples = builtin::starter_levels(game).unwrap();
            let known: Vec<_> = examples
                .iter()
                .map(|example| {
                    slicing.pieces(game, example.level.tiles(), slicing.length_and_breadth(size).1)
                })
                .collect();
            assert!(elites.elites().count() >= 12, "{name}: {}", elites.elites().count());
            for (_, elite) in elites.elites() {
                let options = CheckOptions { segment: true, ..CheckOptions::default() };
                let report =
                    check(game, &Level::new(elite.tiles.clone()), options, &Monitor::default());
                assert_eq!(
                    (report.verdict, elite.tiles.size()),
                    (Verdict::Playable, size),
                    "{name}"
                );
                let is_known = |pair: &[_]| {
                    known.iter().any(|slices| slices.windows(2).any(|seen| seen == pair))
                };
                assert!(slicing.cut(&elite.tiles).windows(2).all(is_known), "{name}");
            }
        }
    }

    #[test]
    fn no_one_opening_takes_over_the_grid() {
        let elites = search("platformer", 0, GramElites::STEPS);
        let openings: Vec<_> = elites.elites().map(|(_, elite)| &elite.genome[..8]).collect();
        let commonest =
            openings.iter().map(|one| openings.iter().filter(|other| one == *other).count()).max();
        assert!(commonest.unwrap() * 5 <= openings.len(), "{commonest:?} of {}", openings.len());
    }

    #[test]
    fn breeding_fills_cells_that_seeding_did_not_and_a_seed_repeats() {
        let [seeded, bred, again] =
            [SEEDS, 4 * SEEDS, 4 * SEEDS].map(|steps| search("platformer", 2, steps));
        assert!(bred.elites().count() > seeded.elites().count());
        assert_eq!(bred.archive, again.archive);
    }
}
