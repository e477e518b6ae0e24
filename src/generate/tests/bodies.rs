//! Growing and repairing for a player with a body, who does not move just as its plan on cells does.

use super::*;
use crate::game::Physics;
use crate::solve::{Report, Violation, ViolationKind};
use crate::testing::{BODY_PHYSICS, body_game, check_with_warnings};

/// A model that has learned from one level, and that level.
fn model_of(physics: Physics, rows: &str) -> (Model, Level) {
    let game = body_game(physics);
    let level = level_of(&game, rows);
    (train(&game, &[Example::new("only", level.clone())], Training::default()), level)
}

#[test]
fn a_trap_that_only_the_body_gets_into_can_be_fixed() {
    let rows = format!(
        "{}{}..XZ.....S...F XXXXXXXXXXXXXX",
        ".............. ".repeat(7),
        "..X........... ".repeat(4)
    );
    let (model, level) = model_of(Physics { spring: Some(480), ..BODY_PHYSICS }, &rows);
    let traps = |report: Report| -> Vec<Violation> {
        report.violations.into_iter().filter(|it| it.kind == ViolationKind::Trap).collect()
    };
    let found = traps(check_with_warnings(model.game(), &level, None));
    assert_eq!(found.len(), 1);
    let repair = model.repair(&level, found.first(), &Monitor::default()).unwrap();
    let after = check_with_warnings(model.game(), &repair.level, None);
    assert_eq!((after.verdict, traps(after)), (Verdict::Playable, vec![]));
}

#[test]
fn a_check_of_a_new_map_finds_no_fault_of_sense() {
    let ruins = game("ruins");
    let training = Training { method: Method::Pieces, ..Training::default() };
    let model = train(ruins, &builtin::starter_levels(ruins).unwrap(), training);
    let template = Level::filled(ruins.default_size(), ruins.empty_tile());
    for seed in 0..12 {
        let new = model.generate(&template, &Settings::seeded(seed), &Monitor::default()).unwrap();
        let checked = check_with_warnings(ruins, &new.level, new.map.as_deref());
        assert_eq!([new.report.violations, checked.violations], [[], []], "seed {seed}");
    }
}

#[test]
fn part_of_a_level_that_needs_a_moving_platform_is_regrown_and_stays_unknown() {
    let (model, level) = model_of(
        BODY_PHYSICS,
        "................................
         ................................
         ................................
         .....===........................
         ................................
         ...===..==......................
         .S.............................F
         XXXXXXXXXXXXXXXX............XXXX
         XXXXXXXXXXXXXXXX............XXXX",
    );
    let (selection, monitor) = (Region::new(3, 2, 8, 4), Monitor::default());
    let new = model.regenerate(&level, selection, &Settings::seeded(1), &monitor).unwrap();
    let changed = level.tiles().region_unlike(new.level.tiles()).unwrap();
    assert_eq!(changed.intersection(selection), changed);
    assert_eq!((new.report.verdict, new.report.solution), (Verdict::Unknown, None));
}
