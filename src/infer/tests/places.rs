//! What is guessed from where things lie, and what is asked when that is not enough.

use super::{ROOM, objects, rock, tiles};
use crate::draft::GameDraft;
use crate::formats::{self, IfExists};
use crate::game::{HollowFilling, QuestionTopic, Role};
use crate::map::{Colour, Picture};
use crate::solve::{Monitor, Verdict};
use crate::testing::{Folder, map_of_symbols};

/// In these, `a` is at the start, `b` hangs in the middle, and `c` is at the goal.
const LEVELS: [&str; 4] = [
    "....................  .........b..........  .a................c.  ######..######..####",
    "....................  ........b...........  a..................c  ####..######..######",
    "....................  ..........b.........  .a.................c  #####..######..#####",
    "....................  .......b............  a.................c.  ###..#######..######",
];
const PITS: &str = "
    ....................
    ....................
    .P................G.
    ####~~~####~~~######
    ####################";
const FIGURES: [(char, &str); 3] = [('P', "Player"), ('G', "Exit"), ('E', "Slime")];

fn draft_in(folder: &Folder, maps: &[String]) -> GameDraft {
    let write = |(number, text): (usize, &String)| {
        let path = folder.path(&format!("{number}.tmx"));
        formats::storage::file::write(&path, text.as_bytes(), IfExists::Replace).unwrap();
        path
    };
    let paths = Vec::from_iter(maps.iter().enumerate().map(write));
    GameDraft::open(&paths, &Monitor::default()).unwrap()
}

fn draft_of(maps: &[String]) -> GameDraft {
    draft_in(&Folder::with(&[]), maps)
}

/// The symbols of a picture in whose cells the first map has a role.
fn symbols_with(draft: &GameDraft, role: Role, picture: &str) -> String {
    let (cells, symbols) = (draft.reading().apply(&draft.maps()[0]), picture.split_whitespace());
    let both = cells.values().iter().zip(symbols.flat_map(str::chars));
    both.filter(|(it, _)| it.terrain == role || it.figure == Some(role)).map(|it| it.1).collect()
}

fn topics(draft: &GameDraft) -> Vec<QuestionTopic> {
    let all = draft.questions().into_iter().map(|it| it.topic);
    all.filter(|&it| it != QuestionTopic::Physics).collect()
}

fn answer(draft: &mut GameDraft, label: &str) {
    let question = draft.questions().remove(0);
    let answer = question.answers.iter().find(|it| it.label == label);
    draft.answer(answer.unwrap_or_else(|| panic!("{question:?}")), &Monitor::default());
}

#[test]
fn tiles_that_each_map_has_once_at_its_ends_are_the_start_and_the_goal() {
    let draft = draft_of(&LEVELS.map(|it| map_of_symbols(it, "#cba", &[])));
    let ends = [Role::Start, Role::Goal].map(|role| symbols_with(&draft, role, LEVELS[0]));
    assert_eq!(ends, ["a", "c"]);
}

#[test]
fn one_map_is_too_little_to_go_on_so_its_ends_are_asked_for() {
    let kinds = [('a', "A"), ('b', "B"), ('c', "C")];
    let mut draft = draft_of(&[map_of_symbols(LEVELS[0], "#", &kinds)]);
    answer_the_ground_if_asked(&mut draft);
    assert_eq!(topics(&draft), [QuestionTopic::Start, QuestionTopic::Goal]);
    assert_eq!(draft.questions()[0].answers[0].label, "A");
    answer(&mut draft, "A");
    assert!(draft.build().unwrap().game.assumptions().contains(&"crossing the level wins it"));
    assert_eq!(draft.questions()[0].answers[0].label, "C");
    answer(&mut draft, "This game has none");
    assert_eq!((topics(&draft), &*symbols_with(&draft, Role::Start, LEVELS[0])), (vec![], "a"));
}

fn answer_the_ground_if_asked(draft: &mut GameDraft) {
    while draft.questions()[0].topic < QuestionTopic::Start {
        draft.answer(&draft.questions()[0].answers[0], &Monitor::default());
    }
}

#[test]
fn a_door_at_the_end_of_every_map_beats_an_exit_that_few_have() {
    let of_level = |(number, picture): (usize, &&str)| {
        let kinds = [
            ('a', "Player"),
            ('c', "DoorLow"),
            ('b', if number < 2 { "ExitHint" } else { "Lamp" }),
        ];
        map_of_symbols(picture, "#", &kinds)
    };
    let draft = draft_of(&Vec::from_iter(LEVELS.iter().enumerate().map(of_level)));
    assert_eq!(symbols_with(&draft, Role::Goal, LEVELS[0]), "c");
}

#[test]
fn what_lines_the_pits_is_asked_about_and_the_answer_is_kept() {
    let mut draft = draft_of(&[map_of_symbols(PITS, "#~", &FIGURES)]);
    answer_the_ground_if_asked(&mut draft);
    assert_eq!(topics(&draft), [QuestionTopic::Dangers]);
    assert!(draft.build().unwrap().game.assumptions().contains(&"nothing is deadly"));
    let mut harmless = draft.clone();
    answer(&mut harmless, "This game has none");
    answer(&mut draft, "Tile 1 in Layer 2");
    assert_eq!([&draft, &harmless].map(|it| symbols_with(it, Role::Deadly, PITS)), ["~~~~~~", ""]);
    assert!(topics(&draft).is_empty() && topics(&harmless).is_empty());
}

#[test]
fn red_points_in_pits_are_deadly_and_yellow_discs_in_the_air_are_rewards() {
    let picture = "
        ....................
        ....ooo....ooo......
        .P................G.
        ####~~~####~~~######
        ####################";
    let sheet = Picture::from_fn(48, 16, |x, y| match (x / 16, x % 16) {
        (0, _) => Colour::rgb(90, 90, 90),
        (1, x) if 15 - y <= 2 * x.min(15 - x) => Colour::rgb(230, 50, 40),
        (2, x) if x.abs_diff(8).pow(2) + y.abs_diff(8).pow(2) < 30 => Colour::rgb(250, 210, 60),
        _ => Colour::CLEAR,
    });
    let folder = Folder::with(&[]);
    folder.write("t.png", formats::codecs::png::encode(&sheet).unwrap());
    let image = r#" columns="3"><image source="t.png" width="48" height="16"/></tileset>"#;
    let draft =
        draft_in(&folder, &[map_of_symbols(picture, "#~o", &FIGURES).replacen("/>", image, 1)]);
    let found = [Role::Deadly, Role::Bonus].map(|role| symbols_with(&draft, role, picture));
    assert_eq!(found, ["~~~~~~", "oooooo"]);
}

#[test]
fn a_game_with_other_dangers_is_not_asked_about_what_lies_in_a_drop() {
    let asks = |bottom: &str| {
        let picture =
            format!("....................  .P.E.E..E.E...E^.EG.  ####~~~####~~~######  {bottom}");
        let figures = [&FIGURES[..], &[('^', "Spikes")]].concat();
        let map = map_of_symbols(&picture, "#~", &figures)
            .replace("Layer 1", "Ground")
            .replace("Layer 2", "Water");
        topics(&draft_of(&[map])).contains(&QuestionTopic::Dangers)
    };
    assert!(asks("####################") && !asks("####...####...######"));
}

#[test]
fn a_room_with_a_bare_floor_is_open() {
    let walls = map_of_symbols(ROOM, "#", &FIGURES).replace("Layer 1", "Walls");
    let mut draft = draft_of(&[walls]);
    draft.guess_again(Some(&GameDraft::TOP_DOWN), &Monitor::default());
    assert_eq!(symbols_with(&draft, Role::Solid, ROOM).replace('#', ""), "");
    assert_eq!(draft.build().unwrap().check(&Monitor::default())[0].verdict, Verdict::Playable);
}

#[test]
fn cells_with_no_floor_are_solid_until_the_designer_says_otherwise() {
    let island = "
        ..........
        ..#####...
        ..#Pfff...
        ..#ffff...
        ..#fffG...
        ..........";
    let floor = tiles("name=\"Floor\"", island, |it| 2 * u32::from("PfG".contains(it)));
    let mut draft = draft_of(&[map_of_symbols(island, "#", &FIGURES)
        .replace("<layer name=\"Layer 1\"", &format!("{floor}<layer name=\"Collision\""))]);
    draft.guess_again(Some(&GameDraft::TOP_DOWN), &Monitor::default());
    assert_eq!(
        (draft.reading().filling, topics(&draft)),
        (HollowFilling::HollowsAndVoid, vec![QuestionTopic::Void])
    );
    answer(&mut draft, "Yes, only walls block");
    assert_eq!(symbols_with(&draft, Role::Solid, island).replace('#', ""), "");
}

#[test]
fn of_two_layers_that_could_be_the_ground_the_designer_picks_one() {
    let picture = "
        ....................
        ....................
        .P................G.
        ####################
        ####################";
    let other = tiles(
        "name=\"Other\"",
        &picture.replacen("####################", "###..............###", 1),
        rock,
    );
    let map = map_of_symbols(picture, "#", &FIGURES)
        .replace("<objectgroup", &format!("{other}<objectgroup"));
    let mut draft = draft_of(&[map]);
    assert_eq!(topics(&draft), [QuestionTopic::Ground]);
    answer(&mut draft, "The layer \"Other\"");
    assert_eq!((symbols_with(&draft, Role::Solid, picture).len(), topics(&draft)), (26, vec![]));
}

#[test]
fn a_layer_of_spikes_or_goals_says_more_than_that_they_collide() {
    let property = r#"><properties><property name="collides" value="true"/></properties></object>"#;
    let colliding = |name, symbol| objects(name, PITS, &[(symbol, "")]).replace("/>", property);
    let layers = colliding("Spikes", '~') + &colliding("Goal", 'G') + "</map>";
    let map = map_of_symbols(PITS, "#", &FIGURES[..1]);
    let draft = draft_of(&[map.replace("</map>", &layers)]);
    let found = [Role::Deadly, Role::Goal].map(|role| symbols_with(&draft, role, PITS));
    assert_eq!(found, ["~~~~~~", "G"]);
}

#[test]
fn a_background_that_holds_all_of_one_maps_collision_is_its_ground() {
    let tile = r#"><tile id="0" type="Solid"/></tileset>"#;
    let named =
        |name| map_of_symbols(PITS, "#", &FIGURES).replacen("/>", tile, 1).replace("Layer 1", name);
    let draft = draft_of(&["Background", "World", "World", "World"].map(named));
    assert_eq!(symbols_with(&draft, Role::Solid, PITS).len(), PITS.matches('#').count());
}
