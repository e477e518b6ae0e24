//! A first picture of a level, put together from the examples, and the map that is made of it.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::canvas::Canvas;
use super::objects::{Before, Placer, Presence, copied_structure};
use super::remix::Remix;
use super::strips::{Strips, Wishes, arrange};
use super::terrain::{Overlay, Painter, SEAM, Wanted};
use super::theme::{Direction, MapStructure, Source, Theme};
use super::{auto_layers, layers};
use crate::game::{CellRoles, Roles};
use crate::level::{Cell, Grid, Region, Size};
use crate::map::{Map, ObjectId};
use crate::rules::Dice;

/// How far from a changed cell the art of an existing map may change. It is enough for a house.
const REDRAW_REACH: i32 = 6;
/// How boldly a new map seen from above is remixed, and how boldly a selection is.
const WORTH_IN_NEW_MAP: i32 = 2;
const WORTH_IN_SELECTION: i32 = SEAM / 2;

/// Art for every cell of a level, which has still to be fitted to the level's final structure.
#[derive(Clone, Debug)]
pub(crate) struct Sketch {
    theme: Arc<Theme>,
    canvas: Canvas,
    /// The map that it is an edit of, if it is not new.
    original: Option<Arc<Original>>,
    dice: Dice,
}

#[derive(Debug)]
struct Original {
    map: Map,
    canvas: Canvas,
    cells: Grid<CellRoles>,
    figure_cells: BTreeMap<ObjectId, Cell>,
    /// Whether it has been given another size, so that all its auto-layers are out of date.
    is_resized: bool,
}

impl Sketch {
    /// A new map, which comes as near as whole strips can to a route and to some settled cells.
    pub fn new(
        theme: &Arc<Theme>,
        size: Size,
        route: &[Cell],
        settled: impl Iterator<Item = (Cell, CellRoles)>,
        dice: Dice,
    ) -> Self {
        // From above, a way is cleared where it is drawn. Moving whole rows for it would change
        // the level far from the stroke.
        let route = if theme.is_top_down { Vec::new() } else { route.to_vec() };
        let wishes =
            Wishes { route, terrain: settled.map(|(cell, it)| (cell, it.terrain)).collect() };
        let canvas = Canvas::copied_from(theme, &lay_out(theme, size, &wishes, dice));
        let mut sketch = Self { theme: Arc::clone(theme), canvas, original: None, dice };
        if theme.is_top_down && wishes.terrain.len() < size.area() / 2 {
            let is_free = &Grid::filled(size, true);
            Remix { theme, is_free, worth: WORTH_IN_NEW_MAP, dice: dice.about("remix") }
                .apply(&mut sketch.canvas);
            sketch.restore_exits();
        }
        sketch
    }

    /// An existing map, which must have the layers and tilesets of the theme's lead. If it is to
    /// be larger, the new cells are filled as a new map's would be.
    pub fn of_map(theme: &Arc<Theme>, old: &Map, size: Size, dice: Dice) -> Self {
        let map = layers::resized(old, size);
        let structure = MapStructure::read(&map, &theme.reading);
        let before = Canvas::of_map(theme, &map, &structure);
        let mut canvas = before.clone();
        let kept = Region { y: size.height - old.size.height, ..old.size.region() };
        if kept.intersection(size.region()) != size.region() {
            let sources = lay_out(theme, size, &Wishes::default(), dice);
            sources
                .iter()
                .filter(|&(cell, _)| !kept.contains(cell))
                .for_each(|(cell, it)| canvas.copy(theme, it, cell));
        }
        let MapStructure { cells, figure_cells, .. } = structure;
        let original =
            Original { map, canvas: before, cells, figure_cells, is_resized: size != old.size };
        Self { theme: Arc::clone(theme), canvas, original: Some(Arc::new(original)), dice }
    }

    pub fn theme(&self) -> &Theme {
        &self.theme
    }

    /// A sketch of the same look that is nearer to a structure. An edit of a map stays as it is.
    pub fn suited_to(self, cells: &Grid<CellRoles>) -> Self {
        match self.original {
            Some(_) => self,
            None => Self::new(&self.theme, cells.size(), &[], cells.iter(), self.dice),
        }
    }

    /// Makes some cells anew: few by patches, and most of the map by strips.
    pub fn renew(&mut self, is_free: &Grid<bool>, route: &[Cell]) {
        let (theme, size) = (&self.theme, self.canvas.size());
        if 2 * is_free.cells_where(|is_free| is_free).count() < size.area() {
            return Remix { theme, is_free, worth: WORTH_IN_SELECTION, dice: self.dice }
                .apply(&mut self.canvas);
        }
        let settled =
            is_free.cells_where(|is_free| !is_free).map(|cell| (cell, self.canvas.at(cell).roles));
        let new = Self::new(theme, size, route, settled, self.dice).canvas;
        for cell in is_free.cells_where(|is_free| is_free) {
            new.sources[cell].into_iter().for_each(|source| self.canvas.copy(theme, source, cell));
        }
    }

    /// The structure that it has as it stands.
    pub fn structure(&self) -> Grid<CellRoles> {
        copied_structure(&self.theme, &self.canvas, self.original.as_ref().map(|it| &it.cells))
    }

    /// The map of a structure. Where its art calls for it, a cell gets another of the terrains
    /// that are `allowed` it, so the map must be read back to know what it has become.
    pub fn finish(&self, planned: &Grid<CellRoles>, allowed: Option<&Grid<Roles>>) -> Map {
        let (theme, mut canvas, original) =
            (&*self.theme, self.canvas.clone(), self.original.as_deref());
        let is_renewed = canvas.sources.map(|source| source.is_some());
        let may_change = self.cells_near_changes(planned);
        let wanted = &Grid::from_fn(planned.size(), |cell| Wanted {
            roles: planned[cell],
            allowed: allowed.map_or(Roles::NONE, |all| all[cell]) | planned[cell].terrain.into(),
            may_change: may_change[cell],
        });
        Painter { theme, canvas: &mut canvas, wanted, dice: self.dice.about("paint") }
            .paint(original.is_none());

        let mut map =
            original.map_or_else(|| layers::blank(theme, canvas.size()), |it| it.map.clone());
        let old_canvas = original.map(|it| &it.canvas);
        layers::write(theme, &canvas, old_canvas, &mut map);
        let no_figures = BTreeMap::new();
        let figure_cells = original.map_or(&no_figures, |it| &it.figure_cells);
        let before = Before { canvas: old_canvas, figure_cells, is_renewed: &is_renewed };
        Placer::place_all(theme, &canvas, planned, &before, &mut map, self.dice.about("objects"));

        let changed = original.filter(|it| !it.is_resized).map(|old| {
            Grid::from_fn(canvas.size(), |cell| canvas.at(cell).marks != old.canvas.at(cell).marks)
        });
        if original.is_none() {
            auto_layers::reseed(&mut map, self.dice.about("rules").stream().roll());
        }
        auto_layers::run(&mut map, changed.as_ref());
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
        is_near
    }

    /// Puts back the lead's ways out, so that the map still meets its neighbours in the game.
    fn restore_exits(&mut self) {
        const REACH: i32 = 5;
        let theme = &*self.theme;
        if self.canvas.size() != theme.size_of(0) {
            return;
        }
        let exits = theme
            .objects
            .entries
            .iter()
            .filter(|it| it.example == 0 && it.presence == Presence::AtEdge);
        for cell in exits.map(|entry| theme.size_of(0).clamp(entry.anchor)) {
            let source = Source { example: 0, cell };
            let saving = |other: Cell, _| if other.distance(cell) <= 1 { 20 * SEAM } else { -1 };
            if self.canvas.sources[cell] != Some(source) {
                let window = Region::at(cell).grown(REACH, REACH);
                Overlay { source, cell }
                    .cut(theme, &self.canvas, window, saving)
                    .apply(theme, &mut self.canvas);
            }
        }
    }
}

/// A level seen from the side is a sequence of columns, or of rows if it is a climb. One seen from
/// above is both in turn.
fn lay_out(theme: &Theme, size: Size, wishes: &Wishes, dice: Dice) -> Grid<Source> {
    let lead = theme.size_of(0);
    let is_climb =
        !theme.is_top_down && 2 * lead.height > 3 * lead.width && size.width == lead.width;
    let by = |direction, size, wishes| arrange(theme, theme.strips(direction), size, wishes, dice);
    if is_climb {
        return by(Direction::Down, size, wishes);
    }
    if !theme.is_top_down {
        return by(Direction::Right, size, wishes);
    }
    let none = Wishes::default();
    let columns = by(
        Direction::Right,
        Size { height: lead.height, ..size },
        if size.height == lead.height { wishes } else { &none },
    );
    arrange(
        theme,
        &Strips::of_maps(theme, &[columns], Direction::Down),
        size,
        wishes,
        dice.about("rows"),
    )
}
