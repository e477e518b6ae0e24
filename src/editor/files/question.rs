//! What the editor asks before it goes on.

use std::path::PathBuf;

use super::disk::PlannedWrite;
use super::path_request::PathRequest;
use crate::formats::storage::in_place::SyncedMap;
use crate::formats::storage::recovery::AbandonedWork;
use crate::project::{GameSource, ProjectLevel};

/// Something that the designer must answer first.
#[derive(Debug)]
pub enum Question {
    /// Save the project before leaving it?
    SaveProject(NextProject),
    /// Save the game on the game screen before closing that, and perhaps leaving the project?
    SaveGame(Option<NextProject>),
    /// Something else has written the project's file. Write over it?
    ChangedOnDisk(PathBuf),
    /// The file that was chosen exists. Write over it?
    ReplaceFile(PathRequest, PathBuf),
    /// Writing this would replace these files. Go ahead?
    ReplaceFiles(Box<PlannedWrite>, Vec<PathBuf>),
    /// A level has changed both here and in its own file. Go on with this one?
    MapChanged(Box<MapConflict>),
    /// Recover this work from an earlier run?
    Recover(Box<AbandonedWork>),
    /// Which file? [`Files::answer_path`](super::Files::answer_path) answers it.
    Path(PathRequest),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    Cancel,
}

/// What comes once the open project is left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NextProject {
    New(GameSource),
    /// A project, a VGDL game, or a file of levels.
    Open(PathBuf),
    Quit,
}

/// A level as its file now has it, while the editor's has changed too.
#[derive(Debug)]
pub struct MapConflict {
    pub source: PathBuf,
    pub theirs: ProjectLevel,
    pub(super) synced: SyncedMap,
}
