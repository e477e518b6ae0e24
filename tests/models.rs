//! Model files, made and used from the command line.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::program::waytile;
use crate::referee;

const TINY: &str = "--method lstm --layers 1 --units 16 --batch 8 --epochs 2 --no-practice";

fn generate(folder: &Path, arguments: &str) -> Vec<Value> {
    let run = waytile(folder, &format!("generate --json {arguments}"), &[]);
    assert_eq!(run.status, 0, "{run:?}");
    run.records()
}

fn rows(records: &[Value]) -> Vec<Vec<String>> {
    records.iter().map(referee::rows).collect()
}

fn frozen() -> &'static Path {
    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/models/version-1").as_ref()
}

#[test]
fn a_trained_network_is_saved_and_grows_levels_that_a_referee_accepts() {
    let folder = tempfile::tempdir().unwrap();
    let train = format!("train --game platformer {TINY} --out tiny.wtmodel");
    let run = waytile(folder.path(), &train, &[]);
    assert!(run.status == 0 && run.stderr.contains("epoch 2: loss"), "{run:?}");
    let again = waytile(folder.path(), &train, &[]);
    assert!(again.status == 2 && again.stderr.contains("use --force"), "{again:?}");

    let arguments = "--game platformer --model tiny.wtmodel --size 30x14 --count 3 --threads";
    let [one, two] =
        [1, 2].map(|threads| generate(folder.path(), &format!("{arguments} {threads}")));
    assert_eq!(rows(&one), rows(&two));
    one.iter()
        .for_each(|record| referee::assert_wins("platformer", &referee::rows(record), record));
}

#[test]
fn a_saved_chain_gives_the_levels_that_it_gave_before() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("route.txt"), "2,20\n20,20\n20,5").unwrap();
    for method in ["multilayer", "mdmc", "hierarchical", "elites", "patterns"] {
        let train = format!("train --game digger --method {method} --out chain.wtmodel --force");
        assert_eq!(waytile(folder.path(), &train, &[]).status, 0);
        let levels = |how: &str| {
            rows(&generate(folder.path(), &format!("--game digger --route route.txt {how}")))
        };
        assert_eq!(levels("--model chain.wtmodel"), levels(&format!("--method {method}")));
    }
}

#[test]
fn a_level_is_continued_until_the_network_ends_it() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("start.txt"), "-o-\n-S-\nXXX").unwrap();
    let arguments = "--game platformer --method lstm --continue start.txt --until-end --count 3";
    let levels = rows(&generate(folder.path(), arguments));
    for level in &levels {
        assert_eq!(Vec::from_iter(level[11..].iter().map(|row| &row[..3])), ["-o-", "-S-", "XXX"]);
    }
    assert!(levels.iter().any(|level| level[0].len() != levels[0][0].len()));
}

#[test]
fn a_model_that_is_mismatched_or_damaged_is_refused_clearly() {
    let folder = tempfile::tempdir().unwrap();
    let good = fs::read_to_string(frozen().join("network.wtmodel")).unwrap();
    let mut flipped = good.clone();
    let middle = good.len() / 2..good.len() / 2 + 8;
    flipped.replace_range(middle, "AAAAAAAA");
    let lesson = fs::read_to_string(frozen().join("lesson.wtmodel")).unwrap();
    for (text, arguments, cause) in [
        (good.as_str(), "digger", "it was trained for platformer, not digger"),
        (&lesson, "digger", "it was trained for platformer, not digger"),
        (&good, "platformer --method mdmc", "its method is lstm, not mdmc"),
        (&flipped, "platformer", "its weights do not match their checksum"),
        (&good[..good.len() / 2], "platformer", "the file ends too soon"),
        (&good.replace("units: 16", "units: 32"), "platformer", "its weights do not fit its size"),
        (&good.replace("layers: 1", "layers: 0"), "platformer", "its recipe is out of range"),
        (
            &good.replace("'X': Solid", "'X': Open"),
            "platformer",
            "its tile 'X' was Open, and is now Solid",
        ),
        (&good.replace("version: 1", "version: 9"), "platformer", "this is a version 9 model"),
        ("----\nXXXX", "platformer", "it is not a Waytile model"),
    ] {
        fs::write(folder.path().join("bad.wtmodel"), text).unwrap();
        let run = waytile(
            folder.path(),
            &format!("generate --model bad.wtmodel --game {arguments}"),
            &[],
        );
        assert!(
            run.status == 2 && run.stderr.contains("bad.wtmodel: ") && run.stderr.contains(cause),
            "{run:?}"
        );
    }
}

/// The network's sample is pinned too, since a file that opens but says something else is not whole.
#[test]
fn version_1_models_still_open() {
    generate(frozen(), "--game platformer --model lesson.wtmodel --size 20x6");
    let sample =
        rows(&generate(frozen(), "--game platformer --model network.wtmodel --size 40x6 --raw"));
    let expected = fs::read_to_string(frozen().join("sample.txt")).unwrap();
    assert_eq!(sample[0], Vec::from_iter(expected.lines()));
}
