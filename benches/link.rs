//! How long linking a pair of segments takes, on one thread.
//!
//! It links pieces of the starter levels and, if `WAYTILE_DATA` names their folder, every pair of
//! "On Linking Level Segments". The time includes exploring each segment once, and the replay.

mod common;

use std::collections::BTreeMap;
use std::path::Path;

use common::{Outcome, Times};
use waytile::formats::{builtin, text};
use waytile::level::Size;
use waytile::link::{Linker, Options, Segment, cut, join};
use waytile::solve::{Monitor, Verdict};

const ICARUS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/games/icarus-2022.ron");

fn main() -> Outcome {
    println!("{:<32}{:>8}{:>8}{:>12}", "", "pairs", "linked", "ms a pair");
    starters("platformer", Size::new(25, 14))?;
    starters("climber", Size::new(16, 25))?;
    starters("dungeon", Size::new(15, 11))?;
    if let Some(data) = common::data() {
        published(&data, "platformer", "platformer", "vglc/smb")?;
        published(&data, "climber", ICARUS, "segments/climber-training")?;
        published(&data, "dungeon", "dungeon", "dungeongrams/train")?;
    }
    Ok(())
}

/// Every pair of twelve pieces that can be crossed.
fn starters(name: &str, size: Size) -> Outcome {
    let game = common::game(name)?;
    let examples = builtin::starter_levels(&game)?;
    let pieces = examples.iter().flat_map(|example| cut(&game, example.level.tiles(), size));
    let can_be_crossed = |segment: &Segment| {
        let alone = join(&game, &[segment], &Monitor::default());
        alone.is_ok_and(|alone| alone.report.verdict == Verdict::Playable)
    };
    let segments: Vec<_> =
        pieces.map(|tiles| Segment::new(&game, tiles)).filter(can_be_crossed).take(12).collect();
    let pairs: Vec<_> =
        segments.iter().flat_map(|from| segments.iter().map(move |to| [from, to])).collect();
    measure(&format!("{name}, starter levels"), &Linker::new(game, &examples), &pairs)
}

fn published(data: &Path, name: &str, game: &str, corpus: &str) -> Outcome {
    let game = common::game(game)?;
    let (examples, folder) = (common::corpus(&data.join(corpus), &game)?, data.join("segments"));
    let table = std::fs::read_to_string(folder.join(format!("{name}-pairs.tsv")))?;
    let files: Vec<_> = table.lines().skip(1).flat_map(|line| line.split('\t').take(2)).collect();
    let mut segments = BTreeMap::new();
    for file in &files {
        if !segments.contains_key(file) {
            let tiles = text::read(&folder.join(file), &game)?.tiles().clone();
            segments.insert(file, Segment::new(&game, tiles));
        }
    }
    let pairs: Vec<_> =
        files.chunks_exact(2).map(|pair| [&segments[&pair[0]], &segments[&pair[1]]]).collect();
    measure(&format!("{name}, published"), &Linker::new(game, &examples), &pairs)
}

fn measure(title: &str, linker: &Linker, pairs: &[[&Segment; 2]]) -> Outcome {
    let (options, monitor, mut linked) = (Options::default(), Monitor::default(), 0);
    let times = Times::of(pairs.len(), |number| {
        linked += usize::from(linker.link(&pairs[number], &options, &monitor).is_ok());
        Ok(())
    })?;
    println!("{title:<32}{:>8}{linked:>8}{:>12.3}", pairs.len(), times.mean());
    Ok(())
}
