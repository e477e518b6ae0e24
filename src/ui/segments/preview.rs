//! The linked timeline, beside the plain join and what is wrong with that.

use egui::emath::GuiRounding;
use egui::{Color32, Rect, ScrollArea, Sense, Ui, UiBuilder, Vec2};

use crate::editor::workspaces::segments::timeline::{TimelineTask, is_flawless};
use crate::game::Game;
use crate::game::LevelAxis;
use crate::link::Linked;
use crate::solve::{Report, Verdict};
use crate::ui::canvas::StaticLevelView;
use crate::ui::icon::Icon;
use crate::ui::paint::level_texture::cell_rect;
use crate::ui::paint::map_textures::MapSlot;
use crate::ui::state::UiState;
use crate::ui::{summary, theme, widget};

/// The smallest and the largest side of a cell, in points. A row that does not fit at the smallest
/// scrolls.
const SIDES: (f32, f32) = (8.0, 28.0);
/// The cells of padding at each end, through which the solution runs.
const PADDING: f32 = 2.0;
/// How many of the plain join's problems are spelled out.
const PROBLEMS_NAMED: usize = 2;

#[derive(Default)]
pub struct LinkPreview {
    /// Both views scroll as one.
    scrolled: f32,
    /// How long the row was when it was last shown.
    cells: usize,
}

impl LinkPreview {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut UiState) {
        let Some(joined) =
            state.editor.tasks.get::<TimelineTask>().latest(&state.editor.document).cloned()
        else {
            return self.empty_ui(ui, state);
        };
        let (room, gap) = (ui.available_rect_before_wrap(), 6.0);
        let is_vertical =
            state.editor.document.game().movement().axis() == Some(LevelAxis::Vertical);
        // A join that needs no link is the linked row already.
        let needs_link = joined
            .linked
            .as_ref()
            .map_or(true, |it| it.link_lengths.iter().any(|&length| length > 0));
        let plain = joined.plain.as_ref().filter(|plain| needs_link && !plain.links.is_empty());
        let (first, second) = if plain.is_none() {
            (room, room)
        } else if is_vertical {
            room.split_left_right_at_fraction(0.5)
        } else {
            room.split_top_bottom_at_fraction(0.5)
        };
        let gap = if is_vertical { Vec2::X } else { Vec2::Y } * gap;
        let [mut first, mut second] =
            [first, second].map(|rect| ui.new_child(UiBuilder::new().max_rect(rect.shrink2(gap))));
        // Both have one scale, so that they can be compared.
        let longest = joined
            .whole
            .as_ref()
            .or(joined.linked.as_ref().ok())
            .or(joined.plain.as_ref())
            .map(|row| cell_rect(row.level.size().region()).size());
        let row = RowShape { is_vertical, cells: longest.unwrap_or(Vec2::splat(1.0)) };

        let (icon, colour, _) = summary::of_segments(ui, &state.editor);
        match &joined.linked {
            Ok(linked) => {
                let is_won =
                    joined.whole.as_ref().is_none_or(|it| it.report.verdict == Verdict::Playable);
                let words = if is_won {
                    links_text(linked, state.editor.document.game())
                } else {
                    "They link, but no way was found through their map".into()
                };
                title_ui(&mut first, "Linked", icon, colour, &words);
                self.row_ui(
                    &mut first,
                    state,
                    joined.whole.as_ref().unwrap_or(linked),
                    row,
                    MapSlot::Canvas,
                );
            }
            Err(error) => title_ui(
                &mut first,
                "Linked",
                Icon::BAD,
                colour,
                &widget::capitalised(&error.to_string()),
            ),
        }
        if state.editor.tasks.get::<TimelineTask>().current(&state.editor.document).is_none()
            && state.editor.tasks.progress().is_none()
            && first.button("Link again").clicked()
        {
            state.editor.with_task(TimelineTask::retry);
        }
        if let Some(plain) = plain {
            let theme = theme::of(ui);
            let (icon, colour) = if is_flawless(&plain.report) {
                (Icon::GOOD, theme.good)
            } else {
                (Icon::BAD, theme.bad)
            };
            title_ui(&mut second, "Plain join", icon, colour, &problems_text(&plain.report));
            self.row_ui(&mut second, state, plain, row, MapSlot::Comparison);
        }
    }

    fn empty_ui(&mut self, ui: &mut Ui, state: &mut UiState) {
        let segments = &state.editor.document.project().segments;
        let words = match (segments.library.is_empty(), segments.timeline.is_empty()) {
            (true, true) if state.editor.tasks.progress().is_some() => {
                "Cutting the examples into segments…"
            }
            (true, true) => "Fill the library first: Invent makes dozens of segments in a moment.",
            (false, true) => {
                "Click one segment in the library, then another, and a link appears between them."
            }
            (_, false) if state.editor.tasks.progress().is_some() => "Linking…",
            (_, false) => {
                if ui.centered_and_justified(|ui| ui.button("Link again")).inner.clicked() {
                    state.editor.with_task(TimelineTask::retry);
                }
                return;
            }
        };
        ui.centered_and_justified(|ui| ui.weak(words));
    }

    fn row_ui(
        &mut self,
        ui: &mut Ui,
        state: &mut UiState,
        linked: &Linked,
        row: RowShape,
        view: MapSlot,
    ) {
        let name =
            if view == MapSlot::Canvas { "Linked segments" } else { "Plainly joined segments" };
        let along = usize::from(row.is_vertical);
        let padding = if row.is_vertical { Vec2::Y } else { Vec2::X } * PADDING;
        let room = ui.available_size() - Vec2::splat(10.0);
        let fits = room / (row.cells + 2.0 * padding);
        let side = fits.min_elem().max(SIDES.0).min(fits[1 - along]).clamp(2.0, SIDES.1).floor();
        let extent = (row.cells + 2.0 * padding) * side;
        if self.cells != row.cells[along] as usize {
            // The newest segment is at the right, or at the top.
            self.cells = row.cells[along] as usize;
            self.scrolled = if row.is_vertical { 0.0 } else { (extent.x - room.x).max(0.0) };
        }

        let area =
            ScrollArea::new([!row.is_vertical, row.is_vertical]).id_salt(name).auto_shrink(false);
        ui.style_mut().always_scroll_the_only_direction = true;
        let shown = area.scroll_offset(padding.normalized() * self.scrolled).show(ui, |ui| {
            let (rect, response) = ui.allocate_exact_size(extent.max(room), Sense::hover());
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, name));
            let whole = Rect::from_center_size(rect.center(), row.cells * side);
            let own = cell_rect(linked.level.size().region()).size() * side;
            // The two rows begin together: at the left, or at the bottom.
            let origin = egui::pos2(whole.left(), whole.bottom() - own.y)
                .round_to_pixels(ui.pixels_per_point());
            StaticLevelView {
                level: &linked.level,
                map: linked.map.as_ref().map(|map| (map, view)),
                report: &linked.report,
                tinted: &linked.links,
            }
            .paint(ui, state, origin, side);
        });
        self.scrolled = shown.state.clamped_offset()[along];
    }
}

/// The shape of the longer of the two rows.
#[derive(Clone, Copy)]
struct RowShape {
    is_vertical: bool,
    cells: Vec2,
}

fn title_ui(ui: &mut Ui, title: &str, icon: Icon, colour: Color32, words: &str) {
    ui.horizontal_wrapped(|ui| {
        widget::heading(ui, title);
        widget::icon(ui, icon, 14.0, colour);
        ui.colored_label(colour, words);
    });
}

fn links_text(linked: &Linked, game: &Game) -> String {
    match (linked.link_lengths.len(), linked.link_lengths.iter().sum()) {
        (0, _) => "This segment can be crossed. Now click another".into(),
        (_, 0) => "They join directly: beatable and whole, with nothing added".into(),
        (_, slices) => {
            format!(
                "Beatable and whole, with {} added",
                widget::counted(slices, super::slice_name(game))
            )
        }
    }
}

fn problems_text(report: &Report) -> String {
    // The first sentence of a message says what is wrong, and there is no room for the rest.
    let mut messages: Vec<_> =
        report.violations.iter().filter_map(|it| it.message.split(". ").next()).collect();
    messages.dedup();
    match messages.len() {
        0 => "Nothing is wrong with it".into(),
        count if count > PROBLEMS_NAMED => format!(
            "{}. And {} more",
            messages[..PROBLEMS_NAMED].join(". "),
            count - PROBLEMS_NAMED
        ),
        _ => messages.join(". "),
    }
}
