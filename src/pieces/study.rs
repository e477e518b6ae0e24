//! Playing the examples, to learn what their ground is for and what a level of theirs is like.

use super::examples::Examples;
use super::layout::{Figure, Layout};
use super::move_cache::MoveCache;
use super::play::{Hardness, Objectives, PlayResult, figures_of};
use super::reach::WayStep;
use super::steps::PlanStep;
use super::survey::IdleParts;
use super::totals::{CellCounts, CellTargets, CellTotals};
use crate::art::{ExampleCell, StackOrigin};
use crate::game::{Game, PlayDirection, Role, Roles, WonBy};
use crate::level::{Cell, Markers, Region, Size};

/// How many times an example is taken up again beyond a place that the player cannot cross.
const MOST_RESTARTS: usize = 16;
/// How far from the start, each way, a thing counts as lying at it.
const AT_START: Size = Size::new(3, 7);

/// What playing the examples has shown.
#[derive(Debug)]
pub(super) struct Study {
    /// One for each example.
    pub levels: Vec<StudiedLevel>,
    /// Whether any has something that must be collected.
    pub has_items: bool,
    /// Whether a level is won at its right edge or, having no goal, as far to the right as it goes.
    pub ends_at_right: bool,
    pub crossings: Vec<Crossing>,
    /// The usable cells that a player can stand in.
    pub floors: Vec<ExampleCell>,
    /// For each role, the usable cells that have it at an outline.
    pub cells_by_role: Vec<Vec<ExampleCell>>,
    pub ledges: Vec<Ledge>,
    /// For each material, the widest ledge that has it as a floor.
    pub widest_ledges: Vec<i32>,
    /// The terrain that a plan may ask for anywhere.
    pub plain_terrain: Roles,
    pub plan_steps: Vec<PlanStep>,
}

/// A run of places to stand, side by side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ledge {
    pub first: ExampleCell,
    pub width: i32,
}

/// What one example is like.
#[derive(Debug, Default)]
pub(super) struct StudiedLevel {
    pub size: Size,
    pub counts: CellCounts,
    /// How many objects of each kind it has.
    pub kinds: Vec<i32>,
    /// How many cells have each material.
    pub materials: Vec<i32>,
    /// How far the game's fixed start lies below the ground, up to as far as a player can climb out.
    pub start_depth: i32,
    pub start: Option<Cell>,
    pub goal: Option<Cell>,
    pub items: Vec<Cell>,
    pub hardness: Hardness,
    pub bare_floor: i32,
    pub things_at_start: i32,
    /// The places to stand that the player does not get to.
    pub stranded: i32,
    /// How many parts of each sort serve nothing. See [`IdleParts::all`].
    pub idle_parts: [i32; IdleParts::SORTS],
    /// Where the way needs something that Waytile does not plan with, such as a lift.
    pub gaps: Vec<Region>,
    /// The cells of the way through it.
    pub way: Vec<Cell>,
    /// The places that the player gets to lie within this.
    pub reached: Region,
}

/// A jump or a climb on the way through an example, from one safe place to the next.
#[derive(Clone, Debug)]
pub(super) struct Crossing {
    pub entry: ExampleCell,
    /// Where it ends, counted from the entry.
    pub exit: Cell,
    /// The cells that it passes and stands on, counted from the entry.
    pub cells: Vec<Cell>,
    pub hardness: Hardness,
}

impl Study {
    pub fn of(game: &Game, examples: &Examples) -> Self {
        let (theme, mut crossings) = (examples.theme(), Vec::new());
        let levels = (0..theme.examples.len()).map(|it| {
            play_level(
                game,
                &Layout::of_example(examples, it),
                &[],
                Markers::default(),
                &mut crossings,
            )
        });
        let mut levels = Vec::from_iter(levels);
        let mut goals = examples
            .groups
            .iter()
            .filter(|it| it.host.example == 0 && it.end == Some(Role::Goal))
            .peekable();
        if goals.peek().is_some() && !goals.any(|it| examples.may_use(it)) {
            levels[0].goal = None;
        }
        crossings
            .retain(|it| theme.origins[theme.stack_at(it.entry).index()] != StackOrigin::Unusable);
        let under = |it: ExampleCell| ExampleCell { cell: it.cell.below(), ..it };
        let floors = examples.outline_cells(|it| {
            examples.has_terrain(it, Roles::PASSABLE)
                && (theme.is_top_down || examples.has_terrain(under(it), Roles::FLOOR))
        });
        let with = |role: Role| {
            examples.outline_cells(|it| {
                let stack = &theme.stacks[theme.stack_at(it)];
                stack.roles.terrain == role
                    || examples.materials.figure_of(stack) == Some(role)
                        && (it.example == 0 || !Roles::ESSENTIAL.contains(role))
            })
        };
        let mut cells_by_role = vec![Vec::new(); Role::ALL.len()];
        Role::ALL.into_iter().for_each(|role| cells_by_role[role as usize] = with(role));
        let has_items = theme
            .structures()
            .any(|cells| cells.values().iter().any(|it| it.figure == Some(Role::Item)));
        let is_crossed =
            levels[0].goal.is_none() && !has_items && game.heading() == PlayDirection::Right;
        let ends_at_right = game.won_by().map_or(is_crossed, |it| it == WonBy::RightEdge);
        let has_ladders = !cells_by_role[Role::Ladder as usize].is_empty();
        let (ledges, plan_steps) =
            (ledges_of(&floors), PlanStep::all(&examples.player, has_ladders));
        let plain_terrain = theme.roles() & Roles::of(&[Role::Open, Role::Solid, Role::OneWay]);
        Self {
            plain_terrain,
            widest_ledges: widest_ledges(examples, &ledges),
            levels,
            has_items,
            ends_at_right,
            crossings,
            floors,
            cells_by_role,
            ledges,
            plan_steps,
        }
    }
}

fn ledges_of(floors: &[ExampleCell]) -> Vec<Ledge> {
    let mut floors = floors.to_vec();
    floors.sort_unstable_by_key(|it| (it.example, it.cell.y, it.cell.x));
    let runs = floors.chunk_by(|a, b| a.example == b.example && a.cell.offset(1, 0) == b.cell);
    runs.map(|run| Ledge { first: run[0], width: run.len() as i32 }).collect()
}

fn widest_ledges(examples: &Examples, ledges: &[Ledge]) -> Vec<i32> {
    let mut widest = vec![0; examples.outlines.len()];
    for &Ledge { first, width } in ledges.iter().filter(|_| examples.player.has_gravity()) {
        for cell in Region::new(first.cell.x, first.cell.y + 1, width, 1).cells() {
            let own = &mut widest[examples.material_at(ExampleCell { cell, ..first }).0 as usize];
            *own = width.max(*own);
        }
    }
    widest
}

impl Crossing {
    fn of(step: &WayStep<'_>, layout: &Layout<'_>, enemies: &[Cell]) -> Option<Self> {
        let floors = [step.from, step.to].map(Cell::below);
        let under = step.path.iter().map(|it| Cell { y: floors[0].y.max(floors[1].y), ..*it });
        let from_entry = |cell: Cell| cell.offset(-step.from.x, -step.from.y);
        Some(Self {
            entry: layout.canvas.sources[step.from]?,
            exit: from_entry(step.to),
            cells: step.path.iter().copied().chain(floors).chain(under).map(from_entry).collect(),
            hardness: Hardness::of(&[*step], layout, enemies),
        })
    }
}

/// The rewards and other objects that lie beside the start or over it, and so take no play to get to.
pub(super) fn things_at(start: Cell, figures: &[Figure]) -> impl Iterator<Item = Cell> {
    let near = Region::at(start).grown(AT_START.width, AT_START.height);
    let things =
        figures.iter().filter(|it| matches!(it.role, Role::Bonus | Role::Item | Role::Open));
    things.map(|it| it.cell).filter(move |&it| near.contains(it))
}

/// Plays a level that has some `more` figures than its layout, and adds its crossings to a list.
pub(super) fn play_level(
    game: &Game,
    layout: &Layout<'_>,
    more: &[(Cell, Role)],
    markers: Markers,
    crossings: &mut Vec<Crossing>,
) -> StudiedLevel {
    let (examples, totals) = (layout.examples, CellTotals::of(layout, CellTargets::default()));
    let (figures, is_busy) = figures_of(
        layout,
        totals.figures().chain(more.iter().map(|&(cell, role)| Figure::at(cell, role))),
    );
    let with = |role| figures.iter().filter(move |it| it.role == role).map(|it| it.cell);
    let mut level = StudiedLevel {
        size: layout.size(),
        counts: totals.counts,
        kinds: vec![0; examples.kind_count],
        materials: totals.materials.clone(),
        start_depth: game
            .fixed_start_cell(layout.size())
            .map_or(0, |it| (it.y - layout.lifted(it).y).min(examples.player.size.height - 1)),
        start: with(Role::Start).next(),
        goal: with(Role::Goal).next(),
        items: with(Role::Item).collect(),
        ..StudiedLevel::default()
    };
    let start = level.start.or(game.fixed_start_cell(level.size));
    level.things_at_start = start.map_or(0, |it| things_at(it, &figures).count() as i32);
    layout.all_members().for_each(|it| level.kinds[it.kind] += 1);

    let (mut objectives, enemies) =
        (Objectives::of(game, layout, &figures, markers), Vec::from_iter(with(Role::Enemy)));
    let (mut cache, mut is_reached) =
        (MoveCache::new(&examples.player, &layout.terrain), layout.terrain.map(|_| false));
    let mut is_used = is_reached.clone();
    let can_stand = |cell: &Cell| examples.player.can_stand(&layout.terrain, *cell);
    // A game may have a floor along the bottom of its maps, which no plan knows of.
    if let Some(start) = objectives
        .start
        .filter(|&it| examples.player.landing(&layout.terrain, layout.lifted(it)).is_none())
    {
        objectives.start = level.size.cells().filter(can_stand).min_by_key(|it| it.distance(start));
    }
    for _ in 0..MOST_RESTARTS {
        let Some(play) = PlayResult::of(layout, &objectives, &mut cache, None) else { break };
        play.reach.places.iter().for_each(|it| is_reached[it.cell] = true);
        level.bare_floor =
            play.bare_floors(layout, &is_busy).map(|it| it.width).fold(level.bare_floor, i32::max);
        play.mark_used(layout, &figures, &mut is_used);
        let way = play.longest_way();
        level.way.push(play.reach.places[0].cell);
        level.way.extend(way.iter().flat_map(|it| it.from.line_to(it.to).skip(1)));
        let hardness = Hardness::of(&way, layout, &enemies);
        level.hardness = Hardness {
            effort: level.hardness.effort + hardness.effort,
            danger: level.hardness.danger + hardness.danger,
        };
        let jumps = way.iter().filter(|it| it.path.len() > 1 || it.to.y < it.from.y);
        crossings.extend(jumps.filter_map(|step| Crossing::of(step, layout, &enemies)));
        let Some(gap) = play.gap else { break };
        let is_touched = |it: &Region| {
            it.cells().any(|cell| play.reach.touches(cell, &examples.player).is_some())
        };
        objectives.stops.retain(|it| !is_touched(it));
        let Some(target) =
            objectives.stops.first().or(objectives.finish.as_ref()).map(|it| it.centre())
        else {
            break;
        };
        let beyond = level.size.cells().filter(|&it| !is_reached[it]).filter(can_stand);
        objectives.start =
            beyond.min_by_key(|it| 2 * it.distance(gap.towards()) + it.distance(target));
        level.gaps.extend(objectives.start.map(|it| Region::spanning(gap.from, it)));
        level.hardness.effort += objectives.start.map_or(0, |it| it.distance(gap.from));
    }
    level.idle_parts =
        IdleParts::of(layout, &is_used, &|it| is_reached[it]).all().map(|it| it.len() as i32);
    level.reached = Region::bounding(is_reached.cells_where(|it| it)).unwrap_or_default();
    level.stranded = level.counts.places_to_stand - is_reached.cells_where(|it| it).count() as i32;
    level
}
