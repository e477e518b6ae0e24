//! Adding to a project: ids, definitions of layers, tilesets and entities, and their instances.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::lenient_json::{LenientJson, identifier};
use super::read::tile_source;
use super::{LdtkProject, levels_mut};
use crate::formats::Fault;
use crate::formats::codecs::common::export::ExportItem;
use crate::formats::codecs::common::export_tileset::{
    BACKDROP_LAYER, ExportTileset, SYMBOL_PROPERTY,
};
use crate::formats::codecs::common::parsed::{CellBudget, OWN_LAYER};
use crate::formats::paths::UniqueNames;
use crate::game::{Game, Role, TileOrigin};
use crate::infer::hints;

/// The layer that shows a game's own art. The IntGrid above it holds the same level as values.
pub(super) const ART_LAYER: &str = "Art";

/// Gives out ids that nothing in a project has. The same export gets the same ones.
pub(super) struct IdAllocator {
    pub next_uid: i64,
    taken: BTreeSet<String>,
    rng: ChaCha8Rng,
}

impl IdAllocator {
    /// Its random ids are seeded by the project and by the levels that are being written.
    pub fn new(project: &Value, items: &[ExportItem]) -> Self {
        let contents: Vec<_> =
            items.iter().map(|item| (&item.example.name, item.level().tiles())).collect();
        let seed = rustc_hash::FxBuildHasher.hash_one((project.text("iid"), contents));
        let rng = ChaCha8Rng::seed_from_u64(seed);
        let mut ids = Self { next_uid: project.int("nextUid"), taken: BTreeSet::new(), rng };
        ids.avoid(project);
        ids
    }

    fn avoid(&mut self, value: &Value) {
        match value {
            Value::Array(members) => members.iter().for_each(|member| self.avoid(member)),
            Value::Object(members) => {
                self.taken.extend(value["iid"].as_str().map(String::from));
                self.next_uid = self.next_uid.max(value.int("uid") + 1);
                members.values().for_each(|member| self.avoid(member));
            }
            _ => {}
        }
    }

    pub fn uid(&mut self) -> i64 {
        self.next_uid += 1;
        self.next_uid - 1
    }

    /// A version 4 UUID.
    pub fn iid(&mut self) -> String {
        loop {
            let hex = format!("{:032x}", self.rng.random::<u128>());
            let iid = format!(
                "{}-{}-4{}-8{}-{}",
                &hex[..8],
                &hex[8..12],
                &hex[13..16],
                &hex[17..20],
                &hex[20..]
            );
            if self.taken.insert(iid.clone()) {
                return iid;
            }
        }
    }
}

impl LdtkProject {
    fn define(&mut self, kind: &str, def: Value) {
        if let Some(defs) = self.root.get_mut("defs") {
            defs.edit(kind, |all| all.insert(if kind == "layers" { 0 } else { all.len() }, def));
        }
    }

    /// Puts a layer on top of the project, and an empty one on top of each of its levels.
    fn define_layer(
        &mut self,
        name: &str,
        kind: &str,
        mut def: Value,
        ids: &mut IdAllocator,
    ) -> Result<(), Fault> {
        if self.def_named("layers", name).is_some() {
            return Err(Fault::new(format!(
                "its layer \"{name}\" is not one that this game can go in"
            )));
        }
        for (key, value) in [("identifier", name), ("type", kind), ("__type", kind)] {
            def.set(key, value);
        }
        def.set("uid", ids.uid());
        let mut budget = CellBudget::default();
        let instances = self.levels().map(|level| self.empty_layer(&def, level, ids, &mut budget));
        let instances: Vec<_> = instances.collect::<Result<_, _>>()?;
        for (level, instance) in levels_mut(&mut self.root).into_iter().zip(instances) {
            level.edit("layerInstances", |all| all.insert(0, instance));
        }
        self.define("layers", def);
        Ok(())
    }

    /// Defines a game's own tileset, whose image is at `image`, and the layers that use it.
    pub fn define_game(
        &mut self,
        game: &Game,
        own_art: &ExportTileset<'_>,
        image: &str,
        ids: &mut IdAllocator,
    ) -> Result<(), Fault> {
        let (uid, side) = (ids.uid(), own_art.side());
        let data = own_art.tiles().map(|(id, tile)| {
            let data = json!({SYMBOL_PROPERTY: game.symbol(tile), "role": game.role(tile).name()});
            json!({"tileId": id, "data": data.to_string()})
        });
        let tileset = json!({
            "__cWid": ExportTileset::COLUMNS, "__cHei": own_art.rows(), "identifier": identifier(&own_art.name()),
            "uid": uid, "relPath": image, "pxWid": ExportTileset::COLUMNS * side, "pxHei": own_art.rows() * side,
            "tileGridSize": side, "customData": data.collect::<Value>(),
        });
        let (empty, mut names) = (game.tile_from(&TileOrigin::Empty), UniqueNames::default());
        let values = game.tiles().filter(|&tile| Some(tile) != empty).zip(1..).map(|(tile, value)| {
            let [x, y] = tile_source(&tileset, own_art.icon(tile).unwrap_or(0));
            json!({
                "value": value, "identifier": names.claim(&identifier(game.tile_name(tile)), '_'),
                "color": String::from(game.role(tile).colour()),
                "tile": {"tilesetUid": uid, "x": x, "y": y, "w": side, "h": side},
            })
        });
        // The values are seen only while their layer is being edited, so as not to hide the art.
        let int_grid = json!({"gridSize": side, "intGridValues": values.collect::<Value>(), "inactiveOpacity": 0});
        self.define("tilesets", tileset);
        for name in own_art.has_backdrop().then_some(BACKDROP_LAYER).into_iter().chain([ART_LAYER])
        {
            self.define_layer(name, "Tiles", json!({"gridSize": side, "tilesetDefUid": uid}), ids)?;
        }
        self.define_layer(OWN_LAYER, "IntGrid", int_grid, ids)
    }

    /// Makes sure that there is an entity of this kind, and a layer that takes it.
    pub fn define_entity(
        &mut self,
        kind: &str,
        side: i64,
        ids: &mut IdAllocator,
    ) -> Result<(), Fault> {
        if self.def_named("entities", kind).is_none() {
            let colour = String::from(hints::role_of_name(kind).unwrap_or(Role::Item).colour());
            let def = json!({"identifier": kind, "uid": ids.uid(), "width": side, "height": side, "color": colour});
            self.define("entities", def);
        }
        if self.layer_for(kind).is_none() {
            let mut names = UniqueNames::default();
            self.defs("layers")
                .iter()
                .for_each(|def| drop(names.claim(def.text("identifier"), '_')));
            self.define_layer(
                &names.claim("Entities", '_'),
                "Entities",
                json!({"gridSize": side}),
                ids,
            )?;
        }
        Ok(())
    }

    /// The definition of the first layer whose tags let an entity of this kind in.
    pub fn layer_for(&self, kind: &str) -> Option<&Value> {
        let tags = self.def_named("entities", kind)?.list("tags");
        let has_any = |listed: &[Value]| listed.iter().any(|tag| tags.contains(tag));
        self.defs("layers").iter().find(|def| {
            let required = def.list("requiredTags");
            def["__type"] == "Entities"
                && (required.is_empty() || has_any(required))
                && !has_any(def.list("excludedTags"))
        })
    }

    /// An instance of a layer for a level, with nothing in it.
    pub fn empty_layer(
        &self,
        def: &Value,
        level: &Value,
        ids: &mut IdAllocator,
        budget: &mut CellBudget,
    ) -> Result<Value, Fault> {
        let side = def.int("gridSize").max(1);
        let cells = |key| (level.int(key) + side - 1) / side;
        let size = budget.allow(cells("pxWid"), cells("pxHei"))?;
        let tileset = ["tilesetDefUid", "autoTilesetDefUid"]
            .iter()
            .find_map(|key| self.def("tilesets", &def[key]));
        let tileset = tileset.unwrap_or(&Value::Null);
        Ok(json!({
            "__identifier": def["identifier"], "__type": def["__type"], "__cWid": size.width,
            "__cHei": size.height, "__gridSize": side, "__opacity": def.get("displayOpacity").unwrap_or(&json!(1)),
            "__pxTotalOffsetX": def.int("pxOffsetX"), "__pxTotalOffsetY": def.int("pxOffsetY"),
            "__tilesetDefUid": tileset["uid"], "__tilesetRelPath": tileset["relPath"], "iid": ids.iid(),
            "levelId": level["uid"], "layerDefUid": def["uid"], "seed": ids.rng.random_range(0..10_000_000),
            "intGridCsv": vec![0; if def["__type"] == "IntGrid" { size.area() } else { 0 }],
        }))
    }
}

/// Fields at their defaults. LDtk reads `realEditorValues`, where nothing means the default, and
/// games read `__value`.
pub(super) fn default_fields(defs: &[Value]) -> Value {
    defs.iter().map(default_field).collect()
}

pub(super) fn default_field(def: &Value) -> Value {
    let (stated, is_required) = (&def["defaultOverride"]["params"][0], def["canBeNull"] != true);
    let value = match (stated, def.text("__type")) {
        _ if def["isArray"] == true => json!([]),
        (_, "Color") => format!("#{:06X}", stated.as_u64().unwrap_or(0)).into(),
        (Value::Null, "Bool") => false.into(),
        (Value::Null, "Int" | "Float") if is_required => within_range(&0.into(), def),
        (Value::Number(_), "Int" | "Float") => within_range(stated, def),
        (Value::Null, "String" | "Multilines") if is_required => "".into(),
        (Value::String(rectangle), "Tile") => {
            match rectangle.split(',').flat_map(|it| it.trim().parse()).collect::<Vec<i64>>()[..] {
                [x, y, w, h] => {
                    json!({"tilesetUid": def["tilesetUid"], "x": x, "y": y, "w": w, "h": h})
                }
                _ => Value::Null,
            }
        }
        (_, "Point" | "Tile" | "EntityRef") => Value::Null,
        _ => stated.clone(),
    };
    let tile = if def["__type"] == "Tile" { &value } else { &Value::Null };
    json!({
        "__identifier": def["identifier"], "__type": def["__type"], "__value": value,
        "__tile": tile, "defUid": def["uid"], "realEditorValues": [],
    })
}

/// A number, or the bound of its field that it is beyond.
fn within_range(number: &Value, def: &Value) -> Value {
    let (own, least, most) = (number.as_f64(), def["min"].as_f64(), def["max"].as_f64());
    match (least, most) {
        (Some(_), _) if own < least => def["min"].clone(),
        (_, Some(_)) if own > most => def["max"].clone(),
        _ => number.clone(),
    }
}
