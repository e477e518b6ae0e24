//! The export dialog.

use std::path::Path;

use egui::{ComboBox, Context, TextEdit, Ui};

use super::path_picker::typed_path;
use crate::editor::Editor;
use crate::editor::files::export::{self, ExportTask};
use crate::editor::files::export_form::{self, ExportForm};
use crate::editor::files::path_request::PathRequest;
use crate::formats::Format;
use crate::ui::widget;

pub fn ui(ctx: &Context, editor: &mut Editor) {
    let Some(mut form) = editor
        .tasks
        .get::<ExportTask>()
        .form()
        .cloned()
        .filter(|_| editor.files.question().is_none())
    else {
        return;
    };
    let answer = widget::modal(ctx, "Export", 520.0, |ui| {
        let shape = (form.format, form.is_folder());
        what_ui(ui, &mut form, editor);
        if shape != (form.format, form.is_folder()) {
            form.is_into_existing = false;
            form.match_extension();
        }
        contents_ui(ui, &mut form);
        if form.format.has_layers() {
            keeping_ui(ui, &mut form, editor);
        }
        path_ui(ui, &mut form, editor);
        let verb = match form.format {
            _ if !form.is_into_existing => "Export",
            Format::Ldtk => "Add to project",
            _ => "Draw into map",
        };
        widget::confirm(
            ui,
            verb,
            form.path.file_name().is_some()
                && !editor.tasks.get::<ExportTask>().is_exporting(editor.files.disk()),
        )
    });
    let answer = answer.unwrap_or(Some(false));
    let task = editor.tasks.get_mut::<ExportTask>();
    match task.form_mut() {
        Some(shown) if answer != Some(false) => *shown = form,
        _ => task.close(),
    }
    if answer == Some(true) {
        editor.with_files(export::start);
    }
}

fn what_ui(ui: &mut Ui, form: &mut ExportForm, editor: &Editor) {
    widget::setting(ui, "Format", "Typing another extension in the path changes it too.", |ui| {
        let formats = |ui: &mut Ui| {
            for &format in Format::ALL {
                ui.selectable_value(&mut form.format, format, format.title());
            }
        };
        let title =
            editor.tasks.get::<ExportTask>().form().map_or("", |shown| shown.format.title());
        ComboBox::from_id_salt("format")
            .selected_text(title)
            .width(220.0)
            .show_ui(ui, formats)
            .response
    });
    let count = editor.document.project().levels.len();
    if form.other_level.is_some() {
        widget::note(ui, "The linked segments, as a whole level with a start and a goal.");
    } else if count > 1 {
        ui.horizontal(|ui| {
            widget::setting(ui, "Levels", "Which levels of the project to write.", |ui| {
                ui.label("")
            });
            ui.radio_value(&mut form.is_all_levels, false, "This level");
            ui.radio_value(&mut form.is_all_levels, true, format!("All {count}"));
        });
    }
}

fn contents_ui(ui: &mut Ui, form: &mut ExportForm) {
    let how = match form.format {
        Format::Tmx | Format::Tmj => "as a polyline",
        Format::Png => "as a line",
        Format::Text => "as a path layer",
        Format::Json => "as a list of cells",
        Format::Csv => {
            return drop(widget::note(
                ui,
                "One number a cell: the tile's own in Tiled or LDtk, or its place in the palette.",
            ));
        }
        Format::Mario => {
            return drop(widget::note(
                ui,
                "Padded to 16 rows. Tiles that the framework lacks become the nearest that it has.",
            ));
        }
        Format::Ldtk | Format::Godot => return,
    };
    let options = &mut form.options;
    ui.horizontal(|ui| {
        ui.checkbox(&mut options.route, format!("Route {how}"));
        ui.checkbox(&mut options.solution, format!("Solution {how}"));
    });
    if form.format == Format::Text && (options.route || options.solution) {
        // Text has only one path layer.
        options.route &= !options.solution;
        ui.checkbox(&mut options.separate_path, "In a file of its own, and not as x in the level");
    }
}

fn keeping_ui(ui: &mut Ui, form: &mut ExportForm, editor: &Editor) {
    let is_ldtk = form.format == Format::Ldtk;
    if form.may_go_into_existing() {
        let words = if is_ldtk {
            "Add to an existing project"
        } else {
            "Draw into an existing map, keeping its other layers"
        };
        // A new map would replace the example that it is made like, which nobody wants by default.
        let is_new = !is_ldtk
            && export_form::format_of_maps(&editor.document).is_some()
            && editor.document.project_level().source.is_none();
        let own_file = export_form::maps_file(&editor.document)
            .filter(|file| form.is_for_same_editor(file))
            .filter(|_| !is_new);
        if ui.checkbox(&mut form.is_into_existing, words).changed() && form.is_into_existing {
            own_file.into_iter().for_each(|file| form.set_path(file.to_owned()));
        }
    }
    let words = match &form.kept_files(&editor.document)[..] {
        [] => None,
        [file] if is_ldtk => Some(format!("Put levels back where they were in {}", name_of(file))),
        [file] => Some(format!("Keep the other layers and objects of {}", name_of(file))),
        _ => Some("Keep the rest of the files that the levels came from".to_owned()),
    };
    if let Some(words) = words.filter(|_| is_ldtk || !form.is_into_existing) {
        ui.checkbox(&mut form.keeps_source, words);
    }
    let own = export_form::format_of_maps(&editor.document);
    if form.format == Format::Godot {
        let note = match own == Some(Format::Godot) {
            true => "Save it inside your Godot project, whose tile sets and scenes it uses.",
            false => "Only a game that was made from Godot scenes can write one.",
        };
        widget::note(ui, note);
    } else if let Some(own) = own {
        let note = match own.shares_editor_with(form.format) {
            true => "Every layer and object is written, as in the game's own maps.".to_owned(),
            false => format!(
                "Only plain shapes are written. For the game's art, choose {}.",
                own.title()
            ),
        };
        widget::note(ui, note);
    } else if is_ldtk && export_form::is_from_ldtk(editor.document.game()) {
        widget::note(ui, "The level goes in the game's layer, and LDtk's rules draw its art.");
    } else if is_ldtk || editor.document.game().definition().source.is_none() {
        widget::note(
            ui,
            "The game's tileset is written beside the file, so that it opens ready to edit.",
        );
    }
}

fn path_ui(ui: &mut Ui, form: &mut ExportForm, editor: &mut Editor) {
    let label = ui.label(if form.is_folder() { "Folder path" } else { "File path" });
    // The field keeps its own text, so that `~` and quotes are not rewritten as they are typed.
    let id = egui::Id::unique("export path");
    let typed =
        ui.data(|data| data.get_temp::<String>(id)).filter(|text| typed_path(text) == form.path);
    let mut text = typed.unwrap_or_else(|| form.path.display().to_string());
    ui.horizontal(|ui| {
        widget::from_right(ui, |ui| {
            if ui.button("Browse…").clicked() {
                editor.files.ask_path(match form.format {
                    _ if form.is_folder() => PathRequest::ExportFolder,
                    _ if form.is_into_existing => PathRequest::ExportInto,
                    format => PathRequest::ExportFile(format),
                });
            }
            if widget::text_field(ui, TextEdit::singleline(&mut text).id(id))
                .labelled_by(label.id)
                .changed()
            {
                form.set_path(typed_path(&text));
            }
        });
    });
    ui.data_mut(|data| data.insert_temp(id, text));
}

fn name_of(file: &Path) -> String {
    file.file_name().unwrap_or_default().display().to_string()
}
