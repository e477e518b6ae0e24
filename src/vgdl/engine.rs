//! The forward model of VGDL games: single-player grid physics, as GVGAI runs it.
//!
//! A [`Simulator`] holds what never changes in a level, and a [`WorldState`] is one moment of play.
//! Sprites that can only be removed, such as floors, walls and pellets, are *static*: the simulator
//! finds them by cell, and a world has one bit for each. All others are *dynamic*. So a world is
//! cheap to copy, and a tick takes time only for the dynamic sprites.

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
pub(crate) use self::sprite::SpriteState;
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

/// Plays one level under a game's rules. It never changes; the state of play is in a
/// [`WorldState`].
#[derive(Debug)]
pub(crate) struct Simulator {
    pub rulebook: Arc<Rulebook>,
    pub size: Size,
    /// The side of a cell, and of every sprite, in pixels.
    pub cell_size: i32,
    /// By kind, and then in reading order.
    static_sprites: Vec<(SpriteKind, Cell)>,
    /// Which of the static sprites are of each kind.
    static_ids_of: Vec<Range<u32>>,
    static_kinds: SpriteKinds,
    /// The kinds of the static sprites in each cell.
    static_kinds_at: Grid<SpriteKinds>,
    /// For each collision rule, its subjects that are static sprites and share a cell with an
    /// object.
    stacked: Vec<Vec<u32>>,
    /// The kinds that are updated each tick.
    active: SpriteKinds,
    paths: ChasePaths,
    initial: WorldState,
}

impl Simulator {
    pub fn new(rulebook: &Arc<Rulebook>, tiles: &Grid<Tile>) -> Self {
        let size = tiles.size();
        let cell_size =
            rulebook.square_size.unwrap_or((800 / size.width.max(size.height).max(1)).max(2));
        let (can_be_static, avatars) = (kinds_that_can_be_static(rulebook), rulebook.avatars());
        let (mut initial, mut static_sprites) = (WorldState::new(rulebook), Vec::new());
        let (mut static_kinds_at, mut loaded) =
            (Grid::filled(size, SpriteKinds::NONE), SpriteKinds::NONE);
        for (cell, tile) in tiles.iter() {
            for &kind in rulebook.contents(tile) {
                let excluded_by = if avatars.contains(kind) { avatars } else { SpriteKinds::NONE };
                if loaded.overlaps(excluded_by | rulebook.kind_definition(kind).excluded_by) {
                    continue;
                }
                loaded |= kind.into();
                // A cell has at most one static sprite of each kind, so a cell and a kind identify
                // it.
                if can_be_static.contains(kind) && !static_kinds_at[cell].contains(kind) {
                    static_kinds_at[cell] |= kind.into();
                    static_sprites.push((kind, cell));
                } else {
                    let id = initial.insert(rulebook, kind, PixelPosition::of(cell, cell_size));
                    if avatars.contains(kind) {
                        initial.give_control(id);
                    }
                }
            }
        }
        static_sprites.sort_by_key(|&(kind, _)| kind);
        let first_of =
            |kind: usize| static_sprites.partition_point(|it| it.0.index() < kind) as u32;
        let static_ids_of: Vec<_> = (0..rulebook.definitions.len())
            .map(|kind| first_of(kind)..first_of(kind + 1))
            .collect();
        initial.set_static_sprites(&static_ids_of);
        Self {
            stacked: stacked_subjects(rulebook, &static_sprites, &static_kinds_at),
            static_kinds: static_sprites.iter().map(|&(kind, _)| kind).collect(),
            active: rulebook.kinds_where(|kind_definition| kind_definition.is_leaf) - avatars,
            paths: ChasePaths::new(rulebook, tiles),
            rulebook: Arc::clone(rulebook),
            size,
            cell_size,
            static_sprites,
            static_ids_of,
            static_kinds_at,
            initial,
        }
    }

    /// The world before the first tick, under [`SEED`].
    pub fn initial(&self) -> &WorldState {
        &self.initial
    }

    /// The world before the first tick, under any seed.
    pub fn start(&self, seed: u64) -> WorldState {
        WorldState { rng: RandomStream::new(seed), ..self.initial.clone() }
    }

    /// Puts the avatar in a cell, if there is an avatar.
    pub fn move_avatar(&self, world: &mut WorldState, cell: Cell) -> Option<()> {
        let (index, at) = (world.avatar_index()?, PixelPosition::of(cell, self.cell_size));
        (world.dynamic[index].at, world.dynamic[index].was) = (at, at);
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

    /// The actions that the current avatar has. Waiting is the first.
    pub fn actions(&self, world: &WorldState) -> &'static [Action] {
        use Action::{Down, Up, Use, Wait, Walk};
        const LEFT: Action = Walk(Side::Left);
        const RIGHT: Action = Walk(Side::Right);
        let behaviour =
            world.living_avatar().map(|it| &self.rulebook.kind_definition(it.kind).behaviour);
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
        let nearest = |pixels: i32| (pixels + self.cell_size / 2).div_euclid(self.cell_size);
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
fn kinds_that_can_be_static(rulebook: &Rulebook) -> SpriteKinds {
    let changed =
        |(subjects, objects, rule): (SpriteKinds, SpriteKinds, &InteractionRule)| match rule.effect
        {
            Effect::Resource(ResourceEffect::Collect { .. }) => objects,
            Effect::Global(GlobalEffect::SetSpeed { family, .. }) => rulebook.members(family),
            Effect::Create(CreateEffect::SpawnIf { cost, .. }) if cost != 0 => subjects,
            ref effect if effect.displaces() => subjects,
            Effect::Resource(_) | Effect::Global(GlobalEffect::UndoAll { .. }) => subjects,
            _ => SpriteKinds::NONE,
        };
    rulebook.kinds_where(|kind_definition| kind_definition.is_still())
        - rulebook.rules().flat_map(changed).collect()
}

fn stacked_subjects(
    rulebook: &Rulebook,
    static_sprites: &[(SpriteKind, Cell)],
    static_kinds_at: &Grid<SpriteKinds>,
) -> Vec<Vec<u32>> {
    let of_rule = |subjects: SpriteKinds, objects: SpriteKinds| {
        let is_stacked = |&(kind, cell): &(SpriteKind, Cell)| {
            subjects.contains(kind) && (static_kinds_at[cell] - kind.into()).overlaps(objects)
        };
        (0..)
            .zip(static_sprites)
            .filter(|(_, static_id)| is_stacked(static_id))
            .map(|(at, _)| at)
            .collect()
    };
    rulebook
        .collisions
        .iter()
        .map(|it| of_rule(rulebook.members(it.subject), rulebook.members(it.object)))
        .collect()
}
