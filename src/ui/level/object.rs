//! The properties of the selected object.

use egui::{Button, ComboBox, DragValue, Response, TextEdit, Ui};

use crate::editor::Editor;
use crate::editor::document::history::StepId;
use crate::editor::document::map;
use crate::editor::tools::map_palette::object_name;
use crate::map::{AuthoringTool, Map, Object, ObjectId, ObjectShape, Point, PropertyValue};
use crate::ui::command::Command;
use crate::ui::icon::Icon;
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
    match value {
        PropertyValue::Bool(is_true) => ui.checkbox(is_true, ""),
        PropertyValue::Number(number) => {
            let speed = if number.fract() == 0.0 { 1.0 } else { 0.01 };
            let field = DragValue::new(number).speed(speed).range(-1e15..=1e15);
            ui.add(field.clamp_existing_to_range(false))
        }
        PropertyValue::Text(text) => ui.add(TextEdit::singleline(text)),
        PropertyValue::Point(point) => point_ui(ui, map, point),
        PropertyValue::Object(id) => reference_ui(ui, map, id),
        PropertyValue::List(members) => list_ui(ui, map, members, choices),
        PropertyValue::Null | PropertyValue::ObjectElsewhere => {
            let words = if *value == PropertyValue::Null { "not set" } else { "in another level" };
            ui.weak(words).on_hover_text(format!("Change this one in {}.", map.tool.name()))
        }
    }
}

/// The column and the row of a point. It keeps its place within its cell.
fn point_ui(ui: &mut Ui, map: &Map, point: &mut Point) -> Response {
    let (old, mut new) = (map.cell_at(*point), map.cell_at(*point));
    let sides = [(&mut new.x, map.size.width, "x "), (&mut new.y, map.size.height, "y ")];
    let [first, second] = sides.map(|(value, side, prefix)| {
        let field = DragValue::new(value).range(0..=side - 1).speed(0.1).prefix(prefix);
        ui.add(field.clamp_existing_to_range(false)).on_hover_text("In cells.")
    });
    let by = map.distance(old, new);
    *point = point.offset(by.x, by.y);
    if second.has_focus() || second.dragged() { second } else { first }
}

/// A choice among the objects that are of the same kind as the one that is referred to.
fn reference_ui(ui: &mut Ui, map: &Map, id: &mut ObjectId) -> Response {
    let name = |it: &Object| format!("{} at {}", object_name(it, map), map.cell_at(it.feet(map)));
    let own = map.object(*id).map(|(_, it)| it);
    let alike = map.objects().filter(|(_, it)| own.is_none_or(|own| own.kind(map) == it.kind(map)));
    let combo = ComboBox::from_id_salt("reference").truncate();
    let list = combo.selected_text(own.map_or("an object".into(), name)).show_ui(ui, |ui| {
        alike.for_each(|(_, it)| _ = ui.selectable_value(id, it.id, name(it)));
    });
    list.response
}

/// A row for each member. A new one is a copy of the last, since only that says what the list holds.
fn list_ui(
    ui: &mut Ui,
    map: &Map,
    members: &mut Vec<PropertyValue>,
    choices: Option<&[String]>,
) -> Response {
    let list = ui.vertical(|ui| {
        let (mut fields, mut removed) = (Vec::new(), None);
        for (number, member) in members.iter_mut().enumerate() {
            ui.push_id(number, |ui| {
                ui.horizontal(|ui| {
                    if widget::icon_button(ui, Icon::CROSS, "Remove from the list", false).clicked()
                    {
                        removed = Some(number);
                    }
                    fields.push(value_ui(ui, map, member, choices));
                })
            });
        }
        removed.map(|number| members.remove(number));
        let first_choice = || Some(PropertyValue::Text(choices?.first()?.clone()));
        let new = members.last().cloned().or_else(first_choice);
        let add = ui.add_enabled(new.is_some(), Button::new("Add").small());
        members.extend(new.filter(|_| add.clicked()));
        let add = add.on_disabled_hover_text(format!("Add the first in {}.", map.tool.name()));
        fields.into_iter().find(|it| it.has_focus() || it.dragged()).unwrap_or(add)
    });
    list.inner
}
