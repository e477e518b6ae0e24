//! Edits to how levels are grown: a level's settings, and the project's method and network.

use std::sync::Arc;

use super::history::StepId;
use super::layers::LevelLayer;
use super::{Document, reshape};
use crate::editor::notices::Notices;
use crate::generate::{Method, Recipe, Settings, Training};
use crate::level::Size;
use crate::project::ProjectLevel;

/// Changes the level's settings. Changes with one `label` are one undo step, until the control
/// that makes them is let go.
pub fn set(document: &mut Document, label: &'static str, settings: Settings) {
    let step = document.adjustment_step(label);
    if document.edit_project_level(step, label, |project_level| project_level.settings = settings) {
        document.request_live_growth(step);
    }
}

pub fn set_training(document: &mut Document, training: Training) {
    const LABEL: &str = "Change method";
    let step = document.adjustment_step(LABEL);
    if document.edit(step, LABEL, |project| project.training = training) {
        document.request_live_growth(step);
    }
}

/// Changes the settings that the next network is trained with.
pub fn set_recipe(document: &mut Document, recipe: Recipe) {
    const LABEL: &str = "Change network settings";
    let step = document.adjustment_step(LABEL);
    document.edit(step, LABEL, |project| project.recipe = recipe);
}

/// Goes back to the network that came with the game.
pub fn forget_network(document: &mut Document) {
    document.edit(StepId::new(), "Forget network", |project| project.network = None);
}

/// Whether the level's size is one that the designer has chosen, and not that of an example.
pub fn has_own_size(document: &Document) -> bool {
    let (game, size) = (document.game(), document.level().size());
    size != game.default_size() && game.maps().iter().all(|it| it.size != size)
}

/// Has the level look like the example of a name, or like any. It takes that example's size, unless it has its own.
pub fn look_like(document: &mut Document, notices: &mut Notices, example: Option<(String, Size)>) {
    let (step, old) = (StepId::new(), document.level());
    let (like, size) = example.map_or((None, old.size()), |(name, size)| (Some(name), size));
    let size = if has_own_size(document) { old.size() } else { size };
    let level = reshape::stretched(old, size, document.game());
    let change = |project_level: &mut ProjectLevel| {
        (project_level.settings.like, project_level.level) = (like, Arc::new(level));
    };
    if document.may_edit(LevelLayer::Tiles, notices)
        && document.edit_project_level(step, "Change look", change)
    {
        document.select(None);
        document.request_growth(step);
    }
}

/// Whether levels are grown by evolution, which takes seconds where other methods take moments.
pub fn uses_evolution(document: &Document) -> bool {
    document.project().training.method == Method::Evolve && !document.project_level().settings.raw
}
