//! How a project's segments are written in its file.

use serde::{Deserialize, Serialize};

use crate::formats::Fault;
use crate::formats::codecs::text;
use crate::game::Game;
use crate::generate::Elites;
use crate::level::{Cell, Level, Size};
use crate::link::Options;
use crate::project::{Piece, Stop, Workbench};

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
