//! Lenient access to LDtk's JSON, whose older files lack much that newer ones have.

use std::sync::LazyLock;

use serde_json::Value;

use crate::map::Colour;

/// Default values for the members that LDtk's schema requires. They are keyed by the name of the
/// list that their owner is in, such as "layers".
static DEFAULTS: LazyLock<Value> =
    LazyLock::new(|| serde_json::from_str(include_str!("defaults.json")).unwrap_or_default());

/// Access to JSON that never fails: a member that is missing, or of the wrong type, reads as 0 or
/// as empty.
pub(super) trait LenientJson {
    /// A whole number, clamped to 32 bits so that sums and products of two cannot overflow.
    fn int(&self, key: &str) -> i64;
    fn real(&self, key: &str) -> f64;
    fn text(&self, key: &str) -> &str;
    fn list(&self, key: &str) -> &[Value];
    fn list_mut(&mut self, key: &str) -> &mut [Value];
    fn set(&mut self, key: &str, value: impl Into<Value>);
    /// Changes a list, which is created if there is none.
    fn edit(&mut self, key: &str, change: impl FnOnce(&mut Vec<Value>));

    /// Sets a member that only some versions of LDtk have, if this one has it.
    fn set_if_there(&mut self, key: &str, value: impl Into<Value>);
    /// The same for changing a list.
    fn edit_if_there(&mut self, key: &str, change: impl FnOnce(&mut Vec<Value>));
}

impl LenientJson for Value {
    fn int(&self, key: &str) -> i64 {
        (self.real(key) as i32).into()
    }

    fn real(&self, key: &str) -> f64 {
        self[key].as_f64().unwrap_or(0.0)
    }

    fn text(&self, key: &str) -> &str {
        self[key].as_str().unwrap_or("")
    }

    fn list(&self, key: &str) -> &[Value] {
        self[key].as_array().map_or(&[], Vec::as_slice)
    }

    fn list_mut(&mut self, key: &str) -> &mut [Value] {
        self.get_mut(key).and_then(Value::as_array_mut).map_or(&mut [], Vec::as_mut_slice)
    }

    fn set(&mut self, key: &str, value: impl Into<Value>) {
        if let Some(members) = self.as_object_mut() {
            members.insert(key.to_owned(), value.into());
        }
    }

    fn edit(&mut self, key: &str, change: impl FnOnce(&mut Vec<Value>)) {
        let mut list =
            self.get_mut(key).and_then(Value::as_array_mut).map(std::mem::take).unwrap_or_default();
        change(&mut list);
        self.set(key, list);
    }

    fn set_if_there(&mut self, key: &str, value: impl Into<Value>) {
        if let Some(member) = self.get_mut(key) {
            *member = value.into();
        }
    }

    fn edit_if_there(&mut self, key: &str, change: impl FnOnce(&mut Vec<Value>)) {
        self.get_mut(key).and_then(Value::as_array_mut).map(change);
    }
}

pub(super) fn colour(owner: &Value, key: &str) -> Option<Colour> {
    Colour::try_from(owner.text(key).to_owned()).ok()
}

/// The members of a list, or else the value itself.
pub(super) fn members_of(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

/// A number as LDtk writes it: with no fraction if it is whole.
pub(super) fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 1e15 { (value as i64).into() } else { value.into() }
}

/// The two numbers of a member like `px`.
pub(super) fn pair(value: &Value) -> (f64, f64) {
    (value[0].as_f64().unwrap_or(0.0), value[1].as_f64().unwrap_or(0.0))
}

/// Gives a new value, and everything in it, whatever it lacks of what the schema requires. `kind` is
/// "project", or the key of the list that it belongs in.
pub(super) fn complete(value: &mut Value, kind: &str) {
    match value {
        Value::Array(members) => members.iter_mut().for_each(|member| complete(member, kind)),
        Value::Object(members) => {
            let kind = if kind == "levelFields" { "fieldDefs" } else { kind };
            for (key, default) in DEFAULTS[kind].as_object().into_iter().flatten() {
                members.entry(key).or_insert_with(|| default.clone());
            }
            members.iter_mut().for_each(|(key, member)| complete(member, key));
        }
        _ => {}
    }
}
