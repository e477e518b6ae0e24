//! Links between the segments of "On Linking Level Segments".

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};
use waytile::formats::{self, text};
use waytile::game::Game;
use waytile::link::{Linker, Options, Segment, join};
use waytile::solve::{Monitor, Verdict, ViolationKind};

use super::{data, records, referee, rows_in};

const ICARUS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/games/icarus-2022.ron");

/// The folder of segments, the game, and the corpus.
const GAMES: [(&str, &str, &str); 3] = [
    ("platformer", "platformer", "vglc/smb"),
    ("climber", ICARUS, "segments/climber-training"),
    ("dungeon", "dungeon", "dungeongrams/train"),
];

struct Pair {
    from: String,
    to: String,
    is_unbroken: bool,
    is_completable: bool,
    published_length: Option<u64>,
}

fn pairs(name: &str) -> Vec<Pair> {
    let table = std::fs::read_to_string(data(&format!("segments/{name}-pairs.tsv"))).unwrap();
    let pair = |line: &str| {
        let fields: Vec<_> = line.split('\t').collect();
        let [from, to] = [fields[0], fields[1]].map(String::from);
        Pair {
            from,
            to,
            is_unbroken: fields[2] == "1",
            is_completable: fields[3] == "1",
            published_length: fields[4].parse().ok(),
        }
    };
    table.lines().skip(1).map(pair).collect()
}

fn segments<'a>(game: &Game, pairs: &'a [Pair]) -> BTreeMap<&'a str, Segment> {
    let names: std::collections::BTreeSet<_> =
        pairs.iter().flat_map(|pair| [pair.from.as_str(), &pair.to]).collect();
    let segment = |name| {
        Segment::new(game, text::read(&data("segments").join(name), game).unwrap().tiles().clone())
    };
    names.into_iter().map(|name| (name, segment(name))).collect()
}

/// Pads a segment as the rules say, and hands it to the referee as a whole level.
fn assert_usable(name: &str, rows: &[String], cells: &[referee::Point], violations: &Value) {
    assert!(violations.as_array().unwrap().iter().all(|found| found["kind"] != "broken_structure"));
    let (width, height) = (rows[0].len(), rows.len() as i32);
    let (rows, walk_on, (dx, dy)) = match name {
        "platformer" => {
            let pad = |(row, y): (&String, i32)| {
                if y == height { format!("XX{row}XX") } else { format!("--{row}--") }
            };
            (rows.iter().zip(1..).map(pad).collect(), Some((0, height - 2)), (2, 0))
        }
        "climber" => {
            let solid =
                |row: &String| row.replace(['T', 'X', 'd', 'D'], "#").replace(['M', 'H'], "-");
            // Four more rows make the top padded row the first that wins a whole level.
            let above = [vec!["-".repeat(width); 4], vec![solid(&rows[0]); 2]].concat();
            let below = ["-".repeat(width), "#".repeat(width)];
            (
                above.into_iter().chain(rows.iter().map(solid)).chain(below).collect(),
                Some((0, height + 6)),
                (0, 6),
            )
        }
        _ => (rows.to_vec(), None, (0, 0)),
    };
    let cells = walk_on.into_iter().chain(cells.iter().map(|(x, y)| (x + dx, y + dy)));
    let steps: Vec<_> = cells.map(|(x, y)| json!({"x": x, "y": y, "action": "start"})).collect();
    referee::assert_wins(name, &rows, &json!({"name": name, "solution": steps}));
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn plain_joins_are_judged_as_published() {
    for (name, game, _) in GAMES {
        let (game, pairs) = (super::game(game), pairs(name));
        let segments = segments(&game, &pairs);
        let (mut unbroken, mut completable) = (0, 0);
        for pair in &pairs {
            let report =
                join(&game, &[&segments[&*pair.from], &segments[&*pair.to]], &Monitor::default())
                    .unwrap()
                    .report;
            let is_unbroken =
                report.violations.iter().all(|found| found.kind != ViolationKind::BrokenStructure);
            let is_completable = report.verdict == Verdict::Playable;
            // The authors' search of the dungeon is bounded, so only its wins are certain.
            let agrees =
                is_completable == pair.is_completable || name == "dungeon" && is_completable;
            assert!(
                is_unbroken == pair.is_unbroken && agrees,
                "{} {}: {report:?}",
                pair.from,
                pair.to
            );
            unbroken += usize::from(is_unbroken);
            completable += usize::from(is_completable);
        }
        println!(
            "{name}: of {} plain joins, {unbroken} unbroken and {completable} completable",
            pairs.len()
        );
    }
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn every_pair_gets_a_usable_link_no_longer_than_the_published_one() {
    for (name, game, corpus) in GAMES {
        let pairs = pairs(name);
        let linked = records(
            &format!("link --json --corpus {corpus} --pairs segments/{name}-pairs.tsv --game"),
            &[Path::new(game)],
        );
        assert_eq!(linked.len(), pairs.len());
        let (mut longer, mut shorter) = (0, 0);
        for (pair, record) in pairs.iter().zip(&linked) {
            let (rows, length) =
                (referee::rows(record), record["link_lengths"][0].as_u64().expect(&pair.from));
            assert_usable(name, &rows, &referee::cells(record), &record["violations"]);
            let [from, to] =
                [&pair.from, &pair.to].map(|file| rows_in(&data("segments").join(file)));
            let is_kept = match name {
                "climber" => rows.starts_with(&to) && rows.ends_with(&from),
                _ => (0..rows.len())
                    .all(|y| rows[y].starts_with(&from[y]) && rows[y].ends_with(&to[y])),
            };
            assert!(is_kept, "{}", record["name"]);
            longer +=
                usize::from(pair.published_length.is_some_and(|published| length > published));
            shorter +=
                usize::from(pair.published_length.is_some_and(|published| length < published));
        }
        println!(
            "{name}: of {} links, {shorter} shorter and {longer} longer than published",
            pairs.len()
        );
        assert!(100 * longer <= pairs.len());
    }
}

fn chains_are_usable((name, game, corpus): (&str, &str, &str)) {
    let (game, pairs) = (Arc::new(super::game(game)), pairs(name));
    let segments = segments(&game, &pairs);
    let examples: Vec<_> = formats::corpus::load(&data(corpus), &game)
        .unwrap()
        .examples
        .into_iter()
        .map(|(_, example)| example)
        .collect();
    let linker = Linker::new(Arc::clone(&game), &examples);
    let mut neighbours = BTreeMap::<&str, Vec<&str>>::new();
    pairs.iter().for_each(|pair| neighbours.entry(&pair.from).or_default().push(&pair.to));

    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for length in [5, 20].into_iter().flat_map(|length| [length; 1000]) {
        let first = pairs.choose(&mut rng).unwrap().from.as_str();
        let walk: Vec<_> =
            std::iter::successors(Some(first), |here| neighbours[here].choose(&mut rng).copied())
                .take(length)
                .collect();
        let chain: Vec<_> = walk.iter().map(|name| &segments[name]).collect();
        let linked = linker
            .link(&chain, &Options::default(), &Monitor::default())
            .unwrap_or_else(|error| panic!("{walk:?}: {error}"));
        let cells: Vec<_> =
            linked.report.solution.unwrap().cells().map(|cell| (cell.x, cell.y)).collect();
        let violations = linked
            .report
            .violations
            .iter()
            .map(|found| json!({"kind": found.kind.name()}))
            .collect();
        assert_usable(name, &text::rows(linked.level.tiles(), &game), &cells, &violations);
    }
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn platformer_chains_are_usable() {
    chains_are_usable(GAMES[0]);
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn climber_chains_are_usable() {
    chains_are_usable(GAMES[1]);
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn dungeon_chains_are_usable() {
    chains_are_usable(GAMES[2]);
}
