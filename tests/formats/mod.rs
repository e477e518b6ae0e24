//! Every format, and games made from examples, through the real program and the library.

mod conventions;
mod damage;
mod games;
mod ldtk;
mod ldtk_changes;
mod limits;
mod maps;
mod round_trip;
mod text;
mod tiled;
mod tiled_changes;

use std::path::Path;

use serde_json::Value;
use waytile::formats::{self, corpus};
use waytile::game::Game;
use waytile::generate::Example;

use crate::folder::Folder;
use crate::picture::Picture;
use crate::program;

impl Folder {
    /// Writes an image in which each pixel's red and green are its `x` and `y`.
    fn write_coordinate_image(&self, name: &str, width: u8, height: u8) {
        let pixels = (0..height).flat_map(|y| (0..width).flat_map(move |x| [x, y, 0, 255]));
        let picture = Picture { width: width.into(), rgba: pixels.collect() };
        self.write(name, picture.encode());
    }

    fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Runs the program, which must succeed.
    #[track_caller]
    fn run(&self, arguments: &str) -> program::Run {
        let run = program::waytile(&self.path(""), arguments, &[]);
        assert_eq!(run.status, 0, "{arguments}: {run:?}");
        run
    }

    /// Runs the program, which must refuse its input in words that include these.
    #[track_caller]
    fn refuses(&self, arguments: &str, words: &str) {
        let run = program::waytile(&self.path(""), arguments, &[]);
        assert!(run.status == 2 && run.stderr.contains(words), "{arguments}: {run:?}");
    }

    /// The gameplay layer of a file, as the CSV that it converts to.
    #[track_caller]
    fn numbers(&self, input: &str) -> String {
        self.run(&format!("convert {input} numbers.csv --force"));
        self.read("numbers.csv")
    }

    fn game(&self, name: &str) -> Game {
        formats::game::load(&self.path(name)).unwrap()
    }

    /// The game that `new-game` makes of a file with no corrections.
    #[track_caller]
    fn new_game(&self, input: &str) -> Game {
        self.run(&format!("new-game {input} --out game"));
        self.game("game")
    }

    /// Puts in `game` a game that the first release made, which generates one layer: "tiled" is of
    /// [`tiled::RICH`] as `a.tmx`, and "ldtk" of `caves.ldtk`.
    fn version_1_game(&self, editor: &str) -> Game {
        self.copy_from(&format!("tests/games/version-1-{editor}"), "game");
        self.game("game")
    }

    /// A level of the game in `game`, as the program draws it.
    #[track_caller]
    fn drawn(&self, input: &str) -> Picture {
        self.run(&format!("convert --game game {input} drawn.png"));
        Picture::read(&self.path("drawn.png"))
    }

    #[track_caller]
    fn level(&self, name: &str, game: &Game) -> Example {
        corpus::load_one(&self.path(name), game, None).unwrap()
    }
}

fn built_in(name: &str) -> Game {
    formats::game::load(Path::new(name)).unwrap()
}

fn rows(example: &Example, game: &Game) -> String {
    formats::text::rows(example.level.tiles(), game).join(" ")
}
