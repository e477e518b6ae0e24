//! The Analysis workspace: what each method can make, beside the examples.

mod corner;
mod range;
mod settings;
mod table;
mod viewer;

use std::sync::{Arc, mpsc};

use egui::{
    CentralPanel, Color32, ColorImage, Context, Frame, Margin, Panel, Pos2, Rect, ScrollArea, Ui,
};

use super::labels::method_name;
use super::state::UiState;
use super::{theme, widget};
use crate::editor::Editor;
use crate::editor::files::path_request::PathRequest;
use crate::editor::workspaces::analysis::{AnalysisTask, SampleBatch, SampleId};
use crate::generate::Method;
use crate::map::Picture;
use crate::metrics::Metric;

/// How near the pointer must be to a level's dot to choose it, in points.
const POINTER_RANGE: f32 = 14.0;

#[derive(Default)]
pub struct AnalysisWorkspace {
    chart_kind: ChartKind,
    range: range::RangePlot,
    corner: corner::MetricPairsPlot,
    table: table::MetricsTable,
    /// Where the chart was last drawn.
    chart: Option<Rect>,
    screenshot: Option<mpsc::Receiver<Arc<ColorImage>>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum ChartKind {
    #[default]
    RangePlot,
    MetricPairsPlot,
    Table,
}

impl AnalysisWorkspace {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut UiState) {
        self.capture_chart(ui.ctx(), state);
        let frame = Frame::new().fill(theme::of(ui).panel).inner_margin(Margin::symmetric(12, 10));
        Panel::left("plan").frame(frame).resizable(false).exact_size(264.0).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| settings::ui(ui, state));
        });
        let is_empty = state.editor.tasks.get::<AnalysisTask>().batches().is_empty();
        if !is_empty {
            let height = (ui.available_height() * 0.3).min(320.0);
            let viewer = Panel::bottom("viewer").frame(frame).resizable(false).exact_size(height);
            viewer.show(ui, |ui| viewer::ui(ui, state));
        }
        CentralPanel::default().frame(frame.fill(theme::of(ui).backdrop)).show(ui, |ui| {
            if is_empty {
                let hint = "See what a generator can make.\n\nChoose methods on the left and press \
                            Sample. Each level is measured, and plotted beside the examples.";
                ui.centered_and_justified(|ui| ui.weak(hint));
            } else {
                self.charts_ui(ui, &mut state.editor);
            }
        });
    }

    fn charts_ui(&mut self, ui: &mut Ui, editor: &mut Editor) {
        ui.horizontal(|ui| {
            for (chart_kind, name) in [
                (ChartKind::RangePlot, "Range"),
                (ChartKind::MetricPairsPlot, "Corner plot"),
                (ChartKind::Table, "Table"),
            ] {
                if widget::tab(ui, name, self.chart_kind == chart_kind).clicked() {
                    self.chart_kind = chart_kind;
                }
            }
            ui.add_space(24.0);
            match self.chart_kind {
                ChartKind::RangePlot => self.range.axes_ui(ui, editor.document.game()),
                ChartKind::MetricPairsPlot => self.corner.metrics_ui(ui, editor.document.game()),
                ChartKind::Table => drop(ui.weak("Click a heading to sort by it.")),
            }
        });
        self.chart = Some(ui.available_rect_before_wrap().expand(4.0));
        let clicked = match self.chart_kind {
            ChartKind::RangePlot => self.range.ui(ui, editor),
            ChartKind::MetricPairsPlot => self.corner.ui(ui, editor),
            ChartKind::Table => self.table.ui(ui, editor),
        };
        if let Some(id) = clicked {
            editor.tasks.get_mut::<AnalysisTask>().choose(id);
        }
    }

    /// Exports the chart as it is on the screen, a frame after the menu that asked has closed.
    fn capture_chart(&mut self, ctx: &Context, state: &mut UiState) {
        if std::mem::take(&mut state.wants_chart) {
            let ((sender, screenshot), waker) = (mpsc::channel(), ctx.clone());
            self.screenshot = Some(screenshot);
            ctx.request_screenshot(move |screen| {
                if sender.send(screen).is_ok() {
                    waker.request_repaint();
                }
            });
        }
        if let Some(screen) = self.screenshot.as_ref().and_then(|it| it.try_recv().ok())
            && let Some(chart) = self.chart
            && let Some(picture) = cropped(&screen, chart * ctx.pixels_per_point())
        {
            state.editor.tasks.get_mut::<AnalysisTask>().set_chart(picture);
            state.editor.files.ask_path(PathRequest::ExportChart);
        }
    }
}

fn cropped(screen: &ColorImage, pixels: Rect) -> Option<Picture> {
    let [width, height] = screen.size.map(|pixels| pixels as f32);
    let pixels = pixels.intersect(Rect::from_min_max(Pos2::ZERO, Pos2::new(width, height)));
    let image = pixels.is_positive().then(|| screen.region(&pixels, None))?;
    let colours = image.pixels.iter().map(|pixel| pixel.to_opaque().to_array()).collect();
    Picture::from_pixels(image.width() as u32, image.height() as u32, colours)
}

fn batch_name(batch: &SampleBatch) -> &'static str {
    batch.method.map_or("Examples", method_name)
}

/// Each method keeps its colour from one analysis to the next. It is darker in the light theme,
/// so that names written in it can be read.
fn batch_colour(ui: &Ui, batch: &SampleBatch) -> Color32 {
    const COLOURS: [[u8; 3]; 7] = [
        [0x3f, 0xa2, 0xe8],
        [0xcc, 0x79, 0xa7],
        [0xe6, 0x80, 0x20],
        [0x10, 0xae, 0x83],
        [0x9a, 0x86, 0xf0],
        [0xb0, 0xa8, 0x30],
        [0xe0, 0x50, 0x50],
    ];
    let place = Method::ALL.iter().position(|&method| Some(method) == batch.method);
    let colour = place.map(|place| COLOURS[place % COLOURS.len()]);
    let shade = if ui.visuals().dark_mode { 0.0 } else { 0.3 };
    colour.map_or(theme::of(ui).text, |[red, green, blue]| {
        Color32::from_rgb(red, green, blue).lerp_to_gamma(Color32::BLACK, shade)
    })
}

/// The levels that define both of two metrics, and their values.
fn points(editor: &Editor, [x, y]: [Metric; 2]) -> Vec<(SampleId, [f64; 2])> {
    let samples = editor.tasks.get::<AnalysisTask>().samples();
    samples.filter_map(|(id, it)| Some((id, [it.measures.get(x)?, it.measures.get(y)?]))).collect()
}

/// The level whose dot the pointer is on.
fn pointed_at(pointer: Pos2, dots: impl Iterator<Item = (SampleId, Pos2)>) -> Option<SampleId> {
    let near =
        dots.map(|(id, dot)| (id, dot.distance(pointer))).filter(|(_, far)| *far <= POINTER_RANGE);
    near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(id, _)| id)
}
