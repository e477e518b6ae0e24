//! Improving a layout one piece at a time.

use super::census::Census;
use super::cost::{Assessment, Assessor, Fault};
use super::goals::{Goals, LevelRequest};
use super::layout::{Layout, PlacedGroup};
use super::library::PieceLibrary;
use super::moves::MoveCache;
use super::piece::{Cut, Cutter, Piece, PieceSource};
use super::proposals::{Proposal, Proposer};
use crate::game::Role;
use crate::level::{Cell, Region};
use crate::random::RandomStream;
use crate::solve::Monitor;

/// How many pieces are tried in a round: for each cell of the width and the height, and of the route.
const TRIES_PER_CELL: usize = 8;
const TRIES_PER_WAYPOINT: usize = 4;
const LEAST_TRIES: usize = 400;
/// The rounds that a complete layout gets, and that any gets.
const USUAL_ROUNDS: i32 = 6;
const MOST_ROUNDS: i32 = 16;
/// How many in a hundred cells of the route the player of a complete layout comes near.
const LEAST_ROUTE_PERCENT: usize = 75;
/// The rounds that a layout gets whose shortest way leaves the route, or that has a fault of sense.
const ROUNDS_FOR_SENSE: i32 = 12;
/// What a piece must save. Changes for no purpose would wear the examples' patterns away.
const LEAST_SAVING: i32 = 2;
/// A piece is played only if it makes the level look worse by no more than this.
const MOST_LOSS: i32 = 90;
/// The most cells that a piece may change. One of these is drawn for each, since large ones are slow.
const LARGEST_PIECES: [usize; 8] = [40, 40, 40, 80, 80, 80, 160, 400];
/// A round that saves little is the last, if the cost is under so much for each round so far.
const FEW_FAULTS: i32 = 60;
const LITTLE_SAVED: i32 = 12;
/// How many in a hundred pieces are tried anywhere, and not at a fault.
const ANYWHERE_PERCENT: usize = 30;

/// What has come of improving a layout.
pub(super) struct Outcome {
    /// The places to stand on the way through it.
    pub way: Vec<Cell>,
    pub progress: Progress,
}

/// How near a layout is to doing what was asked. The greater is the better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Progress {
    /// Whether its planned moves win it.
    pub is_won: bool,
    /// How many in a hundred cells of the route the player can come near.
    pub route_percent: usize,
    /// Whether it differs enough from every example, or from what it was.
    pub is_new: bool,
}

impl Progress {
    /// Whether it is new and won, and only a little of the route is out of reach.
    pub fn is_complete(self) -> bool {
        self.is_new && self.is_won && self.route_percent >= LEAST_ROUTE_PERCENT
    }
}

/// Sets down pieces for as long as that helps.
pub(super) fn improve(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    goals: &Goals,
    layout: &mut Layout<'_>,
    monitor: &Monitor,
) -> Outcome {
    let mut search = Search::new(library, Assessor { request, goals }, layout);
    let mut random = request.random.for_purpose("search").stream();
    let free = Region::bounding(search.free_cells.iter().copied()).unwrap_or_default();
    let tries = TRIES_PER_CELL * (free.width + free.height) as usize
        + TRIES_PER_WAYPOINT * request.route.len();
    let tries = tries.max(LEAST_TRIES);
    let progress = |it: &Assessment| Progress {
        is_won: it.is_won,
        route_percent: it.route_percent,
        is_new: it.is_new,
    };
    for round in 1..=MOST_ROUNDS {
        let cost = search.assessment.cost;
        for _ in (0..tries).take_while(|_| !monitor.is_cancelled()) {
            if let Some(piece) = search.propose(&mut random) {
                search.try_piece(&piece);
            }
        }
        let saved = cost - search.assessment.cost;
        let is_good = saved < LITTLE_SAVED && round * FEW_FAULTS > search.assessment.cost;
        let is_enough = if search.assessment.has_warning {
            round >= ROUNDS_FOR_SENSE
        } else {
            round >= USUAL_ROUNDS || is_good
        };
        if progress(&search.assessment).is_complete() && is_enough {
            break;
        }
    }
    let Search { assessment, .. } = search;
    Outcome { progress: progress(&assessment), way: assessment.way }
}

struct Search<'a, 'l> {
    library: &'a PieceLibrary,
    assessor: Assessor<'a>,
    layout: &'a mut Layout<'l>,
    census: Census,
    cache: MoveCache,
    cutter: Cutter<'a>,
    free_cells: Vec<Cell>,
    assessment: Assessment,
    /// The part of its cost that can be told without playing.
    cost_of_looks: i32,
}

impl<'a, 'l> Search<'a, 'l> {
    fn new(library: &'a PieceLibrary, assessor: Assessor<'a>, layout: &'a mut Layout<'l>) -> Self {
        let is_free = assessor.request.is_free;
        let census = Census::of(layout, assessor.goals.norms.clone());
        let (mut cache, mut assessment) =
            (MoveCache::new(layout.size()), assessor.look(layout, &census, true));
        let cost_of_looks = assessment.cost;
        assessor.play(layout, &census, &mut cache, &mut assessment, i32::MAX);
        let (cutter, free_cells) = (Cutter::new(is_free), is_free.cells_where(|it| it).collect());
        Self {
            library,
            assessor,
            layout,
            census,
            cache,
            cutter,
            free_cells,
            assessment,
            cost_of_looks,
        }
    }

    fn propose(&mut self, random: &mut RandomStream) -> Option<Piece> {
        let fault = self.pick_fault(random)?;
        let (library, layout, way) = (self.library, &*self.layout, &self.assessment.way[..]);
        let mut piece = match (Proposer { library, layout, way, random }).for_fault(fault)? {
            Proposal::Cut(cut) => self.cutter.cut(layout, &cut, random.pick(&LARGEST_PIECES)?)?,
            Proposal::Place(group) => Piece { groups: vec![group], ..Piece::default() },
            Proposal::Move { old, new } => {
                Piece { groups: vec![new], replaces: vec![old], ..Piece::default() }
            }
            Proposal::Remove(group) => Piece { replaces: vec![group], ..Piece::default() },
        };
        // A goal that moves leaves no doorway behind.
        let is_goal = |it: &&PlacedGroup| layout.group(**it).end == Some(Role::Goal);
        if let Some((old, new)) =
            layout.groups.iter().find(is_goal).zip(piece.groups.iter().find(is_goal))
            && old.host != new.host
        {
            let seeds =
                layout.group(*old).art.iter().map(|(by, _)| old.host.offset(by.x, by.y)).collect();
            let air = library
                .examples
                .theme()
                .sources
                .plain
                .get(&Role::Open)
                .map(|&it| PieceSource::Plain(it));
            let cut = air.map(|source| Cut { source, seeds, takes_whole_shapes: false });
            let cleared = cut
                .and_then(|cut| self.cutter.cut(layout, &cut, LARGEST_PIECES[0]))
                .unwrap_or_default();
            let rest = Vec::from_iter(
                cleared.cells.into_iter().filter(|it| piece.cells.iter().all(|own| own.0 != it.0)),
            );
            piece.cells.extend(rest);
        }
        let is_free = |it: &PlacedGroup| {
            layout.members(*it).all(|it| self.assessor.request.is_free.get(it.offset) == Some(true))
        };
        let changes = !piece.cells.is_empty() || piece.groups != piece.replaces;
        (changes && piece.groups.iter().all(is_free)).then_some(piece)
    }

    fn pick_fault(&self, random: &mut RandomStream) -> Option<Fault> {
        let faults = &self.assessment.faults;
        let all: i32 = faults.iter().map(|it| it.0).sum();
        // Where little is wrong, more is tried anywhere.
        let mut left = random.below((all + self.cost_of_looks).max(1) as usize) as i32;
        if left >= all && random.below(2) == 0 || all == 0 || random.below(100) < ANYWHERE_PERCENT {
            return random.pick(&self.free_cells).map(Fault::Near);
        }
        left %= all;
        let is_picked = |it: &&(i32, Fault)| {
            left -= it.0;
            left < 0
        };
        faults.iter().find(is_picked).map(|it| it.1)
    }

    /// Sets a piece down, and takes it up again unless the level is better for it.
    fn try_piece(&mut self, piece: &Piece) {
        let player = &self.library.examples.player;
        let (reshaped, around) = (piece.reshaped(self.layout), self.cells_around(piece));
        let covered = piece.set_down(self.layout);
        let (old_facts, layout) = (self.census.update(self.layout, &around), &*self.layout);
        let mut new = self.assessor.look(layout, &self.census, false);
        let (cost_of_looks, most) = (new.cost, self.assessment.cost - LEAST_SAVING);
        if cost_of_looks
            <= most.min(self.cost_of_looks + MOST_LOSS + (most - self.cost_of_looks) / 8)
        {
            let forgotten = self.cache.forget(player, reshaped);
            self.assessor.play(layout, &self.census, &mut self.cache, &mut new, most);
            if new.cost <= most {
                (self.assessment, self.cost_of_looks) =
                    (self.assessor.look(layout, &self.census, true), cost_of_looks);
                return self.assessor.play(
                    layout,
                    &self.census,
                    &mut self.cache,
                    &mut self.assessment,
                    i32::MAX,
                );
            }
            self.cache.restore(forgotten);
        }
        covered.restore(self.layout);
        self.census.restore(old_facts);
    }

    /// The cells whose counts a piece may change.
    fn cells_around(&self, piece: &Piece) -> Vec<Cell> {
        let (player, level) = (self.library.examples.player.size, self.layout.size().region());
        let reach = (player.width - 1).max(1);
        let around = |&(cell, _): &(Cell, _)| {
            Region::new(cell.x - reach, cell.y - 1, 2 * reach + 1, 1 + player.height.max(2))
                .intersection(level)
                .cells()
        };
        let mut cells = Vec::from_iter(piece.cells.iter().flat_map(around));
        cells.sort_unstable();
        cells.dedup();
        cells
    }
}
