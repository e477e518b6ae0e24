//! Opening a map in its own level editor.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::formats::Error;
use crate::map::AuthoringTool;

/// The program that opens a file in whatever the system has for it.
const SYSTEM_OPENER: &str = if cfg!(windows) {
    "explorer"
} else if cfg!(target_os = "macos") {
    "open"
} else {
    "xdg-open"
};

/// Starts the first of these that there is: the program that `WAYTILE_TILED` or `WAYTILE_LDTK` names,
/// `tiled` or `ldtk` on the path, and the system's choice.
pub(crate) fn open_in(editor: AuthoringTool, file: &Path) -> Result<(), Error> {
    let variable = format!("WAYTILE_{}", editor.name().to_uppercase());
    let chosen = std::env::var_os(&variable).into_iter();
    let mut programs = chosen.chain([editor.name().to_lowercase().into(), SYSTEM_OPENER.into()]);
    let start = |program| Command::new(program).arg(file).stdin(Stdio::null()).spawn().ok();
    let mut child = programs.find_map(start).ok_or_else(|| {
        Error::new(
            file,
            format!("{} was not found; set {variable} to the path of its program", editor.name()),
        )
    })?;
    // A process that nobody waits for stays in the system's table after it ends.
    drop(std::thread::Builder::new().spawn(move || child.wait()));
    Ok(())
}
