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

    /// The members of a list, or else the value itself.
    pub fn members(&self) -> &[Self] {
        if let Self::List(members) = self { members } else { std::slice::from_ref(self) }
    }

    /// Returns false if it is a reference that gets no target.
    fn redirect(
        &mut self,
        target: &dyn Fn(ObjectId) -> Option<ObjectId>,
        has_lost: &mut bool,
    ) -> bool {
        match self {
            Self::Object(id) => {
                let is_found = target(*id).map(|new| *id = new).is_some();
                *has_lost |= !is_found;
                return is_found;
            }
            Self::List(members) => members.retain_mut(|it| it.redirect(target, has_lost)),
            _ => {}
        }
        true
    }
}

impl Properties {
    /// It is true on a tile or an object that Godot's physics has stop the player.
    pub const SOLID: &str = "solid";
    /// The same, for one that stops the player only from above.
    pub const ONE_WAY: &str = "one_way";

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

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

    /// Every value, with the members of a list, however deep, in place of the list.
    pub fn values(&self) -> impl Iterator<Item = &PropertyValue> {
        let (mut own, mut members) = (self.0.iter().map(|(_, value)| value), Vec::new());
        std::iter::from_fn(move || {
            loop {
                match members.pop().or_else(|| own.next())? {
                    PropertyValue::List(list) => members.extend(list.iter().rev()),
                    one => return Some(one),
                }
            }
        })
    }

    /// The objects that they refer to.
    pub fn references(&self) -> impl Iterator<Item = ObjectId> {
        self.values().filter_map(|value| match value {
            PropertyValue::Object(id) => Some(*id),
            _ => None,
        })
    }

    /// Gives each reference a new target. One that gets none is emptied, or taken out of its list.
    /// Returns the names of the properties in which that happened.
    pub(super) fn redirect(
        &mut self,
        target: &dyn Fn(ObjectId) -> Option<ObjectId>,
    ) -> Vec<String> {
        let mut cleared = Vec::new();
        for (name, value) in &mut self.0 {
            let mut has_lost = false;
            if !value.redirect(target, &mut has_lost) {
                *value = PropertyValue::Null;
            }
            cleared.extend(has_lost.then(|| name.clone()));
        }
        cleared
    }

    /// Moves the places that they point to.
    pub fn move_points_by(&mut self, by: Point) {
        for value in self.values_mut() {
            if let PropertyValue::Point(point) = value {
                *point = Point { x: point.x + by.x, y: point.y + by.y };
            }
        }
    }

    /// Every value as [`Self::values`] gives them, to change.
    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut PropertyValue> {
        let (mut own, mut members) = (self.0.iter_mut().map(|(_, value)| value), Vec::new());
        std::iter::from_fn(move || {
            loop {
                match members.pop().or_else(|| own.next())? {
                    PropertyValue::List(list) => members.extend(list.iter_mut().rev()),
                    one => return Some(one),
                }
            }
        })
    }
}
