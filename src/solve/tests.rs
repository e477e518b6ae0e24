//! Verdicts, violations and maps, on small pictures and against brute force.

mod doors;
mod sense;

use proptest::prelude::*;
use rustc_hash::FxHashSet;

use super::*;
use crate::game::Roles;
use crate::level::Region;
use crate::rules::{Status, Terrain};
use crate::testing::{game, ladder_game, level, level_of, route, seeded};

fn report(name: &str, rows: &str) -> Report {
    check(game(name), &level(name, rows), CheckOptions::default(), &Monitor::default())
}

/// The verdict, and the kind and top left cell of each violation.
#[track_caller]
fn expect(name: &str, rows: &str, verdict: Verdict, violations: &[(ViolationKind, (i32, i32))]) {
    let report = report(name, rows);
    let found: Vec<_> =
        report.violations.iter().map(|v| (v.kind, (v.region.x, v.region.y))).collect();
    assert_eq!((report.verdict, found.as_slice()), (verdict, violations), "{report:#?}");
    assert_eq!(report.solution.is_some(), verdict == Verdict::Playable);
}

fn gap(width: usize) -> String {
    format!("{} XX{}XX", "-".repeat(width + 4), "-".repeat(width))
}

#[test]
fn every_starter_level_is_playable_and_flawless() {
    for (name, least) in [("digger", 24), ("platformer", 10), ("climber", 6), ("dungeon", 20)] {
        let examples = crate::formats::builtin::starter_levels(game(name)).unwrap();
        assert!(examples.len() >= least, "{name}");
        for example in examples {
            let report =
                check(game(name), &example.level, CheckOptions::default(), &Monitor::default());
            assert_eq!(
                (report.verdict, report.violations),
                (Verdict::Playable, vec![]),
                "{}",
                example.name
            );
        }
    }
}

#[test]
fn a_gap_one_wider_than_the_longest_jump_is_unplayable() {
    expect("platformer", &gap(9), Verdict::Playable, &[]);
    expect("platformer", &gap(10), Verdict::Unplayable, &[(ViolationKind::Blocked, (2, 0))]);
    assert_eq!(report("platformer", &gap(10)).violations[0].region, Region::new(2, 0, 10, 2));
}

#[test]
fn the_bottom_edge_is_no_floor_for_a_jumper() {
    let rows = format!("{0} {0} X{1}", "-".repeat(20), "-".repeat(19));
    assert_eq!(report("platformer", &rows).verdict, Verdict::Unplayable);
    expect("platformer", "--- ---", Verdict::Unplayable, &[(ViolationKind::NoStart, (0, 0))]);
}

#[test]
fn a_wall_of_five_stops_the_run() {
    let wall = |height| format!("---- {}XXXX", "--X- ".repeat(height));
    expect("platformer", &wall(4), Verdict::Playable, &[]);
    assert_eq!(
        report("platformer", &wall(5)).violations[0].message,
        "This wall is too high to jump"
    );
}

#[test]
fn out_of_budget_is_unknown() {
    let flat = |open: &str, floor: &str, end: &str| {
        format!("{}{end} {}", open.repeat(200), floor.repeat(200 + end.len()))
    };
    let levels = [
        ("platformer", flat("-", "X", "")),
        ("digger", format!("M{}b", flat(".", "b", "G"))),
        ("dungeon", format!("@{}-", flat("&", "-", "O"))),
    ];
    for (name, rows) in levels {
        let verdict = |states| {
            check(
                game(name),
                &level(name, &rows),
                CheckOptions { states, segment: false },
                &Monitor::default(),
            )
            .verdict
        };
        assert_eq!((verdict(5), verdict(100_000)), (Verdict::Unknown, Verdict::Playable), "{name}");
    }
}

#[test]
fn a_cancelled_check_is_unknown() {
    let monitor = Monitor::default();
    monitor.cancel();
    let report =
        check(game("platformer"), &level("platformer", &gap(3)), CheckOptions::default(), &monitor);
    assert_eq!(report.verdict, Verdict::Unknown);
}

#[test]
fn a_row_of_holes_opens_a_deep_shaft() {
    expect("digger", "M.... bbbbb bbbbb bbbbb BBBGB", Verdict::Playable, &[]);
    expect(
        "digger",
        "M.... BBbBB bbbbb BBGBB",
        Verdict::Unplayable,
        &[(ViolationKind::Unreachable, (2, 3))],
    );
}

#[test]
fn gold_on_a_brick_is_taken_before_the_brick_is_dug() {
    expect("digger", "MG Bb BG", Verdict::Playable, &[]);
}

#[test]
fn two_bricks_that_can_only_be_dug_from_each_other_are_never_both_open() {
    // The walls keep the second row of holes to one at a time, so the third cannot be dug.
    let rows = "M....... BBBbbBBB BBBbbBBB BBBbbBBB BBBGBBBB BBBBBBBB";
    // Wide enough not to be searched exhaustively.
    let wide = rows.split(' ').map(|row| format!("{row:B<20}")).collect::<Vec<_>>().join(" ");
    expect("digger", &wide, Verdict::Unplayable, &[(ViolationKind::Unreachable, (3, 4))]);
}

#[test]
fn gold_beyond_a_drop_is_left_for_last() {
    let solution = report("digger", ".M....G GBBBBBB").solution.unwrap();
    assert_eq!(solution.cells().last(), Some(Cell::new(0, 1)));
    expect("digger", ".M. GBG", Verdict::Unplayable, &[(ViolationKind::Bottleneck, (0, 1))]);
}

#[test]
fn a_way_back_through_a_hole_is_not_counted_on_for_ever() {
    // The cellar can be left only while the two holes above its ladder are open.
    let cellar = format!(
        "G{0}M...{1} B{2}Bbbb{3} B{2}BB#B{3} B{2}BB#G{4}",
        ".".repeat(30),
        ".".repeat(24),
        "B".repeat(30),
        "B".repeat(24),
        ".G".repeat(12)
    );
    expect("digger", &cellar, Verdict::Playable, &[]);
}

#[test]
fn a_digger_level_needs_gold_but_no_start() {
    expect("digger", "M.. bbb", Verdict::Unplayable, &[(ViolationKind::NoGoal, (0, 0))]);
    expect("digger", "G.. BB. G..", Verdict::Playable, &[]);
    assert_eq!(report("digger", "GBG").verdict, Verdict::Unplayable);
}

#[test]
fn a_digger_with_no_start_does_not_begin_in_mid_air() {
    let solution = report("digger", ".... .... ...G BBBB").solution.unwrap();
    assert_eq!(solution.steps()[0].cell.y, 2);
}

#[test]
fn dungeon_violations_name_walls_hunger_and_enemies() {
    expect("dungeon", "*X@-O", Verdict::Unplayable, &[(ViolationKind::Unreachable, (0, 0))]);
    expect("dungeon", "@O*", Verdict::Unplayable, &[(ViolationKind::Unreachable, (2, 0))]);
    expect(
        "dungeon",
        &format!("@{}O", "-".repeat(30)),
        Verdict::Unplayable,
        &[(ViolationKind::Stamina, (30, 0))],
    );
    expect("dungeon", "@---#--O", Verdict::Unplayable, &[(ViolationKind::Caught, (4, 0))]);
    expect("dungeon", "@---#--O --------  --------", Verdict::Playable, &[]);
    expect("dungeon", "@--", Verdict::Unplayable, &[(ViolationKind::NoGoal, (0, 0))]);
}

#[test]
fn many_switches_are_thrown_in_a_sensible_order() {
    let rows = "@&*---*---*---*---*------ ----*---*---*---*---*---O";
    assert_eq!(report("dungeon", rows).solution.unwrap().steps().len(), 1 + 24 + 9);
    expect(
        "dungeon",
        "@*********X*O",
        Verdict::Unplayable,
        &[(ViolationKind::Unreachable, (11, 0)), (ViolationKind::Blocked, (9, 0))],
    );
}

#[test]
fn a_hasty_mend_costs_no_more_for_all_the_room_around_it() {
    let states_spent = |width: usize| {
        let (sky, floor) = (".".repeat(width), "B".repeat(width));
        let (gold, start) = (format!("G{}", &sky[1..]), format!("..M{}", &sky[3..]));
        let rows = format!("{gold} {}{start} {floor}", format!("{sky} ").repeat(12));
        let board = Board::new(game("digger"), &level("digger", &rows));
        let limits = RoleLimits::new(board.roles().map(|_| !crate::game::Roles::NONE));
        let trouble = (board.start().unwrap(), &Obstacle::Unreachable(Cell::new(0, 0)));
        let monitor = Monitor::default();
        let mut budget = Budget::new(1_000_000, &monitor).greedy();
        let needs = with_rules!(
            game("digger").movement(),
            |rules| plan_repair(&rules, &board, &limits, trouble, RepairEffort::Quick, &mut budget),
            |_| None
        );
        assert!(needs.is_some());
        1_000_000 - budget.left()
    };
    assert_eq!(states_spent(12), states_spent(120));
}

#[test]
fn a_segment_is_entered_and_left_through_padding() {
    let ends = |name, rows| {
        let options = CheckOptions { segment: true, ..CheckOptions::default() };
        let cells: Vec<_> = check(game(name), &level(name, rows), options, &Monitor::default())
            .solution
            .unwrap()
            .cells()
            .collect();
        (cells[0], cells[cells.len() - 1])
    };
    assert_eq!(ends("platformer", "--- ---"), (Cell::new(-1, 0), Cell::new(4, 0)));
    assert_eq!(ends("dungeon", "-X- ---"), (Cell::new(-2, 0), Cell::new(4, 1)));
    let (start, end) = ends("climber", "--- -T- ---");
    assert_eq!((start, end.y), (Cell::new(1, 3), -2));
    assert_eq!(report("dungeon", "-X- ---").verdict, Verdict::Playable);
}

#[test]
fn blemishes_do_not_change_the_verdict() {
    expect(
        "platformer",
        "---- -[]- XXXX",
        Verdict::Playable,
        &[(ViolationKind::BrokenStructure, (1, 1))],
    );
    expect(
        "digger",
        "MMEEEEEEEG",
        Verdict::Playable,
        &[(ViolationKind::Count, (1, 0)), (ViolationKind::Count, (2, 0))],
    );
}

#[test]
fn a_users_jumping_game_has_ladders_keys_a_start_and_a_goal() {
    let verdict = |rows| {
        check(
            ladder_game(),
            &level_of(ladder_game(), rows),
            CheckOptions::default(),
            &Monitor::default(),
        )
    };
    let tower = "..... K.... XHX.. .H... .H... .HS.F XXXXX";
    let cells: Vec<_> = verdict(tower).solution.unwrap().cells().collect();
    assert_eq!((cells[0], cells[cells.len() - 1]), (Cell::new(2, 5), Cell::new(4, 5)));
    assert!(cells.contains(&Cell::new(0, 1)));
    let no_ladder = verdict("..... K.... X.X.. ..... ..... ..S.F XXXXX");
    assert_eq!(
        (no_ladder.verdict, no_ladder.violations[0].message.as_str()),
        (Verdict::Unplayable, "This key cannot be reached")
    );
}

#[test]
fn the_solution_follows_a_route_that_can_be_followed() {
    let mut level = level("digger", "......... #BBBBBBB# #...M..G#");
    let solve = |level: &Level| {
        check(game("digger"), level, CheckOptions::default(), &Monitor::default()).solution.unwrap()
    };
    level.route = route(&[(4, 2), (0, 2), (0, 0), (8, 0), (8, 2), (7, 2)]);
    assert_eq!(strays(game("digger"), &level.route, &solve(&level)), []);

    level.route = route(&[(4, 2), (4, 0)]);
    assert_eq!(
        strays(game("digger"), &level.route, &solve(&level)),
        [Cell::new(4, 1), Cell::new(4, 0)]
    );
}

/// A picture of a reach map: `.` for safe, `!` for a trap, `_` for out of reach.
fn map(name: &str, rows: &str) -> String {
    let reach_map =
        reach_map(game(name), (&level(name, rows), None), None, &Monitor::default()).unwrap();
    let symbol = |reach: &CellReach| ['_', '!', '.'][*reach as usize];
    reach_map
        .reach
        .rows()
        .map(|row| row.iter().map(symbol).collect::<String>())
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn traps_are_cells_that_cannot_be_won_from() {
    assert_eq!(map("digger", ".M.GB. .BBBB."), "!...__ !_____");
    let pit = format!("--- {}XXX", "X-X ".repeat(5));
    assert_eq!(map("platformer", &pit), ".!. _!_ _!_ _!_ _!_ _!_ ___");
    // Fourteen steps away and sixteen back is the last that thirty stamina allows.
    let far = map("dungeon", &format!("O-@{}", "-".repeat(32)));
    assert_eq!(far, format!("{}{}{}", ".".repeat(17), "!".repeat(15), "_".repeat(3)));
}

#[test]
fn a_diggers_areas_are_joined_by_one_way_moves() {
    let reach_map = reach_map(
        game("digger"),
        (&level("digger", "M.. BB. G.."), None),
        None,
        &Monitor::default(),
    )
    .unwrap();
    assert_eq!(
        reach_map.areas.values(),
        [Some(0), Some(0), None, None, None, None, Some(1), Some(1), Some(1)]
    );
    assert_eq!(reach_map.one_way, [(Cell::new(1, 0), Cell::new(2, 0))]);
}

/// Whether the step function can win, by trying every state. `None` if there are too many.
fn brute_force<R: MovementRules>(rules: &R, board: &Board) -> Option<bool> {
    let starts = match board.start() {
        Some(start) => vec![start],
        None if board.finish() == WinPlace::Anywhere => {
            board.roles().cells_where(|role| Roles::PASSABLE.contains(role)).collect()
        }
        None => Vec::new(),
    };
    let mut open: Vec<_> = starts.into_iter().map(|cell| rules.start(board, cell)).collect();
    let mut seen = FxHashSet::default();
    while let Some(state) = open.pop() {
        match state.status {
            Status::Won => return Some(true),
            Status::Playing if seen.insert(state.clone()) => {
                open.extend(
                    rules.actions().iter().filter_map(|&action| rules.step(board, &state, action)),
                );
            }
            _ if seen.len() > 30_000 => return None,
            _ => {}
        }
    }
    Some(false)
}

/// Random rows of symbols, which are repeated to weight them.
fn rows_of(symbols: &'static str, width: usize, height: usize) -> impl Strategy<Value = String> {
    let symbol = prop::sample::select(symbols.chars().collect::<Vec<_>>());
    let row = prop::collection::vec(symbol, width).prop_map(String::from_iter);
    prop::collection::vec(row, height).prop_map(|rows| rows.join(" "))
}

fn agrees_with_brute_force(game: &Game, rows: &str) -> Result<(), TestCaseError> {
    let level = level_of(game, rows);
    let report =
        check(game, &level, CheckOptions { states: 50_000, segment: false }, &Monitor::default());
    let board = Board::new(game, &level);
    if let Some(solution) = &report.solution {
        let actions = solution.actions();
        let start = board.board_cell(solution.steps()[0].cell);
        let end = with_rules!(
            game.movement(),
            |rules| play(&rules, &board, rules.start(&board, start), &actions)
                .last()
                .map(|end| end.status),
            |_| None
        );
        prop_assert_eq!(end, Some(Status::Won));
    }
    for violation in &report.violations {
        prop_assert_eq!(violation.region.intersection(board.size().region()), violation.region);
    }
    match (
        report.verdict,
        with_rules!(game.movement(), |rules| brute_force(&rules, &board), |_| None),
    ) {
        (Verdict::Unknown, _) | (_, None) => {}
        (verdict, Some(can_win)) => prop_assert_eq!(verdict == Verdict::Playable, can_win),
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_platformer_agrees_with_brute_force(rows in rows_of("---XX", 9, 7)) {
        agrees_with_brute_force(game("platformer"), &rows)?;
    }

    #[test]
    fn the_climber_agrees_with_brute_force(rows in rows_of("-----##TH", 4, 12)) {
        agrees_with_brute_force(game("climber"), &rows)?;
    }

    #[test]
    fn a_users_jumper_agrees_with_brute_force(rows in rows_of("........XXXXHH=KSF", 6, 6)) {
        agrees_with_brute_force(ladder_game(), &rows)?;
    }

    #[test]
    fn the_digger_agrees_with_brute_force(rows in rows_of(".......bbbbBB##-GGM", 5, 4)) {
        agrees_with_brute_force(game("digger"), &rows)?;
    }

    #[test]
    fn the_dungeon_agrees_with_brute_force(rows in rows_of("--------------XXX^##*&@O", 6, 4)) {
        agrees_with_brute_force(game("dungeon"), &rows)?;
    }
}
