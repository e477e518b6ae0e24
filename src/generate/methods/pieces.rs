//! Levels made of whole pieces of the example maps.
//!
//! The [`pieces`](crate::pieces) module lays a level out. Where that leaves something to mend, the
//! route, the limits and the remedies change as few cells of the layout as they can.

use std::sync::{Arc, Mutex, PoisonError};

use crate::art::{MapSketch, MapTheme, ThemeLayouts};
use crate::game::{CellRoles, Game, Role};
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::generate::methods::Sampler;
use crate::generate::sketch::tidy;
use crate::level::{Grid, Tile};
use crate::pieces::PieceLibrary;
use crate::random::HashedRandom;

/// How many looks have their pieces remembered.
const LIBRARIES_KEPT: usize = 24;

/// Keeps the tiles of the draft's sketch, and uses the plainest that will do where it cannot.
#[derive(Default)]
pub(crate) struct PieceSampler {
    /// The pieces of each look that has been asked for, the latest first.
    libraries: Mutex<Vec<Arc<PieceLibrary>>>,
}

impl PieceSampler {
    /// The pieces of a look. They are studied when they are first needed.
    pub fn library(&self, game: &Game, look: &Arc<ThemeLayouts>) -> Arc<PieceLibrary> {
        let mut libraries = self.libraries.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(library) = libraries.iter().find(|it| Arc::ptr_eq(it.layouts(), look)) {
            return Arc::clone(library);
        }
        let library = Arc::new(PieceLibrary::learn(game, look));
        libraries.insert(0, Arc::clone(&library));
        libraries.truncate(LIBRARIES_KEPT);
        library
    }
}

impl Sampler for PieceSampler {
    fn as_pieces(&self) -> Option<&PieceSampler> {
        Some(self)
    }

    fn fill(&self, draft: &LevelDraft<'_>, partial: PartialTiles, _: HashedRandom) -> Grid<Tile> {
        let sketched = |cell| draft.sketched.as_ref().map(|tiles| tiles[cell]);
        Grid::from_fn(partial.size(), |cell| {
            let kept =
                partial[cell].or_else(|| sketched(cell).filter(|&tile| draft.allows(cell, tile)));
            kept.unwrap_or_else(|| draft.plain_tile(cell))
        })
    }

    fn start_from(&self, draft: &mut LevelDraft<'_>, sketch: &MapSketch) {
        let mut cells = sketch.structure();
        for cell in draft.size().cells() {
            let roles = &mut cells[cell];
            match draft.is_free(cell) {
                true => roles.figure = roles.figure.filter(|&role| draft.roles.contains(role)),
                false => *roles = draft.game.cell_roles(draft.template.tiles()[cell]),
            }
        }
        tidy(draft, sketch.theme(), &mut cells);
        let counted =
            draft.game.counts().iter().map(|rule| rule.role).filter(|_| !draft.is_partial);
        draft.usual_counts = counted
            .map(|role| (role, usual_count(sketch.theme(), role, draft.size().area())))
            .collect();
        draft.sketched = Some(draft.game.tiles_for(&cells));
    }
}

/// The fewest and the most figures of a role for a level like the main example. It has some if the
/// main example has.
fn usual_count(theme: &MapTheme, role: Role, area: usize) -> (u32, u32) {
    let count = |cells: &Grid<CellRoles>| cells.cells_where(|it| it.figure == Some(role)).count();
    let main_example = theme.main_structure();
    let own = count(main_example);
    if theme.structures().all(|cells| count(cells) == own) && own <= 1 {
        return (own as u32, own as u32);
    }
    let scaled = (own * area).div_ceil(main_example.size().area()) as u32;
    (scaled.div_ceil(3), scaled * 3 / 2 + u32::from(own > 0))
}
