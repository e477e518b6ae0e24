//! Counts over a level's cells, kept up to date as pieces come and go.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::cost::outside;
use super::edge::{Edge, PerEdge};
use super::layout::{Figure, Layout};
use super::materials::{Material, STEPS};
use super::plan::Plan;
use crate::art::ExampleCell;
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid};

/// A corner may be in a level this often before it counts as a repeat.
const COPIES_ALLOWED: i32 = 2;
/// How odd a cell of ground looks that is not of the theme painted there.
const OFF_THEME: u8 = 25;

/// What a level's cells add up to.
#[derive(Clone, Debug)]
pub(super) struct CellTotals {
    pub counts: CellCounts,
    facts: Grid<CellFacts>,
    /// The figures that are tiles.
    figures: BTreeMap<Cell, Role>,
    /// The cells whose terrain is an object that must stand on something, such as a tree's crown.
    pub supported: BTreeSet<Cell>,
    /// The corners of the ground that have come from each example at each distance.
    corners_by_piece: FxHashMap<(usize, Cell), i32>,
    copies: FxHashMap<ExampleCell, i32>,
    pub materials: Vec<i32>,
    /// For each of the targets' old levels, the cells that now have other terrain.
    pub changes: Vec<i32>,
    targets: CellTargets,
}

/// What a level's cells are held against.
#[derive(Clone, Debug, Default)]
pub(super) struct CellTargets {
    /// The most corners that one piece may bring, if there is a limit.
    pub corners_per_piece: Option<i32>,
    /// How many cells should have each material.
    pub materials: Vec<f32>,
    /// The terrain of the levels that it should differ from.
    pub old_levels: Vec<Grid<Role>>,
    /// How many cells may have each material.
    pub material_limits: Vec<RangeInclusive<i32>>,
    pub plan: Option<Plan>,
}

impl CellTargets {
    pub fn with_plan(&self, plan: Plan) -> Self {
        Self { plan: Some(plan), ..self.clone() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct CellCounts {
    /// Pairs of neighbours that do not fit.
    pub seams: i32,
    /// How unlike the examples' the shapes and the art are. See [`Shapes`](super::shapes::Shapes).
    pub oddness: i32,
    /// The cells that the player can be in, along each edge.
    pub open_edges: PerEdge<i32>,
    /// How often one sort of cell gives way to another along each edge.
    pub edge_breaks: PerEdge<i32>,
    /// How far the mix of materials is from the one that is wanted, in hundredths of a cell.
    pub material_gap: i32,
    pub goal_art: i32,
    /// The cells of each role, as terrain or as a figure.
    pub roles: [i32; Role::ALL.len()],
    pub places_to_stand: i32,
    pub corners: i32,
    /// The corners inside the ground, between one sort of it and another.
    pub inner_corners: i32,
    /// The sides of cells at which ground meets something else.
    pub outline: i32,
    /// The corners by which pieces are too large.
    pub oversize: i32,
    /// The corners that are copies of one that the level has already.
    pub repeats: i32,
    /// How many pieces the corners have come with. The fewer, the more of the examples' patterns are left.
    pub pieces: i32,
    /// The cells by which rare props are too many or too few.
    pub odd_props: i32,
    /// How far the cells are from the plan, if there is one.
    pub shortfall: i32,
}

/// What one cell adds. It depends on the cells next to it, and on those that a player in it covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CellFacts {
    seams: u8,
    outline: u8,
    oddness: u8,
    terrain: Role,
    material: Material,
    /// Whether the next cell to the right is of another sort, and whether the one below is.
    is_break: [bool; 2],
    figure: Option<Role>,
    can_stand: bool,
    is_goal_art: bool,
    is_supported: bool,
    is_inner_corner: bool,
    /// If the ground has a corner at its bottom right: the cell that makes it, and that cell's source.
    corner: Option<(Cell, Option<ExampleCell>)>,
}

impl CellFacts {
    fn of(layout: &Layout<'_>, cell: Cell) -> Self {
        let (examples, theme, size) = (layout.examples, layout.examples.theme(), layout.size());
        let (id, source) = (layout.canvas.stacks[cell], layout.canvas.sources[cell]);
        let square =
            [cell, cell.offset(1, 0), cell.below(), cell.offset(1, 1)].map(|it| size.clamp(it));
        let is_ground = square.map(|it| Roles::GROUND.contains(layout.terrain[it]));
        let is_seam = |&step: &usize| {
            let other = layout.canvas.stacks.get(cell.offset(STEPS[step].x, STEPS[step].y));
            other.is_some_and(|other| {
                !examples.materials.fit(theme, &layout.canvas, [id, other], step)
            })
        };
        let maker = || square[is_ground.iter().position(|&it| it).unwrap_or(0)];
        let notes = source.map(|it| examples.notes(it));
        Self {
            seams: (0..2).filter(is_seam).count() as u8 + u8::from(layout.has_lost_its_tile(cell)),
            outline: u8::from(is_ground[0] != is_ground[1])
                + u8::from(is_ground[0] != is_ground[2]),
            oddness: examples.shapes.oddness(
                &layout.sorts,
                square.map(|it| layout.material(it)),
                cell,
            ) + if Roles::PASSABLE.contains(layout.terrain[cell]) {
                examples.shapes.oddness_of_room(cell, size)
            } else {
                0
            } + match layout.suits_theme(cell, id) {
                Some(suits) => OFF_THEME * u8::from(!suits),
                None => notes.map_or(0, |it| it.foreignness),
            },
            material: layout.material(cell),
            is_break: [1, 2].map(|next| layout.sorts[square[next]] != layout.sorts[cell]),
            terrain: layout.terrain[cell],
            figure: examples.materials.figure_of(layout.canvas.stack(id)),
            can_stand: examples.player.can_stand(&layout.terrain, cell),
            is_goal_art: notes.is_some_and(|it| it.is_goal_art),
            is_supported: notes.is_some_and(|it| !it.supports.is_empty()),
            is_inner_corner: !is_corner(is_ground) && is_corner(square.map(|it| layout.sorts[it])),
            corner: is_corner(is_ground).then(|| (maker(), layout.canvas.sources[maker()])),
        }
    }
}

/// Whether two by two cells, in reading order, are other than two like rows or two like columns.
fn is_corner<T: PartialEq>([a, b, c, d]: [T; 4]) -> bool {
    !(a == b && c == d || a == c && b == d)
}

impl CellTotals {
    pub fn of(layout: &Layout<'_>, targets: CellTargets) -> Self {
        let facts = Grid::from_fn(layout.size(), |cell| CellFacts::of(layout, cell));
        let (counts, figures, supported, corners_by_piece, copies) = Default::default();
        let (materials, changes) =
            (vec![0; layout.examples.outlines.len()], vec![0; targets.old_levels.len()]);
        let mut totals = Self {
            counts,
            facts,
            figures,
            supported,
            corners_by_piece,
            copies,
            materials,
            changes,
            targets,
        };
        totals.counts.material_gap =
            totals.targets.materials.iter().map(|&it| material_gap(0, it)).sum();
        totals.counts.odd_props = totals.targets.material_limits.iter().map(|it| it.start()).sum();
        layout.size().cells().for_each(|cell| totals.count(cell, 1));
        totals
    }

    pub fn figures(&self) -> impl Iterator<Item = Figure> {
        self.figures.iter().map(|(&cell, &role)| Figure::at(cell, role))
    }

    pub fn places_to_stand(&self) -> impl Iterator<Item = Cell> {
        self.facts.cells_where(|it| it.can_stand)
    }

    pub fn short_of_plan(&self) -> impl Iterator<Item = Cell> {
        self.facts.size().cells().filter(|&cell| self.shortfall_at(cell) > 0)
    }

    #[inline]
    fn shortfall_at(&self, cell: Cell) -> i32 {
        let CellFacts { terrain, can_stand, .. } = self.facts[cell];
        self.targets.plan.as_ref().map_or(0, |it| it.shortfall(cell, terrain, can_stand).into())
    }

    pub fn goal_art(&self) -> impl Iterator<Item = Cell> {
        self.facts.cells_where(|it| it.is_goal_art)
    }

    pub fn seams(&self) -> impl Iterator<Item = Cell> {
        self.facts.cells_where(|it| it.seams > 0)
    }

    /// The corners of the pieces that are too large.
    pub fn oversize_corners(&self) -> impl Iterator<Item = Cell> {
        let corners = self.facts.values().iter().filter_map(|it| it.corner);
        let is_oversize = |&(cell, source): &(Cell, Option<ExampleCell>)| {
            source.is_some_and(|it| {
                self.corners_by_piece[&piece_of(cell, it)]
                    > self.targets.corners_per_piece.unwrap_or(i32::MAX)
            })
        };
        corners.filter(is_oversize).map(|it| it.0)
    }

    /// Counts some cells anew, and gives what was known of those that have changed.
    pub fn update(&mut self, layout: &Layout<'_>, cells: &[Cell]) -> Vec<(Cell, CellFacts)> {
        let changed = cells.iter().filter_map(|&cell| {
            let (old, new) = (self.facts[cell], CellFacts::of(layout, cell));
            (old != new).then(|| (self.set(cell, new), old)).map(|((), old)| (cell, old))
        });
        changed.collect()
    }

    pub fn restore(&mut self, old: Vec<(Cell, CellFacts)>) {
        old.into_iter().for_each(|(cell, facts)| self.set(cell, facts));
    }

    fn set(&mut self, cell: Cell, facts: CellFacts) {
        self.count(cell, -1);
        self.facts[cell] = facts;
        self.count(cell, 1);
    }

    /// Adds a cell or, with a sign of -1, takes it away.
    fn count(&mut self, cell: Cell, sign: i32) {
        self.counts.shortfall += sign * self.shortfall_at(cell);
        let (facts, counts) = (self.facts[cell], &mut self.counts);
        counts.seams += sign * i32::from(facts.seams);
        counts.outline += sign * i32::from(facts.outline);
        counts.oddness += sign * i32::from(facts.oddness);
        counts.places_to_stand += sign * i32::from(facts.can_stand);
        counts.goal_art += sign * i32::from(facts.is_goal_art);
        counts.inner_corners += sign * i32::from(facts.is_inner_corner);
        counts.corners += sign * i32::from(facts.corner.is_some());
        counts.roles[facts.terrain as usize] += sign;
        for edge in Edge::all_at(cell, self.facts.size()) {
            counts.open_edges[edge] += sign * i32::from(Roles::PASSABLE.contains(facts.terrain));
            counts.edge_breaks[edge] +=
                sign * i32::from(facts.is_break[usize::from(edge.is_upright())]);
        }
        if let Some(count) = self.materials.get_mut(facts.material.0 as usize) {
            let wanted = self.targets.materials.get(facts.material.0 as usize);
            counts.material_gap +=
                wanted.map_or(0, |&it| material_gap(*count + sign, it) - material_gap(*count, it));
            let limits = self.targets.material_limits.get(facts.material.0 as usize);
            counts.odd_props +=
                limits.map_or(0, |it| outside(*count + sign, it) - outside(*count, it));
            *count += sign;
        }
        for (old, changes) in self.targets.old_levels.iter().zip(&mut self.changes) {
            *changes += sign * i32::from(old[cell] != facts.terrain);
        }
        if let Some(role) = facts.figure {
            counts.roles[role as usize] += sign;
            _ = if sign > 0 { self.figures.insert(cell, role) } else { self.figures.remove(&cell) };
        }
        if facts.is_supported {
            _ = if sign > 0 { self.supported.insert(cell) } else { self.supported.remove(&cell) };
        }
        let Some((cell, Some(source))) = facts.corner else { return };
        let change = |count: &mut i32, allowed: i32| {
            let before = (*count - allowed).max(0);
            *count += sign;
            (*count - allowed).max(0) - before
        };
        let of_piece = self.corners_by_piece.entry(piece_of(cell, source)).or_default();
        counts.pieces -= i32::from(*of_piece > 0);
        counts.oversize += change(of_piece, self.targets.corners_per_piece.unwrap_or(i32::MAX));
        counts.pieces += i32::from(*of_piece > 0);
        counts.repeats += change(self.copies.entry(source).or_default(), COPIES_ALLOWED);
    }
}

/// Roots are compared, so that the first few cells of a material matter most.
#[inline]
fn material_gap(count: i32, wanted: f32) -> i32 {
    let gap = (count as f32).sqrt() - wanted.sqrt();
    (100.0 * gap * gap) as i32
}

/// Cells are of one piece if they have come from one example, and equally far.
fn piece_of(cell: Cell, source: ExampleCell) -> (usize, Cell) {
    (source.example, cell.offset(-source.cell.x, -source.cell.y))
}
