//! The sheet of keyboard shortcuts.

use egui::{ScrollArea, Ui};

use crate::ui::command::menus;
use crate::ui::{theme, widget};

/// What the pointer does, which no command says.
const POINTER: [(&str, &str); 6] = [
    ("Pan", "Space+drag, middle drag"),
    ("Scroll", "Wheel, two fingers"),
    ("Zoom", if cfg!(target_os = "macos") { "Cmd+wheel, pinch" } else { "Ctrl+wheel, pinch" }),
    ("Pick a tile", "Right click"),
    ("Straight line", "Shift+click"),
    ("Rename a level", "Double click its tab"),
];

/// Says whether it stays open.
pub fn ui(ui: &mut Ui) -> bool {
    const COLUMNS: usize = 4;
    let bound = |menu: &menus::Menu| {
        let rows =
            menu.commands().map(|command| (command.label(), command.shortcut_text(ui.ctx())));
        (menu.title, rows.filter(|(_, keys)| !keys.is_empty()).collect::<Vec<_>>())
    };
    let mut groups: Vec<_> = menus::menus().iter().map(bound).collect();
    groups.retain(|(_, rows)| !rows.is_empty());
    groups.push(("Pointer", POINTER.map(|(what, how)| (what.into(), how.into())).into()));

    ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 170.0).show(ui, |ui| {
        ui.spacing_mut().item_spacing = egui::vec2(22.0, 1.0);
        ui.spacing_mut().interact_size.y = 19.0;
        ui.columns(COLUMNS, |columns| {
            for (title, rows) in groups {
                let shortest = columns.iter_mut().min_by_key(|ui| ui.min_rect().height() as i32);
                if let Some(ui) = shortest {
                    group_ui(ui, title, rows);
                }
            }
        });
    });
    !widget::dialog_buttons(ui, |ui| widget::default_button(ui, "Close"))
}

fn group_ui(ui: &mut Ui, title: &str, rows: Vec<(String, String)>) {
    widget::heading(ui, title);
    for (what, keys) in rows {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 6.0;
            widget::from_right(ui, |ui| {
                ui.label(egui::RichText::new(keys).size(12.0).color(theme::of(ui).accent));
                let what = egui::Label::new(what.trim_end_matches('…')).truncate();
                widget::from_left(ui, |ui| ui.add(what));
            });
        });
    }
    ui.add_space(12.0);
}
