//! Following symbolic links.

use std::fs;
use std::path::{Path, PathBuf};

use crate::formats::paths;

/// A path from the root, with every link in it followed. Its last parts need not exist.
pub(super) fn real_path(path: &Path) -> PathBuf {
    let followed = |part: &Path| {
        let found = fs::canonicalize(Path::new(".").join(part)).ok()?;
        Some(paths::absolute(&found.join(path.strip_prefix(part).ok()?)))
    };
    path.ancestors().find_map(followed).unwrap_or_else(|| paths::absolute(path))
}

/// Where a chain of symbolic links ends, though nothing may be there yet.
pub(super) fn link_target(path: &Path) -> PathBuf {
    /// Linux gives up after as many, which ends a circle of links.
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last().unwrap_or_default()
}
