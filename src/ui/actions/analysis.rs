//! The commands of the Analysis workspace.

use crate::editor::Errand;
use crate::ui::command::Command;
use crate::ui::state::{Desk, Workspace};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnalysisCommand {
    Sample,
    Open,
    ExportTable,
    ExportChart,
}

impl From<AnalysisCommand> for Command {
    fn from(command: AnalysisCommand) -> Self {
        Self::Analysis(command)
    }
}

impl AnalysisCommand {
    pub const ALL: [Self; 4] = [Self::Sample, Self::Open, Self::ExportTable, Self::ExportChart];

    #[rustfmt::skip]
    pub fn label_and_help(self) -> (&'static str, &'static str) {
        match self {
            Self::Sample => ("Sample and measure levels", "Make many levels with each chosen method, and plot them beside the examples (expressive range)."),
            Self::Open => ("Open the chosen sample", "Add the level that was clicked in a chart to the project."),
            Self::ExportTable => ("Export metrics as CSV…", "A row for each sampled level and each example."),
            Self::ExportChart => ("Export chart as PNG…", "The chart as it is on the screen."),
        }
    }

    pub fn is_enabled(self, desk: &Desk) -> bool {
        let (editor, study) = (&desk.editor, &desk.editor.study);
        match self {
            Self::Sample => editor.has_read_examples() && !study.plan.methods.is_empty(),
            Self::Open => study.chosen.is_some(),
            Self::ExportTable | Self::ExportChart => study.samples().next().is_some(),
        }
    }

    pub fn run(self, desk: &mut Desk) {
        desk.editor.play = None;
        desk.workspace = if self == Self::Open { Workspace::Level } else { Workspace::Analysis };
        match self {
            Self::Sample => desk.editor.start_study(),
            Self::Open => desk.editor.open_sample(),
            Self::ExportTable => desk.editor.ask_path(Errand::ExportMeasures),
            Self::ExportChart => desk.wants_chart = true,
        }
    }
}
