//! Example levels, from a file or from a folder.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Error, text};
use crate::game::Game;
use crate::generate::Example;

/// The levels that could be read from a path.
#[derive(Clone, Debug, Default)]
pub struct Loaded {
    /// Each level, with the file that it came from.
    pub examples: Vec<(PathBuf, Example)>,
    /// The files in a folder that are not levels, and why not.
    pub skipped: Vec<Error>,
}

/// Reads one level, or every level in a folder, in order of name.
///
/// A file in a folder that is no level is skipped. A folder with no level at all is an error.
pub fn load(path: &Path, game: &Game) -> Result<Loaded, Error> {
    if !path.is_dir() {
        let examples = vec![(path.to_owned(), text::read_example(path, game)?)];
        return Ok(Loaded { examples, skipped: Vec::new() });
    }
    let mut loaded = Loaded::default();
    for file in files_in(path)? {
        match text::read_example(&file, game) {
            Ok(example) => loaded.examples.push((file, example)),
            Err(error) => loaded.skipped.push(error),
        }
    }
    if loaded.examples.is_empty() {
        let reason = loaded.skipped.first().map(|first| format!(" ({first})")).unwrap_or_default();
        return Err(Error::new(
            path,
            format!("there is no {} level in this folder{reason}", game.name()),
        ));
    }
    Ok(loaded)
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut files: Vec<_> = (entries.map_err(|error| Error::io(folder, "read", &error))?)
        .into_iter()
        .filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
        .map(|entry| entry.path())
        .filter(|path| path.is_file())
        .collect();
    files.sort_by_cached_key(|path| (natural_order(path), path.clone()));
    Ok(files)
}

/// A key that sorts "Level 2" before "Level 10", by padding each number with zeros.
fn natural_order(path: &Path) -> String {
    let name: Vec<_> = path.file_name().unwrap_or_default().to_string_lossy().chars().collect();
    let runs = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| match String::from_iter(run) {
        number if run[0].is_ascii_digit() => format!("{number:0>20}"),
        words => words.to_lowercase(),
    })
    .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::game;

    #[test]
    fn a_folder_gives_its_levels_in_order_and_skips_the_rest() {
        let folder = tempfile::tempdir().unwrap();
        let empty = load(folder.path(), game("digger")).unwrap_err();
        assert_eq!(empty.fault.cause, "there is no digger level in this folder");

        for (name, text) in [("L10.txt", "MG\nbb"), ("L2.txt", "GM\nbb"), ("README", "Hello")] {
            fs::write(folder.path().join(name), text).unwrap();
        }
        let loaded = load(folder.path(), game("digger")).unwrap();
        let names: Vec<_> = loaded.examples.iter().map(|(_, example)| &example.name).collect();
        assert_eq!(names, ["L2", "L10"]);
        assert!(loaded.skipped[0].path.ends_with("README"));
    }
}
