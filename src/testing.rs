//! Shorthand for unit tests: built-in games, and levels from small pictures.

#[path = "../tests/folder/mod.rs"]
mod folder;

use std::sync::{Arc, LazyLock};

pub use folder::Folder;

use crate::draft::GameDraft;
use crate::formats::{self, builtin, text};
use crate::game::{Body, Game, Physics, Role};
use crate::level::{Cell, Level, Route};
use crate::map::Map;
use crate::solve::{self, CheckOptions, Monitor, Report};

impl Folder {
    /// With the sample Tiled project in `maps`, and a game of it in `game`. No role is guessed.
    pub fn with_cavern_game() -> (Self, Game) {
        let (folder, monitor) = (Self::with_cavern(), Default::default());
        let mut draft = GameDraft::read(&[folder.path("maps")], &monitor).unwrap();
        for (what, role) in [
            ("layer:Ground", Role::Solid),
            ("class:plank", Role::OneWay),
            ("class:ladder", Role::Ladder),
            ("class:spikes", Role::Deadly),
            ("object:Player", Role::Start),
            ("object:Exit", Role::Goal),
            ("object:Gem", Role::Bonus),
            ("object:Enemy", Role::Enemy),
        ] {
            draft.give_role(what.parse().unwrap(), role);
        }
        draft.guess_no_roles();
        draft.guess_again(Some(&GameDraft::JUMPING), &monitor);
        let plan = draft.build().unwrap().plan(&folder.path("game")).unwrap();
        plan.write(formats::IfExists::Refuse).unwrap();
        let game = formats::game::load(&folder.path("game")).unwrap();
        (folder, game)
    }

    /// With the sample LDtk project, and a game of it as it is first guessed.
    pub fn with_caves_game() -> (Self, Game) {
        let folder = Self::with_caves();
        let draft = GameDraft::read(&[folder.path("caves.ldtk")], &Monitor::default()).unwrap();
        let plan = draft.build().unwrap().plan(&folder.path("game")).unwrap();
        plan.write(formats::IfExists::Refuse).unwrap();
        let game = formats::game::load(&folder.path("game")).unwrap();
        (folder, game)
    }
}

/// The text of a Tiled map with cells of 16 pixels, from rows that are separated by white space.
/// Each symbol of `tiles` is a tile in a layer of its own, and the others that are listed are
/// objects of some class.
pub fn map_of_symbols(picture: &str, tiles: &str, objects: &[(char, &str)]) -> String {
    let rows = Vec::from_iter(picture.split_whitespace());
    let (width, height, symbols) = (rows[0].len(), rows.len(), rows.concat());
    let layer = |(tile, gid): (char, u32)| {
        let gids = symbols.chars().map(|it| (gid * u32::from(it == tile)).to_string());
        let data = Vec::from_iter(gids).join(",");
        format!(r#"<layer name="Layer {gid}"><data encoding="csv">{data}</data></layer>"#)
    };
    let object = |(at, symbol): (usize, char)| {
        let (class, x, y) = (objects.iter().find(|it| it.0 == symbol)?.1, at % width, at / width);
        let place = format!(r#"x="{}" y="{}" width="16" height="16""#, 16 * x, 16 * y);
        Some(format!(r#"<object id="{}" type="{class}" {place}/>"#, at + 1))
    };
    let layers = String::from_iter(tiles.chars().zip(1..).map(layer));
    let objects = String::from_iter(symbols.chars().enumerate().filter_map(object));
    format!(
        r#"<map width="{width}" height="{height}" tilewidth="16" tileheight="16">
        <tileset firstgid="1" name="t" tilewidth="16" tileheight="16"/>
        {layers}<objectgroup name="Things">{objects}</objectgroup></map>"#
    )
}

/// The built-in game of this name.
pub fn game(name: &str) -> &'static Game {
    static GAMES: LazyLock<Vec<Game>> = LazyLock::new(|| {
        let names = builtin::names();
        names.map(|name| builtin::game(name).unwrap().unwrap()).collect()
    });
    GAMES.iter().find(|game| game.name() == name).unwrap()
}

/// A user's jumping game, with ladders `H`, planks `=`, keys `K`, a start `S` and a goal `F`.
pub fn ladder_game() -> &'static Game {
    const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/games/ladders.ron");
    static GAME: LazyLock<Game> = LazyLock::new(|| formats::game::load(PATH.as_ref()).unwrap());
    &GAME
}

/// Physics that jump between three and four cells high, and five far.
pub const BODY_PHYSICS: Physics = Physics {
    run: 120,
    gravity: 900,
    jump: 330,
    max_fall: None,
    air_jumps: 0,
    climb: None,
    acceleration: None,
    friction: None,
    air_run: None,
    air_acceleration: None,
    fall_gravity: None,
    grace_millis: None,
    jump_cut: None,
    wall_jump: false,
    drop_through: false,
    spring: None,
};

/// Like [`ladder_game`], with spikes `^`, springs `Z`, enemies `E`, and a player of 12 by 28 pixels
/// in cells of 16.
pub fn body_game(physics: Physics) -> Game {
    const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/games/body.ron");
    let game = formats::game::load(PATH.as_ref()).unwrap();
    game.with_body(Body { physics, ..game.body().unwrap() })
}

/// The text of a VGDL game, from the lines of its sections, which are separated by semicolons.
///
/// Each sprite has the first letter of its name for its symbol, and spaces before a sprite nest it.
pub fn vgdl_text(sprites: &str, interactions: &str, terminations: &str) -> String {
    let symbols = sprites.split(';').filter_map(|line| line.split_whitespace().next());
    let mapping: Vec<_> = symbols.map(|name| format!("{} > {name}", &name[..1])).collect();
    let sections = [
        ("SpriteSet", sprites),
        ("LevelMapping", &mapping.join(";")),
        ("TerminationSet", terminations),
        ("InteractionSet", interactions),
    ];
    let section = |(name, lines): (&str, &str)| {
        let lines = lines.replace("; ", ";");
        format!(" {name}\n  {}\n", lines.replace(';', "\n  "))
    };
    "BasicGame square_size=10\n".to_owned() + &sections.map(section).concat()
}

/// The game of [`vgdl_text`].
pub fn vgdl_game(sprites: &str, interactions: &str, terminations: &str) -> Game {
    let text = vgdl_text(sprites, interactions, terminations);
    formats::codecs::vgdl::parse("test.txt".as_ref(), &text, &formats::storage::file::Disk).unwrap()
}

/// A level of a built-in game, from rows that are separated by any white space.
pub fn level(game_name: &str, rows: &str) -> Level {
    level_of(game(game_name), rows)
}

/// A level of any game, from rows that are separated by any white space.
pub fn level_of(game: &Game, rows: &str) -> Level {
    let rows: Vec<_> = rows.split_whitespace().collect();
    Level::new(text::parse(&rows.join("\n"), game).unwrap())
}

/// The route that joins these points.
pub fn route(points: &[(i32, i32)]) -> Route {
    Route::through(points.iter().map(|&(x, y)| Cell::new(x, y)))
}

/// A fresh check of a level, with its faults of sense.
pub fn check_with_warnings(game: &Game, level: &Level, map: Option<&Map>) -> Report {
    let monitor = Monitor::default();
    let mut report = solve::check_map(game, level, map, CheckOptions::default(), &monitor);
    solve::add_warnings(&mut report, game, (level, map), &monitor);
    report
}

/// Settings for a property test that is quick, and the same on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 64,
        ..Default::default()
    }
}

/// An open-source game under `WAYTILE_DATA`, and what its own code makes of its maps.
pub struct RealGame {
    pub facts: serde_json::Value,
    pub maps: Vec<std::path::PathBuf>,
}

/// The real games, in order of name.
pub fn real_games() -> Vec<RealGame> {
    real_games_in("games")
}

/// The same for any folder of games.
pub fn real_games_in(set: &str) -> Vec<RealGame> {
    let data = std::path::PathBuf::from(std::env::var_os("WAYTILE_DATA").unwrap());
    let folders = std::fs::read_dir(data.join(set)).unwrap();
    let mut folders: Vec<_> = folders.map(|entry| entry.unwrap().path()).collect();
    folders.sort();
    let game = |folder: std::path::PathBuf| {
        let text = std::fs::read_to_string(folder.join("facts.json")).ok()?;
        let facts: serde_json::Value = serde_json::from_str(&text).unwrap();
        let paths = facts["maps"].as_array().unwrap().iter();
        let maps = paths.map(|path| folder.join("files").join(path.as_str().unwrap())).collect();
        Some(RealGame { facts, maps })
    };
    folders.into_iter().filter_map(game).collect()
}

/// A game of the sample maps with a second kind of ground: a copy of each map whose ground's tiles are turned.
pub fn with_turned_ground(game: &Game) -> Game {
    let turned = |map: &Arc<Map>| {
        let mut map = Map { name: format!("turned {}", map.name), ..Map::clone(map) };
        let ground = map.layers.iter().position(|it| it.name == "Ground").unwrap();
        for cell in map.size.cells() {
            let mut tile = map.top_tile(ground, cell);
            tile.iter_mut().for_each(|it| it.flips.diagonal = true);
            map.set_tile(ground, cell, tile);
        }
        Arc::new(map)
    };
    let maps = game.maps().iter().cloned().chain(game.maps().iter().map(turned));
    game.clone().with_maps(maps.collect())
}
