//! Damaged scenes. Each must be refused with an error, or else be read and written without one.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

const FILES: [&str; 5] = [LEVEL, LEVEL, "tiles.tres", "things/player.tscn", "things/spikes.tscn"];
/// Put in at any place.
const SCRAPS: [&str; 14] =
    ["[", "]", "\"", "\\", "=", "(", ")", ",", "\n", ";", "\u{e9}", "\\u", "Array[", "Object("];
/// Put in place of a value.
const VALUES: [&str; 16] = [
    "0",
    "-1",
    "1e9",
    "-1e300",
    "nan",
    "inf",
    "null",
    "\"\"",
    "Vector2(0, 0)",
    "Vector2(1e9, -1e9)",
    "Vector2(1e-5, 3)",
    "Vector2i(16384, 1)",
    "Rect2(-1e9, 1e9, 1e9, -5)",
    "ExtResource(\"2_tiles\")",
    "SubResource(\"none\")",
    "NodePath(\"../../..:x\")",
];
/// Put in as a line of its own, with one of those values.
const KEYS: [&str; 16] = [
    "position",
    "scale",
    "rotation",
    "skew",
    "tile_size",
    "texture_region_size",
    "separation",
    "hframes",
    "frame",
    "z_index",
    "metadata/waytile_bounds",
    "0:0/size_in_atlas",
    "0:0/0/texture_origin",
    "modulate",
    "limit_top",
    "target",
];

/// How to damage a text, where, and two more numbers that pick what is put in.
type Damage = (u8, usize, usize, usize);

fn damaged(text: &str, (how, place, first, second): Damage) -> String {
    let mut lines = Vec::from_iter(text.lines().map(str::to_owned));
    let (at, value) = (place % lines.len(), VALUES[second % VALUES.len()]);
    let line = &mut lines[at];
    let within = line.floor_char_boundary(first % (line.len() + 1));
    match how {
        0 => line.insert_str(within, SCRAPS[second % SCRAPS.len()]),
        1 => line.truncate(within),
        2 => line.clear(),
        3 => {
            *line =
                line.split_once(" = ").map_or(line.clone(), |(key, _)| format!("{key} = {value}"));
        }
        4 => {
            let other = first % lines.len();
            lines.swap(at, other);
        }
        5 => lines.insert(at, lines[first % lines.len()].clone()),
        _ => *line += &format!("\n{} = {value}", KEYS[first % KEYS.len()]),
    }
    lines.join("\n")
}

/// `PROPTEST_CASES` asks for a longer run.
fn config() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

#[test]
fn a_damaged_scene_is_refused_or_else_comes_back_as_it_was() {
    let folder = project();
    let texts = FILES.map(|it| folder.read(it));
    let damage = (0..FILES.len(), (0..10_u8, 0..10_000_usize, 0..10_000_usize, 0..1000_usize));
    proptest!(config(), |(all in prop::collection::vec(damage, 1..4))| {
        FILES.iter().zip(&texts).for_each(|(name, text)| folder.write(name, text));
        for (file, damage) in all {
            folder.write(FILES[file], damaged(&folder.read(FILES[file]), damage));
        }
        let (before, Ok(mut map)) = (folder.read(LEVEL), folder.try_map(LEVEL)) else { return Ok(()) };
        prop_assert_eq!(&serde_json::from_str::<Map>(&serde_json::to_string(&map).unwrap()).unwrap(), &map);
        prop_assert_eq!(folder.save(&map, LEVEL).0, before);

        let ids = Vec::from_iter(map.objects().map(|(_, it)| it.id));
        map.copy_objects(&map.clone(), &ids, at(16, 0), None);
        map.remove_objects(&ids.into_iter().step_by(2).collect());
        // A copy may be out of reach where its original was just within it.
        if folder.try_save(&map, "new.tscn").is_ok() {
            prop_assert_eq!(folder.map("new.tscn").objects().count(), map.objects().count());
        }
    });
}

#[test]
fn a_position_beyond_the_limit_is_not_taken_for_the_origin() {
    let folder = project();
    folder.write(LEVEL, folder.read(LEVEL).replace("Vector2(40, 192)", "Vector2(1000000016, 0)"));
    let error = folder.try_map(LEVEL).unwrap_err().to_string();
    assert!(error.ends_with("the position of \"Player\" is out of range"), "{error}");
}

#[test]
fn any_cells_come_back_from_each_of_their_three_spellings() {
    let record = (any::<[i16; 2]>(), 0..u16::MAX, 0..4_096_000_000_u32, any::<[bool; 3]>());
    proptest!(config(), |(all in prop::collection::vec(record, 0..20))| {
        let records = Vec::from_iter(all.into_iter().map(|([x, y], source, id, [horizontal, vertical, diagonal])| {
            CellRecord { cell: Cell::new(x.into(), y.into()), source, id, flips: Flips { horizontal, vertical, diagonal } }
        }));
        for (key, is_base64) in [(LAYER_KEY, true), (LAYER_KEY, false), ("layer_0/tile_data", false)] {
            let text = format!("[gd_scene]\nkey = {}", cells::encode(key, &records, is_base64).unwrap());
            let document = tscn::Document::parse(&text).unwrap();
            prop_assert_eq!(&cells::decode(key, &document.sections[0].props[0].value).unwrap(), &records);
        }
    });
}
