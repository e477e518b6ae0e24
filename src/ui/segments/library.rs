//! The library of segments, as a list of thumbnails or as the grid of elites.

use std::ops::RangeInclusive;

use egui::{
    Align2, DragValue, FontId, Rect, ScrollArea, Sense, Slider, StrokeKind, Ui, Vec2, vec2,
};

use super::{fitted, paint_segment};
use crate::editor::Editor;
use crate::editor::document::timeline;
use crate::editor::workspaces::segments::library::{self, SegmentLibraryTask};
use crate::editor::workspaces::segments::partners::{JoinKind, PartnersTask};
use crate::generate::GramElites;
use crate::level::{Cell, Size};
use crate::metrics::SegmentBehaviour;
use crate::project::NamedSegment;
use crate::ui::actions::widgets::menu_items_ui;
use crate::ui::command::{Command, SegmentCommand};
use crate::ui::icon::Icon;
use crate::ui::state::UiState;
use crate::ui::{theme, widget};

const GAP: f32 = 6.0;
/// About how much room a thumbnail in the list gets: the side of a square that large, in points.
const THUMBNAIL_SIDES: RangeInclusive<f32> = 60.0..=320.0;
const USUAL_THUMBNAIL_SIDE: f32 = 125.0;
/// Room for the names of the grid's axes.
const AXIS: f32 = 16.0;
const MOST_SIDE: i32 = 200;

#[derive(Default)]
pub struct LibraryPanel {
    shows_grid: bool,
    was_breeding: bool,
    /// The size of the thumbnails, once the designer has chosen one.
    thumbnail_side: Option<f32>,
}

/// The library, and how each of its first segments would follow the timeline's last.
#[derive(Clone, Copy)]
struct Listed<'a> {
    segments: &'a [NamedSegment],
    joins: &'a [JoinKind],
}

impl LibraryPanel {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut UiState) {
        widget::heading(ui, "Library");
        sources_ui(ui, state);
        // The grid opens when breeding starts, so that it is seen to fill.
        self.shows_grid |=
            state.editor.tasks.get::<SegmentLibraryTask>().is_breeding() && !self.was_breeding;
        self.was_breeding = state.editor.tasks.get::<SegmentLibraryTask>().is_breeding();

        let library = state.editor.document.project().segments.library.clone();
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let bred = library.iter().filter(|segment| segment.niche.is_some()).count();
            for (is_grid, name) in
                [(false, format!("All ({})", library.len())), (true, format!("By kind ({bred})"))]
            {
                if widget::tab(ui, &name, self.shows_grid == is_grid).clicked() {
                    self.shows_grid = is_grid;
                }
            }
            if !self.shows_grid {
                widget::from_right(ui, |ui| {
                    ui.spacing_mut().slider_width = 80.0;
                    let side = self.thumbnail_side.get_or_insert(USUAL_THUMBNAIL_SIDE);
                    let slider = ui.add(Slider::new(side, THUMBNAIL_SIDES).show_value(false));
                    slider.labelled_by(ui.weak("Zoom ").id);
                });
            }
        });
        let joins = joins_ui(ui, state);
        let listed = Listed { segments: &library, joins: &joins };
        ScrollArea::vertical().id_salt(self.shows_grid).auto_shrink(false).show(
            ui,
            |ui| match self.shows_grid {
                true => grid_ui(ui, state, listed),
                false => {
                    list_ui(ui, state, listed, self.thumbnail_side.unwrap_or(USUAL_THUMBNAIL_SIDE));
                }
            },
        );
    }
}

/// Says what the marks on the segments are about, and gives them.
fn joins_ui(ui: &mut Ui, state: &mut UiState) -> Vec<JoinKind> {
    let Editor { document, tasks, .. } = &mut state.editor;
    let Some(last) = document.project().segments.timeline.last() else { return Vec::new() };
    if tasks.get::<SegmentLibraryTask>().is_suggestion_shown(document) {
        widget::note(ui, "This pair is an example. Click a segment to begin your own.");
        return Vec::new();
    }
    widget::note(ui, format!("The marks say how each would follow {}.", last.segment.name));
    tasks.get_mut::<PartnersTask>().request().to_vec()
}

fn join_mark_ui(ui: &Ui, join: JoinKind, name: &str, thumbnail: Rect) {
    let theme = theme::of(ui);
    let (icon, colour, words) = match join {
        JoinKind::Direct => (Icon::GOOD, theme.good, "joins directly".to_owned()),
        JoinKind::Linked(slices) => (Icon::PLUS, theme.accent, format!("needs a link of {slices}")),
        JoinKind::Impossible => (Icon::BAD, theme.bad, "no link".to_owned()),
    };
    let text = ui.painter().layout_no_wrap(words.clone(), FontId::proportional(11.5), colour);
    let has_room = thumbnail.width() > text.size().x + 24.0;
    let rect = Rect::from_min_size(
        thumbnail.min,
        vec2(if has_room { text.size().x + 23.0 } else { 17.0 }, 17.0),
    );
    if join == JoinKind::Impossible {
        ui.painter().rect_filled(thumbnail, 0, theme.panel.gamma_multiply(0.6));
    }
    ui.painter().rect_filled(rect, 2, theme.panel);
    icon.paint(ui.painter(), Rect::from_min_size(rect.min, Vec2::splat(17.0)).shrink(3.0), colour);
    if has_room {
        ui.painter().galley(rect.left_center() + vec2(18.0, -text.size().y / 2.0), text, colour);
    }
    let label = ui.interact(rect, ui.scope_id().with("join"), Sense::hover());
    label.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Label, true, format!("{name}: {words}"))
    });
}

fn sources_ui(ui: &mut Ui, state: &mut UiState) {
    ui.horizontal(|ui| {
        let is_empty = state.editor.document.project().segments.library.is_empty();
        Command::from(SegmentCommand::Breed).attach(ui, state, |ui| {
            widget::big_button(ui, Icon::SPARK, "Invent", vec2(92.0, 26.0), is_empty)
        });
        ui.spacing_mut().interact_size.y = 26.0;
        Command::from(SegmentCommand::CutExamples).button(ui, state, "Cut examples");
        ui.menu_button("More…", |ui| {
            menu_items_ui(
                ui,
                state,
                SegmentCommand::GROUPS[0][2..].iter().map(|&command| command.into()),
            );
        });
    });
    let mut size =
        state.editor.tasks.get::<SegmentLibraryTask>().segment_size(state.editor.document.game());
    widget::setting(
        ui,
        "Size",
        "The columns and rows of the segments that are bred or cut.",
        |ui| {
            let width = ui.add(
                DragValue::new(&mut size.width).range(2..=MOST_SIDE).clamp_existing_to_range(false),
            );
            let by = ui.weak("by");
            ui.add(
                DragValue::new(&mut size.height)
                    .range(2..=MOST_SIDE)
                    .clamp_existing_to_range(false),
            )
            .labelled_by(by.id);
            width
        },
    );
    if size
        != state.editor.tasks.get::<SegmentLibraryTask>().segment_size(state.editor.document.game())
    {
        state.editor.tasks.get_mut::<SegmentLibraryTask>().set_segment_size(size);
    }
}

fn list_ui(ui: &mut Ui, state: &mut UiState, listed: Listed<'_>, side: f32) {
    let library = listed.segments;
    let Some(first) = library.first() else {
        widget::note(
            ui,
            "A segment is a piece of a level, about a screen long. Invent some in the style of the examples, cut up the examples themselves, or drop files here.",
        );
        return;
    };
    let Size { width, height } = first.level.size();
    let shape = (width as f32 / height as f32).clamp(0.5, 2.5);
    let in_a_row = ((ui.available_width() + GAP) / (side * shape.sqrt() + GAP)).round().max(1.0);
    let width = ((ui.available_width() - 4.0 + GAP) / in_a_row - GAP).floor();
    let size = vec2(width, (width / shape).round());
    let numbered = Vec::from_iter(0..library.len());
    for row in numbered.chunks(in_a_row as usize) {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), size.y), Sense::hover());
        if !ui.is_rect_visible(rect) {
            continue;
        }
        for (column, &index) in row.iter().enumerate() {
            let place = Rect::from_min_size(
                rect.min + vec2(2.0 + column as f32 * (width + GAP), 0.0),
                size,
            );
            segment_ui(ui, state, listed, index, place);
        }
    }
}

fn grid_ui(ui: &mut Ui, state: &mut UiState, listed: Listed<'_>) {
    let library = listed.segments;
    let side = ((ui.available_width() - AXIS - 2.0) / GramElites::SIDE as f32).floor();
    let (rect, _) =
        ui.allocate_exact_size(Vec2::splat(side * GramElites::SIDE as f32 + AXIS), Sense::hover());
    let (grid, theme) = (Rect::from_min_max(rect.min + Vec2::splat(AXIS), rect.max), theme::of(ui));
    let place = |cell: Cell| {
        Rect::from_min_size(grid.min + vec2(cell.x as f32, cell.y as f32) * side, Vec2::splat(side))
            .shrink(1.0)
    };
    for cell in Size::new(GramElites::SIDE, GramElites::SIDE).cells() {
        ui.painter().rect_filled(place(cell), 3, theme.bar);
    }
    for (index, segment) in library.iter().enumerate() {
        segment
            .niche
            .into_iter()
            .for_each(|cell| segment_ui(ui, state, listed, index, place(cell)));
    }

    let ends = match SegmentBehaviour::axes(state.editor.document.game())[0] {
        SegmentBehaviour::Linearity => ["bumpy", "flat"],
        _ => ["open", "dense"],
    };
    let (painter, font) = (ui.painter(), FontId::proportional(11.5));
    painter.text(
        grid.left_top() + vec2(2.0, -2.0),
        Align2::LEFT_BOTTOM,
        ends[0],
        font.clone(),
        theme.faint,
    );
    painter.text(
        grid.right_top() + vec2(-2.0, -2.0),
        Align2::RIGHT_BOTTOM,
        ends[1],
        font.clone(),
        theme.faint,
    );
    for (words, is_top) in [("easy", true), ("hard", false)] {
        let text = painter.layout_no_wrap(words.into(), font.clone(), theme.faint);
        let foot = if is_top { grid.top() + text.size().x + 2.0 } else { grid.bottom() - 2.0 };
        let upright =
            egui::epaint::TextShape::new(egui::pos2(rect.left(), foot), text, theme.faint);
        painter.add(upright.with_angle(-std::f32::consts::FRAC_PI_2));
    }
    let is_empty = library.iter().all(|segment| segment.niche.is_none());
    widget::note(
        ui,
        if is_empty {
            "Invent fills this grid with one segment of each kind that it can find."
        } else {
            "Point at a segment to see it larger. Click it to add it to the timeline."
        },
    );
}

fn segment_ui(ui: &mut Ui, state: &mut UiState, listed: Listed<'_>, index: usize, rect: Rect) {
    let segment = &listed.segments[index];
    let mut place = ui.new_child(egui::UiBuilder::new().id_salt(index).max_rect(rect));
    let is_used = state
        .editor
        .document
        .project()
        .segments
        .timeline
        .iter()
        .any(|entry| entry.segment.level == segment.level);
    let (response, _) = widget::choice(&mut place, rect.size(), &segment.name, is_used);
    paint_segment(ui, state, segment, rect);
    if let Some(&join) = listed.joins.get(index) {
        join_mark_ui(&place, join, &segment.name, rect);
    }
    if is_used || response.hovered() {
        ui.painter().rect_stroke(
            rect,
            3,
            (if response.hovered() { 2.0 } else { 1.5 }, theme::of(ui).accent),
            StrokeKind::Middle,
        );
    }
    if response.clicked() {
        state
            .editor
            .with_task(|library: &mut SegmentLibraryTask, cx| library.pick(segment.clone(), cx));
    }
    response.context_menu(|ui| {
        if ui.button("Start a new timeline with it").clicked() {
            timeline::set(&mut state.editor.document, "Start a new timeline", [segment.clone()]);
        }
        if ui.button("Make links from it").clicked() {
            timeline::set_linking_slices(&mut state.editor.document, Some(segment.clone()));
        }
        if ui.button("Remove from the library").clicked() {
            library::remove(&mut state.editor.document, index);
        }
    });
    response.on_hover_ui(|ui| {
        ui.label(format!("{}, {}", segment.name, segment.level.size()));
        let (rect, _) = ui.allocate_exact_size(fitted(segment, vec2(240.0, 200.0)), Sense::hover());
        paint_segment(ui, state, segment, rect);
        widget::note(ui, "Click to add it. Right click for more.");
    });
}
