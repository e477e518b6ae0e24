//! Hierarchical generation, against the Super Mario Bros. levels.

use std::collections::BTreeMap;

use waytile::{formats, metrics};

use super::generating::generate;
use super::{data, game, records, referee};

const FLAGS: &str = "--method hierarchical --size 210x14";

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn raw_samples_are_as_playable_as_the_papers_manual_hierarchy() {
    let command =
        format!("generate --game platformer --corpus vglc/smb {FLAGS} --raw --count 300 --json");
    let mut samples = records(&command, &[]);
    samples.retain(|record| record["verdict"] == "playable");
    samples.iter().for_each(|it| referee::assert_wins("platformer", &referee::rows(it), it));

    println!("hierarchical, raw: {} of 300 playable", samples.len());
    assert!(samples.len() >= 240);
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn constrained_levels_are_whole_playable_and_in_style() {
    let game = game("platformer");
    let levels = generate(&game, &[data("vglc/smb")], &format!("{FLAGS} --count 100"));
    let corpus = formats::corpus::load(&data("vglc/smb"), &game).unwrap().examples;
    let corpus = || corpus.iter().map(|(_, example)| &example.level);
    let style = metrics::style_distance(levels.iter().map(|(level, _)| level), corpus());
    let copied = metrics::copied_share(&game, levels.iter().map(|(level, _)| level), corpus());

    println!("hierarchical: style {style:.3}, copied {copied:.3}");
    assert!(levels.len() == 100 && style <= 0.06);
}

/// Whether all the gold is joined by open cells, as if the player could fly.
fn is_gold_joined(rows: &[String]) -> bool {
    let symbols = |(y, row): (usize, &String)| {
        Vec::from_iter(row.chars().enumerate().map(|(x, it)| ((x, y), it)))
    };
    let mut open: BTreeMap<_, _> =
        rows.iter().enumerate().flat_map(symbols).filter(|it| !"bB".contains(it.1)).collect();
    let mut waiting = Vec::from_iter(open.iter().find(|it| *it.1 == 'G').map(|it| *it.0));
    let has_gold = !waiting.is_empty();
    while let Some((x, y)) = waiting.pop() {
        if open.remove(&(x, y)).is_some() {
            waiting.extend([
                (x + 1, y),
                (x.wrapping_sub(1), y),
                (x, y + 1),
                (x, y.wrapping_sub(1)),
            ]);
        }
    }
    has_gold && !open.values().any(|&it| it == 'G')
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn the_papers_lode_runner_figures_are_near_those_of_a_test_that_ignores_gravity() {
    for method in ["mdmc", "hierarchical"] {
        let flags =
            "--game digger --corpus vglc/lode-runner --raw --neighbourhood ns3 --count 200 --json";
        let levels = records(&format!("generate --method {method} {flags}"), &[]);
        let percent = levels.iter().filter(|it| is_gold_joined(&referee::rows(it))).count() / 2;
        println!("{method}: the gold is joined by open cells in {percent}% of raw samples");
        assert!((25..40).contains(&percent));
    }
}
