//! What the symbols of text levels mean: the Video Game Level Corpus's JSON legends, and README
//! files with lines like `W = WALL`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::formats::paths;
use crate::game::Role;

/// The corpus's word for the filler around a level that is no rectangle.
const NO_TILE: &str = "null";

/// The words that describe each symbol.
#[derive(Clone, Debug)]
pub(crate) struct Legend {
    pub path: PathBuf,
    pub words: BTreeMap<char, Vec<String>>,
}

impl Legend {
    /// The legend in the text of a file, if it holds one.
    pub fn parse(path: &Path, text: &str) -> Option<Self> {
        // A Tiled map in JSON may have tiles with words too.
        if text.contains("\"tilewidth\"") {
            return None;
        }
        let words =
            if paths::has_extension(path, "json") { from_json(text) } else { from_lines(text) };
        (words.len() > 1).then(|| Self { path: path.to_owned(), words })
    }

    /// What to call a tile: the first of its words that is not just a property.
    pub fn name(words: &[String]) -> &str {
        const PROPERTIES: [&str; 8] = [
            "passable",
            "solidtop",
            "damaging",
            "climbable",
            "pickupable",
            "collectable",
            "openable",
            "moving",
        ];
        let is_role = |word: &str| Role::ALL.iter().any(|role| role.name() == word);
        let own = words.iter().find(|word| !PROPERTIES.contains(&word.as_str()) && !is_role(word));
        let role = words.iter().find(|word| is_role(word));
        own.or(role).or(words.first()).map_or("", |word| word)
    }

    /// All the words as one hint for a role.
    pub fn hint(words: &[String]) -> String {
        if words == [NO_TILE] { "solid".to_owned() } else { words.join(", ") }
    }
}

/// Finds each `"c": ["word", ...]` on its own, because not every published legend is valid JSON.
fn from_json(text: &str) -> BTreeMap<char, Vec<String>> {
    fn next<'a, T: serde::Deserialize<'a>>(text: &'a str) -> Option<(T, &'a str)> {
        let mut stream = serde_json::Deserializer::from_str(text).into_iter();
        Some((stream.next()?.ok()?, &text[stream.byte_offset()..]))
    }
    let mut words = BTreeMap::new();
    let Some((_, tiles)) = text.split_once("\"tiles\"") else { return words };
    // The marks of a path layer are no tiles.
    let tiles = tiles.split("path-tiles").next().unwrap_or(tiles);
    for (start, _) in tiles.match_indices('"') {
        let entry = next::<char>(&tiles[start..]).and_then(|(symbol, rest)| {
            let tags: Value = next(rest.trim_start().strip_prefix(':')?)?.0;
            // A group of tiles may have a name of one letter too.
            let is_group =
                tags.as_object().is_some_and(|it| it.keys().all(|key| key.chars().count() == 1));
            (!is_group).then(|| (symbol, words_in(&tags)))
        });
        if let Some((symbol, own)) = entry {
            words.entry(symbol).or_insert(own);
        }
    }
    words
}

/// Tags are a list of words in most legends, but may be one word, `null`, or named flags.
fn words_in(tags: &Value) -> Vec<String> {
    match tags {
        Value::Null => vec![NO_TILE.to_owned()],
        Value::String(word) => vec![word.clone()],
        Value::Array(all) => all.iter().flat_map(words_in).collect(),
        Value::Object(members) => {
            let of_member = |(key, value): (&String, &Value)| match value {
                Value::Bool(true) => vec![key.clone()],
                Value::Null => Vec::new(),
                _ => words_in(value),
            };
            members.iter().flat_map(of_member).collect()
        }
        Value::Bool(_) | Value::Number(_) => Vec::new(),
    }
}

fn from_lines(text: &str) -> BTreeMap<char, Vec<String>> {
    let entry = |line: &str| {
        let (symbol, meaning) = line.split_once(" = ")?;
        Some((symbol.trim().parse().ok()?, vec![meaning.trim().to_lowercase()]))
    };
    text.lines().filter_map(entry).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_legend_is_read_even_if_it_is_not_valid_json() {
        let words = from_json(
            r#"{"tiles": {"a": {"\"" : ["solid"], "-": ["sky", "x"]}} {"path-tiles": {"x": ["on"]}}"#,
        );
        assert_eq!(words.keys().collect::<String>(), "\"-");
        assert_eq!(words[&'-'], ["sky", "x"]);
    }
}
