//! Tiled's custom properties, and LDtk's fields.

use serde::{Deserialize, Serialize};

use super::{ObjectId, Point};

/// Names and values, in the order of their file. A member of a class is named `outer.inner`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Properties(pub Vec<(String, PropertyValue)>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum PropertyValue {
    Null,
    Bool(bool),
    Number(f64),
    /// Also a colour, a path or a value of an enum.
    Text(String),
    /// A place in the map, such as the end of a patrol: the middle of an LDtk point's cell.
    Point(Point),
    /// Another object of the same map.
    Object(ObjectId),
    /// An object of another level.
    ObjectElsewhere,
    List(Vec<PropertyValue>),
}

impl PropertyValue {
    /// As a designer would type it, if it is a plain value.
    pub fn text(&self) -> Option<String> {
        match self {
            Self::Bool(is_true) => Some(is_true.to_string()),
            Self::Number(number) => Some(number.to_string()),
            Self::Text(text) => Some(text.clone()),
            _ => None,
        }
    }
}

impl Properties {
    pub fn get(&self, name: &str) -> Option<&PropertyValue> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, value)| value)
    }

    /// Whether a property is set to true. Old files have only text.
    pub fn is_true(&self, name: &str) -> bool {
        match self.get(name) {
            Some(PropertyValue::Bool(is_true)) => *is_true,
            Some(PropertyValue::Text(text)) => text == "true",
            _ => false,
        }
    }

    /// Every value, with the members of a list in place of the list.
    pub fn values(&self) -> impl Iterator<Item = &PropertyValue> {
        self.0.iter().flat_map(|(_, value)| match value {
            PropertyValue::List(members) => &members[..],
            one => std::slice::from_ref(one),
        })
    }

    /// The same values, to change.
    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut PropertyValue> {
        self.0.iter_mut().flat_map(|(_, value)| match value {
            PropertyValue::List(members) => &mut members[..],
            one => std::slice::from_mut(one),
        })
    }
}
