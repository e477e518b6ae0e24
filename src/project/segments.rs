//! A project's segments: the library, and the row of them that is being linked.

use std::sync::Arc;

use crate::game::Game;
use crate::generate::Example;
use crate::level::{Cell, Level};
use crate::link::{Options, Segment};
use crate::map::Map;

/// The segments of a project.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SegmentCollection {
    /// The segments to choose from.
    pub library: Vec<NamedSegment>,
    /// The segments to link, in order. They are copies, so changing the library leaves them alone.
    pub timeline: Vec<TimelineEntry>,
    /// The fewest and the most slices in a link.
    pub link_lengths: (usize, usize),
    /// The segment whose slices links are made of, in place of the game's.
    pub linking_slices: Option<NamedSegment>,
}

/// A segment of a project.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NamedSegment {
    /// What the designer calls it.
    pub name: String,
    /// Its tiles. The other layers are unused.
    pub level: Arc<Level>,
    /// Its art and objects, if it was cut from a whole map.
    pub map: Option<Arc<Map>>,
    /// Its cell in the Gram-Elites grid, if that method made it.
    pub niche: Option<Cell>,
}

/// A segment on the timeline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TimelineEntry {
    /// The segment.
    pub segment: NamedSegment,
    /// Which link joins it to the segment before, counted from 0 among the links that work.
    pub link: usize,
}

impl Default for SegmentCollection {
    fn default() -> Self {
        let Options { min_length, max_length, .. } = Options::default();
        Self {
            library: Vec::new(),
            timeline: Vec::new(),
            link_lengths: (min_length, max_length),
            linking_slices: None,
        }
    }
}

impl SegmentCollection {
    /// How to link the timeline.
    pub fn options(&self) -> Options {
        Options {
            min_length: self.link_lengths.0,
            max_length: self.link_lengths.1,
            slices: self.linking_slices.as_ref().map(|segment| segment.level.tiles().clone()),
            choices: self.timeline.iter().skip(1).map(|entry| entry.link).collect(),
        }
    }

    /// Every segment, wherever it is used.
    pub fn iter(&self) -> impl Iterator<Item = &NamedSegment> {
        self.library
            .iter()
            .chain(self.timeline.iter().map(|entry| &entry.segment))
            .chain(&self.linking_slices)
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut NamedSegment> {
        let timeline = self.timeline.iter_mut().map(|entry| &mut entry.segment);
        self.library.iter_mut().chain(timeline).chain(&mut self.linking_slices)
    }
}

impl NamedSegment {
    /// A segment that Gram-Elites did not make.
    pub fn new(name: impl Into<String>, level: Level) -> Self {
        Self { name: name.into(), level: Arc::new(level), map: None, niche: None }
    }

    /// The segment as the linker takes it.
    pub fn prepared(&self, game: &Game) -> Segment {
        Segment::with_map(game, &self.level, self.map.as_ref())
    }
}

impl From<Example> for NamedSegment {
    fn from(example: Example) -> Self {
        Self {
            map: example.map,
            ..Self::new(example.name, Level::new(example.level.tiles().clone()))
        }
    }
}
