//! The `waytile` program: the editor, and the subcommands.

use std::process::ExitCode;

#[cfg(feature = "gui")]
fn main() -> ExitCode {
    waytile::cli::run(waytile::ui::run)
}

#[cfg(not(feature = "gui"))]
fn main() -> ExitCode {
    waytile::cli::run(|_| Err("this build has no editor; see --help for the subcommands".into()))
}
