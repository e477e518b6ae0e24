//! The commands that train, keep and use models.

use crate::editor::document::settings;
use crate::editor::files::path_request::PathRequest;
use crate::editor::tasks::Task;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::network::GrowToEndTask;
use crate::editor::tasks::training::TrainingTask;
use crate::ui::command::NetworkCommand;
use crate::ui::state::UiState;

impl NetworkCommand {
    pub fn is_enabled(self, state: &UiState) -> bool {
        let editor = &state.editor;
        let is_training = editor.tasks.get::<TrainingTask>().is_running();
        match self {
            Self::Show | Self::Load => editor.document.has_game(),
            Self::Train => !is_training && editor.tasks.get::<LearningTask>().has_read_examples(),
            Self::Stop => is_training,
            Self::UntilEnd => editor.tasks.get::<LearningTask>().network().is_some(),
            Self::Forget => editor.document.project().network.is_some(),
            Self::Save => editor.tasks.get::<LearningTask>().model().is_some(),
        }
    }

    pub fn run(self, state: &mut UiState) {
        state.shows_training |= matches!(self, Self::Show | Self::Train);
        let editor = &mut state.editor;
        match self {
            Self::Show => {}
            Self::Train => editor.with_task(TrainingTask::start),
            Self::Stop => editor.with_task(TrainingTask::cancel),
            Self::UntilEnd => editor.with_task(GrowToEndTask::start),
            Self::Forget => settings::forget_network(&mut editor.document),
            Self::Load => editor.files.ask_path(PathRequest::LoadModel),
            Self::Save => editor.files.ask_path(PathRequest::SaveModel),
        }
    }
}
