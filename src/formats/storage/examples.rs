//! Reading the files that a new game is made from: example levels, their images and their legend.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file::Disk;
use super::legend;
use super::level_files::{self, OpenedFile};
use crate::formats::codecs::common::codec::LevelFile;
use crate::formats::codecs::common::images;
use crate::formats::codecs::common::parsed::{ParsedFile, ParsedLayer, ParsedLevel, TileKinds};
use crate::formats::codecs::godot::{self, StatedPlayer};
use crate::formats::codecs::legend::Legend;
use crate::formats::codecs::png;
use crate::formats::codecs::text::{PATH_SYMBOL, STRUCTURE_FOLDER};
use crate::formats::paths::{self, UniqueNames, absolute};
use crate::formats::{Error, Fault, Format, one_layer};
use crate::game::TileOrigin;
use crate::infer::MapInventory;
use crate::level::PathMark;
use crate::map::{self, AuthoringTool, ImageSource, Picture};
use crate::solve::Monitor;

/// How the examples that are a level editor's maps are taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExampleView {
    /// As whole maps, unless some example that is named is none.
    Whole,
    /// As layers of tiles, like every other format.
    OneLayer,
}

/// A layer that could hold the gameplay.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LayerChoice {
    /// Its name.
    pub name: String,
    /// How many of the examples have it.
    pub levels: usize,
    /// Whether its editor hides it.
    pub is_hidden: bool,
}

/// The example levels of a new game, read with no game to go by.
#[derive(Debug, Default)]
pub(crate) struct ExampleFiles {
    pub paths: Vec<PathBuf>,
    documents: Vec<ParsedFile>,
    pub layers: Vec<LayerChoice>,
    /// The images that could be read. Of whole maps, only those that objects show are.
    pub images: BTreeMap<ImageSource, Picture>,
    pub notes: Vec<String>,
    /// The examples, if they are whole maps. `documents` is then empty.
    pub inventory: MapInventory,
    /// What a Godot project says of its player.
    pub player: Option<StatedPlayer>,
}

/// An example level, and the layer of it that holds the gameplay.
#[derive(Clone, Copy)]
pub(crate) struct ExampleLayer<'a> {
    pub map: &'a ParsedLevel,
    pub kinds: &'a TileKinds,
    pub format: Format,
    layer: usize,
}

impl<'a> ExampleLayer<'a> {
    pub fn layer(self) -> &'a ParsedLayer {
        &self.map.layers[self.layer]
    }
}

impl ExampleFiles {
    /// Reads the examples. A folder that holds any map may hold other things, which are skipped.
    pub fn read(paths: &[PathBuf], view: ExampleView, monitor: &Monitor) -> Result<Self, Error> {
        let (mut opened, mut notes, mut legend, mut are_maps) =
            (Vec::new(), Vec::new(), None, true);
        for (done, path) in paths.iter().enumerate() {
            monitor.report(done, paths.len());
            if let Some(given) = legend::open(path) {
                (legend, are_maps) = (Some(given), false);
                continue;
            }
            let first = opened.len();
            let skipped = level_files::for_each_file(path, "level", |file| {
                open(file, path.is_dir(), monitor).map(|file| opened.push(file))
            })?;
            are_maps &= opened[first..].iter().any(OpenedFile::has_designers_maps);
            let skipped = skipped.iter().filter(|error| legend::open(&error.path).is_none());
            notes.extend(skipped.map(|error| format!("skipped {error}")));
        }
        let mut files = match view {
            _ if opened.is_empty() => {
                let first = paths.first().map_or(Path::new("."), |path| path);
                return Err(Error::new(first, "a game needs example levels, and there are none"));
            }
            ExampleView::Whole if are_maps => Self::of_map_files(paths, opened),
            _ => Self::of_grids(paths, opened, legend, monitor)?,
        };
        files.notes.splice(0..0, notes);
        Ok(files)
    }

    /// `opened` has at least one map.
    fn of_map_files(paths: &[PathBuf], opened: Vec<OpenedFile>) -> Self {
        let (opened, others): (Vec<_>, Vec<_>) =
            opened.into_iter().partition(OpenedFile::has_designers_maps);
        let skipped = |it: &OpenedFile| {
            format!("skipped {}: it is no Tiled, LDtk or Godot map", it.path.display())
        };
        let (mut notes, mut names) =
            (Vec::from_iter(others.iter().map(skipped)), UniqueNames::default());
        let mut all = Vec::from_iter(
            opened.into_iter().flat_map(OpenedFile::into_designers_maps).map(|it| it.map),
        );
        let first = &all[0];
        let (tool, cell_size, name) = (first.tool, first.cell_size, first.name.clone());
        all.retain(|map| {
            let fits = (map.tool, map.cell_size) == (tool, cell_size);
            if !fits {
                notes.push(format!(
                    "skipped {}: its editor or the size of its cells is not that of {name}",
                    map.name
                ));
            }
            fits
        });
        for map in &all {
            notes.extend(map.left_out.iter().map(|note| format!("{}: {note}", map.name)));
        }
        let named = |map: map::Map| Arc::new(map::Map { name: names.claim(&map.name, ' '), ..map });
        let mut files = Self::of_maps(paths, all.into_iter().map(named).collect());
        files.notes.splice(0..0, notes);
        files
    }

    /// Examples that are whole maps, which have been read already.
    pub fn of_maps(paths: &[PathBuf], maps: Vec<Arc<map::Map>>) -> Self {
        let paths = paths.iter().map(|path| absolute(path)).collect();
        let of_objects =
            maps.iter().flat_map(|map| map.objects().filter_map(|(_, it)| it.picture_in(map)));
        let of_objects = BTreeSet::from_iter(of_objects.map(|(image, _)| image));
        let load = |image: &map::Image| {
            Some((image.source.clone(), images::load_or(image, &Disk, |_| None).ok()?))
        };
        let note = |error| format!("Some tiles are drawn as plain blocks, because of {error}");
        Self {
            paths,
            notes: images::failures(&maps, &Disk).into_iter().map(note).collect(),
            player: godot::player_of(&maps, &Disk),
            images: of_objects.into_iter().filter_map(load).collect(),
            inventory: MapInventory::new(maps, |image| {
                images::load_or(image, &Disk, |_| None).ok()
            }),
            ..Self::default()
        }
    }

    fn of_grids(
        paths: &[PathBuf],
        opened: Vec<OpenedFile>,
        legend: Option<Legend>,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let mut files =
            Self { paths: paths.iter().map(|path| absolute(path)).collect(), ..Self::default() };
        let (mut names, first) = (UniqueNames::default(), opened[0].path.clone());
        for file in opened {
            let mut document = file.into_grids()?;
            let path = document.path.display();
            if document.maps.iter().all(|map| map.layers.is_empty()) {
                files.notes.push(format!("skipped {path}: it has no tile layer"));
                continue;
            }
            files.notes.extend(document.notes.iter().map(|note| format!("{path}: {note}")));
            document.maps.iter_mut().for_each(|map| map.name = names.claim(&map.name, ' '));
            files.documents.push(document);
        }
        if files.documents.is_empty() {
            return Err(Error::new(&first, "it has no tile layer"));
        }
        files.apply_legend(legend);
        files.list_layers();
        files.load_images(monitor);
        Ok(files)
    }

    /// The levels that have a layer of this name, and those of formats that have no layers.
    pub fn examples<'a>(
        &'a self,
        layer: Option<&'a str>,
    ) -> impl Iterator<Item = ExampleLayer<'a>> {
        self.documents.iter().flat_map(move |ParsedFile { maps, kinds, format, .. }| {
            maps.iter().filter_map(move |map| {
                let layer = if format.has_layers() { map.layer_named(layer?).ok()? } else { 0 };
                Some(ExampleLayer { map, kinds, format: *format, layer })
            })
        })
    }

    /// Whether they are Godot's, in whose scenes nothing stops a jump at the top of the level.
    pub fn are_godot_scenes(&self) -> bool {
        self.inventory.maps().first().is_some_and(|map| map.tool == AuthoringTool::Godot)
    }

    /// A title for the game: the name of the one file, or of the files' folder.
    pub fn title(&self) -> String {
        let of_maps = self.inventory.maps().iter().map(|map| &map.file);
        let mut files: Vec<_> = self.documents.iter().map(|own| &own.path).chain(of_maps).collect();
        files.dedup();
        let Some(&first) = files.first() else { return String::new() };
        if let Some(title) = godot::title_of(first, &Disk) {
            return title;
        }
        let folder = paths::folder_of(first);
        let named = match files.len() {
            1 => first,
            _ if folder.ends_with(STRUCTURE_FOLDER) => folder.parent().unwrap_or(&folder),
            _ => &*folder,
        };
        capitalised(&paths::stem(named).replace(['_', '-'], " "))
    }

    pub fn likeliest_layer(&self) -> Option<String> {
        let layered = self.documents.iter().filter(|document| document.format.has_layers());
        let ranked = layered.flat_map(|ParsedFile { maps, kinds, .. }| {
            maps.iter()
                .flat_map(|map| &map.layers)
                .map(|layer| (one_layer::likelihood(layer, kinds), &layer.name))
        });
        ranked.max().map(|(_, name)| name.clone())
    }

    /// The name of a layer, as its map spells it.
    pub fn layer_named(&self, name: &str) -> Result<String, Fault> {
        let maps = self.documents.iter().flat_map(|document| &document.maps);
        let spelled =
            maps.map(|map| map.layer_named(name).map(|layer| map.layers[layer].name.clone()));
        spelled
            .reduce(|first, next| first.or_else(|fault| next.map_err(|_| fault)))
            .unwrap_or_else(|| Err(Fault::new("there is no level")))
    }

    fn list_layers(&mut self) {
        let layered = self.documents.iter().filter(|document| document.format.has_layers());
        for ParsedLayer { name, is_hidden, .. } in
            layered.flat_map(|own| &own.maps).flat_map(|map| &map.layers)
        {
            match self.layers.iter_mut().find(|known| known.name == *name) {
                Some(known) => known.levels += 1,
                None => self.layers.push(LayerChoice {
                    name: name.clone(),
                    levels: 1,
                    is_hidden: *is_hidden,
                }),
            }
        }
    }

    /// Names the symbols of text levels from a legend, and takes out any path that is marked in
    /// them.
    fn apply_legend(&mut self, given: Option<Legend>) {
        let mut texts: Vec<_> =
            self.documents.iter_mut().filter(|own| own.format == Format::Text).collect();
        let mut tiles = legend::SymbolCounts::new();
        for text in &texts {
            let cells = text.maps.iter().flat_map(|map| map.layers[0].cells.values());
            let symbols = cells.filter_map(|&id| text.kinds[id].origin.symbol());
            symbols
                .filter(|&it| it != PATH_SYMBOL)
                .for_each(|it| *tiles.entry(it).or_insert(0) += 1);
        }
        let Some(first) = texts.first() else { return };
        let legend = given
            .or_else(|| legend::near(&first.path, &tiles))
            .or_else(|| legend::built_in(&tiles));
        let Some(legend) = legend else { return };

        self.notes
            .push(format!("Names and roles are from the legend of {}", legend.path.display()));
        let missing = String::from_iter(legend::missing_from(&legend, &tiles));
        if !missing.is_empty() {
            self.notes.push(format!("The legend lacks {missing:?}, whose roles are guessed"));
        }
        for text in &mut texts {
            for (&symbol, words) in &legend.words {
                if let Some(tile_kind) = text.kinds.tile_kind_mut(&TileOrigin::Symbol(symbol)) {
                    (tile_kind.name, tile_kind.hints) =
                        (capitalised(Legend::name(words)), vec![Legend::hint(words)]);
                }
            }
            if !legend.words.contains_key(&PATH_SYMBOL) {
                extract_path(text);
            }
        }
    }

    fn load_images(&mut self, monitor: &Monitor) {
        let tile_kinds = self.documents.iter().flat_map(|document| document.kinds.tile_kinds());
        let wanted: BTreeSet<_> =
            tile_kinds.filter_map(|tile_kind| Some(&tile_kind.art.as_ref()?.image)).collect();
        for image in wanted.into_iter().take_while(|_| !monitor.is_cancelled()) {
            let decoded = match image {
                ImageSource::File(path) if !path.is_file() => {
                    Err(Error::new(path, "it is missing"))
                }
                ImageSource::File(path) => images::read(path, &Disk),
                ImageSource::Embedded(bytes) => {
                    png::decode(bytes).map_err(|f| f.in_file("an embedded image".as_ref()))
                }
            };
            match decoded {
                Ok(picture) => drop(self.images.insert(image.clone(), picture)),
                Err(error) => self
                    .notes
                    .push(format!("Some tiles are drawn as plain shapes, because of {error}")),
            }
        }
    }
}

fn open(file: &Path, is_in_folder: bool, monitor: &Monitor) -> Result<OpenedFile, Error> {
    if monitor.is_cancelled() {
        return Err(Error::new(file, "cancelled"));
    }
    let opened = level_files::open(file, None, &Disk)?;
    // With no legend to go by, any one line of prose would pass for a level.
    let is_one_line =
        |grids: &ParsedFile| grids.maps.iter().all(|it| it.layers[0].cells.size().height == 1);
    match &opened.levels {
        LevelFile::Grids(grids)
            if is_in_folder && opened.format == Format::Text && is_one_line(grids) =>
        {
            Err(Error::new(file, "it has only one line"))
        }
        _ => Ok(opened),
    }
}

/// Turns the cells that hold [`PATH_SYMBOL`] into empty ones, and records them as the level's path.
fn extract_path(text: &mut ParsedFile) {
    let Some(tile_kind) = text.kinds.tile_kind_mut(&TileOrigin::Symbol(PATH_SYMBOL)) else {
        return;
    };
    tile_kind.origin = TileOrigin::Empty;
    for map in &mut text.maps {
        let mark = |id| {
            if text.kinds[id].origin == TileOrigin::Empty { PathMark::On } else { PathMark::Off }
        };
        map.path = Some(map.layers[0].cells.map(mark));
    }
}

pub(crate) fn capitalised(words: &str) -> String {
    let mut letters = words.trim().chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
