//! The Segments workspace: a library, a timeline, and the level that linking them makes.

mod library;
mod preview;
mod settings;
mod timeline;

use egui::{CentralPanel, Frame, Margin, Panel, Rect, ScrollArea, Ui, Vec2};

use super::paint::level_texture::cell_rect;
use super::state::UiState;
use super::theme;
use crate::editor::workspaces::segments::library::SegmentLibraryTask;
use crate::game::{Game, LevelAxis};
use crate::project::NamedSegment;

#[derive(Default)]
pub struct SegmentsWorkspace {
    library: library::LibraryPanel,
    preview: preview::LinkPreview,
}

impl SegmentsWorkspace {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut UiState) {
        let is_large = ui.available_width() >= 1600.0 && ui.available_height() >= 850.0;
        let (left, right, strip) =
            if is_large { (560.0, 280.0, 180.0) } else { (390.0, 224.0, 150.0) };
        state.editor.with_task(SegmentLibraryTask::suggest);
        let frame = Frame::new().fill(theme::of(ui).panel).inner_margin(Margin::symmetric(12, 10));

        Panel::left("library")
            .frame(frame)
            .resizable(true)
            .default_size(left)
            .size_range(330.0..=ui.available_width() / 2.0)
            .show(ui, |ui| self.library.ui(ui, state));
        Panel::right("linking").frame(frame).resizable(false).exact_size(right).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| settings::ui(ui, state));
        });
        Panel::bottom("timeline")
            .frame(frame)
            .resizable(false)
            .exact_size(strip)
            .show(ui, |ui| timeline::ui(ui, state));
        let backdrop = frame.fill(theme::of(ui).backdrop);
        CentralPanel::default().frame(backdrop).show(ui, |ui| self.preview.ui(ui, state));
    }
}

/// The largest size with a segment's shape that fits in another.
fn fitted(segment: &NamedSegment, room: Vec2) -> Vec2 {
    let cells = cell_rect(segment.level.size().region()).size();
    cells * (room / cells).min_elem()
}

/// Paints the whole of a segment in the middle of a rectangle.
fn paint_segment(ui: &Ui, state: &mut UiState, segment: &NamedSegment, room: Rect) {
    let whole = segment.level.size().region();
    let rect = Rect::from_center_size(room.center(), fitted(segment, room.size()));
    state.paint_thumbnail(ui, rect, (&segment.level, segment.map.as_ref()), whole);
}

/// What a designer calls one slice of a game's levels.
fn slice_name(game: &Game) -> &'static str {
    if game.movement().axis() == Some(LevelAxis::Vertical) { "row" } else { "column" }
}
