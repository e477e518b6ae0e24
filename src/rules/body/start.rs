//! Where a body begins.

use super::{BodyLevel, BodyRules, BodyState, CollisionBox, Stance};
use crate::game::Roles;
use crate::rules::Status;

impl BodyRules {
    /// The player at the level's start, moved out of any solid. One who is buried has lost already.
    pub fn start(&self, level: &BodyLevel) -> BodyState {
        let (x, y) = level.start;
        let mut state = BodyState {
            left: (x - self.width / 2).min(level.bounds().right - self.width).max(0),
            top: y - self.height,
            speed_x: 0,
            speed_y: 0,
            // From above, the player goes up and down as it does on a ladder.
            stance: if self.is_top_down { Stance::Climbing } else { Stance::InAir },
            air_jumps_left: self.air_jumps,
            grace_left: 0,
            push: 0,
            tick: 0,
            riding: None,
            collected: Default::default(),
            doors: Default::default(),
            status: Status::Playing,
        };
        match way_out(level, self.bounds(&state)) {
            Some(free) => (state.left, state.top) = (free.left, free.top),
            None => state.status = Status::Lost,
        }
        state
    }
}

/// The nearest free place for a box that is straight up, left, right or down from it, in that order
/// on a tie, by at most its own size.
fn way_out(level: &BodyLevel, body: CollisionBox) -> Option<CollisionBox> {
    let (width, height) = (body.right - body.left, body.bottom - body.top);
    let mut shifts = vec![(0, 0, 0)];
    let column = body.moved(0, -height).union(body.moved(0, height));
    level.boxes.for_each(Roles::SOLID, column, |solid| {
        shifts.extend([
            (0, 0, solid.bounds.top - body.bottom),
            (3, 0, solid.bounds.bottom - body.top),
        ]);
    });
    let row = body.moved(-width, 0).union(body.moved(width, 0));
    level.boxes.for_each(Roles::SOLID, row, |solid| {
        shifts.extend([
            (1, solid.bounds.left - body.right, 0),
            (2, solid.bounds.right - body.left, 0),
        ]);
    });
    shifts.retain(|&(_, x, y)| x.abs() <= width && y.abs() <= height);
    shifts.sort_unstable_by_key(|&(order, x, y)| ((x + y).abs(), order));
    let mut places = shifts.into_iter().map(|(_, x, y)| body.moved(x, y));
    places.find(|&place| {
        place.left >= 0
            && place.right <= level.bounds().right
            && !level.boxes.any(Roles::SOLID, place)
    })
}
