//! How time and memory grow with a level's area and with the corpus, and what a second thread gains.

mod common;

use std::process::Command;
use std::sync::Arc;

use common::{Outcome, Times, against, template};
use peak_alloc::PeakAlloc;
use waytile::formats::builtin;
use waytile::game::Game;
use waytile::generate::{Example, Model, Settings, Training};
use waytile::level::{Route, Size};
use waytile::solve::Monitor;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// How many times the time and the memory ten times the work may take.
const MOST_GROWTH: f64 = 15.0;
/// How many large levels are grown: enough to meet the rare slow one. There are ten times as many
/// small ones.
const LARGE_LEVELS: usize = 200;

fn main() -> Outcome {
    println!("{:<46}{:>18}{:>22}{:>18}", "ten times", "mean ms", "", "mean peak KiB");
    for game in common::built_in_games(false)? {
        let examples = builtin::starter_levels(&game)?;
        areas(&game, &examples)?;
        corpora(&game, &examples)?;
    }
    if let Some(data) = common::data() {
        let game = common::game("digger")?;
        corpora(&game, &common::corpus(&data.join("vglc/lode-runner"), &game)?)?;
    }
    threads()
}

fn areas(game: &Arc<Game>, examples: &[Example]) -> Outcome {
    let (small, monitor) = (game.default_size(), Monitor::default());
    // A level that runs one way gets longer, and any other grows both ways.
    let large = match small {
        Size { width, height } if width > 2 * height => Size::new(10 * width, height),
        Size { width, height } if height > 2 * width => Size::new(width, 10 * height),
        Size { width, height } => Size::new(width * 316 / 100, height * 319 / 100),
    };
    let model = Model::train(Arc::clone(game), examples, Training::default(), &monitor)?;
    let grow = |levels, size, route| {
        let template = template(game, size, route);
        Cost::of(levels, |seed| {
            Ok(model.generate(&template, &Settings::seeded(seed as u64), &monitor)?)
        })
    };
    let strokes = [small, large].map(|size| common::zigzag(game, size));
    for (kind, [short, long]) in [("route", strokes), ("no route", <[Route; 2]>::default())] {
        let costs = [grow(10 * LARGE_LEVELS, small, short)?, grow(LARGE_LEVELS, large, long)?];
        row(&format!("{}, {small} to {large}, {kind}", game.name()), costs);
    }
    Ok(())
}

/// Trains on all the levels, and on each tenth of them. Too few levels are repeated.
fn corpora(game: &Arc<Game>, examples: &[Example]) -> Outcome {
    let count = examples.len().max(40).next_multiple_of(10);
    let all: Vec<_> = examples.iter().cycle().take(count).cloned().collect();
    let train = |examples: &[Example]| {
        Ok(Model::train(Arc::clone(game), examples, Training::default(), &Monitor::default())?)
    };
    let tenths: Vec<_> = all.chunks(count / 10).collect();
    let costs = [Cost::of(10, |tenth| train(tenths[tenth]))?, Cost::of(3, |_| train(&all))?];
    row(&format!("{}, training on {} to {count} levels", game.name(), count / 10), costs);
    Ok(())
}

/// Runs the real program on a batch, start-up and printing included.
fn threads() -> Outcome {
    let mut outputs = Vec::new();
    let mut batch = |threads| {
        let mut program = Command::new(env!("CARGO_BIN_EXE_waytile"));
        program.args(["generate", "--game", "platformer", "--count", "3000", "--threads", threads]);
        let times = Times::of(3, |_| {
            outputs.push(program.output()?.stdout);
            Ok(())
        })?;
        Outcome::Ok(times.median())
    };
    let gain = batch("1")? / batch("2")?;
    if outputs.iter().any(|output| output.is_empty() || *output != outputs[0]) {
        return Err("the batches differ".into());
    }
    let verdict = if gain >= 1.7 { "reaches" } else { "MISSES" };
    println!("\nTwo threads give the same 3,000 levels {gain:.2} times as fast: {verdict} 1.7");
    Ok(())
}

/// The means over some runs.
struct Cost {
    millis: f64,
    /// The most heap in use at once, beyond what was before the run.
    kibibytes: f64,
}

impl Cost {
    fn of<T>(runs: usize, run: impl Fn(usize) -> Outcome<T>) -> Outcome<Self> {
        let mut bytes = 0;
        let times = Times::of(runs, |number| {
            HEAP.reset_peak_usage();
            let before = HEAP.current_usage();
            let made = run(number);
            bytes += HEAP.peak_usage() - before;
            made
        })?;
        Ok(Self { millis: times.mean(), kibibytes: bytes as f64 / 1024.0 / runs as f64 })
    }
}

fn row(title: &str, [small, large]: [Cost; 2]) {
    let growth = |small: f64, large: f64| {
        format!(
            "{small:>9.1}{large:>9.1}{:>8.1}x {:<12}",
            large / small,
            against(large / small, MOST_GROWTH)
        )
    };
    let (time, memory) =
        (growth(small.millis, large.millis), growth(small.kibibytes, large.kibibytes));
    println!("{title:<46}{time}{memory}");
}
