//! An agent for any VGDL game, which saves its game at checkpoints and explores from them.
//!
//! There is a checkpoint for each combination of the avatar's place and the lasting changes to the
//! level. Whatever moves by itself is left out. The agent goes back in turn to the most promising
//! checkpoint and to the least tried, and plays on for a few moves, partly towards a target and
//! partly at random.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::heuristic::{TargetDistances, WinHeuristic};
use crate::budget::{Budget, OutOfBudget};
use crate::level::Side;
use crate::play::{Action, SearchOutcome, Status, Verdict};
use crate::random::RandomStream;
use crate::vgdl::{Simulator, SpriteKinds, WorldState};

/// How many moves it makes before it goes back to a saved game. Longer runs get past more
/// obstacles, and waste more steps in dead ends.
const MOVES: usize = 12;
/// What is added to a checkpoint's cost each time it is tried, in cells of walking. The more, the
/// sooner the agent turns to others.
const RETRY_PENALTY: u32 = 2;
/// With this many sprites in its saved games, it starts afresh. That bounds its memory.
const MOST_SPRITES: usize = 600_000;
/// The longest pause of a human before a change of action. The mean is 5.5 ticks.
const LONGEST_PAUSE: usize = 10;

/// How quickly the agent may act.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AgentPace {
    /// On every tick.
    EveryTick,
    /// With a pause before each change of action.
    Human,
}

/// A winning run, or else the run that came nearest. The same level gives the same run.
pub(crate) fn play(
    simulator: &Simulator,
    pace: AgentPace,
    budget: &mut Budget<'_>,
) -> SearchOutcome {
    let mut rng = RandomStream::new(0);
    loop {
        let mut agent = ExploringAgent::new(simulator, pace, RandomStream::new(rng.next_u64()));
        match agent.explore(budget) {
            Ok(Some(actions)) => return SearchOutcome::new(Verdict::Playable, actions),
            Ok(None) => {}
            Err(OutOfBudget) => return SearchOutcome::new(Verdict::Unknown, agent.best_attempt()),
        }
    }
}

/// Every action that has been taken, each with the one before it.
#[derive(Default)]
pub(crate) struct ActionHistory(Vec<(Option<u32>, Action)>);

impl ActionHistory {
    pub fn push(&mut self, last: Option<u32>, action: Action) -> Option<u32> {
        self.0.push((last, action));
        Some(self.0.len() as u32 - 1)
    }

    pub fn actions_to(&self, last: Option<u32>) -> Vec<Action> {
        let entry = |place: Option<u32>| place.map(|place| self.0[place as usize]);
        let entries = std::iter::successors(entry(last), |&(before, _)| entry(before));
        let mut actions: Vec<_> = entries.map(|(_, action)| action).collect();
        actions.reverse();
        actions
    }
}

/// A moment of play that the agent can go back to.
#[derive(Clone)]
struct SavedGame {
    world: WorldState,
    /// The last action's place in the history.
    last: Option<u32>,
    /// The last action. At a human pace, repeating it needs no pause.
    held: Action,
}

/// The saved games for one place of the avatar and one set of lasting changes.
struct Checkpoint {
    /// The earliest game that has reached it, and a later one, in case the earliest is already
    /// lost.
    soonest: SavedGame,
    later: Option<SavedGame>,
    /// How far from a win it seems.
    cost: u32,
    tries: u32,
}

struct ExploringAgent<'a> {
    simulator: &'a Simulator,
    pace: AgentPace,
    heuristic: WinHeuristic<'a>,
    rng: RandomStream,
    /// The kinds that stay where they are put, and so tell checkpoints apart.
    lasting: SpriteKinds,
    history: ActionHistory,
    checkpoints: Vec<Checkpoint>,
    by_key: FxHashMap<u64, usize>,
    /// The checkpoints by promise, and by how often they have been tried. The newest wins a tie.
    queues: [BinaryHeap<(Reverse<u32>, usize)>; 2],
    saved_sprites: usize,
}

impl<'a> ExploringAgent<'a> {
    fn new(simulator: &'a Simulator, pace: AgentPace, rng: RandomStream) -> Self {
        let rulebook = &simulator.rulebook;
        let is_made = rulebook
            .rules()
            .filter_map(|(.., rule)| rule.effect.product())
            .collect::<SpriteKinds>();
        let shots: SpriteKinds = rulebook
            .definitions
            .iter()
            .flat_map(|kind_definition| kind_definition.spawned_kinds())
            .collect();
        let fleeting = (is_made | shots) & rulebook.removable();
        let (history, checkpoints, by_key, queues) = Default::default();
        Self {
            simulator,
            pace,
            heuristic: WinHeuristic::new(simulator),
            rng,
            lasting: rulebook.kinds_where(|kind_definition| kind_definition.is_still()) - fleeting,
            history,
            checkpoints,
            by_key,
            queues,
            saved_sprites: 0,
        }
    }

    /// The actions that win, unless the agent's memory fills first.
    fn explore(&mut self, budget: &mut Budget<'_>) -> Result<Option<Vec<Action>>, OutOfBudget> {
        let world = self.simulator.initial().clone();
        self.note(&SavedGame { world, last: None, held: Action::Wait }, budget)?;
        for round in 0.. {
            // Two turns in three go to the most promising checkpoint, and the third to the least
            // tried.
            let queue = usize::from(round % 3 == 2);
            let Some((Reverse(rank), number)) = self.queues[queue].pop() else { break };
            self.queues[queue]
                .push((Reverse(rank.saturating_add([RETRY_PENALTY, 1][queue])), number));
            let checkpoint = &mut self.checkpoints[number];
            checkpoint.tries += 1;
            let later = checkpoint.later.as_ref().filter(|_| checkpoint.tries.is_multiple_of(3));
            let mut game = later.unwrap_or(&checkpoint.soonest).clone();
            // The first try heads straight for the target.
            let guided_share =
                if checkpoint.tries == 1 { 1.0 } else { [0.0, 0.5, 0.9][self.rng.below(3)] };
            self.play_on(&mut game, guided_share, budget)?;
            if game.world.status == Status::Won {
                return Ok(Some(self.history.actions_to(game.last)));
            }
            if self.saved_sprites > MOST_SPRITES {
                break;
            }
        }
        Ok(None)
    }

    fn best_attempt(&self) -> Vec<Action> {
        let best = self.checkpoints.iter().min_by_key(|checkpoint| checkpoint.cost);
        self.history.actions_to(best.and_then(|checkpoint| checkpoint.soonest.last))
    }

    /// Plays a few moves, or until the game ends. `guided_share` of them head for a target, and the
    /// rest are random.
    fn play_on(
        &mut self,
        game: &mut SavedGame,
        guided_share: f64,
        budget: &mut Budget<'_>,
    ) -> Result<(), OutOfBudget> {
        let distances = self.heuristic.distances(&game.world, budget)?;
        for _ in 0..MOVES {
            let onward =
                self.rng.chance(guided_share).then(|| self.onward(&game.world, &distances));
            let (action, ticks) = match onward.flatten() {
                Some(action) => (action, 1),
                None => self.any_move(&game.world),
            };
            if self.pace == AgentPace::Human && ![game.held, Action::Wait].contains(&action) {
                let pause = 1 + self.rng.below(LONGEST_PAUSE);
                self.hold(game, Action::Wait, pause, budget)?;
            }
            self.hold(game, action, ticks, budget)?;
            if game.world.status != Status::Playing {
                break;
            }
            self.note(game, budget)?;
        }
        Ok(())
    }

    /// A step towards the nearest target, if there is one.
    fn onward(&mut self, world: &WorldState, distances: &TargetDistances) -> Option<Action> {
        const WAYS: [Action; 4] =
            [Action::Up, Action::Walk(Side::Right), Action::Down, Action::Walk(Side::Left)];
        let steps = WAYS.into_iter().zip(self.simulator.avatar_cell(world)?.neighbours());
        let (possible, first) = (self.simulator.actions(world), self.rng.below(4));
        let steps = steps.cycle().skip(first).take(4).filter(|(way, _)| possible.contains(way));
        let steps = steps.filter_map(|(way, cell)| Some((way, distances.get(cell)??)));
        steps.min_by_key(|&(_, distance)| distance).map(|(way, _)| way)
    }

    /// An action at random, and for how many ticks to keep it up.
    fn any_move(&mut self, world: &WorldState) -> (Action, usize) {
        let action = self.rng.pick(self.simulator.actions(world)).unwrap_or(Action::Wait);
        let longest = match action {
            Action::Use => 1,
            Action::Wait => 12,
            _ => 4,
        };
        (action, 1 + self.rng.below(longest))
    }

    fn hold(
        &mut self,
        game: &mut SavedGame,
        action: Action,
        ticks: usize,
        budget: &mut Budget<'_>,
    ) -> Result<(), OutOfBudget> {
        for _ in 0..ticks {
            if game.world.status == Status::Playing {
                budget.spend_many(game.world.tick_cost())?;
                self.simulator.advance(&mut game.world, action);
                game.last = self.history.push(game.last, action);
            }
        }
        game.held = action;
        Ok(())
    }

    /// Saves the game if its checkpoint is new, or has been reached sooner, or now and then anyway.
    fn note(&mut self, game: &SavedGame, budget: &mut Budget<'_>) -> Result<(), OutOfBudget> {
        let (world, distance_to_win) = (&game.world, self.heuristic.distance_to_win(&game.world));
        let key = self.key(world, distance_to_win);
        match self.by_key.entry(key) {
            Entry::Occupied(known) => {
                let checkpoint = &mut self.checkpoints[*known.get()];
                if world.tick < checkpoint.soonest.world.tick {
                    checkpoint.soonest = game.clone();
                } else if self.rng.chance(0.25) {
                    checkpoint.later = Some(game.clone());
                }
            }
            Entry::Vacant(unknown) => {
                let distances = self.heuristic.distances(world, budget)?;
                let cost = distance_to_win.saturating_add(self.heuristic.walk(world, &distances));
                let number = *unknown.insert(self.checkpoints.len());
                self.queues[0].push((Reverse(cost), number));
                self.queues[1].push((Reverse(0), number));
                self.checkpoints.push(Checkpoint {
                    soonest: game.clone(),
                    later: None,
                    cost,
                    tries: 0,
                });
                self.saved_sprites += 2 * world.memory_size();
            }
        }
        Ok(())
    }

    fn key(&self, world: &WorldState, distance_to_win: u32) -> u64 {
        let mut hasher = FxHasher::default();
        let avatar =
            world.avatar().map(|it| (it.kind, self.simulator.cell_at(it.at), it.orientation));
        (avatar, distance_to_win, world.removed_static_sprites()).hash(&mut hasher);
        world.inventory().for_each(|held| held.hash(&mut hasher));
        for sprite in world.dynamic().iter().filter(|sprite| self.lasting.contains(sprite.kind)) {
            (sprite.kind, self.simulator.cell_at(sprite.at)).hash(&mut hasher);
        }
        hasher.finish()
    }
}
