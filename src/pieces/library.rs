//! All that is learned of one look in order to lay out levels like its examples.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::averages::ExampleAverages;
use super::examples::Examples;
use super::study::Study;
use crate::art::{ExampleCell, ThemeLayouts};
use crate::game::{Game, NamedPiece, Role};
use crate::level::{Cell, Region, Size};
use crate::map::Map;

/// The pieces of the examples of one look, and what the levels of that look are like.
#[derive(Debug)]
pub(crate) struct PieceLibrary {
    pub(super) examples: Examples,
    pub(super) study: Study,
}

impl PieceLibrary {
    pub fn learn(game: &Game, layouts: &Arc<ThemeLayouts>) -> Self {
        let examples = Examples::new(game, layouts);
        Self { study: Study::of(game, &examples), examples }
    }

    /// The look that it is of.
    pub fn layouts(&self) -> &Arc<ThemeLayouts> {
        &self.examples.layouts
    }

    /// For each kind of ground that can be painted as a theme, a region of an example that shows it.
    pub fn theme_samples(&self) -> Vec<(Arc<Map>, Region)> {
        let (theme, samples) = (self.examples.theme(), &self.examples.ground_kinds().samples);
        samples
            .iter()
            .map(|&(example, it)| (Arc::clone(&theme.examples[example].map), it))
            .collect()
    }

    /// The way through the main example, stretched over a level of some size.
    pub fn usual_way(&self, size: Size) -> Vec<Cell> {
        let averages = ExampleAverages { levels: &self.study.levels, size };
        self.study.levels[0].way.iter().map(|&it| averages.place(it)).collect()
    }

    /// The cells that give some learned pieces their shape. Plain air and rock are the same anywhere.
    pub fn cells_of<'a>(
        &self,
        pieces: impl Iterator<Item = &'a NamedPiece>,
    ) -> BTreeSet<ExampleCell> {
        let theme = self.examples.theme();
        let place = |piece: &NamedPiece| {
            let origin = piece.origin.as_ref()?;
            let example = theme.examples.iter().position(|it| it.map.name == origin.example)?;
            Some((example, piece.map.size.region().moved_to(origin.corner)))
        };
        let cells = pieces.filter_map(place).flat_map(|(example, region)| {
            self.examples.outline_cells(|it| {
                it.example == example
                    && region.contains(it.cell)
                    && !self.examples.has_terrain(it, Role::Open.into())
            })
        });
        cells.collect()
    }
}
