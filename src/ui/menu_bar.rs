//! The menu bar. Its menus are also the list of all commands, for the palette and the keys.

use std::sync::LazyLock;

use egui::{Align2, Button, Frame, Margin, MenuBar, Panel, TextStyle, Ui, vec2};

use super::analysis::AnalysisCommand;
use super::command::Command;
use super::icon::Icon;
use super::level::SectionCommand;
use super::overlay::Overlay;
use super::segments::SegmentCommand;
use super::state::{Desk, Workspace};
use super::training_window::NetworkCommand;
use super::{theme, widget};
use crate::editor::{Export, Flip, Intent, Layer, Lines, Tool};
use crate::formats::builtin;
use crate::formats::storage::preferences::ThemeChoice;

pub struct Menu {
    pub title: &'static str,
    entries: Vec<Entry>,
}

enum Entry {
    /// Commands that belong together, between rules.
    Group(Vec<Command>),
    Submenu(&'static str, Vec<Command>),
    RecentFiles,
}

pub fn menus() -> &'static [Menu] {
    static MENUS: LazyLock<[Menu; 9]> = LazyLock::new(build_menus);
    &*MENUS
}

#[rustfmt::skip]
fn build_menus() -> [Menu; 9] {
    use Command as C;
    use Entry::{Group, RecentFiles, Submenu};
    let menu = |title, entries| Menu { title, entries };
    [
        menu("File", vec![
            Group(vec![C::New, C::Open]),
            Submenu("New in another game", new_project_commands().collect()),
            RecentFiles,
            Group(vec![C::NewGame, C::EditGame, C::UpgradeGame]),
            Group(vec![C::Save, C::SaveAs]),
            Group(vec![C::ImportLevel, C::ImportRoute]),
            Group(vec![C::ExportLevels, C::Export(Export::Picture), C::Export(Export::Route)]),
            Group(vec![C::Quit]),
        ]),
        menu("Edit", vec![
            Group(vec![C::Undo, C::Redo]),
            Group(vec![C::Cut, C::Copy, C::Paste, C::Delete]),
            Group(vec![C::SelectAll, C::BackOut, C::Flip(Flip::Horizontal), C::Flip(Flip::Vertical)]),
            Group(vec![C::Lock, C::Unlock, C::LockPainted]),
        ]),
        menu("Tools", vec![
            Group(Tool::ALL.map(C::Tool).into()),
            Group(vec![C::LargerBrush, C::SmallerBrush]),
            Group(Layer::ALL.map(C::Layer).into()),
        ]),
        menu("Level", vec![
            Group(vec![C::AddLevel, C::DuplicateLevel, C::RenameLevel, C::DeleteLevel]),
            Group(vec![C::NextLevel, C::PreviousLevel, C::MoveLevelLeft, C::MoveLevelRight]),
            Group(vec![C::Resize, C::Insert(Lines::Rows), C::Insert(Lines::Columns), C::Remove(Lines::Rows), C::Remove(Lines::Columns)]),
            Group(vec![C::AdoptSolution, C::ReverseRoute, C::ClearRoute]),
        ]),
        menu("Grow", vec![
            Group(vec![C::Generate, C::Reroll, C::RegenerateSelection, C::Continue, C::MoreVariations, C::Live]),
            Submenu("Sections", SectionCommand::ALL.map(C::Sections).into()),
            Group(vec![C::AddCorpusFolder, C::LearnFromLevel, C::ReloadCorpus, C::PatternLibrary]),
            Submenu("Neural network", NetworkCommand::OF_NETWORKS.map(C::Network).into()),
            Group(vec![C::Network(NetworkCommand::Load), C::Network(NetworkCommand::Save)]),
            Group(vec![C::StopEvolving, C::CancelWork]),
        ]),
        menu("Test", vec![
            Group(vec![C::Play, C::PlayFromHere, C::WatchSolution]),
            Group(vec![C::FixAll, C::ApplyFix]),
            Group(AnalysisCommand::ALL.map(C::Analysis).into()),
        ]),
        menu("Link", SegmentCommand::GROUPS.map(|group| Group(group.iter().copied().map(C::Segments).collect())).into()),
        menu("View", vec![
            Group(Workspace::ALL.map(C::Workspace).into()),
            Group(vec![C::ZoomIn, C::ZoomOut, C::Fit, C::Grid, C::Structure]),
            Group(Overlay::ALL.map(C::Overlay).into()),
            Group([ThemeChoice::Dark, ThemeChoice::Light, ThemeChoice::System].map(C::Theme).into()),
        ]),
        menu("Help", vec![Group(vec![C::Palette, C::Shortcuts])]),
    ]
}

fn new_project_commands() -> impl Iterator<Item = Command> {
    builtin::names().map(Command::NewIn).chain([Command::NewFromGameFile])
}

impl Menu {
    pub fn commands(&self) -> impl Iterator<Item = Command> {
        self.entries.iter().flat_map(|entry| match entry {
            Entry::Group(commands) | Entry::Submenu(_, commands) => commands.iter().copied(),
            Entry::RecentFiles => [].iter().copied(),
        })
    }

    fn ui(&self, ui: &mut Ui, desk: &mut Desk) {
        for (index, entry) in self.entries.iter().enumerate() {
            match entry {
                Entry::Group(commands) => {
                    if index > 0 {
                        ui.separator();
                    }
                    items_ui(ui, desk, commands.iter().copied());
                }
                Entry::Submenu(title, commands) => {
                    ui.menu_button((gutter(), *title), |ui| {
                        items_ui(ui, desk, commands.iter().copied());
                    });
                }
                Entry::RecentFiles => {
                    ui.menu_button((gutter(), "Open recent"), |ui| recent_ui(ui, desk));
                }
            }
        }
    }
}

pub fn bar_ui(ui: &mut Ui, desk: &mut Desk) {
    let frame = Frame::new().fill(theme::of(ui).bar).inner_margin(Margin::symmetric(8, 5));
    Panel::top("menu bar").frame(frame).show(ui, |ui| {
        MenuBar::new().ui(ui, |ui| {
            ui.set_min_height(24.0);
            ui.spacing_mut().button_padding.x = 8.0;
            ui.spacing_mut().item_spacing.x = 2.0;
            for menu in menus() {
                ui.menu_button(menu.title, |ui| menu.ui(ui, desk));
            }
            ui.add(egui::Separator::default().spacing(14.0).shrink(4.0));
            Command::Undo.icon_button(ui, desk, Icon::UNDO);
            Command::Redo.icon_button(ui, desk, Icon::REDO);
            workspaces_ui(ui, desk);
            widget::from_right(ui, |ui| {
                let text = format!("Find a command   {}", Command::Palette.shortcut_text(ui.ctx()));
                Command::Palette.attach(ui, desk, |ui| ui.button(egui::RichText::new(text).weak()));
            });
        });
    });
}

fn workspaces_ui(ui: &mut Ui, desk: &mut Desk) {
    const TAB: egui::Vec2 = vec2(84.0, 24.0);
    let middle = ui.max_rect().center().x - TAB.x * Workspace::ALL.len() as f32 / 2.0;
    ui.add_space((middle - ui.cursor().left()).max(16.0));
    for workspace in Workspace::ALL {
        let (command, is_open) = (Command::Workspace(workspace), desk.workspace == workspace);
        command.attach(ui, desk, |ui| {
            let (response, colour) = widget::choice(ui, TAB, &command.label(), is_open);
            let (place, font) = (response.rect.center(), TextStyle::Button.resolve(ui.style()));
            ui.painter().text(place, Align2::CENTER_CENTER, workspace.name(), font, colour);
            response
        });
    }
}

/// The ways to start a project in another game.
pub fn games_ui(ui: &mut Ui, desk: &mut Desk) {
    items_ui(ui, desk, new_project_commands());
    ui.separator();
    items_ui(ui, desk, [Command::NewGame, Command::EditGame]);
}

pub fn items_ui(ui: &mut Ui, desk: &mut Desk, commands: impl IntoIterator<Item = Command>) {
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    for command in commands {
        let is_on = command.is_on(desk) == Some(true);
        command.attach(ui, desk, |ui| {
            let button = Button::new((gutter(), command.label(), gutter()));
            let response = ui.add(button.shortcut_text(command.shortcut_text(ui.ctx())));
            if is_on {
                let place = response.rect.left_center() + vec2(8.0, 0.0);
                ui.painter().circle_filled(place, 3.0, theme::of(ui).accent);
            }
            response
        });
    }
}

/// Room for the dot beside a switch that is on.
fn gutter() -> egui::Atom<'static> {
    egui::AtomExt::atom_size(egui::Atom::default(), vec2(12.0, 0.0))
}

fn recent_ui(ui: &mut Ui, desk: &mut Desk) {
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    if desk.editor.preferences.recent.is_empty() {
        ui.weak("Projects that you open or save are listed here.");
    }
    for path in desk.editor.preferences.recent.clone() {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if ui.button(name).on_hover_text(path.display().to_string()).clicked() {
            desk.editor.request(Intent::Open(path));
        }
    }
}
