//! What the examples usually have, scaled to a level of another size.

use std::ops::RangeInclusive;

use super::edge::Edge;
use super::examples::Examples;
use super::props::PropPlace;
use super::study::StudiedLevel;
use crate::game::Roles;
use crate::level::{Cell, Size};

/// A count that sets no limit.
pub(super) const MANY: i32 = 1_000_000;
/// The cells that a room's doorway may have.
const DOORWAY: i32 = 4;
/// How much the other examples of its look count towards a level's mix of materials.
const SHARE_OF_OTHERS: f32 = 0.3;

/// Some studied levels, of which the first lends its look, and the size of a new one.
pub(super) struct ExampleAverages<'a> {
    pub levels: &'a [StudiedLevel],
    pub size: Size,
}

impl ExampleAverages<'_> {
    /// Things lie along the way, so their number grows with the sides and not with the area.
    pub fn scaled(&self, level: &StudiedLevel, count: i32) -> f32 {
        (count * (self.size.width + self.size.height)) as f32
            / (level.size.width + level.size.height) as f32
    }

    pub fn median(&self, count: &dyn Fn(&StudiedLevel) -> f32) -> f32 {
        let mut counts = Vec::from_iter(self.levels.iter().map(count));
        counts.sort_unstable_by(f32::total_cmp);
        (counts[counts.len() / 2] + counts[(counts.len() - 1) / 2]) / 2.0
    }

    /// As many as the first level has or, if most have some and that is more, as the median one.
    pub fn count(&self, count: &dyn Fn(&StudiedLevel) -> i32) -> f32 {
        let is_common =
            2 * self.levels.iter().filter(|it| count(it) > 0).count() > self.levels.len();
        let of_all = if is_common { self.median(&|it| self.scaled(it, count(it))) } else { 0.0 };
        self.scaled(&self.levels[0], count(&self.levels[0])).max(of_all)
    }

    /// The place that matches a cell of the first level.
    pub fn place(&self, cell: Cell) -> Cell {
        let own = self.levels[0].size;
        Cell::new(cell.x * self.size.width / own.width, cell.y * self.size.height / own.height)
    }

    /// The cells of ground.
    pub fn ground(&self) -> i32 {
        let main = &self.levels[0];
        let own: i32 = Roles::GROUND.iter().map(|role| main.counts.roles[role as usize]).sum();
        (own as f32 * self.size.area() as f32 / main.size.area() as f32) as i32
    }

    /// The cells of each material, given which of the levels share the first one's look.
    pub fn materials(&self, shares_look: impl Iterator<Item = bool>) -> Vec<f32> {
        let of_look =
            Vec::from_iter(self.levels.iter().zip(shares_look).filter(|it| it.1).map(|it| it.0));
        let material = |number: usize| {
            let count = |it: &StudiedLevel| {
                it.materials[number] as f32 * self.size.area() as f32 / it.size.area() as f32
            };
            (1.0 - SHARE_OF_OTHERS) * count(&self.levels[0])
                + SHARE_OF_OTHERS * of_look.iter().map(|it| count(it)).sum::<f32>()
                    / of_look.len() as f32
        };
        (0..self.levels[0].materials.len()).map(material).collect()
    }

    /// How many cells may have each material. Only a prop that no example has often, such as a statue,
    /// has limits. One that marks an end of the main example must be there.
    pub fn material_limits(&self, examples: &Examples) -> Vec<RangeInclusive<i32>> {
        let limits = |number: usize| {
            let counts =
                self.levels.iter().map(|it| self.scaled(it, it.materials[number]).ceil() as i32);
            match examples.rare_props[number] {
                None => 0..=MANY,
                Some(PropPlace::Anywhere) => 0..=counts.max().unwrap_or(0),
                Some(PropPlace::AtStart | PropPlace::AtEnd) => {
                    self.levels[0].materials[number]..=self.levels[0].materials[number].max(1)
                }
            }
        };
        (0..self.levels[0].materials.len()).map(limits).collect()
    }

    /// The open cells along an edge. One that is mostly open is sky or a pit. Any other is a wall,
    /// with its doorways.
    pub fn open_cells(&self, edge: Edge, is_room: bool, has_route: bool) -> RangeInclusive<i32> {
        let main = &self.levels[0];
        let (open, side) = (main.counts.open_edges[edge], edge.length(main.size));
        let has_pits = main.counts.open_edges[Edge::Top] > 0
            && self.levels.iter().any(|it| it.counts.open_edges[Edge::Bottom] > 0);
        match (is_room, has_route) {
            (true, false) => open.min(DOORWAY)..=open,
            (true, true) => 0..=open.max(DOORWAY),
            _ if 4 * open > side || edge == Edge::Bottom && has_pits && has_route => 0..=MANY,
            _ if edge == Edge::Bottom && has_pits => {
                let share = |it: &StudiedLevel| {
                    it.counts.open_edges[Edge::Bottom] * self.size.width / it.size.width
                };
                0..=self.levels.iter().map(share).max().unwrap_or(0) * 3 / 2
            }
            _ => 0..=open,
        }
    }

    /// How often one sort of cell may give way to another along an edge.
    pub fn breaks(&self, edge: Edge) -> i32 {
        let main = &self.levels[0];
        match edge {
            Edge::Bottom => (1.5 * self.count(&|it| it.counts.edge_breaks[edge])) as i32 + 2,
            Edge::Top => self.scaled(main, main.counts.edge_breaks[edge]).ceil() as i32,
            Edge::Right | Edge::Left => main.counts.edge_breaks[edge],
        }
    }
}
