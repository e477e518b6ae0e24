//! Telling which part of a map an edit of its route has put out of date.

use crate::editor::document::Document;
use crate::editor::document::history::StepId;
use crate::generate::{Method, RedrawnLevel};
use crate::level::{Level, Route};
use crate::project::ProjectLevel;

/// The latest undo step that has asked for the level to be grown.
pub(super) struct RouteEdit {
    step: StepId,
    /// The route that the level's tiles were made for. It is empty if they are all out of date.
    old_route: Route,
    /// Whether the level has caught up. If not, the next edit must make up for this one too.
    pub is_grown: bool,
}

impl RouteEdit {
    pub fn after(last: Option<Self>, step: StepId, document: &Document) -> Self {
        let now = document.project_level();
        let is_of_route = |before: &&ProjectLevel| {
            before.level.route != now.level.route
                && before.settings == now.settings
                && before.level.painted_sections() == now.level.painted_sections()
        };
        let old_route = match (level_before(step, document).filter(is_of_route), last) {
            (None, _) => Route::default(),
            (_, Some(last)) if last.step == step && !last.old_route.is_empty() => last.old_route,
            (_, Some(last)) if !last.is_grown => last.old_route,
            (Some(before), _) => before.level.route.clone(),
        };
        Self { step, old_route, is_grown: false }
    }

    /// What to grow for a step, if only a part of the level need be. Each move of a stroke begins
    /// from the level as it was before the stroke.
    pub fn to_redraw(&self, step: StepId, document: &Document) -> Option<RedrawnLevel> {
        let is_local =
            document.project().training.method == Method::Pieces && !self.old_route.is_empty();
        let before = level_before(step, document)
            .filter(|it| is_local && !it.needs_drawing(document.game()))?;
        let mut level = Level::clone(&before.level);
        level.route = document.level().route.clone();
        Some(RedrawnLevel { level, map: before.map.clone()?, old_route: self.old_route.clone() })
    }
}

fn level_before(step: StepId, document: &Document) -> Option<&ProjectLevel> {
    document.history().before(step)?.levels.get(document.level_index())
}
