//! What presses and drags on the canvas do.
//!
//! One function works out a drag's effect, both for the hover preview and for the edit itself.

use std::sync::Arc;

use super::clip::Clip;
use super::paint::{self, Ink};
use super::stroke::{self, Grip, Stroke};
use crate::editor::document::layers::Layers;
use crate::editor::document::{Revision, StepId};
use crate::editor::{Editor, Layer, RouteInk, Tool, Toolbox};
use crate::game::Movement;
use crate::level::{Cell, Level, Region};

/// The pointer over the canvas. Its cell may be outside the level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pointer {
    pub cell: Cell,
    /// Whether to draw a straight line from where the last stroke ended.
    pub joins_last: bool,
}

/// What the level would become.
#[derive(Clone)]
pub struct Preview {
    pub level: Arc<Level>,
    /// The cells under the tool.
    pub footprint: Region,
}

/// What the designer's hand is in the middle of.
#[derive(Default)]
pub struct Hand {
    drag: Option<(StepId, Drag)>,
    last_painted: Option<Cell>,
    /// The slider that is being dragged, by its label.
    pub adjusting: Option<(StepId, &'static str)>,
    preview: Option<(Circumstances, Option<Preview>)>,
}

/// Everything that a preview depends on.
type Circumstances = (Drag, (Revision, usize), Toolbox, Layers, Option<Region>);

#[derive(Clone, Debug, PartialEq)]
struct Drag {
    from: Cell,
    to: Cell,
    kind: Kind,
}

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    /// Whatever the tool in hand paints.
    Paint,
    Route(Stroke),
    Select,
    Move(Region),
    Paste(Arc<Clip>),
}

impl Editor {
    pub fn press(&mut self, pointer: Pointer) {
        if self.toolbox.tool() == Tool::Picker {
            return self.pick(pointer.cell);
        }
        let drag = self.drag_from(pointer);
        if drag.kind == Kind::Select {
            self.selection = None;
        } else if !self.may_edit(self.toolbox.layer()) {
            return;
        }
        self.hand.drag = Some((StepId::new(), drag));
        self.paint_along();
    }

    pub fn drag_to(&mut self, cell: Cell) {
        let (size, is_continuous) = (self.level().size(), self.is_continuous());
        let Some((_, drag)) = self.hand.drag.as_mut().filter(|(_, drag)| drag.to != cell) else {
            return;
        };
        match &mut drag.kind {
            Kind::Route(stroke) => stroke.extend_to(size.clamp(cell)),
            Kind::Select => self.selection = Some(Region::spanning(drag.from, cell)),
            Kind::Paint if is_continuous => drag.from = drag.to,
            _ => {}
        }
        drag.to = cell;
        self.paint_along();
    }

    pub fn release(&mut self) {
        let Some((step, drag)) = self.hand.drag.take() else { return };
        let footprint = if self.is_continuous() { None } else { self.commit(step, &drag) };
        match drag.kind {
            Kind::Paint => self.hand.last_painted = Some(drag.to),
            Kind::Move(_) | Kind::Paste(_) => {
                (self.selection, self.toolbox.floating) = (footprint, None);
            }
            Kind::Route(_) | Kind::Select => {}
        }
    }

    /// Gives up one thing: the drag, or else the fix, the playtest, the paste or the selection.
    pub fn back_out(&mut self) {
        if let Some((step, _)) = self.hand.drag.take() {
            self.growth.cancel();
            self.document.abandon(step);
        } else if self.proposal().is_some() {
            self.discard_fix();
        } else if self.play.take().is_none() && self.toolbox.floating.take().is_none() {
            self.selection = None;
            self.replay.stop();
        }
    }

    /// Whether a drag is under way on the canvas.
    pub fn is_dragging(&self) -> bool {
        self.hand.drag.is_some()
    }

    /// Takes up the tile or the section of a cell, to paint with.
    pub fn pick(&mut self, cell: Cell) {
        let Some(tile) = self.level().tiles().get(cell) else { return };
        if self.toolbox.layer() == Layer::Section {
            self.toolbox.section = self.section_at(cell).unwrap_or(self.toolbox.section);
            self.toolbox.dip(Layer::Section);
        } else {
            self.toolbox.tile = tile;
            self.toolbox.dip(Layer::Structure);
        }
    }

    /// What letting go would do or, with no drag under way, what a click would.
    pub fn preview(&mut self, hover: Option<Pointer>) -> Option<Preview> {
        let drag = match &self.hand.drag {
            Some((_, drag)) => drag.clone(),
            None if self.layers[self.toolbox.layer()].is_editable() => self.drag_from(hover?),
            None => return None,
        };
        let state = (self.document.revision(), self.document.current());
        let now = (drag, state, self.toolbox.clone(), self.layers, self.selection);
        if self.hand.preview.as_ref().is_none_or(|(then, _)| *then != now) {
            let is_made = self.is_dragging() && self.is_continuous();
            let preview = self.outcome(&now.0).map(|(level, footprint)| {
                let level = if is_made { Arc::clone(self.level()) } else { Arc::new(level) };
                Preview { level, footprint }
            });
            self.hand.preview = Some((now, preview));
        }
        self.hand.preview.as_ref()?.1.clone()
    }

    fn drag_from(&self, Pointer { cell, joins_last }: Pointer) -> Drag {
        let (tool, level) = (self.toolbox.tool(), self.level());
        let kind = match (tool, &self.toolbox.floating) {
            (_, Some(clip)) => Kind::Paste(Arc::clone(clip)),
            (Tool::Select, _) => {
                self.selection().filter(|held| held.contains(cell)).map_or(Kind::Select, Kind::Move)
            }
            (Tool::Route, _) if self.toolbox.route_ink == RouteInk::Draw => {
                let (route, cell) = (&level.route, level.size().clamp(cell));
                let joins_last = joins_last && !route.is_empty();
                let grip = if joins_last { Grip::End } else { Grip::at(route, cell) };
                let is_square = !matches!(self.game().movement(), Movement::Jumping { .. });
                let mut stroke = Stroke::new(route, grip, cell, is_square);
                if joins_last {
                    stroke.extend_to(cell);
                }
                Kind::Route(stroke)
            }
            _ => Kind::Paint,
        };
        let last = self.hand.last_painted.filter(|_| joins_last && tool.has_size());
        Drag { from: last.unwrap_or(cell), to: cell, kind }
    }

    /// Whether the tool changes the level as it moves, and not only when it is let go.
    fn is_continuous(&self) -> bool {
        match self.toolbox.tool() {
            Tool::Route => self.toolbox.route_ink == RouteInk::Draw,
            tool => matches!(tool, Tool::Brush | Tool::Eraser),
        }
    }

    fn paint_along(&mut self) {
        if let Some((step, drag)) = self.hand.drag.clone().filter(|_| self.is_continuous()) {
            self.commit(step, &drag);
        }
    }

    fn commit(&mut self, step: StepId, drag: &Drag) -> Option<Region> {
        let (level, footprint) = self.outcome(drag)?;
        let (tool, layer) = (self.toolbox.tool(), self.toolbox.layer());
        let label = match (&drag.kind, tool, layer) {
            (Kind::Route(_), ..) => "Draw route".into(),
            (Kind::Move(_), ..) => "Move selection".into(),
            (Kind::Paste(_), ..) => "Paste".into(),
            (_, Tool::Route, _) => "Mark dig".into(),
            (_, _, Layer::Structure) => tool.name().into(),
            _ => format!("{} on {}", tool.name(), layer.name()),
        };
        let steers = matches!(layer, Layer::Path | Layer::Section) && tool != Tool::Select;
        if self.set_level(step, &label, level) && steers {
            self.grow_if_live(step);
        }
        Some(footprint)
    }

    /// The level after a drag, and the cells under the tool.
    fn outcome(&self, &Drag { from, to, ref kind }: &Drag) -> Option<(Level, Region)> {
        if *kind == Kind::Select || self.toolbox.tool() == Tool::Picker {
            return None;
        }
        let mut level = Level::clone(self.level());
        let footprint = match kind {
            Kind::Route(stroke) => {
                level.route = stroke.route();
                Region::at(level.size().clamp(to))
            }
            Kind::Move(region) => {
                let clip = Clip::copy(&level, *region, self.game());
                let origin = region.origin().offset(to.x - from.x, to.y - from.y);
                Clip::clear(&mut level, *region, &self.layers, self.game());
                clip.place(&mut level, origin, &self.layers);
                clip.region_at(origin)
            }
            Kind::Paste(clip) => {
                let middle = clip.0.size().region().centre();
                let region = clip.region_at(to.offset(-middle.x, -middle.y));
                clip.place(&mut level, region.origin(), &self.layers);
                if let Some(locked) = self.lock_for_painting() {
                    Ink::Lock(locked).apply(&mut level, region.cells());
                }
                region
            }
            Kind::Paint | Kind::Select => self.paint(&mut level, from, to)?,
        };
        Some((level, footprint))
    }

    fn paint(&self, level: &mut Level, from: Cell, to: Cell) -> Option<Region> {
        let Toolbox { brush_size, structure, route_ink, .. } = self.toolbox;
        // As in other editors, a selection is a stencil.
        let bounds = self.selection().unwrap_or(level.size().region());
        let (mut cells, footprint) = match (self.toolbox.tool(), route_ink) {
            (Tool::Route, RouteInk::Dig(side)) => {
                level.route = stroke::with_dig_toggled(&level.route, to, side);
                return Some(Region::at(to));
            }
            (Tool::Stamp, _) => {
                // It stands on the lower cell, and is as tall as it is dragged.
                let structure = self.game().structures().get(structure)?;
                let dragged = (from.y - to.y).abs() + 1;
                let usual = structure.pattern().size().height;
                let tiles = structure.stamp(if dragged == 1 { usual } else { dragged });
                let top = from.y.max(to.y) + 1 - tiles.size().height;
                for (cell, tile) in tiles.iter() {
                    Ink::Tile(tile, self.lock_for_painting())
                        .apply(level, [cell.offset(from.x, top)]);
                }
                return Some(Region { x: from.x, y: top, ..tiles.size().region() });
            }
            (Tool::Rectangle, _) => {
                let region = Region::spanning(from, to);
                (region.intersection(bounds).cells().collect(), region)
            }
            (Tool::Fill, _) => (self.flood(level, to, bounds), Region::at(to)),
            _ => (paint::sweep(from, to, brush_size), paint::dab(to, brush_size)),
        };
        cells.retain(|&cell| bounds.contains(cell));
        self.widen_to_chunks(&mut cells);
        match self.ink() {
            Some(Ink::Tile(tile, lock)) if self.game().reading().is_some() => {
                for cell in cells {
                    let under = self.level().tiles().get(cell).unwrap_or(tile);
                    Ink::Tile(paint::over(tile, under, self.game()), lock).apply(level, [cell]);
                }
            }
            Some(ink) => ink.apply(level, cells),
            None => level.route = stroke::erased(&level.route, |cell| cells.contains(&cell)),
        }
        Some(footprint)
    }

    fn flood(&self, level: &Level, start: Cell, bounds: Region) -> Vec<Cell> {
        paint::flood(level.size(), start, bounds, |cell| match self.toolbox.layer() {
            Layer::Section => self.section_at(cell) == self.section_at(start),
            // Locking a whole floor or ladder is more use than locking all that is unlocked.
            _ => level.tiles().get(cell) == level.tiles().get(start),
        })
    }

    /// What the tool paints with. The route is no grid, and has no ink.
    fn ink(&self) -> Option<Ink> {
        let erases = self.toolbox.tool() == Tool::Eraser;
        let tile = if erases { self.game().empty_tile() } else { self.toolbox.tile };
        // An erased cell goes back to the generator; to keep one empty, paint it empty.
        let unlock = self.layers[Layer::Locks].is_editable().then_some(false);
        match self.toolbox.layer() {
            Layer::Structure if erases => Some(Ink::Tile(tile, unlock)),
            Layer::Structure => Some(Ink::Tile(tile, self.lock_for_painting())),
            Layer::Section => Some(Ink::Section((!erases).then_some(self.toolbox.section))),
            Layer::Locks => Some(Ink::Lock(!erases)),
            Layer::Path => None,
        }
    }

    fn lock_for_painting(&self) -> Option<bool> {
        (self.preferences.locks_painted_tiles && !self.layers[Layer::Locks].is_locked)
            .then_some(true)
    }
}
