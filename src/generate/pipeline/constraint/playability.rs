//! The level can be won, by way of its route if it has one.

use std::cell::RefCell;

use super::{Assessment, Constraint, Remedy};
use crate::budget::Budget;
use crate::game::{Movement, Role, WonBy};
use crate::generate::Error;
use crate::generate::draft::LevelDraft;
use crate::generate::methods::Sampler;
use crate::generate::pipeline::add_doors::key_on;
use crate::level::{Cell, Grid, Region, Tile};
use crate::random::HashedRandom;
use crate::rules::{Board, CellNeed, Solution};
use crate::solve::{Monitor, Obstacle, Playthrough, RepairEffort, Solver, Verdict, plan_repair};

/// How many states one search gets, for each cell of the level. With fewer, more levels that could
/// be won are changed anyway.
const STATES_PER_CELL: u64 = 400;
/// The columns and rows around an unreachable item that are sampled again. A wider margin is
/// likelier to make a way to it, and to break something else.
const RESAMPLE_MARGIN: (i32, i32) = (3, 2);

/// How many obstacles are looked at for one that can be repaired, or for one that cannot.
const OBSTACLES_TRIED: usize = 4;
/// Greedy repairs that are further apart than this cannot interfere, and so are made in the same
/// round.
const APART: i32 = 40;

/// The constraint that the level can be won. Its remedy is a planned repair.
pub(crate) struct Playability<'a, R> {
    pub rules: &'a R,
    effort: RepairEffort,
    monitor: &'a Monitor,
    /// The last win that an assessment has found.
    last_win: RefCell<Option<Solution>>,
}

impl<'a, R: Solver> Playability<'a, R> {
    pub fn new(rules: &'a R, effort: RepairEffort, monitor: &'a Monitor) -> Self {
        Self { rules, effort, monitor, last_win: RefCell::default() }
    }

    pub fn playthrough(&self, draft: &LevelDraft<'_>, board: &Board) -> Playthrough {
        Playthrough::run(
            self.rules,
            board,
            draft.fitted_route.as_ref(),
            &mut self.budget(draft, board),
        )
    }

    /// Whether no win is found even by a player who ignores the route.
    pub fn is_stuck_from_start(&self, draft: &LevelDraft<'_>, board: &Board) -> bool {
        let search = |start| {
            let start = self.rules.start(board, start);
            self.rules.search_quickly(board, &start, &mut self.budget(draft, board))
        };
        board.start().is_none_or(|start| search(start).is_err())
    }

    /// The remedy for a door that has no key, if that is among some obstacles.
    pub fn key_for(
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        obstacles: &[Obstacle],
    ) -> Option<Remedy> {
        let [Obstacle::Locked { trail, .. }] = obstacles else { return None };
        let (cell, key) = key_on(trail, draft, tiles, HashedRandom::new(draft.settings.seed))?;
        Some(Remedy::Place(vec![(cell, Some(key))]))
    }

    /// What would remove one obstacle, for a player who has got to `from`.
    pub fn needs(
        &self,
        draft: &LevelDraft<'_>,
        board: &Board,
        from: Cell,
        obstacle: &Obstacle,
    ) -> Option<Vec<CellNeed>> {
        plan_repair(
            self.rules,
            board,
            &draft.limits,
            (from, obstacle),
            self.effort,
            &mut self.budget(draft, board),
        )
    }

    /// The needs that remove the nearest obstacle, since a way to it often opens the way to the
    /// rest. Greedy repairs are local, so those of distant obstacles are added too.
    fn passages(
        &self,
        draft: &LevelDraft<'_>,
        board: &Board,
        from: Cell,
        obstacles: &[Obstacle],
    ) -> Option<Vec<CellNeed>> {
        let mut queue: Vec<_> =
            obstacles.iter().map(|obstacle| (obstacle.region(board).centre(), obstacle)).collect();
        tiny_sort::stable::sort_by_key(&mut queue, |(place, _)| place.distance(from));
        // With no route, the player can reach every item that is not itself an obstacle, so a
        // repair may start from the nearest of those.
        let is_local = self.is_greedy(draft, board) && draft.fitted_route.is_none();
        let passed = board.items().iter().filter(|&&item| queue.iter().all(|&(at, _)| at != item));

        let (mut needs, mut mended) = (Vec::new(), Vec::<Cell>::new());
        for (tried, &(place, obstacle)) in queue.iter().enumerate() {
            let is_remote = |other: &Cell| is_local && other.distance(place) > APART;
            if mended.is_empty() && tried >= OBSTACLES_TRIED || !mended.iter().all(is_remote) {
                continue;
            }
            let bases = passed.clone().filter(|_| is_remote(&from)).chain([&from]);
            let base = bases.min_by_key(|base| base.distance(place))?;
            if let Some(more) = self.needs(draft, board, *base, obstacle) {
                needs.extend(more);
                mended.push(place);
            }
        }
        (!mended.is_empty()).then_some(needs)
    }

    /// Most changes for other constraints leave the way alone, and a replay is far quicker than a search.
    fn replay_last_win(&self, draft: &LevelDraft<'_>, board: &Board) -> Option<Solution> {
        let last = self.last_win.take().filter(|_| draft.fitted_route.is_none())?;
        Solution::replay(self.rules, board, board.start()?, &last.actions())
    }

    fn is_greedy(&self, draft: &LevelDraft<'_>, board: &Board) -> bool {
        self.effort != RepairEffort::Fewest
            && draft.is_greedy
            && self.rules.allows_greedy_search(board)
    }

    fn budget(&self, draft: &LevelDraft<'_>, board: &Board) -> Budget<'_> {
        let budget =
            Budget::new(STATES_PER_CELL * draft.size().area().max(500) as u64, self.monitor);
        if self.is_greedy(draft, board) { budget.greedy() } else { budget }
    }
}

impl<R: Solver> Constraint for Playability<'_, R> {
    fn purpose(&self) -> String {
        "Make a way through".into()
    }

    fn assess(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Assessment {
        let board = draft.board(tiles);
        let replayed = self.replay_last_win(draft, &board).map(Playthrough::Won);
        let playthrough = replayed.unwrap_or_else(|| self.playthrough(draft, &board));
        if let Playthrough::Won(solution) = &playthrough {
            self.last_win.replace(Some(solution.clone()));
        }
        let Playthrough::Stuck { from, obstacles } = &playthrough else {
            return Assessment { playthrough: Some(playthrough), ..Assessment::default() };
        };
        // Failing on the way to the route is worse than anything that comes after it.
        let is_early = draft.fitted_route.is_some() && *from == board.start();
        let penalty = if is_early { draft.size().area() as u32 } else { 0 };
        Assessment {
            cost: penalty + obstacles.iter().map(|obstacle| obstacle.cost(&board)).sum::<u32>(),
            regions: obstacles
                .iter()
                .filter_map(|obstacle| region_to_resample(obstacle, &board))
                .collect(),
            playthrough: Some(playthrough),
            warnings: Vec::new(),
        }
    }

    fn remedy(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        assessment: &Assessment,
        _: &dyn Sampler,
        _: HashedRandom,
    ) -> Option<Remedy> {
        let board = draft.board(tiles);
        let Playthrough::Stuck { from: Some(from), obstacles } = assessment.playthrough.clone()?
        else {
            return None;
        };
        if obstacles
            .iter()
            .all(|obstacle| matches!(obstacle, Obstacle::Starves { .. } | Obstacle::Caught { .. }))
        {
            // These take a tile each, and do not get in each other's way, so all are repaired at
            // once.
            let needs =
                obstacles.iter().filter_map(|obstacle| self.needs(draft, &board, from, obstacle));
            return needs.reduce(|all, more| [all, more].concat()).map(Remedy::Limit);
        }
        Self::key_for(draft, tiles, &obstacles)
            .or_else(|| self.passages(draft, &board, from, &obstacles).map(Remedy::Limit))
    }

    fn error(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Error {
        let board = draft.board(tiles);
        let obstacle = match self.playthrough(draft, &board) {
            Playthrough::Stuck { obstacles, .. } => {
                let is_hopeless = |obstacle: &&Obstacle| {
                    board
                        .start()
                        .is_none_or(|from| self.needs(draft, &board, from, obstacle).is_none())
                };
                obstacles
                    .iter()
                    .take(OBSTACLES_TRIED)
                    .find(is_hopeless)
                    .or(obstacles.first())
                    .cloned()
            }
            Playthrough::Won(_) => None,
        };
        let violation = obstacle.unwrap_or(Obstacle::Undecided(None)).describe(
            draft.game,
            &board,
            Verdict::Unknown,
        );
        let region = Some(violation.region).filter(|&region| region != draft.size().region());
        let place =
            region.map(|region| format!(" (at {}, {})", region.x, region.y)).unwrap_or_default();
        let may_be_fought = draft.game.reading().is_some()
            && draft.game.won_by() != Some(WonBy::Other)
            && !matches!(draft.game.movement(), Movement::Jumping { .. })
            && draft.game.roles().contains(Role::Enemy);
        let advice = match () {
            () if draft.is_partial => "select more of the level, or unlock some tiles",
            () if draft.template.locks().values().contains(&true) => "unlock some tiles",
            () if !draft.template.route.is_empty() => "try another seed, or a gentler route",
            () if may_be_fought => {
                "try another seed or a larger level, or say that the game is won by fights or \
                 puzzles (new-game --won-by other)"
            }
            () => "try another seed, or a larger level",
        };
        Error::Unmet {
            cause: format!("{}{place}; {advice}", violation.message.to_lowercase()),
            region,
        }
    }
}

fn region_to_resample(obstacle: &Obstacle, board: &Board) -> Option<Region> {
    match obstacle {
        Obstacle::Unreachable(_) | Obstacle::LeftBehind(_) | Obstacle::Bottleneck { .. } => {
            Some(obstacle.region(board).grown(RESAMPLE_MARGIN.0, RESAMPLE_MARGIN.1))
        }
        Obstacle::Blocked { furthest, .. } => Some(
            Region::at(*furthest)
                .grown(6, 5)
                .union(obstacle.region(board))
                .intersection(Region::at(*furthest).grown(12, 12)),
        ),
        _ => None,
    }
}
