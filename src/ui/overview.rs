//! The Overview workspace: every level of the game, with its picture, verdict and difficulty.

mod curve;
mod world;

use std::collections::BTreeSet;

use egui::{
    Align2, CentralPanel, FontId, Frame, Label, Margin, Rect, ScrollArea, Sense, Ui, UiBuilder,
    Vec2, vec2,
};

use super::paint::level_texture::cell_rect;
use super::paint::strips::strips;
use super::state::UiState;
use super::theme::{self, mark};
use super::workspace::Workspace;
use super::{summary, widget};
use crate::editor::workspaces::overview::{OverviewEntry, OverviewTask};
use crate::solve::Verdict;

const NARROWEST_CARD: f32 = 290.0;
const PICTURE_HEIGHT: f32 = 150.0;
const TEXT_HEIGHT: f32 = 62.0;
const GAP: f32 = 12.0;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    state.editor.tasks.get_mut::<OverviewTask>().request();
    let entries = state.editor.tasks.get::<OverviewTask>().entries(&state.editor.document);
    let frame = Frame::new().fill(theme::of(ui).backdrop).inner_margin(Margin::symmetric(16, 12));
    CentralPanel::default().frame(frame).show(ui, |ui| {
        title_ui(ui, state);
        let clicked = match plane_ui(ui, state, &entries) {
            Some(plane) => world::ui(ui, state, &entries, plane),
            None => list_ui(ui, state, &entries),
        };
        if let Some(entry) = clicked {
            match entry.place {
                Some(place) => state.editor.document.show_level(place),
                None => {
                    state.editor.with_files(|files, cx| files.open_level(entry.level.clone(), cx));
                }
            }
            state.switch_to(Workspace::Level);
        }
    });
}

/// Offers each world that has several rooms in place of the list, and gives the one that is chosen.
fn plane_ui(ui: &mut Ui, state: &mut UiState, entries: &[OverviewEntry]) -> Option<(usize, i64)> {
    let all = Vec::from_iter(entries.iter().filter_map(|it| Some(it.in_world.as_ref()?.plane)));
    let planes = BTreeSet::from_iter(
        all.iter().copied().filter(|plane| all.iter().filter(|it| *it == plane).count() > 1),
    );
    let chosen = &mut state.overview_plane;
    chosen.take_if(|it| !planes.contains(it));
    if !planes.is_empty() {
        let name = |number| {
            if planes.len() == 1 { "World map".to_owned() } else { format!("World map {number}") }
        };
        let worlds = planes.iter().zip(1..).map(|(&plane, number)| (Some(plane), name(number)));
        ui.horizontal(|ui| {
            for (plane, name) in [(None, "Levels".to_owned())].into_iter().chain(worlds) {
                if widget::tab(ui, &name, *chosen == plane).clicked() {
                    *chosen = plane;
                }
            }
        });
    }
    *chosen
}

/// The curve and the cards. It gives the level that has been clicked, if one has.
fn list_ui<'a>(
    ui: &mut Ui,
    state: &mut UiState,
    entries: &'a [OverviewEntry],
) -> Option<&'a OverviewEntry> {
    // The curve is of the project's own levels or, if it has only one, of the game's.
    let (own, others) = entries.split_at(entries.partition_point(|it| it.place.is_some()));
    let in_order = if own.len() > 1 { own } else { others };
    ui.spacing_mut().item_spacing = Vec2::splat(GAP);
    let mut clicked = (in_order.len() > 1).then(|| curve::ui(ui, in_order)).flatten();
    let in_a_row = ((ui.available_width() + GAP) / (NARROWEST_CARD + GAP)).floor().max(1.0);
    let width = ((ui.available_width() + GAP) / in_a_row - GAP).floor() - 3.0;
    let size = vec2(width, PICTURE_HEIGHT + TEXT_HEIGHT);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for row in entries.chunks(in_a_row as usize) {
            ui.horizontal(|ui| {
                for entry in row {
                    clicked = clicked.or(card_ui(ui, state, entry, size).then_some(entry));
                }
            });
        }
    });
    clicked
}

fn title_ui(ui: &mut Ui, state: &mut UiState) {
    let task = state.editor.tasks.get_mut::<OverviewTask>();
    ui.horizontal(|ui| {
        ui.heading(state.editor.document.game().title());
        ui.weak("Click a level to open it.");
        if task.is_cancelled() && ui.button("Check the rest").clicked() {
            task.retry();
        }
    });
    for failure in task.failures() {
        ui.colored_label(theme::of(ui).bad, failure.to_string());
    }
    ui.add_space(4.0);
}

/// Says whether it has been clicked.
fn card_ui(ui: &mut Ui, state: &mut UiState, entry: &OverviewEntry, size: Vec2) -> bool {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Open {}", entry.level.name))
    });
    if ui.is_rect_visible(rect) {
        let theme = theme::of(ui);
        let is_lit = response.hovered() || entry.place == Some(state.editor.document.level_index());
        ui.painter().rect(
            rect,
            5,
            theme.panel,
            (1.0, if is_lit { theme.accent } else { theme.line }),
            egui::StrokeKind::Inside,
        );
        let (picture, text) = rect.shrink(8.0).split_top_bottom_at_y(rect.top() + PICTURE_HEIGHT);
        paint_level(ui, state, entry, picture);
        text_ui(
            &mut ui.new_child(
                UiBuilder::new()
                    .max_rect(text.with_min_y(text.top() + 6.0))
                    .layout(egui::Layout::default()),
            ),
            entry,
        );
    }
    response.clicked()
}

fn paint_level(ui: &Ui, state: &mut UiState, entry: &OverviewEntry, room: Rect) {
    let (level, map) = (&entry.level.level, entry.level.map.as_ref());
    state.paint_thumbnail(ui, room, (level, map), level.size().region());
    let report = entry
        .rating
        .as_ref()
        .map(|it| &it.checked.report)
        .filter(|it| it.verdict != Verdict::Playable);
    for problem in report.into_iter().flat_map(|it| it.violations.first()) {
        let cell = problem.region.centre();
        let Some((cells, rect)) =
            strips(level.size().region(), room).find(|it| it.0.contains(cell))
        else {
            continue;
        };
        let cells = cell_rect(cells);
        let place = rect.min
            + (cell_rect(problem.region).center() - cells.min) * rect.size() / cells.size();
        ui.painter_at(room).circle_stroke(place, 7.0, (2.0, mark::PROBLEM));
    }
}

fn text_ui(ui: &mut Ui, entry: &OverviewEntry) {
    ui.spacing_mut().item_spacing = vec2(5.0, 0.0);
    ui.style_mut().interaction.selectable_labels = false;
    ui.horizontal(|ui| {
        widget::from_right(ui, |ui| {
            let size = entry.level.level.size();
            ui.weak(format!(
                "{}{} × {}",
                if entry.place.is_some() { "Open · " } else { "" },
                size.width,
                size.height
            ));
            widget::from_left(ui, |ui| ui.add(Label::new(&entry.level.name).truncate()));
        });
    });
    ui.horizontal(|ui| {
        let Some(rating) = &entry.rating else { return drop(ui.weak("Not checked yet")) };
        let (icon, colour, text) = summary::of_report(ui, &rating.checked.report);
        widget::icon(ui, icon, 13.0, colour);
        ui.colored_label(colour, text);
        if let Some(difficulty) = rating.difficulty {
            widget::from_right(ui, |ui| difficulty_ui(ui, difficulty));
        }
    });
}

fn difficulty_ui(ui: &mut Ui, difficulty: f32) {
    let (rect, response) = ui.allocate_exact_size(vec2(104.0, 18.0), Sense::hover());
    let (theme, words) = (theme::of(ui), format!("Difficulty {difficulty:.2}"));
    ui.painter().rect_filled(rect, 3, theme.control);
    let colour = mark::ROUTE.lerp_to_gamma(mark::PROBLEM, difficulty).gamma_multiply(0.5);
    ui.painter().rect_filled(rect.with_max_x(rect.left() + rect.width() * difficulty), 3, colour);
    ui.painter().text(
        rect.center(),
        Align2::CENTER_CENTER,
        &words,
        FontId::proportional(11.5),
        theme.text,
    );
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, &words));
    response.on_hover_text("From 0 to 1: how hard the hardest fifth of the solution is.");
}
