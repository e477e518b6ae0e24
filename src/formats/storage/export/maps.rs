//! Making sure that each level of a game with a reading has a map that can be written.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Export, ExportItem, ExportPlan};
use crate::art::ArtGenerator;
use crate::formats::Format;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::storage::file::Disk;
use crate::formats::storage::level_files;
use crate::level::Markers;
use crate::map::{Map, MapEditor};

impl Export<'_> {
    /// The items, each with the whole map to write. If the maps cannot be written in this format
    /// they are dropped, and the levels are then written in plain shapes.
    pub(super) fn with_maps<'a>(
        &self,
        items: &'a [ExportItem],
        plan: &mut ExportPlan,
    ) -> Cow<'a, [ExportItem]> {
        let shows_art = self.format.has_layers() || self.format == Format::Png;
        if self.game.reading().is_none() || !shows_art {
            return Cow::Borrowed(items);
        }
        let art_generator = ArtGenerator::new(self.game);
        let with_map = |item: &ExportItem| ExportItem {
            map: self.map_for(item, &art_generator),
            ..item.clone()
        };
        let mut items: Vec<_> = items.iter().map(with_map).collect();
        let maps = || items.iter().filter_map(|item| item.map.as_deref());
        if let Some(cause) = maps().find_map(|map| self.why_not_whole(map)) {
            plan.note(format!("{cause}, so only the structure is written, in plain shapes"));
            items.iter_mut().for_each(|item| item.map = None);
        } else {
            maps().flat_map(|map| &map.left_out).for_each(|cause| plan.note(cause));
            let is_marked = |item: &ExportItem| item.level().markers != Markers::default();
            if self.format.has_layers() && items.iter().any(is_marked) {
                plan.note(
                    "A map has only the game's own objects, so start and goal markers are left out",
                );
            }
        }
        Cow::Owned(items)
    }

    /// A map that has the item's structure. It is the item's own map, or its source, or the base,
    /// redrawn where the structure differs. With none of those, a new one is drawn.
    fn map_for(&self, item: &ExportItem, art_generator: &ArtGenerator) -> Option<Arc<Map>> {
        let base = self
            .options
            .base
            .as_ref()
            .filter(|_| self.format.map_editor() == Some(MapEditor::Tiled));
        let read = || {
            let mut opened =
                item.source.iter().chain(base).filter_map(|it| level_files::open_maps(it).ok());
            Some(Arc::new(opened.find(|levels| levels.len() == 1)?.pop()?.map))
        };
        match item.map.clone().or_else(read) {
            Some(map) if self.game.is_structure_of(item.level(), &map) => Some(map),
            Some(map) => Some(Arc::new(art_generator.redraw(&map, item.level(), 0))),
            None => art_generator.draw(item.level(), 0).map(Arc::new),
        }
    }

    /// Why a map cannot be written whole, if it cannot.
    fn why_not_whole(&self, map: &Map) -> Option<String> {
        if self.format.map_editor()? != map.tool {
            let format = self.format.title();
            return Some(format!("A {format} cannot hold the layers of another editor's maps"));
        }
        let is_gone = self.options.base.is_none() && !Disk.is_file(&map.file);
        let file = map.file.display();
        is_gone.then(|| format!("{file}, which has the layers and the tilesets, is missing"))
    }
}
