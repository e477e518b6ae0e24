//! The strip of all examples, with their verdicts.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Rect, ScrollArea, Ui, Vec2, vec2};

use crate::editor::files::path_request::PathRequest;
use crate::editor::workspaces::game::{GameEditor, GamePreview};
use crate::solve::Verdict;
use crate::ui::icon::Icon;
use crate::ui::paint::map_textures::MapOfGame;
use crate::ui::state::UiState;
use crate::ui::{theme, widget};

const THUMBNAIL: Vec2 = vec2(116.0, 62.0);

/// Gives the example that was clicked.
pub fn ui(ui: &mut Ui, state: &mut UiState, preview: &GamePreview, shown: usize) -> Option<usize> {
    let (theme, reports) = (theme::of(ui), state.editor.tasks.get::<GameEditor>().reports());
    let verdicts: Vec<_> = reports.unwrap_or(&[]).iter().map(|report| report.verdict).collect();
    ui.horizontal(|ui| {
        widget::heading(ui, &widget::counted(preview.levels.len(), "example"));
        widget::from_right(ui, |ui| {
            for (words, request) in [
                ("Add folder…", PathRequest::AddExampleFolder),
                ("Add file…", PathRequest::AddExamples),
            ] {
                if ui
                    .button(words)
                    .on_hover_text("More examples, or a legend. They can be dropped here too.")
                    .clicked()
                {
                    state.editor.files.ask_path(request);
                }
            }
        });
    });
    let mut clicked = None;
    let mut thumbnail_ui = |ui: &mut Ui, index: usize| {
        let (name, level) = (&preview.built.examples[index].name, &preview.levels[index]);
        let (response, text) =
            widget::choice(ui, THUMBNAIL + vec2(8.0, 26.0), name, index == shown);
        if !ui.is_rect_visible(response.rect) {
            return;
        }
        let picture = Rect::from_min_size(response.rect.min + Vec2::splat(4.0), THUMBNAIL);
        let (game, whole) = (&preview.built.game, level.size().region());
        if let Some(map) = &preview.built.examples[index].map {
            let source = MapOfGame { map, game };
            state.maps.paint_thumbnail(ui, picture, state.editor.tasks.get_mut(), source, whole);
        } else {
            state.thumbnails.paint(ui, picture, game, level, whole);
        }
        let badge = Rect::from_min_size(picture.left_bottom() + vec2(0.0, 4.0), Vec2::splat(14.0));
        match verdicts.get(index) {
            Some(Verdict::Playable) => Icon::GOOD.paint(ui.painter(), badge, theme.good),
            Some(Verdict::Unplayable) => Icon::BAD.paint(ui.painter(), badge, theme.bad),
            _ => Icon::UNSURE.paint(ui.painter(), badge, theme.faint),
        }
        let font = egui::FontId::proportional(11.5);
        let mut words = LayoutJob::simple_singleline(name.clone(), font, text);
        words.wrap = TextWrapping::truncate_at_width(THUMBNAIL.x - badge.width() - 4.0);
        let words = ui.painter().layout_job(words);
        let corner = badge.right_center() + vec2(4.0, -words.size().y / 2.0);
        ui.painter().galley(corner, words, text);
        if response.on_hover_text(name).clicked() {
            clicked = Some(index);
        }
    };
    ScrollArea::horizontal().show(ui, |ui| {
        ui.horizontal(|ui| (0..preview.levels.len()).for_each(|index| thumbnail_ui(ui, index)));
    });
    clicked
}
