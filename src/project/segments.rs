//! A project's segments: the library, and the row of them that is being linked.

use std::sync::Arc;

use crate::level::{Cell, Level};
use crate::link::Options;

/// The segments of a project.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Workbench {
    /// The segments to choose from.
    pub library: Vec<Piece>,
    /// The segments to link, in order. They are copies, so the library can change under them.
    pub timeline: Vec<Stop>,
    /// The fewest and the most slices in a link.
    pub link_lengths: (usize, usize),
    /// The segment whose slices links are made of, in place of the game's.
    pub linking_slices: Option<Piece>,
}

/// A segment of a project.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Piece {
    /// What the designer calls it.
    pub name: String,
    /// Its tiles. The other layers are unused.
    pub level: Arc<Level>,
    /// Its cell in the grid of elites, if it was bred.
    pub niche: Option<Cell>,
}

/// A segment on the timeline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Stop {
    /// The segment.
    pub piece: Piece,
    /// Which of the links that work leads into it, from 0.
    pub link: usize,
}

impl Default for Workbench {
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

impl Workbench {
    /// How to link the timeline.
    pub fn options(&self) -> Options {
        Options {
            min_length: self.link_lengths.0,
            max_length: self.link_lengths.1,
            slices: self.linking_slices.as_ref().map(|piece| piece.level.tiles().clone()),
            choices: self.timeline.iter().skip(1).map(|stop| stop.link).collect(),
        }
    }

    /// Every segment, wherever it is used.
    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.library
            .iter()
            .chain(self.timeline.iter().map(|stop| &stop.piece))
            .chain(&self.linking_slices)
    }

    pub(super) fn pieces_mut(&mut self) -> impl Iterator<Item = &mut Piece> {
        let timeline = self.timeline.iter_mut().map(|stop| &mut stop.piece);
        self.library.iter_mut().chain(timeline).chain(&mut self.linking_slices)
    }
}

impl Piece {
    /// A segment that was not bred.
    pub fn new(name: impl Into<String>, level: Level) -> Self {
        Self { name: name.into(), level: Arc::new(level), niche: None }
    }
}
