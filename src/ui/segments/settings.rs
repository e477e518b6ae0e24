//! How segments are linked, how a level is made of them, and where the result goes.

use egui::{DragValue, Ui, vec2};

use super::slice_name;
use crate::editor::document::timeline;
use crate::editor::workspaces::segments::timeline::TimelineTask;
use crate::link::Options;
use crate::ui::command::{Command, SegmentCommand};
use crate::ui::icon::Icon;
use crate::ui::state::UiState;
use crate::ui::{difficulty, widget};

const MOST_SEGMENTS: usize = 40;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    widget::heading(ui, "Links");
    lengths_ui(ui, state);
    slices_ui(ui, state);

    let wide = vec2(ui.available_width(), 28.0);
    widget::section(ui, "Make a level");
    let walk = state.editor.tasks.get_mut::<TimelineTask>().walk_mut();
    widget::setting(ui, "Segments", "How many segments to put on the timeline.", |ui| {
        ui.add(DragValue::new(&mut walk.length).range(2..=MOST_SEGMENTS).speed(0.1))
    });
    let help = "How hard the segments are, from the library's easiest to its hardest.";
    difficulty::ui(ui, &mut walk.difficulty, help);
    Command::from(SegmentCommand::Walk)
        .attach(ui, state, |ui| widget::big_button(ui, Icon::DIE, "Pick for me", wide, false));

    widget::section(ui, "Result");
    Command::from(SegmentCommand::SendToLevel)
        .attach(ui, state, |ui| widget::big_button(ui, Icon::LATER, "Send to a level", wide, true));
    ui.horizontal(|ui| {
        Command::ExportLevels.button(ui, state, "Export…");
        Command::from(SegmentCommand::SaveAsSegment).button(ui, state, "Save as segment…");
    });
}

fn lengths_ui(ui: &mut Ui, state: &mut UiState) {
    let before = state.editor.document.project().segments.link_lengths;
    let (mut shortest, mut longest) = before;
    let unit = format!(" {}s", slice_name(state.editor.document.game()));
    let slices =
        |length| DragValue::new(length).range(0..=Options::MAX_LENGTH).speed(0.1).suffix(&unit);
    let help = "The shortest link, in slices of the level. With at least one, every link in a dungeon has food (the paper's DG-Food).";
    widget::setting(ui, "At least", help, |ui| ui.add(slices(&mut shortest)));
    widget::setting(ui, "At most", "Slices that only complete a structure do not count.", |ui| {
        ui.add(slices(&mut longest))
    });
    if (shortest, longest) != before {
        // Whichever was moved pushes the other along.
        let lengths = if shortest == before.0 {
            (shortest.min(longest), longest)
        } else {
            (shortest, longest.max(shortest))
        };
        timeline::set_link_lengths(&mut state.editor.document, lengths);
    }
}

fn slices_ui(ui: &mut Ui, state: &mut UiState) {
    let own = state
        .editor
        .document
        .project()
        .segments
        .linking_slices
        .as_ref()
        .map(|segment| segment.name.clone());
    let usual = if state.editor.document.game().linking_slices().is_empty() {
        "The examples"
    } else {
        "The game's fillers"
    };
    widget::setting(ui, "Made of", "The slices that links are made of.", |ui| {
        if own.is_some()
            && widget::icon_button(ui, Icon::CROSS, "Use the usual slices", false)
                .on_hover_text("Use the usual slices")
                .clicked()
        {
            timeline::set_linking_slices(&mut state.editor.document, None);
        }
        ui.add(egui::Label::new(own.as_deref().unwrap_or(usual)).truncate())
    });
    if own.is_none() {
        widget::note(ui, "Right click a segment in the library to make links from it.");
    }
}
