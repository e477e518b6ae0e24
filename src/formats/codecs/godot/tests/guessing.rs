use super::*;
use crate::art::ArtGenerator;
use crate::draft::GameDraft;
use crate::game::{MapPart, Physics, Role};
use crate::level::Region;
use crate::link::{Linker, Segment};
use crate::solve::{Monitor, Verdict};

fn draft(folder: &Folder) -> GameDraft {
    GameDraft::open(&[folder.path("")], &Monitor::default()).unwrap()
}

#[test]
fn the_first_guess_has_the_projects_roles_and_its_player_and_says_where_from() {
    let draft = draft(&project());
    let (reading, map) = (draft.reading(), &draft.maps()[0]);
    let roles = map
        .objects()
        .map(|(at, it)| (&*it.class, reading.role_of(map, &map.layers[at], MapPart::Object(it))));
    let mut roles = Vec::from_iter(roles);
    roles.dedup();
    assert_eq!(
        roles,
        [
            ("coin", Role::Bonus),
            ("spikes", Role::Deadly),
            ("flag", Role::Goal),
            ("player", Role::Start)
        ]
    );
    let cells = reading.apply(map);
    assert_eq!(
        [(2, 10), (16, 7)].map(|(x, y)| cells[Cell::new(x, y)].terrain),
        [Role::Solid, Role::OneWay]
    );

    let body = draft.movement().body().unwrap();
    let physics =
        Physics { run: 110, gravity: 900, jump: 315, max_fall: Some(400), ..Physics::default() };
    assert_eq!(
        (&*draft.title, body.size.pixels, body.physics),
        ("Hill Hopper", Size::new(10, 14), physics)
    );
    assert!(draft.questions()[0].text.ends_with("read from your project."));
    let sources = draft.physics_sources().unwrap();
    for source in
        ["shape in player.tscn", "SPEED on line 3 of player.gd", "the setting in project.godot"]
    {
        assert!(sources.contains(source), "{sources}");
    }
    let reports = draft.build().unwrap().check(&Monitor::default());
    assert!(reports.len() == 3 && reports.iter().all(|it| it.verdict == Verdict::Playable));
}

#[test]
fn what_a_scene_exports_overrules_its_script_and_a_small_gravity_is_one_for_each_tick() {
    let folder = project();
    folder.write(
        "things/player.gd",
        "@export var move_speed := 50\n@export var jump_force = 320\nvar gravity = 16\n",
    );
    let script = "script = ExtResource(\"2_script\")\n";
    folder.write(
        "things/player.tscn",
        folder.read("things/player.tscn").replace(script, &format!("{script}move_speed = 130.0\n")),
    );
    let draft = draft(&folder);
    assert_eq!(
        draft.movement().body().unwrap().physics,
        Physics { run: 130, gravity: 960, jump: 320, ..Physics::default() }
    );
    assert!(
        draft
            .physics_sources()
            .unwrap()
            .contains("The running speed is move_speed in player.tscn.")
    );
}

#[test]
fn levels_of_different_heights_are_linked_under_one_sky() {
    let built = draft(&project()).build().unwrap();
    let maps = [1, 0].map(|it| &built.game.maps()[it]);
    assert_eq!(maps.map(|it| it.size.height), [13, 12]);
    let [high, low] = maps.map(|map| {
        let map = Arc::new(map.cropped(Region::new(1, 0, 5, map.size.height)));
        let level = Level::new(built.game.structure_of(&map).unwrap());
        Segment::with_map(&built.game, &level, Some(&map))
    });
    let linker = Linker::new(Arc::clone(&built.game), &built.examples);
    let linked = linker.link(&[&high, &low], &Default::default(), &Monitor::default()).unwrap();
    assert_eq!(linked.level.size().height, 14, "as high as the third level");
}

#[test]
fn a_new_scene_has_only_tiles_that_its_examples_tile_set_has() {
    let folder = project();
    let set = folder.read("tiles.tres");
    let lines = set.lines().filter(|it| !it.starts_with("6:1/"));
    folder.write("few.tres", Vec::from_iter(lines).join("\n"));
    let mut map = folder.map(LEVEL);
    let plants = map.layer_called("Plants").0;
    let bushes = Vec::from_iter(
        map.size.cells().filter(|&it| map.top_tile(plants, it).is_some_and(|it| it.id == 1006)),
    );
    bushes.into_iter().for_each(|it| map.set_tile(plants, it, None));
    folder.write(LEVEL, folder.save(&map, LEVEL).0.replace("tiles.tres", "few.tres"));

    let built = draft(&folder).build().unwrap();
    let art = ArtGenerator::new(&built.game);
    // The other levels are drawn in the look of the first.
    for example in &built.examples[1..] {
        let level =
            Level::new(example.level.tiles().crop(map.size.region(), built.game.empty_tile()));
        let new = art.draw(&level, 0).unwrap();
        let mut tiles = new.layers[plants].tile_grids()[0].values().iter().flatten().peekable();
        assert!(
            new.name == "level_1"
                && tiles.peek().is_some()
                && tiles.all(|&it| new.tile_info(it).is_some())
        );
    }
}

#[test]
fn a_layers_name_does_not_overrule_its_collision() {
    let folder = project();
    let before = draft(&folder);
    for name in (1..=3).map(|it| format!("levels/level_{it}.tscn")) {
        folder.write(
            &name,
            folder
                .read(&name)
                .replace("\"Ground\"", "\"Background\"")
                .replace("\"Plants\"", "\"Walls\""),
        );
    }
    let after = draft(&folder);
    assert_eq!(after.reading().apply(&after.maps()[0]), before.reading().apply(&before.maps()[0]));
}
