//! Writing a level that has no whole map: into one layer of the designer's map, or into a new map.

use std::collections::BTreeMap;
use std::path::Path;

use super::additions::{add_objects, add_tileset, give_ids};
use super::cells::{Gid, LayerCells};
use super::objects::{self, PATH_LAYER, ROUTE, SOLUTION, TiledObject};
use super::tileset::{TiledTileset, TiledTilesets};
use super::{TiledFile, read, rebase};
use crate::formats::codecs::common::codec::WriteRequest;
use crate::formats::codecs::common::export::{ExportItem, ExportPlan};
use crate::formats::codecs::common::export_tileset::{BACKDROP_LAYER, ExportTileset};
use crate::formats::codecs::common::parsed::{
    CellBudget, GameBinding, GridPlacement, LevelChanges, OWN_LAYER,
};
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::formats::{Error, paths};
use crate::game::{Game, TileOrigin, TilesetTile};
use crate::level::{Cell, Grid, Size, Tile};
use crate::map::Flips;

/// The layer that new objects go in.
const OBJECT_LAYER: &str = "Objects";

/// One of the maps that the game was made from. New maps copy its tilesets and objects.
struct SourceMap<'a> {
    file: TiledFile<'a>,
    tilesets: TiledTilesets,
}

/// A map that holds the item's level.
pub(super) fn map<'a>(
    request: &WriteRequest<'a>,
    item: &ExportItem,
    path: &Path,
    plan: &mut ExportPlan,
) -> Result<TiledFile<'a>, Error> {
    let (game, level) = (request.game, item.level());
    let open_source = |path: &Path| {
        let file = TiledFile::open(path, "map", request.files).ok()?;
        Some(SourceMap { tilesets: TiledTilesets::of(&file).ok()?, file })
    };
    // The tiles of a game that has a reading are roles, which are in no tileset of the designer's.
    let sources = if game.reading().is_some() { &[][..] } else { &request.game_sources };
    let source_maps: Vec<_> = sources.iter().filter_map(|path| open_source(path)).collect();
    let base = request.base;
    let mut map = match base {
        Some(base) => TiledFile::open(base, "map", request.files)?,
        None => blank(request, level.size(), source_maps.first()),
    };
    let has_designers_tiles = borrow_tilesets(&mut map, game, &source_maps)?;
    let own_art = (!has_designers_tiles).then(|| ExportTileset::of(game));

    let document = read::document(&map)?;
    let binding = GameBinding::new(
        &document.maps[0],
        &document.kinds,
        game,
        request.options.layer.as_deref(),
    );
    let binding = binding.map_err(|fault| map.error(fault))?;
    let changes = binding.changes(level, has_designers_tiles).map_err(|fault| map.error(fault))?;
    let frame = document.maps[0].layers[binding.layer].frame;

    let tilesets = TiledTilesets::of(&map)?;
    let found = objects::all(&map, &tilesets)?;
    let added = new_objects(&map, &tilesets, &found, &source_maps, &changes, frame)?;
    let path_polylines = objects::path_polylines(request, item, frame);
    remove_objects(&mut map, &found, &changes, request);

    match &own_art {
        Some(own_art) => {
            draw_with_own_art(&mut map, binding.layer, own_art, request, item, path, plan)?;
        }
        None => repaint(&mut map, binding.layer, |gids| {
            for &(cell, tile) in &changes.cells {
                gids[cell] = designers_gid(game, tile, &tilesets).unwrap_or_default();
            }
        })?,
    }
    add_objects(&mut map, OBJECT_LAYER, added);
    add_objects(&mut map, PATH_LAYER, path_polylines);
    for counter in ["nextlayerid", "nextobjectid"] {
        map.root.set(counter, map.root.get(counter).unwrap_or("1").to_owned());
    }
    give_ids(&mut map.root);
    Ok(map)
}

/// A map with one empty layer. It takes the size of a cell and the background from any source map.
fn blank<'a>(
    request: &WriteRequest<'a>,
    size: Size,
    source_map: Option<&SourceMap<'_>>,
) -> TiledFile<'a> {
    let WriteRequest { game, path, files, .. } = *request;
    let mut root =
        (XmlElement::new("map").with("version", "1.10").with("orientation", "orthogonal"))
            .with("renderorder", "right-down")
            .with("width", size.width)
            .with("height", size.height)
            .with("tilewidth", game.art().tile_size())
            .with("tileheight", game.art().tile_size())
            .with("infinite", 0);
    match source_map {
        Some(SourceMap { file, .. }) => {
            for key in ["renderorder", "tilewidth", "tileheight", "backgroundcolor", "class"] {
                file.root.get(key).into_iter().for_each(|value| root.set(key, value));
            }
        }
        None => root.set("backgroundcolor", String::from(game.art().background())),
    }
    let source = game.definition().source.as_ref().filter(|_| source_map.is_some());
    let name = source.and_then(|source| source.layer.as_deref()).unwrap_or(OWN_LAYER);
    root.children.push(tile_layer(name, Grid::filled(size, Gid(0))));
    TiledFile { path: path.to_owned(), root, files }
}

fn tile_layer(name: &str, gids: Grid<Gid>) -> XmlElement {
    let Size { width, height } = gids.size();
    let mut layer =
        XmlElement::new("layer").with("name", name).with("width", width).with("height", height);
    LayerCells::finite(gids).write(&mut layer);
    layer
}

fn designers_gid(game: &Game, tile: Tile, tilesets: &TiledTilesets) -> Option<Gid> {
    match game.origin(tile)? {
        TileOrigin::Tiled(tile) => tilesets.gid(tile),
        TileOrigin::Empty | TileOrigin::Object(_) => Some(Gid(0)),
        _ => None,
    }
}

/// Adds the tilesets of the source maps to a map, if it then has every tile of the game. Says
/// whether it has.
fn borrow_tilesets(
    map: &mut TiledFile<'_>,
    game: &Game,
    source_maps: &[SourceMap<'_>],
) -> Result<bool, Error> {
    let (mut grown, mut tilesets) = (map.clone(), TiledTilesets::of(map)?);
    for source_map in source_maps {
        for tileset in &source_map.tilesets.0 {
            if tilesets.named(&tileset.name).is_none() {
                let mut reference = tileset.reference.clone();
                rebase(&mut reference, &source_map.file.folder(), &map.folder());
                add_tileset(&mut grown, reference, tilesets.next_gid());
                tilesets = TiledTilesets::of(&grown)?;
            }
        }
    }
    let has_designers_tiles =
        game.tiles().all(|tile| designers_gid(game, tile, &tilesets).is_some());
    if has_designers_tiles {
        *map = grown;
    }
    Ok(has_designers_tiles)
}

/// Changes the cells of a tile layer. If that changes nothing, its data stays as it was encoded.
fn repaint(
    map: &mut TiledFile<'_>,
    layer: usize,
    paint: impl FnOnce(&mut Grid<Gid>),
) -> Result<(), Error> {
    let placed = map.layers("layer")?.swap_remove(layer);
    let cells = LayerCells::read(placed.element, &map.root, &mut CellBudget::default());
    let (mut cells, address) = (cells.map_err(|fault| map.error(fault))?, placed.address);
    let before = cells.gids.clone();
    paint(&mut cells.gids);
    if cells.gids != before {
        cells.write(map.root.at_mut(&address));
    }
    Ok(())
}

/// Draws the whole level in the game's own art, whose image goes beside the map.
fn draw_with_own_art(
    map: &mut TiledFile<'_>,
    layer: usize,
    own_art: &ExportTileset<'_>,
    request: &WriteRequest<'_>,
    item: &ExportItem,
    path: &Path,
    plan: &mut ExportPlan,
) -> Result<(), Error> {
    let (game, tiles, tilesets) = (request.game, item.level().tiles(), TiledTilesets::of(map)?);
    let first_gid = tilesets.named(&own_art.name()).map(|tileset| tileset.first_gid);
    if first_gid.is_none() {
        let image = paths::folder_of(path).join(own_art.name()).with_added_extension("png");
        plan.share(&image, own_art.png().map_err(|fault| fault.in_file(&image))?);
        let mut tileset = TiledTileset::of_own_art(own_art, game);
        rebase(&mut tileset, &paths::folder_of(path), &map.folder());
        add_tileset(map, tileset, tilesets.next_gid());
    }
    if game.tiles().any(|tile| matches!(game.origin(tile), Some(TileOrigin::Tiled(_)))) {
        plan.note("The maps that this game was made from cannot be read, so its own art is used");
    }
    let first_gid = first_gid.unwrap_or_else(|| tilesets.next_gid());
    let draw = |square: &dyn Fn(Cell) -> Option<u32>| {
        let gid = |id| Gid::new(first_gid.saturating_add(id), Flips::default());
        Grid::from_fn(tiles.size(), |cell| square(cell).map_or(Gid(0), gid))
    };
    repaint(map, layer, |gids| *gids = draw(&|cell| own_art.tile_at(cell, tiles)))?;
    // The backdrop is added only to a new map. The designer's may have its own layers behind the
    // level.
    if request.base.is_none() && own_art.has_backdrop() {
        let backdrop = tile_layer(BACKDROP_LAYER, draw(&|cell| own_art.backdrop_at(cell, tiles)));
        map.root.children.insert(map.root.children.len() - 1, backdrop);
    }
    Ok(())
}

/// The elements of the objects that are added. Each is a copy of the first of its kind in the map
/// or in a source map, or else a plain point.
fn new_objects(
    map: &TiledFile<'_>,
    tilesets: &TiledTilesets,
    found: &[TiledObject],
    source_maps: &[SourceMap<'_>],
    changes: &LevelChanges,
    frame: GridPlacement,
) -> Result<Vec<XmlElement>, Error> {
    let mut models: BTreeMap<TileOrigin, (XmlElement, &TiledObject)> = BTreeMap::new();
    let borrowed =
        source_maps.iter().map(|source_map| objects::all(&source_map.file, &source_map.tilesets));
    let borrowed: Vec<_> = borrowed.collect::<Result<_, _>>()?;
    let owners =
        source_maps.iter().zip(&borrowed).map(|(from, all)| (&from.file, &from.tilesets, &all[..]));
    for (file, own_tilesets, objects) in [(map, tilesets, found)].into_iter().chain(owners) {
        for object in objects {
            models.entry(object.tile_kind.origin.clone()).or_insert_with(|| {
                let mut element = object.element.clone();
                rebase(&mut element, &file.folder(), &map.folder());
                let tile: Option<TilesetTile> =
                    element.number("gid").ok().flatten().map(|gid| own_tilesets.tile(Gid(gid)));
                tile.and_then(|tile| tilesets.gid(&tile)).inspect(|gid| element.set("gid", gid.0));
                (element, object)
            });
        }
    }
    let place = |(cell, kind): &(Cell, String)| {
        let Some((element, model)) = models.get(&TileOrigin::Object(kind.clone())) else {
            let (x, y) = frame.middle_of(*cell);
            let point = XmlElement::new("object").with("name", kind).with("type", kind);
            return point.with("x", x).with("y", y).holding([XmlElement::new("point")]);
        };
        copy_into(*cell, element.clone(), model, frame)
    };
    Ok(changes.added.iter().map(place).collect())
}

/// A copy of a model object that stands in a cell.
fn copy_into(
    cell: Cell,
    mut element: XmlElement,
    model: &TiledObject,
    frame: GridPlacement,
) -> XmlElement {
    element.unset("id");
    // References to other objects mean nothing in a copy.
    element.visit(&mut |part| part.children.retain(|child| child.get("type") != Some("object")));
    let is_area =
        element.get("gid").or(element.get("template")).is_none() && model.bounds.height > 0.0;
    let (bounds, position) = if is_area && frame.cover_of(model.bounds).size().area() > 1 {
        // The model covers several cells, as a row of spikes does. The copy must cover only one.
        element.children.retain(|child| child.name == "properties");
        element.unset("rotation");
        element = element.with("width", frame.cell_width).with("height", frame.cell_height);
        (frame.standing_in(cell, frame.cell_width, frame.cell_height), (0.0, 0.0))
    } else {
        let anchor = (model.position.0 - model.bounds.left, model.position.1 - model.bounds.top);
        (frame.standing_in(cell, model.bounds.width, model.bounds.height), anchor)
    };
    element.with("x", bounds.left + position.0).with("y", bounds.top + position.1)
}

/// Removes the objects that are no longer in the level, and the route and solution that are out of
/// date.
fn remove_objects(
    map: &mut TiledFile<'_>,
    found: &[TiledObject],
    changes: &LevelChanges,
    request: &WriteRequest<'_>,
) {
    let counted = found.iter().filter(|object| !object.is_path_polyline()).enumerate();
    let lost = counted.filter(|(number, _)| changes.removed.binary_search(number).is_ok());
    let is_stale = |object: &&TiledObject| {
        let solves_no_more = request.options.solution || !changes.cells.is_empty();
        (object.is(ROUTE) && request.options.route) || (object.is(SOLUTION) && solves_no_more)
    };
    let gone = lost.map(|(_, object)| object).chain(found.iter().filter(is_stale));
    let mut addresses: Vec<_> = gone.filter_map(|object| object.address.split_last()).collect();
    // From the back, so that no removal moves an object that is still to be removed.
    addresses.sort_by_key(|&(&position, _)| std::cmp::Reverse(position));
    for (&position, layer) in addresses {
        map.root.at_mut(layer).children.remove(position);
    }
}
