//! The example in view, and the tools that mark roles, starts, goals and structures on it.

use std::collections::BTreeSet;

use egui::{
    CentralPanel, Color32, ComboBox, Frame, Panel, ScrollArea, Sense, Ui, WidgetInfo, vec2,
};

use super::map::{self, MapView};
use super::roles::{role_title, roles_ui};
use super::trial::{self, ExampleTrial};
use super::{SharedFocus, example_strip};
use crate::draft;
use crate::editor::Editor;
use crate::editor::workspaces::game::{GameEditor, GamePreview};
use crate::game::Role;
use crate::game::Roles;
use crate::level::{Cell, Level, Region};
use crate::solve::Report;
use crate::ui::paint::camera::CellView;
use crate::ui::paint::pen::CellPen;
use crate::ui::paint::player::MovingPlayer;
use crate::ui::paint::route_lines::paint_solution;
use crate::ui::paint::sprites::colour;
use crate::ui::paint::tracks;
use crate::ui::state::UiState;
use crate::ui::theme::{self, mark};
use crate::ui::widget;

/// The name of the example in view, for screen readers.
pub const CANVAS: &str = "Example";
/// Any smaller and tiles cannot be told apart, so the example scrolls.
const SMALLEST_CELL: f32 = 10.0;
const SMALLEST_MAP_CELL: f32 = 6.0;
const ENLARGED_CELL: f32 = 24.0;

/// What a click or a drag on the example does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum ExampleTool {
    /// Shows a tile in the list.
    #[default]
    Find,
    Role(Role),
    Start,
    Goal,
    Structure,
}

#[derive(Default)]
pub struct ExampleView {
    /// The number of the example in view.
    shown: usize,
    /// Cells of it to scroll to.
    to_reveal: Option<Region>,
    tool: ExampleTool,
    drag_start: Option<Cell>,
    shows_roles: bool,
    /// For examples that are whole maps, which have none of those tools.
    map: MapView,
    trial: ExampleTrial,
}

impl ExampleView {
    /// Shows an example, scrolled to some of its cells.
    pub(super) fn reveal(&mut self, example: usize, cells: Region) {
        (self.shown, self.to_reveal) = (example, Some(cells));
    }

    pub(super) fn ui(
        &mut self,
        ui: &mut Ui,
        state: &mut UiState,
        frame: Frame,
        focus: &mut SharedFocus,
    ) {
        let game_editor = state.editor.tasks.get::<GameEditor>();
        let preview = game_editor.preview().filter(|own| !own.levels.is_empty()).cloned();
        let backdrop = Frame::new().fill(theme::of(ui).backdrop).inner_margin(12);
        let Some(preview) = preview else {
            return drop(CentralPanel::no_frame().frame(backdrop).show(ui, |_| ()));
        };
        self.shown = self.shown.min(preview.levels.len() - 1);
        let report = game_editor.reports().and_then(|reports| reports.get(self.shown)).cloned();

        let has_maps = preview.built.game.reading().is_some();
        Panel::top("game tools").frame(frame).show(ui, |ui| {
            match has_maps {
                true => self.map.tools_ui(ui, &preview.built.game),
                false => self.tools_ui(ui),
            }
            self.trial.controls_ui(ui, &preview.built.game);
        });
        Panel::bottom("game examples").frame(frame).resizable(false).show(ui, |ui| {
            if let Some(clicked) = example_strip::ui(ui, state, &preview, self.shown) {
                (self.shown, focus.clicked_cell) = (clicked, None);
            }
        });
        CentralPanel::no_frame().frame(backdrop).show(ui, |ui| {
            let size = preview.levels[self.shown].size();
            let (room, cells) = (ui.available_size(), vec2(size.width as f32, size.height as f32));
            let smallest = match (has_maps, self.map.is_enlarged()) {
                _ if self.trial.is_on() => ENLARGED_CELL,
                (true, true) => ENLARGED_CELL,
                (true, false) => SMALLEST_MAP_CELL,
                (false, _) => SMALLEST_CELL,
            };
            let side = (room / cells).min_elem().floor().clamp(smallest, 48.0);
            let area = ScrollArea::both().id_salt(self.shown).auto_shrink(false);
            area.show(ui, |ui| {
                let (rect, response) =
                    ui.allocate_exact_size((cells * side).max(room), Sense::click_and_drag());
                response.widget_info(|| WidgetInfo::labeled(egui::Role::Canvas, true, CANVAS));
                let view = CellView {
                    viewport: ui.clip_rect(),
                    origin: (rect.center() - cells * side / 2.0).round(),
                    side,
                };
                if let Some(cells) = self.to_reveal.take() {
                    ui.scroll_to_rect(view.rect(cells), Some(egui::Align::Center));
                }
                let pen = CellPen::new(ui.painter().clone(), view, size);
                let (game, example) = (&preview.built.game, &preview.built.examples[self.shown]);
                let player = self.trial.advance(ui, &preview, self.shown);
                let gone = player.iter().flat_map(MovingPlayer::cleared).copied().collect();
                if !self.map.paint(&pen, state, (game, example), gone, focus) {
                    self.paint(&pen, state, &preview, focus.highlighted_tile);
                }
                if let Some(map) = &example.map {
                    tracks::paint(
                        &pen,
                        (&mut state.icons, &mut state.editor),
                        (game, &example.level, map),
                        player.as_ref(),
                    );
                }
                if let Some(player) = &player {
                    return trial::paint_player(ui, &pen, state, (&preview, self.shown), player);
                }
                let pointed = response.hover_pos().map(|point| pen.view.cell_at(point));
                if let Some(cell) = pointed.filter(|&it| size.contains(it)) {
                    trial::paint_jump(&pen, game, cell);
                }
                paint_annotations(&pen, &preview.levels[self.shown], report.as_ref());
                match state.editor.tasks.get::<GameEditor>().draft() {
                    Some(draft) if has_maps => {
                        map::read_pointer(&pen, &response, draft, self.shown, focus);
                    }
                    _ => self.read_pointer(&pen, &response, &mut state.editor, &preview, focus),
                }
            });
        });
    }

    fn tools_ui(&mut self, ui: &mut Ui) {
        ui.horizontal_wrapped(|ui| {
            ui.selectable_value(&mut self.tool, ExampleTool::Find, "Find tile");
            let current = if let ExampleTool::Role(role) = self.tool { Some(role) } else { None };
            let words = current.map_or("Paint a role".to_owned(), |role| {
                format!("Paint: {}", role_title(Some(role)))
            });
            let words = egui::RichText::new(words).color(if current.is_some() {
                theme::of(ui).accent
            } else {
                theme::of(ui).text
            });
            ComboBox::from_id_salt("brush").selected_text(words).show_ui(ui, |ui| {
                if let Some(Some(role)) = roles_ui(ui, current, !Roles::MOVING, false) {
                    (self.tool, self.shows_roles) = (ExampleTool::Role(role), true);
                }
            });
            ui.selectable_value(&mut self.tool, ExampleTool::Start, "Place start");
            ui.selectable_value(&mut self.tool, ExampleTool::Goal, "Place goal");
            ui.selectable_value(&mut self.tool, ExampleTool::Structure, "Structure");
            ui.separator();
            ui.checkbox(&mut self.shows_roles, "Show roles");
        });
        widget::note(
            ui,
            match self.tool {
                ExampleTool::Find => "Click a tile to find it in the list.",
                ExampleTool::Role(_) => {
                    "Click a tile, or drag over many, to give them this role everywhere."
                }
                ExampleTool::Start => {
                    "Click where the player starts in this example. Click the marker to take it back."
                }
                ExampleTool::Goal => {
                    "Click where the player wins in this example. Click the marker to take it back."
                }
                ExampleTool::Structure => {
                    "Drag around one thing that is made of several tiles, and must stay whole."
                }
            },
        );
    }

    fn paint(
        &self,
        pen: &CellPen,
        state: &mut UiState,
        preview: &GamePreview,
        highlighted: Option<char>,
    ) {
        let (game, level) = (&preview.built.game, &preview.levels[self.shown]);
        let sheet = state.sprites.sheet(pen.painter.ctx(), game, pen.view.side);
        pen.painter.rect_filled(
            pen.view.rect(level.size().region()),
            0,
            colour(game.art().background()),
        );
        let mut mesh = sheet.mesh();
        for cell in pen.visible.cells() {
            for sprite in game.art().sprites_at(cell, |cell| level.tiles().get(cell)) {
                mesh.add_rect_with_uv(
                    pen.view.rect(Region::at(cell)),
                    sheet.uv(sprite),
                    Color32::WHITE,
                );
            }
        }
        pen.painter.add(mesh);
        // The tile under the pointer is highlighted wherever it occurs, unless it is the empty one.
        let is_highlighted =
            |tile| Some(game.symbol(tile)) == highlighted && tile != game.empty_tile();
        pen.tint_cells(level.tiles(), |tile| match game.role(tile) {
            _ if is_highlighted(tile) => Some(Color32::from_white_alpha(70)),
            role if self.shows_roles && role != Role::Open => {
                Some(colour(role.colour()).gamma_multiply(0.6))
            }
            _ => None,
        });
    }

    fn read_pointer(
        &mut self,
        pen: &CellPen,
        response: &egui::Response,
        editor: &mut Editor,
        preview: &GamePreview,
        focus: &mut SharedFocus,
    ) {
        let level = &preview.levels[self.shown];
        let Some(point) = response.interact_pointer_pos().or(response.hover_pos()) else { return };
        let cell = pen.view.cell_at(point);
        focus.hovered_tile = level.tiles().get(cell).map(|tile| preview.built.game.symbol(tile));
        if response.drag_started() {
            self.drag_start = response
                .ctx
                .input(|input| input.pointer.press_origin())
                .map(|origin| pen.view.cell_at(origin));
        }
        let spans = matches!(self.tool, ExampleTool::Role(_) | ExampleTool::Structure);
        let start = self.drag_start.filter(|_| spans).unwrap_or(cell);
        let region = Region::spanning(start, cell).intersection(level.size().region());
        if !region.is_empty() {
            pen.dashed_outline(region, mark::PLAIN);
            if response.clicked() || response.drag_stopped() {
                self.apply(region, cell, editor, preview, focus);
            }
        }
        self.drag_start = self.drag_start.filter(|_| response.dragged());
    }

    fn apply(
        &mut self,
        region: Region,
        cell: Cell,
        editor: &mut Editor,
        preview: &GamePreview,
        focus: &mut SharedFocus,
    ) {
        let game_editor = editor.tasks.get_mut::<GameEditor>();
        let (game, example) = (&preview.built.game, &preview.built.examples[self.shown]);
        let symbols =
            example.level.tiles().crop(region, game.empty_tile()).map(|tile| game.symbol(tile));
        match self.tool {
            ExampleTool::Find => focus.tile_to_find = focus.hovered_tile,
            ExampleTool::Role(role) => game_editor.change(None, |draft| {
                let covered: BTreeSet<_> = symbols.values().iter().copied().collect();
                // A drag over some walls takes in air and objects too, which it is not aimed at.
                let is_incidental = |tile: &draft::DraftTile| {
                    covered.len() > 1
                        && (tile.is_object() || tile.symbol == game.symbol(game.empty_tile()))
                };
                let is_meant = |tile: &draft::DraftTile| {
                    covered.contains(&tile.symbol) && !is_incidental(tile)
                };
                let meant: Vec<_> = (0..draft.tiles().len())
                    .filter(|&index| is_meant(&draft.tiles()[index]))
                    .collect();
                meant.into_iter().for_each(|index| draft.set_role(index, Some(role)));
            }),
            ExampleTool::Start | ExampleTool::Goal => game_editor.change(None, |draft| {
                let placed = draft.markers.entry(example.name.clone()).or_default();
                let marker = if self.tool == ExampleTool::Start {
                    &mut placed.start
                } else {
                    &mut placed.goal
                };
                *marker = (*marker != Some(cell)).then_some(cell);
            }),
            ExampleTool::Structure => {
                let Some(mut marked) = game_editor.draft().cloned() else { return };
                match marked.add_structure(&symbols) {
                    Ok(()) => game_editor.change(None, |draft| *draft = marked),
                    Err(fault) => editor.notices.info(widget::capitalised(&fault.cause)),
                }
            }
        }
    }
}

/// The solution, the markers and the problems.
fn paint_annotations(pen: &CellPen, level: &Level, report: Option<&Report>) {
    if let Some(solution) = report.and_then(|report| report.solution.as_ref()) {
        paint_solution(pen, solution);
    }
    for (marker, name, role) in
        [(level.markers.start, "Start", Role::Start), (level.markers.goal, "Goal", Role::Goal)]
    {
        if let Some(cell) = marker {
            pen.ring(cell, colour(role.colour()));
            pen.tag(Region::at(cell), name, colour(role.colour()));
        }
    }
    for (number, violation) in
        report.iter().flat_map(|report| &report.violations).enumerate().take(50)
    {
        pen.outline(violation.region, mark::PROBLEM, 2.0);
        if number == 0 {
            pen.tag(violation.region, &violation.message, Color32::WHITE);
        }
    }
}
