//! The script that adds Waytile's commands to Tiled's Map menu.

use std::path::{Path, PathBuf};

use super::file;
use crate::formats::{Error, IfExists};

const SCRIPT: &str = include_str!("../../../assets/tiled/waytile.js");
/// What stands in the script for the path of this program.
const PROGRAM_MARK: &str = "\"waytile\" /* PROGRAM */";

/// Where Tiled looks for the user's extensions.
pub(crate) fn usual_folder() -> Option<PathBuf> {
    let folders = directories::BaseDirs::new()?;
    let tiled = match () {
        () if cfg!(windows) => folders.data_local_dir().join("Tiled"),
        () if cfg!(target_os = "macos") => folders.preference_dir().join("Tiled"),
        () => folders.config_dir().join("tiled"),
    };
    Some(tiled.join("extensions"))
}

/// Writes the script into a folder, in place of any earlier one, and gives its path. It runs `program`.
pub(crate) fn install(folder: &Path, program: &Path) -> Result<PathBuf, Error> {
    let quoted = serde_json::Value::from(program.to_string_lossy()).to_string();
    let path = folder.join("waytile.js");
    file::create_folder(folder)?;
    file::write(&path, SCRIPT.replace(PROGRAM_MARK, &quoted).as_bytes(), IfExists::Replace)?;
    Ok(path)
}
