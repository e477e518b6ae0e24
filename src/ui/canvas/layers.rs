//! The level's own layers: tiles, sections, locks and the route.

use std::sync::Arc;

use egui::{Align2, Color32, FontId, Rect, Shape, Stroke, StrokeKind, vec2};
use rustc_hash::FxHashSet;

use crate::editor::Editor;
use crate::editor::document::layers::LevelLayer;
use crate::editor::document::sections::are_themes;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::{network, sections};
use crate::game::Roles;
use crate::level::{Cell, Level, Region, Section};
use crate::map::Map;
use crate::ui::paint::level_texture::{FULL_UV, LevelTexture};
use crate::ui::paint::map_textures::{MapOfGame, MapSlot};
use crate::ui::paint::pen::CellPen;
use crate::ui::paint::route_lines;
use crate::ui::paint::sprites::colour;
use crate::ui::state::UiState;
use crate::ui::theme::mark;

/// With more cells in view than this, the level's small texture is drawn in place of sprites.
/// It is much quicker, and at that size looks the same.
const MOST_SPRITES: usize = 12_000;
const SMALLEST_SPRITE: f32 = 5.0;
const SMALLEST_NAMED_CHUNK: f32 = 20.0;

/// The structure layer of a level, with the `cleared` cells empty.
pub struct TileLayerView<'a> {
    pub level: &'a Level,
    pub cleared: FxHashSet<Cell>,
}

impl TileLayerView<'_> {
    pub fn paint(&self, pen: &CellPen, state: &mut UiState, level_texture: &LevelTexture) {
        let whole = self.paint_background(pen, &state.editor);
        let Some(pen) = pen_for(pen, &state.editor, LevelLayer::Tiles) else { return };
        let is_crowded = pen.visible.size().area() > MOST_SPRITES && pen.view.side < 12.0;
        if is_crowded || pen.view.side < SMALLEST_SPRITE {
            pen.painter.image(level_texture.texture(), whole, FULL_UV, Color32::WHITE);
        } else {
            self.paint_sprites(&pen, state, pen.visible.cells(), SpriteDepth::All);
        }
    }

    /// Paints a map, and says whether it could. Cells that differ from the structure that the map
    /// was `drawn` for are shown plainly, until the art has caught up.
    pub fn paint_map(
        &self,
        pen: &CellPen,
        state: &mut UiState,
        art: &(Arc<Map>, Arc<Level>),
    ) -> bool {
        let ((map, drawn), game) = (art, &Arc::clone(state.editor.document.game()));
        self.paint_background(pen, &state.editor);
        let Some(pen) = pen_for(pen, &state.editor, LevelLayer::Tiles) else { return true };
        let is_figure = |cell: &Cell| {
            let tile = self.level.tiles().get(*cell);
            !game.movement().digs() || tile.is_some_and(|it| game.cell_roles(it).figure.is_some())
        };
        let mut gone: Vec<_> = self.cleared.iter().copied().filter(is_figure).collect();
        gone.sort_unstable();
        if !state.maps.paint(
            (&pen, MapSlot::Canvas),
            state.editor.tasks.get_mut(),
            MapOfGame { map, game },
            gone,
        ) {
            return false;
        }
        let differs = |cell: &Cell| {
            let is_dug = self.cleared.contains(cell) && !is_figure(cell);
            is_dug || drawn.tiles().get(*cell) != self.level.tiles().get(*cell)
        };
        if std::ptr::eq(&**drawn, self.level) && self.cleared.is_empty() {
            return true;
        }
        let near = match drawn.size() == self.level.size() && self.cleared.is_empty() {
            true => drawn
                .tiles()
                .region_unlike(self.level.tiles())
                .unwrap_or_default()
                .intersection(pen.visible),
            false => pen.visible,
        };
        let changed: Vec<_> = near.cells().filter(differs).take(MOST_SPRITES).collect();
        let cover = colour(map.background.unwrap_or(game.art().background())).gamma_multiply(0.8);
        let rects = changed.iter().map(|&cell| pen.view.rect(Region::at(cell)));
        pen.painter.extend(rects.map(|rect| Shape::rect_filled(rect, 0, cover)));
        self.paint_sprites(&pen, state, changed.into_iter(), SpriteDepth::All);
        true
    }

    /// Gives the rectangle of the whole level.
    fn paint_background(&self, pen: &CellPen, editor: &Editor) -> Rect {
        let whole = pen.view.rect(self.level.size().region());
        let shown = whole.intersect(pen.view.viewport.expand(2.0));
        let edge = Stroke::new(1.0, Color32::from_gray(128).gamma_multiply(0.45));
        let background = colour(editor.document.game().art().background());
        pen.painter.rect(shown, 0, background, edge, StrokeKind::Outside);
        whole
    }

    /// Paints every visible tile, whatever the layers' settings are.
    pub fn paint_all(&self, pen: &CellPen, state: &mut UiState) {
        self.paint_sprites(pen, state, pen.visible.cells(), SpriteDepth::All);
    }

    /// Paints gold, enemies and the like again, so that lines pass behind them.
    pub fn paint_figures(&self, pen: &CellPen, state: &mut UiState) {
        let pen = pen_for(pen, &state.editor, LevelLayer::Tiles).filter(CellPen::is_close);
        let Some(pen) = pen else { return };
        let game = Arc::clone(state.editor.document.game());
        let is_figure = |&cell: &Cell| {
            Roles::FIGURES.contains(game.role(self.level.tiles()[cell]))
                && !self.cleared.contains(&cell)
        };
        self.paint_sprites(&pen, state, pen.visible.cells().filter(is_figure), SpriteDepth::Front);
    }

    fn paint_sprites(
        &self,
        pen: &CellPen,
        state: &mut UiState,
        cells: impl Iterator<Item = Cell>,
        depth: SpriteDepth,
    ) {
        let game = state.editor.document.game();
        let tile_at = |cell| {
            let tile = self.level.tiles().get(cell)?;
            Some(if self.cleared.contains(&cell) { game.empty_tile() } else { tile })
        };
        let sheet = state.sprites.sheet(pen.painter.ctx(), game, pen.view.side);
        let mut mesh = sheet.mesh();
        for cell in cells {
            let rect = pen.view.rect(Region::at(cell));
            let add = |sprite| mesh.add_rect_with_uv(rect, sheet.uv(sprite), Color32::WHITE);
            let sprites = game.art().sprites_at(cell, tile_at);
            match depth {
                SpriteDepth::All => sprites.for_each(add),
                SpriteDepth::Front => sprites.last().into_iter().for_each(add),
            }
        }
        pen.painter.add(mesh);
    }
}

/// Which of a cell's sprites to paint.
#[derive(Clone, Copy)]
enum SpriteDepth {
    All,
    Front,
}

/// A pen with a layer's opacity, unless the layer is hidden.
pub(super) fn pen_for(pen: &CellPen, editor: &Editor, layer: LevelLayer) -> Option<CellPen> {
    let state = editor.document.layers()[layer];
    state.is_visible.then(|| pen.faded(state.opacity))
}

/// Paints the grid and all that guides the generator: sections, locks, route and markers.
pub fn paint_guides(pen: &CellPen, editor: &Editor, level: &Level) {
    if editor.preferences.shows_grid && pen.view.side >= SMALLEST_SPRITE {
        paint_grid(pen);
    }
    if let Some(pen) = pen_for(pen, editor, LevelLayer::Sections) {
        let tint = |section: Section| mark::numbered(section.0.into()).gamma_multiply(0.25);
        let is_active = editor.tools.toolbox.layer() == LevelLayer::Sections;
        let is_clustered = editor.document.project().training.is_clustered();
        let are_themes = are_themes(&editor.document);
        // Clusters tint every cell and themes show in the art, so they are shown only while their layer is active.
        if is_active || !is_clustered && !are_themes {
            pen.tint_cells(level.painted_sections(), |painted| painted.map(tint));
        }
        match (is_active && !are_themes, is_clustered) {
            (true, true) => paint_chunk_names(&pen, editor, level),
            (true, false) => paint_section_names(&pen, level),
            (false, _) => {}
        }
    }
    if let Some(pen) = pen_for(pen, editor, LevelLayer::Locks) {
        if editor.tools.toolbox.layer() == LevelLayer::Locks {
            pen.tint_cells(level.locks(), |it| it.then_some(mark::PLAIN.gamma_multiply(0.2)));
        }
        pen.outline_cells(level.locks(), mark::PLAIN);
    }
    if let Some(pen) = pen_for(pen, editor, LevelLayer::Route) {
        if let Some(imagined) = network::imagined_path(&editor.tasks, &editor.document)
            .filter(|path| path.size() == level.size())
        {
            pen.each(imagined, mark::ROUTE, |is_on| is_on, CellPen::speck);
        }
        route_lines::paint_route(&pen, &level.route);
    }
    for (marker, name) in [(level.markers.start, "Start"), (level.markers.goal, "Goal")] {
        if let Some(cell) = marker {
            pen.outline(Region::at(cell), mark::PLAIN, 1.5);
            pen.tag(Region::at(cell), name, mark::PLAIN);
        }
    }
}

fn paint_grid(pen: &CellPen) {
    let (cells, rect) = (pen.visible, pen.view.rect(pen.visible));
    let stroke = Stroke::new(
        1.0 / pen.painter.pixels_per_point(),
        Color32::from_gray(128).gamma_multiply(0.5),
    );
    let place = |start: f32, index: i32| start + index as f32 * pen.view.side;
    let columns =
        (1..cells.width).map(|x| Shape::vline(place(rect.left(), x), rect.y_range(), stroke));
    let rows =
        (1..cells.height).map(|y| Shape::hline(rect.x_range(), place(rect.top(), y), stroke));
    pen.painter.extend(columns.chain(rows));
}

/// Outlines the default sections, and names those and the painted ones at their top left corners.
fn paint_section_names(pen: &CellPen, level: &Level) {
    let name = |cell: Cell, section: Section| {
        pen.tag(Region::at(cell.below()), &section.letter().to_string(), mark::PLAIN);
    };
    for section in Section::all() {
        let region = section.default_region(level.size());
        let stroke = Stroke::new(1.0, mark::PLAIN.gamma_multiply(0.45));
        pen.painter.rect_stroke(pen.view.rect(region), 0, stroke, StrokeKind::Middle);
        if !region.is_empty() && level.section(region.origin()) == section {
            name(region.origin(), section);
        }
    }
    let painted = |cell| level.painted_sections().get(cell).flatten();
    for cell in pen.visible.cells().filter(|_| pen.is_close()) {
        let before = [cell.offset(-1, 0), cell.offset(-1, -1), cell.above(), cell.offset(1, -1)];
        if let Some(section) =
            painted(cell).filter(|&own| !before.map(painted).contains(&Some(own)))
        {
            name(cell, section);
        }
    }
}

/// Outlines the chunks, and names each: brightly if it is painted, faintly if its tiles only
/// resemble that section.
fn paint_chunk_names(pen: &CellPen, editor: &Editor, level: &Level) {
    let Some(clusters) = editor.tasks.get::<LearningTask>().clusters() else { return };
    let (chunks, visible) = (clusters.chunks(level.size()), pen.visible);
    if visible.is_empty() || pen.view.side * f32::from(clusters.side()) < SMALLEST_NAMED_CHUNK {
        return;
    }
    let last = Cell::new(visible.right() - 1, visible.bottom() - 1);
    for chunk in
        Region::spanning(chunks.containing(visible.origin()), chunks.containing(last)).cells()
    {
        let region = chunks.region(chunk);
        let (rect, painted) =
            (pen.view.rect(region), level.painted_sections().get(region.centre()).flatten());
        let stroke = Stroke::new(1.0, mark::PLAIN.gamma_multiply(0.45));
        pen.painter.rect_stroke(rect, 0, stroke, StrokeKind::Middle);
        if let Some(section) =
            painted.or(sections::lookup(&editor.tasks).at(&editor.document, region.centre()))
        {
            let strength: f32 = if painted.is_some() { 1.0 } else { 0.5 };
            let tag = Rect::from_min_size(rect.min, vec2(12.0, 13.0));
            let (font, tint) =
                (FontId::proportional(11.0), mark::PLAIN.gamma_multiply(strength.max(0.75)));
            pen.painter.rect_filled(tag, 0, mark::DARK_EDGE.gamma_multiply(strength));
            pen.painter.text(tag.center(), Align2::CENTER_CENTER, section.letter(), font, tint);
        }
    }
}
