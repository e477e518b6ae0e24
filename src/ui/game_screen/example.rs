//! The examples: one in view, to mark things on, and a strip of them all with their verdicts.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    CentralPanel, Color32, ComboBox, Frame, Panel, Pos2, Rect, ScrollArea, Sense, Ui, Vec2,
    WidgetInfo, vec2,
};

use super::GameScreen;
use super::tiles::{role_title, roles_ui};
use crate::draft;
use crate::editor::{Editor, Errand, Preview};
use crate::game::Role;
use crate::level::{Cell, Level, Region};
use crate::solve::{Report, Verdict};
use crate::ui::canvas::{Pen, View, paint_solution};
use crate::ui::icon::Icon;
use crate::ui::paint::map_textures::MapOfGame;
use crate::ui::paint::sprites::colour;
use crate::ui::state::Desk;
use crate::ui::theme::{self, mark};
use crate::ui::widget;

/// The name of the example in view, for screen readers.
pub const CANVAS: &str = "Example";
/// Any smaller and tiles cannot be told apart, so the example scrolls.
const SMALLEST_CELL: f32 = 10.0;
const SMALLEST_MAP_CELL: f32 = 6.0;
const ENLARGED_CELL: f32 = 24.0;
const THUMBNAIL: Vec2 = vec2(116.0, 62.0);

/// What a click or a drag on the example does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Brush {
    /// Shows a tile in the list.
    #[default]
    Find,
    Role(Role),
    Start,
    Goal,
    Structure,
}

impl GameScreen {
    pub(super) fn examples_ui(
        &mut self,
        ui: &mut Ui,
        desk: &mut Desk,
        frame: Frame,
        highlighted: Option<char>,
    ) {
        let workshop = desk.editor.workshop.as_ref();
        let preview =
            workshop.and_then(|own| own.preview()).filter(|own| !own.levels.is_empty()).cloned();
        let backdrop = Frame::new().fill(theme::of(ui).backdrop).inner_margin(12);
        let Some(preview) = preview else {
            return drop(CentralPanel::no_frame().frame(backdrop).show(ui, |_| ()));
        };
        self.shown = self.shown.min(preview.levels.len() - 1);
        let report = workshop.and_then(|own| own.reports()?.get(self.shown)).cloned();

        let has_maps = preview.built.game.reading().is_some();
        Panel::top("game tools").frame(frame).show(ui, |ui| match has_maps {
            true => self.map_tools_ui(ui, &preview.built.game),
            false => self.tools_ui(ui),
        });
        Panel::bottom("game examples")
            .frame(frame)
            .resizable(false)
            .show(ui, |ui| self.strip_ui(ui, desk, &preview));
        CentralPanel::no_frame().frame(backdrop).show(ui, |ui| {
            let size = preview.levels[self.shown].size();
            let (room, cells) = (ui.available_size(), vec2(size.width as f32, size.height as f32));
            let smallest = match (has_maps, self.is_enlarged) {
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
                let view = View {
                    viewport: ui.clip_rect(),
                    origin: (rect.center() - cells * side / 2.0).round(),
                    side,
                };
                let pen = Pen::new(ui.painter().clone(), view, size);
                if !self.paint_map(&pen, desk, &preview) {
                    self.paint(&pen, desk, &preview, highlighted);
                }
                paint_findings(&pen, &preview.levels[self.shown], report.as_ref());
                match desk.editor.workshop.as_ref().and_then(|own| own.draft()) {
                    Some(draft) if has_maps => self.follow_pointer_on_map(&pen, &response, draft),
                    _ => self.follow_pointer(&pen, &response, &mut desk.editor, &preview),
                }
            });
        });
    }

    fn tools_ui(&mut self, ui: &mut Ui) {
        ui.horizontal_wrapped(|ui| {
            ui.selectable_value(&mut self.brush, Brush::Find, "Find tile");
            let current = if let Brush::Role(role) = self.brush { Some(role) } else { None };
            let words = current.map_or("Paint a role".to_owned(), |role| {
                format!("Paint: {}", role_title(Some(role)))
            });
            let words = egui::RichText::new(words).color(if current.is_some() {
                theme::of(ui).accent
            } else {
                theme::of(ui).text
            });
            ComboBox::from_id_salt("brush").selected_text(words).show_ui(ui, |ui| {
                if let Some(Some(role)) = roles_ui(ui, current, false) {
                    (self.brush, self.shows_roles) = (Brush::Role(role), true);
                }
            });
            ui.selectable_value(&mut self.brush, Brush::Start, "Place start");
            ui.selectable_value(&mut self.brush, Brush::Goal, "Place goal");
            ui.selectable_value(&mut self.brush, Brush::Structure, "Structure");
            ui.separator();
            ui.checkbox(&mut self.shows_roles, "Show roles");
        });
        widget::note(
            ui,
            match self.brush {
                Brush::Find => "Click a tile to find it in the list.",
                Brush::Role(_) => {
                    "Click a tile, or drag over many, to give them this role everywhere."
                }
                Brush::Start => {
                    "Click where the player starts in this example. Click the marker to take it back."
                }
                Brush::Goal => {
                    "Click where the player wins in this example. Click the marker to take it back."
                }
                Brush::Structure => {
                    "Drag around one thing that is made of several tiles, and must stay whole."
                }
            },
        );
    }

    fn strip_ui(&mut self, ui: &mut Ui, desk: &mut Desk, preview: &Preview) {
        let (theme, reports) =
            (theme::of(ui), desk.editor.workshop.as_ref().and_then(|own| own.reports()));
        let verdicts: Vec<_> = reports.unwrap_or(&[]).iter().map(|report| report.verdict).collect();
        ui.horizontal(|ui| {
            widget::heading(ui, &widget::counted(preview.levels.len(), "example"));
            widget::from_right(ui, |ui| {
                for (words, errand) in
                    [("Add folder…", Errand::AddExampleFolder), ("Add file…", Errand::AddExamples)]
                {
                    if ui
                        .button(words)
                        .on_hover_text("More examples, or a legend. They can be dropped here too.")
                        .clicked()
                    {
                        desk.editor.ask_path(errand);
                    }
                }
            });
        });
        let mut thumbnail_ui = |ui: &mut Ui, index: usize| {
            let (name, level) = (&preview.built.examples[index].name, &preview.levels[index]);
            let (response, text) =
                widget::choice(ui, THUMBNAIL + vec2(8.0, 26.0), name, index == self.shown);
            if !ui.is_rect_visible(response.rect) {
                return;
            }
            let picture = Rect::from_min_size(response.rect.min + Vec2::splat(4.0), THUMBNAIL);
            let (game, whole) = (&preview.built.game, level.size().region());
            if let Some(map) = &preview.built.examples[index].map {
                let (subject, start) = (MapOfGame { map, game }, Pos2::new(0.0, f32::MAX));
                desk.maps.paint_thumbnail(ui, picture, &mut desk.editor, subject, (whole, start));
            } else {
                desk.thumbnails.paint(ui, picture, game, level, whole, Pos2::ZERO);
            }
            let badge =
                Rect::from_min_size(picture.left_bottom() + vec2(0.0, 4.0), Vec2::splat(14.0));
            match verdicts.get(index) {
                Some(Verdict::Playable) => Icon::GOOD.paint(ui.painter(), badge, theme.good),
                Some(Verdict::Unplayable) => Icon::BAD.paint(ui.painter(), badge, theme.bad),
                _ => Icon::UNSURE.paint(ui.painter(), badge, theme.faint),
            }
            let font = egui::FontId::proportional(11.5);
            let mut words = LayoutJob::simple_singleline(name.clone(), font, text);
            words.wrap = TextWrapping::truncate_at_width(THUMBNAIL.x - badge.width() - 4.0);
            let words = ui.painter().layout_job(words);
            let corner = badge.right_center() + vec2(4.0, -words.size().y / 2.0);
            ui.painter().galley(corner, words, text);
            if response.on_hover_text(name).clicked() {
                (self.shown, self.clicked) = (index, None);
            }
        };
        ScrollArea::horizontal().show(ui, |ui| {
            ui.horizontal(|ui| (0..preview.levels.len()).for_each(|index| thumbnail_ui(ui, index)));
        });
    }

    fn paint(&self, pen: &Pen, desk: &mut Desk, preview: &Preview, highlighted: Option<char>) {
        let (game, level) = (&preview.built.game, &preview.levels[self.shown]);
        let sheet = desk.sprites.sheet(pen.painter.ctx(), game, pen.view.side);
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
        // The tile under the pointer is lit everywhere, unless that would only light the sky.
        let is_lit = |tile| Some(game.symbol(tile)) == highlighted && tile != game.empty_tile();
        pen.wash(level.tiles(), |tile| match game.role(tile) {
            _ if is_lit(tile) => Some(Color32::from_white_alpha(70)),
            role if self.shows_roles && role != Role::Open => {
                Some(colour(role.colour()).gamma_multiply(0.6))
            }
            _ => None,
        });
    }

    fn follow_pointer(
        &mut self,
        pen: &Pen,
        response: &egui::Response,
        editor: &mut Editor,
        preview: &Arc<Preview>,
    ) {
        let level = &preview.levels[self.shown];
        let Some(point) = response.interact_pointer_pos().or(response.hover_pos()) else { return };
        let cell = pen.view.cell_at(point);
        self.hovered = level.tiles().get(cell).map(|tile| preview.built.game.symbol(tile));
        if response.drag_started() {
            self.drag_start = response
                .ctx
                .input(|input| input.pointer.press_origin())
                .map(|origin| pen.view.cell_at(origin));
        }
        let spans = matches!(self.brush, Brush::Role(_) | Brush::Structure);
        let start = self.drag_start.filter(|_| spans).unwrap_or(cell);
        let region = Region::spanning(start, cell).intersection(level.size().region());
        if !region.is_empty() {
            pen.dashed_outline(region, mark::PLAIN);
            if response.clicked() || response.drag_stopped() {
                self.apply(region, cell, editor, preview);
            }
        }
        self.drag_start = self.drag_start.filter(|_| response.dragged());
    }

    fn apply(&mut self, region: Region, cell: Cell, editor: &mut Editor, preview: &Preview) {
        let Some(workshop) = &mut editor.workshop else { return };
        let (game, example) = (&preview.built.game, &preview.built.examples[self.shown]);
        let symbols =
            example.level.tiles().crop(region, game.empty_tile()).map(|tile| game.symbol(tile));
        match self.brush {
            Brush::Find => self.sought = self.hovered,
            Brush::Role(role) => workshop.change(None, |draft| {
                let covered: BTreeSet<_> = symbols.values().iter().copied().collect();
                // A drag over some walls takes in air and objects too, which it is not aimed at.
                let is_bystander = |tile: &draft::DraftTile| {
                    covered.len() > 1
                        && (tile.is_object() || tile.symbol == game.symbol(game.empty_tile()))
                };
                let is_meant =
                    |tile: &draft::DraftTile| covered.contains(&tile.symbol) && !is_bystander(tile);
                let meant: Vec<_> = (0..draft.tiles().len())
                    .filter(|&index| is_meant(&draft.tiles()[index]))
                    .collect();
                meant.into_iter().for_each(|index| draft.set_role(index, Some(role)));
            }),
            Brush::Start | Brush::Goal => workshop.change(None, |draft| {
                let placed = draft.markers.entry(example.name.clone()).or_default();
                let marker =
                    if self.brush == Brush::Start { &mut placed.start } else { &mut placed.goal };
                *marker = (*marker != Some(cell)).then_some(cell);
            }),
            Brush::Structure => {
                let Some(mut marked) = workshop.draft().cloned() else { return };
                match marked.add_structure(&symbols) {
                    Ok(()) => workshop.change(None, |draft| *draft = marked),
                    Err(fault) => editor.notices.tell(widget::capitalised(&fault.cause)),
                }
            }
        }
    }
}

/// The solution, the markers and the problems.
fn paint_findings(pen: &Pen, level: &Level, report: Option<&Report>) {
    if let Some(solution) = report.and_then(|report| report.solution.as_ref()) {
        paint_solution(pen, solution.steps());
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
