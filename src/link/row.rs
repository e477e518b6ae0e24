//! Linking a row of segments, seam by seam.
//!
//! The paper links pairs, and strings the pairs together, which can leave a player without the
//! stamina that the next pair counted on. Here each link is tried from the states in which the
//! player really leaves everything before it.

use std::borrow::Cow;

use super::candidates::Seam;
use super::likelihood::SliceModel;
use super::segment::STATES_PER_CELL;
use super::{Error, Linked, Options, Segment, assemble, in_a_row};
use crate::budget::Budget;
use crate::game::Game;
use crate::generate::{Slice, Slicing};
use crate::level::{Grid, Level, Markers, Tile};
use crate::rules::{Board, Solution, WinPlace};
use crate::solve::{
    self, BodySolver, CheckOptions, Monitor, Report, SegmentFrontier, StructureEdges, Verdict,
    find_structures,
};

/// How many other working links are tried at a seam, when a later seam has none. More links more
/// rows, and takes longer to give up.
const RETRIES: usize = 3;
/// How many links may fail at a seam before asking whether the next segment can be crossed at all.
const PATIENCE: usize = 200;
/// How many states the links of one length may take at a seam, for each cell of its two segments.
/// Each length has its own, so that many short links which fail cannot crowd out a longer one.
const LENGTH_STATES_PER_CELL: u64 = 1200;
/// What setting up the search for one link counts as, in states.
const TRY_STATES: u64 = 300;

/// How many states a player with a body gets to cross the segments so far, for each of their cells.
const BODY_STATES_PER_CELL: u64 = 40;

/// Some segments to be linked.
pub(super) struct SegmentRow<'a> {
    game: &'a Game,
    model: &'a SliceModel,
    linking: Cow<'a, [Slice]>,
    segments: &'a [&'a Segment],
    options: &'a Options,
    monitor: &'a Monitor,
}

/// A link that works, and the level up to the end of the segment after it.
struct WorkingLink {
    link: Vec<Slice>,
    tiles: Grid<Tile>,
    /// There is none if that level cannot be won until more is added to it.
    solution: Option<Solution>,
}

/// What it takes for a link to count as working.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LinkTest {
    /// The player gets through the next segment and its padding.
    Crossed,
    /// The player gets to the end of the next segment. That may not be enough to cross its padding,
    /// and yet be enough for the next link.
    ReachesEnd,
}

impl<'a> SegmentRow<'a> {
    pub fn new(
        game: &'a Game,
        model: &'a SliceModel,
        segments: &'a [&'a Segment],
        options: &'a Options,
        monitor: &'a Monitor,
    ) -> Result<Self, Error> {
        let linking: Cow<'_, [Slice]> = match &options.slices {
            Some(own) => Slicing::of(game).cut(own).into(),
            None => model.linking.as_slice().into(),
        };
        let expected = segments[0].breadth();
        match linking.first().map(Vec::len) {
            Some(found) if found != expected => Err(Error::SliceMismatch { found, expected }),
            _ => Ok(Self { game, model, linking, segments, options, monitor }),
        }
    }

    pub fn link(&self) -> Result<Linked, Error> {
        if let [only] = self.segments {
            let linked = super::join(self.game, &[only], self.monitor)?;
            return self.fault_of(0).map_or(Ok(linked), Err);
        }
        let (mut links, mut retries) = (Vec::new(), RETRIES * self.segments.len());
        let solution =
            self.link_rest(&mut links, self.segments[0].frontier(self.game), &mut retries);
        let solution = solution.map_err(|seam| self.explain(seam))?;
        Ok(self.finish(&links, solution))
    }

    pub fn alternatives(&self, count: usize) -> Result<Vec<Linked>, Error> {
        let working_links =
            self.working_links(&[], self.segments[0].frontier(self.game), LinkTest::Crossed);
        let found: Vec<_> = working_links
            .take(count)
            .filter_map(|working| Some(self.finish(&[working.link], working.solution?)))
            .collect();
        if found.is_empty() || self.monitor.is_cancelled() {
            Err(self.explain(0))
        } else {
            Ok(found)
        }
    }

    /// Adds a link for each seam that has none yet. The error is the furthest seam that failed.
    fn link_rest(
        &self,
        links: &mut Vec<Vec<Slice>>,
        frontier: &SegmentFrontier,
        retries: &mut usize,
    ) -> Result<Solution, usize> {
        let (seam, before) = (links.len(), links.clone());
        self.monitor.report(seam, self.segments.len() - 1);
        let is_last = seam + 2 == self.segments.len();
        let mut working_links = self.working_links(&before, frontier, LinkTest::Crossed);
        let chosen = working_links
            .by_ref()
            .take(self.options.choices.get(seam).map_or(1, |choice| choice.saturating_add(1)))
            .last();
        // Another link of the same length would most likely leave the player as badly off. A
        // longer one has more food, or more room.
        let mut longest = chosen.as_ref().map_or(0, |working| working.link.len());
        let longer = working_links.filter(|working| {
            let is_longer = working.link.len() > longest;
            longest = longest.max(working.link.len());
            is_longer
        });
        // A top-down segment that cannot be left through padding cannot be left at all.
        let may_continue = !is_last && !matches!(frontier, SegmentFrontier::TopDown(_));
        let reaching_end = may_continue
            .then(|| self.working_links(&before, frontier, LinkTest::ReachesEnd))
            .into_iter()
            .flatten();

        let mut furthest = seam;
        for working in
            chosen.into_iter().chain(longer.take(RETRIES)).chain(reaching_end.take(RETRIES))
        {
            links.truncate(seam);
            links.push(working.link);
            if is_last {
                return working.solution.ok_or(seam);
            }
            let next = frontier.extended(
                self.game.movement(),
                &Board::segment_of(self.game, &working.tiles),
                working.solution.as_ref(),
                &mut self.budget(seam, STATES_PER_CELL),
            );
            match self.link_rest(links, &next, retries) {
                Ok(solution) => return Ok(solution),
                Err(failed) => furthest = furthest.max(failed),
            }
            match retries.checked_sub(1) {
                Some(left) if self.fault_of(furthest + 1).is_none() => *retries = left,
                _ => break,
            }
        }
        Err(furthest)
    }

    /// The links that work at the seam after `links`, in order.
    fn working_links<'b>(
        &'b self,
        links: &'b [Vec<Slice>],
        frontier: &'b SegmentFrontier,
        test: LinkTest,
    ) -> impl Iterator<Item = WorkingLink> + 'b {
        let (game, seam) = (self.game, links.len());
        let (left, right) = (self.segments[seam], self.segments[seam + 1]);
        let before = in_a_row(self.segments, links);
        let (per_cell, tries) = match frontier {
            SegmentFrontier::Jumping(_) => (LENGTH_STATES_PER_CELL, 4),
            // A top-down state takes many times as long, and a longer link is nearly always an
            // easier one.
            SegmentFrontier::TopDown(_) => (LENGTH_STATES_PER_CELL / 6, 3),
            SegmentFrontier::Unexplored => (LENGTH_STATES_PER_CELL / 6 * (seam as u64 + 1), 2),
        };
        let (mut length, mut budget) = (0, self.budget(seam, per_cell));

        let candidates = Seam { game, model: self.model, linking: &self.linking, left, right }
            .candidates(self.options);
        let whole = candidates.filter(move |link| self.is_unbroken(left, link, right)).enumerate();
        let attempts = whole.map_while(move |(tried, link)| {
            let is_hopeless =
                frontier.is_empty() || tried == PATIENCE && self.fault_of(seam + 1).is_some();
            if is_hopeless || self.monitor.is_cancelled() {
                return None;
            }
            if link.len() != length {
                (length, budget) = (link.len(), self.budget(seam, per_cell));
            }
            if budget.spend_many(TRY_STATES).is_err() {
                return Some(None);
            }
            let slices: Vec<_> =
                before.iter().copied().chain(&link).chain(right.slices()).collect();
            let tiles = Slicing::of(game).join(&slices);
            let board = Board::segment_of(game, &tiles);
            let (solution, works) = budget.with_share(tries, |budget| {
                if test == LinkTest::ReachesEnd {
                    (
                        None,
                        board.finish() == WinPlace::Nowhere
                            || !frontier.extended(game.movement(), &board, None, budget).is_empty(),
                    )
                } else {
                    let mut solution = frontier.cross(game.movement(), &board, budget);
                    if let Some(solver) = solution
                        .as_ref()
                        .and_then(|_| BodySolver::new(game, &board, None, Markers::default()))
                    {
                        // The way on cells only says that the link is worth playing.
                        solution = solver.win_with_ease(
                            None,
                            &mut self.budget(seam, BODY_STATES_PER_CELL * (seam as u64 + 1)),
                        );
                    }
                    let works = solution.is_some();
                    (solution, works)
                }
            });
            Some(works.then_some(WorkingLink { link, tiles, solution }))
        });
        attempts.flatten()
    }

    /// Whether a link leaves no structure broken that the segments themselves had not broken.
    fn is_unbroken(&self, left: &Segment, link: &[Slice], right: &Segment) -> bool {
        let has_parts = |slice: &Slice| slice.iter().any(|&tile| self.game.is_structure_part(tile));
        let around = left.slices().last().into_iter().chain(link).chain(right.slices().first());
        if !around.clone().any(has_parts) {
            return true;
        }
        let broken_cells = |tiles: &Grid<Tile>| -> usize {
            let broken = find_structures(self.game, tiles, StructureEdges::MayCut)
                .into_iter()
                .filter(|found| !found.is_whole);
            broken.map(|found| found.region.size().area()).sum()
        };
        let slices: Vec<_> = left.slices().iter().chain(link).chain(right.slices()).collect();
        let broken = broken_cells(&Slicing::of(self.game).join(&slices));
        broken == 0 || broken <= broken_cells(left.tiles()) + broken_cells(right.tiles())
    }

    fn finish(&self, links: &[Vec<Slice>], solution: Solution) -> Linked {
        assemble(self.game, self.segments, links, |level| {
            let mut report = Report::won(solution);
            report.violations =
                solve::static_violations(self.game, level.tiles(), StructureEdges::MayCut);
            report
        })
    }

    fn budget(&self, seam: usize, per_cell: u64) -> Budget<'a> {
        let cells: usize =
            self.segments[seam..seam + 2].iter().map(|segment| segment.tiles().size().area()).sum();
        Budget::new(per_cell * cells.max(200) as u64, self.monitor)
    }

    fn explain(&self, seam: usize) -> Error {
        let no_link =
            Error::NoLink { seam, min: self.options.min_length, max: self.options.max_length };
        let fault = self.fault_of(seam).or_else(|| self.fault_of(seam + 1));
        if self.monitor.is_cancelled() { Error::Cancelled } else { fault.unwrap_or(no_link) }
    }

    /// Why a segment cannot be crossed by itself, if that is certain and more food would not help.
    fn fault_of(&self, segment: usize) -> Option<Error> {
        let level = Level::new(self.segments.get(segment)?.tiles().clone());
        let options =
            CheckOptions { states: STATES_PER_CELL * level.size().area() as u64, segment: true };
        let report = solve::check(self.game, &level, options, self.monitor);
        let is_alone = self.segments.len() == 1;
        let depends_on_others =
            |kind| matches!(kind, solve::ViolationKind::Stamina | solve::ViolationKind::NoGoal);
        let violation = report.violations.iter().find(|violation| {
            violation.kind.stops_play() && (is_alone || !depends_on_others(violation.kind))
        })?;
        let cause =
            format!("{} at {}", violation.message.to_lowercase(), violation.region.origin());
        (is_alone || report.verdict == Verdict::Unplayable)
            .then_some(Error::Uncrossable { segment, cause })
    }
}
