//! How a project's segments are written in its file.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::packed_maps;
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
    /// The piece of a whole map, packed into one line.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    map: Option<String>,
}

impl SegmentsFile {
    /// `None` if the project has no segments and the default settings, so that nothing is written.
    pub fn new(
        segments: &SegmentCollection,
        game: &Game,
        folder: &Path,
    ) -> Result<Option<Self>, Fault> {
        let to_record = |segment: &NamedSegment, link: usize| {
            Ok(SegmentFile {
                name: segment.name.clone(),
                niche: segment.niche.map(|cell| (cell.x, cell.y)),
                link: (link > 0).then_some(link),
                tiles: text::rows(segment.level.tiles(), game),
                map: segment.map.as_ref().map(|map| packed_maps::pack(map, folder)).transpose()?,
            })
        };
        let file = Self {
            link_lengths: segments.link_lengths,
            linking_slices: segments
                .linking_slices
                .as_ref()
                .map(|it| to_record(it, 0))
                .transpose()?,
            timeline: segments
                .timeline
                .iter()
                .map(|it| to_record(&it.segment, it.link))
                .collect::<Result<_, Fault>>()?,
            library: segments
                .library
                .iter()
                .map(|it| to_record(it, 0))
                .collect::<Result<_, Fault>>()?,
        };
        Ok((*segments != SegmentCollection::default()).then_some(file))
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
        folder: &Path,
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
            let map = file
                .map
                .as_ref()
                .map(|it| packed_maps::unpack(it, folder).map(Arc::new))
                .transpose()?;
            Ok(NamedSegment {
                niche,
                map,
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
