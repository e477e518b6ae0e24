//! Verdicts on real games' slopes and lifts, and solutions in a real engine.

use std::path::Path;
use std::process::Command;

use super::data;

/// Runs a script that lies beside these tests, and requires that it succeeds.
fn assert_passes(script: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/real_data");
    let mut python = Command::new("python3");
    python.arg("-B").arg(folder.join(script)).arg(data("../judge"));
    let output = python.arg(env!("CARGO_BIN_EXE_waytile")).arg(data(".")).output().unwrap();
    println!("{}", String::from_utf8_lossy(&output.stdout));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn most_shipped_levels_with_slopes_or_lifts_are_won_and_none_is_called_unplayable() {
    assert_passes("moving.py");
}

#[test]
#[ignore = "needs WAYTILE_DATA and arcade"]
fn new_maps_are_won_in_the_engine_of_arcade() {
    assert_passes("arcade_engine.py");
}
