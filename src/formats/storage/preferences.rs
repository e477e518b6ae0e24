//! What the editor remembers from one run to the next.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::file;
use crate::formats::{Error, Fault, IfExists};

/// How many recent files are remembered.
const MOST_RECENT: usize = 10;

/// Where the editor keeps its own files.
#[derive(Clone, Debug)]
pub(crate) struct UserFolders {
    pub preferences: PathBuf,
    pub recovery: PathBuf,
}

impl UserFolders {
    /// Everything in one folder.
    pub fn at(folder: &Path) -> Self {
        Self { preferences: folder.join("preferences.ron"), recovery: folder.join("recovery") }
    }

    /// The folder that `WAYTILE_HOME` names, or else the system's usual ones.
    pub fn of_user() -> Self {
        if let Some(folder) = std::env::var_os("WAYTILE_HOME").filter(|name| !name.is_empty()) {
            return Self::at(Path::new(&folder));
        }
        match directories::ProjectDirs::from("", "", "Waytile") {
            Some(folders) => Self {
                preferences: Self::at(folders.config_dir()).preferences,
                recovery: Self::at(folders.data_local_dir()).recovery,
            },
            None => Self::at(&std::env::temp_dir().join("waytile")),
        }
    }
}

/// The editor's settings that are the user's, and not a project's.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Preferences {
    pub theme: ThemeChoice,
    pub shows_grid: bool,
    /// Whether the level grows again as its route, sections and settings change.
    pub is_live: bool,
    pub locks_painted_tiles: bool,
    /// The overlays that were switched on or off, by name.
    pub overlays: BTreeMap<String, bool>,
    /// The files that were opened, the latest first.
    pub recent: Vec<PathBuf>,
    /// The width and the height of the window, in points.
    pub window_size: [u16; 2],
}

/// Which colours the window uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename = "Theme")]
pub(crate) enum ThemeChoice {
    Dark,
    Light,
    System,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            theme: ThemeChoice::Dark,
            shows_grid: false,
            is_live: true,
            locks_painted_tiles: true,
            overlays: BTreeMap::new(),
            recent: Vec::new(),
            window_size: [1280, 720],
        }
    }
}

impl Preferences {
    /// Reads the preferences. With no file yet, they are the defaults.
    pub fn read(path: &Path) -> Result<Self, Error> {
        if !path.exists() {
            return Ok(Self::default());
        }
        ron::from_str(&file::read_text(path)?).map_err(|error| Fault::from(error).in_file(path))
    }

    pub fn write(&self, path: &Path) -> Result<(), Error> {
        path.parent().map_or(Ok(()), file::create_folder)?;
        let text = ron::ser::to_string_pretty(self, ron::ser::PrettyConfig::new());
        let text = text.map_err(|error| Error::new(path, error))?;
        file::write(path, text.as_bytes(), IfExists::Replace)
    }

    /// Puts a file at the top of the recent ones.
    pub fn remember(&mut self, path: &Path) {
        self.recent.retain(|recent| recent != path);
        self.recent.insert(0, path.to_owned());
        self.recent.truncate(MOST_RECENT);
    }
}
