//! The commands of the Analysis workspace.

use crate::editor::files::path_request::PathRequest;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::workspaces::analysis::AnalysisTask;
use crate::ui::command::AnalysisCommand;
use crate::ui::state::UiState;
use crate::ui::workspace::Workspace;

impl AnalysisCommand {
    pub fn is_enabled(self, state: &UiState) -> bool {
        let (editor, analysis) = (&state.editor, state.editor.tasks.get::<AnalysisTask>());
        match self {
            Self::Sample => {
                editor.tasks.get::<LearningTask>().has_read_examples()
                    && !analysis.settings().methods.is_empty()
            }
            Self::Open => analysis.chosen().is_some(),
            Self::ExportTable | Self::ExportChart => analysis.samples().next().is_some(),
        }
    }

    pub fn run(self, state: &mut UiState) {
        state.switch_to(if self == Self::Open { Workspace::Level } else { Workspace::Analysis });
        match self {
            Self::Sample => state.editor.with_task(AnalysisTask::start),
            Self::Open => {
                state.editor.tasks.get::<AnalysisTask>().open_chosen(&mut state.editor.document);
            }
            Self::ExportTable => state.editor.files.ask_path(PathRequest::ExportMetrics),
            Self::ExportChart => state.wants_chart = true,
        }
    }
}
