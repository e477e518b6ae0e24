//! Asking for a path: with the system's dialog, or where there is none, with a text field.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use egui::{Context, TextEdit};

use crate::editor::Editor;
use crate::editor::files::path_request::{self, PathKind, PathRequest};
use crate::editor::files::question::{Answer, Question};
use crate::jobs::{Job, Worker};
use crate::ui::widget;

pub struct PathPicker {
    has_system_dialog: bool,
    asking: Option<PickerState>,
}

enum PickerState {
    /// On a thread of its own, so that the window goes on painting and autosaving.
    System(Job<Option<PathBuf>>),
    Typed(String),
}

/// A logger that notices when the system has no file dialog. On Linux with neither a desktop portal
/// nor zenity, rfd answers as if Cancel were pressed, and reports the cause only in its log.
struct DialogFailureLog {
    has_failed: AtomicBool,
}

static DIALOG_FAILURE_LOG: DialogFailureLog =
    DialogFailureLog { has_failed: AtomicBool::new(false) };

impl log::Log for DialogFailureLog {
    fn enabled(&self, about: &log::Metadata<'_>) -> bool {
        about.level() == log::Level::Error && about.target().starts_with("rfd")
    }

    fn log(&self, record: &log::Record<'_>) {
        if self.enabled(record.metadata()) && record.args().to_string().contains("zenity") {
            self.has_failed.store(true, Ordering::Relaxed);
        }
    }

    fn flush(&self) {}
}

impl PathPicker {
    pub fn native() -> Self {
        log::set_max_level(log::LevelFilter::Error);
        Self { has_system_dialog: log::set_logger(&DIALOG_FAILURE_LOG).is_ok(), asking: None }
    }

    pub fn in_window() -> Self {
        Self { has_system_dialog: false, asking: None }
    }

    pub fn ui(&mut self, ctx: &Context, editor: &mut Editor) {
        let Some(Question::Path(request)) = editor.files.question() else { return };
        let request = request.clone();
        let asking = self.asking.take().unwrap_or_else(|| self.begin(ctx, editor, &request));
        self.asking = match asking {
            PickerState::Typed(text) => {
                typed_ui(ctx, editor, &request, text).map(PickerState::Typed)
            }
            PickerState::System(job) => {
                self.system_ui(ctx, editor, &request, job).map(PickerState::System)
            }
        };
        if self.asking.is_none() {
            ctx.request_repaint();
        }
    }

    fn begin(&self, ctx: &Context, editor: &mut Editor, request: &PathRequest) -> PickerState {
        let (folder, name) =
            editor.with_files(|files, cx| path_request::suggest(request, files, cx));
        let waker = ctx.clone();
        if self.has_system_dialog
            && let Ok(worker) = Worker::new("dialog", Arc::new(move || waker.request_repaint()))
        {
            let request = request.clone();
            return PickerState::System(
                worker.start("Choosing a file", move |_| ask_system(&request, &folder, name)),
            );
        }
        PickerState::Typed(folder.join(name.unwrap_or_default()).display().to_string())
    }

    /// Gives the job back while the dialog is open.
    fn system_ui(
        &mut self,
        ctx: &Context,
        editor: &mut Editor,
        request: &PathRequest,
        job: Job<Option<PathBuf>>,
    ) -> Option<Job<Option<PathBuf>>> {
        match job.poll() {
            Some(Ok(Some(path))) => {
                editor.with_files(|files, cx| files.answer_path(&path, true, cx));
            }
            Some(Ok(None)) if !DIALOG_FAILURE_LOG.has_failed.load(Ordering::Relaxed) => {
                editor.with_files(|files, cx| files.answer(Answer::Cancel, cx));
            }
            Some(_) => self.has_system_dialog = false,
            None => {
                let wants_field = widget::modal(ctx, request.title(), 360.0, |ui| {
                    ui.label("Choose in the system's dialog.");
                    widget::dialog_buttons(ui, |ui| ui.button("Type a path instead").clicked())
                });
                match wants_field {
                    Some(false) => return Some(job),
                    Some(true) => self.has_system_dialog = false,
                    None => editor.with_files(|files, cx| files.answer(Answer::Cancel, cx)),
                }
            }
        }
        None
    }
}

fn ask_system(request: &PathRequest, folder: &Path, name: Option<String>) -> Option<PathBuf> {
    let dialog = rfd::FileDialog::new().set_title(request.title()).set_directory(folder);
    match request.kind() {
        PathKind::File(extensions) => dialog
            .add_filter(extensions.join(", "), extensions)
            .add_filter("All files", &["*"])
            .pick_file(),
        PathKind::NewFile(extension) => dialog
            .add_filter(extension, &[extension])
            .set_file_name(name.unwrap_or_default())
            .save_file(),
        PathKind::Folder => dialog.pick_folder(),
    }
}

/// Gives the text back while the dialog is open.
fn typed_ui(
    ctx: &Context,
    editor: &mut Editor,
    request: &PathRequest,
    mut text: String,
) -> Option<String> {
    let (name, verb) = match request.kind() {
        PathKind::File(_) => ("File path", "Open"),
        PathKind::NewFile(_) => ("File path", "Save"),
        PathKind::Folder => ("Folder path", "Choose"),
    };
    let is_confirmed = widget::modal(ctx, request.title(), 520.0, |ui| {
        let label = ui.label(name);
        widget::text_field(ui, TextEdit::singleline(&mut text)).labelled_by(label.id);
        widget::confirm(ui, verb, !text.trim().is_empty())
    });
    match is_confirmed {
        Some(None) => return Some(text),
        Some(Some(true)) => {
            editor.with_files(|files, cx| files.answer_path(&typed_path(&text), false, cx));
        }
        Some(Some(false)) | None => editor.with_files(|files, cx| files.answer(Answer::Cancel, cx)),
    }
    None
}

/// A path as people type and paste it: perhaps in quotes, perhaps from `~`.
pub fn typed_path(text: &str) -> PathBuf {
    let path = Path::new(text.trim().trim_matches('"'));
    let in_home = path.strip_prefix("~").ok().zip(std::env::home_dir());
    in_home.map_or_else(|| path.to_owned(), |(rest, home)| home.join(rest))
}
