//! The LSTM, trained with its defaults on the levels of Super Mario Bros. 1 and 2.

use serde_json::Value;
use waytile::level::Level;
use waytile::{formats, metrics};

use super::{data, game, level, program, records, referee};

const SAMPLES: usize = 1000;

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn raw_samples_are_playable_and_in_style_without_copying() {
    let (game, folder) = (game("platformer"), tempfile::tempdir().unwrap());
    let model = folder.path().join("mario.wtmodel");
    let train = "train --game platformer --method lstm --corpus vglc/smb --corpus vglc/smb2j --out";
    let run = program::waytile(&data("."), train, &[&model]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    let sample = |flags: &str| {
        records(
            &format!("generate --game platformer --size 200x16 --json {flags} --model"),
            &[&model],
        )
    };

    let load = |folder| formats::corpus::load(&data(folder), &game).unwrap().examples;
    let corpus =
        Vec::from_iter(["vglc/smb", "vglc/smb2j"].into_iter().flat_map(load).map(|it| it.1.level));
    let assert_wins =
        |record: &Value| referee::assert_wins("platformer", &referee::rows(record), record);

    for (temperature, least_percent) in [(1.0, 90), (0.85, 97)] {
        let raw = sample(&format!("--raw --count {SAMPLES} --temperature {temperature}"));
        let playable = raw
            .iter()
            .filter(|it| it["verdict"] == "playable")
            .inspect(|it| assert_wins(it))
            .count();
        let levels: Vec<Level> =
            raw.iter().map(|record| level(&game, &referee::rows(record))).collect();
        let style = metrics::style_distance(&levels, &corpus);
        let copied = metrics::copied_share(&game, &levels, &corpus);
        println!(
            "LSTM at {temperature}: {playable} of {SAMPLES} playable, style {style:.3}, copied {copied:.3}"
        );
        assert!(100 * playable >= least_percent * SAMPLES && style <= 0.08 && copied < 0.25);
    }
    let mended = sample("--count 200");
    assert_eq!(mended.len(), 200);
    mended.iter().for_each(assert_wins);
}
