//! The palette of themes: the kinds of ground that the example maps have.

use egui::{Ui, Vec2, vec2};

use crate::editor::tasks::pieces::PiecesTask;
use crate::editor::tools::toolbox::Tool;
use crate::level::Section;
use crate::ui::command::{Command, SectionCommand};
use crate::ui::state::UiState;
use crate::ui::theme::mark;
use crate::ui::widget;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    widget::section(ui, "Theme");
    let Some(samples) =
        state.editor.tasks.get_mut::<PiecesTask>().request_themes().map(<[_]>::to_vec)
    else {
        return drop(widget::note(ui, "The themes appear once the examples have been learned."));
    };
    if samples.len() < 2 {
        return drop(widget::note(
            ui,
            "The ground of these examples is all of one kind, so there is no other to paint.",
        ));
    }
    let width = (ui.available_width() / 2.0).floor() - 6.0;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = Vec2::splat(1.0);
        for ((map, part), number) in samples.iter().zip(0..) {
            let (name, is_chosen) = (
                format!("Theme {}", number + 1),
                state.editor.tools.toolbox.section == Section(number),
            );
            let (response, rect) = widget::swatch(ui, vec2(width, width * 0.68), &name, is_chosen);
            let (picture, stripe) = rect.split_top_bottom_at_y(rect.bottom() - 4.0);
            state.paint_map(ui, picture, map, *part);
            ui.painter().rect_filled(stripe, 0, mark::numbered(number.into()));
            if response.on_hover_text(format!("{name}, as in “{}”", map.name)).clicked() {
                state.editor.tools.toolbox.choose_section(Section(number));
                state.editor.tools.toolbox.set_tool(Tool::Rectangle);
            }
        }
    });
    widget::note(
        ui,
        "Choose one, and drag over the part of the level that should have that ground.",
    );
    Command::Sections(SectionCommand::Clear).button(ui, state, "Clear themes");
}
