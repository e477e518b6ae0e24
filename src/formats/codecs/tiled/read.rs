//! Reading a map's tree as layers of tiles and a list of objects.

use rustc_hash::FxHashMap;

use super::TiledFile;
use super::cells::LayerCells;
use super::objects::{self, ROUTE};
use super::tileset::{TiledTilesets, colour};
use crate::formats::codecs::common::parsed::{
    CellBudget, GridPlacement, ParsedFile, ParsedLayer, ParsedLevel, ParsedObject, try_map,
};
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::formats::paths::{self, UniqueNames};
use crate::formats::{Error, Fault, Format};

/// Its layers and objects come in the order of [`TiledFile::layers`] and [`objects::all`].
pub(super) fn document(file: &TiledFile<'_>) -> Result<ParsedFile, Error> {
    let cell_size = cell_size(&file.root).map_err(|fault| file.error(fault))?;
    let tilesets = TiledTilesets::of(file)?;
    let mut document = ParsedFile::new(&file.path, Format::Tmx);
    let background = file.root.get("backgroundcolor").and_then(colour);
    let mut map =
        ParsedLevel { name: paths::stem(&file.path), background, ..ParsedLevel::default() };

    let (mut budget, mut names) = (CellBudget::default(), UniqueNames::default());
    let mut known = FxHashMap::default();
    for placed in file.layers("layer")? {
        let name = placed.element.get("name").filter(|name| !name.is_empty());
        let name = names.claim(name.unwrap_or("Layer"), ' ');
        let in_layer = |fault: Fault| file.error(fault.within(format_args!("layer {name:?}")));
        let LayerCells { origin, gids, .. } =
            LayerCells::read(placed.element, &file.root, &mut budget).map_err(in_layer)?;
        let tile_kind = |gid| {
            known.entry(gid).or_insert_with(|| document.kinds.add(tilesets.tile_kind(gid))).clone()
        };
        let cells = try_map(&gids, tile_kind).map_err(in_layer)?;
        let frame = GridPlacement {
            left: placed.offset.0 + f64::from(origin.x) * cell_size.0,
            top: placed.offset.1 + f64::from(origin.y) * cell_size.1,
            cell_width: cell_size.0,
            cell_height: cell_size.1,
        };
        let (is_hidden, line) = (placed.is_hidden, placed.element.line);
        map.layers.push(ParsedLayer { name, cells, frame, is_hidden, is_int_grid: false, line });
    }

    let likeliest = map.layers.iter().max_by_key(|layer| layer.likelihood(&document.kinds));
    for found in objects::all(file, &tilesets)? {
        if let Some(layer) = likeliest.filter(|_| found.is(ROUTE)) {
            let route =
                objects::route(&found.element, found.position, layer.frame, layer.cells.size());
            map.route = route.map_err(|fault| file.error(fault))?;
        }
        if !found.is_path_polyline() {
            let tile_kind =
                document.kinds.add(found.tile_kind).map_err(|fault| file.error(fault))?;
            map.objects.push(ParsedObject { tile_kind, bounds: found.bounds });
        }
    }
    document.maps.push(map);
    Ok(document)
}

pub(super) fn cell_size(map: &XmlElement) -> Result<(f64, f64), Fault> {
    if let Some(other) = map.get("orientation").filter(|&kind| kind != "orthogonal") {
        return Err(map.fault(format!("this map is {other}; Waytile reads only orthogonal maps")));
    }
    let side = |key| map.required::<std::num::NonZeroU16>(key).map(|side| f64::from(side.get()));
    Ok((side("tilewidth")?, side("tileheight")?))
}
