//! The experiments of the MdMC and LSTM papers, set up as they were published.
//!
//! Nothing here is used to make levels for a designer: there are no limits and no remedies.

mod layers;
pub(crate) mod strings;

pub(crate) use self::layers::{ExperimentFigures, ExperimentRun, LayerExperiment};
use super::draft::LevelDraft;
use super::{Clustering, Distance, Method, Model, Neighbourhood, Settings, Training};
use crate::game::{Game, Role};
use crate::level::{Grid, Level, Size, Tile};
use crate::random::HashedRandom;
use crate::solve::{self, CheckOptions, Monitor, Report, Verdict};

/// How many states the solver gets for each cell of a level. An undecided level is unplayable.
const STATES_PER_CELL: u64 = 100;

/// The size of the hierarchical paper's Super Mario Bros. levels, at the corpus's height.
pub(crate) const MARIO_SIZE: Size = Size::new(210, 14);

/// The configurations of the hierarchical paper's Table 1, and then Waytile's own.
pub(crate) fn hierarchy_rows() -> Vec<(String, Training)> {
    let own = Training { method: Method::Hierarchical, ..Training::default() };
    let paper = Training { neighbourhood: Neighbourhood::Ns3, ..own };
    let with = |clustering| Training { clustering, ..paper };
    let by_distance = Distance::ALL.iter().map(|&distance| {
        (format!("{distance:?}, 4x4"), with(Clustering { distance, ..paper.clustering }))
    });
    let by_side = [3, 6].map(|side| {
        (format!("Weighted, {side}x{side}"), with(Clustering { side, ..paper.clustering }))
    });
    let others = [
        ("Flat".into(), Training { method: Method::Mdmc, ..paper }),
        ("Flat, wide".into(), Training { method: Method::Mdmc, ..own }),
        ("Weighted, 4x4, wide".into(), own),
    ];
    by_distance.chain(by_side).chain(others).collect()
}

/// Whether a model's own sample is playable in the papers' sense.
pub(crate) fn is_sample_playable(model: &Model, size: Size, seed: u64, monitor: &Monitor) -> bool {
    let (template, settings) = blank(model.game(), size);
    let draft = LevelDraft::new(model.game(), &template, size.region(), &settings);
    model.sampler().is_ok_and(|sampler| {
        let tiles = sampler.fill(&draft, draft.kept_tiles(), HashedRandom::new(0).fork(seed));
        judge(model.game(), &tiles, monitor).verdict == Verdict::Playable
    })
}

fn blank(game: &Game, size: Size) -> (Level, Settings) {
    (Level::filled(size, game.empty_tile()), Settings { raw: true, ..Settings::default() })
}

/// The papers ask only for a path through all the gold, so a digger may start anywhere.
fn judge(game: &Game, tiles: &Grid<Tile>, monitor: &Monitor) -> Report {
    let is_ignored = |tile| game.movement().digs() && game.role(tile) == Role::Start;
    let level = Level::new(tiles.map(|it| if is_ignored(it) { game.empty_tile() } else { it }));
    let states = STATES_PER_CELL * level.size().area() as u64;
    solve::check(game, &level, CheckOptions { states, segment: false }, monitor)
}
