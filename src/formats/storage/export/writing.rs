//! Putting the files of a plan on the disk.

use std::collections::BTreeSet;
use std::path::Path;

use super::ExportPlan;
use crate::formats::codecs::common::export::PlannedFile;
use crate::formats::storage::file::{self, StagedFile};
use crate::formats::storage::links::real_path;
use crate::formats::storage::lock::FolderLock;
use crate::formats::{Error, IfExists, paths};

impl ExportPlan {
    /// The files that writing would replace.
    pub fn clashes(&self) -> Vec<&Path> {
        let clashing =
            self.files.iter().filter(|file| file::would_replace(&file.path) && !file.is_in_place());
        clashing.map(|file| &*file.path).collect()
    }

    /// Writes every file, or with [`IfExists::Refuse`] and a clash, none. None is replaced until all
    /// have been written beside their places, nor if one has changed since the plan was made from it.
    pub fn write(&self, if_exists: IfExists) -> Result<(), Error> {
        let Some(main) = self.in_order().last() else { return Ok(()) };
        self.write_holding(&FolderLock::of(&main.path), if_exists)
    }

    /// The same, for a caller that took the lock before it made the plan. No other run of Waytile
    /// can have come between, so what both write is kept.
    pub(crate) fn write_holding(
        &self,
        lock: &FolderLock,
        if_exists: IfExists,
    ) -> Result<(), Error> {
        if let (IfExists::Refuse, Some(path)) = (if_exists, self.clashes().first()) {
            return Err(Error::new(path, "it already exists"));
        }
        let folders =
            BTreeSet::from_iter(self.files.iter().map(|it| paths::folder_of(&real_path(&it.path))));
        folders.iter().for_each(|folder| lock.tidy(folder));
        let mut staged = Vec::new();
        for planned in self.in_order() {
            planned.path.parent().map_or(Ok(()), file::create_folder)?;
            staged.push(StagedFile::new(&planned.path, &planned.bytes)?);
        }
        // Another editor takes no lock, so this is looked at as late as can be.
        let has_changed = |(path, old): &(&_, &std::sync::Arc<[u8]>)| {
            file::read(path).is_ok_and(|now| *now != ***old)
        };
        if let Some((path, _)) =
            self.as_read.iter().map(|(path, old)| (&**path, old)).find(has_changed)
        {
            let cause = "it has changed since it was read, so nothing is written; try again";
            return Err(Error::new(path, cause));
        }
        staged.into_iter().try_for_each(|file| file.commit(if_exists))?;
        self.obsolete
            .iter()
            .filter(|path| file::exists(path))
            .try_for_each(|path| file::remove(path))?;
        self.conflict.clone().map_or(Ok(()), Err)
    }

    /// The files to write. If writing stops after any of them, what is on the disk is whole.
    pub(crate) fn in_order(&self) -> impl Iterator<Item = &PlannedFile> {
        // Shared files go first, so that no map is left naming an image that failed to be written.
        let (shared, own): (Vec<_>, Vec<_>) = self.files.iter().partition(|file| file.is_shared);
        self.interim.iter().chain(shared.into_iter().filter(|file| !file.is_in_place())).chain(own)
    }
}

impl PlannedFile {
    /// Whether it is a shared file that is on the disk already, with the same bytes.
    fn is_in_place(&self) -> bool {
        self.is_shared && file::read(&self.path).is_ok_and(|bytes| bytes == self.bytes)
    }
}
