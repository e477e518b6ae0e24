//! The commands that train, keep and use models.

use crate::editor::Errand;
use crate::ui::command::Command;
use crate::ui::state::Desk;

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

    pub fn is_enabled(self, desk: &Desk) -> bool {
        let editor = &desk.editor;
        let is_training = editor.coaching.progress().is_some();
        match self {
            Self::Show | Self::Load => editor.project().game.missing.is_none(),
            Self::Train => !is_training && editor.has_read_examples(),
            Self::Stop => is_training,
            Self::UntilEnd => editor.network().is_some(),
            Self::Forget => editor.project().network.is_some(),
            Self::Save => editor.model().is_some(),
        }
    }

    pub fn run(self, desk: &mut Desk) {
        desk.shows_training |= matches!(self, Self::Show | Self::Train);
        let editor = &mut desk.editor;
        match self {
            Self::Show => {}
            Self::Train => editor.start_training(),
            Self::Stop => editor.stop_training(),
            Self::UntilEnd => editor.grow_until_end(),
            Self::Forget => editor.forget_network(),
            Self::Load => editor.ask_path(Errand::LoadModel),
            Self::Save => editor.ask_path(Errand::SaveModel),
        }
    }
}
