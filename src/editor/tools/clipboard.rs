//! The selected rectangle, and the clipboard.

use std::sync::Arc;

use super::clip::Clip;
use super::paint::Ink;
use crate::editor::{Editor, Flip, Layer, Tool};
use crate::formats::text;
use crate::level::{Level, Region};
use crate::project::ProjectGame;

/// The clipboard holds only tiles, as text. This has the other layers that went with that text.
pub struct Copied {
    text: String,
    game: ProjectGame,
    clip: Arc<Clip>,
}

impl Editor {
    /// The selected cells of the level, if there are any.
    pub fn selection(&self) -> Option<Region> {
        let inside = self.selection?.intersection(self.level().size().region());
        (!inside.is_empty()).then_some(inside)
    }

    pub fn select(&mut self, region: Option<Region>) {
        self.selection = region;
    }

    /// The selection as level text, for the clipboard.
    pub fn copy(&mut self) -> Option<String> {
        let clip = Arc::new(Clip::copy(self.level(), self.selection()?, self.game()));
        let text = text::print(clip.0.tiles(), self.game());
        self.copied = Some(Copied { text: text.clone(), game: self.project().game.clone(), clip });
        Some(text)
    }

    pub fn cut(&mut self) -> Option<String> {
        self.copy().inspect(|_| self.clear_selected("Cut"))
    }

    pub fn delete_selected(&mut self) {
        self.clear_selected("Delete");
    }

    /// Hangs some level text on the pointer, for a click to place.
    pub fn paste(&mut self, text: &str) {
        let own = (self.copied.as_ref()).filter(|own| {
            own.text.trim_end() == text.trim_end() && own.game == self.project().game
        });
        let clip = match own {
            Some(own) => Ok(Arc::clone(&own.clip)),
            None => text::parse(text, self.game()).map(|tiles| Arc::new(Clip(Level::new(tiles)))),
        };
        match clip {
            Ok(clip) => {
                self.toolbox.take(Tool::Select);
                self.toolbox.floating = Some(clip);
            }
            Err(fault) => self.notices.error(format!("The clipboard is not level text: {fault}")),
        }
    }

    /// Flips what is being pasted, or else the selection.
    pub fn flip(&mut self, flip: Flip) {
        let (game, layers) = (Arc::clone(self.game()), self.layers);
        if let Some(clip) = &mut self.toolbox.floating {
            *clip = Arc::new(clip.flipped(flip, &game));
        } else if let Some(region) = self.selection() {
            let clip = Clip::copy(self.level(), region, &game).flipped(flip, &game);
            self.edit_level("Flip", |level| clip.place(level, region.origin(), &layers));
        }
    }

    /// Locks or unlocks the selection or, with none, the whole level.
    pub fn set_locks(&mut self, locked: bool) {
        let region = self.selection().unwrap_or(self.level().size().region());
        if self.may_edit(Layer::Locks) {
            let label = if locked { "Lock cells" } else { "Unlock cells" };
            self.edit_level(label, |level| Ink::Lock(locked).apply(level, region.cells()));
        }
    }

    fn clear_selected(&mut self, label: &str) {
        let (game, layers) = (Arc::clone(self.game()), self.layers);
        if let Some(region) = self.selection() {
            self.edit_level(label, |level| Clip::clear(level, region, &layers, &game));
        }
    }
}
