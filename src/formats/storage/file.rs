//! Reading files however they were saved, and writing them without risk to the old contents.

use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::formats::Error;

/// The largest file that is read.
pub(crate) const MAX_BYTES: u64 = 256 << 20;

/// What to do when a file to be written already exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfExists {
    /// Leave it alone, and report an error.
    Refuse,
    /// Replace it.
    Replace,
}

/// Reads a whole file, unless it is larger than [`MAX_BYTES`].
pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let failed = |error| Error::io(path, "read", &error);
    let too_large = || Error::new(path, format_args!("it is larger than {} MB", MAX_BYTES >> 20));
    let file = fs::File::open(path).map_err(failed)?;
    if file.metadata().map_err(failed)?.len() > MAX_BYTES {
        return Err(too_large());
    }
    // A pipe has no length until it has been read.
    let mut bytes = Vec::new();
    file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() as u64 > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// Reads a text file in any common encoding. Lines end in `\n`, whatever they ended in.
pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    read(path).map(|bytes| decode(&bytes))
}

/// Decodes UTF-8, UTF-16 or, failing those, Windows-1252, and makes all line ends `\n`.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let encoding: &Encoding = match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => declared_encoding(bytes).unwrap_or(WINDOWS_1252),
    };
    // A byte-order mark overrides the guess.
    let (text, ..) = encoding.decode(bytes);
    // DOS editors end a file with Ctrl+Z.
    text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n")
}

/// The code page that an XML file says it is in.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    // A file that is not valid UTF-8 has been saved again by something that ignored its claim.
    Encoding::for_label(label.as_bytes()).filter(|found| found.output_encoding() != UTF_8)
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

fn write_with(
    path: &Path,
    if_exists: IfExists,
    fill: impl FnOnce(&mut fs::File) -> io::Result<()>,
) -> Result<(), Error> {
    let failed = |error: io::Error| match error.kind() {
        io::ErrorKind::AlreadyExists => Error::new(path, "it already exists"),
        _ => Error::io(path, "save", &error),
    };
    // Renaming over a link would replace the link, and not the file that it leads to.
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
    fn every_encoding_and_line_end_gives_the_same_text() {
        let utf16 = |order: fn(u16) -> [u8; 2], text: &str| -> Vec<u8> {
            text.encode_utf16().flat_map(order).collect()
        };
        let files = [
            "aé\nb\n".into(),
            "\u{feff}aé\r\nb\r\n".into(),
            b"a\xe9\rb\r\x1a".to_vec(),
            utf16(u16::to_le_bytes, "\u{feff}aé\r\nb\n"),
            utf16(u16::to_be_bytes, "\u{feff}aé\nb\n"),
            utf16(u16::to_le_bytes, "aé\nb\n"),
        ];
        for bytes in files {
            assert_eq!(decode(&bytes), "aé\nb\n", "{bytes:?}");
        }
    }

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
