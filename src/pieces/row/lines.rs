//! The columns or the rows of some maps, with what a row of pieces needs to know of each.

use std::collections::BTreeSet;

use crate::art::{ExampleCell, MapCanvas, NeighbourDirection, StackId, StackOrigin};
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid, Region};
use crate::pieces::library::PieceLibrary;
use crate::pieces::props::PropPlace;

/// The cost of a line in which an example cannot be crossed, or that cannot be drawn.
const UNCROSSED: i32 = 14;
const UNUSABLE: i32 = 1000;
const BANNED: i32 = 300;
/// The cost of cutting through a group of objects.
const CUT_GROUP: i32 = 12;
/// A route counts as no further than this from a floor.
const FAR_FROM_FLOOR: u8 = 8;

/// Some maps, cut across a direction.
pub(super) struct Lines {
    pub direction: NeighbourDirection,
    /// The main example's come first.
    pub all: Vec<Line>,
    pub main_length: usize,
}

/// One column or row.
pub(super) struct Line {
    pub sources: Vec<ExampleCell>,
    pub stacks: Vec<StackId>,
    pub terrain: Vec<Role>,
    /// How far each cell is from a place to stand.
    pub to_floor: Vec<u8>,
    /// The positions at which ground begins, the last first.
    pub floors: Vec<i32>,
    pub is_first: bool,
    /// Whether it is shaped like the line before it, with nothing on it.
    pub is_plain: bool,
    pub shows_goal: bool,
    /// Whether it has a prop that the examples have only at their ends.
    pub shows_end: bool,
    pub cost: i32,
    /// What more it costs for art that the main example lacks, unless a theme asks for that.
    pub foreignness: i32,
    /// The costs of ending a piece on either side of it.
    pub cut_before: i32,
    pub cut_after: i32,
    /// At its two ends: how many cells may be cut off, and whether the last may repeat.
    spare: [i32; 2],
    can_extend: [bool; 2],
}

impl Lines {
    pub fn of_examples(library: &PieceLibrary, direction: NeighbourDirection) -> Self {
        let theme = library.examples.theme();
        let mut lines = Self { direction, all: Vec::new(), main_length: 0 };
        for example in 0..theme.examples.len() {
            let first = lines.all.len();
            lines.add(
                library,
                &Grid::from_fn(theme.size_of(example), |cell| ExampleCell { example, cell }),
            );
            let span = |region: Region| {
                let [from, to] = [region.origin(), Cell::new(region.right(), region.bottom())]
                    .map(|it| turned(direction, it).x.max(0) as usize);
                first + from..first + to
            };
            let count = lines.all.len();
            for line in library.study.levels[example]
                .gaps
                .iter()
                .flat_map(|&it| span(it))
                .filter(|&it| it < count)
            {
                lines.all[line].cost += UNCROSSED;
            }
            for group in library.examples.groups.iter().filter(|it| it.host.example == example) {
                let cells = group.needs.iter().map(|(by, _)| group.host.cell.offset(by.x, by.y));
                for line in span(Region::bounding(cells).unwrap_or_default())
                    .skip(1)
                    .filter(|&it| it < count)
                {
                    (lines.all[line].cut_before, lines.all[line - 1].cut_after) =
                        (CUT_GROUP, CUT_GROUP);
                }
            }
            if example > 0
                && lines.all[first..].iter().all(|it| it.cost + it.foreignness >= UNUSABLE)
            {
                lines.all.truncate(first);
            }
        }
        lines
    }

    pub fn of_layout(
        library: &PieceLibrary,
        sources: &Grid<ExampleCell>,
        direction: NeighbourDirection,
    ) -> Self {
        let mut lines = Self { direction, all: Vec::new(), main_length: 0 };
        lines.add(library, sources);
        lines
    }

    /// The same, with a cost for each line that has a banned cell.
    pub fn avoiding(mut self, banned: &BTreeSet<ExampleCell>) -> Self {
        let lines =
            self.all.iter_mut().filter(|it| it.sources.iter().any(|it| banned.contains(it)));
        lines.for_each(|it| it.cost += BANNED);
        self
    }

    /// A cell as the number of its line and its position in that, or the other way round.
    pub fn turned(&self, cell: Cell) -> Cell {
        turned(self.direction, cell)
    }

    fn add(&mut self, library: &PieceLibrary, sources: &Grid<ExampleCell>) {
        let examples = &library.examples;
        let canvas = MapCanvas::copied_from(examples.theme(), sources);
        let terrain = canvas.stacks.map(|id| canvas.stack(id).roles.terrain);
        let to_floor = distances_to_floor(&terrain, library);
        let Cell { x: length, y: breadth } =
            self.turned(Cell::new(sources.size().width, sources.size().height));
        for number in 0..length {
            let cells = Vec::from_iter((0..breadth).map(|it| self.turned(Cell::new(number, it))));
            let mut line = Line::new(
                library,
                &canvas,
                cells.iter().map(|&it| sources[it]).collect(),
                self.direction.across(),
            );
            line.to_floor = cells.iter().map(|&it| to_floor[it]).collect();
            line.is_first = number == 0;
            line.is_plain &= self.all.last().is_some_and(|it| it.terrain == line.terrain);
            self.all.push(line);
        }
        if self.main_length == 0 {
            self.main_length = self.all.len();
        }
    }
}

fn turned(direction: NeighbourDirection, cell: Cell) -> Cell {
    if direction == NeighbourDirection::Right { cell } else { Cell::new(cell.y, cell.x) }
}

impl Line {
    fn new(
        library: &PieceLibrary,
        canvas: &MapCanvas,
        sources: Vec<ExampleCell>,
        along: NeighbourDirection,
    ) -> Self {
        let (examples, theme) = (&library.examples, library.examples.theme());
        let stacks = Vec::from_iter(sources.iter().map(|&it| theme.stack_at(it)));
        let terrain = Vec::from_iter(stacks.iter().map(|&it| theme.stacks[it].roles.terrain));
        let is_ground = |position: usize| Roles::GROUND.contains(terrain[position]);
        let is_unusable = |it: &&ExampleCell| {
            theme.origins[theme.stack_at(**it).index()] == StackOrigin::Unusable
        };
        let is_bare = |it: &ExampleCell| {
            examples.notes(*it).groups.is_empty()
                && theme.stacks[theme.stack_at(*it)].roles.figure.is_none()
        };
        let last = sources.len() - 1;
        let spare = |end: usize, positions: &mut dyn Iterator<Item = usize>| {
            let same =
                positions.take_while(|&it| terrain[it] == terrain[end] && is_bare(&sources[it]));
            (same.count() as i32 - 2).max(0)
        };
        Self {
            floors: (1..=last)
                .rev()
                .filter(|&it| is_ground(it) && !is_ground(it - 1))
                .map(|it| it as i32)
                .collect(),
            spare: [spare(0, &mut (0..=last)), spare(last, &mut (0..=last).rev())],
            can_extend: [0, last]
                .map(|end| examples.materials.fit(theme, canvas, [stacks[end]; 2], along as usize)),
            cost: UNUSABLE * sources.iter().filter(is_unusable).count() as i32,
            foreignness: sources
                .iter()
                .filter(|it| !is_unusable(it))
                .map(|&it| i32::from(examples.notes(it).foreignness))
                .sum(),
            shows_goal: sources.iter().any(|&it| examples.notes(it).is_goal_art),
            shows_end: sources.iter().any(|&it| {
                examples.rare_props[examples.material_at(it).0 as usize] == Some(PropPlace::AtEnd)
            }),
            is_plain: sources.iter().all(is_bare),
            to_floor: Vec::new(),
            is_first: false,
            cut_before: 0,
            cut_after: 0,
            sources,
            stacks,
            terrain,
        }
    }

    pub fn len(&self) -> i32 {
        self.stacks.len() as i32
    }

    /// A position along the line or, past either end, that end.
    #[inline]
    pub fn index(&self, position: i32) -> usize {
        position.clamp(0, self.len() - 1) as usize
    }

    /// At how many ends it loses something, or cannot go on, when it is shifted in a level.
    pub fn spoiled_ends(&self, shift: i32, breadth: i32) -> i32 {
        let cut_off = [shift, self.len() - shift - breadth];
        let is_spoiled = |&end: &usize| {
            cut_off[end] > self.spare[end] || cut_off[end] < 0 && !self.can_extend[end]
        };
        (0..2).filter(is_spoiled).count() as i32
    }
}

/// The steps from each cell to the nearest in which the player can stand. Inside the ground each step
/// counts double, since a route there would need a tunnel.
fn distances_to_floor(terrain: &Grid<Role>, library: &PieceLibrary) -> Grid<u8> {
    let size = terrain.size();
    let stands = |cell| library.examples.player.can_stand(terrain, cell);
    let mut distances = Grid::from_fn(size, |cell| if stands(cell) { 0 } else { FAR_FROM_FLOOR });
    for cell in size.cells().chain(size.cells().rev()) {
        let nearest = cell.neighbours().into_iter().filter_map(|it| distances.get(it)).min();
        let step = if Roles::PASSABLE.contains(terrain[cell]) { 1 } else { 2 };
        distances[cell] = distances[cell].min(nearest.unwrap_or(FAR_FROM_FLOOR) + step);
    }
    distances.map(|it| it.saturating_sub(1))
}
