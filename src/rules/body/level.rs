//! A level as a player with a body meets it: shapes, and not cells.

use std::sync::Arc;

use smallvec::SmallVec;

use super::box_grid::BoxGrid;
use super::boxes::{CollisionBox, Length, PIXEL};
use super::parts::LevelParts;
use super::slices::RoleBox;
use super::{Alignments, BLOCKING, BodyRules, MovingBox};
use crate::game::{Game, Movement, Role, Roles};
use crate::level::{Cell, Markers, Region};
use crate::map::Map;
use crate::rules::{Board, DoorProgress, Doors, Terrain, WinPlace};

/// The shapes of a level, its start, and what it takes to win it.
#[derive(Clone, Debug)]
pub(crate) struct BodyLevel {
    /// A moving thing is here as the rectangle that it sweeps.
    pub boxes: Arc<BoxGrid>,
    pub movers: Vec<MovingBox>,
    /// The roles of the moving things that hurt.
    pub moving_dangers: Roles,
    /// The point under the middle of the player's feet, before it is moved out of any solid.
    pub start: (Length, Length),
    /// What must be collected, by pickup number, and the role that those have.
    pub items: Vec<CollisionBox>,
    pub collects: Role,
    pub bonuses: Vec<CollisionBox>,
    pub goals: Vec<CollisionBox>,
    pub doors: Option<Doors>,
    /// The box of each key, by its number.
    pub keys: Vec<CollisionBox>,
    /// What the player wins by touching, with nothing left to collect: a goal, an item, or nothing.
    pub ending: Roles,
    pub has_roof: bool,
    /// Where a player who is seen from above pauses. There are none from the side.
    pub alignments: Arc<Alignments>,
    /// The cell of the level's own top left corner. Around the level is a segment's padding.
    pub origin: Cell,
}

impl BodyLevel {
    /// The rules of a game and the level of a board, if it is played with a body and has a start.
    /// From above it is, only if some wall lies off the grid. Otherwise cells give the same answers.
    ///
    /// Given the map that the board was read from, each part lies where the map has it, on the
    /// grid or off it. Otherwise each fills its cell. `markers` overrule the map's start and goal.
    pub fn with_rules(
        game: &Game,
        board: &Board,
        map: Option<&Map>,
        markers: Markers,
    ) -> Option<(BodyRules, Self)> {
        let rules = BodyRules::of(game).filter(|rules| !rules.is_top_down || map.is_some())?;
        let parts = LevelParts::new(game, board, map)?;
        if rules.is_top_down && parts.walls_are_whole_cells() {
            return None;
        }
        let (items, goals) = (parts.items(), parts.goals(markers));
        let key_cells = board.doors().map_or(&[][..], Doors::keys).iter();
        let keys = Vec::from_iter(key_cells.map(|&cell| parts.boxes_in(&[cell], Role::Key)[0]));
        let bonuses = Vec::from_iter(parts.boxes_of(Role::Bonus));
        let (movers, still_dangers) = parts.movers(&rules);
        let swept =
            movers.iter().zip(0..).map(|(it, number)| RoleBox::new(it.role, it.swept, number));

        let mut boxes = Vec::from_iter(parts.terrain().chain(swept).chain(parts.doors()));
        for (role, all) in [
            (Role::Deadly, &still_dangers),
            (Role::Goal, &goals),
            (Role::Item, &items),
            (Role::Key, &keys),
            (Role::Bonus, &bonuses),
        ] {
            boxes.extend(all.iter().zip(0..).map(|(&it, number)| RoleBox::new(role, it, number)));
        }
        let mut level = Self {
            boxes: Arc::new(BoxGrid::new(board.size(), parts.cell_size, &boxes)),
            movers,
            moving_dangers: Role::MovingDanger.into(),
            start: parts.start(markers)?,
            items,
            collects: Role::Item,
            bonuses,
            goals,
            doors: board.doors().cloned(),
            keys,
            ending: match board.finish() {
                WinPlace::Nowhere => Roles::NONE,
                WinPlace::Anywhere => Role::Item.into(),
                _ => Role::Goal.into(),
            },
            has_roof: matches!(game.movement(), Movement::Jumping { has_roof: true, .. }),
            alignments: Arc::default(),
            origin: board.level_region().origin(),
        };
        level.count_enemies(game.definition().counts_enemies);
        if rules.is_top_down {
            level.alignments = Arc::new(level.walking_alignments(&rules));
        }
        Some((rules, level))
    }

    /// Has the enemies hurt, or not.
    pub fn count_enemies(&mut self, do_count: bool) {
        let enemies = if do_count { Role::Enemy.into() } else { Roles::NONE };
        self.moving_dangers = enemies.with(&[Role::MovingDanger]);
    }

    /// The same level with its bonuses in place of its items, and no end.
    pub fn collecting_bonuses(&self) -> Self {
        let (items, ending) = (self.bonuses.clone(), Roles::NONE);
        Self { items, collects: Role::Bonus, ending, ..self.clone() }
    }

    /// With the middle of each cell, so that a way can keep off the walls. Between slanted walls
    /// there is no edge to line up with, so then more places are added.
    fn walking_alignments(&self, rules: &BodyRules) -> Alignments {
        let (cell, whole) = (self.boxes.one_cell(), self.bounds());
        let axis = |side: Length, own: Length, end: Length| {
            let spacing = (side / if self.boxes.has_slants() { 4 } else { 1 }).max(PIXEL);
            let middles = (side / 2 % spacing..end).step_by(spacing as usize);
            ((0, end - own), Vec::from_iter(middles.map(|middle| middle - own / 2)))
        };
        let (across, xs) = axis(cell.right, rules.width, whole.right);
        let (down, ys) = axis(cell.bottom, rules.height, whole.bottom);
        Alignments::new(&self.boxes, [rules.width, rules.height], [across, down], [xs, ys])
    }

    /// Whether a solid or a shut door is in an area.
    pub fn blocks(&self, area: CollisionBox, progress: DoorProgress) -> bool {
        let mut is_blocked = false;
        self.for_each_left(BLOCKING, area, progress, |_| is_blocked = true);
        is_blocked
    }

    /// The numbers of the moving things of some roles that ever come into an area, in order.
    pub fn movers_in(&self, roles: Roles, area: CollisionBox) -> SmallVec<[u32; 4]> {
        let mut numbers = SmallVec::new();
        self.boxes.for_each(roles, area, |found| {
            if let Err(place) = numbers.binary_search(&found.number) {
                numbers.insert(place, found.number);
            }
        });
        numbers
    }

    /// Calls `visit` with each box of some roles in an area, but for the doors that are open.
    #[inline]
    pub fn for_each_left(
        &self,
        roles: Roles,
        area: CollisionBox,
        progress: DoorProgress,
        mut visit: impl FnMut(&RoleBox),
    ) {
        self.boxes.for_each(roles, area, |found| {
            if found.role != Role::Door || !progress.has_opened(found.number as usize) {
                visit(found);
            }
        });
    }

    /// Whether a cell is filled by a door that the player cannot open yet.
    pub fn is_locked(&self, cell: Cell, progress: DoorProgress) -> bool {
        self.doors.as_ref().is_some_and(|doors| {
            doors.door_at(cell).is_some_and(|door| !doors.lets_through(door, progress))
                && self.boxes.is_filled(cell, Role::Door.into())
        })
    }

    /// Moves the start to the bottom of a cell.
    pub fn start_in(&mut self, cell: Cell) {
        let CollisionBox { left, right, bottom, .. } = self.boxes.bounds_of(Region::at(cell));
        self.start = ((left + right) / 2, bottom);
    }

    /// The whole level, padding included.
    pub fn bounds(&self) -> CollisionBox {
        self.boxes.bounds_of(self.boxes.size().region())
    }

    /// A cell of the board in the level's coordinates.
    pub fn level_cell(&self, cell: Cell) -> Cell {
        cell.offset(-self.origin.x, -self.origin.y)
    }
}
