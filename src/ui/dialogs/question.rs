//! The questions that the editor asks before it could lose anything.

use std::path::Path;
use std::time::SystemTime;

use egui::Context;

use crate::editor::Editor;
use crate::editor::files::question::{Answer, Question};
use crate::ui::widget;

/// The words of a question, with the labels for yes, no and cancel.
struct QuestionText {
    title: &'static str,
    body: String,
    answers: [&'static str; 3],
    /// What Enter means. It never destroys anything.
    safest: Answer,
}

pub fn ui(ctx: &Context, editor: &mut Editor) {
    let Some(QuestionText { title, body, answers, safest }) = question_text(editor) else { return };
    let answer = widget::modal(ctx, title, 420.0, |ui| {
        ui.label(body);
        widget::dialog_buttons(ui, |ui| {
            let mut pressed = None;
            for (answer, text) in [Answer::Yes, Answer::No, Answer::Cancel].into_iter().zip(answers)
            {
                let is_pressed = if answer == safest {
                    widget::default_button(ui, text)
                } else {
                    ui.button(text).clicked()
                };
                pressed = pressed.or(is_pressed.then_some(answer));
            }
            pressed
        })
    });
    if let Some(answer) = answer.unwrap_or(Some(Answer::Cancel)) {
        editor.with_files(|files, cx| files.answer(answer, cx));
        ctx.request_repaint();
    }
}

fn question_text(editor: &Editor) -> Option<QuestionText> {
    Some(match editor.files.question()? {
        Question::Path(_) => return None,
        Question::SaveProject(_) => QuestionText {
            title: "Save your changes?",
            body: format!("\"{}\" has changes that are not saved.", editor.files.project_name()),
            answers: ["Save", "Don't save", "Cancel"],
            safest: Answer::Yes,
        },
        Question::ChangedOnDisk(path) => QuestionText {
            title: "The file has changed on disk",
            body: format!(
                "Something else has written {} since you opened or saved it. \
                 Overwriting it loses those changes.",
                path.display()
            ),
            answers: ["Overwrite", "Save under another name", "Cancel"],
            safest: Answer::No,
        },
        Question::ReplaceFile(_, path) => QuestionText {
            title: "Replace the file?",
            body: format!("{} already exists.", path.display()),
            answers: ["Replace", "Choose another name", "Cancel"],
            safest: Answer::No,
        },
        Question::ReplaceFiles(_, paths) => QuestionText {
            title: if paths.len() == 1 { "Replace the file?" } else { "Replace the files?" },
            body: match &paths[..] {
                [first, _, ..] => {
                    format!("{} and {} more already exist.", first.display(), paths.len() - 1)
                }
                _ => format!("{} already exists.", paths.first()?.display()),
            },
            answers: ["Replace", "Choose another name", "Cancel"],
            safest: Answer::No,
        },
        Question::SaveGame(_) => QuestionText {
            title: "Save the game?",
            body: "The game has changes that are not saved.".into(),
            answers: ["Save", "Don't save", "Keep editing"],
            safest: Answer::Yes,
        },
        Question::MapChanged(conflict) => QuestionText {
            title: "The map has changed on both sides",
            body: format!(
                "Another program has saved \"{}\", and you have changed it here too. Which do you want to go on with? The other stays here as a copy, in a tab of its own.",
                conflict.theirs.name
            ),
            answers: ["Keep mine", "Take the file's", "Decide later"],
            safest: Answer::Yes,
        },
        Question::Recover(work) => QuestionText {
            title: "Recover unsaved work?",
            body: format!(
                "Waytile closed before {} was saved. There is a copy from {}, with {}.",
                work.origin
                    .as_ref()
                    .map(|file| &file.path)
                    .or(work.opened_maps.keys().next())
                    .map_or("an untitled project".into(), |path| name_of(path)),
                age(work.written),
                widget::counted(
                    work.project.levels.len(),
                    &format!("{} level", work.project.game.loaded.title())
                ),
            ),
            answers: ["Recover", "Discard it", "Decide later"],
            safest: Answer::Yes,
        },
    })
}

fn name_of(path: &Path) -> String {
    format!("\"{}\"", path.file_name().unwrap_or_default().display())
}

fn age(then: SystemTime) -> String {
    match then.elapsed().map_or(0, |age| age.as_secs() as usize / 60) {
        0 => "a moment ago".into(),
        minutes @ ..120 => widget::counted(minutes, "minute") + " ago",
        minutes @ ..2880 => widget::counted(minutes / 60, "hour") + " ago",
        minutes => widget::counted(minutes / 1440, "day") + " ago",
    }
}
