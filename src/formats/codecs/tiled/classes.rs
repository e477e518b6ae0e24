//! The classes that a Tiled project defines. A map states only where it differs from their
//! defaults, and in JSON not even the types of their members.

use std::path::Path;

use serde_json::Value;

use super::from_json;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::syntax::xml::{self, XmlElement};
use crate::formats::{Error, Fault, paths};

/// How many folders are searched for a project: that of the map, and those above it.
const FOLDERS_SEARCHED: usize = 6;

#[derive(Debug, Default)]
pub(super) struct ProjectClasses(Vec<ProjectClass>);

#[derive(Debug)]
struct ProjectClass {
    name: String,
    /// The kinds of element that may have it, such as "tile".
    uses: Vec<String>,
    /// Its members with their defaults, as a list of properties.
    members: XmlElement,
}

impl ProjectClasses {
    /// Those of the nearest project in a map's folder or above. With no project there are none.
    pub fn near(map: &Path, files: &dyn FileReader) -> Result<Self, Error> {
        let folder = paths::folder_of(map);
        let mut near = folder.ancestors().take(FOLDERS_SEARCHED).flat_map(|it| files.files_in(it));
        let Some(path) = near.find(|file| paths::has_extension(file, "tiled-project")) else {
            return Ok(Self::default());
        };
        let project = parse_json(&path, &files.read_text(&path)?)?;
        let types = project["propertyTypes"].as_array().into_iter().flatten();
        let mut all = Vec::from_iter(types.filter(|it| it["type"] == "class").map(class));
        let listed = project["objectTypesFile"].as_str().filter(|written| !written.is_empty());
        let listed = listed.map(|written| files.resolve(&paths::folder_of(&path), written));
        if let Some(path) = listed.filter(|path| files.is_file(path)) {
            all.extend(object_types(&path, &files.read_text(&path)?)?);
        }
        Ok(Self(all))
    }

    /// The members of a class, if an element of this name may have that class.
    pub fn members(&self, class: &str, element: &str) -> Option<&XmlElement> {
        let usage = match element {
            "layer" | "objectgroup" | "imagelayer" => "layer",
            other => other,
        };
        let may_have =
            |it: &ProjectClass| usage == "property" || it.uses.iter().any(|it| it == usage);
        self.0.iter().find(|it| it.name == class && may_have(it)).map(|it| &it.members)
    }

    /// Gives the members of each class in a tree the types that XML would have stated.
    pub fn add_member_types(&self, root: &mut XmlElement) {
        root.visit(&mut |property| {
            let class = property.get("propertytype");
            let Some(declared) = class.and_then(|it| self.members(it, "property")) else { return };
            for member in property.children.iter_mut().flat_map(|list| &mut list.children) {
                let name = member.get("name");
                let Some(declared) = declared.all("property").find(|it| it.get("name") == name)
                else {
                    continue;
                };
                for key in ["type", "propertytype"] {
                    declared.get(key).inspect(|value| member.set(key, value));
                }
            }
        });
    }
}

fn parse_json(path: &Path, text: &str) -> Result<Value, Error> {
    serde_json::from_str(text).map_err(|error| Fault::from(error).in_file(path))
}

fn class(json: &Value) -> ProjectClass {
    let uses = json["useAs"].as_array().into_iter().flatten().filter_map(Value::as_str);
    ProjectClass {
        name: json["name"].as_str().unwrap_or("").to_owned(),
        uses: uses.map(String::from).collect(),
        members: from_json::properties(&json["members"], None),
    }
}

/// Before Tiled 1.9, the classes of objects and tiles were in a file of their own.
fn object_types(path: &Path, text: &str) -> Result<Vec<ProjectClass>, Error> {
    let class = |name: Option<&str>, members| ProjectClass {
        name: name.unwrap_or("").to_owned(),
        uses: vec!["object".to_owned(), "tile".to_owned()],
        members,
    };
    if paths::has_extension(path, "json") {
        let of_json =
            |it: &Value| class(it["name"].as_str(), from_json::properties(&it["properties"], None));
        return Ok(parse_json(path, text)?.as_array().into_iter().flatten().map(of_json).collect());
    }
    let member = |it: &XmlElement| it.clone().with("value", it.get("default").unwrap_or(""));
    let of_xml = |it: &XmlElement| {
        class(it.get("name"), XmlElement::new("properties").holding(it.all("property").map(member)))
    };
    Ok(xml::parse(text)
        .map_err(|fault| fault.in_file(path))?
        .all("objecttype")
        .map(of_xml)
        .collect())
}
