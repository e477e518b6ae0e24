//! A game's RON file and its sprite sheet.

use std::path::{Path, PathBuf};

use super::packed_maps;
use super::versioned::{self, VersionedFormat};
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::png;
use crate::formats::{Error, Fault, paths};
use crate::game::{Game, GameDefinition};

/// The name of the RON file in a game's folder.
pub(crate) const FILE_NAME: &str = "game.ron";

/// Version 2 added the reading. A game without one is played and exported as it always was.
const FORMAT: VersionedFormat<GameDefinition> =
    VersionedFormat { noun: "game", migrations: &[versioned::deserialize, versioned::deserialize] };
const _: () = assert!(FORMAT.version() == GameDefinition::VERSION);

/// Makes a game from the text of its file, getting its sheet and its maps from `files`.
pub(crate) fn parse(path: &Path, text: &str, files: &dyn FileReader) -> Result<Game, Error> {
    let definition = definition(path, text)?;
    let sheet_path = path.with_file_name(&definition.art.sheet);
    let sheet =
        png::decode(&files.read(&sheet_path)?).map_err(|fault| fault.in_file(&sheet_path))?;
    let maps = definition
        .maps
        .as_deref()
        .map(|path| packed_maps::load_examples(path, files))
        .transpose()?;
    let game = Game::new(definition, sheet).map_err(|error| Error::new(path, error))?;
    Ok(game.with_maps(maps.unwrap_or_default()))
}

/// What the file says, with its paths made absolute, and without the files that it names.
pub(crate) fn definition(path: &Path, text: &str) -> Result<GameDefinition, Error> {
    let mut definition = FORMAT.parse(text).map_err(|fault| fault.in_file(path))?;
    let folder = paths::folder_of(path);
    paths_in(&mut definition)
        .for_each(|own| *own = paths::resolve(&folder, &own.to_string_lossy()));
    Ok(definition)
}

/// The text of the file of a game in this folder.
pub(crate) fn print(mut definition: GameDefinition, folder: &Path) -> Result<String, Fault> {
    paths_in(&mut definition).for_each(|own| *own = paths::relative(folder, own).into());
    // At depth 2 each tile gets a line of its own. The rules of a reading are nested more deeply,
    // so their line breaks are added by hand.
    let text =
        FORMAT.print_to_depth(&GameDefinition { version: FORMAT.version(), ..definition }, 2)?;
    Ok(text
        .replace("[(what: \"", "[\n            (what: \"")
        .replace("), (what: \"", "),\n            (what: \""))
}

/// The paths that are absolute in memory, and relative in the file.
fn paths_in(definition: &mut GameDefinition) -> impl Iterator<Item = &mut PathBuf> {
    let sources = definition.source.iter_mut().flat_map(|source| &mut source.paths);
    sources.chain(&mut definition.starter_levels).chain(&mut definition.maps)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHEET: &[u8] = include_bytes!("../../../../tilesets/digger/sheet.png");
    const GAME: &str = r##"(
        version: 1, name: "tiny", title: "Tiny", default_size: (width: 4, height: 4),
        movement: Jumping(arcs: ["UF"], goal: RightEdge),
        tiles: [(symbol: '.', name: "Air", role: Open), (symbol: 'X', name: "Rock", role: Solid, look: Sprite(1))],
        structures: [(name: "Slab", rows: ["XX"])],
        art: (sheet: "s.png", tile_size: 16, background: "#000000", player: (stand: 0)),
    )"##;

    struct SheetOnly;

    impl FileReader for SheetOnly {
        fn read(&self, _: &Path) -> Result<Vec<u8>, Error> {
            Ok(SHEET.to_vec())
        }

        fn is_file(&self, _: &Path) -> bool {
            true
        }
    }

    fn fault_after_replacing(old: &str, new: &str) -> String {
        let text = GAME.replace(old, new);
        parse(Path::new("g.ron"), &text, &SheetOnly).unwrap_err().to_string()
    }

    #[test]
    fn faults_in_a_definition_are_named() {
        let cases = [
            ("version: 1", "version: 9, novelty: 1", "this is a version 9 game"),
            ("\"UF\"", "\"UX\"", "line 3"),
            ("symbol: 'X'", "symbol: '.'", "two tiles have the symbol '.'"),
            ("role: Open", "role: Solid", "no tile has the role Open"),
            ("Sprite(1)", "Sprite(9999)", "\"Rock\" uses sprite 9999"),
            ("[\"XX\"]", "[\"XX\", \"X\"]", "\"Slab\" must be equally long"),
            ("[\"XX\"]", "[\"XY\"]", "the symbol 'Y', which no tile has"),
            ("tile_size: 16", "tile_size: 0", "tile_size"),
            ("width: 4", "width: 0", "has no cells"),
        ];
        for (old, new, expected) in cases {
            let fault = fault_after_replacing(old, new);
            assert!(fault.starts_with("g.ron: ") && fault.contains(expected), "{fault}");
        }
    }
}
