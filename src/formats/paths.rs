//! Working with paths and file names, without looking at the disk.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

/// The longest name that is made for a file, in characters. File systems allow 255 bytes and a
/// character may take four, so this leaves room for a number and an extension.
const MAX_NAME: usize = 56;

/// A folder that is on no disk. The files that are embedded in the program have paths inside it.
const BUILT_IN_FOLDER: &str = ".waytile-built-in";

/// The path that stands for an embedded file.
pub(crate) fn built_in(embedded: &Path) -> PathBuf {
    absolute(&Path::new("/").join(BUILT_IN_FOLDER).join(embedded))
}

/// The embedded file that a path stands for, if it does. Whatever comes before the folder is
/// ignored, so that the path still holds in a project that has moved.
pub(crate) fn embedded_part(path: &Path) -> Option<&Path> {
    let folder = path.ancestors().find(|folder| folder.ends_with(BUILT_IN_FOLDER))?;
    path.strip_prefix(folder).ok()
}

/// A path from the root, with no `.` or `..` in it. The file need not exist.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let whole = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    whole.components().fold(PathBuf::new(), |mut plain, part| {
        if part == std::path::Component::ParentDir {
            plain.pop();
        } else {
            plain.push(part);
        }
        plain
    })
}

/// Whether the path ends in this extension, in either case.
pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// The folder that holds a file.
pub(crate) fn folder_of(file: &Path) -> PathBuf {
    let mut folder = absolute(file);
    folder.pop();
    folder
}

/// A file's name without its extension.
pub(crate) fn stem(file: &Path) -> String {
    file.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The absolute form of a path that is written in a file in this folder.
pub(crate) fn resolve(folder: &Path, written: &str) -> PathBuf {
    absolute(&folder.join(written.replace('\\', "/")))
}

/// A path relative to a folder, with forward slashes, as a file in that folder holds it.
pub(crate) fn relative(folder: &Path, target: &Path) -> String {
    let target = absolute(target);
    let path = pathdiff::diff_paths(&target, absolute(folder)).unwrap_or(target);
    let written = path.to_string_lossy().replace('\\', "/");
    if written.is_empty() { ".".to_owned() } else { written }
}

/// A path from the working folder, to show to somebody who is in it.
pub(crate) fn from_here(path: &Path) -> PathBuf {
    relative(Path::new("."), path).into()
}

/// Whether a written path stays inside the folder that it starts from.
pub(crate) fn stays_inside(written: &str) -> bool {
    !written.is_empty()
        && !written.contains([':', '\\'])
        && Path::new(written).components().all(|part| matches!(part, Component::Normal(_)))
}

/// Any text as a safe file name: no separators, no dots, and not too long.
pub(crate) fn file_name(name: &str) -> String {
    let sanitise = |c: char| if c.is_alphanumeric() || " -_()".contains(c) { c } else { '_' };
    let name: String = name.trim().chars().take(MAX_NAME).map(sanitise).collect();
    match name {
        name if name.is_empty() => "level".to_owned(),
        name if is_device(&name) => name + "_",
        name => name,
    }
}

/// Whether Windows takes a name for a device, whatever extension follows it.
fn is_device(name: &str) -> bool {
    matches!(
        name.to_ascii_lowercase().as_bytes(),
        b"con"
            | b"prn"
            | b"aux"
            | b"nul"
            | [b'c', b'o', b'm', b'0'..=b'9']
            | [b'l', b'p', b't', b'0'..=b'9']
    )
}

/// Makes names unique by numbering repeats. Case is ignored, as it is by many file systems.
#[derive(Debug, Default)]
pub(crate) struct UniqueNames(BTreeSet<String>);

impl UniqueNames {
    /// The name or, if that is taken, the name with a separator and a number.
    pub fn claim(&mut self, name: &str, separator: char) -> String {
        let (mut unique, mut number) = (name.to_owned(), 1);
        while !self.0.insert(unique.to_lowercase()) {
            // After 100 tries the numbers skip ahead, or thousands of equal names would take
            // quadratic time.
            number = if number < 100 { number + 1 } else { number + self.0.len() };
            unique = format!("{name}{separator}{number}");
        }
        unique
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_cannot_leave_their_folder_or_collide() {
        assert_eq!(file_name("../up/é.txt"), "___up_é_txt");
        assert_eq!(file_name("  "), "level");
        let mut names = UniqueNames::default();
        assert_eq!(["a", "A", "a"].map(|name| names.claim(name, ' ')), ["a", "A 2", "a 3"]);
    }

    #[test]
    fn no_level_is_named_after_a_windows_device() {
        assert_eq!(["Aux", "com1", "Console"].map(file_name), ["Aux_", "com1_", "Console"]);
    }
}
