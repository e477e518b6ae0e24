//! The open-source games, and making Waytile's games of them.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use super::{data, program};

pub fn games() -> Vec<PathBuf> {
    games_in(&["games"])
}

pub fn games_in(sets: &[&str]) -> Vec<PathBuf> {
    let entries = sets.iter().flat_map(|set| std::fs::read_dir(data(set)).unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    let mut games: Vec<_> = paths.filter(|path| path.join("facts.json").is_file()).collect();
    games.sort();
    let expected: usize = sets
        .iter()
        .map(|&it| match it {
            "games" => 14,
            "godot" => 8,
            _ => 10,
        })
        .sum();
    assert!(games.len() >= expected, "only {} of {expected} games were found", games.len());
    games
}

/// What `new-game` is given besides a game's maps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Given {
    Nothing,
    RolesAndPlayer,
    /// The same, and the other roles are guessed, such as those of rewards.
    RolesOverGuess,
}

/// A real game, made into `game` in a scratch folder.
pub struct MadeGame {
    pub scratch: TempDir,
    pub title: String,
    /// The format of its maps.
    pub format: &'static str,
}

impl MadeGame {
    pub fn all() -> impl Iterator<Item = Self> {
        let both =
            |game: PathBuf| [Given::Nothing, Given::RolesAndPlayer].map(|it| Self::new(&game, it));
        games().into_iter().flat_map(both)
    }

    pub fn new(game: &Path, given: Given) -> Self {
        let facts = std::fs::read_to_string(game.join("facts.json")).unwrap();
        let facts: Value = serde_json::from_str(&facts).unwrap();
        let arguments: Vec<PathBuf> = match given {
            Given::Nothing => {
                let paths = facts["maps"].as_array().unwrap().iter();
                paths.map(|it| game.join("files").join(it.as_str().unwrap())).collect()
            }
            Given::RolesAndPlayer | Given::RolesOverGuess => {
                let lines = script("told.py").arg(game).output().unwrap().stdout;
                let is_kept = |it: &&str| *it != "--only-given" || given == Given::RolesAndPlayer;
                String::from_utf8(lines)
                    .unwrap()
                    .lines()
                    .filter(is_kept)
                    .map(PathBuf::from)
                    .collect()
            }
        };
        let (scratch, title) =
            (tempfile::tempdir().unwrap(), format!("{}, {given:?}", game.display()));
        let arguments = Vec::from_iter(arguments.iter().map(PathBuf::as_path));
        let made = program::waytile(scratch.path(), "new-game --out game", &arguments);
        assert_eq!(made.status, 0, "{title}: {}", made.stderr);
        Self { scratch, title, format: if facts["tool"] == "ldtk" { "ldtk" } else { "tmx" } }
    }

    /// The records of a subcommand, which must succeed.
    pub fn run(&self, arguments: &str) -> Vec<Value> {
        let run =
            program::waytile(self.scratch.path(), &format!("{arguments} --game game --json"), &[]);
        assert_eq!(run.status, 0, "{}: {arguments}: {}", self.title, run.stderr);
        run.records()
    }
}

/// A script that lies beside these tests, with the judge's folder as its first argument.
pub fn script(name: &str) -> Command {
    let mut python = Command::new("python3");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/real_data");
    python.arg("-B").arg(folder.join(name)).arg(data("../judge"));
    python
}
