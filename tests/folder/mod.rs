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

    /// With the sample Tiled project in `maps`.
    pub fn with_cavern() -> Self {
        let folder = Self::with(&[]);
        folder.copy_from("examples/cavern", "maps");
        folder
    }

    /// Copies one of the repository's folders.
    pub fn copy_from(&self, from: &str, to: &str) {
        let from = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(from);
        for file in fs::read_dir(from).unwrap().map(Result::unwrap) {
            let (from, to) = (file.path(), format!("{to}/{}", file.file_name().display()));
            match from.is_dir() {
                true => self.copy_from(from.to_str().unwrap(), &to),
                false => self.write(&to, fs::read(from).unwrap()),
            }
        }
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
