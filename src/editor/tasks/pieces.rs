//! Finding the pieces and the themes that the designer chooses from, while those are on show.

use std::sync::Arc;

use super::learning::LearningTask;
use super::{Task, TaskContext};
use crate::editor::Seconds;
use crate::editor::document::DocumentEvent;
use crate::game::NamedPiece;
use crate::generate::learned_pieces;
use crate::jobs::{BackgroundValue, JobPanic, JobProgress};
use crate::level::{PieceName, Region};
use crate::map::Map;
use crate::project::Corpus;

#[derive(Default)]
pub struct PiecesTask {
    wants_pieces: bool,
    wants_themes: bool,
    /// They depend on the game's maps, and not on what the designer says of them.
    learned: BackgroundValue<Vec<Arc<Map>>, Vec<(PieceName, NamedPiece)>>,
    /// They depend on the examples, and on the name of the one that the level looks like.
    themes: BackgroundValue<(Corpus, String), Vec<ThemeSample>>,
}

/// An example, and a region of it that shows a theme.
pub type ThemeSample = (Arc<Map>, Region);

impl PiecesTask {
    /// The learned pieces, once they are found. Asking has them found.
    pub fn request_pieces(&mut self) -> Option<&[(PieceName, NamedPiece)]> {
        self.wants_pieces = true;
        self.learned.latest().map(Vec::as_slice)
    }

    /// The same for the themes that the level can have.
    pub fn request_themes(&mut self) -> Option<&[ThemeSample]> {
        self.wants_themes = true;
        self.themes.latest().map(Vec::as_slice)
    }
}

impl Task for PiecesTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        let (game, worker) = (Arc::clone(cx.document.game()), &cx.workers.background);
        self.learned.collect()?;
        self.themes.collect()?;
        if std::mem::take(&mut self.wants_pieces) {
            let maps = game.maps().to_vec();
            self.learned
                .update(maps, |_| worker.start("Finding pieces", move |_| learned_pieces(&game)))?;
        }
        let model = cx.tasks.get::<LearningTask>().model().cloned();
        if std::mem::take(&mut self.wants_themes)
            && let Some((model, map)) = model.zip(cx.document.map().cloned())
        {
            let input = (cx.document.project().corpus.clone(), map.name.clone());
            self.themes.update(input, |_| {
                worker.start("Finding themes", move |_| model.theme_samples(&map))
            })?;
        }
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        self.learned.progress().or_else(|| self.themes.progress())
    }

    /// Both are quick, and are asked for again if they are still on show.
    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.learned.postpone();
        self.themes.postpone();
    }

    fn on_event(&mut self, event: DocumentEvent, _: &mut TaskContext<'_>) {
        if event == DocumentEvent::GameReplaced {
            *self = Self::default();
        }
    }

    fn next_update(&self) -> Option<Seconds> {
        let is_unanswered = self.wants_pieces && self.learned.latest().is_none()
            || self.wants_themes && self.themes.latest().is_none();
        (is_unanswered && self.progress().is_none()).then_some(0.0)
    }
}
