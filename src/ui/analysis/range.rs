//! The expressive range: a heat map of two metrics for each method, with the examples on top.

use egui::{Color32, ComboBox, CursorIcon, Id, Stroke, Ui};
use egui_plot::{MarkerShape, Plot, PlotPoint, PlotUi, Points, Polygon};

use super::{batch_colour, batch_name, pointed_at, points};
use crate::editor::Editor;
use crate::editor::tasks::Task;
use crate::editor::tasks::metrics::MetricsTask;
use crate::editor::workspaces::analysis::{AnalysisTask, SampleId};
use crate::game::Game;
use crate::metrics::{Bins, Metric};
use crate::ui::labels::format_metric;
use crate::ui::{theme, widget};

const BINS: i32 = 16;

#[derive(Default)]
pub struct RangePlot {
    /// The metrics across and up, once the designer has chosen them.
    axes: Option<[Metric; 2]>,
}

/// What all the heat maps share.
struct HeatMaps<'a> {
    editor: &'a Editor,
    axes: [Metric; 2],
    bins: [Bins; 2],
    points: Vec<(SampleId, [f64; 2])>,
    /// The values of the level on the canvas.
    own: Option<[f64; 2]>,
}

impl RangePlot {
    fn axes(&self, game: &Game) -> [Metric; 2] {
        let known = Metric::of_game(game);
        let usual = match known.contains(&Metric::GapShare) {
            true => [Metric::Unevenness, Metric::Leniency],
            false => [Metric::Empty, Metric::PathShare],
        };
        self.axes.filter(|axes| axes.iter().all(|axis| known.contains(axis))).unwrap_or(usual)
    }

    pub fn axes_ui(&mut self, ui: &mut Ui, game: &Game) {
        let mut axes = self.axes(game);
        for (axis, name) in axes.iter_mut().zip(["Across", "Up"]) {
            let label = ui.weak(name);
            let combo = ComboBox::from_id_salt(name).selected_text(axis.title(game));
            let combo = combo.width(140.0).show_ui(ui, |ui| {
                for metric in Metric::of_game(game) {
                    ui.selectable_value(axis, metric, metric.title(game))
                        .on_hover_text(metric.help());
                }
            });
            combo.response.labelled_by(label.id).on_hover_text(axis.help());
        }
        if axes != self.axes(game) {
            self.axes = Some(axes);
        }
    }

    /// Gives the level that was clicked.
    pub fn ui(&self, ui: &mut Ui, editor: &mut Editor) -> Option<SampleId> {
        let axes = self.axes(editor.document.game());
        let own = editor
            .tasks
            .get_mut::<MetricsTask>()
            .request()
            .and_then(|it| Some([it.get(axes[0])?, it.get(axes[1])?]));
        let points = points(editor, axes);
        let bins = [0, 1].map(|axis| {
            let all = points.iter().map(|(_, point)| point).chain(&own);
            Bins::covering(axes[axis], all.map(|point| point[axis]), BINS)
        });
        if points.is_empty() && editor.tasks.get::<AnalysisTask>().progress().is_none() {
            let hint = "No level has both of these. Choose another metric, or sample again.";
            ui.centered_and_justified(|ui| ui.weak(hint));
            return None;
        }
        let chart = HeatMaps { editor, axes, bins, points, own };
        // Until a method has begun, the examples are shown alone.
        let count = editor.tasks.get::<AnalysisTask>().batches().len();
        let batches = usize::from(count > 1)..count;
        let height = ui.available_height() - 44.0;
        let clicked = ui.columns(batches.len(), |columns| {
            let plots = columns.iter_mut().zip(batches);
            plots.filter_map(|(ui, batch)| chart.ui(ui, batch, height)).last()
        });
        let key = "Dots are sampled levels, and the shading is how many fall in a square. Rings are the examples. The diamond is your level.";
        widget::note(ui, key);
        clicked
    }
}

impl HeatMaps<'_> {
    fn ui(&self, ui: &mut Ui, batch: usize, height: f32) -> Option<SampleId> {
        let (analysis, game, theme) =
            (self.editor.tasks.get::<AnalysisTask>(), self.editor.document.game(), theme::of(ui));
        let colour = batch_colour(ui, &analysis.batches()[batch]);
        let title = ui.vertical_centered(|ui| {
            ui.colored_label(colour, batch_name(&analysis.batches()[batch]))
        });
        let [x, y] = self.bins;
        let plot = Plot::new(("range", batch, self.axes.map(Metric::name)))
            .height(height.max(60.0))
            .x_axis_label(self.axes[0].title(game))
            .y_axis_label(self.axes[1].title(game))
            .y_axis_min_width(30.0)
            .grid_color(theme.line)
            .include_x(x.edge(0))
            .include_x(x.edge(x.count()))
            .include_y(y.edge(0))
            .include_y(y.edge(y.count()))
            .link_axis(Id::unique(self.axes.map(Metric::name)), true)
            .show_x(false)
            .show_y(false);
        let shown = plot.show(ui, |plot| {
            self.add_heat_map(plot, batch, colour);
            let dots = |points: Vec<[f64; 2]>, colour, radius| {
                Points::new("", points).color(colour).radius(radius).allow_hover(false)
            };
            plot.points(dots(
                self.of(batch).collect(),
                colour.lerp_to_gamma(theme.text, 0.35),
                1.7,
            ));
            plot.points(dots(self.of(0).collect(), theme.text, 4.0).filled(false));
            plot.points(
                dots(Vec::from_iter(self.own), theme.accent, 6.5).shape(MarkerShape::Diamond),
            );
            let chosen = self.points.iter().filter(|(id, _)| self.shows(batch, *id));
            let chosen =
                chosen.filter(|(id, _)| Some(*id) == analysis.chosen()).map(|(_, point)| *point);
            plot.points(dots(chosen.collect(), theme.accent, 8.0).filled(false));
        });

        let response = shown.response.labelled_by(title.inner.id);
        let place = |&[x, y]: &[f64; 2]| shown.transform.position_from_point(&PlotPoint::new(x, y));
        let dots = self.points.iter().filter(|(id, _)| self.shows(batch, *id));
        let id = pointed_at(response.hover_pos()?, dots.map(|(id, point)| (*id, place(point))))?;
        let sample = analysis.sample(id)?;
        let values = self.axes.map(|it| {
            format!("{}: {}", it.title(game), format_metric(it, sample.measures.get(it)))
        });
        let text = format!("{}\n{}", sample.project_level.name, values.join("\n"));
        let response = response.on_hover_cursor(CursorIcon::PointingHand);
        response.on_hover_text_at_pointer(text).clicked().then_some(id)
    }

    fn shows(&self, batch: usize, id: SampleId) -> bool {
        [0, batch].contains(&id.batch)
    }

    fn of(&self, batch: usize) -> impl Iterator<Item = [f64; 2]> {
        self.points.iter().filter(move |(id, _)| id.batch == batch).map(|(_, point)| *point)
    }

    fn add_heat_map(&self, plot: &mut PlotUi<'_>, batch: usize, colour: Color32) {
        let (counts, [x, y]) = (Bins::heat_map(self.bins, self.of(batch)), self.bins);
        let most = counts.values().iter().copied().max().unwrap_or(1) as f32;
        for (bin, count) in counts.iter().filter(|&(_, count)| count > 0) {
            let corners = [(0, 0), (1, 0), (1, 1), (0, 1)];
            let corners = corners.map(|(dx, dy)| [x.edge(bin.x + dx), y.edge(bin.y + dy)]);
            let fill = colour.gamma_multiply(0.1 + 0.7 * count as f32 / most);
            let square = Polygon::new("", corners.to_vec()).stroke(Stroke::new(0.0, fill));
            plot.polygon(square.fill_color(fill).allow_hover(false));
        }
    }
}
