//! Violation location resampling (VLR), after Snodgrass and Ontañón.
//!
//! A region that breaks a constraint is sampled again, and the new tiles are kept if they lower
//! that constraint's cost and raise no other's. The paper repeats this until it works, and gives
//! up on three levels in ten. Here a region gets a few tries, and then the constraint's remedy.

use std::ops::Range;

use super::constraint;
use super::constraint::{Assessment, Constraint};
use crate::generate::Error;
use crate::generate::draft::LevelDraft;
use crate::generate::methods::Sampler;
use crate::level::{Grid, Region, Tile};
use crate::random::HashedRandom;
use crate::rules::Solution;
use crate::solve::{Monitor, Playthrough, Solver, Violation};

/// How many new samples of a region are tried before its remedy. A sample looks more like the
/// examples, but a remedy is sure to help.
const TRIES: usize = 3;
/// Each new sample means playing the whole level again, so a level gets only as many as add up to
/// this many cells. A large one goes straight to remedies. It was tuned for the speed of large
/// levels.
const CELLS_FOR_TRIES: usize = 20_000;
/// How many regions may be changed before the attempt is given up: this many, and one more for
/// every `CELLS_PER_EXTRA_ROUND` cells of the level.
const ROUNDS: usize = 100;
const CELLS_PER_EXTRA_ROUND: usize = 30;
/// How many remedies an optional constraint gets before the level is let be.
const OPTIONAL_ROUNDS: usize = 30;

/// A region that was sampled again.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resampled {
    /// The cells that changed lie within this.
    pub region: Region,
    /// What it was for, in a few words.
    pub purpose: String,
}

/// A level that satisfies every constraint but, perhaps, some optional ones.
#[derive(Clone)]
pub(crate) struct ResampledLevel {
    pub tiles: Grid<Tile>,
    pub solution: Solution,
    pub resampled: Vec<Resampled>,
    /// The faults of sense that could not be mended.
    pub warnings: Vec<Violation>,
}

/// Works on a sample until it satisfies every constraint, and so can be won.
pub(super) fn resample<R: Solver>(
    rules: &R,
    sampler: &dyn Sampler,
    draft: &mut LevelDraft<'_>,
    tiles: Grid<Tile>,
    random: HashedRandom,
    monitor: &Monitor,
) -> Result<ResampledLevel, Error> {
    let constraints = &constraint::for_generating(rules, draft, &tiles, monitor)?;
    let rounds = ROUNDS + draft.size().area() / CELLS_PER_EXTRA_ROUND;
    let mut current = AssessedTiles::new(tiles, constraints);
    // Sampling from a sketch gives the same tiles every time, so only remedies can help.
    let cells_for_tries = if draft.sketched.is_some() { 0 } else { CELLS_FOR_TRIES };
    let regions_to_try = cells_for_tries / (TRIES * draft.size().area());
    let (mut resampled, mut tries_left) = (Vec::new(), 0..TRIES * regions_to_try);
    let mut rounds_left = vec![OPTIONAL_ROUNDS; constraints.len()];
    // The last level that was good enough, in case mending its sense should spoil it.
    let mut fallback = None;
    let is_required = |index: &usize| !constraints[*index].is_optional();
    let last_required = (0..constraints.len()).rfind(is_required).unwrap_or(0);
    while let Some(broken) = (0..constraints.len())
        .find(|&index| rounds_left[index] > 0 && current.assessment(index, draft).cost > 0)
    {
        if monitor.is_cancelled() {
            return Err(Error::Cancelled);
        }
        let constraint = &constraints[broken];
        if broken > last_required {
            fallback = Some((current.clone(), draft.limits.clone(), resampled.len()));
        }
        let better =
            current.resampled(broken, sampler, draft, random, &mut tries_left).or_else(|| {
                let assessment = current.assessment(broken, draft).clone();
                let remedy =
                    constraint.remedy(draft, &current.tiles, &assessment, sampler, random)?;
                Some(AssessedTiles::new(
                    remedy.apply(draft, &current.tiles, sampler, random),
                    constraints,
                ))
            });
        let region = better.as_ref().and_then(|better| changes(&current.tiles, &better.tiles));
        match (better, region) {
            (Some(better), Some(region)) if resampled.len() < rounds => {
                resampled.push(Resampled { region, purpose: constraint.purpose() });
                monitor.report(resampled.len(), resampled.len() + 10);
                rounds_left[broken] -= usize::from(constraint.is_optional());
                current = better;
            }
            _ if constraint.is_optional() => rounds_left[broken] = 0,
            _ => {
                let (good, limits, changes) =
                    fallback.ok_or_else(|| constraint.error(draft, &current.tiles))?;
                (current, draft.limits) = (good, limits);
                resampled.truncate(changes);
                break;
            }
        }
    }
    current.finished(draft, resampled)
}

fn changes(before: &Grid<Tile>, after: &Grid<Tile>) -> Option<Region> {
    Region::bounding(
        before.iter().filter(|&(cell, tile)| after[cell] != tile).map(|(cell, _)| cell),
    )
}

/// Some tiles, with each constraint's assessment of them, worked out when it is first needed.
#[derive(Clone)]
struct AssessedTiles<'a, 'b> {
    tiles: Grid<Tile>,
    constraints: &'a [Box<dyn Constraint + 'b>],
    assessments: Vec<Option<Assessment>>,
}

impl<'a, 'b> AssessedTiles<'a, 'b> {
    fn new(tiles: Grid<Tile>, constraints: &'a [Box<dyn Constraint + 'b>]) -> Self {
        Self { tiles, constraints, assessments: vec![None; constraints.len()] }
    }

    fn assessment(&mut self, constraint: usize, draft: &LevelDraft<'_>) -> &Assessment {
        self.assessments[constraint]
            .get_or_insert_with(|| self.constraints[constraint].assess(draft, &self.tiles))
    }

    fn finished(
        mut self,
        draft: &LevelDraft<'_>,
        resampled: Vec<Resampled>,
    ) -> Result<ResampledLevel, Error> {
        let all = Vec::from_iter(
            (0..self.constraints.len()).map(|it| self.assessment(it, draft).clone()),
        );
        let warnings = all.iter().flat_map(|assessment| assessment.warnings.clone()).collect();
        match all.into_iter().find_map(|assessment| assessment.playthrough) {
            Some(Playthrough::Won(solution)) => {
                Ok(ResampledLevel { tiles: self.tiles, solution, resampled, warnings })
            }
            _ => Err(Error::Unmet { cause: "nothing proved it playable".into(), region: None }),
        }
    }

    /// The tiles with one of a constraint's regions sampled again, if one of a few tries is better.
    fn resampled(
        &mut self,
        broken: usize,
        sampler: &dyn Sampler,
        draft: &LevelDraft<'_>,
        random: HashedRandom,
        tries_left: &mut Range<usize>,
    ) -> Option<Self> {
        let regions = self.assessment(broken, draft).regions.clone();
        for ((region, attempt), _) in regions.iter().cycle().take(TRIES).zip(0..).zip(tries_left) {
            let partial = draft.erase(&self.tiles, region.cells());
            let mut next = Self::new(
                sampler.fill(draft, partial, random.for_purpose("again").fork(attempt)),
                self.constraints,
            );
            let constraints = self.constraints;
            let mut required = (0..constraints.len()).filter(|&it| !constraints[it].is_optional());
            let is_better = required.all(|index| {
                let (old, new) =
                    (self.assessment(index, draft).cost, next.assessment(index, draft).cost);
                if index == broken { new < old } else { new <= old }
            });
            if is_better {
                return Some(next);
            }
        }
        None
    }
}
