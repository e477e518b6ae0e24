//! What went wrong with a file: which one, where in it, and why.

use std::fmt;
use std::path::{Path, PathBuf};

/// A file that could not be read or written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}: {fault}", path.display())]
#[non_exhaustive]
pub struct Error {
    /// The file or folder.
    pub path: PathBuf,
    /// What is wrong with it.
    pub fault: Fault,
}

impl Error {
    /// A fault of the file as a whole.
    pub(crate) fn new(path: &Path, cause: impl fmt::Display) -> Self {
        Fault::new(cause).in_file(path)
    }

    /// A failure of the operating system, while `doing` something like "read" or "save".
    pub(crate) fn io(path: &Path, doing: &str, error: &std::io::Error) -> Self {
        use std::io::ErrorKind::*;
        let reason = match error.kind() {
            NotFound => "there is no such file or folder".to_owned(),
            PermissionDenied => "permission denied".to_owned(),
            ReadOnlyFilesystem => "the disk is read-only".to_owned(),
            StorageFull | QuotaExceeded => "the disk is full".to_owned(),
            IsADirectory => "it is a folder".to_owned(),
            NotADirectory => "part of the path is not a folder".to_owned(),
            _ => error.to_string(),
        };
        Self::new(path, format_args!("cannot {doing} it: {reason}"))
    }
}

/// Something wrong with a file's contents.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct Fault {
    /// Where it is, unless it concerns the whole.
    pub place: Option<Place>,
    /// What is wrong, in words for the file's owner.
    pub cause: String,
}

/// A position in a text file, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The line.
    pub line: usize,
    /// The character in that line, unless the fault concerns all of it.
    pub column: Option<usize>,
}

impl Fault {
    /// A fault of the contents as a whole.
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { place: None, cause: cause.to_string() }
    }

    /// A fault of one line.
    pub(crate) fn on_line(line: usize, cause: impl fmt::Display) -> Self {
        Self { place: Some(Place { line, column: None }), ..Self::new(cause) }
    }

    /// A fault of one character.
    pub(crate) fn at(line: usize, column: usize, cause: impl fmt::Display) -> Self {
        Self { place: Some(Place { line, column: Some(column) }), ..Self::new(cause) }
    }

    /// A fault with a line if one is known. Elements read from XML have one, and those from JSON do
    /// not.
    pub(crate) fn near(line: Option<usize>, cause: impl fmt::Display) -> Self {
        Self { place: line.map(|line| Place { line, column: None }), ..Self::new(cause) }
    }

    /// Names the part of the file that it is in, such as a layer.
    pub(crate) fn within(self, part: impl fmt::Display) -> Self {
        Self { cause: format!("{part}: {}", self.cause), ..self }
    }

    /// Names the file that the contents came from.
    pub(crate) fn in_file(self, path: &Path) -> Error {
        Error { path: path.to_owned(), fault: self }
    }
}

impl From<ron::error::SpannedError> for Fault {
    fn from(error: ron::error::SpannedError) -> Self {
        Self::at(error.span.start.line, error.span.start.col, error.code)
    }
}

impl From<serde_json::Error> for Fault {
    fn from(error: serde_json::Error) -> Self {
        let message = error.to_string();
        let cause = match message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause) {
            _ if error.is_eof() => "the file ends too soon",
            "recursion limit exceeded" => "it is nested more than 128 deep",
            cause => cause,
        };
        match error.line() {
            0 => Self::new(cause),
            line => Self::at(line, error.column().max(1), cause),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Some(Place { line, column: Some(column) }) => {
                write!(f, "line {line}, column {column}: ")?;
            }
            Some(Place { line, column: None }) => write!(f, "line {line}: ")?,
            None => {}
        }
        f.write_str(&self.cause)
    }
}

impl From<crate::vgdl::CompileError> for Fault {
    fn from(error: crate::vgdl::CompileError) -> Self {
        Self::near(error.line, error.cause)
    }
}
