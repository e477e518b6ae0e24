//! What is wrong with a VGDL text, and on which line.

use std::fmt;

/// Something in a VGDL text that cannot be understood, or is not supported.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CompileError {
    /// Counted from 1. There is none if the error concerns the whole text.
    pub line: Option<usize>,
    pub cause: String,
}

impl CompileError {
    pub(super) fn on_line(line: usize, cause: impl fmt::Display) -> Self {
        Self { line: Some(line), cause: cause.to_string() }
    }
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}
