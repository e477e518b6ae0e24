//! Tiled's JSON, turned into the tree that its XML would have given.

use serde_json::Value;

use super::to_json::{FLAGS, IMAGE_KEYS, JsonObject, NUMBERS, TEXTS};
use crate::formats::Fault;
use crate::formats::codecs::syntax::xml::XmlElement;

/// The root of a file. Old files do not say what they are, and are taken to be the `expected`.
pub(super) fn parse(text: &str, expected: &str) -> Result<XmlElement, Fault> {
    let root: JsonObject = serde_json::from_str(text)?;
    let kind = match root.get("type").and_then(Value::as_str) {
        Some(kind @ ("map" | "tileset" | "template")) => kind,
        None if expected == "map" && !root.contains_key("layers") => "tileset",
        _ => expected,
    };
    Ok(element(kind, &root))
}

fn element(name: &str, object: &JsonObject) -> XmlElement {
    let mut element = XmlElement::new(name);
    for (key, value) in object {
        if !add_member(&mut element, object, key, value) {
            element.json_only.push((key.clone(), value.clone()));
        }
    }
    // JSON has no order, but in XML a tileset must come before the layers that use it.
    const FIRST: [&str; 6] =
        ["editorsettings", "tileoffset", "grid", "properties", "image", "tileset"];
    let rank = |child: &XmlElement| FIRST.iter().position(|&name| name == child.name);
    element.children.sort_by_key(|child| rank(child).unwrap_or(FIRST.len()));
    element
}

/// Adds one member of a JSON object to its element. Says whether XML has a form for it.
fn add_member(parent: &mut XmlElement, object: &JsonObject, key: &str, value: &Value) -> bool {
    let list = |name| objects(value).map(move |object| element(name, object));
    let has_class = ["object", "tile", "wangset"].contains(&&*parent.name);
    let children: Vec<_> = match (key, value) {
        ("type", _) if !has_class => return true,
        ("encoding" | "compression" | "startx" | "starty" | "propertytypes", _) => return true,
        ("tileproperties" | "tilepropertytypes", _) if object.contains_key("tiles") => return true,
        ("layers", Value::Array(_)) => objects(value).map(layer).collect(),
        ("tilesets", Value::Array(_)) => list("tileset").collect(),
        ("objects", Value::Array(_)) => list("object").collect(),
        ("tiles", Value::Array(_)) => list("tile").collect(),
        ("tiles" | "tileproperties", Value::Object(_)) => keyed_tiles(object),
        ("colors", Value::Array(_)) => list("wangcolor").collect(),
        ("wangtiles", Value::Array(_)) => list("wangtile").collect(),
        ("wangsets", Value::Array(_)) => vec![XmlElement::new(key).holding(list("wangset"))],
        ("terrains", Value::Array(_)) => {
            vec![XmlElement::new("terraintypes").holding(list("terrain"))]
        }
        ("animation", Value::Array(_)) => vec![XmlElement::new(key).holding(list("frame"))],
        ("properties", _) => vec![properties(value, object.get("propertytypes"))],
        ("data" | "chunks", _) => vec![data(object, key, value)],
        ("image", Value::String(_)) => vec![image(object)],
        (_, _) if IMAGE_KEYS.iter().any(|(own, _)| *own == key) => return true,
        ("ellipse" | "point" | "capsule", Value::Bool(is_set)) => {
            is_set.then(|| XmlElement::new(key)).into_iter().collect()
        }
        ("polygon" | "polyline", Value::Array(points)) => {
            let point = |point: &Value| format!("{},{}", point["x"], point["y"]);
            let points: Vec<_> = points.iter().map(point).collect();
            vec![XmlElement::new(key).with("points", points.join(" "))]
        }
        ("text", Value::String(text)) => {
            parent.text.clone_from(text);
            Vec::new()
        }
        (
            "tileoffset" | "grid" | "transformations" | "objectgroup" | "text" | "editorsettings"
            | "chunksize" | "export" | "object" | "tileset",
            Value::Object(inner),
        ) => vec![element(key, inner)],
        ("wangid" | "terrain", Value::Array(ids)) => {
            let id = |id: &Value| if *id == -1 { String::new() } else { scalar(id) };
            parent.set(key, ids.iter().map(id).collect::<Vec<_>>().join(","));
            Vec::new()
        }
        _ => return add_attribute(parent, key, value),
    };
    parent.children.extend(children);
    true
}

fn add_attribute(parent: &mut XmlElement, key: &str, value: &Value) -> bool {
    match value {
        Value::Bool(is_set) if FLAGS.contains(&key) => parent.set(key, u8::from(*is_set)),
        Value::Number(_) | Value::String(_) if NUMBERS.contains(&key) || TEXTS.contains(&key) => {
            parent.set(key, scalar(value));
        }
        _ => return false,
    }
    true
}

fn objects(list: &Value) -> impl Iterator<Item = &JsonObject> {
    list.as_array().into_iter().flatten().filter_map(Value::as_object)
}

fn scalar(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        // Some writers spell every number with a fraction, and 16.0 is no tile size in XML.
        Value::Number(number) if number.is_f64() => number.as_f64().unwrap_or(0.0).to_string(),
        other => other.to_string(),
    }
}

fn layer(object: &JsonObject) -> XmlElement {
    match object.get("type").and_then(Value::as_str) {
        Some(kind @ ("objectgroup" | "imagelayer" | "group")) => element(kind, object),
        _ => element("layer", object),
    }
}

fn image(owner: &JsonObject) -> XmlElement {
    let mut image = XmlElement::new("image");
    for (key, attribute) in IMAGE_KEYS {
        if let Some(value) = owner.get(key).map(scalar) {
            image.set(
                attribute,
                if attribute == "trans" { value.trim_start_matches('#') } else { &value },
            );
        }
    }
    image
}

fn data(layer: &JsonObject, key: &str, value: &Value) -> XmlElement {
    let text = |cells: &Value| match cells {
        Value::Array(gids) => gids.iter().map(scalar).collect::<Vec<_>>().join(","),
        packed => scalar(packed),
    };
    let stated = |key| layer.get(key).and_then(Value::as_str).filter(|text| !text.is_empty());
    let mut data = XmlElement::new("data").with("encoding", stated("encoding").unwrap_or("csv"));
    stated("compression").inspect(|compression| data.set("compression", compression));
    if key == "data" {
        data.text = text(value);
    }
    let chunk = |chunk: &JsonObject| {
        let cells = chunk.get("data").map(text).unwrap_or_default();
        XmlElement { text: cells, children: Vec::new(), ..element("chunk", chunk) }
    };
    data.holding(objects(value).filter(|_| key == "chunks").map(chunk))
}

/// Before Tiled 1.2, tiles and their properties were in objects whose keys were their ids.
fn keyed_tiles(tileset: &JsonObject) -> Vec<XmlElement> {
    let keyed = |key| tileset.get(key).and_then(Value::as_object).into_iter().flatten();
    let mut tiles = std::collections::BTreeMap::new();
    for (id, tile) in keyed("tiles").filter_map(|(id, tile)| Some((id, tile.as_object()?))) {
        tiles.insert(id, element("tile", tile));
    }
    for (id, own) in keyed("tileproperties") {
        let types = tileset.get("tilepropertytypes").map(|types| &types[id]);
        tiles
            .entry(id)
            .or_insert_with(|| XmlElement::new("tile"))
            .children
            .push(properties(own, types));
    }
    tiles.into_iter().map(|(id, tile)| tile.with("id", id)).collect()
}

/// Properties are a list, or in a class and before Tiled 1.2, an object.
pub(super) fn properties(all: &Value, types: Option<&Value>) -> XmlElement {
    let keyed = all.as_object().into_iter().flatten().map(|(name, value)| {
        let kind = types.and_then(|types| types[name].as_str());
        typed(XmlElement::new("property").with("name", name), kind, value)
    });
    XmlElement::new("properties")
        .holding(objects(all).map(|one| listed("property", one)).chain(keyed))
}

fn listed(name: &str, property: &JsonObject) -> XmlElement {
    let mut element = XmlElement::new(name);
    // A project spells the last of these with a capital.
    for key in ["name", "propertytype", "propertyType"] {
        property.get(key).inspect(|value| element.set(&key.to_lowercase(), scalar(value)));
    }
    let value = property.get("value").unwrap_or(&Value::Null);
    typed(element, property.get("type").and_then(Value::as_str), value)
}

fn typed(mut property: XmlElement, kind: Option<&str>, value: &Value) -> XmlElement {
    let kind = kind.unwrap_or(match value {
        Value::Bool(_) => "bool",
        Value::Number(number) if number.is_f64() => "float",
        Value::Number(_) => "int",
        Value::Object(_) => "class",
        Value::Array(_) => "list",
        Value::String(_) | Value::Null => "string",
    });
    if kind != "string" {
        property.set("type", kind);
    }
    match value {
        Value::Object(_) => property.holding([properties(value, None)]),
        Value::Array(_) => property.holding(objects(value).map(|item| listed("item", item))),
        Value::String(text) if text.contains('\n') => XmlElement { text: text.clone(), ..property },
        Value::Null => property,
        _ => property.with("value", scalar(value)),
    }
}
