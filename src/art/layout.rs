//! Laying out a new map from pieces of the examples.

use std::collections::VecDeque;
use std::sync::{Mutex, OnceLock, PoisonError};

use super::canvas::MapCanvas;
use super::remix::Remix;
use super::strips::{StripGoals, Strips, arrange};
use super::terrain::{ExampleOverlay, SEAM, TerrainPainter, WantedCell};
use super::theme::{ExampleCell, MapTheme, NeighbourDirection, ObjectPresence};
use crate::game::{CellRoles, HollowFilling, Roles};
use crate::level::{Cell, Grid, Region, Route, Size};
use crate::random::HashedRandom;

/// What a changed cell is worth when a new map is remixed. It is so little beside a seam that
/// things come and go only whole.
const REMIX_WORTH: i32 = 2;
/// How many cells of recent layouts a theme keeps: all that are tried for a level of a usual size.
const CELLS_REMEMBERED: usize = 30_000;
/// How far around a way out the main example's own art may be put back.
const EXIT_REACH: i32 = 5;

/// How often a level with no route is laid along a random line. Reordering alone keeps every floor
/// at its old height, while a line alone never gives the example's tall set pieces.
const WANDERING_PERCENT: u32 = 60;

/// A theme, and what is kept from one of its layouts for the next.
#[derive(Debug)]
pub(crate) struct ThemeLayouts {
    pub theme: MapTheme,
    strips: [OnceLock<Strips>; 2],
    /// The latest layouts that no route had a say in. A growing stroke asks for them again and
    /// again.
    recent: Mutex<VecDeque<(HashedRandom, MapCanvas)>>,
}

impl ThemeLayouts {
    pub(super) fn new(theme: MapTheme) -> Self {
        Self { theme, strips: Default::default(), recent: Mutex::default() }
    }

    /// The examples that share the look, cut into strips that follow each other in a direction.
    fn strips(&self, direction: NeighbourDirection) -> &Strips {
        self.strips[direction as usize].get_or_init(|| Strips::of_examples(&self.theme, direction))
    }
}

/// A layout that no route has a say in, with its seams removed.
pub(super) fn settled(layouts: &ThemeLayouts, size: Size, random: HashedRandom) -> MapCanvas {
    let theme = &layouts.theme;
    let recent = || layouts.recent.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, canvas)) =
        recent().iter().find(|(own, canvas)| *own == random && canvas.size() == size)
    {
        return canvas.clone();
    }
    let wanders = !theme.is_top_down
        && size.width > size.height
        && random.for_purpose("wanders").chance(WANDERING_PERCENT);
    let route =
        if wanders { wandering_line(theme, size, random.for_purpose("line")) } else { Vec::new() };
    let goals = StripGoals { route, ..StripGoals::default() };
    let mut canvas = MapCanvas::copied_from(theme, &by_strips(layouts, size, &goals, random));
    // An outline cannot be cut without leaving loose ends.
    if theme.is_top_down && theme.reading.filling == HollowFilling::None {
        let is_free = &Grid::filled(size, true);
        Remix { theme, is_free, worth: REMIX_WORTH, random: random.for_purpose("remix") }
            .apply(&mut canvas);
    }
    if theme.is_top_down && size == theme.size_of(0) {
        restore_exits(theme, &mut canvas);
    }
    let inner = size.region().grown(-1, -1);
    let wanted = &Grid::from_fn(size, |cell| {
        let roles = canvas.at(cell).roles;
        let is_loose = inner.contains(cell) && roles.figure.is_none();
        WantedCell {
            roles,
            allowed: if is_loose { Roles::ANY } else { roles.terrain.into() },
            may_change: true,
        }
    });
    TerrainPainter {
        theme,
        canvas: &mut canvas,
        wanted,
        settled: None,
        random: random.for_purpose("seams"),
    }
    .paint(true);
    if theme.is_top_down {
        let mut recent = recent();
        recent.push_front((random, canvas.clone()));
        let mut cells = 0;
        recent.retain(|(_, canvas)| {
            cells += canvas.size().area();
            cells <= CELLS_REMEMBERED.max(size.area())
        });
    }
    canvas
}

/// A line across a level that rises and falls around the height at which the main example has its
/// floors.
fn wandering_line(theme: &MapTheme, size: Size, random: HashedRandom) -> Vec<Cell> {
    let main_example = theme.main_structure();
    let has_floor = |cell: &Cell| {
        main_example.get(cell.below()).is_some_and(|it| Roles::FLOOR.contains(it.terrain))
    };
    let heights: Vec<_> = main_example
        .cells_where(CellRoles::has_room)
        .filter(has_floor)
        .map(|it| main_example.size().height - it.y)
        .collect();
    let usual = size.height - heights.get(heights.len() / 2).copied().unwrap_or(2);
    let (swing, stretch) = ((size.height / 4).clamp(1, 6), (size.width / 5).clamp(6, 24));
    let turn = |number: i32| {
        let y = usual - swing + random.fork(number as u64).below(2 * swing as u32) as i32;
        size.clamp(Cell::new(number * stretch, y.min(size.height - 2)))
    };
    Route::through((0..=size.width / stretch + 1).map(turn)).cells().collect()
}

/// A level seen from the side is a sequence of columns, or of rows if it is a climb. One seen from
/// above is both in turn.
pub(super) fn by_strips(
    layouts: &ThemeLayouts,
    size: Size,
    goals: &StripGoals,
    random: HashedRandom,
) -> Grid<ExampleCell> {
    let theme = &layouts.theme;
    let main_example = theme.size_of(0);
    let by =
        |direction, size, goals| arrange(theme, layouts.strips(direction), size, goals, random);
    if !theme.is_top_down {
        let is_climb =
            2 * main_example.height > 3 * main_example.width && size.width == main_example.width;
        return by(
            if is_climb { NeighbourDirection::Down } else { NeighbourDirection::Right },
            size,
            goals,
        );
    }
    let none = StripGoals::default();
    let first_wishes = if size.height == main_example.height { goals } else { &none };
    let columns =
        by(NeighbourDirection::Right, Size { height: main_example.height, ..size }, first_wishes);
    let rows = Strips::of_maps(theme, &[columns], NeighbourDirection::Down);
    arrange(theme, &rows, size, goals, random.for_purpose("rows"))
}

/// Puts back the main example's ways out, so that the map still meets its neighbours in the game.
fn restore_exits(theme: &MapTheme, canvas: &mut MapCanvas) {
    let entries = theme.objects.entries.iter();
    for exit in entries.filter(|it| it.example == 0 && it.presence == ObjectPresence::AtEdge) {
        let cell = canvas.size().clamp(exit.anchor);
        let source = ExampleCell { example: 0, cell };
        let saving = |other: Cell, _| if other.distance(cell) <= 1 { 20 * SEAM } else { -1 };
        if canvas.sources[cell] != Some(source) {
            let window = Region::at(cell).grown(EXIT_REACH, EXIT_REACH);
            ExampleOverlay::new(source, cell)
                .cut(theme, canvas, window, saving)
                .apply(theme, canvas);
        }
    }
}
