//! Waytile's own RON files, which begin with the version of their format.

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Fault;

/// A kind of file.
pub(super) struct Kind {
    pub noun: &'static str,
    /// Raise it when an older Waytile could no longer read what this one writes.
    pub version: u32,
}

impl Kind {
    pub fn print(&self, file: &impl Serialize) -> Result<String, Fault> {
        let text = options().to_string_pretty(file, PrettyConfig::new().new_line("\n"));
        Ok(text.map_err(Fault::new)? + "\n")
    }

    pub fn parse<T: DeserializeOwned>(&self, source: &str) -> Result<T, Fault> {
        /// Read first, so that a newer file is refused for its version and not for a new field.
        #[derive(Deserialize)]
        struct Header {
            version: u32,
        }

        let Self { noun, version: known } = *self;
        let alien =
            || Fault::new(format!("it is not a Waytile {noun}, which begins with `(version: ...`"));
        let Header { version } = options().from_str(source).map_err(|error| match error.code {
            ron::Error::ExpectedNamedStructLike("Header")
            | ron::Error::MissingStructField { .. } => alien(),
            ron::Error::ExpectedStringEnd | ron::Error::Eof => Fault::new("the file ends too soon"),
            _ => error.into(),
        })?;
        if version != known {
            return Err(Fault::new(format!(
                "this is a version {version} {noun}; this Waytile reads {known}"
            )));
        }
        Ok(options().from_str(source)?)
    }
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}
