//! What is learned in order to make maps that look like one example.
//!
//! That is the *main example*. The others contribute where its layers and tilesets can hold what
//! they have.

mod alignment;
mod catalogue;
mod channel;
mod index;
mod seams;
mod stack;
mod structure;
pub(crate) mod terrain_sets;

use std::collections::BTreeMap;
use std::sync::Arc;

pub(crate) use self::alignment::LayerMatching;
pub(crate) use self::catalogue::{CatalogueEntry, ObjectCatalogue, ObjectPresence, ObjectSort};
pub(crate) use self::channel::{
    ChannelContent, ChannelMark, ChannelReader, LayerChannel, MarkId, cells_of_tile, is_backdrop,
};
use self::index::SourceIndex;
pub(crate) use self::index::around;
pub(crate) use self::seams::{AllowedNeighbours, NeighbourDirection, is_leak};
pub(crate) use self::stack::{CellStack, StackId, Stacks};
pub(crate) use self::structure::MapStructure;
use crate::game::{CellRoles, MapReading, Role, Roles};
use crate::level::{Cell, Grid, Size};
use crate::map::{LayerContent, Map, ObjectId};

/// An example shares the main example's look if this many in a hundred of its filled cells have
/// only tiles that the main example has. With less, a second material turns up in the middle of the
/// first.
const SHARED_LOOK_PERCENT: usize = 80;

/// All that is needed to draw maps like one example.
#[derive(Debug)]
pub(crate) struct MapTheme {
    pub(crate) reading: MapReading,
    pub(crate) is_top_down: bool,
    /// The main example comes first.
    pub(crate) examples: Vec<ExampleMap>,
    pub(crate) channels: Vec<LayerChannel>,
    pub(crate) stacks: Arc<Stacks>,
    /// For each stack, which examples have it. That decides whether it may be used, and at what
    /// cost.
    pub(crate) origins: Vec<StackOrigin>,
    pub(crate) seams: AllowedNeighbours,
    /// For each channel and mark, the terrain that the examples have under it.
    pub(crate) terrain_under: Vec<Vec<Roles>>,
    /// The positions of the main example's layers in which every example has something.
    pub(crate) always_filled: Vec<usize>,
    pub(crate) objects: ObjectCatalogue,
    pub(crate) sources: SourceIndex,
    /// For each stack, whether it is terrain that cannot be seen, in a game where most can.
    pub(crate) is_invisible: Vec<bool>,
}

/// An example, in the terms of a theme.
#[derive(Debug)]
pub(crate) struct ExampleMap {
    pub map: Arc<Map>,
    pub alignment: LayerMatching,
    pub cells: Grid<CellRoles>,
    /// The cell of each object that is a figure.
    pub figure_cells: BTreeMap<ObjectId, Cell>,
    pub stacks: Grid<StackId>,
    pub shares_look: bool,
}

/// A cell of an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ExampleCell {
    pub example: usize,
    pub cell: Cell,
}

/// Which examples have a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum StackOrigin {
    /// The main example has all its marks.
    MainExample,
    /// Only other examples have some of them.
    Other,
    /// The main example's layers and tilesets cannot hold it.
    Unusable,
}

impl MapTheme {
    pub(crate) fn learn(
        main_example: &Arc<Map>,
        others: &[Arc<Map>],
        reading: &MapReading,
        is_top_down: bool,
    ) -> Self {
        let fitting = others.iter().filter(|it| it.cell_size == main_example.cell_size).cloned();
        let maps: Vec<_> = [Arc::clone(main_example)].into_iter().chain(fitting).collect();
        let alignments: Vec<_> =
            maps.iter().map(|map| LayerMatching::new(map, main_example)).collect();
        let (mut channels, leads_ids, marks) = read_channels(&maps, &alignments, reading);
        terrain_sets::add_tiles(&mut channels, main_example);

        let (mut seams, mut stacks) = (AllowedNeighbours::new(&channels), Stacks::default());
        let mut terrain_under: Vec<_> =
            channels.iter().map(|channel| vec![Roles::NONE; channel.id_count()]).collect();
        let mut examples = Vec::new();
        for ((map, alignment), mut marks) in maps.into_iter().zip(alignments).zip(marks) {
            marks.iter().enumerate().for_each(|(channel, grid)| seams.learn(channel, grid));
            mark_unusable(&map, &alignment, &mut marks);
            let structure = MapStructure::read(&map, reading);
            let ids = structure.stacks(&marks, |stack| stacks.add(stack));
            let MapStructure { cells, figure_cells, .. } = structure;
            examples.push(ExampleMap {
                map,
                alignment,
                cells,
                figure_cells,
                stacks: ids,
                shares_look: true,
            });
        }
        let all_stacks = || (0..stacks.len() as u32).map(|id| &stacks[StackId(id)]);
        for stack in all_stacks() {
            for (under, mark) in terrain_under.iter_mut().zip(&stack.marks) {
                if let Some(roles) = under.get_mut(mark.index()) {
                    *roles = *roles | stack.roles.terrain.into();
                }
            }
        }
        terrain_sets::allow_matches(&channels, main_example, &mut seams, &mut terrain_under);
        seams.learn_stacks(&stacks, examples.iter().map(|example| &example.stacks));
        let origins: Vec<_> = all_stacks().map(|stack| origin_of(stack, &leads_ids)).collect();
        for example in &mut examples[1..] {
            example.shares_look = shares_look(&example.stacks, &stacks, &origins);
        }
        let is_always_filled = |&layer: &usize| {
            examples.iter().all(|example| {
                example
                    .alignment
                    .own_layer(layer)
                    .is_some_and(|own| example.map.layers[own].is_filled())
            })
        };
        Self {
            reading: reading.clone(),
            is_top_down,
            always_filled: (0..main_example.layers.len()).filter(is_always_filled).collect(),
            objects: ObjectCatalogue::new(&examples, reading),
            sources: SourceIndex::new(&examples, &stacks, &origins),
            is_invisible: invisible_stacks(&examples[0], &channels, &stacks),
            stacks: Arc::new(stacks),
            examples,
            channels,
            origins,
            seams,
            terrain_under,
        }
    }

    /// The example that lends its look.
    pub fn main_example(&self) -> &Arc<Map> {
        &self.examples[0].map
    }

    pub fn is_top_down(&self) -> bool {
        self.is_top_down
    }

    /// The structure of that example.
    pub fn main_structure(&self) -> &Grid<CellRoles> {
        &self.examples[0].cells
    }

    /// The structures of all the examples.
    pub fn structures(&self) -> impl Iterator<Item = &Grid<CellRoles>> {
        self.examples.iter().map(|example| &example.cells)
    }

    /// The roles that a new level may have: those of the main example, but for figures that cannot
    /// be copied.
    pub fn roles(&self) -> Roles {
        let cells = self.main_structure().values().iter();
        let roles = cells.flat_map(|cell| [cell.terrain, cell.figure.unwrap_or(Role::Open)]);
        let roles = roles.collect::<Roles>().iter();
        let drawn = roles.filter(|&it| !Roles::FIGURES.contains(it) || self.has_figure(it));
        drawn.chain([Role::Open, Role::Solid]).collect()
    }

    /// Whether a figure of some role can be copied from any of the examples.
    pub fn has_figure(&self, role: Role) -> bool {
        self.objects.has_figure(role)
            || self.sources.shapes.iter().any(|it| it.middle.figure == Some(role))
    }

    #[inline]
    pub(crate) fn stack_at(&self, source: ExampleCell) -> StackId {
        self.examples[source.example].stacks[source.cell]
    }

    /// The source so far from another. Past the edge of its example, it is the nearest inside.
    #[inline]
    pub(crate) fn source_near(&self, source: ExampleCell, dx: i32, dy: i32) -> ExampleCell {
        ExampleCell {
            cell: self.size_of(source.example).clamp(source.cell.offset(dx, dy)),
            ..source
        }
    }

    pub(crate) fn size_of(&self, example: usize) -> Size {
        self.examples[example].stacks.size()
    }
}

/// The channels in which some example has something, how many ids of each are the main example's,
/// and the marks of each example in each.
fn read_channels(
    maps: &[Arc<Map>],
    alignments: &[LayerMatching],
    reading: &MapReading,
) -> (Vec<LayerChannel>, Vec<usize>, Vec<Vec<Grid<MarkId>>>) {
    let (mut channels, mut leads_ids) = (Vec::new(), Vec::new());
    let mut marks = vec![Vec::new(); maps.len()];
    let layers = maps[0].layers.iter().enumerate();
    for mut channel in
        layers.flat_map(|(index, layer)| LayerChannel::of_layer(index, layer, &maps[0]))
    {
        let (mut grids, mut leads) = (Vec::new(), None);
        for (map, alignment) in maps.iter().zip(alignments) {
            let reader = ChannelReader { map, alignment, reading };
            grids.push(reader.read((channel.layer, channel.holds), |mark| channel.add(mark)));
            leads = leads.or(Some(channel.id_count()));
        }
        if channel.id_count() > 1 {
            channels.push(channel);
            leads_ids.extend(leads);
            marks.iter_mut().zip(grids).for_each(|(all, grid)| all.push(grid));
        }
    }
    (channels, leads_ids, marks)
}

/// Marks the cells in which an example has something in a layer that the main example lacks.
fn mark_unusable(map: &Map, alignment: &LayerMatching, marks: &mut [Grid<MarkId>]) {
    let Some(marks) = marks.first_mut() else { return };
    for (index, layer) in map.layers.iter().enumerate() {
        if alignment.theme_layer(index).is_some() || is_backdrop(layer) {
            continue;
        }
        let cells: Vec<_> = match &layer.content {
            LayerContent::Tiles(grids) => {
                grids.iter().flat_map(|grid| grid.cells_where(|it| it.is_some())).collect()
            }
            LayerContent::Values { grid, .. } => grid.cells_where(|value| value != 0).collect(),
            _ => Vec::new(),
        };
        cells.into_iter().for_each(|cell| marks.set(cell, MarkId::UNKNOWN));
    }
}

fn origin_of(stack: &CellStack, leads_ids: &[usize]) -> StackOrigin {
    let is_bare = stack.marks.iter().all(|&mark| mark == MarkId::EMPTY);
    // Such a cell has its role from a layer that the main example lacks.
    let has_role_from_nowhere = is_bare && !stack.is_hollow && stack.roles != CellRoles::OPEN;
    if stack.marks.contains(&MarkId::UNKNOWN) || has_role_from_nowhere {
        StackOrigin::Unusable
    } else if stack.marks.iter().zip(leads_ids).all(|(mark, &count)| mark.index() < count) {
        StackOrigin::MainExample
    } else {
        StackOrigin::Other
    }
}

fn shares_look(ids: &Grid<StackId>, stacks: &Stacks, origins: &[StackOrigin]) -> bool {
    let is_filled = |id: &&StackId| stacks[**id].marks.iter().any(|&mark| mark != MarkId::EMPTY);
    let filled = ids.values().iter().filter(is_filled);
    let shared =
        filled.clone().filter(|id| origins[id.index()] == StackOrigin::MainExample).count();
    100 * shared >= SHARED_LOOK_PERCENT * filled.count().max(1)
}

/// An example may have an invisible wall at its edge, but a new floor should never be one.
fn invisible_stacks(
    main_example: &ExampleMap,
    channels: &[LayerChannel],
    stacks: &Stacks,
) -> Vec<bool> {
    let shows = |(channel, &mark): (&LayerChannel, &MarkId)| match channel.mark(mark) {
        Some(ChannelMark::Area(_) | ChannelMark::Piece(..)) | None => false,
        Some(ChannelMark::Value(_)) => true,
        Some(_) => main_example.map.layers[channel.layer].is_visible,
    };
    let is_terrain =
        |id: &StackId| stacks[*id].roles.terrain != Role::Open && !stacks[*id].is_hollow;
    let is_invisible =
        |id: &StackId| is_terrain(id) && !channels.iter().zip(&stacks[*id].marks).any(shows);
    let count = |test: &dyn Fn(&StackId) -> bool| {
        main_example.stacks.values().iter().filter(|id| test(id)).count()
    };
    let is_rare = 2 * count(&is_invisible) < count(&is_terrain);
    (0..stacks.len() as u32).map(|id| is_rare && is_invisible(&StackId(id))).collect()
}
