//! The command line. It parses arguments, calls the library and prints. It holds no algorithm, and
//! knows nothing of the editor.
//!
//! A subcommand is a variant of `CliCommand` with its arguments in `args`, a module with a
//! `run` function, and an arm in [`run`].

mod args;
mod batch;
mod check;
mod convert;
mod destination;
mod generate;
mod inputs;
mod link;
mod metrics;
mod new_game;
mod output;
mod papers;
mod patterns;
mod pieces;
mod progress;
mod repair;
mod segments;
mod simulate;
mod tiled_extension;
mod train;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::args::{CliCommand, CommandLine};
use crate::formats;

/// Runs the subcommand that the program was given, or with none, calls `open_editor`.
pub fn run(open_editor: impl FnOnce(Option<PathBuf>) -> Result<(), String>) -> ExitCode {
    let arguments = CommandLine::parse();
    let status = match &arguments.command {
        None => open_editor(arguments.file).map(|()| ExitStatus::Good).map_err(CommandError::Usage),
        Some(CliCommand::Generate(arguments)) => generate::run(arguments),
        Some(CliCommand::Train(arguments)) => train::run(arguments),
        Some(CliCommand::Completions { shell }) => print_completions(*shell),
        Some(CliCommand::TiledExtension { folder }) => tiled_extension::run(folder.clone()),
        Some(CliCommand::Check(arguments)) => check::run(arguments),
        Some(CliCommand::Repair(arguments)) => repair::run(arguments),
        Some(CliCommand::Link(arguments)) => link::run(arguments),
        Some(CliCommand::Segments(arguments)) => segments::run(arguments),
        Some(CliCommand::Pieces(arguments)) => pieces::run(arguments),
        Some(CliCommand::Metrics(arguments)) => metrics::run(arguments),
        Some(CliCommand::Papers(arguments)) => papers::run(arguments),
        Some(CliCommand::Convert(arguments)) => convert::run(arguments),
        Some(CliCommand::NewGame(arguments)) => new_game::run(arguments),
        Some(CliCommand::Simulate(arguments)) => simulate::run(arguments),
        Some(CliCommand::Patterns(arguments)) => patterns::list(arguments),
        Some(CliCommand::Classes(arguments)) => patterns::classes(arguments),
    };
    let status = status.unwrap_or_else(|error| match error {
        // The reader closed the pipe, as `head` does. That is no error.
        CommandError::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            ExitStatus::Good
        }
        error => {
            output::print_status(format_args!("error: {error}"));
            ExitStatus::BadInput
        }
    });
    ExitCode::from(status as u8)
}

fn print_completions(shell: clap_complete::Shell) -> Result<ExitStatus, CommandError> {
    // `clap_complete` panics if it cannot write, so the script goes to memory first.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "waytile", &mut script);
    io::stdout().write_all(&script)?;
    Ok(ExitStatus::Good)
}

/// How a command ended. The numbers are the exit statuses, and a batch reports its worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum ExitStatus {
    Good = 0,
    NotPlayable = 1,
    BadInput = 2,
}

/// Why a command stopped.
#[derive(Debug, thiserror::Error)]
enum CommandError {
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    File(#[from] formats::Error),
    #[error(transparent)]
    Generate(#[from] crate::generate::Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}
