//! From a structure to a whole map. Start at [`ArtGenerator`] and [`MapSketch`].
//!
//! A new map is made of pieces of the examples, copied through all their layers at once. Whole
//! [`strips`] give it its large shapes, [`terrain`] patches fit it to the structure and remove the
//! seams, [`objects`] come with the cells that they stand in, and LDtk's [`auto_layers`] are run.
//! Nothing here knows whether a level can be won.
//!
//! The costs and sizes in this module were set by eye on real games, against the time that a stroke
//! may take.

pub(crate) mod auto_layers;
mod canvas;
mod clip;
mod game_style;
mod layers;
mod layout;
mod likeness;
mod objects;
mod remix;
mod sketch;
mod strips;
mod terrain;
mod theme;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub(crate) use self::canvas::MapCanvas;
pub(crate) use self::clip::MapClip;
pub(crate) use self::game_style::{GameStyle, HiddenParts};
pub(crate) use self::layout::ThemeLayouts;
pub(crate) use self::sketch::{MapSketch, PinnedPiece};
pub(crate) use self::theme::{
    CatalogueEntry, CellStack, ChannelContent, ChannelMark, ExampleCell, ExampleMap, LayerChannel,
    MapTheme, MarkId, NeighbourDirection, ObjectPresence, StackId, StackOrigin,
};
use self::theme::{LayerMatching, MapStructure};
use crate::game::{CellRoles, Game, MapReading, Movement};
use crate::level::{Cell, Grid, Level, Region, Size};
use crate::map::Map;
use crate::random::HashedRandom;

/// How many themes are remembered of maps that are not among the examples.
const OTHER_THEMES_KEPT: usize = 4;

/// Draws maps in the looks of a game's examples. Each theme is learned when it is first needed.
#[derive(Debug)]
pub(crate) struct ArtGenerator {
    reading: MapReading,
    is_top_down: bool,
    /// The roles of each of the game's tiles.
    roles: Vec<CellRoles>,
    examples: Vec<Arc<Map>>,
    /// One for each example.
    themes: Vec<OnceLock<Arc<ThemeLayouts>>>,
    other_themes: Mutex<Vec<Arc<ThemeLayouts>>>,
}

impl ArtGenerator {
    pub fn new(game: &Game) -> Self {
        Self::with_examples(game, game.maps().to_vec())
    }

    /// An art generator that learns from other maps than the game's own.
    pub fn with_examples(game: &Game, examples: Vec<Arc<Map>>) -> Self {
        Self {
            reading: game.reading().cloned().unwrap_or_default(),
            is_top_down: matches!(game.movement(), Movement::TopDown { .. }),
            roles: game.tiles().map(|tile| game.cell_roles(tile)).collect(),
            themes: vec![OnceLock::new(); examples.len()],
            examples,
            other_themes: Mutex::default(),
        }
    }

    pub fn examples(&self) -> &[Arc<Map>] {
        &self.examples
    }

    /// The position of the example that a seed picks. If some have the size, it is one of those.
    pub fn pick(&self, seed: u64, size: Option<Size>) -> Option<usize> {
        let all = 0..self.examples.len();
        let sized: Vec<_> =
            all.clone().filter(|&it| Some(self.examples[it].size) == size).collect();
        let choices = if sized.is_empty() { all.collect() } else { sized };
        choices.get(seed.checked_rem(choices.len() as u64)? as usize).copied()
    }

    /// The example that a map is, or else the one that it looks most like, if it looks like any.
    pub fn example_like(&self, map: &Map) -> Option<&Map> {
        likeness::nearest(map, &self.examples)
    }

    /// The theme of the example at a position.
    pub fn layouts(&self, example: usize) -> &Arc<ThemeLayouts> {
        self.themes[example].get_or_init(|| {
            let mut others = self.examples.clone();
            let main_example = others.remove(example);
            self.learn(&main_example, &others)
        })
    }

    /// The theme in which to go on with a map: that of its example, or else its own.
    pub fn layouts_of(&self, map: &Map) -> Arc<ThemeLayouts> {
        let leads_to = |main_example: &Map| {
            main_example.name == map.name
                && main_example.file == map.file
                && LayerMatching::new(map, main_example).is_exact(main_example)
        };
        if let Some(example) = self.examples.iter().position(|main_example| leads_to(main_example))
        {
            return Arc::clone(self.layouts(example));
        }
        let mut known = self.other_themes.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(layouts) = known.iter().find(|it| leads_to(it.theme.main_example())) {
            return Arc::clone(layouts);
        }
        let layouts = self.learn(&Arc::new(map.clone()), &self.examples);
        known.insert(0, Arc::clone(&layouts));
        known.truncate(OTHER_THEMES_KEPT);
        layouts
    }

    fn learn(&self, main_example: &Arc<Map>, others: &[Arc<Map>]) -> Arc<ThemeLayouts> {
        let theme = MapTheme::learn(main_example, others, &self.reading, self.is_top_down);
        Arc::new(ThemeLayouts::new(theme))
    }

    /// A new map with a level's structure, unless there is no example to draw it like.
    pub fn draw(&self, level: &Level, seed: u64) -> Option<Map> {
        let (layouts, cells) =
            (self.layouts(self.pick(seed, Some(level.size()))?), self.cells_of(level));
        let sketch = MapSketch::new(
            layouts,
            level.size(),
            &[],
            cells.iter(),
            HashedRandom::new(seed).for_purpose("art"),
        );
        Some(sketch.finish(&cells, None))
    }

    /// A map changed so that it has a level's structure, and only near where it did not.
    pub fn redraw(&self, map: &Map, level: &Level, seed: u64) -> Map {
        let sketch = MapSketch::of_map(
            &self.layouts_of(map),
            map,
            level.size(),
            HashedRandom::new(seed).for_purpose("art"),
        );
        sketch.finish(&self.cells_of(level), None)
    }

    /// A map whose tiles suit each other along the edges of some regions. No cell changes its role.
    pub fn mend_edges(&self, map: &Map, regions: &[Region]) -> Map {
        let (theme, mut mended) = (&self.layouts_of(map).theme, map.clone());
        let before = MapCanvas::of_map(theme, map, &MapStructure::read(map, &theme.reading));
        let mut canvas = before.clone();
        let is_inside = |cell: &Cell| regions.iter().any(|it| it.contains(*cell));
        let edges = regions
            .iter()
            .flat_map(|it| it.grown(1, 1).cells().filter(|&cell| !it.grown(-1, -1).contains(cell)));
        let (inside, outside) = edges.filter(|&it| map.size.contains(it)).partition(is_inside);
        // What was pasted gives way only where its surroundings cannot.
        for cells in [outside, inside] {
            terrain::remove_seams_by_layer(theme, &mut canvas, &cells);
        }
        layers::write(theme, &canvas, Some(&before), &mut mended);
        mended.restore_kept(map, |cell| is_inside(&cell));
        Map { kept: map.kept.clone(), ..mended }
    }

    /// A map of a level's structure that has some pieces in it, each given with its top left cell.
    pub fn join(&self, pieces: &[(Cell, &Map)], level: &Level, seed: u64) -> Option<Map> {
        let Some((_, first)) = pieces.first() else { return self.draw(level, seed) };
        let (random, mut layouts) = (
            HashedRandom::new(seed).for_purpose("art"),
            self.layouts_of(self.with_all_layers(first)),
        );
        let (map, joins) = layers::joined(&layouts.theme, pieces, level.size());
        let example = Arc::clone(layouts.theme.main_example());
        // Later pieces may have brought more tilesets.
        if map.tilesets.len() > layouts.theme.main_example().tilesets.len() {
            layouts = self.layouts_of(&map);
        }
        Some(
            MapSketch::of_joined(&layouts, &map, example, joins, random)
                .finish(&self.cells_of(level), None),
        )
    }

    /// A segment's map or, if that has only some of its example's layers, the example. A Godot scene has
    /// no layer for objects that it lacks, and the whole level needs one for its start and its goal.
    fn with_all_layers<'a>(&'a self, segment: &'a Map) -> &'a Map {
        let has_more = |example: &&Map| {
            let has = |name: &str| example.layers.iter().any(|it| it.name == name);
            example.layers.len() > segment.layers.len()
                && segment.layers.iter().all(|it| has(&it.name))
        };
        self.example_like(segment).filter(has_more).unwrap_or(segment)
    }

    /// The same pieces, with their seams left as they are.
    pub fn paste(&self, pieces: &[(Cell, &Map)], size: Size) -> Option<Map> {
        let theme = &self.layouts_of(pieces.first()?.1).theme;
        let (mut map, _) = layers::joined(theme, pieces, size);
        map.mend_objects(theme.main_example());
        auto_layers::run(&mut map, None);
        Some(map)
    }

    fn cells_of(&self, level: &Level) -> Grid<CellRoles> {
        level.tiles().map(|tile| self.roles.get(tile.index()).copied().unwrap_or(CellRoles::OPEN))
    }
}
