//! The Level workspace: the canvas, and the panels around it.

mod banner;
mod controls;
mod corpus;
mod evolution;
mod generate;
mod history;
mod layers;
mod map_palette;
mod method;
mod metrics;
mod object;
mod palette;
mod problems;
mod sections;
mod tabs;
mod themes;
mod tools;
mod variations;

use egui::{CentralPanel, Frame, Margin, Panel, ScrollArea, Ui};

use super::canvas::LevelCanvas;
use super::state::UiState;
use super::widget::scrolling;
use super::{theme, widget};

#[derive(Default)]
pub struct LevelWorkspace {
    canvas: LevelCanvas,
    banner: banner::Banner,
    page: InspectorPage,
    map_palette: map_palette::MapPalette,
    object: object::ObjectPanel,
}

/// What the lower part of the right panel shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum InspectorPage {
    #[default]
    Problems,
    Metrics,
    Corpus,
    History,
}

impl LevelWorkspace {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut UiState) {
        let is_large = ui.available_width() >= 1600.0 && ui.available_height() >= 850.0;
        let (left, right, strip) =
            if is_large { (248.0, 330.0, 140.0) } else { (212.0, 288.0, 106.0) };
        let frame = Frame::new().fill(theme::of(ui).panel).inner_margin(Margin::symmetric(12, 10));
        let bar = frame.inner_margin(Margin::symmetric(8, 2));
        let is_playing = state.editor.playtest().is_some();

        Panel::left("tools").frame(frame).resizable(false).exact_size(left).show(ui, |ui| {
            ui.add_enabled_ui(!is_playing, |ui| {
                tools::ui(ui, state);
                layers::ui(ui, state);
                match state
                    .editor
                    .document
                    .map()
                    .cloned()
                    .zip(state.editor.tools.toolbox.map_layer())
                {
                    Some((map, layer)) => self.map_palette.ui(ui, state, &map, layer),
                    None => scrolling(ui, "palette", |ui| palette::ui(ui, state)),
                }
            });
        });
        Panel::right("inspector").frame(frame).resizable(false).exact_size(right).show(ui, |ui| {
            ui.add_enabled_ui(!is_playing, |ui| self.inspector_ui(ui, state));
        });
        Panel::top("levels").frame(bar).exact_size(33.0).show(ui, |ui| tabs::ui(ui, state));
        let strip = Panel::bottom("variations").resizable(false).exact_size(strip);
        strip.frame(frame.inner_margin(Margin::symmetric(12, 6))).show(ui, |ui| {
            ui.add_enabled_ui(!is_playing, |ui| variations::ui(ui, state));
        });
        self.banner.ui(ui, state);
        CentralPanel::no_frame().show(ui, |ui| self.canvas.ui(ui, state));
    }

    fn inspector_ui(&mut self, ui: &mut Ui, state: &mut UiState) {
        let most = (ui.available_height() - 150.0).max(0.0);
        ScrollArea::vertical().id_salt("generate").max_height(most).show(ui, |ui| {
            let document = &state.editor.document;
            match document.map().cloned().zip(document.selected_object().map(|(_, it)| it.clone()))
            {
                Some((map, object)) => self.object.ui(ui, state, &map, &object),
                None => generate::ui(ui, state),
            }
        });
        ui.add(egui::Separator::default().spacing(2.0));
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let problems = state.editor.latest_checked().map_or(0, |it| it.report.violations.len());
            for (page, name) in [
                (
                    InspectorPage::Problems,
                    if problems == 0 {
                        "Problems".into()
                    } else {
                        format!("Problems ({problems})")
                    },
                ),
                (InspectorPage::Metrics, "Metrics".into()),
                (InspectorPage::Corpus, "Corpus".into()),
                (InspectorPage::History, "History".into()),
            ] {
                if widget::tab(ui, &name, self.page == page).clicked() {
                    self.page = page;
                }
            }
        });
        match self.page {
            InspectorPage::Problems => scrolling(ui, "problems", |ui| problems::ui(ui, state)),
            InspectorPage::Metrics => {
                scrolling(ui, "metrics", |ui| metrics::ui(ui, &mut state.editor));
            }
            InspectorPage::Corpus => corpus::ui(ui, state),
            InspectorPage::History => history::ui(ui, &mut state.editor),
        }
    }
}
