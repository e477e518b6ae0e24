//! Generating for a VGDL game, where nothing can be planned and a level is judged by playing it.

mod evolution;
mod progress;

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
/// How many levels the constructive generator builds in search of one that the agent wins.
const ATTEMPTS: usize = 40;
/// If none of so many is won, the rest have fewer and fewer things in them.
const DENSE_ATTEMPTS: usize = 10;
/// How many steps the agent gets for each of them, and for a raw level.
const STEPS: u64 = 60_000;

/// Makes levels of a VGDL game: by construction alone, or by evolving what is constructed.
pub(crate) struct VgdlGenerator {
    book: Arc<Rulebook>,
    builder: PatternBuilder,
    lanes: Option<RoadLanes>,
    /// The judge of fitness, if levels are evolved.
    appraiser: Option<LevelEvaluator>,
    threads: NonZeroUsize,
}

impl VgdlGenerator {
    pub fn new(
        book: &Arc<Rulebook>,
        examples: &[Example],
        library: &PatternLibrary,
        method: Method,
        threads: Option<NonZeroUsize>,
    ) -> Result<Self, Error> {
        let cores = crate::generate::parallel::cores();
        Ok(Self {
            book: Arc::clone(book),
            builder: PatternBuilder::new(book, library)?,
            lanes: RoadLanes::learn(PatternBuilder::new(book, library)?, examples),
            appraiser: (method == Method::Evolve).then(|| LevelEvaluator::new(book)),
            threads: threads.map_or(cores, |threads| threads.min(cores)),
        })
    }

    /// If the agent wins no level, one still comes back, and its verdict says so.
    pub fn grow(
        &self,
        site: &LevelDraft<'_>,
        monitor: &Monitor,
        watch: &EvolutionProgress,
    ) -> Result<Generated, Error> {
        if site.size().area() > LARGEST {
            return Err(Error::Unsuited("a generated VGDL level can have 4,096 cells at most"));
        }
        let Settings { seed, raw, steps, .. } = *site.settings;
        let (plot, luck) =
            (self.builder.plot(site.blank_canvas(), !raw), &mut RandomStream::new(seed));
        let (tiles, is_won) = match &self.appraiser {
            _ if raw => (self.builder.construct(&plot, luck), false),
            None => self.construct_until_won(site, &plot, luck, monitor),
            Some(appraiser) => {
                let Self { builder, threads, .. } = self;
                let search = evolution::Evolution {
                    builder,
                    appraiser,
                    plot: &plot,
                    threads: *threads,
                    monitor,
                    watch,
                };
                let best = search.run(steps.unwrap_or(Settings::STEPS), luck);
                (best.tiles, best.appraisal.is_won())
            }
        };
        // With the usual budget, the check repeats the very search that has won.
        let states = if is_won { CheckOptions::default().states } else { 2 * STEPS };
        let level = site.level_with(&tiles);
        let report =
            solve::check(site.game, &level, CheckOptions { states, segment: false }, monitor);
        Ok(Generated { level, report, resampled: Vec::new(), map: None })
    }

    /// The first level that takes some winning, or else the one that takes the most, and whether
    /// it was won at all.
    fn construct_until_won(
        &self,
        site: &LevelDraft<'_>,
        plot: &BlockLayout,
        luck: &mut RandomStream,
        monitor: &Monitor,
    ) -> (Grid<Tile>, bool) {
        let (mut best, mut longest) = (None, 0);
        for attempt in (0..ATTEMPTS).take_while(|_| !monitor.is_cancelled()) {
            monitor.report(attempt, ATTEMPTS);
            let mut tiles = match &self.lanes {
                Some(lanes) if attempt < DENSE_ATTEMPTS || longest > 0 => {
                    lanes.construct(site.blank_canvas(), luck)
                }
                _ => self.builder.construct(plot, luck),
            };
            if attempt >= DENSE_ATTEMPTS && longest == 0 {
                let kept = (ATTEMPTS - attempt) as f64 / ATTEMPTS as f64;
                tiles = self.builder.thin(plot, tiles, kept * kept, luck);
            }
            let stage = Simulator::new(&self.book, &tiles);
            let run = crate::vgdl::play(&stage, AgentPace::Brisk, &mut Budget::new(STEPS, monitor));
            let ticks = if run.verdict == Verdict::Playable { run.actions.len() as i32 } else { 0 };
            if ticks > longest || best.is_none() {
                (best, longest) = (Some(tiles), ticks);
            }
            if longest >= stage.size.width + stage.size.height {
                break;
            }
        }
        (best.unwrap_or_else(|| self.builder.construct(plot, luck)), longest > 0)
    }
}

#[cfg(test)]
mod tests;
