//! Playing a level along its fitted route: from the start to the route, along it, and on to a win.

use super::fit;
use crate::budget::Budget;
use crate::game::{Role, Roles};
use crate::level::{Cell, Route};
use crate::rules::{Action, Board, Solution, StateOf, Status, Step, WinPlace, play};
use crate::solve::diagnose::{locked_door, locked_door_along};
use crate::solve::{FitOptions, Obstacle, RoleLimits, Solver};

/// Legal moves that follow a route. They need not start at the start, nor end in a win.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FittedRoute {
    /// The first is [`Action::Start`].
    steps: Vec<Step>,
}

impl FittedRoute {
    pub fn new(start: Cell) -> Self {
        Self { steps: vec![Step { cell: start, action: Action::Start }] }
    }

    pub fn push(&mut self, action: Action, cell: Cell) {
        self.steps.push(Step { cell, action });
    }

    pub fn start(&self) -> Cell {
        self.steps[0].cell
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

/// The result of playing a level with quick searches.
#[derive(Clone, Debug)]
pub(crate) enum Playthrough {
    Won(Solution),
    /// The player got to `from`, and from there on these stand in the way.
    Stuck {
        from: Option<Cell>,
        obstacles: Vec<Obstacle>,
    },
}

impl Playthrough {
    /// Plays a board, along a fitted route if there is one. It gives up at the first obstacle,
    /// which is far quicker than a full search that fails.
    pub fn run<R: Solver>(
        rules: &R,
        board: &Board,
        fitted_route: Option<&FittedRoute>,
        budget: &mut Budget<'_>,
    ) -> Self {
        let Some(start) = board.start() else {
            return Self::Stuck { from: None, obstacles: vec![Obstacle::NoStart] };
        };
        if board.finish() == WinPlace::Nowhere {
            return Self::Stuck { from: Some(start), obstacles: vec![Obstacle::NoFinish] };
        }
        let (state, is_greedy) = (rules.start(board, start), budget.is_greedy());
        let mut run = PlayInProgress { rules, board, actions: Vec::new(), state, is_greedy };
        let outcome = fitted_route
            .map_or(Ok(()), |fitted_route| run.take(fitted_route, budget))
            .and_then(|()| run.win(board, budget));
        match outcome.map(|()| Solution::replay(rules, board, start, &run.actions)) {
            Ok(Some(solution)) => Self::Won(solution),
            Ok(None) => {
                Self::Stuck { from: Some(start), obstacles: vec![Obstacle::Undecided(None)] }
            }
            Err(obstacles) => Self::Stuck { from: Some(run.state.cell), obstacles },
        }
    }
}

/// A solution that follows a route through a level as it is, if one is found.
pub(crate) fn follow<R: Solver>(
    rules: &R,
    board: &Board,
    route: &Route,
    budget: &mut Budget<'_>,
) -> Option<Solution> {
    if route.is_empty() || board.is_padded() {
        return None;
    }
    let mut limits = RoleLimits::new(board.roles().map(|role| match role {
        Role::Item => Roles::of(&[Role::Item, Role::Open]),
        role => role.into(),
    }));
    let starts = |cell| Some(cell) == board.start();
    let options = FitOptions {
        price: &|_| 0,
        starts: &starts,
        start_role: None,
        end_role: None,
        finish: board.finish(),
    };
    let fitted_route = fit(rules, route, &mut limits, &options, budget).ok()?;
    match Playthrough::run(rules, board, Some(&fitted_route), budget) {
        Playthrough::Won(solution) => Some(solution),
        Playthrough::Stuck { .. } => None,
    }
}

/// A playthrough that is under way: the actions so far, and the state that they lead to.
struct PlayInProgress<'a, R: Solver> {
    rules: &'a R,
    board: &'a Board,
    actions: Vec<Action>,
    state: StateOf<R>,
    is_greedy: bool,
}

impl<R: Solver> PlayInProgress<'_, R> {
    fn take(
        &mut self,
        fitted_route: &FittedRoute,
        budget: &mut Budget<'_>,
    ) -> Result<(), Vec<Obstacle>> {
        if self.state.cell != fitted_route.start() {
            self.win(&self.board.leading_to(fitted_route.start()), budget)?;
            // The fitted route counts on floors that the way here may have dug away.
            while self.state.status == Status::Playing
                && !self.rules.is_settled(&self.state)
                && self.act(&[Action::Wait]).is_ok()
            {}
        }
        let actions: Vec<_> = fitted_route.steps[1..].iter().map(|step| step.action).collect();
        self.act(&actions)?;
        let end = fitted_route.steps[fitted_route.steps.len() - 1].cell;
        // Winning half way would leave the rest of the route unvisited, so it counts as a failure.
        // But the designer cannot see a goal that is only implied, and is not asked to avoid it.
        if self.state.cell == end || self.board.is_goal_implied() {
            Ok(())
        } else {
            Err(vec![Obstacle::Undecided(Some(self.state.cell))])
        }
    }

    /// Plays on until `target` is won. That is the board, or a copy with another finish.
    fn win(&mut self, target: &Board, budget: &mut Budget<'_>) -> Result<(), Vec<Obstacle>> {
        if self.state.status == Status::Won {
            return Ok(());
        }
        let mut explaining = budget.clone();
        let actions =
            self.rules.search_quickly(target, &self.state, budget).map_err(|obstacles| {
                locked_door(self.rules, target, &self.state, &mut explaining)
                    .map_or(obstacles, |it| vec![it])
            })?;
        self.act(&actions)
    }

    fn act(&mut self, actions: &[Action]) -> Result<(), Vec<Obstacle>> {
        let states = play(self.rules, self.board, self.state.clone(), actions).enumerate();
        let (taken, end) = states.last().unwrap_or_else(|| (0, self.state.clone()));
        match end.status {
            Status::Won => {}
            Status::Playing if taken == actions.len() => {}
            _ => {
                let Self { rules, board, ref state, is_greedy, .. } = *self;
                return Err(match locked_door_along(rules, board, state, actions) {
                    Some(locked) => vec![locked],
                    None => rules.obstacles_along(board, state, actions, is_greedy),
                });
            }
        }
        self.actions.extend(&actions[..taken]);
        self.state = end;
        Ok(())
    }
}
