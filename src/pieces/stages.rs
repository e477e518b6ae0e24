//! Laying out a level that runs from left to right in stages, each a little wider than a screen.
//!
//! A stage knows nothing of the route beyond it. So drawing on changes only the last stages, and the
//! work grows in proportion to the level's width.

use std::collections::BTreeSet;

use super::goals::{Goals, LevelRequest, StageTotals};
use super::layout::{Layout, PlacedGroup};
use super::library::PieceLibrary;
use super::passes::finish_layout;
use super::search::{Outcome, Progress};
use super::totals::{CellTargets, CellTotals};
use crate::game::{PlayDirection, Role, WonBy};
use crate::level::{Cell, Grid, Markers, Region, RouteMark};
use crate::solve::Monitor;

/// How far each stage begins beyond the last: with a route at least and at most, and with none.
const STRIDES_ALONG_ROUTE: (i32, i32) = (15, 36);
const STRIDE: i32 = 44;
/// The columns past the first place of the route that the first stage has to itself.
const START_ROOM: i32 = 4;
/// How many in a hundred of a stride two stages share.
const OVERLAP_PERCENT: i32 = 60;

/// The regions of a level's stages, from the left. A level that is played otherwise is one stage.
pub(super) fn stages(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    goals: &Goals,
) -> Vec<Region> {
    let (size, route) = (request.is_free.size(), request.route);
    let first = request
        .markers
        .start
        .or(request.game.fixed_start_cell(size))
        .or(goals.start)
        .or(route.first().copied());
    let last = route.last().copied().or(request.markers.goal).or(goals.goal);
    let (first, last) = (first.map_or(0, |it| it.x), last.map_or(size.width - 1, |it| it.x));
    let runs_rightwards =
        matches!(request.game.won_by(), None | Some(WonBy::Goal | WonBy::RightEdge))
            && (request.game.won_by().is_some() || !library.study.has_items)
            && request.game.heading() == PlayDirection::Right;
    if !library.examples.player.has_gravity() || !runs_rightwards || last < first {
        return vec![size.region()];
    }
    let (least, most) = STRIDES_ALONG_ROUTE;
    let stride = if route.is_empty() {
        STRIDE
    } else {
        (library.study.levels[0].size.width / 4).clamp(least, most)
    };
    let overlap = stride * OVERLAP_PERCENT / 100;
    let is_crossed_once = |x: i32| route.iter().skip_while(|it| it.x < x).all(|it| it.x >= x);
    // A stage must have to itself all that a mark, a side way or a part that stays needs.
    let marks = request.marks.iter().map(|it| it.cell);
    let asked = request
        .branches
        .iter()
        .flatten()
        .copied()
        .chain(marks)
        .chain(request.is_free.cells_where(|it| !it));
    let columns = BTreeSet::from_iter(asked.map(|it| it.x));
    let is_plain = |x: i32| columns.range(x - RouteMark::REACH..x + overlap).next().is_none();
    let may_begin = |&x: &i32| {
        x > first + START_ROOM
            && x + overlap + 2 < last
            && is_plain(x)
            && is_crossed_once(x)
            && is_crossed_once(x + overlap - 1)
    };
    let starts = Vec::from_iter(
        [0].into_iter().chain((stride..size.width).step_by(stride as usize).filter(may_begin)),
    );
    let must_reach_edge = route.is_empty() || goals.goal.is_none();
    let end = if must_reach_edge {
        size.width
    } else {
        (route.iter().map(|it| it.x).max().unwrap_or(0) + 2 * stride).min(size.width)
    };
    let ends = starts[1..].iter().map(|x| x + overlap).chain([end]);
    starts.iter().zip(ends).map(|(&x, end)| Region::new(x, 0, end - x, size.height)).collect()
}

/// Improves each stage of a layout in turn, and says how far that has got.
pub(super) fn improve_in_stages(
    library: &PieceLibrary,
    (request, goals): (&LevelRequest<'_>, &Goals),
    stages: &[Region],
    layout: &mut Layout<'_>,
    monitor: &Monitor,
) -> Progress {
    let (mut before, mut start) = (StageTotals::none(library), request.markers.start);
    let (mut is_won, mut percents) = (true, Vec::new());
    for (number, &region) in stages.iter().enumerate() {
        let (next, local) = (stages.get(number + 1), |cell: Cell| cell.offset(-region.x, 0));
        let entered = layout.entrance.map_or(region.right(), |it| it.x);
        let is_own_end = |it: &PlacedGroup| match library.examples.groups[it.group].end {
            Some(Role::Start) => it.host.x <= entered,
            Some(_) => next.is_none(),
            None => true,
        };
        layout.groups.retain(|it| !region.contains(it.host) || is_own_end(it));
        let (mut part, may_change) = cut_out(layout, region);
        let is_free = Grid::from_fn(region.size(), |it| {
            may_change[it] && request.is_free[it.offset(region.x, 0)]
        });
        let kept = request.kept.map(|it| it.part(region, request.is_free));
        // The last columns stay as they are, and the next stage lays the route through them.
        let finish = next.map(|it| (it.x + 2 * region.right()) / 3);
        let columns = layout.entrance.map_or(0, |it| it.x)..=finish.unwrap_or(region.right() - 1);
        let route = request.route.iter().filter(|it| columns.contains(&it.x)).map(|&it| local(it));
        let branches =
            request.branches.iter().filter(|it| it.iter().all(|it| columns.contains(&it.x)));
        let marks = request.marks.iter().filter(|it| columns.contains(&it.cell.x));
        let own = LevelRequest {
            route: &Vec::from_iter(route),
            branches: &Vec::from_iter(branches.map(|it| it.iter().copied().map(local).collect())),
            marks: &Vec::from_iter(marks.map(|&it| RouteMark { cell: local(it.cell), ..it })),
            markers: Markers {
                start: start.map(local),
                goal: request.markers.goal.filter(|_| next.is_none()).map(local),
            },
            is_free: &is_free,
            kept: kept.as_ref(),
            random: request.random.fork(number as u64),
            ..*request
        };
        let goals = goals.of_stage(
            library,
            region,
            &before,
            number == 0,
            finish.map(|x| x - region.x),
            own.route,
        );
        let Outcome { way, progress, .. } =
            finish_layout(library, (&own, &goals), &mut part, monitor);
        is_won &= progress.is_won;
        percents.push(progress.route_percent);
        let Some(next) = next else {
            paste(layout, &part, region);
            break;
        };
        let near =
            Cell::new(next.x + 1 - region.x, own.route.last().map_or(region.height / 2, |it| it.y));
        let on_way = way
            .into_iter()
            .filter(|it| it.x >= near.x - 1 && it.x < region.width - 2)
            .min_by_key(|it| (it.x, it.y.abs_diff(near.y)));
        let stands = part
            .size()
            .cells()
            .filter(|&it| it.x >= near.x && library.examples.player.can_stand(&part.terrain, it));
        start = Some(
            on_way
                .or_else(|| stands.min_by_key(|it| it.distance(near)))
                .unwrap_or(near)
                .offset(region.x, 0),
        );
        let done = cut_out(&part, Region { x: 0, width: next.x - region.x, ..region }).0;
        before.add(
            &CellTotals::of(&done, CellTargets::default()),
            part.all_members().filter(|it| it.offset.x < next.x - region.x),
        );
        paste(layout, &part, region);
        // The next stage must not take away the floor that the player comes in on.
        layout.entrance = start;
    }
    // One stage that strays far counts for more than its share.
    let (least, sum) = (percents.iter().min().unwrap_or(&0), percents.iter().sum::<usize>());
    Progress { is_won, is_new: true, route_percent: (3 * sum / percents.len().max(1) + least) / 4 }
}

/// A region of a layout as one of its own, and the cells of it that may change without harm to the rest.
fn cut_out<'a>(layout: &Layout<'a>, region: Region) -> (Layout<'a>, Grid<bool>) {
    let mut part = Layout::of_canvas(layout.examples, layout.canvas.cropped(region));
    part.themes = layout.themes.crop(region.intersection(layout.themes.size().region()), None);
    let entered = layout.entrance.map_or(0, |it| it.x - region.x);
    let is_inside = |x: i32| {
        (region.x == 0 || x > entered)
            && (region.right() == layout.size().width || x < region.width - 1)
    };
    let mut is_free = Grid::from_fn(region.size(), |cell| is_inside(cell.x));
    for &placed in &layout.groups {
        let own = PlacedGroup { host: placed.host.offset(-region.x, 0), ..placed };
        if is_within(layout, placed, region) {
            part.groups.push(own);
        } else {
            layout
                .group(own)
                .needs
                .iter()
                .for_each(|(by, _)| is_free.set(own.host.offset(by.x, by.y), false));
        }
    }
    (part, is_free)
}

fn is_within(layout: &Layout<'_>, placed: PlacedGroup, region: Region) -> bool {
    let bounds = layout.group(placed).bounds;
    placed.host.x + bounds.x >= region.x && placed.host.x + bounds.right() <= region.right()
}

pub(super) fn paste(layout: &mut Layout<'_>, part: &Layout<'_>, region: Region) {
    part.size().cells().for_each(|own| layout.set_from(own.offset(region.x, 0), &part.canvas, own));
    let mut groups = std::mem::take(&mut layout.groups);
    groups.retain(|&it| !is_within(layout, it, region));
    groups.extend(
        part.groups.iter().map(|it| PlacedGroup { host: it.host.offset(region.x, 0), ..*it }),
    );
    layout.groups = groups;
}
