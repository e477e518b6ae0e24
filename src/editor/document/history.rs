//! The undo history: every state that the project has been in.
//!
//! A step of the history is a whole [`Project`] that shares its unchanged levels with the step
//! before. So whatever a project comes to hold can be undone, with no inverse to write.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::level::{Section, Tile, Waypoint};
use crate::map::{Layer, LayerContent, Map};
use crate::project::{NamedSegment, Project, ProjectLevel};

/// The most memory that the history may hold before its oldest steps are forgotten. More allows
/// a longer undo on large levels. It is a round number, and was not tuned.
const MEMORY_CAP: usize = 256 << 20;

/// The states of a project, and which of them is the present one.
pub struct History {
    /// Never empty. The first is where undoing stops.
    steps: VecDeque<HistoryStep>,
    position: usize,
    level_index: usize,
    saved: Option<Revision>,
    memory_cap: usize,
}

/// Identifies an undo step. Edits in a row with the same id are undone as one: that is how a
/// stroke and the level that it grew go together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StepId(u64);

/// Identifies one state of one project.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Revision(u64);

struct HistoryStep {
    id: StepId,
    revision: Revision,
    label: String,
    project: Project,
    /// The level to show when this step is undone or redone.
    level: usize,
    bytes: usize,
}

impl StepId {
    pub fn new() -> Self {
        Self(unique())
    }
}

fn unique() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl History {
    /// A history with nothing to undo, and nothing to save.
    pub(super) fn new(project: Project, label: &str) -> Self {
        let (id, revision) = (StepId::new(), Revision(unique()));
        let first = HistoryStep { id, revision, label: label.into(), project, level: 0, bytes: 0 };
        let saved = Some(revision);
        Self { steps: [first].into(), position: 0, level_index: 0, saved, memory_cap: MEMORY_CAP }
    }

    pub fn project(&self) -> &Project {
        &self.step().project
    }

    /// Which of the project's levels is being edited.
    pub fn level_index(&self) -> usize {
        self.level_index.min(self.project().levels.len() - 1)
    }

    /// Puts a level on the canvas. That is no change to the project.
    pub(super) fn show(&mut self, level: usize) {
        self.level_index = level;
    }

    /// Shows a level that the latest step made, and does so again when that step is redone.
    pub(super) fn show_as_part_of_step(&mut self, level: usize) {
        self.show(level);
        self.steps[self.position].level = level;
    }

    /// Makes a change, and says whether it changed anything.
    ///
    /// If the latest step has the same `id`, the change joins it.
    pub(super) fn edit(
        &mut self,
        id: StepId,
        label: &str,
        change: impl FnOnce(&mut Project),
    ) -> bool {
        let mut project = self.project().clone();
        change(&mut project);
        if project == *self.project() {
            return false;
        }
        let (level, revision) = (self.level_index(), Revision(unique()));
        self.steps.truncate(self.position + 1);
        if self.step().id != id {
            let (label, project) = (label.into(), project.clone());
            self.steps.push_back(HistoryStep { id, revision, label, project, level, bytes: 0 });
            self.position += 1;
        } else if self.position == 0 && !self.is_modified() {
            // A new project's first level grows in after it opens, and is not the designer's work.
            self.saved = Some(revision);
        }
        let before = self.position.checked_sub(1).map(|before| &self.steps[before].project);
        let bytes = before.map_or(0, |before| added_bytes(before, &project));
        let step = &mut self.steps[self.position];
        (step.project, step.revision, step.bytes) = (project, revision, bytes);
        self.forget_oldest();
        true
    }

    /// Changes the present state in place. No step is made, and what can be redone stays.
    pub(super) fn amend(&mut self, change: impl FnOnce(&mut Project)) {
        let before = self.project().clone();
        let step = &mut self.steps[self.position];
        change(&mut step.project);
        step.bytes = step.bytes.max(added_bytes(&before, &step.project));
        self.renew_revision();
    }

    /// Changes every state in place, so that no undo or redo takes the change back.
    pub(super) fn amend_all(&mut self, change: impl Fn(&mut Project)) {
        self.steps.iter_mut().for_each(|step| change(&mut step.project));
        self.renew_revision();
    }

    /// Tells those who watch the revision that the project changed. A saved project stays saved.
    fn renew_revision(&mut self) {
        let revision = Revision(unique());
        if !self.is_modified() {
            self.saved = Some(revision);
        }
        self.steps[self.position].revision = revision;
    }

    /// Takes back a step as if it had never been made, if it is the latest.
    pub(super) fn abandon(&mut self, id: StepId) {
        if self.step().id == id && self.position > 0 {
            self.steps.truncate(self.position);
            self.position -= 1;
        }
    }

    /// Undoes or redoes, and shows the level that changed.
    pub(super) fn go_to(&mut self, position: usize) {
        let position = position.min(self.steps.len() - 1);
        let last_crossed = if position < self.position { position + 1 } else { position };
        self.level_index = self.steps[last_crossed].level;
        self.position = position;
    }

    /// How many steps can be undone.
    pub fn position(&self) -> usize {
        self.position
    }

    /// How many places the history has, counting the start.
    pub fn len(&self) -> usize {
        self.steps.len()
    }

    /// What led to a place in the history.
    pub fn label(&self, position: usize) -> Option<&str> {
        self.steps.get(position).map(|step| step.label.as_str())
    }

    /// The step that led to the present state.
    pub fn step_id(&self) -> StepId {
        self.step().id
    }

    /// The project as it was before a step, if that is the latest.
    pub fn before(&self, id: StepId) -> Option<&Project> {
        let before = self.position.checked_sub(1).filter(|_| self.step().id == id)?;
        Some(&self.steps[before].project)
    }

    pub fn revision(&self) -> Revision {
        self.step().revision
    }

    /// Whether there is anything to save. Undoing back to the saved state clears it.
    pub fn is_modified(&self) -> bool {
        self.saved != Some(self.revision())
    }

    /// Records which state is on disk, if any is.
    pub(super) fn mark_saved(&mut self, revision: Option<Revision>) {
        self.saved = revision;
    }

    fn step(&self) -> &HistoryStep {
        &self.steps[self.position]
    }

    fn forget_oldest(&mut self) {
        let mut bytes: usize = self.steps.iter().map(|step| step.bytes).sum();
        // The latest step can always be undone, however large it is.
        while bytes > self.memory_cap && self.position > 1 {
            bytes -= self.steps.pop_front().map_or(0, |oldest| oldest.bytes);
            self.position -= 1;
        }
    }
}

/// Roughly the memory that `after` holds and `before` does not.
fn added_bytes(before: &Project, after: &Project) -> usize {
    const CELL: usize = size_of::<Tile>() + size_of::<Option<Section>>() + size_of::<bool>();
    let bytes = |project_level: &ProjectLevel| {
        let level = &project_level.level;
        let is_shared = before.levels.iter().any(|old| Arc::ptr_eq(&old.level, level));
        let layers =
            level.size().area() * CELL + size_of_val::<[Waypoint]>(level.route.waypoints());
        let old_maps = Vec::from_iter(before.levels.iter().flat_map(|old| &old.map));
        let is_new = |map: &&Arc<Map>| !old_maps.iter().any(|old| Arc::ptr_eq(old, map));
        let map =
            project_level.map.as_ref().filter(is_new).map_or(0, |map| bytes_of_map(map, &old_maps));
        size_of::<ProjectLevel>() + map + if is_shared { 0 } else { layers }
    };
    let is_new = |segment: &NamedSegment| {
        !before.segments.iter().any(|old| Arc::ptr_eq(&old.level, &segment.level))
    };
    let segments = after.segments.iter();
    let segments = segments.map(|segment| {
        size_of::<NamedSegment>()
            + if is_new(segment) { segment.level.size().area() * CELL } else { 0 }
    });
    size_of::<HistoryStep>() + after.levels.iter().map(bytes).chain(segments).sum::<usize>()
}

/// Roughly the memory of a map, without its tilesets and the tiles that it shares with others.
fn bytes_of_map(map: &Map, others: &[&Arc<Map>]) -> usize {
    let bytes = |layer: &Layer| {
        let mut old_layers = others.iter().flat_map(|old| &old.layers);
        let is_shared = old_layers.any(|old| std::ptr::eq(old.tile_grids(), layer.tile_grids()));
        let own = layer.tile_grids().iter().filter(|_| !is_shared);
        let tiles = own.map(|grid| size_of_val(grid.values())).sum::<usize>();
        let values =
            matches!(layer.content, LayerContent::Values { .. }).then(|| 4 * map.size.area());
        tiles + values.unwrap_or(0) + size_of_val(layer.objects()) + size_of_val(&*layer.auto_tiles)
    };
    map.layers.iter().map(bytes).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::storage::project;
    use crate::level::{Cell, Level, Size};
    use crate::project::GameSource;

    fn history() -> History {
        let game = project::load_game(GameSource::Builtin("digger".into())).unwrap();
        let project_level = ProjectLevel::new("Level", Level::filled(Size::new(100, 100), Tile(0)));
        History::new(Project::new(game, project_level), "New")
    }

    fn paint(history: &mut History, id: StepId, x: i32) {
        history.edit(id, &format!("Paint {x}"), |project| {
            Arc::make_mut(&mut project.levels[0].level).set_tile(Cell::new(x, 0), Tile(1));
        });
    }

    #[test]
    fn one_gesture_is_one_step_and_undoing_it_leaves_nothing_to_save() {
        let (mut history, gesture) = (history(), StepId::new());
        (0..3).for_each(|x| paint(&mut history, gesture, x));
        paint(&mut history, StepId::new(), 0);
        assert_eq!((history.len(), history.is_modified()), (2, true));
        history.go_to(0);
        assert!(!history.is_modified());
    }

    #[test]
    fn the_oldest_steps_are_forgotten_at_the_memory_cap() {
        let mut history = History { memory_cap: 160_000, ..history() };
        (0..10).for_each(|x| paint(&mut history, StepId::new(), x));
        let labels: Vec<_> = (0..history.len()).filter_map(|at| history.label(at)).collect();
        assert_eq!(labels, ["Paint 7", "Paint 8", "Paint 9"]);
    }
}
