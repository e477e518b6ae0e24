//! A map's tree, as Tiled's JSON.

use serde_json::{Map, Value, json};

use super::{cells, pixels};
use crate::formats::Fault;
use crate::formats::codecs::syntax::xml::{COMMENT, XmlElement};

pub(super) type JsonObject = Map<String, Value>;

/// The attributes that JSON has as numbers.
#[rustfmt::skip]
pub(super) const NUMBERS: &[&str] = &[
    "columns", "compressionlevel", "duration", "firstgid", "gid", "height", "hexsidelength", "id",
    "margin", "nextlayerid", "nextobjectid", "offsetx", "offsety", "opacity", "parallaxoriginx",
    "parallaxoriginy", "parallaxx", "parallaxy", "pixelsize", "probability", "rotation", "skewx",
    "skewy", "spacing", "tile", "tilecount", "tileheight", "tileid", "tilewidth", "width", "x", "y",
];
/// Those that it has as booleans, and XML as 0 or 1.
#[rustfmt::skip]
pub(super) const FLAGS: &[&str] = &[
    "bold", "dflip", "hflip", "infinite", "italic", "kerning", "locked", "preferuntransformed",
    "repeatx", "repeaty", "rotate", "strikeout", "underline", "vflip", "visible", "wrap",
];
/// Those that it has as strings.
#[rustfmt::skip]
pub(super) const TEXTS: &[&str] = &[
    "backgroundcolor", "class", "color", "draworder", "fillmode", "fontfamily", "format", "halign",
    "mode", "name", "objectalignment", "orientation", "renderorder", "source", "staggeraxis",
    "staggerindex", "target", "template", "tiledversion", "tilerendersize", "tintcolor", "type",
    "valign", "version",
];
/// JSON spreads an image over its owner: each key, with its attribute in XML.
pub(super) const IMAGE_KEYS: [(&str, &str); 4] = [
    ("image", "source"),
    ("imagewidth", "width"),
    ("imageheight", "height"),
    ("transparentcolor", "trans"),
];

/// A map. Anything that JSON has no form for is named in `lost`.
pub(super) fn map(map: &XmlElement, lost: &mut Vec<String>) -> Result<Value, Fault> {
    let mut json = convert(map, lost)?;
    super::old_json::restore(&mut json);
    Ok(json)
}

fn convert(element: &XmlElement, lost: &mut Vec<String>) -> Result<Value, Fault> {
    let mut object: JsonObject =
        element.attributes.iter().map(|(key, text)| (key.clone(), attribute(key, text))).collect();
    for child in &element.children {
        add_member(&mut object, element, child, lost)?;
    }
    if element.name == "text" {
        object.insert("text".into(), element.text.clone().into());
    }
    object.extend(element.json_only.iter().cloned());
    if let Value::Object(defaults) = defaults(element) {
        defaults.into_iter().for_each(|(key, value)| _ = object.entry(key).or_insert(value));
    }
    Ok(object.into())
}

/// What XML may leave out, but Tiled always writes in JSON.
fn defaults(element: &XmlElement) -> Value {
    let layer = |kind: &str, more: &[(&str, Value)]| {
        let mut layer =
            json!({"type": kind, "name": "", "opacity": 1, "visible": true, "x": 0, "y": 0});
        more.iter().for_each(|(key, value)| layer[key] = value.clone());
        layer
    };
    match &*element.name {
        "map" => json!({
            "type": "map", "compressionlevel": -1, "infinite": false, "layers": [], "tilesets": [],
        }),
        "layer" => layer("tilelayer", &[]),
        "imagelayer" => layer("imagelayer", &[("image", "".into())]),
        "objectgroup" => {
            layer("objectgroup", &[("draworder", "topdown".into()), ("objects", json!([]))])
        }
        "group" => layer("group", &[("layers", json!([]))]),
        "tileset" if element.get("source").is_none() => json!({"margin": 0, "spacing": 0}),
        // In an instance of a template, a value that is written overrides the template's.
        "object" if element.get("template").is_none() => {
            let class = if element.get("class").is_some() { "class" } else { "type" };
            json!({
                "name": "", class: "", "x": 0, "y": 0, "width": 0, "height": 0, "rotation": 0,
                "visible": true,
            })
        }
        "wangset" => json!({"colors": [], "wangtiles": []}),
        "wangcolor" => json!({"probability": 1}),
        _ => Value::Null,
    }
}

fn attribute(key: &str, text: &str) -> Value {
    match key {
        "wangid" | "terrain" if text.contains(',') => {
            text.split(',').map(|id| id.trim().parse().unwrap_or(-1_i64)).collect()
        }
        _ if FLAGS.contains(&key) => Value::Bool(text == "1" || text == "true"),
        _ if NUMBERS.contains(&key) => number(text),
        _ => text.into(),
    }
}

fn number(text: &str) -> Value {
    let fraction = || text.trim().parse::<f64>().ok().filter(|n| n.is_finite()).map(Value::from);
    text.trim().parse::<i64>().ok().map(Value::from).or_else(fraction).unwrap_or(text.into())
}

/// Gives the JSON object of an element one of that element's children.
fn add_member(
    parent: &mut JsonObject,
    owner: &XmlElement,
    child: &XmlElement,
    lost: &mut Vec<String>,
) -> Result<(), Fault> {
    let name = &*child.name;
    let list = match name {
        // A tile's objects are its collision shapes, and no layer.
        "objectgroup" if owner.name == "tile" => None,
        "layer" | "objectgroup" | "imagelayer" | "group" => Some("layers"),
        "tileset" => Some("tilesets"),
        "object" => Some("objects"),
        "tile" => Some("tiles"),
        "wangcolor" => Some("colors"),
        "wangtile" => Some("wangtiles"),
        _ => None,
    };
    if let Some(list) = list {
        let converted = convert(child, lost)?;
        if let Value::Array(list) = parent.entry(list).or_insert_with(|| json!([])) {
            list.push(converted);
        }
        return Ok(());
    }
    let value = match name {
        "data" => return data(parent, child),
        "image" => {
            image(parent, child, lost);
            return Ok(());
        }
        "properties" => child.all("property").map(property).collect(),
        "wangsets" | "terraintypes" | "animation" => {
            let members = child.children.iter().filter(|member| member.name != COMMENT);
            members.map(|member| convert(member, lost)).collect::<Result<_, _>>()?
        }
        "ellipse" | "point" | "capsule" => true.into(),
        "polygon" | "polyline" => {
            let point = |(x, y): (f64, f64)| json!({"x": number(&x.to_string()), "y": number(&y.to_string())});
            pixels::points(Some(child))?.into_iter().map(point).collect()
        }
        "tileoffset" | "grid" | "transformations" | "objectgroup" | "text" | "editorsettings"
        | "chunksize" | "export" => convert(child, lost)?,
        _ => {
            lost.push(if name == COMMENT { "A comment".to_owned() } else { format!("<{name}>") });
            return Ok(());
        }
    };
    parent.insert(if name == "terraintypes" { "terrains" } else { name }.to_owned(), value);
    Ok(())
}

fn image(owner: &mut JsonObject, image: &XmlElement, lost: &mut Vec<String>) {
    if image.child("data").is_some() {
        lost.push("An embedded image".to_owned());
    }
    for (key, name) in IMAGE_KEYS {
        let value = match image.get(name) {
            Some(colour) if name == "trans" => {
                format!("#{}", colour.trim_start_matches('#')).into()
            }
            Some(text) => attribute(name, text),
            None => continue,
        };
        owner.insert(key.to_owned(), value);
    }
}

fn data(layer: &mut JsonObject, data: &XmlElement) -> Result<(), Fault> {
    let is_packed = data.get("encoding") == Some("base64");
    let cells = |holder: &XmlElement| -> Result<Value, Fault> {
        if is_packed {
            return Ok(holder.text.split_whitespace().collect::<String>().into());
        }
        Ok(cells::listed(holder)?.into_iter().map(|gid| gid.0).collect())
    };
    if is_packed {
        layer.insert("encoding".into(), "base64".into());
        layer.insert("compression".into(), data.get("compression").unwrap_or("").into());
    }
    if data.child("chunk").is_none()
        && (data.child("tile").is_some() || !data.text.trim().is_empty())
    {
        layer.insert("data".into(), cells(data)?);
        return Ok(());
    }
    let mut chunks = Vec::new();
    for chunk in data.all("chunk") {
        let [x, y, width, height] =
            ["x", "y", "width", "height"].map(|key| chunk.get(key).map(number));
        chunks
            .push(json!({"x": x, "y": y, "width": width, "height": height, "data": cells(chunk)?}));
    }
    // In JSON, a layer of an infinite map states the box around its chunks.
    for (start, axis, side) in [("startx", "x", "width"), ("starty", "y", "height")] {
        let spans = chunks.iter().filter_map(|it| it[axis].as_i64().zip(it[side].as_i64()));
        let least = spans.clone().map(|(first, _)| first).min().unwrap_or(0);
        layer.insert(start.into(), least.into());
        let most = spans.map(|(first, length)| first.saturating_add(length)).max();
        layer.extend(most.map(|most| (side.to_owned(), most.saturating_sub(least).into())));
    }
    layer.insert("chunks".into(), chunks.into());
    Ok(())
}

fn property(property: &XmlElement) -> Value {
    let mut object = JsonObject::new();
    for key in ["name", "propertytype"] {
        object.extend(property.get(key).map(|text| (key.to_owned(), text.into())));
    }
    object.insert("type".into(), property.get("type").unwrap_or("string").into());
    object.insert("value".into(), value_of(property));
    object.into()
}

fn value_of(element: &XmlElement) -> Value {
    let text = element.get("value").unwrap_or(&element.text);
    match element.get("type") {
        Some("int" | "float" | "object") => number(text),
        Some("bool") => Value::Bool(text == "true" || text == "1"),
        Some("list") => element.all("item").map(property).collect(),
        Some("class") => {
            let members = element.all("properties").flat_map(|members| members.all("property"));
            let member =
                |member: &XmlElement| (member.get("name").unwrap_or("").into(), value_of(member));
            members.map(member).collect::<JsonObject>().into()
        }
        _ => text.into(),
    }
}
