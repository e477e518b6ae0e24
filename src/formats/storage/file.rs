//! Reading files in any encoding, and writing them atomically.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::links::{self, link_target};
use super::lock::{FolderLock, STAGED_LETTERS, STAGED_PREFIX};
use super::{embedded, folder};
use crate::formats::codecs::common::reader::{FileReader, MAX_FILE_BYTES};
use crate::formats::{Error, Fault, paths};

/// What to do when a file to be written already exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfExists {
    /// Leave it alone, and report an error.
    Refuse,
    /// Replace it.
    Replace,
}

/// The real files and the embedded ones, for handing to a codec.
pub(crate) struct Disk;

impl FileReader for Disk {
    fn read(&self, path: &Path) -> Result<Vec<u8>, Error> {
        read(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file() || embedded::contents(path).is_some()
    }

    fn exists(&self, path: &Path) -> bool {
        exists(path) || self.is_file(path)
    }

    fn files_in(&self, folder: &Path) -> Vec<PathBuf> {
        folder::files_in(folder).unwrap_or_default()
    }

    fn folders_in(&self, folder: &Path) -> Vec<PathBuf> {
        folder::folders_in(folder).into_iter().filter(|it| !it.is_symlink()).collect()
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        links::real_path(path)
    }
}

/// Reads a whole file, unless it is larger than [`MAX_FILE_BYTES`].
pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    if let Some(bytes) = embedded::contents(path) {
        return Ok(bytes.to_vec());
    }
    let failed = |error| Error::io(path, "read", &error);
    let too_large =
        || Error::new(path, format_args!("it is larger than {} MB", MAX_FILE_BYTES >> 20));
    let file = fs::File::open(path).map_err(failed)?;
    if file.metadata().map_err(failed)?.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    // A pipe has no length until it has been read.
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// Reads a text file in any common encoding. Lines end in `\n`, whatever they ended in.
pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    Disk.read_text(path)
}

/// Parses the text of a file, and adds the file's name to any fault.
pub(super) fn parse_text<T>(
    path: &Path,
    parse: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<T, Error> {
    parse(&read_text(path)?).map_err(|fault| fault.in_file(path))
}

/// Writes a file so that it is either whole and new, or untouched. A pipe or a device is written to.
pub(crate) fn write(path: &Path, bytes: &[u8], if_exists: IfExists) -> Result<(), Error> {
    write_holding(&FolderLock::of(path), path, bytes, if_exists)
}

/// The same, for a caller that has taken the lock already.
pub(super) fn write_holding(
    lock: &FolderLock,
    path: &Path,
    bytes: &[u8],
    if_exists: IfExists,
) -> Result<(), Error> {
    lock.tidy(&paths::folder_of(&link_target(path)));
    StagedFile::new(path, bytes)?.commit(if_exists)
}

/// Deletes a file.
pub(super) fn remove(path: &Path) -> Result<(), Error> {
    fs::remove_file(path).map_err(|error| Error::io(path, "delete", &error))
}

/// Whether writing to a path would take the place of something.
pub(crate) fn would_replace(path: &Path) -> bool {
    path.exists() && !is_stream(path)
}

/// Whether a path is a pipe or a device. `/dev/stdout` is one even if it leads to a plain file.
fn is_stream(path: &Path) -> bool {
    let is_descriptor =
        ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|it| path.starts_with(it));
    is_descriptor || fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir())
}

/// Makes a folder, and any that it is in.
pub(crate) fn create_folder(path: &Path) -> Result<(), Error> {
    fs::create_dir_all(path).map_err(|error| Error::io(path, "create", &error))
}

/// Whether there is a file or a folder at a path.
pub(crate) fn exists(path: &Path) -> bool {
    path.exists()
}

/// Whether there is a folder at a path.
pub(crate) fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

/// A file that has been written beside its place, and is deleted unless it is committed.
pub(super) struct StagedFile<'a> {
    path: &'a Path,
    bytes: &'a [u8],
    /// The new file, and the one whose place it takes. A pipe or a device has neither.
    renaming: Option<(TempPath, PathBuf)>,
}

impl<'a> StagedFile<'a> {
    pub fn new(path: &'a Path, bytes: &'a [u8]) -> Result<Self, Error> {
        if is_stream(path) {
            return Ok(Self { path, bytes, renaming: None });
        }
        let target = link_target(path);
        let permissions = fs::metadata(&target).ok().map(|old| old.permissions());
        // Renaming would replace even a file that may not be written, so that is tried first.
        let is_denied = |error: io::Error| error.kind() == io::ErrorKind::PermissionDenied;
        if fs::OpenOptions::new().write(true).open(&target).is_err_and(is_denied) {
            return Err(Error::new(path, "cannot save it: the file is read-only"));
        }
        let fill = || {
            let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
            let mut temporary = tempfile::Builder::new()
                .prefix(STAGED_PREFIX)
                .rand_bytes(STAGED_LETTERS)
                .make_in(folder.unwrap_or(Path::new(".")), |path| fs::File::create_new(path))?;
            permissions.map_or(Ok(()), |it| temporary.as_file().set_permissions(it))?;
            temporary.write_all(bytes)?;
            temporary.as_file().sync_all()?;
            Ok(temporary.into_temp_path())
        };
        let temporary = fill().map_err(|error| not_saved(path, &error))?;
        Ok(Self { path, bytes, renaming: Some((temporary, target)) })
    }

    /// Puts it in its place, in one step.
    pub fn commit(self, if_exists: IfExists) -> Result<(), Error> {
        let outcome = match (self.renaming, if_exists) {
            (None, _) => fs::File::options()
                .append(true)
                .open(self.path)
                .and_then(|mut it| it.write_all(self.bytes)),
            (Some((new, target)), IfExists::Refuse) => {
                new.persist_noclobber(target).map_err(|it| it.error)
            }
            (Some((new, target)), IfExists::Replace) => new.persist(target).map_err(|it| it.error),
        };
        outcome.map_err(|error| not_saved(self.path, &error))
    }
}

fn not_saved(path: &Path, error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::AlreadyExists => Error::new(path, "it already exists"),
        _ => Error::io(path, "save", error),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("level.txt");
        write(&path, b"old", IfExists::Refuse).unwrap();

        drop(StagedFile::new(&path, b"ne").unwrap());
        let full = not_saved(&path, &io::ErrorKind::StorageFull.into());
        assert!(full.to_string().ends_with("level.txt: cannot save it: the disk is full"));
        let refused = write(&path, b"new", IfExists::Refuse);
        assert!(refused.unwrap_err().to_string().ends_with("it already exists"));

        assert_eq!(read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
