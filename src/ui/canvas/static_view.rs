//! A level that is only looked at: its tiles, its solution and its problems, with no tools.

use std::sync::Arc;

use egui::{Pos2, Stroke, StrokeKind, Ui};

use super::layers::TileLayerView;
use crate::level::{Level, Region};
use crate::map::Map;
use crate::solve::Report;
use crate::ui::paint::camera::CellView;
use crate::ui::paint::map_textures::{MapOfGame, MapSlot};
use crate::ui::paint::pen::CellPen;
use crate::ui::paint::route_lines;
use crate::ui::paint::sprites::colour;
use crate::ui::state::UiState;
use crate::ui::theme::mark;

pub struct StaticLevelView<'a> {
    pub level: &'a Level,
    /// Its art, and the view that shows it.
    pub map: Option<(&'a Arc<Map>, MapSlot)>,
    pub report: &'a Report,
    /// Regions to tint. One with no width or no height is drawn as a dashed line.
    pub tinted: &'a [Region],
}

impl StaticLevelView<'_> {
    /// Paints it with its top left corner at `origin`, and cells `side` points wide.
    pub fn paint(&self, ui: &Ui, state: &mut UiState, origin: Pos2, side: f32) {
        let view = CellView { viewport: ui.clip_rect(), origin, side };
        let pen = CellPen::new(ui.painter().clone(), view, self.level.size());
        let (whole, background) = (
            view.rect(self.level.size().region()),
            state.editor.document.game().art().background(),
        );
        pen.painter.rect(
            whole,
            0,
            colour(background),
            Stroke::new(1.0, mark::DARK_EDGE),
            StrokeKind::Outside,
        );
        let game = &Arc::clone(state.editor.document.game());
        let has_art = self.map.filter(|_| !state.shows_structure).is_some_and(|(map, view)| {
            state.maps.paint(
                (&pen, view),
                state.editor.tasks.get_mut(),
                MapOfGame { map, game },
                Vec::new(),
            )
        });
        if !has_art {
            TileLayerView { level: self.level, cleared: Default::default() }.paint_all(&pen, state);
        }

        for &region in self.tinted {
            let rect = view.rect(region);
            if region.is_empty() {
                pen.painter.line_segment([rect.min, rect.max], (3.0, mark::DARK_EDGE));
                pen.painter.extend(egui::Shape::dashed_line(
                    &[rect.min, rect.max],
                    (1.5, mark::PLAIN),
                    5.0,
                    4.0,
                ));
            } else {
                pen.painter.rect_filled(rect, 0, mark::ROUTE.gamma_multiply(0.3));
                pen.outline(region, mark::ROUTE, 1.5);
            }
        }
        if let Some(solution) = &self.report.solution {
            route_lines::paint_solution(&pen, solution);
        }
        for violation in &self.report.violations {
            if violation.region != self.level.size().region() {
                pen.outline(violation.region, mark::PROBLEM, 2.0);
            }
        }
    }
}
