//! The disk as it was when each file was first read.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file::Disk;
use crate::formats::Error;
use crate::formats::codecs::common::export::ExportPlan;
use crate::formats::codecs::common::reader::FileReader;

/// Reads each file once. A plan that is made through it rests on one version of each, and can tell
/// when it is written whether any has changed since.
#[derive(Default)]
pub(super) struct DiskSnapshot(RefCell<BTreeMap<PathBuf, Arc<[u8]>>>);

impl DiskSnapshot {
    /// Tells a plan what the files that it is to replace were like.
    pub fn record_in(self, plan: &mut ExportPlan) {
        let mut read = self.0.into_inner();
        let replaced =
            plan.files.iter().filter_map(|it| read.remove_entry(&Disk.real_path(&it.path)));
        plan.as_read = replaced.collect();
    }
}

impl FileReader for DiskSnapshot {
    fn read(&self, path: &Path) -> Result<Vec<u8>, Error> {
        let real = self.real_path(path);
        if let Some(bytes) = self.0.borrow().get(&real) {
            return Ok(bytes.to_vec());
        }
        Disk.read(path).inspect(|bytes| drop(self.0.borrow_mut().insert(real, bytes[..].into())))
    }

    fn is_file(&self, path: &Path) -> bool {
        Disk.is_file(path)
    }

    fn exists(&self, path: &Path) -> bool {
        Disk.exists(path)
    }

    fn files_in(&self, folder: &Path) -> Vec<PathBuf> {
        Disk.files_in(folder)
    }

    fn folders_in(&self, folder: &Path) -> Vec<PathBuf> {
        Disk.folders_in(folder)
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        Disk.real_path(path)
    }
}
