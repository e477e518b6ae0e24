//! Writing levels that have no whole map: into the designer's project, an emptied copy of it, or a
//! new one.

mod entities;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::{Value, json};

use self::entities::{identifier_of, remove_entities};
use super::definitions::{ART_LAYER, IdAllocator, default_fields};
use super::lenient_json::{LenientJson, complete, identifier};
use super::placement::{free_place, grid_tile, writing_order};
use super::read::{self, LdtkLevelReader};
use super::{LdtkProject, levels_mut};
use crate::formats::codecs::common::codec::WriteRequest;
use crate::formats::codecs::common::export::{ExportItem, ExportPlan};
use crate::formats::codecs::common::export_tileset::{BACKDROP_LAYER, ExportTileset};
use crate::formats::codecs::common::parsed::{CellBudget, GameBinding, LevelChanges, OWN_LAYER};
use crate::formats::{Error, Fault, paths};
use crate::game::{Game, TileOrigin};
use crate::level::{Cell, Level, Size, Tile};
use crate::map::Flips;

/// What becomes of LDtk's auto-layers in a game with no reading, in words for the user.
const AUTO_LAYERS_LEFT_EMPTY: &str = "This game generates one layer, and does not run \
    LDtk's rules. In new and changed levels the auto-layers are empty; upgrade the game to fill them.";
/// The same, when the export option `redraw_auto_layers` is set.
const AUTO_LAYERS_REDRAWN: &str = "The auto-layers of new and changed levels are null, \
    which asks LDtk to draw them on opening. Until LDtk has saved the project, it fails LDtk's \
    schema and your game may not load it.";

/// The version of LDtk whose schema new parts are written in.
const SCHEMA: [u32; 3] = [1, 5, 3];
/// Before this version the schema is too different for new parts to stand beside old ones.
const FIRST_WITH_IIDS: [u32; 3] = [1, 0, 0];

/// Writes levels into the gameplay layer of a project.
struct LdtkLevelWriter<'a> {
    request: &'a WriteRequest<'a>,
    project: LdtkProject,
    ids: IdAllocator,
    /// The definition of the gameplay layer.
    layer: Value,
    /// The game's own art, unless the project has the designer's.
    own_art: Option<ExportTileset<'a>>,
    plan: &'a mut ExportPlan,
}

/// A project that holds the items' levels.
pub(super) fn project(
    request: &WriteRequest<'_>,
    items: &[ExportItem],
    path: &Path,
    plan: &mut ExportPlan,
) -> Result<LdtkProject, Error> {
    let base = request.base;
    let mut project = match base {
        Some(base) => LdtkProject::open(base, request.files)?,
        None => emptied_source(request).unwrap_or_else(|| blank(request.game, path)),
    };
    // A project that cannot be read is refused before anything is added to it.
    read::document(&project)?;
    let version = project.root.text("jsonVersion").to_owned();
    if project.is_older_than(FIRST_WITH_IIDS) {
        let cause = format!(
            "it is from LDtk {version}, whose levels this game cannot write; save it in a newer LDtk, or upgrade the game"
        );
        return Err(Error::new(&project.path, cause));
    }
    if project.is_older_than(SCHEMA) {
        plan.note(format!(
            "The project is from LDtk {version}, and gains the members that 1.5.3 requires"
        ));
    }
    let defined = definitions(&project);
    let order = writing_order(request, &project);
    let mut ids = IdAllocator::new(&project.root, items);
    for key in ["iid", "dummyWorldIid"] {
        if base.is_none() || project.root.text(key).is_empty() {
            project.root.set(key, ids.iid());
        }
    }

    let place = project.path.clone();
    let in_file = |fault: Fault| fault.in_file(&place);
    let designers = designers_layer(&project, request).cloned();
    let own_art = designers.is_none().then(|| ExportTileset::of(request.game));
    if let Some(own_art) =
        own_art.as_ref().filter(|a| project.def_named("tilesets", &identifier(&a.name())).is_none())
    {
        let image = paths::folder_of(path).join(own_art.name()).with_added_extension("png");
        plan.share(&image, own_art.png().map_err(in_file)?);
        let image = paths::relative(&project.folder(), &image);
        project.define_game(request.game, own_art, &image, &mut ids).map_err(in_file)?;
    }
    let layer =
        designers.or_else(|| project.def_named("layers", OWN_LAYER).cloned()).unwrap_or_default();
    let mut writer = LdtkLevelWriter { request, project, ids, layer, own_art, plan };
    for (at, place) in order {
        let item = &items[at];
        let name = &item.example.name;
        writer
            .put(item, place)
            .map_err(|fault| in_file(fault.within(format_args!("level {name:?}"))))?;
    }
    for added in definitions(&writer.project).difference(&defined).filter(|_| base.is_some()) {
        writer.plan.note(format!("The project gains a definition of the {added}"));
    }
    writer.project.root.set("nextUid", writer.ids.next_uid);
    complete(&mut writer.project.root, "project");
    Ok(writer.project)
}

/// What a project defines, in words like `entity "Goal"`.
fn definitions(project: &LdtkProject) -> BTreeSet<String> {
    let of_kind = |(key, noun): (&str, &'static str)| {
        project.defs(key).iter().map(move |def| format!("{noun} {:?}", def.text("identifier")))
    };
    [("entities", "entity"), ("layers", "layer"), ("tilesets", "tileset")]
        .into_iter()
        .flat_map(of_kind)
        .collect()
}

fn blank(game: &Game, path: &Path) -> LdtkProject {
    let mut root = json!({
        "__header__": {"fileType": "LDtk Project JSON", "app": "LDtk", "appVersion": "1.5.3", "schema": "https://ldtk.io/files/JSON_SCHEMA.json"},
        "defaultGridSize": game.art().tile_size(),
        "defaultLevelBgColor": String::from(game.art().background()),
    });
    complete(&mut root, "project");
    LdtkProject { path: path.to_owned(), root, external: BTreeMap::new() }
}

/// The project that the game was made from, with its definitions and none of its levels.
fn emptied_source(request: &WriteRequest<'_>) -> Option<LdtkProject> {
    let mut opened =
        request.game_sources.iter().filter_map(|path| LdtkProject::open(path, request.files).ok());
    let mut project = opened.find(|project| {
        !project.is_older_than(FIRST_WITH_IIDS) && designers_layer(project, request).is_some()
    })?;
    project.remove_levels();
    Some(project)
}

/// The project's gameplay layer, if every tile of the game is one of that layer's own values or
/// tiles.
fn designers_layer<'a>(project: &'a LdtkProject, request: &WriteRequest<'_>) -> Option<&'a Value> {
    let (game, source) = (request.game, request.game.definition().source.as_ref());
    let def =
        project.def_named("layers", request.options.layer.as_ref().or(source?.layer.as_ref())?)?;
    let is_available = |tile| match game.origin(tile) {
        Some(TileOrigin::Empty | TileOrigin::Object(_)) => true,
        Some(TileOrigin::IntGrid(layer, _)) => {
            def["__type"] == "IntGrid" && def["identifier"] == **layer
        }
        Some(TileOrigin::Ldtk(tile)) => {
            def["__type"] == "Tiles" && project.def_named("tilesets", &tile.tileset).is_some()
        }
        _ => false,
    };
    game.tiles().all(is_available).then_some(def)
}

impl LdtkLevelWriter<'_> {
    /// Puts a level in the place of the one that has this number, or else adds it.
    fn put(&mut self, item: &ExportItem, place: Option<usize>) -> Result<(), Fault> {
        let (name, level) = (identifier(&item.example.name), item.level());
        let number = match place {
            Some(number) => number,
            None => self.add_level(&name, level.size())?,
        };
        let mut reader = LdtkLevelReader::new(&self.project);
        let map = reader.map(self.project.levels().nth(number).unwrap_or(&Value::Null))?;
        let layer = Some(self.layer.text("identifier"));
        let binding = GameBinding::new(&map, &reader.kinds, self.request.game, layer)?;
        let (changes, frame) =
            (binding.changes(level, self.own_art.is_none())?, map.layers[binding.layer].frame);

        let mut json = levels_mut(&mut self.project.root).swap_remove(number).take();
        remove_entities(&mut json, &changes);
        self.paint(&mut json, level, &changes)?;
        *levels_mut(&mut self.project.root).swap_remove(number) = json;
        changes.added.iter().try_for_each(|(cell, kind)| {
            self.add_entity(number, *cell, &identifier_of(kind), frame)
        })
    }

    /// Adds an empty level to the first world, to the right of the rest, and gives its number.
    fn add_level(&mut self, name: &str, size: Size) -> Result<usize, Fault> {
        let (project, side) = (&mut self.project, self.layer.int("gridSize").max(1));
        let (x, y) = free_place(project.first_world(), side);
        let mut level = json!({
            "identifier": project.free_name(name), "iid": self.ids.iid(), "uid": self.ids.uid(),
            "worldX": x, "worldY": y, "pxWid": side * i64::from(size.width), "pxHei": side * i64::from(size.height),
            "__bgColor": project.root["defaultLevelBgColor"], "fieldInstances": default_fields(project.defs("levelFields")),
        });
        let mut budget = CellBudget::default();
        let layers = project
            .defs("layers")
            .iter()
            .map(|def| project.empty_layer(def, &level, &mut self.ids, &mut budget));
        let layers: Vec<_> = layers.collect::<Result<_, _>>()?;
        level.set("layerInstances", layers);
        Ok(project.add_level(level))
    }

    fn paint(
        &mut self,
        json: &mut Value,
        level: &Level,
        changes: &LevelChanges,
    ) -> Result<(), Fault> {
        let uid = self.layer["uid"].clone();
        for layer in json.list_mut("layerInstances") {
            let def = self.project.def("layers", &layer["layerDefUid"]).unwrap_or(&Value::Null);
            let is_gameplay = def["uid"] == uid;
            if is_gameplay && layer["__type"] == "IntGrid" {
                let mut values = read::int_grid(layer, level.size())?;
                changes.cells.iter().for_each(|&(cell, tile)| values[cell] = self.value_of(tile));
                layer.set("intGridCsv", values.values());
                layer.as_object_mut().map(|members| members.shift_remove("intGrid"));
            } else if is_gameplay {
                self.paint_own_tiles(layer, changes)?;
            } else if let Some(own_art) = &self.own_art {
                self.paint_art(layer, own_art, level);
            }
            let depends = is_gameplay || def["autoSourceLayerDefUid"] == uid;
            if depends && !def.list("autoRuleGroups").is_empty() && !changes.cells.is_empty() {
                let redraws = self.request.options.redraw_auto_layers;
                layer.set("autoLayerTiles", if redraws { Value::Null } else { json!([]) });
                self.plan.note(if redraws { AUTO_LAYERS_REDRAWN } else { AUTO_LAYERS_LEFT_EMPTY });
            }
        }
        Ok(())
    }

    fn value_of(&self, tile: Tile) -> i64 {
        let game = self.request.game;
        let is_it =
            |def: &&Value| read::value_symbol(&self.project, def) == Some(game.symbol(tile));
        match game.origin(tile) {
            _ if self.own_art.is_some() => self
                .layer
                .list("intGridValues")
                .iter()
                .find(is_it)
                .map_or(0, |def| def.int("value")),
            Some(TileOrigin::IntGrid(_, value)) => *value,
            _ => 0,
        }
    }

    /// Changes cells of a layer of the designer's own tiles. Stacks in other cells are kept.
    fn paint_own_tiles(&self, layer: &mut Value, changes: &LevelChanges) -> Result<(), Fault> {
        let tileset =
            self.project.def("tilesets", &layer["__tilesetDefUid"]).unwrap_or(&Value::Null);
        let changed: BTreeSet<_> = changes.cells.iter().map(|(cell, _)| (cell.x, cell.y)).collect();
        let is_kept = |tile: &&Value| {
            let Cell { x, y } = read::cell_of(tile, layer);
            !changed.contains(&(x, y))
        };
        let mut tiles: Vec<_> = layer.list("gridTiles").iter().filter(is_kept).cloned().collect();
        for &(cell, tile) in &changes.cells {
            match self.request.game.origin(tile) {
                Some(TileOrigin::Ldtk(own)) if tileset["identifier"] == own.tileset => {
                    tiles.push(grid_tile(layer, tileset, cell, own.id, own.flips));
                }
                Some(other @ TileOrigin::Ldtk(_)) => {
                    return Err(Fault::new(format!(
                        "{other} is not in the one tileset that its layer has"
                    )));
                }
                _ => {}
            }
        }
        layer.set("gridTiles", tiles);
        Ok(())
    }

    /// Redraws a layer, if it is one of those that show the game's own art.
    fn paint_art(&self, layer: &mut Value, own_art: &ExportTileset<'_>, level: &Level) {
        let tileset = self.project.def_named("tilesets", &identifier(&own_art.name()));
        let Some(tileset) = tileset.filter(|own| own["uid"] == layer["__tilesetDefUid"]) else {
            return;
        };
        let square = match layer.text("__identifier") {
            ART_LAYER => ExportTileset::tile_at,
            BACKDROP_LAYER => ExportTileset::backdrop_at,
            _ => return,
        };
        let tile = |cell| {
            Some(grid_tile(
                layer,
                tileset,
                cell,
                square(own_art, cell, level.tiles())?,
                Flips::default(),
            ))
        };
        let tiles: Vec<_> = level.size().cells().filter_map(tile).collect();
        layer.set("gridTiles", tiles);
    }
}
