//! Laying pieces until a level is as its plan needs it.

use super::cost::Fault;
use super::goals::{Goals, LayoutEffort, LevelRequest};
use super::layout::{Layout, PlacedGroup, has_any};
use super::library::PieceLibrary;
use super::looks::cost_of_looks;
use super::plan::Plan;
use super::planning::{bar_shortcuts, plan_way};
use super::proposals::Proposer;
use super::totals::CellTargets;
use super::trial::Trial;
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid};

/// For each round, the cost of falling short of the plan. The early ones take only what looks well.
const SHORTFALL: [i32; 5] = [2, 4, 8, 14, 24];
/// How many pieces are tried in a round for each cell that falls short, and at least.
const TRIES_PER_CELL: usize = 8;
const LEAST_TRIES: usize = 150;
/// The most cells that a piece may change. One of these is drawn for each, since large ones are slow.
const LARGEST_PIECES: [usize; 6] = [40, 60, 80, 120, 200, 400];
/// How many pieces are tried for the start or the goal, the most cells of one, and the cost of each step, up to a number, by
/// which it is off its place.
const TRIES_FOR_END: usize = 40;
const LARGEST_END: usize = 600;
const STEP_FROM_END: i32 = 80;
const FAR_FROM_END: i32 = 12;

/// Makes a layout's way run along the route, if there is one, and gives its last plan.
pub(super) fn follow_route(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    goals: &Goals,
    layout: &mut Layout<'_>,
) -> Option<Plan> {
    if request.effort == LayoutEffort::Full {
        build_along_route(library, request, goals, layout);
    }
    let plan = plan_for(library, request, goals, layout)?;
    // A side way is not worth a seam.
    if !goals.is_side_way {
        paint_to_plan(library, request, (&plan, layout));
        place_ends(library, request, goals, (&plan, layout));
    }
    Some(plan)
}

/// The plan for a layout as it is. Only a drawn route is worth walls that keep the player to it.
fn plan_for(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    goals: &Goals,
    layout: &Layout<'_>,
) -> Option<Plan> {
    let mut plan = plan_way(library, request, goals, &layout.terrain)?;
    if request.effort == LayoutEffort::Full && goals.must_keep_to_route {
        bar_shortcuts(&mut plan, library, (request, goals), &layout.terrain);
    }
    Some(plan)
}

/// Lays pieces along the route. The way is planned anew for each round, to use what has been laid.
fn build_along_route(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    goals: &Goals,
    layout: &mut Layout<'_>,
) {
    let mut random = request.random.for_purpose("build").stream();
    for weight in SHORTFALL {
        let Some(plan) = plan_for(library, request, goals, layout) else { return };
        let mut trial = Trial::new(request, goals.targets.with_plan(plan.clone()), layout);
        let cost = |it: &Trial<'_, '_>| cost_with_plan(request, goals, it, weight);
        let (mut least, mut short) = (cost(&trial), Vec::from_iter(trial.totals.short_of_plan()));
        for _ in 0..LEAST_TRIES.max(TRIES_PER_CELL * short.len()) {
            let Some(cell) = random.pick(&short) else { return };
            let (layout, way, most_cells) =
                (&*trial.layout, &plan.way, random.pick(&LARGEST_PIECES));
            let proposal =
                Proposer { library, layout, way, random: &mut random }.for_plan(&plan, cell);
            let Some(piece) = proposal.zip(most_cells).and_then(|(it, most)| trial.piece(it, most))
            else {
                continue;
            };
            let (before, undo) = (trial.totals.counts.shortfall, trial.set_down(&piece));
            match Some(&trial).filter(|it| it.totals.counts.shortfall < before).map(cost) {
                Some(new) if new < least => {
                    (least, short) = (new, trial.totals.short_of_plan().collect());
                }
                _ => trial.take_up(undo),
            }
        }
    }
}

/// Puts the start and the goal at the ends of the route, before the ground there can come to seem idle.
fn place_ends(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    goals: &Goals,
    (plan, layout): (&Plan, &mut Layout<'_>),
) {
    let mut random = request.random.for_purpose("ends").stream();
    let mut trial = Trial::new(request, goals.targets.with_plan(plan.clone()), layout);
    let ends =
        [(Role::Start, goals.start, plan.way.first()), (Role::Goal, goals.goal, plan.way.last())];
    for (role, cell) in
        ends.into_iter().filter_map(|(role, wanted, cell)| Some((role, *wanted.and(cell)?)))
    {
        let cost = |it: &Trial<'_, '_>| {
            let objects = it.layout.all_members().map(|it| (it.role, it.offset));
            let own = objects
                .chain(it.totals.figures().map(|it| (it.role, it.cell)))
                .filter(|it| it.0 == role);
            let steps =
                own.map(|it| it.1.distance(cell)).min().unwrap_or(FAR_FROM_END).min(FAR_FROM_END);
            STEP_FROM_END * steps + cost_with_plan(request, goals, it, SHORTFALL[3])
        };
        let mut least = cost(&trial);
        for _ in 0..TRIES_FOR_END {
            let mut proposer =
                Proposer { library, layout: trial.layout, way: &plan.way, random: &mut random };
            let Some(piece) =
                proposer.end_at(role, cell).and_then(|it| trial.piece(it, LARGEST_END))
            else {
                continue;
            };
            let undo = trial.set_down(&piece);
            match cost(&trial) {
                new if new < least => least = new,
                _ => trial.take_up(undo),
            }
        }
    }
}

fn cost_with_plan(
    request: &LevelRequest<'_>,
    goals: &Goals,
    trial: &Trial<'_, '_>,
    weight: i32,
) -> i32 {
    cost_of_looks(request, goals, trial.layout, &trial.totals, false).cost
        + weight * trial.totals.counts.shortfall
}

/// Paints whatever a plan still lacks cell by cell. That may leave seams, for the search to mend.
pub(super) fn paint_to_plan(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    (plan, layout): (&Plan, &mut Layout<'_>),
) {
    // From above, a wall that is painted would cut through whatever stands there.
    let needs =
        &if library.examples.player.has_gravity() { plan.needs.clone() } else { plan.bare_needs() };
    paint(library, request, needs, layout);
}

/// Takes away what a layout must be without: with pieces where any fits, and then cell by cell.
pub(super) fn clear_unwanted(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    layout: &mut Layout<'_>,
) {
    let is_wanted = |it: &PlacedGroup| {
        layout.members(*it).all(|it| {
            !request.without.contains(it.role) || request.is_free.get(it.offset) == Some(false)
        })
    };
    layout.groups = layout.groups.iter().copied().filter(is_wanted).collect();
    let is_unwanted = |layout: &Layout<'_>, cell: Cell| {
        let is_banned = layout.canvas.sources[cell].is_some_and(|it| request.banned.contains(&it));
        request.is_free[cell]
            && (is_banned || has_any(layout.canvas.at(cell).roles, request.without))
    };
    let cells = Vec::from_iter(layout.size().cells().filter(|&it| is_unwanted(layout, it)));
    if cells.is_empty() {
        return;
    }
    let mut random = request.random.for_purpose("without").stream();
    let mut trial = Trial::new(request, CellTargets::default(), layout);
    for cell in cells.into_iter().flat_map(|it| [it; TRIES_PER_CELL]) {
        if is_unwanted(trial.layout, cell) {
            let mut proposer =
                Proposer { library, layout: trial.layout, way: &[], random: &mut random };
            let piece = proposer
                .for_fault(Fault::Unwanted(cell), None)
                .and_then(|it| trial.piece(it, LARGEST_PIECES[3]));
            piece.filter(|it| it.cells.iter().any(|it| it.0 == cell)).map(|it| trial.set_down(&it));
        }
    }
    let needs = request.is_free.map(|it| if it { !request.without } else { Roles::ANY });
    paint(library, request, &needs, layout);
}

/// Paints free cells until each has one of the terrains that it `needs`.
pub(super) fn paint(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    needs: &Grid<Roles>,
    layout: &mut Layout<'_>,
) {
    if layout.terrain.iter().all(|(cell, terrain)| needs[cell].contains(terrain)) {
        return;
    }
    let (mut canvas, needs) = (layout.canvas.clone(), needs.map(|it| it & !request.without));
    let random = request.random.for_purpose("paint");
    canvas.paint_to(library.examples.theme(), &needs, request.is_free, random);
    let painted = Layout::of_canvas(layout.examples, canvas);
    let groups = layout.groups.iter().copied().filter(|&it| painted.suits(it)).collect();
    *layout =
        Layout { groups, entrance: layout.entrance, themes: layout.themes.clone(), ..painted };
}
