//! What a chain looks at when it chooses a tile: the paper's network structures, and a wider one.

use crate::game::Axis;
use crate::generate::example::PathLayer;
use crate::generate::site::{Canvas, Site};
use crate::generate::{Method, Neighbourhood, Training};
use crate::level::{Cell, Level, Size};

/// One thing that a chain looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Feature {
    /// The tile so many cells to the right and down.
    Tile(i32, i32),
    /// The cell's own mark on the path layer.
    Path,
    /// How far below the path the cell is. Floors are 1 below, and pits lie under jumps.
    PathDepth,
    Section,
    /// The row from the bottom in a level that runs sideways, or the column in one that runs up.
    Lane,
}

/// The value of a [`Feature`].
pub(super) type Value = u16;

/// The value of a tile beyond the level's edge. No tile has this number.
const OUTSIDE: Value = Value::MAX;

const LEFT: Feature = Feature::Tile(-1, 0);
const BELOW: Feature = Feature::Tile(0, 1);
const BELOW_LEFT: Feature = Feature::Tile(-1, 1);
const BELOW_RIGHT: Feature = Feature::Tile(1, 1);
const OUTER_RING: [Feature; 5] = [
    Feature::Tile(-2, 0),
    Feature::Tile(0, 2),
    Feature::Tile(-2, 1),
    Feature::Tile(-1, 2),
    Feature::Tile(1, 2),
];

/// The features of a chain. Falling back drops them one at a time, from the end.
#[derive(Clone, Debug)]
pub(super) struct Network {
    pub features: Vec<Feature>,
    /// How many of them look-ahead asks to have been seen together.
    pub core: usize,
    /// Whether, when look-ahead is eased, tiles are still drawn given all the features.
    /// The paper's chains draw them given only those that look-ahead still asks for.
    pub draws_in_full: bool,
}

impl Network {
    /// The network for cells that no path is known for.
    pub fn plain(training: Training, axis: Option<Axis>) -> Self {
        let section = (training.method == Method::Multilayer).then_some(Feature::Section);
        match training.neighbourhood {
            Neighbourhood::Wide => Self::wide([], axis.map(|_| Feature::Lane), section),
            paper => Self::paper(paper, section),
        }
    }

    /// The network for cells along a route.
    pub fn routed(neighbourhood: Neighbourhood, axis: Option<Axis>) -> Self {
        match neighbourhood {
            Neighbourhood::Wide => {
                let hints = [Feature::PathDepth].into_iter().chain(axis.map(|_| Feature::Lane));
                Self::wide([Feature::Path], hints, Some(Feature::Section))
            }
            paper => Self::paper(paper, [Feature::Path, Feature::Section]),
        }
    }

    /// The network for painted sections, in which the section is the last thing to be dropped.
    pub fn sectioned(neighbourhood: Neighbourhood) -> Self {
        match neighbourhood {
            Neighbourhood::Wide => Self::wide([Feature::Section], [], None),
            paper => Self::paper(paper, [Feature::Section]),
        }
    }

    fn paper(neighbourhood: Neighbourhood, layers: impl IntoIterator<Item = Feature>) -> Self {
        let neighbours = match neighbourhood {
            Neighbourhood::Ns0 => 0,
            Neighbourhood::Ns1 => 1,
            Neighbourhood::Ns2 => 2,
            Neighbourhood::Ns3 | Neighbourhood::Wide => 3,
        };
        let features: Vec<_> = layers
            .into_iter()
            .chain([LEFT, BELOW, BELOW_LEFT].into_iter().take(neighbours))
            .collect();
        Self { core: features.len(), features, draws_in_full: false }
    }

    fn wide(
        layers: impl IntoIterator<Item = Feature>,
        hints: impl IntoIterator<Item = Feature>,
        last: Option<Feature>,
    ) -> Self {
        let mut features: Vec<_> = layers.into_iter().chain([BELOW, LEFT, BELOW_LEFT]).collect();
        let core = features.len();
        features.extend([BELOW_RIGHT].into_iter().chain(hints).chain(OUTER_RING).chain(last));
        Self { features, core, draws_in_full: true }
    }
}

/// The layers that a chain reads and does not sample.
pub(super) struct Layers<'a> {
    /// For its sections.
    pub level: &'a Level,
    pub path: Option<&'a PathLayer>,
}

impl<'a> Layers<'a> {
    pub fn of(site: &'a Site<'_>) -> Self {
        Self { level: site.template, path: site.path.as_ref() }
    }

    #[inline]
    pub fn knows_path(&self, cell: Cell) -> bool {
        self.path.is_some_and(|path| path.is_known[cell])
    }
}

/// How many lanes a level has.
pub(super) fn extent(size: Size, axis: Option<Axis>) -> i32 {
    if axis == Some(Axis::Vertical) { size.width } else { size.height }
}

/// How a cell's lane is found in levels of any size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lanes {
    pub axis: Option<Axis>,
    /// The most lanes that an example has. Any beyond count as the last.
    pub extent: i32,
}

impl Feature {
    /// Its value for a cell, unless it is a tile that has not been placed yet.
    #[inline]
    pub fn value(
        self,
        canvas: &Canvas,
        layers: &Layers<'_>,
        lanes: Lanes,
        cell: Cell,
    ) -> Option<Value> {
        Some(match self {
            Self::Tile(dx, dy) => match canvas.get(cell.offset(dx, dy)) {
                Some(tile) => tile?.0,
                None => OUTSIDE,
            },
            Self::Path => layers.path?.marks[cell] as Value,
            Self::PathDepth => layers.path?.depth[cell].into(),
            Self::Section => layers.level.section(cell).0.into(),
            Self::Lane if lanes.axis == Some(Axis::Vertical) => {
                (cell.x * lanes.extent / canvas.size().width) as Value
            }
            Self::Lane => (canvas.size().height - 1 - cell.y).min(lanes.extent - 1) as Value,
        })
    }
}
