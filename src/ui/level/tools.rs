//! The tools.

use egui::{Align2, FontId, Rect, Slider, Ui, Vec2, vec2};

use crate::editor::tools::toolbox::{Tool, Toolbox};
use crate::ui::command::Command;
use crate::ui::icon::Icon;
use crate::ui::state::UiState;
use crate::ui::widget;

const TOOLS_IN_A_ROW: usize = 3;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = Vec2::splat(2.0);
        let width = ((ui.available_width() + 2.0) / TOOLS_IN_A_ROW as f32 - 2.0).floor();
        for row in Tool::ALL.chunks(TOOLS_IN_A_ROW) {
            ui.horizontal(|ui| row.iter().for_each(|&tool| tool_ui(ui, state, tool, width)));
        }
    });
    ui.add_enabled_ui(state.editor.tools.toolbox.tool().has_size(), |ui| {
        widget::setting(ui, "Brush size", "In cells. [ and ] change it.", |ui| {
            ui.spacing_mut().slider_width = ui.available_width() - 18.0;
            let size = &mut state.editor.tools.toolbox.brush_size;
            let slider = ui.add(Slider::new(size, Toolbox::BRUSH_SIZES).show_value(false));
            ui.weak(size.to_string());
            slider
        });
    });
}

fn tool_ui(ui: &mut Ui, state: &mut UiState, tool: Tool, width: f32) {
    let is_active = state.editor.tools.toolbox.tool() == tool;
    Command::Tool(tool).attach(ui, state, |ui| {
        let name = Command::Tool(tool).label();
        let (response, colour) = widget::choice(ui, vec2(width, 46.0), &name, is_active);
        let (top, painter) = (response.rect.center_top(), ui.painter());
        let square = Rect::from_center_size(top + vec2(0.0, 16.0), Vec2::splat(20.0));
        Icon::of_tool(tool).paint(painter, square, colour);
        let font = FontId::proportional(11.5);
        painter.text(top + vec2(0.0, 29.0), Align2::CENTER_TOP, tool.name(), font, colour);
        response
    });
}
