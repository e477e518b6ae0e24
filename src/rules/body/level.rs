//! A level as a player with a body meets it: rectangles, and not cells.

use super::boxes::{BoxGrid, CollisionBox, Length, PIXEL, RoleBox, length_of};
use crate::game::{Game, GoalEdge, Movement, PlayerSize, Role, Roles, WonBy};
use crate::level::{Cell, Markers, Region, Size};
use crate::map::{Map, Rect};
use crate::rules::{Board, DoorProgress, Doors, Terrain, WinPlace};

/// The roles of the boxes that shape the level. The figures are taken from the [`Board`].
const TERRAIN: Roles = Roles::FLOOR.with(&[Role::Deadly, Role::Spring]);

/// The rectangles of a level, its start, and what it takes to win it.
#[derive(Clone, Debug)]
pub(crate) struct BodyLevel {
    pub boxes: BoxGrid,
    /// The point under the middle of the player's feet, before it is lifted out of any solid.
    pub start: (Length, Length),
    /// What must be collected, by pickup number.
    pub items: Vec<CollisionBox>,
    pub goals: Vec<CollisionBox>,
    pub doors: Option<Doors>,
    /// The box of each key, by its number.
    pub keys: Vec<CollisionBox>,
    /// What the player wins by touching, with nothing left to collect: a goal, an item, or nothing.
    pub ending: Roles,
    pub has_roof: bool,
    /// The cell of the level's own top left corner. Around the level is a segment's padding.
    pub origin: Cell,
}

impl BodyLevel {
    /// The level of a board, unless it has no start.
    ///
    /// Given the map that the board was read from, each part lies where the map has it, on the
    /// grid or off it. Otherwise each fills its cell. `markers` overrule the map's start and goal.
    pub fn new(
        game: &Game,
        size: PlayerSize,
        board: &Board,
        map: Option<&Map>,
        markers: Markers,
    ) -> Option<Self> {
        let cell_size = map.map_or(size.cell, |map| map.cell_size);
        let of_cell = |cell| cells_as_box(Region::at(cell), cell_size);
        let parts: Vec<_> = match game.reading().zip(map) {
            Some((reading, map)) => reading
                .boxes(map)
                .into_iter()
                .map(|(role, it)| (role, CollisionBox::of(it)))
                .collect(),
            None => (board.roles().iter())
                .filter(|&(_, role)| role != Role::Open)
                .map(|(cell, role)| (role, of_cell(cell)))
                .collect(),
        };
        // A room is played from exit to exit, and only the board knows where those are.
        let has_own_figures = map.is_some() && game.won_by() != Some(WonBy::Exits);
        let figures = |role: Role| -> Vec<_> {
            let wanted = parts.iter().filter(|it| it.0 == role && has_own_figures);
            wanted.map(|&(_, bounds)| bounds).collect()
        };

        let own_start = figures(Role::Start).first().copied().filter(|_| markers.start.is_none());
        let start_box = own_start.unwrap_or(of_cell(board.start()?));
        let start =
            match game.fixed_start().filter(|_| markers.start.is_none() && !board.is_padded()) {
                Some(feet) => (length_of(feet.x), length_of(feet.y)),
                None => ((start_box.left + start_box.right) / 2, start_box.bottom),
            };
        let items = match figures(Role::Item) {
            own if own.is_empty() || board.items().is_empty() => {
                board.items().iter().copied().map(of_cell).collect()
            }
            own => own,
        };
        let own_goals =
            Some(figures(Role::Goal)).filter(|own| !own.is_empty() && markers.goal.is_none());
        let goals = goal_boxes(board, own_goals, cell_size);

        let terrain = parts.iter().copied().filter(|&(role, _)| TERRAIN.contains(role));
        let fixed = terrain.chain(goals.iter().map(|&goal| (Role::Goal, goal)));
        let mut boxes =
            Vec::from_iter(fixed.map(|(role, bounds)| RoleBox { role, bounds, number: 0 }));
        let key_cells = board.doors().map_or(&[][..], Doors::keys);
        let keys = Vec::from_iter(
            key_cells.iter().map(|&cell| boxes_in(&[cell], Role::Key, &parts, cell_size)[0]),
        );
        for (role, all) in [(Role::Item, &items), (Role::Key, &keys)] {
            boxes.extend(all.iter().zip(0..).map(|(&bounds, number)| RoleBox {
                role,
                bounds,
                number,
            }));
        }
        for (cells, number) in board.doors().into_iter().flat_map(Doors::doors).zip(0..) {
            let own = boxes_in(cells, Role::Door, &parts, cell_size).into_iter();
            boxes.extend(own.map(|bounds| RoleBox { role: Role::Door, bounds, number }));
        }
        let mut level = Self {
            boxes: BoxGrid::new(board.size(), cell_size, &boxes),
            doors: board.doors().cloned(),
            keys,
            start,
            items,
            goals,
            ending: match board.finish() {
                WinPlace::Nowhere => Roles::NONE,
                WinPlace::Anywhere => Role::Item.into(),
                _ => Role::Goal.into(),
            },
            has_roof: matches!(game.movement(), Movement::Jumping { has_roof: true, .. }),
            origin: board.level_region().origin(),
        };
        if game.won_by() == Some(WonBy::Exits) {
            level.move_start_off_walls(size, start_box);
        }
        Some(level)
    }

    /// A room is entered anywhere in a cell, so a player who is wider than that may keep to one side.
    fn move_start_off_walls(&mut self, size: PlayerSize, cell: CollisionBox) {
        let [width, height] =
            [size.pixels.width, size.pixels.height].map(|it| Length::from(it) * PIXEL);
        let (middle, bottom) = self.start;
        let is_free = |&middle: &Length| {
            let left = middle - width / 2;
            let player = CollisionBox { left, top: bottom - height, right: left + width, bottom };
            !self.boxes.any(Roles::SOLID, player)
        };
        let places = [middle, cell.left + width / 2, cell.right - width / 2];
        self.start.0 = places.into_iter().find(is_free).unwrap_or(middle);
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

/// The boxes in which a board is won. `own` are those of its map's goals, if they count.
fn goal_boxes(board: &Board, own: Option<Vec<CollisionBox>>, cell_size: Size) -> Vec<CollisionBox> {
    let Size { width, height } = board.size();
    let regions = match (board.finish(), own) {
        (WinPlace::Nowhere | WinPlace::Anywhere, _) => Vec::new(),
        (WinPlace::Edge(GoalEdge::RightEdge), _) => vec![Region::new(width - 1, 0, 1, height)],
        (WinPlace::Edge(GoalEdge::TopRows(rows)), _) => vec![Region::new(0, 0, width, rows.into())],
        (_, Some(own)) => return own,
        (WinPlace::Marker(cell), None) => vec![Region::at(cell)],
        (WinPlace::GoalTile, None) => {
            board.roles().cells_where(|role| role == Role::Goal).map(Region::at).collect()
        }
    };
    regions.into_iter().map(|region| cells_as_box(region, cell_size)).collect()
}

/// The parts of a role that overlap some cells or, if there are none, those cells.
fn boxes_in(
    cells: &[Cell],
    role: Role,
    parts: &[(Role, CollisionBox)],
    cell_size: Size,
) -> Vec<CollisionBox> {
    let of_cells = Vec::from_iter(cells.iter().map(|&it| cells_as_box(Region::at(it), cell_size)));
    let of_role = parts.iter().filter(|it| it.0 == role).map(|it| it.1);
    let own = Vec::from_iter(of_role.filter(|&it| of_cells.iter().any(|cell| cell.overlaps(it))));
    if own.is_empty() { of_cells } else { own }
}

fn cells_as_box(region: Region, cell: Size) -> CollisionBox {
    let (x, y) = (f64::from(cell.width), f64::from(cell.height));
    CollisionBox::of(Rect {
        left: f64::from(region.x) * x,
        top: f64::from(region.y) * y,
        width: f64::from(region.width) * x,
        height: f64::from(region.height) * y,
    })
}
