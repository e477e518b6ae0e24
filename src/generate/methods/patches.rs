//! Levels made of pieces of the example maps.
//!
//! A few maps cannot teach a chain their large shapes, and freely painted art fits only the shapes
//! that it was painted for. So the level begins as a [`MapSketch`], and the route, the limits and the
//! remedies change as little of that as they can.

mod passages;
mod start_and_goal;

use crate::art::{MapSketch, MapTheme};
use crate::game::{CellRoles, Role, Roles};
use crate::generate::Sampler;
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::level::{Cell, Grid, Tile};
use crate::random::HashedRandom;
use crate::rules::JumpingRules;

/// A sketch is too like an example unless this many in a hundred of its cells differ. A level that
/// is mostly air is asked for fewer, in proportion, below [`FULL_PERCENT`].
const NEW_PERCENT: usize = 14;
const FULL_PERCENT: usize = 25;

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

    fn affinities(&self, _: &LevelDraft<'_>, _: &Grid<Tile>, cells: &[Cell], _: Roles) -> Vec<f32> {
        vec![1.0; cells.len()]
    }

    fn starts_from_sketch(&self) -> bool {
        true
    }
}

/// Gives a site a sketch's structure to start from.
pub(crate) fn adopt(site: &mut LevelDraft<'_>, sketch: &MapSketch) {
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
    site.usual_counts =
        counted.map(|role| (role, usual_count(sketch.theme(), role, site.size().area()))).collect();
    site.sketched = Some(site.game.tiles_for(&cells));
}

/// Joins a structure's rooms, and gives it one start and one goal.
pub(crate) fn tidy(site: &mut LevelDraft<'_>, theme: &MapTheme, cells: &mut Grid<CellRoles>) {
    if theme.is_top_down() && !site.is_partial {
        passages::join_spaces(site, cells);
    }
    start_and_goal::settle(site, theme, cells);
}

/// How far a structure is from being new, as full as the lead, and as much in one piece. 0 is good enough.
pub(crate) fn shortcoming(theme: &MapTheme, cells: &Grid<CellRoles>) -> usize {
    let area = cells.size().area();
    let full = |cells: &Grid<CellRoles>| {
        cells.cells_where(|it| JumpingRules::FLOOR.contains(it.terrain)).count() * area
            / cells.size().area()
    };
    let lacking_change = |example: &Grid<CellRoles>| {
        let pairs = cells.values().iter().zip(example.values());
        let changed = pairs.filter(|(a, b)| a.terrain != b.terrain).count();
        let open = area - full(example);
        let wanted = NEW_PERCENT * area.min(100 * full(example).min(open) / FULL_PERCENT) / 100;
        wanted.saturating_sub(changed)
    };
    let same_size = theme.structures().filter(|example| example.size() == cells.size());
    // The cells that the player can touch say how intricate it is, which fullness does not.
    let surface = |cells: &Grid<CellRoles>| {
        let is_by_room = |cell: &Cell| {
            cell.neighbours().into_iter().filter_map(|it| cells.get(it)).any(CellRoles::has_room)
        };
        cells.cells_where(|it| !it.has_room()).filter(is_by_room).count() * area
            / cells.size().area()
    };
    let cut_off = |cells: &Grid<CellRoles>| {
        let spaces = cells.map(CellRoles::has_room).connected_groups();
        let sizes = || spaces.iter().map(Vec::len);
        (sizes().sum::<usize>() - sizes().max().unwrap_or(0)) * area / cells.size().area()
    };
    let lead = theme.lead_structure();
    cut_off(cells).saturating_sub(cut_off(lead) + area / 50) / 4
        + 4 * same_size.map(lacking_change).max().unwrap_or(0)
        + full(cells).abs_diff(full(lead)).saturating_sub(full(lead).min(area - full(lead)) / 4)
        + surface(cells).abs_diff(surface(lead)).saturating_sub(surface(lead) / 4)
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
