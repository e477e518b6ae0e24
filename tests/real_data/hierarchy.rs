//! Hierarchical generation, against the Super Mario Bros. levels.

use waytile::{formats, metrics};

use crate::generating::generate;
use crate::{data, game, records, referee};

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
