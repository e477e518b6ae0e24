//! Custom properties, read and changed in place.

use super::classes::ProjectClasses;
use super::file::class_of;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::map::{ObjectId, Properties, PropertyValue};

/// How many classes within classes have their defaults read. A damaged project may have a circle.
const MAX_CLASS_DEPTH: usize = 4;

/// An element's properties, with the defaults of its class. Of two lists in it, the first overrides
/// the second, which is a template's.
pub(super) fn read(owner: &XmlElement, classes: &ProjectClasses) -> Properties {
    let mut found = Properties::default();
    let defaults = class_of(owner).and_then(|class| classes.members(class, &owner.name));
    collect(owner, defaults, "", classes, &mut found);
    found
}

/// The properties that an element itself states.
pub(super) fn stated(owner: &XmlElement) -> Properties {
    read(owner, &ProjectClasses::default())
}

fn collect(
    owner: &XmlElement,
    defaults: Option<&XmlElement>,
    prefix: &str,
    classes: &ProjectClasses,
    found: &mut Properties,
) {
    let lists = owner.children.iter().rev().filter(|child| child.name == "properties");
    for property in defaults.into_iter().chain(lists).flat_map(|list| list.all("property")) {
        let name = format!("{prefix}{}", property.get("name").unwrap_or(""));
        if property.get("type") == Some("class") {
            let prefix = name + ".";
            // A value that overrides another sets only its own members.
            let is_first = !found.0.iter().any(|(known, _)| known.starts_with(&prefix));
            let class = property.get("propertytype");
            let class =
                class.filter(|_| is_first && prefix.matches('.').count() <= MAX_CLASS_DEPTH);
            let defaults = class.and_then(|class| classes.members(class, "property"));
            collect(property, defaults, &prefix, classes, found);
            continue;
        }
        match found.0.iter_mut().find(|(known, _)| *known == name) {
            Some((_, old)) => *old = value(property),
            None => found.0.push((name, value(property))),
        }
    }
}

fn value(property: &XmlElement) -> PropertyValue {
    let text = property.get("value").unwrap_or(&property.text);
    let number = text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    match (property.get("type"), number) {
        (Some("bool"), _) => PropertyValue::Bool(text == "true" || text == "1"),
        (Some("int" | "float"), Some(number)) => PropertyValue::Number(number),
        (Some("object"), Some(id @ 1.0..)) => PropertyValue::Object(ObjectId(id as u32)),
        (Some("object" | "class"), _) => PropertyValue::Null,
        (Some("list"), _) => PropertyValue::List(property.all("item").map(value).collect()),
        _ => PropertyValue::Text(text.to_owned()),
    }
}

/// Makes an element's properties, which read as `old`, read as `new`.
pub(super) fn update(owner: &mut XmlElement, old: &Properties, new: &Properties) {
    for (name, _) in old.0.iter().filter(|(name, _)| new.get(name).is_none()) {
        let lists = owner.children.iter_mut().filter(|child| child.name == "properties");
        lists.for_each(|list| list.children.retain(|one| one.get("name") != Some(name)));
    }
    for (name, value) in new.0.iter().filter(|(name, value)| old.get(name) != Some(value)) {
        set(named(owner, name), value);
    }
}

/// Makes the references to objects that an element states those of `new`, and empties any that
/// `new` lacks. All else stays as the file has it now.
pub(super) fn update_references(owner: &mut XmlElement, new: &Properties) {
    let refers = |value: &PropertyValue| match value {
        PropertyValue::List(all) => all.iter().any(|it| matches!(it, PropertyValue::Object(_))),
        one => matches!(one, PropertyValue::Object(_)),
    };
    for (name, old) in stated(owner).0.iter().filter(|(_, old)| refers(old)) {
        let wanted = new.get(name).unwrap_or(&PropertyValue::Null);
        if wanted != old {
            set(named(owner, name), wanted);
        }
    }
}

/// The property of this name, perhaps in a class. It is added if there is none.
fn named<'a>(owner: &'a mut XmlElement, name: &str) -> &'a mut XmlElement {
    let list = &mut owner.child_or_new("properties").children;
    let rest_in = |one: &XmlElement| match name.strip_prefix(one.get("name")?)? {
        "" => Some(None),
        rest => rest.strip_prefix('.').filter(|_| one.get("type") == Some("class")).map(Some),
    };
    match list.iter().enumerate().find_map(|(at, one)| Some((at, rest_in(one)?))) {
        Some((at, Some(member))) => named(&mut list[at], member),
        Some((at, None)) => &mut list[at],
        None => list.push_mut(XmlElement::new("property").with("name", name)),
    }
}

fn set(property: &mut XmlElement, value: &PropertyValue) {
    let is_float = property.get("type") == Some("float");
    let (kind, text) = match value {
        PropertyValue::Bool(is_true) => ("bool", is_true.to_string()),
        PropertyValue::Number(number) if is_float || number.fract() != 0.0 => {
            ("float", number.to_string())
        }
        PropertyValue::Number(number) => ("int", number.to_string()),
        PropertyValue::Object(ObjectId(id)) => ("object", id.to_string()),
        PropertyValue::Null | PropertyValue::ObjectElsewhere => ("object", "0".to_owned()),
        PropertyValue::Point(point) => ("", format!("{},{}", point.x, point.y)),
        PropertyValue::Text(text) => ("", text.clone()),
        PropertyValue::List(members) => {
            property.children.retain(|child| child.name == "item");
            property.children.resize(members.len(), XmlElement::new("item"));
            let pairs = property.children.iter_mut().zip(members);
            pairs.filter(|(item, new)| self::value(item) != **new).for_each(|(a, b)| set(a, b));
            return property.set("type", "list");
        }
    };
    match kind {
        "" if matches!(property.get("type"), Some("file" | "color" | "string")) => {}
        "" => property.unset("type"),
        _ => property.set("type", kind),
    }
    property.text.clear();
    property.set("value", text);
}
