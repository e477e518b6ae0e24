//! Making sure that each level of a game with a reading has a map that can be written.

use std::borrow::Cow;

use super::{Export, Item, Plan};
use crate::map::Map;

impl Export<'_> {
    /// The items with the maps to write. One that has none is written in plain shapes.
    pub(super) fn with_maps<'a>(&self, items: &'a [Item], plan: &mut Plan) -> Cow<'a, [Item]> {
        if self.game.reading().is_none() || !self.format.has_layers() {
            return Cow::Borrowed(items);
        }
        let mut items = items.to_vec();
        let maps = items.iter().filter_map(|item| item.map.as_deref());
        if let Some(cause) = maps.clone().find_map(|map| self.obstacle(map)) {
            plan.note(format!("{cause}, so only the structure is written, in plain shapes"));
            items.iter_mut().for_each(|item| item.map = None);
        }
        Cow::Owned(items)
    }

    /// Why a map cannot be written whole, if it cannot.
    fn obstacle(&self, map: &Map) -> Option<String> {
        if self.format.tool() != Some(map.tool) {
            return Some(format!(
                "The game's maps are another editor's than a {}",
                self.format.title()
            ));
        }
        let is_gone = self.options.base.is_none() && !map.file.is_file();
        is_gone.then(|| {
            format!("{}, which has the layers and tilesets, is missing", map.file.display())
        })
    }
}
