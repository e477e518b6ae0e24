//! The architecture, enforced: which module may use what.

#![allow(clippy::unwrap_used, reason = "a test may panic")]

use std::fs;
use std::path::{Path, PathBuf};

/// Each module may use only those before it.
const ORDER: [&str; 21] = [
    "level", "map", "random", "budget", "play", "vgdl", "game", "rules", "solve", "metrics",
    "infer", "art", "generate", "link", "project", "formats", "draft", "jobs", "editor", "ui",
    "cli",
];

/// The file, the module and the code of every source file, with its tests left out.
fn sources() -> Vec<(PathBuf, usize, String)> {
    fn walk(folder: &Path, files: &mut Vec<PathBuf>) {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() { walk(&path, files) } else { files.push(path) }
        }
    }
    let (root, mut files) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new());
    walk(&root, &mut files);

    let source = |file: PathBuf| {
        let parts: Vec<_> = file
            .strip_prefix(&root)
            .unwrap()
            .with_extension("")
            .iter()
            .map(ToOwned::to_owned)
            .collect();
        if parts
            .iter()
            .any(|part| ["lib", "main", "testing", "tests"].iter().any(|name| part == name))
        {
            return None;
        }
        let module = ORDER.iter().position(|name| parts[0] == *name);
        let code =
            fs::read_to_string(&file).unwrap().split("#[cfg(test)]\nmod tests").next()?.to_owned();
        Some((file, module.unwrap_or_else(|| panic!("{:?} is not in the order", parts[0])), code))
    };
    files.into_iter().filter_map(source).collect()
}

/// Whether code names a top-level module, alone or in a `use crate::{..}` list.
fn uses(code: &str, module: &str) -> bool {
    let in_list = |list: &str| {
        list.split(';')
            .next()
            .unwrap()
            .split(|c: char| !c.is_alphanumeric())
            .any(|word| word == module)
    };
    code.contains(&format!("crate::{module}")) || code.split("use crate::{").skip(1).any(in_list)
}

#[test]
fn each_module_uses_only_those_before_it() {
    let sources = sources();
    assert!(sources.len() > ORDER.len());
    for (file, module, code) in sources {
        for later in &ORDER[module + 1..] {
            assert!(!uses(&code, later), "{} uses {later}", file.display());
        }
    }
}

#[test]
fn windows_arguments_and_files_stay_in_their_modules() {
    for (file, module, code) in sources() {
        for (name, home) in
            [("egui", "ui"), ("eframe", "ui"), ("rfd", "ui"), ("clap", "cli"), ("fs", "formats")]
        {
            let is_used =
                code.contains(&format!(" {name}::")) || code.contains(&format!("std::{name}"));
            assert!(!is_used || ORDER[module] == home, "{} uses {name}", file.display());
        }
    }
}
