//! The forward model of VGDL games: single-player grid physics, as GVGAI runs it.
//!
//! A [`Simulator`] is what never changes in a level, and a [`WorldState`] is one moment of play on it.
//! Sprites that can only be removed, such as floors, walls and pellets, are *fixtures*: the stage
//! finds them by cell, and a world has a bit for each. So a world is cheap to copy, and a tick
//! costs what moves and not what is there.

mod avatar;
mod behaviour;
mod collisions;
mod effects;
mod movements;
mod paths;
mod sprite;
mod tick;
mod world;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use world::WorldState;

use self::paths::ChasePaths;
use self::sprite::PixelPosition;
use self::tick::Tick;
use super::rulebook::{
    AvatarSteering, CreateEffect, Effect, GlobalEffect, InteractionRule, ResourceEffect,
};
use super::{Rulebook, SpriteBehaviour, SpriteKind, SpriteKinds};
use crate::level::{Cell, Grid, Side, Size, Tile};
use crate::play::{Action, Status};
use crate::random::RandomStream;

/// The seed that solutions are found under, and that playtests use.
pub(crate) const SEED: u64 = 0;
/// A game that nobody has won by this tick is lost.
const LAST_TICK: u32 = 2000;

/// A level, prepared for play.
#[derive(Debug)]
pub(crate) struct Simulator {
    pub book: Arc<Rulebook>,
    pub size: Size,
    /// The side of a cell, and of every sprite, in pixels.
    pub block: i32,
    /// By kind, and then in reading order.
    fixtures: Vec<(SpriteKind, Cell)>,
    /// Which of the fixtures are of each kind.
    fixtures_of: Vec<Range<u32>>,
    fixed_kinds: SpriteKinds,
    /// The kinds of the fixtures in each cell.
    fixed_at: Grid<SpriteKinds>,
    /// For each collision rule, its subjects that are fixtures and share a cell with an object.
    stacked: Vec<Vec<u32>>,
    /// The kinds that are updated each tick.
    active: SpriteKinds,
    paths: ChasePaths,
    opening: WorldState,
}

impl Simulator {
    pub fn new(book: &Arc<Rulebook>, tiles: &Grid<Tile>) -> Self {
        let size = tiles.size();
        let block = book.square_size.unwrap_or((800 / size.width.max(size.height).max(1)).max(2));
        let (fixable, avatars) = (fixable_kinds(book), book.avatars());
        let (mut opening, mut fixtures) = (WorldState::new(book), Vec::new());
        let (mut fixed_at, mut loaded) = (Grid::filled(size, SpriteKinds::NONE), SpriteKinds::NONE);
        for (cell, tile) in tiles.iter() {
            for &kind in book.contents(tile) {
                let rivals = if avatars.contains(kind) { avatars } else { SpriteKinds::NONE };
                if loaded.overlaps(rivals | book.breed(kind).rivals) {
                    continue;
                }
                loaded |= kind.into();
                // A cell has one fixture of a kind at most, so that the two can name it.
                if fixable.contains(kind) && !fixed_at[cell].contains(kind) {
                    fixed_at[cell] |= kind.into();
                    fixtures.push((kind, cell));
                } else {
                    let id = opening.insert(book, kind, PixelPosition::of(cell, block));
                    if avatars.contains(kind) {
                        opening.give_control(id);
                    }
                }
            }
        }
        fixtures.sort_by_key(|&(kind, _)| kind);
        let first_of = |kind: usize| fixtures.partition_point(|it| it.0.index() < kind) as u32;
        let fixtures_of: Vec<_> =
            (0..book.breeds.len()).map(|kind| first_of(kind)..first_of(kind + 1)).collect();
        opening.set_fixtures(&fixtures_of);
        Self {
            stacked: stacked_subjects(book, &fixtures, &fixed_at),
            fixed_kinds: fixtures.iter().map(|&(kind, _)| kind).collect(),
            active: book.kinds_where(|breed| breed.is_leaf) - avatars,
            paths: ChasePaths::new(book, tiles),
            book: Arc::clone(book),
            size,
            block,
            fixtures,
            fixtures_of,
            fixed_at,
            opening,
        }
    }

    /// The world before the first tick, under [`SEED`].
    pub fn opening(&self) -> &WorldState {
        &self.opening
    }

    /// The same under any seed.
    pub fn start(&self, seed: u64) -> WorldState {
        WorldState { luck: RandomStream::new(seed), ..self.opening.clone() }
    }

    /// Puts the avatar in a cell, if there is an avatar.
    pub fn move_avatar(&self, world: &mut WorldState, cell: Cell) -> Option<()> {
        let (index, at) = (world.avatar_index()?, PixelPosition::of(cell, self.block));
        (world.loose[index].at, world.loose[index].was) = (at, at);
        Some(())
    }

    /// Plays one tick, unless the game is over.
    pub fn advance(&self, world: &mut WorldState, action: Action) {
        if world.status == Status::Playing {
            Tick::new(self, world, None).run(action);
        }
    }

    /// Like [`Simulator::advance`], and notes each pair of kinds that a collision had an effect on.
    pub fn advance_watched(
        &self,
        world: &mut WorldState,
        action: Action,
        met: &mut Vec<(SpriteKind, SpriteKind)>,
    ) {
        if world.status == Status::Playing {
            Tick::new(self, world, Some(met)).run(action);
        }
    }

    /// The actions that mean something to the avatar of the moment. Waiting is the first.
    pub fn actions(&self, world: &WorldState) -> &'static [Action] {
        use Action::{Down, Up, Use, Wait, Walk};
        const LEFT: Action = Walk(Side::Left);
        const RIGHT: Action = Walk(Side::Right);
        let behaviour = world.living_avatar().map(|it| &self.book.breed(it.kind).behaviour);
        let Some(SpriteBehaviour::Avatar(avatar)) = behaviour else { return &[Wait] };
        let all: &[_] = match avatar.steering {
            AvatarSteering::Adrift => return &[Wait],
            AvatarSteering::Sideways => &[Wait, LEFT, RIGHT, Use],
            _ => &[Wait, LEFT, RIGHT, Up, Down, Use],
        };
        &all[..all.len() - usize::from(avatar.weapons.is_empty())]
    }

    /// The cell that most of the avatar is in, dead or alive.
    pub fn avatar_cell(&self, world: &WorldState) -> Option<Cell> {
        world.avatar().map(|avatar| self.cell_at(avatar.at))
    }

    /// The cell that most of a sprite is in.
    #[inline]
    pub fn cell_at(&self, at: PixelPosition) -> Cell {
        let nearest = |pixels: i32| (pixels + self.block / 2).div_euclid(self.block);
        Cell::new(nearest(at.x), nearest(at.y))
    }

    /// The kind and the place of every sprite of some kinds, by kind and then oldest first.
    pub fn sprites(
        &self,
        world: &WorldState,
        kinds: SpriteKinds,
    ) -> impl Iterator<Item = (SpriteKind, PixelPosition)> {
        kinds.into_iter().flat_map(move |kind| {
            self.ids(world, kind).map(move |id| (kind, self.position(world, id)))
        })
    }
}

/// The kinds that do nothing, and that no rule does anything to but remove.
fn fixable_kinds(book: &Rulebook) -> SpriteKinds {
    let changed =
        |(subjects, objects, rule): (SpriteKinds, SpriteKinds, &InteractionRule)| match rule.effect
        {
            Effect::Stock(ResourceEffect::Collect { .. }) => objects,
            Effect::Sweep(GlobalEffect::SetSpeed { family, .. }) => book.members(family),
            Effect::Create(CreateEffect::SpawnIf { cost, .. }) if cost != 0 => subjects,
            ref effect if effect.displaces() => subjects,
            Effect::Stock(_) | Effect::Sweep(GlobalEffect::UndoAll { .. }) => subjects,
            _ => SpriteKinds::NONE,
        };
    book.kinds_where(|breed| breed.is_still()) - book.rules().flat_map(changed).collect()
}

fn stacked_subjects(
    book: &Rulebook,
    fixtures: &[(SpriteKind, Cell)],
    fixed_at: &Grid<SpriteKinds>,
) -> Vec<Vec<u32>> {
    let of_rule = |subjects: SpriteKinds, objects: SpriteKinds| {
        let is_stacked = |&(kind, cell): &(SpriteKind, Cell)| {
            subjects.contains(kind) && (fixed_at[cell] - kind.into()).overlaps(objects)
        };
        (0..).zip(fixtures).filter(|(_, fixture)| is_stacked(fixture)).map(|(at, _)| at).collect()
    };
    book.collisions
        .iter()
        .map(|it| of_rule(book.members(it.subject), book.members(it.object)))
        .collect()
}
