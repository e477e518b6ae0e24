//! How hard a level is: along its solution, and for a simulated player who makes mistakes.

use crate::budget::Budget;
use crate::game::{Game, Movement, Role, Roles};
use crate::level::{Cell, Level, Region, Route};
use crate::map::Map;
use crate::random::HashedRandom;
use crate::rules::{Action, Board, Playtest, Solution, Status, Step, with_rules};
use crate::solve::{self, CheckOptions, Monitor, Report, Solver};

/// The chance, in hundredths, that the clumsy player presses a wrong key in a step.
const SLIP_PERCENT: u32 = 2;
/// The chance of being hurt on coming right beside an enemy or a hazard. It stands for the dodging
/// that the rules leave out.
const HURT_PERCENT: u32 = 3;
/// The states that the clumsy player gets for finding a new way after each slip.
const STATES_PER_CELL: u64 = 200;
/// Stamina below this is felt as pressure.
const LOW_STAMINA: f32 = 15.0;
/// A level's difficulty is the mean of the hardest of its solution's steps: one in so many.
const HARDEST_SHARE: usize = 5;

/// How hard a level is, from 0 to 1. A level's file keeps neither its route nor the solution that it
/// was made with, so this measures the win that a check finds without them. `known` stands in if
/// that finds none.
pub(crate) fn difficulty(
    game: &Game,
    (level, map): (&Level, Option<&Map>),
    known: &Solution,
    monitor: &Monitor,
) -> f32 {
    let mut bare = level.clone();
    bare.route = Route::default();
    let report = (!game.is_vgdl())
        .then(|| solve::check_map(game, &bare, map, CheckOptions::default(), monitor));
    let solution = report.as_ref().and_then(|report| report.solution.as_ref());
    difficulty_of(game, (level, map), solution.unwrap_or(known))
}

/// The same for a level that has just been checked, if it can be won.
pub(crate) fn checked_difficulty(
    game: &Game,
    (level, map): (&Level, Option<&Map>),
    report: &Report,
    monitor: &Monitor,
) -> Option<f32> {
    let solution = report.solution.as_ref()?;
    Some(match level.route.is_empty() {
        true => difficulty_of(game, (level, map), solution),
        false => difficulty(game, (level, map), solution, monitor),
    })
}

fn difficulty_of(game: &Game, (level, map): (&Level, Option<&Map>), solution: &Solution) -> f32 {
    let mut steps =
        difficulty_along(game, (level, map), solution, &stamina_along(game, level, solution));
    steps.sort_unstable_by(|a, b| b.total_cmp(a));
    steps.truncate(steps.len().div_ceil(HARDEST_SHARE));
    steps.iter().sum::<f32>() / steps.len().max(1) as f32
}

/// The stamina after each step of a solution, in a game that has any.
pub(crate) fn stamina_along(game: &Game, level: &Level, solution: &Solution) -> Vec<u32> {
    let has_stamina = matches!(game.movement(), Movement::TopDown { stamina: Some(_), .. });
    let scenes = has_stamina.then(|| Playtest::scenes(game, level, solution.steps()));
    scenes.iter().flatten().filter_map(|scene| scene.stamina).collect()
}

/// How hard each step of a solution is, from 0 to 1: by the dangers beside it, the length of the jump
/// that it is in and the size of that one's landing, and the `stamina` left, in a game that has any.
pub(crate) fn difficulty_along(
    game: &Game,
    (level, map): (&Level, Option<&Map>),
    solution: &Solution,
    stamina: &[u32],
) -> Vec<f32> {
    let mut roles = game.role_grid(level.tiles());
    if let Some((reading, map)) = game.reading().zip(map) {
        // A moving danger counts once, at the middle of its track.
        let dangers =
            reading.movers(map).into_iter().filter(|(_, it)| it.role == Role::MovingDanger);
        dangers.for_each(|(_, it)| roles.set(map.cell_at(it.swept().middle()), Role::Deadly));
    }
    let has = |cell, wanted: Roles| roles.get(cell).is_some_and(|role| wanted.contains(role));
    let dangers =
        |cell| Region::at(cell).grown(2, 2).cells().filter(|&it| has(it, Roles::DANGERS)).count();
    let of_jump = |steps: &[Step]| {
        let Some((first, last)) =
            steps.first().zip(steps.last()).filter(|it| it.0.action.is_airborne())
        else {
            return 0.0;
        };
        let is_over_gap =
            |step: &&Step| (1..=5).all(|dy| !has(step.cell.offset(0, dy), Roles::FLOOR));
        let length =
            (last.cell.x - first.cell.x).abs() as f32 / game.movement().widest_gap().max(1) as f32;
        let ledge = |way: i32| {
            (1..=2).take_while(|dx| has(last.cell.offset(way * dx, 1), Roles::FLOOR)).count()
        };
        let smallness = 1.0 - (ledge(-1) + ledge(1)).min(3) as f32 / 3.0;
        (0.6 * length + 0.4 * smallness)
            * if steps.iter().any(|it| is_over_gap(&it)) { 1.0 } else { 0.3 }
    };
    let is_same_move = |a: &Step, b: &Step| {
        a.action.is_airborne() == b.action.is_airborne() && !matches!(b.action, Action::Jump(_))
    };
    let jumps = solution
        .steps()
        .chunk_by(is_same_move)
        .flat_map(|it| std::iter::repeat_n(of_jump(it), it.len()));
    let steps = solution.cells().zip(jumps).enumerate();
    steps
        .map(|(number, (cell, jump))| {
            let hunger =
                stamina.get(number).map_or(0.0, |&left| (1.0 - left as f32 / LOW_STAMINA).max(0.0));
            (jump + 0.3 * dangers(cell) as f32 + 0.7 * hunger).min(1.0)
        })
        .collect()
}

/// The share of some runs that a clumsy player loses. It plays a short win, now and then presses a
/// wrong key, and then looks for a new way from wherever that has led. A body is played on cells.
pub(crate) fn failure_rate(
    game: &Game,
    level: &Level,
    runs: u32,
    monitor: &Monitor,
) -> Option<f64> {
    let board = Board::new(game, level);
    let losses = with_rules!(
        game.movement(),
        |rules| ClumsyPlayer { rules, board: &board, monitor }.losses(runs),
        |_| None
    );
    Some(f64::from(losses?) / f64::from(runs.max(1)))
}

struct ClumsyPlayer<'a, R> {
    rules: R,
    board: &'a Board,
    monitor: &'a Monitor,
}

impl<R: Solver> ClumsyPlayer<'_, R> {
    fn losses(&self, runs: u32) -> Option<u32> {
        let start = self.board.start()?;
        let plan = self
            .rules
            .search_quickly(self.board, &self.rules.start(self.board, start), &mut self.budget())
            .ok()?;
        Some(
            (0..runs)
                .filter(|&run| {
                    self.win(start, plan.clone(), HashedRandom::new(run.into())).is_none()
                })
                .count() as u32,
        )
    }

    fn win(&self, start: Cell, mut plan: Vec<Action>, random: HashedRandom) -> Option<()> {
        let (rules, board) = (&self.rules, self.board);
        let (mut state, mut next) = (rules.start(board, start), 0);
        let is_danger = |cell| matches!(board.roles().get(cell), Some(Role::Enemy | Role::Deadly));
        for dice in (0..).map(|step| random.fork(step)) {
            if state.status != Status::Playing {
                break;
            }
            if dice.chance(SLIP_PERCENT) {
                let mut slips = Vec::from_iter(
                    rules.actions().iter().filter_map(|&it| rules.step(board, &state, it)),
                );
                let count = u32::try_from(slips.len()).ok().filter(|&count| count > 0)?;
                state = slips.swap_remove(dice.fork(1).below(count) as usize);
                if state.status == Status::Playing {
                    (plan, next) =
                        (rules.search_quickly(board, &state, &mut self.budget()).ok()?, 0);
                }
            } else {
                state = rules.step(board, &state, *plan.get(next)?)?;
                next += 1;
            }
            let is_beside_danger = state.cell.neighbours().into_iter().any(is_danger);
            if is_beside_danger && dice.fork(2).chance(HURT_PERCENT) {
                return None;
            }
        }
        (state.status == Status::Won).then_some(())
    }

    fn budget(&self) -> Budget<'_> {
        Budget::new(STATES_PER_CELL * self.board.roles().size().area() as u64, self.monitor)
    }
}
