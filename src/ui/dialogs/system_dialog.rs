//! The system's own file dialog, which some Linux desktops lack.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::editor::files::path_request::{PathKind, PathRequest};

/// With no dialog to show, rfd answers as if Cancel were pressed. An answer that comes sooner than
/// this is taken to mean that. More allows for a busy machine, but may mistake a quick Escape.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);

#[derive(Debug, PartialEq, Eq)]
pub enum DialogAnswer {
    Chosen(PathBuf),
    Cancelled,
    NoDialog,
}

impl DialogAnswer {
    fn of(path: Option<PathBuf>, wait: Duration) -> Self {
        match path {
            Some(path) => Self::Chosen(path),
            None if wait < QUICKEST_CANCEL => Self::NoDialog,
            None => Self::Cancelled,
        }
    }
}

/// Shows the dialog, and blocks until it closes.
pub fn ask(request: &PathRequest, folder: &Path, name: Option<String>) -> DialogAnswer {
    let opened = Instant::now();
    let dialog = rfd::FileDialog::new().set_title(request.title()).set_directory(folder);
    let path = match request.kind() {
        PathKind::File(extensions) => dialog
            .add_filter(extensions.join(", "), extensions)
            .add_filter("All files", &["*"])
            .pick_file(),
        PathKind::NewFile(extension) => dialog
            .add_filter(extension, &[extension])
            .set_file_name(name.unwrap_or_default())
            .save_file(),
        PathKind::Folder => dialog.pick_folder(),
    };
    DialogAnswer::of(path, opened.elapsed())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_cancel_too_quick_for_a_person_means_that_there_is_no_dialog() {
        let (at_once, later) = (Duration::from_millis(20), Duration::from_secs(1));
        assert_eq!(DialogAnswer::of(None, at_once), DialogAnswer::NoDialog);
        assert_eq!(DialogAnswer::of(None, later), DialogAnswer::Cancelled);
        assert_eq!(DialogAnswer::of(Some("a".into()), at_once), DialogAnswer::Chosen("a".into()));
    }
}
