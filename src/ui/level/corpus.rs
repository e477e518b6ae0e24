//! The Corpus page: the example levels that the generator learns from.

use egui::{Checkbox, Label, Pos2, Rect, StrokeKind, Ui, Vec2, vec2};

use crate::editor::{Errand, Shelf, Source, Specimen};
use crate::project::ProjectLevel;
use crate::ui::command::Command;
use crate::ui::icon::Icon;
use crate::ui::state::Desk;
use crate::ui::{theme, widget};

const IN_A_ROW: usize = 3;

pub fn ui(ui: &mut Ui, desk: &mut Desk) {
    ui.horizontal(|ui| {
        Command::AddCorpusFolder.button(ui, desk, "Add folder…");
        Command::LearnFromLevel.button(ui, desk, "Add this level");
        Command::ReloadCorpus.button(ui, desk, "Reload");
    });
    let shelves = desk.editor.shelves();
    let help = match &*shelves {
        [] if desk.editor.game().is_vgdl() => {
            "Levels are built of the built-in games' patterns. Add a folder of VGDL games or of this game's levels, or this level."
        }
        [] => "There is nothing to learn from yet. Add a folder of text levels, or this level.",
        _ => "Levels grow in the style of these. Click one to leave it out, or to bring it back.",
    };
    widget::note(ui, help);
    super::scrolling(ui, "corpus", |ui| shelves.iter().for_each(|shelf| shelf_ui(ui, desk, shelf)));
}

fn shelf_ui(ui: &mut Ui, desk: &mut Desk, shelf: &Shelf) {
    ui.horizontal(|ui| widget::from_right(ui, |ui| title_ui(ui, desk, shelf)));
    if let Some(error) = &shelf.failure {
        ui.colored_label(theme::of(ui).bad, error.to_string());
        if let Source::Path(path) = &shelf.source
            && ui.button("Locate…").clicked()
        {
            desk.editor.ask_path(Errand::LocateCorpus(path.clone()));
        }
    }
    if let Some(library) = &shelf.patterns {
        let (levels, games) = (
            widget::counted(library.levels(), "level"),
            widget::counted(library.games(), "VGDL game"),
        );
        widget::note(ui, format!("The patterns of {levels} of {games}, for the pattern methods."));
    }
    if !shelf.skipped.is_empty() {
        let text = format!(
            "{} skipped; point here to see why.",
            widget::counted(shelf.skipped.len(), "file")
        );
        widget::note(ui, text).on_hover_ui(|ui| {
            shelf
                .skipped
                .iter()
                .take(10)
                .for_each(|error| drop(widget::note(ui, error.to_string())));
        });
    }
    let width = ((ui.available_width() + 6.0) / IN_A_ROW as f32 - 6.0).floor();
    let size = vec2(width, (width * 0.69).round());
    for row in shelf.specimens.chunks(IN_A_ROW) {
        if ui.is_rect_visible(Rect::from_min_size(ui.cursor().min, size)) {
            ui.horizontal(|ui| {
                row.iter().for_each(|specimen| specimen_ui(ui, desk, specimen, size));
            });
        } else {
            ui.allocate_space(size);
        }
    }
}

fn title_ui(ui: &mut Ui, desk: &mut Desk, shelf: &Shelf) {
    let editor = &mut desk.editor;
    let name = match &shelf.source {
        Source::StarterLevels if editor.game().reading().is_some() => "The game's maps".into(),
        Source::StarterLevels => "Starter levels".into(),
        Source::OwnLevels => "From this project".into(),
        Source::Path(path) => path.file_name().unwrap_or_default().display().to_string(),
    };
    let action = format!("Remove \"{name}\" from the corpus");
    if shelf.source != Source::StarterLevels
        && widget::icon_button(ui, Icon::CROSS, &action, false).on_hover_text(action).clicked()
    {
        editor.remove_from_corpus(&shelf.source);
    }
    if shelf.patterns.is_some() {
        widget::from_left(ui, |ui| ui.add(Label::new(name).truncate()));
        return;
    }
    let total = shelf.specimens.len();
    let included = shelf.specimens.iter().filter(|it| it.is_in(&editor.project().corpus)).count();
    ui.add(Label::new(egui::RichText::new(format!("{included} of {total}")).weak()));
    widget::from_left(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        let mut has_all = included == total;
        let checkbox =
            Checkbox::new(&mut has_all, name).indeterminate((1..total).contains(&included));
        if ui.add(checkbox).changed() {
            let ids: Vec<_> = shelf.specimens.iter().map(|specimen| specimen.id.clone()).collect();
            editor.set_included(&ids, has_all);
        }
    });
}

fn specimen_ui(ui: &mut Ui, desk: &mut Desk, specimen: &Specimen, size: Vec2) {
    let (ProjectLevel { name, level, map, .. }, theme) = (&specimen.design, theme::of(ui));
    let is_included = specimen.is_in(&desk.editor.project().corpus);
    let (response, _) = widget::choice(ui, size, name, is_included);
    let (rect, start) = (response.rect, Pos2::new(0.0, f32::MAX));
    desk.paint_thumbnail(ui, rect, (level, map.as_ref()), (level.size().region(), start));
    if !is_included {
        ui.painter().rect_filled(rect, 3, theme.panel.gamma_multiply(0.8));
        Icon::CROSS.paint(
            ui.painter(),
            Rect::from_center_size(rect.center(), Vec2::splat(20.0)),
            theme.faint,
        );
    }
    if response.hovered() {
        ui.painter().rect_stroke(rect, 3, (2.0, theme.accent), StrokeKind::Inside);
    }
    if response.on_hover_text(format!("{name}, {}", level.size())).clicked() {
        desk.editor.set_included(std::slice::from_ref(&specimen.id), !is_included);
    }
}
