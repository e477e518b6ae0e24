//! A VGDL level as a simulation, as a playtest, and as a solution.

use std::sync::Arc;

use super::scene::PlaytestRun;
use super::{Action, HeldKeys, MovingSprite, PlayScene, PlayerPose, Solution, Status, Step};
use crate::game::{Game, Roles, Sprite};
use crate::level::{Cell, Level, Side};
use crate::vgdl::{self, Simulator, SpriteKind, WorldState};

/// A level of a VGDL game, being played. Clones are cheap, and go their own ways.
#[derive(Clone, Debug)]
pub struct Simulation {
    simulator: Arc<Simulator>,
    world: WorldState,
}

impl Simulation {
    /// The seed that solutions are found under, and that playtests use.
    pub const SEED: u64 = vgdl::SEED;

    /// Loads a level, if the game is a VGDL game. The seed decides whatever is left to chance.
    pub fn new(game: &Game, level: &Level, seed: u64) -> Option<Self> {
        let simulator = Arc::new(Simulator::new(game.rulebook()?, level.tiles()));
        Some(Self { world: simulator.start(seed), simulator })
    }

    /// Plays one tick, unless the game is over. An action that the avatar lacks is a wait.
    pub fn advance(&mut self, action: Action) {
        self.simulator.advance(&mut self.world, action);
    }

    /// How many ticks have been played.
    pub fn ticks(&self) -> u32 {
        self.world.tick
    }

    /// The sum of the rules' `scoreChange`.
    pub fn score(&self) -> i64 {
        self.world.score
    }

    /// Whether play goes on.
    pub fn status(&self) -> Status {
        self.world.status
    }

    /// The avatar's column and row, which may be between cells, unless it has been killed.
    pub fn avatar(&self) -> Option<(f64, f64)> {
        let blocks = |pixels| f64::from(pixels) / f64::from(self.simulator.cell_size);
        self.world.living_avatar().map(|avatar| (blocks(avatar.at.x), blocks(avatar.at.y)))
    }
}

/// A simulation, with what it takes to draw it.
pub(crate) struct VgdlRun {
    now: Simulation,
    /// The world a tick ago.
    before: WorldState,
    /// Where the avatar was last seen.
    cell: Cell,
}

impl VgdlRun {
    /// A run with the avatar in its own cell or another, unless there is none or that is a wall.
    pub fn boxed(
        game: &Game,
        level: &Level,
        from: Option<Cell>,
    ) -> Option<(Cell, Box<dyn PlaytestRun>)> {
        let mut now = Simulation::new(game, level, Simulation::SEED)?;
        if let Some(cell) = from {
            level.tiles().get(cell).filter(|&tile| !Roles::SOLID.contains(game.role(tile)))?;
            now.simulator.move_avatar(&mut now.world, cell)?;
        }
        let cell = now.simulator.avatar_cell(&now.world)?;
        Some((cell, Box::new(Self { before: now.world.clone(), now, cell })))
    }

    fn figures(&self, kind: SpriteKind) -> impl Iterator<Item = MovingSprite> {
        let Simulation { simulator, world } = &self.now;
        let sprite = Sprite::of_kind(&simulator.rulebook, kind);
        let faces_right = simulator.rulebook.kind_definition(kind).orientation.x >= 0;
        simulator.movements(&self.before, world, kind).map(move |it| MovingSprite {
            sprite,
            from: it.from,
            to: it.to,
            is_mirrored: it.orientation.x < 0 && faces_right,
        })
    }
}

impl PlaytestRun for VgdlRun {
    fn act(&mut self, action: Action) -> Option<Cell> {
        (self.now.status() == Status::Playing).then_some(())?;
        self.before.clone_from(&self.now.world);
        self.now.advance(action);
        self.cell = self.now.simulator.avatar_cell(&self.now.world).unwrap_or(self.cell);
        Some(self.cell)
    }

    fn actions_for_keys(&self, keys: HeldKeys, _: Side) -> Vec<Action> {
        let actions = [
            keys.jump.then_some(Action::Use),
            keys.side.map(Action::Walk),
            keys.up.then_some(Action::Up),
            keys.down.then_some(Action::Down),
            Some(Action::Wait),
        ];
        let possible = self.now.simulator.actions(&self.now.world);
        actions.into_iter().flatten().filter(|action| possible.contains(action)).collect()
    }

    fn scene(&self, _: Action, facing: Side) -> PlayScene {
        let Simulation { simulator, world } = &self.now;
        let (rulebook, avatars) = (&simulator.rulebook, simulator.rulebook.avatars());
        let visible = rulebook.kinds_where(|kind_definition| !kind_definition.is_invisible);
        let in_order = (visible - avatars).into_iter().chain(visible & avatars);
        let avatar = world.living_avatar();
        let health = avatar.map(|it| ("health".to_owned(), it.health)).filter(|it| it.1 > 0);
        let held = world
            .inventory()
            .map(|(kind, amount)| (rulebook.kind_definition(kind).name.clone(), amount));

        PlayScene {
            figures: in_order.flat_map(|kind| self.figures(kind)).collect(),
            score: Some(world.score),
            holdings: health.into_iter().chain(held).collect(),
            aim: avatar
                .filter(|it| {
                    it.is_oriented && !rulebook.kind_definition(it.kind).spawned_kinds().is_empty()
                })
                .map(|it| (it.orientation.x.signum(), it.orientation.y.signum())),
            ..PlayScene::new(self.cell, facing, PlayerPose::Standing, world.status)
        }
    }
}

impl Solution {
    /// Replays actions under [`Simulation::SEED`], and keeps them if they win.
    pub(crate) fn replay_vgdl(simulator: &Simulator, actions: &[Action]) -> Option<Self> {
        let mut world = simulator.initial().clone();
        let mut cell = simulator.avatar_cell(&world)?;
        let mut steps = vec![Step { cell, action: Action::Start }];
        for &action in actions {
            if world.status == Status::Playing {
                simulator.advance(&mut world, action);
                cell = simulator.avatar_cell(&world).unwrap_or(cell);
                steps.push(Step { cell, action });
            }
        }
        (world.status == Status::Won).then_some(Self { steps, body: None })
    }
}

#[cfg(test)]
mod tests;
