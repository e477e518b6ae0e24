//! How many of the examples can be beaten, and where the first that cannot be fails.

use egui::text::{LayoutJob, TextWrapping};
use egui::{FontId, Label, RichText, Ui, vec2};

use crate::draft::BuiltGame;
use crate::editor::tasks::Task;
use crate::editor::workspaces::game::GameEditor;
use crate::game::WonBy;
use crate::level::Region;
use crate::solve::Verdict;
use crate::ui::icon::Icon;
use crate::ui::{theme, widget};

/// The room for the words under the verdict. It never changes, so that the fields below stay under
/// the pointer while their numbers change the verdict.
const ADVICE_HEIGHT: f32 = 48.0;
const ADVICE_ROWS: usize = 3;

/// Gives the example and the place of the first failure, if the designer asks to see it.
pub fn ui(ui: &mut Ui, game_editor: &GameEditor) -> Option<(usize, Region)> {
    let (theme, preview) = (theme::of(ui), game_editor.preview());
    let reports = game_editor.reports().filter(|_| game_editor.fault().is_none());
    let failure = reports.and_then(BuiltGame::first_failure);
    let (icon, colour, words, advice) = match (game_editor.fault(), reports.zip(preview)) {
        (Some(fault), _) => (
            Icon::BAD,
            theme.bad,
            "This is not a game yet".into(),
            widget::capitalised(&fault.cause),
        ),
        (None, None) => {
            let done = game_editor.progress().map_or(0.0, |progress| progress.fraction * 100.0);
            (Icon::UNSURE, theme.faint, "Playing the examples…".into(), format!("{done:.0}% done"))
        }
        (None, Some((reports, preview))) => {
            let BuiltGame { game, examples, .. } = &preview.built;
            let count = |verdict| reports.iter().filter(|it| it.verdict == verdict).count();
            let (won, all) = (count(Verdict::Playable), widget::counted(reports.len(), "example"));
            let verb = if game.won_by() == Some(WonBy::Other) { "crossed" } else { "beaten" };
            let advice = match (failure, game.assumptions().first()) {
                (Some((at, cause)), _) => format!("{}: {}.", examples[at].name, cause.message),
                _ if won < reports.len() => "Click a marked one to see how far it goes.".to_owned(),
                (None, Some(assumption)) => format!("This assumes that {assumption}."),
                (None, None) => "These rules fit your levels.".to_owned(),
            };
            let (icon, colour) = match count(Verdict::Unknown) {
                _ if won == reports.len() => (Icon::GOOD, theme.good),
                0 => (Icon::BAD, theme.accent),
                _ => (Icon::UNSURE, theme.accent),
            };
            (icon, colour, format!("{won} of {all} can be {verb}"), advice)
        }
    };
    ui.horizontal(|ui| {
        widget::icon(ui, icon, 18.0, colour);
        ui.add(Label::new(RichText::new(words).size(14.5).color(colour)).truncate());
    });
    let size = vec2(ui.available_width(), ADVICE_HEIGHT);
    let row =
        ui.allocate_ui_with_layout(size, egui::Layout::right_to_left(egui::Align::Min), |ui| {
            ui.set_min_size(size);
            let help = "Show where the first example that is not won fails.";
            let is_asked = failure.is_some() && ui.button("Show").on_hover_text(help).clicked();
            let mut words = LayoutJob::simple(advice, FontId::proportional(12.0), theme.faint, 0.0);
            let wrapping = TextWrapping::wrap_at_width(ui.available_width());
            words.wrap = TextWrapping { max_rows: ADVICE_ROWS, ..wrapping };
            let words = ui.painter().layout_job(words);
            ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| ui.label(words));
            is_asked
        });
    failure.filter(|_| row.inner).map(|(at, cause)| (at, cause.region))
}
