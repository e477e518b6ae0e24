//! The list of layers: the level's, and under them those of its map.

use egui::{Align2, DragValue, FontId, Role, ScrollArea, Ui, Vec2, WidgetInfo, vec2};

use crate::editor::Editor;
use crate::editor::document::layers::LevelLayer;
use crate::editor::document::map;
use crate::editor::document::sections::are_themes;
use crate::map::{LayerContent, Map};
use crate::ui::command::Command;
use crate::ui::icon::Icon;
use crate::ui::state::UiState;
use crate::ui::{theme, widget};

const MAP_ROW: f32 = 21.0;
/// The most of the room that is left that a map's layers take. The palette needs the rest.
const MAP_SHARE: f32 = 0.42;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    widget::section(ui, "Layers");
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(1.0, 1.0);
        for layer in LevelLayer::ALL {
            if Command::Layer(layer).why_unavailable(state.editor.document.game()).is_none() {
                ui.horizontal(|ui| layer_ui(ui, state, layer));
            }
        }
        let Some(map) = state.editor.document.map().cloned() else { return };
        ui.add(egui::Separator::default().spacing(5.0));
        ui.spacing_mut().interact_size.y = MAP_ROW;
        // Half a row shows that there are more.
        let rows = (ui.available_height() * MAP_SHARE / (MAP_ROW + 1.0)).floor() + 0.5;
        ScrollArea::vertical().id_salt("map layers").max_height(rows * (MAP_ROW + 1.0)).show(
            ui,
            |ui| {
                for index in (0..map.layers.len()).rev() {
                    ui.push_id(index, |ui| {
                        ui.horizontal(|ui| map_layer_ui(ui, state, &map, index))
                    });
                }
            },
        );
    });
}

fn map_layer_ui(ui: &mut Ui, state: &mut UiState, map: &Map, index: usize) {
    let (layer, Editor { document, tools, .. }) = (&map.layers[index], &mut state.editor);
    let (icon, help) = match layer.content {
        LayerContent::Tiles(_) => (Icon::GRID, "Tiles of the art. Click to paint them one by one."),
        LayerContent::Objects(_) => (Icon::SPARK, "Objects. Click to place, move and edit them."),
        LayerContent::Image { .. } => (Icon::FIT, "An image."),
        LayerContent::Values { .. } | LayerContent::Rules => {
            (Icon::BLOCKS, "It follows the roles that you paint.")
        }
    };
    let (name, size) = (&layer.name, vec2(ui.available_width() - 50.0, MAP_ROW));
    let (response, colour) = widget::choice(
        ui,
        size,
        &format!("Map layer {name}"),
        tools.toolbox.map_layer() == Some(index),
    );
    let (is_shown, left) = (document.map_visibility().shows(layer), response.rect.left_center());
    let painter = ui.painter_at(response.rect);
    icon.paint(
        &painter,
        egui::Rect::from_center_size(left + vec2(13.0, 0.0), Vec2::splat(12.0)),
        theme::of(ui).faint,
    );
    let colour = if is_shown { colour } else { theme::of(ui).faint };
    painter.text(
        left + vec2(24.0, 0.0),
        Align2::LEFT_CENTER,
        name,
        FontId::proportional(12.5),
        colour,
    );
    if response.on_hover_text(format!("{name}\n{help}")).clicked() {
        tools.toolbox.set_map_layer(map, index);
        if !is_shown {
            document.map_visibility_mut().set(name, true);
        }
    }
    let name = format!("the map layer {name}");
    if visibility_ui(ui, &name, is_shown) {
        document.map_visibility_mut().set(&layer.name, !is_shown);
    }
    if lock_ui(ui, &name, map.kept.layers.contains(&index)) {
        map::toggle_lock(document, index);
    }
}

fn layer_ui(ui: &mut Ui, state: &mut UiState, layer: LevelLayer) {
    let is_themes = layer == LevelLayer::Sections && are_themes(&state.editor.document);
    let name = if is_themes { "Themes" } else { layer.name() };
    let is_active = Command::Layer(layer).is_on(state) == Some(true);
    Command::Layer(layer).attach(ui, state, |ui| {
        let size = vec2(ui.available_width() - 93.0, 22.0);
        let (response, colour) = widget::choice(ui, size, &format!("{name} layer"), is_active);
        let place = response.rect.left_center() + vec2(8.0, 0.0);
        ui.painter().text(place, Align2::LEFT_CENTER, name, FontId::proportional(13.0), colour);
        response
    });

    let layer_state = &mut state.editor.document.layers_mut()[layer];
    let mut percent = (layer_state.opacity * 100.0).round();
    let opacity = widget::keeping_focus(ui, ("opacity", &format!("{layer:?}")), |ui| {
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
        .widget_info(|| WidgetInfo::labeled(Role::SpinButton, true, format!("Opacity of {name}")));
    opacity.on_hover_text("Opacity. Drag to change it.");
    layer_state.opacity = percent / 100.0;

    let name = format!("the {name} layer");
    layer_state.is_visible ^= visibility_ui(ui, &name, layer_state.is_visible);
    layer_state.is_locked ^= lock_ui(ui, &name, layer_state.is_locked);
}

fn visibility_ui(ui: &mut Ui, name: &str, is_visible: bool) -> bool {
    let (eye, verb) = if is_visible { (Icon::EYE, "Hide") } else { (Icon::EYE_SHUT, "Show") };
    toggle_ui(ui, eye, &format!("{verb} {name}"), !is_visible)
}

fn lock_ui(ui: &mut Ui, name: &str, is_locked: bool) -> bool {
    let (lock, verb) = if is_locked { (Icon::LOCKED, "Unlock") } else { (Icon::UNLOCKED, "Lock") };
    toggle_ui(ui, lock, &format!("{verb} {name}"), is_locked)
}

fn toggle_ui(ui: &mut Ui, icon: Icon, action: &str, stands_out: bool) -> bool {
    let (response, _) = widget::choice(ui, vec2(24.0, MAP_ROW), action, false);
    let theme = theme::of(ui);
    icon.paint(
        ui.painter(),
        egui::Rect::from_center_size(response.rect.center(), Vec2::splat(14.0)),
        if stands_out { theme.accent } else { theme.faint },
    );
    response.on_hover_text(action).clicked()
}
