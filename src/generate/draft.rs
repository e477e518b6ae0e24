//! A level that is being generated: all that is decided about it before its tiles are.

use std::collections::BTreeMap;

use super::Settings;
use super::example::PathLayer;
use super::habits::{ExampleHabits, NO_HABITS};
use super::without::unwanted_roles;
use crate::art::PinnedPiece;
use crate::game::{Game, Role, Roles};
use crate::level::{Cell, Grid, Level, Region, Size, Tile};
use crate::rules::{Board, CellNeed, Step};
use crate::solve::{FittedRoute, RoleLimits, StructureEdges, find_structures};

/// A structure layer with some cells still to be filled.
pub(super) type PartialTiles = Grid<Option<Tile>>;

/// What is fixed about a level while its tiles are chosen: the template, the limits and the route.
#[derive(Clone)]
pub(super) struct LevelDraft<'a> {
    pub game: &'a Game,
    /// The route, the sections, and the tiles of the cells that are not free.
    pub template: &'a Level,
    pub settings: &'a Settings,
    pub habits: &'a ExampleHabits,
    /// The cells that may change: those in the region, and not locked.
    free: Grid<bool>,
    /// Whether only part of the level is being generated.
    pub is_partial: bool,
    /// Whether that part is where the route has changed, so that its start, goal and door may move.
    pub is_redrawn: bool,
    /// The pieces that it is to have. The template has their tiles, and their cells are not free.
    pub pinned: &'a [PinnedPiece],
    /// For each group of locked cells that the player gets to in the template, the places to stand there.
    pub locked_places: Vec<Vec<Cell>>,
    /// Whether to search greedily, and change the level wherever the way on is not found at once.
    /// That is far quicker, but fails where many tiles are locked and the only way is a long one.
    pub is_greedy: bool,
    /// Whether a player with a body looks for dead ends itself, as in a check. Its stand-in on
    /// cells is many times quicker, but does not get to quite the same places.
    pub plays_body: bool,
    /// The roles that new tiles may have.
    pub roles: Roles,
    pub limits: RoleLimits,
    /// The tiles to keep wherever the limits allow, if the method begins with a whole level.
    pub sketched: Option<Grid<Tile>>,
    /// Tiles that the first sample is to have, if the limits still allow them.
    pub chosen: Vec<(Cell, Tile)>,
    /// The fewest and the most tiles of some roles, in place of the game's usual counts.
    pub usual_counts: BTreeMap<Role, (u32, u32)>,
    /// The moves that follow the route.
    pub fitted_route: Option<FittedRoute>,
    /// Where the player goes, for the sampler to build around.
    pub path: Option<PathLayer>,
}

impl<'a> LevelDraft<'a> {
    pub fn new(
        game: &'a Game,
        template: &'a Level,
        region: Region,
        settings: &'a Settings,
    ) -> Self {
        let (size, any) = (template.size(), game.roles() & !unwanted_roles(game, settings));
        let free = Grid::from_fn(size, |cell| region.contains(cell) && !template.is_locked(cell));
        let limits = Grid::from_fn(size, |cell| {
            if free[cell] { any } else { roles_when_kept(game, template.tiles()[cell]) }
        });
        let is_partial = region.intersection(size.region()) != size.region();
        Self {
            game,
            template,
            settings,
            habits: &NO_HABITS,
            is_greedy: is_mostly_true(&free),
            free,
            is_partial,
            is_redrawn: false,
            pinned: &[],
            locked_places: Vec::new(),
            plays_body: false,
            roles: any,
            limits: RoleLimits::new(limits),
            sketched: None,
            chosen: Vec::new(),
            usual_counts: BTreeMap::new(),
            fitted_route: None,
            path: None,
        }
    }

    pub fn size(&self) -> Size {
        self.template.size()
    }

    pub fn is_free(&self, cell: Cell) -> bool {
        self.free.get(cell) == Some(true)
    }

    /// Whether any cell stays as the level has had it. Those of a pinned piece do not.
    pub fn keeps_old_cells(&self) -> bool {
        self.free
            .cells_where(|it| !it)
            .any(|cell| self.pinned.iter().all(|it| !it.region.contains(cell)))
    }

    /// The same draft, with the template and the cells of some pinned pieces.
    pub fn with_pinned(self, template: &'a Level, pinned: &'a [PinnedPiece]) -> Self {
        let mut draft = Self { template, pinned, ..self };
        pinned.iter().flat_map(|it| it.region.cells()).for_each(|cell| draft.keep(cell));
        draft
    }

    /// Whether the designer has said what a cell has: it is locked, or part of a pinned piece.
    pub fn is_fixed(&self, cell: Cell) -> bool {
        self.template.is_locked(cell) || self.pinned.iter().any(|it| it.region.contains(cell))
    }

    pub fn is_mostly_free(&self) -> bool {
        is_mostly_true(&self.free)
    }

    /// The cells that may not change and have this role.
    pub fn kept(&self, role: Role) -> impl Iterator<Item = Cell> {
        let cells = self.free.cells_where(|is_free| !is_free);
        cells.filter(move |&cell| self.game.has_role(self.template.tiles()[cell], role))
    }

    /// Keeps a cell as the template has it, as if it were locked.
    pub fn keep(&mut self, cell: Cell) {
        if self.is_free(cell) {
            self.free[cell] = false;
            self.limits.narrow(CellNeed::new(
                cell,
                roles_when_kept(self.game, self.template.tiles()[cell]),
            ));
        }
    }

    /// Keeps new tiles to some roles.
    pub fn restrict(&mut self, roles: Roles) {
        self.roles = self.roles & roles;
        for cell in self.free.cells_where(|is_free| is_free) {
            self.limits.narrow(CellNeed::new(cell, roles));
        }
    }

    /// Keeps the cells around a start open for a body, where nothing else needs them. A start object
    /// may lie off the grid, and a player who overlapped a wall there would be lifted on top of it.
    pub fn clear_around_start(&mut self, start: Cell) {
        let Some(body) = self.game.body() else { return };
        let Size { width, height } = body.size.cells();
        for cell in
            Region::standing_at(start, Size::new(1, height + 1)).grown((width + 1) / 2, 0).cells()
        {
            self.limits.narrow(CellNeed::new(cell, Roles::PASSABLE));
        }
    }

    /// Takes a fitted route as the path that samplers build around.
    pub fn follow(&mut self, fitted_route: FittedRoute) {
        self.path =
            Some(PathLayer::new(Step::path_layer(fitted_route.steps(), self.size()), self.game));
        self.fitted_route = Some(fitted_route);
    }

    /// Takes the route as the path just as it was drawn, whether or not it can be walked. The paper
    /// does that.
    pub fn take_route_as_drawn(&mut self) {
        let route = &self.template.route;
        self.path =
            (!route.is_empty()).then(|| PathLayer::new(route.path_layer(self.size()), self.game));
    }

    /// The tiles that may not change, with every other cell empty.
    pub fn kept_tiles(&self) -> PartialTiles {
        let tiles = self.template.tiles();
        let mut partial =
            Grid::from_fn(self.size(), |cell| (!self.free[cell]).then(|| tiles[cell]));
        for &(cell, tile) in self
            .chosen
            .iter()
            .filter(|&&(cell, tile)| self.is_free(cell) && self.allows(cell, tile))
        {
            partial[cell] = Some(tile);
        }
        if !self.settings.raw && self.free.values().contains(&false) {
            // A structure that is partly kept is kept whole, where the route lets it be.
            for found in find_structures(self.game, tiles, StructureEdges::Whole) {
                let cells = || found.region.cells();
                if found.is_whole
                    && cells().any(|cell| !self.free[cell])
                    && cells().all(|cell| self.allows(cell, tiles[cell]))
                {
                    cells().for_each(|cell| partial[cell] = Some(tiles[cell]));
                }
            }
        }
        partial
    }

    /// The tiles with some free cells emptied. A structure is emptied whole or, if part of it must
    /// stay, not at all.
    pub fn erase(&self, tiles: &Grid<Tile>, cells: impl IntoIterator<Item = Cell>) -> PartialTiles {
        let mut partial = tiles.map(Some);
        cells.into_iter().filter(|&cell| self.is_free(cell)).for_each(|cell| partial[cell] = None);
        for found in find_structures(self.game, tiles, StructureEdges::Whole)
            .into_iter()
            .filter(|found| found.is_whole)
        {
            let cells = || found.region.cells();
            if cells().any(|cell| partial[cell].is_none()) {
                let stays = cells().any(|cell| !self.free[cell])
                    && cells().all(|cell| self.allows(cell, tiles[cell]));
                cells()
                    .filter(|&cell| self.free[cell])
                    .for_each(|cell| partial[cell] = stays.then(|| tiles[cell]));
            }
        }
        partial
    }

    /// Whether the limits let a cell have a tile.
    pub fn allows(&self, cell: Cell, tile: Tile) -> bool {
        let (limit, roles) = (self.limits.at(cell), self.game.cell_roles(tile));
        // A cell that is held to being a ladder may still have a coin in it, but no second start.
        let may_hold = |figure| {
            let is_placed = (Roles::ESSENTIAL | Roles::KEY_AND_DOOR).contains(figure);
            limit.contains(figure) || !is_placed && !limit.contains(Role::Open)
        };
        limit.contains(self.game.role(tile)) && roles.figure.is_none_or(may_hold)
    }

    /// The tile to fall back on for a cell: the first that is allowed there and is no part of a
    /// structure.
    pub fn plain_tile(&self, cell: Cell) -> Tile {
        self.plain_tile_where(|tile| self.allows(cell, tile))
    }

    /// The first tile that passes a test and is no part of a structure, or else the empty one.
    pub fn plain_tile_where(&self, test: impl Fn(Tile) -> bool) -> Tile {
        let (game, empty) = (self.game, self.game.empty_tile());
        let is_plain = |&tile: &Tile| test(tile) && !game.is_structure_part(tile);
        [empty].into_iter().chain(game.tiles()).find(is_plain).unwrap_or(empty)
    }

    /// The template, with another structure layer.
    pub fn level_with(&self, tiles: &Grid<Tile>) -> Level {
        let mut level = self.template.clone();
        tiles.iter().for_each(|(cell, tile)| level.set_tile(cell, tile));
        level
    }

    pub fn board(&self, tiles: &Grid<Tile>) -> Board {
        Board::of_tiles(self.game, tiles, self.template.markers)
    }
}

/// Whether three cells in four are.
fn is_mostly_true(grid: &Grid<bool>) -> bool {
    4 * grid.cells_where(|it| !it).count() <= grid.size().area()
}

fn roles_when_kept(game: &Game, tile: Tile) -> Roles {
    match game.role(tile) {
        // Once it is collected, its cell is open.
        Role::Item => Roles::of(&[Role::Item, Role::Open]),
        role => role.into(),
    }
}
