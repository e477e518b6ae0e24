//! The moves that a plan is made of, and what each needs of the terrain.

use std::collections::BTreeMap;

use super::moves::PlayerMoves;
use crate::game::{Role, Roles};
use crate::level::{Cell, Region};
use crate::rules::CellNeed;

/// The longest fall, and the longest climb, of one step.
const LONGEST_FALL: i32 = 8;
const LONGEST_CLIMB: i32 = 10;
/// What a falling player passes through.
const AIR: Roles = Roles::FLOOR.with(&[Role::Deadly]).others();

/// A move from one place to stand to the next. Its cells are counted from the first.
#[derive(Clone, Debug)]
pub(super) struct PlanStep {
    pub kind: StepKind,
    pub to: Cell,
    /// The cells that it passes. The last is where it ends.
    pub path: Vec<Cell>,
    pub needs: Vec<CellNeed>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StepKind {
    Walk,
    /// A jump, or a fall from a ledge.
    Jump,
    Climb,
}

impl PlanStep {
    /// Every step of a player: the shortest one to each place.
    pub fn all(player: &PlayerMoves, has_ladders: bool) -> Vec<Self> {
        let origin = Cell::default();
        if !player.has_gravity() {
            let walk = |to: Cell| Self {
                kind: StepKind::Walk,
                needs: all_of(Region::standing_at(to, player.size), Roles::PASSABLE).collect(),
                path: vec![to],
                to,
            };
            return origin.neighbours().map(walk).into();
        }
        let mut shortest = BTreeMap::<Cell, Self>::new();
        for flight in player.flights() {
            let Some(&last) = flight.last() else { continue };
            for bottom in last.y..=LONGEST_FALL {
                let fall = (last.y + 1..=bottom).map(|y| Cell { y, ..last });
                let path = Vec::from_iter(flight.iter().copied().chain(fall));
                let to = Cell { y: bottom, ..last };
                if to.x > 0 && shortest.get(&to).is_none_or(|it| it.path.len() > path.len()) {
                    shortest.extend(Self::along(path, player).map(|step| (to, step)));
                }
            }
        }
        let climbs = (2..=LONGEST_CLIMB).flat_map(|it| [it, -it]).filter(|_| has_ladders);
        let sideways = shortest.into_values().flat_map(|step| [step.mirrored(), step]);
        sideways.chain(climbs.map(|dy| Self::climb(dy, player))).collect()
    }

    /// A step to the right, unless the player would meet its own floors.
    fn along(path: Vec<Cell>, player: &PlayerMoves) -> Option<Self> {
        let to = *path.last()?;
        let is_floor = |it: Cell| it.x <= 0 && it.y > 0 || it.x >= to.x && it.y > to.y;
        let is_clear = |region: &Region| !region.cells().any(is_floor);
        let mut needs = vec![CellNeed::new(to.below(), Roles::FLOOR)];
        for (&cell, before) in path.iter().zip([Cell::default()].iter().chain(&path)) {
            let room = rooms(cell, player).into_iter().find(is_clear)?;
            needs.extend(all_of(room, Roles::PASSABLE));
            needs.extend((cell.y > before.y && cell != to).then(|| CellNeed::new(cell, AIR)));
        }
        needs.sort_unstable_by_key(|it| it.cell);
        needs.dedup();
        let kind = if path.len() == 1 { StepKind::Walk } else { StepKind::Jump };
        Some(Self { kind, to, path, needs })
    }

    fn climb(dy: i32, player: &PlayerMoves) -> Self {
        let (to, ladder) = (Cell::new(0, dy), Region::new(0, dy.min(0) + 1, 1, dy.abs()));
        let ends = [CellNeed::new(to.below(), Roles::FLOOR)].into_iter();
        let room = all_of(rooms(to, player)[0], Roles::PASSABLE).filter(|it| it.cell.x == 0);
        Self {
            kind: StepKind::Climb,
            path: Cell::default().line_to(to).skip(1).collect(),
            needs: all_of(ladder, Role::Ladder.into()).chain(ends).chain(room).collect(),
            to,
        }
    }

    fn mirrored(&self) -> Self {
        let mirrored = |cell: Cell| Cell { x: -cell.x, ..cell };
        Self {
            kind: self.kind,
            to: mirrored(self.to),
            path: self.path.iter().copied().map(mirrored).collect(),
            needs: self
                .needs
                .iter()
                .map(|it| CellNeed { cell: mirrored(it.cell), ..*it })
                .collect(),
        }
    }
}

/// The cells that a player seen from the side covers. One of an even width may lean either way.
pub(super) fn rooms(cell: Cell, player: &PlayerMoves) -> [Region; 2] {
    let room = Region::standing_at(cell, player.size);
    [player.size.width / 2, (player.size.width - 1) / 2].map(|it| Region { x: cell.x - it, ..room })
}

pub(super) fn all_of(region: Region, roles: Roles) -> impl Iterator<Item = CellNeed> {
    region.cells().map(move |cell| CellNeed::new(cell, roles))
}
