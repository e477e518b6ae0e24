//! An example map in its own art, with the roles that it is read as drawn over it.

use std::sync::Arc;

use egui::{Color32, Label, Response, RichText, Shape, Stroke, Ui};

use super::SharedFocus;
use super::roles::role_title;
use crate::draft::GameDraft;
use crate::editor::workspaces::game::GamePreview;
use crate::game::{Game, MapReading, PartSelector, Role, RoleRule};
use crate::generate::Example;
use crate::infer::RoleTarget;
use crate::level::{Cell, Grid, Level, Region};
use crate::map::Map;
use crate::ui::paint::map_textures::{MapOfGame, MapSlot};
use crate::ui::paint::pen::CellPen;
use crate::ui::paint::sprites::colour;
use crate::ui::state::UiState;
use crate::ui::theme::mark;
use crate::ui::widget;

/// The cell that was clicked, and what is in it.
#[derive(Clone)]
pub struct ClickedCell {
    pub cell: Cell,
    /// Each layer that has something in the cell, followed by what it has there.
    pub targets: Vec<RoleTarget>,
    pub roles: Vec<Option<Role>>,
    /// The state of the draft that the roles are from.
    preview: Option<Arc<GamePreview>>,
}

/// The cells of a map that a selector covers.
struct PartHighlight {
    what: PartSelector,
    map: Arc<Map>,
    cells: Grid<bool>,
}

#[derive(Default)]
pub struct MapView {
    /// The guessed roles are drawn over a map until they are switched off.
    hides_roles: bool,
    is_enlarged: bool,
    highlight: Option<PartHighlight>,
}

impl MapView {
    /// Whether the map is shown large, and not whole.
    pub fn is_enlarged(&self) -> bool {
        self.is_enlarged
    }

    pub(super) fn tools_ui(&mut self, ui: &mut Ui, game: &Game) {
        ui.horizontal_wrapped(|ui| {
            let mut shows_roles = !self.hides_roles;
            ui.checkbox(&mut shows_roles, "Show roles");
            self.hides_roles = !shows_roles;
            ui.checkbox(&mut self.is_enlarged, "Enlarge");
            ui.separator();
            ui.spacing_mut().item_spacing.x = 3.0;
            for role in game.roles().iter().filter(|&role| role != Role::Open) {
                let chip = RichText::new(format!(" {} ", role_title(Some(role)))).size(12.0);
                let chip = chip.color(mark::DARK_EDGE).background_color(colour(role.colour()));
                ui.add(Label::new(chip).extend());
            }
        });
        widget::note(ui, "If something has the wrong role, click it in the picture.");
    }

    /// Paints an example if it is a map whose images have been read, and says whether it did. The
    /// figures in the cells that are `gone` are left out.
    pub(super) fn paint(
        &mut self,
        pen: &CellPen,
        state: &mut UiState,
        (game, example): (&Arc<Game>, &Example),
        mut gone: Vec<Cell>,
        focus: &SharedFocus,
    ) -> bool {
        let Some(map) = &example.map else { return false };
        gone.sort_unstable();
        if !state.maps.paint(
            (pen, MapSlot::Canvas),
            state.editor.tasks.get_mut(),
            MapOfGame { map, game },
            gone,
        ) {
            return false;
        }
        if let Some(what) = focus.hovered_part.clone() {
            let kept =
                self.highlight.take().filter(|it| it.what == what && Arc::ptr_eq(&it.map, map));
            let PartHighlight { cells, .. } =
                self.highlight.insert(kept.unwrap_or_else(|| PartHighlight::new(what, map)));
            pen.tint_cells(cells, |is_highlighted| {
                (!is_highlighted).then_some(Color32::from_black_alpha(150))
            });
            paint_edges(pen, cells, |is_highlighted| is_highlighted.then_some(Color32::WHITE));
        } else if !self.hides_roles {
            paint_roles(pen, &example.level, game);
        }
        if let Some(clicked) = &focus.clicked_cell {
            pen.outline(Region::at(clicked.cell), Color32::WHITE, 2.0);
        }
        true
    }
}

/// Outlines the cell under the pointer, and on a click finds what the example has there.
pub(super) fn read_pointer(
    pen: &CellPen,
    response: &Response,
    draft: &GameDraft,
    example: usize,
    focus: &mut SharedFocus,
) {
    let Some(cell) = response.hover_pos().map(|point| pen.view.cell_at(point)) else { return };
    if pen.visible.contains(cell) {
        pen.dashed_outline(Region::at(cell), mark::PLAIN);
    }
    if !response.clicked() {
        return;
    }
    let is_again = focus.clicked_cell.take().is_some_and(|clicked| clicked.cell == cell);
    let mut targets = Vec::<RoleTarget>::new();
    for target in draft.role_targets_at(example, cell) {
        let is_its_layer =
            |it: &&RoleTarget| it.is_layer() && target.what.0.starts_with(&it.what.0);
        if !targets.iter().any(|it| is_its_layer(&it)) {
            targets.extend(draft.role_targets().iter().find(is_its_layer).cloned());
        }
        targets.push(target);
    }
    let clicked = ClickedCell { cell, targets, roles: Vec::new(), preview: None };
    focus.clicked_cell = (pen.visible.contains(cell) && !is_again).then_some(clicked);
    response.ctx.request_repaint();
}

impl ClickedCell {
    /// Works out the roles of what was clicked, once for each state of the draft.
    pub fn update_roles(&mut self, draft: &GameDraft, preview: &Arc<GamePreview>) {
        if !self.preview.as_ref().is_some_and(|own| Arc::ptr_eq(own, preview)) {
            self.roles = draft.roles_of(&self.targets);
            self.preview = Some(Arc::clone(preview));
        }
    }
}

impl PartHighlight {
    fn new(what: PartSelector, map: &Arc<Map>) -> Self {
        let rules = vec![RoleRule { what: what.clone(), role: Role::Solid }];
        let cells =
            MapReading { rules, ..MapReading::default() }.apply(map).map(|it| !it.has_room());
        Self { what, map: Arc::clone(map), cells }
    }
}

/// Tints and outlines the terrain, so that the art still shows, and rings the figures.
fn paint_roles(pen: &CellPen, level: &Level, game: &Game) {
    let tint = |role: Role| (role != Role::Open).then(|| colour(role.colour()));
    let terrain = level.tiles().map(|tile| game.cell_roles(tile).terrain);
    // Grey is lost on most art, so what is solid is darkened instead.
    pen.tint_cells(&terrain, |role| match role {
        Role::Solid => Some(mark::DARK_EDGE.gamma_multiply(0.45)),
        _ => tint(role).map(|tint| tint.gamma_multiply(0.35)),
    });
    let brighter = |tint: Color32| tint.lerp_to_gamma(Color32::WHITE, 0.35);
    paint_edges(pen, &terrain, |role| tint(role).map(brighter));
    for cell in pen.visible.cells() {
        if let Some(tint) = game.cell_roles(level.tiles()[cell]).figure.and_then(tint) {
            pen.outline(Region::at(cell), tint, 1.5);
        }
    }
}

/// Draws a line just inside each side of a cell whose neighbour differs from it.
fn paint_edges<T: Copy + PartialEq>(
    pen: &CellPen,
    grid: &Grid<T>,
    tint: impl Fn(T) -> Option<Color32>,
) {
    let width = if pen.is_close() { 1.5 } else { 1.0 };
    for cell in pen.visible.cells() {
        let Some(tint) = grid.get(cell).and_then(&tint) else { continue };
        let (rect, stroke) = (pen.view.rect(Region::at(cell)), Stroke::new(width, tint));
        let inner = rect.shrink(width / 2.0);
        let differs = cell.neighbours().map(|it| grid.get(it).is_some_and(|own| own != grid[cell]));
        let sides = [
            Shape::hline(rect.x_range(), inner.top(), stroke),
            Shape::vline(inner.right(), rect.y_range(), stroke),
            Shape::hline(rect.x_range(), inner.bottom(), stroke),
            Shape::vline(inner.left(), rect.y_range(), stroke),
        ];
        if differs.contains(&true) {
            pen.painter.extend(sides.into_iter().zip(differs).filter(|it| it.1).map(|it| it.0));
        }
    }
}
