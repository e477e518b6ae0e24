//! The Segments workspace: a library, a timeline, and the level that linking them makes.

mod library;
mod preview;
mod settings;
mod timeline;

use std::sync::Arc;

use egui::{CentralPanel, Frame, Margin, Panel, Rect, ScrollArea, Ui, Vec2};

use super::paint::miniature::cells_of;
use super::state::Desk;
use super::theme;
use crate::project::NamedSegment;

pub use self::preview::verdict;
pub use super::actions::segments::SegmentCommand;

#[derive(Default)]
pub struct SegmentsWorkspace {
    library: library::LibraryPanel,
    preview: preview::Preview,
}

impl SegmentsWorkspace {
    pub fn ui(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let is_roomy = ui.available_width() >= 1600.0 && ui.available_height() >= 850.0;
        let (left, right, strip) =
            if is_roomy { (480.0, 280.0, 180.0) } else { (330.0, 236.0, 150.0) };
        let frame = Frame::new().fill(theme::of(ui).panel).inner_margin(Margin::symmetric(12, 10));

        Panel::left("library")
            .frame(frame)
            .resizable(false)
            .exact_size(left)
            .show(ui, |ui| self.library.ui(ui, desk));
        Panel::right("linking").frame(frame).resizable(false).exact_size(right).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| settings::ui(ui, desk));
        });
        Panel::bottom("timeline")
            .frame(frame)
            .resizable(false)
            .exact_size(strip)
            .show(ui, |ui| timeline::ui(ui, desk));
        let backdrop = frame.fill(theme::of(ui).backdrop);
        CentralPanel::default().frame(backdrop).show(ui, |ui| self.preview.ui(ui, desk));
    }
}

/// The largest size with a segment's shape that fits in another.
fn fitted(piece: &NamedSegment, room: Vec2) -> Vec2 {
    let cells = cells_of(piece.level.size().region()).size();
    cells * (room / cells).min_elem()
}

/// Paints the whole of a segment in the middle of a rectangle.
fn paint_piece(ui: &Ui, desk: &mut Desk, piece: &NamedSegment, room: Rect) {
    let (game, whole) = (Arc::clone(desk.editor.game()), piece.level.size().region());
    let rect = Rect::from_center_size(room.center(), fitted(piece, room.size()));
    desk.thumbnails.paint(ui, rect, &game, &piece.level, whole, egui::Pos2::ZERO);
}
