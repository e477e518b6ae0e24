//! A folder of files for one test. The unit tests use it too.

#![allow(dead_code, reason = "each test uses a part")]

use std::fs;
use std::path::PathBuf;

/// A folder to work in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    /// With the manual's LDtk project as `caves.ldtk`.
    pub fn with_caves() -> Self {
        let folder = Self::with(&[]);
        folder.write("caves.ldtk", include_bytes!("../../docs/caves/caves.ldtk"));
        folder.write("caves.png", include_bytes!("../../docs/caves/caves.png"));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }
}
