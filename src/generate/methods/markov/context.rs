//! What a chain looks at when it chooses a tile: the paper's network structures, and a wider one.

use crate::game::Axis;
use crate::generate::draft::{Canvas, Site};
use crate::generate::example::PathLayer;
use crate::generate::{Method, Neighbourhood, Training};
use crate::level::{Cell, Grid, Level, PathMark, Section, Size, Tile};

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
    /// Where the cell is in its chunk, which has this side.
    Place(u8),
    /// The row from the bottom in a level that runs sideways, or the column in one that runs up.
    Lane,
    /// The parts of the cell's [`Outline`].
    Shape,
    Top,
    Sides,
    Notches,
    /// The kind of edge that the tile below, or the one to the left, turns to the cell.
    SeamBelow,
    SeamLeft,
}

/// What is known when a tile's look is picked.
#[derive(Clone, Copy)]
pub(super) struct Fit<'a> {
    pub outlines: &'a Grid<Outline>,
    /// For each tile, the kinds of its top edge and of its right edge. A figure has none.
    pub seams: &'a [Option<[Value; 2]>],
}

/// How a cell lies among cells of its own role, which is what picks an edge or a corner tile.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outline {
    /// The tile that stands for its role.
    pub shape: Tile,
    /// Whether it joins the cell above. Of all sides, this one shows the most.
    pub top: bool,
    /// A bit for each other side that it joins.
    pub sides: u8,
    /// A bit for each inner corner.
    pub notches: u8,
}

impl Outline {
    pub const FEATURES: [Feature; 4] =
        [Feature::Shape, Feature::Top, Feature::Sides, Feature::Notches];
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
        if training.method == Method::Hierarchical {
            return Self::sectioned(training);
        }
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
    pub fn sectioned(training: Training) -> Self {
        match training.neighbourhood {
            Neighbourhood::Wide if training.is_clustered() => {
                let place = Feature::Place(training.clustering.within_limits().side);
                Self::wide([Feature::Section, place], [], None)
            }
            Neighbourhood::Wide => Self::wide([Feature::Section], [], None),
            paper => Self::paper(paper, [Feature::Section]),
        }
    }

    /// The network for a high-level map. The paper's is its D2.
    pub fn map(neighbourhood: Neighbourhood) -> Self {
        match neighbourhood {
            Neighbourhood::Wide => Self::wide([Feature::Lane], [], None),
            _ => Self::paper(Neighbourhood::Ns2, []),
        }
    }

    /// The network that picks a tile's look once its role is known.
    pub fn skin() -> Self {
        let mut features =
            [&Outline::FEATURES[..], &[Feature::SeamBelow, Feature::SeamLeft, BELOW, LEFT]]
                .concat();
        let core = features.len();
        features.extend([BELOW_LEFT, BELOW_RIGHT]);
        Self { features, core, draws_in_full: true }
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
    /// Sections in place of the level's own.
    pub sections: Option<&'a Grid<Section>>,
    pub path: Option<&'a PathLayer>,
    /// Known only while looks are being picked.
    pub fit: Option<Fit<'a>>,
}

impl<'a> Layers<'a> {
    pub fn of(site: &'a Site<'_>) -> Self {
        Self { path: site.path.as_ref(), ..Self::bare(site.template) }
    }

    pub fn bare(level: &'a Level) -> Self {
        Self { level, sections: None, path: None, fit: None }
    }

    #[inline]
    pub fn knows_path(&self, cell: Cell) -> bool {
        self.path.is_some_and(|path| path.is_known[cell])
    }

    /// Whether the cell is on the path, or is its floor.
    #[inline]
    pub fn is_by_path(&self, cell: Cell) -> bool {
        self.path.is_some_and(|path| path.marks[cell] != PathMark::Off || path.depth[cell] == 1)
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
        // The ground goes on under a figure.
        let seam = |(dx, dy): (i32, i32), edge: usize| {
            for tile in (1..).map_while(|steps| canvas.get(cell.offset(steps * dx, steps * dy))) {
                if let Some(kinds) = layers.fit?.seams.get(tile?.index())? {
                    return Some(kinds[edge]);
                }
            }
            Some(OUTSIDE)
        };
        Some(match self {
            Self::Tile(dx, dy) => match canvas.get(cell.offset(dx, dy)) {
                Some(tile) => tile?.0,
                None => OUTSIDE,
            },
            Self::Path => layers.path?.marks[cell] as Value,
            Self::PathDepth => layers.path?.depth[cell].into(),
            Self::Shape => layers.fit?.outlines[cell].shape.0,
            Self::Top => layers.fit?.outlines[cell].top.into(),
            Self::Sides => layers.fit?.outlines[cell].sides.into(),
            Self::Notches => layers.fit?.outlines[cell].notches.into(),
            Self::SeamBelow => seam((0, 1), 0)?,
            Self::SeamLeft => seam((-1, 0), 1)?,
            Self::Section => {
                layers.sections.map_or_else(|| layers.level.section(cell), |own| own[cell]).0.into()
            }
            Self::Place(side) => {
                let (side, rise) = (i32::from(side), canvas.size().height - 1 - cell.y);
                (rise % side * side + cell.x % side) as Value
            }
            Self::Lane if lanes.axis == Some(Axis::Vertical) => {
                (cell.x * lanes.extent / canvas.size().width) as Value
            }
            Self::Lane => (canvas.size().height - 1 - cell.y).min(lanes.extent - 1) as Value,
        })
    }
}
