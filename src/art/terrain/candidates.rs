//! Choosing the few places in the examples that are worth cutting a patch from.

use super::{ExampleOverlay, FOREIGN, TerrainPainter, WRONG, keep_least};
use crate::art::theme::{StackOrigin, around};
use crate::game::Role;
use crate::level::{Cell, Region};

/// How many shapes are looked up for a cell, and how many of their places are cut out on trial.
const SHAPES_TRIED: usize = 4;
const PATCHES_TRIED: usize = 3;
/// The most that one cell counts for in a guess at which places are worth cutting out.
const MOST_IN_GUESS: i32 = 12;

impl TerrainPainter<'_> {
    /// Overlays that would finish what is on one side of a seam, or clear it away.
    pub(super) fn overlays_for_seam(&self, cell: Cell, reach: i32) -> Vec<ExampleOverlay> {
        let (index, random) = (&self.theme.sources, self.random.at(cell).fork(reach as u64));
        let mut overlays: Vec<ExampleOverlay> = Vec::new();
        for near in [cell].into_iter().chain(cell.neighbours()) {
            let Some(id) = self.canvas.stacks.get(near) else { continue };
            let places = index.by_stack.get(id.index()).map_or(&[][..], Vec::as_slice);
            let elsewhere = places.get(random.below(places.len() as u32) as usize).copied();
            let overlay = |source| ExampleOverlay::new(source, near);
            if let Some(new) = self.canvas.sources[near].or(elsewhere).map(overlay) {
                let lies_alike =
                    |known: &ExampleOverlay| known.source_at(self.theme, near) == new.source;
                if !overlays.iter().any(lies_alike) {
                    overlays.push(new);
                }
            }
        }
        overlays.extend(self.plain_overlays(cell));
        overlays
    }

    /// Plain ground or air, in each terrain that a cell may have.
    pub(super) fn plain_overlays(&self, cell: Cell) -> impl Iterator<Item = ExampleOverlay> {
        let plain = [Role::Open, Role::Solid]
            .into_iter()
            .filter(move |&role| self.wanted[cell].allowed.contains(role));
        plain
            .filter_map(|role| self.theme.sources.plain.get(&role).copied())
            .map(ExampleOverlay::uniform)
    }

    pub(super) fn overlays_of_like_shape(&self, cell: Cell) -> Vec<ExampleOverlay> {
        let costs: [[i32; Role::ALL.len()]; 9] = std::array::from_fn(|position| {
            // A neighbour that this patch cannot put right is left to a later patch, so its cost is
            // capped.
            let weight = if position % 2 == 1 { 2 } else { 1 };
            Role::ALL.map(|role| {
                weight * self.terrain_misfit(around(cell, position), role).min(MOST_IN_GUESS)
            })
        });
        let mut shapes: Vec<_> = (self.theme.sources.shapes.iter())
            .filter(|shape| self.misfit(cell, shape.middle) < WRONG)
            .map(|shape| {
                let cost: i32 =
                    costs.iter().zip(shape.terrain).map(|(own, role)| own[role as usize]).sum();
                (cost + i32::from(shape.is_foreign) * FOREIGN, &shape.places)
            })
            .collect();
        keep_least(&mut shapes, SHAPES_TRIED, |(cost, places)| (*cost, places[0]));

        let places = shapes.iter().flat_map(|(_, places)| places.iter());
        let mut overlays: Vec<_> = places
            .map(|&source| ExampleOverlay::new(source, cell))
            .map(|overlay| (self.unlikeness(overlay), overlay))
            .collect();
        keep_least(&mut overlays, PATCHES_TRIED, |(cost, overlay)| (*cost, overlay.source));
        overlays.into_iter().map(|(_, overlay)| overlay).collect()
    }

    /// A quick guess at how badly an overlay suits the five by five cells around its own.
    pub(super) fn unlikeness(&self, overlay: ExampleOverlay) -> i32 {
        let near = Region::at(overlay.cell).grown(2, 2).intersection(self.canvas.size().region());
        let cost = |cell: Cell| {
            let (old, new) = (
                self.canvas.stacks[cell],
                self.theme.stack_at(overlay.source_at(self.theme, cell)),
            );
            let misfit =
                self.terrain_misfit(cell, self.canvas.stack(new).roles.terrain).min(MOST_IN_GUESS);
            let is_foreign = self.theme.origins[new.index()] != StackOrigin::MainExample;
            let is_invisible = self.theme.is_invisible[new.index()];
            misfit
                + 2 * i32::from(old != new)
                + 3 * i32::from(is_foreign)
                + MOST_IN_GUESS * i32::from(is_invisible)
        };
        let tie_break = self.random.at(overlay.cell).at(overlay.source.cell).below(4);
        near.cells().map(cost).sum::<i32>() + tie_break as i32
    }
}
