//! The line above the canvas, which says what to do next. It never covers the level.

use egui::{Frame, Label, Margin, Panel, ProgressBar, Ui};

use crate::editor::Editor;
use crate::editor::document::corpus::ExampleSource;
use crate::editor::files::disk::DiskWork;
use crate::editor::files::path_request::PathRequest;
use crate::editor::tasks::growth::GrowthTask;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::watching::WatchTask;
use crate::editor::tools::toolbox::{RouteMode, Tool};
use crate::editor::workspaces::game;
use crate::editor::workspaces::level::playtest::PlaytestTask;
use crate::game::Role;
use crate::generate::Method;
use crate::rules::Status;
use crate::solve::Verdict;
use crate::ui::command::{Command, NetworkCommand};
use crate::ui::icon::Icon;
use crate::ui::state::UiState;
use crate::ui::summary::StatusLine;
use crate::ui::{play_keys, theme, widget};

#[derive(Default)]
pub struct Banner {
    /// Whether the offer to upgrade a game to whole maps has been put away.
    has_declined_upgrade: bool,
}

impl Banner {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut UiState) {
        let frame =
            Frame::new().fill(theme::of(ui).backdrop).inner_margin(Margin::symmetric(14, 0));
        let panel = Panel::top("banner").frame(frame).exact_size(36.0).show_separator_line(false);
        panel.show(ui, |ui| {
            widget::from_right(ui, |ui| {
                // The first of these that has a message gets to show it.
                let sources = [
                    play_ui,
                    evolution_ui,
                    fix_ui,
                    missing_game_ui,
                    failure_ui,
                    missing_file_ui,
                    missing_corpus_ui,
                    waiting_ui,
                ];
                let line = sources.into_iter().find_map(|source| source(ui, state));
                let (icon, colour, text) =
                    line.or_else(|| self.upgrade_ui(ui, state)).unwrap_or_else(|| hint(ui, state));
                widget::from_left(ui, |ui| {
                    widget::icon(ui, icon, 16.0, colour);
                    ui.add(Label::new(&text).wrap());
                });
            });
        });
    }

    fn upgrade_ui(&mut self, ui: &mut Ui, state: &mut UiState) -> Option<StatusLine> {
        if self.has_declined_upgrade || !game::can_upgrade(&state.editor.document) {
            return None;
        }
        self.has_declined_upgrade = ui.button("Not now").clicked();
        Command::UpgradeGame.attach(ui, state, |ui| ui.add(widget::primary("Upgrade…")));
        let text = "This game fills only one layer of its maps. Upgraded, it fills them all.";
        Some((Icon::SPARK, theme::of(ui).accent, text.into()))
    }
}

fn play_ui(ui: &mut Ui, state: &mut UiState) -> Option<StatusLine> {
    let (editor, theme) = (&mut state.editor, theme::of(ui));
    let (play, game) = (editor.playtest()?, editor.document.game());
    let line = match play.scene().status {
        Status::Won => {
            let moves = || widget::counted(play.steps().len() - 1, "move");
            let moves = play.seconds().map_or_else(moves, |seconds| format!("{seconds:.1} s"));
            (Icon::GOOD, theme.good, format!("You won, in {moves}. Esc returns."))
        }
        Status::Lost => (Icon::BAD, theme.bad, "You lost. Esc returns.".into()),
        Status::Playing => {
            let left = match play.scene().items_left {
                0 => String::new(),
                left => format!("   {left} to collect."),
            };
            let keys = play_keys::controls_text(game.movement());
            (Icon::PLAY, theme.accent, format!("{keys} Esc returns.{left}"))
        }
    };
    let (icon, colour, mut text) = line;
    if let Some(score) = play.scene().score {
        let held = play.scene().holdings.iter().map(|(name, amount)| format!(", {name} {amount}"));
        text += &format!("   Score {score}{}.", String::from_iter(held));
    }
    let has_body = game.body().is_some();
    if !game.is_vgdl() && ui.button("Keep run as route (K)").clicked() {
        editor.with_task(PlaytestTask::keep_run);
    }
    if ui.button("Restart (R)").clicked() {
        editor.with_task(PlaytestTask::restart);
    }
    if has_body {
        play_options_ui(ui, editor);
    }
    Some((icon, colour, text))
}

fn play_options_ui(ui: &mut Ui, editor: &mut Editor) {
    let before = editor.tasks.get::<PlaytestTask>().options();
    let mut options = before;
    ui.checkbox(&mut options.has_ghost, "Ghost").on_hover_text("The solution plays alongside you.");
    let game = editor.document.game();
    if game.roles().contains(Role::Enemy) {
        let label =
            if game.definition().counts_enemies { "Enemies" } else { "Enemies (not in the proof)" };
        let help = "They walk their tracks or their ledges, and hurt.";
        ui.checkbox(&mut options.has_enemies, label).on_hover_text(help);
    }
    if options != before {
        editor.with_task(|task: &mut PlaytestTask, cx| task.set_options(options, cx));
    }
}

fn evolution_ui(ui: &mut Ui, state: &mut UiState) -> Option<StatusLine> {
    let (number, generation) = state.editor.tasks.get::<GrowthTask>().running_evolution()?;
    Command::StopEvolving.attach(ui, state, |ui| ui.add(widget::primary("Stop and keep this")));
    let fitness_text = super::evolution::fitness_text(&generation.best);
    let text = format!("Evolving: this is the best level of generation {number}, {fitness_text}.");
    Some((Icon::SPARK, theme::of(ui).accent, text))
}

fn fix_ui(ui: &mut Ui, state: &mut UiState) -> Option<StatusLine> {
    let proposal = state.editor.proposed_fix()?;
    let report = &proposal.repaired.report;
    let outcome = match (report.verdict, report.violations.len()) {
        (Verdict::Playable, _) => "The level can then be beaten.".into(),
        (_, left) => format!("That leaves {}.", widget::counted(left, "problem")),
    };
    let tiles = widget::counted(proposal.changed.len(), "outlined tile");
    Command::CancelOrDeselect.button(ui, state, "Discard");
    Command::ApplyFix.attach(ui, state, |ui| ui.add(widget::primary("Apply fix")));
    Some((
        Icon::SPARK,
        theme::of(ui).accent,
        format!("Preview: this fix changes {tiles}. {outcome}"),
    ))
}

fn missing_game_ui(ui: &mut Ui, state: &mut UiState) -> Option<StatusLine> {
    let error = state.editor.document.project().game.missing.clone()?;
    if ui.button("Locate game…").on_hover_text(error.to_string()).clicked() {
        state.editor.files.ask_path(PathRequest::LocateGame);
    }
    let text = format!("The game is missing, so tiles are plain squares: {}", error.path.display());
    Some((Icon::BAD, theme::of(ui).bad, text))
}

fn failure_ui(ui: &mut Ui, state: &mut UiState) -> Option<StatusLine> {
    let failure = state.editor.growth_failure()?.clone();
    if widget::icon_button(ui, Icon::CROSS, "Dismiss this message", false).clicked() {
        state.editor.tasks.get_mut::<GrowthTask>().dismiss_failure();
    }
    if let Some(region) = failure.region
        && !state.camera.view().viewport.intersects(state.camera.view().rect(region))
        && ui.button("Show").clicked()
    {
        state.camera.reveal(region);
    }
    if state.editor.document.project().training.method == Method::Lstm
        && state.editor.tasks.get::<LearningTask>().network().is_none()
    {
        Command::from(NetworkCommand::Show).button(ui, state, "Train a network…");
    }
    Some((Icon::BAD, theme::of(ui).bad, widget::capitalised(&failure.message) + "."))
}

fn missing_file_ui(ui: &mut Ui, state: &mut UiState) -> Option<StatusLine> {
    let watch = state.editor.tasks.get::<WatchTask>();
    let Some((path, _)) = watch.missing_file() else {
        return Some((
            Icon::UNSURE,
            theme::of(ui).accent,
            format!("Changes on the disk go unnoticed. {}", watch.failure()?),
        ));
    };
    let help = format!("It was at {}. The files that name it get the new path.", path.display());
    if ui.button("Locate…").on_hover_text(help).clicked() {
        state.editor.files.ask_path(PathRequest::LocateFile(path.to_owned()));
    }
    let name = path.file_name().unwrap_or_default().display();
    Some((
        Icon::BAD,
        theme::of(ui).bad,
        format!("{name} is not where the map says, so placeholders stand in for it."),
    ))
}

fn missing_corpus_ui(ui: &mut Ui, state: &mut UiState) -> Option<StatusLine> {
    let groups = state.editor.tasks.get::<LearningTask>().example_groups();
    let (path, error) = groups.iter().find_map(|group| match (&group.source, &group.failure) {
        (ExampleSource::Path(path), Some(error)) => Some((path, error)),
        _ => None,
    })?;
    if ui.button("Locate folder…").on_hover_text(error.to_string()).clicked() {
        state.editor.files.ask_path(PathRequest::LocateCorpus(path.clone()));
    }
    Some((
        Icon::BAD,
        theme::of(ui).bad,
        format!("Some example levels are missing: {}", path.display()),
    ))
}

/// Learning a game's art takes a moment, and until then there is no level to look at.
fn waiting_ui(ui: &mut Ui, state: &mut UiState) -> Option<StatusLine> {
    let editor = &state.editor;
    let lacks_map =
        editor.document.game().reading().is_some() && editor.document.project_level().map.is_none();
    let opening =
        editor.files.disk().progress().filter(|_| editor.files.disk().is_doing(DiskWork::Opening));
    let progress = opening.or(editor.tasks.progress().filter(|_| lacks_map))?;
    ui.add(ProgressBar::new(progress.fraction).desired_width(160.0).desired_height(8.0));
    Some((Icon::SPARK, theme::of(ui).accent, format!("{}…", progress.label)))
}

fn hint(ui: &Ui, state: &UiState) -> StatusLine {
    let (toolbox, is_live) = (&state.editor.tools.toolbox, state.editor.preferences.is_live);
    let text = match (toolbox.tool(), toolbox.route_mode) {
        _ if state.highlights.variation.is_some() => "This is a variation. Click it to keep it.",
        _ if toolbox.is_pasting() => "Click to place the paste. X and Y flip it; Esc puts it down.",
        (Tool::Select, _) if toolbox.works_on_objects() => {
            "Click an object to edit it, and drag it to move it. Delete removes it."
        }
        (Tool::Eraser, _) if toolbox.works_on_objects() => "Drag over objects to remove them.",
        (Tool::Picker, _) if toolbox.map_layer().is_some() => {
            "Click a tile or an object, to place more of it."
        }
        _ if toolbox.works_on_objects() && toolbox.object.is_none() => {
            "Choose an object in the palette, or right click one in the map."
        }
        _ if toolbox.works_on_objects() => "Click to place the object. It stays through rerolls.",
        (Tool::Brush | Tool::Line | Tool::Rectangle | Tool::Fill, _)
            if toolbox.map_layer().is_some() && toolbox.art_tile.is_none() =>
        {
            "Choose a tile in the palette, or right click one in the map."
        }
        (Tool::Route, RouteMode::Dig(_)) => {
            "Click a cell of the route to mark a dig there, or to unmark it."
        }
        (Tool::Route, RouteMode::Mark(_)) => {
            "Click the route to put the mark there, or click a mark to remove it."
        }
        (Tool::Route, _) if !is_live => {
            "Drag to draw the player's route, then press G to grow a level around it."
        }
        (Tool::Select, _) if state.editor.document.selection().is_some() => {
            "Drag the selection to move it. N rerolls it, K locks it, X and Y flip it."
        }
        (Tool::Brush | Tool::Eraser | Tool::Line | Tool::Rectangle | Tool::Fill, _)
            if state.editor.document.selection().is_some() =>
        {
            "Only the selected cells are painted. Esc deselects them."
        }
        (tool, _) => Command::Tool(tool).describe().help,
    };
    (Icon::of_tool(toolbox.tool()), theme::of(ui).accent, text.into())
}
