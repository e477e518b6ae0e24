//! Planning the way along a route before any piece is laid for it.

mod barriers;
mod dividers;
mod way;

pub(super) use self::barriers::bar_shortcuts;
use self::dividers::WayColumns;
use self::way::{PlacedStep, PlannedWay, WaySearch};
use super::goals::{Goals, LevelRequest};
use super::library::PieceLibrary;
use super::plan::Plan;
use super::steps::{StepKind, all_of, rooms};
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid, Region};
use crate::rules::CellNeed;

/// How far to each side the floors of the start and the goal reach, and how far up they are clear.
const END_REACH: i32 = 2;
const END_HEADROOM: i32 = 2;
/// The costs of a first place: for each step from the route, and for having no floor yet.
const FROM_START: i32 = 10;
const NO_FLOOR: i32 = 8;

/// The plan that changes least of some terrain. There is none without a route.
pub(super) fn plan_way(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    goals: &Goals,
    terrain: &Grid<Role>,
) -> Option<Plan> {
    let (size, player) = (terrain.size(), &library.examples.player);
    let given = request.markers.start.or(goals.fixed_start);
    let starts = first_places(library, *request.route.first()?, given, terrain);
    let PlannedWay { first, steps, passed } =
        WaySearch::new(library, request, terrain).run(&starts)?;
    let way = [first].into_iter().chain(steps.iter().map(|it| it.to())).collect();
    let path = [first].into_iter().chain(steps.iter().flat_map(|it| it.path())).collect();
    let mut plan = Plan::new(size, way, path, passed);
    steps.iter().copied().flat_map(PlacedStep::needs).for_each(|it| plan.need_for_step(it));
    let mut need = |need: CellNeed| plan.need(need);
    if !player.has_gravity() {
        all_of(Region::standing_at(first, player.size), Roles::PASSABLE).for_each(need);
    } else {
        let fall = Region::standing_at(given.unwrap_or(first), player.size);
        need(CellNeed::new(first.below(), Roles::FLOOR));
        all_of(fall.union(rooms(first, player)[1]), Roles::PASSABLE).for_each(&mut need);
        all_of(fall.grown(1, 0), Roles::PASSABLE).for_each(need);
        make_room(&mut plan, library, goals, &steps);
    }
    if player.has_gravity() && !goals.is_side_way {
        let columns = WayColumns::new(&steps, size, library.examples.best_player().reach);
        columns.divide(&mut plan);
        plan.is_underpass = columns.underpasses(size, goals.has_ends[1]);
    }
    for cell in request.is_free.cells_where(|it| !it) {
        (plan.needs[cell], plan.is_underpass[cell]) = (Roles::ANY, false);
    }
    Some(plan)
}

/// Wishes for room over the way, for room at its ends, and for ledges of more than one cell.
fn make_room(plan: &mut Plan, library: &PieceLibrary, goals: &Goals, steps: &[PlacedStep<'_>]) {
    let height = library.examples.player.size.height;
    for cell in steps.iter().flat_map(|it| it.path()) {
        plan.wish(CellNeed::new(cell.offset(0, -height), Roles::PASSABLE));
    }
    // A shaft of the player's own width looks dug, and is hard to get into.
    for cell in steps.iter().filter(|it| it.step.kind == StepKind::Jump).flat_map(|it| it.path()) {
        let is_floor = |dx| plan.is_floor(cell.offset(dx, 0)) || plan.is_floor(cell.offset(dx, -1));
        let beside = Vec::from_iter([-1, 1].into_iter().filter(|&dx| !is_floor(dx)));
        beside
            .into_iter()
            .for_each(|dx| plan.wish(CellNeed::new(cell.offset(dx, 0), Roles::PASSABLE)));
    }
    let ends = [plan.way.first().copied(), plan.way.last().copied()];
    for (end, _) in ends.into_iter().flatten().zip(goals.has_ends).filter(|it| it.1) {
        let floor = Region::at(end.below()).grown(END_REACH, 0);
        let room =
            Region { y: floor.y - height - END_HEADROOM, height: height + END_HEADROOM, ..floor };
        all_of(floor, Roles::GROUND)
            .chain(all_of(room, Roles::PASSABLE))
            .for_each(|it| plan.wish(it));
    }
    for floor in plan.way.clone().into_iter().map(Cell::below) {
        let no_hazard = all_of(Region::at(floor.above()).grown(1, 0), !Roles::from(Role::Deadly));
        no_hazard.for_each(|need| plan.wish(need));
        let beside = [floor.offset(-1, 0), floor.offset(1, 0)];
        if !beside.iter().any(|&it| plan.is_floor(it)) {
            beside.into_iter().for_each(|it| plan.wish(CellNeed::new(it, Roles::FLOOR)));
        }
    }
}

/// The places at which a way may begin, each with a cost. A start that is `given` is fallen from.
fn first_places(
    library: &PieceLibrary,
    first: Cell,
    given: Option<Cell>,
    terrain: &Grid<Role>,
) -> Vec<(Cell, i32)> {
    let player = &library.examples.player;
    let region = match given {
        Some(start) if player.has_gravity() => {
            Region::spanning(start, Cell::new(start.x, first.y + 2))
        }
        Some(start) => Region::at(start),
        None => Region::at(first).grown(3, 3),
    };
    let inside = Region {
        height: terrain.size().height - i32::from(player.has_gravity()),
        ..terrain.size().region()
    };
    let is_inside = |&cell: &Cell| {
        let room = Region::standing_at(cell, player.size).grown(i32::from(player.has_gravity()), 0);
        let (size, shapes) = (terrain.size(), &library.examples.shapes);
        given.is_some()
            || room.intersection(size.region()).cells().all(|it| shapes.inside(size).contains(it))
    };
    let cost = |cell: Cell| {
        (
            cell,
            FROM_START * cell.distance(first)
                + NO_FLOOR * i32::from(!player.can_stand(terrain, cell)),
        )
    };
    region.intersection(inside).cells().filter(is_inside).map(cost).collect()
}
