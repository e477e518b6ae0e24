//! Writing JSON as older versions of Tiled did, for a map that states such a version. The games
//! that load those maps expect it.

use serde_json::{Map, Value};

/// Gives a map the forms of the version that it states.
pub(super) fn restore(map: &mut Value) {
    let stated = map["version"].as_str().unwrap_or("").to_owned();
    // Until Tiled 1.6 the version was a number, not a string. Before 1.2 it was always 1.
    if ["1", "1.2", "1.3", "1.4", "1.5"].contains(&&*stated) {
        map["version"] = stated.parse().unwrap_or_default();
    }
    if stated == "1" {
        key_lists(map);
    }
}

/// Turns the lists of properties and of tiles into objects, keyed by name and by id.
fn key_lists(value: &mut Value) {
    let owner = match value {
        Value::Array(members) => return members.iter_mut().for_each(key_lists),
        Value::Object(owner) => owner,
        _ => return,
    };
    owner.values_mut().for_each(key_lists);
    if let Some(Value::Array(properties)) = owner.get("properties").cloned() {
        for (key, part) in [("properties", "value"), ("propertytypes", "type")] {
            let named =
                properties.iter().map(|it| (it["name"].as_str().unwrap_or(""), it[part].clone()));
            owner.insert(key.to_owned(), named.collect());
        }
    }
    let Some(Value::Array(tiles)) = owner.get("tiles").cloned() else { return };
    let mut keyed = ["tiles", "tileproperties", "tilepropertytypes"].map(|key| (key, Map::new()));
    for tile in tiles {
        let Value::Object(mut tile) = tile else { continue };
        let id = tile.shift_remove("id").unwrap_or_default().to_string();
        let [properties, types] = ["properties", "propertytypes"].map(|key| tile.shift_remove(key));
        let parts = [(!tile.is_empty()).then(|| tile.into()), properties, types];
        for ((_, all), part) in keyed.iter_mut().zip(parts) {
            all.extend(part.map(|part| (id.clone(), part)));
        }
    }
    owner.shift_remove("tiles");
    owner.extend(
        keyed.into_iter().filter(|it| !it.1.is_empty()).map(|(key, all)| (key.into(), all.into())),
    );
}
