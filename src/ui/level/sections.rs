//! The palette of clustered sections.

use std::sync::Arc;

use egui::{Align2, FontId, Rect, Ui, Vec2, vec2};

use crate::editor::tasks::learning::LearningTask;
use crate::generate::Clusters;
use crate::ui::actions::widgets::buttons_ui;
use crate::ui::command::{Command, SectionCommand};
use crate::ui::paint::sprites::colour;
use crate::ui::state::UiState;
use crate::ui::theme::mark;
use crate::ui::widget;

const COLUMNS: f32 = 5.0;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    widget::section(ui, "Section");
    match state.editor.tasks.get::<LearningTask>().clusters().cloned() {
        Some(clusters) => medoids_ui(ui, state, &clusters),
        None => drop(widget::note(ui, "The sections appear once the examples have been learned.")),
    }
    widget::note(ui, "A chunk that you paint grows like its picture.");
    ui.spacing_mut().item_spacing.y = 3.0;
    buttons_ui(ui, state, &SectionCommand::ALL.map(Command::Sections));
}

fn medoids_ui(ui: &mut Ui, state: &mut UiState, clusters: &Clusters) {
    let game = Arc::clone(state.editor.document.game());
    let size = (ui.available_width() / COLUMNS).floor() - 4.0;
    let side = size / f32::from(clusters.side());
    let (sheet, toolbox) =
        (state.sprites.sheet(ui.ctx(), &game, side), &mut state.editor.tools.toolbox);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = Vec2::ZERO;
        for (section, tiles) in clusters.medoids() {
            let name = format!("Section {}", section.letter());
            let (response, rect) =
                widget::swatch(ui, Vec2::splat(size), &name, toolbox.section == section);
            let painter = ui.painter();
            painter.rect_filled(rect, 0, colour(game.art().background()));
            for (cell, _) in tiles.iter() {
                let corner = rect.min + vec2(cell.x as f32, cell.y as f32) * side;
                for sprite in game.art().sprites_at(cell, |near| tiles.get(near)) {
                    sheet.paint(
                        painter,
                        sprite,
                        Rect::from_min_size(corner, Vec2::splat(side)),
                        false,
                    );
                }
            }
            let tag = Rect::from_min_size(rect.min, vec2(10.0, 11.0));
            painter.rect_filled(tag, 0, mark::DARK_EDGE);
            let (font, tint) = (FontId::proportional(10.0), mark::PLAIN);
            painter.text(tag.center(), Align2::CENTER_CENTER, section.letter(), font, tint);
            if response.on_hover_text(name).clicked() {
                toolbox.choose_section(section);
            }
        }
    });
}
