//! The dialog that resizes a level.

use egui::{DragValue, Grid, Ui, Vec2};

use crate::editor::Editor;
use crate::editor::document::reshape::{self, ResizeAnchor};
use crate::level::Size;
use crate::ui::{theme, widget};

pub struct ResizeDialog {
    size: Size,
    anchor: ResizeAnchor,
    grows_afresh: bool,
}

impl ResizeDialog {
    pub fn new(size: Size) -> Self {
        // Ground is at the bottom, and levels start at the left.
        Self { size, anchor: ResizeAnchor { column: 0, row: 2 }, grows_afresh: false }
    }

    /// Says whether it stays open.
    pub fn ui(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        for (name, length) in [("Width", &mut self.size.width), ("Height", &mut self.size.height)] {
            let field = DragValue::new(length).range(1..=Size::MAX_SIDE).speed(0.2);
            widget::setting(ui, name, "In cells.", |ui| ui.add_sized([80.0, 22.0], field));
        }
        widget::setting(ui, "Anchor", "The part of the level that stays in place.", |ui| {
            Grid::new("anchor")
                .spacing([2.0, 2.0])
                .min_col_width(0.0)
                .show(ui, |ui| self.anchor_ui(ui))
                .response
        });
        ui.checkbox(&mut self.grows_afresh, "Grow the level afresh at this size");

        let size = Size::checked(self.size.width.into(), self.size.height.into());
        if let Err(error) = &size {
            ui.colored_label(theme::of(ui).bad, widget::capitalised(&error.to_string()));
        }
        let answer = widget::confirm(ui, "Resize", size.is_ok());
        if answer == Some(true) {
            reshape::resize(&mut editor.document, self.size, self.anchor, self.grows_afresh);
        }
        answer.is_none()
    }

    fn anchor_ui(&mut self, ui: &mut Ui) {
        for (vertical, row) in ["Top", "Middle", "Bottom"].into_iter().zip(0..) {
            for (horizontal, column) in ["left", "centre", "right"].into_iter().zip(0..) {
                let (anchor, name) =
                    (ResizeAnchor { column, row }, format!("{vertical} {horizontal}"));
                let is_chosen = self.anchor == anchor;
                let (response, colour) = widget::choice(ui, Vec2::splat(25.0), &name, is_chosen);
                let radius = if is_chosen { 5.0 } else { 2.0 };
                ui.painter().circle_filled(response.rect.center(), radius, colour);
                if response.on_hover_text(name).clicked() {
                    self.anchor = anchor;
                }
            }
            ui.end_row();
        }
    }
}
