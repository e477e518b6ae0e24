//! Adding and removing the entities of a level that has no whole map.

use serde_json::{Value, json};

use super::LdtkLevelWriter;
use crate::formats::Fault;
use crate::formats::codecs::common::parsed::{GridPlacement, LevelChanges};
use crate::formats::codecs::ldtk::definitions::default_fields;
use crate::formats::codecs::ldtk::lenient_json::{LenientJson, identifier};
use crate::formats::codecs::ldtk::levels_mut;
use crate::formats::codecs::ldtk::placement::entity_cell;
use crate::level::Cell;

impl LdtkLevelWriter<'_> {
    /// Puts a new entity in a cell of the level that has this number, and defines its kind if need
    /// be.
    pub(super) fn add_entity(
        &mut self,
        level: usize,
        cell: Cell,
        kind: &str,
        frame: GridPlacement,
    ) -> Result<(), Fault> {
        self.project.define_entity(kind, self.layer.int("gridSize"), &mut self.ids)?;
        let def = self.project.def_named("entities", kind).cloned().unwrap_or_default();
        let layer_uid =
            self.project.layer_for(kind).map(|layer| layer["uid"].clone()).unwrap_or_default();
        if def.int("maxCount") > 0 && def["limitScope"] == "PerWorld" {
            let most = def.int("maxCount");
            self.plan.note(format!(
                "The project allows only {most} {kind} in a world; the new levels may exceed that"
            ));
        }
        let level = levels_mut(&mut self.project.root).swap_remove(level);
        let in_world = (level.int("worldX"), level.int("worldY"));
        let layer = level
            .list_mut("layerInstances")
            .iter_mut()
            .find(|layer| layer["layerDefUid"] == layer_uid);
        let layer = layer.ok_or_else(|| Fault::new(format!("it has no layer for a {kind}")))?;

        let bounds = frame.standing_in(cell, def.real("width"), def.real("height"));
        let (pivot, grid) =
            ([def.real("pivotX"), def.real("pivotY")], layer.int("__gridSize").max(1));
        let x = i64::from(
            (bounds.left + pivot[0] * bounds.width - layer.real("__pxTotalOffsetX")).round() as i32,
        );
        let y = i64::from(
            (bounds.top + pivot[1] * bounds.height - layer.real("__pxTotalOffsetY")).round() as i32,
        );
        let cell = [entity_cell(x, pivot[0], grid), entity_cell(y, pivot[1], grid)];
        let mut entity = json!({
            "__identifier": kind, "__grid": cell, "__pivot": pivot,
            "__tags": def.list("tags"), "__tile": def["tileRect"], "__smartColor": def["color"], "iid": self.ids.iid(),
            "width": def.int("width"), "height": def.int("height"), "defUid": def["uid"], "px": [x, y],
            "fieldInstances": default_fields(def.list("fieldDefs")),
        });
        if in_world != (-1, -1) {
            entity.set("__worldX", in_world.0 + x);
            entity.set("__worldY", in_world.1 + y);
        }
        layer.edit("entityInstances", |all| all.push(entity));
        Ok(())
    }
}

/// The kind of an entity. One that came from LDtk keeps its case.
pub(super) fn identifier_of(kind: &str) -> String {
    Some(kind.to_owned())
        .filter(|kind| identifier(kind).eq_ignore_ascii_case(kind))
        .unwrap_or_else(|| identifier(kind))
}

/// Takes out the entities that the changes list by number.
pub(super) fn remove_entities(level: &mut Value, changes: &LevelChanges) {
    let mut numbers = 0..;
    let mut is_kept =
        |_: &Value| numbers.next().is_none_or(|n| changes.removed.binary_search(&n).is_err());
    for layer in level.list_mut("layerInstances") {
        layer.edit("entityInstances", |all| all.retain(&mut is_kept));
    }
}
