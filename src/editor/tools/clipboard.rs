//! Copying the selection as level text, and reading such text back.

use std::sync::Arc;

use super::clip::LevelClip;
use super::selection;
use crate::editor::document::Document;
use crate::formats::{Fault, text};
use crate::level::Level;
use crate::project::ProjectGame;

/// What was last copied. The system's clipboard holds only the tiles, as text, so the art, objects,
/// sections, locks and route that went with that text are kept here.
#[derive(Default)]
pub struct Clipboard {
    copied: Option<CopiedClip>,
}

struct CopiedClip {
    text: String,
    game: ProjectGame,
    clip: Arc<LevelClip>,
}

impl Clipboard {
    /// Gives the selection as level text, for the system's clipboard.
    pub fn copy(&mut self, document: &Document) -> Option<String> {
        let clip = Arc::new(LevelClip::copy(document, document.selection()?));
        let (text, game) =
            (text::print(clip.level.tiles(), document.game()), document.project().game.clone());
        self.copied = Some(CopiedClip { text: text.clone(), game, clip });
        Some(text)
    }

    pub fn cut(&mut self, document: &mut Document) -> Option<String> {
        self.copy(document).inspect(|_| selection::clear(document, "Cut"))
    }

    /// What some text stands for: all that was copied if it is that text, or else only its tiles.
    pub(super) fn read(&self, text: &str, document: &Document) -> Result<Arc<LevelClip>, Fault> {
        match &self.copied {
            Some(own)
                if own.text.trim_end() == text.trim_end()
                    && own.game == document.project().game =>
            {
                Ok(Arc::clone(&own.clip))
            }
            _ => Ok(Arc::new(LevelClip {
                level: Level::new(text::parse(text, document.game())?),
                map: None,
            })),
        }
    }
}
