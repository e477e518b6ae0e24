//! The library of pieces: the designer's own, and those that were learned from the examples.

use egui::{Button, Label, ScrollArea, Sense, StrokeKind, Ui, Vec2, vec2};

use crate::editor::document::pieces;
use crate::editor::tasks::pieces::PiecesTask;
use crate::editor::tools::toolbox::{RouteMode, Tool};
use crate::game::{NamedPiece, PiecePreference};
use crate::generate::optional_parts;
use crate::level::{MarkKind, PieceName};
use crate::ui::state::UiState;
use crate::ui::{theme, widget};

const NARROWEST_CARD: f32 = 176.0;
const PICTURE_HEIGHT: f32 = 104.0;
const GAP: f32 = 12.0;
/// The height of all of the dialog but its list, with the room around it.
const REST_OF_WINDOW: f32 = 220.0;

/// Says whether it stays open.
pub fn ui(ui: &mut Ui, state: &mut UiState) -> bool {
    let learned = state.editor.tasks.get_mut::<PiecesTask>().request_pieces();
    let all = state.editor.document.game().pieces().listed_with(learned.unwrap_or_default());
    let (own, others) = all.split_at(all.partition_point(|it| it.1.origin.is_none()));
    let (is_searching, mut is_pinning) = (learned.is_none(), false);
    let height = ui.ctx().content_rect().height() - REST_OF_WINDOW;
    ScrollArea::vertical().min_scrolled_height(height).max_height(height).auto_shrink(false).show(
        ui,
        |ui| {
            widget::heading(ui, "Yours");
            if own.is_empty() {
                widget::note(ui, "Select a part of a level, and press “Save as a piece”.");
            }
            is_pinning |= cards_ui(ui, state, own);
            widget::section(ui, "Never place");
            bans_ui(ui, state);
            widget::section(ui, "Learned from the examples");
            if is_searching {
                ui.spinner();
            } else if others.is_empty() {
                widget::note(ui, "No stretch of the examples could be cut out whole.");
            }
            is_pinning |= cards_ui(ui, state, others);
        },
    );
    let is_closed = widget::dialog_buttons(ui, |ui| {
        let is_closed = widget::default_button(ui, "Close");
        widget::from_left(ui, |ui| {
            widget::note(ui, "What you choose here holds for every new level of this game.")
        });
        is_closed
    });
    !is_closed && !is_pinning
}

fn bans_ui(ui: &mut Ui, state: &mut UiState) {
    let document = &mut state.editor.document;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        for kind in optional_parts(document.game()) {
            let mut is_banned = document.game().pieces().banned_kinds.contains(&kind);
            if ui.add(egui::Checkbox::new(&mut is_banned, &kind)).clicked() {
                pieces::toggle_ban(document, kind);
            }
        }
    });
}

/// Says whether one has been taken up, to be pinned.
fn cards_ui(ui: &mut Ui, state: &mut UiState, all: &[(PieceName, NamedPiece)]) -> bool {
    let in_a_row = ((ui.available_width() + GAP) / (NARROWEST_CARD + GAP)).floor().max(1.0);
    let (width, mut is_pinning) =
        (((ui.available_width() + GAP) / in_a_row - GAP).floor() - 3.0, false);
    for row in all.chunks(in_a_row as usize) {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = GAP;
            for (name, piece) in row {
                ui.vertical(|ui| {
                    ui.set_width(width);
                    ui.spacing_mut().item_spacing = Vec2::splat(3.0);
                    picture_ui(ui, state, piece);
                    ui.add(Label::new(name.to_string()).truncate());
                    ui.horizontal(|ui| is_pinning |= buttons_ui(ui, state, *name, piece));
                });
            }
        });
    }
    is_pinning
}

fn picture_ui(ui: &mut Ui, state: &mut UiState, piece: &NamedPiece) {
    let (rect, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), PICTURE_HEIGHT), Sense::hover());
    state.paint_map(ui, rect, &piece.map, piece.map.size.region());
    let theme = theme::of(ui);
    match piece.preference {
        PiecePreference::Usual => {}
        PiecePreference::Favoured => {
            _ = ui.painter().rect_stroke(rect, 3, (2.0, theme.accent), StrokeKind::Inside);
        }
        PiecePreference::Banned => {
            _ = ui.painter().rect_filled(rect, 3, theme.panel.gamma_multiply(0.75));
        }
    }
}

fn buttons_ui(ui: &mut Ui, state: &mut UiState, name: PieceName, piece: &NamedPiece) -> bool {
    let editor = &mut state.editor;
    let mut button = |text: &str, is_on: bool, help: &str| {
        let response = ui.add(Button::new(text).selected(is_on));
        response.widget_info(|| {
            egui::WidgetInfo::selected(egui::Role::Button, true, is_on, format!("{text} {name}"))
        });
        response.on_hover_text(help).clicked()
    };
    let is_pinning = button("Pin", false, "Put it on the route, just as it is.");
    if is_pinning {
        pieces::set(&mut editor.document, "Choose piece", name, piece.clone());
        editor.tools.toolbox.set_tool(Tool::Route);
        editor.tools.toolbox.route_mode = RouteMode::Mark(MarkKind::Piece(name));
        editor.notices.info(format!("Click the route where “{name}” should go."));
    }
    let choices = [
        (
            PiecePreference::Favoured,
            "Favour",
            "Each new level gets one of the favoured pieces, if it has room.",
        ),
        (PiecePreference::Banned, "Ban", "No new level is laid from this part of its example."),
    ];
    for (preference, text, help) in
        choices.into_iter().take(1 + usize::from(piece.origin.is_some()))
    {
        if button(text, piece.preference == preference, help) {
            let preference =
                if piece.preference == preference { PiecePreference::Usual } else { preference };
            pieces::set(
                &mut editor.document,
                &format!("{text} piece"),
                name,
                NamedPiece { preference, ..piece.clone() },
            );
        }
    }
    if piece.origin.is_none()
        && button("Delete", false, "Levels that have it keep it. It can be undone.")
    {
        pieces::remove(&mut editor.document, name);
    }
    is_pinning
}
