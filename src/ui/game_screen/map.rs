//! An example map in its own art, with the roles that it is read as drawn over it.

use std::sync::Arc;

use egui::{Color32, Label, Response, RichText, Shape, Stroke, Ui};

use super::GameScreen;
use super::tiles::role_title;
use crate::draft::GameDraft;
use crate::editor::Preview;
use crate::game::{Game, HollowFilling, MapReading, PartSelector, Role, RoleRule};
use crate::infer::RoleTarget;
use crate::level::{Cell, Grid, Level, Region};
use crate::map::Map;
use crate::ui::canvas::Pen;
use crate::ui::paint::map_textures::MapOfGame;
use crate::ui::paint::sprites::colour;
use crate::ui::state::Desk;
use crate::ui::theme::mark;
use crate::ui::widget;

/// The cell that was clicked, and what is in it.
#[derive(Clone)]
pub struct Clicked {
    pub cell: Cell,
    /// Each layer that has something there, followed by that.
    pub things: Vec<RoleTarget>,
    pub roles: Vec<Option<Role>>,
    /// The state of the draft that the roles are from.
    preview: Option<Arc<Preview>>,
}

/// The cells of a map that a selector covers.
pub struct Highlight {
    what: PartSelector,
    map: Arc<Map>,
    cells: Grid<bool>,
}

impl GameScreen {
    pub(super) fn map_tools_ui(&mut self, ui: &mut Ui, game: &Game) {
        ui.horizontal_wrapped(|ui| {
            let mut shows_roles = !self.hides_map_roles;
            ui.checkbox(&mut shows_roles, "Show roles");
            self.hides_map_roles = !shows_roles;
            ui.checkbox(&mut self.is_enlarged, "Enlarge");
            ui.separator();
            ui.spacing_mut().item_spacing.x = 3.0;
            for role in game.roles().iter().filter(|&role| role != Role::Open) {
                let chip = RichText::new(format!(" {} ", role_title(Some(role)))).size(12.0);
                let chip = chip.color(mark::CASING).background_color(colour(role.colour()));
                ui.add(Label::new(chip).extend());
            }
        });
        widget::note(ui, "If something has the wrong role, click it in the picture.");
    }

    /// Paints the example in view, if it is a map and its images have been read.
    pub(super) fn paint_map(&mut self, pen: &Pen, desk: &mut Desk, preview: &Preview) -> bool {
        let (game, example) = (&preview.built.game, &preview.built.examples[self.shown]);
        let Some(map) = &example.map else { return false };
        if !desk.maps.paint(pen, &mut desk.editor, MapOfGame { map, game }, Vec::new()) {
            return false;
        }
        if let Some(what) = self.pointed_at.clone() {
            let kept =
                self.highlight.take().filter(|it| it.what == what && Arc::ptr_eq(&it.map, map));
            let Highlight { cells, .. } =
                self.highlight.insert(kept.unwrap_or_else(|| Highlight::new(what, map)));
            pen.wash(cells, |is_lit| (!is_lit).then_some(Color32::from_black_alpha(150)));
            paint_edges(pen, cells, |is_lit| is_lit.then_some(Color32::WHITE));
        } else if !self.hides_map_roles {
            paint_roles(pen, &example.level, game);
        }
        if let Some(clicked) = &self.clicked {
            pen.outline(Region::at(clicked.cell), Color32::WHITE, 2.0);
        }
        true
    }

    pub(super) fn follow_pointer_on_map(
        &mut self,
        pen: &Pen,
        response: &Response,
        draft: &GameDraft,
    ) {
        let Some(cell) = response.hover_pos().map(|point| pen.view.cell_at(point)) else { return };
        if pen.visible.contains(cell) {
            pen.dashed_outline(Region::at(cell), mark::PLAIN);
        }
        if !response.clicked() {
            return;
        }
        let is_again = self.clicked.take().is_some_and(|clicked| clicked.cell == cell);
        let mut things = Vec::<RoleTarget>::new();
        for thing in draft.role_targets_at(self.shown, cell) {
            let is_its_layer =
                |it: &&RoleTarget| it.is_layer() && thing.what.0.starts_with(&it.what.0);
            if !things.iter().any(|it| is_its_layer(&it)) {
                things.extend(draft.role_targets().iter().find(is_its_layer).cloned());
            }
            things.push(thing);
        }
        let clicked = Clicked { cell, things, roles: Vec::new(), preview: None };
        self.clicked = (pen.visible.contains(cell) && !is_again).then_some(clicked);
        response.ctx.request_repaint();
    }

    /// Works out the roles of what was clicked, once for each state of the draft.
    pub(super) fn refresh_clicked(&mut self, draft: &GameDraft, preview: &Arc<Preview>) {
        let is_stale = |it: &&mut Clicked| !it.preview.iter().any(|own| Arc::ptr_eq(own, preview));
        if let Some(clicked) = self.clicked.as_mut().filter(is_stale) {
            clicked.roles = draft.roles_of(&clicked.things);
            clicked.preview = Some(Arc::clone(preview));
        }
    }
}

impl Highlight {
    fn new(what: PartSelector, map: &Arc<Map>) -> Self {
        let rules = vec![RoleRule { what: what.clone(), role: Role::Solid }];
        let cells =
            MapReading { rules, filling: HollowFilling::None }.apply(map).map(|it| !it.has_room());
        Self { what, map: Arc::clone(map), cells }
    }
}

/// Tints and outlines the terrain, so that the art still shows, and rings the figures.
fn paint_roles(pen: &Pen, level: &Level, game: &Game) {
    let ink = |role: Role| (role != Role::Open).then(|| colour(role.colour()));
    let terrain = level.tiles().map(|tile| game.cell_roles(tile).terrain);
    // Grey is lost on most art, so what is solid is darkened instead.
    pen.wash(&terrain, |role| match role {
        Role::Solid => Some(mark::CASING.gamma_multiply(0.45)),
        _ => ink(role).map(|ink| ink.gamma_multiply(0.35)),
    });
    let brighter = |ink: Color32| ink.lerp_to_gamma(Color32::WHITE, 0.35);
    paint_edges(pen, &terrain, |role| ink(role).map(brighter));
    for cell in pen.visible.cells() {
        if let Some(ink) = game.cell_roles(level.tiles()[cell]).figure.and_then(ink) {
            pen.outline(Region::at(cell), ink, 1.5);
        }
    }
}

/// Draws a line just inside each side of a cell whose neighbour differs from it.
fn paint_edges<T: Copy + PartialEq>(pen: &Pen, grid: &Grid<T>, ink: impl Fn(T) -> Option<Color32>) {
    let width = if pen.is_close() { 1.5 } else { 1.0 };
    for cell in pen.visible.cells() {
        let Some(ink) = grid.get(cell).and_then(&ink) else { continue };
        let (rect, stroke) = (pen.view.rect(Region::at(cell)), Stroke::new(width, ink));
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
