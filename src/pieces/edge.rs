//! The four edges of a level.

use std::ops::{Index, IndexMut};

use crate::level::{Cell, Size};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edge {
    Right,
    Bottom,
    Left,
    Top,
}

/// One value for each edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct PerEdge<T>([T; 4]);

impl Edge {
    pub const ALL: [Self; 4] = [Self::Right, Self::Bottom, Self::Left, Self::Top];

    /// Those that a cell lies on.
    #[inline]
    pub fn all_at(cell: Cell, size: Size) -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(move |edge| edge.steps_from(cell, size) == 0)
    }

    #[inline]
    pub fn is_upright(self) -> bool {
        matches!(self, Self::Right | Self::Left)
    }

    pub fn length(self, size: Size) -> i32 {
        if self.is_upright() { size.height } else { size.width }
    }

    #[inline]
    pub fn steps_from(self, cell: Cell, size: Size) -> i32 {
        match self {
            Self::Right => size.width - 1 - cell.x,
            Self::Bottom => size.height - 1 - cell.y,
            Self::Left => cell.x,
            Self::Top => cell.y,
        }
    }
}

impl<T> PerEdge<T> {
    pub fn from_fn(value: impl FnMut(Edge) -> T) -> Self {
        Self(Edge::ALL.map(value))
    }
}

impl<T> Index<Edge> for PerEdge<T> {
    type Output = T;

    #[inline]
    fn index(&self, edge: Edge) -> &T {
        &self.0[edge as usize]
    }
}

impl<T> IndexMut<Edge> for PerEdge<T> {
    #[inline]
    fn index_mut(&mut self, edge: Edge) -> &mut T {
        &mut self.0[edge as usize]
    }
}
