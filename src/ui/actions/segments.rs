//! The commands of the Segments workspace.

use crate::editor::Errand;
use crate::ui::command::Command;
use crate::ui::state::{Desk, Workspace};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SegmentCommand {
    Breed,
    CutExamples,
    ImportFile,
    ImportFolder,
    AddSelection,
    ClearLibrary,
    Walk,
    ClearTimeline,
    SendToLevel,
    SaveAsSegment,
}

impl From<SegmentCommand> for Command {
    fn from(command: SegmentCommand) -> Self {
        Self::Segments(command)
    }
}

impl SegmentCommand {
    /// As they are grouped in their menu.
    pub const GROUPS: [&[Self]; 3] = [
        &[
            Self::Breed,
            Self::CutExamples,
            Self::ImportFile,
            Self::ImportFolder,
            Self::AddSelection,
            Self::ClearLibrary,
        ],
        &[Self::Walk, Self::ClearTimeline],
        &[Self::SendToLevel, Self::SaveAsSegment],
    ];

    #[rustfmt::skip]
    pub fn label_and_help(self) -> (&'static str, &'static str) {
        match self {
            Self::Breed => ("Breed segments", "Fill a grid with crossable segments, from flat to bumpy and from easy to hard (Gram-Elites)."),
            Self::CutExamples => ("Cut examples into segments", "Add each piece of the example levels that can be crossed."),
            Self::ImportFile => ("Import a segment…", "Add a level file to the library."),
            Self::ImportFolder => ("Import a folder of segments…", "Add every level in a folder to the library."),
            Self::AddSelection => ("Add selection as a segment", "Add what is selected in the Level workspace or, with no selection, the whole level."),
            Self::ClearLibrary => ("Empty the library", "Remove every segment. The timeline stays."),
            Self::Walk => ("Make a level of segments", "Fill the timeline by walking from each segment to a similar one that it links to."),
            Self::ClearTimeline => ("Clear the timeline", "Start another row of segments."),
            Self::SendToLevel => ("Send segments to a level", "Add the linked segments to the project as a level, with a start and a goal."),
            Self::SaveAsSegment => ("Save linked segments as one…", "A text file of the linked segments with no padding, to use as a segment again."),
        }
    }

    pub fn is_enabled(self, desk: &Desk) -> bool {
        let (editor, bench) = (&desk.editor, desk.editor.workbench());
        let has_game = editor.project().game.missing.is_none();
        match self {
            Self::Breed | Self::CutExamples => has_game && editor.has_read_examples(),
            Self::ImportFile | Self::ImportFolder | Self::AddSelection => has_game,
            Self::ClearLibrary => !bench.library.is_empty(),
            Self::Walk => bench.library.len() > 1 && editor.has_read_examples(),
            Self::ClearTimeline => !bench.timeline.is_empty(),
            Self::SendToLevel | Self::SaveAsSegment => editor.linked().is_some(),
        }
    }

    pub fn run(self, desk: &mut Desk) {
        let editor = &mut desk.editor;
        match self {
            Self::Breed => editor.breed_segments(),
            Self::CutExamples => editor.cut_examples(),
            Self::ImportFile => editor.ask_path(Errand::ImportSegment),
            Self::ImportFolder => editor.ask_path(Errand::ImportSegmentFolder),
            Self::AddSelection => editor.add_selection_as_segment(),
            Self::ClearLibrary => editor.clear_library(),
            Self::Walk => editor.walk_library(),
            Self::ClearTimeline => editor.set_timeline("Clear the timeline", []),
            Self::SendToLevel => editor.send_to_level(),
            Self::SaveAsSegment => editor.ask_path(Errand::ExportLinked),
        }
        // Each is followed to where its result is, but several selections may be added in a row.
        match self {
            Self::AddSelection => {}
            Self::SendToLevel => desk.workspace = Workspace::Level,
            _ => desk.workspace = Workspace::Segments,
        }
    }
}
