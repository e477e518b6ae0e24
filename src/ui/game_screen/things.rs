//! The list of what some maps hold, layer by layer, in which each thing is given its role.

use egui::{
    ComboBox, Label, Rect, RichText, ScrollArea, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2,
};

use super::GameScreen;
use super::tiles::{name_ui, role_title, roles_ui};
use crate::draft::GameDraft;
use crate::editor::Preview;
use crate::game::{Role, SelectorCondition};
use crate::infer::{LayerItem, RoleTarget};
use crate::map::{LayerContent, TileRef};
use crate::ui::icon::Icon;
use crate::ui::paint::map_textures::MapOfGame;
use crate::ui::paint::sprites::colour;
use crate::ui::state::Desk;
use crate::ui::{theme, widget};

const ROW: f32 = 28.0;
const INDENT: f32 = 20.0;

/// One line of the list.
struct Row<'a> {
    thing: &'a RoleTarget,
    /// `None` if its parts have different roles.
    role: Option<Role>,
    /// For a layer with things listed under it, whether they are shown.
    is_unfolded: Option<bool>,
}

impl GameScreen {
    pub(super) fn things_ui(&mut self, ui: &mut Ui, desk: &mut Desk, draft: &GameDraft) {
        name_ui(ui, draft, &mut desk.editor);
        let workshop = desk.editor.workshop.as_ref();
        let Some(preview) = workshop.and_then(|own| own.preview()).cloned() else { return };
        self.refresh_clicked(draft, &preview);
        let clicked = self.clicked.clone();
        ui.add(egui::Separator::default().spacing(8.0));
        ui.horizontal(|ui| {
            ui.set_min_height(22.0);
            let Some(clicked) = &clicked else {
                return drop(widget::heading(ui, "What each part of your maps does"));
            };
            widget::heading(ui, &format!("In the cell {}", clicked.cell));
            if widget::from_right(ui, |ui| ui.button("Show everything")).clicked() {
                self.clicked = None;
            }
        });
        let rows = match &clicked {
            Some(clicked) => Vec::from_iter(
                (clicked.things.iter().zip(&clicked.roles)).map(|(thing, &role)| Row {
                    thing,
                    role,
                    is_unfolded: None,
                }),
            ),
            None => self.rows(draft, &preview),
        };
        widget::note(
            ui,
            match &clicked {
                Some(_) if rows.is_empty() => "No layer has anything here.",
                Some(_) => {
                    "The topmost comes first. A role holds for all such things, in every map."
                }
                None => "Guesses are in italics. Point at a line to see where it is.",
            },
        );
        ui.spacing_mut().item_spacing.y = 2.0;
        let list = ScrollArea::vertical().id_salt(clicked.is_some()).auto_shrink(false);
        list.show_rows(ui, ROW, rows.len(), |ui, shown| {
            for row in &rows[shown] {
                let id = row.thing.what.to_string();
                ui.push_id(id, |ui| self.thing_ui(ui, desk, draft, &preview, row));
            }
        });
    }

    /// Each layer and, unless it is folded, what it holds. One that is all alike starts folded.
    fn rows<'a>(&self, draft: &'a GameDraft, preview: &Preview) -> Vec<Row<'a>> {
        let (things, mut rows, mut shows_parts) = (draft.role_targets(), Vec::new(), true);
        for (index, (thing, &role)) in things.iter().zip(&preview.roles).enumerate() {
            if thing.is_layer() {
                let usually = role.is_none() || !matches!(thing.sample, LayerItem::Tile(_));
                shows_parts = self.unfolded.get(&thing.label).copied().unwrap_or(usually);
                let has_parts = things.get(index + 1).is_some_and(|next| !next.is_layer());
                rows.push(Row { thing, role, is_unfolded: has_parts.then_some(shows_parts) });
            } else if shows_parts {
                rows.push(Row { thing, role, is_unfolded: None });
            }
        }
        rows
    }

    fn thing_ui(
        &mut self,
        ui: &mut Ui,
        desk: &mut Desk,
        draft: &GameDraft,
        preview: &Preview,
        row: &Row<'_>,
    ) {
        let (thing, theme) = (row.thing, theme::of(ui));
        let line = Rect::from_min_size(ui.cursor().min, vec2(ui.available_width(), ROW));
        if ui.rect_contains_pointer(line) {
            ui.painter().rect_filled(line, theme::RADIUS, theme.accent_wash);
            self.pointed_at = Some(thing.what.clone());
        } else if thing.is_layer() {
            ui.painter().rect_filled(line, theme::RADIUS, theme.bar);
        }
        ui.horizontal(|ui| {
            ui.set_min_height(ROW);
            ui.spacing_mut().item_spacing.x = 6.0;
            match row.is_unfolded {
                Some(is_unfolded) => self.fold_ui(ui, thing, is_unfolded),
                None => ui.add_space(if thing.is_layer() { INDENT + 6.0 } else { INDENT }),
            }
            if !thing.is_layer() {
                icon_ui(ui, desk, draft, preview, thing);
            }
            widget::from_right(ui, |ui| {
                ui.add_space(10.0);
                if let Some(role) = role_ui(ui, row, draft.is_given(&thing.what)) {
                    // A layer whose parts now agree must not fold up under the pointer.
                    self.keep_unfolded(thing, row.is_unfolded.unwrap_or(true));
                    let give = |draft: &mut GameDraft| draft.give_role(thing.what.clone(), role);
                    desk.editor.workshop.iter_mut().for_each(|own| own.change(None, give));
                }
                let name = if thing.label.is_empty() { "(no name)" } else { &thing.label };
                let name = RichText::new(name);
                let name = Label::new(if thing.is_layer() { name.strong() } else { name });
                let label = widget::from_left(ui, |ui| ui.add(name.truncate()));
                label.on_hover_text(description(thing));
            });
        });
    }

    fn fold_ui(&mut self, ui: &mut Ui, layer: &RoleTarget, is_unfolded: bool) {
        let name = format!("Parts of {}", layer.label);
        let (response, ink) = widget::choice(ui, Vec2::splat(INDENT), &name, false);
        let icon = if is_unfolded { Icon::UNFOLDED } else { Icon::FOLDED };
        icon.paint(ui.painter(), response.rect.shrink(3.0), ink);
        if response.clicked() {
            self.keep_unfolded(layer, !is_unfolded);
        }
    }

    fn keep_unfolded(&mut self, thing: &RoleTarget, is_unfolded: bool) {
        if let Some(SelectorCondition::Layer(layer)) = thing.what.0.first() {
            self.unfolded.insert(layer.clone(), is_unfolded);
        }
    }
}

/// The choice of a role, and a dot in its colour. Gives the one that was clicked.
fn role_ui(ui: &mut Ui, row: &Row<'_>, is_given: bool) -> Option<Role> {
    let words = RichText::new(row.role.map_or("Mixed".to_owned(), |role| role_title(Some(role))));
    let words = if row.role.is_none_or(|role| role == Role::Open) { words.weak() } else { words };
    let words = if is_given { words } else { words.italics() };
    let combo = ComboBox::from_id_salt("role").width(88.0).height(400.0).selected_text(words);
    let chosen = combo.show_ui(ui, |ui| roles_ui(ui, row.role, false));
    let kind = if row.thing.is_layer() { "the layer " } else { "" };
    let name = format!("Role of {kind}{}", row.thing.label);
    chosen.response.widget_info(|| WidgetInfo::labeled(egui::Role::ComboBox, true, &name));
    let (dot, _) = ui.allocate_exact_size(Vec2::splat(8.0), Sense::hover());
    if let Some(role) = row.role.filter(|&role| role != Role::Open) {
        ui.painter().circle_filled(dot.center(), 4.0, colour(role.colour()));
    }
    chosen.inner.flatten().flatten()
}

/// The picture of the commonest of its parts, or else that part's colour in its own editor.
fn icon_ui(ui: &mut Ui, desk: &mut Desk, draft: &GameDraft, preview: &Preview, thing: &RoleTarget) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(ROW - 4.0), Sense::hover());
    let Some(map) = draft.maps().get(thing.map) else { return };
    let Some(layer) = map.layers.get(thing.layer) else { return };
    let of_tile = |tile: TileRef| map.tileset(tile)?.picture_of(tile.id);
    let (picture, own_colour) = match (thing.sample, &layer.content) {
        (LayerItem::Tile(tile), _) => (of_tile(tile), None),
        (LayerItem::Value(value), LayerContent::Values { names, .. }) => {
            (None, names.iter().find(|name| name.value == value).and_then(|name| name.colour))
        }
        (LayerItem::Object(position), LayerContent::Objects(objects))
            if position < objects.len() =>
        {
            let object = &objects[position];
            let own = object.picture.as_ref().map(|part| (&part.image, part.region));
            (object.tile.and_then(of_tile).or(own), object.colour)
        }
        _ => (None, None),
    };
    let subject = MapOfGame { map, game: &preview.built.game };
    if picture.is_some_and(|part| desk.maps.paint_icon(ui, rect, &mut desk.editor, subject, part)) {
        return;
    }
    let ink = own_colour.map_or(theme::of(ui).faint, colour);
    let (fill, edge) = (ink.gamma_multiply(own_colour.map_or(0.0, |_| 0.8)), Stroke::new(1.0, ink));
    ui.painter().rect(rect.shrink(4.0), 2, fill, edge, egui::StrokeKind::Inside);
}

/// How much of it there is, and what the command line calls it.
fn description(thing: &RoleTarget) -> String {
    let noun = match thing.sample {
        LayerItem::Tile(_) => "tile",
        LayerItem::Value(_) => "cell",
        LayerItem::Object(_) => "object",
    };
    format!("{} in the examples\n{}", widget::counted(thing.count, noun), thing.what)
}
