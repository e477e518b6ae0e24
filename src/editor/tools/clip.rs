//! A rectangle that was lifted from a level, with all its layers.

use crate::editor::document::layers::{Layer, Layers};
use crate::editor::document::reshape::{Flip, flipped};
use crate::game::Game;
use crate::level::{Cell, Level, Region, Route, Waypoint};

/// A piece of a level. It has the route only if the whole route lay inside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clip(pub Level);

impl Clip {
    pub fn copy(level: &Level, region: Region, game: &Game) -> Self {
        let inside = |cell: Cell| Some(cell.offset(-region.x, -region.y));
        let mut piece = level.rearranged(region.size(), game.empty_tile(), inside);
        if !holds_route(region, level) {
            piece.route = Route::default();
        }
        Self(piece)
    }

    /// Empties a region on the layers that may be edited.
    pub fn clear(level: &mut Level, region: Region, layers: &Layers, game: &Game) {
        Self(Level::filled(region.size(), game.empty_tile())).place(level, region.origin(), layers);
        if layers[Layer::Path].is_editable() && holds_route(region, level) {
            level.route = Route::default();
        }
    }

    pub fn flipped(&self, flip: Flip, game: &Game) -> Self {
        Self(flipped(&self.0, flip, game))
    }

    /// The cells that it covers with its top left corner at `origin`.
    pub fn region_at(&self, origin: Cell) -> Region {
        Region { x: origin.x, y: origin.y, ..self.0.size().region() }
    }

    /// Writes it over the layers that may be edited. It never replaces a route that it does not cover.
    pub fn place(&self, level: &mut Level, origin: Cell, layers: &Layers) {
        let Self(piece) = self;
        for (from, tile) in piece.tiles().iter() {
            let to = from.offset(origin.x, origin.y);
            if layers[Layer::Structure].is_editable() {
                level.set_tile(to, tile);
            }
            if layers[Layer::Section].is_editable() {
                level.set_section(to, piece.painted_sections()[from]);
            }
            if layers[Layer::Locks].is_editable() {
                level.set_locked(to, piece.is_locked(from));
            }
        }
        let has_room = holds_route(self.region_at(origin), level);
        if layers[Layer::Path].is_editable() && has_room && !piece.route.is_empty() {
            let shift = |p: &Waypoint| Waypoint { cell: p.cell.offset(origin.x, origin.y), ..*p };
            let points = piece.route.waypoints().iter().map(shift);
            let size = level.size();
            level.route = Route::through(points.filter(|point| size.contains(point.cell)));
        }
    }
}

fn holds_route(region: Region, level: &Level) -> bool {
    level.route.cells().all(|cell| region.contains(cell))
}
