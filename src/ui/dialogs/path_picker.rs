//! Asking for a path: with the system's dialog, or where there is none, with a text field.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use egui::{Context, TextEdit};

use crate::editor::{Answer, Editor, Errand, Pick, Question};
use crate::jobs::{Job, Worker};
use crate::ui::widget;

pub struct PathPicker {
    has_system_dialog: bool,
    asking: Option<Asking>,
}

enum Asking {
    /// On a thread of its own, so that the window goes on painting and autosaving.
    System(Job<Option<PathBuf>>),
    Typed(String),
}

/// With no portal and no zenity, rfd answers as if Cancel were pressed, and only its log tells.
struct DialogWatch {
    has_failed: AtomicBool,
}

static DIALOG_WATCH: DialogWatch = DialogWatch { has_failed: AtomicBool::new(false) };

impl log::Log for DialogWatch {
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
        Self { has_system_dialog: log::set_logger(&DIALOG_WATCH).is_ok(), asking: None }
    }

    pub fn in_window() -> Self {
        Self { has_system_dialog: false, asking: None }
    }

    pub fn ui(&mut self, ctx: &Context, editor: &mut Editor) {
        let Some(Question::Path(errand)) = editor.question() else { return };
        let errand = errand.clone();
        let asking = self.asking.take().unwrap_or_else(|| self.begin(ctx, editor, &errand));
        self.asking = match asking {
            Asking::Typed(text) => typed_ui(ctx, editor, &errand, text).map(Asking::Typed),
            Asking::System(job) => self.system_ui(ctx, editor, &errand, job).map(Asking::System),
        };
        if self.asking.is_none() {
            ctx.request_repaint();
        }
    }

    fn begin(&self, ctx: &Context, editor: &Editor, errand: &Errand) -> Asking {
        let (folder, name) = editor.suggestion(errand);
        let waker = ctx.clone();
        if self.has_system_dialog
            && let Ok(worker) = Worker::new("dialog", Arc::new(move || waker.request_repaint()))
        {
            let errand = errand.clone();
            return Asking::System(
                worker.start("Choosing a file", move |_| ask_system(&errand, &folder, name)),
            );
        }
        Asking::Typed(folder.join(name.unwrap_or_default()).display().to_string())
    }

    /// Gives the job back while the dialog is open.
    fn system_ui(
        &mut self,
        ctx: &Context,
        editor: &mut Editor,
        errand: &Errand,
        job: Job<Option<PathBuf>>,
    ) -> Option<Job<Option<PathBuf>>> {
        match job.poll() {
            Some(Ok(Some(path))) => editor.answer_path(&path, true),
            Some(Ok(None)) if !DIALOG_WATCH.has_failed.load(Ordering::Relaxed) => {
                editor.answer(Answer::Cancel);
            }
            Some(_) => self.has_system_dialog = false,
            None => {
                let wants_field = widget::modal(ctx, errand.title(), 360.0, |ui| {
                    ui.label("Choose in the system's dialog.");
                    widget::dialog_buttons(ui, |ui| ui.button("Type a path instead").clicked())
                });
                match wants_field {
                    Some(false) => return Some(job),
                    Some(true) => self.has_system_dialog = false,
                    None => editor.answer(Answer::Cancel),
                }
            }
        }
        None
    }
}

fn ask_system(errand: &Errand, folder: &Path, name: Option<String>) -> Option<PathBuf> {
    let dialog = rfd::FileDialog::new().set_title(errand.title()).set_directory(folder);
    match errand.pick() {
        Pick::File(extensions) => dialog
            .add_filter(extensions.join(", "), extensions)
            .add_filter("All files", &["*"])
            .pick_file(),
        Pick::NewFile(extension) => dialog
            .add_filter(extension, &[extension])
            .set_file_name(name.unwrap_or_default())
            .save_file(),
        Pick::Folder => dialog.pick_folder(),
    }
}

/// Gives the text back while the dialog is open.
fn typed_ui(
    ctx: &Context,
    editor: &mut Editor,
    errand: &Errand,
    mut text: String,
) -> Option<String> {
    let (name, verb) = match errand.pick() {
        Pick::File(_) => ("File path", "Open"),
        Pick::NewFile(_) => ("File path", "Save"),
        Pick::Folder => ("Folder path", "Choose"),
    };
    let is_confirmed = widget::modal(ctx, errand.title(), 520.0, |ui| {
        let label = ui.label(name);
        widget::text_field(ui, TextEdit::singleline(&mut text)).labelled_by(label.id);
        widget::confirm(ui, verb, !text.trim().is_empty())
    });
    match is_confirmed {
        Some(None) => return Some(text),
        Some(Some(true)) => editor.answer_path(&typed_path(&text), false),
        Some(Some(false)) | None => editor.answer(Answer::Cancel),
    }
    None
}

/// A path as people type and paste it: perhaps in quotes, perhaps from `~`.
pub fn typed_path(text: &str) -> PathBuf {
    let path = Path::new(text.trim().trim_matches('"'));
    let in_home = path.strip_prefix("~").ok().zip(std::env::home_dir());
    in_home.map_or_else(|| path.to_owned(), |(rest, home)| home.join(rest))
}
