//! Generating and repairing, with models of the starter levels.

mod bodies;
mod large;
mod map_faults;
mod maps;
mod pieces;
mod references;
mod repairing;
mod routes;
mod steering;

use std::sync::{Arc, LazyLock};

use proptest::prelude::*;

use super::*;
use crate::formats::{builtin, text};
use crate::game::{Game, Role};
use crate::level::{Cell, Level, Region, Route, Section, Side, Size, Tile, Waypoint};
use crate::metrics;
use crate::rules::{Action, Board, Playtest, Status};
use crate::solve::{Monitor, Verdict, strays};
use crate::testing::{game, ladder_game, level, level_of, route, seeded};

fn train(game: &Game, examples: &[Example], training: Training) -> Model {
    Model::train(Arc::new(game.clone()), examples, training, &Monitor::default()).unwrap()
}

/// The default model of a built-in game, or of the game with ladders.
fn model(name: &str) -> &'static Model {
    static MODELS: LazyLock<Vec<Model>> = LazyLock::new(|| {
        let tower =
            level_of(ladder_game(), "......... ..K...... XXXHX.==. ...H..... S..H....F XXXXXXXXX");
        let starters = |name| {
            train(game(name), &builtin::starter_levels(game(name)).unwrap(), Training::default())
        };
        let ladders = train(ladder_game(), &[Example::new("tower", tower)], Training::default());
        builtin::NAMES.map(starters).into_iter().chain([ladders]).collect()
    });
    MODELS.iter().find(|model| model.game().name() == name).unwrap()
}

fn template(name: &str, points: &[(i32, i32)]) -> Level {
    let game = model(name).game();
    let mut level = Level::filled(game.default_size(), game.empty_tile());
    level.route = route(points);
    level
}

fn lock(level: &mut Level, name: &str, region: Region, symbol: char) {
    for cell in region.cells() {
        level.set_tile(cell, model(name).game().tile_with_symbol(symbol).unwrap());
        level.set_locked(cell, true);
    }
}

fn try_generate(name: &str, template: &Level, settings: &Settings) -> Result<Generated, Error> {
    model(name).generate(template, settings, &Monitor::default())
}

/// Generates a level, and checks all that is promised of every one.
#[track_caller]
fn generate(name: &str, template: &Level, seed: u64) -> Generated {
    let generated = try_generate(name, template, &Settings::seeded(seed))
        .unwrap_or_else(|error| panic!("{name} {seed}: {error}"));
    assert_sound(model(name).game(), template, &generated);
    generated
}

#[track_caller]
pub(super) fn assert_sound(game: &Game, template: &Level, generated: &Generated) {
    let picture = text::print(generated.level.tiles(), game);
    let solution = generated.report.solution.as_ref().unwrap();
    let scenes = Playtest::scenes(game, &generated.level, solution.steps());
    assert_eq!(scenes.last().map(|scene| scene.status), Some(Status::Won), "\n{picture}");
    // A route that doubles back, or ends in a pit, may leave no way to avoid a warning.
    let mut faults = generated.report.violations.clone();
    faults.retain(|it| template.route.is_empty() || !it.kind.is_of_sense());
    assert_eq!(faults, [], "\n{picture}");
    // Play ends on entering the goal, so the rest of a route that stays in it is never walked.
    let (missed, board) =
        (strays(game, &template.route, solution), Board::new(game, &generated.level));
    assert!(missed.iter().all(|&cell| board.is_goal(cell)), "{missed:?}\n{picture}");
    for cell in template.locks().cells_where(|is_locked| is_locked) {
        assert_eq!(generated.level.tiles()[cell], template.tiles()[cell]);
    }
}

fn changed_cells(a: &Level, b: &Level) -> Vec<Cell> {
    a.size().cells().filter(|&cell| a.tiles()[cell] != b.tiles()[cell]).collect()
}

const GAMES: [&str; 5] = ["digger", "platformer", "climber", "dungeon", "ladders"];

#[test]
fn a_diggers_ladders_do_not_run_off_the_top_if_its_examples_do_not() {
    for seed in 0..8 {
        let level = generate("digger", &template("digger", &[]), seed).level;
        let rows = text::rows(level.tiles(), game("digger"));
        assert!(!rows[0].contains('#') || rows[0].contains('-'), "{rows:#?}");
    }
}

#[test]

fn every_game_gives_playable_levels_with_no_route() {
    for name in GAMES {
        (0..8).for_each(|seed| drop(generate(name, &template(name, &[]), seed)));
    }
}

#[test]
fn every_chain_and_neighbourhood_gives_playable_levels() {
    for (name, points) in
        [("digger", [(2, 20), (20, 20), (20, 5)]), ("platformer", [(0, 12), (60, 6), (119, 12)])]
    {
        let examples = &builtin::starter_levels(game(name)).unwrap()[..4];
        for (&method, &neighbourhood) in [Method::Multilayer, Method::Mdmc, Method::Hierarchical]
            .iter()
            .flat_map(|method| Neighbourhood::ALL.iter().map(move |n| (method, n)))
        {
            let (model, template) = (
                train(
                    game(name),
                    examples,
                    Training { method, neighbourhood, ..Training::default() },
                ),
                template(name, &points),
            );
            assert_sound(
                game(name),
                &template,
                &model.generate(&template, &Settings::seeded(1), &Monitor::default()).unwrap(),
            );
        }
    }
}

#[test]
fn elites_give_playable_levels_with_and_without_a_route() {
    for name in builtin::NAMES {
        let examples = &builtin::starter_levels(game(name)).unwrap()[..3];
        let model =
            train(game(name), examples, Training { method: Method::Elites, ..Training::default() });
        for template in [template(name, &[]), template(name, &[(2, 9), (12, 9), (12, 6)])] {
            assert_sound(
                game(name),
                &template,
                &model.generate(&template, &Settings::seeded(1), &Monitor::default()).unwrap(),
            );
        }
    }
}

#[test]
fn a_seed_gives_the_same_level_on_every_machine() {
    let examples = [Example::new(
        "a",
        level("digger", "..G.....G. bbb#bb.#bb ...#---#.. M..#.G.#.E bbbbbbBBbb"),
    )];
    let model = train(game("digger"), &examples, Training::default());
    let mut template = Level::filled(Size::new(12, 5), Tile(0));
    template.route = route(&[(1, 3), (8, 3), (8, 0), (3, 0)]);
    let rows = |seed| {
        text::rows(
            model
                .generate(&template, &Settings::seeded(seed), &Monitor::default())
                .unwrap()
                .level
                .tiles(),
            game("digger"),
        )
    };
    assert_eq!(
        rows(1),
        ["bbbG........", "...bbbbb#bbb", "b.......#...", ".M......#...", "bbbbbbbbbBBb"]
    );
    assert_ne!(rows(1), rows(2));
}

#[test]
fn a_diggers_route_has_the_start_first_and_gold_last() {
    let template = template("digger", &[(3, 20), (28, 20), (28, 12), (6, 12), (6, 4), (20, 4)]);
    let (level, game) = (generate("digger", &template, 3).level, game("digger"));
    assert_eq!(
        [(3, 20), (20, 4)].map(|(x, y)| game.role(level.tiles()[Cell::new(x, y)])),
        [Role::Start, Role::Item]
    );
    assert_eq!(metrics::items_on_route(game, &level), metrics::count(game, &level, Role::Item));
}

#[test]
fn ropes_leave_room_for_gold() {
    let template = template("digger", &[(2, 2), (25, 2), (25, 12), (14, 12)]);
    let gold = |seed| {
        metrics::count(game("digger"), &generate("digger", &template, seed).level, Role::Item)
    };
    assert!((0..40).map(gold).min() >= Some(3));
}

#[test]
fn a_marked_dig_is_dug() {
    let mut template = template("digger", &[(2, 5)]);
    template.route.extend_to(Waypoint { cell: Cell::new(9, 5), dig: Some(Side::Right) });
    [(10, 5), (10, 12), (20, 12)]
        .into_iter()
        .for_each(|(x, y)| template.route.extend_to(Cell::new(x, y).into()));
    let solution = generate("digger", &template, 0).report.solution.unwrap();
    assert!(
        solution
            .steps()
            .iter()
            .any(|step| step.action == Action::Dig(Side::Right) && step.cell == Cell::new(9, 5))
    );
}

#[test]
fn a_long_dungeon_route_gets_its_food() {
    let template = template("dungeon", &[(1, 1), (38, 1), (38, 5), (1, 5), (1, 9), (38, 9)]);
    let generated = generate("dungeon", &template, 0);
    assert!(generated.report.solution.unwrap().steps().len() > 115);
    assert!(metrics::count(game("dungeon"), &generated.level, Role::Food) >= 3);
}

#[test]
fn a_partial_route_is_joined_to_the_start_and_the_goal() {
    let solution = generate("platformer", &template("platformer", &[(50, 3), (70, 3)]), 0)
        .report
        .solution
        .unwrap();
    assert_eq!(
        [solution.cells().next(), solution.cells().last()].map(|cell| cell.unwrap().x),
        [0, 119]
    );
}

#[test]
fn the_way_to_a_route_does_not_lead_through_the_goal() {
    for seed in 0..10 {
        generate("climber", &template("climber", &[(11, 6), (10, 26)]), seed);
        generate("platformer", &template("platformer", &[(116, 2), (100, 10)]), seed);
    }
}

#[test]
fn a_course_stops_on_entering_the_goal() {
    for seed in 0..10 {
        generate("platformer", &template("platformer", &[(100, 5), (117, 6), (119, 8)]), seed);
    }
}

#[test]
fn drawing_on_changes_the_level_near_the_stroke() {
    let far_changes = |seed| {
        let [short, long] = [40, 46].map(|end| {
            generate("platformer", &template("platformer", &[(0, 12), (end, 12)]), seed).level
        });
        changed_cells(&short, &long).iter().filter(|cell| !(20..70).contains(&cell.x)).count()
    };
    let reshuffled = changed_cells(
        &generate("platformer", &template("platformer", &[]), 1).level,
        &generate("platformer", &template("platformer", &[]), 2).level,
    );
    let total: usize = (0..10).map(far_changes).sum();
    assert!(
        total < reshuffled.len(),
        "ten extensions changed {total} far cells; one reroll, {}",
        reshuffled.len()
    );
}

#[test]
fn locked_tiles_stay_and_locked_gold_is_collected() {
    let mut template = template("digger", &[(3, 20), (12, 20)]);
    lock(&mut template, "digger", Region::new(10, 5, 8, 3), 'B');
    lock(&mut template, "digger", Region::new(28, 2, 1, 1), 'G');
    assert!(
        generate("digger", &template, 0)
            .report
            .solution
            .unwrap()
            .cells()
            .any(|cell| cell == Cell::new(28, 2))
    );
}

#[test]
fn a_locked_piece_of_pipe_is_completed() {
    let mut template = template("platformer", &[]);
    lock(&mut template, "platformer", Region::new(30, 12, 1, 1), '[');
    let level = generate("platformer", &template, 0).level;
    assert_eq!(game("platformer").symbol(level.tiles()[Cell::new(31, 12)]), ']');
}

#[test]
fn regenerating_a_region_leaves_the_rest() {
    for (name, points) in [
        ("digger", &[(3, 20), (28, 20), (28, 5), (3, 5)][..]),
        ("platformer", &[]),
        ("dungeon", &[]),
    ] {
        let (before, region) =
            (generate(name, &template(name, points), 0).level, Region::new(8, 2, 14, 20));
        let after = model(name)
            .regenerate(&before, region, &Settings::seeded(9), &Monitor::default())
            .unwrap();
        assert_sound(game(name), &before, &after);
        let changed = changed_cells(&before, &after.level);
        assert!(!changed.is_empty() && changed.iter().all(|&cell| region.contains(cell)), "{name}");
    }
}

#[test]
fn asked_counts_are_met() {
    let counts = [(Role::Item, (30, 30)), (Role::Enemy, (0, 0))].into();
    for points in [&[][..], &[(3, 20), (6, 20)]] {
        let level = try_generate(
            "digger",
            &template("digger", points),
            &Settings { counts: Clone::clone(&counts), ..Settings::default() },
        )
        .unwrap()
        .level;
        assert_eq!(
            [Role::Item, Role::Enemy].map(|role| metrics::count(game("digger"), &level, role)),
            [30, 0]
        );
    }
}

#[test]
fn a_painted_section_brings_its_style() {
    let mut template = template("platformer", &[]);
    let (sky, ground) =
        (Region::new(0, 0, 120, 4), Section::default_at(Cell::new(60, 13), template.size()));
    let solid_in_sky = |template: &Level| {
        let level =
            try_generate("platformer", template, &Settings { raw: true, ..Settings::default() })
                .unwrap()
                .level;
        sky.cells()
            .filter(|&cell| game("platformer").role(level.tiles()[cell]) == Role::Solid)
            .count()
    };
    let plain = solid_in_sky(&template);
    sky.cells().for_each(|cell| template.set_section(cell, Some(ground)));
    assert!(solid_in_sky(&template) > plain);
}

#[test]
fn a_raw_sample_is_judged_and_not_mended() {
    let raw = |seed| {
        try_generate(
            "digger",
            &template("digger", &[]),
            &Settings { raw: true, ..Settings::seeded(seed) },
        )
        .unwrap()
    };
    let samples: Vec<_> = (0..6).map(raw).collect();
    assert!(samples.iter().all(|sample| sample.resampled.is_empty()));
    assert!(samples.iter().any(|sample| sample.report.verdict == Verdict::Unplayable));
}

#[test]
fn what_cannot_be_done_is_a_clear_error() {
    let refusal = |template: &Level, settings: &Settings| {
        try_generate("digger", template, settings).unwrap_err()
    };
    let untrained = Model::train(
        Arc::new(game("digger").clone()),
        &[],
        Training::default(),
        &Monitor::default(),
    );
    assert_eq!(untrained.unwrap_err(), Error::EmptyCorpus);
    let outside = refusal(&template("digger", &[(30, 5), (32, 5)]), &Settings::default());
    assert_eq!(
        outside.to_string(),
        "the route's point (32, 5) is outside the level, which is 32x22"
    );

    let mut walled = template("digger", &[(2, 9), (20, 9)]);
    lock(&mut walled, "digger", Region::new(10, 0, 2, 22), 'B');
    let error = refusal(&walled, &Settings::default());
    assert_eq!(
        error.to_string(),
        "the route cannot be followed from (9, 9) to (11, 9): a locked tile is in the way"
    );
    assert_eq!(error.region(), Some(Region::new(9, 9, 3, 1)));

    let mut entombed = template("digger", &[(2, 9), (5, 9)]);
    lock(&mut entombed, "digger", Region::new(20, 5, 3, 3), 'B');
    lock(&mut entombed, "digger", Region::new(21, 6, 1, 1), 'G');
    assert_eq!(refusal(&entombed, &Settings::default()).region(), Some(Region::new(21, 6, 1, 1)));

    let greedy = Settings { counts: [(Role::Item, (900, 900))].into(), ..Settings::default() };
    assert!(
        refusal(&template("digger", &[]), &greedy)
            .to_string()
            .contains("no room to bring the count of gold up to 900")
    );
}

#[test]
fn cancelled_work_gives_no_level() {
    let monitor = Monitor::default();
    monitor.cancel();
    assert_eq!(
        model("digger").generate(&template("digger", &[]), &Settings::default(), &monitor),
        Err(Error::Cancelled)
    );
}

fn repair(name: &str, level: &Level) -> Repair {
    let repair = model(name).repair(level, None, &Monitor::default()).unwrap();
    assert_eq!(repair.changed, changed_cells(level, &repair.level));
    repair
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_scribble_in_a_walking_game_is_followed(
        name in prop::sample::select(&["digger", "dungeon"][..]),
        points in prop::collection::vec((0..32, 0..11), 1..7),
        seed in 0..1000u64,
    ) {
        generate(name, &template(name, &points), seed);
    }

    #[test]
    fn any_scribble_in_a_jumping_game_is_followed(
        (name, points) in prop_oneof![
            (Just("platformer"), prop::collection::vec((0..60, 0..14), 1..5)),
            (Just("climber"), prop::collection::vec((0..16, 6..60), 1..5)),
            (Just("ladders"), prop::collection::vec((0..24, 0..12), 1..5)),
        ],
        seed in 0..1000u64,
    ) {
        generate(name, &template(name, &points), seed);
    }

    #[test]
    fn odd_sizes_locks_and_digs_give_a_sound_level_or_an_error(
        name in prop::sample::select(&GAMES[..]),
        (width, height) in (1..14, 1..14),
        points in prop::collection::vec((0..14, 0..14, 0..8usize), 0..4),
        locks in prop::collection::vec((0..14, 0..14, 0..6u16), 0..8),
    ) {
        let size = Size::new(width, height);
        let mut template = Level::filled(size, Tile(0));
        let digs = model(name).game().movement().digs();
        template.route = Route::through(points.into_iter().map(|(x, y, dig)| Waypoint {
            cell: size.clamp(Cell::new(x, y)),
            dig: Side::BOTH.get(dig).copied().filter(|_| digs),
        }));
        for (x, y, tile) in locks {
            template.set_tile(Cell::new(x, y), Tile(tile));
            template.set_locked(Cell::new(x, y), true);
        }
        if let Ok(mut generated) = try_generate(name, &template, &Settings::default()) {
            // The designer's own locked tiles may be blemishes.
            generated.report.violations.retain(|violation| violation.kind.stops_play());
            assert_sound(model(name).game(), &template, &generated);
        }
        repair(name, &template);
    }
}
