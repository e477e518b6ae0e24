//! Pits, blocks and steps along a side-scroller's route, so that a flat stroke does not give a flat level.

use crate::game::{Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::level::{Grid, Region, Tile};
use crate::random::HashedRandom;
use crate::rules::CellNeed;
use crate::solve::FittedRoute;

/// There is at most one hurdle in this many columns. Fewer makes a busier level.
const SPACING: i32 = 11;
/// What a fitted route pays for ignoring a hurdle. It is more than a jump costs.
const PRICE: u32 = 60;
/// At the highest difficulty, a pit is this share of the widest that the player can clear.
const WIDEST_SHARE: f32 = 0.8;
/// A longer jump would rise too far above the stroke to be following it.
const WIDEST_ON_ROUTE: i32 = 4;

/// Regions that the fitted route should leave open or solid. It may overrule any of them.
pub(crate) struct Hurdles {
    hurdles: Vec<(Region, Roles)>,
    wanted_roles: Grid<Roles>,
}

impl Hurdles {
    /// The hurdles along a draft's route or, with none, along the bottom of its level. A sketch has
    /// hurdles of its own, and gets more pits only for a difficulty, and only if it has some.
    pub fn along(draft: &LevelDraft<'_>, random: HashedRandom) -> Self {
        let (size, difficulty, route) =
            (draft.size(), draft.settings.difficulty, &draft.template.route);
        let mut all = Self { hurdles: Vec::new(), wanted_roles: Grid::filled(size, Roles::ANY) };
        let has_pits = |tiles: &Grid<Tile>| {
            tiles
                .rows()
                .last()
                .into_iter()
                .flatten()
                .any(|&tile| draft.game.role(tile) == Role::Open)
        };
        let suits_sketch = draft
            .sketched
            .as_ref()
            .is_none_or(|it| difficulty.is_some() && has_pits(it) && !route.is_empty());
        if !draft.game.movement().is_side_scroller() || !suits_sketch {
            return all;
        }
        let mut lowest = vec![route.is_empty().then_some(size.height - 2); size.width as usize];
        for cell in route.cells() {
            lowest[cell.x as usize] =
                lowest[cell.x as usize].max(Some(cell.y.min(size.height - 2)));
        }
        let stroke_row = |x: i32| lowest.get(x as usize).copied().flatten();
        let widest = (draft.game.movement().widest_gap() as f32 * WIDEST_SHARE)
            .clamp(1.0, if route.is_empty() { SPACING - 4 } else { WIDEST_ON_ROUTE } as f32);

        for stretch in 0..(size.width - 2) / SPACING {
            let random = random.for_purpose("hurdles").fork(stretch as u64);
            let extra = i32::from(random.fork(1).chance(65));
            let (pit_percent, width) = match difficulty
                .map(|it| it.at((stretch * SPACING) as usize, (size.width - SPACING) as usize))
            {
                Some(hard) => ((100.0 * hard) as u32, (1.0 + hard * (widest - 1.0)).round() as i32),
                None => (40, 2 + extra),
            };
            let x = stretch * SPACING
                + 5
                + random.fork(0).below((SPACING - width - 1).min(4) as u32) as i32;
            let is_inside = stroke_row(x - 3).and(stroke_row(x + width.max(3) + 1)).is_some();
            let Some(y) = stroke_row(x).filter(|_| is_inside) else { continue };
            let is_level = (x - 2..x + 4).all(|x| stroke_row(x) == Some(y));
            let has_blocks = is_level && draft.sketched.is_none() && !route.is_empty();
            // A block's last row is the floor that it stands on.
            let block = |dx, width, rows| Region::new(x + dx, y + 1 - rows, width, rows + 1);
            match random.fork(2).below(100) {
                dice if dice < pit_percent => {
                    all.add(Region::new(x, y - 2, width, size.height - y + 2), !Roles::FLOOR);
                    // With no route to keep them open, a chain would build towers at the pit's edges.
                    if route.is_empty() {
                        all.add(Region::new(x - 2, y - 4, width + 4, 5), !Roles::FLOOR);
                    }
                }
                ..62 if has_blocks => all.add(block(0, 2, 2), Roles::SOLID),
                ..80 if has_blocks => {
                    (0..2 + extra).for_each(|step| all.add(block(step, 1, step + 1), Roles::SOLID));
                }
                _ => {}
            }
        }
        // A chain that has begun a pit may not end it, so with no route to need floors they are held.
        if route.is_empty() {
            let bottom = Region::new(0, size.height - 1, size.width, 1).cells();
            let ground =
                Vec::from_iter(bottom.filter(|&cell| all.wanted_roles[cell] == Roles::ANY));
            ground.into_iter().for_each(|cell| all.add(Region::at(cell), Roles::SOLID));
        }
        all
    }

    fn add(&mut self, region: Region, roles: Roles) {
        region.cells().for_each(|cell| self.wanted_roles.set(cell, roles));
        self.hurdles.push((region, roles));
    }

    /// What it costs to need something that a hurdle stands in the way of.
    pub fn price(&self, need: CellNeed) -> u32 {
        if self.wanted_roles[need.cell].overlaps(need.roles) { 0 } else { PRICE }
    }

    /// Holds the level to each hurdle that the fitted route, if there is one, crosses and has left room for.
    pub fn build(&self, draft: &mut LevelDraft<'_>, fitted_route: Option<&FittedRoute>) {
        for &(region, roles) in &self.hurdles {
            let cells = region.intersection(draft.size().region()).cells();
            if fitted_route.is_none_or(|it| it.steps().iter().any(|step| step.cell.x == region.x)) {
                draft
                    .limits
                    .narrow_all(&cells.map(|cell| CellNeed::new(cell, roles)).collect::<Vec<_>>());
            }
        }
    }
}
