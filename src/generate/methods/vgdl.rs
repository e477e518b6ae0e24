//! Generating for a VGDL game, where nothing can be planned and a level is judged by playing it.

mod evolution;
mod progress;
mod variation;

use std::num::NonZeroUsize;
use std::sync::Arc;

pub(crate) use self::progress::{EvolutionProgress, Generation};
use super::patterns::{BlockLayout, PatternBuilder, PatternLibrary, RoadLanes};
use crate::budget::Budget;
use crate::generate::draft::LevelDraft;
use crate::generate::{Error, Example, Generated, Method, Settings};
use crate::level::{Grid, Tile};
use crate::random::RandomStream;
use crate::solve::{self, CheckOptions, Monitor, Verdict};
use crate::vgdl::{AgentPace, LevelEvaluator, Rulebook, Simulator};

/// The most cells of a generated level. The agent would not finish a larger one in time.
const LARGEST: usize = 4096;
/// How many levels the constructive generator builds in search of one that the agent wins. More
/// finds one in more games, and takes longer where there is none.
const ATTEMPTS: usize = 40;
/// After the agent has failed to win this many levels, each further attempt is sparser.
const DENSE_ATTEMPTS: usize = 10;
/// If it wins none of those, so many variations of the game's own levels are tried.
const VARIATIONS: usize = 30;
/// How many mutations the first of them gets. The last gets one.
const MOST_MUTATIONS: usize = 6;
/// How many steps the agent gets for each of them, and for a raw level.
const STEPS: u64 = 60_000;

/// Makes levels of a VGDL game: by construction alone, or by evolving what is constructed.
pub(crate) struct VgdlGenerator {
    rulebook: Arc<Rulebook>,
    builder: PatternBuilder,
    lanes: Option<RoadLanes>,
    /// The game's own levels.
    examples: Vec<Grid<Tile>>,
    /// The judge of fitness, if levels are evolved.
    evaluator: Option<LevelEvaluator>,
    threads: NonZeroUsize,
}

impl VgdlGenerator {
    pub fn new(
        rulebook: &Arc<Rulebook>,
        examples: &[Example],
        library: &PatternLibrary,
        method: Method,
        threads: Option<NonZeroUsize>,
    ) -> Result<Self, Error> {
        let cores = crate::generate::parallel::cores();
        Ok(Self {
            rulebook: Arc::clone(rulebook),
            builder: PatternBuilder::new(rulebook, library)?,
            lanes: RoadLanes::learn(PatternBuilder::new(rulebook, library)?, examples),
            examples: examples.iter().map(|it| it.level.tiles().clone()).collect(),
            evaluator: (method == Method::Evolve).then(|| LevelEvaluator::new(rulebook)),
            threads: threads.map_or(cores, |threads| threads.min(cores)),
        })
    }

    /// If the agent wins no level, one still comes back, and its verdict says so.
    pub fn grow(
        &self,
        draft: &LevelDraft<'_>,
        monitor: &Monitor,
        progress: &EvolutionProgress,
    ) -> Result<Generated, Error> {
        if draft.size().area() > LARGEST {
            return Err(Error::Unsuited("a generated VGDL level can have 4,096 cells at most"));
        }
        let Settings { seed, raw, steps, .. } = *draft.settings;
        let (layout, rng) =
            (self.builder.layout(draft.kept_tiles(), !raw), &mut RandomStream::new(seed));
        let (tiles, is_won) = match &self.evaluator {
            _ if raw => (self.builder.construct(&layout, rng), false),
            None => match self.construct_until_won(draft, &layout, rng, monitor) {
                (tiles, false) => {
                    self.won_variation(draft, rng, monitor).map_or((tiles, false), |it| (it, true))
                }
                won => won,
            },
            Some(evaluator) => {
                let Self { builder, threads, .. } = self;
                let search = evolution::Evolution {
                    builder,
                    evaluator,
                    layout: &layout,
                    threads: *threads,
                    monitor,
                    progress,
                };
                let best = search.run(steps.unwrap_or(Settings::STEPS), rng);
                (best.tiles, best.evaluation.is_won())
            }
        };
        // With the usual budget, the check repeats the very search that has won.
        let states = if is_won { CheckOptions::default().states } else { 2 * STEPS };
        let level = draft.level_with(&tiles);
        let report =
            solve::check(draft.game, &level, CheckOptions { states, segment: false }, monitor);
        Ok(Generated::new(level, report, None))
    }

    /// The first level whose win takes as many ticks as its width and height together, or else the
    /// one with the longest win. It also says whether the level was won at all.
    fn construct_until_won(
        &self,
        draft: &LevelDraft<'_>,
        layout: &BlockLayout,
        rng: &mut RandomStream,
        monitor: &Monitor,
    ) -> (Grid<Tile>, bool) {
        let (mut best, mut longest) = (None, 0);
        for attempt in (0..ATTEMPTS).take_while(|_| !monitor.is_cancelled()) {
            monitor.report(attempt, ATTEMPTS);
            let mut tiles = match &self.lanes {
                Some(lanes) if attempt < DENSE_ATTEMPTS || longest > 0 => {
                    lanes.construct(draft.kept_tiles(), rng)
                }
                _ => self.builder.construct(layout, rng),
            };
            if attempt >= DENSE_ATTEMPTS && longest == 0 {
                let kept = (ATTEMPTS - attempt) as f64 / ATTEMPTS as f64;
                tiles = self.builder.thin_out(layout, tiles, kept * kept, rng);
            }
            let ticks = self.ticks_to_win(&tiles, monitor).unwrap_or(0);
            if ticks > longest || best.is_none() {
                (best, longest) = (Some(tiles), ticks);
            }
            if longest >= draft.size().width + draft.size().height {
                break;
            }
        }
        (best.unwrap_or_else(|| self.builder.construct(layout, rng)), longest > 0)
    }

    /// The first variation of an example that the agent wins, and not in its first few ticks.
    fn won_variation(
        &self,
        draft: &LevelDraft<'_>,
        rng: &mut RandomStream,
        monitor: &Monitor,
    ) -> Option<Grid<Tile>> {
        (0..VARIATIONS).take_while(|_| !monitor.is_cancelled()).find_map(|attempt| {
            monitor.report(attempt, VARIATIONS);
            let example = self.examples.get(rng.below(self.examples.len().max(1)))?;
            let mutations = MOST_MUTATIONS - attempt * MOST_MUTATIONS / VARIATIONS;
            let tiles =
                variation::vary(example, &draft.kept_tiles(), &self.builder, mutations, rng);
            let is_new = !self.examples.contains(&tiles);
            (is_new && self.ticks_to_win(&tiles, monitor)? >= draft.size().height).then_some(tiles)
        })
    }

    fn ticks_to_win(&self, tiles: &Grid<Tile>, monitor: &Monitor) -> Option<i32> {
        let (simulator, budget) =
            (Simulator::new(&self.rulebook, tiles), &mut Budget::new(STEPS, monitor));
        let run = crate::vgdl::play(&simulator, AgentPace::EveryTick, budget);
        (run.verdict == Verdict::Playable).then_some(run.actions.len() as i32)
    }
}

#[cfg(test)]
mod tests;
