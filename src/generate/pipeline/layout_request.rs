//! What a draft keeps and what it has painted, in the terms of a layout of pieces.

use crate::art::MapSketch;
use crate::game::{Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::generate::sketch::kept_map;
use crate::level::{Cell, Grid, Region, Section};
use crate::map::Map;
use crate::pieces::{KeptLevel, PieceLibrary, Renewal};

/// What becomes of the free cells of a level that has had some map.
pub(super) fn renewal_of(draft: &LevelDraft<'_>, old: Option<&Map>) -> Renewal {
    match kept_map(draft, old) {
        Some(_) if draft.is_redrawn => Renewal::Adapted,
        Some(_) if draft.is_partial || draft.template.route.is_empty() => Renewal::Varied,
        _ => Renewal::Replaced,
    }
}

/// A sketch of the level as it is, with any pinned pieces in it, as what a layout keeps.
pub(super) fn kept_level(
    sketch: &MapSketch,
    draft: &LevelDraft<'_>,
    renewal: Renewal,
) -> KeptLevel {
    let cells = sketch.structure();
    let locked = draft.locked_places.iter().map(|it| it[it.len() / 2]);
    // A route leads to its pieces anyway.
    let pinned =
        draft.pinned.iter().filter(|_| draft.template.route.is_empty()).map(|it| it.anchor);
    KeptLevel {
        canvas: sketch.canvas().clone(),
        all_figures: cells.iter().filter_map(|(cell, it)| Some((cell, it.figure?))).collect(),
        places: locked.chain(pinned).collect(),
        renewal,
    }
}

/// The cells that a layout may change. In a variation, what says how the level is won stays on its floor.
pub(super) fn free_cells(draft: &LevelDraft<'_>, kept: Option<&KeptLevel>) -> Grid<bool> {
    let mut is_free = Grid::from_fn(draft.size(), |cell| draft.is_free(cell));
    let is_fixed =
        |it: &&(Cell, Role)| Roles::KEY_AND_DOOR.with(&[Role::Start, Role::Goal]).contains(it.1);
    let varied = kept.filter(|it| it.renewal == Renewal::Varied);
    for &(cell, _) in varied.iter().flat_map(|it| &it.all_figures).filter(is_fixed) {
        let room = Region::standing_at(cell, draft.game.movement().player_cells());
        room.grown(1, 1).cells().for_each(|it| is_free.set(it, false));
    }
    is_free
}

/// The kind of ground that is painted on each cell, if any that the library has is painted anywhere.
pub(super) fn painted_themes(
    library: &PieceLibrary,
    draft: &LevelDraft<'_>,
) -> Option<Grid<Option<Section>>> {
    let has_any = |it: &Grid<Option<Section>>| it.values().iter().any(Option::is_some);
    let painted = Some(draft.template.painted_sections()).filter(|it| has_any(it))?;
    let count = library.theme_samples().len();
    Some(painted.map(|it| it.filter(|it| usize::from(it.0) < count))).filter(has_any)
}
