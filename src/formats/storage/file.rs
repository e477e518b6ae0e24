//! Reading files in any encoding, and writing them atomically.

use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;

use super::embedded;
use crate::formats::codecs::common::reader::{FileReader, MAX_FILE_BYTES};
use crate::formats::{Error, Fault};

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

/// Writes a file so that it is either whole and new, or untouched.
pub(crate) fn write(path: &Path, bytes: &[u8], if_exists: IfExists) -> Result<(), Error> {
    write_with(path, if_exists, |file| file.write_all(bytes))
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

/// Fills a temporary file beside the target, and renames it over that.
fn write_with(
    path: &Path,
    if_exists: IfExists,
    fill: impl FnOnce(&mut fs::File) -> io::Result<()>,
) -> Result<(), Error> {
    let failed = |error: io::Error| match error.kind() {
        io::ErrorKind::AlreadyExists => Error::new(path, "it already exists"),
        _ => Error::io(path, "save", &error),
    };
    // The new file is renamed into place. A symbolic link is followed first, or the link itself
    // would be replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let permissions = fs::metadata(&target).ok().map(|old| old.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(Error::new(path, "cannot save it: the file is read-only"));
    }

    let mut temporary = tempfile::Builder::new()
        .prefix(".waytile-")
        .make_in(folder.unwrap_or(Path::new(".")), |path| fs::File::create_new(path))
        .map_err(failed)?;
    fill(temporary.as_file_mut()).map_err(failed)?;
    if let Some(permissions) = permissions {
        temporary.as_file().set_permissions(permissions).map_err(failed)?;
    }
    temporary.as_file().sync_all().map_err(failed)?;
    let renamed = match if_exists {
        IfExists::Refuse => temporary.persist_noclobber(&target),
        IfExists::Replace => temporary.persist(&target),
    };
    renamed.map(drop).map_err(|failure| failed(failure.error))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("level.txt");
        write(&path, b"old", IfExists::Refuse).unwrap();

        let full = write_with(&path, IfExists::Replace, |file| {
            file.write_all(b"ne")?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(
            full.unwrap_err().to_string().ends_with("level.txt: cannot save it: the disk is full")
        );
        let refused = write(&path, b"new", IfExists::Refuse);
        assert!(refused.unwrap_err().to_string().ends_with("it already exists"));

        assert_eq!(read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
