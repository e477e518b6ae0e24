//! What must hold on published levels, which cannot ship with the project.
//!
//! Run with `WAYTILE_DATA=<folder> cargo test --test main real_data -- --ignored --nocapture`
//! to see the figures too. `docs/research/figures.md` says what the folder holds.

mod cases;
mod files;
mod generating;
mod hierarchy;
mod intent;
mod linking;
mod loaders;
mod network;
mod physics;
mod real_games;
mod solving;
mod steering;
mod vgdl;
mod whole_maps;

use std::path::{Path, PathBuf};

use serde_json::Value;
use waytile::formats;
use waytile::game::Game;
use waytile::level::Level;

use crate::{picture, program, referee};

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
