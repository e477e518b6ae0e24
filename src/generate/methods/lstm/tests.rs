//! Spelling levels, training on tiny corpora, and sampling with the built-in networks.

use std::num::NonZeroUsize;
use std::sync::Arc;

use super::encoding::FirstDirection;
use super::tokenized::TokenizedLevel;
use super::training_data::TrainingSet;
use super::*;
use crate::formats::{builtin, text};
use crate::generate::tests::assert_sound;
use crate::generate::{Example, Model, Settings, Slicing};
use crate::level::{Cell, Level, Region};
use crate::solve::Monitor;
use crate::testing::{game, level, route};

const STEPS: &str = "------------ -----o------ -----X--E--- XXXXXX-XXXXX";
const TINY: Recipe = Recipe {
    encoding: Encoding { snaking: false, paths: true, depth: false },
    hints: true,
    practice: false,
    layers: 1,
    units: 16,
    dropout: 0,
    batch: 8,
    epochs: 2,
    seed: 0,
};

fn examples(name: &str, levels: &[&str]) -> Vec<Example> {
    levels.iter().map(|rows| Example::new("", level(name, rows))).collect()
}

fn trainer(name: &str, levels: &[&str], recipe: Recipe) -> Trainer {
    Trainer::new(game(name), &examples(name, levels), recipe, &Monitor::default()).unwrap()
}

fn train(name: &str, levels: &[&str], recipe: Recipe) -> Arc<Network> {
    trainer(name, levels, recipe).finish(&Monitor::default()).unwrap()
}

fn model_of(name: &str, network: Arc<Network>) -> Model {
    Model::from_network(Arc::new(game(name).clone()), network).unwrap()
}

fn built_in(name: &str) -> Model {
    model_of(name, builtin::network(game(name)).unwrap())
}

fn raw(seed: u64) -> Settings {
    Settings { raw: true, ..Settings::seeded(seed) }
}

fn blank(name: &str, width: i32, height: i32) -> Level {
    Level::filled(Size::new(width, height), game(name).empty_tile())
}

/// A level as tokens, and the description of a network that knows them.
fn tokenized(name: &str, rows: &str, encoding: Encoding) -> (TokenizedLevel, NetworkInfo) {
    let info = train(name, &[rows], Recipe { encoding, epochs: 1, ..TINY }).info.clone();
    let example = &examples(name, &[rows])[0];
    (
        TokenizedLevel::new(game(name), example, info.breadth, encoding.paths, &Monitor::default()),
        info,
    )
}

fn string(
    tokenized: &TokenizedLevel,
    info: &NetworkInfo,
    first_direction: FirstDirection,
) -> Vec<StringToken> {
    let sequence =
        tokenized.weighted_sequence(info, first_direction, 0..tokenized.slices.len(), |_| 1.0);
    sequence.iter().map(|training_step| info.tokens[usize::from(training_step.answer)]).collect()
}

#[test]
fn a_level_is_spelled_column_by_column() {
    let spelled = |name: &str, first_direction| {
        let encoding = *Encoding::ALL.iter().find(|it| it.name() == name).unwrap();
        let (tokenized, info) = tokenized("platformer", "o------ XXXXXSX", encoding);
        let letter = |token| match token {
            StringToken::Tile(symbol) => symbol,
            StringToken::Path(_) => 'x',
            StringToken::Depth => '+',
            StringToken::SliceEnd => '|',
            StringToken::LevelStart | StringToken::LevelEnd => '$',
        };
        String::from_iter(string(&tokenized, &info, first_direction).into_iter().map(letter))
    };
    assert_eq!(spelled("upward", FirstDirection::Upward), "Xo|X-|X-|X-|X-|S-|X-|$");
    assert_eq!(spelled("snaking", FirstDirection::Upward), "Xo|-X|X-|-X|X-|-S|X-|$");
    assert_eq!(spelled("snaking", FirstDirection::Downward), "oX|X-|-X|X-|-X|S-|-X|$");
    assert_eq!(spelled("upward-paths-depth", FirstDirection::Upward), "Xx|Xx|Xx|Xx|Xx|+Sx|+Xx|$");
}

#[test]
fn every_encoding_round_trips() {
    let tower = "--T- ---- -T-- ---- H-T- ---- #--- ####";
    for (name, rows) in [("platformer", STEPS), ("climber", tower)] {
        for &encoding in Encoding::ALL {
            let (tokenized, info) = tokenized(name, rows, encoding);
            for &first_direction in encoding.first_directions() {
                let tile = |token: &StringToken| game(name).tile_with_symbol(token.symbol()?);
                let string = string(&tokenized, &info, first_direction);
                let slices = string.split(|&token| token == StringToken::SliceEnd);
                let mut slices: Vec<Vec<_>> =
                    slices.map(|it| it.iter().filter_map(tile).collect()).collect();
                assert_eq!(slices.pop(), Some(Vec::new()));
                for (number, slice) in slices.iter_mut().enumerate() {
                    let has_turned = encoding.snaking && number % 2 == 1;
                    if (first_direction == FirstDirection::Upward) != has_turned {
                        slice.reverse();
                    }
                }
                let tiles = Slicing::of(game(name)).join(&slices);
                assert_eq!(&tiles, level(name, rows).tiles(), "{}", encoding.name());
            }
        }
    }
}

#[test]
fn lower_levels_gain_sky_and_one_that_cannot_be_finished_is_taught_but_for_its_break() {
    let chasm = "------------------ XX--------------XX";
    assert_eq!(train("platformer", &[STEPS, chasm], TINY).info.breadth, 4);
    let example = &examples("platformer", &[chasm])[0];
    let tokenized = TokenizedLevel::new(game("platformer"), example, 4, true, &Monitor::default());
    let symbols: String = tokenized.slices[17].iter().filter_map(|token| token.symbol()).collect();
    assert_eq!((symbols.as_str(), tokenized.slices[17][2]), ("---X", StringToken::Path('-')));
    assert_eq!(tokenized.excluded().map(|it| (it.start, it.end)).collect::<Vec<_>>(), [(1, 17)]);
}

#[test]
fn three_tenths_are_held_out_even_of_one_level() {
    let (tokenized, info) = tokenized("platformer", "---------- XXXXXXXXXX", TINY.encoding);
    let training_set = TrainingSet::new(&[tokenized], &info);
    let counted = |sequences: &[tokenized::TrainingSequence]| {
        sequences[0].iter().filter(|it| it.weight > 0.0).count()
    };
    // A slice is two tiles and a delimiter, and the end mark is held out too.
    assert_eq!((counted(&training_set.training), counted(&training_set.held_out)), (21, 10));
}

#[test]
fn a_network_learns_a_pattern_with_or_without_hints() {
    let pattern = format!("{} {}", "--o".repeat(20), "XXS".repeat(20));
    for hints in [true, false] {
        let network = train("platformer", &[&pattern], Recipe { hints, epochs: 14, ..TINY });
        assert!(network.epoch().training_loss < 0.1, "{:?}", network.epoch());
        let sample = model_of("platformer", network).generate(
            &blank("platformer", 9, 2),
            &raw(1),
            &Monitor::default(),
        );
        let rows = text::rows(sample.unwrap().level.tiles(), game("platformer"));
        assert!("--o".repeat(4).contains(&rows[0]), "{rows:?}");
        assert_eq!(rows[1], rows[0].replace('-', "X").replace('o', "S"));
    }
}

#[test]
fn training_stops_early_and_keeps_the_best_epoch() {
    // What is held out is unlike what is taught, so learning soon does harm.
    let mut trainer =
        trainer("platformer", &["-------oEo XXXXXXXS?S"], Recipe { epochs: 100, ..TINY });
    let epochs = Vec::from_iter(std::iter::from_fn(|| trainer.epoch(&Monitor::default())));
    let least = epochs.iter().min_by(|a, b| a.held_out_loss.total_cmp(&b.held_out_loss));
    assert_eq!(least.copied(), trainer.best().map(|best| best.epoch()));
    assert_eq!(epochs.len(), usize::from(least.unwrap().number) + 10);
}

#[test]
fn the_network_is_the_same_on_any_number_of_threads() {
    let recipe = Recipe { batch: 24, practice: true, dropout: 20, epochs: 1, ..TINY };
    let [one, three] = [1, 3].map(|threads| {
        let threads = NonZeroUsize::new(threads).unwrap();
        trainer("platformer", &[STEPS], recipe).with_threads(threads).finish(&Monitor::default())
    });
    assert!(one.as_ref().unwrap().epoch().playable.is_some());
    assert_eq!(one, three);
}

#[test]
fn a_cancelled_trainer_keeps_its_best() {
    let (mut trainer, monitor) = (trainer("platformer", &[STEPS], TINY), Monitor::default());
    let first = trainer.epoch(&monitor);
    monitor.cancel();
    assert_eq!(trainer.epoch(&monitor), None);
    assert_eq!(trainer.best().map(|best| best.epoch()), first);
}

#[test]
fn a_level_of_one_cell_trains_and_samples() {
    for &encoding in Encoding::ALL {
        let network = train("platformer", &["X"], Recipe { encoding, epochs: 1, ..TINY });
        let sample = model_of("platformer", network).generate(
            &blank("platformer", 2, 2),
            &raw(0),
            &Monitor::default(),
        );
        assert_eq!(text::rows(sample.unwrap().level.tiles(), game("platformer")), ["--", "XX"]);
    }
}

#[test]
fn built_in_networks_grow_proven_levels_around_routes_and_locks_at_any_breadth() {
    for (name, size, points) in [
        ("digger", (32, 22), vec![(2, 20), (20, 20), (20, 5)]),
        ("digger", (20, 30), vec![]),
        ("platformer", (60, 14), vec![(0, 12), (30, 6), (59, 12)]),
        ("platformer", (40, 20), vec![(0, 18), (39, 3)]),
        ("platformer", (40, 9), vec![]),
        ("climber", (16, 40), vec![(2, 38), (12, 20), (4, 2)]),
        ("climber", (20, 30), vec![]),
        ("dungeon", (30, 11), vec![(0, 0), (15, 9), (29, 3)]),
        ("dungeon", (24, 8), vec![]),
    ] {
        let mut template = blank(name, size.0, size.1);
        template.route = route(&points);
        template.set_locked(Cell::new(9, 0), true);
        let model = built_in(name);
        let grow = || model.generate(&template, &Settings::seeded(1), &Monitor::default());
        let grown = grow().unwrap_or_else(|error| panic!("{name} {size:?}: {error}"));
        assert_sound(game(name), &template, &grown);
        assert_eq!(grow(), Ok(grown));
    }
}

#[test]
fn priming_with_a_samples_own_beginning_gives_the_rest_of_it() {
    let (model, monitor) = (built_in("platformer"), &Monitor::default());
    let whole = model.generate(&blank("platformer", 40, 14), &raw(3), monitor).unwrap().level;
    let rest = Region::new(10, 0, 30, 14);
    assert_eq!(model.regenerate(&whole, rest, &raw(3), monitor).unwrap().level, whole);
    let other = model.regenerate(&whole, rest, &raw(4), monitor).unwrap().level;
    let changed =
        Vec::from_iter(whole.size().cells().filter(|&it| whole.tiles()[it] != other.tiles()[it]));
    assert!(!changed.is_empty() && changed.iter().all(|&cell| rest.contains(cell)));
}

#[test]
fn a_level_that_ends_at_its_mark_is_the_beginning_of_a_longer_one() {
    let (model, monitor) = (built_in("platformer"), &Monitor::default());
    let template = model.until_end(&blank("platformer", 5, 14), &raw(2)).unwrap();
    let (ended, size) =
        (model.generate(&template, &raw(2), monitor).unwrap().level, template.size());
    assert!((6..2000).contains(&size.width) && size.height == 14, "{size}");
    let longer =
        model.generate(&blank("platformer", size.width + 9, 14), &raw(2), monitor).unwrap().level;
    assert_eq!(&longer.tiles().crop(size.region(), Default::default()), ended.tiles());
}

#[test]
fn the_imagined_path_runs_the_length_of_the_level_through_open_cells() {
    let (model, game) = (built_in("platformer"), game("platformer"));
    let level =
        model.generate(&blank("platformer", 40, 14), &raw(5), &Monitor::default()).unwrap().level;
    let path = model.imagined_path(&level, &raw(5)).unwrap();
    let cells = Vec::from_iter(path.cells_where(|is_on| is_on));
    assert!((0..40).all(|x| cells.iter().any(|cell| cell.x == x)));
    assert!(cells.iter().all(|&cell| game.role(level.tiles()[cell]) != Role::Solid));
}

#[test]
fn a_network_is_refused_by_another_game() {
    let network = builtin::network(game("digger")).unwrap();
    let error = Model::from_network(Arc::new(game("dungeon").clone()), network).unwrap_err();
    assert!(error.to_string().ends_with("it was trained for digger, not dungeon"), "{error}");
}
