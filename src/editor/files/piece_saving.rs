//! Keeping the file of a game's pieces as the project has them, through every edit and undo.

use std::sync::Arc;

use super::disk::{DiskQueue, DiskWork};
use crate::editor::document::Document;
use crate::formats::storage::pieces;
use crate::game::PieceCollection;
use crate::project::GameSource;

#[derive(Default)]
pub(super) struct PieceSaver {
    /// The game, and its pieces as they were last read or written.
    saved: Option<(GameSource, Arc<PieceCollection>)>,
}

impl PieceSaver {
    pub fn update(&mut self, document: &Document, disk: &mut DiskQueue) {
        let (source, after) =
            (&document.project().game.source, Arc::clone(document.game().pieces()));
        let now = document.has_game().then(|| (source.clone(), Arc::clone(&after)));
        if let Some((GameSource::File(game), before)) =
            std::mem::replace(&mut self.saved, now).filter(|it| it.0 == *source)
            && document.has_game()
            && before != after
        {
            let write = move || pieces::change(&pieces::path_for(&game), &before, &after);
            disk.start(DiskWork::SavingGame, write, |(), _, _| {});
        }
    }
}
