//! Levels as grids of tiles and lists of objects, which have no roles until a game gives them its
//! own. The formats that hold only a grid are read into this, and `one_layer` shows a map as it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::formats::{Error, Fault, Format, paths};
use crate::game::TileOrigin;
use crate::level::{Cell, Grid, Markers, PathMark, Region, Route, Size};
use crate::map::{Colour, Flips, ImageSource, Rect};

/// The most cells in all the layers of all the levels of one file. It is far above any real
/// project, and keeps a damaged size from filling the memory.
const MAX_CELLS: usize = 1 << 25;
/// The most kinds of tile and object in one file: as many as a [`TileKindId`] can number.
const MAX_TILE_KINDS: usize = 1 << 16;

/// The name of the gameplay layer in maps that Waytile makes from nothing.
pub(crate) const OWN_LAYER: &str = "Level";

/// The levels of one file, as it has them, before a game gives their tiles roles.
#[derive(Clone, Debug)]
pub(crate) struct ParsedFile {
    pub path: PathBuf,
    pub format: Format,
    pub maps: Vec<ParsedLevel>,
    pub kinds: TileKinds,
    /// What was lost or guessed in reading it.
    pub notes: Vec<String>,
}

/// One level of a [`ParsedFile`].
#[derive(Clone, Debug, Default)]
pub(crate) struct ParsedLevel {
    pub name: String,
    pub layers: Vec<ParsedLayer>,
    pub objects: Vec<ParsedObject>,
    pub markers: Markers,
    pub route: Route,
    /// A recorded path of a player through it.
    pub path: Option<Grid<PathMark>>,
    pub background: Option<Colour>,
}

/// A grid of cells that could hold the gameplay.
#[derive(Clone, Debug)]
pub(crate) struct ParsedLayer {
    pub name: String,
    /// Its position among all the layers of its map.
    pub position: usize,
    pub cells: Grid<TileKindId>,
    pub frame: GridPlacement,
    pub is_hidden: bool,
    /// Whether it holds values and not art, as an LDtk IntGrid or a text level does.
    pub is_int_grid: bool,
    /// The line of its file on which it begins, if that is known.
    pub line: Option<usize>,
}

/// Where a layer's cells lie among the pixels of its map.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GridPlacement {
    pub left: f64,
    pub top: f64,
    pub cell_width: f64,
    pub cell_height: f64,
}

/// A Tiled object or an LDtk entity.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ParsedObject {
    pub tile_kind: TileKindId,
    /// If it has both a class and a name, the kind that the other of them would make it.
    pub other_kind: Option<TileKindId>,
    pub bounds: Rect,
}

/// The kinds of tile and object that a file uses, in order of first appearance.
#[derive(Clone, Debug, Default)]
pub(crate) struct TileKinds {
    tile_kinds: Vec<TileKind>,
    by_origin: BTreeMap<TileOrigin, TileKindId>,
}

/// The position of a kind in [`TileKinds`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TileKindId(u16);

/// A kind of tile or object, and everything that its file says about it.
#[derive(Clone, Debug)]
pub(crate) struct TileKind {
    pub origin: TileOrigin,
    pub name: String,
    /// Words that may suggest its role, the most reliable first.
    pub hints: Vec<String>,
    pub art: Option<ImageCutout>,
    pub colour: Option<Colour>,
}

/// A rectangle of an image. The image is not opened until its pixels are needed.
#[derive(Clone, Debug)]
pub(crate) struct ImageCutout {
    pub image: ImageSource,
    /// `None` stands for the whole image.
    pub region: Option<Region>,
    pub flips: Flips,
    /// A colour that is to be drawn as transparent.
    pub colour_key: Option<Colour>,
}

/// Counts the cells of a file before they are allocated, and refuses more than [`MAX_CELLS`].
#[derive(Debug, Default)]
pub(crate) struct CellBudget(usize);

impl ParsedFile {
    pub fn new(path: &Path, format: Format) -> Self {
        let (maps, kinds, notes) = Default::default();
        Self { path: path.to_owned(), format, maps, kinds, notes }
    }

    /// A file of one level with one layer.
    pub fn of_grid<T: Copy>(
        path: &Path,
        format: Format,
        grid: &Grid<T>,
        origin: impl Fn(T) -> TileOrigin,
    ) -> Result<Self, Error> {
        let mut document = Self::new(path, format);
        let map = ParsedLevel::of_grid(paths::stem(path), grid, origin, &mut document.kinds);
        document.maps.push(map.map_err(|fault| fault.in_file(path))?);
        Ok(document)
    }
}

impl ParsedLevel {
    pub fn of_grid<T: Copy>(
        name: String,
        grid: &Grid<T>,
        origin: impl Fn(T) -> TileOrigin,
        kinds: &mut TileKinds,
    ) -> Result<Self, Fault> {
        let cells = try_map(grid, |value| kinds.add(TileKind::plain(origin(value))))?;
        let frame = GridPlacement { left: 0.0, top: 0.0, cell_width: 16.0, cell_height: 16.0 };
        let layer = ParsedLayer {
            name: OWN_LAYER.to_owned(),
            position: 0,
            cells,
            frame,
            is_hidden: false,
            is_int_grid: true,
            line: None,
        };
        Ok(Self { name, layers: vec![layer], ..Self::default() })
    }

    /// The number of the layer that has this name.
    pub fn layer_named(&self, name: &str) -> Result<usize, Fault> {
        let find = |test: fn(&str, &str) -> bool| {
            self.layers.iter().position(|layer| test(&layer.name, name))
        };
        find(str::eq).or_else(|| find(str::eq_ignore_ascii_case)).ok_or_else(|| {
            let names: Vec<_> =
                self.layers.iter().map(|layer| format!("{:?}", layer.name)).collect();
            let others = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            Fault::new(format!("there is no tile layer \"{name}\"; it has {others}"))
        })
    }
}

impl ParsedLayer {
    pub fn count(&self, test: impl Fn(TileKindId) -> bool) -> usize {
        self.cells.values().iter().filter(|&&id| test(id)).count()
    }
}

impl GridPlacement {
    pub fn cell_at(self, x: f64, y: f64) -> Cell {
        let far = f64::from(2 * Size::MAX_SIDE);
        let index = |offset: f64, side: f64| (offset / side).floor().clamp(-far, far) as i32;
        Cell::new(index(x - self.left, self.cell_width), index(y - self.top, self.cell_height))
    }

    /// The cell that an object of any size stands in: the one at the middle of its bottom edge.
    pub fn foot_of(self, bounds: Rect) -> Cell {
        let feet = bounds.top + bounds.height - bounds.height.min(self.cell_height) / 2.0;
        self.cell_at(bounds.left + bounds.width / 2.0, feet)
    }

    /// The cells that an object covers at least half of. There is at least one.
    pub fn cover_of(self, bounds: Rect) -> Region {
        let inset = |length: f64, side: f64| length.min(side) / 2.0;
        let (dx, dy) =
            (inset(bounds.width, self.cell_width), inset(bounds.height, self.cell_height));
        let last = self.cell_at(bounds.left + bounds.width - dx, bounds.top + bounds.height - dy);
        Region::spanning(self.cell_at(bounds.left + dx, bounds.top + dy), last)
    }

    /// The rectangle of an object of this size that stands in a cell. A point is put at the middle.
    pub fn standing_in(self, cell: Cell, width: f64, height: f64) -> Rect {
        let (x, y) = self.middle_of(cell);
        let bottom = if height > 0.0 { y + self.cell_height / 2.0 } else { y };
        Rect { left: x - width / 2.0, top: bottom - height, width, height }
    }

    pub fn middle_of(self, cell: Cell) -> (f64, f64) {
        let x = self.left + (f64::from(cell.x) + 0.5) * self.cell_width;
        (x, self.top + (f64::from(cell.y) + 0.5) * self.cell_height)
    }
}

impl TileKinds {
    /// Adds a kind and gives its id. If one with the same origin is there already, that one stays.
    pub fn add(&mut self, tile_kind: TileKind) -> Result<TileKindId, Fault> {
        if let Some(&id) = self.by_origin.get(&tile_kind.origin) {
            return Ok(id);
        }
        let too_many = |_| Fault::new(format!("it has more than {MAX_TILE_KINDS} kinds of tile"));
        let id = TileKindId(self.tile_kinds.len().try_into().map_err(too_many)?);
        self.by_origin.insert(tile_kind.origin.clone(), id);
        self.tile_kinds.push(tile_kind);
        Ok(id)
    }

    pub fn tile_kinds(&self) -> &[TileKind] {
        &self.tile_kinds
    }

    pub fn tile_kind_mut(&mut self, origin: &TileOrigin) -> Option<&mut TileKind> {
        self.by_origin.get(origin).map(|id| &mut self.tile_kinds[id.index()])
    }
}

impl std::ops::Index<TileKindId> for TileKinds {
    type Output = TileKind;

    fn index(&self, id: TileKindId) -> &TileKind {
        &self.tile_kinds[id.index()]
    }
}

impl TileKindId {
    pub fn index(self) -> usize {
        self.0.into()
    }
}

impl TileKind {
    /// A kind of which nothing is known but its origin.
    pub fn plain(origin: TileOrigin) -> Self {
        Self { origin, name: String::new(), hints: Vec::new(), art: None, colour: None }
    }
}

impl CellBudget {
    /// A size for one more layer, if it and the file stay within their limits.
    pub fn allow(&mut self, width: i64, height: i64) -> Result<Size, Fault> {
        let size = Size::checked(width, height).map_err(Fault::new)?;
        self.0 += size.area();
        if self.0 > MAX_CELLS {
            return Err(Fault::new(format!("the file has more than {MAX_CELLS} cells in all")));
        }
        Ok(size)
    }
}

/// A grid with each value converted, or the first failure.
pub(crate) fn try_map<T: Copy, U>(
    grid: &Grid<T>,
    convert: impl FnMut(T) -> Result<U, Fault>,
) -> Result<Grid<U>, Fault> {
    grid_of(grid.size(), grid.values().iter().copied().map(convert).collect::<Result<_, _>>()?)
}

/// A grid of values that a file lists, if it lists as many as it should.
pub(crate) fn grid_of<T>(size: Size, values: Vec<T>) -> Result<Grid<T>, Fault> {
    let (found, wanted) = (values.len(), size.area());
    Grid::from_values(size, values)
        .ok_or_else(|| Fault::new(format!("it has {found} values, but {size} needs {wanted}")))
}
