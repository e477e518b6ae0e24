//! How the work of each workspace stands, for the status bar and for the workspace's own panels.

use egui::{Color32, Ui};

use super::icon::Icon;
use super::{theme, widget};
use crate::editor::Editor;
use crate::editor::workspaces::analysis::AnalysisTask;
use crate::editor::workspaces::overview::OverviewTask;
use crate::editor::workspaces::segments::timeline::TimelineTask;
use crate::game::WonBy;
use crate::solve::{Report, Verdict};

/// A line of status: an icon, its colour, and a few words.
pub type StatusLine = (Icon, Color32, String);

/// Whether the level can be beaten.
pub fn of_level(ui: &Ui, editor: &Editor) -> StatusLine {
    let theme = theme::of(ui);
    let Some(checked) = editor.checked() else {
        let text = if editor.tasks.progress().is_some() { "Checking…" } else { "Not checked" };
        return (Icon::UNSURE, theme.faint, text.into());
    };
    let (icon, colour, text) = of_report(ui, &checked.report);
    match editor.document.game().won_by() {
        Some(WonBy::Other) => (icon, colour, crossing(checked.report.verdict).to_owned()),
        _ => (icon, colour, text),
    }
}

/// A verdict in a game that is won by what is not modelled.
fn crossing(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Playable => "Can be crossed",
        Verdict::Unplayable => "Cannot be crossed",
        Verdict::Unknown => "No way across was found",
    }
}

/// What the verdicts on the project's levels take for granted, as a sentence.
pub fn assumptions(editor: &Editor) -> Option<String> {
    let all = Some(editor.document.game().assumptions()).filter(|all| !all.is_empty())?;
    Some(format!("This assumes that {}.", all.join(", and that ")))
}

pub fn of_report(ui: &Ui, report: &Report) -> StatusLine {
    let theme = theme::of(ui);
    match report.verdict {
        Verdict::Playable => (Icon::GOOD, theme.good, beatable_in(report)),
        Verdict::Unplayable => (Icon::BAD, theme.bad, "Cannot be beaten".into()),
        Verdict::Unknown => (Icon::UNSURE, theme.accent, "No way to win was found".into()),
    }
}

/// Whether the timeline could be linked.
pub fn of_segments(ui: &Ui, editor: &Editor) -> StatusLine {
    let theme = theme::of(ui);
    let unsure = |text: &str| (Icon::UNSURE, theme.faint, text.into());
    let joined = editor.tasks.get::<TimelineTask>().current(&editor.document);
    match joined.map(|joined| joined.linked.as_ref().map(|it| joined.whole.as_ref().unwrap_or(it)))
    {
        Some(Ok(linked)) => of_report(ui, &linked.report),
        Some(Err(_)) => (Icon::BAD, theme.bad, "No link".into()),
        None if editor.document.project().segments.timeline.is_empty() => unsure("Nothing to link"),
        None if editor.tasks.progress().is_some() => unsure("Linking…"),
        None => unsure("Not linked"),
    }
}

/// How many levels have been measured.
pub fn of_analysis(ui: &Ui, editor: &Editor) -> StatusLine {
    let text = match editor.tasks.get::<AnalysisTask>().samples().count() {
        0 => "Nothing sampled".into(),
        count => format!("{} measured", widget::counted(count, "level")),
    };
    (Icon::DIE, theme::of(ui).faint, text)
}

/// How many of the game's levels can be beaten.
pub fn of_overview(ui: &Ui, editor: &Editor) -> StatusLine {
    let (theme, entries) =
        (theme::of(ui), editor.tasks.get::<OverviewTask>().entries(&editor.document));
    let verdicts = Vec::from_iter(
        entries.iter().filter_map(|it| Some(it.rating.as_ref()?.checked.report.verdict)),
    );
    let won = verdicts.iter().filter(|&&it| it == Verdict::Playable).count();
    let (icon, colour) = if won == entries.len() {
        (Icon::GOOD, theme.good)
    } else if verdicts.contains(&Verdict::Unplayable) {
        (Icon::BAD, theme.bad)
    } else {
        (Icon::UNSURE, theme.accent)
    };
    (icon, colour, format!("{won} of {} can be beaten", widget::counted(entries.len(), "level")))
}

/// How long the solution of a playable level is.
pub fn beatable_in(report: &Report) -> String {
    if let Some(run) = report.solution.as_ref().and_then(|solution| solution.timed_run()) {
        return format!("Beatable in {:.1} s", run.seconds());
    }
    let moves = report.solution.as_ref().map_or(0, |solution| solution.steps().len() - 1);
    format!("Beatable in {}", widget::counted(moves, "move"))
}
