//! The search-based generator: a feasible and an infeasible population, which breed apart.
//!
//! Infeasible levels compete on how nearly they meet the constraints, and feasible ones on fitness.
//! A child joins whichever population it belongs to.

use std::num::NonZeroUsize;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{EvolutionProgress, Generation};
use crate::generate::methods::patterns::{BlockLayout, PatternBuilder};
use crate::generate::parallel;
use crate::level::{Grid, Tile};
use crate::random::RandomStream;
use crate::solve::Monitor;
use crate::vgdl::{LevelEvaluation, LevelEvaluator};

/// The size of the two populations together.
const POPULATION: usize = 50;
const FIRST_BATCH: usize = 10;
const CROSSOVER: f64 = 0.7;
const MUTATION: f64 = 0.1;
/// What is added to each share of the roulette wheel, so that nobody is without a chance.
const LEAST_ODDS: f64 = 1e-6;
/// What a level that has been evaluated before counts for, so that a stagnant search still ends.
const STEPS_FOR_A_REPEAT: u64 = 2000;

/// One run of the genetic algorithm.
pub(super) struct Evolution<'a> {
    pub builder: &'a PatternBuilder,
    pub evaluator: &'a LevelEvaluator,
    pub layout: &'a BlockLayout,
    pub threads: NonZeroUsize,
    pub monitor: &'a Monitor,
    pub progress: &'a EvolutionProgress,
}

/// One level of the population.
#[derive(Clone)]
pub(super) struct Individual {
    pub tiles: Grid<Tile>,
    pub evaluation: LevelEvaluation,
}

impl Individual {
    /// What it competes on in its own population.
    fn score(&self) -> f64 {
        if self.evaluation.is_feasible() {
            self.evaluation.fitness
        } else {
            self.evaluation.feasibility()
        }
    }

    /// Feasible levels come first, and then those that have at least been won.
    fn rank(&self) -> (bool, bool, u64) {
        (self.evaluation.is_feasible(), self.evaluation.is_won(), self.score().to_bits())
    }
}

impl Evolution<'_> {
    /// The best level of as many generations as begin within a budget of simulation steps.
    pub fn run(&self, budget: u64, rng: &mut RandomStream) -> Individual {
        let mut levels = self.first_generation(rng);
        let mut best =
            Individual { tiles: levels[0].clone(), evaluation: LevelEvaluation::default() };
        let (mut known, mut spent) = (FxHashMap::default(), 0);
        loop {
            // Evaluation can stop early only once there is a feasible level to beat. Until then,
            // levels are evaluated in small batches, so that the first feasible one helps the rest.
            let batch = if best.evaluation.is_feasible() { POPULATION } else { FIRST_BATCH };
            let mut bar = best.evaluation.fitness;
            for batch in levels.chunks(batch) {
                spent += self.evaluate_new(batch, bar, &mut known);
                let judged = batch.iter().filter_map(|tiles| known.get(tiles));
                bar = judged.map(|evaluation| evaluation.fitness).fold(bar, f64::max);
            }
            let individual = |tiles| Some(Individual { evaluation: *known.get(&tiles)?, tiles });
            let mut population: Vec<_> = levels.into_iter().filter_map(individual).collect();
            // In a tie the earliest wins, because only that one is sure to have been judged in
            // full.
            let champion = population.iter().rev().max_by_key(|it| it.rank());
            let champion = champion.filter(|it| it.rank() > best.rank()).cloned();
            let worst = population.iter_mut().min_by_key(|it| it.rank());
            if let Some(worst) = worst.filter(|_| best.evaluation.steps > 0) {
                worst.clone_from(&best);
            }
            best = champion.unwrap_or(best);

            let feasible = population.iter().filter(|it| it.evaluation.is_feasible()).count();
            self.progress.generations().push(Generation {
                tiles: Arc::new(best.tiles.clone()),
                best: best.evaluation,
                feasible: feasible as f64 / population.len().max(1) as f64,
            });
            self.monitor.report((spent.min(budget) >> 10) as usize, (budget >> 10) as usize);
            if spent >= budget || self.should_stop() {
                return best;
            }
            levels = self.breed(&population, rng);
        }
    }

    /// Every other one is thinned out, since a library may be too crowded for any to be feasible.
    fn first_generation(&self, rng: &mut RandomStream) -> Vec<Grid<Tile>> {
        let found = |number: usize| {
            let tiles = self.builder.construct(self.layout, rng);
            let kept = if number.is_multiple_of(2) { 1.0 } else { 0.5 + rng.fraction() / 2.0 };
            self.builder.thin_out(self.layout, tiles, kept, rng)
        };
        (0..POPULATION).map(found).collect()
    }

    fn should_stop(&self) -> bool {
        self.progress.is_stopped() || self.monitor.is_cancelled()
    }

    fn breed(&self, population: &[Individual], rng: &mut RandomStream) -> Vec<Grid<Tile>> {
        let (feasible, infeasible) = population.iter().partition(|it| it.evaluation.is_feasible());
        let mut sides: Vec<Vec<_>> = vec![feasible, infeasible];
        sides.retain(|side| !side.is_empty());
        let mut children = Vec::new();
        while children.len() < POPULATION {
            let side = &sides[rng.below(sides.len())];
            let parents = [(); 2].map(|()| &roulette(side, rng).tiles);
            let (pair, mutates) = if rng.chance(CROSSOVER) {
                (self.builder.cross(parents, rng), [(); 2].map(|()| rng.chance(MUTATION)))
            } else {
                let first = rng.chance(MUTATION);
                (parents.map(Grid::clone), [first, !first && rng.chance(MUTATION)])
            };
            for (mut child, mutates) in pair.into_iter().zip(mutates) {
                if mutates {
                    self.builder.mutate(self.layout, &mut child, rng);
                }
                children.push(self.builder.complete(self.layout, child, rng));
            }
        }
        children
    }

    /// Evaluates the levels that are not yet known, on every thread, and gives the steps it took.
    fn evaluate_new(
        &self,
        levels: &[Grid<Tile>],
        bar: f64,
        known: &mut FxHashMap<Grid<Tile>, LevelEvaluation>,
    ) -> u64 {
        let is_new = |&(place, tiles): &(usize, _)| {
            !known.contains_key(tiles) && !levels[..place].contains(tiles)
        };
        let new = levels.iter().enumerate().filter(is_new);
        let new = Vec::from_iter(new.map(|(_, tiles)| tiles));
        // The first is always evaluated, so that an evolution that is stopped at once has a level.
        let evaluate = |(place, tiles): (usize, _)| {
            (place == 0 || !self.should_stop())
                .then(|| self.evaluator.evaluate(tiles, Some(bar), self.monitor))
        };
        let evaluations = parallel::map(new.iter().copied().enumerate(), self.threads, evaluate);
        let mut steps = STEPS_FOR_A_REPEAT * (levels.len() - new.len()) as u64;
        for (tiles, evaluation) in new.into_iter().zip(evaluations) {
            if let Some(evaluation) = evaluation {
                steps += evaluation.steps;
                known.insert(tiles.clone(), evaluation);
            }
        }
        steps
    }
}

/// One of a population that is not empty, with odds in proportion to its lead over the worst.
///
/// Scores themselves differ by a few hundredths, so odds by those would be all but even.
fn roulette<'a>(side: &[&'a Individual], rng: &mut RandomStream) -> &'a Individual {
    let worst = side.iter().map(|it| it.score()).fold(1.0, f64::min);
    let odds = |individual: &&Individual| individual.score() - worst + LEAST_ODDS;
    let mut left = rng.fraction() * side.iter().map(odds).sum::<f64>();
    let is_reached = |individual: &&&Individual| {
        left -= odds(individual);
        left < 0.0
    };
    side.iter().find(is_reached).unwrap_or(&side[side.len() - 1])
}
