//! A file means what its own program takes it to mean, and nothing is passed over in silence.

use serde_json::{Value, json};

use crate::folder::Folder;
use crate::program;

impl Folder {
    /// The record of `check` for one level, and the warnings.
    fn checked(&self, arguments: &str) -> (Value, String) {
        let run = program::waytile(&self.path(""), &format!("check --json {arguments}"), &[]);
        assert!(run.status < 2, "{run:?}");
        (run.records().remove(0), run.stderr)
    }

    /// The roles of some symbols in the game that is made of the folder `levels`, and what is said.
    fn guessed_roles(&self, symbols: &str) -> (String, String) {
        let run = self.run("new-game levels --movement jumping --out game");
        let game = self.game("game");
        let role = |symbol| game.role(game.tile_with_symbol(symbol).unwrap()).name();
        (symbols.chars().map(role).collect::<Vec<_>>().join(" "), run.stdout + &run.stderr)
    }
}

fn under_mario_sky(rows: &[&str]) -> String {
    ("-".repeat(rows[0].len()) + "\n").repeat(16 - rows.len()) + &rows.join("\n")
}

#[test]
fn a_mario_level_is_won_in_the_column_of_its_exit() {
    let high = ["----F---", "--------", "--------", "--------", "--------", "--------"];
    let level = under_mario_sky(&[&high[..], &["M-------", "########"]].concat());
    let folder = Folder::with(&[("a.txt", &level)]);
    let (record, said) = folder.checked("--game platformer a.txt");
    assert_eq!(record["solution"].as_array().unwrap().last().unwrap()["x"], 4);
    assert!(said.contains("the column of F wins"), "{said}");
    folder.run("convert --game platformer a.txt a.tmx");
    assert_eq!(folder.checked("--game platformer a.tmx").0["verdict"], "playable");
}

#[test]
fn a_mario_level_with_no_start_begins_in_its_first_column() {
    let over_a_pit =
        |pit: usize| under_mario_sky(&[&("-".repeat(pit) + "--k-"), &("-".repeat(pit) + "XXXX")]);
    let folder = Folder::with(&[("narrow.txt", &over_a_pit(2)), ("wide.txt", &over_a_pit(25))]);
    let (record, said) = folder.checked("--game platformer narrow.txt");
    assert_eq!(record["solution"][0]["x"], 0);
    assert!(said.contains("first column"), "{said}");
    assert_eq!(folder.checked("--game platformer wide.txt").0["verdict"], "unplayable");
}

#[test]
fn both_markers_tell_a_mario_level_of_any_height() {
    let folder = Folder::with(&[("a.txt", "-----\n-M-F-\nXXXXX\n")]);
    assert_eq!(folder.checked("--game platformer a.txt").0["solution"][0]["x"], 1);
}

#[test]
fn rows_of_another_game_are_not_skipped_as_titles_for_the_sake_of_one_that_fits() {
    let folder = Folder::with(&[("a.txt", "....\n....\nXXXX\n")]);
    folder.refuses("check --game platformer a.txt", "a.txt: line 1, column 1");
}

#[test]
fn each_line_that_is_skipped_padded_or_cut_is_named() {
    let folder = Folder::with(&[
        ("a.txt", "World one\n----\n\n----\nXXXX\n\n"),
        ("crypt.txt", "The first room\nwwwwww\nwAkdw\n\nwww?wwww\n"),
    ]);
    let (_, said) = folder.checked("--game platformer a.txt");
    assert_eq!(said.lines().count(), 2, "{said}");
    assert!(said.contains("line 1 is skipped as a title") && said.contains("line 3 is blank"));

    let (record, said) = folder.checked("--game crypt crypt.txt");
    assert_eq!(record["solution"][0]["y"], 1);
    for words in
        ["line 1 is skipped", "line 3 is padded", "line 4 is blank", "line 5 is cut", "\"?\""]
    {
        assert!(said.contains(words), "{words}: {said}");
    }
}

#[test]
fn levels_are_found_in_subfolders_but_not_among_copies() {
    let level = "----\nXXXX\n";
    let folder = Folder::with(&[
        ("all/a.txt", level),
        ("all/one/a.txt", level),
        ("all/one/deep/b.txt", level),
        ("all/one/main.py", "print()\n"),
        ("all/backups/a.txt", level),
    ]);
    folder.run("new-game all --movement jumping --out all/game");
    let run = folder.run("check --game platformer --json all");
    let names: Vec<_> = run.records().iter().map(|it| it["name"].clone()).collect();
    assert_eq!(names, ["all/a.txt", "all/one/a.txt", "all/one/deep/b.txt"]);
    assert!(!run.stderr.contains("warning"), "{run:?}");
    folder.run("convert --game platformer all flat --format csv");
    assert_eq!(std::fs::read_dir(folder.path("flat")).unwrap().count(), 3);
}

#[test]
fn a_legend_holds_whatever_form_its_tags_have() {
    let tiles =
        json!({"@": null, "w": "solid", "_": {"passable": true, "cost": 1}, "s": ["player", 7]});
    let folder = Folder::with(&[
        ("levels/a.txt", "@@@______\n@@@_s___u\n@@@wwwwww\n"),
        ("levels/tiles.json", &json!({"tiles": tiles}).to_string()),
    ]);
    let (roles, said) = folder.guessed_roles("@w_s");
    assert_eq!(roles, "solid solid open start");
    assert!(said.contains("The legend lacks \"u\""), "{said}");
}

#[test]
fn a_legend_is_not_borrowed_for_symbols_that_merely_fit() {
    // To the digger, these are a rope and a ladder.
    let folder = Folder::with(&[("levels/a.txt", "------\n---#--\n######\n")]);
    assert_eq!(folder.guessed_roles("-#").0, "open solid");
    let folder = Folder::with(&[("levels/a.txt", "@@......\n@@......\n@@######\n")]);
    assert_eq!(folder.guessed_roles("@").0, "solid");
}

#[test]
fn mario_levels_make_a_game_with_no_legend() {
    let level = under_mario_sky(&["---Q-%%----", "M--g---o-kF", "XXXXXXXXXXX"]);
    let folder = Folder::with(&[("levels/a.txt", &level)]);
    assert_eq!(folder.guessed_roles("MgkQF").0, "start enemy enemy solid goal");
}

#[test]
fn a_game_of_one_layer_says_what_it_adds_to_a_project_and_spares_an_old_one() {
    let folder = Folder::with_caves();
    let level = r#"{"rows": ["--", "XX"], "goal": {"x": 1, "y": 0}}"#;
    folder.write("a.json", level);
    let run = folder.run("convert --game platformer a.json b.ldtk --into caves.ldtk");
    assert!(run.stderr.contains("a definition of the entity \"Goal\""), "{run:?}");

    let mut project = folder.json("caves.ldtk");
    project["jsonVersion"] = "0.9.3".into();
    folder.write("old.ldtk", project.to_string());
    folder.refuses("convert --game platformer a.json c.ldtk --into old.ldtk", "from LDtk 0.9.3");
}

#[test]
fn a_new_entity_has_the_defaults_of_fields_that_its_examples_lack() {
    let folder = Folder::with_caves();
    folder.run("new-game caves.ldtk --out game");
    let mut project = folder.json("caves.ldtk");
    let stated = |value: Value| json!({"params": [value]});
    let kind = project["defs"]["entities"][0]["identifier"].clone();
    project["defs"]["entities"][0]["fieldDefs"] = json!([
        {"identifier": "least", "uid": 901, "__type": "Int", "min": 2},
        {"identifier": "most", "uid": 902, "__type": "Float", "max": 0.5, "defaultOverride": stated(3.into())},
        {"identifier": "icon", "uid": 903, "__type": "Tile", "tilesetUid": 7, "defaultOverride": stated("8,0,8,4".into())},
    ]);
    folder.write("caves.ldtk", project.to_string());
    folder.run("generate --game game --into caves.ldtk");
    let project = folder.json("caves.ldtk");
    let list = |value: &Value| value.as_array().unwrap().clone();
    let layers = list(&list(&project["levels"]).pop().unwrap()["layerInstances"]);
    let mut entities = layers.iter().flat_map(|layer| list(&layer["entityInstances"]));
    let fields = list(&entities.find(|it| it["__identifier"] == kind).unwrap()["fieldInstances"]);
    let values: Vec<_> = fields.iter().map(|field| field["__value"].clone()).collect();
    assert!(
        values.ends_with(&[
            json!(2),
            json!(0.5),
            json!({"tilesetUid": 7, "x": 8, "y": 0, "w": 8, "h": 4})
        ]),
        "{values:?}"
    );
}

#[test]
fn a_solid_prop_has_a_tile_of_its_own_over_all_its_cells() {
    let map = r#"<map orientation="orthogonal" width="5" height="4" tilewidth="8" tileheight="8">
 <tileset firstgid="1" name="t" tilewidth="8" tileheight="8"><image source="t.png" width="16" height="8"/></tileset>
 <layer name="Walls" width="5" height="4"><data encoding="csv">0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1,1,1,1,1</data></layer>
 <objectgroup name="Props"><object id="1" type="Barrel" gid="2" x="16" y="24" width="16" height="16"/></objectgroup></map>"#;
    let folder = Folder::with(&[("a.tmx", map)]);
    folder.write_coordinate_image("t.png", 16, 8);
    folder
        .run("new-game a.tmx --movement jumping --role Walls=solid --role Barrel=solid --out game");
    let game = folder.game("game");
    assert_eq!(super::rows(&folder.level("a.tmx", &game), &game), "..... ..XX. ..XX. #####");
    assert_eq!(game.tile_name(game.tile_with_symbol('X').unwrap()), "Barrel");
}
