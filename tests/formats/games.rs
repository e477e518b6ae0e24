//! Making a game from examples, saving it, and taking it up again.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use waytile::formats::draft::Draft;
use waytile::formats::file::IfExists;
use waytile::formats::{builtin, text};
use waytile::game::{Heading, Jump, Movement, Role};
use waytile::level::{Cell, Grid, Level, Markers, Size};
use waytile::solve::{self, CheckOptions, Monitor, Verdict};

use super::{Folder, rows};

fn draft(folder: &Folder, name: &str) -> Draft {
    Draft::open(&[folder.path(name)], &Monitor::default()).unwrap()
}

fn roles(draft: &Draft) -> Vec<(&str, &str)> {
    draft.tiles().iter().map(|tile| (&*tile.name, tile.role.map_or("none", Role::name))).collect()
}

fn jumping(height: u8, distance: u8) -> Movement {
    let mut movement = Draft::JUMPING;
    if let Movement::Jumping { jump, .. } = &mut movement {
        *jump = Some(Jump { height, distance });
    }
    movement
}

#[test]
fn the_manuals_project_needs_no_corrections() {
    let draft = draft(&Folder::with_caves(), "caves.ldtk");
    #[rustfmt::skip]
    assert_eq!(roles(&draft), [
        ("Empty", "open"), ("Rock", "solid"), ("Plank", "one-way"), ("Ladder", "ladder"), ("Spikes", "deadly"),
        ("Bat", "enemy"), ("Gold", "item"), ("Exit", "goal"), ("Player", "start"),
    ]);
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
    assert_eq!((draft.movement(), &*draft.title), (&Draft::TOP_DOWN, "A"));
    assert!(draft.notes()[0].contains("README: it has only one line"));
    assert!(draft.build().unwrap().examples[0].path.is_some());
}

#[test]
fn examples_with_no_start_or_goal_get_them_from_an_edge_or_a_marker() {
    let mut draft = draft(&Folder::with(&[("a.txt", "ZZZZZZ\n...ZZ.\n...ZZZ\n")]), "a.txt");
    let markers = |draft: &Draft| draft.build().unwrap().examples[0].level.markers;
    assert_eq!(markers(&draft), Markers::default());
    draft.set_movement(Draft::TOP_DOWN);
    draft.heading = Heading::Left;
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
    let mut first = draft(&folder, "caves.ldtk");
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
        let again = Draft::reopen(Arc::new(folder.game("game")), &Monitor::default()).unwrap();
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
    folder.run("generate --game game --out a.ldtk");
    folder.run("check --game game a.ldtk");
}

#[test]
fn the_first_version_of_a_saved_game_still_opens() {
    let game = waytile::formats::game::load(
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests/games/version-1").as_ref(),
    )
    .unwrap();
    let Movement::Jumping { arcs, .. } = game.movement() else { panic!("{game:?}") };
    assert_eq!(arcs.iter().cloned().map(String::from).collect::<Vec<_>>(), ["UUF", "UF", "UFUF"]);
    assert_eq!(rows(&builtin::starter_levels(&game).unwrap()[0], &game), "@..* #a.#");
}

/// The bits for the solid cells above, right of, below and left of a cell.
fn sides(solid: &Grid<bool>, cell: Cell) -> u32 {
    cell.neighbours()
        .into_iter()
        .zip([1, 2, 4, 8])
        .filter(|&(near, _)| solid.get(near) != Some(false))
        .map(|(_, bit)| bit)
        .sum()
}

#[test]
fn three_maps_of_hundreds_of_tiles_give_levels_with_the_right_edges() {
    const LOOKS: u32 = 100;
    let (folder, platformer) = (Folder::with(&[]), super::built_in("platformer"));
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for example in &builtin::starter_levels(&platformer).unwrap()[2..5] {
        let solid = example.level.tiles().map(|tile| platformer.role(tile) == Role::Solid);
        let mut number = |cell| {
            if solid[cell] {
                1 + sides(&solid, cell) * LOOKS + rng.random_range(0..LOOKS)
            } else {
                0
            }
        };
        let fields = Grid::from_fn(solid.size(), |cell| number(cell).to_string());
        folder.write(
            &format!("maps/{}.csv", example.name),
            fields.rows().map(|row| row.join(",") + "\n").collect::<String>(),
        );
    }
    folder.run("new-game maps --out game");
    let game = folder.game("game");
    assert!(game.tiles().len() > 300, "{}", game.tiles().len());

    folder.run("generate --game game --count 4 --out new --format csv");
    let (mut right, mut all) = (0, 0);
    for seed in 0..4 {
        let numbers: Vec<u32> = folder
            .read(&format!("new/maps-{seed}.csv"))
            .split_whitespace()
            .flat_map(|row| row.split(','))
            .map(|n| n.parse().unwrap())
            .collect();
        let numbers = Grid::from_values(game.default_size(), numbers).unwrap();
        let solid = numbers.map(|number| number > 0);
        for cell in solid.cells_where(|is_solid| is_solid) {
            all += 1;
            right += usize::from((numbers[cell] - 1) / LOOKS == sides(&solid, cell));
        }
    }
    println!("{} tiles; {right} of {all} solid cells have the right edges", game.tiles().len());
    assert!(all > 400 && right * 100 >= all * 98, "{right} of {all}");
}

#[test]
fn ladders_end_where_they_can_be_left() {
    let folder = Folder::with_caves();
    folder.run("new-game caves.ldtk --out game");
    let levels = folder.run("generate --game game --count 20").stdout;
    let top_rows: String = levels.split("\n\n").filter_map(|level| level.lines().next()).collect();
    assert!(levels.contains('H') && !top_rows.contains('H'), "{levels}");
}

#[test]
fn bad_wishes_are_named() {
    let folder = Folder::with_caves();
    folder.refuses(
        "new-game caves.ldtk --role lava=deadly",
        "\"lava\" is neither the name nor the symbol",
    );
    folder.refuses("new-game caves.ldtk --role rock=none", "only objects can be left out");
    folder.refuses("new-game caves.ldtk --role empty=solid", "no tile has the role Open");
    folder.refuses("new-game caves.ldtk --jump 5,2", "a distance from the height to 24");
    folder.refuses("new-game caves.png", "a picture cannot be read as a level");
}
