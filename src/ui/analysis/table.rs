//! Every level and every metric, sorted by any of them.

use egui::{Align, Button, Label, Layout, RichText, ScrollArea, Sense, Ui};
use egui_extras::{Column, TableBuilder};

use super::{batch_colour, figure};
use crate::editor::{Editor, Sample, SampleId};
use crate::metrics::Metric;

const ROW: f32 = 20.0;

#[derive(Default)]
pub struct Table {
    /// With none, levels are in the order in which they came.
    order: Option<Order>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Order {
    metric: Metric,
    is_rising: bool,
}

impl Table {
    /// Gives the level that was clicked.
    pub fn ui(&mut self, ui: &mut Ui, editor: &Editor) -> Option<SampleId> {
        let area = ScrollArea::horizontal().auto_shrink(false);
        area.show(ui, |ui| self.grid_ui(ui, editor)).inner
    }

    fn grid_ui(&mut self, ui: &mut Ui, editor: &Editor) -> Option<SampleId> {
        let (study, metrics) = (&editor.study, Metric::of_game(editor.game()));
        let colours: Vec<_> = study.batches().iter().map(|it| batch_colour(ui, it)).collect();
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
                header.col(|ui| self.heading_ui(ui, &metric.title(editor.game()), Some(metric)));
            }
        });
        table.body(|body| {
            body.rows(ROW, rows.len(), |mut row| {
                let (id, sample) = rows[row.index()];
                row.set_selected(study.chosen == Some(id));
                let name = RichText::new(&sample.design.name).color(colours[id.batch]);
                row.col(|ui| drop(ui.add(Label::new(name).truncate())));
                for &metric in &metrics {
                    row.col(|ui| drop(ui.label(figure(metric, sample.measures.get(metric)))));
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
            self.order = metric.map(|metric| Order { metric, is_rising });
        }
    }

    /// Levels that do not define the metric come last, either way up.
    fn sorted<'a>(&self, editor: &'a Editor) -> Vec<(SampleId, &'a Sample)> {
        let mut rows: Vec<_> = editor.study.samples().collect();
        if let Some(Order { metric, is_rising }) = self.order {
            let sign = if is_rising { 1.0 } else { -1.0 };
            let key = |it: &Sample| it.measures.get(metric).map_or(f64::INFINITY, |it| sign * it);
            rows.sort_by(|a, b| key(a.1).total_cmp(&key(b.1)));
        }
        rows
    }
}
