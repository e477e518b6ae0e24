//! The corner plot: every pair of several metrics, and each one's own distribution.

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{
    Align2, Checkbox, CursorIcon, FontId, Mesh, PopupCloseBehavior, Pos2, Rect, Role, Sense, Shape,
    Ui, Vec2, WidgetInfo, pos2, vec2,
};

use super::{batch_colour, batch_name, pointed_at, points};
use crate::editor::Editor;
use crate::editor::workspaces::analysis::{AnalysisTask, SampleId};
use crate::game::Game;
use crate::metrics::{Bins, Metric};
use crate::ui::labels::format_metric;
use crate::ui::theme;

const BINS: i32 = 14;
const MOST_METRICS: usize = 8;
/// The room for the names of the rows, and for those of the columns.
const MARGIN: Vec2 = vec2(104.0, 32.0);

pub struct MetricPairsPlot {
    metrics: Vec<Metric>,
}

impl Default for MetricPairsPlot {
    fn default() -> Self {
        use Metric::*;
        Self { metrics: vec![Empty, NegativeSpace, Decoration, PathShare, Leniency] }
    }
}

/// One metric, along the side of a panel.
#[derive(Clone, Copy)]
struct MetricAxis {
    metric: Metric,
    bins: Bins,
}

impl MetricPairsPlot {
    pub fn metrics_ui(&mut self, ui: &mut Ui, game: &Game) {
        let known = Metric::of_game(game);
        self.metrics.retain(|metric| known.contains(metric));
        let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        MenuButton::new("Choose metrics").config(config).ui(ui, |ui| {
            let (before, count) = (self.metrics.clone(), self.metrics.len());
            self.metrics = Vec::from_iter(known.into_iter().filter(|metric| {
                let mut is_shown = before.contains(metric);
                let may_change = if is_shown { count > 2 } else { count < MOST_METRICS };
                ui.add_enabled(may_change, Checkbox::new(&mut is_shown, metric.title(game)))
                    .on_hover_text(metric.help());
                is_shown
            }));
        });
    }

    /// Gives the level that was clicked.
    pub fn ui(&self, ui: &mut Ui, editor: &Editor) -> Option<SampleId> {
        let (whole, response) = ui.allocate_exact_size(ui.available_size(), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Every pair of metrics"));
        let axis = |&metric: &Metric| {
            let values = editor
                .tasks
                .get::<AnalysisTask>()
                .batches()
                .iter()
                .flat_map(|batch| batch.values(metric));
            MetricAxis { metric, bins: Bins::covering(metric, values, BINS) }
        };
        let axes: Vec<_> = self.metrics.iter().map(axis).collect();
        let size = ((whole.size() - MARGIN) / axes.len() as f32).max(Vec2::splat(12.0));

        let mut pointed = None;
        for (row, &up) in axes.iter().enumerate() {
            for (column, &across) in axes[..=row].iter().enumerate() {
                let corner =
                    whole.min + vec2(MARGIN.x, 0.0) + size * vec2(column as f32, row as f32);
                let panel = Rect::from_min_size(corner, size).shrink(2.0);
                ui.painter().rect_filled(panel, 3, theme::of(ui).panel);
                name_axes(
                    ui,
                    editor.document.game(),
                    panel,
                    (row + 1 == axes.len()).then_some(across),
                    (column == 0).then_some(up),
                );
                if row == column {
                    paint_histograms(ui, editor, panel.shrink(3.0), across);
                } else {
                    let dots = paint_dots(ui, editor, panel.shrink(4.0), [across, up]);
                    let pointer = response.hover_pos().filter(|&it| panel.contains(it));
                    pointed = pointer.and_then(|it| pointed_at(it, dots.into_iter())).or(pointed);
                }
            }
        }
        for (batch, line) in editor.tasks.get::<AnalysisTask>().batches().iter().zip(0_u8..) {
            let place = whole.right_top() + vec2(-8.0, 4.0 + 18.0 * f32::from(line));
            let font = FontId::proportional(13.0);
            ui.painter().text(
                place,
                Align2::RIGHT_TOP,
                batch_name(batch),
                font,
                batch_colour(ui, batch),
            );
        }
        let name = &editor.tasks.get::<AnalysisTask>().sample(pointed?)?.project_level.name;
        let response = response.on_hover_cursor(CursorIcon::PointingHand);
        pointed.filter(|_| response.on_hover_text_at_pointer(name).clicked())
    }
}

fn name_axes(
    ui: &Ui,
    game: &Game,
    panel: Rect,
    across: Option<MetricAxis>,
    up: Option<MetricAxis>,
) {
    let theme = theme::of(ui);
    let write = |place, anchor, text: String, size, colour| {
        ui.painter().text(place, anchor, text, FontId::proportional(size), colour);
    };
    if let Some(MetricAxis { metric, .. }) = up {
        write(
            panel.left_center() - vec2(6.0, 0.0),
            Align2::RIGHT_CENTER,
            metric.title(game),
            12.0,
            theme.text,
        );
    }
    if let Some(MetricAxis { metric, bins }) = across {
        // The bins of a whole-number metric extend 0.5 past its values, which the labels leave out.
        let inset = if metric.is_whole() { 0.5 } else { 0.0 };
        let [low, high] = [bins.edge(0) + inset, bins.edge(bins.count()) - inset];
        write(
            panel.left_bottom() + vec2(2.0, 1.0),
            Align2::LEFT_TOP,
            format_metric(metric, Some(low)),
            10.0,
            theme.faint,
        );
        write(
            panel.right_bottom() + vec2(-6.0, 1.0),
            Align2::RIGHT_TOP,
            format_metric(metric, Some(high)),
            10.0,
            theme.faint,
        );
        write(
            panel.center_bottom() + vec2(0.0, 15.0),
            Align2::CENTER_TOP,
            metric.title(game),
            12.0,
            theme.text,
        );
    }
}

/// Each batch's histogram is scaled to the panel's height, so that their shapes can be compared.
fn paint_histograms(
    ui: &Ui,
    editor: &Editor,
    panel: Rect,
    MetricAxis { metric, bins }: MetricAxis,
) {
    for batch in editor.tasks.get::<AnalysisTask>().batches() {
        let counts = bins.histogram(batch.values(metric));
        let Some(&most) = counts.iter().max().filter(|&&most| most > 0) else { continue };
        let steps = counts.iter().enumerate().flat_map(|(bin, &count)| {
            let height = 1.0 - count as f32 / most as f32;
            [bin, bin + 1]
                .map(|edge| panel.lerp_inside(vec2(edge as f32 / counts.len() as f32, height)))
        });
        ui.painter().add(Shape::line(steps.collect(), (1.3, batch_colour(ui, batch))));
    }
}

fn paint_dots(
    ui: &Ui,
    editor: &Editor,
    panel: Rect,
    [x, y]: [MetricAxis; 2],
) -> Vec<(SampleId, Pos2)> {
    let place = |(id, [a, b]): (SampleId, [f64; 2])| {
        let share = pos2(x.bins.fraction(a) as f32, 1.0 - y.bins.fraction(b) as f32);
        (id, panel.lerp_inside(share.to_vec2()))
    };
    let dots: Vec<_> = points(editor, [x.metric, y.metric]).into_iter().map(place).collect();
    let colours: Vec<_> = editor
        .tasks
        .get::<AnalysisTask>()
        .batches()
        .iter()
        .map(|it| batch_colour(ui, it))
        .collect();
    let mut mesh = Mesh::default();
    for &(id, dot) in dots.iter().filter(|(id, _)| id.batch > 0) {
        let square = Rect::from_center_size(dot, Vec2::splat(2.0));
        mesh.add_colored_rect(square, colours[id.batch].gamma_multiply(0.7));
    }
    ui.painter().add(mesh);
    for &(_, dot) in dots.iter().filter(|(id, _)| id.batch == 0) {
        ui.painter().circle_stroke(dot, 2.0, (1.0, colours[0]));
    }
    for &(_, dot) in
        dots.iter().filter(|(id, _)| Some(*id) == editor.tasks.get::<AnalysisTask>().chosen())
    {
        ui.painter().circle_stroke(dot, 4.5, (2.0, theme::of(ui).accent));
    }
    dots
}
