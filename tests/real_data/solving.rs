//! Verdicts and repairs on published levels.

use std::collections::BTreeMap;
use std::path::Path;

use super::{data, records, referee, rows_in};

/// The verdict on each level of a folder, by file name. Every solution must win.
fn verdicts(game: &str, folder: &str) -> BTreeMap<String, String> {
    let judged = |record: serde_json::Value| {
        let path = data(record["name"].as_str().unwrap());
        if record["verdict"] == "playable" {
            referee::assert_wins(game, &rows_in(&path), &record);
        }
        (
            path.file_stem().unwrap().to_string_lossy().into(),
            record["verdict"].as_str().unwrap().into(),
        )
    };
    let verdicts: BTreeMap<_, _> = records(&format!("check --game {game} --json {folder}"), &[])
        .into_iter()
        .map(judged)
        .collect();
    let tally = ["playable", "unplayable", "unknown"]
        .map(|verdict| format!("{} {verdict}", count(&verdicts, verdict)));
    println!("{folder}: {}", tally.join(", "));
    verdicts
}

fn count(verdicts: &BTreeMap<String, String>, verdict: &str) -> usize {
    verdicts.values().filter(|found| *found == verdict).count()
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn published_levels_are_solved() {
    let lode_runner = verdicts("digger", "vglc/lode-runner");
    assert!(count(&lode_runner, "playable") >= 135 && count(&lode_runner, "unknown") <= 2);
    for (game, folder, playable) in [
        ("platformer", "vglc/smb", 15),
        ("platformer", "vglc/smb2j", 16),
        ("climber", "vglc/kid-icarus", 6),
    ] {
        assert_eq!(count(&verdicts(game, folder), "playable"), playable);
    }
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn dungeon_cases_get_their_verdicts() {
    let cases = verdicts("dungeon", "dungeongrams/cases");
    let impossible: Vec<_> = cases
        .iter()
        .filter(|(name, _)| name.starts_with("imp"))
        .map(|(_, verdict)| verdict)
        .collect();
    assert_eq!(impossible, ["unplayable"; 7]);
    for name in ["flat", "long", "maybe", "u", "test01", "test02", "test03"] {
        assert_eq!(cases[name], "playable", "{name}");
    }
    assert_eq!(count(&verdicts("dungeon", "dungeongrams/train"), "unknown"), 0);
}

/// Repairs each level of a folder that is not playable, and gives the most tiles changed in one.
fn most_changed(game: &str, folder: &str) -> usize {
    let broken = verdicts(game, folder).into_iter().filter(|(_, verdict)| verdict != "playable");
    let repair = |(name, _): (String, String)| {
        let path = data(&format!("{folder}/{name}.txt"));
        let record =
            records(&format!("repair --game {game} --corpus {folder} --json"), &[Path::new(&path)])
                .remove(0);
        referee::assert_wins(game, &referee::rows(&record), &record);
        let (before, after) = (rows_in(&path).concat(), referee::rows(&record).concat());
        before.chars().zip(after.chars()).filter(|(old, new)| old != new).count()
    };
    let changed: Vec<_> = broken.map(repair).collect();
    println!("{folder}: tiles changed by repair: {changed:?}");
    changed.into_iter().max().unwrap()
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn unfinishable_levels_are_repaired() {
    assert!(most_changed("platformer", "vglc/smb2j") <= 5);
    assert!(most_changed("dungeon", "dungeongrams/cases") <= 1);
    assert!(most_changed("digger", "vglc/lode-runner") <= 7);
}
