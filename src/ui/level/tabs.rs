//! The row above the canvas: a tab for each level, and the controls of the view.

use egui::{ScrollArea, Ui, vec2};

use crate::ui::actions::widgets::menu_items_ui;
use crate::ui::command::Command;
use crate::ui::icon::Icon;
use crate::ui::state::UiState;
use crate::ui::widget;

const TAB_MENU: [Command; 6] = [
    Command::RenameLevel,
    Command::DuplicateLevel,
    Command::Resize,
    Command::MoveLevelLeft,
    Command::MoveLevelRight,
    Command::DeleteLevel,
];

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    ui.spacing_mut().item_spacing.x = 2.0;
    widget::from_right(ui, |ui| {
        let (command, icon, text) = match state.editor.playtest() {
            Some(_) => (Command::CancelOrDeselect, Icon::STOP, "Stop"),
            None => (Command::Play, Icon::PLAY, "Play"),
        };
        command.attach(ui, state, |ui| widget::big_button(ui, icon, text, vec2(72.0, 23.0), false));
        ui.add_space(10.0);
        if state.editor.document.game().reading().is_some() {
            Command::PlainStructure.icon_button(ui, state, Icon::BLOCKS);
        }
        Command::Grid.icon_button(ui, state, Icon::GRID);
        Command::Fit.icon_button(ui, state, Icon::FIT);
        Command::ZoomIn.icon_button(ui, state, Icon::PLUS);
        let game = state.editor.document.game();
        let own_side = game
            .maps()
            .first()
            .map_or(game.art().tile_size() as f32, |map| map.cell_size.width as f32);
        let zoom = state.camera.view().side / own_side;
        let zoom = egui::RichText::new(format!("{:.0}%", zoom * 100.0)).weak().size(12.0);
        ui.add_sized([38.0, 22.0], egui::Label::new(zoom));
        Command::ZoomOut.icon_button(ui, state, Icon::MINUS);
        ui.add_space(10.0);
        widget::from_left(ui, |ui| {
            ui.style_mut().always_scroll_the_only_direction = true;
            let tabs = ScrollArea::horizontal().max_width(ui.available_width() - 28.0);
            tabs.show(ui, |ui| tabs_ui(ui, state));
            Command::AddLevel.icon_button(ui, state, Icon::PLUS);
        });
    });
}

fn tabs_ui(ui: &mut Ui, state: &mut UiState) {
    let (id, current) = (ui.scope_id().with("open tab"), state.editor.document.level_index());
    let has_switched =
        ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, 0), current)) != current;
    let names: Vec<_> =
        state.editor.document.project().levels.iter().map(|it| it.name.clone()).collect();
    for (index, name) in names.iter().enumerate() {
        let tab = widget::tab(ui, name, index == current);
        if index == current && has_switched {
            tab.scroll_to_me(None);
        }
        if tab.clicked() || tab.secondary_clicked() {
            state.editor.document.show_level(index);
        }
        if tab.double_clicked() {
            state.commands.push(Command::RenameLevel);
        }
        tab.context_menu(|ui| menu_items_ui(ui, state, TAB_MENU));
    }
}
