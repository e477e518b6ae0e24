//! How a game's maps say which key opens which door.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::MapReading;
use crate::game::Role;
use crate::map::{Map, Object, PropertyValue};

/// What ties a key to its doors. Such a key is not used up.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum KeyPairing {
    /// A property of the key has the same value as one of the door.
    SameValue { key: String, door: String },
    /// One of the two objects refers to the other.
    Reference,
}

impl KeyPairing {
    /// The pairing that some maps show: by a reference, or by two properties such that the keys
    /// differ in theirs and each locked door has the value of some key.
    pub fn found_in(maps: &[Arc<Map>], reading: &MapReading) -> Option<Self> {
        let has_reference = |map: &Arc<Map>| {
            reading.objects_with(map, Role::Key).any(|key| {
                reading.objects_with(map, Role::Door).any(|door| Self::Reference.fits(key, door))
            })
        };
        if maps.iter().any(has_reference) {
            return Some(Self::Reference);
        }
        let [of_keys, of_doors] = [Role::Key, Role::Door].map(|role| {
            let mut values = BTreeMap::<&str, BTreeSet<String>>::new();
            for object in maps.iter().flat_map(|map| reading.objects_with(map, role)) {
                for (name, _) in &object.properties.0 {
                    values.entry(name).or_default().extend(value_of(object, name));
                }
            }
            values
        });
        let mut telling = of_keys.iter().filter(|(_, values)| values.len() > 1);
        telling.find_map(|(&key, values)| {
            let mut doors = of_doors.iter();
            let (&door, _) = doors.find(|(_, own)| !own.is_empty() && own.is_subset(values))?;
            Some(Self::SameValue { key: key.into(), door: door.into() })
        })
    }

    pub fn fits(&self, key: &Object, door: &Object) -> bool {
        match self {
            Self::SameValue { key: of_key, door: of_door } => {
                value_of(key, of_key).is_some_and(|value| value_of(door, of_door) == Some(value))
            }
            Self::Reference => {
                key.references().any(|id| id == door.id) || door.references().any(|id| id == key.id)
            }
        }
    }

    /// Whether a door needs a key. One whose property is empty does not.
    pub fn is_locked(&self, door: &Object) -> bool {
        match self {
            Self::SameValue { door: name, .. } => value_of(door, name).is_some(),
            Self::Reference => true,
        }
    }

    /// How it pairs them, as the end of the sentence "A key opens only the doors".
    pub fn describe(&self) -> String {
        match self {
            Self::SameValue { key, door } if key == door => format!("with the same \"{key}\""),
            Self::SameValue { key, door } => format!("whose \"{door}\" is its \"{key}\""),
            Self::Reference => "that it is linked to".into(),
        }
    }
}

/// A property's value, if it could name a lock.
fn value_of(object: &Object, name: &str) -> Option<String> {
    let value = object.properties.get(name).filter(|it| !matches!(it, PropertyValue::Bool(_)));
    value?.text().filter(|text| !text.is_empty())
}
