//! The window, driven by label, pointer and key, with no display.

mod analysis;
mod body;
mod flows;
mod godot;
mod map_editing;
mod maps;
mod network;
mod other_editor;
mod overview;
mod own_game;
mod panels;
mod pieces;
mod random_actions;
mod segments;
mod steering;
mod vgdl;

use std::path::{Path, PathBuf};

use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::Window;
use crate::editor::Editor;
use crate::formats::storage::file;
use crate::formats::{IfExists, text};
use crate::level::Cell;

const CTRL: Modifiers = Modifiers::COMMAND;

/// Someone at the window, who waits for it to finish after each thing that they do.
struct TestDesigner(Harness<'static, Window>);

impl TestDesigner {
    fn start(folder: &Path, file: Option<PathBuf>) -> Self {
        let home = folder.join("home");
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.05);
        let harness =
            builder.build_eframe(|cc| Window::headless(&cc.egui_ctx, &home, file).unwrap());
        let mut designer = Self(harness);
        designer.wait();
        designer
    }

    /// Starts on a text level, whose rows are split by spaces.
    fn open(folder: &Path, rows: &str) -> Self {
        let path = folder.join("level.txt");
        file::write(&path, rows.replace(' ', "\n").as_bytes(), IfExists::Replace).unwrap();
        Self::start(folder, Some(path))
    }

    fn wait(&mut self) {
        self.0.run_steps(2);
        while self.0.state().is_busy() {
            self.editor().wait_for_jobs();
            self.0.step();
        }
        self.0.run_steps(2);
    }

    fn editor(&self) -> &Editor {
        &self.0.state().state.editor
    }

    fn rows(&self) -> String {
        text::rows(self.editor().document.level().tiles(), self.editor().document.game()).join(" ")
    }

    fn sees(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    /// Clicks the last widget with a label, which is the one in a dialog if one is open.
    fn click(&mut self, label: &str) {
        self.0.get_all_by_label(label).last().unwrap().click();
        self.wait();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.wait();
    }

    fn key(&mut self, key: Key) {
        self.press(Modifiers::NONE, key);
    }

    /// Replaces the text of the field that has the keyboard, and presses Enter.
    fn enter(&mut self, text: &str) {
        self.press(CTRL, Key::A);
        self.0.event(Event::Text(text.into()));
        self.wait();
        self.key(Key::Enter);
    }

    fn command(&mut self, name: &str) {
        self.press(CTRL | Modifiers::SHIFT, Key::P);
        self.enter(name);
    }

    fn point(&self, (x, y): (i32, i32)) -> Pos2 {
        self.0.state().state.camera.view().middle(Cell::new(x, y))
    }

    fn drag(&mut self, cells: &[(i32, i32)]) {
        self.stroke(cells);
        self.wait();
    }

    /// Queues a drag, and waits for nothing.
    fn stroke(&mut self, cells: &[(i32, i32)]) {
        let points: Vec<_> = cells.iter().map(|&cell| self.point(cell)).collect();
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.0.hover_at(points[0]);
        self.0.event(button(points[0], true));
        points.iter().for_each(|&point| self.0.hover_at(point));
        self.0.event(button(points[points.len() - 1], false));
    }
}
