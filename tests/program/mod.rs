//! Running the real program.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::folder::Folder;

/// What a run of the program left behind.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `waytile` in a folder, with arguments that are split at spaces, and then `more` as they are.
pub fn waytile(folder: &Path, arguments: &str, more: &[&Path]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_waytile"));
    let output =
        command.current_dir(folder).args(arguments.split(' ')).args(more).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

impl Folder {
    /// Runs the program in this folder. It may fail.
    pub fn try_run(&self, arguments: &str) -> Run {
        waytile(&self.path(""), arguments, &[])
    }
}

impl Run {
    /// The lines of `--json`.
    pub fn records(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
