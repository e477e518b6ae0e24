//! The window. It shows the editor and passes input to it; it holds no algorithm.
//!
//! Sizes, limits and timings here were chosen by eye, unless their comment says otherwise.
//!
//! Each row uses only the rows before it:
//!
//! | Modules | Job |
//! |---|---|
//! | `theme`, `icon`, `widget`, `labels`, `summary`, `overlay`, `play_keys`, `workspace` | Colours, small widgets and shared words |
//! | `paint` | The camera, and painting levels and marks |
//! | `command` | The table of commands, and the menus |
//! | `state` | What several panels share, the editor included |
//! | `actions` | Running commands, and the keys and widgets that queue them |
//! | `canvas` | The level as it is seen and painted on |
//! | `level`, `segments`, `analysis`, `game_screen`, `training_window`, `dialogs`, `menu_bar`, `status_bar` | The panels, which do not know each other |
//! | `window` | [`Window`], which holds the panels and orders a frame |

mod actions;
mod analysis;
mod canvas;
mod command;
mod dialogs;
mod difficulty;
mod game_screen;
mod icon;
mod labels;
mod level;
mod menu_bar;
mod overlay;
mod overview;
mod paint;
mod play_keys;
mod segments;
mod state;
mod status_bar;
mod summary;
mod theme;
mod training_window;
mod widget;
mod window;
mod workspace;

use std::path::PathBuf;

pub use window::Window;

use crate::formats::builtin;
use crate::formats::codecs::png;
use crate::formats::storage::preferences::{Preferences, UserFolders};

/// Opens the editor, on a project or a text level if one is given, and returns when it closes.
pub fn run(file: Option<PathBuf>) -> Result<(), String> {
    const ADVICE: &str = "`waytile generate`, `check` and `repair` need no window; see --help";
    if !has_display() {
        return Err(format!("there is no display to open the editor on. {ADVICE}"));
    }
    let home = UserFolders::of_user();
    // The editor reads them too, and says what is wrong with them.
    let size = Preferences::read(&home.preferences).unwrap_or_default().window_size;
    let mut viewport = egui::ViewportBuilder::default()
        .with_title("Waytile")
        .with_app_id("waytile")
        .with_inner_size(size.map(f32::from))
        .with_min_inner_size([960.0, 600.0])
        .with_drag_and_drop(true);
    if let Ok(icon) = png::decode(include_bytes!("../assets/icon.png")) {
        let (width, height) = (icon.width(), icon.height());
        viewport = viewport.with_icon(egui::IconData { rgba: icon.rgba().into(), width, height });
    }
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create: eframe::AppCreator<'_> = Box::new(|context| {
        let picker = dialogs::PathPicker::native();
        Ok(Box::new(Window::new(&context.egui_ctx, home, picker, builtin::MAP_NAMES[0], file)?))
    });
    eframe::run_native("Waytile", options, create)
        .map_err(|error| format!("cannot open the editor's window: {error}. {ADVICE}"))
}

fn has_display() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos"))
        || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}

#[cfg(test)]
mod tests;
