//! Everything that is in one cell, through all the channels.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::MarkId;
use crate::game::CellRoles;

/// What one cell has in every channel, and what it does to the player.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CellStack {
    /// One for each channel.
    pub marks: SmallVec<[MarkId; 12]>,
    /// Its figure is one that tiles make. Figures that are objects are no part of a stack.
    pub roles: CellRoles,
    /// Whether it is solid only for being walled in, and has no collision of its own.
    pub is_hollow: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct StackId(pub u32);

/// Distinct stacks, numbered in order of first appearance.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stacks {
    all: Vec<CellStack>,
    ids: FxHashMap<CellStack, StackId>,
}

impl StackId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Stacks {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn id_of(&self, stack: &CellStack) -> Option<StackId> {
        self.ids.get(stack).copied()
    }

    pub fn add(&mut self, stack: CellStack) -> StackId {
        *self.ids.entry(stack).or_insert_with_key(|stack| {
            self.all.push(stack.clone());
            StackId(self.all.len() as u32 - 1)
        })
    }
}

impl std::ops::Index<StackId> for Stacks {
    type Output = CellStack;

    #[inline]
    fn index(&self, id: StackId) -> &CellStack {
        &self.all[id.index()]
    }
}
