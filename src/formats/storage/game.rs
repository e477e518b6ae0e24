//! Games on disk: a RON file with its sprite sheet, the folder that holds those, or a VGDL file.

use std::path::Path;

use super::export::{Export, ExportItem, ExportOptions, ExportPlan};
use super::file::{self, Disk};
use super::{builtin, pieces};
use crate::formats::codecs::native::game_file::{self, FILE_NAME};
use crate::formats::codecs::native::packed_maps;
use crate::formats::codecs::{png, vgdl};
use crate::formats::paths::{self, absolute};
use crate::formats::{Error, Fault, Format};
use crate::game::{Game, GameDefinition};
use crate::generate::Example;

/// The copy of the example levels in a game's folder.
const EXAMPLES: &str = "examples.json";
/// The copy of the example maps, in a game of whole maps.
const MAPS: &str = "maps.json.gz";

/// Loads a built-in game by its name, or else a VGDL file, or a game's RON file or its folder.
pub fn load(name_or_path: &Path) -> Result<Game, Error> {
    if let Some(game) = name_or_path.to_str().and_then(builtin::game) {
        return game;
    }
    if !name_or_path.exists() {
        let names = Vec::from_iter(builtin::names()).join(", ");
        let cause =
            format!("there is no such game; give a game's RON or VGDL file, or one of {names}");
        return Err(Error::new(name_or_path, cause));
    }
    let path = if name_or_path.is_dir() { &name_or_path.join(FILE_NAME) } else { name_or_path };
    let text = file::read_text(path)?;
    if is_meant_as_vgdl(path, &text) {
        return vgdl::parse(&absolute(path), &text, &Disk)
            .map_err(|error| error.fault.in_file(path));
    }
    Ok(game_file::parse(path, &text, &Disk)?.with_pieces(pieces::read(&pieces::path_for(path))?))
}

/// Whether to parse a file as VGDL and not as RON. It matters for a broken file too, whose error
/// should be that of the language it was meant to be in.
fn is_meant_as_vgdl(path: &Path, text: &str) -> bool {
    let looks_like_ron = text.trim_start().starts_with(['(', '/']);
    let is_named_so = ["vgdl", "txt"].iter().any(|ending| paths::has_extension(path, ending));
    vgdl::is_game(text) || is_named_so && !looks_like_ron
}

/// Whether a path is a game's RON file, or the folder that holds one, or is named as a VGDL file.
pub(crate) fn is_at(path: &Path) -> bool {
    ["ron", "vgdl"].iter().any(|it| paths::has_extension(path, it))
        || path.join(FILE_NAME).is_file()
}

/// Plans a game's folder: the file of its `definition`, its art and a copy of its examples.
pub(crate) fn plan_folder(
    game: &Game,
    mut definition: GameDefinition,
    examples: &[Example],
    folder: &Path,
) -> Result<ExportPlan, Error> {
    let mut plan = ExportPlan::default();
    if game.maps().is_empty() {
        let items: Vec<ExportItem> = examples.iter().cloned().map(ExportItem::from).collect();
        let options = ExportOptions { route: true, ..ExportOptions::default() };
        let export = Export { game, format: Format::Json, options: &options };
        plan = export.to_file(&items, definition.starter_levels.insert(folder.join(EXAMPLES)))?;
    } else {
        packed_maps::plan_examples(
            game.maps(),
            definition.maps.insert(folder.join(MAPS)),
            &Disk,
            &mut plan,
        )?;
    }
    let in_folder = |fault: Fault| fault.in_file(folder);
    plan.add(
        &folder.join(&definition.art.sheet),
        png::encode(game.art().sheet()).map_err(in_folder)?,
    );
    plan.add(
        &folder.join(game_file::FILE_NAME),
        game_file::print(definition, folder).map_err(in_folder)?,
    );
    Ok(plan)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unknown_name_lists_the_games() {
        assert!(load(Path::new("diger")).unwrap_err().to_string().contains("digger, platformer"));
    }
}
