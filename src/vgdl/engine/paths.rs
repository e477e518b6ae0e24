//! Shortest paths for the sprites that chase by them, with ties broken as GVGAI breaks them.

use std::sync::OnceLock;

use crate::level::{Cell, Grid, Tile};
use crate::vgdl::rulebook::ChaseMode;
use crate::vgdl::{Rulebook, SpriteBehaviour, SpriteDirection};

/// The most cells of a level whose paths are cached. The cache grows with the square of this.
const MOST_REMEMBERED: usize = 4096;

/// The first step towards each cell, as a place in [`SpriteDirection::ALL`].
type FirstSteps = Grid<Option<u8>>;

/// The paths around the obstacles that a level starts with.
#[derive(Debug)]
pub(super) struct ChasePaths {
    is_open: Grid<bool>,
    remembered: Option<Grid<OnceLock<FirstSteps>>>,
}

impl ChasePaths {
    pub fn new(rulebook: &Rulebook, tiles: &Grid<Tile>) -> Self {
        let is_needed = rulebook.definitions.iter().any(|kind_definition| {
            let SpriteBehaviour::Walker { hunt, .. } = kind_definition.behaviour else {
                return false;
            };
            matches!(hunt, Some(ChaseMode::ByPath { .. } | ChaseMode::SameTarget { .. }))
        });
        Self {
            is_open: tiles.map(|tile| !rulebook.kinds_in(tile).overlaps(rulebook.obstacles)),
            remembered: (is_needed && tiles.size().area() <= MOST_REMEMBERED)
                .then(|| tiles.map(|_| OnceLock::new())),
        }
    }

    /// The first step of a shortest path, if there is a path. From a cell to itself it is none.
    pub fn first_step(&self, from: Cell, to: Cell) -> Option<SpriteDirection> {
        self.is_open.get(from).filter(|&is_open| is_open)?;
        if from == to {
            return Some(SpriteDirection::NONE);
        }
        let way = match &self.remembered {
            Some(all) => all[from].get_or_init(|| self.search(from)).get(to),
            None => self.search(from).get(to),
        };
        Some(SpriteDirection::ALL[usize::from(way??)])
    }

    fn search(&self, from: Cell) -> FirstSteps {
        let (mut first, mut queue) = (self.is_open.map(|_| None), JavaOrderHeap(vec![(0, from)]));
        while let Some((distance, cell)) = queue.pop() {
            for (way, direction) in (0..).zip(SpriteDirection::ALL) {
                let next = cell.offset(direction.x, direction.y);
                if self.is_open.get(next) == Some(true) && next != from && first[next].is_none() {
                    first[next] = first[cell].or(Some(way));
                    queue.push((distance + 1, next));
                }
            }
        }
        first
    }
}

/// A binary heap that orders equal distances as Java's does. The standard one promises no order.
struct JavaOrderHeap(Vec<(u32, Cell)>);

impl JavaOrderHeap {
    /// A breadth-first search never pushes a smaller distance than the heap has, so the entry need
    /// not move up.
    fn push(&mut self, entry: (u32, Cell)) {
        self.0.push(entry);
    }

    fn pop(&mut self) -> Option<(u32, Cell)> {
        let heap = &mut self.0;
        let (nearest, mut parent) = ((!heap.is_empty()).then(|| heap.swap_remove(0))?, 0);
        loop {
            let children = (2 * parent + 1..heap.len()).take(2);
            match children.min_by_key(|&child| heap[child].0) {
                Some(child) if heap[child].0 < heap[parent].0 => {
                    heap.swap(parent, child);
                    parent = child;
                }
                _ => return Some(nearest),
            }
        }
    }
}
