//! The commands that work on the Sections layer.

use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::sections::SectionTask;
use crate::editor::{document, tools};
use crate::ui::command::SectionCommand;
use crate::ui::state::UiState;

impl SectionCommand {
    pub fn is_enabled(self, state: &UiState) -> bool {
        let editor = &state.editor;
        match (self, editor.tasks.get::<LearningTask>().clusters()) {
            (Self::Clear, _) => {
                editor.document.level().painted_sections().values().iter().any(Option::is_some)
            }
            (Self::Automatic, _) => !editor.document.project().corpus.picked.is_empty(),
            (_, None) => false,
            (Self::Sample | Self::Keep, Some(_)) => true,
            (Self::Pick, Some(_)) => editor.document.selection().is_some(),
            (Self::Remove, Some(clusters)) => {
                clusters.medoids().len() > 1 && clusters.has(editor.tools.toolbox.section)
            }
        }
    }

    pub fn run(self, state: &mut UiState) {
        let editor = &mut state.editor;
        match self {
            Self::Sample => editor.with_task(SectionTask::sample_layout),
            Self::Keep => editor.with_tools(|_, cx| {
                document::sections::keep_layout(cx.document, cx.notices, cx.sections);
            }),
            Self::Clear => document::sections::clear(&mut editor.document, &mut editor.notices),
            Self::Pick => editor.with_tools(|tools, cx| {
                tools::sections::add_from_selection(&mut tools.toolbox, cx);
            }),
            Self::Remove => editor
                .with_tools(|tools, cx| tools::sections::remove_chosen(&mut tools.toolbox, cx)),
            Self::Automatic => document::sections::forget_picked(&mut editor.document),
        }
    }
}
