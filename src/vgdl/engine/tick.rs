//! The order of a tick, and what all its stages need: looking up, killing and creating sprites.

use smallvec::SmallVec;

use super::sprite::{Liveness, PixelPosition, SpriteState};
use super::world::SpriteId;
use super::{LAST_TICK, Simulator, WorldState};
use crate::play::{Action, Status};
use crate::vgdl::{
    Rulebook, SpriteBehaviour, SpriteKind, SpriteKinds, Termination, TerminationTest,
};

/// Nothing is created while there are so many dynamic sprites, as in GVGAI.
const MOST_SPRITES: usize = 10_000;

pub(super) type SpriteIds = SmallVec<[SpriteId; 8]>;

/// One tick in progress, with the state that lasts only until its end.
pub(super) struct Tick<'a> {
    pub simulator: &'a Simulator,
    pub rulebook: &'a Rulebook,
    pub world: &'a mut WorldState,
    /// Where to record the pairs of kinds that collide, if the caller wants them.
    pub met: Option<&'a mut Vec<(SpriteKind, SpriteKind)>>,
    /// The effects that are switched off for this tick: the subject, the object and the effect's
    /// name.
    pub shields: SmallVec<[(SpriteKind, SpriteKind, &'a str); 2]>,
    /// The sprites that something has carried along.
    pub pulled: SpriteIds,
    marked_static: SmallVec<[u32; 4]>,
    has_marked_dynamic: bool,
}

impl<'a> Tick<'a> {
    #[inline]
    pub fn new(
        simulator: &'a Simulator,
        world: &'a mut WorldState,
        met: Option<&'a mut Vec<(SpriteKind, SpriteKind)>>,
    ) -> Self {
        let (shields, pulled, marked_static) = Default::default();
        let rulebook = &simulator.rulebook;
        Self {
            simulator,
            rulebook,
            world,
            met,
            shields,
            pulled,
            marked_static,
            has_marked_dynamic: false,
        }
    }

    pub fn run(&mut self, action: Action) {
        self.steer(action);
        self.update_sprites();
        self.fire_timers();
        self.apply_edge_rules();
        self.collide();
        for &static_id in &self.marked_static {
            self.world.remove_static_sprite(
                static_id,
                self.simulator.static_sprites[static_id as usize].0,
            );
        }
        if self.has_marked_dynamic {
            self.world.remove_marked();
        }
        let ending =
            self.rulebook.terminations.iter().find(|it| self.simulator.meets(self.world, it));
        self.world.status = match ending {
            Some(ending) if ending.wins => Status::Won,
            None if self.world.tick < LAST_TICK => Status::Playing,
            _ => Status::Lost,
        };
        self.world.tick += 1;
    }

    /// Kinds are updated from the last declared to the first. A new sprite is updated in the same
    /// tick if its kind's turn is still to come.
    fn update_sprites(&mut self) {
        let mut end = SpriteKind::MOST;
        while let Some(kind) = (self.world.present & self.simulator.active).last_before(end) {
            for nth in 0..self.world.range(kind).len() as u32 {
                self.update(kind, nth);
            }
            end = kind.index();
        }
    }

    fn fire_timers(&mut self) {
        let now = self.world.tick;
        loop {
            // Of those that are due together, the one that was set last goes first.
            let pending_timers = self.world.pending_timers.iter().enumerate().rev();
            let next = pending_timers
                .filter(|(_, pending)| pending.0 <= now)
                .min_by_key(|(_, pending)| pending.0);
            let Some((place, &(_, number))) = next else { return };
            self.world.pending_timers.remove(place);
            let timer = &self.rulebook.timers[number];
            match timer.subject {
                Some(kind) => {
                    for id in self.ids(self.rulebook.members(kind)) {
                        if self.liveness(id) == Liveness::Alive {
                            self.apply(&timer.rule, Some(id), None);
                        }
                    }
                }
                None => self.apply(&timer.rule, None, None),
            }
            self.world.pending_timers.extend(timer.period.map(|period| (now + period, number)));
        }
    }

    fn apply_edge_rules(&mut self) {
        let (size, cell_size) = (self.simulator.size, self.simulator.cell_size);
        let (right, bottom) = ((size.width - 1) * cell_size, (size.height - 1) * cell_size);
        for (family, rule) in &self.rulebook.edges {
            for kind in self.rulebook.members(*family) & self.world.present {
                for nth in 0..self.world.range(kind).len() {
                    let SpriteState { at, liveness, .. } =
                        self.world.dynamic[self.world.range(kind).start + nth];
                    let is_inside = (0..=right).contains(&at.x) && (0..=bottom).contains(&at.y);
                    if !is_inside && liveness == Liveness::Alive {
                        self.apply(rule, Some(SpriteId::Dynamic(kind, nth as u32)), None);
                    }
                }
            }
        }
    }

    /// The sprites that some kinds have now.
    pub fn ids(&self, kinds: SpriteKinds) -> SpriteIds {
        kinds.into_iter().flat_map(|kind| self.simulator.ids(self.world, kind)).collect()
    }

    /// A copy of a sprite.
    #[inline]
    pub fn get(&self, id: SpriteId) -> SpriteState {
        match id {
            SpriteId::Dynamic(kind, nth) => {
                self.world.dynamic[self.world.range(kind).start + nth as usize]
            }
            SpriteId::Static(static_id) => {
                let (kind, at) =
                    (self.simulator.static_sprites[static_id as usize].0, self.position(id));
                SpriteState {
                    liveness: self.liveness(id),
                    ..SpriteState::new(kind, self.rulebook.kind_definition(kind), 0, at)
                }
            }
        }
    }

    #[inline]
    pub fn position(&self, id: SpriteId) -> PixelPosition {
        self.simulator.position(self.world, id)
    }

    #[inline]
    pub fn liveness(&self, id: SpriteId) -> Liveness {
        match id {
            SpriteId::Static(static_id) if self.marked_static.contains(&static_id) => {
                Liveness::Marked
            }
            SpriteId::Static(_) => Liveness::Alive,
            SpriteId::Dynamic(kind, nth) => {
                self.world.dynamic[self.world.range(kind).start + nth as usize].liveness
            }
        }
    }

    pub fn is_avatar(&self, kind: SpriteKind) -> bool {
        matches!(self.rulebook.kind_definition(kind).behaviour, SpriteBehaviour::Avatar(_))
    }

    /// Marks a sprite or, if it is an avatar, disables it.
    pub fn kill(&mut self, id: SpriteId) {
        let is_avatar = matches!(id, SpriteId::Dynamic(kind, _) if self.is_avatar(kind));
        match self.world.get_mut(id) {
            Some(avatar) if is_avatar && avatar.liveness == Liveness::Alive => {
                avatar.liveness = Liveness::Disabled;
            }
            _ if is_avatar => {}
            _ => self.mark(id),
        }
    }

    /// Has a sprite removed at the end of the tick.
    pub fn mark(&mut self, id: SpriteId) {
        if let Some(sprite) = self.world.get_mut(id) {
            sprite.liveness = Liveness::Marked;
            self.has_marked_dynamic = true;
        } else if let (SpriteId::Static(static_id), Liveness::Alive) = (id, self.liveness(id)) {
            self.marked_static.push(static_id);
        }
    }

    /// Creates a sprite, unless it is a singleton and there already is one.
    pub fn create(&mut self, kind: SpriteKind, at: PixelPosition) -> Option<SpriteId> {
        let has_rival = self.world.count(self.rulebook.kind_definition(kind).excluded_by) > 0;
        if has_rival { None } else { self.create_anyway(kind, at) }
    }

    pub fn create_anyway(&mut self, kind: SpriteKind, at: PixelPosition) -> Option<SpriteId> {
        (self.world.dynamic.len() < MOST_SPRITES)
            .then(|| self.world.insert(self.rulebook, kind, at))
    }
}

impl Simulator {
    /// The terminations that the level's own sprites meet, and that the first tick does not undo.
    pub fn met_at_once(&self) -> impl Iterator<Item = &Termination> {
        let mut next = self.initial.clone();
        self.advance(&mut next, Action::Wait);
        let counting =
            self.rulebook.terminations.iter().filter(|it| it.test != TerminationTest::Timeout);
        counting.filter(move |it| self.meets(&self.initial, it) && self.meets(&next, it))
    }

    /// Whether a termination's condition holds.
    fn meets(&self, world: &WorldState, termination: &Termination) -> bool {
        let Termination { limit, test, .. } = *termination;
        let count = || self.tally(world, termination);
        match test {
            TerminationTest::Timeout => world.tick >= limit,
            TerminationTest::AtMost => count() <= limit,
            TerminationTest::AtLeast => count() >= limit,
            TerminationTest::Exactly => count() == limit,
            TerminationTest::Assorted(kinds) => {
                let counted = self.rulebook.counted_by(termination).into_iter();
                count() == limit
                    && counted.filter(|&it| world.count(it.into()) > 0).count() == kinds as usize
            }
        }
    }

    /// How many of the sprites that a termination counts are in play.
    #[inline]
    pub fn tally(&self, world: &WorldState, termination: &Termination) -> u32 {
        let of_kind = |kind: SpriteKind| {
            let dynamic = world.dynamic[world.range(kind)].iter();
            world.static_counts[kind.index()]
                + dynamic.filter(|it| it.liveness != Liveness::Disabled).count() as u32
        };
        termination
            .counted
            .iter()
            .flat_map(|&family| self.rulebook.members(family))
            .map(of_kind)
            .sum()
    }
}
