//! Which cells of the examples look alike, and which may lie side by side.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::background::{background_channels, holds_rewards};
use crate::art::{CellStack, MapCanvas, MapTheme, MarkId, NeighbourDirection, StackId};
use crate::game::{Role, Roles};
use crate::level::Cell;

/// The steps to a cell's neighbours: right, down, left and up.
pub(super) const STEPS: [Cell; 4] =
    [Cell::new(1, 0), Cell::new(0, 1), Cell::new(-1, 0), Cell::new(0, -1)];
/// A mark must have been seen this often before another layer's mark counts as its partner.
const LEAST_SEEN_WITH_PARTNER: u32 = 2;

/// What a cell has in all the layers but the background.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Material(pub u32);

/// The materials of a theme, and the neighbours that each may have.
#[derive(Debug)]
pub(super) struct Materials {
    /// The channels that have nothing to do with the ground, such as clouds.
    pub background: Vec<usize>,
    foreground: Vec<usize>,
    /// The channels whose tiles seem to be rewards, though they have no role.
    rewards: Vec<usize>,
    of_stack: Vec<Material>,
    /// For each channel, mark and step, what the examples have beside the mark.
    beside: Vec<Vec<[SeenBeside; 4]>>,
}

/// What lies on one side of a mark.
#[derive(Clone, Debug)]
struct SeenBeside {
    count: u32,
    terrain: Roles,
    /// The marks of other channels that are always there, as a trunk is under a crown.
    partners: SmallVec<[(usize, MarkId); 2]>,
}

impl Materials {
    pub fn learn(theme: &MapTheme) -> Self {
        let background = background_channels(theme);
        let foreground =
            Vec::from_iter((0..theme.channels.len()).filter(|it| !background.contains(it)));
        let mut numbers = FxHashMap::default();
        let material = |id: u32| {
            let stack = &theme.stacks[StackId(id)];
            let marks = Vec::from_iter(foreground.iter().map(|&channel| stack.marks[channel]));
            *numbers.entry((marks, stack.roles, stack.is_hollow)).or_insert(Material(id))
        };
        let of_stack = (0..theme.stacks.len() as u32).map(material).collect();
        let unseen = SeenBeside { count: 0, terrain: Roles::NONE, partners: SmallVec::new() };
        let beside = (theme.channels.iter())
            .map(|channel| vec![[(); 4].map(|()| unseen.clone()); channel.id_count()])
            .collect();
        let rewards = foreground.iter().copied().filter(|&it| holds_rewards(theme, it)).collect();
        let mut materials = Self { rewards, background, foreground, of_stack, beside };
        for ((own, other, step), count) in pairs_in_examples(theme) {
            materials.note(&theme.stacks[own], &theme.stacks[other], step, count);
        }
        materials
    }

    fn note(&mut self, own: &CellStack, other: &CellStack, step: usize, count: u32) {
        for &channel in &self.foreground {
            let Some(sides) = self.beside[channel].get_mut(own.marks[channel].index()) else {
                continue;
            };
            let seen = &mut sides[step];
            if seen.count == 0 {
                let others = self.foreground.iter().filter(|&&it| it != channel);
                seen.partners = others.map(|&it| (it, other.marks[it])).collect();
            }
            seen.partners
                .retain(|&mut (it, mark)| mark != MarkId::EMPTY && other.marks[it] == mark);
            seen.count += count;
            seen.terrain = seen.terrain | other.roles.terrain.into();
        }
    }

    /// A stack that no example has is a material of its own.
    #[inline]
    pub fn of(&self, stack: StackId) -> Material {
        self.of_stack.get(stack.index()).copied().unwrap_or(Material(stack.0))
    }

    /// The figure that a stack's tiles are, or seem to be.
    #[inline]
    pub fn figure_of(&self, stack: &CellStack) -> Option<Role> {
        let is_reward =
            || self.rewards.iter().any(|&channel| stack.marks[channel] != MarkId::EMPTY);
        stack.roles.figure.or_else(|| is_reward().then_some(Role::Bonus))
    }

    /// Whether a stack shows anything but the background.
    pub fn has_art(&self, stack: &CellStack) -> bool {
        self.foreground.iter().any(|&channel| stack.marks[channel] != MarkId::EMPTY)
    }

    /// Whether the second stack may lie one of the [`STEPS`] from the first.
    #[inline]
    pub fn fit(
        &self,
        theme: &MapTheme,
        canvas: &MapCanvas,
        [first, second]: [StackId; 2],
        step: usize,
    ) -> bool {
        let (first, second) = if step < 2 { (first, second) } else { (second, first) };
        let direction = NeighbourDirection::BOTH[step % 2];
        theme.seams.have_met(first, second, direction)
            || self.fit_by_layer(theme, [canvas.stack(first), canvas.stack(second)], direction)
    }

    fn fit_by_layer(
        &self,
        theme: &MapTheme,
        [first, second]: [&CellStack; 2],
        direction: NeighbourDirection,
    ) -> bool {
        let is_solid = |stack: &CellStack| Roles::SOLID.contains(stack.roles.terrain);
        let leaks = first.is_hollow && !is_solid(second) || second.is_hollow && !is_solid(first);
        let step = direction as usize;
        !leaks
            && self.foreground.iter().all(|&channel| {
                let marks = [first.marks[channel], second.marks[channel]];
                marks == [MarkId::EMPTY; 2]
                    || !theme.seams.is_seam(channel, marks, direction)
                        && self.accepts(channel, marks[0], step, second)
                        && self.accepts(channel, marks[1], step + 2, first)
            })
    }

    fn accepts(&self, channel: usize, mark: MarkId, step: usize, other: &CellStack) -> bool {
        let Some(seen) = self.beside[channel].get(mark.index()).map(|sides| &sides[step]) else {
            return false;
        };
        let has_partners = || seen.partners.iter().all(|&(it, mark)| other.marks[it] == mark);
        mark == MarkId::EMPTY
            || seen.terrain.contains(other.roles.terrain)
                && (seen.count < LEAST_SEEN_WITH_PARTNER || has_partners())
    }
}

/// How often each stack has each other one a step away.
fn pairs_in_examples(theme: &MapTheme) -> BTreeMap<(StackId, StackId, usize), u32> {
    let mut pairs = FxHashMap::default();
    for example in &theme.examples {
        for (cell, own) in example.stacks.iter() {
            for (step, by) in STEPS.into_iter().enumerate() {
                if let Some(other) = example.stacks.get(cell.offset(by.x, by.y)) {
                    *pairs.entry((own, other, step)).or_default() += 1;
                }
            }
        }
    }
    pairs.into_iter().collect()
}
