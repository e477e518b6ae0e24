//! What is wanted of a new level: what the designer asks, and what the examples are like.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ops::RangeInclusive;

use super::averages::{ExampleAverages, MANY};
use super::edge::{Edge, PerEdge};
use super::groups::GroupMember;
use super::kept::{KeptLevel, Renewal};
use super::layout::{Figure, Layout};
use super::library::PieceLibrary;
use super::plan::Plan;
use super::play::Hardness;
use super::props::PropPlace;
use super::study::StudiedLevel;
use super::survey::IdleParts;
use super::totals::{CellTargets, CellTotals};
use crate::art::ExampleCell;
use crate::game::{Game, Role, Roles, WonBy};
use crate::level::{Cell, Grid, Markers, Region, RouteMark, Section, Size};
use crate::random::HashedRandom;

/// A level is made of at least this many pieces.
const LEAST_PIECES: i32 = 8;
/// With more things to collect than this, they may lie anywhere.
const FEW_ITEMS: usize = 2;
/// How many in a hundred cells of a part that is made anew should get other terrain.
const CHANGED_PERCENT: usize = 14;
/// How many in a hundred cells of a new level should differ from each example. One that is mostly
/// air needs fewer.
const NEW_PERCENT: i32 = 11;
/// How many in a hundred of the main example's parts of each sort that serve nothing a level may have.
/// In the example, many serve something that Waytile does not know of.
const IDLE_PERCENTS: [i32; IdleParts::SORTS] = [50, 30, 0, 0, 50];
/// The roles of the cells that a level should have about as many of as the examples.
pub(super) const COUNTED_ROLES: [Role; 9] = {
    use Role::*;
    [Deadly, Ladder, OneWay, Rope, Spring, Item, Bonus, Food, Enemy]
};

/// What the designer asks of a level.
#[derive(Clone, Copy)]
pub(crate) struct LevelRequest<'a> {
    pub game: &'a Game,
    pub route: &'a [Cell],
    /// The route's side ways, and what is asked for along all of it.
    pub branches: &'a [Vec<Cell>],
    pub marks: &'a [RouteMark],
    pub markers: Markers,
    /// The cells that may change. It has the size of the level.
    pub is_free: &'a Grid<bool>,
    /// The level as it is, if some of it stays.
    pub kept: Option<&'a KeptLevel>,
    /// For each stretch of the way, how many times as hard as the examples it should be, if that is set.
    pub difficulty: &'a [f32],
    /// The fewest and the most figures of some roles, in place of the examples' numbers.
    pub counts: &'a BTreeMap<Role, (u32, u32)>,
    /// The roles that no free cell and no new object may have.
    pub without: Roles,
    /// The cells of the examples that are not to be copied.
    pub banned: &'a BTreeSet<ExampleCell>,
    /// The kind of ground that is wanted in each cell, if any is anywhere.
    pub themes: Option<&'a Grid<Option<Section>>>,
    /// Whether the level is a room among others, which its edges must meet as its example's do.
    pub keeps_edges: bool,
    pub effort: LayoutEffort,
    pub random: HashedRandom,
}

/// How far a layout is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LayoutEffort {
    /// Only as far as can be done between two moves of the pointer.
    Preview,
    Full,
}

/// The numbers that a new level should have.
#[derive(Clone)]
pub(super) struct Goals {
    /// Whether the level begins here, and whether it ends here. A stage may do neither.
    pub has_ends: [bool; 2],
    /// Whether the route is only a side way, which the player may leave out.
    pub is_side_way: bool,
    /// Whether a shortcut is a fault.
    pub must_keep_to_route: bool,
    /// The column that the player must get to, in a stage that is not the last.
    pub finish: Option<i32>,
    pub difficulty: Vec<f32>,
    /// The designer's own counts.
    pub figures: Vec<(Role, RangeInclusive<i32>)>,
    /// How many cells should have other terrain than in each of the targets' old levels.
    pub changes: i32,
    /// Where the game itself puts the player, lifted out of the ground as in the main example.
    pub fixed_start: Option<Cell>,
    pub start: Option<Cell>,
    pub goal: Option<Cell>,
    pub kinds: Vec<RangeInclusive<i32>>,
    /// One for each of [`COUNTED_ROLES`], for the cells that have it as tiles.
    pub roles: [RangeInclusive<i32>; COUNTED_ROLES.len()],
    pub ground: RangeInclusive<i32>,
    pub corners: RangeInclusive<i32>,
    pub inner_corners: i32,
    /// The open cells along each edge.
    pub open_edges: PerEdge<RangeInclusive<i32>>,
    /// Where the things to collect should be, if there are so few that their places shape the way.
    pub items: Vec<Cell>,
    /// How many parts of each sort may serve nothing.
    pub idle_parts: [i32; IdleParts::SORTS],
    pub edge_breaks: PerEdge<i32>,
    pub start_depth: i32,
    pub targets: CellTargets,
    /// The most corners for each hundred cells of outline.
    pub corner_percent: i32,
    /// How many in a hundred places to stand may be out of reach.
    pub stranded_percent: i32,
    pub hardness: Hardness,
    pub bare_floor: i32,
    pub things_at_start: i32,
    /// How far each cell is from the route.
    pub from_route: Grid<u16>,
}

impl Goals {
    pub fn new(
        library: &PieceLibrary,
        request: &LevelRequest<'_>,
        levels: &[StudiedLevel],
    ) -> Self {
        let (main, size) = (&levels[0], request.is_free.size());
        let (usual, theme, route) =
            (ExampleAverages { levels, size }, library.examples.theme(), request.route);
        let (is_room, has_route) = (request.game.won_by() == Some(WonBy::Exits), !route.is_empty());
        let (area, ground) = (size.area() as i32, usual.ground());
        let (spare, corners) =
            (ground.min(area - ground) / 5, usual.scaled(main, main.counts.corners));
        let for_route = if has_route { (size.width + size.height) / 3 } else { 0 };
        let most_corners = (1.3 * usual.count(&|it| it.counts.corners)) as i32 + 4 + for_route;
        let corner_percent =
            |it: &StudiedLevel| 100.0 * it.counts.corners as f32 / it.counts.outline.max(1) as f32;
        let limited = |count: u32| count.min(MANY as u32) as i32;
        let figures =
            request.counts.iter().map(|(&role, it)| (role, limited(it.0)..=limited(it.1)));
        let items = main.items.iter().filter(|_| main.items.len() <= FEW_ITEMS && !has_route);
        let of_this_size = theme.structures().filter(|it| it.size() == size);
        let stranded = if library.examples.player.has_gravity() { 60 } else { 100 } * main.stranded;
        Self {
            has_ends: [true; 2],
            is_side_way: false,
            must_keep_to_route: has_route,
            finish: None,
            items: items.map(|&it| usual.place(it)).collect(),
            difficulty: request.difficulty.to_vec(),
            figures: figures.collect(),
            changes: (4 * ground.min(area - ground / 2)).min(area) * NEW_PERCENT / 100,
            fixed_start: request
                .game
                .fixed_start_cell(size)
                .map(|it| it.offset(0, -main.start_depth)),
            start: main
                .start
                .filter(|_| !request.without.contains(Role::Start))
                .map(|it| route.first().copied().unwrap_or(usual.place(it))),
            goal: main
                .goal
                .filter(|_| !request.without.contains(Role::Goal))
                .map(|it| route.last().copied().unwrap_or(usual.place(it))),
            kinds: wanted_kinds(library, request, &usual),
            roles: COUNTED_ROLES
                .map(|role| request.about(usual.count(&|it| it.counts.roles[role as usize]), role)),
            ground: ground - spare..=ground + spare,
            corners: (0.9 * corners) as i32..=most_corners,
            inner_corners: usual.scaled(main, main.counts.inner_corners) as i32,
            open_edges: PerEdge::from_fn(|edge| usual.open_cells(edge, is_room, has_route)),
            idle_parts: std::array::from_fn(|sort| {
                usual.scaled(main, main.idle_parts[sort]) as i32 * IDLE_PERCENTS[sort] / 100
            }),
            edge_breaks: PerEdge::from_fn(|it| {
                usual.breaks(it) + 2 * i32::from(is_room && has_route)
            }),
            start_depth: main.start_depth,
            targets: CellTargets {
                corners_per_piece: Some((corners as i32 / LEAST_PIECES).max(2)),
                materials: match request.themes {
                    None => usual.materials(theme.examples.iter().map(|it| it.shares_look)),
                    Some(_) => Vec::new(),
                },
                material_limits: usual.material_limits(&library.examples),
                plan: None,
                old_levels: of_this_size.map(|cells| cells.map(|it| it.terrain)).collect(),
            },
            corner_percent: (1.1 * usual.median(&corner_percent)) as i32,
            stranded_percent: stranded / main.counts.places_to_stand.max(1),
            hardness: Hardness {
                effort: usual.count(&|it| it.hardness.effort) as i32,
                danger: usual.count(&|it| it.hardness.danger) as i32,
            },
            bare_floor: main.bare_floor.max(usual.median(&|it| it.bare_floor as f32) as i32).max(3),
            things_at_start: main.things_at_start,
            from_route: distances(route, size),
        }
    }

    /// The goals for the free cells of a level, which should stay much `as_it_was`.
    pub fn of_part(
        library: &PieceLibrary,
        request: &LevelRequest<'_>,
        as_it_was: StudiedLevel,
        terrain: Grid<Role>,
    ) -> Self {
        let (free, area) =
            (request.is_free.cells_where(|it| it).count(), request.is_free.size().area());
        let usual = Self::new(library, request, &library.study.levels);
        let (idle_parts, stranded, places) =
            (as_it_was.idle_parts, as_it_was.stranded, as_it_was.counts.places_to_stand);
        let own = Self::new(library, request, &[as_it_was]);
        let is_varied = request.kept.is_some_and(|it| it.renewal == Renewal::Varied);
        Self {
            kinds: usual
                .kinds
                .iter()
                .map(|it| scaled_range(it, free as f32 / area as f32))
                .collect(),
            changes: if is_varied { (free * CHANGED_PERCENT / 100) as i32 } else { 0 },
            targets: CellTargets {
                corners_per_piece: None,
                material_limits: Vec::new(),
                old_levels: vec![terrain],
                ..own.targets.clone()
            },
            stranded_percent: 100 * stranded / places.max(1) + 1,
            items: Vec::new(),
            start: usual.start.filter(|_| !is_varied),
            goal: usual.goal.filter(|_| !is_varied),
            idle_parts,
            ..own
        }
    }

    /// Whether they are for one of several stages.
    pub fn is_stage(&self) -> bool {
        self.has_ends != [true; 2]
    }

    /// The same, with a route that the player must keep to.
    pub fn along(&self, route: &[Cell]) -> Self {
        let from_route = distances(route, self.from_route.size());
        Self { must_keep_to_route: true, from_route, ..self.clone() }
    }

    /// The same, with the barriers of a plan to keep up.
    pub fn with_barriers(mut self, plan: Option<Plan>) -> Self {
        self.targets.plan = plan.map(Plan::into_barriers);
        self
    }

    /// The goals for a stage. It ends in the column `finish`, unless it is the last.
    /// It makes up for what the level has too little of `before` it.
    pub fn of_stage(
        &self,
        library: &PieceLibrary,
        stage: Region,
        before: &StageTotals,
        has_start: bool,
        finish: Option<i32>,
        route: &[Cell],
    ) -> Self {
        let has_ends = [has_start, finish.is_none()];
        let width = self.from_route.size().width as f32;
        let (share, so_far) = (stage.width as f32 / width, stage.right() as f32 / width);
        let left = |all: &RangeInclusive<i32>, before: i32| {
            let (wanted, own) = (scaled_range(all, so_far), scaled_range(all, share));
            (wanted.start() - before).clamp(0, 2 * own.end())
                ..=(wanted.end() - before).max(*own.start())
        };
        let part = |count: i32| (count as f32 * share).ceil() as i32;
        let local = |cell: Option<Cell>, is_here: bool| {
            cell.filter(|_| is_here).map(|it| it.offset(-stage.x, 0))
        };
        let stretch = |x: i32| {
            self.difficulty.get((x as f32 / width * self.difficulty.len() as f32) as usize).copied()
        };
        let limits = |number: usize| {
            let all = &self.targets.material_limits[number];
            match library.examples.rare_props[number] {
                Some(PropPlace::AtStart) if !has_ends[0] => 0..=0,
                Some(PropPlace::AtEnd) if !has_ends[1] => 0..=0,
                _ => *all.start()..=(all.end() - before.materials[number]).max(*all.start()),
            }
        };
        Self {
            has_ends,
            finish,
            items: Vec::new(),
            open_edges: self.open_edges.clone(),
            difficulty: [1, 3]
                .into_iter()
                .filter_map(|it| stretch(stage.x + it * stage.width / 4))
                .collect(),
            figures: self
                .figures
                .iter()
                .map(|(role, all)| (*role, left(all, before.figures[*role as usize])))
                .collect(),
            fixed_start: self.fixed_start.filter(|_| has_start),
            start: local(self.start, has_ends[0]),
            goal: local(self.goal, has_ends[1]),
            kinds: self
                .kinds
                .iter()
                .zip(&before.kinds)
                .map(|(all, &before)| left(all, before))
                .collect(),
            roles: std::array::from_fn(|it| {
                left(&self.roles[it], before.tiles[COUNTED_ROLES[it] as usize])
            }),
            ground: part(self.ground.start() * 5 / 6)..=part(self.ground.end() * 4 / 3),
            corners: part(self.corners.start() * 2 / 3)..=part(self.corners.end() * 4 / 3),
            inner_corners: part(2 * self.inner_corners),
            idle_parts: self.idle_parts.map(part),
            hardness: Hardness {
                effort: part(self.hardness.effort),
                danger: part(self.hardness.danger),
            },
            edge_breaks: PerEdge::from_fn(|edge| match edge {
                Edge::Right | Edge::Left => self.edge_breaks[edge],
                Edge::Bottom => part(self.edge_breaks[edge]) + 1,
                Edge::Top => part(self.edge_breaks[edge]),
            }),
            targets: CellTargets {
                materials: self.targets.materials.iter().map(|it| it * share).collect(),
                material_limits: (0..before.materials.len()).map(limits).collect(),
                old_levels: Vec::new(),
                ..self.targets.clone()
            },
            from_route: distances(route, stage.size()),
            ..*self
        }
    }
}

impl LevelRequest<'_> {
    /// The figures of the cells that stay.
    pub(super) fn kept_figures(&self) -> impl Iterator<Item = Figure> {
        let all = self.kept.into_iter().flat_map(|it| &it.all_figures);
        all.filter(|it| !self.is_free[it.0]).map(|&(cell, role)| Figure::at(cell, role))
    }

    /// The figures that a layout of it has as tiles, and those that stay as objects.
    pub(super) fn figures_with(
        &self,
        layout: &Layout<'_>,
        totals: &CellTotals,
    ) -> impl Iterator<Item = Figure> {
        totals.figures().chain(
            self.kept_figures().filter(|it| layout.canvas.at(it.cell).roles.figure.is_none()),
        )
    }

    /// The cell of the start or the goal, if that stays.
    pub(super) fn kept_end(&self, role: Role) -> Option<Cell> {
        let may_be_several = role == Role::Goal && self.game.won_by() == Some(WonBy::Exits);
        self.kept_figures().find(|it| it.role == role && !may_be_several).map(|it| it.cell)
    }

    /// The counts of a role that are near to a usual one, or any if the designer has set its count.
    fn about(&self, usual: f32, role: Role) -> RangeInclusive<i32> {
        if self.counts.contains_key(&role) || self.without.contains(role) {
            return 0..=MANY;
        }
        let count = match Roles::DANGERS.contains(role) && !self.difficulty.is_empty() {
            true => usual * (self.difficulty.iter().sum::<f32>() / self.difficulty.len() as f32),
            false => usual,
        };
        // A ledge that has come to be may want a reward, when the way has enough already.
        let most = if role == Role::Bonus { 1.7 } else { 1.3 };
        (0.8 * count).round() as i32..=(most * count).ceil() as i32
    }
}

/// How many objects of each kind a level should have.
fn wanted_kinds(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    usual: &ExampleAverages<'_>,
) -> Vec<RangeInclusive<i32>> {
    let mut kinds = vec![0..=0; library.examples.kind_count];
    for &GroupMember { kind, role, .. } in library.examples.groups.iter().flat_map(|it| &it.members)
    {
        let is_single = usual.levels.iter().all(|it| it.kinds[kind] <= 1);
        kinds[kind] = match role {
            Role::Goal if library.examples.has_rooms && usual.levels[0].goal.is_some() => {
                usual.levels[0].kinds[kind]..=usual.levels[0].kinds[kind]
            }
            Role::Start | Role::Goal => 0..=1,
            _ if request.without.contains(role) => 0..=0,
            _ if is_single && !request.counts.contains_key(&role) => {
                usual.levels[0].kinds[kind]..=1
            }
            _ => request.about(usual.count(&|it| it.kinds[kind]), role),
        };
    }
    kinds
}

/// What the finished stages of a level have.
pub(super) struct StageTotals {
    kinds: Vec<i32>,
    materials: Vec<i32>,
    /// For each role, the cells that have it as tiles, and those with the objects too.
    tiles: [i32; Role::ALL.len()],
    figures: [i32; Role::ALL.len()],
}

impl StageTotals {
    pub fn none(library: &PieceLibrary) -> Self {
        Self {
            kinds: vec![0; library.examples.kind_count],
            materials: vec![0; library.examples.outlines.len()],
            tiles: Default::default(),
            figures: Default::default(),
        }
    }

    pub fn add(&mut self, totals: &CellTotals, objects: impl Iterator<Item = GroupMember>) {
        for (role, count) in totals.counts.roles.into_iter().enumerate() {
            self.tiles[role] += count;
            self.figures[role] += count;
        }
        self.materials.iter_mut().zip(&totals.materials).for_each(|(all, own)| *all += own);
        for member in objects {
            self.kinds[member.kind] += 1;
            self.figures[member.role as usize] += 1;
        }
    }
}

fn scaled_range(range: &RangeInclusive<i32>, share: f32) -> RangeInclusive<i32> {
    (*range.start() as f32 * share) as i32..=(*range.end() as f32 * share).ceil() as i32
}

/// How far each cell is from a route.
pub(super) fn distances(route: &[Cell], size: Size) -> Grid<u16> {
    let mut distances = Grid::filled(size, u16::MAX);
    route.iter().for_each(|&cell| distances.set(cell, 0));
    let mut waiting = VecDeque::from_iter(distances.cells_where(|it| it == 0));
    while let Some(cell) = waiting.pop_front() {
        for near in cell.neighbours() {
            if distances.get(near) == Some(u16::MAX) {
                distances[near] = distances[cell] + 1;
                waiting.push_back(near);
            }
        }
    }
    distances
}
