//! A VGDL level as a playtest, and as a solution.

use super::sprite::{Point, Sprite};
use super::{Simulation, Stage, World};
use crate::game::{Direction, Game, Kind, Roles};
use crate::level::{Cell, Level, Side};
use crate::rules::playtest::AnyRun;
use crate::rules::{Action, Controls, Figure, Pose, Scene, Solution, Status, Step};

/// A simulation, with what it takes to draw it.
pub(in crate::rules) struct VgdlRun {
    now: Simulation,
    /// The world a tick ago.
    before: World,
    /// Where the avatar was last seen.
    cell: Cell,
}

impl VgdlRun {
    /// A run with the avatar in its own cell or another, unless there is none or that is a wall.
    pub fn boxed(
        game: &Game,
        level: &Level,
        from: Option<Cell>,
    ) -> Option<(Cell, Box<dyn AnyRun>)> {
        let mut now = Simulation::new(game, level, Simulation::SEED)?;
        if let Some(cell) = from {
            level.tiles().get(cell).filter(|&tile| !Roles::SOLID.contains(game.role(tile)))?;
            let (index, at) = (now.world.avatar_index()?, Point::of(cell, now.stage.block));
            now.world.loose[index] = Sprite { at, was: at, ..now.world.loose[index] };
        }
        let cell = now.stage.avatar_cell(&now.world)?;
        Some((cell, Box::new(Self { before: now.world.clone(), now, cell })))
    }

    /// The sprites of a kind, fixtures first.
    fn figures(&self, kind: Kind) -> impl Iterator<Item = Figure> {
        let Simulation { stage, world } = &self.now;
        let (sprite, breed) = (stage.book.sprite(kind), stage.book.breed(kind));
        let place = |at: Point| [at.x, at.y].map(|it| it as f32 / stage.block as f32);
        let loose = &world.loose[world.range(kind)];
        let fixtures =
            stage.sprites(world, kind.into()).take(world.standing[kind.index()] as usize);
        let fixtures = fixtures.map(move |(_, at)| (at, at, Direction::NONE));
        let loose = loose.iter().map(move |own| {
            let mut earlier = self.before.loose[self.before.range(kind)].iter();
            let from = earlier.find(|it| it.serial == own.serial).map_or(own.was, |it| it.at);
            // A leap through a portal or round the edge is not shown as a slide.
            let is_leap = from.distance(own.at) > 2 * stage.block;
            (if is_leap { own.at } else { from }, own.at, own.orientation)
        });
        fixtures.chain(loose).map(move |(from, to, orientation)| Figure {
            sprite,
            from: place(from),
            to: place(to),
            is_mirrored: orientation.x < 0 && breed.orientation.x >= 0,
        })
    }
}

impl AnyRun for VgdlRun {
    fn act(&mut self, action: Action) -> Option<Cell> {
        (self.now.status() == Status::Playing).then_some(())?;
        self.before.clone_from(&self.now.world);
        self.now.advance(action);
        self.cell = self.now.stage.avatar_cell(&self.now.world).unwrap_or(self.cell);
        Some(self.cell)
    }

    fn wishes(&self, keys: Controls, _: Side) -> Vec<Action> {
        let wishes = [
            keys.jump.then_some(Action::Use),
            keys.side.map(Action::Walk),
            keys.up.then_some(Action::Up),
            keys.down.then_some(Action::Down),
            Some(Action::Wait),
        ];
        let possible = self.now.stage.actions(&self.now.world);
        wishes.into_iter().flatten().filter(|action| possible.contains(action)).collect()
    }

    fn scene(&self, _: Action, facing: Side) -> Scene {
        let Simulation { stage, world } = &self.now;
        let (book, avatars) = (&stage.book, stage.book.avatars());
        let visible = book.kinds_where(|breed| !breed.is_invisible);
        let in_order = (visible - avatars).into_iter().chain(visible & avatars);
        let avatar = world.living_avatar();
        let health = avatar.map(|it| ("health".to_owned(), it.health)).filter(|it| it.1 > 0);
        let held = world.inventory().map(|(kind, amount)| (book.breed(kind).name.clone(), amount));
        let aims = |sprite: &&Sprite| {
            sprite.is_oriented && !book.breed(sprite.kind).offspring().is_empty()
        };
        Scene {
            figures: in_order.flat_map(|kind| self.figures(kind)).collect(),
            score: Some(world.score),
            holdings: health.into_iter().chain(held).collect(),
            aim: avatar
                .filter(aims)
                .map(|it| (it.orientation.x.signum(), it.orientation.y.signum())),
            ..Scene::new(self.cell, facing, Pose::Standing, world.status)
        }
    }
}

impl Stage {
    /// Replays actions under [`Simulation::SEED`], and keeps them if they win.
    pub fn replay(&self, actions: &[Action]) -> Option<Solution> {
        let mut world = self.opening().clone();
        let mut cell = self.avatar_cell(&world)?;
        let mut steps = vec![Step { cell, action: Action::Start }];
        for &action in actions {
            if world.status == Status::Playing {
                self.advance(&mut world, action);
                cell = self.avatar_cell(&world).unwrap_or(cell);
                steps.push(Step { cell, action });
            }
        }
        (world.status == Status::Won).then_some(Solution(steps))
    }
}
