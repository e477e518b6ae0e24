//! When each command can be used, and what it does.

use egui::{Context, ViewportCommand};

use crate::editor::{Errand, Export, Intent, Layer, Tool};
use crate::game::Game;
use crate::generate::{Method, NO_REPAIR, NO_ROUTES};
use crate::link::NO_SEGMENTS;
use crate::project::GameSource;
use crate::ui::command::Command;
use crate::ui::dialogs::Dialog;
use crate::ui::state::{Desk, Workspace};
use crate::ui::training_window::NetworkCommand;

pub fn run_queued(ctx: &Context, desk: &mut Desk) {
    if Command::Workspace(desk.workspace).obstacle(desk.editor.game()).is_some() {
        desk.workspace = Workspace::Level;
    }
    for command in std::mem::take(&mut desk.commands) {
        if command.is_enabled(desk) {
            command.run(ctx, desk);
            ctx.request_repaint();
        }
    }
}

impl Command {
    pub fn is_enabled(self, desk: &Desk) -> bool {
        let editor = &desk.editor;
        let (document, levels) = (editor.document(), editor.project().levels.len());
        let report = editor.checked().map(|checked| &checked.report);
        let has_game = editor.project().game.missing.is_none();
        let has_selection = editor.selection().is_some();
        match self {
            Self::ExportLevels if desk.workspace == Workspace::Segments => {
                editor.linked().is_some()
            }
            _ if desk.workspace != Workspace::Level && self.needs_canvas() => false,
            _ if self.obstacle(editor.game()).is_some() => false,
            Self::Undo => document.position() > 0,
            Self::Redo => document.position() + 1 < document.len(),
            Self::Cut | Self::Copy | Self::Delete => has_selection,
            Self::Flip(_) => has_selection || editor.toolbox.is_pasting(),
            Self::Tool(Tool::Stamp) => !editor.game().structures().is_empty(),
            Self::DeleteLevel | Self::NextLevel | Self::PreviousLevel => levels > 1,
            Self::MoveLevelLeft => document.current() > 0,
            Self::MoveLevelRight => document.current() + 1 < levels,
            Self::Insert(_) | Self::Remove(_) => desk.here().is_some(),
            Self::ReverseRoute | Self::ClearRoute | Self::Export(Export::Route) => {
                !editor.level().route.is_empty()
            }
            Self::AdoptSolution | Self::WatchSolution => {
                report.is_some_and(|report| report.solution.is_some())
            }
            Self::Generate | Self::Reroll | Self::MoreVariations | Self::Play => has_game,
            Self::AddCorpusFolder | Self::LearnFromLevel | Self::ReloadCorpus => has_game,
            Self::RegenerateSelection => has_game && has_selection,
            Self::PlayFromHere | Self::Continue => has_game && desk.here().is_some(),
            Self::PatternLibrary => has_game,
            Self::StopEvolving => editor.evolving().is_some(),
            Self::CancelWork => editor.activity().is_some(),
            Self::FixAll => report.is_some_and(|report| !report.violations.is_empty()),
            Self::EditGame => editor.editable_game().is_some(),
            Self::Structure => editor.game().reading().is_some(),
            Self::UpgradeGame => editor.can_upgrade_game(),
            Self::ExportLevels => has_game,
            Self::ApplyFix => editor.proposal().is_some(),
            Self::Overlay(overlay) => overlay.suits(editor.game()),
            Self::Sections(command) => command.is_enabled(desk),
            Self::Network(command) => command.is_enabled(desk),
            Self::Segments(command) => command.is_enabled(desk),
            Self::Analysis(command) => command.is_enabled(desk),
            _ => true,
        }
    }

    /// Why it can never be used in a game, if that is so.
    pub fn obstacle(self, game: &Game) -> Option<&'static str> {
        match self {
            _ if !game.is_vgdl() => None,
            Self::Tool(Tool::Route) | Self::Layer(Layer::Path) => Some(NO_ROUTES),
            Self::ImportRoute | Self::AdoptSolution => Some(NO_ROUTES),
            Self::Layer(Layer::Section) | Self::Sections(_) => {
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
    pub fn is_on(self, desk: &Desk) -> Option<bool> {
        let (editor, preferences) = (&desk.editor, &desk.editor.preferences);
        match self {
            Self::Tool(tool) => Some(editor.toolbox.tool() == tool),
            Self::Layer(layer) => Some(editor.toolbox.layer() == layer),
            Self::LockPainted => Some(preferences.locks_painted_tiles),
            Self::Live => Some(preferences.is_live),
            Self::Grid => Some(preferences.shows_grid),
            Self::Structure => Some(desk.shows_structure),
            Self::Overlay(overlay) => Some(overlay.is_on(preferences)),
            Self::Workspace(workspace) => Some(desk.workspace == workspace),
            Self::Theme(theme) => Some(preferences.theme == theme),
            _ => None,
        }
    }

    fn run(self, ctx: &Context, desk: &mut Desk) {
        let (here, editor) = (desk.here(), &mut desk.editor);
        let (current, levels) = (editor.document().current(), editor.project().levels.len());
        match self {
            Self::New => editor.request(Intent::New(editor.project().game.source.clone())),
            Self::NewIn(game) => editor.request(Intent::New(GameSource::Builtin(game.into()))),
            Self::NewFromGameFile => editor.ask_path(Errand::NewFromGameFile),
            Self::Open => editor.ask_path(Errand::Open),
            Self::Save => editor.save(),
            Self::SaveAs => editor.ask_path(Errand::SaveAs),
            Self::ImportLevel => editor.ask_path(Errand::ImportLevel),
            Self::ImportRoute => editor.ask_path(Errand::ImportRoute),
            Self::Export(export) => editor.ask_path(Errand::Export(export)),
            Self::ExportLevels => begin_export(desk),
            Self::NewGame => editor.offer_examples([]),
            Self::EditGame => editor.edit_game(),
            Self::UpgradeGame => editor.upgrade_game(),
            Self::Quit => editor.request(Intent::Quit),

            Self::Undo => editor.undo(),
            Self::Redo => editor.redo(),
            Self::Cut => editor.cut().into_iter().for_each(|text| ctx.copy_text(text)),
            Self::Copy => editor.copy().into_iter().for_each(|text| ctx.copy_text(text)),
            Self::Paste => ctx.send_viewport_cmd(ViewportCommand::RequestPaste),
            Self::Delete => editor.delete_selected(),
            Self::SelectAll => editor.select(Some(editor.level().size().region())),
            Self::BackOut => back_out(desk),
            Self::Flip(flip) => editor.flip(flip),
            Self::Lock => editor.set_locks(true),
            Self::Unlock => editor.set_locks(false),
            Self::LockPainted => editor.preferences.locks_painted_tiles ^= true,

            Self::Tool(tool) => editor.toolbox.take(tool),
            Self::Layer(layer) => editor.toolbox.activate(layer),
            Self::LargerBrush => editor.toolbox.grow_brush(1),
            Self::SmallerBrush => editor.toolbox.grow_brush(-1),

            Self::AddLevel => editor.add_level(),
            Self::DuplicateLevel => editor.duplicate_level(),
            Self::RenameLevel => desk.dialog = Some(Dialog::rename(editor)),
            Self::DeleteLevel => editor.delete_level(),
            Self::NextLevel => editor.show_level((current + 1) % levels),
            Self::PreviousLevel => editor.show_level((current + levels - 1) % levels),
            Self::MoveLevelLeft => editor.move_level(-1),
            Self::MoveLevelRight => editor.move_level(1),
            Self::Resize => desk.dialog = Some(Dialog::resize(editor)),
            Self::Insert(lines) => here.into_iter().for_each(|at| editor.insert_lines(lines, at)),
            Self::Remove(lines) => here.into_iter().for_each(|at| editor.delete_lines(lines, at)),
            Self::AdoptSolution => editor.adopt_solution(),
            Self::ReverseRoute => editor.reverse_route(),
            Self::ClearRoute => editor.clear_route(),

            Self::Generate => editor.generate(),
            Self::Reroll => editor.reroll(),
            Self::RegenerateSelection => editor.regenerate_selection(),
            Self::Continue => here.into_iter().for_each(|at| editor.continue_from(at)),
            Self::MoreVariations => editor.more_variations(),
            Self::Live => editor.preferences.is_live ^= true,
            Self::AddCorpusFolder => editor.ask_path(Errand::AddCorpus),
            Self::LearnFromLevel => editor.learn_from_level(),
            Self::ReloadCorpus => editor.reload_corpus(),
            Self::PatternLibrary => desk.dialog = Some(Dialog::PatternLibrary(Default::default())),
            Self::StopEvolving => editor.stop_evolving(),
            Self::CancelWork => editor.cancel_work(),

            Self::Play => editor.start_play(None),
            Self::PlayFromHere => editor.start_play(desk.hovered.or(here.map(|at| at.centre()))),
            Self::WatchSolution => editor.replay.toggle(),
            Self::FixAll => editor.propose_fix(None),
            Self::ApplyFix => editor.apply_fix(),

            Self::Sections(command) => command.run(desk),
            Self::Network(command) => command.run(desk),
            Self::Segments(command) => command.run(desk),
            Self::Analysis(command) => command.run(desk),

            Self::Workspace(workspace) => (editor.play, desk.workspace) = (None, workspace),
            Self::ZoomIn => desk.camera.step_zoom(1),
            Self::ZoomOut => desk.camera.step_zoom(-1),
            Self::Fit => desk.camera.fit(),
            Self::Grid => editor.preferences.shows_grid ^= true,
            Self::Structure => desk.shows_structure ^= true,
            Self::Overlay(overlay) => overlay.toggle(&mut editor.preferences),
            Self::Theme(theme) => editor.preferences.theme = theme,

            Self::Palette => desk.dialog = Some(Dialog::Palette(Default::default())),
            Self::Shortcuts => desk.dialog = Some(Dialog::Shortcuts),
        }
    }
}

fn back_out(desk: &mut Desk) {
    desk.spotlight = None;
    desk.editor.back_out();
}

/// Export is for whatever is in sight: the linked segments, or the project's levels.
fn begin_export(desk: &mut Desk) {
    let is_linking = desk.workspace == Workspace::Segments;
    desk.editor.begin_export(is_linking.then(|| desk.editor.linked_level()).flatten());
}
