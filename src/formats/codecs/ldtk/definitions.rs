//! Adding to a project the definitions that a plain level needs: its tileset, its layers and its
//! kinds of entity.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use super::field_types::default_fields;
use super::ids::IdAllocator;
use super::lenient_json::{LenientJson, complete};
use super::new_level::empty_layer;
use super::project::{LdtkProject, levels_mut};
use super::tilesets::tile_source;
use crate::formats::Fault;
use crate::formats::codecs::common::export::ExportPlan;
use crate::formats::codecs::common::maps::{is_named_like, plan_sheet};
use crate::formats::codecs::common::parsed::CellBudget;
use crate::formats::paths::UniqueNames;
use crate::level::Size;
use crate::map::{Layer, LayerContent, Map, Object, Point, Rect, Tileset, ValueName};

/// Defines in a project what it lacks for a map.
pub(super) struct DefinitionWriter<'a, 'p> {
    pub project: &'a mut LdtkProject<'p>,
    pub ids: &'a mut IdAllocator,
    /// Where the project is going to be written.
    pub path: &'a Path,
    pub plan: &'a mut ExportPlan,
}

/// What a project defines, in words like `entity "Goal"`.
pub(super) fn listed(project: &LdtkProject) -> BTreeSet<String> {
    let of_kind = |(key, noun): (&str, &'static str)| {
        project.defs(key).iter().map(move |def| format!("{noun} {:?}", def.text("identifier")))
    };
    let kinds = [("entities", "entity"), ("layers", "layer"), ("tilesets", "tileset")];
    kinds.into_iter().flat_map(of_kind).collect()
}

impl DefinitionWriter<'_, '_> {
    /// Defines what a map needs. Gives the map with each new object made an entity, in the layer
    /// that takes it.
    pub fn define_for(&mut self, map: &Map) -> Result<Map, Fault> {
        let own = map.tilesets.iter().find(|tileset| tileset.uid.is_none());
        let is_first = own.is_some_and(|own| self.define_tileset(own));
        let tileset = own.and_then(|own| self.tileset_def(own)).cloned().unwrap_or_default();
        for layer in map.layers.iter().filter(|layer| layer.id.is_none()) {
            let side = layer.cell_size.width;
            let (kind, def) = match &layer.content {
                _ if !is_first && self.project.def_named("layers", &layer.name).is_some() => {
                    continue;
                }
                LayerContent::Tiles(_) => {
                    ("Tiles", json!({"gridSize": side, "tilesetDefUid": tileset["uid"]}))
                }
                // The values are seen only while their layer is being edited, so as not to hide the art.
                LayerContent::Values { names, .. } => {
                    let values = self.value_defs(names, &tileset);
                    (
                        "IntGrid",
                        json!({"gridSize": side, "intGridValues": values, "inactiveOpacity": 0}),
                    )
                }
                _ => continue,
            };
            self.define_layer(&layer.name, kind, def)?;
        }
        let mut map = map.clone();
        let lists = map.layers.iter_mut().filter_map(Layer::objects_mut);
        let new =
            Vec::from_iter(lists.flat_map(|all| all.extract_if(.., |it| it.original.is_empty())));
        for object in new {
            self.add_entity(&mut map, object)?;
        }
        Ok(map)
    }

    fn define(&mut self, kind: &str, mut def: Value) {
        complete(&mut def, kind);
        if let Some(defs) = self.project.root.get_mut("defs") {
            defs.edit(kind, |all| all.insert(if kind == "layers" { 0 } else { all.len() }, def));
        }
    }

    fn tileset_def(&self, tileset: &Tileset) -> Option<&Value> {
        let mut defs = self.project.defs("tilesets").iter();
        defs.find(|def| is_named_like(def.text("identifier"), &tileset.name))
    }

    /// Says whether it was not defined yet.
    fn define_tileset(&mut self, tileset: &Tileset) -> bool {
        let is_new = self.tileset_def(tileset).is_none();
        let sheet = is_new.then(|| plan_sheet(tileset, self.path, self.plan)).flatten();
        let Some(sheet) = sheet else { return false };
        let data = tileset.tiles.iter().map(|(id, info)| {
            let members = info.properties.0.iter().map(|(name, value)| (name, value.text()));
            json!({"tileId": id, "data": Value::from_iter(members).to_string()})
        });
        let (project, side) = (&self.project, tileset.tile_size.width.unsigned_abs());
        let def = json!({
            "__cWid": sheet.columns, "__cHei": sheet.rows,
            "identifier": project.style().identifier(&tileset.name), "uid": self.ids.uid(),
            "relPath": project.files.relative(&project.folder(), &sheet.path),
            "pxWid": sheet.columns * side, "pxHei": sheet.rows * side, "tileGridSize": side,
            "customData": data.collect::<Value>(),
        });
        self.define("tilesets", def);
        true
    }

    fn value_defs(&self, names: &[ValueName], tileset: &Value) -> Value {
        let (mut taken, side) = (UniqueNames::default(), tileset.int("tileGridSize"));
        let def = |name: &ValueName| {
            let [x, y] = tile_source(tileset, name.icon.map_or(0, |icon| icon.id));
            json!({
                "value": name.value,
                "identifier": taken.claim(&self.project.style().identifier(&name.name), '_'),
                "color": name.colour.map(String::from),
                "tile": {"tilesetUid": tileset["uid"], "x": x, "y": y, "w": side, "h": side},
            })
        };
        names.iter().map(def).collect()
    }

    /// Puts a layer on top of the project, and an empty one on top of each of its levels.
    fn define_layer(&mut self, name: &str, kind: &str, mut def: Value) -> Result<(), Fault> {
        if self.project.def_named("layers", name).is_some() {
            let cause = format!("its layer \"{name}\" is not one that this game can go in");
            return Err(Fault::new(cause));
        }
        let name = self.project.style().identifier(name);
        for (key, value) in [("identifier", &*name), ("type", kind), ("__type", kind)] {
            def.set(key, value);
        }
        def.set("uid", self.ids.uid());
        let (project, mut budget) = (&*self.project, CellBudget::default());
        let instances =
            project.levels().map(|it| empty_layer(project, &def, it, self.ids, &mut budget));
        let instances: Vec<_> = instances.collect::<Result<_, _>>()?;
        for (level, instance) in levels_mut(&mut self.project.root).into_iter().zip(instances) {
            level.edit("layerInstances", |all| all.insert(0, instance));
        }
        self.define("layers", def);
        Ok(())
    }

    /// Adds an entity at its defaults that stands in the cell of an object, which is only a point.
    fn add_entity(&mut self, map: &mut Map, object: Object) -> Result<(), Fault> {
        let Size { width: side, height } = map.cell_size;
        if self.project.def_named("entities", &object.class).is_none() {
            let def = json!({
                "identifier": self.project.style().identifier(&object.class), "uid": self.ids.uid(),
                "width": side, "height": side, "color": object.colour.map(String::from),
            });
            self.define("entities", def);
        }
        let name = self.project.style().identifier(&object.class);
        let def = self
            .project
            .def_named("entities", &object.class)
            .or(self.project.def_named("entities", &name));
        let def = def.cloned().unwrap_or_default();
        if self.layer_for(&def).is_none() {
            let mut taken = UniqueNames::default();
            self.project
                .defs("layers")
                .iter()
                .for_each(|it| drop(taken.claim(it.text("identifier"), '_')));
            self.define_layer(
                &taken.claim("Entities", '_'),
                "Entities",
                json!({"gridSize": side}),
            )?;
        }
        let mut entity = json!({
            "__identifier": def["identifier"], "__grid": [0, 0], "__pivot": [def["pivotX"], def["pivotY"]],
            "__tags": def.list("tags"), "__tile": def["tileRect"], "__smartColor": def["color"],
            "iid": "", "width": def["width"], "height": def["height"], "defUid": def["uid"],
            "px": null, "fieldInstances": default_fields(def.list("fieldDefs")),
        });
        if !self.project.first_world().text("worldLayout").starts_with("Linear") {
            ["__worldX", "__worldY"].into_iter().for_each(|key| entity.set(key, 0));
        }
        complete(&mut entity, "entityInstances");
        let (Point { x, y }, width, own_height) =
            (object.rect.middle(), def.real("width"), def.real("height"));
        let top = y + f64::from(height) / 2.0 - own_height;
        let object = Object {
            class: def.text("identifier").to_owned(),
            rect: Rect { left: x - width / 2.0, top, width, height: own_height },
            original: entity.to_string().into(),
            ..object
        };
        let name = self.layer_for(&def).map_or("", |layer| layer.text("identifier"));
        let layer = Layer::new(name, map.cell_size, LayerContent::Objects(Vec::new()));
        let position = map.layer_like(&layer).unwrap_or(map.layers.len());
        map.layers.extend((position == map.layers.len()).then_some(layer));
        map.layers[position].objects_mut().into_iter().for_each(|all| all.push(object.clone()));
        Ok(())
    }

    /// The definition of the first layer whose tags let a kind of entity in.
    fn layer_for(&self, entity_def: &Value) -> Option<&Value> {
        let has_any =
            |listed: &[Value]| listed.iter().any(|tag| entity_def.list("tags").contains(tag));
        self.project.defs("layers").iter().find(|def| {
            let required = def.list("requiredTags");
            def["__type"] == "Entities"
                && (required.is_empty() || has_any(required))
                && !has_any(def.list("excludedTags"))
        })
    }
}
