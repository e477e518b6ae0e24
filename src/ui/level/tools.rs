//! The tools, and the list of layers.

use egui::{
    Align2, ComboBox, DragValue, FontId, PopupCloseBehavior, Rect, Role, Slider, Ui, Vec2,
    WidgetInfo, vec2,
};

use crate::editor::document::layers::LevelLayer;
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
    widget::section(ui, "Layers");
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(1.0, 2.0);
        for layer in LevelLayer::ALL {
            if Command::Layer(layer).why_unavailable(state.editor.document.game()).is_none() {
                ui.horizontal(|ui| layer_ui(ui, state, layer));
            }
        }
    });
    map_layers_ui(ui, state);
}

/// Lets the map's layers be hidden, since many games never draw their collision layer.
fn map_layers_ui(ui: &mut Ui, state: &mut UiState) {
    let Some(map) = state.editor.document.project_level().map.clone() else { return };
    let mut names = Vec::new();
    for layer in map.layers.iter().rev().filter(|layer| layer.is_visible) {
        names.extend((!names.contains(&&layer.name)).then_some(&layer.name));
    }
    let hidden = &mut state.maps.hidden_layers;
    let shown = names.iter().filter(|name| !hidden.contains(name)).count();
    let words = format!("Map layers: {shown} of {}", names.len());
    let combo = ComboBox::from_id_salt("map layers").selected_text(words).height(400.0);
    let combo = combo.close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let list = combo.width(ui.available_width()).show_ui(ui, |ui| {
        for name in names {
            if ui.checkbox(&mut !hidden.contains(name), name).changed() {
                let count = hidden.len();
                hidden.retain(|own| own != name);
                hidden.extend((hidden.len() == count).then(|| name.clone()));
            }
        }
    });
    list.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, "Map layers"));
    list.response.on_hover_text("The layers of the map to show here. Exports have them all.");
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

fn layer_ui(ui: &mut Ui, state: &mut UiState, layer: LevelLayer) {
    let (is_active, name) = (state.editor.tools.toolbox.layer() == layer, layer.name());
    Command::Layer(layer).attach(ui, state, |ui| {
        let size = vec2(ui.available_width() - 93.0, 24.0);
        let (response, colour) =
            widget::choice(ui, size, &Command::Layer(layer).label(), is_active);
        let place = response.rect.left_center() + vec2(8.0, 0.0);
        ui.painter().text(place, Align2::LEFT_CENTER, name, FontId::proportional(13.0), colour);
        response
    });

    let layer_state = &mut state.editor.document.layers_mut()[layer];
    let mut percent = (layer_state.opacity * 100.0).round();
    let opacity = ui.scope(|ui| {
        ui.spacing_mut().button_padding.x = 2.0;
        ui.style_mut().drag_value_text_style = egui::TextStyle::Small;
        let look = &mut ui.visuals_mut().widgets.inactive;
        (look.weak_bg_fill, look.bg_stroke.color) = Default::default();
        ui.add_sized(
            [42.0, 22.0],
            DragValue::new(&mut percent).range(10..=100).max_decimals(0).suffix("%"),
        )
    });
    opacity
        .inner
        .widget_info(|| WidgetInfo::labeled(Role::SpinButton, true, format!("Opacity of {name}")));
    opacity.inner.on_hover_text("Opacity. Drag to change it.");
    layer_state.opacity = percent / 100.0;

    let (eye, verb) =
        if layer_state.is_visible { (Icon::EYE, "Hide") } else { (Icon::EYE_SHUT, "Show") };
    layer_state.is_visible ^=
        toggle_ui(ui, eye, &format!("{verb} the {name} layer"), !layer_state.is_visible);
    let (lock, verb) =
        if layer_state.is_locked { (Icon::LOCKED, "Unlock") } else { (Icon::UNLOCKED, "Lock") };
    layer_state.is_locked ^=
        toggle_ui(ui, lock, &format!("{verb} the {name} layer"), layer_state.is_locked);
}

fn toggle_ui(ui: &mut Ui, icon: Icon, action: &str, stands_out: bool) -> bool {
    let (response, _) = widget::choice(ui, Vec2::splat(24.0), action, false);
    let theme = crate::ui::theme::of(ui);
    icon.paint(
        ui.painter(),
        response.rect.shrink(5.0),
        if stands_out { theme.accent } else { theme.faint },
    );
    response.on_hover_text(action).clicked()
}
