//! The game's name, its gameplay layer, and the list of its tiles with their roles.

use std::collections::BTreeMap;

use egui::{
    ColorImage, ComboBox, Rect, RichText, ScrollArea, Sense, TextEdit, TextureHandle,
    TextureOptions, Ui, Vec2,
};

use super::SharedFocus;
use super::roles::{role_title, roles_ui};
use crate::draft::{DraftTile, GameDraft};
use crate::editor::Editor;
use crate::editor::workspaces::game::{DraftField, GameEditor};
use crate::game::Roles;
use crate::game::TileOrigin;
use crate::ui::paint::level_texture::FULL_UV;
use crate::ui::paint::sprites::colour;
use crate::ui::state::UiState;
use crate::ui::{theme, widget};

const ICON: f32 = 32.0;

#[derive(Default)]
pub struct TileList {
    /// The art of objects that are left out of the game, and so are on no sprite sheet.
    spare_art: BTreeMap<TileOrigin, TextureHandle>,
}

impl TileList {
    pub(super) fn ui(
        &mut self,
        ui: &mut Ui,
        state: &mut UiState,
        draft: &GameDraft,
        focus: &mut SharedFocus,
    ) {
        name_ui(ui, draft, &mut state.editor);
        layer_ui(ui, draft, &mut state.editor);
        widget::section(
            ui,
            &format!("{} and what they do", widget::counted(draft.tiles().len(), "tile")),
        );
        widget::note(
            ui,
            "Roles in italics are guesses. Check them, because the solver goes by them.",
        );

        ui.spacing_mut().item_spacing.y = 4.0;
        let mut list = ScrollArea::vertical().auto_shrink(false);
        let sought = focus.tile_to_find.take();
        if let Some(row) = draft.tiles().iter().position(|tile| Some(tile.symbol) == sought) {
            list = list.vertical_scroll_offset(
                (row as f32 * (ICON + 4.0) - ui.available_height() / 2.0).max(0.0),
            );
        }
        list.show_rows(ui, ICON, draft.tiles().len(), |ui, rows| {
            for index in rows {
                let tile = &draft.tiles()[index];
                let row =
                    Rect::from_min_size(ui.cursor().min, egui::vec2(ui.available_width(), ICON));
                if focus.highlighted_tile == Some(tile.symbol) {
                    ui.painter().rect_filled(
                        row.expand(2.0),
                        theme::RADIUS,
                        theme::of(ui).accent_background,
                    );
                }
                if ui.rect_contains_pointer(row) {
                    focus.hovered_tile = Some(tile.symbol);
                }
                ui.push_id(index, |ui| ui.horizontal(|ui| self.row_ui(ui, state, index, tile)));
            }
        });
    }

    fn row_ui(&mut self, ui: &mut Ui, state: &mut UiState, index: usize, tile: &DraftTile) {
        let (rect, icon) = ui.allocate_exact_size(Vec2::splat(ICON), Sense::hover());
        self.paint_icon(ui, state, tile, rect);
        let (origin, uses) =
            (widget::capitalised(&tile.origin.to_string()), widget::counted(tile.count, "time"));
        icon.on_hover_text(format!("{origin}, used {uses}"));
        let game_editor = state.editor.tasks.get_mut::<GameEditor>();

        widget::from_right(ui, |ui| {
            ui.add_space(8.0);
            let mut role = None;
            let shown = RichText::new(role_title(tile.role));
            let combo = ComboBox::from_id_salt("role").width(92.0);
            let combo = combo.selected_text(if tile.is_chosen { shown } else { shown.italics() });
            let response = combo
                .show_ui(ui, |ui| role = roles_ui(ui, tile.role, !Roles::MOVING, tile.is_object()))
                .response;
            response.widget_info(|| {
                egui::WidgetInfo::labeled(
                    egui::Role::ComboBox,
                    true,
                    format!("Role of {}", tile.name),
                )
            });
            if let Some(role) = role {
                game_editor.change(None, |draft| draft.set_role(index, role));
            }
            let (dot, _) = ui.allocate_exact_size(Vec2::splat(8.0), Sense::hover());
            tile.role
                .map(|role| ui.painter().circle_filled(dot.center(), 4.0, colour(role.colour())));

            let mut name = tile.name.clone();
            let field = TextEdit::singleline(&mut name)
                .char_limit(60)
                .frame(egui::Frame::NONE)
                .align(egui::Align2::LEFT_CENTER);
            let field = ui.add(field.desired_width(ui.available_width()));
            field.widget_info(|| {
                egui::WidgetInfo::labeled(
                    egui::Role::TextInput,
                    true,
                    format!("Name of tile {}", index + 1),
                )
            });
            if field.changed() {
                game_editor
                    .change(Some(DraftField::TileName(index)), |draft| draft.rename(index, name));
            }
        });
    }

    fn paint_icon(&mut self, ui: &Ui, state: &mut UiState, tile: &DraftTile, rect: Rect) {
        let preview = state.editor.tasks.get::<GameEditor>().preview();
        let game = preview.map(|preview| &preview.built.game);
        if let Some((game, own)) =
            game.and_then(|game| Some((game, game.tile_with_symbol(tile.symbol)?)))
        {
            state.sprites.sheet(ui.ctx(), game, ICON).paint_tile(ui.painter(), own, rect);
        } else if let Some(art) = tile.art() {
            let texture = self.spare_art.entry(tile.origin.clone()).or_insert_with(|| {
                let image = ColorImage::from_rgba_unmultiplied(
                    [art.width() as usize, art.height() as usize],
                    art.rgba(),
                );
                ui.ctx().load_texture("object", image, TextureOptions::NEAREST)
            });
            ui.painter().image(texture.id(), rect, FULL_UV, egui::Color32::WHITE);
        } else {
            let (initial, font) =
                (tile.name.chars().take(1).collect::<String>(), egui::FontId::proportional(15.0));
            ui.painter().text(
                rect.center(),
                egui::Align2::CENTER_CENTER,
                initial,
                font,
                theme::of(ui).faint,
            );
        }
        ui.painter().rect_stroke(rect, 0, (1.0, theme::of(ui).line), egui::StrokeKind::Outside);
    }
}

pub fn name_ui(ui: &mut Ui, draft: &GameDraft, editor: &mut Editor) {
    let mut title = draft.title.clone();
    let help = "What to call the game. Its folder is named after it.";
    let field = |ui: &mut Ui| {
        ui.add(
            TextEdit::singleline(&mut title).char_limit(60).margin(4).desired_width(f32::INFINITY),
        )
    };
    if widget::setting(ui, "Name", help, field).changed() {
        editor
            .tasks
            .get_mut::<GameEditor>()
            .change(Some(DraftField::Title), |draft| draft.title = title.clone());
    }
}

fn layer_ui(ui: &mut Ui, draft: &GameDraft, editor: &mut Editor) {
    let Some(current) = draft.layer() else { return };
    widget::setting(
        ui,
        "Layer",
        "The layer that holds the gameplay. Others are kept, but not generated.",
        |ui| {
            let layers = |ui: &mut Ui| {
                for layer in draft.layers().iter().rev() {
                    let hidden = if layer.is_hidden { ", hidden" } else { "" };
                    let words = format!(
                        "{} ({}{hidden})",
                        layer.name,
                        widget::counted(layer.levels, "level")
                    );
                    if ui.selectable_label(layer.name == current, words).clicked()
                        && layer.name != current
                    {
                        editor.with_task(|game: &mut GameEditor, cx| {
                            game.choose_gameplay_layer(layer.name.clone(), cx);
                        });
                    }
                }
            };
            ComboBox::from_id_salt("layer")
                .selected_text(current)
                .width(ui.available_width())
                .truncate()
                .show_ui(ui, layers)
                .response
        },
    );
}
