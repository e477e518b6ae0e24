//! Maps in a game's folder and in a project: compressed JSON, in which paths are relative.

use std::collections::BTreeMap;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use crate::formats::codecs::common::export::ExportPlan;
use crate::formats::codecs::common::reader::{FileReader, MAX_FILE_BYTES};
use crate::formats::paths::{self, UniqueNames};
use crate::formats::{Error, Fault};
use crate::level::Size;
use crate::map::{Image, ImageSource, LayerContent, Map, Tileset};

/// Where a game's folder has its copies of images.
const IMAGE_FOLDER: &str = "images";

/// Some maps as they are stored, with each tileset once and every path relative.
#[derive(Default, Serialize, Deserialize)]
#[serde(expecting = "struct Packed")]
struct PackedMaps {
    /// Each tileset once.
    tilesets: Vec<Tileset>,
    /// Each map without its tilesets, and their positions in that list.
    maps: Vec<(Map, Vec<usize>)>,
    /// The copy of each image, to use if the image itself has gone.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    copies: BTreeMap<PathBuf, PathBuf>,
}

/// A map as one line of text, for a file in this folder.
pub(crate) fn pack(map: &Map, folder: &Path) -> Result<String, Fault> {
    Ok(STANDARD.encode(PackedMaps::of([map], folder).to_bytes()?))
}

/// The map that [`pack`] made this text of.
pub(crate) fn unpack(text: &str, folder: &Path) -> Result<Map, Fault> {
    let packed = PackedMaps::from_bytes(&STANDARD.decode(text).map_err(damaged)?)?;
    // A map in a project has no copies of its images to fall back on.
    packed.into_maps(folder, |_| true)?.pop().ok_or_else(|| damaged("there is no map"))
}

/// Plans the file of a game's example maps, and a copy of each image that they use.
pub(crate) fn plan_examples(
    maps: &[Arc<Map>],
    path: &Path,
    files: &dyn FileReader,
    plan: &mut ExportPlan,
) -> Result<(), Error> {
    let folder = paths::folder_of(path);
    let mut packed = PackedMaps::of(maps.iter().map(|map| &**map), &folder);
    let (mut names, mut copies) = (UniqueNames::default(), BTreeMap::new());
    packed.for_each_image(&mut |written| {
        let image = paths::resolve(&folder, &written.to_string_lossy());
        let is_new = !copies.contains_key(written) && files.is_file(&image);
        let Some(bytes) = is_new.then(|| files.read(&image).ok()).flatten() else { return };
        // A copy keeps its file name, because tilesets are recognised by that. A second image of
        // the same name goes in a numbered folder.
        let name = image.file_name().unwrap_or_default().to_string_lossy();
        let unique = names.claim(&name, '/');
        let number = unique.split_once('/').map_or("", |(_, number)| number);
        let copy = Path::new(IMAGE_FOLDER).join(number).join(&*name);
        plan.share(&folder.join(&copy), bytes);
        copies.insert(written.clone(), paths::relative(&folder, &folder.join(copy)).into());
    });
    plan.add(
        path,
        PackedMaps { copies, ..packed }.to_bytes().map_err(|fault| fault.in_file(path))?,
    );
    Ok(())
}

/// The maps that [`plan_examples`] saved.
pub(crate) fn load_examples(path: &Path, files: &dyn FileReader) -> Result<Vec<Arc<Map>>, Error> {
    let packed = PackedMaps::from_bytes(&files.read(path)?);
    let maps = packed
        .and_then(|packed| packed.into_maps(&paths::folder_of(path), |image| files.is_file(image)));
    Ok(maps.map_err(|fault| fault.in_file(path))?.into_iter().map(Arc::new).collect())
}

impl PackedMaps {
    fn of<'a>(maps: impl IntoIterator<Item = &'a Map>, folder: &Path) -> Self {
        let mut packed = Self::default();
        for map in maps {
            let position = |tileset: &Arc<Tileset>| {
                let known = packed.tilesets.iter().position(|known| *known == **tileset);
                known.unwrap_or_else(|| {
                    packed.tilesets.push(Tileset::clone(tileset));
                    packed.tilesets.len() - 1
                })
            };
            let positions = map.tilesets.iter().map(position).collect();
            let file = paths::relative(folder, &map.file).into();
            packed.maps.push((Map { file, tilesets: Vec::new(), ..map.clone() }, positions));
        }
        packed.for_each_image(&mut |path| *path = paths::relative(folder, path).into());
        packed
    }

    /// `is_there` says whether an image still exists. If not, its copy is used.
    fn into_maps(
        mut self,
        folder: &Path,
        is_there: impl Fn(&Path) -> bool,
    ) -> Result<Vec<Map>, Fault> {
        let resolve = |written: &Path| paths::resolve(folder, &written.to_string_lossy());
        let (copies, mut found) = (std::mem::take(&mut self.copies), BTreeMap::new());
        self.for_each_image(&mut |path| {
            let find = |written: &PathBuf| match copies.get(written) {
                Some(copy) if !is_there(&resolve(written)) => resolve(copy),
                _ => resolve(written),
            };
            *path = found.entry(path.clone()).or_insert_with_key(find).clone();
        });
        let tilesets: Vec<_> = self.tilesets.into_iter().map(Arc::new).collect();
        let whole = |(map, positions): (Map, Vec<usize>)| {
            let own = positions.iter().map(|&position| tilesets.get(position).cloned());
            let tilesets = own.collect::<Option<_>>().filter(|_| has_valid_sizes(&map));
            let tilesets = tilesets.ok_or_else(|| damaged("a size or a tileset is wrong"))?;
            Ok(Map { file: resolve(&map.file), tilesets, ..map })
        };
        self.maps.into_iter().map(whole).collect()
    }

    fn for_each_image(&mut self, change: &mut impl FnMut(&mut PathBuf)) {
        let mut visit = |image: &mut Image| {
            if let ImageSource::File(path) = &mut image.source {
                change(path);
            }
        };
        for tileset in &mut self.tilesets {
            tileset.sheet.iter_mut().for_each(|sheet| visit(&mut sheet.image));
            let parts = tileset.tiles.values_mut().flat_map(|tile| &mut tile.image);
            parts.for_each(|part| visit(&mut part.image));
        }
        for layer in self.maps.iter_mut().flat_map(|(map, _)| &mut map.layers) {
            match &mut layer.content {
                LayerContent::Image { image: Some(image), .. } => visit(image),
                LayerContent::Objects(objects) => {
                    let parts = objects.iter_mut().flat_map(|object| &mut object.picture);
                    parts.for_each(|part| visit(&mut part.image));
                }
                _ => {}
            }
        }
    }

    fn to_bytes(&self) -> Result<Vec<u8>, Fault> {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::new(3));
        let json = serde_json::to_vec(self)?;
        encoder.write_all(&json).and_then(|()| encoder.finish()).map_err(Fault::new)
    }

    fn from_bytes(bytes: &[u8]) -> Result<Self, Fault> {
        let mut json = Vec::new();
        let mut reader = flate2::read::GzDecoder::new(bytes).take(4 * MAX_FILE_BYTES);
        reader.read_to_end(&mut json).map_err(damaged)?;
        serde_json::from_slice(&json).map_err(damaged)
    }
}

fn has_valid_sizes(map: &Map) -> bool {
    let is_cell =
        |Size { width, height }| [width, height].iter().all(|it| (1..=65_535).contains(it));
    Size::checked(map.size.width.into(), map.size.height.into()).is_ok()
        && is_cell(map.cell_size)
        && map.layers.iter().all(|layer| is_cell(layer.cell_size))
}

fn damaged(cause: impl std::fmt::Display) -> Fault {
    Fault::new(format!("its copy of a map is damaged ({cause})"))
}
