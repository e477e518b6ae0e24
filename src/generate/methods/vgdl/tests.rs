use super::*;
use crate::formats::{builtin, text};
use crate::generate::{Model, Training};
use crate::level::{Cell, Level, Region, Size};
use crate::testing::{game, level_of};

fn model(name: &str, method: Method, threads: usize) -> Model {
    let (game, examples) = (game(name), builtin::starter_levels(game(name)).unwrap());
    let (library, threads) = (PatternLibrary::of(game, &examples), NonZeroUsize::new(threads));
    Model::from_patterns(Arc::new(game.clone()), &examples, &library, method, threads).unwrap()
}

fn grow(model: &Model, steps: u64, progress: &EvolutionProgress) -> Generated {
    let blank = Level::filled(model.game().default_size(), model.game().empty_tile());
    let settings = Settings { steps: Some(steps), ..Settings::seeded(3) };
    model
        .regenerate_map(
            &blank,
            None,
            blank.size().region(),
            &settings,
            &Monitor::default(),
            progress,
        )
        .unwrap()
}

#[test]
fn patterns_give_a_playable_level_of_every_built_in_game() {
    for name in builtin::names() {
        let report =
            grow(&model(name, Method::Patterns, 1), 0, &EvolutionProgress::default()).report;
        assert_eq!((report.verdict, report.violations), (Verdict::Playable, vec![]), "{name}");
    }
}

#[test]
fn evolution_never_loses_its_best_and_is_the_same_on_any_number_of_threads() {
    let (progress, steps) = (EvolutionProgress::default(), 1_500_000);
    let evolved = grow(&model("crypt", Method::Evolve, 1), steps, &progress);
    assert_eq!(
        evolved,
        grow(&model("crypt", Method::Evolve, 2), steps, &EvolutionProgress::default())
    );
    assert_eq!(evolved.report.verdict, Verdict::Playable);

    let generations = progress.generations();
    let fitness: Vec<_> = generations.iter().map(|generation| generation.best.fitness).collect();
    assert!(fitness.len() > 1 && fitness.is_sorted(), "{fitness:?}");
    // The best level's figures are not the rough ones that the also-rans get.
    let evaluator = LevelEvaluator::new(game("crypt").rulebook().unwrap());
    let exact = evaluator.evaluate(evolved.level.tiles(), None, &Monitor::default());
    assert!(exact.is_feasible());
    assert_eq!(fitness.last(), Some(&exact.fitness));
}

#[test]
fn a_stopped_evolution_gives_its_best_so_far() {
    let progress = EvolutionProgress::default();
    progress.stop();
    let stopped = grow(&model("crypt", Method::Evolve, 1), u64::MAX, &progress);
    assert_eq!(
        Vec::from_iter(progress.generations().iter().map(|it| &*it.tiles)),
        [stopped.level.tiles()]
    );
}

#[test]
fn only_the_free_cells_of_a_region_change() {
    let mut level = builtin::starter_levels(game("quarry")).unwrap().remove(0).level;
    let (region, locked) = (Region::new(9, 0, 9, 12), Cell::new(12, 2));
    level.set_locked(locked, true);
    let grown = model("quarry", Method::Patterns, 1).regenerate(
        &level,
        region,
        &Settings::seeded(1),
        &Monitor::default(),
    );
    let grown = grown.unwrap().level;
    let changed =
        Vec::from_iter(level.size().cells().filter(|&it| level.tiles()[it] != grown.tiles()[it]));
    assert!(
        !changed.is_empty() && changed.iter().all(|&cell| region.contains(cell) && cell != locked)
    );
}

#[test]
fn a_level_too_small_for_a_game_comes_back_with_an_honest_verdict() {
    let model = model("crypt", Method::Patterns, 1);
    for size in [Size::new(1, 1), Size::new(2, 9), Size::new(3, 3)] {
        let blank = Level::filled(size, game("crypt").empty_tile());
        let grown = model.generate(&blank, &Settings::default(), &Monitor::default()).unwrap();
        let checked =
            solve::check(game("crypt"), &grown.level, CheckOptions::default(), &Monitor::default());
        assert_eq!(grown.report.verdict, checked.verdict, "{size}");
    }
}

#[test]
fn each_method_works_for_a_game_or_says_why_not() {
    for (name, refused) in [("dungeon", Method::Evolve), ("crypt", Method::Multilayer)] {
        let (game, training) = (game(name), Training { method: refused, ..Training::default() });
        let examples = builtin::starter_levels(game).unwrap();
        let error = Model::train(Arc::new(game.clone()), &examples, training, &Monitor::default());
        assert_eq!(error.unwrap_err(), Error::Unsuited(refused.objection(game).unwrap()));
    }
    let broken = level_of(game("crypt"), "Awd");
    let repair = model("crypt", Method::Patterns, 1).repair(&broken, None, &Monitor::default());
    assert!(repair.unwrap_err().to_string().contains("lock what you want to keep"));
}

#[test]
fn roads_and_rivers_run_right_across_and_lie_on_the_way() {
    let (model, game) = (model("crossing", Method::Patterns, 1), game("crossing"));
    for size in [game.default_size(), Size::new(25, 16)] {
        let blank = Level::filled(size, game.empty_tile());
        let grown = model.generate(&blank, &Settings::seeded(1), &Monitor::default()).unwrap();
        let rows = text::rows(grown.level.tiles(), game);
        let is_lane = |row: &String| row.contains(|tile| "-cv~<>".contains(tile));
        assert!(rows.iter().all(|row| !is_lane(row) || !row.contains(['.', 'w'])), "{rows:#?}");
        let [start, end] =
            ['A', 'g'].map(|it| rows.iter().position(|row| row.contains(it)).unwrap());
        assert!(rows[start.min(end)..start.max(end)].iter().any(is_lane), "{rows:#?}");
        assert_eq!(grown.report.verdict, Verdict::Playable);
    }
    // There is no room for a lane here.
    let blank = Level::filled(Size::new(6, 4), game.empty_tile());
    assert!(model.generate(&blank, &Settings::seeded(1), &Monitor::default()).is_ok());
}
