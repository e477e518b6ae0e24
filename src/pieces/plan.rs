//! Planning the way along a route before any piece is laid for it.
//!
//! A plan says what each cell must be for the way to work, and for no other to be shorter. Pieces can
//! then be held against it cell by cell, which is far quicker than playing the level, and rewards a
//! piece that does only a part of what is needed.

mod shortcuts;
mod steps;
mod way;

use self::shortcuts::WayColumns;
pub(super) use self::steps::PlanStep;
use self::steps::{StepSort, all_of, rooms};
use self::way::{PlacedStep, PlannedWay, WaySearch};
use super::goals::{Goals, LevelRequest, distances};
use super::library::PieceLibrary;
use crate::game::{Role, Roles, WonBy};
use crate::level::{Cell, Grid, Region, Size};
use crate::rules::CellNeed;

/// What a cell counts for that the way needs, one that it only wishes for, and a place to stand under it.
const NEEDED: u8 = 3;
const WISHED: u8 = 2;
const UNDERPASS: u8 = 1;
/// How far to each side the floors of the start and the goal reach, and how far up they are clear.
const END_REACH: i32 = 2;
const END_HEADROOM: i32 = 2;
/// The costs of a first place: for each step from the route, and for having no floor yet.
const FROM_START: i32 = 10;
const NO_FLOOR: i32 = 8;

/// What a route asks of each cell.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// The terrain that each cell may have.
    pub needs: Grid<Roles>,
    /// What it counts for if it has other terrain.
    weights: Grid<u8>,
    /// The cells in which nobody should be able to stand, since a shortcut would lead through them.
    is_underpass: Grid<bool>,
    is_barrier: Grid<bool>,
    /// The places to stand along the way.
    pub way: Vec<Cell>,
    /// How many cells of the route it follows. It ends where the player's moves cannot go on.
    pub passed: usize,
}

impl Plan {
    /// The plan that changes least of some terrain. There is none without a route.
    pub fn new(
        library: &PieceLibrary,
        request: &LevelRequest<'_>,
        goals: &Goals,
        terrain: &Grid<Role>,
    ) -> Option<Self> {
        let (size, player) = (terrain.size(), &library.examples.player);
        let given = request.markers.start.or(goals.fixed_start);
        let starts = first_places(library, *request.route.first()?, given, terrain);
        let from_route = distances(request.route, size);
        let PlannedWay { first, steps, passed } =
            WaySearch::new(library, request, &from_route, terrain).run(&starts)?;
        let way = Vec::from_iter([first].into_iter().chain(steps.iter().map(|it| it.to())));
        let (needs, weights) = (Grid::filled(size, Roles::ANY), Grid::filled(size, 0));
        let mut plan = Self {
            needs,
            weights,
            is_underpass: Grid::filled(size, false),
            is_barrier: Grid::filled(size, false),
            passed,
            way,
        };
        steps
            .iter()
            .copied()
            .flat_map(PlacedStep::needs)
            .for_each(|it| plan.narrow(it, NEEDED, true));
        let mut need = |need: CellNeed| plan.narrow(need, NEEDED, false);
        if !player.has_gravity() {
            all_of(Region::standing_at(first, player.size), Roles::PASSABLE).for_each(need);
            shortcuts::divide_from_above(&mut plan);
        } else {
            let fall = Region::standing_at(given.unwrap_or(first), player.size);
            need(CellNeed::new(first.below(), Roles::FLOOR));
            all_of(fall.union(rooms(first, player)[1]), Roles::PASSABLE).for_each(&mut need);
            all_of(fall.grown(1, 0), Roles::PASSABLE).for_each(need);
            plan.make_room(library, goals, &steps);
        }
        if player.has_gravity() && !goals.is_side_way {
            let columns = WayColumns::new(&steps, size, player.reach);
            columns.divide(&mut plan, terrain);
            if request.game.won_by() == Some(WonBy::RightEdge) && goals.has_ends[1] {
                columns.shut_right_edge(&mut plan);
            }
            plan.is_underpass = columns.underpasses(size, goals.has_ends[1]);
        }
        for cell in request.is_free.cells_where(|it| !it) {
            (plan.needs[cell], plan.is_underpass[cell]) = (Roles::ANY, false);
        }
        Some(plan)
    }

    /// Wishes for room over the way, for room at its ends, and for ledges of more than one cell.
    fn make_room(&mut self, library: &PieceLibrary, goals: &Goals, steps: &[PlacedStep<'_>]) {
        let height = library.examples.player.size.height;
        for cell in steps.iter().flat_map(|it| it.path()) {
            self.wish(CellNeed::new(cell.offset(0, -height), Roles::PASSABLE));
        }
        // A shaft of the player's own width looks dug, and is hard to get into.
        for cell in
            steps.iter().filter(|it| it.step.sort == StepSort::Jump).flat_map(|it| it.path())
        {
            let is_floor =
                |dx| self.is_floor(cell.offset(dx, 0)) || self.is_floor(cell.offset(dx, -1));
            let beside = Vec::from_iter([-1, 1].into_iter().filter(|&dx| !is_floor(dx)));
            beside
                .into_iter()
                .for_each(|dx| self.wish(CellNeed::new(cell.offset(dx, 0), Roles::PASSABLE)));
        }
        let ends = [self.way.first().copied(), self.way.last().copied()];
        for (end, _) in ends.into_iter().flatten().zip(goals.has_ends).filter(|it| it.1) {
            let floor = Region::at(end.below()).grown(END_REACH, 0);
            let room = Region {
                y: floor.y - height - END_HEADROOM,
                height: height + END_HEADROOM,
                ..floor
            };
            all_of(floor, Roles::GROUND)
                .chain(all_of(room, Roles::PASSABLE))
                .for_each(|it| self.wish(it));
        }
        for floor in self.way.clone().into_iter().map(Cell::below) {
            let no_hazard =
                all_of(Region::at(floor.above()).grown(1, 0), !Roles::from(Role::Deadly));
            no_hazard.for_each(|need| self.wish(need));
            let beside = [floor.offset(-1, 0), floor.offset(1, 0)];
            if !beside.iter().any(|&it| self.is_floor(it)) {
                beside.into_iter().for_each(|it| self.wish(CellNeed::new(it, Roles::FLOOR)));
            }
        }
    }

    fn wish(&mut self, need: CellNeed) {
        let Size { width, height } = self.needs.size();
        // An opening in the level's edge would be a way out of it.
        let is_opening = need.roles.contains(Role::Open)
            && !Region::new(1, 1, width - 2, height).contains(need.cell);
        if !is_opening {
            self.narrow(need, WISHED, false);
        }
    }

    /// Adds a need, unless an earlier one rules it out. The way `is_planned` so that its own needs agree.
    fn narrow(&mut self, CellNeed { cell, roles }: CellNeed, weight: u8, is_planned: bool) {
        // Only a ladder or a one-way floor is both a floor and passable, and a game may have neither.
        let is_plain = |it: Roles| it.contains(Role::Open) || it.contains(Role::Solid);
        let fits = |own: Roles| {
            is_plain(own & roles) || own.overlaps(roles) && (is_planned || !is_plain(own))
        };
        if let Some(own) = self.needs.get_mut(cell).filter(|it| fits(**it)) {
            *own = *own & roles;
            self.weights[cell] = self.weights[cell].max(weight);
        }
    }

    /// Only what keeps the player from cutting across. The way itself is then free to change.
    pub fn into_barriers(mut self) -> Self {
        for cell in self.needs.size().cells() {
            if !self.is_barrier[cell] {
                self.needs[cell] = Roles::ANY;
            }
        }
        self
    }

    /// Wishes for ground that shuts a shortcut.
    fn bar(&mut self, need: CellNeed) {
        self.wish(need);
        self.is_barrier
            .set(need.cell, self.needs.get(need.cell).is_some_and(|it| it.is_within(need.roles)));
    }

    /// The same without its wishes.
    pub fn bare_needs(&self) -> Grid<Roles> {
        Grid::from_fn(self.needs.size(), |it| {
            if self.weights[it] == NEEDED { self.needs[it] } else { Roles::ANY }
        })
    }

    /// Whether a cell must be a floor.
    pub fn is_floor(&self, cell: Cell) -> bool {
        self.needs
            .get(cell)
            .is_some_and(|it| it.is_within(Roles::FLOOR) && it.contains(Role::Solid))
    }

    /// How much a cell counts for being other than planned.
    #[inline]
    pub fn shortfall(&self, cell: Cell, terrain: Role, can_stand: bool) -> u8 {
        self.weights[cell] * u8::from(!self.needs[cell].contains(terrain))
            + UNDERPASS * u8::from(can_stand && self.is_underpass[cell])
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
        let mut room = Region::standing_at(cell, player.size).cells();
        given.is_some() || !room.any(|it| library.examples.shapes.is_margin(it, terrain.size()))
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
