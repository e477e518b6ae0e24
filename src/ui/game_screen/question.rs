//! One question at a time about what the maps could not say, with its answers as pictures.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Button, Color32, FontId, Rect, RichText, ScrollArea, Ui, Vec2, vec2};

use crate::draft::GameDraft;
use crate::editor::workspaces::game::{GameEditor, GamePreview};
use crate::game::{Game, QuestionTopic};
use crate::infer::{Answer, AnswerEffect, AnswerPicture};
use crate::level::Grid;
use crate::ui::paint::camera::CellView;
use crate::ui::paint::map_textures::{MapOfGame, MapSlot};
use crate::ui::paint::pen::CellPen;
use crate::ui::state::UiState;
use crate::ui::theme::{self, mark};
use crate::ui::widget;

const PICTURE: Vec2 = vec2(143.0, 91.0);

#[derive(Default)]
pub struct QuestionCard {
    /// The question that the designer has moved on to. Otherwise the first is shown.
    shown: Option<QuestionTopic>,
}

impl QuestionCard {
    /// Says whether an answer was taken whose numbers are to be entered under "The player".
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        state: &mut UiState,
        draft: &GameDraft,
        preview: &GamePreview,
    ) -> bool {
        let all = &preview.questions;
        let position = all.iter().position(|it| Some(it.topic) >= self.shown).unwrap_or(0);
        let Some(question) = all.get(position) else { return false };
        ui.horizontal(|ui| {
            widget::from_right(ui, |ui| {
                if all.len() > 1 {
                    let help =
                        "Leave it open. Until it is answered, verdicts say what they assume.";
                    if ui.button("Next question").on_hover_text(help).clicked() {
                        self.shown = all.get(position + 1).map(|it| it.topic);
                    }
                    ui.weak(format!("{} of {}", position + 1, all.len()));
                }
                let text = RichText::new(&question.text).size(14.5).color(theme::of(ui).accent);
                widget::from_left(ui, |ui| ui.add(egui::Label::new(text).truncate()));
            });
        });
        let mut chosen = None;
        let pictured = question.answers.iter().filter_map(|it| Some((it, it.picture.as_ref()?)));
        if pictured.clone().next().is_some() {
            ScrollArea::horizontal().id_salt("answers").show(ui, |ui| {
                ui.horizontal(|ui| {
                    for (answer, picture) in pictured {
                        let sources = (draft, &preview.built.game);
                        if pictured_answer_ui(ui, state, sources, answer, picture) {
                            chosen = Some(answer);
                        }
                    }
                });
            });
        }
        ui.horizontal_wrapped(|ui| {
            for answer in question.answers.iter().filter(|it| it.picture.is_none()) {
                let button =
                    ui.add(Button::new(&answer.label).wrap_mode(egui::TextWrapMode::Extend));
                let button = if answer.is_assumed { button.on_hover_text(ASSUMED) } else { button };
                chosen = chosen.or(button.clicked().then_some(answer));
            }
        });
        let Some(answer) = chosen else { return false };
        if answer.effects != [AnswerEffect::OwnPhysics] {
            state.editor.with_task(|it: &mut GameEditor, cx| it.answer(answer.clone(), cx));
        }
        let needs_numbers =
            |it: &AnswerEffect| matches!(it, AnswerEffect::OwnPhysics | AnswerEffect::FixedStart);
        answer.effects.iter().any(needs_numbers)
    }
}

const ASSUMED: &str = "This is assumed until you answer.";

/// Says whether it was clicked.
fn pictured_answer_ui(
    ui: &mut Ui,
    state: &mut UiState,
    (draft, game): (&GameDraft, &Arc<Game>),
    answer: &Answer,
    picture: &AnswerPicture,
) -> bool {
    let size = PICTURE + vec2(8.0, 40.0);
    let (response, colour) = widget::choice(ui, size, &answer.label, answer.is_assumed);
    let room = Rect::from_min_size(response.rect.min + Vec2::splat(4.0), PICTURE);
    ui.painter().rect_filled(room, 3, theme::of(ui).backdrop);
    if let Some(map) = draft.maps().get(picture.map) {
        let shown = picture.shown;
        let cells = vec2(shown.width as f32, shown.height as f32);
        let side = (PICTURE / cells).min_elem();
        let place = Rect::from_center_size(room.center(), cells * side);
        let origin = place.min - vec2(shown.x as f32, shown.y as f32) * side;
        let whole = vec2(map.size.width as f32, map.size.height as f32) * side;
        let painter = ui.painter_at(place);
        state.maps.paint_at(
            (&painter, MapSlot::Thumbnail),
            Rect::from_min_size(origin, whole),
            state.editor.tasks.get_mut(),
            MapOfGame { map, game },
            Vec::new(),
        );
        let is_marked = |cell| picture.marked.iter().any(|it| it.contains(cell));
        let marked = Grid::from_fn(shown.size(), |it| is_marked(it.offset(shown.x, shown.y)));
        let view = CellView { viewport: place, origin: place.min, side };
        let pen = CellPen::new(painter, view, shown.size());
        pen.tint_cells(&marked, |is_marked| (!is_marked).then_some(Color32::from_black_alpha(90)));
        pen.outline_cells(&marked, mark::ROUTE);
    }
    let mut words =
        LayoutJob::simple(answer.label.clone(), FontId::proportional(11.5), colour, 0.0);
    words.wrap = TextWrapping { max_rows: 2, ..TextWrapping::wrap_at_width(PICTURE.x) };
    let words = ui.painter().layout_job(words);
    ui.painter().galley(room.left_bottom() + vec2(0.0, 3.0), words, colour);
    let assumed = if answer.is_assumed { ASSUMED } else { "" };
    response.on_hover_text(format!("{}\n{assumed}", answer.label).trim_end()).clicked()
}
