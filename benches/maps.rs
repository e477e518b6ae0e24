//! How long whole maps take, on one thread: from a stroke to a preview and to a proven map, and from a
//! game's maps to its first level.
//!
//! It uses the sample project, and the open-source games too if `WAYTILE_DATA` names their folder.

mod common;
#[path = "maps/scenes.rs"]
mod scenes;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use common::{Outcome, Times, against, template};
use waytile::formats::{self, builtin};
use waytile::generate::{Method, Model, Settings, Training};
use waytile::level::{Cell, Level, Route, Size};
use waytile::solve::Monitor;

/// How many strokes are drawn in each game, and how often each gets a preview as it gets longer.
const STROKES: usize = 5;
const LENGTHS: usize = 8;
/// The corners of two more strokes, in hundredths of a level's sides. The second crosses it three times.
const STRAIGHT: &[(i32, i32)] = &[(8, 70), (92, 70)];
const S_SHAPED: &[(i32, i32)] = &[(10, 82), (85, 82), (85, 55), (15, 55), (15, 25), (88, 25)];

fn main() -> Outcome {
    println!(
        "{:<20}{:>12}{:>9}{:>9}{:>9}{:>10}{:>10}{:>8}  targets",
        "milliseconds",
        "first level",
        "study",
        "preview",
        "proven",
        "straight",
        "S-shaped",
        "failed"
    );
    measure("cavern", &[Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/cavern")], &[])?;
    measure_strokes("ruins", "ruins".as_ref(), None)?;
    ten_times("ruins".as_ref())?;
    measure("godot", &[Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/godot")], &[])?;
    scenes::measure()?;
    let Some(data) = common::data() else { return Ok(()) };
    let mut games = std::fs::read_dir(data.join("games"))?
        .chain(std::fs::read_dir(data.join("more-games"))?)
        .map(|it| Ok(it?.path()))
        .collect::<Outcome<Vec<_>>>()?;
    games.sort();
    for game in games.iter().filter(|game| game.is_dir()) {
        let facts: serde_json::Value =
            serde_json::from_slice(&std::fs::read(game.join("facts.json"))?)?;
        let maps = facts["maps"].as_array().into_iter().flatten().filter_map(|path| path.as_str());
        let maps: Vec<_> = maps.map(|path| game.join("files").join(path)).collect();
        measure(facts["name"].as_str().unwrap_or("?"), &maps, &[])?;
        if let Some(flags) = player_flags(&facts) {
            measure("  with its physics", &maps, &flags)?;
        }
    }
    Ok(())
}

/// The flags of `new-game` for a game's own player, if that jumps by known physics.
fn player_flags(facts: &serde_json::Value) -> Option<[String; 2]> {
    let settings = facts["physics"].as_object()?.iter();
    let settings = settings.filter(|(_, value)| value.as_f64().is_some_and(|it| it > 0.0));
    let settings: Vec<_> = settings.map(|(key, value)| format!("{key}={value}")).collect();
    let (width, height) = (&facts["player"][0], &facts["player"][1]);
    Some([format!("--player={width}x{height}"), format!("--physics={}", settings.join(","))])
}

fn measure(title: &str, maps: &[PathBuf], flags: &[String]) -> Outcome {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path().join("game");
    let first_level = Times::of(1, |_| {
        run(waytile()
            .arg("new-game")
            .args(maps)
            .args(flags)
            .args(["--force", "--out"])
            .arg(&folder))?;
        run(waytile().args(["generate", "--game"]).arg(&folder))
    })?;

    measure_strokes(title, &folder, Some(first_level.median()))?;
    if flags.is_empty() { ten_times(&folder) } else { Ok(()) }
}

/// Prints a game's row. A built-in game has no time to a first level.
fn measure_strokes(title: &str, game: &Path, first_level: Option<f64>) -> Outcome {
    let (model, monitor) = (trained(game)?, Monitor::default());
    let stroke = |number: usize, eighths: usize| -> Outcome<(Level, Settings)> {
        let settings = Settings::seeded(number as u64);
        let size = model.usual_size(&settings)?;
        Ok((template(model.game(), size, wave(size, number, eighths)), settings))
    };
    let preview = |number: usize, eighths: usize| {
        let (level, settings) = stroke(number, eighths)?;
        std::hint::black_box(model.preview(&level, &settings));
        Ok(())
    };
    // The first preview in each look has to wait for the examples to be studied.
    let study = Times::of(STROKES, |number| preview(number, 1))?.percentile(100);
    let previews =
        Times::of(STROKES * LENGTHS, |it| preview(it / LENGTHS, it % LENGTHS + 1))?.median();
    let mut failed = 0;
    let mut grow = |route: &dyn Fn(Size, usize) -> Route| {
        let times = Times::of(STROKES, |number| {
            let (mut level, settings) = stroke(number, LENGTHS)?;
            level.route = route(level.size(), number);
            failed += usize::from(model.generate(&level, &settings, &monitor).is_err());
            Ok(())
        });
        times.map(|it| it.median())
    };
    let proven = grow(&|size, number| wave(size, number, LENGTHS))?;
    let straight = grow(&|size, _| through_hundredths(size, STRAIGHT))?;
    let s_shaped = grow(&|size, _| through_hundredths(size, S_SHAPED))?;
    let first = first_level.unwrap_or(0.0);
    let targets = [(study, 3000.0), (previews, 16.0), (proven, 50.0), (s_shaped / straight, 3.0)];
    println!(
        "{title:<20}{first:>12.0}{study:>9.0}{previews:>9.1}{proven:>9.0}{straight:>10.0}{s_shaped:>10.0}{failed:>8}  {}",
        targets.map(|(own, most)| against(own, most)).join(", ")
    );
    Ok(())
}

/// Prints what a map of ten times the width costs, with no route. Each time is a median.
fn ten_times(game: &Path) -> Outcome {
    let (model, mut failed) = (trained(game)?, 0);
    let mut grow = |times: i32| {
        Times::of(STROKES, |seed| {
            let settings = Settings::seeded(seed as u64);
            let Size { width, height } = model.usual_size(&settings)?;
            let level = template(model.game(), Size::new(times * width, height), Route::default());
            failed += usize::from(model.generate(&level, &settings, &Monitor::default()).is_err());
            Ok(())
        })
    };
    let (usual, wide) = (grow(1)?.median(), grow(10)?);
    let (ratio, slowest) = (wide.median() / usual, wide.percentile(100));
    println!(
        "  ten times as wide: {:.0} ms, {ratio:.1} times as long, {}; the slowest {slowest:.0} ms; {failed} failed",
        wide.median(),
        against(ratio, 15.0)
    );
    Ok(())
}

fn trained(game: &Path) -> Outcome<Model> {
    let (game, mut training) = (Arc::new(formats::game::load(game)?), Training::default());
    training.method = Method::usual_for(&game);
    Ok(Model::train(
        Arc::clone(&game),
        &builtin::starter_levels(&game)?,
        training,
        &Monitor::default(),
    )?)
}

/// So many eighths of a stroke that rises and falls across the lower half of a level.
fn wave(size: Size, phase: usize, eighths: usize) -> Route {
    Route::through((0..=eighths).map(|turn| {
        let tenths = [7, 7, 6, 5, 5, 6][(turn + phase) % 6];
        Cell::new(2 + (size.width - 5) * turn as i32 / LENGTHS as i32, size.height * tenths / 10)
    }))
}

fn through_hundredths(size: Size, corners: &[(i32, i32)]) -> Route {
    Route::through(
        corners.iter().map(|(x, y)| Cell::new(size.width * x / 100, size.height * y / 100)),
    )
}

fn waytile() -> Command {
    Command::new(env!("CARGO_BIN_EXE_waytile"))
}

fn run(command: &mut Command) -> Outcome {
    let output = command.output()?;
    if output.status.success() {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into())
    }
}
