//! Every format, and games made from examples, through the real program and the library.

#![allow(clippy::unwrap_used, reason = "a test may panic")]

mod damage;
mod games;
mod ldtk;
#[path = "../program/mod.rs"]
mod program;
mod round_trip;
mod text;
mod tiled;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use waytile::formats::{self, corpus, png};
use waytile::game::{Colour, Game, Picture};
use waytile::generate::Example;

/// A folder to work in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    /// With the manual's LDtk project as `caves.ldtk`.
    fn with_caves() -> Self {
        let folder = Self::with(&[]);
        folder.write("caves.ldtk", include_bytes!("../../docs/caves/caves.ldtk"));
        folder.write("caves.png", include_bytes!("../../docs/caves/caves.png"));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    /// Writes an image in which each pixel's red and green are its `x` and `y`.
    fn write_ruler(&self, name: &str, width: u8, height: u8) {
        let pixels = (0..height).flat_map(|y| (0..width).map(move |x| Colour::rgb(x, y, 0).0));
        let picture = Picture::from_pixels(width.into(), height.into(), pixels.collect()).unwrap();
        self.write(name, png::encode(&picture).unwrap());
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Runs the program, which must succeed.
    #[track_caller]
    fn run(&self, arguments: &str) -> program::Run {
        let run = program::waytile(self.0.path(), arguments, &[]);
        assert_eq!(run.status, 0, "{arguments}: {run:?}");
        run
    }

    /// Runs the program, which must refuse its input in words that include these.
    #[track_caller]
    fn refuses(&self, arguments: &str, words: &str) {
        let run = program::waytile(self.0.path(), arguments, &[]);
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
