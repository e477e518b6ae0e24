//! What there is to paint with on the active layer.

use std::sync::Arc;

use egui::emath::GuiRounding;
use egui::{Align2, Button, FontId, Rect, Response, Sense, StrokeKind, Ui, Vec2, vec2};

use crate::editor::{Layer, RouteInk, Tool};
use crate::level::{Section, Side};
use crate::ui::command::Command;
use crate::ui::paint::miniature::cells_of;
use crate::ui::state::Desk;
use crate::ui::theme::{self, mark};
use crate::ui::widget;

const SWATCH: f32 = 32.0;
/// How many examples show what a section stands for.
const SAMPLES: usize = 6;

pub fn ui(ui: &mut Ui, desk: &mut Desk) {
    match desk.editor.toolbox.layer() {
        Layer::Structure if desk.editor.game().reading().is_some() => roles_ui(ui, desk),
        Layer::Structure => tiles_ui(ui, desk),
        Layer::Path => route_ui(ui, desk),
        Layer::Section if desk.editor.project().training.is_clustered() => {
            super::sections::ui(ui, desk);
        }
        Layer::Section => sections_ui(ui, desk),
        Layer::Locks => locks_ui(ui, desk),
    }
}

/// What a cell of a map can do. A coin in front of a ladder comes of painting one over the other.
fn roles_ui(ui: &mut Ui, desk: &mut Desk) {
    const ICON: f32 = 18.0;
    let game = Arc::clone(desk.editor.game());
    let (sheet, toolbox) = (desk.sprites.sheet(ui.ctx(), &game, ICON), &mut desk.editor.toolbox);
    widget::section(ui, "Paint a role");
    let size = vec2((ui.available_width() / 2.0).floor() - 1.0, ICON + 8.0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = Vec2::splat(1.0);
        for tile in game.tiles().filter(|&tile| !game.cell_roles(tile).is_pair()) {
            let (response, ink) =
                widget::choice(ui, size, game.tile_name(tile), toolbox.tile == tile);
            let corner = response.rect.min + Vec2::splat(4.0);
            let icon = Rect::from_min_size(corner, Vec2::splat(ICON));
            sheet.paint_tile(ui.painter(), tile, icon.round_to_pixels(ui.pixels_per_point()));
            let (place, font) = (icon.right_center() + vec2(6.0, 0.0), FontId::proportional(13.0));
            ui.painter().text(place, Align2::LEFT_CENTER, game.tile_name(tile), font, ink);
            if response.clicked() {
                toolbox.tile = tile;
                toolbox.dip(Layer::Structure);
            }
        }
    });
    widget::note(ui, "The game's art is drawn to match.");
    Command::LockPainted.checkbox(ui, desk);
}

fn tiles_ui(ui: &mut Ui, desk: &mut Desk) {
    let game = Arc::clone(desk.editor.game());
    let (sheet, toolbox) = (desk.sprites.sheet(ui.ctx(), &game, SWATCH), &mut desk.editor.toolbox);
    let is_stamping = toolbox.tool() == Tool::Stamp;
    widget::section(ui, &format!("Tile: {}", game.tile_name(toolbox.tile)));
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = Vec2::splat(1.0);
        for tile in game.usual_tiles() {
            let name = game.tile_name(tile);
            let (response, rect) =
                swatch(ui, Vec2::splat(SWATCH), name, toolbox.tile == tile && !is_stamping);
            sheet.paint_tile(ui.painter(), tile, rect);
            if response.on_hover_text(format!("{name}   {}", game.symbol(tile))).clicked() {
                toolbox.tile = tile;
                toolbox.dip(Layer::Structure);
            }
        }
    });
    ui.horizontal_wrapped(|ui| {
        for (index, structure) in game.structures().iter().enumerate() {
            let (pattern, side) = (structure.pattern(), SWATCH / 2.0);
            let size = cells_of(pattern.size().region()).size() * side;
            let (response, rect) =
                swatch(ui, size, structure.name(), is_stamping && toolbox.structure == index);
            for (cell, tile) in pattern.iter() {
                let corner = rect.min + vec2(cell.x as f32, cell.y as f32) * side;
                sheet.paint_tile(
                    ui.painter(),
                    tile,
                    Rect::from_min_size(corner, Vec2::splat(side)),
                );
            }
            if response.clicked() {
                toolbox.structure = index;
                toolbox.take(Tool::Stamp);
            }
            ui.weak(format!("{} stamp", structure.name()));
        }
    });
    Command::LockPainted.checkbox(ui, desk);
}

/// A frame for a picture to choose, and the rectangle for the picture.
pub(super) fn swatch(ui: &mut Ui, size: Vec2, name: &str, is_chosen: bool) -> (Response, Rect) {
    let (response, colour) = widget::choice(ui, size + Vec2::splat(4.0), name, is_chosen);
    let rect = response.rect.shrink(2.0).round_to_pixels(ui.pixels_per_point());
    if is_chosen || response.hovered() {
        ui.painter().rect_stroke(rect, 1, (2.0, colour), StrokeKind::Outside);
    }
    (response, rect)
}

fn route_ui(ui: &mut Ui, desk: &mut Desk) {
    widget::section(ui, "Route");
    if desk.editor.game().movement().digs() {
        let toolbox = &mut desk.editor.toolbox;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (ink, name) in [
                (RouteInk::Draw, "Draw"),
                (RouteInk::Dig(Side::Left), "Dig left"),
                (RouteInk::Dig(Side::Right), "Dig right"),
            ] {
                let is_chosen = toolbox.tool() == Tool::Route && toolbox.route_ink == ink;
                if ui.selectable_label(is_chosen, name).clicked() {
                    toolbox.take(Tool::Route);
                    toolbox.route_ink = ink;
                }
            }
        });
    }
    widget::note(
        ui,
        "Drag from an end to extend the route, from its middle to redraw a stretch, or from anywhere else to start again.",
    );
    if desk.editor.imagined_path().is_some() {
        widget::note(ui, "The specks are where the network imagines that the player goes.");
    }
    buttons_ui(ui, desk, &[Command::AdoptSolution, Command::ReverseRoute, Command::ClearRoute]);
}

fn sections_ui(ui: &mut Ui, desk: &mut Desk) {
    widget::section(ui, "Section");
    let toolbox = &mut desk.editor.toolbox;
    let size = vec2((ui.available_width() / f32::from(Section::COLUMNS)).floor() - 4.0, 18.0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = Vec2::ZERO;
        for section in Section::all() {
            let name = section.letter();
            let (response, rect) =
                swatch(ui, size, &format!("Section {name}"), toolbox.section == section);
            ui.painter().rect_filled(
                rect,
                2,
                mark::numbered(section.0.into()).gamma_multiply(0.45),
            );
            let font = FontId::proportional(12.0);
            ui.painter().text(rect.center(), Align2::CENTER_CENTER, name, font, theme::of(ui).text);
            if response.clicked() {
                toolbox.section = section;
                toolbox.dip(Layer::Section);
            }
        }
    });
    // The one in hand may be a cluster, from before the method was changed.
    toolbox.section = Section::all().find(|&it| it == toolbox.section).unwrap_or_default();
    let section = toolbox.section;
    widget::note(
        ui,
        format!("Cells painted {} grow like this part of the examples:", section.letter()),
    );

    let (shelves, corpus) = (desk.editor.shelves(), desk.editor.project().corpus.clone());
    let specimens = shelves.iter().flat_map(|shelf| &shelf.specimens);
    let width = ((ui.available_width() - 8.0) / 3.0).floor();
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = Vec2::splat(4.0);
        for specimen in specimens.filter(|it| it.is_in(&corpus)).take(SAMPLES) {
            let (rect, response) = ui.allocate_exact_size(vec2(width, width * 0.8), Sense::hover());
            let (level, map) = (&specimen.design.level, specimen.design.map.as_ref());
            let part = section.default_region(level.size());
            desk.paint_thumbnail(ui, rect, (level, map), (part, cells_of(part).center()));
            response.on_hover_text(&specimen.design.name);
        }
    });
}

fn locks_ui(ui: &mut Ui, desk: &mut Desk) {
    widget::section(ui, "Locks");
    widget::note(
        ui,
        "Paint to lock, and erase to unlock. A locked cell has a folded corner, and no generator or fix changes it.",
    );
    buttons_ui(ui, desk, &[Command::Lock, Command::Unlock]);
    Command::LockPainted.checkbox(ui, desk);
}

pub(super) fn buttons_ui(ui: &mut Ui, desk: &mut Desk, commands: &[Command]) {
    for command in commands {
        let size = [ui.available_width(), 24.0];
        command.attach(ui, desk, |ui| ui.add_sized(size, Button::new(command.label())));
    }
}
