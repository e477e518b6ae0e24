//! What each command does.

use egui::{Context, ViewportCommand};

use crate::editor::Editor;
use crate::editor::document::{corpus, levels, map, reshape, route};
use crate::editor::files::export;
use crate::editor::files::path_request::PathRequest;
use crate::editor::files::question::NextProject;
use crate::editor::tasks::fix::FixTask;
use crate::editor::tasks::growth::GrowthTask;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::variations::VariationsTask;
use crate::editor::tools::selection;
use crate::editor::workspaces::game::GameEditor;
use crate::editor::workspaces::level::playtest::PlaytestTask;
use crate::editor::workspaces::level::replay::ReplayTask;
use crate::editor::workspaces::segments::timeline::TimelineTask;
use crate::level::Cell;
use crate::project::GameSource;
use crate::ui::command::Command;
use crate::ui::state::{DialogKind, UiState};
use crate::ui::workspace::Workspace;

pub fn run_queued(ctx: &Context, state: &mut UiState) {
    if Command::Workspace(state.workspace).why_unavailable(state.editor.document.game()).is_some() {
        state.workspace = Workspace::Level;
    }
    for command in std::mem::take(&mut state.commands) {
        if command.is_enabled(state) {
            command.run(ctx, state);
            state.editor.deliver_events();
            ctx.request_repaint();
        }
    }
}

impl Command {
    #[expect(clippy::too_many_lines, reason = "one match, so that no command can be left out")]
    fn run(self, ctx: &Context, state: &mut UiState) {
        let (here, editor) = (state.here(), &mut state.editor);
        let Editor { document, tools, files, notices, .. } = editor;
        let (current, levels) = (document.level_index(), document.project().levels.len());
        match self {
            Self::New => {
                let game = document.project().game.source.clone();
                leave(editor, NextProject::New(game));
            }
            Self::NewIn(game) => leave(editor, NextProject::New(GameSource::Builtin(game.into()))),
            Self::NewFromGameFile => files.ask_path(PathRequest::NewFromGameFile),
            Self::Open => files.ask_path(PathRequest::Open),
            Self::Save => files.save(),
            Self::SaveAs => files.ask_path(PathRequest::SaveAs),
            Self::OpenIn(tool) => editor.with_files(|files, cx| files.open_in(tool, cx)),
            Self::ImportLevel => files.ask_path(PathRequest::ImportLevel),
            Self::ImportRoute => files.ask_path(PathRequest::ImportRoute),
            Self::QuickExport(export) => files.ask_path(PathRequest::QuickExport(export)),
            Self::ExportLevels => begin_export(state),
            Self::NewGame => editor.tasks.get_mut::<GameEditor>().add_examples([]),
            Self::EditGame => editor.with_task(GameEditor::edit_game),
            Self::UpgradeGame => editor.with_task(GameEditor::upgrade_game),
            Self::Quit => leave(editor, NextProject::Quit),

            Self::Undo => document.undo(),
            Self::Redo => document.redo(),
            Self::Cut => {
                tools.clipboard.cut(document).into_iter().for_each(|text| ctx.copy_text(text));
            }
            Self::Copy => {
                tools.clipboard.copy(document).into_iter().for_each(|text| ctx.copy_text(text));
            }
            Self::Paste => ctx.send_viewport_cmd(ViewportCommand::RequestPaste),
            Self::Delete if document.selected_object().is_some() => {
                map::delete_object(document, notices);
            }
            Self::Delete => selection::clear(document, "Delete"),
            Self::SelectAll => {
                document.select(Some(document.level().size().region()));
            }
            Self::CancelOrDeselect => cancel_or_deselect(state),
            Self::Flip(flip) => tools.flip(flip, document, notices),
            Self::Lock => selection::set_locks(document, notices, true),
            Self::Unlock => selection::set_locks(document, notices, false),
            Self::LockPainted => editor.preferences.locks_painted_tiles ^= true,

            Self::Tool(tool) => tools.toolbox.set_tool(tool),
            Self::Layer(layer) => tools.toolbox.set_layer(layer),
            Self::LargerBrush => tools.toolbox.resize_brush(1),
            Self::SmallerBrush => tools.toolbox.resize_brush(-1),

            Self::AddLevel => levels::add(document),
            Self::AddSeries => state.dialog = Some(DialogKind::Series),
            Self::DuplicateLevel => levels::duplicate(document),
            Self::RenameLevel => state.dialog = Some(DialogKind::Rename),
            Self::DeleteLevel => levels::delete(document),
            Self::NextLevel => document.show_level((current + 1) % levels),
            Self::PreviousLevel => document.show_level((current + levels - 1) % levels),
            Self::MoveLevelLeft => levels::move_by(document, -1),
            Self::MoveLevelRight => levels::move_by(document, 1),
            Self::Resize => state.dialog = Some(DialogKind::Resize),
            Self::Insert(lines) => here.into_iter().for_each(|at| {
                reshape::insert_lines(document, notices, lines, at);
            }),
            Self::Remove(lines) => here.into_iter().for_each(|at| {
                reshape::delete_lines(document, notices, lines, at);
            }),
            Self::UseSolutionAsRoute => use_solution_as_route(editor),
            Self::ReverseRoute => route::reverse(document, notices),
            Self::ClearRoute => route::clear(document, notices),

            Self::Generate => editor.with_task(GrowthTask::generate),
            Self::Reroll => editor.with_task(GrowthTask::reroll),
            Self::Remix => editor.with_task(GrowthTask::remix),
            Self::Continue => here.into_iter().for_each(|at| {
                editor.with_task(|growth: &mut GrowthTask, cx| growth.continue_from(at, cx));
            }),
            Self::MoreVariations => editor.with_task(VariationsTask::more),
            Self::GrowWhileDrawing => editor.preferences.is_live ^= true,
            Self::AddCorpusFolder => files.ask_path(PathRequest::AddCorpus),
            Self::LearnFromLevel => corpus::add_current_level(document),
            Self::ReloadCorpus => editor.with_task(LearningTask::reload),
            Self::Pieces => state.dialog = Some(DialogKind::Pieces),
            Self::SavePiece => state.dialog = Some(DialogKind::SavePiece),
            Self::PatternLibrary => state.dialog = Some(DialogKind::PatternLibrary),
            Self::StopEvolving => editor.tasks.get_mut::<GrowthTask>().stop_evolving(),
            Self::CancelWork => editor.cancel_work(),

            Self::Play => start_playtest(editor, None),
            Self::PlayFromHere => {
                start_playtest(editor, state.hovered.or(here.map(|at| at.centre())));
            }
            Self::WatchSolution => editor.tasks.get_mut::<ReplayTask>().toggle(),
            Self::FixAll => editor.with_task(|fix: &mut FixTask, cx| fix.propose(None, cx)),
            Self::ApplyFix => editor.with_task(FixTask::apply),

            Self::Sections(command) => command.run(state),
            Self::Network(command) => command.run(state),
            Self::Segments(command) => command.run(state),
            Self::Analysis(command) => command.run(state),

            Self::Workspace(workspace) => state.switch_to(workspace),
            Self::ZoomIn => state.camera.step_zoom(1),
            Self::ZoomOut => state.camera.step_zoom(-1),
            Self::Fit => state.camera.fit(),
            Self::Grid => editor.preferences.shows_grid ^= true,
            Self::PlainStructure => state.shows_structure ^= true,
            Self::Overlay(overlay) => overlay.toggle(&mut editor.preferences),
            Self::Theme(theme) => editor.preferences.theme = theme,

            Self::Palette => state.dialog = Some(DialogKind::CommandPalette),
            Self::Shortcuts => state.dialog = Some(DialogKind::Shortcuts),
        }
    }
}

fn cancel_or_deselect(state: &mut UiState) {
    state.highlights.problem = None;
    state.editor.cancel_or_deselect();
}

/// Exports what is in view: the linked segments, or the project's levels.
fn begin_export(state: &mut UiState) {
    let is_linking = state.workspace == Workspace::Segments;
    let timeline = state.editor.tasks.get::<TimelineTask>();
    let linked = is_linking.then(|| timeline.linked_level(&state.editor.document)).flatten();
    state.editor.with_files(|files, cx| export::open_dialog(files, linked, cx));
}

fn start_playtest(editor: &mut Editor, from: Option<Cell>) {
    editor.with_task(|playtest: &mut PlaytestTask, cx| playtest.start(from, cx));
}

fn use_solution_as_route(editor: &mut Editor) {
    if let Some(solution) = editor.checked().and_then(|checked| checked.report.solution.clone()) {
        route::set_from_run(
            &mut editor.document,
            &mut editor.notices,
            "Use solution as route",
            solution.steps(),
        );
    }
}

fn leave(editor: &mut Editor, next: NextProject) {
    editor.with_files(|files, cx| files.leave_project(next, cx));
}
