//! What the readers and writers of level editors' maps share.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::export::ExportPlan;
use crate::formats::codecs::png;
use crate::formats::paths;
use crate::game::Game;
use crate::generate::Example;
use crate::level::{Level, Route};
use crate::map::{ImageSource, Layer, Map, Tileset, WorldPlace};

/// The limit on any position or length in a map, in pixels. It keeps their sums finite.
pub(crate) const MAX_PIXEL: f64 = 1e9;

/// A map, and the route that was drawn on it.
#[derive(Clone, Debug)]
pub(crate) struct MapWithRoute {
    pub map: Map,
    pub route: Route,
    /// Where it lies among the other maps of its file, if they make a world.
    pub place: Option<WorldPlace>,
    /// The line of its file on which each of its layers begins, as far as that is known.
    pub layer_lines: Vec<Option<usize>>,
}

impl MapWithRoute {
    /// The map as a level of a game, with the path that names it: the file's, and for an LDtk
    /// project the level's name after that.
    pub fn into_example(self, file: &Path, game: &Game) -> Option<(PathBuf, Example)> {
        let path =
            if self.map.tool.has_projects() { file.join(&self.map.name) } else { file.into() };
        let mut example = example(&Arc::new(self.map), game)?;
        example.level.route = self.route;
        Some((path, example))
    }
}

/// A map as a level of a game, if the game has a reading.
pub(crate) fn example(map: &Arc<Map>, game: &Game) -> Option<Example> {
    let example = Example::new(&map.name, Level::new(game.structure_of(map)?));
    Some(Example { map: Some(Arc::clone(map)), ..example })
}

/// For each layer of `base`, the position in `map` of the same layer. Where several are alike, they
/// are paired in order. If both are from `one_file`, a layer that has been renamed is found too.
pub(crate) fn matching_layers(base: &Map, map: &Map, one_file: bool) -> Vec<Option<usize>> {
    type LayerTest<'a> = &'a dyn Fn(&Layer, &Layer) -> bool;
    let tests: [LayerTest<'_>; 3] = [
        &|old, new| one_file && old.id.is_some() && old.id == new.id,
        &|old, new| old.name == new.name,
        &|old, new| old.name.eq_ignore_ascii_case(&new.name),
    ];
    let mut free: Vec<_> = map.layers.iter().enumerate().collect();
    let mut matched = vec![None; base.layers.len()];
    for test in tests {
        for (old, found) in base.layers.iter().zip(&mut matched).filter(|(_, it)| it.is_none()) {
            let is_it = |new: &Layer| new.holds_the_same_as(old) && test(old, new);
            *found = free.iter().position(|(_, new)| is_it(new)).map(|at| free.remove(at).0);
        }
    }
    matched
}

/// Whether two names are the same but for their case and their punctuation, which a level editor
/// may have its own rules for.
pub(crate) fn is_named_like(a: &str, b: &str) -> bool {
    let letters =
        |name: &str| name.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "");
    letters(a) == letters(b)
}

/// The image of a tileset that Waytile has made.
pub(crate) struct PlannedSheet {
    pub path: PathBuf,
    pub columns: u32,
    pub rows: u32,
}

/// Plans the image that a tileset holds as a file beside the one at a path.
pub(crate) fn plan_sheet(
    tileset: &Tileset,
    beside: &Path,
    plan: &mut ExportPlan,
) -> Option<PlannedSheet> {
    let sheet = tileset.sheet.as_ref()?;
    let ImageSource::Embedded(bytes) = &sheet.image.source else { return None };
    let rows = png::dimensions(bytes)?.1 / tileset.tile_size.height.unsigned_abs();
    let path = paths::folder_of(beside).join(&tileset.name).with_added_extension("png");
    plan.share(&path, &**bytes);
    Some(PlannedSheet { path, columns: sheet.columns, rows })
}

#[cfg(test)]
mod tests;
