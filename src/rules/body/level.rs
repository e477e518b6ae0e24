//! A level as a player with a body meets it: rectangles, and not cells.

use super::boxes::{Bounds, BoxGrid, Length, PIXEL, RoleBox, length_of};
use crate::game::{Game, GoalEdge, Movement, PlayerSize, Role, Roles, WonBy};
use crate::level::{Cell, Markers, Region, Size};
use crate::map::{Map, Rect};
use crate::rules::{Board, Terrain, WinPlace};

/// The roles of the boxes that shape the level. The figures are taken from the [`Board`].
const TERRAIN: Roles = Roles::FLOOR.with(&[Role::Deadly, Role::Spring]);

/// The rectangles of a level, its start, and what it takes to win it.
#[derive(Clone, Debug)]
pub(crate) struct BodyLevel {
    pub boxes: BoxGrid,
    /// The point under the middle of the player's feet, before it is lifted out of any solid.
    pub start: (Length, Length),
    /// What must be collected, by pickup number.
    pub items: Vec<Bounds>,
    pub goals: Vec<Bounds>,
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
            Some((reading, map)) => {
                reading.boxes(map).into_iter().map(|(role, it)| (role, Bounds::of(it))).collect()
            }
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
        let Size { width, height } = board.size();
        let goals = match (board.finish(), figures(Role::Goal)) {
            (WinPlace::Nowhere | WinPlace::Anywhere, _) => Vec::new(),
            (WinPlace::Edge(GoalEdge::RightEdge), _) => {
                vec![cells_as_box(Region::new(width - 1, 0, 1, height), cell_size)]
            }
            (WinPlace::Edge(GoalEdge::TopRows(rows)), _) => {
                vec![cells_as_box(Region::new(0, 0, width, rows.into()), cell_size)]
            }
            (_, own) if !own.is_empty() && markers.goal.is_none() => own,
            (WinPlace::Marker(cell), _) => vec![of_cell(cell)],
            (WinPlace::GoalTile, _) => {
                board.roles().cells_where(|role| role == Role::Goal).map(of_cell).collect()
            }
        };

        let terrain = parts.iter().copied().filter(|&(role, _)| TERRAIN.contains(role));
        let fixed = terrain.chain(goals.iter().map(|&goal| (Role::Goal, goal)));
        let fixed = fixed.map(|(role, bounds)| RoleBox { role, bounds, pickup: 0 });
        let to_collect = items.iter().zip(0..).map(|(&bounds, pickup)| RoleBox {
            role: Role::Item,
            bounds,
            pickup,
        });
        let mut level = Self {
            boxes: BoxGrid::new(board.size(), cell_size, &Vec::from_iter(fixed.chain(to_collect))),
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
    fn move_start_off_walls(&mut self, size: PlayerSize, cell: Bounds) {
        let [width, height] =
            [size.pixels.width, size.pixels.height].map(|it| Length::from(it) * PIXEL);
        let (middle, bottom) = self.start;
        let is_free = |&middle: &Length| {
            let left = middle - width / 2;
            let player = Bounds { left, top: bottom - height, right: left + width, bottom };
            !self.boxes.any(Roles::SOLID, player)
        };
        let places = [middle, cell.left + width / 2, cell.right - width / 2];
        self.start.0 = places.into_iter().find(is_free).unwrap_or(middle);
    }

    /// Moves the start to the bottom of a cell.
    pub fn start_in(&mut self, cell: Cell) {
        let Bounds { left, right, bottom, .. } = self.boxes.bounds_of(Region::at(cell));
        self.start = ((left + right) / 2, bottom);
    }

    /// The whole level, padding included.
    pub fn bounds(&self) -> Bounds {
        self.boxes.bounds_of(self.boxes.size().region())
    }

    /// A cell of the board in the level's coordinates.
    pub fn level_cell(&self, cell: Cell) -> Cell {
        cell.offset(-self.origin.x, -self.origin.y)
    }
}

fn cells_as_box(region: Region, cell: Size) -> Bounds {
    let (x, y) = (f64::from(cell.width), f64::from(cell.height));
    Bounds::of(Rect {
        left: f64::from(region.x) * x,
        top: f64::from(region.y) * y,
        width: f64::from(region.width) * x,
        height: f64::from(region.height) * y,
    })
}
