//! The list of what some maps hold, layer by layer, in which each part is given its role.

use std::collections::BTreeMap;

use egui::{
    ComboBox, Label, Rect, RichText, ScrollArea, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2,
};

use super::roles::{role_title, roles_ui};
use super::tiles::name_ui;
use super::{SharedFocus, part_settings};
use crate::draft::GameDraft;
use crate::editor::workspaces::game::{GameEditor, GamePreview};
use crate::game::{Role, Roles, SelectorCondition};
use crate::infer::{RoleTarget, TileValueOrObject};
use crate::map::{LayerContent, TileRef};
use crate::ui::icon::Icon;
use crate::ui::paint::sprites::colour;
use crate::ui::state::UiState;
use crate::ui::{theme, widget};

const ROW: f32 = 28.0;
const INDENT: f32 = 20.0;

/// One line of the list.
struct RoleRow<'a> {
    target: &'a RoleTarget,
    /// `None` if its parts have different roles.
    role: Option<Role>,
    /// For a layer with parts listed under it, whether they are shown.
    is_unfolded: Option<bool>,
}

#[derive(Default)]
pub struct RoleTargetList {
    /// The layers that have been folded or unfolded, by name.
    unfolded: BTreeMap<String, bool>,
}

impl RoleTargetList {
    pub(super) fn ui(
        &mut self,
        ui: &mut Ui,
        state: &mut UiState,
        draft: &GameDraft,
        focus: &mut SharedFocus,
    ) {
        name_ui(ui, draft, &mut state.editor);
        let game_editor = state.editor.tasks.get::<GameEditor>();
        let Some(preview) = game_editor.preview().cloned() else { return };
        if let Some(clicked) = &mut focus.clicked_cell {
            clicked.update_roles(draft, &preview);
        }
        let clicked = focus.clicked_cell.clone();
        ui.add(egui::Separator::default().spacing(8.0));
        ui.horizontal(|ui| {
            ui.set_min_height(22.0);
            let Some(clicked) = &clicked else {
                return drop(widget::heading(ui, "What each part of your maps does"));
            };
            widget::heading(ui, &format!("In the cell {}", clicked.cell));
            if widget::from_right(ui, |ui| ui.button("Show everything")).clicked() {
                focus.clicked_cell = None;
            }
        });
        let rows = match &clicked {
            Some(clicked) => Vec::from_iter(
                (clicked.targets.iter().zip(&clicked.roles)).map(|(target, &role)| RoleRow {
                    target,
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
        if clicked.is_some() {
            let parts = rows.iter().filter(|row| !row.target.is_layer());
            parts.for_each(|row| {
                part_settings::ui(ui, draft, &mut state.editor, row.target, row.role);
            });
        }
        ui.spacing_mut().item_spacing.y = 2.0;
        let list = ScrollArea::vertical().id_salt(clicked.is_some()).auto_shrink(false);
        list.show_rows(ui, ROW, rows.len(), |ui, shown| {
            for row in &rows[shown] {
                let id = row.target.what.to_string();
                ui.push_id(id, |ui| self.row_ui(ui, state, draft, &preview, row, focus));
            }
        });
    }

    /// Each layer and, unless it is folded, what it holds. A tile layer of one role starts folded.
    fn rows<'a>(&self, draft: &'a GameDraft, preview: &GamePreview) -> Vec<RoleRow<'a>> {
        let (targets, mut rows, mut shows_parts) = (draft.role_targets(), Vec::new(), true);
        for (index, (target, &role)) in targets.iter().zip(&preview.roles).enumerate() {
            if target.is_layer() {
                let usually =
                    role.is_none() || !matches!(target.sample, TileValueOrObject::Tile(_));
                shows_parts = self.unfolded.get(&target.label).copied().unwrap_or(usually);
                let has_parts = targets.get(index + 1).is_some_and(|next| !next.is_layer());
                rows.push(RoleRow { target, role, is_unfolded: has_parts.then_some(shows_parts) });
            } else if shows_parts {
                rows.push(RoleRow { target, role, is_unfolded: None });
            }
        }
        rows
    }

    fn row_ui(
        &mut self,
        ui: &mut Ui,
        state: &mut UiState,
        draft: &GameDraft,
        preview: &GamePreview,
        row: &RoleRow<'_>,
        focus: &mut SharedFocus,
    ) {
        let (target, theme) = (row.target, theme::of(ui));
        let line = Rect::from_min_size(ui.cursor().min, vec2(ui.available_width(), ROW));
        if ui.rect_contains_pointer(line) {
            ui.painter().rect_filled(line, theme::RADIUS, theme.accent_background);
            focus.hovered_part = Some(target.what.clone());
        } else if target.is_layer() {
            ui.painter().rect_filled(line, theme::RADIUS, theme.bar);
        }
        ui.horizontal(|ui| {
            ui.set_min_height(ROW);
            ui.spacing_mut().item_spacing.x = 6.0;
            match row.is_unfolded {
                Some(is_unfolded) => self.fold_ui(ui, target, is_unfolded),
                None => ui.add_space(if target.is_layer() { INDENT + 6.0 } else { INDENT }),
            }
            if !target.is_layer() {
                icon_ui(ui, state, draft, preview, target);
            }
            widget::from_right(ui, |ui| {
                ui.add_space(10.0);
                if let Some(role) = role_ui(ui, row, draft.is_given(&target.what)) {
                    // A layer whose parts now agree must not fold up under the pointer.
                    self.keep_unfolded(target, row.is_unfolded.unwrap_or(true));
                    let give = |draft: &mut GameDraft| draft.give_role(target.what.clone(), role);
                    state.editor.tasks.get_mut::<GameEditor>().change(None, give);
                }
                let name = if target.label.is_empty() { "(no name)" } else { &target.label };
                let name = RichText::new(name);
                let name = Label::new(if target.is_layer() { name.strong() } else { name });
                let label = widget::from_left(ui, |ui| ui.add(name.truncate()));
                label.on_hover_text(description(target));
            });
        });
    }

    fn fold_ui(&mut self, ui: &mut Ui, layer: &RoleTarget, is_unfolded: bool) {
        let name = format!("Parts of {}", layer.label);
        let (response, tint) = widget::choice(ui, Vec2::splat(INDENT), &name, false);
        let icon = if is_unfolded { Icon::UNFOLDED } else { Icon::FOLDED };
        icon.paint(ui.painter(), response.rect.shrink(3.0), tint);
        if response.clicked() {
            self.keep_unfolded(layer, !is_unfolded);
        }
    }

    fn keep_unfolded(&mut self, target: &RoleTarget, is_unfolded: bool) {
        if let Some(SelectorCondition::Layer(layer)) = target.what.0.first() {
            self.unfolded.insert(layer.clone(), is_unfolded);
        }
    }
}

/// The choice of a role, and a dot in its colour. Gives the one that was clicked.
fn role_ui(ui: &mut Ui, row: &RoleRow<'_>, is_given: bool) -> Option<Role> {
    let words = RichText::new(row.role.map_or("Mixed".to_owned(), |role| role_title(Some(role))));
    let words = if row.role.is_none_or(|role| role == Role::Open) { words.weak() } else { words };
    let words = if is_given { words } else { words.italics() };
    let combo = ComboBox::from_id_salt("role").width(88.0).height(440.0).selected_text(words);
    let is_object = matches!(row.target.sample, TileValueOrObject::Object(_));
    let offered = if is_object { Roles::ANY } else { !Roles::MOVING };
    let chosen = combo.show_ui(ui, |ui| roles_ui(ui, row.role, offered, false));
    let kind = if row.target.is_layer() { "the layer " } else { "" };
    let name = format!("Role of {kind}{}", row.target.label);
    chosen.response.widget_info(|| WidgetInfo::labeled(egui::Role::ComboBox, true, &name));
    let (dot, _) = ui.allocate_exact_size(Vec2::splat(8.0), Sense::hover());
    if let Some(role) = row.role.filter(|&role| role != Role::Open) {
        ui.painter().circle_filled(dot.center(), 4.0, colour(role.colour()));
    }
    chosen.inner.flatten().flatten()
}

/// The picture of the commonest of its parts, or else that part's colour in its own editor.
fn icon_ui(
    ui: &mut Ui,
    state: &mut UiState,
    draft: &GameDraft,
    preview: &GamePreview,
    target: &RoleTarget,
) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(ROW - 4.0), Sense::hover());
    let Some(map) = draft.maps().get(target.map) else { return };
    let Some(layer) = map.layers.get(target.layer) else { return };
    let of_tile = |tile: TileRef| map.tileset(tile)?.picture_of(tile.id);
    let (picture, own_colour) = match (target.sample, &layer.content) {
        (TileValueOrObject::Tile(tile), _) => (of_tile(tile), None),
        (TileValueOrObject::Value(value), LayerContent::Values { names, .. }) => {
            (None, names.iter().find(|name| name.value == value).and_then(|name| name.colour))
        }
        (TileValueOrObject::Object(position), LayerContent::Objects(objects))
            if position < objects.len() =>
        {
            let object = &objects[position];
            let own = object.picture.as_ref().map(|part| (&part.image, part.region));
            (object.tile.and_then(of_tile).or(own), object.colour)
        }
        _ => (None, None),
    };
    let game = &preview.built.game;
    if picture.is_some_and(|part| {
        state.icons.paint(ui.painter(), rect, state.editor.tasks.get_mut(), game, part)
    }) {
        return;
    }
    let tint = own_colour.map_or(theme::of(ui).faint, colour);
    let (fill, edge) =
        (tint.gamma_multiply(own_colour.map_or(0.0, |_| 0.8)), Stroke::new(1.0, tint));
    ui.painter().rect(rect.shrink(4.0), 2, fill, edge, egui::StrokeKind::Inside);
}

/// How much of it there is, and what the command line calls it.
fn description(target: &RoleTarget) -> String {
    let noun = match target.sample {
        TileValueOrObject::Tile(_) => "tile",
        TileValueOrObject::Value(_) => "cell",
        TileValueOrObject::Object(_) => "object",
    };
    format!("{} in the examples\n{}", widget::counted(target.count, noun), target.what)
}
