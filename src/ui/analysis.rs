//! The Analysis workspace: what each method can make, beside the examples.

mod corner;
mod plan;
mod range;
mod table;
mod viewer;

use std::sync::{Arc, mpsc};

use egui::{
    CentralPanel, Color32, ColorImage, Context, Frame, Margin, Panel, Pos2, Rect, ScrollArea, Ui,
};

use super::icon::Icon;
use super::level::method_name;
use super::state::Desk;
use super::{theme, widget};
use crate::editor::{Batch, Editor, SampleId};
use crate::game::Picture;
use crate::generate::Method;
use crate::metrics::Metric;

pub use super::actions::analysis::AnalysisCommand;

/// How near the pointer must be to a level's dot, to mean that level.
const REACH: f32 = 14.0;

#[derive(Default)]
pub struct AnalysisWorkspace {
    view: View,
    range: range::Range,
    corner: corner::Corner,
    table: table::Table,
    /// Where the chart was last drawn.
    chart: Option<Rect>,
    screenshot: Option<mpsc::Receiver<Arc<ColorImage>>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum View {
    #[default]
    Range,
    Corner,
    Table,
}

impl AnalysisWorkspace {
    pub fn ui(&mut self, ui: &mut Ui, desk: &mut Desk) {
        self.photograph(ui.ctx(), desk);
        let frame = Frame::new().fill(theme::of(ui).panel).inner_margin(Margin::symmetric(12, 10));
        Panel::left("plan").frame(frame).resizable(false).exact_size(264.0).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| plan::ui(ui, desk));
        });
        let is_empty = desk.editor.study.batches().is_empty();
        if !is_empty {
            let height = (ui.available_height() * 0.3).min(320.0);
            let viewer = Panel::bottom("viewer").frame(frame).resizable(false).exact_size(height);
            viewer.show(ui, |ui| viewer::ui(ui, desk));
        }
        CentralPanel::default().frame(frame.fill(theme::of(ui).backdrop)).show(ui, |ui| {
            if is_empty {
                let hint = "See what a generator can make.\n\nChoose methods on the left and press \
                            Sample. Each level is measured, and plotted beside the examples.";
                ui.centered_and_justified(|ui| ui.weak(hint));
            } else {
                self.views_ui(ui, &mut desk.editor);
            }
        });
    }

    fn views_ui(&mut self, ui: &mut Ui, editor: &mut Editor) {
        ui.horizontal(|ui| {
            for (view, name) in
                [(View::Range, "Range"), (View::Corner, "Corner plot"), (View::Table, "Table")]
            {
                if widget::tab(ui, name, self.view == view).clicked() {
                    self.view = view;
                }
            }
            ui.add_space(24.0);
            match self.view {
                View::Range => self.range.axes_ui(ui, editor.game()),
                View::Corner => self.corner.metrics_ui(ui, editor.game()),
                View::Table => drop(ui.weak("Click a heading to sort by it.")),
            }
        });
        self.chart = Some(ui.available_rect_before_wrap().expand(4.0));
        let clicked = match self.view {
            View::Range => self.range.ui(ui, editor),
            View::Corner => self.corner.ui(ui, editor),
            View::Table => self.table.ui(ui, editor),
        };
        editor.study.chosen = clicked.or(editor.study.chosen);
    }

    /// Exports the chart as it is on the screen, a frame after the menu that asked has closed.
    fn photograph(&mut self, ctx: &Context, desk: &mut Desk) {
        if std::mem::take(&mut desk.wants_chart) {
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
            desk.editor.offer_chart(picture);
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

/// How far the study has got, for the status bar.
pub fn verdict(ui: &Ui, editor: &Editor) -> (Icon, Color32, String) {
    let text = match editor.study.samples().count() {
        0 => "Nothing sampled".into(),
        count => format!("{} measured", widget::counted(count, "level")),
    };
    (Icon::DIE, theme::of(ui).faint, text)
}

fn batch_name(batch: &Batch) -> &'static str {
    batch.method.map_or("Examples", method_name)
}

/// Each method keeps its colour from one study to the next. It is darker in the light theme,
/// so that names written in it can be read.
fn batch_colour(ui: &Ui, batch: &Batch) -> Color32 {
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
    let samples = editor.study.samples();
    samples.filter_map(|(id, it)| Some((id, [it.measures.get(x)?, it.measures.get(y)?]))).collect()
}

/// The level whose dot the pointer is on.
fn pointed_at(pointer: Pos2, dots: impl Iterator<Item = (SampleId, Pos2)>) -> Option<SampleId> {
    let near = dots.map(|(id, dot)| (id, dot.distance(pointer))).filter(|(_, far)| *far <= REACH);
    near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(id, _)| id)
}

/// A value of a metric, or a dash where there is none.
pub fn figure(metric: Metric, value: Option<f64>) -> String {
    match value {
        None => "–".into(),
        Some(value) if metric.is_whole() && value.fract() == 0.0 => format!("{value}"),
        Some(value) => format!("{value:.*}", if metric.is_whole() { 1 } else { 3 }),
    }
}
