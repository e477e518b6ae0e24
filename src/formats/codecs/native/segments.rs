//! How a project's segments are written in its file.

use serde::{Deserialize, Serialize};

use crate::formats::Fault;
use crate::formats::codecs::text;
use crate::game::Game;
use crate::generate::GramElites;
use crate::level::{Cell, Level, Size};
use crate::link::Options;
use crate::project::{NamedSegment, SegmentCollection, TimelineEntry};

/// A project's segments, as its file holds them.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[serde(rename = "WorkbenchFile")]
pub(super) struct SegmentsFile {
    link_lengths: (usize, usize),
    #[serde(default, skip_serializing_if = "Option::is_none")]
    linking_slices: Option<SegmentFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    timeline: Vec<SegmentFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    library: Vec<SegmentFile>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[serde(rename = "PieceFile")]
struct SegmentFile {
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    niche: Option<(i32, i32)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    link: Option<usize>,
    tiles: Vec<String>,
}

impl SegmentsFile {
    /// `None` if the project has no segments and the default settings, so that nothing is written.
    pub fn new(segments: &SegmentCollection, game: &Game) -> Option<Self> {
        let to_record = |segment: &NamedSegment, link: usize| SegmentFile {
            name: segment.name.clone(),
            niche: segment.niche.map(|cell| (cell.x, cell.y)),
            link: (link > 0).then_some(link),
            tiles: text::rows(segment.level.tiles(), game),
        };
        (*segments != SegmentCollection::default()).then(|| Self {
            link_lengths: segments.link_lengths,
            linking_slices: segments.linking_slices.as_ref().map(|segment| to_record(segment, 0)),
            timeline: segments
                .timeline
                .iter()
                .map(|entry| to_record(&entry.segment, entry.link))
                .collect(),
            library: segments.library.iter().map(|segment| to_record(segment, 0)).collect(),
        })
    }

    /// Every row of tiles in it.
    pub fn rows(&self) -> impl Iterator<Item = &String> {
        self.library
            .iter()
            .chain(&self.timeline)
            .chain(&self.linking_slices)
            .flat_map(|segment| &segment.tiles)
    }

    /// Checks the segments. `level` makes a level of a segment's name and rows.
    pub fn read(
        &self,
        level: impl Fn(&str, &[String]) -> Result<Level, Fault>,
    ) -> Result<SegmentCollection, Fault> {
        let (shortest, longest) = self.link_lengths;
        if shortest > longest || longest > Options::MAX_LENGTH {
            let limit = Options::MAX_LENGTH;
            return Err(Fault::new(format!(
                "link_lengths must give the smaller number first, and be at most {limit}"
            )));
        }
        let segment = |file: &SegmentFile| {
            let grid = Size::new(GramElites::SIDE, GramElites::SIDE);
            let niche =
                file.niche.map(|(x, y)| Cell::new(x, y)).filter(|&cell| grid.contains(cell));
            Ok(NamedSegment {
                niche,
                ..NamedSegment::new(&file.name, level(&file.name, &file.tiles)?)
            })
        };
        let entry = |file: &SegmentFile| {
            Ok(TimelineEntry { segment: segment(file)?, link: file.link.unwrap_or(0) })
        };
        Ok(SegmentCollection {
            library: self.library.iter().map(segment).collect::<Result<_, Fault>>()?,
            timeline: self.timeline.iter().map(entry).collect::<Result<_, Fault>>()?,
            link_lengths: self.link_lengths,
            linking_slices: self.linking_slices.as_ref().map(segment).transpose()?,
        })
    }
}
