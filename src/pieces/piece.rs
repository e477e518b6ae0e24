//! A piece, and cutting one out so that it fits all round where it is to go.

use super::layout::{Layout, PlacedGroup};
use super::materials::STEPS;
use crate::art::{ExampleCell, StackId, StackOrigin};
use crate::game::Role;
use crate::level::{Cell, Grid, Region};

/// Cells of any outline in every layer, with the objects that stand on them, at a place in a level.
#[derive(Clone, Debug, Default)]
pub(super) struct Piece {
    /// Each cell of the level that it covers, with the cell of an example that it is a copy of.
    pub cells: Vec<(Cell, ExampleCell)>,
    pub groups: Vec<PlacedGroup>,
    /// The level's own groups that it takes the place of.
    pub replaces: Vec<PlacedGroup>,
}

/// Where the cells of a piece come from.
#[derive(Clone, Copy, Debug)]
pub(super) enum PieceSource {
    Example(Placing),
    /// The level itself, moved by a step. That stretches a ledge, or moves a wall.
    Moved(Cell),
    /// One cell over and over, such as air.
    Plain(ExampleCell),
}

/// An example, laid so that one of its cells is at a cell of the level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placing {
    pub source: ExampleCell,
    pub at: Cell,
    /// The column and the row, counted from those, that are repeated, and how often. Fewer than none
    /// leaves out the ones that follow.
    pub stretch_after: Cell,
    pub stretch: Cell,
}

impl Placing {
    pub fn new(source: ExampleCell, at: Cell) -> Self {
        Self { source, at, stretch_after: Cell::default(), stretch: Cell::default() }
    }

    /// How far the source of a cell is from its own.
    #[inline]
    fn offset_of(self, cell: Cell) -> Cell {
        let along =
            |own: i32, after: i32, by: i32| if own > after { after.max(own - by) } else { own };
        Cell::new(
            along(cell.x - self.at.x, self.stretch_after.x, self.stretch.x),
            along(cell.y - self.at.y, self.stretch_after.y, self.stretch.y),
        )
    }
}

impl From<Placing> for PieceSource {
    fn from(placing: Placing) -> Self {
        Self::Example(placing)
    }
}

/// What is to be cut out.
#[derive(Clone, Debug)]
pub(super) struct Cut {
    pub source: PieceSource,
    /// The cells that the piece must cover. It grows from these until it fits.
    pub seeds: Vec<Cell>,
    /// Whether a shape that it has begun to change must change whole, even where the art would let
    /// it end sooner.
    pub takes_whole_shapes: bool,
}

/// Cuts pieces for one level.
pub(super) struct Cutter<'a> {
    is_free: &'a Grid<bool>,
    /// The number of the last cut that took each cell.
    taken_by: Grid<u32>,
    number: u32,
}

impl<'a> Cutter<'a> {
    pub fn new(is_free: &'a Grid<bool>) -> Self {
        Self { is_free, taken_by: is_free.map(|_| 0), number: 0 }
    }

    /// The smallest piece that covers the seeds and makes no seam, unless it would be too large or
    /// would change a cell that must stay.
    pub fn cut(&mut self, layout: &Layout<'_>, cut: &Cut, most_cells: usize) -> Option<Piece> {
        self.number += 1;
        let (mut taken, mut piece) = (Vec::new(), Piece::default());
        cut.seeds.iter().for_each(|&cell| self.take(cell, &mut taken));
        let mut next = 0;
        while let Some(&cell) = taken.get(next) {
            next += 1;
            let source = cut.source.at(layout, cell)?;
            let is_changed = layout.examples.material_at(source) != layout.material(cell);
            // A piece ends where what the designer keeps begins, whether or not the two fit.
            if is_changed && !self.is_free[cell] && layout.canvas.sources[cell].is_none() {
                continue;
            }
            if is_changed {
                let theme = layout.examples.theme();
                let is_usable =
                    theme.origins[theme.stack_at(source).index()] != StackOrigin::Unusable;
                let is_other_ground = layout.examples.notes(source).foreignness > 0
                    && theme.stacks[theme.stack_at(source)].roles.terrain == Role::Solid
                    && layout.suits_theme(cell, theme.stack_at(source)) != Some(true);
                if !is_usable
                    || is_other_ground
                    || !self.is_free[cell]
                    || piece.cells.len() >= most_cells
                {
                    return None;
                }
                piece.cells.push((cell, source));
                self.take_neighbours(layout, cut, (cell, source), &mut taken);
            }
            self.take_ties(layout, cut, (cell, source), is_changed, &mut taken);
        }
        self.move_groups(layout, cut.source, &taken, &mut piece);
        Some(piece)
    }

    /// The cells of some regions, each once.
    pub fn distinct(&mut self, regions: impl Iterator<Item = Region>) -> Vec<Cell> {
        let mut cells = Vec::new();
        self.number += 1;
        regions.flat_map(Region::cells).for_each(|cell| self.take(cell, &mut cells));
        cells
    }

    fn take(&mut self, cell: Cell, taken: &mut Vec<Cell>) {
        if let Some(number) = self.taken_by.get_mut(cell).filter(|it| **it != self.number) {
            *number = self.number;
            taken.push(cell);
        }
    }

    fn is_taken(&self, cell: Cell) -> bool {
        self.taken_by.get(cell) == Some(self.number)
    }

    fn take_neighbours(
        &mut self,
        layout: &Layout<'_>,
        cut: &Cut,
        (cell, source): (Cell, ExampleCell),
        taken: &mut Vec<Cell>,
    ) {
        let (examples, theme) = (layout.examples, layout.examples.theme());
        let is_reshaped = |cell: Cell, source: ExampleCell| {
            let id = theme.stack_at(source);
            examples.shapes.sort_of(theme, id, &theme.stacks[id]) != layout.sorts[cell]
        };
        let spreads = cut.takes_whole_shapes && is_reshaped(cell, source);
        for (step, by) in STEPS.into_iter().enumerate() {
            let near = cell.offset(by.x, by.y);
            let Some(old) = layout.canvas.stacks.get(near).filter(|_| !self.is_taken(near)) else {
                continue;
            };
            if !examples.materials.fit(theme, &layout.canvas, [theme.stack_at(source), old], step)
                || spreads && cut.source.at(layout, near).is_some_and(|it| is_reshaped(near, it))
            {
                self.take(near, taken);
            }
        }
    }

    /// Takes what belongs with a cell: in the piece, and in what the piece covers.
    fn take_ties(
        &mut self,
        layout: &Layout<'_>,
        cut: &Cut,
        (cell, source): (Cell, ExampleCell),
        is_changed: bool,
        taken: &mut Vec<Cell>,
    ) {
        let old = layout.canvas.sources[cell].filter(|_| is_changed);
        let new =
            Some(source).filter(|_| is_changed || matches!(cut.source, PieceSource::Example(..)));
        for by in old.into_iter().chain(new).flat_map(|it| &layout.examples.notes(it).ties) {
            self.take(cell.offset(by.x, by.y), taken);
        }
    }

    fn move_groups(
        &self,
        layout: &Layout<'_>,
        source: PieceSource,
        taken: &[Cell],
        piece: &mut Piece,
    ) {
        let examples = layout.examples;
        let is_covered = |it: &PlacedGroup| self.is_taken(it.host) && self.is_free[it.host];
        match source {
            PieceSource::Example(..) => {
                // A start or a goal stays for as long as it has what it needs.
                let old = layout.groups.iter().filter(|it| {
                    is_covered(it)
                        && layout.group(**it).end.is_none()
                        && !layout.group(**it).is_buried
                });
                piece.replaces.extend(old);
                for &host in taken.iter().filter(|&&it| self.is_free[it]) {
                    let Some(own) = source.exactly_at(layout, host) else { continue };
                    let hosted = examples
                        .notes(own)
                        .groups
                        .iter()
                        .filter(|&&it| examples.may_move(&examples.groups[it]));
                    piece.groups.extend(hosted.map(|&group| PlacedGroup { group, host }));
                }
            }
            PieceSource::Moved(by) => {
                for &old in &layout.groups {
                    let new = PlacedGroup { host: old.host.offset(by.x, by.y), ..old };
                    if is_covered(&new) && !layout.group(old).is_buried {
                        piece.replaces.push(old);
                        piece.groups.push(new);
                    }
                }
            }
            PieceSource::Plain(_) => {}
        }
    }
}

impl PieceSource {
    /// The cell of an example that it has at a cell of the level. Past an edge it repeats that edge.
    #[inline]
    fn at(self, layout: &Layout<'_>, cell: Cell) -> Option<ExampleCell> {
        let theme = layout.examples.theme();
        match self {
            Self::Example(placing) => {
                let by = placing.offset_of(cell);
                Some(theme.source_near(placing.source, by.x, by.y))
            }
            Self::Moved(by) => {
                let from = layout.size().clamp(cell.offset(-by.x, -by.y));
                let like = || {
                    theme.sources.by_stack.get(layout.canvas.stacks[from].index())?.first().copied()
                };
                layout.canvas.sources[from].or_else(like)
            }
            Self::Plain(source) => Some(source),
        }
    }

    #[inline]
    pub fn terrain_at(self, layout: &Layout<'_>, cell: Cell) -> Option<Role> {
        let source = self.at(layout, cell)?;
        Some(layout.examples.theme().examples[source.example].cells[source.cell].terrain)
    }

    /// The same as [`Self::at`], unless the cell only repeats another.
    fn exactly_at(self, layout: &Layout<'_>, cell: Cell) -> Option<ExampleCell> {
        let Self::Example(placing) = self else { return None };
        let by = placing.offset_of(cell);
        let is_repeat =
            [cell.offset(-1, 0), cell.above()].iter().any(|&it| placing.offset_of(it) == by);
        self.at(layout, cell)
            .filter(|it| it.cell == placing.source.cell.offset(by.x, by.y) && !is_repeat)
    }
}

/// What a piece has covered, so that it can be taken up again.
pub(super) struct PieceUndo {
    cells: Vec<(Cell, Option<ExampleCell>, StackId)>,
    groups: Vec<PlacedGroup>,
}

impl Piece {
    /// The cells whose terrain it changes lie within this.
    pub fn reshaped(&self, layout: &Layout<'_>) -> Region {
        let theme = layout.examples.theme();
        let is_reshaped = |&&(cell, source): &&(Cell, ExampleCell)| {
            theme.stacks[theme.stack_at(source)].roles.terrain != layout.terrain[cell]
        };
        Region::bounding(self.cells.iter().filter(is_reshaped).map(|it| it.0)).unwrap_or_default()
    }

    /// Sets it down. A group that then lacks what it needs goes.
    pub fn set_down(&self, layout: &mut Layout<'_>) -> PieceUndo {
        let theme = layout.examples.theme();
        let old = |&(cell, _): &(Cell, _)| {
            (cell, layout.canvas.sources[cell], layout.canvas.stacks[cell])
        };
        let undo = PieceUndo {
            cells: self.cells.iter().map(old).collect(),
            groups: layout.groups.clone(),
        };
        for &(cell, source) in &self.cells {
            layout.set(cell, Some(source), theme.stack_at(source));
        }
        let mut groups = std::mem::take(&mut layout.groups);
        let near = Region::bounding(self.cells.iter().map(|it| it.0)).unwrap_or_default();
        let is_near = |it: &PlacedGroup| {
            let own = layout.group(*it).bounds;
            !near
                .intersection(Region { x: own.x + it.host.x, y: own.y + it.host.y, ..own })
                .is_empty()
        };
        groups.retain(|it| !self.replaces.contains(it) && (!is_near(it) || layout.suits(*it)));
        for &new in self.groups.iter().filter(|&&it| layout.suits(it)) {
            let end = layout.group(new).end;
            // A start or a goal takes the place of the old one, and of whatever is in its way.
            let gives_way = |old| match layout.group(old).end {
                Some(_) => layout.is_same_end(old, new),
                None => layout.collide(old, new),
            };
            groups.retain(|&old| end.is_none() || !gives_way(old));
            if !groups.iter().any(|&old| layout.collide(old, new)) {
                groups.push(new);
            }
        }
        layout.groups = groups;
        undo
    }
}

impl PieceUndo {
    pub fn restore(self, layout: &mut Layout<'_>) {
        for (cell, source, stack) in self.cells {
            layout.set(cell, source, stack);
        }
        layout.groups = self.groups;
    }
}
