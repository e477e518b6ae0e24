//! A project's segments: the library, and the row of them that is being linked.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::formats::{Fault, text};
use crate::game::Game;
use crate::generate::Elites;
use crate::level::{Cell, Level, Size};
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

/// How a workbench is spelled in a project's file.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WorkbenchFile {
    link_lengths: (usize, usize),
    #[serde(default, skip_serializing_if = "Option::is_none")]
    linking_slices: Option<PieceFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    timeline: Vec<PieceFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    library: Vec<PieceFile>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct PieceFile {
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    niche: Option<(i32, i32)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    link: Option<usize>,
    tiles: Vec<String>,
}

impl WorkbenchFile {
    /// There is nothing to write for a workbench that has not been used.
    pub fn new(workbench: &Workbench, game: &Game) -> Option<Self> {
        let spell = |piece: &Piece, link: usize| PieceFile {
            name: piece.name.clone(),
            niche: piece.niche.map(|cell| (cell.x, cell.y)),
            link: (link > 0).then_some(link),
            tiles: text::rows(piece.level.tiles(), game),
        };
        (*workbench != Workbench::default()).then(|| Self {
            link_lengths: workbench.link_lengths,
            linking_slices: workbench.linking_slices.as_ref().map(|piece| spell(piece, 0)),
            timeline: workbench.timeline.iter().map(|stop| spell(&stop.piece, stop.link)).collect(),
            library: workbench.library.iter().map(|piece| spell(piece, 0)).collect(),
        })
    }

    /// Every row of tiles in it.
    pub fn rows(&self) -> impl Iterator<Item = &String> {
        self.library
            .iter()
            .chain(&self.timeline)
            .chain(&self.linking_slices)
            .flat_map(|piece| &piece.tiles)
    }

    /// Checks it. `level` reads the rows of the segment of a name.
    pub fn read(
        &self,
        level: impl Fn(&str, &[String]) -> Result<Level, Fault>,
    ) -> Result<Workbench, Fault> {
        let (shortest, longest) = self.link_lengths;
        if shortest > longest || longest > Options::MAX_LENGTH {
            let limit = Options::MAX_LENGTH;
            return Err(Fault::new(format!(
                "link_lengths must give the smaller number first, and be at most {limit}"
            )));
        }
        let piece = |file: &PieceFile| {
            let grid = Size::new(Elites::SIDE, Elites::SIDE);
            let niche =
                file.niche.map(|(x, y)| Cell::new(x, y)).filter(|&cell| grid.contains(cell));
            Ok(Piece { niche, ..Piece::new(&file.name, level(&file.name, &file.tiles)?) })
        };
        let stop =
            |file: &PieceFile| Ok(Stop { piece: piece(file)?, link: file.link.unwrap_or(0) });
        Ok(Workbench {
            library: self.library.iter().map(piece).collect::<Result<_, Fault>>()?,
            timeline: self.timeline.iter().map(stop).collect::<Result<_, Fault>>()?,
            link_lengths: self.link_lengths,
            linking_slices: self.linking_slices.as_ref().map(piece).transpose()?,
        })
    }
}
