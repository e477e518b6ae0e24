//! What there is to paint with on the active layer.

use std::sync::Arc;

use egui::emath::GuiRounding;
use egui::{Align2, FontId, Rect, Sense, Ui, Vec2, vec2};

use crate::editor::document::layers::LevelLayer;
use crate::editor::document::sections::are_themes;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::network;
use crate::editor::tools::toolbox::{RouteMode, Tool};
use crate::level::{MarkKind, Section, Side, Tile};
use crate::solve;
use crate::ui::actions::widgets::buttons_ui;
use crate::ui::command::Command;
use crate::ui::paint::level_texture::cell_rect;
use crate::ui::state::UiState;
use crate::ui::theme::{self, mark};
use crate::ui::widget;

const SWATCH: f32 = 32.0;
/// How many examples show what a section stands for.
const SAMPLES: usize = 6;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    match state.editor.tools.toolbox.layer() {
        LevelLayer::Tiles if state.editor.document.game().reading().is_some() => {
            roles_ui(ui, state);
        }
        LevelLayer::Tiles => tiles_ui(ui, state),
        LevelLayer::Route => route_ui(ui, state),
        LevelLayer::Sections if state.editor.document.project().training.is_clustered() => {
            super::sections::ui(ui, state);
        }
        LevelLayer::Sections if are_themes(&state.editor.document) => super::themes::ui(ui, state),
        LevelLayer::Sections => sections_ui(ui, state),
        LevelLayer::Locks => locks_ui(ui, state),
    }
}

/// The palette of a game of whole maps, which holds roles. Pairs of roles, such as a coin on a
/// ladder, are not listed: they are made by painting one over the other.
fn roles_ui(ui: &mut Ui, state: &mut UiState) {
    const ICON: f32 = 18.0;
    let game = Arc::clone(state.editor.document.game());
    let (sheet, toolbox) =
        (state.sprites.sheet(ui.ctx(), &game, ICON), &mut state.editor.tools.toolbox);
    widget::section(ui, "Paint a role");
    let size = vec2((ui.available_width() / 2.0).floor() - 1.0, ICON + 8.0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = Vec2::splat(1.0);
        let is_painted =
            |&tile: &Tile| !game.cell_roles(tile).is_pair() && game.object_kind(tile).is_none();
        for tile in game.tiles().filter(is_painted) {
            let (response, tint) =
                widget::choice(ui, size, game.tile_name(tile), toolbox.tile == tile);
            let corner = response.rect.min + Vec2::splat(4.0);
            let icon = Rect::from_min_size(corner, Vec2::splat(ICON));
            sheet.paint_tile(ui.painter(), tile, icon.round_to_pixels(ui.pixels_per_point()));
            let (place, font) = (icon.right_center() + vec2(6.0, 0.0), FontId::proportional(13.0));
            ui.painter().text(place, Align2::LEFT_CENTER, game.tile_name(tile), font, tint);
            if response.clicked() {
                toolbox.choose_tile(tile);
            }
        }
    });
    widget::note(ui, "The game's art is drawn to match.");
    Command::LockPainted.checkbox(ui, state);
}

fn tiles_ui(ui: &mut Ui, state: &mut UiState) {
    let game = Arc::clone(state.editor.document.game());
    let (sheet, toolbox) =
        (state.sprites.sheet(ui.ctx(), &game, SWATCH), &mut state.editor.tools.toolbox);
    let is_stamping = toolbox.tool() == Tool::Stamp;
    widget::section(ui, &format!("Tile: {}", game.tile_name(toolbox.tile)));
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = Vec2::splat(1.0);
        for tile in game.usual_tiles() {
            let name = game.tile_name(tile);
            let (response, rect) =
                widget::swatch(ui, Vec2::splat(SWATCH), name, toolbox.tile == tile && !is_stamping);
            sheet.paint_tile(ui.painter(), tile, rect);
            if response.on_hover_text(format!("{name}   {}", game.symbol(tile))).clicked() {
                toolbox.choose_tile(tile);
            }
        }
    });
    ui.horizontal_wrapped(|ui| {
        for (index, structure) in game.structures().iter().enumerate() {
            let (pattern, side) = (structure.pattern(), SWATCH / 2.0);
            let size = cell_rect(pattern.size().region()).size() * side;
            let (response, rect) = widget::swatch(
                ui,
                size,
                structure.name(),
                is_stamping && toolbox.structure == index,
            );
            sheet.paint_tiles(ui.painter(), pattern, rect.min, side);
            if response.clicked() {
                toolbox.structure = index;
                toolbox.set_tool(Tool::Stamp);
            }
            ui.weak(format!("{} stamp", structure.name()));
        }
    });
    Command::LockPainted.checkbox(ui, state);
}

/// Drawing and, where the game has them, marking digs or asking for something on the route.
fn route_modes_ui(ui: &mut Ui, state: &mut UiState) {
    let (game, toolbox) = (state.editor.document.game(), &mut state.editor.tools.toolbox);
    let is_offered = |it: &MarkKind| game.reading().is_some() && solve::can_meet_mark(game, *it);
    let marks = Vec::from_iter(MarkKind::ALL.into_iter().filter(is_offered));
    let chosen = Some(toolbox.route_mode).filter(|_| toolbox.tool() == Tool::Route);
    let mut mode_ui = |ui: &mut Ui, mode: RouteMode, name: &str| {
        if ui.selectable_label(chosen == Some(mode), name).clicked() {
            toolbox.set_tool(Tool::Route);
            toolbox.route_mode = mode;
        }
    };
    if marks.is_empty() && !game.movement().digs() {
        return;
    }
    let name = |kind: MarkKind| widget::capitalised(&kind.to_string());
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        mode_ui(ui, RouteMode::Draw, "Draw");
        if game.movement().digs() {
            mode_ui(ui, RouteMode::Dig(Side::Left), "Dig left");
            mode_ui(ui, RouteMode::Dig(Side::Right), "Dig right");
        }
        if !marks.is_empty() {
            let title = match chosen {
                Some(RouteMode::Mark(MarkKind::Piece(_))) => "Mark: piece".to_owned(),
                Some(RouteMode::Mark(kind)) => format!("Mark: {kind}"),
                _ => "Add a mark…".to_owned(),
            };
            ui.menu_button(title, |ui| {
                marks.iter().for_each(|&it| mode_ui(ui, RouteMode::Mark(it), &name(it)));
                if ui.selectable_label(false, "Piece…").clicked() {
                    state.commands.push(Command::Pieces);
                }
            });
        }
    });
}

fn route_ui(ui: &mut Ui, state: &mut UiState) {
    widget::section(ui, "Route");
    route_modes_ui(ui, state);
    widget::note(
        ui,
        "Drag from an end to extend it, from its middle to branch or redraw, or elsewhere to start again.",
    );
    if network::imagined_path(&state.editor.tasks, &state.editor.document).is_some() {
        widget::note(ui, "The specks are where the network imagines that the player goes.");
    }
    buttons_ui(
        ui,
        state,
        &[Command::ClearRoute, Command::ReverseRoute, Command::UseSolutionAsRoute],
    );
}

fn sections_ui(ui: &mut Ui, state: &mut UiState) {
    widget::section(ui, "Section");
    let toolbox = &mut state.editor.tools.toolbox;
    let size = vec2((ui.available_width() / f32::from(Section::COLUMNS)).floor() - 4.0, 18.0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = Vec2::ZERO;
        for section in Section::all() {
            let name = section.letter();
            let (response, rect) =
                widget::swatch(ui, size, &format!("Section {name}"), toolbox.section == section);
            ui.painter().rect_filled(
                rect,
                2,
                mark::numbered(section.0.into()).gamma_multiply(0.45),
            );
            let font = FontId::proportional(12.0);
            ui.painter().text(rect.center(), Align2::CENTER_CENTER, name, font, theme::of(ui).text);
            if response.clicked() {
                toolbox.choose_section(section);
            }
        }
    });
    // The chosen one may be a cluster, from before the method was changed.
    toolbox.section = Section::all().find(|&it| it == toolbox.section).unwrap_or_default();
    let section = toolbox.section;
    widget::note(
        ui,
        format!("Cells painted {} grow like this part of the examples:", section.letter()),
    );

    let (groups, corpus) = (
        state.editor.tasks.get::<LearningTask>().example_groups(),
        state.editor.document.project().corpus.clone(),
    );
    let examples = groups.iter().flat_map(|group| &group.examples);
    let width = ((ui.available_width() - 8.0) / 3.0).floor();
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = Vec2::splat(4.0);
        for example in examples.filter(|it| it.is_included(&corpus)).take(SAMPLES) {
            let (rect, response) = ui.allocate_exact_size(vec2(width, width * 0.8), Sense::hover());
            let (level, map) = (&example.project_level.level, example.project_level.map.as_ref());
            let part = section.default_region(level.size());
            state.paint_thumbnail(ui, rect, (level, map), part);
            response.on_hover_text(&example.project_level.name);
        }
    });
}

fn locks_ui(ui: &mut Ui, state: &mut UiState) {
    widget::section(ui, "Locks");
    widget::note(
        ui,
        "Paint to lock, and erase to unlock. A locked cell has a folded corner, and no generator or fix changes it.",
    );
    buttons_ui(ui, state, &[Command::Lock, Command::Unlock]);
    Command::LockPainted.checkbox(ui, state);
}
