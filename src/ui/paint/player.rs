//! The moving player, in a playtest or on the way along the solution.

use std::sync::Arc;

use egui::emath::GuiRounding;
use egui::{Color32, Pos2, Rect, StrokeKind, Vec2};

use crate::editor::Seconds;
use crate::editor::timed_playtest::TimedPlaytest;
use crate::editor::workspaces::level::replay::ReplayTask;
use crate::game::{Game, PlayerSprites, Sprite};
use crate::level::{Cell, Level, Region, Side};
use crate::map;
use crate::rules::{BodyScene, MovingThing, PlayScene, PlayerPose, Status};
use crate::ui::paint::level_texture::cell_rect;
use crate::ui::paint::pen::CellPen;
use crate::ui::paint::sprites::{ScaledSheet, SpriteSheets, colour};
use crate::ui::theme::mark;

pub struct MovingPlayer {
    scene: PlayScene,
    /// The cell that the player is leaving, and how far from it the player has come, up to 1.
    from: Cell,
    progress: f32,
    is_followed: bool,
}

impl MovingPlayer {
    pub fn in_playtest(playtest: &TimedPlaytest, now: Seconds) -> Self {
        let (from, progress) = playtest.motion(now);
        Self { scene: playtest.scene().clone(), from, progress, is_followed: true }
    }

    /// The player on the way along the solution, if that is being watched.
    pub fn in_replay(replay: &ReplayTask) -> Option<Self> {
        let (scene, from, progress) = replay.scene()?;
        Some(Self { scene, from, progress, is_followed: replay.is_running() })
    }

    /// The cells whose tiles are gone: collected, dug, or moved away.
    pub fn cleared(&self) -> &[Cell] {
        &self.scene.cleared
    }

    pub fn moving(&self) -> &[MovingThing] {
        &self.scene.moving
    }

    /// The place for the camera to keep in view, unless the replay is paused.
    pub fn focus(&self) -> Option<Pos2> {
        self.is_followed.then(|| self.place())
    }

    pub fn paint(
        &self,
        pen: &CellPen,
        sprites: &mut SpriteSheets,
        game: &Arc<Game>,
        level: &Level,
    ) {
        let (scene, whole) = (&self.scene, pen.view.rect(level.size().region()));
        let sheet = sprites.sheet(pen.painter.ctx(), game, pen.view.side);
        if let Some(body) = scene.body {
            self.paint_figures(pen, &sheet, whole);
            self.paint_body(pen, &sheet, game, body);
        } else if game.is_vgdl() {
            pen.painter.rect_filled(whole, 0, colour(game.art().background()));
            self.paint_figures(pen, &sheet, whole);
        } else {
            self.paint_player(pen, &sheet, game, level);
        }
        let here = Region::standing_at(scene.player, game.movement().player_cells());
        match (scene.status, scene.stamina) {
            (Status::Won, _) => pen.tag(here, "Won!", mark::SOLUTION),
            (Status::Lost, _) => pen.tag(here, "Lost", mark::PROBLEM),
            (Status::Playing, Some(stamina)) => pen.tag(here, &stamina.to_string(), mark::PLAIN),
            (Status::Playing, None) => {}
        }
    }

    /// The sprites that are not bound to cells, and where a VGDL avatar aims.
    fn paint_figures(&self, pen: &CellPen, sheet: &ScaledSheet, whole: Rect) {
        let painter = pen.painter.with_clip_rect(whole);
        for figure in &self.scene.figures {
            let place = Pos2::from(figure.from).lerp(figure.to.into(), self.progress);
            let corners = [place, place + Vec2::splat(1.0)].map(|corner| pen.view.point(corner));
            let rect = Rect::from_points(&corners).round_to_pixels(painter.pixels_per_point());
            if rect.intersects(pen.view.viewport) {
                sheet.paint(&painter, figure.sprite, rect, figure.is_mirrored);
            }
        }
        if let Some((dx, dy)) = self.scene.aim {
            let way = Vec2::new(dx as f32, dy as f32);
            pen.arrowhead(pen.view.point(self.place() + way * 0.68), way, 0.18, mark::PLAIN);
        }
    }

    fn paint_player(&self, pen: &CellPen, sheet: &ScaledSheet, game: &Game, level: &Level) {
        let scene = &self.scene;
        for &(home, now) in &scene.enemies {
            if let Some(sprite) = level.tiles().get(home).and_then(|tile| game.art().icon(tile)) {
                sheet.paint(&pen.painter, sprite, pen.view.rect(Region::at(now)), false);
            }
        }
        let corner = pen.view.point(self.place() - Vec2::splat(0.5));
        let corner = corner.round_to_pixels(pen.painter.pixels_per_point());
        let rect = Rect::from_min_size(corner, Vec2::splat(pen.view.side));
        sheet.paint(
            &pen.painter,
            self.sprite(game.art().player()),
            rect,
            scene.facing == Side::Left,
        );
    }

    /// The collision box, with the player's picture in it as large as it is high.
    fn paint_body(&self, pen: &CellPen, sheet: &ScaledSheet, game: &Game, body: BodyScene) {
        let paint = |pen: &CellPen, place: Rect, sprite, is_mirrored, colour| {
            paint_box(pen, place, colour);
            let side = Vec2::splat(place.height() * pen.view.side);
            let rect = Rect::from_center_size(pen.view.point(place.center()), side);
            let rect = rect.round_to_pixels(pen.painter.pixels_per_point());
            sheet.paint(&pen.painter, sprite, rect, is_mirrored);
        };
        let poses = game.art().player();
        if let Some(ghost) = body.ghost {
            paint(&pen.faded(0.45), cells_rect(ghost), poses.stand, false, mark::SOLUTION);
        }
        let faces_left = self.scene.facing == Side::Left;
        paint(pen, cells_rect(body.player), self.sprite(poses), faces_left, mark::PLAIN);
    }

    fn place(&self) -> Pos2 {
        if let Some(body) = self.scene.body {
            return cells_rect(body.player).center();
        }
        let [from, to] =
            [self.from, self.scene.player].map(|cell| cell_rect(Region::at(cell)).center());
        let wraps_around = self.from.distance(self.scene.player) > 2;
        if wraps_around { to } else { from.lerp(to, self.progress) }
    }

    fn sprite(&self, poses: &PlayerSprites) -> Sprite {
        let stride = (self.scene.player.x + self.scene.player.y).unsigned_abs() as usize;
        let frame = |frames: &[Sprite]| frames.get(stride % frames.len().max(1)).copied();
        let pose = match self.scene.pose {
            PlayerPose::Walking if self.progress < 1.0 => frame(&poses.walk),
            PlayerPose::Standing | PlayerPose::Walking => None,
            PlayerPose::Climbing => frame(&poses.climb),
            PlayerPose::Hanging => poses.hang,
            PlayerPose::Airborne => poses.air,
            PlayerPose::Digging => poses.dig,
        };
        pose.unwrap_or(poses.stand)
    }
}

/// Outlines a box that is given in cells.
pub fn paint_box(pen: &CellPen, place: Rect, colour: Color32) {
    let rect = Rect::from_two_pos(pen.view.point(place.min), pen.view.point(place.max));
    pen.painter.rect(rect, 2, colour.gamma_multiply(0.15), (1.0, colour), StrokeKind::Inside);
}

pub(super) fn cells_rect(place: map::Rect) -> Rect {
    let [left, top, width, height] =
        [place.left, place.top, place.width, place.height].map(|it| it as f32);
    Rect::from_min_size(Pos2::new(left, top), Vec2::new(width, height))
}
