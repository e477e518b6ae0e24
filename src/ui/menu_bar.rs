//! The menu bar.

use egui::{Align2, Frame, Margin, MenuBar, Panel, TextStyle, Ui, vec2};

use super::actions::widgets::{gutter, menu_items_ui};
use super::command::Command;
use super::command::menus::{Menu, MenuEntry, menus};
use super::icon::Icon;
use super::state::UiState;
use super::workspace::Workspace;
use super::{theme, widget};
use crate::editor::files::question::NextProject;

fn menu_ui(menu: &Menu, ui: &mut Ui, state: &mut UiState) {
    for (index, entry) in menu.entries.iter().enumerate() {
        match entry {
            MenuEntry::Group(commands) => {
                if index > 0 {
                    ui.separator();
                }
                menu_items_ui(ui, state, commands.iter().copied());
            }
            MenuEntry::Submenu(title, commands) => {
                ui.menu_button((gutter(), *title), |ui| {
                    menu_items_ui(ui, state, commands.iter().copied());
                });
            }
            MenuEntry::RecentFiles => {
                ui.menu_button((gutter(), "Open recent"), |ui| recent_ui(ui, state));
            }
        }
    }
}

pub fn bar_ui(ui: &mut Ui, state: &mut UiState) {
    let frame = Frame::new().fill(theme::of(ui).bar).inner_margin(Margin::symmetric(8, 5));
    Panel::top("menu bar").frame(frame).show(ui, |ui| {
        MenuBar::new().ui(ui, |ui| {
            ui.set_min_height(24.0);
            ui.spacing_mut().button_padding.x = 8.0;
            ui.spacing_mut().item_spacing.x = 2.0;
            for menu in menus() {
                ui.menu_button(menu.title, |ui| menu_ui(menu, ui, state));
            }
            ui.add(egui::Separator::default().spacing(14.0).shrink(4.0));
            Command::Undo.icon_button(ui, state, Icon::UNDO);
            Command::Redo.icon_button(ui, state, Icon::REDO);
            workspaces_ui(ui, state);
            widget::from_right(ui, |ui| {
                let text = format!("Find a command   {}", Command::Palette.shortcut_text(ui.ctx()));
                Command::Palette
                    .attach(ui, state, |ui| ui.button(egui::RichText::new(text).weak()));
            });
        });
    });
}

fn workspaces_ui(ui: &mut Ui, state: &mut UiState) {
    const TAB: egui::Vec2 = vec2(84.0, 24.0);
    let middle = ui.max_rect().center().x - TAB.x * Workspace::ALL.len() as f32 / 2.0;
    ui.add_space((middle - ui.cursor().left()).max(16.0));
    for workspace in Workspace::ALL {
        let (command, is_open) = (Command::Workspace(workspace), state.workspace == workspace);
        command.attach(ui, state, |ui| {
            let (response, colour) = widget::choice(ui, TAB, &command.label(), is_open);
            let (place, font) = (response.rect.center(), TextStyle::Button.resolve(ui.style()));
            ui.painter().text(place, Align2::CENTER_CENTER, workspace.name(), font, colour);
            response
        });
    }
}

fn recent_ui(ui: &mut Ui, state: &mut UiState) {
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    if state.editor.preferences.recent.is_empty() {
        ui.weak("Projects that you open or save are listed here.");
    }
    for path in state.editor.preferences.recent.clone() {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if ui.button(name).on_hover_text(path.display().to_string()).clicked() {
            state.editor.with_files(|files, cx| files.leave_project(NextProject::Open(path), cx));
        }
    }
}
