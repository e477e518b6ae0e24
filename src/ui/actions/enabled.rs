//! When each command can be used, and whether a switch is on.

use crate::editor::document::layers::LevelLayer;
use crate::editor::files::export_form;
use crate::editor::files::path_request::QuickExport;
use crate::editor::tasks::growth::GrowthTask;
use crate::editor::tools::toolbox::Tool;
use crate::editor::workspaces::game;
use crate::game::Game;
use crate::generate::{Method, NO_REPAIR, NO_ROUTES};
use crate::link::NO_SEGMENTS;
use crate::ui::command::{Command, NetworkCommand};
use crate::ui::state::UiState;
use crate::ui::workspace::Workspace;

impl Command {
    pub fn is_enabled(self, state: &UiState) -> bool {
        let editor = &state.editor;
        let (history, levels) = (editor.document.history(), editor.document.project().levels.len());
        let report = editor.checked().map(|checked| &checked.report);
        let has_game = editor.document.has_game();
        let has_selection = editor.document.selection().is_some();
        match self {
            Self::ExportLevels if state.workspace == Workspace::Segments => {
                editor.linked_segments().is_some()
            }
            Self::PlainStructure => editor.document.game().reading().is_some(),
            _ if state.workspace != Workspace::Level && self.needs_canvas() => false,
            _ if self.why_unavailable(editor.document.game()).is_some() => false,
            Self::Undo => history.position() > 0,
            Self::Redo => history.position() + 1 < history.len(),
            Self::Cut | Self::Copy => has_selection,
            Self::SavePiece => has_selection && editor.document.map().is_some(),
            Self::Delete => has_selection || editor.document.selected_object().is_some(),
            Self::OpenIn(tool) => {
                export_form::maps_file(&editor.document).is_some()
                    && export_form::likeliest_format(&editor.document).authoring_tool()
                        == Some(tool)
            }
            Self::Flip(_) => has_selection || editor.tools.toolbox.is_pasting(),
            Self::Tool(Tool::Stamp) => !editor.document.game().structures().is_empty(),
            Self::DeleteLevel | Self::NextLevel | Self::PreviousLevel => levels > 1,
            Self::MoveLevelLeft => history.level_index() > 0,
            Self::MoveLevelRight => history.level_index() + 1 < levels,
            Self::Insert(_) | Self::Remove(_) => state.here().is_some(),
            Self::ReverseRoute | Self::ClearRoute | Self::QuickExport(QuickExport::Route) => {
                !editor.document.level().route.is_empty()
            }
            Self::UseSolutionAsRoute | Self::WatchSolution => {
                report.is_some_and(|report| report.solution.is_some())
            }
            Self::Generate | Self::Reroll | Self::Remix | Self::MoreVariations | Self::Play => {
                has_game
            }
            Self::AddCorpusFolder | Self::LearnFromLevel | Self::ReloadCorpus => has_game,
            Self::PlayFromHere | Self::Continue => has_game && state.here().is_some(),
            Self::PatternLibrary => has_game,
            Self::AddSeries => has_game && !editor.document.game().is_vgdl(),
            Self::StopEvolving => editor.tasks.get::<GrowthTask>().running_evolution().is_some(),
            Self::CancelWork => editor.tasks.progress().is_some(),
            Self::FixAll => report.is_some_and(|report| !report.violations.is_empty()),
            Self::EditGame => game::editable_folder(&editor.document).is_some(),
            Self::UpgradeGame => game::can_upgrade(&editor.document),
            Self::ExportLevels => has_game,
            Self::ApplyFix => editor.proposed_fix().is_some(),
            Self::Overlay(overlay) => overlay.suits(editor.document.game()),
            Self::Sections(command) => command.is_enabled(state),
            Self::Network(command) => command.is_enabled(state),
            Self::Segments(command) => command.is_enabled(state),
            Self::Analysis(command) => command.is_enabled(state),
            _ => true,
        }
    }

    /// Why it can never be used in a game, if that is so.
    pub fn why_unavailable(self, game: &Game) -> Option<&'static str> {
        match self {
            Self::Pieces | Self::SavePiece if game.maps().is_empty() => {
                Some("pieces are parts of Tiled, LDtk or Godot maps, and this game has none")
            }
            _ if !game.is_vgdl() => None,
            Self::Tool(Tool::Route) | Self::Layer(LevelLayer::Route) => Some(NO_ROUTES),
            Self::ImportRoute | Self::UseSolutionAsRoute => Some(NO_ROUTES),
            Self::Layer(LevelLayer::Sections) | Self::Sections(_) => {
                Some("patterns take no account of sections")
            }
            Self::Workspace(Workspace::Segments) | Self::Segments(_) => Some(NO_SEGMENTS),
            Self::FixAll => Some(NO_REPAIR),
            Self::Network(NetworkCommand::Load | NetworkCommand::Save) => None,
            Self::Network(_) => Method::Lstm.objection(game),
            _ => None,
        }
    }

    /// Whether it works on the level, and so must not run while the level is out of sight.
    fn needs_canvas(self) -> bool {
        use Command::*;
        let is_about_files =
            matches!(self, New | NewIn(_) | NewFromGameFile | Open | Save | SaveAs | Quit);
        let is_about_corpus = matches!(self, AddCorpusFolder | ReloadCorpus | CancelWork)
            || matches!(self, Network(command) if command != NetworkCommand::UntilEnd);
        let is_about_window = matches!(self, Workspace(_) | Theme(_) | Palette | Shortcuts);
        !(is_about_files
            || is_about_corpus
            || is_about_window
            || matches!(self, Undo | Redo | Segments(_) | Analysis(_)))
    }

    /// Whether it is in force, for a command that is a switch or one of several choices.
    pub fn is_on(self, state: &UiState) -> Option<bool> {
        let (editor, preferences) = (&state.editor, &state.editor.preferences);
        match self {
            Self::Tool(tool) => Some(editor.tools.toolbox.tool() == tool),
            Self::Layer(layer) => Some(
                (editor.tools.toolbox.layer(), editor.tools.toolbox.map_layer()) == (layer, None),
            ),
            Self::LockPainted => Some(preferences.locks_painted_tiles),
            Self::GrowWhileDrawing => Some(preferences.is_live),
            Self::Grid => Some(preferences.shows_grid),
            Self::PlainStructure => Some(state.shows_structure),
            Self::Overlay(overlay) => Some(overlay.is_on(preferences)),
            Self::Workspace(workspace) => Some(state.workspace == workspace),
            Self::Theme(theme) => Some(preferences.theme == theme),
            _ => None,
        }
    }
}
