//! What a win needs, and a map lacks or has where nobody can get to it.
//!
//! A structure has no cell for a figure that is buried or outside, and a board makes up a start or
//! a goal that is missing. Left to those, such a level would be played as an easier one.

use crate::game::{Game, Role, Roles, WonBy};
use crate::level::{Grid, Level, Region, Tile};
use crate::map::{Map, Rect};
use crate::solve::{Report, Verdict, Violation, ViolationKind};

/// The report on a level that lacks something. A player with a body meets each figure where it lies,
/// so its own search says whether it can get to one.
pub(crate) fn lacking(
    game: &Game,
    level: &Level,
    map: Option<&Map>,
    has_body: bool,
) -> Option<Report> {
    game.reading()?;
    let (won_by, markers) = (game.won_by(), level.markers);
    let needs_start = markers.start.is_none()
        && game.definition().start.is_none()
        && won_by != Some(WonBy::Exits);
    let needs_goal = markers.goal.is_none()
        && matches!(won_by, None | Some(WonBy::Goal | WonBy::CollectThenGoal));
    let needs_items = won_by.is_none_or(WonBy::needs_items) && game.roles().contains(Role::Item);
    let parts = NeededParts { game, level, map };

    let mut found = Vec::new();
    if needs_start && !parts.has(Role::Start) && (!has_body || parts.boxes(Role::Start).is_empty())
    {
        found.extend(parts.missing(Role::Start, ViolationKind::NoStart));
    }
    if needs_goal && !parts.has(Role::Goal) {
        found.extend(parts.missing(Role::Goal, ViolationKind::NoGoal));
    }
    let mut is_certain = !found.is_empty();
    if needs_items && !(has_body && parts.has(Role::Item)) {
        for item in parts.boxes(Role::Item).into_iter().filter(|&it| !parts.has_room(it)) {
            // Some games let a player take what is in the face of a wall.
            is_certain |= !parts.has_room(item.grown(1, 1));
            found.push(parts.misplaced(Role::Item, ViolationKind::Unreachable, item));
        }
    }
    if found.is_empty() && won_by == Some(WonBy::Collect) && !parts.has(Role::Item) {
        found.extend(parts.missing(Role::Item, ViolationKind::NoGoal));
        is_certain = true;
    }
    let verdict = if is_certain { Verdict::Unplayable } else { Verdict::Unknown };
    (!found.is_empty()).then_some(Report { verdict, solution: None, violations: found })
}

struct NeededParts<'a> {
    game: &'a Game,
    level: &'a Level,
    map: Option<&'a Map>,
}

impl NeededParts<'_> {
    fn has(&self, role: Role) -> bool {
        self.is_in(self.level.tiles(), role)
    }

    fn is_in(&self, tiles: &Grid<Tile>, role: Role) -> bool {
        tiles.values().iter().any(|&tile| self.game.has_role(tile, role))
    }

    /// The cells of each figure of a role in the map, wherever it lies.
    fn boxes(&self, role: Role) -> Vec<Region> {
        let Some((reading, map)) = self.game.reading().zip(self.map) else { return Vec::new() };
        let own = reading.shapes(map).into_iter().filter(|it| it.0 == role);
        own.map(|(_, shape)| Rect::cells(shape.bounds(), map)).collect()
    }

    fn has_room(&self, region: Region) -> bool {
        let mut tiles = region.intersection(self.level.size().region()).cells();
        tiles.any(|cell| !Roles::SOLID.contains(self.game.role(self.level.tiles()[cell])))
    }

    /// The violation for a role that no cell has, if the map has it somewhere or all the examples do.
    fn missing(&self, role: Role, kind: ViolationKind) -> Option<Violation> {
        if let Some(&region) = self.boxes(role).first() {
            return Some(self.misplaced(role, kind, region));
        }
        let mut examples =
            self.game.maps().iter().filter_map(|it| self.game.structure_of(it)).peekable();
        let is_usual = examples.peek().is_some() && examples.all(|it| self.is_in(&it, role));
        let message =
            format!("The level has no {}, and every example has one", self.game.noun(role));
        is_usual.then_some(Violation { kind, message, region: self.level.size().region() })
    }

    fn misplaced(&self, role: Role, kind: ViolationKind, region: Region) -> Violation {
        let size = self.level.size();
        let is_outside = region.intersection(size.region()).is_empty();
        let place = if is_outside { "outside the map" } else { "inside solid ground" };
        let which = if role == Role::Item { "This" } else { "The" };
        let message = format!("{which} {} lies {place}", self.game.noun(role));
        Violation { kind, message, region: Region::at(size.clamp(region.centre())) }
    }
}
