//! A map of where the player can go, and where the player should not.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, OutOfBudget};
use crate::game::{Game, Roles};
use crate::level::{Cell, Grid, Level};
use crate::map::Map;
use crate::rules::{
    Board, EmptiedBoard, GameRules, MovementRules, Solution, StateOf, Status, Terrain, TopDownRules,
};
use crate::solve::movement::NearbyHoles;
use crate::solve::search::{FloodSearch, MoveGraph, StateAbstraction, StateKey, place_key};
use crate::solve::{BodySolver, Monitor, Solver};

/// The budget for one map. A level that takes more gets no map.
const STATES: u64 = 1_000_000;
/// The widest row of holes that the map digs.
const DIG_WIDTH: usize = 3;

/// Where the player can go in a level.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ReachMap {
    /// Whether each cell can be reached, and won from.
    pub reach: Grid<CellReach>,
    /// In a digging game, the area of each cell. Within an area, every move can be undone.
    pub areas: Grid<Option<u32>>,
    /// Moves by which the player leaves an area for good: from a cell, to the next.
    pub one_way: Vec<(Cell, Cell)>,
}

/// What a cell is to the player.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum CellReach {
    /// The player never gets there.
    Never,
    /// The player can get there, and has then lost for good the goal or an item.
    Trap,
    /// The player can get there and carry on.
    Safe,
}

/// Maps a level, unless it has no start, is too large or of a VGDL game, or the work is cancelled.
///
/// Moving enemies are left out, and digs are at most three holes wide. So pass the level's
/// solution, if it has one: its cells are safe whatever the map says.
pub(crate) fn reach_map(
    game: &Game,
    (level, map): (&Level, Option<&Map>),
    solution: Option<&Solution>,
    monitor: &Monitor,
) -> Option<ReachMap> {
    let map = map.filter(|map| game.is_structure_of(level, map));
    let board = Board::new(game, level).paired_by(game, map);
    let body = BodySolver::new(game, &board, map, level.markers).map(|it| it.knowing(solution));
    let start = board.start().or_else(|| solution?.cells().next())?;
    let mut map = ReachMap {
        reach: Grid::filled(level.size(), CellReach::Never),
        areas: Grid::filled(level.size(), None),
        one_way: Vec::new(),
    };
    let budget = &mut Budget::new(STATES, monitor);
    match GameRules::of(game.movement()) {
        GameRules::Vgdl(_) => return None,
        _ if let Some(body) = body => {
            let (reach, _) = body.reach(&board, budget).ok()?;
            let open = reach.iter().filter(|it| Roles::PASSABLE.contains(board.roles()[it.0]));
            open.for_each(|(cell, reach)| map.reach.set(board.level_cell(cell), reach));
        }
        GameRules::Jumping(rules) => _ = map.add_graph(&rules, &board, start, budget).ok()?,
        GameRules::Digging(rules) => {
            let graph =
                map.add_graph(&NearbyHoles::new(rules, DIG_WIDTH), &board, start, budget).ok()?;
            map.add_areas(&graph, &board);
        }
        GameRules::TopDown(rules) => {
            if rules.stamina.is_none()
                || budget
                    .with_share(2, |budget| map.add_stamina(rules, &board, start, budget))
                    .is_err()
            {
                map.add_graph(&rules.abstraction(), &board, start, budget).ok()?;
            }
        }
    }
    for cell in solution.into_iter().flat_map(Solution::cells) {
        map.reach.set(cell, CellReach::Safe);
    }
    Some(map)
}

/// The cells that the player gets to with the simple moves, unless the budget runs out.
pub(crate) fn reached_cells<R: Solver>(
    rules: &R,
    board: &Board,
    budget: &mut Budget<'_>,
) -> Option<Grid<bool>> {
    let (abstraction, terrain) = (rules.abstraction(), EmptiedBoard(board));
    let mut flood =
        FloodSearch::new(&abstraction, &terrain, [rules.start(&terrain, board.start()?)]);
    let mut is_reached = Grid::filled(board.size(), false);
    while let Some(node) = flood.pop() {
        is_reached.set(flood.tree[node].cell, true);
        flood.expand(node, budget, drop).ok()?;
    }
    Some(is_reached)
}

impl ReachMap {
    fn mark(&mut self, cell: Cell, is_trap: bool) {
        if let Some(reach) = self.reach.get_mut(cell) {
            *reach = (*reach).max(if is_trap { CellReach::Trap } else { CellReach::Safe });
        }
    }

    fn add_graph(
        &mut self,
        abstraction: &impl StateAbstraction,
        board: &Board,
        start: Cell,
        budget: &mut Budget<'_>,
    ) -> Result<MoveGraph, OutOfBudget> {
        let graph = MoveGraph::new(abstraction, board, &EmptiedBoard(board), &[start], budget)?;
        self.add_places(&graph, board);
        Ok(graph)
    }

    fn add_places(&mut self, graph: &MoveGraph, board: &Board) {
        for (cell, component) in graph.places() {
            // Bricks are only passed through while they are holes.
            if board.roles().get(cell).is_some_and(|role| Roles::PASSABLE.contains(role)) {
                self.mark(board.level_cell(cell), graph.is_trap(component));
            }
        }
    }

    /// Numbers the components that span several cells, and finds the moves out of them.
    fn add_areas(&mut self, graph: &MoveGraph, board: &Board) {
        // A cell's first place is the one with no holes open.
        let mut components = Grid::filled(board.size(), None);
        let mut cell_counts = FxHashMap::<usize, u32>::default();
        for (cell, component) in graph.places() {
            if components[cell].is_none() && Roles::PASSABLE.contains(board.roles()[cell]) {
                components[cell] = Some(component);
                *cell_counts.entry(component).or_default() += 1;
            }
        }
        let mut numbers = FxHashMap::default();
        self.areas = components.map(|component| {
            let next = numbers.len() as u32;
            component
                .filter(|component| cell_counts[component] > 1)
                .map(|component| *numbers.entry(component).or_insert(next))
        });

        let leaves_area = |[(from, component), (to, _)]: [(Cell, usize); 2]| {
            let is_plain_move =
                Roles::PASSABLE.contains(board.roles()[to]) && components[to] != Some(component);
            (numbers.contains_key(&component)
                && components[from] == Some(component)
                && is_plain_move)
                .then_some((from, to))
        };
        self.one_way = graph.one_way_moves().filter_map(leaves_area).collect();
        self.one_way.sort_unstable();
        self.one_way.dedup();
    }

    /// Marks as traps the cells where no player has the stamina to win.
    fn add_stamina(
        &mut self,
        rules: TopDownRules,
        board: &Board,
        start: Cell,
        budget: &mut Budget<'_>,
    ) -> Result<(), OutOfBudget> {
        let (abstraction, board) = (CellAndPickups(rules), &board.without_enemies());
        // With the same pickups, whoever arrives first has the most stamina.
        let mut flood = FloodSearch::new(&abstraction, board, [rules.start(board, start)]);
        let mut sources: Vec<Vec<u32>> = Vec::new();
        while let Some(node) = flood.pop() {
            flood.expand(node, budget, |next| {
                sources.resize(sources.len().max(next as usize + 1), Vec::new());
                sources[next as usize].push(node);
            })?;
        }

        let (states, meal) =
            (&flood.tree, rules.stamina.map_or(0, |stamina| u32::from(stamina.food)));
        let mut needed = vec![u32::MAX; states.len() as usize];
        let wins = (0..states.len()).filter(|&node| states[node].status == Status::Won);
        let mut queue: std::collections::VecDeque<_> = wins.map(|node| (node, 0)).collect();
        let is_winnable = !queue.is_empty();
        while let Some((node, need)) = queue.pop_front() {
            if need < needed[node as usize] && need <= states[node].extra.stamina {
                needed[node as usize] = need;
                let is_food = board
                    .pickup(states[node].cell)
                    .is_some_and(|pickup| pickup >= board.items().len());
                for &source in sources.get(node as usize).into_iter().flatten() {
                    let ate =
                        is_food && states[node].collected.len() > states[source].collected.len();
                    queue.push_back((
                        source,
                        (need + 1).saturating_sub(if ate { meal } else { 0 }).max(1),
                    ));
                }
            }
        }
        for node in 0..states.len() {
            self.mark(
                board.level_cell(states[node].cell),
                is_winnable && needed[node as usize] == u32::MAX,
            );
        }
        Ok(())
    }
}

/// An abstraction that tells states apart by their cell and by what has been collected.
struct CellAndPickups(TopDownRules);

impl StateAbstraction for CellAndPickups {
    type Rules = TopDownRules;

    fn rules(&self) -> &TopDownRules {
        &self.0
    }

    fn key(&self, state: &StateOf<TopDownRules>) -> StateKey {
        std::hash::BuildHasher::hash_one(
            &rustc_hash::FxBuildHasher,
            (place_key(state), &state.collected),
        )
    }
}
