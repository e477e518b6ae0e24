//! Moving platforms, dangers and enemies. Where each is depends on the tick alone.

use super::boxes::{CollisionBox, Length, length_of};
use crate::game::{Mover, Role, TICKS_PER_SECOND};
use crate::level::Cell;
use crate::map::{ObjectId, Point};

/// An enemy hurts only this far inside its box, as a fraction of it, so that a near miss is a miss.
const HARMLESS_EDGE: Length = 5;

/// A box that goes round a closed track for ever.
#[derive(Clone, Debug)]
pub(crate) struct MovingBox {
    pub role: Role,
    /// Its object, and the cell in which the level shows it.
    pub object: Option<ObjectId>,
    pub home: Cell,
    /// The rectangle around every place that it comes to.
    pub swept: CollisionBox,
    /// Its box at each corner of the track, with the distance to there. The first is also the last.
    corners: Vec<(Length, CollisionBox)>,
    /// The length of one round, which is at least 1.
    round: Length,
    /// How far round it is at the start, and how far it goes in a tick.
    start: Length,
    speed: Length,
}

impl MovingBox {
    pub fn new(mover: &Mover, object: Option<ObjectId>, home: Cell) -> Self {
        let (own, middle, points) =
            (CollisionBox::of(mover.bounds), mover.bounds.middle(), mover.track.round());
        let place = |at: Point| own.moved(length_of(at.x - middle.x), length_of(at.y - middle.y));
        let mut corners = vec![(0, place(points[0]))];
        let (mut round, mut nearest) = (0, (f64::MAX, 0));
        for &[from, to] in points.array_windows().filter(|[from, to]| from.distance(*to) >= 0.01) {
            let (x, y, length) = (to.x - from.x, to.y - from.y, from.distance(to));
            let share = ((middle.x - from.x) * x + (middle.y - from.y) * y) / (length * length);
            let share = share.clamp(0.0, 1.0);
            // The way back passes as near, and must not win by a rounding error.
            let distance = from.offset(x * share, y * share).distance(middle);
            if distance < nearest.0 - 0.01 {
                nearest = (distance, round + length_of(length * share));
            }
            round = round.saturating_add(length_of(length));
            corners.push((round, place(to)));
        }
        Self {
            role: mover.role,
            object,
            home,
            swept: corners.iter().fold(corners[0].1, |all, &(_, it)| all.union(it)),
            corners,
            round: round.max(1),
            start: nearest.1,
            speed: length_of(mover.speed) / Length::from(TICKS_PER_SECOND),
        }
    }

    /// Its box after so many ticks.
    pub fn at(&self, tick: u32) -> CollisionBox {
        let along = self.along(tick);
        let next = self.corners.partition_point(|&(distance, _)| distance <= along);
        let (since, from) = self.corners[next - 1];
        let Some(&(until, to)) = self.corners.get(next) else { return from };
        let part = |whole: Length| {
            (i128::from(whole) * i128::from(along - since) / i128::from(until - since)) as Length
        };
        from.moved(part(to.left - from.left), part(to.top - from.top))
    }

    /// How far round its track it is after so many ticks.
    pub fn along(&self, tick: u32) -> Length {
        (self.start + self.speed * Length::from(tick)) % self.round
    }

    /// The ticks that it takes to go so far, or to go round if that is sooner. A still one has none.
    pub fn ticks_for(&self, distance: Length) -> Option<u32> {
        let ticks = distance.min(self.round).checked_div(self.speed).filter(|_| self.round > 1)?;
        Some(u32::try_from(ticks + 1).unwrap_or(u32::MAX))
    }

    /// Has it begin so many hundredths of a round further on.
    pub fn put_forward(&mut self, percent: u32) {
        self.start = (self.start + self.round / 100 * Length::from(percent % 100)) % self.round;
    }

    pub(super) fn hurts(&self, tick: u32, player: CollisionBox) -> bool {
        let own @ CollisionBox { left, top, right, bottom } = self.at(tick);
        let (dx, dy) = ((right - left) / HARMLESS_EDGE, (bottom - top) / HARMLESS_EDGE);
        let inner = CollisionBox { left: left + dx, top: top + dy, right: right - dx, bottom };
        if self.role == Role::Enemy { inner } else { own }.overlaps(player)
    }
}
