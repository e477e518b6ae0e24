//! The level can be won, by way of its route if it has one.

use super::{Assessment, Constraint, Remedy};
use crate::budget::Budget;
use crate::generate::Error;
use crate::generate::draft::LevelDraft;
use crate::generate::methods::Sampler;
use crate::level::{Cell, Grid, Region, Tile};
use crate::random::HashedRandom;
use crate::rules::{Board, CellNeed};
use crate::solve::{Monitor, Obstacle, Playthrough, RepairEffort, Solver, Verdict, mend};

/// How many states one search gets, for each cell of the level.
const STATES_PER_CELL: u64 = 400;
/// How much a hitch that is only a cell is widened, so that a new sample can make a way to it.
const ELBOW_ROOM: (i32, i32) = (3, 2);

/// How many hitches are looked at for one that can be mended, or for one that cannot.
const HITCHES_TRIED: usize = 4;
/// Hasty passages to places that are further apart than this do not get in each other's way.
const APART: i32 = 40;

pub(crate) struct Playability<'a, R> {
    pub rules: &'a R,
    pub thrift: RepairEffort,
    pub monitor: &'a Monitor,
}

impl<R: Solver> Playability<'_, R> {
    pub fn trial(&self, site: &LevelDraft<'_>, board: &Board) -> Playthrough {
        Playthrough::run(self.rules, board, site.course.as_ref(), &mut self.budget(site, board))
    }

    /// What would remove one hitch, for a player who has got to `from`.
    pub fn needs(
        &self,
        site: &LevelDraft<'_>,
        board: &Board,
        from: Cell,
        hitch: &Obstacle,
    ) -> Option<Vec<CellNeed>> {
        mend(
            self.rules,
            board,
            &site.limits,
            (from, hitch),
            self.thrift,
            &mut self.budget(site, board),
        )
    }

    /// What would remove the nearest hitch, since a way to it often opens the way to the rest.
    /// A hasty passage is local, so those for far-off hitches come with it.
    fn passages(
        &self,
        site: &LevelDraft<'_>,
        board: &Board,
        from: Cell,
        hitches: &[Obstacle],
    ) -> Option<Vec<CellNeed>> {
        let mut queue: Vec<_> =
            hitches.iter().map(|hitch| (hitch.region(board).centre(), hitch)).collect();
        queue.sort_by_key(|(place, _)| place.distance(from));
        // Where there is no course, the best run passes every item that no hitch is about.
        let is_local = self.is_hasty(site, board) && site.course.is_none();
        let passed = board.items().iter().filter(|&&item| queue.iter().all(|&(at, _)| at != item));

        let (mut needs, mut mended) = (Vec::new(), Vec::<Cell>::new());
        for (tried, &(place, hitch)) in queue.iter().enumerate() {
            let is_remote = |other: &Cell| is_local && other.distance(place) > APART;
            if mended.is_empty() && tried >= HITCHES_TRIED || !mended.iter().all(is_remote) {
                continue;
            }
            let bases = passed.clone().filter(|_| is_remote(&from)).chain([&from]);
            let base = bases.min_by_key(|base| base.distance(place))?;
            if let Some(more) = self.needs(site, board, *base, hitch) {
                needs.extend(more);
                mended.push(place);
            }
        }
        (!mended.is_empty()).then_some(needs)
    }

    fn is_hasty(&self, site: &LevelDraft<'_>, board: &Board) -> bool {
        self.thrift == RepairEffort::Quick && site.is_hasty && self.rules.may_hurry(board)
    }

    fn budget(&self, site: &LevelDraft<'_>, board: &Board) -> Budget<'_> {
        let budget =
            Budget::new(STATES_PER_CELL * site.size().area().max(500) as u64, self.monitor);
        if self.is_hasty(site, board) { budget.hasty() } else { budget }
    }
}

impl<R: Solver> Constraint for Playability<'_, R> {
    fn purpose(&self) -> String {
        "Make a way through".into()
    }

    fn assess(&self, site: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Assessment {
        let board = site.board(tiles);
        let trial = self.trial(site, &board);
        let Playthrough::Stuck { from, hitches } = &trial else {
            return Assessment { trial: Some(trial), ..Assessment::default() };
        };
        // Failing on the way to the route is worse than anything that comes after it.
        let is_early = site.course.is_some() && *from == board.start();
        let penalty = if is_early { site.size().area() as u32 } else { 0 };
        Assessment {
            cost: penalty + hitches.iter().map(|hitch| hitch.cost(&board)).sum::<u32>(),
            regions: hitches.iter().filter_map(|hitch| region_to_resample(hitch, &board)).collect(),
            trial: Some(trial),
        }
    }

    fn remedy(
        &self,
        site: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        assessment: &Assessment,
        _: &dyn Sampler,
        _: HashedRandom,
    ) -> Option<Remedy> {
        let board = site.board(tiles);
        let Playthrough::Stuck { from: Some(from), hitches } = assessment.trial.clone()? else {
            return None;
        };
        if hitches
            .iter()
            .all(|hitch| matches!(hitch, Obstacle::Starves { .. } | Obstacle::Caught { .. }))
        {
            // These take a tile each, and do not get in each other's way, so all are mended at once.
            let needs = hitches.iter().filter_map(|hitch| self.needs(site, &board, from, hitch));
            return needs.reduce(|all, more| [all, more].concat()).map(Remedy::Limit);
        }
        self.passages(site, &board, from, &hitches).map(Remedy::Limit)
    }

    fn complaint(&self, site: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Error {
        let board = site.board(tiles);
        let hitch = match self.trial(site, &board) {
            Playthrough::Stuck { hitches, .. } => {
                let is_hopeless = |hitch: &&Obstacle| {
                    board.start().is_none_or(|from| self.needs(site, &board, from, hitch).is_none())
                };
                hitches.iter().take(HITCHES_TRIED).find(is_hopeless).or(hitches.first()).cloned()
            }
            Playthrough::Won(_) => None,
        };
        let violation = hitch.unwrap_or(Obstacle::Undecided(None)).describe(
            site.game,
            &board,
            Verdict::Unknown,
        );
        let region = Some(violation.region).filter(|&region| region != site.size().region());
        let place =
            region.map(|region| format!(" (at {}, {})", region.x, region.y)).unwrap_or_default();
        Error::Unmet {
            cause: format!(
                "{}{place}; unlock some tiles or give it more room",
                violation.message.to_lowercase()
            ),
            region,
        }
    }
}

fn region_to_resample(hitch: &Obstacle, board: &Board) -> Option<Region> {
    match hitch {
        Obstacle::Unreachable(_) | Obstacle::LeftBehind(_) | Obstacle::Bottleneck { .. } => {
            Some(hitch.region(board).grown(ELBOW_ROOM.0, ELBOW_ROOM.1))
        }
        Obstacle::Blocked { furthest, .. } => Some(
            Region::at(*furthest)
                .grown(6, 5)
                .union(hitch.region(board))
                .intersection(Region::at(*furthest).grown(12, 12)),
        ),
        _ => None,
    }
}
