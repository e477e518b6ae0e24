//! The strip below the canvas: variations to pick from, and the solution's scrubber.

use egui::{Rect, Sense, Slider, StrokeKind, Ui, Vec2, vec2};
use egui_extras::{Size, StripBuilder};

use crate::editor::tasks::variations::{VARIATIONS, VariationsTask};
use crate::editor::workspaces::level::replay::ReplayTask;
use crate::level::Region;
use crate::ui::command::Command;
use crate::ui::icon::Icon;
use crate::ui::state::UiState;
use crate::ui::{theme, widget};

const GAP: f32 = 8.0;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    ui.spacing_mut().item_spacing.y = 4.0;
    ui.horizontal(|ui| {
        ui.set_min_height(24.0);
        let title = state
            .editor
            .document
            .selection()
            .map_or("Variations", |_| "Variations of the selection");
        widget::heading(ui, title);
        Command::MoreVariations.attach(ui, state, |ui| ui.small_button("More"));
        widget::from_right(ui, |ui| scrubber_ui(ui, state));
    });

    let hovered_before = state.highlights.variation.take();
    if let Some(error) =
        state.editor.tasks.get::<VariationsTask>().failure(state.editor.tasks.get())
    {
        let text = format!("No variations, because {error}.");
        ui.centered_and_justified(|ui| widget::note(ui, text));
    } else if state.editor.tasks.get::<VariationsTask>().awaits_request(&state.editor.document) {
        let text = "Each variation is an evolution of its own. Press More to start on them.";
        ui.centered_and_justified(|ui| widget::note(ui, text));
    } else {
        ui.spacing_mut().item_spacing.x = GAP;
        StripBuilder::new(ui).sizes(Size::remainder(), VARIATIONS).horizontal(|mut strip| {
            (0..VARIATIONS).for_each(|index| strip.cell(|ui| variation_ui(ui, state, index)));
        });
    }
    if state.highlights.variation != hovered_before {
        ui.ctx().request_repaint();
    }
}

fn scrubber_ui(ui: &mut Ui, state: &mut UiState) {
    let replay = state.editor.tasks.get_mut::<ReplayTask>();
    let (moves, mut step) = (replay.moves(), replay.position());
    let count = egui::RichText::new(format!("{step} / {moves}")).weak().size(12.0);
    ui.add_sized([58.0, 22.0], egui::Label::new(count));
    ui.spacing_mut().slider_width = (ui.available_width() - 130.0).clamp(30.0, 260.0);
    ui.visuals_mut().selection.bg_fill = theme::of(ui).good;
    let slider = Slider::new(&mut step, 0..=moves.max(1)).show_value(false).smart_aim(false);
    let slider = ui.add_enabled(moves > 0, slider.trailing_fill(true));
    if slider.changed() {
        replay.seek(step);
        if let Some(cell) = replay.cell() {
            state.camera.reveal(Region::at(cell));
        }
    }
    let icon = if replay.is_running() { Icon::PAUSE } else { Icon::PLAY };
    Command::WatchSolution.icon_button(ui, state, icon);
    slider.labelled_by(widget::heading(ui, "Solution").id);
}

fn variation_ui(ui: &mut Ui, state: &mut UiState, index: usize) {
    let size = ui.available_size() - vec2(0.0, 2.0);
    let (editor, theme) = (&state.editor, theme::of(ui));
    let Some(variation) = editor.tasks.get::<VariationsTask>().grown().get(index) else {
        let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
        ui.painter().rect_filled(rect, 3, theme.bar);
        return;
    };
    let is_picked = variation.outcome.as_ref().is_ok_and(|it| it.level == *editor.document.level());
    let (response, _) = widget::choice(ui, size, &format!("Variation {}", index + 1), is_picked);
    let (rect, is_hovered) = (response.rect, response.hovered());
    let seed = variation.seed;
    match variation.outcome.clone() {
        Ok(grown) => {
            let whole = grown.level.size().region();
            let part =
                editor.document.selection().map_or(whole, |it| it.grown(2, 2).intersection(whole));
            state.paint_thumbnail(ui, rect, (&grown.level, grown.map.as_ref()), part);
            if is_picked || is_hovered {
                ui.painter().rect_stroke(rect, 3, (2.0, theme.accent), StrokeKind::Outside);
            }
            state.highlights.variation =
                state.highlights.variation.or((is_hovered && !is_picked).then_some(index));
            if response.on_hover_text(format!("Seed {seed}")).clicked() {
                state
                    .editor
                    .with_task(|variations: &mut VariationsTask, cx| variations.pick(index, cx));
            }
        }
        Err(error) => {
            ui.painter().rect_filled(rect, 3, theme.bar);
            Icon::BAD.paint(
                ui.painter(),
                Rect::from_center_size(rect.center(), Vec2::splat(18.0)),
                theme.faint,
            );
            response.on_hover_text(widget::capitalised(&error.to_string()));
        }
    }
}
