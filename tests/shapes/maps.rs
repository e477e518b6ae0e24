//! Small Tiled maps of plain objects, written for one test each.

use serde_json::Value;

use crate::folder::Folder;

/// The flags for a player of 12 by 14 pixels who jumps 57 high and 86 far.
pub const JUMPER: &str = "--player 12x14 --physics run=120,gravity=900,jump=330";
const ROLES: &str = "--only-given --role object:Wall=solid --role layer:Ground=solid \
                     --role object:Player=start --role object:Exit=goal";

/// Tile 1 is a block, 2 a slab four pixels high, 3 a slope up to the right, and 4 a spring.
const TILESET: &str = r#"<tileset firstgid="1" name="tiles" tilewidth="16" tileheight="16" tilecount="4" columns="4">
    <image source="tiles.png" width="64" height="16"/>
    <tile id="1"><objectgroup><object id="1" x="0" y="12" width="16" height="4"/></objectgroup></tile>
    <tile id="2"><objectgroup><object id="1" x="0" y="0"><polygon points="0,16 16,0 16,16"/></object></objectgroup></tile>
    <tile id="3" type="Spring"/></tileset>"#;

/// A map of 16-pixel cells with more `objects`. In its rows `#` is a block, `_` a slab, `|` a slab that
/// is turned upright, `/` and `\` are slopes, `Z` is a spring, `S` the start and `F` the exit.
pub fn map(rows: &str, objects: &[String]) -> String {
    let rows = Vec::from_iter(rows.split_whitespace());
    let (mut tiles, mut objects) = (Vec::new(), objects.to_vec());
    for (row, y) in rows.iter().zip((0..).step_by(16)) {
        for (symbol, x) in row.chars().zip((0..).step_by(16)) {
            let tile: u32 = match symbol {
                '#' => 1,
                '_' => 2,
                '|' => 2 | 1 << 29,
                '/' => 3,
                '\\' => 3 | 1 << 31,
                'Z' => 4,
                _ => 0,
            };
            tiles.push(tile.to_string());
            let kinds = [('S', "Player"), ('F', "Exit")].into_iter().filter(|it| it.0 == symbol);
            objects.extend(kinds.map(|(_, kind)| object(kind, [x, y, x + 16, y + 16], "")));
        }
    }
    let numbered = objects
        .iter()
        .zip(1..)
        .map(|(it, id)| it.replacen("<object", &format!("<object id=\"{id}\""), 1));
    let (width, height) = (rows[0].len(), rows.len());
    format!(
        r#"<map orientation="orthogonal" width="{width}" height="{height}" tilewidth="16" tileheight="16">{TILESET}
        <layer name="Ground" width="{width}" height="{height}"><data encoding="csv">{}</data></layer>
        <objectgroup name="Things">{}</objectgroup></map>"#,
        tiles.join(","),
        String::from_iter(numbered)
    )
}

/// A rectangle, given by its four sides, with properties such as `"dx=32 speed=40"`.
pub fn object(kind: &str, [left, top, right, bottom]: [i64; 4], properties: &str) -> String {
    let pairs = properties.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    let properties = String::from_iter(
        pairs.map(|(name, value)| format!(r#"<property name="{name}" value="{value}"/>"#)),
    );
    let (width, height) = (right - left, bottom - top);
    format!(
        r#"<object type="{kind}" x="{left}" y="{top}" width="{width}" height="{height}"><properties>{properties}</properties></object>"#
    )
}

/// A `polygon` or a `polyline`.
pub fn line(kind: &str, shape: &str, points: &str) -> String {
    format!(r#"<object type="{kind}" x="0" y="0"><{shape} points="{points}"/></object>"#)
}

/// Makes a game of an example with more flags, and gives the record of a check of a level in it.
pub fn check_in_game_of(example: &str, level: &str, flags: &str) -> Value {
    let folder = Folder::with(&[("example.tmx", example), ("level.tmx", level)]);
    let made = folder.try_run(&format!("new-game example.tmx --out game {ROLES} {flags}"));
    assert_eq!(made.status, 0, "{}", made.stderr);
    folder.try_run("check --game game --json --trace level.tmx").records().remove(0)
}

pub fn check(level: &str, flags: &str) -> Value {
    check_in_game_of(level, level, flags)
}

/// The verdict, and then the kind and the message of each violation.
pub fn said(record: &Value) -> String {
    let violations = record["violations"].as_array().unwrap().iter();
    let lines = violations.map(|it| {
        format!("; {}: {}", it["kind"].as_str().unwrap(), it["message"].as_str().unwrap())
    });
    record["verdict"].as_str().unwrap().to_owned() + &String::from_iter(lines)
}
