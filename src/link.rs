//! Joining segments into longer levels, after Biemer and Cooper's "On Linking Level Segments".
//!
//! A [`Linker`] puts between each two [`Segment`]s the fewest slices that leave every structure
//! whole and the level winnable. A `SegmentGraph` records which segments are alike, and is walked
//! to make a level. Segments themselves are never changed.

mod candidates;
mod completion;
mod cutting;
mod error;
mod graph;
mod laid_segments;
mod likelihood;
mod row;
mod segment;
mod sky;
mod whole_map;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

pub use cutting::cut;
pub(crate) use cutting::{cut_example, cut_region};
pub use error::Error;
pub(crate) use graph::{GraphWalk, SegmentGraph};
pub(crate) use laid_segments::laid_segments;
pub use segment::{Segment, standalone};
pub(crate) use whole_map::{pasted_map, whole_map};

use self::likelihood::SliceModel;
use crate::game::Game;
use crate::generate::{Example, Slice, Slicing};
use crate::level::{Grid, Level, Region, Size, Tile};
use crate::map::Map;
use crate::solve::{self, CheckOptions, Monitor, Report};

/// Why a VGDL game has no segments.
pub(crate) const NO_SEGMENTS: &str =
    "a VGDL level is played as a whole, so it cannot be cut into segments or linked";

/// Finds links in the style of some example levels.
pub struct Linker {
    game: Arc<Game>,
    examples: Vec<Grid<Tile>>,
    /// What the examples say about slices of each breadth that has been asked for.
    models: Mutex<BTreeMap<usize, Arc<SliceModel>>>,
}

/// What links may be made of, and how long they may be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The fewest slices, not counting those that complete a structure. In a dungeon, 1 puts food
    /// in every link, as the paper's DG-Food does.
    pub min_length: usize,
    /// The most slices, not counting those that complete a structure.
    pub max_length: usize,
    /// The designer's own linking slices, side by side as in a level, in place of the game's.
    pub slices: Option<Grid<Tile>>,
    /// For each seam, which of the links that work to take: 0, the default, is the shortest and
    /// likeliest. If there are not that many, the last is taken.
    pub choices: Vec<usize>,
}

impl Options {
    /// The longest link that can be asked for.
    pub const MAX_LENGTH: usize = 32;
}

impl Default for Options {
    fn default() -> Self {
        Self { min_length: 0, max_length: 7, slices: None, choices: Vec::new() }
    }
}

/// Segments in a row, with or without links between them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Linked {
    /// The whole, which is itself a segment: it has no padding.
    pub level: Level,
    /// Its verdict and solution as a segment. If it was linked, it is playable.
    pub report: Report,
    /// The cells of each link, in order. A link of no slices is an empty region at its seam.
    pub links: Vec<Region>,
    /// The number of slices in each link.
    pub link_lengths: Vec<usize>,
    /// Its art and objects, in a game of maps.
    pub(crate) map: Option<Arc<Map>>,
}

impl Linker {
    /// A linker for a game. With no examples, it has only the game's own linking slices.
    pub fn new(game: Arc<Game>, examples: &[Example]) -> Self {
        let examples = examples.iter().map(|example| example.level.tiles().clone()).collect();
        Self { game, examples, models: Mutex::default() }
    }

    /// The game that it links for.
    pub fn game(&self) -> &Arc<Game> {
        &self.game
    }

    /// Links segments in order, carrying the player's position and stamina across each seam.
    pub fn link(
        &self,
        segments: &[&Segment],
        options: &Options,
        monitor: &Monitor,
    ) -> Result<Linked, Error> {
        let model = self.model(breadth_of(&self.game, segments)?);
        row::SegmentRow::new(&self.game, &model, segments, options, monitor)?.link()
    }

    /// Up to `count` links between two segments: the shortest first, and of those the likeliest.
    pub fn alternatives(
        &self,
        pair: [&Segment; 2],
        options: &Options,
        count: usize,
        monitor: &Monitor,
    ) -> Result<Vec<Linked>, Error> {
        let model = self.model(breadth_of(&self.game, &pair)?);
        row::SegmentRow::new(&self.game, &model, &pair, options, monitor)?.alternatives(count)
    }

    /// Learns about slices of a segment's breadth now, so that the first link is no slower.
    pub(crate) fn prepare(&self, segment: &Segment) {
        self.model(segment.breadth());
    }

    fn model(&self, breadth: usize) -> Arc<SliceModel> {
        let mut models = self.models.lock().unwrap_or_else(PoisonError::into_inner);
        let learn = || Arc::new(SliceModel::learn(&self.game, &self.examples, breadth));
        Arc::clone(models.entry(breadth).or_insert_with(learn))
    }
}

impl std::fmt::Debug for Linker {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Linker").field("game", &self.game.name()).finish_non_exhaustive()
    }
}

/// Puts segments end to end with no links, and checks the result, which may well be broken.
pub fn join(game: &Game, segments: &[&Segment], monitor: &Monitor) -> Result<Linked, Error> {
    breadth_of(game, segments)?;
    let links = vec![Vec::new(); segments.len() - 1];
    let options = CheckOptions { segment: true, ..CheckOptions::default() };
    Ok(assemble(game, segments, &links, |level| solve::check(game, level, options, monitor)))
}

/// The breadth that some segments share, if they can be put in a row.
fn breadth_of(game: &Game, segments: &[&Segment]) -> Result<usize, Error> {
    let slicing = Slicing::of(game);
    let breadth = segments.first().ok_or(Error::NoSegments)?.breadth();
    if let Some(odd) = segments.iter().position(|segment| segment.breadth() != breadth) {
        let across = if slicing.is_vertical() { "wide" } else { "high" };
        return Err(Error::Mismatch {
            segment: odd,
            found: segments[odd].breadth(),
            expected: breadth,
            across,
        });
    }
    let longest: usize =
        segments.iter().map(|segment| segment.slices().len() + Options::MAX_LENGTH).sum();
    let size = slicing.size(longest.min(1 << 24), breadth);
    Size::checked(size.width.into(), size.height.into()).map_err(|_| Error::TooLong)?;
    Ok(breadth)
}

/// The slices of as many segments as there are links to join.
fn in_a_row<'a>(segments: &[&'a Segment], links: &'a [Vec<Slice>]) -> Vec<&'a Slice> {
    let rest = links
        .iter()
        .zip(&segments[1..])
        .flat_map(|(link, segment)| link.iter().chain(segment.slices()));
    segments[0].slices().iter().chain(rest).collect()
}

fn assemble(
    game: &Game,
    segments: &[&Segment],
    links: &[Vec<Slice>],
    report: impl FnOnce(&Level) -> Report,
) -> Linked {
    let slicing = Slicing::of(game);
    let level = Level::new(slicing.join(&in_a_row(segments, links)));
    let mut end = 0;
    let region = |(segment, link): (&&Segment, &Vec<Slice>)| {
        end += segment.slices().len() + link.len();
        slicing.region(end - link.len()..end, level.size())
    };
    let regions = segments.iter().zip(links).map(region).collect();
    Linked {
        report: report(&level),
        links: regions,
        link_lengths: links.iter().map(Vec::len).collect(),
        map: None,
        level,
    }
}

#[cfg(test)]
mod tests;
