//! A rectangle that was copied from a level, with all its layers.

use crate::editor::document::layers::{LayerStates, LevelLayer};
use crate::editor::document::reshape::{FlipDirection, flipped};
use crate::game::Game;
use crate::level::{Cell, Level, Region, Route, Waypoint};

/// A part of a level. It has the route only if the whole route lay inside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LevelClip(pub Level);

impl LevelClip {
    pub fn copy(level: &Level, region: Region, game: &Game) -> Self {
        let inside = |cell: Cell| Some(cell.offset(-region.x, -region.y));
        let mut copied = level.rearranged(region.size(), game.empty_tile(), inside);
        if !holds_route(region, level) {
            copied.route = Route::default();
        }
        Self(copied)
    }

    /// Empties a region on the layers that may be edited.
    pub fn clear(level: &mut Level, region: Region, layers: &LayerStates, game: &Game) {
        Self(Level::filled(region.size(), game.empty_tile())).place(level, region.origin(), layers);
        if layers[LevelLayer::Route].is_editable() && holds_route(region, level) {
            level.route = Route::default();
        }
    }

    pub fn flipped(&self, flip: FlipDirection, game: &Game) -> Self {
        Self(flipped(&self.0, flip, game))
    }

    /// The cells that it covers with its top left corner at `origin`.
    pub fn region_at(&self, origin: Cell) -> Region {
        Region { x: origin.x, y: origin.y, ..self.0.size().region() }
    }

    /// Writes it over the layers that may be edited. It never replaces a route that it does not
    /// cover.
    pub fn place(&self, level: &mut Level, origin: Cell, layers: &LayerStates) {
        let Self(copied) = self;
        for (from, tile) in copied.tiles().iter() {
            let to = from.offset(origin.x, origin.y);
            if layers[LevelLayer::Tiles].is_editable() {
                level.set_tile(to, tile);
            }
            if layers[LevelLayer::Sections].is_editable() {
                level.set_section(to, copied.painted_sections()[from]);
            }
            if layers[LevelLayer::Locks].is_editable() {
                level.set_locked(to, copied.is_locked(from));
            }
        }
        let has_room = holds_route(self.region_at(origin), level);
        if layers[LevelLayer::Route].is_editable() && has_room && !copied.route.is_empty() {
            let shift = |p: &Waypoint| Waypoint { cell: p.cell.offset(origin.x, origin.y), ..*p };
            let points = copied.route.waypoints().iter().map(shift);
            let size = level.size();
            level.route = Route::through(points.filter(|point| size.contains(point.cell)));
        }
    }
}

fn holds_route(region: Region, level: &Level) -> bool {
    level.route.cells().all(|cell| region.contains(cell))
}
