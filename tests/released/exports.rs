//! What Waytile 0.2.0 exported, with `exports/commands.txt`. Never change anything in `exports`.
//!
//! A file may gain members and change its layout, but must go on saying all that it said.

use std::collections::BTreeMap;
use std::fs;

use quick_xml::events::Event;
use serde_json::{Value, json};

use super::frozen;
use crate::folder::Folder;
use crate::program::waytile;

/// Ids and seeds are arbitrary. Auto-layers were left empty, and the members of a tile's custom
/// data have no order.
const FREE_KEYS: [&str; 9] = [
    "iid",
    "dummyWorldIid",
    "uid",
    "defUid",
    "layerDefUid",
    "levelId",
    "seed",
    "autoLayerTiles",
    "data",
];

/// The elements and the texts of an XML file, in order.
fn xml_as_json(text: &str) -> Value {
    let (mut reader, mut found) = (quick_xml::Reader::from_str(text), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => {
                let attributes = tag.attributes().map(Result::unwrap);
                let attributes = attributes.map(|it| (it.key.0.to_owned(), it.value.into_owned()));
                found.push(json!([tag.name().0, BTreeMap::from_iter(attributes)]));
            }
            Event::Text(text) if !text.trim().is_empty() => {
                found.push(String::from_iter(text.split_whitespace()).into());
            }
            Event::Eof => return found.into(),
            _ => {}
        }
    }
}

#[track_caller]
fn assert_says_all_of(new: &Value, old: &Value, place: &str) {
    match (new, old) {
        (Value::Object(_), Value::Object(members)) => {
            let is_free = |key: &str| FREE_KEYS.contains(&key) && place.contains(".ldtk");
            for (key, old) in members.iter().filter(|(key, _)| !is_free(key)) {
                assert_says_all_of(&new[key], old, &format!("{place}/{key}"));
            }
        }
        (Value::Array(new), Value::Array(old)) if new.len() == old.len() => {
            for (at, (new, old)) in new.iter().zip(old).enumerate() {
                assert_says_all_of(new, old, &format!("{place}/{at}"));
            }
        }
        (Value::Number(new), Value::Number(old)) => {
            assert_eq!(new.as_f64(), old.as_f64(), "{place}");
        }
        // LDtk itself makes two underscores in a name one.
        (_, Value::String(old)) if place.ends_with("/identifier") => {
            assert_eq!(*new, old.replace("__", "_"), "{place}");
        }
        _ => assert_eq!(new, old, "{place}"),
    }
}

#[test]
fn every_export_says_all_that_it_did() {
    let folder = Folder::with_caves();
    folder.copy_from("tests/released/exports/levels", "levels");
    folder.copy_from("tests/released/tiled-game", "tiled");
    folder.copy_from("tests/games/version-1-ldtk", "ldtk");
    folder.copy_from("examples/cavern", "cavern");
    for command in include_str!("exports/commands.txt").lines() {
        let (run, name) =
            (waytile(&folder.path(""), command, &[]), command.rsplit(' ').next().unwrap());
        assert_eq!(run.status, 0, "{command}: {run:?}");
        let old = fs::read_to_string(frozen().join("exports/expected").join(name)).unwrap();
        let [new, old] = [folder.read(name), old].map(|text| match name.rsplit('.').next() {
            Some("tmx") => xml_as_json(&text),
            Some("tmj" | "ldtk") => text.parse().unwrap(),
            _ => text.into(),
        });
        assert_says_all_of(&new, &old, name);
    }
}
