//! Maps whose tilesets or images have moved: reading them meanwhile, and pointing them to the new place.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::file::Disk;
use super::snapshot::DiskSnapshot;
use super::{corpus, level_files};
use crate::formats::codecs::common::export::ExportPlan;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::formats::{Error, IfExists, paths};
use crate::game::Game;
use crate::map::Map;

const TILESET_EXTENSIONS: [&str; 3] = ["tsx", "tsj", "json"];

/// Some levels, and the files that they depend on.
#[derive(Debug, Default)]
pub(crate) struct LevelsWithFiles {
    pub levels: corpus::LoadedLevels,
    /// The maps, tilesets, templates and external levels that were read.
    pub files: BTreeSet<PathBuf>,
    pub images: BTreeSet<PathBuf>,
    /// The tilesets and images that are not where the files say.
    pub missing: BTreeSet<PathBuf>,
}

/// Reads levels as [`corpus::load`] does, but with a placeholder for each tileset that is missing.
pub(crate) fn load_leniently(path: &Path, game: &Game) -> Result<LevelsWithFiles, Error> {
    let reader = LenientDisk::default();
    let levels = corpus::load_from(path, game, None, &reader)?;
    let mut files = reader.0.into_inner();
    files.extend(
        levels.examples.iter().map(|(path, _)| paths::absolute(level_files::split(path).0)),
    );
    let maps = levels.examples.iter().filter_map(|(_, example)| example.map.as_deref());
    let images = BTreeSet::from_iter(
        maps.flat_map(Map::images).filter_map(|it| it.source.file().map(Path::to_owned)),
    );
    files.retain(|it| !images.contains(it));
    let missing = files.iter().chain(&images).filter(|it| !Disk.is_file(it)).cloned().collect();
    Ok(LevelsWithFiles { levels, files, images, missing })
}

impl LevelsWithFiles {
    /// Corrects the files that name a missing one, and gives them. Other missing files that have moved
    /// to the same folder are corrected too. Nothing changes but those paths.
    pub fn relocate(&self, missing: &Path, found: &Path) -> Result<Vec<PathBuf>, Error> {
        let beside =
            |other: &PathBuf| Some((other.clone(), found.with_file_name(other.file_name()?)));
        let mut moves = BTreeMap::from_iter(
            self.missing.iter().filter_map(beside).filter(|(_, new)| new.is_file()),
        );
        moves.insert(missing.to_owned(), found.to_owned());
        let (mut plan, files) = (ExportPlan::default(), DiskSnapshot::default());
        for path in self.files.iter().filter(|it| it.is_file()) {
            let Ok(text) = String::from_utf8(files.read(path)?) else { continue };
            let corrected = with_moves(&text, &paths::folder_of(path), &moves);
            if corrected != text {
                plan.add(path, corrected);
            }
        }
        if plan.files.is_empty() {
            return Err(Error::new(missing, "no file that can be corrected names it"));
        }
        files.record_in(&mut plan);
        plan.write(IfExists::Replace)?;
        Ok(plan.files.into_iter().map(|it| it.path).collect())
    }
}

/// The text of an XML or a JSON file in a folder, with new paths in place of some in double quotes.
fn with_moves(text: &str, folder: &Path, moves: &BTreeMap<PathBuf, PathBuf>) -> String {
    let ampersand = if text.trim_start().starts_with('{') { "&" } else { "&amp;" };
    let corrected = |part: &str| {
        let written =
            part.contains('.').then(|| part.replace("\\/", "/").replace(ampersand, "&"))?;
        let found = moves.get(&Disk.resolve(folder, &written))?;
        Some(Disk.relative(folder, found).replace('&', ampersand))
    };
    Vec::from_iter(text.split('"').map(|part| corrected(part).unwrap_or_else(|| part.to_owned())))
        .join("\"")
}

/// The disk, on which every tileset exists. It records the files that are read.
#[derive(Default)]
struct LenientDisk(RefCell<BTreeSet<PathBuf>>);

impl FileReader for LenientDisk {
    fn read(&self, path: &Path) -> Result<Vec<u8>, Error> {
        self.0.borrow_mut().insert(path.to_owned());
        if Disk.is_file(path) || !self.is_file(path) {
            return Disk.read(path);
        }
        Ok(XmlElement::new("tileset").with("name", paths::stem(path)).print().into_bytes())
    }

    fn is_file(&self, path: &Path) -> bool {
        Disk.is_file(path) || TILESET_EXTENSIONS.iter().any(|it| paths::has_extension(path, it))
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
