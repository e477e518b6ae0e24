//! The moving player, in a playtest or on the way along the solution.

use egui::emath::GuiRounding;
use egui::{Pos2, Rect, Ui, Vec2};

use super::CanvasContent;
use crate::editor::Editor;
use crate::editor::workspaces::level::replay::ReplayTask;
use crate::game::{Game, PlayerSprites, Role, Sprite};
use crate::level::{Cell, Level, Region, Side};
use crate::rules::{PlayScene, PlayerPose, Solution, Status};
use crate::ui::paint::level_texture::cell_rect;
use crate::ui::paint::pen::CellPen;
use crate::ui::paint::sprites::{ScaledSheet, colour};
use crate::ui::state::UiState;
use crate::ui::theme::mark;

pub struct MovingPlayer {
    scene: PlayScene,
    /// The cell that the player is leaving, and how far from it the player has come, up to 1.
    from: Cell,
    progress: f32,
    is_followed: bool,
}

impl MovingPlayer {
    pub fn of(ui: &Ui, editor: &Editor) -> Option<Self> {
        if let Some(play) = editor.playtest() {
            let (from, progress) = play.motion(ui.input(|input| input.time));
            return Some(Self { scene: play.scene().clone(), from, progress, is_followed: true });
        }
        let (scene, from, progress) = editor.tasks.get::<ReplayTask>().scene()?;
        Some(Self {
            scene,
            from,
            progress,
            is_followed: editor.tasks.get::<ReplayTask>().is_running(),
        })
    }

    /// The cells whose tiles are gone: collected, dug, or moved away.
    pub fn cleared(&self) -> &[Cell] {
        &self.scene.cleared
    }

    /// The place for the camera to keep in view, unless the replay is paused.
    pub fn focus(&self) -> Option<Pos2> {
        self.is_followed.then(|| self.place())
    }

    pub fn paint(&self, pen: &CellPen, state: &mut UiState, level: &Level) {
        let (game, scene) = (state.editor.document.game(), &self.scene);
        let sheet = state.sprites.sheet(pen.painter.ctx(), game, pen.view.side);
        if game.is_vgdl() {
            let whole = pen.view.rect(level.size().region());
            pen.painter.rect_filled(whole, 0, colour(game.art().background()));
            self.paint_figures(pen, &sheet, whole);
        } else {
            self.paint_player(pen, &sheet, game, level);
        }
        let here = Region::at(scene.player);
        match (scene.status, scene.stamina) {
            (Status::Won, _) => pen.tag(here, "Won!", mark::SOLUTION),
            (Status::Lost, _) => pen.tag(here, "Lost", mark::PROBLEM),
            (Status::Playing, Some(stamina)) => pen.tag(here, &stamina.to_string(), mark::PLAIN),
            (Status::Playing, None) => {}
        }
    }

    /// Every sprite of a VGDL game that is within the level, and where its avatar aims.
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

    fn place(&self) -> Pos2 {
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

/// Paints the player at the solution's start and a flag at its end, unless tiles show them there.
pub(super) fn paint_ends(
    pen: &CellPen,
    state: &mut UiState,
    content: &CanvasContent,
    is_moving: bool,
) {
    let solution = content.checked.as_ref().and_then(|checked| checked.report.solution.as_ref());
    let Some([first, .., last]) = solution.map(Solution::steps) else { return };
    let (game, size) = (state.editor.document.game(), content.level.size());
    let player = (!is_moving).then_some(game.art().player().stand);
    let ends = [(first.cell, Role::Start, player), (last.cell, Role::Goal, game.art().goal())];
    for (cell, role, sprite) in ends {
        let has_tile = content.level.tiles().get(cell).is_some_and(|tile| game.role(tile) == role);
        if let Some(sprite) = sprite.filter(|_| !has_tile && pen.is_close()) {
            let sheet = state.sprites.sheet(pen.painter.ctx(), game, pen.view.side);
            sheet.paint(&pen.painter, sprite, pen.view.rect(Region::at(size.clamp(cell))), false);
        }
    }
}
