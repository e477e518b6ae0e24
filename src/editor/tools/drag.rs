//! One drag on the canvas, and what it makes of the level.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::clip::{LevelClip, LevelEdit};
use super::paint::{self, CellPaint};
use super::stroke::{self, RouteStroke, StrokeOrigin};
use super::toolbox::{RouteMode, Tool, Toolbox};
use super::{CanvasPointer, ToolContext};
use crate::editor::document::Document;
use crate::editor::document::history::StepId;
use crate::editor::document::layers::LevelLayer;
use crate::game::Movement;
use crate::level::{Cell, Level, MarkKind, Region};
use crate::map::ObjectId;

#[derive(Clone, Debug, PartialEq)]
pub struct Drag {
    pub from: Cell,
    pub to: Cell,
    pub kind: DragKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DragKind {
    /// Whatever the active tool paints.
    Paint,
    Route(RouteStroke),
    Select,
    /// Moving this selection.
    Move(Region),
    MoveObject(ObjectId),
    Paste(Arc<LevelClip>),
}

impl Drag {
    /// The drag that a press would begin, given where the last stroke ended and the object under it.
    pub fn begin(
        CanvasPointer { cell, joins_last }: CanvasPointer,
        (last_painted, object): (Option<Cell>, Option<ObjectId>),
        toolbox: &Toolbox,
        document: &Document,
    ) -> Self {
        let (tool, level) = (toolbox.tool(), document.level());
        let kind = match (tool, &toolbox.pasted) {
            (_, Some(clip)) => DragKind::Paste(Arc::clone(clip)),
            (Tool::Select, _) => {
                let pressed = document.selection().filter(|selection| selection.contains(cell));
                pressed
                    .map(DragKind::Move)
                    .or(object.map(DragKind::MoveObject))
                    .unwrap_or(DragKind::Select)
            }
            (Tool::Route, _) if toolbox.route_mode == RouteMode::Draw => {
                let (route, cell) = (&level.route, level.size().clamp(cell));
                let joins_last = joins_last && !route.is_empty();
                let origin =
                    if joins_last { StrokeOrigin::End } else { StrokeOrigin::at(route, cell) };
                let avoids_diagonals =
                    !matches!(document.game().movement(), Movement::Jumping { .. });
                let mut stroke = RouteStroke::new(route, origin, cell, avoids_diagonals);
                if joins_last {
                    stroke.extend_to(cell);
                }
                DragKind::Route(stroke)
            }
            _ => DragKind::Paint,
        };
        let last = last_painted.filter(|_| joins_last && tool.has_size());
        Self { from: last.unwrap_or(cell), to: cell, kind }
    }

    /// The layer of the map that it changes, if it changes that and not the level.
    pub fn map_layer(&self, toolbox: &Toolbox) -> Option<usize> {
        toolbox
            .map_layer()
            .filter(|_| matches!(self.kind, DragKind::Paint | DragKind::MoveObject(_)))
    }

    /// Edits the document, and gives the cells under the tool.
    pub fn apply(
        &self,
        step: StepId,
        toolbox: &Toolbox,
        cx: &mut ToolContext<'_>,
    ) -> Option<Region> {
        let (edit, footprint) = self.outcome(toolbox, cx)?;
        let (tool, layer) = (toolbox.tool(), toolbox.layer());
        let label = match (&self.kind, tool, layer) {
            (DragKind::Route(_), ..) => "Draw route".into(),
            (DragKind::Move(_), ..) => "Move selection".into(),
            (DragKind::Paste(_), ..) => "Paste".into(),
            (_, Tool::Route, _) => "Mark route".into(),
            (_, _, LevelLayer::Tiles) => tool.name().into(),
            _ => format!("{} on {}", tool.name(), layer.name()),
        };
        let guides_growth =
            matches!(layer, LevelLayer::Route | LevelLayer::Sections) && tool != Tool::Select;
        if let DragKind::Paste(clip) = &self.kind {
            clip.warn_of_losses(cx.document, cx.notices);
        }
        if edit.apply(cx.document, step, &label) && guides_growth {
            cx.document.request_live_growth(step);
        }
        Some(footprint)
    }

    /// The level after the drag, and the cells under the tool.
    pub fn outcome(&self, toolbox: &Toolbox, cx: &ToolContext<'_>) -> Option<(LevelEdit, Region)> {
        if self.kind == DragKind::Select || toolbox.tool() == Tool::Picker {
            return None;
        }
        let (from, to) = (self.from, self.to);
        let mut level = Level::clone(cx.document.level());
        let footprint = match &self.kind {
            DragKind::Route(stroke) => {
                level.route = stroke.route();
                Region::at(level.size().clamp(to))
            }
            DragKind::Move(region) => {
                let origin = region.origin().offset(to.x - from.x, to.y - from.y);
                let moved = region.moved_to(origin);
                return Some((LevelEdit::shift(cx.document, *region, origin), moved));
            }
            DragKind::Paste(clip) => return Some(pasted(clip, to, cx)),
            DragKind::Paint => self.paint(&mut level, toolbox, cx)?,
            DragKind::Select | DragKind::MoveObject(_) => return None,
        };
        Some((LevelEdit::of_level(level), footprint))
    }

    fn paint(&self, level: &mut Level, toolbox: &Toolbox, cx: &ToolContext<'_>) -> Option<Region> {
        let (from, to, game) = (self.from, self.to, cx.document.game());
        // As in other editors, only selected cells are painted.
        let bounds = cx.document.selection_or_level();
        let (mut cells, footprint) = match (toolbox.tool(), toolbox.route_mode) {
            (Tool::Route, RouteMode::Dig(side)) => {
                level.route = stroke::with_dig_toggled(&level.route, to, side);
                return Some(Region::at(to));
            }
            (Tool::Route, RouteMode::Mark(kind)) => {
                level.route = stroke::with_mark_toggled(&level.route, to, kind);
                let pinned = level
                    .route
                    .pins()
                    .min_by_key(|it| it.0.distance(to))
                    .filter(|it| kind == MarkKind::Piece(it.1));
                let covered = pinned.and_then(|(mark, name)| {
                    game.pieces().pieces.get(&name)?.region_at(mark, level.size())
                });
                return Some(covered.unwrap_or(Region::at(to)));
            }
            (Tool::Stamp, _) => {
                // It stands on the lower cell, and is as tall as it is dragged.
                let structure = game.structures().get(toolbox.structure)?;
                let dragged = (from.y - to.y).abs() + 1;
                let usual = structure.pattern().size().height;
                let tiles = structure.stamp(if dragged == 1 { usual } else { dragged });
                let top = from.y.max(to.y) + 1 - tiles.size().height;
                for (cell, tile) in tiles.iter() {
                    CellPaint::Tile(tile, lock_for_painting(cx))
                        .apply(level, [cell.offset(from.x, top)]);
                }
                return Some(Region { x: from.x, y: top, ..tiles.size().region() });
            }
            (Tool::Rectangle, _) => {
                let region = Region::spanning(from, to);
                (region.intersection(bounds).cells().collect(), region)
            }
            (Tool::Fill, _) => {
                let section = |cell| cx.sections.at(cx.document, cell);
                let is_alike = |cell| match toolbox.layer() {
                    LevelLayer::Sections => section(cell) == section(to),
                    // On the Locks layer too: locking a whole floor or ladder is of more use than
                    // locking all that is unlocked.
                    _ => level.tiles().get(cell) == level.tiles().get(to),
                };
                (paint::flood(level.size(), to, bounds, is_alike), Region::at(to))
            }
            _ => (
                paint::brush_line(from, to, toolbox.brush_size),
                paint::brush_square(to, toolbox.brush_size),
            ),
        };
        cells.retain(|&cell| bounds.contains(cell));
        // Clustered sections are painted a whole chunk at a time.
        if let Some(clusters) =
            cx.sections.clusters.filter(|_| toolbox.layer() == LevelLayer::Sections)
        {
            let chunks = clusters.chunks(level.size());
            let touched = BTreeSet::from_iter(cells.iter().map(|&cell| chunks.containing(cell)));
            cells = touched.into_iter().flat_map(|chunk| chunks.region(chunk).cells()).collect();
        }
        match cell_paint(toolbox, cx) {
            Some(CellPaint::Tile(tile, lock)) if game.reading().is_some() => {
                for cell in cells {
                    let under = cx.document.level().tiles().get(cell).unwrap_or(tile);
                    CellPaint::Tile(paint::over(tile, under, game), lock).apply(level, [cell]);
                }
            }
            Some(paint) => paint.apply(level, cells),
            None => level.route = stroke::erased(&level.route, |cell| cells.contains(&cell)),
        }
        Some(footprint)
    }
}

/// The level with the middle of a clip at a cell, and the cells that the clip covers.
fn pasted(clip: &LevelClip, at: Cell, cx: &ToolContext<'_>) -> (LevelEdit, Region) {
    let (middle, mut clip) = (clip.level.size().region().centre(), clip.clone());
    let region = clip.region_at(at.offset(-middle.x, -middle.y));
    let lock = lock_for_painting(cx);
    clip.map = clip.map.map(|it| if lock.is_some() { it.kept() } else { it });
    let mut edit = LevelEdit::paste(cx.document, &clip, region.origin());
    if let Some(locked) = lock {
        CellPaint::Lock(locked).apply(&mut edit.level, region.cells());
    }
    (edit, region)
}

/// What the tool puts in each cell. There is nothing for the route, which is not a grid.
fn cell_paint(toolbox: &Toolbox, cx: &ToolContext<'_>) -> Option<CellPaint> {
    let erases = toolbox.tool() == Tool::Eraser;
    // Erasing unlocks, so that the generator may fill the cell. To keep one empty, paint it empty.
    let unlock = cx.document.layers()[LevelLayer::Locks].is_editable().then_some(false);
    match toolbox.layer() {
        LevelLayer::Tiles if erases => {
            Some(CellPaint::Tile(cx.document.game().empty_tile(), unlock))
        }
        LevelLayer::Tiles => Some(CellPaint::Tile(toolbox.tile, lock_for_painting(cx))),
        LevelLayer::Sections => Some(CellPaint::Section((!erases).then_some(toolbox.section))),
        LevelLayer::Locks => Some(CellPaint::Lock(!erases)),
        LevelLayer::Route => None,
    }
}

/// The lock to give a painted cell, or `None` to leave its lock as it is.
fn lock_for_painting(cx: &ToolContext<'_>) -> Option<bool> {
    (cx.locks_painted_tiles && !cx.document.layers()[LevelLayer::Locks].is_locked).then_some(true)
}
