//! Khalifa's evaluation of a VGDL level by three simulated players: the best, a naive one and an
//! idle one. A level is feasible if it meets seven constraints. Its fitness is then mostly the best
//! player's lead over the naive one.
//!
//! The thresholds below are the paper's, but for `FEWEST_RUNS`.

mod players;

use std::sync::Arc;

use super::{
    AgentPace, HUMAN_STEPS, Rulebook, Simulator, SpriteClasses, SpriteKind, SpriteKinds, play,
};
use crate::budget::{Budget, Monitor};
use crate::level::{Grid, Tile};
use crate::play::{Action, Status};

/// How many ticks the best player should need.
const LONG_ENOUGH: u32 = 200;
/// How many ticks an idle player should survive.
const SAFE_FOR: u32 = 40;
/// The least and the most of the level that should be covered.
const COVER: (f64, f64) = (0.05, 0.3);
/// How often the naive and the idle player each play.
const RUNS: u64 = 50;
/// How often the naive player plays a level that already cannot beat the best so far.
const FEWEST_RUNS: u64 = 5;

/// What the simulated players make of a level.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct LevelEvaluation {
    /// How well each constraint is met, from 0 to 1.
    pub constraints: [f64; 7],
    /// From 0 to 1.
    pub fitness: f64,
    /// How many simulation steps it took to tell.
    pub steps: u64,
}

impl LevelEvaluation {
    /// What each constraint asks, in a designer's words.
    pub const CONSTRAINTS: [&str; 7] = [
        "200 ticks long at a human pace",
        "safe to stand still at the start",
        "neither bare nor crowded",
        "every kind of sprite in use",
        "every ending still open at the start",
        "exactly one avatar",
        "won by the agent",
    ];

    /// The mean of the constraints.
    pub fn feasibility(&self) -> f64 {
        self.constraints.iter().sum::<f64>() / self.constraints.len() as f64
    }

    pub fn is_feasible(&self) -> bool {
        self.constraints.iter().all(|&met| met >= 1.0)
    }

    pub fn is_won(&self) -> bool {
        self.constraints[6] >= 1.0
    }
}

/// Evaluates the levels of one game.
#[derive(Debug)]
pub(crate) struct LevelEvaluator {
    rulebook: Arc<Rulebook>,
    avatars: SpriteKinds,
    /// The avatars, and what they shoot.
    own: SpriteKinds,
    /// What a cell may hold and still be empty.
    ground: SpriteKinds,
    required: SpriteKinds,
    has_border: bool,
    /// The lead in score beyond which more adds almost no fitness.
    large_lead: f64,
}

impl LevelEvaluator {
    pub fn new(rulebook: &Arc<Rulebook>) -> Self {
        let classes = SpriteClasses::corrected(rulebook);
        let shots = classes
            .avatar
            .into_iter()
            .flat_map(|kind| rulebook.kind_definition(kind).spawned_kinds());
        let richest = rulebook.collisions.iter().map(|it| it.rule.score).max().unwrap_or(0);
        Self {
            avatars: classes.avatar,
            own: classes.avatar | shots.collect(),
            ground: rulebook.ground(&classes),
            required: classes.required & rulebook.mapped(),
            has_border: classes.solid.overlaps(rulebook.mapped()),
            large_lead: 10.0 * f64::from(richest.max(0)),
            rulebook: Arc::clone(rulebook),
        }
    }

    /// Plays a level and scores it.
    ///
    /// `bar` is the fitness to beat, and lets it stop early. The fitness of a feasible level that
    /// beats the bar is exact. That of one which does not may be too high, but is never above the
    /// bar. An infeasible level gets 0.
    pub fn evaluate(
        &self,
        tiles: &Grid<Tile>,
        bar: Option<f64>,
        monitor: &Monitor,
    ) -> LevelEvaluation {
        let simulator = Simulator::new(&self.rulebook, tiles);
        let budget = &mut Budget::new(HUMAN_STEPS, monitor);
        let actions = play(&simulator, AgentPace::Human, budget).actions;
        let best = self.watch(&simulator, &actions);
        let mut steps = HUMAN_STEPS - budget.left() + tiles.size().area() as u64;

        let idle =
            players::shortest_idle_run(&simulator, best.ticks.max(SAFE_FOR), RUNS, &mut steps);
        let constraints = [
            share(best.ticks, LONG_ENOUGH),
            0.75 * share(idle.tick, SAFE_FOR) + if idle.status == Status::Won { 0.0 } else { 0.25 },
            self.cover(tiles),
            self.variety(tiles),
            open_endings(&simulator),
            f64::from(self.rulebook.count_sprites(tiles, self.avatars) == 1),
            f64::from(best.is_won),
        ];
        let mut evaluation = LevelEvaluation { constraints, fitness: 0.0, steps };
        if bar.is_none() || evaluation.is_feasible() {
            evaluation.fitness =
                self.fitness(&simulator, &best, bar, monitor, &mut evaluation.steps);
        }
        evaluation
    }

    fn watch(&self, simulator: &Simulator, actions: &[Action]) -> BestRun {
        let (mut world, mut met) = (simulator.initial().clone(), Vec::new());
        actions.iter().for_each(|&action| simulator.advance_watched(&mut world, action, &mut met));
        let is_the_players = |&&(one, other): &&(SpriteKind, SpriteKind)| {
            self.own.contains(one) != self.own.contains(other)
        };
        BestRun {
            ticks: world.tick,
            score: world.score,
            is_won: world.status == Status::Won,
            encounters: met.iter().filter(is_the_players).count(),
        }
    }

    fn fitness(
        &self,
        simulator: &Simulator,
        best: &BestRun,
        bar: Option<f64>,
        monitor: &Monitor,
        steps: &mut u64,
    ) -> f64 {
        let squashed = |value: f64| 2.0 / (1.0 + libm::exp(-value)) - 1.0;
        let with_skill = |skill: f64| (skill + squashed(best.encounters as f64)) / 2.0;
        if self.large_lead == 0.0 {
            return with_skill(1.0);
        }
        // Each naive run can only lower it.
        let mut fitness = 1.0f64;
        for run in 0..RUNS {
            let lead = best.score - players::naive_score(simulator, run, best.ticks, steps);
            fitness = fitness.min(with_skill(squashed(3.0 * lead.max(0) as f64 / self.large_lead)));
            let is_outdone = run + 1 >= FEWEST_RUNS && bar.is_some_and(|bar| fitness <= bar);
            if lead <= 0 || is_outdone || monitor.is_cancelled() {
                break;
            }
        }
        fitness
    }

    fn cover(&self, tiles: &Grid<Tile>) -> f64 {
        let border = i32::from(self.has_border);
        let inside = tiles.size().region().grown(-border, -border);
        let is_covered = |tile| !(self.rulebook.kinds_in(tile) - self.ground).is_empty();
        let covered = tiles.cells_where(is_covered).filter(|&cell| inside.contains(cell)).count();
        let cover = covered as f64 / tiles.size().area() as f64;
        (cover / COVER.0).min((1.0 - cover) / (1.0 - COVER.1)).min(1.0)
    }

    fn variety(&self, tiles: &Grid<Tile>) -> f64 {
        let present: SpriteKinds =
            tiles.values().iter().flat_map(|&it| self.rulebook.kinds_in(it)).collect();
        let count = |kinds: SpriteKinds| kinds.into_iter().count() as u32;
        share(count(self.required & present), count(self.required))
    }
}

/// What the best player achieved.
struct BestRun {
    ticks: u32,
    score: i64,
    is_won: bool,
    /// The pairs of kinds, of which one is the player's, that an effect was applied to.
    encounters: usize,
}

/// The share of the terminations that the level does not meet from the start.
fn open_endings(simulator: &Simulator) -> f64 {
    let all = simulator.rulebook.terminations.len() as u32;
    share(all - simulator.met_at_once().count() as u32, all)
}

/// `part / whole`, but at most 1. It is 1 if `whole` is 0.
fn share(part: u32, whole: u32) -> f64 {
    if part >= whole { 1.0 } else { f64::from(part) / f64::from(whole) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Game;
    use crate::testing::{game, level_of, vgdl_game};

    fn evaluate(game: &Game, rows: &str) -> LevelEvaluation {
        let evaluator = LevelEvaluator::new(game.rulebook().unwrap());
        evaluator.evaluate(level_of(game, rows).tiles(), None, &Monitor::default())
    }

    #[test]
    fn floors_do_not_count_as_cover_and_a_short_level_falls_short() {
        let rows = "wwwwwww wAk...w w.....w w....dw wwwwwww";
        let [length, idle, cover, variety, endings, avatar, won] =
            evaluate(game("crypt"), rows).constraints;
        assert!(length > 0.0 && length < 0.5, "{length}");
        assert_eq!(
            [idle, cover, variety, endings, avatar, won],
            [1.0, 1.0, 3.0 / 7.0, 1.0, 1.0, 1.0]
        );
    }

    #[test]
    fn the_idle_player_does_nothing_and_a_timeout_is_no_fault() {
        let endings = "SpriteCounter stype=avatar win=False; Timeout limit=250 win=True";
        let rules = "avatar EOS > stepBack; avatar rock > killSprite";
        let game = vgdl_game("rock > Missile orientation=LEFT", rules, endings);
        let evaluation = evaluate(&game, "A.........r ...........");
        assert_eq!(evaluation.constraints[1], 0.75 * (11.0 / 40.0) + 0.25);
        assert_eq!([0, 4, 6].map(|constraint| evaluation.constraints[constraint]), [1.0; 3]);
    }

    #[test]
    fn fitness_is_the_lead_over_the_naive_player_and_the_rules_that_were_met() {
        let rules = "avatar wall EOS > stepBack; door avatar > killSprite scoreChange=1";
        let game = vgdl_game("door > Door", rules, "SpriteCounter stype=door win=True");
        let squashed = |value: f64| 2.0 / (1.0 + (-value).exp()) - 1.0;
        let is_near = |rows, fitness: f64| (evaluate(&game, rows).fitness - fitness).abs() < 1e-9;
        assert!(is_near("A..d", squashed(1.0) / 2.0));
        // The naive player stays at the wall.
        assert!(is_near("Awd .w. .w. ...", (squashed(0.3) + squashed(1.0)) / 2.0));
    }
}
