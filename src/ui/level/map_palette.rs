//! What there is to put in the active layer of a map: tiles of its art, or objects.

use std::sync::Arc;

use egui::{Align2, ComboBox, FontId, Rect, ScrollArea, Sense, StrokeKind, Ui, Vec2, vec2};

use crate::editor::tasks::images::ImageLoadingTask;
use crate::editor::tools::map_palette::{self, ArtTile, ObjectTemplate};
use crate::editor::tools::toolbox::Tool;
use crate::map::{AuthoringTool, Flips, Map, Tileset};
use crate::ui::paint::sprites::colour;
use crate::ui::state::UiState;
use crate::ui::{theme, widget};

const SWATCH: f32 = 26.0;
/// The side of a tile in a whole tileset.
const SHEET_TILE: f32 = 23.0;

#[derive(Default)]
pub struct MapPalette {
    /// The map and the layer that the lists are for.
    listed: Option<(Arc<Map>, usize)>,
    tiles: Vec<ArtTile>,
    objects: Vec<ObjectTemplate>,
    /// The name of the tileset that is shown whole, in place of the layer's tiles.
    tileset: Option<String>,
}

impl MapPalette {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut UiState, map: &Arc<Map>, layer: usize) {
        let game = Arc::clone(state.editor.document.game());
        let is_same = |(old, listed): &(Arc<Map>, usize)| {
            *listed == layer && (Arc::ptr_eq(old, map) || state.editor.tools.is_dragging())
        };
        if !self.listed.as_ref().is_some_and(is_same) {
            (self.tiles, self.objects) = (
                map_palette::tiles_in(map, layer),
                map_palette::objects_for(map, layer, game.maps()),
            );
            self.listed = Some((Arc::clone(map), layer));
        }
        if state.editor.tools.toolbox.works_on_objects() {
            widget::section(ui, "Place an object");
            if self.objects.is_empty() {
                widget::note(ui, "Neither this map nor any example has an object in this layer.");
            }
            return widget::scrolling(ui, "objects", |ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                self.objects.iter().for_each(|template| object_ui(ui, state, template));
            });
        }
        widget::section(ui, "Paint a tile");
        let mut tilesets =
            Vec::from_iter([map].into_iter().chain(game.maps()).flat_map(|it| &it.tilesets));
        // An LDtk layer has one tileset.
        let of_layer = self.tiles.first().filter(|_| map.tool == AuthoringTool::Ldtk);
        if let Some(set) = map.layers.get(layer).and_then(|it| it.tile_set) {
            tilesets.retain(|it| it.uid == Some(set) && map.tilesets.contains(it));
        }
        tilesets.retain(|it| {
            !it.is_placeholder() && of_layer.is_none_or(|own| own.tileset.is_same_as(it))
        });
        tiny_sort::stable::sort_by_key(&mut tilesets, |it| &it.name);
        tilesets.dedup_by_key(|it| &it.name);
        let chosen = tilesets.iter().find(|it| Some(&it.name) == self.tileset.as_ref());
        let chosen = chosen.or(tilesets.first().filter(|_| self.tiles.is_empty()));
        let combo = ComboBox::from_id_salt("tileset")
            .selected_text(chosen.map_or("Used in this layer", |it| &it.name));
        let combo = combo.truncate().width(ui.available_width()).show_ui(ui, |ui| {
            ui.selectable_value(&mut self.tileset, None, "Used in this layer");
            for tileset in &tilesets {
                ui.selectable_value(&mut self.tileset, Some(tileset.name.clone()), &tileset.name);
            }
        });
        combo
            .response
            .widget_info(|| egui::WidgetInfo::labeled(egui::Role::ComboBox, true, "Tileset"));
        match chosen {
            Some(tileset) if tileset.sheet.is_some() => sheet_ui(ui, state, tileset),
            Some(tileset) => list_ui(
                ui,
                state,
                &Vec::from_iter(tileset.tiles.keys().map(|&id| tile_of(tileset, id))),
            ),
            None => list_ui(ui, state, &self.tiles),
        }
    }
}

fn tile_of(tileset: &Arc<Tileset>, id: u32) -> ArtTile {
    ArtTile { tileset: Arc::clone(tileset), id, flips: Flips::default() }
}

fn list_ui(ui: &mut Ui, state: &mut UiState, tiles: &[ArtTile]) {
    let columns = ((ui.available_width() / SWATCH) as usize).max(1);
    grid_ui(ui, state, [columns, tiles.len().div_ceil(columns)], SWATCH, |number| {
        tiles.get(number).cloned()
    });
}

/// A tileset as it lies in its image, so that things of several tiles can be recognised.
fn sheet_ui(ui: &mut Ui, state: &mut UiState, tileset: &Arc<Tileset>) {
    let Some(sheet) = &tileset.sheet else { return };
    let images = state.editor.tasks.get_mut::<ImageLoadingTask>();
    let Some(picture) = images.pictures().get(&sheet.image) else {
        return images.request(state.editor.document.game(), [sheet.image.clone()]);
    };
    let height = picture.as_ref().map_or(0, |it| it.height() as i32) - sheet.margin + sheet.spacing;
    let rows = (height / (tileset.tile_size.height + sheet.spacing).max(1)).max(0) as usize;
    grid_ui(ui, state, [sheet.columns as usize, rows], SHEET_TILE, |id| {
        Some(tile_of(tileset, id as u32))
    });
}

/// Tiles in rows, of which only those in view are built.
fn grid_ui(
    ui: &mut Ui,
    state: &mut UiState,
    [columns, rows]: [usize; 2],
    side: f32,
    tile_at: impl Fn(usize) -> Option<ArtTile>,
) {
    ScrollArea::both().id_salt(columns).auto_shrink(false).show_viewport(ui, |ui, seen| {
        let (whole, _) =
            ui.allocate_exact_size(vec2(columns as f32, rows as f32) * side, Sense::hover());
        let span = |range: egui::Rangef, count: usize| {
            (range.min / side) as usize..((range.max / side) as usize + 1).min(count)
        };
        for (row, column) in span(seen.y_range(), rows)
            .flat_map(|row| span(seen.x_range(), columns).map(move |it| (row, it)))
        {
            if let Some(tile) = tile_at(row * columns + column) {
                let corner = whole.min + vec2(column as f32, row as f32) * side;
                tile_ui(ui, state, tile, Rect::from_min_size(corner, Vec2::splat(side - 1.0)));
            }
        }
    });
}

fn tile_ui(ui: &Ui, state: &mut UiState, tile: ArtTile, rect: Rect) {
    let name = format!("Tile {} of {}", tile.id, tile.tileset.name);
    let response =
        ui.interact(rect, ui.scope_id().with((&name, rect.left() as i32)), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &name));
    ui.painter().rect_filled(rect, 0, theme::of(ui).control);
    if let Some(picture) = tile.tileset.picture_of(tile.id) {
        state.paint_icon(ui, rect, picture);
    }
    let toolbox = &mut state.editor.tools.toolbox;
    let is_chosen = toolbox
        .art_tile
        .as_ref()
        .is_some_and(|it| it.id == tile.id && it.tileset.name == tile.tileset.name);
    if is_chosen || response.hovered() {
        ui.painter().rect_stroke(rect, 0, (2.0, theme::of(ui).accent), StrokeKind::Inside);
    }
    if response.on_hover_text(name).clicked() {
        toolbox.choose_art_tile(tile);
    }
}

fn object_ui(ui: &mut Ui, state: &mut UiState, template: &ObjectTemplate) {
    let Some(object) = template.object() else { return };
    let toolbox = &state.editor.tools.toolbox;
    let is_it = |it: &ObjectTemplate| {
        it.name() == template.name() && it.object().is_some_and(|it| it.tile == object.tile)
    };
    let is_chosen = toolbox.tool() != Tool::Select && toolbox.object.as_ref().is_some_and(is_it);
    let (response, tint) = widget::choice(
        ui,
        vec2(ui.available_width(), SWATCH),
        &format!("Place {}", template.name()),
        is_chosen,
    );
    let square = Rect::from_min_size(response.rect.min, Vec2::splat(SWATCH)).shrink(2.0);
    if ui.is_rect_visible(square)
        && !object
            .picture_in(&template.map)
            .is_some_and(|picture| state.paint_icon(ui, square, picture))
    {
        let own = object.colour.map_or(theme::of(ui).faint, colour);
        ui.painter().rect_stroke(square.shrink(4.0), 2, (1.5, own), StrokeKind::Inside);
    }
    let place = square.right_center() + vec2(8.0, 0.0);
    ui.painter_at(response.rect).text(
        place,
        Align2::LEFT_CENTER,
        template.name(),
        FontId::proportional(13.0),
        tint,
    );
    if response.clicked() {
        state.editor.tools.toolbox.choose_object(template.clone());
    }
}
