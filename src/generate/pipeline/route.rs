//! Turning a route into hard limits: where the floors, ladders, ropes, start and goal go.
//!
//! Many courses follow one stroke. Left alone, the planner would take the dullest, so the seed
//! first scatters some wishes: a rope here, a drop there, a stretch to jump over.

mod hurdles;
mod ropes_and_ladders;

use self::hurdles::Hurdles;
use crate::budget::Budget;
use crate::game::{GoalEdge, LevelAxis, Movement, Role, Roles};
use crate::generate::Error;
use crate::generate::draft::LevelDraft;
use crate::level::{Cell, Grid, PathMark};
use crate::random::HashedRandom;
use crate::rules::{CellNeed, JumpingRules, Terrain, WinPlace};
use crate::solve::{FitOptions, FittedRoute, Monitor, Solver, fit};

/// How many states the planner gets for each cell of the route.
const STATES_PER_WAYPOINT: u64 = 4000;

/// How near to an edge a start or a goal must be, to count as being at it.
const EDGE_WIDTH: i32 = 3;

/// What a course pays for a cell that is not as it was sketched: about a jump, which it then prefers.
const CHANGE_OF_SKETCH: u32 = 14;

/// Narrows the site's limits so that its route can be played, and its start and goal make sense.
pub(crate) fn stage<R: Solver>(
    rules: &R,
    site: &mut LevelDraft<'_>,
    dice: HashedRandom,
    monitor: &Monitor,
) -> Result<(), Error> {
    let landmarks = RouteEnds::of(site);
    if !site.template.route.is_empty() {
        let mut routed = site.clone();
        match lay_course(rules, &mut routed, &landmarks, dice, monitor) {
            Ok(()) => {
                *site = routed;
                return Ok(());
            }
            // The route may have been cut by an edit elsewhere, which this region cannot mend.
            Err(_) if site.is_partial => {}
            Err(misfit) => return Err(misfit),
        }
    }
    // The edges of a map are often walls. Its start and goal go where its example has them.
    if site.game.reading().is_none() {
        landmarks.keep_to_edges(site);
    }
    lay_doorstep(site, None);
    Ok(())
}

fn lay_course<R: Solver>(
    rules: &R,
    site: &mut LevelDraft<'_>,
    landmarks: &RouteEnds,
    dice: HashedRandom,
    monitor: &Monitor,
) -> Result<(), Error> {
    let (route, movement) = (&site.template.route, site.game.movement());
    if R::TOLERANCE == 0 {
        clear_way::<R>(site);
    }
    if movement.digs() {
        ropes_and_ladders::string_ropes(site, dice.about("ropes"));
        ropes_and_ladders::sink_shafts(site, dice.about("shafts"));
    }
    let is_side_scroller = matches!(movement, Movement::Jumping { goal: GoalEdge::RightEdge, .. });
    let hurdles = if is_side_scroller && site.sketched.is_none() {
        Hurdles::along(route, site.size(), dice.about("hurdles"))
    } else {
        Hurdles::none(site.size())
    };

    let marks = route.path_layer(site.size());
    let price = |need: CellNeed| {
        let building = match need.roles {
            // A jumping player should jump, even in a game that has ladders.
            roles if roles == Role::Ladder.into() => {
                if movement.digs() {
                    6
                } else {
                    30
                }
            }
            roles if roles.is_within(Roles::of(&[Role::Ladder, Role::Rope])) => 4,
            roles if roles.is_within(JumpingRules::FLOOR) && marks[need.cell] != PathMark::Off => 9,
            roles => u32::from(roles.is_within(JumpingRules::FLOOR)),
        };
        match &site.sketched {
            Some(tiles) if need.roles.contains(site.game.role(tiles[need.cell])) => 0,
            Some(_) => building + CHANGE_OF_SKETCH,
            None => building + hurdles.price(need),
        }
    };
    let starts_at_edge =
        is_side_scroller && landmarks.start.is_none() && site.game.reading().is_none();
    let kept_start = site.kept(Role::Start).next().or(site.template.markers.start);
    let starts =
        |cell: Cell| kept_start.map_or(starts_at_edge && cell.x == 0, |start| cell == start);
    let taste = FitOptions {
        price: &price,
        starts: &starts,
        start_role: landmarks.start,
        end_role: landmarks.end,
        finish: landmarks.finish,
    };

    let budget = &mut Budget::new(STATES_PER_WAYPOINT * route.waypoints().len() as u64, monitor);
    let course = fit(rules, route, &mut site.limits, &taste, budget)?;
    hurdles.build(site, &course);
    if movement.digs() {
        ropes_and_ladders::ground_ladders(site, &course);
    }
    keep_to_course(site, &course);
    lay_doorstep(site, Some(course.start()));
    site.follow(course);
    Ok(())
}

/// The tiles that a course must bring with it, because the level has none that stay.
struct RouteEnds {
    start: Option<Role>,
    end: Option<Role>,
    finish: WinPlace,
}

impl RouteEnds {
    fn of(site: &LevelDraft<'_>) -> Self {
        let markers = site.template.markers;
        let is_wanted =
            |&role: &Role| site.roles.contains(role) && site.kept(role).next().is_none();
        let goal = Some(Role::Goal).filter(|role| is_wanted(role) && markers.goal.is_none());
        let has_goal = markers.goal.is_some() || site.roles.contains(Role::Goal);
        let (end, finish) = match *site.game.movement() {
            _ if has_goal => (goal, WinPlace::GoalTile),
            // The goal of a map that has none is implied, and is no concern of the route's.
            _ if site.game.reading().is_some() && !site.game.movement().digs() => {
                (None, WinPlace::Nowhere)
            }
            Movement::Jumping { goal, .. } => (None, WinPlace::Edge(goal)),
            // With the last gold at the very end, the level is not won before the route is walked.
            _ => (site.game.tile_with_role(Role::Item).map(|_| Role::Item), WinPlace::Anywhere),
        };
        Self {
            start: Some(Role::Start).filter(|role| is_wanted(role) && markers.start.is_none()),
            end,
            finish,
        }
    }

    /// With no route to say otherwise, a level that has a direction runs from edge to edge.
    fn keep_to_edges(&self, site: &mut LevelDraft<'_>) {
        let (size, axis) = (site.size(), site.game.movement().axis());
        for cell in size.cells() {
            let (from_start, from_goal) = match axis {
                Some(LevelAxis::Horizontal) if !site.is_partial => {
                    (cell.x, size.width - 1 - cell.x)
                }
                Some(LevelAxis::Vertical) if !site.is_partial => (size.height - 1 - cell.y, cell.y),
                _ => (0, 0),
            };
            if self.start.is_none() || from_start >= EDGE_WIDTH {
                forbid(site, cell, Role::Start);
            }
            if self.end.is_none() || from_goal >= EDGE_WIDTH {
                forbid(site, cell, Role::Goal);
            }
        }
    }
}

fn forbid(site: &mut LevelDraft<'_>, cell: Cell, role: Role) {
    if site.is_free(cell) {
        site.limits.narrow(CellNeed::new(cell, !Roles::from(role)));
    }
}

/// Starts and goals stay where the course put them, and items lie on it if there is room.
fn keep_to_course(site: &mut LevelDraft<'_>, course: &FittedRoute) {
    let mut on_course = Grid::filled(site.size(), false);
    course.steps().iter().for_each(|step| on_course.set(step.cell, true));
    let room = on_course
        .cells_where(|is_on| is_on)
        .filter(|&cell| site.limits.meets(CellNeed::new(cell, Role::Item)))
        .count();
    let items_fit =
        site.settings.counts.get(&Role::Item).is_none_or(|&(min, _)| min as usize <= room / 2);

    for cell in site.size().cells() {
        forbid(site, cell, Role::Start);
        forbid(site, cell, Role::Goal);
        if items_fit && !on_course[cell] {
            forbid(site, cell, Role::Item);
        }
    }
    for step in course.steps().iter().take(4) {
        forbid(site, step.cell, Role::Enemy);
    }
}

/// In a game that starts on the lowest floor at its edge, makes sure that it is the right floor.
fn lay_doorstep(site: &mut LevelDraft<'_>, course_start: Option<Cell>) {
    let Movement::Jumping { goal, .. } = *site.game.movement() else { return };
    let bottom = site.size().height - 1;
    match (goal, course_start) {
        _ if site.game.roles().contains(Role::Start) || site.game.reading().is_some() => {}
        (GoalEdge::RightEdge, Some(Cell { x: 0, y })) => {
            for y in y + 1..=bottom {
                site.limits.narrow(CellNeed::new(Cell::new(0, y), Roles::SOLID));
            }
        }
        _ => {
            let width = if goal == GoalEdge::RightEdge { EDGE_WIDTH } else { site.size().width };
            for x in 0..width {
                site.limits.narrow(CellNeed::new(Cell::new(x, bottom), Roles::SOLID));
            }
            site.limits.narrow(CellNeed::new(Cell::new(0, bottom - 1), Role::Open));
        }
    }
}

/// Keeps every painted cell open, so that an early floor cannot block a later stretch.
fn clear_way<R: Solver>(site: &mut LevelDraft<'_>) {
    let points = site.template.route.waypoints();
    if site.game.movement().digs() {
        for point in points {
            point.dig.map(|side| {
                site.limits.narrow(CellNeed::new(point.cell.beside(side).below(), Role::Diggable))
            });
        }
    }
    for point in points {
        site.limits.narrow(CellNeed::new(point.cell, R::ROOM));
    }
}
