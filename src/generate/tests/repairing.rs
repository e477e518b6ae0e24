//! Repairs of small pictures.

use super::*;
use crate::solve::{self, CheckOptions, ViolationKind};

#[test]
fn repair_changes_as_few_tiles_as_it_takes() {
    let cases = [
        ("platformer", format!("{} XX{}XX", "-".repeat(18), "-".repeat(14)), 1),
        ("platformer", "---- -<>- -[-- XXXX".into(), 1),
        ("platformer", "---- ----".into(), 1),
        ("digger", "M.BG BBBB".into(), 1),
        ("digger", ".M. GBG".into(), 1),
        ("digger", "M.. bbb".into(), 1),
        ("digger", "MMG bbb".into(), 1),
        ("digger", "..G ..B ..B M.B".into(), 3),
        ("climber", format!("{}####", "---- ".repeat(12)), 1),
        ("dungeon", "@X*XO".into(), 2),
        ("dungeon", "@---#--O".into(), 1),
        ("dungeon", format!("@{}O", "-".repeat(70)), 2),
        ("dungeon", "@---".into(), 1),
        ("ladders", "..X.. ..X.. ..X.. S.X.F XXXXX".into(), 1),
    ];
    for (name, rows, fewest) in cases {
        let repair = repair(name, &level_of(model(name).game(), &rows));
        let outcome = (repair.report.verdict, repair.report.violations, repair.changed.len());
        assert_eq!(
            outcome,
            (Verdict::Playable, vec![], fewest),
            "{rows}\n{}",
            text::print(repair.level.tiles(), model(name).game())
        );
    }
}

#[test]
fn repair_respects_locks_and_leaves_a_good_level_alone() {
    let mut level = level("digger", "..... M.B.G BBBBB");
    level.set_locked(Cell::new(2, 1), true);
    let around = repair("digger", &level);
    assert!(
        around.report.verdict == Verdict::Playable && !around.changed.contains(&Cell::new(2, 1))
    );
    assert_eq!(repair("digger", &around.level).changed, []);

    level.size().cells().for_each(|cell| level.set_locked(cell, true));
    let stuck = repair("digger", &level);
    assert_eq!((stuck.changed, stuck.report.verdict), (vec![], Verdict::Unplayable));
}

#[test]
fn one_problem_can_be_fixed_alone() {
    let level = level("digger", "GBM.BG BBBBBB");
    let before = solve::check(game("digger"), &level, CheckOptions::default(), &Monitor::default());
    let repair =
        model("digger").repair(&level, before.violations.last(), &Monitor::default()).unwrap();
    assert_eq!(repair.changed, [Cell::new(4, 0)]);
    let left: Vec<_> = repair
        .report
        .violations
        .iter()
        .map(|violation| (violation.kind, violation.region.x))
        .collect();
    assert_eq!(left, [(ViolationKind::Unreachable, 0)]);
}

#[test]
fn repair_takes_no_item_away() {
    let mut rng = crate::random::RandomStream::new(0);
    for _ in 0..40 {
        let mut row =
            || String::from_iter((0..9).filter_map(|_| rng.pick(&['.', '.', 'b', 'B', '#', 'G'])));
        let broken = level("digger", &format!("M........ {} {} {}", row(), row(), row()));
        let mended = repair("digger", &broken).level;
        let mut gold = broken.tiles().cells_where(|it| game("digger").role(it) == Role::Item);
        assert!(gold.all(|cell| mended.tiles()[cell] == broken.tiles()[cell]));
    }
}

#[test]
fn a_start_that_a_wall_covers_is_named_and_dug_out() {
    let mut broken = level("platformer", "-------- -X------ XXXXXXXX");
    broken.markers.start = Some(Cell::new(1, 1));
    let report =
        solve::check(game("platformer"), &broken, CheckOptions::default(), &Monitor::default());
    assert_eq!(report.verdict, Verdict::Unplayable);
    assert_eq!(report.violations[0].message, "The start lies inside solid ground");
    let mended = repair("platformer", &broken).level;
    assert_eq!(broken.tiles().region_unlike(mended.tiles()), Some(Region::at(Cell::new(1, 1))));
}

#[test]
fn a_cave_gets_a_way_out_and_keeps_its_way_in() {
    let rock = "XXX-XXXXXXXX ".repeat(6);
    let cave = level(
        "platformer",
        &format!("------------ ------------ {rock}XXX------XXX XXX-----oXXX XXXXXXXXXXXX"),
    );
    let (game, monitor) = (game("platformer"), Monitor::default());
    let repair = model("platformer")
        .repair_with_warnings((&cave, None), &Settings::default(), &monitor)
        .unwrap();
    let (tiles, coin) = (repair.level.tiles(), Cell::new(8, 9));
    let picture = text::print(tiles, game);
    assert_eq!(crate::testing::check_with_warnings(game, &cave, None).violations.len(), 2);
    assert_eq!(
        crate::testing::check_with_warnings(game, &repair.level, None).violations,
        [],
        "{picture}"
    );
    assert_eq!(tiles[coin], cave.tiles()[coin], "{picture}");
}

#[test]
fn a_locked_ledge_keeps_a_way_to_it() {
    let air = "-".repeat(30);
    let mut level = level(
        "platformer",
        &format!(
            "{air} {air} {air} --------------XXX------------- {air} {air} ----------XX------------------ {air} {air} ------XX---------------------- {air} {air} {}",
            "X".repeat(30)
        ),
    );
    Region::new(14, 2, 3, 2).cells().for_each(|it| level.set_locked(it, true));
    for seed in 0..8 {
        let new = generate("platformer", &level, seed).level;
        let reach = solve::reach_map(game("platformer"), (&new, None), None, &Monitor::default())
            .unwrap()
            .reach;
        assert_eq!(
            reach[Cell::new(15, 2)],
            solve::CellReach::Safe,
            "\n{}",
            text::print(new.tiles(), game("platformer"))
        );
    }
}
