//! A first picture of a level, put together from the examples, and the map that is made of it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::canvas::MapCanvas;
use super::clip::MapClip;
use super::layout::ThemeLayouts;
use super::objects::{ObjectPlacer, PreviousMap, copied_structure};
use super::remix::Remix;
use super::strips::StripGoals;
use super::terrain::{SEAM, TerrainPainter, WantedCell};
use super::theme::{MapStructure, MapTheme};
use super::{auto_layers, layers, layout};
use crate::game::{CellRoles, Roles};
use crate::level::{Cell, Grid, Region, Size};
use crate::map::{Map, ObjectId};
use crate::random::HashedRandom;

/// How far from a changed cell the art of an existing map may change. It is enough for a house.
const REDRAW_REACH: i32 = 6;
/// How boldly a selection is remixed: a few changed cells are worth a seam, which is then repaired.
const WORTH_IN_SELECTION: i32 = SEAM / 4;

/// Art for every cell of a level, which has still to be fitted to the level's final structure.
#[derive(Clone, Debug)]
pub(crate) struct MapSketch {
    layouts: Arc<ThemeLayouts>,
    canvas: MapCanvas,
    /// The map that it is an edit of, if it is not new.
    original: Option<Arc<OriginalMap>>,
    /// Whether its seams have been removed already.
    is_settled: bool,
    /// Its new objects get no id below this one.
    first_id: ObjectId,
    pinned: Vec<PinnedPiece>,
    random: HashedRandom,
}

/// A piece that a level is to have just as it is.
#[derive(Clone, Debug)]
pub(crate) struct PinnedPiece {
    pub map: Arc<Map>,
    pub region: Region,
    /// The cell of the level at which the way comes to it.
    pub anchor: Cell,
}

/// The map that a sketch is an edit of.
#[derive(Debug)]
struct OriginalMap {
    map: Map,
    /// The map whose objects its references may still mean, if that is not this one.
    source: Option<Arc<Map>>,
    canvas: MapCanvas,
    cells: Grid<CellRoles>,
    figure_cells: BTreeMap<ObjectId, Cell>,
    /// Whether it has been given another size, so that all its auto-layers are out of date.
    is_resized: bool,
    /// If it was put together from pieces, the cells at which those meet.
    joins: Option<Vec<Cell>>,
}

impl MapSketch {
    /// A new map, which comes as near as whole strips can to a route and to some settled cells.
    pub fn new(
        layouts: &Arc<ThemeLayouts>,
        size: Size,
        route: &[Cell],
        settled: impl Iterator<Item = (Cell, CellRoles)>,
        random: HashedRandom,
    ) -> Self {
        let theme = &layouts.theme;
        // From above, a way is cleared where it is drawn. Moving whole rows for it would change
        // the level far from the stroke.
        let route = if theme.is_top_down { Vec::new() } else { route.to_vec() };
        let goals =
            StripGoals { route, terrain: settled.map(|(cell, it)| (cell, it.terrain)).collect() };
        let is_settled = goals.route.is_empty() && goals.terrain.is_empty();
        let canvas = match is_settled {
            true => layout::settled(layouts, size, random),
            false => {
                MapCanvas::copied_from(theme, &layout::by_strips(layouts, size, &goals, random))
            }
        };
        let (layouts, first_id) = (Arc::clone(layouts), ObjectId::default());
        Self { layouts, canvas, original: None, is_settled, first_id, pinned: Vec::new(), random }
    }

    /// A new map that has been laid out already, and whose seams are to stay as they are.
    pub fn of_canvas(layouts: &Arc<ThemeLayouts>, canvas: MapCanvas, random: HashedRandom) -> Self {
        let (layouts, first_id) = (Arc::clone(layouts), ObjectId::default());
        Self {
            layouts,
            canvas,
            original: None,
            is_settled: true,
            first_id,
            pinned: Vec::new(),
            random,
        }
    }

    /// The same sketch, for a new map that takes the place of another and so must not use its ids.
    pub fn replacing(self, old: &Map) -> Self {
        Self { first_id: old.unused_object_id(), ..self }
    }

    /// An existing map, which must have the layers and tilesets of the theme's main example. If it
    /// is to be larger, the new cells are filled as a new map's would be.
    pub fn of_map(
        layouts: &Arc<ThemeLayouts>,
        old: &Map,
        size: Size,
        random: HashedRandom,
    ) -> Self {
        let (theme, map) = (&layouts.theme, layers::resized(old, size));
        let structure = MapStructure::read(&map, &theme.reading);
        let before = MapCanvas::of_map(theme, &map, &structure);
        let mut canvas = before.clone();
        let kept = Region { y: size.height - old.size.height, ..old.size.region() };
        if kept.intersection(size.region()) != size.region() {
            let sources = layout::by_strips(layouts, size, &StripGoals::default(), random);
            sources
                .iter()
                .filter(|&(cell, _)| !kept.contains(cell))
                .for_each(|(cell, it)| canvas.copy(theme, it, cell));
        }
        let MapStructure { cells, figure_cells, .. } = structure;
        let original = OriginalMap {
            map,
            source: (size != old.size).then(|| Arc::new(old.clone())),
            canvas: before,
            cells,
            figure_cells,
            is_resized: size != old.size,
            joins: None,
        };
        Self {
            layouts: Arc::clone(layouts),
            canvas,
            original: Some(Arc::new(original)),
            is_settled: false,
            first_id: ObjectId::default(),
            pinned: Vec::new(),
            random,
        }
    }

    /// A map that was put together from pieces, with the properties of an example. Its art is to be
    /// mended at the `joins`.
    pub fn of_joined(
        layouts: &Arc<ThemeLayouts>,
        map: &Map,
        example: Arc<Map>,
        joins: Vec<Cell>,
        random: HashedRandom,
    ) -> Self {
        let mut sketch = Self::of_map(layouts, map, map.size, random);
        if let Some(original) = sketch.original.as_mut().and_then(Arc::get_mut) {
            (original.is_resized, original.joins) = (true, Some(joins));
            original.source = Some(example);
        }
        sketch
    }

    /// The same with some pieces set down in it. Each is in the finished map exactly.
    pub fn with_pinned(mut self, pinned: &[PinnedPiece]) -> Self {
        for PinnedPiece { map, region, .. } in pinned {
            let theme = &self.layouts.theme;
            let own = MapCanvas::of_map(theme, map, &MapStructure::read(map, &theme.reading));
            for (from, to) in map.size.cells().zip(region.cells()) {
                self.canvas.set(to, own.at(from).clone());
                self.canvas.sources[to] = None;
            }
        }
        Self { pinned: pinned.to_vec(), ..self }
    }

    pub fn canvas(&self) -> &MapCanvas {
        &self.canvas
    }

    /// The same sketch with other cells, whose seams are to stay as they are.
    pub fn with_canvas(self, canvas: MapCanvas) -> Self {
        Self { canvas, is_settled: true, ..self }
    }

    pub fn theme(&self) -> &MapTheme {
        &self.layouts.theme
    }

    /// A sketch of the same look that is nearer to a structure. An edit of a map stays as it is.
    pub fn suited_to(&self, cells: &Grid<CellRoles>) -> Cow<'_, Self> {
        match self.original {
            Some(_) => Cow::Borrowed(self),
            None => {
                let new = Self::new(&self.layouts, cells.size(), &[], cells.iter(), self.random);
                Cow::Owned(Self { first_id: self.first_id, ..new }.with_pinned(&self.pinned))
            }
        }
    }

    /// Makes some cells anew: by strips if they are most of the map or, from the side, whole columns,
    /// and otherwise by patches.
    pub fn renew(&mut self, is_free: &Grid<bool>, route: &[Cell]) {
        let (theme, size) = (&self.layouts.theme, self.canvas.size());
        let is_free_column = |x| (0..size.height).all(|y| is_free[Cell::new(x, y)]);
        let has_columns = !theme.is_top_down && (0..size.width).any(is_free_column);
        if !has_columns && 2 * is_free.cells_where(|is_free| is_free).count() < size.area() {
            return Remix { theme, is_free, worth: WORTH_IN_SELECTION, random: self.random }
                .apply(&mut self.canvas);
        }
        let settled =
            is_free.cells_where(|is_free| !is_free).map(|cell| (cell, self.canvas.at(cell).roles));
        let new = Self::new(&self.layouts, size, route, settled, self.random).canvas;
        for cell in is_free.cells_where(|is_free| is_free) {
            new.sources[cell].into_iter().for_each(|source| self.canvas.copy(theme, source, cell));
        }
    }

    /// The structure that it has as it stands.
    pub fn structure(&self) -> Grid<CellRoles> {
        let kept = self.original.as_ref().map(|it| &it.cells);
        let mut cells = copied_structure(self.theme(), &self.canvas, kept);
        for PinnedPiece { map, region, .. } in &self.pinned {
            cells.paste(region.origin(), &self.theme().reading.apply(map));
        }
        cells
    }

    /// The map of a structure. Where its art calls for it, a cell gets another of the terrains
    /// that are `allowed` it, so the map must be read back to know what it has become.
    pub fn finish(&self, planned: &Grid<CellRoles>, allowed: Option<&Grid<Roles>>) -> Map {
        let (theme, mut canvas, original) =
            (self.theme(), self.canvas.clone(), self.original.as_deref());
        let is_renewed = canvas.sources.map(|source| source.is_some());
        let (mut may_change, mut planned) = (self.cells_near_changes(planned), planned.clone());
        // A pinned piece brings its own objects.
        for cell in self.pinned.iter().flat_map(|it| it.region.cells()) {
            (may_change[cell], planned[cell]) = (false, canvas.at(cell).roles);
        }
        let planned = &planned;
        let wanted = &Grid::from_fn(planned.size(), |cell| WantedCell {
            roles: planned[cell],
            allowed: allowed.map_or(Roles::NONE, |all| all[cell]) | planned[cell].terrain.into(),
            may_change: may_change[cell],
        });
        let settled = self.is_settled.then_some(&self.canvas.stacks);
        TerrainPainter {
            theme,
            canvas: &mut canvas,
            wanted,
            settled,
            random: self.random.for_purpose("paint"),
        }
        .paint(original.is_none());

        let mut map =
            original.map_or_else(|| layers::blank(theme, canvas.size()), |it| it.map.clone());
        map.reserve_ids_below(self.first_id);
        let old_canvas = original.map(|it| &it.canvas);
        layers::write(theme, &canvas, old_canvas, &mut map);
        let no_figures = BTreeMap::new();
        let figure_cells = original.map_or(&no_figures, |it| &it.figure_cells);
        let before = PreviousMap {
            canvas: old_canvas,
            figure_cells,
            is_renewed: &is_renewed,
            is_joined: original.is_some_and(|it| it.joins.is_some()),
        };
        ObjectPlacer::place_all(
            theme,
            &canvas,
            planned,
            &before,
            &mut map,
            self.random.for_purpose("objects"),
        );

        if let Some(old) = original {
            map.restore_kept(&old.map, |cell| planned.get(cell) != old.cells.get(cell));
        }
        let changed = original.filter(|it| !it.is_resized).map(|old| {
            Grid::from_fn(canvas.size(), |cell| canvas.at(cell).marks != old.canvas.at(cell).marks)
        });
        if original.is_none() {
            auto_layers::reseed(&mut map, self.random.for_purpose("rules").stream().next_u64());
        }
        auto_layers::run(&mut map, changed.as_ref());
        for pinned in &self.pinned {
            MapClip::from(Map::clone(&pinned.map)).paste(
                &mut map,
                pinned.region.origin(),
                &theme.reading,
            );
        }
        original.into_iter().for_each(|old| map.restore_locked_layers(&old.map));
        let source = original.map(|it| it.source.as_deref().unwrap_or(&it.map));
        map.mend_objects(source.unwrap_or(theme.main_example()));
        map
    }

    fn cells_near_changes(&self, planned: &Grid<CellRoles>) -> Grid<bool> {
        let Some(original) = &self.original else { return Grid::filled(planned.size(), true) };
        let has_changed = |&cell: &Cell| {
            self.canvas.sources[cell].is_some() || planned[cell] != original.cells[cell]
        };
        let mut is_near = Grid::filled(planned.size(), false);
        for cell in planned.size().cells().filter(has_changed) {
            let is_inside = cell
                .neighbours()
                .iter()
                .all(|near| !planned.size().contains(*near) || has_changed(near));
            let reach = if is_inside { 0 } else { REDRAW_REACH };
            Region::at(cell).grown(reach, reach).cells().for_each(|near| is_near.set(near, true));
        }
        for &cell in original.joins.iter().flatten() {
            Region::at(cell)
                .grown(REDRAW_REACH, REDRAW_REACH)
                .cells()
                .for_each(|near| is_near.set(near, true));
        }
        is_near
    }
}
