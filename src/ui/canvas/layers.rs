//! The level's own layers: tiles, sections, locks and the route.

use std::sync::Arc;

use egui::{Align2, Color32, FontId, Rect, Shape, Stroke, StrokeKind, vec2};
use rustc_hash::FxHashSet;

use crate::editor::{Editor, Layer};
use crate::game::{Role, Roles};
use crate::level::{Cell, Level, Region, Section};
use crate::map::Map;
use crate::ui::paint::map_textures::MapOfGame;
use crate::ui::paint::miniature::{Miniature, WHOLE};
use crate::ui::paint::pen::Pen;
use crate::ui::paint::sprites::colour;
use crate::ui::paint::trail;
use crate::ui::state::Desk;
use crate::ui::theme::mark;

/// With more cells in view than this, they are so small that the miniature shows as much.
const MOST_SPRITES: usize = 12_000;
const SMALLEST_SPRITE: f32 = 5.0;
const SMALLEST_NAMED_CHUNK: f32 = 20.0;

/// The roles of the small things that a line through their cell would hide.
const FIGURES: Roles =
    Roles::of(&[Role::Item, Role::Bonus, Role::Food, Role::Enemy, Role::Start, Role::Goal]);

/// The structure layer of a level, with the `cleared` cells empty.
pub struct Tiles<'a> {
    pub level: &'a Level,
    pub cleared: FxHashSet<Cell>,
}

impl Tiles<'_> {
    pub fn paint(&self, pen: &Pen, desk: &mut Desk, miniature: &Miniature) {
        let whole = self.paint_background(pen, &desk.editor);
        let Some(pen) = pen_for(pen, &desk.editor, Layer::Structure) else { return };
        let is_crowded = pen.visible.size().area() > MOST_SPRITES && pen.view.side < 12.0;
        if is_crowded || pen.view.side < SMALLEST_SPRITE {
            pen.painter.image(miniature.texture(), whole, WHOLE, Color32::WHITE);
        } else {
            self.paint_sprites(&pen, desk, pen.visible.cells(), Depth::All);
        }
    }

    /// Paints a map, and says whether it could. Cells that differ from the structure that the map
    /// was `drawn` for are shown plainly, until the art has caught up.
    pub fn paint_map(&self, pen: &Pen, desk: &mut Desk, art: &(Arc<Map>, Arc<Level>)) -> bool {
        let ((map, drawn), game) = (art, &Arc::clone(desk.editor.game()));
        self.paint_background(pen, &desk.editor);
        let Some(pen) = pen_for(pen, &desk.editor, Layer::Structure) else { return true };
        let is_figure = |cell: &Cell| {
            self.level.tiles().get(*cell).is_some_and(|it| game.cell_roles(it).figure.is_some())
        };
        let mut gone: Vec<_> = self.cleared.iter().copied().filter(is_figure).collect();
        gone.sort_unstable();
        if !desk.maps.paint(&pen, &mut desk.editor, MapOfGame { map, game }, gone) {
            return false;
        }
        let differs = |cell: &Cell| {
            let is_dug = self.cleared.contains(cell) && !is_figure(cell);
            is_dug || drawn.tiles().get(*cell) != self.level.tiles().get(*cell)
        };
        let changed: Vec<_> = pen.visible.cells().filter(differs).take(MOST_SPRITES).collect();
        let cover = colour(map.background.unwrap_or(game.art().background())).gamma_multiply(0.8);
        let rects = changed.iter().map(|&cell| pen.view.rect(Region::at(cell)));
        pen.painter.extend(rects.map(|rect| Shape::rect_filled(rect, 0, cover)));
        self.paint_sprites(&pen, desk, changed.into_iter(), Depth::All);
        true
    }

    /// Gives the rectangle of the whole level.
    fn paint_background(&self, pen: &Pen, editor: &Editor) -> Rect {
        let whole = pen.view.rect(self.level.size().region());
        let shown = whole.intersect(pen.view.viewport.expand(2.0));
        let edge = Stroke::new(1.0, Color32::from_gray(128).gamma_multiply(0.45));
        let background = colour(editor.game().art().background());
        pen.painter.rect(shown, 0, background, edge, StrokeKind::Outside);
        whole
    }

    /// Paints every visible tile, whatever the layers' settings are.
    pub fn paint_plainly(&self, pen: &Pen, desk: &mut Desk) {
        self.paint_sprites(pen, desk, pen.visible.cells(), Depth::All);
    }

    /// Paints gold, enemies and the like again, so that lines pass behind them.
    pub fn paint_figures(&self, pen: &Pen, desk: &mut Desk) {
        let pen = pen_for(pen, &desk.editor, Layer::Structure).filter(Pen::is_close);
        let Some(pen) = pen else { return };
        let game = Arc::clone(desk.editor.game());
        let is_figure = |&cell: &Cell| {
            FIGURES.contains(game.role(self.level.tiles()[cell])) && !self.cleared.contains(&cell)
        };
        self.paint_sprites(&pen, desk, pen.visible.cells().filter(is_figure), Depth::Front);
    }

    fn paint_sprites(
        &self,
        pen: &Pen,
        desk: &mut Desk,
        cells: impl Iterator<Item = Cell>,
        depth: Depth,
    ) {
        let game = desk.editor.game();
        let tile_at = |cell| {
            let tile = self.level.tiles().get(cell)?;
            Some(if self.cleared.contains(&cell) { game.empty_tile() } else { tile })
        };
        let sheet = desk.sprites.sheet(pen.painter.ctx(), game, pen.view.side);
        let mut mesh = sheet.mesh();
        for cell in cells {
            let rect = pen.view.rect(Region::at(cell));
            let add = |sprite| mesh.add_rect_with_uv(rect, sheet.uv(sprite), Color32::WHITE);
            let sprites = game.art().sprites_at(cell, tile_at);
            match depth {
                Depth::All => sprites.for_each(add),
                Depth::Front => sprites.last().into_iter().for_each(add),
            }
        }
        pen.painter.add(mesh);
    }
}

/// Which of a cell's sprites to paint.
#[derive(Clone, Copy)]
enum Depth {
    All,
    Front,
}

/// A pen with a layer's opacity, unless the layer is hidden.
fn pen_for(pen: &Pen, editor: &Editor, layer: Layer) -> Option<Pen> {
    let state = editor.layers[layer];
    state.is_visible.then(|| pen.faded(state.opacity))
}

/// Paints everything that steers the generator, and is no part of the game.
pub fn paint_guides(pen: &Pen, editor: &Editor, level: &Level) {
    if editor.preferences.shows_grid && pen.view.side >= SMALLEST_SPRITE {
        paint_grid(pen);
    }
    if let Some(pen) = pen_for(pen, editor, Layer::Section) {
        let tint = |section: Section| mark::numbered(section.0.into()).gamma_multiply(0.25);
        let is_active = editor.toolbox.layer() == Layer::Section;
        let is_clustered = editor.project().training.is_clustered();
        // A high-level map covers the whole level, and would discolour it for all other work.
        if is_active || !is_clustered {
            pen.wash(level.painted_sections(), |painted| painted.map(tint));
        }
        match (is_active, is_clustered) {
            (true, true) => paint_chunk_names(&pen, editor, level),
            (true, false) => paint_section_names(&pen, level),
            (false, _) => {}
        }
    }
    if let Some(pen) = pen_for(pen, editor, Layer::Locks) {
        pen.dog_ears(level.locks(), mark::PLAIN);
    }
    if let Some(pen) = pen_for(pen, editor, Layer::Path) {
        if let Some(imagined) = editor.imagined_path().filter(|path| path.size() == level.size()) {
            pen.each(imagined, mark::ROUTE, |is_on| is_on, Pen::speck);
        }
        trail::paint_route(&pen, &level.route);
    }
    for (marker, name) in [(level.markers.start, "Start"), (level.markers.goal, "Goal")] {
        if let Some(cell) = marker {
            pen.outline(Region::at(cell), mark::PLAIN, 1.5);
            pen.tag(Region::at(cell), name, mark::PLAIN);
        }
    }
}

fn paint_grid(pen: &Pen) {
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
fn paint_section_names(pen: &Pen, level: &Level) {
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

/// Outlines the chunks, and names each: brightly if it is painted, faintly if it is only alike.
fn paint_chunk_names(pen: &Pen, editor: &Editor, level: &Level) {
    let Some(clusters) = editor.clusters() else { return };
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
        if let Some(section) = painted.or(editor.section_at(region.centre())) {
            let strength: f32 = if painted.is_some() { 1.0 } else { 0.5 };
            let tag = Rect::from_min_size(rect.min, vec2(12.0, 13.0));
            let (font, ink) =
                (FontId::proportional(11.0), mark::PLAIN.gamma_multiply(strength.max(0.75)));
            pen.painter.rect_filled(tag, 0, mark::CASING.gamma_multiply(strength));
            pen.painter.text(tag.center(), Align2::CENTER_CENTER, section.letter(), font, ink);
        }
    }
}
