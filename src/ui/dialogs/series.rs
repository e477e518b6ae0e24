//! The dialog that asks for a set of levels.

use std::collections::BTreeMap;

use egui::{CollapsingHeader, DragValue, ScrollArea, Slider, Ui};

use crate::editor::Editor;
use crate::editor::tasks::series::SeriesTask;
use crate::game::Game;
use crate::generate::{Difficulty, Series, optional_parts};
use crate::ui::widget;

const MOST_LEVELS: usize = 40;

pub struct SeriesDialog {
    count: usize,
    /// Of the first level, and of the last.
    difficulties: [f32; 2],
    /// For each part that a level can do without, the number of the first that may have it.
    first_levels: Vec<(String, usize)>,
}

impl SeriesDialog {
    pub fn new(game: &Game) -> Self {
        let first_levels = optional_parts(game).into_iter().map(|name| (name, 1)).collect();
        Self { count: 5, difficulties: [0.2, 0.8], first_levels }
    }

    /// Says whether it stays open.
    pub fn ui(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        let field = DragValue::new(&mut self.count).range(2..=MOST_LEVELS).speed(0.1);
        widget::setting(ui, "Levels", "How many to add.", |ui| ui.add_sized([60.0, 22.0], field));
        let help =
            "How hard that level should measure. Those between go evenly from one to the other.";
        for (name, value) in ["Starts at", "Ends at"].into_iter().zip(&mut self.difficulties) {
            let slider = Slider::new(value, 0.0..=1.0).fixed_decimals(2);
            widget::setting(ui, name, help, |ui| ui.add(slider));
        }
        if !self.first_levels.is_empty() {
            CollapsingHeader::new("Bring things in later").show_unindented(ui, |ui| {
                ScrollArea::vertical()
                    .max_height(220.0)
                    .auto_shrink([false, true])
                    .show(ui, |ui| self.first_levels_ui(ui));
            });
        }
        widget::note(
            ui,
            "The two figures are difficulties. Four times as many levels are grown, and the best fitting are added.",
        );
        let answer = widget::confirm(ui, "Add levels", true);
        if answer == Some(true) {
            editor.with_task(|task: &mut SeriesTask, cx| task.start(self.series(), cx));
        }
        answer.is_none()
    }

    fn first_levels_ui(&mut self, ui: &mut Ui) {
        for (name, number) in &mut self.first_levels {
            let field =
                DragValue::new(number).range(1..=self.count).speed(0.05).prefix("from level ");
            widget::setting(ui, &widget::capitalised(name), name, |ui| ui.add(field));
        }
    }

    fn series(&self) -> Series {
        let later = self.first_levels.iter().filter(|it| it.1 > 1);
        Series {
            count: self.count,
            difficulty: Difficulty::between(self.difficulties[0], self.difficulties[1]),
            introductions: BTreeMap::from_iter(
                later.map(|(name, number)| (name.clone(), number - 1)),
            ),
        }
    }
}
