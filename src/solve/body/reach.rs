//! The graph of where a body can go, from a fixed set of jumps off every place to stand.

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::BodySolver;
use super::motion::HOLD;
use crate::budget::{Budget, OutOfBudget};
use crate::game::Roles;
use crate::level::{Cell, Region};
use crate::rules::{
    Board, BodyKeys, BodyLevel, BodyRules, BodyState, DoorProgress, Length, Stance, Status, Terrain,
};
use crate::solve::search::MoveGraph;

/// No flight is followed for more ticks than this, since a player can bounce on a spring for ever.
const LONGEST_FLIGHT: u32 = 600;

/// Keys to play from one place to stand until the next.
#[derive(Clone, Copy)]
struct KeyPlan {
    keys: BodyKeys,
    /// The ticks between which the sideways key is held.
    steering: (u32, u32),
}

/// Places with the same key count as one.
type PlaceKey = (Length, Length, Stance, DoorProgress);

struct ReachSearch<'a> {
    rules: BodyRules,
    level: BodyLevel,
    board: &'a Board,
    moves: DiGraph<Cell, ()>,
    places: FxHashMap<PlaceKey, NodeIndex>,
    waiting: Vec<(NodeIndex, BodyState)>,
}

impl BodySolver {
    /// The moves between the cells that the player's feet pass, and the items and goals that it touches.
    pub fn move_graph(
        &self,
        board: &Board,
        budget: &mut Budget<'_>,
    ) -> Result<MoveGraph, OutOfBudget> {
        // With no ending, the player goes on through the goal, as it does while items are left.
        let level = BodyLevel { ending: Roles::NONE, ..self.level.clone() };
        let rules = BodyRules::new(self.body);
        let (start, mut moves) = (rules.start(&level), DiGraph::new());
        let waiting = vec![(moves.add_node(rules.cell(&level, &start)), start)];
        let mut search =
            ReachSearch { rules, level, board, moves, places: FxHashMap::default(), waiting };
        while let Some((node, state)) = search.waiting.pop() {
            for plan in search.plans(&state) {
                budget.spend()?;
                search.play(node, state.clone(), plan);
            }
        }
        Ok(MoveGraph::from_moves(search.moves, board))
    }
}

impl ReachSearch<'_> {
    fn plans(&self, state: &BodyState) -> Vec<KeyPlan> {
        let top = (self.rules.jump / self.rules.gravity) as u32;
        let plan = |keys, steering| KeyPlan { keys, steering };
        let mut plans =
            Vec::from([-1, 1].map(|y| plan(BodyKeys { y, ..BodyKeys::default() }, (0, 0))));
        for keys in [-1, 1].map(BodyKeys::sideways) {
            plans.extend([(0, u32::MAX), (0, self.step_ticks())].map(|it| plan(keys, it)));
            if state.is_supported() {
                let steerings =
                    [(0, u32::MAX), (0, top), (top / 2, 3 * top / 2), (3 * top / 4, u32::MAX)];
                plans.extend(steerings.map(|it| plan(keys.jumping(), it)));
            }
        }
        plans.push(plan(BodyKeys::default().jumping(), (0, 0)));
        plans
    }

    /// The ticks that it takes to walk or climb from one place to the next.
    fn step_ticks(&self) -> u32 {
        let slowest = self.rules.run.min(self.rules.climb).max(1);
        let from_rest = self.rules.acceleration.map_or(0, |it| self.rules.run / it);
        (self.place_size().0.max(self.place_size().1) / slowest + from_rest + 1).max(HOLD.into())
            as u32
    }

    /// Half a cell, each way.
    fn place_size(&self) -> (Length, Length) {
        let cell = self.level.boxes.bounds_of(Region::new(0, 0, 1, 1));
        (cell.right / 2, cell.bottom / 2)
    }

    /// Adds the cells that a plan passes, and the place where it ends.
    fn play(&mut self, mut node: NodeIndex, mut state: BodyState, plan: KeyPlan) {
        let (least_ticks, mut passed) = (self.step_ticks(), vec![self.moves[node]]);
        for tick in 0..LONGEST_FLIGHT {
            let is_steering = (plan.steering.0..plan.steering.1).contains(&tick);
            // Each air jump is used at the top.
            let is_due = tick == 0 || state.speed_y >= 0 && !state.is_supported();
            let x = if is_steering { plan.keys.x } else { 0 };
            self.rules.step(
                &self.level,
                &mut state,
                BodyKeys { x, jump: plan.keys.jump && is_due, ..plan.keys },
            );
            if state.status == Status::Lost {
                // Nobody means to get to the cells of a fatal jump.
                return;
            }
            let covered = self.level.boxes.cells_under(self.rules.bounds(&state)).cells();
            let wanted = covered.filter(|&it| {
                self.board.pickup(it).is_some()
                    || self.board.is_goal(it)
                    || Some(it) == self.board.start()
            });
            for cell in wanted.chain([self.rules.cell(&self.level, &state)]) {
                if !passed.contains(&cell) {
                    passed.push(cell);
                }
            }
            if state.is_supported() && (plan.keys.jump || tick + 1 >= least_ticks) {
                break;
            }
        }
        for &cell in &passed[1..] {
            let next = self.moves.add_node(cell);
            self.moves.add_edge(std::mem::replace(&mut node, next), next, ());
        }
        let (width, height) = self.place_size();
        let key =
            (state.left.div_euclid(width), state.top.div_euclid(height), state.stance, state.doors);
        let end = *self.places.entry(key).or_insert_with(|| {
            let end = self.moves.add_node(self.rules.cell(&self.level, &state));
            self.waiting.push((end, state));
            end
        });
        self.moves.add_edge(node, end, ());
    }
}
