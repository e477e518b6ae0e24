//! Small inputs from bug reports, which lie in `cases` and `faults` beside the data folder. Each
//! has a script that exits with 0 if the program gives the right result.

use std::fs;
use std::process::Command;

use super::data;
use crate::folder::Folder;

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn every_reported_case_gives_the_right_result() {
    let names = names_in("cases");
    assert!(names.len() >= 22);
    assert_all_pass("cases", &names);
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn every_reported_fault_gives_the_right_result() {
    let names = names_in("faults");
    assert!(names.len() >= 40);
    assert_all_pass("faults", &names);
}

/// The folders of a set that have a script.
fn names_in(set: &str) -> Vec<String> {
    let folders = fs::read_dir(data("..").join(set)).unwrap().map(Result::unwrap);
    let folders = folders.filter(|folder| folder.path().join("run").is_file());
    let mut names = Vec::from_iter(folders.map(|it| it.file_name().into_string().unwrap()));
    names.sort_unstable();
    names
}

fn assert_all_pass(set: &str, names: &[String]) {
    let failure = |name: &String| {
        // The originals may be read-only, and a script's own copy of them would be too.
        let copy = Folder::with(&[]);
        copy.copy_from(data("..").join(set).join(name).to_str().unwrap(), name);
        let mut bash = Command::new("bash");
        bash.arg(copy.path(name).join("run")).env("WAYTILE", env!("CARGO_BIN_EXE_waytile"));
        let output = bash.output().unwrap();
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        (!output.status.success()).then(|| format!("{name}: {}\n", text.trim_end()))
    };
    let failures = Vec::from_iter(names.iter().filter_map(failure));
    assert!(failures.is_empty(), "{}", failures.concat());
}
