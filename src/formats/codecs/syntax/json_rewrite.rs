//! Changing the text of a JSON file only where its value changes. What is new is laid out like
//! the nearest thing of its kind.

use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::layout::{TextLayout, indent_at, span_of};
use super::pairing::Pairing;
use super::pretty_json;
use crate::formats::Fault;

/// The members by which Tiled and LDtk tell the objects of a list apart, the surest first.
const IDENTIFYING_KEYS: [&str; 6] = ["iid", "uid", "id", "__identifier", "identifier", "name"];

/// A JSON text, changed to hold a value.
pub(crate) fn rewrite(text: &str, new: &Value) -> Result<String, Fault> {
    let root: &RawValue = serde_json::from_str(without_end_mark(text))?;
    rewrite_changes(text, &serde_json::from_str(root.get())?, new)
}

/// A JSON text with the changes that lead from `old` to `new`. `old` is the text as a reader
/// understood it, so it may have members that the text leaves out, and lack some that it has.
pub(crate) fn rewrite_changes(text: &str, old: &Value, new: &Value) -> Result<String, Fault> {
    let root: &RawValue = serde_json::from_str(without_end_mark(text))?;
    let span = span_of(root.get(), text);
    let out = text[..span.start].to_owned();
    let mut rewriter = JsonRewriter { text, layout: TextLayout::of(text), out };
    rewriter.value(span.clone(), Some(old), new)?;
    Ok(rewriter.out + &text[span.end..])
}

/// DOS editors end a file with Ctrl+Z.
fn without_end_mark(text: &str) -> &str {
    text.trim_end_matches('\x1a')
}

/// Whether two values are equal, however their numbers are spelled.
pub(crate) fn is_same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) if a.is_f64() || b.is_f64() => {
            a.as_f64() == b.as_f64()
        }
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same(a, b))
        }
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| is_same(a, b)))
        }
        _ => a == b,
    }
}

struct JsonRewriter<'a> {
    text: &'a str,
    layout: TextLayout<'a>,
    out: String,
}

/// The white space and the commas of an array or an object that is not empty.
struct Punctuation<'a> {
    opening: &'a str,
    separators: Vec<&'a str>,
    closing: &'a str,
}

/// A member of an object in the text.
struct Member {
    key: String,
    /// From the quote that opens its key to the end of its value.
    whole: Range<usize>,
    value: Range<usize>,
}

impl<'a> JsonRewriter<'a> {
    /// Writes a value in the layout of the one at `span`. With no `old`, that one is parsed.
    fn value(&mut self, span: Range<usize>, old: Option<&Value>, new: &Value) -> Result<(), Fault> {
        let text = &self.text[span.clone()];
        let Some(old) = old else {
            return self.value(span, Some(&serde_json::from_str(text)?), new);
        };
        match (text.as_bytes()[0], old, new) {
            _ if is_same(old, new) => self.out.push_str(text),
            (b'{', Value::Object(old), Value::Object(own))
                if !own.is_empty() && has_items(text) =>
            {
                self.object(span, old, own)?;
            }
            (b'[', Value::Array(old), Value::Array(own)) if !own.is_empty() && has_items(text) => {
                self.array(span, old, own)?;
            }
            _ => self.fresh(new),
        }
        Ok(())
    }

    fn fresh(&mut self, value: &Value) {
        let is_nested = value.is_array() || value.is_object();
        if is_nested && !self.layout.line_end.is_empty() {
            let margin = indent_at(&self.out, self.out.len()).to_owned();
            pretty_json::print_into(&mut self.out, value, self.layout, &margin);
        } else {
            self.out.push_str(&value.to_string());
        }
    }

    fn object(
        &mut self,
        span: Range<usize>,
        old: &Map<String, Value>,
        new: &Map<String, Value>,
    ) -> Result<(), Fault> {
        let members = self.members(span.clone())?;
        let punctuation =
            self.punctuation(span, &Vec::from_iter(members.iter().map(|it| it.whole.clone())));
        let position = |key: &str| members.iter().position(|member| member.key == key);
        self.out.push_str(punctuation.opening);
        for (number, key) in ordered_keys(&members, old, new).into_iter().enumerate() {
            if number > 0 {
                self.out.push_str(&punctuation.before(position(key)));
            }
            match (position(key).map(|at| &members[at]), new.get(key)) {
                (Some(member), Some(value)) => {
                    self.out.push_str(&self.text[member.whole.start..member.value.start]);
                    self.value(member.value.clone(), old.get(key), value)?;
                }
                (Some(member), None) => self.out.push_str(&self.text[member.whole.clone()]),
                (None, value) => {
                    let label = &self.text[members[0].whole.start..members[0].value.start];
                    let colon = label.rsplit('"').next().unwrap_or(":");
                    self.out.extend([&Value::from(key).to_string(), colon]);
                    self.fresh(value.unwrap_or(&Value::Null));
                }
            }
        }
        self.out.push_str(punctuation.closing);
        Ok(())
    }

    fn array(&mut self, span: Range<usize>, old: &[Value], new: &[Value]) -> Result<(), Fault> {
        let items: Vec<&RawValue> = serde_json::from_str(&self.text[span.clone()])?;
        if items.len() != old.len() {
            return self.value(span, None, &new.into());
        }
        let items = Vec::from_iter(items.iter().map(|item| span_of(item.get(), self.text)));
        let punctuation = self.punctuation(span, &items);
        let is_flat = !new.iter().any(|item| item.is_object() || item.is_array());
        let pairs = match is_flat {
            true => (0..new.len()).map(|at| (at < old.len()).then_some(at)).collect(),
            false => pair_items(old, new),
        };
        // A list of numbers that is broken into lines is so at a fixed count.
        let breaks = punctuation.separators.iter().position(|it| it.contains(['\r', '\n']));
        let period = breaks.map_or(usize::MAX, |at| at + 1);
        self.out.push_str(punctuation.opening);
        let mut model = 0;
        for (at, (value, pair)) in new.iter().zip(pairs).enumerate() {
            if at > 0 {
                let in_period = || (at - 1) % period + 1;
                let own = if is_flat { pair.or(Some(in_period())) } else { pair };
                self.out.push_str(&punctuation.before(own));
            }
            model = pair.unwrap_or(model);
            self.value(items[model].clone(), pair.map(|at| &old[at]), value)?;
        }
        self.out.push_str(punctuation.closing);
        Ok(())
    }

    fn members(&self, span: Range<usize>) -> Result<Vec<Member>, Fault> {
        let values: BTreeMap<String, &RawValue> = serde_json::from_str(&self.text[span.clone()])?;
        let by_place = BTreeMap::from_iter(values.into_iter().map(|(key, value)| {
            let value = span_of(value.get(), self.text);
            (value.start, (key, value))
        }));
        let mut end = span.start;
        let member = |(key, value): (String, Range<usize>)| {
            let start = end + self.text[end..].find('"').unwrap_or(0);
            end = value.end;
            Member { key, whole: start..end, value }
        };
        Ok(by_place.into_values().map(member).collect())
    }

    fn punctuation(&self, span: Range<usize>, items: &[Range<usize>]) -> Punctuation<'a> {
        let text = self.text;
        Punctuation {
            opening: &text[span.start..items[0].start],
            separators: items.array_windows().map(|[a, b]| &text[a.end..b.start]).collect(),
            closing: &text[items[items.len() - 1].end..span.end],
        }
    }
}

impl Punctuation<'_> {
    /// What stood before the item at a position or, for one that is new, before the second item.
    fn before(&self, position: Option<usize>) -> String {
        let own = position.and_then(|at| self.separators.get(at.checked_sub(1)?));
        match own.or(self.separators.first()) {
            Some(&separator) => separator.to_owned(),
            None => format!(",{}", &self.opening[1..]),
        }
    }
}

fn has_items(text: &str) -> bool {
    !text[1..text.len() - 1].trim().is_empty()
}

/// The keys to write. Those of the text keep their order, and a new one follows the key that it
/// follows in `new`, or takes its place in the alphabet if the text's are sorted.
fn ordered_keys<'a>(
    members: &'a [Member],
    old: &Map<String, Value>,
    new: &'a Map<String, Value>,
) -> Vec<&'a str> {
    let is_kept = |key: &&str| new.contains_key(*key) || !old.contains_key(*key);
    let mut keys = Vec::from_iter(members.iter().map(|member| &*member.key).filter(is_kept));
    let (is_sorted, mut next) = (keys.len() > 2 && keys.is_sorted(), 0);
    for (key, value) in new {
        match keys.iter().position(|own| own == key) {
            Some(at) => next = at + 1,
            None if old.get(key).is_some_and(|old| is_same(old, value)) => {}
            None => {
                let at = if is_sorted { keys.partition_point(|own| *own < &**key) } else { next };
                keys.insert(at, key);
                next = at + 1;
            }
        }
    }
    keys
}

fn pair_items(old: &[Value], new: &[Value]) -> Vec<Option<usize>> {
    let identity = |item: &Value| {
        let first = IDENTIFYING_KEYS.iter().find_map(|&key| Some((key, item.get(key)?)));
        first.map_or_else(String::new, |(key, value)| format!("{key} {value}"))
    };
    let mut pairing = Pairing::new(old.len(), new.len());
    pairing.pair_by(&|at| old[at].to_string(), &|at| new[at].to_string());
    pairing.pair_by(&|at| identity(&old[at]), &|at| identity(&new[at]));
    pairing.old_of_new
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use serde_json::json;

    use super::*;
    use crate::testing::seeded;

    #[track_caller]
    fn check(text: &str, change: impl FnOnce(&mut Value), expected: &str) {
        let mut value = serde_json::from_str(text).unwrap();
        change(&mut value);
        assert_eq!(rewrite(text, &value).unwrap(), expected);
    }

    #[test]
    fn only_what_changes_is_respelled() {
        let text = "{ \"b\" :1.50,\r\n \"a\\/\":[1e0, 2,\n\t3] }\r\n";
        check(text, |it| it["a/"][1] = 7.into(), &text.replace('2', "7"));
        check(text, |it| it["a/"][0] = 1.into(), text);
    }

    #[test]
    fn a_new_item_is_laid_out_like_its_neighbour() {
        let text = "[\n  { \"id\": 1, \"at\": [0,0] }\n]";
        let add = |it: &mut Value| it.as_array_mut().unwrap().push(json!({"at": [3, 4], "id": 2}));
        check(text, add, "[\n  { \"id\": 1, \"at\": [0,0] },\n  { \"id\": 2, \"at\": [3,4] }\n]");
        check("[1,2,\n3]", |it| *it = json!([1, 2, 3, 4, 5]), "[1,2,\n3,4,\n5]");
        check(
            r#"{"a":1, "c":3, "d":4}"#,
            |it| it["b"] = 2.into(),
            r#"{"a":1, "b":2, "c":3, "d":4}"#,
        );
    }

    #[test]
    fn what_a_reader_added_or_passed_over_stays_as_the_text_has_it() {
        let (old, new) = (json!({"x": 1, "added": 0}), json!({"x": 2, "added": 0}));
        let text = rewrite_changes(r#"{"x": 1, "unknown": 5}"#, &old, &new).unwrap();
        assert_eq!(text, r#"{"x": 2, "unknown": 5}"#);
    }

    fn any_json() -> impl Strategy<Value = Value> {
        let leaf = prop_oneof![(0..3).prop_map(Value::from), Just("\"]".into()), Just(Value::Null)];
        leaf.prop_recursive(3, 24, 4, |inner| {
            let key = proptest::sample::select(&["id", "a", "b", "c\""][..]);
            prop_oneof![
                proptest::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
                proptest::collection::vec((key, inner), 0..4).prop_map(Value::from_iter),
            ]
        })
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn a_rewritten_text_holds_the_new_value(old in any_json(), new in any_json()) {
            for text in [old.to_string(), format!("{old:#}"), pretty_json::print(&old)] {
                prop_assert_eq!(&rewrite(&text, &old).unwrap(), &text);
                let read: Value = serde_json::from_str(&rewrite(&text, &new).unwrap()).unwrap();
                prop_assert_eq!(&read, &new);
            }
        }
    }
}
