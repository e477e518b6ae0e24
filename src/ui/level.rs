//! The Level workspace: the canvas, and the panels around it.

mod banner;
mod corpus;
mod evolution;
mod generate;
mod history;
mod method;
mod metrics;
mod palette;
mod problems;
mod sections;
mod tabs;
mod tools;
mod variations;

use egui::{CentralPanel, Frame, Margin, Panel, ScrollArea, Ui};

use super::canvas::Canvas;
use super::state::Desk;
use super::{theme, widget};

pub use self::method::method_name;
pub use self::sections::SectionCommand;

#[derive(Default)]
pub struct LevelWorkspace {
    canvas: Canvas,
    page: Page,
}

/// What the lower part of the right panel shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Page {
    #[default]
    Problems,
    Metrics,
    Corpus,
    History,
}

impl LevelWorkspace {
    pub fn ui(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let is_roomy = ui.available_width() >= 1600.0 && ui.available_height() >= 850.0;
        let (left, right, strip) =
            if is_roomy { (248.0, 330.0, 140.0) } else { (212.0, 288.0, 106.0) };
        let frame = Frame::new().fill(theme::of(ui).panel).inner_margin(Margin::symmetric(12, 10));
        let bar = frame.inner_margin(Margin::symmetric(8, 2));
        let is_playing = desk.editor.play.is_some();

        Panel::left("tools").frame(frame).resizable(false).exact_size(left).show(ui, |ui| {
            ui.add_enabled_ui(!is_playing, |ui| {
                tools::ui(ui, desk);
                scrolling(ui, "palette", |ui| palette::ui(ui, desk));
            });
        });
        Panel::right("inspector").frame(frame).resizable(false).exact_size(right).show(ui, |ui| {
            ui.add_enabled_ui(!is_playing, |ui| self.inspector_ui(ui, desk));
        });
        Panel::top("levels").frame(bar).exact_size(33.0).show(ui, |ui| tabs::ui(ui, desk));
        let strip = Panel::bottom("variations").resizable(false).exact_size(strip);
        strip.frame(frame.inner_margin(Margin::symmetric(12, 6))).show(ui, |ui| {
            ui.add_enabled_ui(!is_playing, |ui| variations::ui(ui, desk));
        });
        banner::ui(ui, desk);
        CentralPanel::no_frame().show(ui, |ui| self.canvas.ui(ui, desk));
    }

    fn inspector_ui(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let most = (ui.available_height() - 150.0).max(0.0);
        ScrollArea::vertical()
            .id_salt("generate")
            .max_height(most)
            .show(ui, |ui| generate::ui(ui, desk));
        ui.add(egui::Separator::default().spacing(2.0));
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let problems = desk.editor.last_checked().map_or(0, |it| it.report.violations.len());
            for (page, name) in [
                (
                    Page::Problems,
                    if problems == 0 {
                        "Problems".into()
                    } else {
                        format!("Problems ({problems})")
                    },
                ),
                (Page::Metrics, "Metrics".into()),
                (Page::Corpus, "Corpus".into()),
                (Page::History, "History".into()),
            ] {
                if widget::tab(ui, &name, self.page == page).clicked() {
                    self.page = page;
                }
            }
        });
        match self.page {
            Page::Problems => scrolling(ui, "problems", |ui| problems::ui(ui, desk)),
            Page::Metrics => scrolling(ui, "metrics", |ui| metrics::ui(ui, &mut desk.editor)),
            Page::Corpus => corpus::ui(ui, desk),
            Page::History => history::ui(ui, &mut desk.editor),
        }
    }
}

fn scrolling(ui: &mut Ui, name: &str, add: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().id_salt(name).auto_shrink(false).show(ui, add);
}
