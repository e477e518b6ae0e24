//! Clustering, and levels that grow under a high-level map.

use super::*;
use crate::formats::{builtin, text};
use crate::game::Role;
use crate::generate::{Clustering, Distance, Method, Model, Settings};
use crate::level::{Region, Size};
use crate::metrics::mean;
use crate::solve::{Verdict, strays};
use crate::testing::{game, level, route};

fn hierarchical(side: u8, distance: Distance) -> Training {
    let clustering = Clustering { side, distance, ..Clustering::default() };
    Training { method: Method::Hierarchical, clustering, ..Training::default() }
}

fn train(name: &str, examples: &[Example], picked: &[Grid<Tile>], training: Training) -> Model {
    let game = Arc::new(game(name).clone());
    Model::train_with_sections(game, examples, picked, training, &Monitor::default()).unwrap()
}

fn starters(name: &str, training: Training) -> Model {
    train(name, &builtin::starter_levels(game(name)).unwrap()[..4], &[], training)
}

fn blank(name: &str) -> Level {
    Level::filled(game(name).default_size(), game(name).empty_tile())
}

fn picture(tiles: &Grid<Tile>) -> String {
    text::rows(tiles, game("platformer")).join(" ")
}

/// Five columns and three rows, which chunks of two do not divide.
fn ledge() -> [Example; 1] {
    [Example::new("ledge", level("platformer", "----- ----- XXXXX"))]
}

fn raw(model: &Model, template: &Level) -> String {
    let settings = Settings { raw: true, ..Settings::default() };
    picture(model.generate(template, &settings, &Monitor::default()).unwrap().level.tiles())
}

#[test]
fn a_corpus_with_few_different_chunks_gets_as_few_sections() {
    for distance in [Distance::Histogram, Distance::Direct, Distance::Markov, Distance::Weighted] {
        let model = train("platformer", &ledge(), &[], hierarchical(2, distance));
        let medoids = model.clusters().unwrap().medoids();
        let mut medoids: Vec<_> = medoids.map(|(_, tiles)| picture(tiles)).collect();
        medoids.sort();
        assert_eq!(medoids, ["-- --", "-- XX"], "{distance:?}");
        assert_eq!(raw(&model, &Level::filled(Size::new(3, 3), Tile(0))), "--- --- XXX");
    }
}

#[test]
fn a_picked_chunk_grows_where_it_is_painted_even_if_no_example_has_it() {
    let picked = ["-- --", "-- XX", "oo S?"].map(|rows| level("platformer", rows).tiles().clone());
    let model = train("platformer", &ledge(), &picked, hierarchical(2, Distance::Weighted));
    let mut template = Level::filled(Size::new(6, 4), Tile(0));
    Region::new(2, 0, 2, 2).cells().for_each(|cell| template.set_section(cell, Some(Section(2))));
    // This one is left over from a model with more sections.
    template.set_section(Cell::new(0, 3), Some(Section(40)));
    assert_eq!(raw(&model, &template), "--oo-- --S?-- ------ XXXXXX");
}

#[test]
fn every_distance_and_chunk_size_gives_a_playable_level_twice_over() {
    for (&distance, side) in Distance::ALL.iter().zip([0, 3, 5, 6, 200]) {
        let grow = || {
            let model = starters("platformer", hierarchical(side, distance));
            model.generate(&blank("platformer"), &Settings::seeded(3), &Monitor::default()).unwrap()
        };
        let grown = grow();
        assert_eq!((grown.report.verdict, grown.report.violations.len()), (Verdict::Playable, 0));
        assert_eq!(grown, grow());
    }
}

#[test]
fn routes_and_locks_hold_in_every_game_under_both_methods() {
    let multilayer = Training { clustered_sections: true, ..Training::default() };
    for name in builtin::NAMES {
        for training in [hierarchical(4, Distance::Weighted), multilayer] {
            let (model, monitor) = (starters(name, training), Monitor::default());
            let mut template = blank(name);
            template.route = route(&[(2, 9), (12, 9), (12, 6)]);
            let (cell, stone) = (Cell::new(5, 2), game(name).tile_with_role(Role::Solid));
            template.set_tile(cell, stone.unwrap());
            template.set_locked(cell, true);
            let laid = model.sample_sections(&template, &Settings::seeded(2), &monitor).unwrap();
            assert!(laid.painted_sections().values().iter().all(Option::is_some));

            for template in [template, laid] {
                let grown = model.generate(&template, &Settings::seeded(1), &monitor).unwrap();
                let solution = grown.report.solution.unwrap();
                assert_eq!(strays(game(name), &template.route, &solution), []);
                assert_eq!(grown.level.tiles().get(cell), stone, "{name}");
            }
        }
    }
}

#[test]
fn levels_keep_to_the_map_that_they_grow_under() {
    let (model, monitor) =
        (starters("platformer", hierarchical(4, Distance::Weighted)), Monitor::default());
    let clusters = model.clusters().unwrap();
    let laid = model.sample_sections(&blank("platformer"), &Settings::seeded(5), &monitor).unwrap();
    let agreement = |template: &Level| {
        let grown = model.generate(template, &Settings::seeded(9), &monitor).unwrap().level;
        let found = clusters.chunks(grown.size()).spread(&clusters.map(grown.tiles()));
        let agrees = found.iter().map(|(cell, section)| f64::from(laid.section(cell) == section));
        mean(agrees).unwrap()
    };
    let (under, free) = (agreement(&laid), agreement(&blank("platformer")));
    assert!(under > 0.85 && under > free + 0.15, "{under} against {free}");
}

#[test]
fn clustering_can_be_cancelled() {
    let (game, monitor) = (Arc::new(game("platformer").clone()), Monitor::default());
    monitor.cancel();
    let outcome = Model::train(game, &ledge(), hierarchical(2, Distance::Shape), &monitor);
    assert_eq!(outcome.err(), Some(Error::Cancelled));
}
