//! Where a body can go, from a fixed set of jumps off every place to stand.
//!
//! That is quick, and misses some ways. So [`confirm`](super::confirm) looks again at whatever it
//! would warn of.

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::motion::HOLD;
use crate::budget::{Budget, OutOfBudget};
use crate::game::{Role, Roles};
use crate::level::Cell;
use crate::rules::{
    Board, BodyKeys, BodyLevel, BodyRules, BodyState, CollisionBox, DoorProgress, Length, Stance,
    Status, Terrain, TimedKeys,
};
use crate::solve::search::MoveGraph;

/// No flight is followed for more ticks than this, since a player can bounce on a spring for ever.
const LONGEST_FLIGHT: u32 = 600;
/// The most places on a platform's track from which jumps are tried.
const MOST_PLACES_ON_TRACK: u32 = 200;

/// Keys to play from one place to stand until the next.
#[derive(Clone, Copy)]
struct KeyPlan {
    keys: BodyKeys,
    /// The ticks between which the sideways key is held.
    steering: (u32, u32),
}

/// Places with the same key count as one.
type PlaceKey = (Length, Length, Stance, DoorProgress);

/// The moves between the cells that the player's feet pass, and the things that it touches.
pub(super) struct BodyMoves {
    pub graph: MoveGraph,
    /// Each place to stand or climb, with its position among the graph's places.
    pub standing: Vec<(usize, BodyState)>,
}

struct ReachSearch<'a> {
    rules: &'a BodyRules,
    level: &'a BodyLevel,
    board: &'a Board,
    moves: DiGraph<Cell, ()>,
    places: FxHashMap<PlaceKey, NodeIndex>,
    /// For each moving platform that has been met, a node that leads to all of its track.
    tracks: FxHashMap<(u32, DoorProgress), NodeIndex>,
    states: Vec<(usize, BodyState)>,
}

impl BodyMoves {
    /// Explores a level from its start, and from every place along the keys of a known win.
    pub fn explore(
        rules: &BodyRules,
        level: &BodyLevel,
        board: &Board,
        known_win: &[TimedKeys],
        budget: &mut Budget<'_>,
    ) -> Result<Self, OutOfBudget> {
        // With no ending, the player goes on through the goal, as it does while items are left. What
        // moves can be waited for.
        let level =
            &BodyLevel { ending: Roles::NONE, moving_dangers: Roles::NONE, ..level.clone() };
        let (start, mut moves) = (rules.start(level), DiGraph::new());
        let root = moves.add_node(rules.cell(level, &start));
        let (places, tracks, states) =
            (FxHashMap::default(), FxHashMap::default(), vec![(0, start)]);
        let mut search = ReachSearch { rules, level, board, moves, places, tracks, states };
        search.add_run(root, known_win);
        let mut done = 0;
        while let Some((node, state)) = search.states.get(done).cloned() {
            for plan in search.plans(&state) {
                budget.spend()?;
                search.play(NodeIndex::new(node), state.clone(), plan);
            }
            done += 1;
        }
        search.states.retain(|(_, state)| state.is_supported());
        Ok(Self { graph: MoveGraph::from_moves(search.moves, board), standing: search.states })
    }
}

impl ReachSearch<'_> {
    fn plans(&self, state: &BodyState) -> Vec<KeyPlan> {
        let top = (self.rules.jump / self.rules.gravity) as u32;
        let plan = |keys, steering| KeyPlan { keys, steering };
        let has_ladders = self.level.boxes.has_any(Role::Ladder.into());
        let mut plans =
            Vec::from([-1, 1].map(|y| plan(BodyKeys { y, ..BodyKeys::default() }, (0, 0))));
        for keys in [-1, 1].map(BodyKeys::sideways) {
            plans.extend([(0, u32::MAX), (0, self.step_ticks())].map(|it| plan(keys, it)));
            if state.is_supported() {
                let steerings =
                    [(0, u32::MAX), (0, top), (top / 2, 3 * top / 2), (3 * top / 4, u32::MAX)];
                plans.extend(steerings.map(|it| plan(keys.jumping(), it)));
                // This one catches any ladder that it passes.
                plans.extend(
                    has_ladders.then_some(plan(BodyKeys { y: -1, ..keys.jumping() }, steerings[0])),
                );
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
        let cell = self.level.boxes.one_cell();
        (cell.right / 2, cell.bottom / 2)
    }

    /// Adds the cells that a plan passes, and the place where it ends.
    fn play(&mut self, node: NodeIndex, mut state: BodyState, plan: KeyPlan) {
        let (least_ticks, mut passed) = (self.step_ticks(), vec![self.moves[node]]);
        for tick in 0..LONGEST_FLIGHT {
            let is_steering = (plan.steering.0..plan.steering.1).contains(&tick);
            // Each air jump is used at the top.
            let is_due = tick == 0 || state.speed_y >= 0 && !state.is_supported();
            let x = if is_steering { plan.keys.x } else { 0 };
            self.rules.step(
                self.level,
                &mut state,
                BodyKeys { x, jump: plan.keys.jump && is_due, ..plan.keys },
            );
            if state.status == Status::Lost {
                // Nobody means to get to the cells of a fatal jump.
                return;
            }
            self.note_cells(&state, &mut passed);
            if state.speed_y >= 0 {
                self.board_platforms(node, &state);
            }
            if state.is_supported() && (plan.keys.jump || tick + 1 >= least_ticks) {
                break;
            }
        }
        self.add_way(node, &passed, state);
    }

    /// Adds every place that some keys pass.
    fn add_run(&mut self, mut node: NodeIndex, inputs: &[TimedKeys]) {
        let mut passed = vec![self.moves[node]];
        let mut states = self.rules.states(self.level, inputs).peekable();
        while let Some((_, state)) = states.next() {
            self.note_cells(&state, &mut passed);
            if state.is_supported() || states.peek().is_none() {
                node = self.add_way(node, &passed, state);
                passed = vec![self.moves[node]];
            }
        }
    }

    /// Notes the cell of the feet, and those of the figures that the player touches.
    fn note_cells(&self, state: &BodyState, passed: &mut Vec<Cell>) {
        const FIGURES: Roles = Roles::of(&[Role::Item, Role::Goal, Role::Bonus]);
        let (boxes, body) = (&self.level.boxes, self.rules.bounds(state));
        let mut note = |cell| {
            if !passed.iter().rev().any(|&it| it == cell) {
                passed.push(cell);
            }
        };
        boxes.for_each(FIGURES, body, |found| {
            let near =
                boxes.cells_under(found.bounds).intersection(boxes.cells_under(body).grown(2, 2));
            let is_wanted = |&it: &Cell| {
                found.role == Role::Bonus
                    || self.board.pickup(it).is_some()
                    || self.board.is_finish(it)
            };
            near.cells().filter(is_wanted).for_each(&mut note);
        });
        note(self.rules.cell(self.level, state));
    }

    /// Adds a way from a node, through all but the first of some cells, to a place. Gives that place.
    fn add_way(&mut self, mut node: NodeIndex, passed: &[Cell], state: BodyState) -> NodeIndex {
        for &cell in &passed[1..] {
            let next = self.moves.add_node(cell);
            self.moves.add_edge(std::mem::replace(&mut node, next), next, ());
        }
        let (width, height) = self.place_size();
        let key =
            (state.left.div_euclid(width), state.top.div_euclid(height), state.stance, state.doors);
        let end = *self.places.entry(key).or_insert_with(|| {
            let end = self.moves.add_node(self.rules.cell(self.level, &state));
            self.states.push((end.index(), state));
            end
        });
        self.moves.add_edge(node, end, ());
        end
    }

    /// Joins a node to all of the track of each platform that could be under the player's feet.
    fn board_platforms(&mut self, node: NodeIndex, state: &BodyState) {
        let body = self.rules.bounds(state);
        let feet =
            CollisionBox { top: body.bottom, bottom: body.bottom + state.speed_y + 1, ..body };
        for platform in self.level.movers_in(Role::MovingPlatform.into(), feet) {
            let known = self.tracks.get(&(platform, state.doors)).copied();
            let track = known.unwrap_or_else(|| self.add_track(platform, state));
            self.moves.update_edge(node, track, ());
        }
    }

    fn add_track(&mut self, number: u32, boarder: &BodyState) -> NodeIndex {
        let (rules, level) = (self.rules, self.level);
        let (platform, cell) = (&level.movers[number as usize], rules.cell(level, boarder));
        let track = self.moves.add_node(cell);
        self.tracks.insert((number, boarder.doors), track);
        let round = platform.ticks_for(Length::MAX).unwrap_or(1);
        let stage = platform.ticks_for(self.place_size().0).unwrap_or(1);
        for tick in (0..round).step_by(stage.max(round / MOST_PLACES_ON_TRACK) as usize) {
            let top = platform.at(tick);
            let rider = BodyState {
                left: top.middle_x() - rules.width / 2,
                top: top.top - rules.height,
                speed_y: 0,
                stance: Stance::Standing,
                riding: Some(number),
                tick,
                ..boarder.clone()
            };
            if !level.blocks(rules.bounds(&rider), rider.doors) {
                let place = self.add_way(track, &[cell], rider);
                self.moves.add_edge(place, track, ());
            }
        }
        track
    }
}
