//! Files that Waytile 0.2.0 and 0.3.0 saved, with the parts that the samples in `tests/projects` lack.
//! Never change anything in `tests/released/saved-*`.

use std::path::{Path, PathBuf};

use crate::formats::export::{Export, ExportItem, ExportOptions};
use crate::formats::storage::{model, project};
use crate::formats::{self, Format};
use crate::game::{KeyPairing, Movement, QuestionTopic, Role, WonBy};
use crate::generate::Example;
use crate::level::{Cell, MarkKind, RouteMark, Size};
use crate::map::{DrawOrder, NeighbourCell, ObjectId, Point};
use crate::testing::Folder;

fn frozen(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(name)
}

#[test]
fn a_game_keeps_its_body_its_keys_and_its_solid_objects() {
    let game = formats::game::load(&frozen("saved-0.2/gate")).unwrap();
    let body = game.body().unwrap();
    assert_eq!((body.size.pixels, body.physics.run, body.physics.jump), (Size::new(6, 8), 60, 165));
    assert_eq!((body.physics.spring, body.physics.wall_jump), (Some(220), true));
    assert_eq!(game.won_by(), Some(WonBy::CollectThenGoal));
    assert_eq!(game.fixed_start(game.default_size()), Some(Point { x: 12.0, y: 48.0 }));
    assert!(game.definition().open_sky);

    let pairing = KeyPairing::SameValue { key: "colour".into(), door: "colour".into() };
    assert_eq!(game.reading().unwrap().pairing, Some(pairing));
    let tiles = game.structure_of(&game.maps()[0]).unwrap();
    let [key, door, solid] = [3, 14, 12].map(|x| tiles[Cell::new(x, 5)]);
    assert_eq!([game.role(key), game.role(door)], [Role::Key, Role::Door]);
    assert_eq!(game.object_kind(solid), Some("Crate"));
    assert_eq!(game.maps()[0].layers[0].draw_order, DrawOrder::LeftUp);
}

#[test]
fn a_top_down_game_keeps_its_stamina_its_exits_and_its_enums() {
    let game = formats::game::load(&frozen("saved-0.2/rooms")).unwrap();
    let Movement::TopDown { stamina: Some(stamina), .. } = *game.movement() else { panic!() };
    assert_eq!((stamina.start, game.won_by()), (200, Some(WonBy::Exits)));
    let (_, player) = game.maps()[1].objects().find(|(_, it)| it.class == "Player").unwrap();
    assert_eq!(player.choices, [("mood".into(), vec!["Calm".into(), "Angry".into()])]);
}

#[test]
fn a_project_keeps_its_kept_parts_its_undrawn_edits_and_the_maps_of_its_segments() {
    let (project, _) = project::read(&frozen("saved-0.2/gate.waytile")).unwrap();
    let (game, [first, edited]) = (&project.game.loaded, &project.levels[..]) else { panic!() };
    assert_eq!((first.settings.steps, project.recipe.units), (Some(5000), 32));
    assert!(first.settings.allows_shortcuts && first.settings.difficulty.is_some());

    let map = first.map.as_ref().unwrap();
    assert_eq!((&map.kept.objects, &map.kept.layers), (&[ObjectId(2)].into(), &[0].into()));
    assert_eq!(map.kept.tiles, [(1, Cell::new(5, 5))].into());
    assert_eq!(map.beyond_edges[0], (Cell::new(20, 3), NeighbourCell::Ladder));

    assert!(edited.last_drawn.is_some());
    assert_eq!(game.role(edited.level.tiles()[Cell::new(3, 2)]), Role::OneWay);
    assert_eq!(project.segments.timeline[0].segment.map, edited.map);
}

#[test]
fn a_model_keeps_its_design_patterns() {
    let game = formats::game::load("crypt".as_ref()).unwrap();
    let data = model::read(&frozen("saved-0.2/patterns.wtmodel"), &game).unwrap();
    let model::SavedModel::TrainingData(data) = data else { panic!() };
    assert_eq!(data.library.unwrap().windows(), 160);
}

#[test]
fn a_project_keeps_its_branch_its_mark_what_it_leaves_out_and_its_open_question() {
    let (project, _) = project::read(&frozen("saved-0.3/hills.waytile")).unwrap();
    let (level, route) = (&project.levels[0], &project.levels[0].level.route);
    assert_eq!(route.marks(), [RouteMark { cell: Cell::new(17, 9), kind: MarkKind::Rest }]);
    assert_eq!(route.branches()[0].last(), Some(&Cell::new(35, 3)));
    assert_eq!(Vec::from_iter(&level.settings.without), ["spikes"]);
    assert!(level.exported.as_ref().unwrap().path.ends_with("project/levels/grown.tscn"));
    assert_eq!(project.game.loaded.definition().open_questions, [QuestionTopic::Physics]);
}

#[test]
fn a_saved_godot_level_is_still_exported_as_the_same_scene() {
    let folder = Folder::with(&[]);
    folder.copy_from("tests/released/saved-0.3", ".");
    let (project, _) = project::read(&folder.path("hills.waytile")).unwrap();
    let (game, saved) = (&*project.game.loaded, &project.levels[0]);
    let example = Example { map: saved.map.clone(), ..Example::new("new", (*saved.level).clone()) };
    let export = Export { game, format: Format::Godot, options: &ExportOptions::default() };
    let [new, old] = ["new", "grown"].map(|it| folder.path(&format!("project/levels/{it}.tscn")));
    let plan = export.to_file(&[ExportItem::from(example)], &new).unwrap();
    plan.write(formats::IfExists::Refuse).unwrap();

    let [new, old] = [new, old].map(|it| formats::corpus::load_one(&it, game, None).unwrap());
    assert_eq!(new.level.tiles(), saved.level.tiles());
    assert_eq!(new.map.unwrap().layers, old.map.unwrap().layers);
}
