//! What must hold on published levels, which cannot ship with the project.
//!
//! Run with `WAYTILE_DATA=<folder> cargo test --release --test real_data -- --ignored --nocapture`
//! to see the figures too. `docs/research/figures.md` says what the folder holds.

#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a test may panic")]

mod cases;
mod files;
mod generating;
mod hierarchy;
mod linking;
mod network;
#[path = "../picture/mod.rs"]
mod picture;
#[path = "../program/mod.rs"]
mod program;
#[path = "../referee/mod.rs"]
mod referee;
mod solving;
mod steering;
mod vgdl;
mod whole_maps;

use std::path::{Path, PathBuf};

use serde_json::Value;
use waytile::formats;
use waytile::game::Game;
use waytile::level::Level;

/// A path in the data folder.
fn data(path: &str) -> PathBuf {
    let folder = std::env::var_os("WAYTILE_DATA").expect("WAYTILE_DATA must name the data folder");
    std::path::absolute(Path::new(&folder).join(path)).unwrap()
}

/// The lines of `--json` from a run in the data folder.
fn records(arguments: &str, more: &[&Path]) -> Vec<Value> {
    let run = program::waytile(&data("."), arguments, more);
    assert!(run.status < 2, "{}", run.stderr);
    run.records()
}

fn game(name: &str) -> Game {
    formats::game::load(name.as_ref()).unwrap()
}

fn level(game: &Game, rows: &[String]) -> Level {
    Level::new(formats::text::parse(&rows.join("\n"), game).unwrap())
}

fn rows_in(path: &Path) -> Vec<String> {
    std::fs::read_to_string(path).unwrap().split_whitespace().map(String::from).collect()
}
