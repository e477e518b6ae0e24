//! How many ticks a second the VGDL forward model plays: `cargo bench --bench vgdl`.
//!
//! With `WAYTILE_DATA` set, it also plays GVGAI's games, beside the Java engine's figures.

mod common;

use std::hint::black_box;

use common::{Outcome, Times};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use waytile::formats::{self, builtin};
use waytile::game::Game;
use waytile::rules::{Action, Simulation, Status};

/// Ticks a second in Java 17: advancing, and copying before each advance.
const JAVA: [(&str, [f64; 2]); 3] = [
    ("zelda", [39_400.0, 19_200.0]),
    ("frogs", [26_500.0, 5_600.0]),
    ("bomberman", [50_400.0, 15_600.0]),
];
const ROUNDS: usize = 41;
/// Short enough that most rounds have a core to themselves, even on a busy machine.
const TICKS: usize = 2000;

fn main() -> Outcome {
    println!("{:<12}{:>22}{:>22}", "ticks/s", "advance", "copy and advance");
    for game in common::built_in_games(true)? {
        println!("{:<12}{:>22.0}{:>22.0}", game.name(), rate(&game, false)?, rate(&game, true)?);
    }
    let Some(data) = common::data() else { return Ok(()) };
    for (name, java) in JAVA {
        let game = formats::game::load(&data.join(format!("gvgai/games/{name}.txt")))?;
        let own = [rate(&game, false)?, rate(&game, true)?];
        let [plain, copied] =
            [0, 1].map(|it| format!("{:.0} ({:.0}x Java)", own[it], own[it] / java[it]));
        println!("{name:<12}{plain:>22}{copied:>22}");
    }
    Ok(())
}

/// The median rate on a game's first level with random actions, starting again when it ends.
fn rate(game: &Game, copies: bool) -> Outcome<f64> {
    let first = builtin::starter_levels(game)?.into_iter().next().ok_or("it has no levels")?;
    let start = Simulation::new(game, &first.level, 0).ok_or("it is no VGDL game")?;
    let all: Vec<_> = "UDLRSN".chars().filter_map(Action::with_letter).collect();
    let (mut rng, mut simulation) = (ChaCha8Rng::seed_from_u64(0), start.clone());
    let times = Times::of(ROUNDS, |_| {
        for _ in 0..TICKS {
            if simulation.status() != Status::Playing {
                simulation = start.clone();
            }
            if copies {
                simulation = black_box(&simulation).clone();
            }
            simulation.advance(all[rng.random_range(0..all.len())]);
        }
        Ok(())
    })?;
    Ok(1000.0 * TICKS as f64 / times.median())
}
