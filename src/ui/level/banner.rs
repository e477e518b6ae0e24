//! The line above the canvas, which says what to do next. It never covers the level.

use egui::{Color32, Frame, Label, Margin, Panel, ProgressBar, Ui};

use crate::editor::{Errand, RouteInk, Source, Tool};
use crate::generate::Method;
use crate::rules::Status;
use crate::solve::Verdict;
use crate::ui::command::Command;
use crate::ui::icon::Icon;
use crate::ui::state::Desk;
use crate::ui::training_window::NetworkCommand;
use crate::ui::{canvas, theme, widget};

pub fn ui(ui: &mut Ui, desk: &mut Desk) {
    let frame = Frame::new().fill(theme::of(ui).backdrop).inner_margin(Margin::symmetric(14, 0));
    let panel = Panel::top("banner").frame(frame).exact_size(36.0).show_separator_line(false);
    panel.show(ui, |ui| {
        widget::from_right(ui, |ui| {
            // The first with something to say has the line.
            let speakers = [
                play_ui,
                evolution_ui,
                fix_ui,
                missing_game_ui,
                failure_ui,
                missing_corpus_ui,
                waiting_ui,
                upgrade_ui,
            ];
            let said = speakers.into_iter().find_map(|speaker| speaker(ui, desk));
            let (icon, colour, text) = said.unwrap_or_else(|| hint(ui, desk));
            widget::from_left(ui, |ui| {
                widget::icon(ui, icon, 16.0, colour);
                ui.add(Label::new(&text).wrap());
            });
        });
    });
}

type Line = (Icon, Color32, String);

fn play_ui(ui: &mut Ui, desk: &mut Desk) -> Option<Line> {
    let (editor, theme) = (&mut desk.editor, theme::of(ui));
    let (play, game) = (editor.play.as_ref()?, editor.game());
    let line = match play.scene().status {
        Status::Won => {
            let moves = widget::counted(play.steps().len() - 1, "move");
            (Icon::GOOD, theme.good, format!("You won, in {moves}. Esc returns."))
        }
        Status::Lost => (Icon::BAD, theme.bad, "You lost. Esc returns.".into()),
        Status::Playing => {
            let left = match play.scene().items_left {
                0 => String::new(),
                left => format!("   {left} to collect."),
            };
            let keys = canvas::controls_text(game.movement());
            (Icon::PLAY, theme.accent, format!("{keys} Esc returns.{left}"))
        }
    };
    let (icon, colour, mut text) = line;
    if let Some(score) = play.scene().score {
        let held = play.scene().holdings.iter().map(|(name, amount)| format!(", {name} {amount}"));
        text += &format!("   Score {score}{}.", String::from_iter(held));
    }
    if !game.is_vgdl() && ui.button("Keep run as route (K)").clicked() {
        editor.keep_run();
    }
    if ui.button("Restart (R)").clicked() {
        editor.restart_play();
    }
    Some((icon, colour, text))
}

fn evolution_ui(ui: &mut Ui, desk: &mut Desk) -> Option<Line> {
    let (number, generation) = desk.editor.evolving()?;
    Command::StopEvolving.attach(ui, desk, |ui| ui.add(widget::primary("Stop and keep this")));
    let standing = super::evolution::standing(&generation.best);
    let text = format!("Evolving: this is the best level of generation {number}, {standing}.");
    Some((Icon::SPARK, theme::of(ui).accent, text))
}

fn fix_ui(ui: &mut Ui, desk: &mut Desk) -> Option<Line> {
    let proposal = desk.editor.proposal()?;
    let report = &proposal.repaired.report;
    let outcome = match (report.verdict, report.violations.len()) {
        (Verdict::Playable, _) => "The level can then be beaten.".into(),
        (_, left) => format!("That leaves {}.", widget::counted(left, "problem")),
    };
    let tiles = widget::counted(proposal.changed.len(), "outlined tile");
    Command::BackOut.button(ui, desk, "Discard");
    Command::ApplyFix.attach(ui, desk, |ui| ui.add(widget::primary("Apply fix")));
    Some((
        Icon::SPARK,
        theme::of(ui).accent,
        format!("Preview: this fix changes {tiles}. {outcome}"),
    ))
}

fn missing_game_ui(ui: &mut Ui, desk: &mut Desk) -> Option<Line> {
    let error = desk.editor.project().game.missing.clone()?;
    if ui.button("Locate game…").on_hover_text(error.to_string()).clicked() {
        desk.editor.ask_path(Errand::LocateGame);
    }
    let text = format!("The game is missing, so tiles are plain squares: {}", error.path.display());
    Some((Icon::BAD, theme::of(ui).bad, text))
}

fn failure_ui(ui: &mut Ui, desk: &mut Desk) -> Option<Line> {
    let failure = desk.editor.failure()?.clone();
    if widget::icon_button(ui, Icon::CROSS, "Dismiss this message", false).clicked() {
        desk.editor.dismiss_failure();
    }
    if let Some(region) = failure.region
        && !desk.camera.view().viewport.intersects(desk.camera.view().rect(region))
        && ui.button("Show").clicked()
    {
        desk.camera.reveal(region);
    }
    if desk.editor.project().training.method == Method::Lstm && desk.editor.network().is_none() {
        Command::from(NetworkCommand::Show).button(ui, desk, "Train a network…");
    }
    Some((Icon::BAD, theme::of(ui).bad, widget::capitalised(&failure.message) + "."))
}

fn missing_corpus_ui(ui: &mut Ui, desk: &mut Desk) -> Option<Line> {
    let shelves = desk.editor.shelves();
    let (path, error) = shelves.iter().find_map(|shelf| match (&shelf.source, &shelf.failure) {
        (Source::Path(path), Some(error)) => Some((path, error)),
        _ => None,
    })?;
    if ui.button("Locate folder…").on_hover_text(error.to_string()).clicked() {
        desk.editor.ask_path(Errand::LocateCorpus(path.clone()));
    }
    Some((
        Icon::BAD,
        theme::of(ui).bad,
        format!("Some example levels are missing: {}", path.display()),
    ))
}

/// Learning a game's art takes a moment, and until then there is no level to look at.
fn waiting_ui(ui: &mut Ui, desk: &mut Desk) -> Option<Line> {
    let editor = &desk.editor;
    let lacks_map = editor.game().reading().is_some() && editor.design().map.is_none();
    let opening = editor.disk_activity().filter(|_| editor.is_opening());
    let progress = opening.or(editor.activity().filter(|_| lacks_map))?;
    ui.add(ProgressBar::new(progress.fraction).desired_width(160.0).desired_height(8.0));
    Some((Icon::SPARK, theme::of(ui).accent, format!("{}…", progress.label)))
}

fn upgrade_ui(ui: &mut Ui, desk: &mut Desk) -> Option<Line> {
    if desk.has_declined_upgrade || !desk.editor.can_upgrade_game() {
        return None;
    }
    desk.has_declined_upgrade = ui.button("Not now").clicked();
    Command::UpgradeGame.attach(ui, desk, |ui| ui.add(widget::primary("Upgrade…")));
    let text = "This game fills only one layer of its maps. Upgraded, it fills them all.";
    Some((Icon::SPARK, theme::of(ui).accent, text.into()))
}

fn hint(ui: &Ui, desk: &Desk) -> Line {
    let (toolbox, is_live) = (&desk.editor.toolbox, desk.editor.preferences.is_live);
    let text = match (toolbox.tool(), toolbox.route_ink) {
        _ if desk.peeked.is_some() => "This is a variation. Click it to keep it.",
        _ if toolbox.is_pasting() => "Click to place the paste. X and Y flip it; Esc puts it down.",
        (Tool::Route, RouteInk::Dig(_)) => {
            "Click a cell of the route to mark a dig there, or to unmark it."
        }
        (Tool::Route, _) if !is_live => {
            "Drag to draw the player's route, then press G to grow a level around it."
        }
        (Tool::Select, _) if desk.editor.selection().is_some() => {
            "Drag the selection to move it. Shift+G regrows it, K locks it, X and Y flip it."
        }
        (Tool::Brush | Tool::Eraser | Tool::Line | Tool::Rectangle | Tool::Fill, _)
            if desk.editor.selection().is_some() =>
        {
            "Only the selected cells are painted. Esc deselects them."
        }
        (tool, _) => Command::Tool(tool).describe().help,
    };
    (Icon::of_tool(toolbox.tool()), theme::of(ui).accent, text.into())
}
