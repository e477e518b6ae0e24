//! The order of a tick, and the acts that its parts share: looking, killing and creating.

use smallvec::SmallVec;

use super::sprite::{Liveness, PixelPosition, SpriteState};
use super::world::SpriteId;
use super::{LAST_TICK, Simulator, WorldState};
use crate::play::{Action, Status};
use crate::vgdl::{
    Rulebook, SpriteBehaviour, SpriteKind, SpriteKinds, Termination, TerminationTest,
};

/// Nothing is created while there are so many loose sprites, as in GVGAI.
const MOST_SPRITES: usize = 10_000;

pub(super) type SpriteIds = SmallVec<[SpriteId; 8]>;

/// A world in the middle of a tick, with what is forgotten at its end.
pub(super) struct Tick<'a> {
    pub stage: &'a Simulator,
    pub book: &'a Rulebook,
    pub world: &'a mut WorldState,
    /// Where to note the kinds that collide, if anybody is watching.
    pub met: Option<&'a mut Vec<(SpriteKind, SpriteKind)>>,
    /// Which kind is spared which effect of which other.
    pub shields: SmallVec<[(SpriteKind, SpriteKind, &'a str); 2]>,
    /// The sprites that something has carried along.
    pub pulled: SpriteIds,
    marked_fixtures: SmallVec<[u32; 4]>,
    has_marked_loose: bool,
}

impl<'a> Tick<'a> {
    #[inline]
    pub fn new(
        stage: &'a Simulator,
        world: &'a mut WorldState,
        met: Option<&'a mut Vec<(SpriteKind, SpriteKind)>>,
    ) -> Self {
        let (shields, pulled, marked_fixtures) = Default::default();
        let book = &stage.book;
        Self { stage, book, world, met, shields, pulled, marked_fixtures, has_marked_loose: false }
    }

    pub fn run(&mut self, action: Action) {
        self.steer(action);
        self.update_sprites();
        self.fire_timers();
        self.guard_edges();
        self.collide();
        for &fixture in &self.marked_fixtures {
            self.world.remove_fixture(fixture, self.stage.fixtures[fixture as usize].0);
        }
        if self.has_marked_loose {
            self.world.remove_marked();
        }
        let ending = self.book.terminations.iter().find(|it| self.stage.meets(self.world, it));
        self.world.status = match ending {
            Some(ending) if ending.wins => Status::Won,
            None if self.world.tick < LAST_TICK => Status::Playing,
            _ => Status::Lost,
        };
        self.world.tick += 1;
    }

    /// Kinds take their turns last first, so a newborn of a kind yet to come has one too.
    fn update_sprites(&mut self) {
        let mut end = SpriteKind::MOST;
        while let Some(kind) = (self.world.present & self.stage.active).last_before(end) {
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
            let alarms = self.world.alarms.iter().enumerate().rev();
            let next = alarms.filter(|(_, alarm)| alarm.0 <= now).min_by_key(|(_, alarm)| alarm.0);
            let Some((place, &(_, number))) = next else { return };
            self.world.alarms.remove(place);
            let timer = &self.book.timers[number];
            match timer.subject {
                Some(kind) => {
                    for id in self.ids(self.book.members(kind)) {
                        if self.fate(id) == Liveness::Alive {
                            self.apply(&timer.rule, Some(id), None);
                        }
                    }
                }
                None => self.apply(&timer.rule, None, None),
            }
            self.world.alarms.extend(timer.period.map(|period| (now + period, number)));
        }
    }

    fn guard_edges(&mut self) {
        let (size, block) = (self.stage.size, self.stage.block);
        let (right, bottom) = ((size.width - 1) * block, (size.height - 1) * block);
        for (family, rule) in &self.book.edges {
            for kind in self.book.members(*family) & self.world.present {
                for nth in 0..self.world.range(kind).len() {
                    let SpriteState { at, fate, .. } =
                        self.world.loose[self.world.range(kind).start + nth];
                    let is_inside = (0..=right).contains(&at.x) && (0..=bottom).contains(&at.y);
                    if !is_inside && fate == Liveness::Alive {
                        self.apply(rule, Some(SpriteId::Loose(kind, nth as u32)), None);
                    }
                }
            }
        }
    }

    /// The sprites that some kinds have now.
    pub fn ids(&self, kinds: SpriteKinds) -> SpriteIds {
        kinds.into_iter().flat_map(|kind| self.stage.ids(self.world, kind)).collect()
    }

    /// A copy of a sprite.
    #[inline]
    pub fn get(&self, id: SpriteId) -> SpriteState {
        match id {
            SpriteId::Loose(kind, nth) => {
                self.world.loose[self.world.range(kind).start + nth as usize]
            }
            SpriteId::Fixture(fixture) => {
                let (kind, at) = (self.stage.fixtures[fixture as usize].0, self.position(id));
                SpriteState {
                    fate: self.fate(id),
                    ..SpriteState::new(kind, self.book.breed(kind), 0, at)
                }
            }
        }
    }

    #[inline]
    pub fn position(&self, id: SpriteId) -> PixelPosition {
        self.stage.position(self.world, id)
    }

    #[inline]
    pub fn fate(&self, id: SpriteId) -> Liveness {
        match id {
            SpriteId::Fixture(fixture) if self.marked_fixtures.contains(&fixture) => {
                Liveness::Marked
            }
            SpriteId::Fixture(_) => Liveness::Alive,
            SpriteId::Loose(kind, nth) => {
                self.world.loose[self.world.range(kind).start + nth as usize].fate
            }
        }
    }

    pub fn is_avatar(&self, kind: SpriteKind) -> bool {
        matches!(self.book.breed(kind).behaviour, SpriteBehaviour::Avatar(_))
    }

    /// Marks a sprite or, if it is an avatar, disables it.
    pub fn kill(&mut self, id: SpriteId) {
        let is_avatar = matches!(id, SpriteId::Loose(kind, _) if self.is_avatar(kind));
        match self.world.get_mut(id) {
            Some(avatar) if is_avatar && avatar.fate == Liveness::Alive => {
                avatar.fate = Liveness::Disabled
            }
            _ if is_avatar => {}
            _ => self.mark(id),
        }
    }

    /// Has a sprite removed at the end of the tick.
    pub fn mark(&mut self, id: SpriteId) {
        if let Some(sprite) = self.world.get_mut(id) {
            sprite.fate = Liveness::Marked;
            self.has_marked_loose = true;
        } else if let (SpriteId::Fixture(fixture), Liveness::Alive) = (id, self.fate(id)) {
            self.marked_fixtures.push(fixture);
        }
    }

    /// Creates a sprite, unless it is a singleton and there already is one.
    pub fn create(&mut self, kind: SpriteKind, at: PixelPosition) -> Option<SpriteId> {
        let has_rival = self.world.count(self.book.breed(kind).rivals) > 0;
        if has_rival { None } else { self.create_anyway(kind, at) }
    }

    pub fn create_anyway(&mut self, kind: SpriteKind, at: PixelPosition) -> Option<SpriteId> {
        (self.world.loose.len() < MOST_SPRITES).then(|| self.world.insert(self.book, kind, at))
    }
}

impl Simulator {
    /// The terminations that the level's own sprites meet, and that the first tick does not undo.
    pub fn met_at_once(&self) -> impl Iterator<Item = &Termination> {
        let mut next = self.opening.clone();
        self.advance(&mut next, Action::Wait);
        let counting =
            self.book.terminations.iter().filter(|it| it.test != TerminationTest::Timeout);
        counting.filter(move |it| self.meets(&self.opening, it) && self.meets(&next, it))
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
                let counted = self.book.counted_by(termination).into_iter();
                count() == limit
                    && counted.filter(|&it| world.count(it.into()) > 0).count() == kinds as usize
            }
        }
    }

    /// How many of the sprites that a termination counts are in play.
    #[inline]
    pub fn tally(&self, world: &WorldState, termination: &Termination) -> u32 {
        let of_kind = |kind: SpriteKind| {
            let loose = world.loose[world.range(kind)].iter();
            world.standing[kind.index()]
                + loose.filter(|it| it.fate != Liveness::Disabled).count() as u32
        };
        termination.counted.iter().flat_map(|&family| self.book.members(family)).map(of_kind).sum()
    }
}
