//! Making a game from examples, saving it, and taking it up again.

use std::sync::Arc;

use super::GameDraft;
use crate::formats::{self, IfExists, builtin, text};
use crate::game::{Game, JumpSize, Movement, PlayDirection, Role};
use crate::level::{Cell, Grid, Level, Markers, Size};
use crate::solve::{self, CheckOptions, Monitor, Verdict};
use crate::testing::Folder;

fn draft(folder: &Folder, name: &str) -> GameDraft {
    GameDraft::open(&[folder.path(name)], &Monitor::default()).unwrap()
}

fn roles(draft: &GameDraft) -> Vec<(&str, &str)> {
    let tiles = draft.tiles().iter().map(|tile| (&*tile.name, tile.role));
    let role_targets = draft.role_targets().iter().zip(draft.roles_of(draft.role_targets()));
    let role_targets =
        role_targets.filter(|(thing, _)| !thing.is_layer()).map(|(it, role)| (&*it.label, role));
    tiles.chain(role_targets).map(|(name, role)| (name, role.map_or("none", Role::name))).collect()
}

fn jumping(height: u8, distance: u8) -> Movement {
    let mut movement = GameDraft::JUMPING;
    if let Movement::Jumping { jump, .. } = &mut movement {
        *jump = Some(JumpSize { height, distance });
    }
    movement
}

#[test]
fn the_manuals_project_needs_no_corrections() {
    let draft = draft(&Folder::with_caves(), "caves.ldtk");
    #[rustfmt::skip]
    assert_eq!(roles(&draft), [
        ("Bat", "enemy"), ("Exit", "goal"), ("Gold", "item"), ("Player", "start"),
        ("Empty", "open"), ("rock", "solid"), ("plank", "one-way"), ("ladder", "ladder"), ("spikes", "deadly"),
    ]);
    assert!(draft.movement().body().is_some_and(|body| body.is_guess));
    let reports = draft.build().unwrap().check(&Monitor::default());
    assert_eq!(
        reports.iter().map(|report| report.verdict).collect::<Vec<_>>(),
        [Verdict::Playable; 4]
    );
}

#[test]
fn a_jump_clears_exactly_its_height_and_its_distance() {
    let mut draft = draft(&Folder::with(&[("a.txt", "..\n##\n")]), "a.txt");
    for (height, distance) in
        (1..=6).flat_map(|height| (height..=height + 7).map(move |far| (height, far)))
    {
        draft.set_movement(jumping(height, distance));
        let mut solid = draft.clone();
        solid.set_role(
            draft.tiles().iter().position(|tile| tile.symbol == '#').unwrap(),
            Some(Role::Solid),
        );
        let game = solid.build().unwrap().game;
        let can_pass = |rows: String| {
            let level = Level::new(text::parse(&rows, &game).unwrap());
            solve::check(&game, &level, CheckOptions::default(), &Monitor::default()).verdict
                == Verdict::Playable
        };
        let wall = |high: u8| can_pass(format!("....\n{}####", "..##\n".repeat(high.into())));
        let pit = |wide: u8| can_pass(format!("..{0}..\n##{0}##", ".".repeat(wide.into())));
        let found = [wall(height), wall(height + 1), pit(distance), pit(distance + 1)];
        assert_eq!(found, [true, false, true, false], "{height} high, {distance} far");
    }
}

#[test]
fn a_legend_names_the_tiles_and_tells_a_path_from_a_tile() {
    let legend = r#"{"tiles": {"_": ["passable", "floor"], "W": ["solid", "wall"], "k": ["key"]}}"#;
    let folder = Folder::with(&[
        ("rooms/a.txt", "WWWWW\nWx_kW\nW___W\nWWWWW\n"),
        ("rooms/README", "Rooms."),
        ("legend.json", legend),
    ]);
    let draft = draft(&folder, "rooms");
    assert_eq!(roles(&draft), [("Wall", "solid"), ("Floor", "open"), ("Key", "item")]);
    assert_eq!((draft.movement(), &*draft.title), (&GameDraft::TOP_DOWN, "A"));
    assert!(draft.notes()[0].contains("README: it has only one line"));
    assert!(draft.build().unwrap().examples[0].path.is_some());
}

#[test]
fn examples_with_no_start_or_goal_get_them_from_an_edge_or_a_marker() {
    let mut draft = draft(&Folder::with(&[("a.txt", "ZZZZZZ\n...ZZ.\n...ZZZ\n")]), "a.txt");
    let markers = |draft: &GameDraft| draft.build().unwrap().examples[0].level.markers;
    assert_eq!(markers(&draft), Markers::default());
    draft.set_movement(GameDraft::TOP_DOWN);
    draft.heading = PlayDirection::Left;
    assert_eq!(
        markers(&draft),
        Markers { start: Some(Cell::new(2, 2)), goal: Some(Cell::new(0, 1)) }
    );
    draft.markers.insert("a".into(), Markers { start: None, goal: Some(Cell::new(5, 1)) });
    assert_eq!(draft.build().unwrap().check(&Monitor::default())[0].verdict, Verdict::Unplayable);
}

#[test]
fn a_saved_game_is_taken_up_as_it_was_left_even_without_its_maps() {
    let folder = Folder::with_caves();
    let mut first =
        GameDraft::open_one_layer(&[folder.path("caves.ldtk")], &Monitor::default()).unwrap();
    first.title = "Caves \"2\"".into();
    first.set_movement(jumping(3, 5));
    first.set_role(4, Some(Role::Open));
    first.set_role(5, None);
    first.rename(2, "Shelf\"), (".into());
    first.markers.insert("Drop".into(), Markers { start: Some(Cell::new(4, 2)), goal: None });
    assert!(first.add_structure(&Grid::filled(Size::new(2, 1), '.')).is_err());
    first.add_structure(&Grid::filled(Size::new(1, 4), 'H')).unwrap();
    first.build().unwrap().plan(&folder.path("game")).unwrap().write(IfExists::Refuse).unwrap();
    let saved = [folder.read("game/game.ron"), folder.read("game/examples.json")];
    assert!(
        saved[0].contains(r#"rows: ["H", "H"], stretches: true"#)
            && saved[0].contains("\"../caves.ldtk\"")
    );

    for _ in 0..2 {
        let again = GameDraft::reopen(
            Arc::new(formats::game::load(&folder.path("game")).unwrap()),
            &Monitor::default(),
        )
        .unwrap();
        again
            .build()
            .unwrap()
            .plan(&folder.path("game"))
            .unwrap()
            .write(IfExists::Replace)
            .unwrap();
        assert_eq!([folder.read("game/game.ron"), folder.read("game/examples.json")], saved);
        folder.write("caves.ldtk", "");
    }
}

#[test]
fn the_first_version_of_a_saved_game_still_opens() {
    let game =
        formats::game::load(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/games/version-1").as_ref())
            .unwrap();
    let Movement::Jumping { arcs, .. } = game.movement() else { panic!("{game:?}") };
    assert_eq!(arcs.iter().cloned().map(String::from).collect::<Vec<_>>(), ["UUF", "UF", "UFUF"]);
    let first = builtin::starter_levels(&game).unwrap().swap_remove(0);
    assert_eq!(text::rows(first.level.tiles(), &game), ["@..*", "#a.#"]);
}

fn save(draft: &GameDraft, folder: &Folder) -> Arc<Game> {
    draft.build().unwrap().plan(&folder.path("game")).unwrap().write(IfExists::Replace).unwrap();
    Arc::new(formats::game::load(&folder.path("game")).unwrap())
}

#[test]
fn a_game_of_maps_is_taken_up_as_it_was_left_even_without_its_maps() {
    let folder = Folder::with_caves();
    let mut first = draft(&folder, "caves.ldtk");
    first.set_movement(jumping(3, 5));
    first.give_role("object:Gold".parse().unwrap(), Role::Bonus);
    let mut game = save(&first, &folder);
    let saved = folder.read("game/game.ron");
    assert_eq!(game.maps(), first.maps());

    for _ in 0..2 {
        game = save(&GameDraft::reopen(game, &Monitor::default()).unwrap(), &folder);
        assert_eq!((folder.read("game/game.ron"), game.maps()), (saved.clone(), first.maps()));
        folder.write("caves.ldtk", "");
    }
}

#[test]
fn the_runner_up_can_be_taken_and_given_roles_stay() {
    let mut draft = draft(&Folder::with_cavern(), "maps");
    let (first, second) = (draft.reading(), draft.runner_up().unwrap().summary.clone());
    let floor = draft.role_targets_at(0, Cell::new(0, draft.maps()[0].size.height - 1)).remove(0);
    assert_eq!(draft.roles_of(std::slice::from_ref(&floor)), [Some(Role::Solid)]);
    draft.take_runner_up();
    assert!(draft.guess().unwrap().summary == second && draft.reading() != first);
    draft.give_role(floor.what.clone(), Role::Deadly);
    draft.take_runner_up();
    assert_eq!(draft.rules()[..first.rules.len()], first.rules);
    assert_eq!(draft.roles_of(&[floor]), [Some(Role::Deadly)]);
}

#[test]
fn an_upgraded_game_reads_its_old_levels_with_the_same_roles() {
    let folder = Folder::with(&[]);
    for part in ["game", "maps"] {
        folder.copy_from(&format!("tests/released/tiled-game/{part}"), part);
    }
    // A symbol that the new game would use for something else, and a role that is in no map.
    let text = folder.read("game/game.ron").replace("role: OneWay", "role: Deadly");
    let food = r#"(symbol: '&', name: "Pie", role: Food, origin: Object("Pie")), (symbol: '@'"#;
    folder.write("game/game.ron", text.replace("(symbol: '@'", food));
    let old = Arc::new(formats::game::load(&folder.path("game")).unwrap());
    let new = save(&GameDraft::upgrade(Arc::clone(&old), &Monitor::default()).unwrap(), &folder);
    assert!(GameDraft::can_upgrade(&old) && !GameDraft::can_upgrade(&new));

    let roles_in = |game: &Game, rows| game.role_grid(&text::parse(rows, game).unwrap());
    assert_eq!(roles_in(&new, ".#X=^o}@&"), roles_in(&old, ".#X=^o}@."));
    let [before, after] = [&old, &new].map(|game| {
        let example = formats::corpus::load_one(&folder.path("maps/meadow.tmx"), game, None);
        game.role_grid(example.unwrap().level.tiles())
    });
    assert_eq!(after, before);
}

/// Never change anything in those folders. Their maps are not beside them.
#[test]
fn the_second_version_of_a_saved_game_still_opens() {
    for (name, first) in [("tiled", "entrance"), ("ldtk", "Entrance")] {
        let path = format!("{}/tests/games/version-2-{name}", env!("CARGO_MANIFEST_DIR"));
        let game = formats::game::load(path.as_ref()).unwrap();
        let example = builtin::starter_levels(&game).unwrap().swap_remove(0);
        let report =
            solve::check(&game, &example.level, CheckOptions::default(), &Monitor::default());
        assert_eq!((&*example.name, report.verdict), (first, Verdict::Playable));
        let (map, rules) = (&game.maps()[0], name == "ldtk");
        assert_eq!(map.layers.iter().any(|layer| layer.auto_rules.is_some()), rules);
        assert!(formats::storage::images::load_all(map.images(), &game).1.is_empty());
    }
}
