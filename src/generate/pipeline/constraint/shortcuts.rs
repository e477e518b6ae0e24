//! The shortest win follows the route.
//!
//! Where it does not, the level is changed as a designer would change it: something that must be
//! collected goes where the win strays from, or the ledge that it cuts across goes, or a wall comes.

use std::ops::Range;
use std::rc::Rc;

use super::memo::BoardMemo;
use super::{Assessment, Constraint, Remedy};
use crate::game::{Movement, Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::generate::methods::Sampler;
use crate::generate::pipeline::optional_budget;
use crate::level::{Cell, Grid, Tile};
use crate::random::HashedRandom;
use crate::rules::{CellNeed, Terrain};
use crate::solve::{self, DirectWin, Monitor, NEAR_ROUTE, Solver};

/// The hundredths of the route that each win which is tried must follow. It is more than a warning
/// asks, since another search may find a win that is a little shorter.
const WANTED_PERCENT: usize = 94;
/// How many states the searches get, for each cell of the level.
const STATES_PER_CELL: u64 = 400;
/// The steps before and after a shortcut in which it may also be blocked.
const MARGIN: usize = 2;
/// How far a new wall, or the gap that a ledge leaves, reaches to each side.
const WALL_REACH: i32 = 3;
const GAP_REACH: i32 = 5;

pub(crate) struct NoShortcut<'a, R> {
    rules: &'a R,
    /// The most items that the level may have.
    most_items: u32,
    monitor: &'a Monitor,
    found: BoardMemo<Option<Shortcut>>,
}

/// A win that leaves out too much of the route.
struct Shortcut {
    win: DirectWin,
    /// The stretches that it leaves out.
    missed: Vec<Range<usize>>,
}

impl<'a, R: Solver> NoShortcut<'a, R> {
    pub fn new(rules: &'a R, most_items: u32, monitor: &'a Monitor) -> Self {
        Self { rules, most_items, monitor, found: BoardMemo::default() }
    }

    fn find(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Rc<Option<Shortcut>> {
        let (board, route) = (draft.board(tiles), Vec::from_iter(draft.template.route.cells()));
        self.found.get(&board, || {
            let budget = optional_budget(draft.size(), STATES_PER_CELL, self.monitor);
            DirectWin::all(self.rules, &board, &budget).find_map(|win| {
                let (missed, percent) = win.compared_with(&route, draft.size());
                (percent < WANTED_PERCENT).then_some(Shortcut { win, missed })
            })
        })
    }
}

impl<R: Solver> Constraint for NoShortcut<'_, R> {
    fn purpose(&self) -> String {
        "Close a shortcut".into()
    }

    fn is_optional(&self) -> bool {
        true
    }

    fn assess(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Assessment {
        let Some(Shortcut { win, missed }) = &*self.find(draft, tiles) else {
            return Assessment::default();
        };
        let warning = solve::shortcut_warning(&win.cells, draft.template).filter(|_| win.is_real);
        Assessment {
            cost: missed.len() as u32,
            warnings: Vec::from_iter(warning),
            ..Assessment::default()
        }
    }

    fn remedy(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        _: &Assessment,
        _: &dyn Sampler,
        _: HashedRandom,
    ) -> Option<Remedy> {
        let found = self.find(draft, tiles);
        let Shortcut { win, missed } = found.as_ref().as_ref()?;
        let route = Vec::from_iter(draft.template.route.cells());
        let is_held = |&cell: &Cell| {
            draft.game.has_role(tiles[cell], Role::Item)
                && (!draft.is_free(cell) || draft.limits.at(cell) == Role::Item.into())
        };
        let mut items_left =
            self.most_items.saturating_sub(draft.size().cells().filter(is_held).count() as u32);
        let mut longest_first = missed.clone();
        tiny_sort::stable::sort_by_key(&mut longest_first, |stretch| {
            std::cmp::Reverse(stretch.len())
        });
        let mut needs = Vec::new();
        for stretch in longest_first {
            match item_in(&route[stretch.clone()], draft, tiles).filter(|_| items_left > 0) {
                Some(item) => {
                    needs.push(item);
                    items_left -= 1;
                }
                None => needs.extend(Blocking { draft, tiles, route: &route }.needs(win, &stretch)),
            }
        }
        (!needs.is_empty()).then_some(Remedy::Limit(needs))
    }
}

/// An item near the middle of a stretch, on a floor if there is one, in a level that is won by collecting.
fn item_in(stretch: &[Cell], draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Option<CellNeed> {
    let game = draft.game;
    if draft.sketched.is_some()
        || !tiles.values().iter().any(|&tile| game.has_role(tile, Role::Item))
    {
        return None;
    }
    let has_floor = |cell: Cell| {
        matches!(game.movement(), Movement::TopDown { .. })
            || tiles.get(cell.below()).is_none_or(|below| Roles::FLOOR.contains(game.role(below)))
    };
    let needs = stretch.iter().map(|&cell| CellNeed::new(cell, Role::Item)).enumerate();
    let possible = needs
        .filter(|(_, it)| draft.is_free(it.cell) && draft.limits.meets(*it) && has_floor(it.cell));
    Some(possible.min_by_key(|&(at, _)| at.abs_diff(stretch.len() / 2))?.1)
}

/// Finds what stops a win from cutting across.
struct Blocking<'a> {
    draft: &'a LevelDraft<'a>,
    tiles: &'a Grid<Tile>,
    route: &'a [Cell],
}

impl Blocking<'_> {
    /// The needs that deny a win something on which it depends where it leaves out a stretch.
    fn needs(&self, win: &DirectWin, stretch: &Range<usize>) -> Vec<CellNeed> {
        let across = self.way_across(&win.cells, stretch);
        let is_there = |need: &&CellNeed| across.iter().any(|cell| cell.distance(need.cell) <= 2);
        let denials = win.needs.iter().filter(is_there).filter_map(|&need| self.denial(need));
        let off_route =
            |cell: Cell| self.route.iter().map(|it| it.distance(cell)).min().unwrap_or(0);
        // Taking a floor away is less noticed than building a wall.
        let rank = |need: &CellNeed| (!need.roles.is_within(Roles::SOLID), off_route(need.cell));
        let mut denials = Vec::from_iter(denials);
        denials.sort_by_cached_key(rank);
        denials.into_iter().rev().find_map(|best| self.widened(best, across)).unwrap_or_default()
    }

    /// A change to one cell of the way across, made into a whole wall or gap.
    fn widened(&self, best: CellNeed, across: &[Cell]) -> Option<Vec<CellNeed>> {
        let is_wall = best.roles.is_within(Roles::SOLID);
        let was = self.role(best.cell);
        let passes = across.array_windows().find(|[_, to]| *to == best.cell);
        let is_entered_sideways = passes.is_some_and(|[from, to]| from.y == to.y);
        let is_upright = match is_wall {
            true => self.is_landscape() || is_entered_sideways && was != Role::Diggable,
            false => was == Role::Ladder,
        };
        let reach = if is_wall && !self.is_landscape() { WALL_REACH } else { GAP_REACH };
        let run = |way: i32| {
            let cells = (1..=reach).map(move |steps| match is_upright {
                true => best.cell.offset(0, way * steps),
                false => best.cell.offset(way * steps, 0),
            });
            let needs = cells.map(|cell| CellNeed { cell, ..best });
            needs.take_while(|&need| {
                self.is_possible(need) && !need.roles.contains(self.role(need.cell))
            })
        };
        let mut needs = Vec::from_iter([best].into_iter().chain(run(-1)).chain(run(1)));
        if self.is_landscape() && is_wall {
            needs.iter().find(|it| self.is_ground(it.cell.below()))?;
        } else if self.is_landscape() {
            needs.retain(|it| was == Role::Ladder || !self.is_ground(it.cell.below()));
        }
        needs.contains(&best).then_some(needs)
    }

    /// Whether the level is a whole map that is seen from the side. A trench in its ground or a wall
    /// in its sky would look worse than the shortcut.
    fn is_landscape(&self) -> bool {
        self.draft.sketched.is_some()
            && matches!(self.draft.game.movement(), Movement::Jumping { .. })
    }

    fn is_ground(&self, cell: Cell) -> bool {
        self.tiles.get(cell).is_none_or(|it| Roles::SOLID.contains(self.draft.game.role(it)))
    }

    /// The cells of a win from where it leaves the route before a stretch, to where it joins it after.
    fn way_across<'w>(&self, win: &'w [Cell], stretch: &Range<usize>) -> &'w [Cell] {
        let is_near = |at: Option<usize>, cell: &Cell| {
            at.and_then(|at| self.route.get(at)).is_some_and(|it| it.distance(*cell) <= NEAR_ROUTE)
        };
        let leaves =
            win.iter().rposition(|cell| is_near(stretch.start.checked_sub(1), cell)).unwrap_or(0);
        let joins =
            win.iter().position(|cell| is_near(Some(stretch.end), cell)).unwrap_or(win.len() - 1);
        &win[leaves.min(joins).saturating_sub(MARGIN)
            ..win.len().min(leaves.max(joins) + MARGIN + 1)]
    }

    /// The change to a cell that makes it fail a need, if it may be made.
    fn denial(&self, need: CellNeed) -> Option<CellNeed> {
        let is_support = need.roles.is_within(Roles::FLOOR.with(&[Role::Rope]))
            && need.roles != Role::Diggable.into();
        let roles = if is_support { Roles::from(Role::Open) } else { Roles::SOLID & !need.roles };
        let is_bottom = need.cell.y == self.draft.size().height - 1;
        let opens_map = is_support && is_bottom && self.draft.sketched.is_some();
        Some(CellNeed::new(need.cell, roles)).filter(|&it| self.is_possible(it) && !opens_map)
    }

    fn is_possible(&self, need: CellNeed) -> bool {
        self.draft.is_free(need.cell)
            && self.draft.limits.meets(need)
            && !Roles::ESSENTIAL.contains(self.role(need.cell))
    }

    fn role(&self, cell: Cell) -> Role {
        self.draft.game.role(self.tiles[cell])
    }
}
