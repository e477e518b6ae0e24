//! The multi-layer paper's experiment: single-layer against multi-layer, with and without VLR.

use std::sync::Arc;

use super::{blank, judge};
use crate::game::{Game, Role};
use crate::generate::draft::LevelDraft;
use crate::generate::example::PathLayer;
use crate::generate::methods::{MarkovSampler, Sampler};
use crate::generate::{Error, Example, Method, Neighbourhood, Training};
use crate::level::{Grid, PathMark, Region, Section, Tile};
use crate::metrics::mean;
use crate::random::HashedRandom;
use crate::solve::{Monitor, Verdict};

/// How many sections may be sampled again before a level is given up as unfinished.
const MOST_SECTIONS: usize = 100;

/// Both models, and the path of each level that they learned from.
pub(crate) struct LayerExperiment {
    game: Arc<Game>,
    single: MarkovSampler,
    multi: MarkovSampler,
    paths: Vec<PathLayer>,
}

/// One sample, and what VLR made of it.
pub(crate) struct ExperimentRun {
    sample: Grid<Tile>,
    /// The playable level and how many sections were sampled again, unless it was given up.
    finished: Option<(Grid<Tile>, usize)>,
}

/// The figures of Tables 1 and 2 for some runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ExperimentFigures {
    /// The share that were playable as they were first sampled.
    pub playable: Option<f64>,
    pub unfinished: Option<f64>,
    /// The mean number of sections that a finished level took.
    pub sections: Option<f64>,
    pub deviation: Option<f64>,
}

impl LayerExperiment {
    /// How many levels the paper learns from.
    pub const LEVELS: usize = 10;

    pub fn new(game: &Arc<Game>, examples: &[Example], monitor: &Monitor) -> Result<Self, Error> {
        let examples = &examples[..examples.len().min(Self::LEVELS)];
        Method::Mdmc.check(game)?;
        if examples.is_empty() {
            return Err(Error::EmptyCorpus);
        }
        let train = |method| {
            let neighbourhood = Neighbourhood::Ns3;
            let training = Training { method, neighbourhood, ..Training::default() };
            MarkovSampler::train(game, examples, training, monitor)
        };
        // In the paper a path is the player's whole way, so it counts in every cell.
        let whole_path = |example: &Example| {
            let path = example.path_layer(game, monitor);
            PathLayer { is_known: path.is_known.map(|_| true), ..path }
        };
        let paths = examples.iter().map(whole_path).collect();
        Ok(Self {
            game: Arc::clone(game),
            single: train(Method::Mdmc)?,
            multi: train(Method::Multilayer)?,
            paths,
        })
    }

    pub fn paths(&self) -> usize {
        self.paths.len()
    }

    /// Samples with the multi-layer chain along a path or, with none, with the single-layer one.
    pub fn run(&self, path: Option<usize>, seed: u64, monitor: &Monitor) -> ExperimentRun {
        let (game, sampler) =
            (&*self.game, if path.is_some() { &self.multi } else { &self.single });
        let size = self.paths[path.unwrap_or(0)].marks.size();
        let (template, settings) = blank(game, size);
        let mut draft = LevelDraft::new(game, &template, size.region(), &settings);
        draft.path = path.map(|path| self.paths[path].clone());

        let random = HashedRandom::new(0).fork(seed);
        let sample = sampler.fill(&draft, draft.kept_tiles(), random);
        let (mut tiles, mut faults) = (sample.clone(), faults_of(game, &sample, monitor));
        let mut sections = 0;
        while !faults.is_empty() && sections < MOST_SECTIONS {
            let section = Section::default_at(faults[sections % faults.len()].centre(), size);
            let cells = size.cells().filter(|&cell| template.section(cell) == section);
            let next =
                sampler.fill(&draft, draft.erase(&tiles, cells), random.fork(sections as u64));
            if next != tiles {
                let left = faults_of(game, &next, monitor);
                if left.len() < faults.len() {
                    (tiles, faults) = (next, left);
                }
            }
            sections += 1;
        }
        ExperimentRun { sample, finished: faults.is_empty().then_some((tiles, sections)) }
    }

    /// Table 3: the mean share of a level's gold that is on a path, without VLR and with it.
    pub fn gold_on_path(&self, runs: &[ExperimentRun], path: usize) -> [Option<f64>; 2] {
        let (game, marks) = (&self.game, &self.paths[path].marks);
        let share = |tiles: &Grid<Tile>| {
            let gold = tiles.cells_where(|tile| game.role(tile) == Role::Item);
            mean(gold.map(|cell| f64::from(marks.get(cell).unwrap_or_default() != PathMark::Off)))
        };
        [
            mean(runs.iter().filter_map(|run| share(&run.sample))),
            mean(runs.iter().filter_map(|run| share(&run.finished.as_ref()?.0))),
        ]
    }
}

impl ExperimentFigures {
    pub fn of(runs: &[ExperimentRun]) -> Self {
        let counts =
            || runs.iter().map(|run| run.finished.as_ref().map(|(_, count)| *count as f64));
        let sections = mean(counts().flatten());
        let variance = |average: f64| mean(counts().flatten().map(|it| (it - average).powi(2)));
        Self {
            playable: mean(counts().map(|count| f64::from(count == Some(0.0)))),
            unfinished: mean(counts().map(|count| f64::from(count.is_none()))),
            sections,
            deviation: sections.and_then(variance).map(f64::sqrt),
        }
    }
}

/// Where playability breaks down. There is at least one place unless the level is playable.
fn faults_of(game: &Game, tiles: &Grid<Tile>, monitor: &Monitor) -> Vec<Region> {
    let report = judge(game, tiles, monitor);

    let faults = report.violations.iter().filter(|violation| violation.kind.stops_play());
    let faults: Vec<_> = faults.map(|violation| violation.region).collect();
    match report.verdict {
        Verdict::Playable => Vec::new(),
        _ if faults.is_empty() => vec![tiles.size().region()],
        _ => faults,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{game, level};

    #[test]
    fn unfinished_levels_are_left_out_of_the_mean() {
        let tiles = level("digger", "G").tiles().clone();
        let run = |sections: Option<usize>| ExperimentRun {
            sample: tiles.clone(),
            finished: sections.map(|sections| (tiles.clone(), sections)),
        };
        let ExperimentFigures { playable, unfinished, sections, deviation } =
            ExperimentFigures::of(&[Some(0), Some(8), None, None].map(run));
        assert_eq!([playable, unfinished, sections, deviation], [0.25, 0.5, 4.0, 4.0].map(Some));
    }

    #[test]
    fn gold_is_playable_from_any_start_but_not_through_a_wall() {
        let faults =
            |rows| faults_of(game("digger"), level("digger", rows).tiles(), &Monitor::default());
        assert_eq!(faults("MBG.G BBBBB"), []);
        assert_eq!(faults("G.GBG. BBBBBB"), [Region::new(4, 0, 1, 1)]);
    }
}
