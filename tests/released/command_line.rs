//! The flags and the JSON keys that `.ci/freeze-release` has listed.

use std::collections::BTreeSet;

use serde_json::Value;

use super::frozen;
use crate::program::waytile;

/// A flag that ends in `=` takes a value, which need not be a good one for the flag to be known.
fn is_known(command: &str, flag: &str) -> bool {
    let value = if flag.ends_with('=') { "1" } else { "" };
    let run = waytile(frozen(), &format!("{command} {flag}{value} --help"), &[]);
    run.status == 0 || !value.is_empty() && run.stderr.contains("invalid value '1'")
}

#[test]
fn every_released_flag_is_still_taken() {
    assert!(!is_known("check", "--novelty=") && !is_known("convert", "--format=novelty"));
    for line in include_str!("flags.txt").lines() {
        let mut words = line.split(' ');
        let command = words.next().unwrap();
        for flag in words.chain(["-h"]) {
            assert!(is_known(command, flag), "`{command} {flag}` is gone");
        }
    }
}

fn collect_keys(value: &Value, path: &str, keys: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Object(members) => {
            let collect = |(name, member)| collect_keys(member, &format!("{path}.{name}"), keys);
            return members.iter().for_each(collect);
        }
        Value::Array(members) => {
            return members.iter().for_each(|it| collect_keys(it, &format!("{path}[]"), keys));
        }
        Value::Null => return,
        Value::Bool(_) => "bool",
        Value::Number(_) => "number",
        Value::String(_) => "string",
    };
    keys.insert(format!("{path}:{kind}"));
}

#[test]
fn every_released_json_key_is_still_printed_with_its_type() {
    let lines: Vec<_> = include_str!("json-keys.txt").lines().collect();
    for [command, released] in lines.as_chunks().0 {
        let mut keys = BTreeSet::new();
        let records = waytile(frozen(), &format!("{command} --json"), &[]).records();
        records.iter().for_each(|record| collect_keys(record, "", &mut keys));
        for key in released.split_whitespace() {
            assert!(keys.contains(key), "`{command}` no longer prints {key}");
        }
    }
}
