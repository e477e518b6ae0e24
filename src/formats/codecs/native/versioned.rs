//! Waytile's own RON files, which begin with the version of their format.
//!
//! A file of any older version is migrated as it is read. Only the present version is written.

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::formats::Fault;

/// One of Waytile's own kinds of file, whose newest version is read into a `T`.
pub(crate) struct VersionedFormat<T: 'static> {
    /// What to call such a file in a message.
    pub noun: &'static str,
    /// How to read each older version, from 1 up. The version that is written is one more than
    /// their number, so add one whenever an older Waytile could no longer read what this one
    /// writes.
    pub migrations: &'static [Migration<T>],
}

/// Reads the text of an older file into the present layout. If the layout has only gained fields
/// that have defaults, this is [`deserialize`]. Otherwise it reads the old layout and converts it.
pub(crate) type Migration<T> = fn(&str) -> Result<T, Fault>;

impl<T> VersionedFormat<T> {
    /// The version that is written.
    pub const fn version(&self) -> u32 {
        self.migrations.len() as u32 + 1
    }
}

impl<T: Serialize + DeserializeOwned> VersionedFormat<T> {
    pub fn print(&self, file: &T) -> Result<String, Fault> {
        self.print_to_depth(file, usize::MAX)
    }

    /// Whatever is nested more deeply than `depth` stays on one line.
    pub fn print_to_depth(&self, file: &T, depth: usize) -> Result<String, Fault> {
        let style = PrettyConfig::new().depth_limit(depth).new_line("\n");
        Ok(options().to_string_pretty(file, style).map_err(Fault::new)? + "\n")
    }

    pub fn parse(&self, source: &str) -> Result<T, Fault> {
        let (noun, version, newest) = (self.noun, self.version_of(source)?, self.version());
        if version == newest {
            return deserialize(source);
        }
        if version > newest {
            return Err(Fault::new(format!(
                "this is a version {version} {noun}, from a newer Waytile; \
                 this one reads up to version {newest}"
            )));
        }
        let migration = version.checked_sub(1).and_then(|at| self.migrations.get(at as usize));
        migration.ok_or_else(|| Fault::new(format!("no {noun} has the version {version}")))?(source)
    }

    /// Read first, so that a newer file is refused for its version and not for a new field.
    fn version_of(&self, source: &str) -> Result<u32, Fault> {
        #[derive(Deserialize)]
        struct Header {
            version: u32,
        }

        let noun = self.noun;
        let header = options().from_str::<Header>(source).map_err(|error| match error.code {
            ron::Error::ExpectedNamedStructLike("Header")
            | ron::Error::MissingStructField { .. } => {
                Fault::new(format!("it is not a Waytile {noun}, which begins with `(version: ...`"))
            }
            ron::Error::ExpectedStringEnd | ron::Error::Eof => Fault::new("the file ends too soon"),
            _ => error.into(),
        });
        Ok(header?.version)
    }
}

/// Reads a file whose layout is `T`.
pub(crate) fn deserialize<T: DeserializeOwned>(source: &str) -> Result<T, Fault> {
    Ok(options().from_str(source)?)
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Notes {
        lines: Vec<String>,
    }

    fn from_one_line(source: &str) -> Result<Notes, Fault> {
        #[derive(Deserialize)]
        struct Note {
            line: String,
        }
        Ok(Notes { lines: vec![deserialize::<Note>(source)?.line] })
    }

    const FORMAT: VersionedFormat<Notes> =
        VersionedFormat { noun: "note", migrations: &[from_one_line, deserialize] };

    #[test]
    fn each_older_version_is_migrated_and_any_other_is_refused() {
        let notes = Ok(Notes { lines: vec!["a".into()] });
        assert_eq!(FORMAT.parse(r#"(version: 1, line: "a")"#), notes);
        assert_eq!(FORMAT.parse(r#"(version: 2, lines: ["a"])"#), notes);
        assert_eq!(FORMAT.parse(r#"(version: 3, lines: ["a"])"#), notes);
        let cause = |source| FORMAT.parse(source).unwrap_err().cause;
        assert!(cause("(version: 4, pages: [])").contains("version 4 note, from a newer Waytile"));
        assert_eq!(cause("(version: 0)"), "no note has the version 0");
    }
}
