//! Every level and every metric, sorted by any of them.

use egui::{Align, Button, Label, Layout, RichText, ScrollArea, Sense, Ui};
use egui_extras::{Column, TableBuilder};

use super::batch_colour;
use crate::editor::Editor;
use crate::editor::workspaces::analysis::{AnalysisTask, MeasuredLevel, SampleId};
use crate::metrics::Metric;
use crate::ui::labels::format_metric;

const ROW: f32 = 20.0;

#[derive(Default)]
pub struct MetricsTable {
    /// With none, levels are in the order in which they came.
    order: Option<SortOrder>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct SortOrder {
    metric: Metric,
    is_rising: bool,
}

impl MetricsTable {
    /// Gives the level that was clicked.
    pub fn ui(&mut self, ui: &mut Ui, editor: &Editor) -> Option<SampleId> {
        let area = ScrollArea::horizontal().auto_shrink(false);
        area.show(ui, |ui| self.grid_ui(ui, editor)).inner
    }

    fn grid_ui(&mut self, ui: &mut Ui, editor: &Editor) -> Option<SampleId> {
        let (analysis, metrics) =
            (editor.tasks.get::<AnalysisTask>(), Metric::of_game(editor.document.game()));
        let colours: Vec<_> = analysis.batches().iter().map(|it| batch_colour(ui, it)).collect();
        let (rows, mut clicked) = (self.sorted(editor), None);
        let table = TableBuilder::new(ui)
            .striped(true)
            .sense(Sense::click())
            .min_scrolled_height(0.0)
            .cell_layout(Layout::left_to_right(Align::Center))
            .column(Column::exact(150.0).clip(true))
            .columns(Column::auto().at_least(56.0), metrics.len());
        let table = table.header(ROW + 4.0, |mut header| {
            header.col(|ui| self.heading_ui(ui, "Level", None));
            for &metric in &metrics {
                header.col(|ui| {
                    self.heading_ui(ui, &metric.title(editor.document.game()), Some(metric));
                });
            }
        });
        table.body(|body| {
            body.rows(ROW, rows.len(), |mut row| {
                let (id, sample) = rows[row.index()];
                row.set_selected(analysis.chosen() == Some(id));
                let name = RichText::new(&sample.project_level.name).color(colours[id.batch]);
                row.col(|ui| drop(ui.add(Label::new(name).truncate())));
                for &metric in &metrics {
                    row.col(|ui| {
                        drop(ui.label(format_metric(metric, sample.measures.get(metric))));
                    });
                }
                if row.response().clicked() {
                    clicked = Some(id);
                }
            });
        });
        clicked
    }

    fn heading_ui(&mut self, ui: &mut Ui, title: &str, metric: Option<Metric>) {
        let own = self.order.filter(|order| Some(order.metric) == metric);
        let arrow = own.map_or("", |order| if order.is_rising { " ⏶" } else { " ⏷" });
        let button = Button::new(RichText::new(format!("{title}{arrow}")).weak()).frame(false);
        let help = metric.map_or("In the order in which they came.", Metric::help);
        if ui.add(button.wrap_mode(egui::TextWrapMode::Extend)).on_hover_text(help).clicked() {
            let is_rising = own.is_some_and(|order| !order.is_rising);
            self.order = metric.map(|metric| SortOrder { metric, is_rising });
        }
    }

    /// Levels that do not define the metric come last, either way up.
    fn sorted<'a>(&self, editor: &'a Editor) -> Vec<(SampleId, &'a MeasuredLevel)> {
        let mut rows: Vec<_> = editor.tasks.get::<AnalysisTask>().samples().collect();
        if let Some(SortOrder { metric, is_rising }) = self.order {
            let sign = if is_rising { 1.0 } else { -1.0 };
            let key =
                |it: &MeasuredLevel| it.measures.get(metric).map_or(f64::INFINITY, |it| sign * it);
            tiny_sort::stable::sort_by(&mut rows, |a, b| key(a.1).total_cmp(&key(b.1)));
        }
        rows
    }
}
