//! Taking every measure of one level.

use std::ops::Range;

use super::{Metric, ReferenceCorpus, count, items_on_route, terrain};
use crate::game::{Game, Role};
use crate::level::{Cell, Grid, Level, PathMark, Region};
use crate::rules::{Action, Solution, Step};
use crate::solve::{self, CellReach, Monitor, Report};
use crate::vgdl::LevelEvaluator;

/// The metrics of one level. Those that it leaves undefined, such as the jumps of a level that
/// cannot be won, are absent.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Measures(Vec<(Metric, f64)>);

impl Measures {
    /// Measures a level that has been checked, against a corpus if there is one.
    pub fn of(
        game: &Game,
        level: &Level,
        report: &Report,
        corpus: Option<&ReferenceCorpus>,
        monitor: &Monitor,
    ) -> Self {
        let roles = game.role_grid(level.tiles());
        let gaps =
            if game.movement().is_side_scroller() { terrain::gaps(&roles) } else { Vec::new() };
        let solution = report.solution.as_ref();
        let shortest = solution.and_then(|_| solve::shortest(game, level, monitor));
        let steps = shortest.as_ref().or(solution).map(Solution::steps);
        let (size, count) = (level.size(), |role| count(game, level, role));
        let evaluation = game
            .rulebook()
            .map(|rulebook| LevelEvaluator::new(rulebook).evaluate(level.tiles(), None, monitor));

        let value = |metric| match metric {
            Metric::Completable => Some(f64::from(solution.is_some())),
            Metric::Empty => share(count(Role::Open), size.area()),
            Metric::NegativeSpace => {
                let reach = solve::reach_map(game, (level, None), solution, monitor)?.reach;
                let open = roles.cells_where(|role| role == Role::Open);
                share(
                    open.filter(|&cell| reach[cell] != CellReach::Never).count(),
                    count(Role::Open),
                )
            }
            Metric::Decoration => share(decorations(game, level), size.area()),
            Metric::PathShare => {
                let path = Step::path_layer(steps?, size);
                share(path.cells_where(|mark| mark != PathMark::Off).count(), size.area())
            }
            Metric::Leniency => {
                let rewards = count(Role::Bonus) + count(Role::Food);
                Some((count(Role::Enemy) + gaps.len()) as f64 - rewards as f64)
            }
            Metric::Linearity => terrain::linearity(&roles),
            Metric::Jumps => Some(jumps(steps?).count() as f64),
            Metric::MeaningfulJumps => {
                Some(jumps(steps?).filter(|&span| is_meaningful(span, &roles, &gaps)).count() as f64)
            }
            Metric::Unevenness => terrain::unevenness(&roles),
            Metric::GapShare => share(gaps.iter().map(Range::len).sum(), size.width as usize),
            Metric::GoldOnRoute if level.route.is_empty() => None,
            Metric::GoldOnRoute => share(items_on_route(game, level), count(Role::Item)),
            Metric::StyleDistance => Some(corpus?.style_distance([level])),
            Metric::Copied => Some(corpus?.copied_share([level])),
            Metric::Feasibility => Some(evaluation?.feasibility()),
            Metric::Fitness => Some(evaluation?.fitness),
            Metric::Count(role) => Some(count(role) as f64),
        };
        let metrics = Metric::of_game(game).into_iter();
        Self(metrics.filter_map(|metric| Some((metric, value(metric)?))).collect())
    }

    /// The value of one metric, if the level defines it.
    pub fn get(&self, metric: Metric) -> Option<f64> {
        self.iter().find(|&(own, _)| own == metric).map(|(_, value)| value)
    }

    /// Every value, in the order of [`Metric::of_game`].
    pub fn iter(&self) -> impl Iterator<Item = (Metric, f64)> {
        self.0.iter().copied()
    }
}

fn share(part: usize, whole: usize) -> Option<f64> {
    (whole > 0).then(|| part as f64 / whole as f64)
}

/// Plain ground is the game's first solid tile, and its first diggable one.
fn decorations(game: &Game, level: &Level) -> usize {
    let ground = [Role::Solid, Role::Diggable].map(|role| game.tile_with_role(role));
    let is_decoration = |tile| game.role(tile) != Role::Open && !ground.contains(&Some(tile));
    level.tiles().cells_where(is_decoration).count()
}

/// The region that each jump spans, from take-off to landing.
fn jumps(steps: &[Step]) -> impl Iterator<Item = Region> {
    let is_take_off = |step: &Step| matches!(step.action, Action::Jump(_));
    let flights = steps.chunk_by(move |_, next| next.action.is_airborne() && !is_take_off(next));
    flights.filter(move |flight| is_take_off(&flight[0])).filter_map(|flight| {
        Region::bounding(flight.iter().map(|step| step.cell).chain([flight[0].cell.below()]))
    })
}

fn is_meaningful(span: Region, roles: &Grid<Role>, gaps: &[Range<i32>]) -> bool {
    let is_enemy = |cell: Cell| roles.get(cell) == Some(Role::Enemy);
    gaps.iter().any(|gap| gap.start < span.right() && span.x < gap.end)
        || span.grown(1, 0).cells().any(is_enemy)
}
