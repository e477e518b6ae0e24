//! All that is learned of one look in order to lay out levels like its examples.

use std::sync::Arc;

use super::examples::Examples;
use super::study::Study;
use crate::art::ThemeLayouts;
use crate::game::Game;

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
}
