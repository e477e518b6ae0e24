//! What is written into an LDtk project follows that project as it is now, keeps its references,
//! and has what LDtk would work out on saving.

use serde_json::{Value, json};

use super::Folder;
use super::ldtk::{assert_ids_are_unique, edit, make_external};

const EXIT: usize = 1;

fn entities<'a>(level: &'a Value, kind: &str) -> Vec<&'a Value> {
    let all = level["layerInstances"][0]["entityInstances"].as_array().unwrap();
    all.iter().filter(|entity| entity["__identifier"] == kind).collect()
}

fn for_each_entity(project: &mut Value, uid: i64, mut change: impl FnMut(&mut Value)) {
    let levels = project["levels"].as_array_mut().unwrap().iter_mut();
    let all =
        levels.flat_map(|it| it["layerInstances"][0]["entityInstances"].as_array_mut().unwrap());
    all.filter(|entity| entity["defUid"] == uid).for_each(&mut change);
}

/// Gives exits one field, as LDtk saves that. `def` has the members that are not the usual ones.
fn give_exits_a_field(project: &mut Value, def: &Value, value: &Value) {
    let mut whole = json!({"identifier": "delay", "uid": 131, "__type": "Int", "canBeNull": false});
    def.as_object().unwrap().iter().for_each(|(key, member)| whole[key] = member.clone());
    let is_default = *value == whole["defaultOverride"]["params"][0];
    let real = if is_default { json!([]) } else { json!([{"id": "V_String", "params": [value]}]) };
    let field = json!({
        "__identifier": whole["identifier"], "__type": whole["__type"], "__value": value,
        "defUid": whole["uid"], "realEditorValues": real,
    });
    project["nextUid"] = 200.into();
    project["defs"]["entities"][EXIT]["fieldDefs"] = json!([whole]);
    for_each_entity(project, 6, |exit| exit["fieldInstances"] = json!([field]));
}

fn define_enum(project: &mut Value, values: [&str; 2]) {
    let values = values.map(|id| json!({"id": id}));
    project["defs"]["enums"] = json!([{"identifier": "Way", "uid": 132, "values": values}]);
}

/// The level that is added to a project which changes after the game was made from it.
fn new_level(before: impl FnOnce(&mut Value), after: impl FnOnce(&mut Value)) -> (Value, String) {
    let folder = Folder::with_caves();
    edit(&folder, before);
    folder.run("new-game caves.ldtk --movement jumping --out game");
    edit(&folder, after);
    let said = folder.run("generate --game game --like Entrance --into caves.ldtk").stderr;
    let project = folder.json("caves.ldtk");
    assert_ids_are_unique(&project);
    (project["levels"].as_array().unwrap().last().unwrap().clone(), said)
}

#[test]
fn a_field_follows_its_definition() {
    let by_default = |n: i32| json!({"defaultOverride": {"id": "V_Int", "params": [n]}});
    let of_enum = json!({"__type": "LocalEnum.Way"});
    // The definition and the value when the game is made, and then the two as LDtk leaves them.
    let cases = [
        (json!({}), json!(7), json!({"identifier": "wait"}), json!(7)),
        (json!({}), json!(7), json!({"__type": "Float"}), json!(7)),
        (json!({}), json!(7), json!({"__type": "String"}), json!("7")),
        (json!({}), json!(7), json!({"__type": "Array<Int>", "isArray": true}), json!([7])),
        (json!({}), json!(7), json!({"max": 5}), json!(5)),
        (json!({}), json!(7), json!({"uid": 133, "__type": "Bool"}), json!(true)),
        (by_default(1), json!(1), by_default(2), json!(2)),
        (of_enum.clone(), json!("Up"), of_enum, json!("Above")),
    ];
    for (old_def, old_value, def, value) in cases {
        let before = |project: &mut Value| {
            define_enum(project, ["Up", "Down"]);
            give_exits_a_field(project, &old_def, &old_value);
        };
        let (level, _) = new_level(before, |project| {
            define_enum(project, ["Above", "Down"]);
            give_exits_a_field(project, &def, &value);
        });
        let fields = entities(&level, "Exit")[0]["fieldInstances"].as_array().unwrap().clone();
        let or = |key: &str, usual: Value| def.get(key).cloned().unwrap_or(usual);
        let expected = [
            or("identifier", "delay".into()),
            or("__type", "Int".into()),
            or("uid", 131.into()),
            value,
        ];
        assert_eq!(fields.len(), 1, "{def}");
        assert_eq!(
            ["__identifier", "__type", "defUid", "__value"].map(|key| fields[0][key].clone()),
            expected
        );
    }
}

#[test]
fn a_deleted_field_is_not_written_even_if_its_example_is_gone() {
    let (level, said) = new_level(
        |project| give_exits_a_field(project, &json!({}), &7.into()),
        |project| {
            project["defs"]["entities"][EXIT]["fieldDefs"] = json!([]);
            project["levels"].as_array_mut().unwrap().remove(0);
        },
    );
    assert_eq!(entities(&level, "Exit")[0]["fieldInstances"], json!([]));
    assert!(said.contains("has no level \"Entrance\" any more"), "{said}");
}

#[test]
fn what_is_renamed_or_resized_is_written_as_it_is_now() {
    let (level, said) = new_level(
        |_| (),
        |project| {
            project["identifierStyle"] = "Uppercase".into();
            project["levels"][0]["identifier"] = "LOBBY".into();
            project["levels"][0]["bgColor"] = "#123456".into();
            let exit = &mut project["defs"]["entities"][EXIT];
            (exit["identifier"], exit["width"]) = ("DOOR".into(), 12.into());
            for_each_entity(project, 6, |exit| {
                (exit["__identifier"], exit["width"]) = ("DOOR".into(), 12.into());
            });
            project["defs"]["layers"][0]["identifier"] = "THINGS".into();
            for level in project["levels"].as_array_mut().unwrap() {
                level["layerInstances"][0]["__identifier"] = "THINGS".into();
            }
        },
    );
    assert_eq!([&level["identifier"], &level["bgColor"]], ["CAVES_0", "#123456"]);
    assert_eq!(entities(&level, "DOOR")[0]["width"], 12);
    assert!(said.contains("DOOR is resized"), "{said}");
}

#[test]
fn auto_tiles_follow_the_rules_as_they_are_now() {
    let tiles = |level: &Value, key: &str| {
        let all = level["layerInstances"][1]["autoLayerTiles"].as_array().unwrap().iter();
        Vec::from_iter(all.map(|tile| tile[key].clone()))
    };
    let (usual, _) = new_level(|_| (), |_| ());
    let (changed, _) = new_level(
        |_| (),
        |project| {
            let groups = project["defs"]["layers"][1]["autoRuleGroups"].as_array_mut().unwrap();
            groups.iter_mut().for_each(|group| group["active"] = false.into());
        },
    );
    assert!(!tiles(&usual, "src").is_empty() && tiles(&changed, "src").is_empty());
}

/// Makes each exit lead to the player of the next level, and each player back to that exit.
fn link_levels(project: &mut Value) {
    let def =
        |uid| json!([{"identifier": "to", "uid": uid, "__type": "EntityRef", "canBeNull": true}]);
    project["nextUid"] = 200.into();
    project["defs"]["entities"][0]["fieldDefs"] = def(130);
    project["defs"]["entities"][EXIT]["fieldDefs"] = def(131);
    let (levels, world) =
        (project["levels"].as_array().unwrap().clone(), project["dummyWorldIid"].clone());
    for (uid, field, kind, step) in [(5, 130, "Exit", 3), (6, 131, "Player", 1)] {
        let mut others = levels.iter().cycle().skip(step);
        for_each_entity(project, uid, |entity| {
            let level = others.next().unwrap();
            let (iid, layer) =
                (&entities(level, kind)[0]["iid"], &level["layerInstances"][0]["iid"]);
            entity["fieldInstances"] = json!([{
                "__identifier": "to", "__type": "EntityRef", "defUid": field,
                "__value": {"entityIid": iid, "layerIid": layer, "levelIid": level["iid"], "worldIid": world},
                "realEditorValues": [{"id": "V_String", "params": [iid]}],
            }]);
        });
    }
}

fn target(entity: &Value) -> &Value {
    &entity["fieldInstances"][0]["__value"]["entityIid"]
}

#[test]
fn references_between_levels_stay_paired_when_one_is_grown_again() {
    let folder = Folder::with_caves();
    edit(&folder, link_levels);
    folder.run("new-game caves.ldtk --movement jumping --out game");
    for (seed, name) in ["Underpass", "Drop", "Underpass"].iter().enumerate() {
        folder.run(&format!("generate --game game --seed {seed} --like Gallery --regrow caves.ldtk/{name} --into caves.ldtk"));
        let project = folder.json("caves.ldtk");
        assert_ids_are_unique(&project);
        for number in 0..4 {
            let exit = entities(&project["levels"][number], "Exit")[0];
            let player = entities(&project["levels"][(number + 1) % 4], "Player")[0];
            assert_eq!([target(exit), target(player)], [&player["iid"], &exit["iid"]]);
        }
    }
}

#[test]
fn a_split_project_has_each_level_once_and_says_which_references_it_lost() {
    let folder = Folder::with_caves();
    edit(&folder, link_levels);
    let said = folder.run("convert caves.ldtk split --format ldtk").stderr;
    assert!(said.contains("In Drop, \"to\" of Exit led to an entity that is gone"), "{said}");
    for old in folder.json("caves.ldtk")["levels"].as_array().unwrap() {
        let new = folder.json(&format!("split/{}.ldtk", old["identifier"].as_str().unwrap()));
        let [level] = &new["levels"].as_array().unwrap()[..] else { panic!("{}", new["levels"]) };
        assert_eq!(
            (&level["iid"], target(entities(level, "Exit")[0])),
            (&old["iid"], &Value::Null)
        );
    }
}

#[test]
fn both_lists_of_the_table_of_contents_and_the_background_are_worked_out() {
    let folder = Folder::with_caves();
    folder.write_coordinate_image("sky.png", 100, 40);
    edit(&folder, |project| {
        project["flags"] = json!(["ExportOldTableOfContentData"]);
        project["defs"]["entities"][EXIT]["exportToToc"] = true.into();
        let level = &mut project["levels"][0];
        (level["bgRelPath"], level["bgPos"]) = ("sky.png".into(), "Contain".into());
    });
    folder.run("new-game caves.ldtk --movement jumping --out game");
    folder.run("generate --game game --like Entrance --size 25x20 --into caves.ldtk");
    let project = folder.json("caves.ldtk");
    let (level, entry) = (&project["levels"][4], &project["toc"][0]);
    let (exit, listed) = (entities(level, "Exit")[0], &entry["instancesData"][0]);
    assert_eq!(
        (&entry["instances"][0], &listed["iids"]["entityIid"]),
        (&listed["iids"], &exit["iid"])
    );
    assert_eq!(listed["worldX"], 4 * (512 + 48) + exit["px"][0].as_i64().unwrap());
    assert_eq!(
        level["__bgPos"],
        json!({"topLeftPx": [0, 80], "scale": [4, 4], "cropRect": [0, 0, 100, 40]})
    );
}

#[test]
fn the_next_run_clears_away_what_a_killed_one_left() {
    let folder = Folder::with_caves();
    make_external(&folder);
    folder.run("new-game caves.ldtk --movement jumping --out game");
    let spare = "caves/0001-level.saving.ldtkl";
    folder.write(spare, folder.read("caves/0001-level.ldtkl"));
    folder.write("caves/0001-level.ldtkl", "half a level");
    edit(&folder, |project| project["levels"][1]["externalRelPath"] = spare.into());
    let litter = [spare, ".waytile-a1B2c3", "caves/.waytile-000000", "caves/Old.saving.ldtkl"];
    litter[1..].iter().for_each(|name| folder.write(name, "{"));
    folder.write(".waytile-notes.txt", "mine");

    folder.run("generate --game game --into caves.ldtk");
    assert_eq!(litter.map(|name| folder.path(name).exists()), [false; 4]);
    assert_eq!(folder.read(".waytile-notes.txt"), "mine");
    assert_eq!(folder.run("check --game game caves.ldtk").stdout.lines().count(), 5);
}

#[test]
fn commands_that_run_at_once_each_add_their_level() {
    let folder = Folder::with_caves();
    folder.run("new-game caves.ldtk --movement jumping --out game");
    std::thread::scope(|scope| {
        for seed in 0..6 {
            let folder = &folder;
            scope.spawn(move || {
                folder.run(&format!("generate --game game --seed {seed} --into caves.ldtk"))
            });
        }
    });
    let project = folder.json("caves.ldtk");
    assert_eq!(project["levels"].as_array().unwrap().len(), 10);
    assert_ids_are_unique(&project);
}
