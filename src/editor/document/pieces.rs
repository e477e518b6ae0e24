//! Edits to the game's pieces. They are undone as any other edit is.

use super::Document;
use super::history::StepId;
use crate::editor::notices::Notices;
use crate::game::{NamedPiece, PieceCollection};
use crate::generate::piece_of;
use crate::level::PieceName;

/// Saves what is selected as a piece, in the place of any that has the name.
pub fn save_selection(document: &mut Document, notices: &mut Notices, name: PieceName) {
    let selected = document.map().zip(document.selection());
    if let Some(piece) = selected.and_then(|(map, region)| piece_of(document.game(), map, region)) {
        set(document, "Save piece", name, piece);
        document.select(None);
        notices.info(format!("Saved the piece “{name}”. Pin it on a route from Grow > Pieces."));
    }
}

/// Gives the game a piece, which may be a learned one that the designer has chosen.
pub fn set(document: &mut Document, label: &str, name: PieceName, piece: NamedPiece) {
    edit(document, label, |all| drop(all.pieces.insert(name, piece)));
}

pub fn remove(document: &mut Document, name: PieceName) {
    edit(document, "Delete piece", |all| drop(all.pieces.remove(&name)));
}

/// Bans a role or a kind of object from the game's new levels, or allows it again.
pub fn toggle_ban(document: &mut Document, kind: String) {
    edit(document, "Change bans", |all| {
        _ = all.banned_kinds.remove(&kind) || all.banned_kinds.insert(kind);
    });
}

fn edit(document: &mut Document, label: &str, change: impl FnOnce(&mut PieceCollection)) {
    let mut pieces = PieceCollection::clone(document.game().pieces());
    change(&mut pieces);
    if pieces != **document.game().pieces() {
        document.edit(StepId::new(), label, |project| {
            project.game = project.game.clone().with_pieces(pieces);
        });
    }
}
