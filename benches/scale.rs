//! How time and memory grow with a level's area and with the corpus, and what a second thread gains.

mod common;

use std::process::Command;
use std::sync::Arc;

use common::{Outcome, Times, against, template};
use peak_alloc::PeakAlloc;
use waytile::formats::builtin;
use waytile::game::Game;
use waytile::generate::{Example, Model, Settings, Training};
use waytile::level::{Region, Route, Size};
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
    size_limit()?;
    mostly_locked()?;
    threads()
}

/// The largest levels that there may be, cell for cell against usual ones.
fn size_limit() -> Outcome {
    println!("\n{:<46}{:>18}{:>22}", "at the limit", "µs a cell", "peak MB");
    for (name, large) in [("digger", Size::new(1000, 1000)), ("dungeon", Size::new(10_000, 100))] {
        let (game, model) = trained(name)?;
        for has_route in [false, true] {
            let grow = |levels, size: Size| {
                let template = template(
                    &game,
                    size,
                    if has_route { common::zigzag(&game, size) } else { Route::default() },
                );
                let cost = Cost::of(levels, |seed| {
                    Ok(model.generate(
                        &template,
                        &Settings::seeded(seed as u64),
                        &Monitor::default(),
                    )?)
                })?;
                Outcome::Ok((1000.0 * cost.millis / size.area() as f64, cost.kibibytes / 1024.0))
            };
            let ((usual, _), (micros, megabytes)) =
                (grow(300, game.default_size())?, grow(1, large)?);
            let title =
                format!("{name}, {large}, {}", if has_route { "route" } else { "no route" });
            let verdicts = [against(micros / usual, 2.0), against(megabytes, 300.0)];
            println!(
                "{title:<46}{usual:>9.1}{micros:>9.1} {:<12}{megabytes:>9.0} {}",
                verdicts[0], verdicts[1]
            );
        }
    }
    Ok(())
}

/// Regrowing a usual level's worth of a very large one, beside growing either whole.
fn mostly_locked() -> Outcome {
    println!("\n{:<46}{:>9}{:>9}{:>9}", "mostly locked, mean ms", "usual", "whole", "part");
    for (name, large) in [
        ("platformer", Size::new(6000, 14)),
        ("climber", Size::new(16, 3000)),
        ("digger", Size::new(224, 154)),
        ("dungeon", Size::new(2000, 11)),
    ] {
        let ((game, model), monitor) = (trained(name)?, Monitor::default());
        let grow = |size, seed: usize| {
            Ok(model.generate(
                &template(&game, size, Route::default()),
                &Settings::seeded(seed as u64),
                &monitor,
            )?)
        };
        let (usual, level) = (game.default_size(), grow(large, 0)?.level);
        let part = Region {
            x: (large.width - usual.width) / 2,
            y: (large.height - usual.height) / 2,
            ..usual.region()
        };
        let regrow =
            |seed| Ok(model.regenerate(&level, part, &Settings::seeded(seed as u64), &monitor)?);
        let costs = [
            Cost::of(50, |seed| grow(usual, seed))?,
            Cost::of(3, |seed| grow(large, seed))?,
            Cost::of(5, regrow)?,
        ];
        let [usual, whole, part] = costs.map(|it| it.millis);
        println!("{:<46}{usual:>9.1}{whole:>9.1}{part:>9.1}", format!("{name}, {large}"));
    }
    Ok(())
}

fn trained(name: &str) -> Outcome<(Arc<Game>, Model)> {
    let game = common::game(name)?;
    let examples = builtin::starter_levels(&game)?;
    Ok((
        Arc::clone(&game),
        Model::train(game, &examples, Training::default(), &Monitor::default())?,
    ))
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
