//! Opening a map in its own level editor.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::{Command, Stdio};

use super::file::Disk;
use crate::formats::Error;
use crate::formats::codecs::godot;
use crate::map::AuthoringTool;

/// The program that opens a file in whatever the system has for it.
const SYSTEM_OPENER: &str = if cfg!(windows) {
    "explorer"
} else if cfg!(target_os = "macos") {
    "open"
} else {
    "xdg-open"
};

/// Starts the first of these that there is: the program that `WAYTILE_TILED`, `WAYTILE_LDTK` or
/// `WAYTILE_GODOT` names, `tiled`, `ldtk` or `godot` on the path, and the system's choice.
pub(crate) fn open_in(editor: AuthoringTool, file: &Path) -> Result<(), Error> {
    let variable = format!("WAYTILE_{}", editor.name().to_uppercase());
    let chosen = std::env::var_os(&variable).into_iter();
    let mut programs = chosen.chain([editor.name().to_lowercase().into()]);
    let start = |program: OsString, arguments: &[&OsStr]| {
        Command::new(program).args(arguments).stdin(Stdio::null()).spawn().ok()
    };
    // Given only a scene, Godot would run it, and the system knows only its projects.
    let project = godot::project_file_of(file, &Disk).filter(|_| editor == AuthoringTool::Godot);
    let arguments = match project.as_deref().and_then(Path::parent) {
        Some(root) => vec!["--editor".as_ref(), "--path".as_ref(), root.as_ref(), file.as_ref()],
        None => vec![file.as_os_str()],
    };
    let by_system = || start(SYSTEM_OPENER.into(), &[project.as_deref().unwrap_or(file).as_ref()]);
    let mut child =
        programs.find_map(|it| start(it, &arguments)).or_else(by_system).ok_or_else(|| {
            Error::new(
                file,
                format!(
                    "{} was not found; set {variable} to the path of its program",
                    editor.name()
                ),
            )
        })?;
    // A process that nobody waits for stays in the system's table after it ends.
    drop(std::thread::Builder::new().spawn(move || child.wait()));
    Ok(())
}
