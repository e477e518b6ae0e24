//! The paths by which a scene names its nodes. They begin at its root, which is `.`.

pub(super) const ROOT: &str = ".";

fn names(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').filter(|name| !name.is_empty() && *name != ROOT)
}

fn spell(names: &[&str]) -> String {
    if names.is_empty() { ROOT.to_owned() } else { names.join("/") }
}

/// Where a path leads from a node.
pub(super) fn join(from: &str, path: &str) -> String {
    let mut all = Vec::from_iter(names(from));
    for name in names(path) {
        match name {
            ".." if all.last().is_some_and(|last| *last != "..") => drop(all.pop()),
            _ => all.push(name),
        }
    }
    spell(&all)
}

/// The path of a node's parent, and the node's name.
pub(super) fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or((ROOT, path))
}

/// A `NodePath` as the node that it names, and any property after that, with its colon.
pub(super) fn split_property(path: &str) -> (&str, &str) {
    path.split_at(path.find(':').unwrap_or(path.len()))
}

/// The way from one node to another.
pub(super) fn relative(from: &str, to: &str) -> String {
    let shared = names(from).zip(names(to)).take_while(|(a, b)| a == b).count();
    let up = names(from).skip(shared).map(|_| "..");
    spell(&Vec::from_iter(up.chain(names(to).skip(shared))))
}

/// What becomes of a path when a node moves from `old` to `new`, if it leads to or into that node.
pub(super) fn moved(path: &str, old: &str, new: &str) -> Option<String> {
    let rest = path.strip_prefix(old).filter(|it| it.is_empty() || it.starts_with('/'))?;
    Some(format!("{new}{rest}"))
}

/// A name without the number that Godot gives to a copy.
pub(super) fn unnumbered(name: &str) -> &str {
    let stem = name.trim_end_matches(|it: char| it.is_ascii_digit() || it == '_' || it == ' ');
    if stem.is_empty() { name } else { stem }
}
