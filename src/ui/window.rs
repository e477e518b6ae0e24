//! The window: it holds the panels, and sets the order of a frame.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use egui::{Context, Ui, ViewportCommand};

use super::analysis::AnalysisWorkspace;
use super::dialogs::{Dialogs, PathPicker};
use super::game_screen::GameScreen;
use super::level::LevelWorkspace;
use super::segments::SegmentsWorkspace;
use super::state::UiState;
use super::workspace::Workspace;
use super::{actions, menu_bar, overview, status_bar, theme, training_window};
use crate::editor::Editor;
use crate::editor::files::question::NextProject;
use crate::editor::files::{Files, import};
use crate::editor::workspaces::game::GameEditor;
use crate::formats::builtin;
use crate::formats::paths::has_extension;
use crate::formats::storage::preferences::UserFolders;
use crate::formats::storage::project;
use crate::jobs::WakeCallback;
use crate::map::LayerVisibility;

/// How often a progress bar moves.
const PROGRESS_FRAME: Duration = Duration::from_millis(100);

type WindowError = Box<dyn Error + Send + Sync>;

/// The editor's window.
pub struct Window {
    pub(super) state: UiState,
    level: LevelWorkspace,
    segments: SegmentsWorkspace,
    analysis: AnalysisWorkspace,
    game: GameScreen,
    dialogs: Dialogs,
    pub(super) title: String,
}

impl Window {
    /// A window that keeps its own files in `home` and never opens a system dialog. With no file
    /// it starts in the first tile game, which has no maps to draw.
    pub fn headless(
        ctx: &Context,
        home: &Path,
        file: Option<PathBuf>,
    ) -> Result<Self, WindowError> {
        Self::new(ctx, UserFolders::at(home), PathPicker::in_window(), builtin::NAMES[0], file)
    }

    pub(super) fn new(
        ctx: &Context,
        home: UserFolders,
        picker: PathPicker,
        first_game: &str,
        file: Option<PathBuf>,
    ) -> Result<Self, WindowError> {
        theme::install(ctx);
        let waker = ctx.clone();
        let wake: WakeCallback = Arc::new(move || waker.request_repaint());
        let mut editor = Editor::new(first_game, home, &wake)?;
        if let Some(file) = file {
            editor.with_files(|files, cx| files.open_argument(file, cx));
        }
        editor.files.offer_recovery();
        let (level, segments, analysis, game) = Default::default();
        Ok(Self {
            state: UiState::new(editor),
            level,
            segments,
            analysis,
            game,
            dialogs: Dialogs::new(picker),
            title: String::new(),
        })
    }

    /// Whether any background work is running.
    pub fn is_busy(&self) -> bool {
        self.state.editor.is_busy()
    }

    /// Keeps the editor's work going. It is called even while the window is hidden.
    pub fn update(&mut self, ctx: &Context) {
        let (editor, now) = (&mut self.state.editor, ctx.input(|input| input.time));
        if let Some(inside) = ctx.input(|input| input.viewport().inner_rect) {
            let size = inside.size() * ctx.zoom_factor();
            editor.preferences.window_size = [size.x, size.y].map(|it| it.round() as u16);
        }
        editor.update(now);
        if editor.files.may_quit() {
            ctx.send_viewport_cmd(ViewportCommand::Close);
        } else if ctx.input(|input| input.viewport().close_requested()) {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            editor.with_files(|files, cx| files.leave_project(NextProject::Quit, cx));
        }
        if editor.is_busy() {
            ctx.request_repaint_after(PROGRESS_FRAME);
        }
        if let Some(due) = editor.next_update() {
            ctx.request_repaint_after(Duration::from_secs_f64((due - now).max(0.0)));
        }
    }

    /// Builds one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let (ctx, state) = (ui.ctx().clone(), &mut self.state);
        theme::follow(&ctx, state.editor.preferences.theme);
        if !state.is_modal() {
            let has_project = !state.editor.tasks.get::<GameEditor>().is_open();
            if has_project {
                actions::read_keys(&ctx, state);
            }
            for file in ctx.input(|input| input.raw.dropped_files.clone()) {
                let is_project = has_extension(file.path(), project::EXTENSION);
                if state.workspace == Workspace::Segments && has_project && !is_project {
                    import::segments(
                        &mut state.editor.files,
                        file.path().to_owned(),
                        &state.editor.document,
                    );
                } else {
                    state.editor.with_files(|files, cx| files.open_dropped(file.path(), cx));
                }
            }
        }
        actions::run_queued(&ctx, state);

        if state.editor.tasks.get::<GameEditor>().is_open() {
            state.maps.visibility = LayerVisibility::default();
            self.game.ui(ui, state);
        } else {
            state.maps.visibility.clone_from(state.editor.document.map_visibility());
            menu_bar::bar_ui(ui, state);
            status_bar::bar_ui(ui, state);
            match state.workspace {
                Workspace::Level => self.level.ui(ui, state),
                Workspace::Segments => self.segments.ui(ui, state),
                Workspace::Analysis => self.analysis.ui(ui, state),
                Workspace::Overview => overview::ui(ui, state),
            }
            training_window::ui(&ctx, state);
        }
        status_bar::notices_ui(&ctx, state);
        self.dialogs.ui(&ctx, state);

        actions::run_queued(&ctx, state);
        if !ctx.input(|input| input.pointer.any_down()) {
            state.editor.document.finish_adjusting();
        }
        state.thumbnails.forget_unused();
        state.maps.forget_unused();
        // What this frame's input asked for starts now, and not a frame later.
        let shown =
            (state.editor.document.history().revision(), state.editor.tasks.progress().is_some());
        self.update(&ctx);
        let editor = &self.state.editor;
        if shown != (editor.document.history().revision(), editor.tasks.progress().is_some()) {
            ctx.request_repaint();
        }
        self.retitle(&ctx);
    }

    fn retitle(&mut self, ctx: &Context) {
        let editor = &self.state.editor;
        let mark = if editor.document.history().is_modified() { "*" } else { "" };
        let title = format!("{}{mark} - Waytile", editor.files.project_name());
        if title != self.title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

impl eframe::App for Window {
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        self.update(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.state.editor.with_files(Files::shut_down);
    }
}
