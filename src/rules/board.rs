//! A real level, prepared for play: its roles, its start, its finish and its pickups.

use super::collected::PickupIndex;
use super::ends::natural_start;
use super::{CellNeed, CollectedPickups, Doors, Terrain, implied_ends};
use crate::game::{Game, GoalEdge, LevelAxis, Movement, Role, Roles, WonBy};
use crate::level::{Cell, Grid, Level, Markers, Region, Size, Tile};
use crate::map::Map;

/// A level as the rules play it.
#[derive(Clone, Debug)]
pub(crate) struct Board {
    roles: Grid<Role>,
    /// The level's own cells. Around them is a segment's padding.
    level: Region,
    start: Option<Cell>,
    /// Where the start's marker is, if a wall covers it. There is then no start.
    buried_start: Option<Cell>,
    finish: WinPlace,
    /// Items in reading order, then food in reading order.
    pickups: Vec<Cell>,
    item_count: usize,
    enemies: Vec<Cell>,
    doors: Option<Doors>,
    /// Whether some item lies in a cell of another role, such as a ladder, and so cannot be found
    /// by role.
    has_held_items: bool,
    /// Whether the level has no goal, and its far end stands in for one.
    is_goal_implied: bool,
    /// Whether it is won by a round trip through its exits, and so the finish may be passed on the way.
    is_room: bool,
}

/// Where a player who has every item wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WinPlace {
    /// On collecting the last item.
    Anywhere,
    /// At an edge of the level.
    Edge(GoalEdge),
    /// On a goal tile.
    GoalTile,
    /// At the level's goal marker.
    Marker(Cell),
    /// The level lacks what it takes to win: a goal tile, or anything to collect.
    Nowhere,
}

impl WinPlace {
    /// Whether the cell is part of the finish, as far as that does not depend on tiles.
    #[inline]
    pub fn covers(self, cell: Cell, size: Size) -> bool {
        match self {
            Self::Anywhere => true,
            Self::Edge(GoalEdge::RightEdge) => cell.x == size.width - 1 && cell.y < size.height - 1,
            Self::Edge(GoalEdge::TopRows(rows)) => cell.y < i32::from(rows).min(size.height - 1),
            Self::Marker(marker) => cell == marker,
            Self::GoalTile | Self::Nowhere => false,
        }
    }

    /// How far a cell is from the finish, as the crow flies, or 0 if that cannot be told.
    #[inline]
    pub fn distance(self, cell: Cell, size: Size) -> u32 {
        let distance = match self {
            Self::Edge(GoalEdge::RightEdge) => size.width - 1 - cell.x,
            Self::Edge(GoalEdge::TopRows(rows)) => cell.y + 1 - i32::from(rows),
            Self::Marker(marker) => cell.distance(marker),
            Self::Anywhere | Self::GoalTile | Self::Nowhere => 0,
        };
        distance.max(0).unsigned_abs()
    }
}

impl Board {
    /// A whole level. A top-down level with no start and no goal is taken for a segment.
    pub fn new(game: &Game, level: &Level) -> Self {
        Self::of_tiles(game, level.tiles(), level.markers)
    }

    pub fn of_tiles(game: &Game, tiles: &Grid<Tile>, markers: Markers) -> Self {
        if game.reading().is_some() {
            Self::of_map(game, tiles, markers)
        } else {
            Self::from_roles(game.movement(), game.role_grid(tiles), markers)
        }
    }

    /// The board of a level of a game of maps. A figure may share its cell with a ladder or the
    /// like, and a missing start or goal is worked out.
    fn of_map(game: &Game, tiles: &Grid<Tile>, markers: Markers) -> Self {
        let mut roles = game.role_grid(tiles);
        if game.won_by() == Some(WonBy::Other) {
            roles = roles.map(|role| if role == Role::Enemy { Role::Open } else { role });
        }
        let figures: Vec<_> = game.tiles().map(|tile| game.cell_roles(tile).figure).collect();
        let cells_with = |figure: Role| {
            let figures = &figures;
            tiles.cells_where(move |tile| figures.get(tile.index()) == Some(&Some(figure)))
        };
        let start = game.fixed_start_cell(roles.size()).map(|cell| lifted(&roles, cell));
        let known = Markers {
            start: markers.start.or(start).or_else(|| cells_with(Role::Start).next()),
            goal: markers.goal.or_else(|| cells_with(Role::Goal).next()),
        };
        let needs_items = game.won_by().is_none_or(WonBy::needs_items);
        let mut items: Vec<_> = cells_with(Role::Item).filter(|_| needs_items).collect();
        let Markers { mut start, goal } =
            implied_ends(&roles, game.movement(), game.heading(), known);
        let last_item_wins = match game.won_by() {
            Some(won_by) => won_by == WonBy::Collect,
            None => known.goal.is_none() && game.movement().digs(),
        };
        let mut finish = match goal {
            _ if last_item_wins && !items.is_empty() => WinPlace::Anywhere,
            _ if game.won_by() == Some(WonBy::RightEdge) => WinPlace::Edge(GoalEdge::RightEdge),
            Some(goal) if markers.goal.is_none() && roles[goal] == Role::Goal => WinPlace::GoalTile,
            goal => goal.map_or(WinPlace::Nowhere, WinPlace::Marker),
        };
        let mut is_goal_implied =
            known.goal.is_none() && matches!(finish, WinPlace::Marker(_) | WinPlace::Nowhere);

        if game.won_by() == Some(WonBy::Exits) {
            let mut exits = game.exits(tiles);
            // A round trip through all the exits shows that each leads to each other one. The
            // rest are collected like items, and the first is both the start and the finish.
            match exits[..] {
                [first, _, ..] => {
                    (start, finish, items) =
                        (Some(first), WinPlace::Marker(first), exits.split_off(1));
                }
                [only] if known.start.is_some() => finish = WinPlace::Marker(only),
                _ => {}
            }
            is_goal_implied = true;
        }

        let mut board = Self::assemble(roles.size().region(), roles, start, finish);
        if game.roles().overlaps(Roles::KEY_AND_DOOR) {
            // They may be held by a ladder, and so not show in the roles.
            board.doors = Doors::among(&tiles.map(|tile| game.cell_roles(tile).figure));
        }
        board.is_goal_implied = is_goal_implied;
        board.is_room = game.won_by() == Some(WonBy::Exits);
        board.has_held_items = items.iter().any(|&cell| board.roles[cell] != Role::Item);
        let open_items = ..std::mem::replace(&mut board.item_count, items.len());
        board.pickups.splice(open_items, items);
        board
    }

    fn from_roles(movement: &Movement, roles: Grid<Role>, markers: Markers) -> Self {
        let first = |role| roles.cells_where(move |found| found == role).next();
        let start = markers.start.or_else(|| first(Role::Start));
        let goal = markers
            .goal
            .map(WinPlace::Marker)
            .or_else(|| first(Role::Goal).map(|_| WinPlace::GoalTile));
        let (start, finish) = match movement {
            Movement::Jumping { goal: edge, .. } => (
                start.or_else(|| natural_start(&roles, *edge)),
                goal.unwrap_or(WinPlace::Edge(*edge)),
            ),
            Movement::Digging { .. } => {
                let anywhere = first(Role::Item).map(|_| WinPlace::Anywhere);
                (start, goal.or(anywhere).unwrap_or(WinPlace::Nowhere))
            }
            Movement::TopDown { .. } if start.is_none() && goal.is_none() => {
                return Self::segment(movement, &roles);
            }
            Movement::TopDown { .. } | Movement::Vgdl(_) => {
                (start, goal.unwrap_or(WinPlace::Nowhere))
            }
        };
        let mut board = Self::assemble(roles.size().region(), roles, start, finish);
        board.buried_start = board.start.take_if(|&mut it| Roles::SOLID.contains(board.roles[it]));
        board
    }

    /// A piece of a level of a game. A map's ground may be at any height, so in a side-scroller of
    /// maps the padding carries on each edge that has somewhere to stand.
    pub fn segment_of(game: &Game, tiles: &Grid<Tile>) -> Self {
        let mut board = Self::segment(game.movement(), &game.role_grid(tiles));
        if game.reading().is_none() || !game.movement().is_side_scroller() {
            return board;
        }
        let Region { x, width, height, .. } = board.level;
        for (edge, padding) in [(0, 0), (width - 1, x + width)] {
            let terrain = Grid::from_fn(Size::new(x, height), |it| {
                game.cell_roles(tiles[Cell::new(edge, it.y)]).terrain
            });
            let can_stand = |&cell: &Cell| {
                Roles::PASSABLE.contains(terrain[cell])
                    && Roles::FLOOR.contains(terrain[cell.below()])
                    && (1..game.movement().player_cells().height).all(|dy| {
                        terrain
                            .get(cell.offset(0, -dy))
                            .is_none_or(|it| Roles::PASSABLE.contains(it))
                    })
            };
            if let Some(place) = (0..height - 1).rev().map(|y| Cell::new(1, y)).find(can_stand) {
                board.roles.paste(Cell::new(padding, 0), &terrain);
                board.start = if padding == 0 { Some(place) } else { board.start };
            }
        }
        board
    }

    /// A piece of a level, with padding to enter it from and leave it by.
    ///
    /// Digging levels run in no direction, so they are never padded.
    pub fn segment(movement: &Movement, roles: &Grid<Role>) -> Self {
        let Size { width, height } = roles.size();
        let (dx, dy) = match movement.axis() {
            Some(LevelAxis::Horizontal) => (2, 0),
            Some(LevelAxis::Vertical) => (0, 2),
            None => return Self::from_roles(movement, roles.clone(), Markers::default()),
        };
        let mut padded = roles.crop(roles.size().region().grown(dx, dy), Role::Open);
        let level = Region::new(dx, dy, width, height);
        let corner = Cell::new(padded.size().width - 1, padded.size().height - 1);

        if let Movement::TopDown { .. } = movement {
            return Self::assemble(level, padded, Some(Cell::new(0, 0)), WinPlace::Marker(corner));
        }
        for cell in padded.size().cells().filter(|&cell| !level.contains(cell)) {
            if cell.y == corner.y {
                padded[cell] = Role::Solid;
            } else if cell.y < dy {
                padded[cell] = roles[Cell::new(cell.x, 0)];
            }
        }
        let start = padded.size().clamp(Cell::new(1, corner.y - 1));
        let edge = if dx > 0 { GoalEdge::RightEdge } else { GoalEdge::TopRows(1) };
        Self::assemble(level, padded, Some(start), WinPlace::Edge(edge))
    }

    fn assemble(level: Region, roles: Grid<Role>, start: Option<Cell>, finish: WinPlace) -> Self {
        let (mut pickups, mut food, mut enemies) = (Vec::new(), Vec::new(), Vec::new());
        let mut has_doors = false;
        for (cell, role) in roles.iter() {
            match role {
                Role::Key | Role::Door => has_doors = true,
                Role::Item => pickups.push(cell),
                Role::Food => food.push(cell),
                Role::Enemy => enemies.push(cell),
                _ => {}
            }
        }
        let item_count = pickups.len();
        pickups.append(&mut food);
        let start = start.filter(|&cell| roles.size().contains(cell));
        let (has_held_items, is_goal_implied) = (false, false);
        Self {
            doors: has_doors.then(|| Doors::among(&roles.map(Some))).flatten(),
            roles,
            level,
            start,
            buried_start: None,
            finish,
            pickups,
            item_count,
            enemies,
            has_held_items,
            is_goal_implied,
            is_room: false,
        }
    }

    /// The same board, with its keys and doors paired as the map that it was read from has them.
    pub fn paired_by(mut self, game: &Game, map: Option<&Map>) -> Self {
        if let (Some(doors), Some(reading), Some(map)) = (&mut self.doors, game.reading(), map) {
            doors.pair(reading, map);
        }
        self
    }

    /// The same board with every door open.
    pub fn without_doors(&self) -> Self {
        Self { doors: None, ..self.clone() }
    }

    /// The same board with no enemies, and so at least as easy.
    pub fn without_enemies(&self) -> Self {
        let roles = self.roles.map(|role| if role == Role::Enemy { Role::Open } else { role });
        Self { roles, enemies: Vec::new(), ..self.clone() }
    }

    /// A board that is won on reaching `target`, with no items to collect. The real goal is deadly
    /// on it, so that a way to the target cannot end the level first.
    pub fn leading_to(&self, target: Cell) -> Self {
        let roles = Grid::from_fn(self.size(), |cell| match self.roles[cell] {
            role if Roles::SOLID.contains(role) => role,
            _ if cell != target && self.is_goal(cell) && !self.is_goal_implied => Role::Deadly,
            role => role,
        });
        let food = self.pickups[self.item_count..].to_vec();
        Self {
            roles,
            finish: WinPlace::Marker(target),
            pickups: food,
            item_count: 0,
            ..self.clone()
        }
    }

    /// Whether a cell is a place that ends the game, in a game that is not won just anywhere.
    pub fn is_goal(&self, cell: Cell) -> bool {
        self.finish != WinPlace::Anywhere && !self.is_room && self.is_finish(cell)
    }

    /// Whether the level has no goal, and its far end stands in for one.
    pub fn is_goal_implied(&self) -> bool {
        self.is_goal_implied
    }

    /// Whether play is a matter of turns, as it is with stamina or with enemies that give chase.
    pub fn needs_turns(&self, game: &Game) -> bool {
        let Movement::TopDown { stamina, enemy_range, .. } = *game.movement() else { return false };
        stamina.is_some() || enemy_range > 0 && !self.enemies.is_empty()
    }

    pub fn roles(&self) -> &Grid<Role> {
        &self.roles
    }

    /// Where the player starts, if the level says or the rules can tell.
    pub fn start(&self) -> Option<Cell> {
        self.start
    }

    pub fn buried_start(&self) -> Option<Cell> {
        self.buried_start
    }

    pub fn finish(&self) -> WinPlace {
        self.finish
    }

    /// The finish, with a goal tile replaced by its cell so that distances to it can be measured.
    pub fn destination(&self) -> WinPlace {
        let goal = || self.roles.cells_where(|role| role == Role::Goal).next();
        match self.finish {
            WinPlace::GoalTile => goal().map_or(WinPlace::Nowhere, WinPlace::Marker),
            finish => finish,
        }
    }

    /// The cells of everything that must be collected, by pickup number.
    pub fn items(&self) -> &[Cell] {
        &self.pickups[..self.item_count]
    }

    /// The cells of the items and then of the food, by pickup number.
    pub fn pickups(&self) -> &[Cell] {
        &self.pickups
    }

    /// The part of the board that is the level, and not padding.
    pub fn level_region(&self) -> Region {
        self.level
    }

    /// Whether the level is played as a segment.
    pub fn is_padded(&self) -> bool {
        self.level.size() != self.roles.size()
    }

    /// A board cell in the level's coordinates.
    pub fn level_cell(&self, cell: Cell) -> Cell {
        cell.offset(-self.level.x, -self.level.y)
    }

    /// A level cell in the board's coordinates.
    pub fn board_cell(&self, cell: Cell) -> Cell {
        cell.offset(self.level.x, self.level.y)
    }
}

/// The first cell from this one upwards that is not solid.
fn lifted(roles: &Grid<Role>, cell: Cell) -> Cell {
    let mut column = (0..=cell.y).rev().map(|y| Cell::new(cell.x, y));
    column.find(|&it| !Roles::SOLID.contains(roles[it])).unwrap_or(cell)
}

impl Terrain for Board {
    #[inline]
    fn size(&self) -> Size {
        self.roles.size()
    }

    #[inline]
    fn meets(&self, need: CellNeed) -> bool {
        self.roles.get(need.cell).is_some_and(|role| need.roles.contains(role))
    }

    #[inline(always)]
    fn pickup(&self, cell: Cell) -> Option<PickupIndex> {
        let range = match self.roles.get(cell)? {
            Role::Item => 0..self.item_count,
            Role::Food => self.item_count..self.pickups.len(),
            _ if self.has_held_items => 0..self.item_count,
            _ => return None,
        };
        let found =
            self.pickups[range.clone()].binary_search_by_key(&(cell.y, cell.x), |c| (c.y, c.x));
        found.ok().map(|position| range.start + position)
    }

    #[inline]
    fn has_every_item(&self, collected: &CollectedPickups) -> bool {
        collected.len() >= self.item_count
            && collected.missing(self.item_count).all(|word| word == 0)
    }

    #[inline]
    fn is_finish(&self, cell: Cell) -> bool {
        match self.finish {
            WinPlace::GoalTile => self.roles.get(cell) == Some(Role::Goal),
            finish => finish.covers(cell, self.size()),
        }
    }

    fn shuts_finish(&self) -> bool {
        !self.is_room
    }

    fn enemies(&self) -> &[Cell] {
        &self.enemies
    }

    #[inline]
    fn doors(&self) -> Option<&Doors> {
        self.doors.as_ref()
    }
}

/// A board with its items and enemies gone, for asking only where the player can go.
pub(crate) struct EmptiedBoard<'a>(pub &'a Board);

impl Terrain for EmptiedBoard<'_> {
    fn size(&self) -> Size {
        self.0.size()
    }

    #[inline]
    fn meets(&self, need: CellNeed) -> bool {
        self.0.roles().get(need.cell).is_some_and(|role| match role {
            Role::Item | Role::Enemy => need.roles.contains(Role::Open),
            role => need.roles.contains(role),
        })
    }

    #[inline]
    fn doors(&self) -> Option<&Doors> {
        self.0.doors()
    }
}
