//! The commands of one feature each. [`Command`] holds them as a group.

use super::Command;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectionCommand {
    Sample,
    Keep,
    Clear,
    Pick,
    Remove,
    Automatic,
}

impl SectionCommand {
    pub const ALL: [Self; 6] =
        [Self::Sample, Self::Keep, Self::Clear, Self::Pick, Self::Remove, Self::Automatic];

    #[rustfmt::skip]
    pub fn label_and_help(self) -> (&'static str, &'static str) {
        match self {
            Self::Sample => ("New layout", "Paint every chunk with a section, as the examples arrange theirs (sample the high-level map)."),
            Self::Keep => ("Keep this layout", "Paint every chunk with the section that it is like, so that a reroll changes only the details."),
            Self::Clear => ("Clear sections", "Leave every section to the generator."),
            Self::Pick => ("Add selection as a section", "Make a section of the chunk at the selection's bottom left corner (a manual hierarchy)."),
            Self::Remove => ("Remove this section", "Take the chosen section out of the palette."),
            Self::Automatic => ("Find sections for me", "Forget the picked sections and what is painted with them, and cluster the examples again."),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NetworkCommand {
    Show,
    Train,
    Stop,
    UntilEnd,
    Forget,
    Load,
    Save,
}

impl From<NetworkCommand> for Command {
    fn from(command: NetworkCommand) -> Self {
        Self::Network(command)
    }
}

impl NetworkCommand {
    /// Those that mean nothing to the other methods.
    pub const OF_NETWORKS: [Self; 5] =
        [Self::Show, Self::Train, Self::Stop, Self::UntilEnd, Self::Forget];

    #[rustfmt::skip]
    pub fn label_and_help(self) -> (&'static str, &'static str) {
        match self {
            Self::Show => ("Train a network…", "Teach a neural network (an LSTM) the style of your examples."),
            Self::Train => ("Start training", "Train a network on the examples in the Corpus panel. You can go on editing meanwhile."),
            Self::Stop => ("Stop training", "Stop now, and use the best network so far."),
            Self::UntilEnd => ("Grow until the end", "Grow the level afresh, and let the network decide how long it is."),
            Self::Forget => ("Forget my network", "Go back to the network that came with the game. It can be undone."),
            Self::Load => ("Load model…", "Use a model that was saved here, or by `waytile train`."),
            Self::Save => ("Save model…", "Write the model that is in use, for another project or for `waytile generate --model`."),
        }
    }
}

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
            Self::Breed => ("Invent segments", "Make new segments, from flat to bumpy and from easy to hard. Those of maps are laid out of pieces, and others are bred (Gram-Elites)."),
            Self::CutExamples => ("Cut examples into segments", "Add each piece of the example levels that can be crossed."),
            Self::ImportFile => ("Import a segment…", "Add a level file to the library."),
            Self::ImportFolder => ("Import a folder of segments…", "Add every level in a folder to the library."),
            Self::AddSelection => ("Add selection as a segment", "Add what is selected in the Level workspace or, with no selection, the whole level."),
            Self::ClearLibrary => ("Empty the library", "Remove every segment. The timeline stays."),
            Self::Walk => ("Pick segments for me", "Fill the timeline by walking from each segment to a similar one that it links to."),
            Self::ClearTimeline => ("Clear the timeline", "Start another row of segments."),
            Self::SendToLevel => ("Send segments to a level", "Add the linked segments to the project as a level, with a start and a goal."),
            Self::SaveAsSegment => ("Save linked segments as one…", "A text file of the linked segments with no padding, to use as a segment again."),
        }
    }
}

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
}
