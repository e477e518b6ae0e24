//! Each metric, on a level small enough to work out on paper.

use super::Metric::*;
use super::*;
use crate::solve::{CheckOptions, Monitor, check};
use crate::testing::{game, level, route};

fn measures(name: &str, level: &Level, corpus: Option<&ReferenceCorpus>) -> Measures {
    let report = check(game(name), level, CheckOptions::default(), &Monitor::default());
    Measures::of(game(name), level, &report, corpus, &Monitor::default())
}

#[track_caller]
fn assert_measures(name: &str, rows: &str, expected: &[(Metric, f64)]) {
    let measures = measures(name, &level(name, rows), None);
    for &(metric, value) in expected {
        let found = measures.get(metric);
        assert!(found.is_some_and(|found| (found - value).abs() < 1e-9), "{metric:?}: {found:?}");
    }
}

#[test]
fn shares_of_space_are_counted_in_cells() {
    // The wall keeps the player from three of the six open cells, and from nothing else.
    let expected = [(Empty, 6.0 / 18.0), (NegativeSpace, 0.5), (Decoration, 2.0 / 18.0)];
    assert_measures("digger", "M..G.B... BBBBBBBBB", &expected);
    let expected = [(Completable, 1.0), (PathShare, 4.0 / 18.0), (Count(Role::Solid), 10.0)];
    assert_measures("digger", "M..G.B... BBBBBBBBB", &expected);
}

#[test]
fn a_level_that_cannot_be_won_has_no_path() {
    let measures = measures("digger", &level("digger", "MBG BBB"), None);
    assert_eq!((measures.get(Completable), measures.get(PathShare)), (Some(0.0), None));
}

#[test]
fn leniency_counts_gaps_once_or_by_their_length() {
    // Two enemies and two gaps, less one coin. The gaps are three of ten columns.
    assert_measures("platformer", "-E---o--E- XX-XXX--XX", &[(Leniency, 3.0), (GapShare, 0.3)]);
}

#[test]
fn linearity_is_of_floor_cells_and_unevenness_of_platforms() {
    assert_measures("platformer", "--- XXX", &[(Linearity, 1.0), (Unevenness, 0.0)]);
    assert_measures("platformer", "--- --X -XX XXX", &[(Linearity, 1.0), (Unevenness, 0.0)]);
    // Heights 0, 0, 1, 1 have a slope of 0.4, which explains 0.8 of their variance.
    assert_measures("platformer", "---- --XX XXXX", &[(Linearity, 0.8)]);
    // Heights 0, 3, 0 lie 1, 2 and 1 from a level line: (4/3) / (5/2).
    assert_measures(
        "platformer",
        "--- -X- -X- -X- XXX",
        &[(Linearity, 0.0), (Unevenness, 8.0 / 15.0)],
    );
}

#[test]
fn a_jump_is_meaningful_over_a_gap_or_an_enemy() {
    let sky = "-------- ".repeat(5);
    for (ground, jumps, meaningful) in [
        ("-------- XXXXXXXX", 0.0, 0.0),
        ("----X--- XXXXXXXX", 1.0, 0.0),
        ("---EX--- XXXXXXXX", 1.0, 1.0),
        ("-------- XXX--XXX", 1.0, 1.0),
    ] {
        let expected = [(Jumps, jumps), (MeaningfulJumps, meaningful)];
        assert_measures("platformer", &format!("{sky}{ground}"), &expected);
    }
}

#[test]
fn gold_is_counted_on_and_off_the_route() {
    let mut level = level("digger", "MGG.G bbbbb");
    assert_eq!(measures("digger", &level, None).get(GoldOnRoute), None);
    level.route = route(&[(0, 0), (3, 0)]);
    assert_eq!(measures("digger", &level, None).get(GoldOnRoute), Some(2.0 / 3.0));
}

#[test]
fn style_and_copying_need_a_corpus() {
    let level = level("digger", &"bb#..... ".repeat(8));
    let corpus = ReferenceCorpus::new(game("digger"), [&level]);
    let values =
        |corpus| [StyleDistance, Copied].map(|it| measures("digger", &level, corpus).get(it));
    assert_eq!(values(Some(&corpus)), [Some(0.0), Some(1.0)]);
    assert_eq!(values(None), [None, None]);
}

#[test]
fn diversity_compares_levels_from_their_bottom_left_corners() {
    let [a, b, tall] = ["bb", "b.", "### bb."].map(|rows| level("digger", rows));
    let diversity = |levels: &[&Level]| SetMeasures::of(levels, None).diversity;
    // Of three pairs with two shared cells each, two pairs differ in one cell.
    assert_eq!(diversity(&[&a, &b, &tall]), Some(2.0 / 6.0));
    assert_eq!((diversity(&[&a, &a]), diversity(&[&a])), (Some(0.0), None));
}

#[test]
fn bins_hold_every_value_and_equally_many_whole_numbers() {
    let numbers = || (0..12).map(f64::from);
    let whole = Bins::covering(Jumps, numbers(), 5);
    assert_eq!(whole.histogram(numbers()), [3, 3, 3, 3]);
    let shares = Bins::covering(Empty, [0.0, 1.0], 2);
    let heat = Bins::heat_map([shares, shares], [[0.0, 0.0], [1.0, 0.2], [0.9, 0.0]]);
    assert_eq!(heat.values(), [1, 2, 0, 0]);
    assert_eq!(Bins::covering(Empty, [0.5], 2).histogram([0.5]), [1, 0]);
}
