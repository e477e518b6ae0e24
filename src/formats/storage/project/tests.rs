use std::fs;

use super::*;
use crate::formats::Fault;
use crate::formats::codecs::text;
use crate::formats::storage::{images, model};
use crate::game::Role;
use crate::level::{Cell, Section, Side};
use crate::project::{ExampleId, ProjectLevel};

/// Written by the first version of the format. It must never be changed, and must always open.
const FROZEN: &str = include_str!("../../../../tests/projects/version-1.waytile");

fn parse(text: &str) -> Result<Project, Fault> {
    native::project_file::parse(text, &absolute(Path::new("/home/maps")), load_game)
}

fn print(project: &Project, folder: &str) -> String {
    let text = native::project_file::print(project, &absolute(Path::new(folder))).unwrap();
    // Nothing but its version changes when a file of version 1 is saved.
    text.replacen("version: 3", "version: 1", 1)
}

#[test]
fn the_frozen_sample_opens_with_every_layer_and_setting() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/projects");
    let (project, _) = read(&folder.join("version-1.waytile")).unwrap();
    let ProjectLevel { name, level, settings, .. } = &project.levels[0];
    assert_eq!(
        (name.as_str(), settings.seed, settings.counts[&Role::Item]),
        ("Première", 7, (2, 5))
    );
    assert_eq!(text::rows(level.tiles(), &project.game.loaded)[2], "bbbbbbb#");
    assert!(level.is_locked(Cell::new(6, 1)) && !level.is_locked(Cell::new(5, 1)));
    assert_eq!(level.section(Cell::new(1, 0)), Section(19));
    assert_eq!(level.route.waypoints()[3].dig, Some(Side::Right));
    assert_eq!(project.levels[1].level.markers.start, Some(Cell::new(1, 0)));
    assert_eq!(
        text::rows(project.corpus.picked[0].level.tiles(), &project.game.loaded),
        ["#.", "#B"]
    );
    assert!(project.training.is_clustered() && project.training.clustering.side == 2);
    let bench = &project.segments;
    let segments = (bench.link_lengths, bench.timeline[0].link, bench.library[0].niche);
    assert_eq!((segments, bench.iter().count()), (((1, 5), 2, Some(Cell::new(1, 3))), 3));
    assert_eq!(project.corpus.paths, [folder.join("examples")]);
    assert!(project.corpus.excluded.contains(&ExampleId::File(folder.join("examples/ladder.txt"))));
}

#[test]
fn the_frozen_sample_with_a_network_opens_whole() {
    const WITH_NETWORK: &str = include_str!("../../../../tests/projects/version-1-network.waytile");
    let project = parse(WITH_NETWORK).unwrap();
    assert_eq!(project.network.as_ref().unwrap().recipe(), project.recipe);
    assert_eq!(project.levels[0].settings.steps, Some(5000));
    assert_eq!(print(&project, "/home/maps"), WITH_NETWORK);
}

#[test]
fn the_frozen_sample_of_version_2_opens_with_its_game_and_its_maps() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/projects/version-2");
    let (project, _) = read(&folder.join("meadow.waytile")).unwrap();
    let (game, [grown, imported]) = (&project.game.loaded, &project.levels[..]) else { panic!() };
    assert_eq!((game.maps().len(), grown.settings.like.as_deref()), (1, Some("meadow")));
    assert!(grown.map.as_ref().unwrap().is_generated && !grown.level.route.is_empty());
    assert_eq!(imported.map.as_ref(), game.maps().first());

    let map = imported.map.as_ref().unwrap();
    assert!(map.file.is_file() && images::load_all(map.images(), game).1.is_empty());
    let names: Vec<_> = map.layers.iter().map(|layer| &*layer.name).collect();
    assert_eq!((names, map.objects().count()), (vec!["Sky", "Ground", "Things"], 3));
    assert_eq!(game.role(imported.level.tiles()[Cell::new(9, 6)]), Role::Deadly);

    let data = model::read(&folder.join("meadow.wtmodel"), game).unwrap();
    let model::SavedModel::TrainingData(data) = data else { panic!() };
    assert_eq!(data.examples[0].map, imported.map);
}

#[test]
fn the_frozen_sample_of_version_3_opens_with_its_slope_its_lift_and_its_piece() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/projects/version-3");
    let (project, _) = read(&folder.join("ferry.waytile")).unwrap();
    let (game, map) = (&project.game.loaded, project.levels[0].map.as_deref().unwrap());
    let (reading, physics) = (game.reading().unwrap(), game.body().unwrap().physics);
    assert_eq!(
        (reading.slopes.len(), reading.movers(map).len(), physics.friction),
        (1, 1, Some(700))
    );

    let pieces = Vec::from_iter(
        game.pieces()
            .pieces
            .iter()
            .map(|(name, it)| format!("{name} {} {:?}", it.map.size, it.preference)),
    );
    assert_eq!(pieces, ["crossing 8x6 Favoured"]);

    let data = model::read(&folder.join("ferry.wtmodel"), game).unwrap();
    let model::SavedModel::TrainingData(data) = data else { panic!() };
    assert_eq!(data.examples[0].map.as_ref(), game.maps().first());
}

#[test]
fn saving_changes_no_line_but_the_paths_which_follow_the_file() {
    let project = parse(FROZEN).unwrap();
    assert_eq!(print(&project, "/home/maps"), FROZEN);
    assert_eq!(print(&project, "/home/other"), FROZEN.replace("\"examples", "\"../maps/examples"));
}

#[test]
fn faults_name_their_line_and_cause() {
    for (old, new, expected) in [
        ("version: 1", "version: 9, novelty: 3", "this is a version 9 project"),
        (
            "bbbbbbb#",
            "bbb?bbb#",
            "line 61: level \"Première\": its tiles have an unknown '?' at (3, 2)",
        ),
        ("bbbbbbb#", "bbb#", "line 61: level \"Première\": row 2 of its tiles is 4 long, not 8"),
        ("\"########\",", "", "its locks have 4 rows, not 5"),
        ("TT......", "T7......", "line 73: level \"Première\": its sections have an unknown '7'"),
        ("4,3", "4,9", "line 83: level \"Première\": in the route, the point (4, 9) is outside"),
        (FROZEN, "", "it is not a Waytile project"),
        ("x: 1", "x: 40", "the marker at (40, 0) is outside"),
        ("1.5", "NaN", "temperature must be 0.25 to 4"),
        ("(2, 5)", "(5, 2)", "smaller number first"),
        ("locks:", "lokcs:", "line 65, column"),
    ] {
        let fault = parse(&FROZEN.replacen(old, new, 1)).unwrap_err().to_string();
        assert!(fault.contains(expected), "{fault}");
    }
}

#[test]
fn a_file_that_is_cut_short_is_an_error() {
    for (length, _) in FROZEN.trim_end().char_indices().step_by(7) {
        assert!(parse(&FROZEN[..length]).is_err(), "{length}");
    }
}

#[test]
fn a_project_whose_game_is_missing_keeps_its_levels_until_the_game_is_found() {
    let text = FROZEN.replace("Builtin(\"digger\")", "File(\"gone/game.ron\")");
    let project = parse(&text).unwrap();
    assert!(project.game.missing.as_ref().unwrap().path.ends_with("gone/game.ron"));
    assert_eq!(print(&project, "/home/maps"), text);

    let located =
        |name: &str| project.with_game(load_game(GameSource::Builtin(name.into())).unwrap());
    assert_eq!(print(&located("digger").unwrap(), "/home/maps"), FROZEN);
    assert!(located("dungeon").unwrap_err().to_string().starts_with("this game has no tile '.'"));
}

#[test]
fn a_text_level_opens_in_its_own_game() {
    let folder = tempfile::tempdir().unwrap();
    let open = |text: &str| {
        let path = folder.path().join("level.txt");
        fs::write(&path, text).unwrap();
        from_levels(&path, None, &[]).map(|opened| match opened {
            OpenedLevels::Project(project) => project.game.loaded.name().to_owned(),
            OpenedLevels::UnknownGame(_) => "a new game".to_owned(),
        })
    };
    for name in builtin::NAMES {
        let game = crate::testing::game(name);
        let starter = &builtin::starter_levels(game).unwrap()[0];
        assert_eq!(open(&text::print(starter.level.tiles(), game)).unwrap(), name);
    }
    assert_eq!(open("WWWW\nWFPW").unwrap(), "a new game");
    let fault = open("@-*-O\nXX!XX").unwrap_err().fault.to_string();
    assert!(fault.starts_with("line 2, column 3: '!' is not a tile of dungeon"), "{fault}");
}
