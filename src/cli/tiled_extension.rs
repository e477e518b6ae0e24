//! `waytile tiled-extension`.

use std::path::PathBuf;

use super::{CommandError, ExitStatus, output};
use crate::formats::storage::tiled_extension;

pub fn run(folder: Option<PathBuf>) -> Result<ExitStatus, CommandError> {
    let no_folder =
        || CommandError::Usage("there is no home folder; give Tiled's with --folder".into());
    let folder = folder.or_else(tiled_extension::usual_folder).ok_or_else(no_folder)?;
    let program = std::env::current_exe().unwrap_or_else(|_| "waytile".into());
    let script = tiled_extension::install(&folder, &program)?;
    output::print_status(format_args!(
        "Installed {}. Its commands are at the end of Tiled's Map menu.",
        script.display()
    ));
    Ok(ExitStatus::Good)
}
