//! Laying out a whole level, or the part of one that may change.

use super::build::{clear_unwanted, paint};
use super::goals::{Goals, LayoutEffort, LevelRequest};
use super::kept::{KeptLevel, Renewal, needs_around};
use super::layout::Layout;
use super::library::PieceLibrary;
use super::passes::{finish_layout, finish_with_guide};
use super::planning::plan_way;
use super::route::{route_like_example, whole_route};
use super::search::{Progress, improve};
use super::stages::{improve_in_stages, stages};
use super::{row, study};
use crate::art::MapCanvas;
use crate::game::{Role, WonBy};
use crate::level::Grid;
use crate::solve::Monitor;

/// A level that has been laid out, and has yet to be proven.
pub(crate) struct LaidLevel {
    pub canvas: MapCanvas,
    pub progress: Progress,
}

/// Lays out a level.
pub(crate) fn lay_out(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    monitor: &Monitor,
) -> LaidLevel {
    let size = request.is_free.size();
    let inner = size.region().grown(-1, -1);
    let is_free = &Grid::from_fn(size, |it| {
        request.is_free[it] && (!request.keeps_edges || inner.contains(it))
    });
    let route = &whole_route(library, request);
    let kept_ends =
        [Role::Start, Role::Goal].into_iter().filter(|&it| request.kept_end(it).is_some());
    let without = request.without | kept_ends.collect();
    let request = &LevelRequest { is_free, route, without, ..*request };
    if let Some(kept) = request.kept.filter(|it| it.renewal != Renewal::Replaced) {
        return renew(library, request, kept, monitor);
    }
    let followed = followable_length(library, request);
    let laid = lay_new(library, &LevelRequest { route: &route[..followed], ..*request }, monitor);
    let route_percent =
        (laid.progress.route_percent * followed).checked_div(route.len()).unwrap_or(100);
    LaidLevel { progress: Progress { route_percent, ..laid.progress }, ..laid }
}

/// How many cells of a route the player's moves can follow, if the ground is made for nothing else.
fn followable_length(library: &PieceLibrary, request: &LevelRequest<'_>) -> usize {
    let goals = Goals::new(library, request, &library.study.levels);
    let air = request.is_free.map(|_| Role::Open);
    let is_all_new = request.effort == LayoutEffort::Full && request.kept.is_none();
    let plan = is_all_new.then(|| plan_way(library, request, &goals, &air));
    plan.flatten().map_or(request.route.len(), |it| it.passed.max(1))
}

fn lay_new(library: &PieceLibrary, request: &LevelRequest<'_>, monitor: &Monitor) -> LaidLevel {
    let (examples, goals) =
        (&library.examples, Goals::new(library, request, &library.study.levels));
    let stages = stages(library, request, &goals);
    // A long level differs enough from its examples by the order of their pieces, and a room's
    // doorways must stay where they are.
    let needs_route = request.route.is_empty()
        && stages.len() == 1
        && examples.player.has_gravity()
        && request.game.won_by() != Some(WonBy::Exits);
    let route = if needs_route { &route_like_example(library, request) } else { request.route };
    let guided = &LevelRequest { route, ..*request };
    let sources = row::first_row(library, guided, &goals, &stages);
    let mut layout =
        Layout::of_canvas(examples, MapCanvas::copied_from(examples.theme(), &sources));
    layout.themes = request.themes.cloned().unwrap_or(layout.themes);
    layout.add_groups_of_sources();
    if let Some(kept) = request.kept {
        kept.put_into(&mut layout, request.is_free);
        paint(library, request, &needs_around(&layout, request.is_free), &mut layout);
    }
    clear_unwanted(library, request, &mut layout);
    let progress = match stages[..] {
        _ if needs_route => {
            finish_with_guide(library, (request, &goals), guided, &mut layout, monitor).progress
        }
        [whole] if whole == layout.size().region() => {
            finish_layout(library, (request, &goals), &mut layout, monitor).progress
        }
        _ => improve_in_stages(library, (request, &goals), &stages, &mut layout, monitor),
    };
    let canvas = layout.into_canvas(request.kept.map(|it| &it.canvas));
    LaidLevel { canvas, progress }
}

/// Changes the free cells of a level, beginning from what they have.
fn renew(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    kept: &KeptLevel,
    monitor: &Monitor,
) -> LaidLevel {
    let mut layout = Layout::of_canvas(&library.examples, kept.canvas.clone());
    layout.themes = request.themes.cloned().unwrap_or(layout.themes);
    let as_it_was = study::play_level(
        request.game,
        &layout,
        &kept.all_figures,
        request.markers,
        &mut Vec::new(),
    );
    let goals = Goals::of_part(library, request, as_it_was, layout.terrain.clone());
    // A cell that has a source is new to the art, and so loses its objects.
    for cell in request.is_free.cells_where(|it| it) {
        let id = layout.canvas.stacks[cell];
        let like =
            library.examples.theme().sources.by_stack.get(id.index()).and_then(|it| it.first());
        layout.set(cell, layout.canvas.sources[cell].or(like.copied()), id);
    }
    clear_unwanted(library, request, &mut layout);
    let outcome = if kept.renewal == Renewal::Varied {
        improve(library, request, &goals, &mut layout, monitor)
    } else {
        let mut needs = needs_around(&layout, request.is_free);
        if library.examples.player.has_gravity() {
            kept.door_walls(&layout, request.is_free)
                .into_iter()
                .for_each(|it| needs[it] = Role::Open.into());
        }
        paint(library, request, &needs, &mut layout);
        finish_layout(library, (request, &goals), &mut layout, monitor)
    };
    LaidLevel { canvas: layout.into_canvas(Some(&kept.canvas)), progress: outcome.progress }
}
