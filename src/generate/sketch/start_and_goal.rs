//! A sketch may have any number of starts and goals. A level has one of each, well apart.

use crate::art::MapTheme;
use crate::game::{CellRoles, Movement, Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::level::{Cell, Grid};
use crate::rules::CellNeed;

const START_AND_GOAL: [Role; 2] = [Role::Start, Role::Goal];

/// Takes the starts and goals out of the free cells. Unless a route will say where they go, it then
/// puts back one of each, as near as it can to how the main example has them.
pub(crate) fn settle(draft: &mut LevelDraft<'_>, theme: &MapTheme, cells: &mut Grid<CellRoles>) {
    let sketched = cells.clone();
    for cell in draft.size().cells().filter(|&cell| draft.is_free(cell)) {
        cells[cell].figure = cells[cell].figure.filter(|role| !START_AND_GOAL.contains(role));
    }
    if !draft.template.route.is_empty() && !draft.is_partial {
        return;
    }
    let in_main_example =
        |role| theme.main_structure().cells_where(move |it| it.figure == Some(role)).next();
    let (size, main_size) = (draft.size(), theme.main_structure().size());
    let scaled = |Cell { x, y }| {
        Cell::new(x * size.width / main_size.width, y * size.height / main_size.height)
    };
    let places = places_to_stand(draft, cells);
    let markers = draft.template.markers;
    let mut start = markers.start.or_else(|| draft.kept(Role::Start).next());
    for (role, marker) in START_AND_GOAL.into_iter().zip([markers.start, markers.goal]) {
        let is_missing = draft.roles.contains(role) && marker.or(draft.kept(role).next()).is_none();
        let Some(usual) = in_main_example(role).map(scaled).filter(|_| is_missing) else {
            continue;
        };
        // A selection that is made anew keeps its start or goal about where it was.
        let was = draft.template.tiles().cells_where(|tile| draft.game.role(tile) == role).next();
        let usual = was.filter(|_| draft.is_partial).unwrap_or(usual);
        let far_enough = (size.width.max(size.height) / 2).min(
            places.iter().filter_map(|it| Some(it.distance(start?))).max().unwrap_or(0) * 3 / 4,
        );
        let rank = |&&cell: &&Cell| {
            let is_sketched = sketched[cell].figure == Some(role);
            // A goal that came with its doorway is worth a shorter level.
            let least = if is_sketched { far_enough / 2 } else { far_enough };
            let is_too_near = start.is_some_and(|start| cell.distance(start) < least.max(1));
            // A start in the middle would leave half the level behind the player.
            let is_astray =
                role == Role::Start && 4 * cell.distance(usual) > size.width.max(size.height);
            (is_too_near, !is_sketched || is_astray, cell.distance(usual), cell)
        };
        if let Some(&cell) = places.iter().min_by_key(rank) {
            cells[cell].figure = Some(role);
            start = start.or(Some(cell));
            if draft.template.route.is_empty() {
                draft.limits.narrow(CellNeed::new(cell, role));
                if role == Role::Start {
                    draft.clear_around_start(cell);
                }
            }
        }
    }
}

/// The free cells of the largest open space in which the player could stay.
fn places_to_stand(draft: &LevelDraft<'_>, cells: &Grid<CellRoles>) -> Vec<Cell> {
    let needs_floor = !matches!(draft.game.movement(), Movement::TopDown { .. });
    let floors = Roles::FLOOR & !Roles::from(Role::Ladder);
    let has_floor =
        |cell: Cell| cells.get(cell.below()).is_some_and(|it| floors.contains(it.terrain));
    let mut space = cells
        .map(CellRoles::has_room)
        .connected_groups()
        .into_iter()
        .max_by_key(Vec::len)
        .unwrap_or_default();
    let terrain = cells.map(|it| it.terrain);
    space.retain(|&cell| {
        cells[cell] == CellRoles::OPEN
            && draft.game.movement().fits_in(&terrain, cell)
            && draft.is_free(cell)
            && (!needs_floor || has_floor(cell))
    });
    space
}
