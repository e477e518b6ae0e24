//! Laying out a whole level, or the part of one that may change.

use super::goals::{Goals, KeptLevel, LevelRequest};
use super::layout::Layout;
use super::library::PieceLibrary;
use super::search::{Progress, improve};
use super::stages::{improve_in_stages, stages};
use super::{row, study};
use crate::art::MapCanvas;
use crate::game::WonBy;
use crate::level::{Cell, Grid, Route};
use crate::solve::Monitor;

/// A level that has been laid out, and has yet to be proven.
pub(crate) struct LaidLevel {
    pub canvas: MapCanvas,
    pub progress: Progress,
    /// Whether it was laid in stages, so that drawing on leaves its beginning as it is.
    pub is_staged: bool,
}

/// Lays out a level.
pub(crate) fn lay_out(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    monitor: &Monitor,
) -> LaidLevel {
    let (examples, size) = (&library.examples, request.is_free.size());
    let inner = size.region().grown(-1, -1);
    let is_free = &Grid::from_fn(size, |it| {
        request.is_free[it] && (!request.keeps_edges || inner.contains(it))
    });
    let route = &whole_route(library, request);
    let request = &LevelRequest { is_free, route, ..*request };
    if let Some(kept) = request.kept {
        return renew(library, request, kept, monitor);
    }
    let goals = &Goals::new(library, request, &library.study.levels);
    let stages = stages(library, request, goals);
    let sources = row::first_row(library, request, goals, &stages);
    let mut layout =
        Layout::of_canvas(examples, MapCanvas::copied_from(examples.theme(), &sources));
    layout.add_groups_of_sources();
    let progress = match stages[..] {
        [whole] if whole == size.region() => {
            improve(library, request, goals, &mut layout, monitor).progress
        }
        _ => improve_in_stages(library, (request, goals), &stages, &mut layout, monitor),
    };
    LaidLevel { canvas: layout.into_canvas(None), progress, is_staged: stages.len() > 1 }
}

/// The drawn route, led in from a start that is fixed, or out to the edges of a room.
fn whole_route(library: &PieceLibrary, request: &LevelRequest<'_>) -> Vec<Cell> {
    let (size, main) = (request.is_free.size(), &library.study.levels[0]);
    let Some((&first, &last)) = request.route.first().zip(request.route.last()) else {
        return Vec::new();
    };
    let has_gravity = library.examples.player.has_gravity();
    let fixed = request.game.fixed_start_cell(size).map(|it| it.offset(0, -main.start_depth));
    // A player who starts above the route falls to it.
    let start = request
        .markers
        .start
        .or(fixed)
        .map(|it| Cell { y: if has_gravity { it.y.max(first.y) } else { it.y }, ..it });
    let has_doorways =
        request.game.won_by() == Some(WonBy::Exits) && main.goal.is_none() && !request.keeps_edges;
    let doorway = |cell: Cell| {
        let edges = [
            Cell { x: 0, ..cell },
            Cell { x: size.width - 1, ..cell },
            Cell { y: 0, ..cell },
            Cell { y: size.height - 1, ..cell },
        ];
        let edges = edges.into_iter().take(if has_gravity { 2 } else { 4 });
        edges.min_by_key(|it| it.distance(cell)).filter(|_| has_doorways)
    };
    let cells = start
        .or(doorway(first))
        .into_iter()
        .chain(request.route.iter().copied())
        .chain(doorway(last));
    Route::through(cells).cells().collect()
}

/// Changes the free cells of a level, so that it differs and is still much as it was to play.
fn renew(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    kept: &KeptLevel,
    monitor: &Monitor,
) -> LaidLevel {
    let mut layout = Layout::of_canvas(&library.examples, kept.canvas.clone());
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
    let progress = improve(library, request, &goals, &mut layout, monitor).progress;
    LaidLevel { canvas: layout.into_canvas(Some(&kept.canvas)), progress, is_staged: false }
}
