//! From the pointer to the camera and the tools.

use egui::{CursorIcon, Event, Key, PointerButton, Pos2, Rect, Response, Ui, Vec2};

use crate::editor::tools::toolbox::Tool;
use crate::editor::tools::{CanvasPointer, Tools};
use crate::level::{Cell, Region};
use crate::ui::paint::camera::CellView;
use crate::ui::state::UiState;

/// How far past a cell's edge, in cells, a route's drag must go to leave that cell. More smooths a
/// shaky hand better, and makes the route lag behind the pointer.
const STICKINESS: f32 = 0.25;
/// A drag within this many points of the edge scrolls the view.
const EDGE_SCROLL_ZONE: f32 = 28.0;
/// The speed of that, in points a second for each point that the pointer is into the zone.
const EDGE_SCROLL_RATE: f32 = 14.0;

#[derive(Default)]
pub struct PointerInput {
    /// The cell that the tool's drag has come to.
    dragged_to: Option<Cell>,
    is_panning: bool,
}

impl PointerInput {
    /// Handles this frame's pointer, and says where the tool is, if it is over the level.
    pub fn read(
        &mut self,
        ui: &Ui,
        canvas: &Response,
        minimap: Option<Rect>,
        state: &mut UiState,
    ) -> Option<CanvasPointer> {
        let is_free = !state.is_modal() && !egui::Popup::is_any_open(ui.ctx());
        let is_over = |point: Pos2| {
            let is_covered = ui.ctx().layer_id_at(point).is_some_and(|top| top != ui.layer_id());
            let is_on_map = minimap.is_some_and(|map| map.contains(point));
            is_free && canvas.rect.contains(point) && !is_covered && !is_on_map
        };
        let is_editing = state.editor.playtest().is_none() && state.editor.proposed_fix().is_none();
        let wants_pan =
            state.editor.playtest().is_none() && ui.input(|input| input.key_down(Key::Space));

        // Events are taken one by one, so that a fast drag keeps its corners.
        for event in ui.input(|input| input.events.clone()) {
            match event {
                Event::PointerButton { pos, button, pressed: true, modifiers } if is_over(pos) => {
                    let cell = state.camera.view().cell_at(pos);
                    match button {
                        _ if state.editor.tools.is_dragging() => {}
                        PointerButton::Primary if !wants_pan && is_editing => {
                            self.dragged_to = Some(cell);
                            state.editor.with_tools(|tools, cx| {
                                tools
                                    .press(CanvasPointer { cell, joins_last: modifiers.shift }, cx);
                            });
                        }
                        PointerButton::Secondary if is_editing => {
                            state.editor.with_tools(|tools, cx| tools.pick(cell, cx));
                        }
                        _ => self.is_panning = true,
                    }
                }
                Event::PointerMoved(point) => self.drag_to(point, state),
                Event::PointerButton { button: PointerButton::Primary, pressed: false, .. } => {
                    self.release(ui, state);
                }
                _ => {}
            }
        }
        if !ui.input(|input| input.pointer.any_down()) {
            self.is_panning = false;
            self.release(ui, state);
        }

        let point = ui.input(|input| input.pointer.latest_pos());
        let point =
            point.filter(|&point| is_over(point) || self.is_panning || self.dragged_to.is_some());
        state.hovered = None;
        self.move_camera(ui, point?, state);
        let cell = self.dragged_to.unwrap_or(state.camera.view().cell_at(point?));
        state.hovered = state.editor.document.level().size().contains(cell).then_some(cell);

        let is_grabbing = wants_pan || self.is_panning;
        ui.ctx().set_cursor_icon(match state.editor.document.selection() {
            _ if self.is_panning => CursorIcon::Grabbing,
            _ if is_grabbing || !is_editing => CursorIcon::Grab,
            Some(held)
                if held.contains(cell) && state.editor.tools.toolbox.tool() == Tool::Select =>
            {
                CursorIcon::Move
            }
            _ => CursorIcon::Crosshair,
        });
        let pointer = CanvasPointer { cell, joins_last: ui.input(|input| input.modifiers.shift) };
        (is_editing && !is_grabbing && state.hovered.is_some()).then_some(pointer)
    }

    fn move_camera(&mut self, ui: &Ui, point: Pos2, state: &mut UiState) {
        let (zoom, mut scroll, moved, seconds) = ui.input(|input| {
            (
                input.zoom_delta(),
                input.smooth_scroll_delta(),
                input.pointer.delta(),
                input.stable_dt,
            )
        });
        let view = state.camera.view();
        let level = view.rect(state.editor.document.level().size().region());
        if level.width() > view.viewport.width() && level.height() <= view.viewport.height() {
            // A level that scrolls only sideways does so with the ordinary wheel too.
            scroll = Vec2::new(scroll.x + scroll.y, 0.0);
        }
        let pan = if self.is_panning { scroll + moved } else { scroll };
        if pan != Vec2::ZERO {
            state.camera.pan(pan);
        }
        if zoom != 1.0 {
            state.camera.zoom_at(point, zoom);
        }
        let is_moving = ui.input(|input| input.pointer.is_decidedly_dragging());
        let past_edge = point - view.viewport.shrink(EDGE_SCROLL_ZONE).clamp(point);
        let scroll_at_edge = past_edge * EDGE_SCROLL_RATE * seconds.min(0.1);
        if state.editor.tools.is_dragging()
            && is_moving
            && state.camera.scroll_at_edge(scroll_at_edge)
        {
            ui.ctx().request_repaint();
        }
        self.drag_to(point, state);
    }

    fn drag_to(&mut self, point: Pos2, state: &mut UiState) {
        let Some(last) = &mut self.dragged_to else { return };
        let view = state.camera.view();
        let stickiness =
            if state.editor.tools.toolbox.tool() == Tool::Route { STICKINESS } else { 0.0 };
        *last = sticky_cell(&view, *last, point, stickiness);
        state.editor.with_tools(|tools, cx| tools.drag_to(*last, cx));
    }

    fn release(&mut self, ui: &Ui, state: &mut UiState) {
        if self.dragged_to.take().is_some() {
            state.editor.with_tools(Tools::release);
            ui.ctx().request_repaint();
        }
    }
}

/// The cell under a point, except along an axis on which the point is still near the last cell.
fn sticky_cell(view: &CellView, last: Cell, point: Pos2, stickiness: f32) -> Cell {
    let (near, under) =
        (view.rect(Region::at(last)).expand(view.side * stickiness), view.cell_at(point));
    Cell {
        x: if (near.left()..near.right()).contains(&point.x) { last.x } else { under.x },
        y: if (near.top()..near.bottom()).contains(&point.y) { last.y } else { under.y },
    }
}
