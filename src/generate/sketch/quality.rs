//! Judging a sketch, so that the best of several can be taken.

use crate::art::MapTheme;
use crate::game::{CellRoles, Roles};
use crate::level::{Cell, Grid};

/// A sketch is too like an example unless this many in a hundred of its cells differ. A level that
/// is mostly air is asked for fewer, in proportion, below [`FULL_PERCENT`].
const NEW_PERCENT: usize = 14;
const FULL_PERCENT: usize = 25;

/// A score of faults: too like an example, much fuller or emptier than the main example, or more
/// broken up. 0 is good enough.
pub(crate) fn shortcoming(theme: &MapTheme, cells: &Grid<CellRoles>) -> usize {
    let area = cells.size().area();
    let full = |cells: &Grid<CellRoles>| {
        cells.cells_where(|it| Roles::FLOOR.contains(it.terrain)).count() * area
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
    let main_example = theme.main_structure();
    cut_off(cells).saturating_sub(cut_off(main_example) + area / 50) / 4
        + 4 * same_size.map(lacking_change).max().unwrap_or(0)
        + full(cells)
            .abs_diff(full(main_example))
            .saturating_sub(full(main_example).min(area - full(main_example)) / 4)
        + surface(cells).abs_diff(surface(main_example)).saturating_sub(surface(main_example) / 4)
}
