//! A map with too much of something is refused, in words that give the limit.

use serde_json::{Value, json};

use crate::folder::Folder;

fn tiled_map(side: usize, layers: &str) -> String {
    format!(
        r#"<map orientation="orthogonal" width="{side}" height="{side}" tilewidth="8" tileheight="8">{layers}</map>"#
    )
}

#[test]
fn tiled_maps_beyond_the_limits_are_refused() {
    let group = |objects: String| format!("<objectgroup>{objects}</objectgroup>");
    let polygon = |points| {
        group(format!(
            r#"<object><polygon points="{}"/></object>"#,
            "0,0 8000,8000 ".repeat(points)
        ))
    };
    for (map, words) in [
        (tiled_map(2, &"<objectgroup/>".repeat(1001)), "more than 1000 layers"),
        (tiled_map(2, &group("<object/>".repeat(100_001))), "more than 100000 objects"),
        (tiled_map(2, &polygon(50_001)), "more than 100000 points"),
        (tiled_map(1000, &polygon(500)), "cells under objects"),
    ] {
        Folder::with(&[("a.tmx", &map)]).refuses("new-game a.tmx", words);
    }
}

#[test]
fn ldtk_projects_beyond_the_limits_are_refused() {
    let many = |count| Value::from(vec![json!({}); count]);
    for (place, value, words) in [
        ("/defs/layers", many(1001), "more than 1000 layers"),
        (
            "/defs/layers/0/autoRuleGroups",
            json!([{"rules": many(10_001)}]),
            "more than 10000 auto-layer rules",
        ),
        ("/levels/0/layerInstances/0/entityInstances", many(100_001), "more than 100000 objects"),
    ] {
        let folder = Folder::with_caves();
        let mut project = folder.json("caves.ldtk");
        *project.pointer_mut(place).unwrap() = value;
        folder.write("caves.ldtk", project.to_string());
        folder.refuses("new-game caves.ldtk", words);
    }
}
