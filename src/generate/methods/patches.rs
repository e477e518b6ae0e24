//! Levels made of pieces of the example maps.
//!
//! A few maps cannot teach a chain their large shapes, and freely painted art fits only the shapes
//! that it was painted for. So the level begins as a [`MapSketch`], and the route, the limits and
//! the remedies change as little of that as they can.

use crate::art::{MapSketch, MapTheme};
use crate::game::{CellRoles, Role};
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::generate::methods::Sampler;
use crate::generate::sketch::tidy;
use crate::level::{Grid, Tile};
use crate::random::HashedRandom;

/// Keeps the tiles of the draft's sketch, and uses the plainest that will do where it cannot.
pub(crate) struct PatchSampler;

impl Sampler for PatchSampler {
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
