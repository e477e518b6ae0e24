//! Keys and doors, under each way of moving.

use crate::game::{Game, KeyPairing, Role, TileDefinition, TileLook};
use crate::level::Region;
use crate::map::{LayerContent, Map, PropertyValue};
use crate::solve::{CheckOptions, Monitor, Report, Verdict, ViolationKind, check, check_map};
use crate::testing::{BODY_PHYSICS, body_game, game, ladder_game, level_of};

/// A game with a key `k` and a door `D`.
fn with_doors(game: &Game) -> Game {
    let mut definition = game.definition().clone();
    let tile = |symbol, role: Role| {
        TileDefinition::bare(symbol, role.name().into(), role, TileLook::Blank)
    };
    definition.tiles.extend([tile('k', Role::Key), tile('D', Role::Door)]);
    Game::new(definition, game.art().sheet().clone()).unwrap()
}

fn report(game: &Game, rows: &str) -> Report {
    let game = with_doors(game);
    check(&game, &level_of(&game, rows), CheckOptions::default(), &Monitor::default())
}

fn kinds(report: &Report) -> Vec<ViolationKind> {
    report.violations.iter().map(|violation| violation.kind).collect()
}

#[test]
fn a_door_is_a_wall_until_its_key_is_fetched() {
    let body = body_game(BODY_PHYSICS);
    for (game, rows) in [
        (ladder_game(), "XXXXXXX ?..S.DF XXXXXXX"),
        (&body, "XXXXXXXX .....D.. ?..S.D.F XXXXXXXX"),
        (game("digger"), "?..M.DG"),
        (game("dungeon"), "?--@-DO"),
    ] {
        assert_eq!(report(game, &rows.replace('?', "k")).verdict, Verdict::Playable, "{rows}");
        let keyless = report(game, &rows.replace('?', &game.symbol(game.empty_tile()).to_string()));
        assert_eq!(keyless.verdict, Verdict::Unplayable, "{rows}");
        assert_eq!(keyless.violations[0].kind, ViolationKind::Locked, "{rows}");
        assert_eq!(keyless.violations[0].region.x, 5);
    }
}

#[test]
fn a_key_is_used_up_and_one_behind_its_own_door_is_no_use() {
    for (rows, verdict) in [
        ("@kD-DO", Verdict::Unplayable),
        ("@kDkDO", Verdict::Playable),
        ("@-DkO", Verdict::Unplayable),
    ] {
        assert_eq!(report(game("dungeon"), rows).verdict, verdict, "{rows}");
    }
}

#[test]
fn a_door_that_wastes_the_only_key_is_a_warning() {
    let wasteful = report(ladder_game(), "XXXXXXXXX ..D.Sk.DF XXXXXXXXX");
    assert_eq!(
        (wasteful.verdict, kinds(&wasteful)),
        (Verdict::Playable, vec![ViolationKind::Stranded])
    );
    assert_eq!(wasteful.violations[0].region, Region::new(2, 1, 1, 1));
    assert_eq!(kinds(&report(ladder_game(), "XXXXXXXXX k.D.Sk.DF XXXXXXXXX")), []);
}

/// A map of the ruins whose key and gate have colours.
fn coloured(example: usize, key: &str, gate: &str) -> Map {
    let mut map = Map::clone(&game("ruins").maps()[example]);
    for layer in &mut map.layers {
        let LayerContent::Objects(objects) = &mut layer.content else { continue };
        for object in objects {
            let (name, colour) =
                if object.class == "Key" { ("colour", key) } else { ("lock", gate) };
            object.properties.0.push((name.into(), PropertyValue::Text(colour.into())));
        }
    }
    map
}

#[test]
fn where_the_examples_pair_keys_with_doors_only_the_matching_key_opens_one() {
    let ruins = game("ruins");
    let examples = [coloured(0, "red", "red"), coloured(1, "blue", "blue")].map(Into::into);
    let pairing = KeyPairing::found_in(&examples, ruins.reading().unwrap());
    assert_eq!(pairing, Some(KeyPairing::SameValue { key: "colour".into(), door: "lock".into() }));

    let mut definition = ruins.definition().clone();
    definition.reading.as_mut().unwrap().pairing = pairing;
    let paired = Game::new(definition, ruins.art().sheet().clone()).unwrap();
    let verdict = |key, gate| {
        let map = coloured(0, key, gate);
        let level = crate::level::Level::new(paired.structure_of(&map).unwrap());
        check_map(&paired, &level, Some(&map), CheckOptions::default(), &Monitor::default()).verdict
    };
    assert_eq!(verdict("red", "red"), Verdict::Playable);
    assert_ne!(verdict("blue", "red"), Verdict::Playable);
    assert_eq!(verdict("blue", ""), Verdict::Playable, "a gate with no colour is not locked");
}
