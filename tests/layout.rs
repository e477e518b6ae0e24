//! The architecture, enforced: which module may use what.
//!
//! The checks see every path that the code names, through imports, re-exports and macros. They do
//! not know types, so they cannot see where a method that is called was defined.

mod source;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;

use source::{Segments, Source};

/// Each module may use only those before it.
const ORDER: [&str; 22] = [
    "level", "map", "random", "budget", "play", "vgdl", "game", "rules", "solve", "metrics",
    "infer", "art", "pieces", "generate", "link", "project", "formats", "draft", "jobs", "editor",
    "ui", "cli",
];

/// Modules that have the same parent may not use each other in a circle, except within these.
const WITH_CIRCLES: [&str; 4] = ["map", "game", "solve", "generate"];

/// Crates that only one module may use.
const CONFINED_CRATES: [(&str, &str); 7] = [
    ("egui", "ui"),
    ("egui_extras", "ui"),
    ("egui_plot", "ui"),
    ("eframe", "ui"),
    ("rfd", "ui"),
    ("clap", "cli"),
    ("clap_complete", "cli"),
];

/// The only module that may touch the disk.
const STORAGE: &str = "formats::storage";
/// The modules and crates that reach the disk.
const DISK_MODULES: [&str; 4] =
    ["std::fs", "std::os::unix::fs", "std::os::windows::fs", "tempfile"];
/// The methods of `Path` that do.
const DISK_METHODS: [&str; 10] = [
    "canonicalize",
    "exists",
    "is_dir",
    "is_file",
    "is_symlink",
    "metadata",
    "read_dir",
    "read_link",
    "symlink_metadata",
    "try_exists",
];

#[test]
fn each_module_uses_only_those_before_it() {
    assert!(WAYTILE.modules().count() > 10 * ORDER.len(), "the source was not read");
    assert_eq!(uses_of_later_modules(&WAYTILE), NONE);
}

#[test]
fn only_storage_touches_the_disk() {
    assert_eq!(uses_of_the_disk(&WAYTILE), NONE);
}

#[test]
fn the_window_and_the_arguments_stay_in_their_modules() {
    assert_eq!(uses_of_confined_crates(&WAYTILE), NONE);
}

#[test]
fn siblings_form_no_circle() {
    assert_eq!(imports_in_circles(&WAYTILE), NONE);
}

const NONE: [&str; 0] = [];

static WAYTILE: LazyLock<Source> = LazyLock::new(|| {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    Source::parse(&|file| std::fs::read_to_string(root.join(file)).unwrap())
});

/// A module's path without `crate`.
fn name(module: &[String]) -> String {
    module[1..].join("::")
}

fn is_within(path: &str, module: &str) -> bool {
    path.strip_prefix(module).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

/// A sentence for each thing that `forbidden` finds in each module.
fn breaches(source: &Source, forbidden: impl Fn(&Segments) -> BTreeSet<String>) -> Vec<String> {
    let of_module = |module| {
        forbidden(module).into_iter().map(move |what| format!("{} uses {what}", name(module)))
    };
    source.modules().filter(|module| module.len() > 1).flat_map(of_module).collect()
}

fn uses_of_later_modules(source: &Source) -> Vec<String> {
    let rank = |top: &String| {
        ORDER.iter().position(|it| it == top).unwrap_or_else(|| panic!("{top} is not in ORDER"))
    };
    breaches(source, |module| {
        let (own, named) = (rank(&module[1]), source.named_by(module));
        let tops = named.iter().filter_map(|path| source.module_of(path).get(1));
        tops.filter(|top| rank(top) > own).cloned().collect()
    })
}

fn uses_of_confined_crates(source: &Source) -> Vec<String> {
    breaches(source, |module| {
        let is_foreign = |used: &String| {
            CONFINED_CRATES.iter().any(|(it, home)| it == used && *home != module[1])
        };
        source.named_by(module).into_iter().map(|path| path[0].clone()).filter(is_foreign).collect()
    })
}

fn uses_of_the_disk(source: &Source) -> Vec<String> {
    breaches(source, |module| {
        if is_within(&name(module), STORAGE) {
            return BTreeSet::new();
        }
        let paths: Vec<_> = source.named_by(module).iter().map(|path| path.join("::")).collect();
        let is_used = |outer: &&str| paths.iter().any(|path| is_within(path, outer));
        let as_functions = paths.iter().filter_map(|path| path.strip_prefix("std::path::Path::"));
        let methods = source.methods(module).iter().map(String::as_str).chain(as_functions);
        let methods = methods.filter(|it| DISK_METHODS.contains(it));
        DISK_MODULES.into_iter().filter(is_used).chain(methods).map(String::from).collect()
    })
}

/// Each use of one sibling by another from which a chain of such uses leads back. Whatever is
/// inside a module counts as that module.
fn imports_in_circles(source: &Source) -> Vec<String> {
    let mut uses = BTreeMap::<String, BTreeSet<String>>::new();
    let is_checked =
        |module: &&Segments| module.get(1).is_some_and(|it| !WITH_CIRCLES.contains(&&**it));
    for from in source.modules().filter(is_checked) {
        for path in source.named_by(from) {
            let to = source.module_of(&path);
            let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
            if shared > 1 && shared < from.len().min(to.len()) {
                uses.entry(name(&from[..=shared])).or_default().insert(name(&to[..=shared]));
            }
        }
    }
    let leads = |start: &String, goal: &String| {
        let (mut seen, mut waiting) = (BTreeSet::new(), vec![start]);
        while let Some(module) = waiting.pop() {
            waiting.extend(uses.get(module).into_iter().flatten().filter(|&it| seen.insert(it)));
        }
        seen.contains(goal)
    };
    let pairs = uses.iter().flat_map(|(from, all)| all.iter().map(move |to| (from, to)));
    pairs
        .filter(|(from, to)| leads(to, from))
        .map(|(from, to)| format!("{from} uses {to}"))
        .collect()
}

/// The checks themselves, on crates of a few lines.
mod checks {
    use super::*;

    fn source(code: &str) -> Source {
        Source::parse(&|_| code.to_owned())
    }

    #[test]
    fn a_later_module_is_found_however_it_is_named() {
        for code in [
            "use crate::game::Game;",
            "use crate::{map::{self}, game as rules};",
            "use super::game::*;",
            "fn f(_: Vec<crate::game::Game>) {}",
            "fn f() { vec![(1, crate::game::new())]; }",
            "#[cfg(test)] mod tests {} fn f() { use crate::game; }",
        ] {
            let source = source(&format!("mod map {{ {code} }} mod game {{}}"));
            assert_eq!(uses_of_later_modules(&source), ["map uses game"], "{code}");
        }
    }

    #[test]
    fn comments_strings_tests_and_earlier_modules_are_no_breach() {
        let source = source(
            r#"mod level {}
            mod map {
                /// See [`crate::game`] and `std::fs`.
                fn f(game: crate::level::Game) { let _ = "crate::game path.exists()"; }
                #[cfg(test)] mod tests { use crate::game; use std::fs; }
            }
            mod game {}"#,
        );
        assert_eq!([uses_of_later_modules(&source), uses_of_the_disk(&source)].concat(), NONE);
    }

    #[test]
    fn the_disk_is_found_however_it_is_reached() {
        for (code, found) in [
            ("use std::{fs::File, io};", "std::fs"),
            ("use std as core; fn f() { core::fs::read(p); }", "std::fs"),
            ("fn f() { tempfile::tempdir(); }", "tempfile"),
            ("fn f() { path.join(name).is_dir(); }", "is_dir"),
            ("fn f() { println!(\"{}\", path.exists()); }", "exists"),
            ("use std::path::Path as P; fn f() { paths.filter(P::is_file); }", "is_file"),
        ] {
            let formats = |inner| source(&format!("mod formats {{ mod {inner} {{ {code} }} }}"));
            assert_eq!(
                uses_of_the_disk(&formats("codecs")),
                [format!("formats::codecs uses {found}")]
            );
            assert_eq!(uses_of_the_disk(&formats("storage")), NONE);
        }
        let handed_a_reader = source("mod formats { fn f() { files.is_file(path); } }");
        assert_eq!(uses_of_the_disk(&handed_a_reader), NONE);
    }

    #[test]
    fn a_confined_crate_is_found_outside_its_module() {
        let source = source("mod editor { fn f(_: egui::Pos2) {} } mod ui { use egui::Ui; }");
        assert_eq!(uses_of_confined_crates(&source), ["editor uses egui"]);
    }

    #[test]
    fn a_circle_is_found_through_children_and_reexports() {
        let formats = |first: &str| {
            imports_in_circles(&source(&format!(
                "mod formats {{
                    use self::a::A;
                    mod a {{ {first} }}
                    mod b {{ mod inner {{ use crate::formats::c::C; }} }}
                    mod c {{ use super::*; fn f() {{ A::new(); }} }}
                }}"
            )))
        };
        assert_eq!(formats("use super::DefinedInTheParent;"), NONE);
        let circle = ["a uses formats::b", "b uses formats::c", "c uses formats::a"];
        assert_eq!(formats("use super::b::B;"), circle.map(|it| format!("formats::{it}")));
    }
}
