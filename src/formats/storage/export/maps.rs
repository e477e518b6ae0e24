//! Making sure that each level has a map that can be written, in a format that shows one.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use super::{Export, ExportItem, ExportPlan};
use crate::art::ArtGenerator;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::one_layer::{PlainMaps, is_in_own_art};
use crate::formats::storage::file::Disk;
use crate::formats::storage::level_files;
use crate::formats::{Error, Format};
use crate::game::Role;
use crate::level::Markers;
use crate::map::{AuthoringTool, Map};

/// Levels with their maps, and the maps that those may have tilesets and objects of.
type ItemsWithMaps<'a> = (Cow<'a, [ExportItem]>, Cow<'a, [Arc<Map>]>);

impl<'e> Export<'e> {
    /// The items, each with the map to write, if the format has a use for one. `base` is the file
    /// that they go into.
    pub(super) fn with_maps<'a>(
        &self,
        items: &'a [ExportItem],
        base: Option<&Path>,
        path: &Path,
        files: &dyn FileReader,
        plan: &mut ExportPlan,
    ) -> Result<ItemsWithMaps<'a>, Error>
    where
        'e: 'a,
    {
        let shows_art = self.format.has_layers() || self.format == Format::Png;
        let whole =
            (shows_art && self.game.reading().is_some()).then(|| self.with_whole_maps(items, plan));
        match (whole.flatten(), self.format.authoring_tool()) {
            (Some(items), _) => Ok((items.into(), self.game.maps().into())),
            (None, Some(AuthoringTool::Godot)) => Err(self.why_no_scene(path)),
            (None, Some(tool)) => self.with_plain_maps(items, tool, base, path, files, plan),
            (None, None) => Ok((items.into(), Cow::default())),
        }
    }

    /// A scene needs a project's tile sets and scenes, so it cannot be written in plain shapes.
    fn why_no_scene(&self, path: &Path) -> Error {
        let mut scenes = self.game.maps().iter().filter(|it| it.tool == AuthoringTool::Godot);
        match scenes.find(|it| !Disk.is_file(&it.file)) {
            Some(example) => {
                Error::new(&example.file, "a new scene is made from it, and it is missing")
            }
            None => Error::new(path, "only a game that was made from Godot scenes can write one"),
        }
    }

    /// The items with the maps of a game that has a reading, if the format can hold those.
    fn with_whole_maps(
        &self,
        items: &[ExportItem],
        plan: &mut ExportPlan,
    ) -> Option<Vec<ExportItem>> {
        let art_generator = ArtGenerator::new(self.game);
        let with_map = |item: &ExportItem| {
            Some(ExportItem { map: Some(self.map_for(item, &art_generator)?), ..item.clone() })
        };
        let items: Vec<_> = items.iter().map(with_map).collect::<Option<_>>()?;
        let maps = || items.iter().filter_map(|item| item.map.as_deref());
        if let Some(cause) = maps().find_map(|map| self.why_not_whole(map)) {
            plan.note(format!("{cause}, so only the structure is written, in plain shapes"));
            return None;
        }
        maps().flat_map(|map| &map.left_out).for_each(|cause| plan.note(cause));
        if let Some(start) = self.start_object() {
            let has_none = |it: &&ExportItem| {
                it.level()
                    .tiles()
                    .cells_where(|it| self.game.has_role(it, Role::Start))
                    .next()
                    .is_none()
            };
            for name in items.iter().filter(has_none).map(|it| &it.example.name) {
                plan.note(format!("{name} has no \"{start}\", so its start was only assumed. Place one, unless the player comes in from another level"));
            }
        }
        let is_marked = |item: &ExportItem| item.level().markers != Markers::default();
        if self.format.has_layers() && items.iter().any(is_marked) {
            plan.note(
                "A map has only the game's own objects, so start and goal markers are left out",
            );
        }
        Some(items)
    }

    /// The kind of object that marks the start in the game's maps, if one does.
    fn start_object(&self) -> Option<&str> {
        let reading = self.game.reading()?;
        let mut maps = self.game.maps().iter();
        maps.find_map(|map| Some(reading.objects_with(map, Role::Start).next()?.kind(map)))
    }

    /// The items with maps that are made from their levels alone.
    fn with_plain_maps<'a>(
        &self,
        items: &[ExportItem],
        tool: AuthoringTool,
        base: Option<&Path>,
        path: &Path,
        files: &dyn FileReader,
        plan: &mut ExportPlan,
    ) -> Result<ItemsWithMaps<'a>, Error> {
        let Self { game, options, .. } = *self;
        let sources =
            game.reading().map_or_else(|| level_files::maps_of_game(game, tool), |_| Vec::new());
        // No level can be added to a project from before levels had ids.
        let is_usable = |map: &Map| !tool.has_projects() || map.place_in_file.level_id.is_some();
        let sources = Vec::from_iter(sources.into_iter().filter(is_usable).map(Arc::new));
        let maker = PlainMaps { game, tool, layer: options.layer.as_deref(), sources: &sources };
        let read = |base| self.format.codec().read(&level_files::input(base, None, files)?);
        let in_base = base.map(read).transpose()?.map(|it| it.into_maps()).unwrap_or_default();
        let in_base = in_base.iter().map(|it| &it.map);
        let with_map = |item: &ExportItem| {
            let name = base.and_then(|base| item.name_in(base, files));
            let replaced =
                in_base.clone().find(|it| !tool.has_projects() || Some(&it.name) == name.as_ref());
            let map = match replaced {
                Some(old) => maker.changed_map(old, item.level()),
                None => maker.new_map(item.level(), in_base.clone().next()),
            };
            let map = map.map_err(|fault| match tool.has_projects() {
                true => fault.within(format_args!("level {:?}", item.example.name)),
                false => fault,
            });
            let map = map.map_err(|fault| fault.in_file(base.unwrap_or(path)))?;
            if maker.lacks_designers_tiles(&map) {
                plan.note(
                    "The maps that this game was made from cannot be read, so its own art is used",
                );
            }
            Ok(ExportItem { map: Some(Arc::new(map)), is_plain: true, ..item.clone() })
        };
        let items: Vec<_> = items.iter().map(with_map).collect::<Result<_, Error>>()?;
        Ok((items.into(), sources.into()))
    }

    /// A map that has the item's structure. It is the item's own map, or its source, or the base,
    /// redrawn where the structure differs. With none of those, a new one is drawn.
    fn map_for(&self, item: &ExportItem, art_generator: &ArtGenerator) -> Option<Arc<Map>> {
        let base = self
            .options
            .base
            .as_ref()
            .filter(|_| self.format.has_layers() && !self.format.holds_many());
        let read = || {
            let mut opened =
                item.source.iter().chain(base).filter_map(|it| level_files::open_maps(it).ok());
            let map = opened.find(|it| it.len() == 1 && !is_in_own_art(&it[0].map))?.pop()?.map;
            Some(Arc::new(map))
        };
        match item.map.clone().or_else(read) {
            Some(map) if self.game.is_structure_of(item.level(), &map) => Some(map),
            Some(map) => Some(Arc::new(art_generator.redraw(&map, item.level(), 0))),
            None => art_generator.draw(item.level(), 0).map(Arc::new),
        }
    }

    /// Why a map cannot be written whole, if it cannot.
    fn why_not_whole(&self, map: &Map) -> Option<String> {
        if self.format.authoring_tool()? != map.tool {
            let format = self.format.title();
            return Some(format!("A {format} cannot hold the layers of another editor's maps"));
        }
        let is_gone = self.options.base.is_none() && !Disk.is_file(&map.file);
        let file = map.file.display();
        is_gone.then(|| format!("{file}, which has the layers and the tilesets, is missing"))
    }
}
