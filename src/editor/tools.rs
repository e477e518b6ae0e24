//! The tools: what presses and drags on the canvas do to the document. They know nothing of
//! background tasks or files.
//!
//! One function works out a drag's effect, both for the hover preview and for the edit itself.

pub mod clip;
pub mod clipboard;
mod drag;
mod map_layer;
pub mod map_palette;
mod paint;
pub mod sections;
pub mod selection;
pub mod stroke;
pub mod toolbox;

use std::sync::Arc;

use self::clip::LevelEdit;
use self::clipboard::Clipboard;
use self::drag::{Drag, DragKind};
use self::toolbox::{Tool, Toolbox};
use super::document::history::{Revision, StepId};
use super::document::layers::{LayerStates, LevelLayer};
use super::document::sections::SectionLookup;
use super::document::{Document, DocumentEvent};
use super::notices::Notices;
use crate::editor::document;
use crate::game::Game;
use crate::level::{Cell, Level, Region};
use crate::map::{FlipDirection, Map};

/// The active tool, and what is being done with it.
pub struct Tools {
    pub toolbox: Toolbox,
    pub clipboard: Clipboard,
    /// The drag that is under way, and the undo step of its edits.
    drag: Option<(StepId, Drag)>,
    /// Where the last paint stroke ended, for Shift+click to draw a line from.
    last_painted: Option<Cell>,
    /// The last preview, which is worked out again only when its inputs change.
    preview: Option<(PreviewInputs, Option<ToolPreview>)>,
}

/// What the tools work on.
pub struct ToolContext<'a> {
    pub document: &'a mut Document,
    pub notices: &'a mut Notices,
    pub sections: SectionLookup<'a>,
    /// The preference "Lock what I paint".
    pub locks_painted_tiles: bool,
}

/// The pointer over the canvas. Its cell may be outside the level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CanvasPointer {
    pub cell: Cell,
    /// Whether to draw a straight line from where the last stroke ended.
    pub joins_last: bool,
}

/// What the level would become if the tool were used.
#[derive(Clone)]
pub struct ToolPreview {
    pub level: Arc<Level>,
    /// The map, if the tool changes that directly.
    pub map: Option<Arc<Map>>,
    /// The cells under the tool.
    pub footprint: Region,
}

/// The drag, the document's version, the tool, the layers and the selection.
type PreviewInputs = (Drag, (Revision, usize), Toolbox, LayerStates, Option<Region>);

impl Tools {
    pub fn new(game: &Game) -> Self {
        let (clipboard, drag, last_painted, preview) = Default::default();
        Self { toolbox: Toolbox::new(game), clipboard, drag, last_painted, preview }
    }

    pub fn press(&mut self, pointer: CanvasPointer, cx: &mut ToolContext<'_>) {
        if self.toolbox.tool() == Tool::Picker {
            return self.pick(pointer.cell, cx);
        }
        let drag = self.begin(pointer, cx.document);
        match drag.kind {
            DragKind::Select => cx.document.select(None),
            DragKind::MoveObject(id) => cx.document.select_object(Some(id)),
            _ => {}
        }
        let may_edit = match drag.map_layer(&self.toolbox) {
            Some(layer) => document::map::may_edit(cx.document, layer, cx.notices),
            None => {
                drag.kind == DragKind::Select
                    || cx.document.may_edit(self.toolbox.layer(), cx.notices)
            }
        };
        if !may_edit {
            return;
        }
        self.drag = Some((StepId::new(), drag));
        self.apply_if_continuous(cx);
    }

    pub fn drag_to(&mut self, cell: Cell, cx: &mut ToolContext<'_>) {
        let Some((_, drag)) = self.drag.as_mut().filter(|(_, drag)| drag.to != cell) else {
            return;
        };
        match &mut drag.kind {
            DragKind::Route(stroke) => stroke.extend_to(cx.document.level().size().clamp(cell)),
            DragKind::Select => cx.document.select(Some(Region::spanning(drag.from, cell))),
            DragKind::Paint if self.toolbox.is_continuous() => drag.from = drag.to,
            _ => {}
        }
        drag.to = cell;
        self.apply_if_continuous(cx);
    }

    pub fn release(&mut self, cx: &mut ToolContext<'_>) {
        let Some((step, drag)) = self.drag.take() else { return };
        let is_applied = self.toolbox.is_continuous();
        let footprint = if is_applied { None } else { self.apply(step, &drag, cx) };
        match drag.kind {
            DragKind::Paint => self.last_painted = Some(drag.to),
            DragKind::Move(_) | DragKind::Paste(_) => {
                cx.document.select(footprint);
                self.toolbox.pasted = None;
            }
            DragKind::Route(_) | DragKind::Select | DragKind::MoveObject(_) => {}
        }
    }

    /// Takes back the drag that is under way, and says whether there was one.
    pub fn cancel_drag(&mut self, cx: &mut ToolContext<'_>) -> bool {
        self.drag.take().map(|(step, _)| cx.document.abandon(step)).is_some()
    }

    /// Whether a drag is under way on the canvas.
    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    /// Chooses the tile, the object or the section of a cell, to paint with.
    pub fn pick(&mut self, cell: Cell, cx: &ToolContext<'_>) {
        let Some(tile) = cx.document.level().tiles().get(cell) else { return };
        if self.toolbox.map_layer().is_some() {
            map_layer::pick(&mut self.toolbox, cx.document, cell);
        } else if self.toolbox.layer() == LevelLayer::Sections {
            let section = cx.sections.at(cx.document, cell).unwrap_or(self.toolbox.section);
            self.toolbox.choose_section(section);
        } else {
            self.toolbox.choose_tile(tile);
        }
    }

    /// What letting go would do or, with no drag under way, what a click would.
    pub fn preview(
        &mut self,
        hover: Option<CanvasPointer>,
        cx: &ToolContext<'_>,
    ) -> Option<ToolPreview> {
        let (document, toolbox) = (&*cx.document, &self.toolbox);
        let is_editable = match toolbox.map_layer() {
            Some(layer) => document::map::is_editable(document, layer),
            None => document.layers()[toolbox.layer()].is_editable(),
        };
        let drag = match &self.drag {
            Some((_, drag)) => drag.clone(),
            None if is_editable => self.begin(hover?, document),
            None => return None,
        };
        let inputs =
            (drag, document.version(), toolbox.clone(), *document.layers(), document.selection());
        if self.preview.as_ref().is_none_or(|(old, _)| *old != inputs) {
            let preview = self.outcome(&inputs.0, cx);
            self.preview = Some((inputs, preview));
        }
        self.preview.as_ref()?.1.clone()
    }

    /// Has some level text follow the pointer, for a click to place.
    pub fn paste(&mut self, text: &str, cx: &mut ToolContext<'_>) {
        match self.clipboard.read(text, cx.document) {
            Ok(clip) => {
                self.toolbox.set_tool(Tool::Select);
                self.toolbox.pasted = Some(clip);
            }
            Err(fault) => cx.notices.error(format!("The clipboard is not level text: {fault}")),
        }
    }

    /// Flips what is being pasted, or else the selection.
    pub fn flip(
        &mut self,
        direction: FlipDirection,
        document: &mut Document,
        notices: &mut Notices,
    ) {
        match &mut self.toolbox.pasted {
            Some(clip) => *clip = Arc::new(clip.flipped(direction, document.game())),
            None => selection::flip(document, notices, direction),
        }
    }

    pub(super) fn on_event(&mut self, event: DocumentEvent, document: &Document) {
        if event.replaces_level() {
            (self.drag, self.last_painted, self.preview) = (None, None, None);
        }
        self.toolbox.follow_map(document.map().map(|map| &**map));
        if matches!(event, DocumentEvent::ProjectReplaced | DocumentEvent::GameReplaced) {
            self.toolbox = Toolbox::new(document.game());
        }
    }

    fn begin(&self, pointer: CanvasPointer, document: &Document) -> Drag {
        let layer = document.map().zip(self.toolbox.map_layer());
        let object = layer.and_then(|(map, layer)| map_layer::object_at(map, layer, pointer.cell));
        Drag::begin(pointer, (self.last_painted, object.map(|it| it.id)), &self.toolbox, document)
    }

    fn outcome(&self, drag: &Drag, cx: &ToolContext<'_>) -> Option<ToolPreview> {
        let (toolbox, own) = (&self.toolbox, Arc::clone(cx.document.level()));
        if self.is_dragging() && toolbox.is_continuous() && toolbox.tool().has_size() {
            // The document has the stroke already.
            let footprint = paint::brush_square(drag.to, toolbox.brush_size);
            Some(ToolPreview { level: own, map: None, footprint })
        } else if drag.map_layer(toolbox).is_some() {
            let edit = map_layer::outcome(drag, toolbox, cx.document)?;
            Some(ToolPreview {
                level: own,
                map: Some(Arc::new(edit.map)),
                footprint: edit.footprint,
            })
        } else {
            let (LevelEdit { level, map, .. }, footprint) = drag.outcome(toolbox, cx)?;
            let is_applied = self.is_dragging() && toolbox.is_continuous();
            Some(ToolPreview {
                level: if is_applied { own } else { Arc::new(level) },
                map: map.map(Arc::new),
                footprint,
            })
        }
    }

    /// Edits the document, and gives the cells under the tool.
    fn apply(&self, step: StepId, drag: &Drag, cx: &mut ToolContext<'_>) -> Option<Region> {
        if drag.map_layer(&self.toolbox).is_none() {
            return drag.apply(step, &self.toolbox, cx);
        }
        let edit = map_layer::outcome(drag, &self.toolbox, cx.document)?;
        document::map::set(cx.document, step, edit.label, edit.map);
        if edit.object.is_some() {
            cx.document.select_object(edit.object);
        }
        Some(edit.footprint)
    }

    fn apply_if_continuous(&self, cx: &mut ToolContext<'_>) {
        if let Some((step, drag)) = self.drag.as_ref().filter(|_| self.toolbox.is_continuous()) {
            self.apply(*step, drag, cx);
        }
    }
}
