//! Putting a level into a map: the designer's own, an emptied copy of one, or a new one.

use std::collections::BTreeMap;
use std::path::Path;

use super::additions::{add_objects, add_tileset, give_ids};
use super::cells::{Gid, LayerCells};
use super::objects::{self, ROUTE, SOLUTION, TRAIL_LAYER, TiledObject};
use super::tileset::{TiledTileset, TiledTilesets};
use super::{TiledFile, read, rebase};
use crate::formats::codecs::common::atlas::{BACKDROP_LAYER, ExportTileset};
use crate::formats::codecs::common::codec::WriteRequest;
use crate::formats::codecs::common::export::{ExportItem, ExportPlan};
use crate::formats::codecs::common::parsed::{
    CellBudget, GameBinding, GridPlacement, LevelChanges, OWN_LAYER,
};
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::formats::{Error, paths};
use crate::game::{Flips, Game, TileOrigin, TilesetTile};
use crate::level::{Cell, Grid, Size, Tile};

/// The layer that new objects go in.
const OBJECT_LAYER: &str = "Objects";

/// The maps that a game was made from, which lend their tilesets and objects to new ones.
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
    let lend = |path: &Path| {
        let file = TiledFile::open(path, "map", request.files).ok()?;
        Some(SourceMap { tilesets: TiledTilesets::of(&file).ok()?, file })
    };
    // A game with a reading has only roles for tiles, which no designer's tileset can spell.
    let sources = if game.reading().is_some() { &[][..] } else { &request.game_sources };
    let lenders: Vec<_> = sources.iter().filter_map(|path| lend(path)).collect();
    let base = request.base;
    let mut map = match base {
        Some(base) => TiledFile::open(base, "map", request.files)?,
        None => blank(request, level.size(), lenders.first()),
    };
    let is_native = borrow_tilesets(&mut map, game, &lenders)?;
    let atlas = (!is_native).then(|| ExportTileset::of(game));

    let document = read::document(&map)?;
    let binding = GameBinding::new(
        &document.maps[0],
        &document.palette,
        game,
        request.options.layer.as_deref(),
    );
    let binding = binding.map_err(|fault| map.error(fault))?;
    let changes = binding.changes(level, is_native).map_err(|fault| map.error(fault))?;
    let frame = document.maps[0].layers[binding.layer].frame;

    let tilesets = TiledTilesets::of(&map)?;
    let found = objects::all(&map, &tilesets)?;
    let added = new_objects(&map, &tilesets, &found, &lenders, &changes, frame)?;
    let trails = objects::trails(request, item, frame);
    remove_objects(&mut map, &found, &changes, request);

    match &atlas {
        Some(atlas) => draw_with_atlas(&mut map, binding.layer, atlas, request, item, path, plan)?,
        None => repaint(&mut map, binding.layer, |gids| {
            for &(cell, tile) in &changes.cells {
                gids[cell] = native_gid(game, tile, &tilesets).unwrap_or_default();
            }
        })?,
    }
    add_objects(&mut map, OBJECT_LAYER, added);
    add_objects(&mut map, TRAIL_LAYER, trails);
    for counter in ["nextlayerid", "nextobjectid"] {
        map.root.set(counter, map.root.get(counter).unwrap_or("1").to_owned());
    }
    give_ids(&mut map.root);
    Ok(map)
}

/// A map with one empty layer. Of a lender it keeps the size of a cell and the background.
fn blank<'a>(
    request: &WriteRequest<'a>,
    size: Size,
    lender: Option<&SourceMap<'_>>,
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
    match lender {
        Some(SourceMap { file, .. }) => {
            for key in ["renderorder", "tilewidth", "tileheight", "backgroundcolor", "class"] {
                file.root.get(key).into_iter().for_each(|value| root.set(key, value));
            }
        }
        None => root.set("backgroundcolor", String::from(game.art().background())),
    }
    let source = game.definition().source.as_ref().filter(|_| lender.is_some());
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

fn native_gid(game: &Game, tile: Tile, tilesets: &TiledTilesets) -> Option<Gid> {
    match game.origin(tile)? {
        TileOrigin::Tiled(tile) => tilesets.gid(tile),
        TileOrigin::Empty | TileOrigin::Object(_) => Some(Gid(0)),
        _ => None,
    }
}

/// Gives a map the tilesets of the game's own maps, and says whether it can spell every tile.
fn borrow_tilesets(
    map: &mut TiledFile<'_>,
    game: &Game,
    lenders: &[SourceMap<'_>],
) -> Result<bool, Error> {
    let (mut grown, mut tilesets) = (map.clone(), TiledTilesets::of(map)?);
    for lender in lenders {
        for tileset in &lender.tilesets.0 {
            if tilesets.named(&tileset.name).is_none() {
                let mut reference = tileset.reference.clone();
                rebase(&mut reference, &lender.file.folder(), &map.folder());
                add_tileset(&mut grown, reference, tilesets.next_gid());
                tilesets = TiledTilesets::of(&grown)?;
            }
        }
    }
    let is_native = game.tiles().all(|tile| native_gid(game, tile, &tilesets).is_some());
    if is_native {
        *map = grown;
    }
    Ok(is_native)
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
fn draw_with_atlas(
    map: &mut TiledFile<'_>,
    layer: usize,
    atlas: &ExportTileset<'_>,
    request: &WriteRequest<'_>,
    item: &ExportItem,
    path: &Path,
    plan: &mut ExportPlan,
) -> Result<(), Error> {
    let (game, tiles, tilesets) = (request.game, item.level().tiles(), TiledTilesets::of(map)?);
    let first_gid = tilesets.named(&atlas.name()).map(|tileset| tileset.first_gid);
    if first_gid.is_none() {
        let image = paths::folder_of(path).join(atlas.name()).with_added_extension("png");
        plan.share(&image, atlas.png().map_err(|fault| fault.in_file(&image))?);
        let mut tileset = TiledTileset::of_atlas(atlas, game);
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
    repaint(map, layer, |gids| *gids = draw(&|cell| atlas.tile_at(cell, tiles)))?;
    // Only a new map is sure to have nothing of its own behind the level.
    if request.base.is_none() && atlas.has_backdrop() {
        let backdrop = tile_layer(BACKDROP_LAYER, draw(&|cell| atlas.backdrop_at(cell, tiles)));
        map.root.children.insert(map.root.children.len() - 1, backdrop);
    }
    Ok(())
}

/// Each new object is a copy of the first of its kind in the map or a lender, or else a point.
fn new_objects(
    map: &TiledFile<'_>,
    tilesets: &TiledTilesets,
    found: &[TiledObject],
    lenders: &[SourceMap<'_>],
    changes: &LevelChanges,
    frame: GridPlacement,
) -> Result<Vec<XmlElement>, Error> {
    let mut models: BTreeMap<TileOrigin, (XmlElement, &TiledObject)> = BTreeMap::new();
    let lent = lenders.iter().map(|lender| objects::all(&lender.file, &lender.tilesets));
    let lent: Vec<_> = lent.collect::<Result<_, _>>()?;
    let owners =
        lenders.iter().zip(&lent).map(|(from, all)| (&from.file, &from.tilesets, &all[..]));
    for (file, own_tilesets, objects) in [(map, tilesets, found)].into_iter().chain(owners) {
        for object in objects {
            models.entry(object.swatch.origin.clone()).or_insert_with(|| {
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
        // A stretch of spikes, say, which must now cover only its cell.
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

/// Removes the objects that the level has lost, and the trails that are about to be drawn anew.
fn remove_objects(
    map: &mut TiledFile<'_>,
    found: &[TiledObject],
    changes: &LevelChanges,
    request: &WriteRequest<'_>,
) {
    let counted = found.iter().filter(|object| !object.is_trail()).enumerate();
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
