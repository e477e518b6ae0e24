//! Levels that are edited in their own Tiled or LDtk files, which that editor may change meanwhile.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::export::{Export, ExportItem, ExportOptions};
use super::file::Disk;
use super::lock::FolderLock;
use super::{level_files, moved};
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::{Error, Format, IfExists, paths};
use crate::game::Game;
use crate::generate::Example;
use crate::map::{Map, Tileset};
use crate::project::{LevelHash, ProjectLevel};

/// What each level that was opened from a map was like when it last agreed with its file, by its source.
pub(crate) type SyncedMaps = BTreeMap<PathBuf, SyncedMap>;

/// Hashes of a level on both sides. They differ once a generated map has been saved, since that reads
/// back with other ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct SyncedMap {
    pub on_disk: LevelHash,
    in_editor: LevelHash,
}

/// How a level's file differs from what it last was.
#[derive(Debug)]
pub(crate) enum DiskChange {
    /// Only the tilesets do. This is the editor's map with the new ones.
    Tilesets(Arc<Map>),
    /// The file holds this level now. It `conflicts` if the editor's has changed too.
    Level { level: Box<ProjectLevel>, synced: SyncedMap, conflicts: bool },
}

impl SyncedMap {
    /// For a level that has just been read from its file.
    pub fn of(level: &ProjectLevel) -> Self {
        let hash = hash_of(level);
        Self { on_disk: hash, in_editor: hash }
    }

    /// Whether a level has changed in the editor.
    pub fn is_edited(self, level: &ProjectLevel) -> bool {
        self.in_editor != hash_of(level)
    }
}

/// The levels at a path, each with its source.
pub(crate) fn read(path: &Path, game: &Game) -> Result<Vec<ProjectLevel>, Error> {
    let examples = moved::load_leniently(path, game)?.levels.examples.into_iter();
    Ok(examples
        .map(|(source, it)| ProjectLevel::from(it).read_from(paths::absolute(&source)))
        .collect())
}

/// What has changed on the disk for each of some levels, by its source. One that is gone from its
/// file has no change: saving puts it back.
pub(crate) fn changes(
    levels: &[ProjectLevel],
    synced: &SyncedMaps,
    game: &Game,
) -> Result<Vec<(PathBuf, DiskChange)>, Error> {
    let mut found = Vec::new();
    for file in files_of(levels).into_iter().filter(|it| Disk.is_file(it)) {
        for theirs in read(file, game)? {
            let own = levels.iter().find(|it| it.source == theirs.source);
            let Some((source, own)) = theirs.source.clone().zip(own) else { continue };
            let (Some(&was), now) = (synced.get(&source), SyncedMap::of(&theirs)) else { continue };
            if was.on_disk != now.on_disk {
                let conflicts = was.is_edited(own) && now.is_edited(own);
                found.push((
                    source,
                    DiskChange::Level { level: Box::new(theirs), synced: now, conflicts },
                ));
            } else if let Some(map) =
                own.map.as_ref().zip(theirs.map).and_then(|(own, new)| with_tilesets_of(own, &new))
            {
                found.push((source, DiskChange::Tilesets(Arc::new(map))));
            }
        }
    }
    Ok(found)
}

/// Writes some levels into their own files, each file whole or not at all. Gives what they are like on
/// both sides then, and any notes.
pub(crate) fn write(
    levels: &[ProjectLevel],
    as_read: &SyncedMaps,
    game: &Game,
) -> Result<(SyncedMaps, Vec<String>), Error> {
    let (mut synced, mut notes) = (SyncedMaps::new(), Vec::new());
    for file in files_of(levels) {
        let own = Vec::from_iter(levels.iter().filter(|it| file_of(it) == Some(file)));
        let items = Vec::from_iter(own.iter().map(|&it| ExportItem {
            source: it.source.clone(),
            source_hash: it.source.as_ref().and_then(|it| as_read.get(it)).map(|it| it.on_disk),
            ..Example::from(it.clone()).into()
        }));
        // A new map is written from the file of its example. If that has gone, its own will do.
        let lacks_example = own.iter().flat_map(|it| &it.map).any(|map| !Disk.is_file(&map.file));
        let options = ExportOptions {
            base: lacks_example.then(|| file.to_owned()),
            ..ExportOptions::default()
        };
        let format = level_files::file_of(file)
            .map(|it| it.1)
            .or_else(|error| Format::of_new_file(file).ok_or(error))?;
        let lock = FolderLock::of(file);
        let plan = Export { game, format, options: &options }.to_file(&items, file)?;
        plan.write_holding(&lock, IfExists::Replace)?;
        notes.extend(plan.notes);
        for written in read(file, game)? {
            if let Some(level) = own.iter().find(|it| it.source == written.source) {
                let both = SyncedMap { on_disk: hash_of(&written), in_editor: hash_of(level) };
                synced.extend(written.source.map(|source| (source, both)));
            }
        }
    }
    Ok((synced, notes))
}

/// The Tiled or LDtk file that a level is from.
pub(crate) fn file_of(level: &ProjectLevel) -> Option<&Path> {
    file_in(level.source.as_ref()?)
}

/// The file in a level's source, going by the extensions. The source of a level of an LDtk project
/// is the project's path, followed by the level's name.
pub(crate) fn file_in(source: &Path) -> Option<&Path> {
    let is_of_levels =
        |path: &&Path| Format::input_extensions().iter().any(|it| paths::has_extension(path, it));
    source.ancestors().take(2).find(is_of_levels)
}

fn files_of(levels: &[ProjectLevel]) -> BTreeSet<&Path> {
    levels.iter().filter_map(file_of).collect()
}

/// A map with another's versions of its tilesets, if any is new.
fn with_tilesets_of(own: &Map, new: &Map) -> Option<Map> {
    let newer = |(position, old): (usize, &Arc<Tileset>)| {
        let in_place =
            new.tilesets.get(position).filter(|it| it.name == old.name || old.is_placeholder());
        let found = in_place.or_else(|| new.tilesets.iter().find(|it| it.is_same_as(old)));
        Arc::clone(found.filter(|it| !it.is_placeholder()).unwrap_or(old))
    };
    let tilesets = Vec::from_iter(own.tilesets.iter().enumerate().map(newer));
    (tilesets != own.tilesets).then(|| Map { tilesets, ..own.clone() })
}

fn hash_of(level: &ProjectLevel) -> LevelHash {
    LevelHash::of(&level.level, level.map.as_deref())
}
