//! The Corpus page: the example levels that the generator learns from.

use egui::{Checkbox, Label, Rect, StrokeKind, Ui, Vec2, vec2};

use crate::editor::Editor;
use crate::editor::document::corpus::{self, ExampleSource};
use crate::editor::document::levels;
use crate::editor::files::path_request::PathRequest;
use crate::editor::tasks::examples::{CorpusExample, ExampleGroup};
use crate::editor::tasks::growth::GrowthTask;
use crate::editor::tasks::learning::LearningTask;
use crate::project::{ExampleId, ProjectLevel};
use crate::ui::command::Command;
use crate::ui::icon::Icon;
use crate::ui::state::UiState;
use crate::ui::{theme, widget};

const IN_A_ROW: usize = 3;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    ui.horizontal(|ui| {
        Command::AddCorpusFolder.button(ui, state, "Add folder…");
        Command::LearnFromLevel.button(ui, state, "Add this level");
        Command::ReloadCorpus.button(ui, state, "Reload");
    });
    let groups = state.editor.tasks.get::<LearningTask>().example_groups();
    let help = match &*groups {
        [] if state.editor.document.game().is_vgdl() => {
            "Levels are built of the built-in games' patterns. Add a folder of VGDL games or of this game's levels, or this level."
        }
        [] => "There is nothing to learn from yet. Add a folder of text levels, or this level.",
        _ => {
            "Levels grow in the style of these. Click one to leave it out or bring it back, and right click it to remix it."
        }
    };
    widget::note(ui, help);
    super::scrolling(ui, "corpus", |ui| groups.iter().for_each(|group| group_ui(ui, state, group)));
}

fn group_ui(ui: &mut Ui, state: &mut UiState, group: &ExampleGroup) {
    ui.horizontal(|ui| widget::from_right(ui, |ui| title_ui(ui, state, group)));
    if let Some(error) = &group.failure {
        ui.colored_label(theme::of(ui).bad, error.to_string());
        if let ExampleSource::Path(path) = &group.source
            && ui.button("Locate…").clicked()
        {
            state.editor.files.ask_path(PathRequest::LocateCorpus(path.clone()));
        }
    }
    if let Some(library) = &group.patterns {
        let (levels, games) = (
            widget::counted(library.levels(), "level"),
            widget::counted(library.games(), "VGDL game"),
        );
        widget::note(ui, format!("The patterns of {levels} of {games}, for the pattern methods."));
    }
    if !group.skipped.is_empty() {
        let text = format!(
            "{} skipped; point here to see why.",
            widget::counted(group.skipped.len(), "file")
        );
        widget::note(ui, text).on_hover_ui(|ui| {
            group
                .skipped
                .iter()
                .take(10)
                .for_each(|error| drop(widget::note(ui, error.to_string())));
        });
    }
    let width = ((ui.available_width() + 6.0) / IN_A_ROW as f32 - 6.0).floor();
    let size = vec2(width, (width * 0.69).round());
    for row in group.examples.chunks(IN_A_ROW) {
        if ui.is_rect_visible(Rect::from_min_size(ui.cursor().min, size)) {
            ui.horizontal(|ui| {
                row.iter().for_each(|example| example_ui(ui, state, example, size));
            });
        } else {
            ui.allocate_space(size);
        }
    }
}

fn title_ui(ui: &mut Ui, state: &mut UiState, group: &ExampleGroup) {
    let editor = &mut state.editor;
    let name = match &group.source {
        ExampleSource::StarterLevels if editor.document.game().reading().is_some() => {
            "The game's maps".into()
        }
        ExampleSource::StarterLevels => "Starter levels".into(),
        ExampleSource::OwnLevels => "From this project".into(),
        ExampleSource::Path(path) => path.file_name().unwrap_or_default().display().to_string(),
    };
    let action = format!("Remove \"{name}\" from the corpus");
    if group.source != ExampleSource::StarterLevels
        && widget::icon_button(ui, Icon::CROSS, &action, false).on_hover_text(action).clicked()
    {
        corpus::remove(&mut editor.document, &group.source);
    }
    if group.patterns.is_some() {
        widget::from_left(ui, |ui| ui.add(Label::new(name).truncate()));
        return;
    }
    let total = group.examples.len();
    let included = group
        .examples
        .iter()
        .filter(|it| it.is_included(&editor.document.project().corpus))
        .count();
    ui.add(Label::new(egui::RichText::new(format!("{included} of {total}")).weak()));
    widget::from_left(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        let mut has_all = included == total;
        let checkbox =
            Checkbox::new(&mut has_all, name).indeterminate((1..total).contains(&included));
        if ui.add(checkbox).changed() {
            let ids: Vec<_> = group.examples.iter().map(|example| example.id.clone()).collect();
            set_included(editor, &ids, has_all);
        }
    });
}

fn example_ui(ui: &mut Ui, state: &mut UiState, example: &CorpusExample, size: Vec2) {
    let (ProjectLevel { name, level, map, .. }, theme) = (&example.project_level, theme::of(ui));
    let is_included = example.is_included(&state.editor.document.project().corpus);
    let (response, _) = widget::choice(ui, size, name, is_included);
    let rect = response.rect;
    state.paint_thumbnail(ui, rect, (level, map.as_ref()), level.size().region());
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
    response.context_menu(|ui| {
        if ui.button("Remix as a new level").clicked() {
            let copy = ProjectLevel { source: None, ..example.project_level.clone() };
            levels::append(&mut state.editor.document, "Add level", [copy]);
            state.editor.with_task(GrowthTask::remix);
        }
    });
    if response.on_hover_text(format!("{name}, {}", level.size())).clicked() {
        set_included(&mut state.editor, std::slice::from_ref(&example.id), !is_included);
    }
}

fn set_included(editor: &mut Editor, ids: &[ExampleId], included: bool) {
    let groups = editor.tasks.get::<LearningTask>().example_groups();
    let all = groups.iter().flat_map(|group| &group.examples).map(|example| &example.id);
    corpus::set_included(&mut editor.document, ids, included, all);
}
