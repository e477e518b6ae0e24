//! Proof that a level cannot be won, under rules far easier than the real ones.
//!
//! The player is a point that flies through any cell which is not wholly solid. Only its height is
//! limited: it gets no further above the highest floor that it has touched than a jump could take it.
//! Any one key opens every door for it.

use crate::game::{Role, Roles};
use crate::level::{Grid, Region};
use crate::rules::{BodyLevel, BodyRules, CollisionBox, DoorProgress, Length};

/// Whether some item, or every goal, is certainly out of reach.
pub(super) fn is_certain(rules: &BodyRules, level: &BodyLevel) -> bool {
    // Over an open top, the player could get past any wall.
    if !level.has_roof {
        return false;
    }
    let touches = |reached: &Grid<bool>, bounds: CollisionBox| {
        level.boxes.cells_under(bounds).cells().any(|it| reached[it])
    };
    let mut reached = reached_cells(rules, level, true);
    if level.keys.iter().any(|&key| touches(&reached, key)) {
        reached = reached_cells(rules, level, false);
    }
    let is_reached = |&bounds: &CollisionBox| touches(&reached, bounds);
    !level.items.iter().all(is_reached)
        || !level.goals.is_empty() && !level.goals.iter().any(is_reached)
}

/// Every cell that any part of the body could touch.
fn reached_cells(rules: &BodyRules, level: &BodyLevel, doors_block: bool) -> Grid<bool> {
    let (boxes, start) = (&level.boxes, rules.bounds(&rules.start(level)));
    let row = boxes.bounds_of(Region::new(0, 0, 1, 1)).bottom;
    let rows_above_floor = match rules.wall_jump || rules.spring.is_some() {
        true => Length::from(boxes.size().height),
        false => {
            let rise = (rules.jump / rules.gravity + 1) * rules.jump / 2;
            (rise * (1 + Length::from(rules.air_jumps)) + rules.height + rules.climb) / row + 1
        }
    };
    let top_row = |floor: i32| (Length::from(floor) - rows_above_floor).max(0) as i32;

    let mut reached = Grid::filled(boxes.size(), false);
    let mut waiting = Vec::from_iter(boxes.cells_under(start).cells());
    let mut too_high = Vec::new();
    let mut highest = top_row(boxes.cells_under(start).bottom() - 1);
    while let Some(cell) = waiting.pop() {
        if reached.get(cell) != Some(false) {
            continue;
        }
        if cell.y < highest {
            too_high.push(cell);
            continue;
        }
        reached[cell] = true;
        if boxes.is_filled(cell, Roles::SOLID)
            || doors_block && level.is_locked(cell, DoorProgress::default())
        {
            continue;
        }
        waiting.extend(cell.neighbours());
        let has_floor = (boxes.roles_at(cell) | boxes.roles_at(cell.below()))
            .overlaps(Roles::FLOOR.with(&[Role::Door]));
        if has_floor && top_row(cell.y) < highest {
            highest = top_row(cell.y);
            waiting.append(&mut too_high);
        }
    }
    reached
}
