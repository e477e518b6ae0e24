//! Drawing a finished structure as a whole map.

use std::borrow::Cow;
use std::sync::Arc;

use super::resample::ResampledLevel;
use crate::art::MapSketch;
use crate::game::{Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::generate::without;
use crate::level::{Cell, Grid, Tile};
use crate::map::Map;
use crate::rules::{Solution, needs_of};
use crate::solve::Solver;

/// A level's final tiles, and its map if the game is made of maps.
#[derive(Clone, PartialEq)]
pub(super) struct DrawnLevel {
    /// If there is a map, these are read back from it.
    pub tiles: Grid<Tile>,
    pub map: Option<Arc<Map>>,
}

impl DrawnLevel {
    /// The same without the objects that the settings rule out.
    pub fn without_unwanted(self, draft: &LevelDraft<'_>) -> Self {
        let map = self.map.as_deref().and_then(|map| without::without_unwanted(draft, map));
        match map.and_then(|map| Some((draft.game.structure_of(&map)?, map))) {
            Some((tiles, map)) => Self { tiles, map: Some(Arc::new(map)) },
            None => self,
        }
    }
}

/// The ways of drawing a level, the best looking first. Each is drawn only when it is asked for.
///
/// In the first, the art may reshape the cells that the solution does not depend on. In the second
/// it must keep every cell. With no sketch there is no art, and so only one way.
pub(super) fn add_art<R: Solver>(
    rules: &R,
    draft: &LevelDraft<'_>,
    sketch: Option<&MapSketch>,
    level: &ResampledLevel,
) -> impl Iterator<Item = DrawnLevel> {
    let ResampledLevel { tiles, solution, .. } = level;
    let sketch = sketch.map(|sketch| suited(sketch, draft, tiles));
    let may_reshape = sketch.is_some().then_some(true).into_iter().chain([false]);
    let drawings = may_reshape.map(move |may_reshape| {
        let allowed = may_reshape.then(|| allowed_terrain(rules, draft, tiles, solution));
        draw(draft, sketch.as_deref(), tiles, allowed.as_ref())
    });
    // The two are often the same, and a proof that fails is slow.
    let mut last = None;
    drawings.filter(move |it| last.replace(it.clone()).as_ref() != Some(it))
}

/// Draws a level with every cell as it is.
pub(super) fn add_art_exactly(
    draft: &LevelDraft<'_>,
    sketch: Option<&MapSketch>,
    tiles: &Grid<Tile>,
) -> DrawnLevel {
    draw(draft, sketch.map(|sketch| suited(sketch, draft, tiles)).as_deref(), tiles, None)
}

/// Tiles that were not sampled from the sketch look nothing like it, so it is made again for them.
fn suited<'a>(
    sketch: &'a MapSketch,
    draft: &LevelDraft<'_>,
    tiles: &Grid<Tile>,
) -> Cow<'a, MapSketch> {
    match draft.sketched {
        Some(_) => Cow::Borrowed(sketch),
        None => sketch.suited_to(&tiles.map(|tile| draft.game.cell_roles(tile))),
    }
}

/// Draws a structure, in which the cells may have other terrain if some is `allowed`.
fn draw(
    draft: &LevelDraft<'_>,
    sketch: Option<&MapSketch>,
    tiles: &Grid<Tile>,
    allowed: Option<&Grid<Roles>>,
) -> DrawnLevel {
    let map =
        sketch.map(|sketch| sketch.finish(&tiles.map(|tile| draft.game.cell_roles(tile)), allowed));
    let read_back = map.as_ref().and_then(|map| draft.game.structure_of(map));
    DrawnLevel { tiles: read_back.unwrap_or_else(|| tiles.clone()), map: map.map(Arc::new) }
}

/// The terrain that each cell could have without harm to the limits, the figures or a solution.
fn allowed_terrain<R: Solver>(
    rules: &R,
    draft: &LevelDraft<'_>,
    tiles: &Grid<Tile>,
    solution: &Solution,
) -> Grid<Roles> {
    let terrain = draft.roles & !Roles::FIGURES;
    let is_sealed = |cell: Cell| {
        let mut near = cell.neighbours().into_iter().chain([cell]).filter_map(|it| tiles.get(it));
        near.all(|tile| draft.game.role(tile) == Role::Solid)
    };
    let inner = draft.size().region().grown(-1, -1);
    let is_outlined = draft.game.has_outlined_ground();
    let mut allowed = Grid::from_fn(draft.size(), |cell| match draft.limits.at(cell) & terrain {
        // Open space behind an outline would be read as solid again.
        _ if is_outlined && is_sealed(cell) => Roles::NONE,
        // A gap in the edge would be a new way out of the level.
        _ if !draft.is_free(cell) || !inner.contains(cell) => Roles::NONE,
        roles if roles == terrain => Roles::ANY,
        roles => roles,
    });
    for need in needs_of(rules, &draft.board(tiles), solution) {
        allowed[need.cell] = allowed[need.cell] & need.roles;
    }
    for (cell, tile) in tiles.iter() {
        let Some(figure) = draft.game.cell_roles(tile).figure else { continue };
        allowed[cell] = Roles::NONE;
        if let Some(below) = allowed.get_mut(cell.below()).filter(|_| figure != Role::Bonus) {
            // It keeps its floor, but a ledge may do where the examples have no lone block.
            let has_floor = Roles::FLOOR.contains(draft.game.role(tiles[cell.below()]));
            *below = if has_floor { *below & Roles::FLOOR } else { Roles::NONE };
        }
    }
    allowed
}
