//! Everything that can be asked for by name.
//!
//! A command is described once, in `table`, and done once, in `run`. Menus, keys, buttons,
//! tooltips, the palette and the shortcut sheet all come from those, and only ever queue commands.

mod table;

use egui::{Context, KeyboardShortcut, Response, Ui};

use super::analysis::AnalysisCommand;
use super::icon::Icon;
use super::level::SectionCommand;
use super::overlay::Overlay;
use super::segments::SegmentCommand;
use super::state::{Desk, Workspace};
use super::training_window::NetworkCommand;
use super::widget;
use crate::editor::{Export, Flip, Layer, Lines, Tool};
use crate::formats::storage::preferences::ThemeChoice;

pub use super::actions::keys::read_keys;
pub use super::actions::run::run_queued;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    New,
    /// A new project in the built-in game of this name.
    NewIn(&'static str),
    NewFromGameFile,
    Open,
    Save,
    SaveAs,
    ImportLevel,
    ImportRoute,
    /// Opens the export dialog.
    ExportLevels,
    Export(Export),
    NewGame,
    EditGame,
    /// Makes a game that generates one layer of its maps into one that generates them whole.
    UpgradeGame,
    Quit,

    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    Delete,
    SelectAll,
    BackOut,
    Flip(Flip),
    Lock,
    Unlock,
    LockPainted,

    Tool(Tool),
    Layer(Layer),
    LargerBrush,
    SmallerBrush,

    AddLevel,
    DuplicateLevel,
    RenameLevel,
    DeleteLevel,
    NextLevel,
    PreviousLevel,
    MoveLevelLeft,
    MoveLevelRight,
    Resize,
    Insert(Lines),
    Remove(Lines),
    AdoptSolution,
    ReverseRoute,
    ClearRoute,

    Generate,
    Reroll,
    RegenerateSelection,
    Continue,
    MoreVariations,
    Live,
    AddCorpusFolder,
    LearnFromLevel,
    ReloadCorpus,
    PatternLibrary,
    StopEvolving,
    CancelWork,

    Play,
    PlayFromHere,
    WatchSolution,
    FixAll,
    ApplyFix,

    Sections(SectionCommand),
    Network(NetworkCommand),
    Segments(SegmentCommand),
    Analysis(AnalysisCommand),

    Workspace(Workspace),
    ZoomIn,
    ZoomOut,
    Fit,
    Grid,
    /// Shows the plain structure in place of a map's art.
    Structure,
    Overlay(Overlay),
    Theme(ThemeChoice),

    Palette,
    Shortcuts,
}

/// How a command is shown, and its keys.
pub struct Description {
    pub label: String,
    /// A sentence on what it does.
    pub help: &'static str,
    /// The first is the one that is shown.
    pub shortcuts: Vec<KeyboardShortcut>,
}

impl Command {
    /// Every command, in the order of the menus, which have them all.
    pub fn all() -> impl Iterator<Item = Self> {
        super::menu_bar::menus().iter().flat_map(super::menu_bar::Menu::commands)
    }

    pub fn label(self) -> String {
        self.describe().label
    }

    /// Its first shortcut as the system spells it, or nothing.
    pub fn shortcut_text(self, ctx: &Context) -> String {
        let first = self.describe().shortcuts.into_iter().next();
        first.map(|keys| super::actions::keys::spell(ctx, keys)).unwrap_or_default()
    }

    /// Makes any widget stand for the command: enabled with it, explained by it, and queueing it.
    pub fn attach(self, ui: &mut Ui, desk: &mut Desk, add: impl FnOnce(&mut Ui) -> Response) {
        let response = ui.add_enabled(self.is_enabled(desk), add);
        if response.clicked() {
            desk.commands.push(self);
        }
        let obstacle = self.obstacle(desk.editor.game());
        let tooltip = |ui: &mut Ui| {
            self.tooltip_ui(ui);
            if let Some(reason) = obstacle {
                ui.label(format!("Not in this game: {reason}."));
            }
        };
        response.on_hover_ui(tooltip).on_disabled_hover_ui(tooltip);
    }

    pub fn button(self, ui: &mut Ui, desk: &mut Desk, text: &str) {
        self.attach(ui, desk, |ui| ui.button(text));
    }

    pub fn icon_button(self, ui: &mut Ui, desk: &mut Desk, icon: Icon) {
        let is_on = self.is_on(desk) == Some(true);
        self.attach(ui, desk, |ui| widget::icon_button(ui, icon, &self.label(), is_on));
    }

    pub fn checkbox(self, ui: &mut Ui, desk: &mut Desk) {
        let mut is_on = self.is_on(desk) == Some(true);
        self.attach(ui, desk, |ui| ui.checkbox(&mut is_on, self.label()));
    }

    fn tooltip_ui(self, ui: &mut Ui) {
        let Description { label, help, .. } = self.describe();
        ui.set_max_width(ui.spacing().tooltip_width);
        ui.horizontal(|ui| {
            ui.label(label);
            ui.colored_label(crate::ui::theme::of(ui).accent, self.shortcut_text(ui.ctx()));
        });
        widget::note(ui, help);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_commands_share_a_shortcut_or_a_label() {
        let all: Vec<_> = Command::all().map(Command::describe).collect();
        for (index, a) in all.iter().enumerate() {
            for b in &all[..index] {
                assert_ne!(a.label, b.label);
                let clash = a.shortcuts.iter().find(|keys| b.shortcuts.contains(keys));
                assert_eq!(clash, None, "{} and {}", a.label, b.label);
            }
        }
    }
}
