//! Whether a level has what the marks and the side ways of its route ask for.

use std::sync::Arc;

use crate::game::{Game, Movement, Role, Roles};
use crate::level::{Cell, Grid, Level, MarkKind, PieceName, Region, RouteMark, Tile};
use crate::map::Map;
use crate::rules::{Action, Solution};
use crate::solve::{Violation, ViolationKind};

/// What may lie at the end of a side way.
const PRIZES: Roles = REWARDS.with(&[Role::Key]);
const REWARDS: Roles = Roles::of(&[Role::Bonus, Role::Item, Role::Food]);
/// A piece is there if so many in a hundred cells do what its own do. The designer may have touched it up.
const PIECE_PERCENT: usize = 90;

/// The roles of which a mark wants one near it, if it is of that sort.
pub(crate) fn roles_for_mark(kind: MarkKind) -> Option<Roles> {
    match kind {
        MarkKind::Rest | MarkKind::Jump | MarkKind::Piece(_) => None,
        MarkKind::Danger => Some(Roles::DANGERS),
        MarkKind::Reward => Some(REWARDS),
        MarkKind::Key => Some(Role::Key.into()),
        MarkKind::Door => Some(Role::Door.into()),
    }
}

/// Whether a game has what a mark asks for.
pub(crate) fn can_meet_mark(game: &Game, kind: MarkKind) -> bool {
    match kind {
        MarkKind::Jump => matches!(game.movement(), Movement::Jumping { .. }),
        MarkKind::Reward if game.maps().iter().any(|it| it.objects().next().is_some()) => true,
        _ => roles_for_mark(kind).is_none_or(|it| it.overlaps(game.roles())),
    }
}

/// The cells in which a mark at a cell may be met.
pub(crate) fn around_mark(cell: Cell) -> Region {
    Region::at(cell).grown(RouteMark::REACH, RouteMark::REACH)
}

/// A warning for each mark that is not met, and for each side way with nothing at its end. Whether
/// the player gets to that and back is told by the search for rewards that are out of reach.
pub(crate) fn mark_warnings(
    game: &Game,
    (level, map): (&Level, Option<&Map>),
    solution: &Solution,
) -> Vec<Violation> {
    let has = |cell: Cell, roles: Roles| {
        let mut tiles = around_mark(cell).cells().filter_map(|it| level.tiles().get(it));
        let mut objects =
            map.into_iter().flat_map(|map| map.objects().map(|it| map.cell_at(it.1.feet(map))));
        // Where nothing has the role of a reward, any object may be one.
        let is_any_object = roles.overlaps(REWARDS) && !game.roles().overlaps(REWARDS);
        tiles.any(|tile| roles.iter().any(|role| game.has_role(tile, role)))
            || is_any_object && objects.any(|it| around_mark(cell).contains(it))
    };
    let jumps_at = |cell: Cell| {
        let mut steps = solution.steps().iter().filter(|it| around_mark(cell).contains(it.cell));
        steps.any(|it| matches!(it.action, Action::Jump(_) | Action::Rise | Action::Glide))
    };
    let unmet = |&RouteMark { cell, kind }: &RouteMark| {
        let message = match kind {
            MarkKind::Piece(name) => why_piece_is_missing(game, level, cell, name)?,
            _ if !can_meet_mark(game, kind) => {
                format!("This mark cannot be met: the game has no {kind}")
            }
            MarkKind::Rest if has(cell, Roles::DANGERS) => {
                "A danger is too near to this rest".into()
            }
            MarkKind::Jump if !jumps_at(cell) => "The way needs no jump at this mark".into(),
            _ if roles_for_mark(kind).is_some_and(|it| !has(cell, it)) => {
                format!("There is no {kind} at this mark{}", why_missing(game, (level, map), kind))
            }
            _ => return None,
        };
        Some((cell, message))
    };
    let ends = level.route.branches().iter().filter_map(|it| it.last().copied());
    let bare = ends.filter(|&it| !has(it, PRIZES)).map(|cell| {
        match can_meet_mark(game, MarkKind::Reward) {
            true => (cell, "This branch does not end in a reward".to_owned()),
            false => (cell, "This branch cannot end in a reward: the game has none".to_owned()),
        }
    });
    let warning = |(cell, message)| Violation {
        kind: ViolationKind::UnmetMark,
        message,
        region: Region::at(cell),
    };
    level.route.marks().iter().filter_map(unmet).chain(bare).map(warning).collect()
}

/// What may keep a figure or a danger from its mark, as the end of a sentence.
fn why_missing(game: &Game, (level, map): (&Level, Option<&Map>), kind: MarkKind) -> String {
    let has = |tiles: &Grid<Tile>, roles: Roles| {
        tiles.values().iter().any(|&tile| roles.iter().any(|it| game.has_role(tile, it)))
    };
    let look = map.and_then(|map| game.maps().iter().find(|it| it.name == map.name));
    let wanted = roles_for_mark(kind).filter(|it| it.overlaps(game.roles()));
    let lacks = |look: &&Arc<Map>| {
        game.structure_of(look).zip(wanted).is_some_and(|(tiles, roles)| !has(&tiles, roles))
    };
    match (kind, look) {
        (MarkKind::Door, _) if has(level.tiles(), Role::Door.into()) => {
            ": the level has one elsewhere, and gets no second".into()
        }
        (MarkKind::Door, _) => {
            ": a door needs level floor after its key, where a wall can shut every way round".into()
        }
        (MarkKind::Key, _) if !has(level.tiles(), Role::Door.into()) => {
            ", since no door could be placed after it".into()
        }
        (MarkKind::Danger | MarkKind::Reward, Some(look)) if lacks(&look) => {
            format!(": the level looks like \"{}\", which has none", look.name)
        }
        _ => String::new(),
    }
}

/// Why a level does not have a piece at a mark, unless it does.
fn why_piece_is_missing(game: &Game, level: &Level, mark: Cell, name: PieceName) -> Option<String> {
    let Some(piece) = game.pieces().pieces.get(&name) else {
        return Some(format!("This mark cannot be met: the game has no piece \"{name}\""));
    };
    let Some(region) = piece.region_at(mark, level.size()) else {
        return Some(format!("This mark cannot be met: \"{name}\" is larger than the level"));
    };
    let own = game.structure_of(&piece.map)?;
    let is_alike =
        |&(cell, tile): &(Cell, _)| level.tiles()[cell.offset(region.x, region.y)] == tile;
    let cause = if region.cells().any(|it| level.is_locked(it)) {
        ": locked cells are in its way"
    } else {
        ""
    };
    (100 * own.iter().filter(is_alike).count() < PIECE_PERCENT * own.size().area())
        .then(|| format!("The piece \"{name}\" is not at this mark{cause}"))
}
