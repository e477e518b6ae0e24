//! Listing the files of a folder.

use std::fs;
use std::path::{Path, PathBuf};

use crate::formats::Error;

/// The files in a folder, but for hidden ones, in the order in which a person would sort them.
pub(crate) fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    entries(folder, Path::is_file)
}

/// The same for the folders in it. One that cannot be read has none.
pub(super) fn folders_in(folder: &Path) -> Vec<PathBuf> {
    entries(folder, Path::is_dir).unwrap_or_default()
}

fn entries(folder: &Path, is_wanted: fn(&Path) -> bool) -> Result<Vec<PathBuf>, Error> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut files: Vec<_> = (entries.map_err(|error| Error::io(folder, "read", &error))?)
        .into_iter()
        .filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
        .map(|entry| entry.path())
        .filter(|path| is_wanted(path))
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
