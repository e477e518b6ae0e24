//! `waytile simulate`.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::args::SimulateArgs;
use super::{CommandError, ExitStatus, inputs};
use crate::formats::corpus;
use crate::rules::{Simulation, Status};

pub fn run(arguments: &SimulateArgs) -> Result<ExitStatus, CommandError> {
    let SimulateArgs { common, level: path, actions, seed } = arguments;
    let game = inputs::game(common, [&arguments.level])?;
    let level = corpus::load_one(path, &game, common.layer.as_deref())?.level;
    let not_vgdl = || inputs::unsuited(common, &game, "only VGDL games can be simulated");
    let mut simulation = Simulation::new(&game, &level, *seed).ok_or_else(not_vgdl)?;
    actions.0.iter().for_each(|&action| simulation.advance(action));

    let (name, ticks, score) = (path.to_string_lossy(), simulation.ticks(), simulation.score());
    let outcome = match simulation.status() {
        Status::Playing => "running",
        Status::Won => "win",
        Status::Lost => "loss",
    };
    let avatar = simulation.avatar().map(|(x, y)| [x, y].map(to_six_decimals));
    if common.json {
        let record = json!({"name": name, "ticks": ticks, "score": score, "outcome": outcome, "avatar": avatar});
        writeln!(io::stdout(), "{record}")?;
    } else {
        let place = avatar.map_or("killed".to_owned(), |[x, y]| format!("at {x},{y}"));
        writeln!(
            io::stdout(),
            "{name}: {outcome} after {ticks} ticks, score {score}, avatar {place}"
        )?;
    }
    Ok(ExitStatus::Good)
}

/// A whole number is written with no decimal point.
fn to_six_decimals(number: f64) -> Value {
    let rounded = (number * 1e6).round() / 1e6;
    if rounded.fract() == 0.0 { json!(rounded as i64) } else { json!(rounded) }
}
