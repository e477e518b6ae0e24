//! The command line. It parses arguments, calls the library and prints; it holds no algorithm.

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
mod progress;
mod repair;
mod segments;
mod simulate;
mod train;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::args::{Arguments, Command};
use crate::formats;

/// Runs the subcommand that the program was given, or with none, calls `open_editor`.
pub fn run(open_editor: impl FnOnce(Option<PathBuf>) -> Result<(), String>) -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = match &arguments.command {
        None => open_editor(arguments.file).map(|()| Outcome::Good).map_err(Failure::Usage),
        Some(Command::Generate(arguments)) => generate::run(arguments),
        Some(Command::Train(arguments)) => train::run(arguments),
        Some(Command::Completions { shell }) => print_completions(*shell),
        Some(Command::Check(arguments)) => check::run(arguments),
        Some(Command::Repair(arguments)) => repair::run(arguments),
        Some(Command::Link(arguments)) => link::run(arguments),
        Some(Command::Segments(arguments)) => segments::run(arguments),
        Some(Command::Metrics(arguments)) => metrics::run(arguments),
        Some(Command::Papers(arguments)) => papers::run(arguments),
        Some(Command::Convert(arguments)) => convert::run(arguments),
        Some(Command::NewGame(arguments)) => new_game::run(arguments),
        Some(Command::Simulate(arguments)) => simulate::run(arguments),
        Some(Command::Patterns(arguments)) => patterns::list(arguments),
        Some(Command::Classes(arguments)) => patterns::classes(arguments),
    };
    let outcome = outcome.unwrap_or_else(|failure| match failure {
        // Whoever was reading has seen enough, as `head` does.
        Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => Outcome::Good,
        failure => {
            output::tell(format_args!("error: {failure}"));
            Outcome::BadInput
        }
    });
    ExitCode::from(outcome as u8)
}

fn print_completions(shell: clap_complete::Shell) -> Result<Outcome, Failure> {
    // Written straight to a closed pipe, it would panic.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "waytile", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Outcome::Good)
}

/// How a command went. The numbers are exit statuses, and the worst of a batch is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Good = 0,
    NotPlayable = 1,
    BadInput = 2,
}

/// Why a command stopped.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    File(#[from] formats::Error),
    #[error(transparent)]
    Generate(#[from] crate::generate::Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}
