//! The open project, as it is being edited. It knows nothing of tools, tasks or files.
//!
//! Every change goes through [`Document::edit`], which makes it undoable. The submodules hold the
//! edits that need no tool, as functions of a document.

pub mod corpus;
pub mod history;
pub mod layers;
pub mod levels;
pub mod map;
pub mod pieces;
pub mod reshape;
pub mod route;
pub mod sections;
pub mod settings;
pub mod timeline;

use std::collections::VecDeque;
use std::sync::Arc;

use self::history::{History, Revision, StepId};
use self::layers::LayerStates;
use crate::editor::document::layers::LevelLayer;
use crate::editor::notices::Notices;
use crate::game::Game;
use crate::level::{Level, Region};
use crate::map::{LayerVisibility, Map, Object, ObjectId};
use crate::project::{ExportedCopy, Project, ProjectLevel, SegmentCollection};

/// A project with its undo history, and what is selected, shown and locked in it.
pub struct Document {
    history: History,
    selection: Option<Region>,
    layers: LayerStates,
    selected_object: Option<ObjectId>,
    map_visibility: LayerVisibility,
    /// The undo step of the control that is being dragged, and that step's label.
    adjustment: Option<(StepId, &'static str)>,
    events: VecDeque<DocumentEvent>,
}

/// Something that has happened to the document, which tools and tasks may have to react to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DocumentEvent {
    /// This step changed the tiles, route, sections, locks or map of the level on the canvas.
    LevelEdited(StepId),
    /// This step changed something that the level is grown from: route, sections or settings.
    GrowthInputChanged(StepId),
    /// The level is to be grown as part of this step, even if "Grow while I draw" is off.
    GrowthRequested(StepId),
    /// A drag was given up, and its edits were taken back.
    StepAbandoned,
    /// Another level is on the canvas.
    LevelSwitched,
    /// Steps were undone or redone.
    HistoryMoved,
    /// The project has another version of its game.
    GameReplaced,
    /// Another project was opened.
    ProjectReplaced,
}

impl DocumentEvent {
    /// Whether the level on the canvas was swapped for another, so that work on it is now useless.
    pub fn replaces_level(self) -> bool {
        matches!(self, Self::LevelSwitched | Self::HistoryMoved | Self::ProjectReplaced)
    }
}

impl Document {
    /// A document with nothing to undo, and nothing to save.
    pub fn new(project: Project, label: &str) -> Self {
        Self {
            history: History::new(project, label),
            selection: None,
            layers: LayerStates::default(),
            selected_object: None,
            map_visibility: LayerVisibility::default(),
            adjustment: None,
            events: VecDeque::new(),
        }
    }

    /// Replaces the project, and forgets everything about the old one.
    pub fn replace(&mut self, project: Project, label: &str) {
        *self = Self::new(project, label);
        self.events.push_back(DocumentEvent::ProjectReplaced);
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn project(&self) -> &Project {
        self.history.project()
    }

    pub fn game(&self) -> &Arc<Game> {
        &self.project().game.loaded
    }

    /// Whether the project's game was found. If not, a placeholder stands in for it.
    pub fn has_game(&self) -> bool {
        self.project().game.missing.is_none()
    }

    /// The place in the project of the level on the canvas.
    pub fn level_index(&self) -> usize {
        self.history.level_index()
    }

    /// The level on the canvas, with its name, settings and map.
    pub fn project_level(&self) -> &ProjectLevel {
        &self.project().levels[self.level_index()]
    }

    pub fn level(&self) -> &Arc<Level> {
        &self.project_level().level
    }

    /// A value that changes whenever the project does, or another level is shown.
    pub fn version(&self) -> (Revision, usize) {
        (self.history.revision(), self.level_index())
    }

    /// The selected cells of the level, if there are any.
    pub fn selection(&self) -> Option<Region> {
        let inside = self.selection?.intersection(self.level().size().region());
        (!inside.is_empty()).then_some(inside)
    }

    pub fn selection_or_level(&self) -> Region {
        self.selection().unwrap_or(self.level().size().region())
    }

    pub fn select(&mut self, region: Option<Region>) {
        (self.selection, self.selected_object) = (region, None);
    }

    /// The selected object of the map, with the position of its layer.
    pub fn selected_object(&self) -> Option<(usize, &Object)> {
        self.map()?.object(self.selected_object?)
    }

    pub fn select_object(&mut self, id: Option<ObjectId>) {
        (self.selection, self.selected_object) = (None, id);
    }

    /// The art and the objects of the level, if its game has maps.
    pub fn map(&self) -> Option<&Arc<Map>> {
        self.project_level().map.as_ref()
    }

    /// Which layers of maps are shown. It changes no file.
    pub fn map_visibility(&self) -> &LayerVisibility {
        &self.map_visibility
    }

    pub fn map_visibility_mut(&mut self) -> &mut LayerVisibility {
        &mut self.map_visibility
    }

    /// Whether a layer may be changed. If not, a notice says why.
    pub fn may_edit(&self, layer: LevelLayer, notices: &mut Notices) -> bool {
        if layer == LevelLayer::Tiles
            && let Some(name) = map::locked_ground_layer(self)
        {
            notices.info(format!(
                "The map's layer {name} holds the ground, and is locked. Unlock it under Layers."
            ));
            return false;
        }
        self.layers.may_edit(layer, notices)
    }

    pub fn layers(&self) -> &LayerStates {
        &self.layers
    }

    pub fn layers_mut(&mut self) -> &mut LayerStates {
        &mut self.layers
    }

    /// Changes the project, and says whether anything changed. Changes with the same `step` in a
    /// row are undone as one.
    pub fn edit(&mut self, step: StepId, label: &str, change: impl FnOnce(&mut Project)) -> bool {
        let (level, map) = (Arc::clone(self.level()), self.map().cloned());
        let has_changed = self.history.edit(step, label, change);
        let has_same_map = map.as_ref().map(Arc::as_ptr) == self.map().map(Arc::as_ptr);
        if !Arc::ptr_eq(&level, self.level()) || !has_same_map {
            self.events.push_back(DocumentEvent::LevelEdited(step));
        }
        has_changed
    }

    /// Changes the level on the canvas, its settings or its map.
    pub fn edit_project_level(
        &mut self,
        step: StepId,
        label: &str,
        change: impl FnOnce(&mut ProjectLevel),
    ) -> bool {
        let index = self.level_index();
        self.edit(step, label, |project| {
            let project_level = &mut project.levels[index];
            let (level, map) = (Arc::clone(&project_level.level), project_level.map.clone());
            change(project_level);
            // The map now lags behind the tiles, until it is drawn again.
            if map.is_some()
                && project_level.map == map
                && project_level.level.tiles() != level.tiles()
            {
                project_level.last_drawn.get_or_insert(level);
            }
        })
    }

    pub fn set_level(&mut self, step: StepId, label: &str, level: Level) -> bool {
        self.edit_project_level(step, label, |project_level| project_level.level = Arc::new(level))
    }

    /// Changes the level, as an undo step of its own.
    pub fn edit_level(&mut self, label: &str, change: impl FnOnce(&mut Level)) -> bool {
        let mut level = Level::clone(self.level());
        change(&mut level);
        self.set_level(StepId::new(), label, level)
    }

    /// Changes the list of levels. If `change` gives a place in it, that level is shown.
    pub fn edit_levels(
        &mut self,
        label: &str,
        change: impl FnOnce(&mut Vec<ProjectLevel>) -> Option<usize>,
    ) {
        self.leave_level(DocumentEvent::LevelSwitched);
        let mut shown = None;
        if self.edit(StepId::new(), label, |project| shown = change(&mut project.levels))
            && let Some(index) = shown
        {
            self.history.show_as_part_of_step(index);
        }
    }

    /// Takes the project as it is in another version of its game.
    pub fn replace_game(&mut self, label: &str, converted: Project) {
        self.edit(StepId::new(), label, |project| *project = converted);
        self.events.push_back(DocumentEvent::GameReplaced);
    }

    /// Replaces the level on the canvas within the latest step, and leaves what can be redone.
    pub fn amend_project_level(&mut self, project_level: ProjectLevel) {
        let index = self.level_index();
        self.history.amend(|project| project.levels[index] = project_level);
    }

    /// Changes the segments of each state of the history that has this game and no segment yet.
    pub fn fill_empty_segments(&mut self, fill: impl Fn(&mut SegmentCollection)) {
        let game = Arc::clone(self.game());
        self.history.amend_all(|project| {
            if Arc::ptr_eq(&project.game.loaded, &game) && project.segments.is_empty() {
                fill(&mut project.segments);
            }
        });
    }

    /// Notes where a level has been exported to. Undoing does not take that back.
    pub fn note_export(&mut self, name: &str, copy: &ExportedCopy) {
        self.history.amend_all(|project| {
            let named = project.levels.iter_mut().filter(|it| it.name == name);
            let others = named.filter(|it| it.source.as_ref() != Some(&copy.path));
            others.for_each(|level| level.exported = Some(copy.clone()));
        });
    }

    /// Takes back a step as if it had never been made, if it is the latest.
    pub fn abandon(&mut self, step: StepId) {
        self.history.abandon(step);
        self.events.push_back(DocumentEvent::StepAbandoned);
    }

    /// The undo step for changes made with one control, such as a slider, until it is let go.
    pub fn adjustment_step(&mut self, label: &'static str) -> StepId {
        let ongoing = self.adjustment.filter(|&(_, ongoing)| ongoing == label);
        let step = ongoing.map_or_else(StepId::new, |(step, _)| step);
        self.adjustment = Some((step, label));
        step
    }

    pub fn is_adjusting(&self) -> bool {
        self.adjustment.is_some()
    }

    pub fn finish_adjusting(&mut self) {
        self.adjustment = None;
    }

    /// Asks for the level to be grown as part of a step that was just made.
    pub fn request_growth(&mut self, step: StepId) {
        self.events.push_back(DocumentEvent::GrowthRequested(step));
    }

    /// The same, but only if "Grow while I draw" is on.
    pub fn request_live_growth(&mut self, step: StepId) {
        self.events.push_back(DocumentEvent::GrowthInputChanged(step));
    }

    pub fn show_level(&mut self, index: usize) {
        if index != self.level_index() {
            self.leave_level(DocumentEvent::LevelSwitched);
            self.select(None);
            self.history.show(index);
        }
    }

    pub fn undo(&mut self) {
        self.go_to(self.history.position().saturating_sub(1));
    }

    pub fn redo(&mut self) {
        self.go_to(self.history.position() + 1);
    }

    /// Undoes or redoes as far as a place in the history.
    pub fn go_to(&mut self, position: usize) {
        if position != self.history.position() && position < self.history.len() {
            self.leave_level(DocumentEvent::HistoryMoved);
            self.history.go_to(position);
        }
    }

    /// Records which state is on disk, if any is.
    pub fn mark_saved(&mut self, revision: Option<Revision>) {
        self.history.mark_saved(revision);
    }

    /// Takes the oldest event that has not been passed on yet.
    pub(super) fn next_event(&mut self) -> Option<DocumentEvent> {
        self.events.pop_front()
    }

    fn leave_level(&mut self, event: DocumentEvent) {
        self.adjustment = None;
        self.events.push_back(event);
    }
}
