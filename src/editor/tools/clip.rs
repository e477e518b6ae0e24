//! A rectangle that was copied from a level, with all its layers, and the edits that such clips make.

use std::sync::Arc;

use crate::art::MapClip;
use crate::editor::document::Document;
use crate::editor::document::history::StepId;
use crate::editor::document::layers::{LayerStates, LevelLayer};
use crate::editor::document::reshape::flipped;
use crate::editor::notices::Notices;
use crate::game::{Game, MapReading};
use crate::level::{Cell, Level, Region, Route};
use crate::map::{FlipDirection, Map};

/// A part of a level. It has the route only if the whole route lay inside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LevelClip {
    pub level: Level,
    /// Its art and its objects, if it was copied from a map.
    pub map: Option<MapClip>,
}

impl LevelClip {
    pub fn copy(document: &Document, region: Region) -> Self {
        let map = document.map().zip(document.game().reading());
        Self {
            level: copy_cells(document.level(), region, document.game()),
            map: map.map(|(map, reading)| MapClip::copy(map, region, reading)),
        }
    }

    pub fn flipped(&self, flip: FlipDirection, game: &Game) -> Self {
        let map = self.map.clone().map(|it| it.mirrored(flip));
        Self { level: flipped(&self.level, flip, game), map }
    }

    /// The cells that it covers with its top left corner at `origin`.
    pub fn region_at(&self, origin: Cell) -> Region {
        self.level.size().region().moved_to(origin)
    }

    /// Says what of it the level cannot take, or the game may not show.
    pub fn warn_of_losses(&self, document: &Document, notices: &mut Notices) {
        let Some((clip, map)) = self.map.as_ref().zip(document.map()) else { return };
        let lacking = Vec::from_iter(clip.layers_lacking_in(map)).join(", ");
        if !lacking.is_empty() {
            notices.info(format!("This level has no layer {lacking}, so that part was left out."));
        }
        if clip.has_flipped_tiles()
            && !document.game().maps().iter().any(|it| it.has_flipped_tiles())
        {
            notices.info("None of your maps has flipped tiles. Check that your game draws them.");
        }
    }
}

/// A level and its map as an edit leaves them.
pub struct LevelEdit {
    pub level: Level,
    /// There is none if only the level has changed, and the map is to be drawn to match.
    pub map: Option<Map>,
    /// The regions of the map that have been replaced.
    replaced: Vec<Region>,
}

impl LevelEdit {
    pub fn of_level(level: Level) -> Self {
        Self { level, map: None, replaced: Vec::new() }
    }

    /// Empties a region on the layers that may be edited.
    pub fn clear(document: &Document, region: Region) -> Self {
        let mut level = Level::clone(document.level());
        clear_cells(&mut level, region, document);
        Self::with_map(document, level, &[region], |map, reading| {
            MapClip::clear(map, region, reading);
        })
    }

    pub fn paste(document: &Document, clip: &LevelClip, origin: Cell) -> Self {
        let mut level = Level::clone(document.level());
        place_cells(&clip.level, &mut level, origin, document.layers());
        let Some(art) = &clip.map else { return Self::of_level(level) };
        let regions = [clip.region_at(origin)];
        Self::with_map(document, level, &regions, |map, reading| art.paste(map, origin, reading))
    }

    pub fn shift(document: &Document, region: Region, origin: Cell) -> Self {
        let mut level = Level::clone(document.level());
        let cells = copy_cells(&level, region, document.game());
        clear_cells(&mut level, region, document);
        place_cells(&cells, &mut level, origin, document.layers());
        let regions = [region, region.moved_to(origin)];
        let moved = if origin == region.origin() { &[] } else { &regions[..] };
        Self::with_map(document, level, moved, |map, it| MapClip::shift(map, region, origin, it))
    }

    pub fn flip(document: &Document, region: Region, flip: FlipDirection) -> Self {
        let (mut level, game) = (Level::clone(document.level()), document.game());
        let cells = flipped(&copy_cells(&level, region, game), flip, game);
        place_cells(&cells, &mut level, region.origin(), document.layers());
        Self::with_map(document, level, &[region], |map, it| MapClip::mirror(map, region, flip, it))
    }

    fn with_map(
        document: &Document,
        level: Level,
        replaced: &[Region],
        change: impl FnOnce(&mut Map, &MapReading),
    ) -> Self {
        let changes_map =
            document.layers()[LevelLayer::Tiles].is_editable() && !replaced.is_empty();
        let old = document.map().filter(|it| changes_map && it.size == level.size());
        let Some((old, reading)) = old.zip(document.game().reading()) else {
            return Self::of_level(level);
        };
        let mut map = Map::clone(old);
        change(&mut map, reading);
        map.mend_objects(old);
        Self { level, map: Some(map), replaced: replaced.to_vec() }
    }

    /// Makes it a step of the document, and says whether anything has changed.
    pub fn apply(self, document: &mut Document, step: StepId, label: &str) -> bool {
        let Self { level, map, replaced } = self;
        let Some(map) = map.filter(|it| document.map().is_none_or(|old| **old != *it)) else {
            return document.set_level(step, label, level);
        };
        document.edit_project_level(step, label, |own| {
            // The map has these cells already. Paint that waits elsewhere must still be drawn.
            let mut drawn = Level::clone(own.last_drawn.as_ref().unwrap_or(&own.level));
            let cells =
                level.tiles().iter().filter(|it| replaced.iter().any(|all| all.contains(it.0)));
            cells.for_each(|(cell, tile)| drawn.set_tile(cell, tile));
            (own.level, own.map) = (Arc::new(level), Some(Arc::new(map)));
            own.last_drawn = Some(Arc::new(drawn));
            own.replaced.extend(replaced);
        })
    }
}

fn copy_cells(level: &Level, region: Region, game: &Game) -> Level {
    let inside = |cell: Cell| Some(cell.offset(-region.x, -region.y));
    let mut copied = level.rearranged(region.size(), game.empty_tile(), inside);
    if !holds_route(region, level) {
        copied.route = Route::default();
    }
    copied
}

fn clear_cells(level: &mut Level, region: Region, document: &Document) {
    let (empty, layers) =
        (Level::filled(region.size(), document.game().empty_tile()), document.layers());
    place_cells(&empty, level, region.origin(), layers);
    if layers[LevelLayer::Route].is_editable() && holds_route(region, level) {
        level.route = Route::default();
    }
}

/// Writes some cells over the layers that may be edited. It never replaces a route that they do not cover.
fn place_cells(copied: &Level, level: &mut Level, origin: Cell, layers: &LayerStates) {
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
    let has_room = holds_route(copied.size().region().moved_to(origin), level);
    if layers[LevelLayer::Route].is_editable() && has_room && !copied.route.is_empty() {
        let size = level.size();
        let shift = |it: Cell| Some(it.offset(origin.x, origin.y)).filter(|&it| size.contains(it));
        level.route = copied.route.moved(shift);
    }
}

fn holds_route(region: Region, level: &Level) -> bool {
    level.route.cells_with_branches().all(|cell| region.contains(cell))
}
