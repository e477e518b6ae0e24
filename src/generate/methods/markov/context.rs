//! What a chain looks at when it chooses a tile: the paper's network structures, and a wider one.

use crate::game::LevelAxis;
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::generate::example::PathLayer;
use crate::generate::{Method, Neighbourhood, Training};
use crate::level::{Cell, Grid, Level, PathMark, Section, Size, Tile};

/// One thing that a chain looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ContextFeature {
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
    CrossPosition,
    /// The parts of the cell's [`CellOutline`].
    Shape,
    Top,
    Sides,
    Notches,
    /// The kind of edge that the tile below, or the one to the left, turns to the cell.
    SeamBelow,
    SeamLeft,
}

/// What is known when a tile's variant is picked.
#[derive(Clone, Copy)]
pub(super) struct VariantContext<'a> {
    pub outlines: &'a Grid<CellOutline>,
    /// For each tile, the kinds of its top edge and of its right edge. A figure has none.
    pub seams: &'a [Option<[FeatureValue; 2]>],
}

/// How a cell lies among cells of its own role, which is what picks an edge or a corner tile.
#[derive(Clone, Copy, Debug)]
pub(super) struct CellOutline {
    /// The tile that stands for its role.
    pub shape: Tile,
    /// Whether it joins the cell above. Of all sides, this one shows the most.
    pub top: bool,
    /// A bit for each other side that it joins.
    pub sides: u8,
    /// A bit for each inner corner.
    pub notches: u8,
}

impl CellOutline {
    pub const FEATURES: [ContextFeature; 4] = [
        ContextFeature::Shape,
        ContextFeature::Top,
        ContextFeature::Sides,
        ContextFeature::Notches,
    ];
}

/// The value of a [`ContextFeature`].
pub(super) type FeatureValue = u16;

/// The value of a tile beyond the level's edge. No tile has this number.
const OUTSIDE: FeatureValue = FeatureValue::MAX;

const LEFT: ContextFeature = ContextFeature::Tile(-1, 0);
const BELOW: ContextFeature = ContextFeature::Tile(0, 1);
const BELOW_LEFT: ContextFeature = ContextFeature::Tile(-1, 1);
const BELOW_RIGHT: ContextFeature = ContextFeature::Tile(1, 1);
const OUTER_RING: [ContextFeature; 5] = [
    ContextFeature::Tile(-2, 0),
    ContextFeature::Tile(0, 2),
    ContextFeature::Tile(-2, 1),
    ContextFeature::Tile(-1, 2),
    ContextFeature::Tile(1, 2),
];

/// The features of a chain. Falling back drops them one at a time, from the end.
#[derive(Clone, Debug)]
pub(super) struct NetworkStructure {
    pub features: Vec<ContextFeature>,
    /// How many of the first features look-ahead checks against the examples.
    pub core: usize,
    /// Whether tiles are still drawn given all the features, when look-ahead has fallen back to
    /// fewer. The paper's chains fall back in both.
    pub draws_in_full: bool,
}

impl NetworkStructure {
    /// The network for cells that no path is known for.
    pub fn plain(training: Training, axis: Option<LevelAxis>) -> Self {
        if training.method == Method::Hierarchical {
            return Self::sectioned(training);
        }
        let section = (training.method == Method::Multilayer).then_some(ContextFeature::Section);
        match training.neighbourhood {
            Neighbourhood::Wide => {
                Self::wide([], axis.map(|_| ContextFeature::CrossPosition), section)
            }
            paper => Self::paper(paper, section),
        }
    }

    /// The network for cells along a route.
    pub fn routed(neighbourhood: Neighbourhood, axis: Option<LevelAxis>) -> Self {
        match neighbourhood {
            Neighbourhood::Wide => {
                let hints = [ContextFeature::PathDepth]
                    .into_iter()
                    .chain(axis.map(|_| ContextFeature::CrossPosition));
                Self::wide([ContextFeature::Path], hints, Some(ContextFeature::Section))
            }
            paper => Self::paper(paper, [ContextFeature::Path, ContextFeature::Section]),
        }
    }

    /// The network for painted sections, in which the section is the last thing to be dropped.
    pub fn sectioned(training: Training) -> Self {
        match training.neighbourhood {
            Neighbourhood::Wide if training.is_clustered() => {
                let place = ContextFeature::Place(training.clustering.within_limits().side);
                Self::wide([ContextFeature::Section, place], [], None)
            }
            Neighbourhood::Wide => Self::wide([ContextFeature::Section], [], None),
            paper => Self::paper(paper, [ContextFeature::Section]),
        }
    }

    /// The network for a high-level map. The paper's is its D2.
    pub fn map(neighbourhood: Neighbourhood) -> Self {
        match neighbourhood {
            Neighbourhood::Wide => Self::wide([ContextFeature::CrossPosition], [], None),
            _ => Self::paper(Neighbourhood::Ns2, []),
        }
    }

    /// The network that picks a tile's variant once its role is known.
    pub fn variants() -> Self {
        let mut features = [
            &CellOutline::FEATURES[..],
            &[ContextFeature::SeamBelow, ContextFeature::SeamLeft, BELOW, LEFT],
        ]
        .concat();
        let core = features.len();
        features.extend([BELOW_LEFT, BELOW_RIGHT]);
        Self { features, core, draws_in_full: true }
    }

    fn paper(
        neighbourhood: Neighbourhood,
        layers: impl IntoIterator<Item = ContextFeature>,
    ) -> Self {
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
        layers: impl IntoIterator<Item = ContextFeature>,
        hints: impl IntoIterator<Item = ContextFeature>,
        last: Option<ContextFeature>,
    ) -> Self {
        let mut features: Vec<_> = layers.into_iter().chain([BELOW, LEFT, BELOW_LEFT]).collect();
        let core = features.len();
        features.extend([BELOW_RIGHT].into_iter().chain(hints).chain(OUTER_RING).chain(last));
        Self { features, core, draws_in_full: true }
    }
}

/// The layers that a chain reads and does not sample.
pub(super) struct ContextLayers<'a> {
    /// For its sections.
    pub level: &'a Level,
    /// Sections in place of the level's own.
    pub sections: Option<&'a Grid<Section>>,
    pub path: Option<&'a PathLayer>,
    /// Known only while variants are being picked.
    pub variant_context: Option<VariantContext<'a>>,
}

impl<'a> ContextLayers<'a> {
    pub fn of(draft: &'a LevelDraft<'_>) -> Self {
        Self { path: draft.path.as_ref(), ..Self::bare(draft.template) }
    }

    pub fn bare(level: &'a Level) -> Self {
        Self { level, sections: None, path: None, variant_context: None }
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

/// The size of a level across its direction: its height or, if it runs upwards, its width.
pub(super) fn extent(size: Size, axis: Option<LevelAxis>) -> i32 {
    if axis == Some(LevelAxis::Vertical) { size.width } else { size.height }
}

/// How to measure a cell's position across the level's direction, in levels of any size.
#[derive(Clone, Copy, Debug)]
pub(super) struct CrossAxis {
    pub axis: Option<LevelAxis>,
    /// The largest size across that an example has. Positions beyond it count as the last.
    pub extent: i32,
}

impl ContextFeature {
    /// Its value for a cell, unless it is a tile that has not been placed yet.
    #[inline]
    pub fn value(
        self,
        partial: &PartialTiles,
        layers: &ContextLayers<'_>,
        cross_axis: CrossAxis,
        cell: Cell,
    ) -> Option<FeatureValue> {
        // The ground goes on under a figure.
        let seam = |(dx, dy): (i32, i32), edge: usize| {
            for tile in (1..).map_while(|steps| partial.get(cell.offset(steps * dx, steps * dy))) {
                if let Some(kinds) = layers.variant_context?.seams.get(tile?.index())? {
                    return Some(kinds[edge]);
                }
            }
            Some(OUTSIDE)
        };
        Some(match self {
            Self::Tile(dx, dy) => match partial.get(cell.offset(dx, dy)) {
                Some(tile) => tile?.0,
                None => OUTSIDE,
            },
            Self::Path => layers.path?.marks[cell] as FeatureValue,
            Self::PathDepth => layers.path?.depth[cell].into(),
            Self::Shape => layers.variant_context?.outlines[cell].shape.0,
            Self::Top => layers.variant_context?.outlines[cell].top.into(),
            Self::Sides => layers.variant_context?.outlines[cell].sides.into(),
            Self::Notches => layers.variant_context?.outlines[cell].notches.into(),
            Self::SeamBelow => seam((0, 1), 0)?,
            Self::SeamLeft => seam((-1, 0), 1)?,
            Self::Section => {
                layers.sections.map_or_else(|| layers.level.section(cell), |own| own[cell]).0.into()
            }
            Self::Place(side) => {
                let (side, rise) = (i32::from(side), partial.size().height - 1 - cell.y);
                (rise % side * side + cell.x % side) as FeatureValue
            }
            Self::CrossPosition if cross_axis.axis == Some(LevelAxis::Vertical) => {
                (cell.x * cross_axis.extent / partial.size().width) as FeatureValue
            }
            Self::CrossPosition => {
                (partial.size().height - 1 - cell.y).min(cross_axis.extent - 1) as FeatureValue
            }
        })
    }
}
