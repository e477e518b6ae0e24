//! One moment of play, and how its sprites are found.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::FxHasher;
use smallvec::SmallVec;

use super::sprite::{Liveness, PixelPosition, SpriteState};
use super::{SEED, Simulator};
use crate::level::Cell;
use crate::play::Status;
use crate::random::RandomStream;
use crate::vgdl::{Rulebook, SpriteBehaviour, SpriteKind, SpriteKinds, TerminationTest};

/// Everything about a run that changes.
#[derive(Clone, Debug)]
pub(crate) struct WorldState {
    /// All but the static sprites, by kind and then oldest first.
    pub(super) dynamic: Vec<SpriteState>,
    /// Where each kind begins in `dynamic`, and where the last ends.
    pub(super) starts: SmallVec<[u32; 32]>,
    /// The kinds that `dynamic` has.
    pub(super) present: SpriteKinds,
    /// A bit for each static sprite that has been removed.
    pub(super) gone: SmallVec<[u64; 8]>,
    /// How many static sprites of each kind are left.
    pub(super) static_counts: SmallVec<[u32; 32]>,
    /// The kind and the serial of the sprite that the player controls.
    pub(super) controlled: Option<(SpriteKind, u32)>,
    /// How many sprites have been created.
    pub(super) serials: u32,
    pub(super) holdings: Vec<HeldResource>,
    pub(super) pursuits: Vec<ChaseMemory>,
    /// When each waiting timer is due, and its number, in the order in which they were set.
    pub(super) pending_timers: Vec<(u32, usize)>,
    pub(super) rng: RandomStream,
    pub tick: u32,
    pub score: i64,
    pub status: Status,
}

/// Identifies a sprite until the end of the tick. It stays valid when other sprites are created.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SpriteId {
    /// By its place among the simulator's static sprites.
    Static(u32),
    /// By its place among those of its kind.
    Dynamic(SpriteKind, u32),
}

/// How much of a resource one sprite carries.
#[derive(Clone, Copy, Debug)]
pub(super) struct HeldResource {
    pub owner: u32,
    pub resource: SpriteKind,
    pub amount: i32,
}

/// What a [`ChaseMode::SameTarget`](crate::vgdl::rulebook::ChaseMode::SameTarget) chaser remembers.
#[derive(Clone, Copy, Debug)]
pub(super) struct ChaseMemory {
    pub hunter: u32,
    /// Its prey, as last seen.
    pub prey: SpriteState,
    /// The last place of a prey that a path led to.
    pub reachable: Option<PixelPosition>,
}

impl WorldState {
    /// A world with no sprites, and with the game's timers set.
    pub(super) fn new(rulebook: &Rulebook) -> Self {
        let timers = rulebook.timers.iter().enumerate();
        Self {
            dynamic: Vec::new(),
            starts: SmallVec::from_elem(0, rulebook.definitions.len() + 1),
            present: SpriteKinds::NONE,
            gone: SmallVec::new(),
            static_counts: SmallVec::new(),
            controlled: None,
            serials: 0,
            holdings: Vec::new(),
            pursuits: Vec::new(),
            pending_timers: timers
                .filter_map(|(number, timer)| Some((timer.first?, number)))
                .collect(),
            rng: RandomStream::new(SEED),
            tick: 0,
            score: 0,
            status: Status::Playing,
        }
    }

    pub(super) fn set_static_sprites(&mut self, of_kind: &[Range<u32>]) {
        self.static_counts = of_kind.iter().map(|range| range.end - range.start).collect();
        let static_sprites = of_kind.last().map_or(0, |range| range.end);
        self.gone = SmallVec::from_elem(0, static_sprites.div_ceil(u64::BITS) as usize);
    }

    /// The sprite that the player controls, dead or alive.
    pub fn avatar(&self) -> Option<&SpriteState> {
        self.avatar_index().map(|index| &self.dynamic[index])
    }

    pub fn living_avatar(&self) -> Option<&SpriteState> {
        self.avatar().filter(|avatar| avatar.liveness == Liveness::Alive)
    }

    /// The sprites that are not static sprites.
    pub fn dynamic(&self) -> &[SpriteState] {
        &self.dynamic
    }

    /// How many sprites of some kinds there are, with those that are marked or disabled.
    #[inline]
    pub fn count(&self, kinds: SpriteKinds) -> u32 {
        let of_kind =
            |kind: SpriteKind| self.static_counts[kind.index()] + self.range(kind).len() as u32;
        kinds.into_iter().map(of_kind).sum()
    }

    /// Each resource that the avatar has held, and how much of it there is.
    pub fn inventory(&self) -> impl Iterator<Item = (SpriteKind, i32)> {
        let owner = self.controlled.map(|(_, serial)| serial);
        let own = self.holdings.iter().filter(move |holding| Some(holding.owner) == owner);
        own.map(|holding| (holding.resource, holding.amount))
    }

    /// Whether anything has been left to chance since an earlier moment.
    pub fn has_used_chance_since(&self, earlier: &Self) -> bool {
        self.rng != earlier.rng
    }

    /// What a tick counts for in a budget. It is 1, or more with many sprites, whose collisions
    /// take longer.
    pub fn tick_cost(&self) -> u64 {
        1 + (self.dynamic.len() as u64).pow(2) / 4096
    }

    /// Roughly how much memory it takes, in sprites.
    pub fn memory_size(&self) -> usize {
        8 + self.dynamic.len() + self.gone.len() / 8
    }

    /// A bit for each static sprite that has been removed.
    pub fn removed_static_sprites(&self) -> &[u64] {
        &self.gone
    }

    pub(super) fn avatar_index(&self) -> Option<usize> {
        let (kind, serial) = self.controlled?;
        self.range(kind).find(|&index| self.dynamic[index].serial == serial)
    }

    pub(super) fn give_control(&mut self, id: SpriteId) {
        self.controlled = self.get_mut(id).map(|sprite| (sprite.kind, sprite.serial));
    }

    /// Where the dynamic sprites of a kind are.
    #[inline]
    pub(super) fn range(&self, kind: SpriteKind) -> Range<usize> {
        self.starts[kind.index()] as usize..self.starts[kind.index() + 1] as usize
    }

    /// A sprite to change. Rules never change a static sprite, so there is none to give.
    #[inline]
    pub(super) fn get_mut(&mut self, id: SpriteId) -> Option<&mut SpriteState> {
        let SpriteId::Dynamic(kind, nth) = id else { return None };
        self.dynamic.get_mut((self.starts[kind.index()] + nth) as usize)
    }

    #[inline]
    pub(super) fn is_present(&self, static_id: u32) -> bool {
        self.gone[(static_id / u64::BITS) as usize] >> (static_id % u64::BITS) & 1 == 0
    }

    pub(super) fn remove_static_sprite(&mut self, static_id: u32, kind: SpriteKind) {
        self.gone[(static_id / u64::BITS) as usize] |= 1 << (static_id % u64::BITS);
        self.static_counts[kind.index()] -= 1;
    }

    pub(super) fn insert(
        &mut self,
        rulebook: &Rulebook,
        kind: SpriteKind,
        at: PixelPosition,
    ) -> SpriteId {
        let range = self.range(kind);
        self.serials += 1;
        self.dynamic.insert(
            range.end,
            SpriteState::new(kind, rulebook.kind_definition(kind), self.serials, at),
        );
        self.starts[kind.index() + 1..].iter_mut().for_each(|start| *start += 1);
        self.present |= kind.into();
        SpriteId::Dynamic(kind, range.len() as u32)
    }

    pub(super) fn remove_marked(&mut self) {
        let Self { dynamic, starts, holdings, pursuits, .. } = self;
        for sprite in dynamic.extract_if(.., |sprite| sprite.liveness == Liveness::Marked) {
            starts[sprite.kind.index() + 1..].iter_mut().for_each(|start| *start -= 1);
            holdings.retain(|holding| holding.owner != sprite.serial);
            pursuits.retain(|pursuit| pursuit.hunter != sprite.serial);
        }
        self.present = self.present.into_iter().filter(|&it| !self.range(it).is_empty()).collect();
    }

    pub(super) fn held(&self, owner: u32, resource: SpriteKind) -> i32 {
        let found = self.holdings.iter().find(|it| (it.owner, it.resource) == (owner, resource));
        found.map_or(0, |holding| holding.amount)
    }

    /// Changes what a sprite carries, though never to less than nothing.
    pub(super) fn add_resource(&mut self, owner: u32, resource: SpriteKind, change: i32) {
        match self.holdings.iter_mut().find(|it| (it.owner, it.resource) == (owner, resource)) {
            Some(holding) => holding.amount = holding.amount.saturating_add(change).max(0),
            None => self.holdings.push(HeldResource { owner, resource, amount: change.max(0) }),
        }
    }
}

impl Simulator {
    /// A hash of all that decides how play can go on, apart from the random numbers. Of two worlds
    /// with the same hash, a search needs only the earlier.
    pub fn fingerprint(&self, world: &WorldState) -> u64 {
        let mut hasher = FxHasher::default();
        // The tick's number matters if a spawner counts by it, or if the game is won by lasting.
        let is_timed = self
            .rulebook
            .definitions
            .iter()
            .any(|it| matches!(it.behaviour, SpriteBehaviour::Spawner(_)))
            || self
                .rulebook
                .terminations
                .iter()
                .any(|it| it.wins && it.test == TerminationTest::Timeout);
        for sprite in &world.dynamic {
            let SpriteState { kind, serial, at, was, orientation, tally, memory, health, .. } =
                *sprite;
            let kind_definition = self.rulebook.kind_definition(kind);
            let age = match kind_definition.behaviour {
                SpriteBehaviour::Missile { last_update: Some(_), .. }
                | SpriteBehaviour::Flicker { .. }
                | SpriteBehaviour::Spreader { .. } => sprite.age,
                _ => sprite.age.min(1),
            };
            let is_controlled = world.controlled == Some((kind, serial));
            // An update overwrites `was`, so it matters only for sprites that are never updated.
            let was = (!self.active.contains(kind) && !is_controlled).then_some(was);
            (kind, at, was, orientation, tally, memory, health, age).hash(&mut hasher);
            (sprite.idle.min(kind_definition.cooldown - 1), sprite.speed.to_bits())
                .hash(&mut hasher);
            (sprite.is_oriented, sprite.liveness == Liveness::Alive, is_controlled)
                .hash(&mut hasher);
            let held = world.holdings.iter().filter(|holding| holding.owner == serial);
            held.for_each(|holding| (holding.resource, holding.amount).hash(&mut hasher));
        }
        for pursuit in &world.pursuits {
            (pursuit.hunter, pursuit.prey.serial, pursuit.prey.at, pursuit.reachable)
                .hash(&mut hasher);
        }
        for &(due, timer) in &world.pending_timers {
            (due.saturating_sub(world.tick), timer).hash(&mut hasher);
        }
        (&world.gone, is_timed.then_some(world.tick)).hash(&mut hasher);
        hasher.finish()
    }

    /// The sprites of exactly one kind, oldest first.
    pub(super) fn ids(
        &self,
        world: &WorldState,
        kind: SpriteKind,
    ) -> impl Iterator<Item = SpriteId> {
        let static_sprites =
            self.static_ids_of[kind.index()].clone().filter(|&it| world.is_present(it));
        let dynamic =
            (0..world.range(kind).len() as u32).map(move |nth| SpriteId::Dynamic(kind, nth));
        static_sprites.map(SpriteId::Static).chain(dynamic)
    }

    #[inline]
    pub(super) fn position(&self, world: &WorldState, id: SpriteId) -> PixelPosition {
        match id {
            SpriteId::Static(static_id) => {
                PixelPosition::of(self.static_sprites[static_id as usize].1, self.cell_size)
            }
            SpriteId::Dynamic(kind, nth) => {
                world.dynamic[(world.starts[kind.index()] + nth) as usize].at
            }
        }
    }

    /// The static sprite of a kind in a cell, if there is one and it has not been removed.
    pub(super) fn static_sprite_at(
        &self,
        world: &WorldState,
        kind: SpriteKind,
        cell: Cell,
    ) -> Option<u32> {
        self.static_kinds_at.get(cell).filter(|kinds| kinds.contains(kind))?;
        let Range { start, end } = self.static_ids_of[kind.index()];
        let of_kind = &self.static_sprites[start as usize..end as usize];
        let nth = of_kind.binary_search_by_key(&(cell.y, cell.x), |(_, at)| (at.y, at.x)).ok()?;
        Some(start + nth as u32).filter(|&static_id| world.is_present(static_id))
    }
}
