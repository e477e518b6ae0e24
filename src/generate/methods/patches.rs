//! Levels made of pieces of the example maps.
//!
//! A few maps cannot teach a chain their large shapes, and freely painted art fits only the shapes
//! that it was painted for. So the level begins as a [`MapSketch`], and the route, the limits and the
//! remedies change as little of that as they can.

use crate::art::{MapSketch, MapTheme};
use crate::game::{CellRoles, Role};
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::generate::methods::Sampler;
use crate::generate::sketch::tidy;
use crate::level::{Grid, Tile};
use crate::random::HashedRandom;

/// Keeps the tiles of the site's sketch, and uses the plainest that will do where it cannot.
pub(crate) struct PatchSampler;

impl Sampler for PatchSampler {
    fn fill(&self, site: &LevelDraft<'_>, canvas: PartialTiles, _: HashedRandom) -> Grid<Tile> {
        let sketched = |cell| site.sketched.as_ref().map(|tiles| tiles[cell]);
        Grid::from_fn(canvas.size(), |cell| {
            let kept =
                canvas[cell].or_else(|| sketched(cell).filter(|&tile| site.allows(cell, tile)));
            kept.unwrap_or_else(|| site.plain_tile(cell))
        })
    }

    fn start_from(&self, site: &mut LevelDraft<'_>, sketch: &MapSketch) {
        let mut cells = sketch.structure();
        for cell in site.size().cells() {
            let roles = &mut cells[cell];
            match site.is_free(cell) {
                true => roles.figure = roles.figure.filter(|&role| site.roles.contains(role)),
                false => *roles = site.game.cell_roles(site.template.tiles()[cell]),
            }
        }
        tidy(site, sketch.theme(), &mut cells);
        let counted = site.game.counts().iter().map(|rule| rule.role).filter(|_| !site.is_partial);
        site.usual_counts = counted
            .map(|role| (role, usual_count(sketch.theme(), role, site.size().area())))
            .collect();
        site.sketched = Some(site.game.tiles_for(&cells));
    }
}

/// The fewest and the most figures of a role for a level like the lead. It has some if the lead has.
fn usual_count(theme: &MapTheme, role: Role, area: usize) -> (u32, u32) {
    let count = |cells: &Grid<CellRoles>| cells.cells_where(|it| it.figure == Some(role)).count();
    let lead = theme.lead_structure();
    let own = count(lead);
    if theme.structures().all(|cells| count(cells) == own) && own <= 1 {
        return (own as u32, own as u32);
    }
    let scaled = (own * area).div_ceil(lead.size().area()) as u32;
    (scaled.div_ceil(3), scaled * 3 / 2 + u32::from(own > 0))
}
