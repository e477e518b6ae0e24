//! The properties of the selected object.

use egui::{ComboBox, DragValue, Response, TextEdit, Ui};

use crate::editor::Editor;
use crate::editor::document::history::StepId;
use crate::editor::document::map;
use crate::editor::tools::map_palette::object_name;
use crate::map::{AuthoringTool, Map, Object, ObjectShape, PropertyValue};
use crate::ui::command::Command;
use crate::ui::state::UiState;
use crate::ui::widget;

#[derive(Default)]
pub struct ObjectPanel {
    /// The field that is being changed, and the one undo step of all that is typed or dragged in it.
    editing: Option<(egui::Id, StepId)>,
}

impl ObjectPanel {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut UiState, map: &Map, old: &Object) {
        widget::heading(ui, &format!("Object: {}", object_name(old, map)));
        let mut new = old.clone();
        let fields = ui.push_id(old.id, |ui| fields_ui(ui, map, &mut new)).inner;
        let is_held = |it: &Response| it.has_focus() || it.dragged();
        self.editing.take_if(|(id, _)| !fields.iter().any(|it| it.id == *id && is_held(it)));
        let Editor { document, notices, .. } = &mut state.editor;
        if new != *old {
            let held = fields.iter().find(|it| is_held(it));
            self.editing = self.editing.or(held.map(|it| (it.id, StepId::new())));
            map::edit_object(
                document,
                notices,
                self.editing.map_or_else(StepId::new, |(_, step)| step),
                new,
            );
        }
        ui.horizontal(|ui| {
            let mut is_kept = map.kept.objects.contains(&old.id);
            if ui.checkbox(&mut is_kept, "Keep through rerolls").changed() {
                map::keep_object(&mut state.editor.document, is_kept);
            }
            widget::from_right(ui, |ui| Command::Delete.button(ui, state, "Delete"));
        });
    }
}

fn fields_ui(ui: &mut Ui, map: &Map, object: &mut Object) -> Vec<Response> {
    let mut fields = Vec::new();
    if map.tool == AuthoringTool::Tiled {
        fields.push(widget::setting(ui, "Name", "Its name in Tiled.", |ui| {
            ui.add(TextEdit::singleline(&mut object.name))
        }));
    }
    let (bounds, rect) = (map.bounds(), &mut object.rect);
    let mut pair = |ui: &mut Ui, name: &str, values: [(&mut f64, f64, bool); 2]| {
        widget::setting(ui, name, "In pixels.", |ui| {
            let [first, second] = values.map(|(value, most, is_free)| {
                ui.add_enabled(
                    is_free,
                    DragValue::new(value)
                        .range(0.0..=most)
                        .clamp_existing_to_range(false)
                        .max_decimals(1)
                        .speed(1.0),
                )
            });
            fields.extend([first.clone(), second]);
            first
        });
    };
    pair(
        ui,
        "Position",
        [(&mut rect.left, bounds.width, true), (&mut rect.top, bounds.height, true)],
    );
    if let [across, down] = object.is_resizable
        && (across || down)
        && matches!(object.shape, ObjectShape::Rectangle | ObjectShape::Ellipse)
    {
        pair(
            ui,
            "Size",
            [(&mut rect.width, bounds.width, across), (&mut rect.height, bounds.height, down)],
        );
    }
    for (name, value) in &mut object.properties.0 {
        let choices =
            object.choices.iter().find(|(own, _)| own == name).map(|(_, choices)| &choices[..]);
        fields.push(
            ui.push_id(&*name, |ui| {
                widget::setting(ui, name, name, |ui| value_ui(ui, map, value, choices))
            })
            .inner,
        );
    }
    fields
}

fn value_ui(
    ui: &mut Ui,
    map: &Map,
    value: &mut PropertyValue,
    choices: Option<&[String]>,
) -> Response {
    if let (Some(choices), PropertyValue::Text(_) | PropertyValue::Null) = (choices, &*value) {
        let combo =
            ComboBox::from_id_salt("choice").selected_text(value.text().unwrap_or_default());
        let list = combo.show_ui(ui, |ui| {
            for choice in choices {
                ui.selectable_value(value, PropertyValue::Text(choice.clone()), choice);
            }
        });
        return list.response;
    }
    let fixed = match value {
        PropertyValue::Bool(is_true) => return ui.checkbox(is_true, ""),
        PropertyValue::Number(number) => {
            let speed = if number.fract() == 0.0 { 1.0 } else { 0.01 };
            return ui.add(
                DragValue::new(number)
                    .speed(speed)
                    .range(-1e15..=1e15)
                    .clamp_existing_to_range(false),
            );
        }
        PropertyValue::Text(text) => return ui.add(TextEdit::singleline(text)),
        PropertyValue::Null => "not set".to_owned(),
        PropertyValue::Point(point) => format!("the cell {}", map.cell_at(*point)),
        PropertyValue::Object(id) => {
            map.object(*id).map_or("an object", |(_, it)| object_name(it, map)).to_owned()
        }
        PropertyValue::ObjectElsewhere => "in another level".to_owned(),
        PropertyValue::List(members) => widget::counted(members.len(), "value"),
    };
    ui.weak(fixed).on_hover_text(format!("Change this one in {}.", map.tool.name()))
}
