//! Improving a layout one piece at a time.

use super::cost::{Fault, LayoutCost, ListedFault};
use super::goals::{Goals, LayoutEffort, LevelRequest};
use super::layout::Layout;
use super::library::PieceLibrary;
use super::looks::cost_of_looks;
use super::move_cache::MoveCache;
use super::move_proofs::MoveProofs;
use super::piece::Piece;
use super::playing::{PlayCaches, PlayCosts};
use super::proposals::Proposer;
use super::trial::Trial;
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
/// The rounds after which moves are tried with the real body. Until then, too many still change.
const ROUNDS_WITH_GUESSES: i32 = 4;
/// How many in a hundred cells of the route the player of a complete layout comes near.
const LEAST_ROUTE_PERCENT: usize = 75;
/// The rounds that a layout gets that has a fault of sense.
const ROUNDS_FOR_SENSE: i32 = 12;
/// The most places to stand that are played through, which bounds the time that a large layout takes.
const MOST_WORK: usize = 1_500_000;
/// The cost of falling short of the plan's barriers. It keeps up one that is not yet whole.
const OPEN_BARRIER: i32 = 8;
/// What a piece must save. Changes for no purpose would wear the examples' patterns away.
const LEAST_SAVING: i32 = 2;
/// A piece is played only if it makes the level look worse by no more than this.
const MOST_LOSS: i32 = 90;
/// The most cells that a piece may change. One of these is drawn for each, since large ones are slow.
const LARGEST_PIECES: [usize; 8] = [40, 40, 40, 80, 80, 80, 160, 400];
/// A round that saves little is the last, if the cost is under so much for each round so far.
const FEW_FAULTS: i32 = 60;
const LITTLE_SAVED: i32 = 12;
/// After so many rounds in a row that save little, the search gives up on the faults that are left.
const MOST_IDLE_ROUNDS: u32 = 3;
/// How many in a hundred pieces are tried anywhere, and not at a fault.
const ANYWHERE_PERCENT: usize = 30;

/// What has come of improving a layout.
pub(super) struct Outcome {
    /// The places to stand on the way through it.
    pub way: Vec<Cell>,
    /// See [`LayoutCost::line_across_gap`].
    pub line_across_gap: Vec<Cell>,
    pub progress: Progress,
    /// Its cost, but for what a plan has asked of it.
    pub cost: i32,
    pub has_shortcut: bool,
    pub is_too_easy: bool,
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
    if request.effort == LayoutEffort::Preview {
        let progress = Progress { is_won: false, route_percent: 0, is_new: true };
        return Outcome {
            way: request.route.to_vec(),
            progress,
            line_across_gap: Vec::new(),
            cost: 0,
            has_shortcut: false,
            is_too_easy: false,
        };
    }
    let mut search = Search::new(
        library,
        PlayCosts { request, goals, widest_ledges: &library.study.widest_ledges },
        layout,
    );
    let mut random = request.random.for_purpose("search").stream();
    let free = Region::bounding(search.free_cells.iter().copied()).unwrap_or_default();
    let tries = TRIES_PER_CELL * (free.width + free.height) as usize
        + TRIES_PER_WAYPOINT * request.route.len();
    let tries = tries.max(LEAST_TRIES);
    let progress = |it: &LayoutCost| Progress {
        is_won: it.is_won,
        route_percent: it.route_percent,
        is_new: it.is_new,
    };
    let is_done = |it: &LayoutCost, round: i32, saved: i32| {
        let is_good = saved < LITTLE_SAVED && round * FEW_FAULTS > it.cost;
        let rounds = if it.has_warning { ROUNDS_FOR_SENSE } else { USUAL_ROUNDS };
        progress(it).is_complete()
            && (round >= rounds || is_good && !it.has_warning && !it.has_shortcut)
    };
    let mut idle_rounds = 0;
    for round in 1..=MOST_ROUNDS {
        let cost = search.assessment.cost;
        for _ in 0..tries {
            if monitor.is_cancelled() || search.work > MOST_WORK {
                break;
            }
            search.step(&mut random);
        }
        let saved = cost - search.assessment.cost;
        if round == ROUNDS_WITH_GUESSES || is_done(&search.assessment, round, saved) {
            search.begin_proving_moves();
        }
        let is_idle = saved < LITTLE_SAVED && round > ROUNDS_WITH_GUESSES;
        idle_rounds = if is_idle { idle_rounds + 1 } else { 0 };
        if is_done(&search.assessment, round, saved) || idle_rounds == MOST_IDLE_ROUNDS {
            break;
        }
    }
    (0..tries).filter(|_| !monitor.is_cancelled()).for_each(|_| _ = search.furnish(&mut random));
    let Search { assessment, trial, .. } = search;
    Outcome {
        progress: progress(&assessment),
        cost: assessment.cost - OPEN_BARRIER * trial.totals.counts.shortfall,
        has_shortcut: assessment.has_shortcut,
        is_too_easy: assessment.is_too_easy,
        way: assessment.way,
        line_across_gap: assessment.line_across_gap,
    }
}

struct Search<'a, 'l> {
    library: &'a PieceLibrary,
    costs: PlayCosts<'a>,
    trial: Trial<'a, 'l>,
    caches: PlayCaches<'a>,
    free_cells: Vec<Cell>,
    assessment: LayoutCost,
    /// The part of its cost that can be told without playing.
    cost_of_looks: i32,
    /// How much playing has been done.
    work: usize,
}

impl<'a, 'l> Search<'a, 'l> {
    fn new(library: &'a PieceLibrary, costs: PlayCosts<'a>, layout: &'a mut Layout<'l>) -> Self {
        let mut moves = vec![MoveCache::new(&library.examples.player, &layout.terrain)];
        let utmost =
            library.examples.utmost_player.iter().filter(|_| costs.goals.must_keep_to_route);
        moves.extend(utmost.map(|it| MoveCache::new(it, &layout.terrain)));
        let mut search = Self {
            library,
            caches: PlayCaches { moves, proofs: None },
            trial: Trial::new(costs.request, costs.goals.targets.clone(), layout),
            free_cells: costs.request.is_free.cells_where(|it| it).collect(),
            assessment: LayoutCost::default(),
            cost_of_looks: 0,
            work: 0,
            costs,
        };
        search.list_faults();
        search
    }

    fn looks(&self, lists_faults: bool) -> LayoutCost {
        let (PlayCosts { request, goals, .. }, Trial { layout, totals, .. }) =
            (&self.costs, &self.trial);
        let mut cost = cost_of_looks(request, goals, layout, totals, lists_faults);
        cost.add(
            OPEN_BARRIER * totals.counts.shortfall,
            totals.short_of_plan().map(Fault::Unplanned),
        );
        cost
    }

    fn play(&mut self, mut cost: LayoutCost, most: i32) -> LayoutCost {
        self.costs.add(self.trial.layout, &self.trial.totals, &mut self.caches, &mut cost, most);
        self.work += cost.work;
        cost
    }

    fn list_faults(&mut self) {
        let looks = self.looks(true);
        let of_looks = looks.faults.len();
        self.cost_of_looks = looks.cost;
        self.assessment = self.play(looks, i32::MAX);
        self.assessment.faults[of_looks..].iter_mut().for_each(|it| it.is_of_play = true);
    }

    /// From now on, plays as the real body does: with every move that it has, and with no other.
    fn begin_proving_moves(&mut self) {
        let Some(utmost) = &self.library.examples.utmost_player else { return };
        if self.caches.proofs.is_none() {
            self.caches.moves.truncate(1);
            self.caches.moves.push(MoveCache::new(utmost, &self.trial.layout.terrain));
            self.caches.proofs = Some(MoveProofs::default());
            self.list_faults();
        }
    }

    /// Tries one piece, for a fault or else anywhere.
    fn step(&mut self, random: &mut RandomStream) -> Option<()> {
        let (most_loss, fault) = self.pick_fault(random)?;
        self.try_to_mend(fault, most_loss, random)
    }

    /// Tries one piece for something that the level has too few of. Graver faults crowd those out.
    fn furnish(&mut self, random: &mut RandomStream) -> Option<()> {
        let faults = self.assessment.faults.iter().map(|it| it.fault);
        let lacks = faults.filter(|it| matches!(it, Fault::FewOfKind(_) | Fault::FewOfRole(_)));
        let fault = random.pick(&Vec::from_iter(lacks))?;
        self.try_to_mend(fault, -LEAST_SAVING, random)
    }

    fn try_to_mend(
        &mut self,
        fault: Fault,
        most_loss: i32,
        random: &mut RandomStream,
    ) -> Option<()> {
        let (library, layout, way) = (self.library, &*self.trial.layout, &self.assessment.way[..]);
        let proposal = Proposer { library, layout, way, random }
            .for_fault(fault, self.costs.goals.targets.plan.as_ref())?;
        let piece = self.trial.piece(proposal, random.pick(&LARGEST_PIECES)?)?;
        self.try_piece(&piece, most_loss);
        Some(())
    }

    /// A fault, and how much worse the level may look for a piece that is meant to mend it.
    fn pick_fault(&self, random: &mut RandomStream) -> Option<(i32, Fault)> {
        let faults = &self.assessment.faults;
        let all: i32 = faults.iter().map(|it| it.weight).sum();
        // Where little is wrong, more is tried anywhere.
        let mut left = random.below((all + self.cost_of_looks).max(1) as usize) as i32;
        if left >= all && random.below(2) == 0 || all == 0 || random.below(100) < ANYWHERE_PERCENT {
            return Some((-LEAST_SAVING, Fault::Near(random.pick(&self.free_cells)?)));
        }
        left %= all;
        let is_picked = |it: &&ListedFault| {
            left -= it.weight;
            left < 0
        };
        let most_loss = MOST_LOSS + (self.assessment.cost - self.cost_of_looks) / 8;
        let loss = |it: &ListedFault| {
            if it.is_of_play { most_loss.min(it.shared_cost) } else { -LEAST_SAVING }
        };
        faults.iter().find(is_picked).map(|it| (loss(it), it.fault))
    }

    /// Sets a piece down, and takes it up again unless the level is better for it. Playing is slow,
    /// and so is left out if the looks alone lose more than the piece could make up for.
    fn try_piece(&mut self, piece: &Piece, most_loss: i32) {
        let reshaped = piece.reshaped(self.trial.layout);
        let undo = self.trial.set_down(piece);
        let (looks, most) = (self.looks(false), self.assessment.cost - LEAST_SAVING);
        if looks.cost <= most.min(self.cost_of_looks + most_loss) {
            let terrain = &self.trial.layout.terrain;
            let old =
                Vec::from_iter(self.caches.moves.iter_mut().map(|it| it.update(terrain, reshaped)));
            let played = self.play(looks, most);
            // Only a shortcut is worth giving up a win for. The search seldom finds a long way again.
            let must_stay_won = self.assessment.is_won && self.costs.request.route.is_empty();
            if played.cost <= most && (played.is_won || !must_stay_won) {
                return self.list_faults();
            }
            self.caches.moves.iter_mut().zip(old).for_each(|(cache, old)| cache.restore(old));
        }
        self.trial.take_up(undo);
    }
}
