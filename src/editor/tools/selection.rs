//! Edits to the selected cells.

use std::sync::Arc;

use super::clip::LevelClip;
use super::paint::CellPaint;
use crate::editor::document::history::StepId;
use crate::editor::document::layers::LevelLayer;
use crate::editor::document::reshape::FlipDirection;
use crate::editor::document::{Document, map};
use crate::editor::notices::Notices;
use crate::level::Level;

/// Empties the selection, on the layers that may be edited.
pub fn clear(document: &mut Document, label: &str) {
    let (game, layers) = (Arc::clone(document.game()), *document.layers());
    if let Some(region) = document.selection() {
        document.edit_level(label, |level| LevelClip::clear(level, region, &layers, &game));
    }
}

pub fn flip(document: &mut Document, direction: FlipDirection) {
    if let Some(region) = document.selection() {
        let (game, layers) = (document.game(), *document.layers());
        let clip = LevelClip::copy(document.level(), region, game).flipped(direction, game);
        document.edit_level("Flip", |level| clip.place(level, region.origin(), &layers));
    }
}

/// Locks or unlocks the selection or, with none, the whole level.
pub fn set_locks(document: &mut Document, notices: &mut Notices, locked: bool) {
    let region = document.selection_or_level();
    if document.may_edit(LevelLayer::Locks, notices) {
        let label = if locked { "Lock cells" } else { "Unlock cells" };
        let (step, mut level) = (StepId::new(), Level::clone(document.level()));
        CellPaint::Lock(locked).apply(&mut level, region.cells());
        document.set_level(step, label, level);
        if !locked {
            map::release(document, step, label, region);
        }
    }
}
