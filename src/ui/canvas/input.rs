//! From the pointer to the camera and the tools.

use egui::{CursorIcon, Event, Key, PointerButton, Pos2, Rect, Response, Ui, Vec2};

use crate::editor::{Pointer, Tool};
use crate::level::{Cell, Region};
use crate::ui::paint::camera::View;
use crate::ui::state::Desk;

/// How far past a cell, in cells, a route's drag must go to leave it. It irons out a shaky hand.
const STICKINESS: f32 = 0.25;
/// How near the edge a drag scrolls the view, and how many points a second for each point nearer.
const CREEP_ZONE: f32 = 28.0;
const CREEP_RATE: f32 = 14.0;

#[derive(Default)]
pub struct Input {
    /// The cell that the tool's drag has come to.
    dragged_to: Option<Cell>,
    is_panning: bool,
}

impl Input {
    /// Handles this frame's pointer, and says where the tool is, if it is over the level.
    pub fn read(
        &mut self,
        ui: &Ui,
        canvas: &Response,
        minimap: Option<Rect>,
        desk: &mut Desk,
    ) -> Option<Pointer> {
        let is_free = !desk.is_modal() && !egui::Popup::is_any_open(ui.ctx());
        let is_over = |point: Pos2| {
            let is_covered = ui.ctx().layer_id_at(point).is_some_and(|top| top != ui.layer_id());
            let is_on_map = minimap.is_some_and(|map| map.contains(point));
            is_free && canvas.rect.contains(point) && !is_covered && !is_on_map
        };
        let is_editing = desk.editor.play.is_none() && desk.editor.proposal().is_none();
        let wants_pan = desk.editor.play.is_none() && ui.input(|input| input.key_down(Key::Space));

        // Events are taken one by one, so that a fast drag keeps its corners.
        for event in ui.input(|input| input.events.clone()) {
            match event {
                Event::PointerButton { pos, button, pressed: true, modifiers } if is_over(pos) => {
                    let cell = desk.camera.view().cell_at(pos);
                    match button {
                        _ if desk.editor.is_dragging() => {}
                        PointerButton::Primary if !wants_pan && is_editing => {
                            self.dragged_to = Some(cell);
                            desk.editor.press(Pointer { cell, joins_last: modifiers.shift });
                        }
                        PointerButton::Secondary if is_editing => desk.editor.pick(cell),
                        _ => self.is_panning = true,
                    }
                }
                Event::PointerMoved(point) => self.drag_to(point, desk),
                Event::PointerButton { button: PointerButton::Primary, pressed: false, .. } => {
                    self.let_go(ui, desk);
                }
                _ => {}
            }
        }
        if !ui.input(|input| input.pointer.any_down()) {
            self.is_panning = false;
            self.let_go(ui, desk);
        }

        let point = ui.input(|input| input.pointer.latest_pos());
        let point =
            point.filter(|&point| is_over(point) || self.is_panning || self.dragged_to.is_some());
        desk.hovered = None;
        self.move_camera(ui, point?, desk);
        let cell = self.dragged_to.unwrap_or(desk.camera.view().cell_at(point?));
        desk.hovered = desk.editor.level().size().contains(cell).then_some(cell);

        let is_handling = wants_pan || self.is_panning;
        ui.ctx().set_cursor_icon(match desk.editor.selection() {
            _ if self.is_panning => CursorIcon::Grabbing,
            _ if is_handling || !is_editing => CursorIcon::Grab,
            Some(held) if held.contains(cell) && desk.editor.toolbox.tool() == Tool::Select => {
                CursorIcon::Move
            }
            _ => CursorIcon::Crosshair,
        });
        let pointer = Pointer { cell, joins_last: ui.input(|input| input.modifiers.shift) };
        (is_editing && !is_handling && desk.hovered.is_some()).then_some(pointer)
    }

    fn move_camera(&mut self, ui: &Ui, point: Pos2, desk: &mut Desk) {
        let (zoom, mut scroll, moved, seconds) = ui.input(|input| {
            (
                input.zoom_delta(),
                input.smooth_scroll_delta(),
                input.pointer.delta(),
                input.stable_dt,
            )
        });
        let view = desk.camera.view();
        let level = view.rect(desk.editor.level().size().region());
        if level.width() > view.viewport.width() && level.height() <= view.viewport.height() {
            // A wheel has one axis, and so has a long level.
            scroll = Vec2::new(scroll.x + scroll.y, 0.0);
        }
        let pan = if self.is_panning { scroll + moved } else { scroll };
        if pan != Vec2::ZERO {
            desk.camera.pan(pan);
        }
        if zoom != 1.0 {
            desk.camera.zoom_at(point, zoom);
        }
        let is_moving = ui.input(|input| input.pointer.is_decidedly_dragging());
        let past_edge = point - view.viewport.shrink(CREEP_ZONE).clamp(point);
        let creep = past_edge * CREEP_RATE * seconds.min(0.1);
        if desk.editor.is_dragging() && is_moving && desk.camera.creep(creep) {
            ui.ctx().request_repaint();
        }
        self.drag_to(point, desk);
    }

    fn drag_to(&mut self, point: Pos2, desk: &mut Desk) {
        let Some(last) = &mut self.dragged_to else { return };
        let view = desk.camera.view();
        let stickiness = if desk.editor.toolbox.tool() == Tool::Route { STICKINESS } else { 0.0 };
        *last = sticky_cell(&view, *last, point, stickiness);
        desk.editor.drag_to(*last);
    }

    fn let_go(&mut self, ui: &Ui, desk: &mut Desk) {
        if self.dragged_to.take().is_some() {
            desk.editor.release();
            ui.ctx().request_repaint();
        }
    }
}

/// The cell under a point, except along an axis on which the point is still near the last cell.
fn sticky_cell(view: &View, last: Cell, point: Pos2, stickiness: f32) -> Cell {
    let (near, under) =
        (view.rect(Region::at(last)).expand(view.side * stickiness), view.cell_at(point));
    Cell {
        x: if (near.left()..near.right()).contains(&point.x) { last.x } else { under.x },
        y: if (near.top()..near.bottom()).contains(&point.y) { last.y } else { under.y },
    }
}
