//! What the solver and the generator have to say, drawn on the level and in the legend.

use egui::{Rect, Shape, Ui, vec2};

use super::CanvasContent;
use crate::editor::Editor;
use crate::editor::tasks::checking::{self, CheckedLevel};
use crate::game::Role;
use crate::level::{Cell, Grid, Region, Side, Size};
use crate::rules::{Action, JumpMargin, Solution, Step};
use crate::solve::{COMFORTABLE_TICKS, CellReach, ReachMap};
use crate::ui::overlay::Overlay;
use crate::ui::paint::camera::CellView;
use crate::ui::paint::pen::CellPen;
use crate::ui::paint::route_lines;
use crate::ui::paint::sprites::colour;
use crate::ui::state::UiState;
use crate::ui::theme::mark;
use crate::ui::widget::capitalised;

/// The stamina below which its number is shown in a warning colour.
const LOW_STAMINA: u32 = 5;
/// More marks than this would only bury the level.
const MOST_MARKS: usize = 400;

/// Where the player can go, and does go.
pub(super) fn paint_reach_and_solution(pen: &CellPen, editor: &Editor, content: &CanvasContent) {
    let is_on = |overlay: Overlay| overlay.is_on(&editor.preferences);
    if let Some(reach_map) =
        checking::reach_map(&editor.tasks, &editor.document).filter(|_| content.is_own)
    {
        if is_on(Overlay::Areas) {
            paint_areas(pen, reach_map);
        }
        let shows_traps = is_on(Overlay::Traps);
        if is_on(Overlay::Reach) {
            let is_dotted =
                |reach| reach == CellReach::Safe || reach == CellReach::Trap && !shows_traps;
            pen.each(&reach_map.reach, mark::REACH, is_dotted, CellPen::dot);
        }
        if shows_traps {
            pen.each(
                &reach_map.reach,
                mark::TRAP,
                |reach| reach == CellReach::Trap,
                CellPen::cross,
            );
        }
    }
    let solution = content.checked.as_ref().and_then(|checked| checked.report.solution.as_ref());
    if let Some(checked) = &content.checked {
        let steps = solution.into_iter().flat_map(Solution::cells).zip(&checked.difficulty);
        steps
            .filter(|_| is_on(Overlay::Difficulty))
            .for_each(|(cell, &hard)| paint_difficulty(pen, cell, hard));
        if is_on(Overlay::Shortcut) {
            paint_shortcut(pen, &checked.shortcut);
        }
    }
    if let Some(solution) = solution.filter(|_| is_on(Overlay::Solution)) {
        route_lines::paint_solution(pen, solution);
    }
}

/// Stamina, missed cells, problems and the like, which go on top of everything else.
pub(super) fn paint_annotations(pen: &CellPen, state: &UiState, content: &CanvasContent) {
    let editor = &state.editor;
    let is_on = |overlay: Overlay| overlay.is_on(&editor.preferences);
    if let Some(checked) = &content.checked {
        if is_on(Overlay::Stamina) && pen.is_close() {
            paint_stamina(pen, checked);
        }
        if is_on(Overlay::Strays) && content.is_own && checked.level.route == content.level.route {
            let strays = checked.strays.iter().filter(|&&cell| pen.visible.contains(cell));
            strays.take(MOST_MARKS).for_each(|&cell| pen.ring(cell, mark::STRAY));
        }
        let solution = checked.report.solution.as_ref();
        let hardest_jump = solution.and_then(|solution| solution.body_run()?.hardest_jump);
        if let Some(jump) = hardest_jump.filter(|_| is_on(Overlay::HardestJump)) {
            paint_hardest_jump(pen, jump);
        }
        if is_on(Overlay::Resampled) {
            paint_resampled(pen, checked, state.highlights.resampling_step);
        }
        paint_problems(pen, checked, is_on(Overlay::Problems), state.highlights.problem);
    }
    if let Some(region) = editor.growth_failure().and_then(|failure| failure.region) {
        pen.dashed_outline(region, mark::PROBLEM);
        pen.tag(region, "No level fits here", mark::PROBLEM);
    }
    for &cell in editor.proposed_fix().iter().flat_map(|proposal| &proposal.changed) {
        pen.outline(Region::at(cell), mark::PLAIN, 2.0);
    }
}

/// Paints the player at the solution's start and a flag at its end, unless tiles show them there.
pub(super) fn paint_ends(
    pen: &CellPen,
    state: &mut UiState,
    content: &CanvasContent,
    is_moving: bool,
) {
    let solution = content.checked.as_ref().and_then(|checked| checked.report.solution.as_ref());
    let Some([first, .., last]) = solution.map(Solution::steps) else { return };
    let (game, size) = (state.editor.document.game(), content.level.size());
    let player = (!is_moving).then_some(game.art().player().stand);
    let ends = [(first.cell, Role::Start, player), (last.cell, Role::Goal, game.art().goal())];
    for (cell, role, sprite) in ends {
        // A body touches its start and its goal before its feet are in their cells.
        let reach = if game.body().is_some() { game.movement().player_cells().height } else { 0 };
        let mut near = Region::at(cell).grown(reach, reach).cells();
        let tiles = content.level.tiles();
        let has_tile = near.any(|it| tiles.get(it).is_some_and(|tile| game.role(tile) == role));
        if let Some(sprite) = sprite.filter(|_| !has_tile && pen.is_close()) {
            let sheet = state.sprites.sheet(pen.painter.ctx(), game, pen.view.side);
            sheet.paint(&pen.painter, sprite, pen.view.rect(Region::at(size.clamp(cell))), false);
        }
    }
}

fn paint_areas(pen: &CellPen, reach_map: &ReachMap) {
    paint_area_tints(pen, &reach_map.areas);
    let moves =
        reach_map.one_way.iter().filter(|(from, _)| pen.is_close() && pen.visible.contains(*from));
    moves.for_each(|&(from, to)| pen.arrow(from, to, mark::PLAIN));
}

fn paint_area_tints(pen: &CellPen, areas: &Grid<Option<u32>>) {
    pen.tint_cells(areas, |area| Some(mark::numbered(area? + 1).gamma_multiply(0.2)));
}

/// The stamina at the start and the end, and before and after each food.
fn paint_stamina(pen: &CellPen, CheckedLevel { report, stamina, .. }: &CheckedLevel) {
    let steps = report.solution.as_ref().map_or(&[][..], |solution| solution.steps());
    for (index, (step, &left)) in steps.iter().zip(stamina).enumerate() {
        let before = index.checked_sub(1).map(|before| stamina[before]);
        let (words, lowest) = match before {
            Some(before) if left > before => (format!("{before} » {left}"), before),
            Some(_) if index + 1 < stamina.len() => continue,
            _ => (left.to_string(), left),
        };
        let colour = if lowest < LOW_STAMINA { mark::TRAP } else { mark::SOLUTION };
        pen.tag(Region::at(step.cell), &words, colour);
    }
}

fn paint_difficulty(pen: &CellPen, cell: Cell, hard: f32) {
    if pen.visible.contains(cell) && hard > 0.05 {
        let colour = mark::ROUTE.lerp_to_gamma(mark::PROBLEM, hard).gamma_multiply(0.75);
        pen.painter.circle_filled(
            pen.view.middle(cell),
            pen.view.side * (0.2 + 0.5 * hard),
            colour,
        );
    }
}

/// A dotted line, broken where the level wraps around.
fn paint_shortcut(pen: &CellPen, cells: &[Cell]) {
    for run in cells.chunk_by(|a, b| a.distance(*b) <= 2) {
        let points = Vec::from_iter(run.iter().map(|&cell| pen.view.middle(cell)));
        for (colour, share) in [(mark::DARK_EDGE, 0.11), (mark::STRAY, 0.07)] {
            let dots = Shape::dotted_line(&points, colour, pen.view.side / 2.0, pen.width(share));
            pen.painter.extend(dots);
        }
    }
}

fn paint_hardest_jump(pen: &CellPen, jump: JumpMargin) {
    let colour = if jump.ticks < COMFORTABLE_TICKS { mark::PROBLEM } else { mark::TRAP };
    [jump.from, jump.to].into_iter().for_each(|cell| pen.ring(cell, colour));
    // The words would hide the level and its marks, so they wait for the pointer.
    let (region, pointer) =
        (Region::spanning(jump.from, jump.to), pen.painter.ctx().pointer_hover_pos());
    if pointer.is_some_and(|it| region.grown(1, 1).contains(pen.view.cell_at(it))) {
        pen.tag(region, &format!("Hardest jump: a window of {} ms", jump.millis()), colour);
    }
}

fn paint_resampled(pen: &CellPen, checked: &CheckedLevel, last_shown: Option<usize>) {
    let shown = &checked.resampled[..last_shown.unwrap_or(usize::MAX).min(checked.resampled.len())];
    let Some((last, earlier)) = shown.split_last() else { return };
    for step in earlier.iter().rev().take(MOST_MARKS) {
        pen.faded(0.6).outline(step.region, mark::RESAMPLED, 1.0);
    }
    pen.dashed_outline(last.region, mark::RESAMPLED);
    pen.tag(
        last.region,
        &format!("{}. {}", shown.len(), capitalised(&last.purpose)),
        mark::RESAMPLED,
    );
}

/// Problems carry their numbers in the list. The one that was clicked is spelled out.
fn paint_problems(pen: &CellPen, checked: &CheckedLevel, shows_all: bool, clicked: Option<Region>) {
    let problems = checked.report.violations.iter().zip(1..);
    let in_view = problems.filter(|(it, _)| !it.region.intersection(pen.visible).is_empty());
    let (lit, others): (Vec<_>, Vec<_>) = in_view.partition(|(it, _)| clicked == Some(it.region));
    for (problem, number) in others.into_iter().take(MOST_MARKS).filter(|_| shows_all) {
        pen.outline(problem.region, mark::PROBLEM, 2.0);
        pen.tag(problem.region, &number.to_string(), mark::PROBLEM);
    }
    // Last, so that no other number covers its words.
    for (problem, number) in lit {
        pen.outline(problem.region, mark::PROBLEM, 4.0);
        pen.tag(problem.region, &format!("{number}. {}", problem.message), mark::PLAIN);
    }
}

/// A sample of an overlay, two cells wide, made with the overlay's own marks.
pub fn paint_legend(ui: &Ui, state: &UiState, overlay: Overlay, rect: Rect) {
    let view = CellView { viewport: rect, origin: rect.min, side: rect.height() };
    let (size, [left, right]) = (Size::new(2, 1), [0, 1].map(|x| Cell::new(x, 0)));
    let pen = CellPen::new(ui.painter_at(rect), view, size);
    pen.painter.rect_filled(rect, 3, colour(state.editor.document.game().art().background()));
    let inset = CellView { origin: rect.min + vec2(8.0, 4.0), side: rect.height() - 8.0, ..view };
    let inset = CellPen { view: inset, ..pen.clone() };
    match overlay {
        Overlay::Solution => {
            let walk = |x| Step { cell: Cell::new(x, 0), action: Action::Walk(Side::Right) };
            let jump = |x| Step { action: Action::Glide, ..walk(x) };
            route_lines::paint_steps(&pen.shifted(-0.1), &[walk(-1), walk(0), jump(1), jump(2)]);
            pen.arrowhead(view.middle(left), vec2(1.0, 0.0), 0.25, mark::SOLUTION);
        }
        Overlay::Problems => inset.outline(size.region(), mark::PROBLEM, 2.0),
        Overlay::Strays => size.cells().for_each(|cell| pen.ring(cell, mark::STRAY)),
        Overlay::Shortcut => {
            paint_shortcut(&pen, &[left.offset(-1, 0), left, right, right.offset(1, 0)]);
        }
        Overlay::Difficulty => [(left, 0.15), (right, 0.6)]
            .into_iter()
            .for_each(|(cell, hard)| paint_difficulty(&pen, cell, hard)),
        Overlay::HardestJump => size.cells().for_each(|cell| pen.ring(cell, mark::TRAP)),
        Overlay::Reach => size.cells().for_each(|cell| pen.dot(cell, mark::REACH)),
        Overlay::Traps => size.cells().for_each(|cell| pen.cross(cell, mark::TRAP)),
        Overlay::Areas => {
            paint_area_tints(&pen, &Grid::from_fn(size, |cell| Some(cell.x as u32)));
            pen.arrow(left, right, mark::PLAIN);
        }
        Overlay::Stamina => inset.tag(Region::at(left.below()), "30", mark::SOLUTION),
        Overlay::Resampled => inset.dashed_outline(size.region(), mark::RESAMPLED),
    }
}
