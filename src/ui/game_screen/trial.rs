//! Trying the player on an example: its jump drawn there, and a playtest.

use std::sync::Arc;

use egui::{Align, Key, Pos2, Rect, Shape, Ui, Vec2, pos2};

use crate::editor::timed_playtest::TimedPlaytest;
use crate::editor::workspaces::game::GamePreview;
use crate::game::Game;
use crate::level::Cell;
use crate::rules::{JumpPath, Status};
use crate::ui::paint::pen::{CellPen, edged_strokes};
use crate::ui::paint::player::{self, MovingPlayer};
use crate::ui::state::UiState;
use crate::ui::theme::mark;
use crate::ui::{play_keys, widget};

/// A playtest of the example in view. It starts again whenever the game or the example changes.
#[derive(Default)]
pub struct ExampleTrial {
    is_on: bool,
    running: Option<RunningTrial>,
}

struct RunningTrial {
    preview: Arc<GamePreview>,
    example: usize,
    /// There is none if the example has no start.
    playtest: Option<TimedPlaytest>,
}

impl ExampleTrial {
    pub fn is_on(&self) -> bool {
        self.is_on
    }

    /// The button that starts and ends it, and how to play.
    pub fn controls_ui(&mut self, ui: &mut Ui, game: &Game) {
        ui.horizontal_wrapped(|ui| {
            let button = ui.button(if self.is_on { "Stop trying" } else { "Try it" });
            if button.on_hover_text("Play this example with the rules as they are.").clicked() {
                *self = Self { is_on: !self.is_on, running: None };
            }
            let playtest = self.running.as_ref().map(|running| running.playtest.as_ref());
            let words = match playtest.map(|it| it.map(|playtest| playtest.scene().status)) {
                None if game.body().is_some() => {
                    "Point at the example to see the jump there.".into()
                }
                None => return,
                Some(None) => "This example has no start.".into(),
                Some(Some(Status::Playing)) => {
                    format!("{} R restarts.", play_keys::controls_text(game.movement()))
                }
                Some(Some(_)) => "R restarts.".to_owned(),
            };
            widget::note(ui, words);
        });
    }

    /// Steps the playtest, and gives its player.
    pub fn advance(
        &mut self,
        ui: &Ui,
        preview: &Arc<GamePreview>,
        example: usize,
    ) -> Option<MovingPlayer> {
        let is_typing = ui.ctx().text_edit_focused();
        let pressed = |key| !is_typing && ui.input(|input| play_keys::was_pressed(input, key));
        self.is_on &= !pressed(Key::Escape);
        let is_current =
            |it: &RunningTrial| Arc::ptr_eq(&it.preview, preview) && it.example == example;
        self.running.take_if(|it| !self.is_on || !is_current(it) || pressed(Key::R));
        if !self.is_on {
            return None;
        }
        let game = &preview.built.game;
        let running = self.running.get_or_insert_with(|| {
            let shown = &preview.built.examples[example];
            let playtest = TimedPlaytest::new(game, &shown.level, shown.map.as_deref(), None);
            RunningTrial { preview: Arc::clone(preview), example, playtest }
        });
        let playtest = running.playtest.as_mut()?;
        if !is_typing {
            play_keys::advance(ui, playtest, game.movement());
        }
        Some(MovingPlayer::in_playtest(playtest, ui.input(|input| input.time)))
    }
}

/// Paints the player of a playtest, and scrolls to keep it in view.
pub fn paint_player(
    ui: &Ui,
    pen: &CellPen,
    state: &mut UiState,
    (preview, example): (&GamePreview, usize),
    player: &MovingPlayer,
) {
    player.paint(pen, &mut state.sprites, &preview.built.game, &preview.levels[example]);
    if let Some(place) = player.focus() {
        let around = Rect::from_center_size(pen.view.point(place), ui.clip_rect().size() * 0.5);
        let at_once = egui::style::ScrollAnimation::none();
        ui.scroll_to_rect_animation(around, None::<Align>, at_once);
    }
}

/// Paints a player with a body standing in a cell, and the way of its feet in a jump to each side.
pub fn paint_jump(pen: &CellPen, game: &Game, cell: Cell) {
    let Some(body) = game.body() else { return };
    let JumpPath { player: size, feet } = JumpPath::of(body);
    let origin = pos2(cell.x as f32 + 0.5, cell.y as f32 + 1.0);
    for side in [-1.0, 1.0] {
        let point = |&[x, y]: &[f32; 2]| pen.view.point(origin + Vec2::new(side * x, y));
        let points: Vec<Pos2> = feet.iter().map(point).collect();
        pen.painter
            .extend(edged_strokes(2.0, mark::ROUTE).map(|it| Shape::line(points.clone(), it)));
    }
    let size = Vec2::from(size);
    let place = Rect::from_min_size(origin - Vec2::new(size.x / 2.0, size.y), size);
    player::paint_box(pen, place, mark::ROUTE);
}
