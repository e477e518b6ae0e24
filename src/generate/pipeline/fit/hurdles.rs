//! Pits and blocks along a side-scroller's route, so that a flat stroke does not give a flat level.

use crate::game::Roles;
use crate::generate::draft::LevelDraft;
use crate::level::{Grid, Region, Route, Size};
use crate::random::HashedRandom;
use crate::rules::CellNeed;
use crate::solve::FittedRoute;

/// There is at most one hurdle in this many columns. Fewer makes a busier level.
const SPACING: i32 = 11;
/// What a fitted route pays for ignoring a hurdle. It is more than a jump costs.
const PRICE: u32 = 60;

/// Regions that the fitted route should leave open or solid. It may overrule any of them.
pub(crate) struct Hurdles {
    hurdles: Vec<(Region, Roles)>,
    wanted_roles: Grid<Roles>,
}

impl Hurdles {
    pub fn none(size: Size) -> Self {
        Self { hurdles: Vec::new(), wanted_roles: Grid::filled(size, Roles::ANY) }
    }

    pub fn along(route: &Route, size: Size, random: HashedRandom) -> Self {
        let mut lowest = vec![None; size.width as usize];
        for cell in route.cells() {
            lowest[cell.x as usize] =
                lowest[cell.x as usize].max(Some(cell.y.min(size.height - 2)));
        }
        let stroke_row = |x: i32| lowest.get(x as usize).copied().flatten();

        let mut all = Self::none(size);
        for stretch in 0..(size.width - 2) / SPACING {
            let random = random.fork(stretch as u64);
            let x = stretch * SPACING + 5 + random.fork(0).below(4) as i32;
            let extra = i32::from(random.fork(1).chance(65));
            let Some(y) =
                stroke_row(x).filter(|_| stroke_row(x - 3).and(stroke_row(x + 4)).is_some())
            else {
                continue;
            };
            let is_level = (x - 2..x + 4).all(|x| stroke_row(x) == Some(y));
            let (region, roles) = match random.fork(2).below(100) {
                0..40 => (Region::new(x, y - 2, 2 + extra, size.height - y + 2), !Roles::FLOOR),
                // The block's last row is the floor that it stands on.
                40..80 if is_level => (Region::new(x, y - extra, 2, 2 + extra), Roles::SOLID),
                _ => continue,
            };
            region.cells().for_each(|cell| all.wanted_roles.set(cell, roles));
            all.hurdles.push((region, roles));
        }
        all
    }

    /// What it costs to need something that a hurdle stands in the way of.
    pub fn price(&self, need: CellNeed) -> u32 {
        if self.wanted_roles[need.cell].overlaps(need.roles) { 0 } else { PRICE }
    }

    /// Holds the level to each hurdle that the fitted route crosses and has left room for.
    pub fn build(&self, draft: &mut LevelDraft<'_>, fitted_route: &FittedRoute) {
        for &(region, roles) in &self.hurdles {
            let cells = region.intersection(draft.size().region()).cells();
            if fitted_route.steps().iter().any(|step| step.cell.x == region.x) {
                draft
                    .limits
                    .narrow_all(&cells.map(|cell| CellNeed::new(cell, roles)).collect::<Vec<_>>());
            }
        }
    }
}
