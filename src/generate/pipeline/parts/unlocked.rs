//! Regrowing a small part of a very large level. The rest is solved once, and keeps that solution.

use super::{JoinedParts, Part, TRIES, even, without};
use crate::budget::Budget;
use crate::game::{LevelAxis, Movement, Role};
use crate::generate::draft::LevelDraft;
use crate::generate::pipeline::Pipeline;
use crate::generate::{Generated, Settings};
use crate::level::{Cell, Markers, Region};
use crate::random::HashedRandom;
use crate::rules::{Board, CellNeed, Solution, Step, Terrain, WinPlace};
use crate::solve::{Monitor, Solver};

/// How many locked cells around the free ones are played with them: room for a jump.
const MARGIN: i32 = 10;
/// How many states solving the level as it was may take, for each of its cells.
const STATES_PER_CELL: u64 = 400;

impl Pipeline<'_> {
    pub(super) fn run_unlocked_part<R: Solver>(
        self,
        rules: &R,
        draft: &LevelDraft<'_>,
    ) -> Option<Generated> {
        let free = Region::bounding(draft.size().cells().filter(|&it| draft.is_free(it)))?;
        let around = surroundings(draft, free);
        // Counts are of the whole level, and so are not a part's to meet.
        if !is_small(draft, around) || !draft.settings.counts.is_empty() {
            return None;
        }
        let board = draft.board(draft.template.tiles());
        let old = any_win(rules, &board, self.monitor)?;

        // The stretch that is played anew runs from a place to stand before the part to one after it.
        let (steps, stands) = (old.steps(), |step: &Step| {
            rules.can_rest(&board, step.cell) && !draft.is_free(step.cell)
        });
        let (first, last) = [free.grown(1, 1), around].into_iter().find_map(|region| {
            let is_inside = |step: &Step| region.contains(draft.size().clamp(step.cell));
            steps.iter().position(is_inside).zip(steps.iter().rposition(is_inside))
        })?;
        let first = steps[..=first].iter().rposition(stands).unwrap_or(0);
        let last = steps[last..].iter().position(stands).map_or(steps.len() - 1, |it| last + it);
        let stretch = Region::bounding(steps[first..=last].iter().map(|it| it.cell))?;
        let region = around.union(surroundings(draft, stretch));
        if !is_small(draft, region) {
            return None;
        }

        let ends = Markers {
            start: (first > 0).then(|| steps[first].cell),
            goal: (last < steps.len() - 1).then(|| steps[last].cell),
        };
        let is_left_out = |&item: &Cell| {
            region.contains(item)
                && !draft.is_free(item)
                && steps[first..=last].iter().all(|it| it.cell != item)
        };
        let left_out = Vec::from_iter(board.items().iter().copied().filter(is_left_out));
        let actions = |steps: &[Step]| Vec::from_iter(steps.iter().map(|it| it.action));
        // The part does not know how much stamina the player brings, or needs afterwards.
        (0..TRIES).find_map(|number| {
            let seed = HashedRandom::new(draft.settings.seed).fork(number).below(u32::MAX).into();
            let part = Part {
                region,
                ends,
                needs: needs(draft, region, ends),
                left_out: left_out.clone(),
                settings: Settings { seed, ..draft.settings.clone() },
            };
            let mut joined =
                JoinedParts { actions: actions(&steps[1..=first]), ..JoinedParts::new(draft) };
            joined.wait_for_turn(draft, 0);
            self.add_part(rules, draft, &part, &mut joined)?;
            joined.wait_for_turn(draft, last as isize);
            joined.actions.extend(actions(&steps[last + 1..]));
            joined.proven(rules, draft)
        })
    }
}

/// The win that is quickest to find. Nothing is spent on why there is none.
fn any_win<R: Solver>(rules: &R, board: &Board, monitor: &Monitor) -> Option<Solution> {
    let start = board.start().filter(|_| board.finish() != WinPlace::Nowhere)?;
    let budget = Budget::new(STATES_PER_CELL * board.size().area() as u64, monitor);
    let greedy = rules.allows_greedy_search(board).then(|| budget.clone().greedy());
    greedy.into_iter().chain([budget]).find_map(|mut budget| {
        let outcome = rules.search(board, &rules.start(board, start), &mut budget);
        Solution::replay(rules, board, start, &outcome.actions)
    })
}

/// A region with its margin. In a jumping game it spans the level, whose edges are part of the rules.
fn surroundings(draft: &LevelDraft<'_>, region: Region) -> Region {
    let (size, movement) = (draft.size(), draft.game.movement());
    let grown = match movement.axis().filter(|_| matches!(movement, Movement::Jumping { .. })) {
        Some(LevelAxis::Horizontal) => region.grown(MARGIN, size.height),
        Some(LevelAxis::Vertical) => region.grown(size.width, MARGIN),
        None => region.grown(MARGIN, MARGIN),
    };
    let Region { x, y, .. } = grown;
    grown.union(Region::at(Cell::new(even(x), even(y)))).intersection(size.region())
}

fn is_small(draft: &LevelDraft<'_>, region: Region) -> bool {
    2 * region.size().area() <= draft.size().area()
}

/// A start or a goal that lies outside the part must not get a twin inside it.
fn needs(draft: &LevelDraft<'_>, region: Region, ends: Markers) -> Vec<CellNeed> {
    let free = || region.cells().filter(|&it| draft.is_free(it));
    let outside = [(Role::Start, ends.start), (Role::Goal, ends.goal)]
        .into_iter()
        .filter(|it| it.1.is_some());
    outside.flat_map(|(role, _)| without(role, free())).collect()
}
