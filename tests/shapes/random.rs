//! Random levels of shapes, slopes and tracks, judged by a second implementation.

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use super::maps::{check, line, map, object};
use crate::referee::shapes::{Mover, Solid, World};

const SIZE: [i64; 2] = [256, 160];

fn solid() -> impl Strategy<Value = Solid> {
    (40..190_i64, 3..56_i64, 3..130_i64, prop::option::weighted(0.6, any::<[bool; 2]>()), 0..4_i64)
        .prop_map(|(left, width, height, corner, place)| {
            // Most stand on the floor, and some hang from the roof.
            let bottom = if place == 0 { height } else { 144 };
            Solid { bounds: [left, bottom - height, left + width, bottom], corner }
        })
}

fn mover() -> impl Strategy<Value = Mover> {
    (40..180_i64, 60..136_i64, 8..56_i64, any::<[bool; 3]>(), 20..70_i64).prop_map(
        |(left, top, distance, [is_upright, is_back, is_platform], speed)| {
            let distance = if is_back && is_upright { -distance } else { distance };
            let by = if is_upright { [0, distance] } else { [distance, 0] };
            Mover {
                bounds: [left, top, left + if is_platform { 28 } else { 8 }, top + 6],
                by,
                speed,
                is_platform,
            }
        },
    )
}

prop_compose! {
    fn world()(
        player in (6..18_i64, 10..26_i64),
        (run, jump) in (90..180_i64, 250..360_i64),
        mut solids in prop::collection::vec(solid(), 1..5),
        movers in prop::collection::vec(mover(), 0..3),
        pit in 0..3_i64,
    ) -> World {
        let floors = [[0, 144, 96, 160], [96 + 24 * pit, 144, 256, 160]];
        solids.extend(floors.map(|bounds| Solid { bounds, corner: None }));
        let (start, goal) = ([16, 144], [248, 128, 256, 144]);
        World { size: SIZE, player: player.into(), run, gravity: 900, jump, start, goal, solids, movers }
    }
}

fn as_map(world: &World) -> String {
    let solid = |&Solid { bounds: [left, top, right, bottom], corner }: &Solid| {
        let Some([is_right, is_bottom]) = corner else {
            return object("Wall", [left, top, right, bottom], "");
        };
        let (x, other_x) = if is_right { (right, left) } else { (left, right) };
        let (y, other_y) = if is_bottom { (bottom, top) } else { (top, bottom) };
        line("Wall", "polygon", &format!("{x},{y} {other_x},{y} {x},{other_y}"))
    };
    let mover = |&Mover { bounds, by: [dx, dy], speed, is_platform }: &Mover| {
        object(
            if is_platform { "Lift" } else { "Saw" },
            bounds,
            &format!("dx={dx} dy={dy} speed={speed}"),
        )
    };
    let ends = [object("Player", [8, 128, 24, 144], ""), object("Exit", world.goal, "")];
    let objects = world.solids.iter().map(solid).chain(world.movers.iter().map(mover)).chain(ends);
    map(&"................ ".repeat(10), &Vec::from_iter(objects))
}

#[test]
fn every_win_replays_and_no_level_that_the_referee_wins_is_called_unplayable() {
    let config = ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    };
    let verdicts = std::cell::RefCell::new(Vec::new());
    let judge = |world: World| {
        let World { player: [width, height], run, jump, .. } = world;
        let flags =
            format!("--player {width}x{height} --physics run={run},gravity=900,jump={jump}");
        let record = check(&as_map(&world), &flags);
        match record["verdict"].as_str().unwrap() {
            "playable" => {
                let inputs: Vec<(String, usize)> =
                    serde_json::from_value(record["inputs"].clone()).unwrap();
                prop_assert!(world.is_won_by(&inputs), "{inputs:?}");
            }
            "unplayable" => prop_assert!(!world.can_be_won(20_000)),
            _ => {}
        }
        verdicts.borrow_mut().push(record["verdict"].clone());
        Ok(())
    };
    TestRunner::new(config).run(&world(), judge).unwrap();
    let count = |verdict: &str| verdicts.borrow().iter().filter(|&it| it == verdict).count();
    assert!(count("playable") >= 24 && count("unplayable") >= 4, "{verdicts:?}");
}
