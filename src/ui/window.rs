//! The shell around the workspace, and the order of a frame.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use egui::{Context, Ui, ViewportCommand};

use super::analysis::AnalysisWorkspace;
use super::dialogs::path_picker::PathPicker;
use super::dialogs::{self, export, question};
use super::game_screen::GameScreen;
use super::level::LevelWorkspace;
use super::segments::SegmentsWorkspace;
use super::state::{Desk, Workspace};
use super::{command, menu_bar, status_bar, theme, training_window};
use crate::editor::{Editor, Intent};
use crate::formats::paths::has_extension;
use crate::formats::storage::preferences::UserFolders;
use crate::formats::storage::project;
use crate::jobs::Wake;

/// How often a progress bar moves.
const PROGRESS_FRAME: Duration = Duration::from_millis(100);

type Failure = Box<dyn Error + Send + Sync>;

/// The editor's window.
pub struct Window {
    pub(super) desk: Desk,
    level: LevelWorkspace,
    segments: SegmentsWorkspace,
    analysis: AnalysisWorkspace,
    game: GameScreen,
    picker: PathPicker,
    pub(super) title: String,
}

impl Window {
    /// A window that keeps its own files in `home` and never opens a system dialog.
    pub fn headless(ctx: &Context, home: &Path, file: Option<PathBuf>) -> Result<Self, Failure> {
        Self::new(ctx, UserFolders::at(home), PathPicker::in_window(), file)
    }

    pub(super) fn new(
        ctx: &Context,
        home: UserFolders,
        picker: PathPicker,
        file: Option<PathBuf>,
    ) -> Result<Self, Failure> {
        theme::install(ctx);
        let waker = ctx.clone();
        let wake: Wake = Arc::new(move || waker.request_repaint());
        let mut editor = Editor::new(home, &wake)?;
        if let Some(file) = file {
            editor.receive_argument(file);
        }
        editor.offer_recovery();
        let (level, segments, analysis, game) = Default::default();
        Ok(Self {
            desk: Desk::new(editor),
            level,
            segments,
            analysis,
            game,
            picker,
            title: String::new(),
        })
    }

    /// Whether any background work is running.
    pub fn is_busy(&self) -> bool {
        self.desk.editor.is_busy()
    }

    /// Keeps the editor's work going. It is called even while the window is hidden.
    pub fn tend(&mut self, ctx: &Context) {
        let (editor, now) = (&mut self.desk.editor, ctx.input(|input| input.time));
        editor.update(now);
        if editor.may_quit() {
            ctx.send_viewport_cmd(ViewportCommand::Close);
        } else if ctx.input(|input| input.viewport().close_requested()) {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            editor.request(Intent::Quit);
        }
        if editor.is_busy() {
            ctx.request_repaint_after(PROGRESS_FRAME);
        }
        if let Some(alarm) = editor.next_alarm() {
            ctx.request_repaint_after(Duration::from_secs_f64((alarm - now).max(0.0)));
        }
    }

    /// Builds one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let (ctx, desk) = (ui.ctx().clone(), &mut self.desk);
        theme::follow(&ctx, desk.editor.preferences.theme);
        if !desk.is_modal() {
            let has_project = desk.editor.workshop.is_none();
            if has_project {
                command::read_keys(&ctx, desk);
            }
            for file in ctx.input(|input| input.raw.dropped_files.clone()) {
                let is_project = has_extension(file.path(), project::EXTENSION);
                if desk.workspace == Workspace::Segments && has_project && !is_project {
                    desk.editor.import_segments(file.path().to_owned());
                } else {
                    desk.editor.receive_dropped(file.path());
                }
            }
        }
        command::run_queued(&ctx, desk);

        if desk.editor.workshop.is_some() {
            self.game.ui(ui, desk);
        } else {
            menu_bar::bar_ui(ui, desk);
            status_bar::bar_ui(ui, desk);
            match desk.workspace {
                Workspace::Level => self.level.ui(ui, desk),
                Workspace::Segments => self.segments.ui(ui, desk),
                Workspace::Analysis => self.analysis.ui(ui, desk),
            }
            training_window::ui(&ctx, desk);
        }
        status_bar::notices_ui(&ctx, desk);
        dialogs::ui(&ctx, desk);
        export::ui(&ctx, &mut desk.editor);
        question::ui(&ctx, &mut desk.editor);
        self.picker.ui(&ctx, &mut desk.editor);

        command::run_queued(&ctx, desk);
        if !ctx.input(|input| input.pointer.any_down()) {
            desk.editor.finish_adjusting();
        }
        desk.thumbnails.forget_unused();
        desk.maps.forget_unused();
        // What this frame's input asked for starts now, and not a frame later.
        let shown = (desk.editor.document().revision(), desk.editor.activity().is_some());
        self.tend(&ctx);
        let editor = &self.desk.editor;
        if shown != (editor.document().revision(), editor.activity().is_some()) {
            ctx.request_repaint();
        }
        self.retitle(&ctx);
    }

    fn retitle(&mut self, ctx: &Context) {
        let editor = &self.desk.editor;
        let mark = if editor.document().is_modified() { "*" } else { "" };
        let title = format!("{}{mark} - Waytile", editor.name());
        if title != self.title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

impl eframe::App for Window {
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        self.tend(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.desk.editor.shut_down();
    }
}
