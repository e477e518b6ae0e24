//! The route and the solution. They often coincide, so each is drawn a little off centre, to its
//! own side.

use egui::{Color32, Pos2, Rect, Shape, Vec2, vec2};

use super::pen::{CellPen, edged_strokes};
use crate::level::{Cell, MarkKind, Region, Route, RouteMark, Side};
use crate::rules::{Action, BodyRun, Solution, Step};
use crate::ui::theme::mark;
use crate::ui::widget::capitalised;

/// The distance between arrows, in points.
const ARROW_SPACING: f32 = 130.0;
/// The same along the run of a player with a body, in ticks.
const TICKS_PER_ARROW: usize = 60;
/// How far right of and below the middle of a cell each line runs, in cells.
const ROUTE_LANE: f32 = -0.17;
const SOLUTION_LANE: f32 = 0.12;
/// How many rows under a mark the cell is that its name stands on.
const MARK_NAME_ROWS: i32 = 4;

pub fn paint_route(pen: &CellPen, route: &Route) {
    let (lane, cells) = (&pen.shifted(ROUTE_LANE), route.cells().collect::<Vec<_>>());
    for branch in route.branches() {
        let lines = lines(lane, branch);
        for stroke in edged_strokes(pen.width(0.08).max(1.5), mark::ROUTE) {
            pen.painter.extend(lines.iter().map(|line| Shape::line(line.clone(), stroke)));
        }
        branch.last().into_iter().for_each(|&end| lane.ring(end, mark::ROUTE));
    }
    let lines = lines(lane, &cells);
    for stroke in edged_strokes(pen.width(0.13).max(2.5), mark::ROUTE) {
        pen.painter.extend(lines.iter().map(|line| Shape::line(line.clone(), stroke)));
    }
    paint_arrows(lane, &cells, 0.0, 0.28, mark::ROUTE);
    for point in route.waypoints() {
        point.dig.into_iter().for_each(|side| paint_dig(pen, point.cell, side, 1.05, mark::ROUTE));
    }
    if let Some(&first) = cells.first() {
        // The start is hollow, since the player's tile is usually under it.
        for stroke in edged_strokes(pen.width(0.1), mark::ROUTE) {
            let radius = (pen.view.side * 0.72).max(5.0) - stroke.width / 2.0;
            pen.painter.circle_stroke(pen.view.middle(first), radius, stroke);
        }
    }
    if let Some(&[before, last]) = cells.array_windows().rfind(|[from, to]| from != to) {
        lane.arrowhead(lane.view.middle(last), heading(before, last), 0.42, mark::ROUTE);
    }
}

/// Names each mark of a route under the floor there, where it hides nothing that it has asked for.
pub fn paint_marks(pen: &CellPen, route: &Route) {
    for RouteMark { cell, kind } in route.marks() {
        let name = cell.offset(0, MARK_NAME_ROWS);
        let line = [pen.view.middle(*cell), pen.view.middle(name.above())];
        edged_strokes(1.0, mark::ROUTE)
            .into_iter()
            .for_each(|it| _ = pen.painter.line_segment(line, it));
        pen.dot(*cell, mark::ROUTE);
        let words = match kind {
            MarkKind::Piece(piece) => piece.to_string(),
            _ => capitalised(&kind.to_string()),
        };
        pen.tag(Region::at(name), &words, mark::ROUTE);
    }
}

pub fn paint_solution(pen: &CellPen, solution: &Solution) {
    match solution.body_run() {
        Some(run) => paint_trace(pen, run),
        None => paint_steps(pen, solution.steps()),
    }
}

/// The true arcs of a player with a body, a little above its feet.
fn paint_trace(pen: &CellPen, BodyRun { trace, .. }: &BodyRun) {
    let [edge, thread] = edged_strokes(pen.width(0.08).max(1.8), mark::SOLUTION);
    let lift = vec2(0.0, SOLUTION_LANE - 0.5);
    let points: Vec<_> =
        trace.iter().map(|it| pen.view.point(Pos2::from(it.place()) + lift)).collect();
    let (mut under, mut over, mut first) = (Vec::new(), Vec::new(), 0_usize);
    for leg in trace.chunk_by(|a, b| a.is_airborne == b.is_airborne) {
        let mut line = points[first.saturating_sub(1)..first + leg.len()].to_vec();
        first += leg.len();
        line.dedup();
        if !Rect::from_points(&line).intersects(pen.view.viewport) {
            continue;
        }
        // Separate segments, since a line that turns back on itself would be drawn with a spike.
        let segments =
            |stroke| line.array_windows().map(move |&ends| Shape::line_segment(ends, stroke));
        under.extend(segments(edge));
        if leg[0].is_airborne && pen.is_close() {
            over.extend(Shape::dashed_line(&line, thread, 4.0, 3.5));
        } else {
            over.extend(segments(thread));
        }
    }
    pen.painter.extend(under.into_iter().chain(over));
    for &[from, to] in points.array_windows().skip(TICKS_PER_ARROW / 2).step_by(TICKS_PER_ARROW) {
        if from != to && pen.view.viewport.contains(to) {
            pen.arrowhead(to, (to - from).normalized(), 0.2, mark::SOLUTION);
        }
    }
}

/// A solution that goes from cell to cell.
pub fn paint_steps(pen: &CellPen, steps: &[Step]) {
    let lane = &pen.shifted(SOLUTION_LANE);
    let cells: Vec<_> = steps.iter().map(|step| step.cell).collect();
    let [edge, thread] = edged_strokes(pen.width(0.08).max(1.8), mark::SOLUTION);
    let (mut under, mut over, mut first) = (Vec::new(), Vec::new(), 0_usize);
    for leg in steps.chunk_by(|a, b| a.action.is_airborne() == b.action.is_airborne()) {
        for line in lines(lane, &cells[first.saturating_sub(1)..first + leg.len()]) {
            under.push(Shape::line(line.clone(), edge));
            if leg[0].action.is_airborne() && pen.is_close() {
                over.extend(Shape::dashed_line(&line, thread, 4.0, 3.5));
            } else {
                over.push(Shape::line(line, thread));
            }
        }
        first += leg.len();
    }
    pen.painter.extend(under.into_iter().chain(over));
    paint_arrows(lane, &cells, 0.5, 0.2, mark::SOLUTION);
    for step in steps {
        if let Action::Dig(side) = step.action {
            paint_dig(pen, step.cell, side, 0.7, mark::SOLUTION);
        }
    }
}

/// A cup in the brick that is dug from a cell, and a line to it. `size` is a share of a cell.
fn paint_dig(pen: &CellPen, from: Cell, side: Side, size: f32, colour: Color32) {
    let brick = from.beside(side).below();
    if pen.visible.contains(brick) {
        let (middle, reach) = (pen.view.middle(brick), pen.view.side * size / 2.0);
        let near = -side.dx() as f32;
        let corners = [(near, -1.0), (near, 1.0), (-near, 1.0), (-near, -1.0)];
        let cup = corners.map(|(x, y)| middle + vec2(x, y) * reach);
        let line: Vec<_> = [pen.view.middle(from)].into_iter().chain(cup).collect();
        pen.painter
            .extend(edged_strokes(pen.width(0.1), colour).map(|s| Shape::line(line.clone(), s)));
    }
}

/// Arrows at even distances. `phase` keeps those of the route and the solution apart.
fn paint_arrows(pen: &CellPen, cells: &[Cell], phase: f32, size: f32, colour: Color32) {
    let every = (ARROW_SPACING / pen.view.side).max(2.0);
    let moves = cells.array_windows().filter(|[from, to]| is_step(*from, *to));
    for &[from, to] in moves.skip((every * (1.0 - phase)) as usize).step_by(every as usize) {
        if pen.visible.contains(from) {
            let between = pen.view.middle(from).lerp(pen.view.middle(to), 0.5);
            pen.arrowhead(between, heading(from, to), size, colour);
        }
    }
}

/// The lines through some cells, as far as they are in view, with a point only at each turn.
fn lines(pen: &CellPen, cells: &[Cell]) -> Vec<Vec<Pos2>> {
    let in_view = pen.view.visible().grown(1, 1);
    let mut lines: Vec<Vec<Pos2>> = Vec::new();
    let mut last_move = None;
    for &[from, to] in cells.array_windows().filter(|[from, to]| from != to) {
        let (way, end) = (heading(from, to), pen.view.middle(to));
        if !is_step(from, to) || !in_view.contains(from) {
            last_move = None;
            continue;
        }
        match (last_move.replace(way), lines.last_mut()) {
            (Some(last), Some(line)) if last == way => {
                line.pop();
                line.push(end);
            }
            // A line that turns back on itself would be drawn with a spike.
            (Some(last), Some(line)) if last.dot(way) >= 0.0 => line.push(end),
            _ => lines.push(vec![pen.view.middle(from), end]),
        }
    }
    lines
}

/// Whether a move goes anywhere, and does so without wrapping around the level.
fn is_step(from: Cell, to: Cell) -> bool {
    (1..=2).contains(&from.distance(to))
}

fn heading(from: Cell, to: Cell) -> Vec2 {
    vec2((to.x - from.x) as f32, (to.y - from.y) as f32)
}
