//! The commands of the Segments workspace.

use crate::editor::document::timeline;
use crate::editor::files::path_request::PathRequest;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::workspaces::segments::library::{self, SegmentLibraryTask};
use crate::editor::workspaces::segments::timeline::TimelineTask;
use crate::ui::command::SegmentCommand;
use crate::ui::state::UiState;
use crate::ui::workspace::Workspace;

impl SegmentCommand {
    pub fn is_enabled(self, state: &UiState) -> bool {
        let (editor, segments) = (&state.editor, &state.editor.document.project().segments);
        let has_game = editor.document.has_game();
        match self {
            Self::Breed | Self::CutExamples => {
                has_game && editor.tasks.get::<LearningTask>().has_read_examples()
            }
            Self::ImportFile | Self::ImportFolder | Self::AddSelection => has_game,
            Self::ClearLibrary => !segments.library.is_empty(),
            Self::Walk => {
                segments.library.len() > 1 && editor.tasks.get::<LearningTask>().has_read_examples()
            }
            Self::ClearTimeline => !segments.timeline.is_empty(),
            Self::SendToLevel | Self::SaveAsSegment => editor.linked_segments().is_some(),
        }
    }

    pub fn run(self, state: &mut UiState) {
        let editor = &mut state.editor;
        match self {
            Self::Breed => editor.with_task(SegmentLibraryTask::breed),
            Self::CutExamples => editor.with_task(SegmentLibraryTask::cut_examples),
            Self::ImportFile => editor.files.ask_path(PathRequest::ImportSegment),
            Self::ImportFolder => editor.files.ask_path(PathRequest::ImportSegmentFolder),
            Self::AddSelection => library::add_selection(&mut editor.document, &mut editor.notices),
            Self::ClearLibrary => editor.with_task(SegmentLibraryTask::clear),
            Self::Walk => editor.with_task(TimelineTask::fill_from_library),
            Self::ClearTimeline => timeline::set(&mut editor.document, "Clear the timeline", []),
            Self::SendToLevel => {
                editor.tasks.get::<TimelineTask>().send_to_level(&mut editor.document);
            }
            Self::SaveAsSegment => editor.files.ask_path(PathRequest::ExportLinked),
        }
        // Show the workspace that has the result, except that several selections may be added in a
        // row.
        match self {
            Self::AddSelection => {}
            Self::SendToLevel => state.workspace = Workspace::Level,
            _ => state.workspace = Workspace::Segments,
        }
    }
}
