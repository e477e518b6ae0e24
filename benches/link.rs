//! How long linking a pair of segments takes, on one thread.
//!
//! It links pieces of the starter levels and, if `WAYTILE_DATA` names their folder, every pair of
//! "On Linking Level Segments". The time includes exploring each segment once, and the replay.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use waytile::formats::{self, builtin, text};
use waytile::generate::Elites;
use waytile::link::{Linker, Options, Segment, cut};
use waytile::solve::Monitor;

type Outcome = Result<(), Box<dyn Error>>;

const ICARUS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/games/icarus-2022.ron");

fn main() -> Outcome {
    println!("{:<32} {:>7} {:>7} {:>12}", "", "pairs", "linked", "ms a pair");
    for name in builtin::NAMES {
        let game = Arc::new(formats::game::load(name.as_ref())?);
        let (examples, size) = (builtin::starter_levels(&game)?, Elites::segment_size(&game));
        let pieces = examples.iter().flat_map(|example| cut(&game, example.level.tiles(), size));
        let segments: Vec<_> = pieces.take(12).map(|tiles| Segment::new(&game, tiles)).collect();
        let pairs: Vec<_> =
            segments.iter().flat_map(|from| segments.iter().map(move |to| [from, to])).collect();
        measure(&format!("{name}, starter levels"), &Linker::new(game, &examples), &pairs);
    }
    if let Some(data) = std::env::var_os("WAYTILE_DATA").map(PathBuf::from) {
        published(&data, "platformer", "platformer", "vglc/smb")?;
        published(&data, "climber", ICARUS, "segments/climber-training")?;
        published(&data, "dungeon", "dungeon", "dungeongrams/train")?;
    }
    Ok(())
}

fn published(data: &Path, name: &str, game: &str, corpus: &str) -> Outcome {
    let game = Arc::new(formats::game::load(game.as_ref())?);
    let loaded = formats::corpus::load(&data.join(corpus), &game)?.examples;
    let examples: Vec<_> = loaded.into_iter().map(|(_, example)| example).collect();
    let table = formats::pairs::read(&data.join(format!("segments/{name}-pairs.tsv")))?;
    let mut segments = BTreeMap::new();
    for path in table.iter().flatten() {
        if !segments.contains_key(path) {
            segments.insert(path, Segment::new(&game, text::read(path, &game)?.tiles().clone()));
        }
    }
    let pairs: Vec<_> =
        table.iter().map(|pair| pair.each_ref().map(|path| &segments[path])).collect();
    measure(&format!("{name}, published"), &Linker::new(game, &examples), &pairs);
    Ok(())
}

fn measure(title: &str, linker: &Linker, pairs: &[[&Segment; 2]]) {
    let (options, monitor, start) = (Options::default(), Monitor::default(), Instant::now());
    let linked = pairs.iter().filter(|pair| linker.link(*pair, &options, &monitor).is_ok()).count();
    let millis = start.elapsed().as_secs_f64() * 1000.0 / pairs.len() as f64;
    println!("{title:<32} {:>7} {linked:>7} {millis:>12.3}", pairs.len());
}
