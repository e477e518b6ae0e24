//! What a level's tiles must satisfy before art is added, in a form that the resampler can work on.
//!
//! To add a constraint, implement [`Constraint`] in a file here, and list it in [`for_generating`].
//!
//! In a game of maps, the art may then reshape cells, and only playability and sense are checked
//! again, in `prove`. Raw samples and VGDL games skip the constraints, and `repair` has a list of its own.

mod ambush;
mod counts;
mod dead_ends;
mod locked_places;
mod locks;
mod memo;
mod playability;
mod shortcuts;
mod structures;
mod surroundings;

use ambush::CalmStart;
pub(crate) use counts::CountInRange;
pub(crate) use dead_ends::NoDeadEnds;
pub(crate) use locked_places::LockedReachable;
pub(crate) use playability::Playability;
pub(crate) use shortcuts::NoShortcut;
pub(crate) use structures::WholeStructures;

use crate::game::Role;
use crate::generate::Error;
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::generate::methods::Sampler;
use crate::level::{Cell, Grid, Region, Tile};
use crate::random::HashedRandom;
use crate::rules::CellNeed;
use crate::solve::{Monitor, Playthrough, RepairEffort, Solver, StructureEdges, Violation};

/// Finding a shortcut means solving a level afresh, which in a larger one costs far more than growing it.
const MOST_CELLS_FOR_SHORTCUTS: usize = 50_000;

/// Something that a level must satisfy.
pub(crate) trait Constraint {
    /// The label of each change that is made for it, such as "Set the count of gold".
    fn purpose(&self) -> String;

    /// Whether a level that still breaks it is better than none. The designer's locks or route
    /// may rule out any level that does not.
    fn is_optional(&self) -> bool {
        false
    }

    /// How badly a level breaks it, and where.
    fn assess(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Assessment;

    /// A change that is sure to help, for when plain resampling has not. There may be none.
    fn remedy(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        assessment: &Assessment,
        sampler: &dyn Sampler,
        random: HashedRandom,
    ) -> Option<Remedy>;

    /// The error for a level that still breaks it.
    fn error(&self, _: &LevelDraft<'_>, _: &Grid<Tile>) -> Error {
        Error::Unmet {
            cause: format!("it failed to {}", self.purpose().to_lowercase()),
            region: None,
        }
    }
}

/// How badly a level breaks a constraint.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assessment {
    /// 0 if it does not.
    pub cost: u32,
    /// Where a plain new sample stands a fair chance of lowering the cost, the best first.
    pub regions: Vec<Region>,
    /// If the constraint is playability, how play went. It is too slow to work out twice.
    pub playthrough: Option<Playthrough>,
    /// What the designer is told, if a constraint of sense is left broken.
    pub warnings: Vec<Violation>,
}

impl Assessment {
    fn costing(cost: usize) -> Self {
        Self { cost: cost as u32, ..Self::default() }
    }
}

/// A change that lowers a constraint's cost. The sampler picks the tiles where it can.
pub(crate) enum Remedy {
    /// Limit cells to these roles for the rest of the attempt.
    Limit(Vec<CellNeed>),
    /// Give cells these roles now. A later remedy may take them back.
    Swap(Vec<CellNeed>),
    /// Set these very tiles, and resample the cells that have none.
    Place(Vec<(Cell, Option<Tile>)>),
    /// Several of these, in order.
    All(Vec<Remedy>),
}

impl Remedy {
    /// Carries it out, and gives the new tiles.
    pub fn apply(
        &self,
        draft: &mut LevelDraft<'_>,
        tiles: &Grid<Tile>,
        sampler: &dyn Sampler,
        random: HashedRandom,
    ) -> Grid<Tile> {
        let mut hold = |needs: &[CellNeed]| -> PartialTiles {
            for &need in needs {
                draft.limits.narrow(need);
            }
            let cells = needs.iter().map(|need| need.cell);
            draft.erase(
                tiles,
                cells.filter(|&cell| tiles.get(cell).is_some_and(|tile| !draft.allows(cell, tile))),
            )
        };
        match self {
            Self::Limit(needs) => {
                let partial = hold(needs);
                sampler.fill(draft, partial, random)
            }
            Self::Swap(needs) => {
                Self::Limit(needs.clone()).apply(&mut draft.clone(), tiles, sampler, random)
            }
            Self::All(all) => all
                .iter()
                .fold(tiles.clone(), |tiles, one| one.apply(draft, &tiles, sampler, random)),
            Self::Place(placed) => {
                let mut partial = tiles.map(Some);
                placed.iter().for_each(|&(cell, tile)| partial.set(cell, tile));
                sampler.fill(draft, partial, random)
            }
        }
    }
}

/// The constraints on a generated level, the cheapest to assess first.
pub(crate) fn for_generating<'a, R: Solver>(
    rules: &'a R,
    draft: &LevelDraft<'_>,
    first_sample: &Grid<Tile>,
    monitor: &'a Monitor,
) -> Result<Vec<Box<dyn Constraint + 'a>>, Error> {
    let mut all: Vec<Box<dyn Constraint>> =
        vec![Box::new(locks::LocksKept), Box::new(WholeStructures(StructureEdges::Whole))];
    let mut most_items = u32::MAX;
    for count in CountInRange::all_of_draft(draft, first_sample)? {
        most_items = if count.role == Role::Item { *count.range.end() } else { most_items };
        all.push(Box::new(count));
    }
    // In a sketch that is all new, each thing has come with its surroundings.
    if draft.sketched.is_none() || draft.is_partial {
        all.push(Box::new(surroundings::UsualSurroundings));
    }
    if draft.game.definition().has_ambushes != Some(true) {
        all.push(Box::new(CalmStart));
    }
    // Among many locks, or under the floors of a route, the only way may be a long one.
    let is_open = draft.is_mostly_free() && !draft.is_partial && draft.fitted_route.is_none();
    let is_nearby = is_open && draft.game.body().is_some();
    let effort = if is_nearby { RepairEffort::Nearby } else { RepairEffort::Quick };
    all.push(Box::new(Playability::new(rules, effort, monitor)));
    let is_searchable = draft.size().area() <= MOST_CELLS_FOR_SHORTCUTS;
    if draft.fitted_route.is_some() && !draft.settings.allows_shortcuts && is_searchable {
        all.push(Box::new(NoShortcut::new(rules, most_items, monitor)));
    }
    if !draft.locked_places.is_empty() {
        all.push(Box::new(LockedReachable { rules, monitor }));
    }
    all.push(Box::new(NoDeadEnds::new(rules, monitor)));
    Ok(all)
}
