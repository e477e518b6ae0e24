//! The level's own layers: tiles, sections, locks and the route.

use egui::{Color32, Shape, Stroke, StrokeKind};
use rustc_hash::FxHashSet;

use super::pen::Pen;
use super::trail;
use crate::editor::{Editor, Layer};
use crate::level::{Cell, Level, Region, Section, Size};
use crate::ui::desk::Desk;
use crate::ui::miniature::{Miniature, WHOLE};
use crate::ui::sprites::colour;
use crate::ui::theme::mark;

/// With more cells in view than this, they are so small that the miniature shows as much.
const MOST_SPRITES: usize = 12_000;
const SMALLEST_SPRITE: f32 = 5.0;

/// Paints the tiles, with the `cleared` cells empty.
pub fn paint_tiles(
    pen: &Pen,
    desk: &mut Desk,
    level: &Level,
    cleared: &[Cell],
    miniature: &Miniature,
) {
    let (game, state) = (desk.editor.game(), desk.editor.layers[Layer::Structure]);
    let (art, whole) = (game.art(), pen.view.rect(level.size().region()));
    let edge = Stroke::new(1.0, Color32::from_gray(128).gamma_multiply(0.45));
    let shown = whole.intersect(pen.view.viewport.expand(2.0));
    pen.painter.rect(shown, 0, colour(art.background()), edge, StrokeKind::Outside);
    if !state.is_visible {
        return;
    }
    let tint = Color32::WHITE.gamma_multiply(state.opacity);
    let is_crowded = pen.visible.size().area() > MOST_SPRITES && pen.view.side < 12.0;
    if is_crowded || pen.view.side < SMALLEST_SPRITE {
        pen.painter.image(miniature.texture(), whole, WHOLE, tint);
        return;
    }

    let cleared: FxHashSet<_> = cleared.iter().collect();
    let tile_at = |cell| {
        let tile = level.tiles().get(cell)?;
        Some(if cleared.contains(&cell) { game.empty_tile() } else { tile })
    };
    let sheet = desk.sprites.sheet(pen.painter.ctx(), game, pen.view.side);
    let mut mesh = sheet.mesh();
    mesh.reserve_vertices(6 * pen.visible.size().area());
    for cell in pen.visible.cells() {
        let rect = pen.view.rect(Region::at(cell));
        art.sprites_at(cell, tile_at)
            .for_each(|sprite| mesh.add_rect_with_uv(rect, sheet.uv(sprite), tint));
    }
    pen.painter.add(mesh);
}

/// Paints everything that steers the generator, and is no part of the game.
pub fn paint_guides(pen: &Pen, editor: &Editor, level: &Level) {
    let pen_for = |layer| {
        let state = editor.layers[layer];
        state.is_visible.then(|| pen.faded(state.opacity))
    };
    if editor.preferences.shows_grid && pen.view.side >= SMALLEST_SPRITE {
        paint_grid(pen);
    }
    if let Some(pen) = pen_for(Layer::Section) {
        let tint = |section: Section| mark::numbered(section.0.into()).gamma_multiply(0.25);
        pen.wash(level.painted_sections(), |painted| painted.map(tint));
        if editor.toolbox.layer() == Layer::Section {
            paint_section_names(&pen, level);
        }
    }
    if let Some(pen) = pen_for(Layer::Locks) {
        pen.each(level.locks(), mark::PLAIN, |is_locked| is_locked, Pen::dog_ear);
    }
    if let Some(pen) = pen_for(Layer::Path) {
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
        pen.tag(Region::at(cell.below()), &section_name(section), mark::numbered(section.0.into()));
    };
    for section in Section::all() {
        let region = section_region(section, level.size());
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

/// The letter of a section, as project files spell it.
pub fn section_name(section: Section) -> String {
    char::from(b'A' + section.0).into()
}

/// The cells that a section has by default in a level of this size.
pub fn section_region(section: Section, size: Size) -> Region {
    let band = |index: u8, bands: u8, length: i32| {
        let edge = |index: u8| (u32::from(index) * length as u32).div_ceil(bands.into()) as i32;
        (edge(index), edge(index + 1) - edge(index))
    };
    let (x, width) = band(section.0 % Section::COLUMNS, Section::COLUMNS, size.width);
    let (y, height) = band(section.0 / Section::COLUMNS, Section::ROWS, size.height);
    Region { x, y, width, height }
}
