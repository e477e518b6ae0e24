//! Edits to a level's route as a whole.

use super::Document;
use super::layers::LevelLayer;
use crate::editor::notices::Notices;
use crate::level::Route;
use crate::rules::Step;

/// Replaces the route and leaves the tiles. Says whether that changed anything.
pub fn set(document: &mut Document, notices: &mut Notices, label: &str, route: Route) -> bool {
    document.may_edit(LevelLayer::Route, notices)
        && document.edit_level(label, |level| level.route = route)
}

/// Replaces the route, and has the level follow it if "Grow while I draw" is on.
pub fn set_and_grow(document: &mut Document, notices: &mut Notices, label: &str, route: Route) {
    if set(document, notices, label, route) {
        document.request_live_growth(document.history().step_id());
    }
}

/// Makes a route of a run through the level. The tiles suit it already, so they stay.
pub fn set_from_run(document: &mut Document, notices: &mut Notices, label: &str, run: &[Step]) {
    set(document, notices, label, Step::route(run, document.level().size()));
}

pub fn clear(document: &mut Document, notices: &mut Notices) {
    set(document, notices, "Clear route", Route::default());
}

pub fn reverse(document: &mut Document, notices: &mut Notices) {
    let old = &document.level().route;
    let route = old.redrawn(old.waypoints().iter().rev().copied());
    set_and_grow(document, notices, "Reverse route", route);
}
