//! What lies under a raised stretch of a side-scroller's route: a hill, as often as the examples have
//! one, or else, if the stretch is high, open air all the way down.
//!
//! A chain knows only the last few rows, and would heap up blocks there, with hollows among them.

use crate::game::Roles;
use crate::generate::draft::LevelDraft;
use crate::generate::habits::HIGH_FLOOR;
use crate::level::Cell;
use crate::random::HashedRandom;
use crate::rules::CellNeed;
use crate::solve::FittedRoute;

/// A high stretch of fewer columns than this is only a jump.
const SHORTEST_STRETCH: usize = 6;
/// The choice between a hill and open air is made anew after this many columns.
const COLUMNS_ALIKE: i32 = 12;

pub(super) fn settle_ground(
    draft: &mut LevelDraft<'_>,
    fitted_route: &FittedRoute,
    random: HashedRandom,
) {
    let (size, bottom) = (draft.size(), draft.size().height - 1);
    let lowest_rows = |cells: &mut dyn Iterator<Item = Cell>| {
        let mut rows = vec![None; size.width as usize];
        cells.for_each(|cell| rows[cell.x as usize] = rows[cell.x as usize].max(Some(cell.y)));
        rows
    };
    let drawn = lowest_rows(&mut draft.template.route.cells());
    let fitted = lowest_rows(&mut fitted_route.steps().iter().map(|step| step.cell));
    let height = |x: &i32| drawn[*x as usize].map_or(0, |y| bottom - 1 - y);
    let columns = Vec::from_iter(0..size.width);
    for stretch in columns.chunk_by(|a, b| (height(a) >= HIGH_FLOOR) == (height(b) >= HIGH_FLOOR)) {
        let is_high = height(&stretch[0]) >= HIGH_FLOOR && stretch.len() >= SHORTEST_STRETCH;
        for &x in stretch.iter().filter(|x| height(x) > 0) {
            let Some(floor) = fitted[x as usize].map(|y| Cell::new(x, y + 1)) else { continue };
            // A fall from open air is fatal, so an easy level has more hills.
            let ease =
                draft.settings.difficulty.map_or(0.0, |it| 0.5 - it.at(x as usize, columns.len()));
            let percent = draft.habits.hill_percent(bottom - floor.y) as f32 + 200.0 * ease;
            let is_hill = draft.limits.at(floor).is_within(Roles::FLOOR)
                && random.fork((x / COLUMNS_ALIKE) as u64).chance(percent as u32);
            for cell in (floor.y..=bottom).map(|y| Cell { y, ..floor }) {
                if is_hill && draft.limits.narrow(CellNeed::new(cell, Roles::SOLID)) {
                    draft.chosen.extend(draft.habits.ground.map(|tile| (cell, tile)));
                } else if is_high {
                    draft.limits.narrow(CellNeed::new(cell, !Roles::FLOOR));
                }
            }
        }
    }
}
