//! Edits to the selected cells.

use super::clip::{LevelClip, LevelEdit};
use super::paint::CellPaint;
use crate::editor::document::history::StepId;
use crate::editor::document::layers::LevelLayer;
use crate::editor::document::{Document, map};
use crate::editor::notices::Notices;
use crate::level::Level;
use crate::map::FlipDirection;

/// Empties the selection, on the layers that may be edited.
pub fn clear(document: &mut Document, label: &str) {
    if let Some(region) = document.selection() {
        LevelEdit::clear(document, region).apply(document, StepId::new(), label);
    }
}

pub fn flip(document: &mut Document, notices: &mut Notices, direction: FlipDirection) {
    if let Some(region) = document.selection() {
        LevelEdit::flip(document, region, direction).apply(document, StepId::new(), "Flip");
        LevelClip::copy(document, region).warn_of_losses(document, notices);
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
