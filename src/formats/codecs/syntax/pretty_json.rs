//! The layout of every JSON file that is written.

use serde_json::Value;

/// Indented JSON, in which a list of numbers or a small record stays on one line.
pub(crate) fn print(value: &Value) -> String {
    let mut text = String::new();
    print_into(&mut text, value, 0);
    text + "\n"
}

fn print_into(text: &mut String, value: &Value, depth: usize) {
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
    text.push_str(&brackets[..1]);
    for (number, (key, member)) in members.into_iter().enumerate() {
        text.push_str(if number == 0 { "\n" } else { ",\n" });
        text.push_str(&"\t".repeat(depth + 1));
        text.extend(key.map(|key| format!("{}: ", Value::from(key.as_str()))));
        print_into(text, member, depth + 1);
    }
    text.extend(["\n", &"\t".repeat(depth), &brackets[1..]]);
}
