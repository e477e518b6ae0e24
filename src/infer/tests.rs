//! The guess, on small maps of each kind and on real games.

mod places;
mod real_games;

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::Viewpoint;
use crate::draft::GameDraft;
use crate::game::{MapPart, MapReading, Role};
use crate::level::Cell;
use crate::map::{LayerContent, Map, Object};
use crate::solve::Monitor;
use crate::testing::{Folder, real_games};

/// A side view, in which `P` is the player, `E` an enemy and `G` the goal.
const HILLS: &str = "
    ................
    ................
    ..........##....
    .P.....E.......G
    ####..#####..###
    ####..#####..###";
const ROOM: &str = "
    ##########
    #........#
    #.P..#...#
    #....#.E.#
    #....#...#
    #.......G#
    #........#
    ##########";

/// A tile layer with the gid that each symbol of a picture is given.
fn tiles(attributes: &str, picture: &str, gid: impl Fn(char) -> u32) -> String {
    let gids: Vec<_> =
        picture.split_whitespace().flat_map(str::chars).map(|it| gid(it).to_string()).collect();
    format!("<layer {attributes}><data encoding=\"csv\">{}</data></layer>", gids.join(","))
}

/// An object layer with an object of some attributes in each cell whose symbol has any.
fn objects(name: &str, picture: &str, attributes: &[(char, &str)]) -> String {
    let rows = picture.split_whitespace().zip(0..);
    let cells =
        rows.flat_map(|(row, y)| row.chars().zip(0..).map(move |(it, x)| (it, 16 * x, 16 * y)));
    let object = |(symbol, x, y)| {
        let own = attributes.iter().find(|(own, _)| *own == symbol)?.1;
        Some(format!("<object {own} x=\"{x}\" y=\"{y}\" width=\"16\" height=\"16\"/>"))
    };
    format!(
        "<objectgroup name=\"{name}\">{}</objectgroup>",
        cells.filter_map(object).collect::<String>()
    )
}

fn rock(symbol: char) -> u32 {
    u32::from(symbol == '#')
}

/// Checks that a map of some layers, and of the picture's figures, is read as the picture.
#[track_caller]
fn check(picture: &str, view: Viewpoint, tileset: &str, layers: &[String]) {
    let rows: Vec<_> = picture.split_whitespace().collect();
    let figures = objects(
        "O",
        picture,
        &[('P', "type=\"Player\""), ('E', "type=\"Slime\""), ('G', "name=\"exit\"")],
    );
    let (width, height, layers) = (rows[0].len(), rows.len(), layers.concat());
    let map = format!(
        r#"<map width="{width}" height="{height}" tilewidth="16" tileheight="16">
        <tileset firstgid="1" name="t" tilewidth="16" tileheight="16">{tileset}</tileset>{layers}{figures}</map>"#
    );
    let folder = Folder::with(&[("a.tmx", &map)]);
    let draft = GameDraft::open(&[folder.path("a.tmx")], &Monitor::default()).unwrap();
    let built = draft.build().unwrap();
    let read = crate::formats::text::rows(built.examples[0].level.tiles(), &built.game).join(" ");
    let guess = draft.guess().unwrap();
    assert_eq!(
        (read.replace('@', "P").replace('}', "G"), guess.view()),
        (rows.join(" "), view),
        "{guess:?}"
    );
    assert!(!guess.reasons.is_empty() && draft.runner_up().is_some());
}

#[test]
fn the_layer_that_figures_stand_on_is_solid_whatever_it_is_called() {
    let behind = tiles("name=\"Terrain\"", HILLS, |it| if "PEG#".contains(it) { 2 } else { 0 });
    check(HILLS, Viewpoint::Side, "", &[behind, tiles("name=\"Ebene 2\"", HILLS, rock)]);
}

#[test]
fn a_hidden_layer_over_a_floor_is_the_walls_of_a_room() {
    let floor = tiles("name=\"Ground\"", ROOM, |_| 2);
    check(ROOM, Viewpoint::Above, "", &[floor, tiles("name=\"L2\" visible=\"0\"", ROOM, rock)]);
}

#[test]
fn one_full_layer_is_split_into_its_floor_or_sky_and_the_rest() {
    for (picture, view) in [(ROOM, Viewpoint::Above), (HILLS, Viewpoint::Side)] {
        check(picture, view, "", &[tiles("name=\"Tile Layer 1\"", picture, |it| 2 - rock(it))]);
    }
}

#[test]
fn a_layer_is_not_taken_at_its_name_if_it_holds_something_else() {
    let solid =
        r#"<tile id="0"><properties><property name="collides" value="true"/></properties></tile>"#;
    let layers = [
        tiles("name=\"Water\"", ROOM, |_| 3),
        tiles("name=\"Background\"", ROOM, |it| 2 - rock(it)),
    ];
    check(ROOM, Viewpoint::Above, solid, &layers);
}

#[test]
fn an_int_grid_may_have_values_for_its_floors_alone() {
    let values: Vec<_> =
        ROOM.split_whitespace().flat_map(str::chars).map(|it| 1 - rock(it)).collect();
    let entity =
        |kind, x, y| json!({"__identifier": kind, "px": [x, y], "width": 16, "height": 16});
    let layers = json!([
        {"__type": "Entities", "entityInstances": [entity("Player", 32, 32), entity("Mob", 112, 48)]},
        {"__identifier": "G", "__type": "IntGrid", "__cWid": 10, "__cHei": 8, "__gridSize": 16, "intGridCsv": values},
    ]);
    let project = json!({"defs": {}, "levels": [{"identifier": "A", "layerInstances": layers}]});
    let folder = Folder::with(&[("a.ldtk", &project.to_string())]);
    let draft = GameDraft::open(&[folder.path("a.ldtk")], &Monitor::default()).unwrap();
    let open = draft.reading().apply(&draft.maps()[0]).map(|it| u32::from(it.has_room()));
    assert_eq!(open.values(), values);
}

#[test]
fn properties_and_shapes_say_which_tiles_are_solid() {
    let property = |id, name, value| {
        format!(
            r#"<tile id="{id}"><properties><property name="{name}" value="{value}"/></properties></tile>"#
        )
    };
    let shape =
        r#"<tile id="0"><objectgroup><object width="16" height="16"/></objectgroup></tile>"#;
    let tilesets = [
        property(0, "walkable", "false"),
        property(0, "type", "Mauer"),
        property(0, "c", "true"),
        shape.into(),
    ];
    for tileset in tilesets {
        let rare_floor = |it| if it == '.' { 2 } else { 3 - 2 * rock(it) };
        check(ROOM, Viewpoint::Above, &tileset, &[tiles("name=\"A\"", ROOM, rare_floor)]);
    }
}

#[test]
fn shapes_in_several_object_layers_add_up() {
    let (low, high) =
        (HILLS.replacen("##.", "...", 1), HILLS.replace("####", "....").replace("###", "..."));
    let high = high.replace("......#.....", "............");
    check(
        HILLS,
        Viewpoint::Side,
        "",
        &[objects("Ground", &low, &[('#', "")]), objects("Pipes", &high, &[('#', "")])],
    );
}

/// Whether a selector of `facts.json` selects a part, as the judge has it.
fn selects(selector: &Value, map: &Map, layer: usize, part: MapPart<'_>) -> bool {
    let holds = |key: &str, own: &str| selector.get(key).is_none_or(|wanted| wanted == own);
    let lists =
        |key: &str, own: i64| selector[key].as_array().is_none_or(|all| all.contains(&own.into()));
    let is_of_cells = ["values", "sheet"].iter().any(|key| selector.get(key).is_some());
    holds("layer", &map.layers[layer].name)
        && match part {
            MapPart::Object(object) => {
                let is_plain = selector.get("property").is_none();
                !is_of_cells
                    && is_plain
                    && holds("object", object.kind(map))
                    && holds("name", &object.name)
            }
            _ if selector.get("object").is_some() => false,
            MapPart::Value(value) => lists("values", value.into()),
            MapPart::Tile(tile) => {
                let has =
                    |name: &str| map.tile_info(tile).is_some_and(|it| it.properties.is_true(name));
                // Every game whose facts list gids has one tileset.
                lists("values", i64::from(tile.id) + 1)
                    && lists("ids", tile.id.into())
                    && holds("sheet", &map.tileset(tile).unwrap().name)
                    && selector["property"].as_str().is_none_or(has)
            }
        }
}

/// The cells of all that some facts select.
fn cells_of(facts: &Value, keys: &[&str], map: &Map) -> BTreeSet<Cell> {
    let selectors: Vec<_> = keys.iter().flat_map(|key| facts[key].as_array().unwrap()).collect();
    let mut cells = BTreeSet::new();
    for (at, layer) in map.layers.iter().enumerate() {
        let is_selected = |part: MapPart<'_>| selectors.iter().any(|it| selects(it, map, at, part));
        for grid in layer.tile_grids() {
            cells.extend(
                grid.cells_where(|tile| tile.is_some_and(|it| is_selected(MapPart::Tile(it)))),
            );
        }
        if let LayerContent::Values { grid, .. } = &layer.content {
            cells
                .extend(grid.cells_where(|value| value != 0 && is_selected(MapPart::Value(value))));
        }
        let objects = layer.objects().iter().filter(|it| is_selected(MapPart::Object(it)));
        cells.extend(objects.flat_map(|object: &Object| object.bounds().cells(map).cells()));
    }
    cells
}

/// What a reading gets wrong in one map.
fn faults(reading: &MapReading, facts: &Value, map: &Map) -> Vec<String> {
    let cells = reading.apply_without_filling(map);
    let deadly = cells_of(facts, &["deadly"], map);
    let ground = &cells_of(facts, &["solid", "one_way"], map) - &deadly;
    // Taking a platform for solid only makes levels easier than they could be. The reverse breaks
    // them.
    let platforms = cells_of(facts, &["one_way"], map);
    let is_ground = |cell: Cell| match cells[cell].terrain {
        Role::OneWay => platforms.contains(&cell) || !ground.contains(&cell),
        other => other == Role::Solid,
    };
    let right = map.size.cells().filter(|&cell| is_ground(cell) == ground.contains(&cell)).count();
    let mut faults = Vec::new();
    if 100 * right < 96 * map.size.area() {
        faults.push(format!("{right} of {} cells are right", map.size.area()));
    }
    for (key, role) in [("start", Role::Start), ("goal", Role::Goal)] {
        let wanted = cells_of(facts, &[key], map);
        let found: Vec<_> = cells.cells_where(|it| it.figure == Some(role)).collect();
        let is_right = |cell: &Cell| wanted.iter().any(|it| it.distance(*cell) <= 1);
        // Where a game is left by its exits, the facts may have no selector for them.
        let is_unknown = role == Role::Goal
            && facts["won_by"] == "exits"
            && facts[key] == Value::Array(Vec::new());
        if !is_unknown && (found.is_empty() != wanted.is_empty() || !found.iter().all(is_right)) {
            faults.push(format!("the {key} is at {found:?}"));
        }
    }
    faults
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn real_games_are_read_as_their_own_code_reads_them() {
    let mut all = Vec::new();
    for real in real_games() {
        let draft = GameDraft::open(&real.maps, &Monitor::default()).unwrap();
        let (name, reading) = (&real.facts["name"], draft.reading());
        if (draft.guess().unwrap().view() == Viewpoint::Side) != (real.facts["view"] == "side") {
            all.push(format!("{name}: the view is wrong"));
        }
        for map in draft.maps() {
            all.extend(
                faults(&reading, &real.facts, map)
                    .iter()
                    .map(|it| format!("{name} {}: {it}", map.name)),
            );
        }
    }
    assert!(all.is_empty(), "{}", all.join("\n"));
}
