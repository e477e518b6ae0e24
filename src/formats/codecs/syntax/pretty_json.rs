//! The layout of JSON that is written from nothing.

use serde_json::Value;

use super::layout::TextLayout;

/// Indented JSON, in which a list of numbers or a small record stays on one line.
pub(crate) fn print(value: &Value) -> String {
    let mut text = String::new();
    print_into(&mut text, value, TextLayout { line_end: "\n", indent: "\t" }, "");
    text + "\n"
}

/// `margin` is the indentation of the line that the value begins in.
pub(super) fn print_into(text: &mut String, value: &Value, layout: TextLayout<'_>, margin: &str) {
    const SMALL: usize = 6;
    let is_numbers =
        |value: &Value| value.as_array().is_some_and(|all| all.iter().all(Value::is_number));
    let is_brief = |value: &Value| match value {
        Value::Array(all) => all.len() <= 2 && is_numbers(value),
        other => !other.is_object(),
    };
    let (members, brackets): (Vec<_>, _) = match value {
        Value::Array(all) if !is_numbers(value) => {
            (all.iter().map(|one| (None, one)).collect(), "[]")
        }
        Value::Object(all) if all.len() > SMALL || !all.values().all(is_brief) => {
            (all.iter().map(|(key, one)| (Some(key), one)).collect(), "{}")
        }
        _ => return text.push_str(&value.to_string()),
    };
    let inner = [margin, layout.indent].concat();
    text.push_str(&brackets[..1]);
    for (number, (key, member)) in members.into_iter().enumerate() {
        text.extend([if number == 0 { "" } else { "," }, layout.line_end, &inner]);
        text.extend(key.map(|key| format!("{}: ", Value::from(key.as_str()))));
        print_into(text, member, layout, &inner);
    }
    text.extend([layout.line_end, margin, &brackets[1..]]);
}
