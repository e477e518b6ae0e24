//! Small inputs from bug reports against other tools, which lie in `cases` beside the data folder.
//! Each has a script that exits with 0 if the program gives the right result.

use std::fs;
use std::process::Command;

use super::data;

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn every_reported_case_gives_the_right_result() {
    let cases = fs::read_dir(data("../cases")).unwrap().map(|it| it.unwrap().path().join("run"));
    let scripts: Vec<_> = cases.filter(|script| script.is_file()).collect();
    assert!(scripts.len() >= 22);
    let mut failures = Vec::new();
    for script in scripts {
        let mut command = Command::new(&script);
        let output = command.env("WAYTILE", env!("CARGO_BIN_EXE_waytile")).output().unwrap();
        if !output.status.success() {
            failures.push(format!(
                "{}: {}",
                script.display(),
                String::from_utf8_lossy(&output.stdout)
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.concat());
}
