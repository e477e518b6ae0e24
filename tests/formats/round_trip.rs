//! Any level of any game comes back from any format as it went in.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use waytile::formats::export::{Export, ExportItem, ExportOptions};
use waytile::formats::{Format, IfExists, builtin};
use waytile::game::{Game, Role};
use waytile::generate::Method;
use waytile::level::{Cell, Grid, Level, Route, Size};

use super::{Folder, built_in, tiled};

/// The built-in games, and an old and a new one each from Tiled and LDtk, with the folders that
/// hold their maps.
fn games() -> (Vec<Game>, [Folder; 2]) {
    let folders = [tiled::folder(&[("a.tmx", tiled::RICH)]), Folder::with_caves()];
    // Whole maps cannot hold just any tiles: a door there has the size of its object.
    let is_of_tiles = |game: &Game| Method::usual_for(game) == Method::Multilayer;
    let mut games: Vec<_> = builtin::names().map(built_in).filter(is_of_tiles).collect();
    for (folder, editor, maps) in
        [(&folders[0], "tiled", "a.tmx"), (&folders[1], "ldtk", "caves.ldtk")]
    {
        folder.run(&format!("new-game {maps} --title Whole --out whole"));
        games.extend([folder.version_1_game(editor), folder.game("whole")]);
    }
    (games, folders)
}

#[test]
fn every_format_gives_back_the_level() {
    let (games, _maps) = games();
    let config = Config {
        cases: 12,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let picks = prop::collection::vec(0..1000_usize, 36);
    proptest!(config, |(width in 1..7, height in 1..7, picks in picks)| {
        for game in &games {
            let (size, tiles) = (Size::new(width, height), game.tiles().collect::<Vec<_>>());
            let pick = |cell: Cell| picks[(cell.y * 6 + cell.x) as usize];
            let mut level = Level::new(Grid::from_fn(size, |cell| tiles[pick(cell) % tiles.len()]));
            level.route = Route::through(picks[..3].iter().map(|&n| size.cells().nth(n % size.area()).unwrap()));
            if game.tile_with_role(Role::Goal).is_none() {
                level.markers.goal = level.route.cells().last();
            }
            Format::ALL.iter().for_each(|&format| check(game, &level, format));
        }
    });
}

fn check(game: &Game, level: &Level, format: Format) {
    let speaks_mario = game.name() == "platformer";
    // Only a game of Godot's own scenes can write one.
    if matches!(format, Format::Png | Format::Godot) || (format == Format::Mario && !speaks_mario) {
        return;
    }
    // A whole map has only shapes that its examples can draw. `formats::maps` tests those.
    let is_whole_map =
        matches!(format, Format::Tmx | Format::Tmj | Format::Ldtk) && game.name() == "whole";
    if is_whole_map && (format == Format::Ldtk) == game.tile_with_role(Role::Ladder).is_some() {
        return;
    }
    let keeps_route = matches!(format, Format::Tmx | Format::Tmj | Format::Json);
    let keeps_markers = keeps_route || format == Format::Ldtk;
    let mut level = level.clone();
    if !keeps_route {
        level.route = Route::default();
    }
    if !keeps_markers {
        level.markers = Default::default();
    }
    let (folder, name) = (Folder::with(&[]), format!("a.{}", format.extension()));
    let mut options = ExportOptions::default();
    options.route = true;
    let export = Export { game, format, options: &options };
    let plan = export.to_file(&[ExportItem::new("a", level.clone())], &folder.path(&name)).unwrap();
    plan.write(IfExists::Refuse).unwrap();

    let read = folder.level(&name, game).level;
    if format == Format::Mario {
        // It is padded with sky.
        assert!(read.tiles().values().ends_with(level.tiles().values()));
    } else {
        assert_eq!(read, level, "{} as {format:?}", game.name());
    }
}

#[test]
fn every_format_gives_back_the_verdict() {
    let (cavern, caves) = (Folder::with_cavern(), Folder::with_caves());
    cavern.run("new-game maps --out game");
    caves.run("new-game caves.ldtk --out game");
    let games = [(&cavern, "game"), (&caves, "game"), (&cavern, "platformer"), (&cavern, "digger")];
    for (folder, name) in games {
        let game = if name == "game" { folder.game(name) } else { built_in(name) };
        let (examples, solid) =
            (builtin::starter_levels(&game).unwrap(), game.tile_with_role(Role::Solid).unwrap());
        let config = Config {
            cases: 4,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        };
        let verdicts = std::cell::RefCell::new(Vec::new());
        // A wall of any height goes across an example, which some players get over.
        proptest!(config, |(example in 0..examples.len(), across in 0.3..0.7, up in 0..3)| {
            let mut level = examples[example].level.clone();
            let Size { width, height } = level.size();
            let x = (f64::from(width) * across) as i32;
            (height - height * up / 2..height).for_each(|y| level.set_tile(Cell::new(x, y), solid));
            folder.write("walled.txt", waytile::formats::text::print(level.tiles(), &game));
            let verdict = |file: &str| {
                let arguments = format!("check --game {name} --json {file}");
                crate::program::waytile(&folder.path(""), &arguments, &[]).records()[0]["verdict"].clone()
            };
            let wanted = verdict("walled.txt");
            let formats = ["csv", "json", "tmx", "tmj", "ldtk"].into_iter().chain((name == "platformer").then_some("mario"));
            for format in formats {
                folder.run(&format!("convert --game {name} walled.txt walled.{format} --format {format} --force"));
                prop_assert_eq!(&verdict(&format!("walled.{format}")), &wanted, "{} as {}", game.name(), format);
            }
            verdicts.borrow_mut().push(wanted);
        });
        assert!(verdicts.borrow().iter().any(|it| it == "playable"), "{}", game.name());
    }
}
