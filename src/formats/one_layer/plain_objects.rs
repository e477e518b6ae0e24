//! Adding and removing the objects of a map that is made from a level alone.

use std::sync::Arc;

use super::binding::{LevelChanges, START_MARKER};
use super::view::{level_of, place_of};
use crate::formats::Fault;
use crate::formats::codecs::common::parsed::{GridPlacement, TileKinds};
use crate::game::{Game, Role, TileOrigin};
use crate::level::Cell;
use crate::map::{
    Layer, LayerContent, Map, Object, ObjectId, ObjectShape, Point, PropertyValue, Rect,
};

/// The layer that new objects go in.
const OBJECT_LAYER: &str = "Objects";

pub(super) struct PlainObjects<'a> {
    pub game: &'a Game,
    /// The maps that the game was made from, whose objects are copied.
    pub sources: &'a [Arc<Map>],
}

impl PlainObjects<'_> {
    /// Makes the changes to a map's objects. `frame` is where the level's cells lie.
    pub fn change(
        &self,
        map: &mut Map,
        changes: &LevelChanges,
        frame: GridPlacement,
    ) -> Result<(), Fault> {
        let ids = Vec::from_iter(map.objects().map(|(_, object)| object.id));
        let (old, first) =
            (map.clone(), ids.iter().map(|id| id.0).max().unwrap_or(0).saturating_add(1));
        for objects in map.layers.iter_mut().filter_map(Layer::objects_mut) {
            objects.retain(|it| !changes.removed.iter().any(|&number| ids[number] == it.id));
        }
        // A project's definitions say what a new object is like. Elsewhere it is a copy of one.
        let owners = [&old].into_iter().chain(self.sources.iter().map(|it| &**it));
        let mut models = Vec::new();
        for owner in owners.filter(|_| !old.tool.has_projects() && !changes.added.is_empty()) {
            let mut kinds = TileKinds::default();
            let objects = level_of(owner, &mut kinds)?.objects;
            for (viewed, (_, object)) in objects.iter().zip(owner.objects()) {
                let own = [Some(viewed.tile_kind), viewed.other_kind].into_iter().flatten();
                let known =
                    own.map(|id| &kinds[id].origin).find(|it| self.game.tile_from(it).is_some());
                models.push((
                    known.unwrap_or(&kinds[viewed.tile_kind].origin).clone(),
                    object,
                    owner,
                ));
            }
        }
        let mut added = Vec::new();
        for ((cell, kind), id) in changes.added.iter().zip((first..=u32::MAX).map(ObjectId)) {
            let origin = TileOrigin::Object(kind.clone());
            let object = match models.iter().find(|(own, ..)| *own == origin) {
                Some((_, model, owner)) => {
                    let tile = model.tile.and_then(|tile| map.adopt_tile(tile, owner));
                    copy_in(*cell, &Object { tile, ..Object::clone(model) }, frame)
                }
                None => self.point_in(*cell, kind, frame),
            };
            added.push(Object { id, ..object });
        }
        let layer = Layer::new(OBJECT_LAYER, map.cell_size, LayerContent::Objects(Vec::new()));
        match map.layer_like(&layer).and_then(|at| map.layers[at].objects_mut()) {
            Some(objects) => objects.extend(added),
            None if added.is_empty() => {}
            None => map.layers.push(Layer { content: LayerContent::Objects(added), ..layer }),
        }
        Ok(())
    }

    /// An object of a kind that is only a point in the middle of a cell.
    fn point_in(&self, cell: Cell, kind: &str, frame: GridPlacement) -> Object {
        let tile = self.game.tile_from(&TileOrigin::Object(kind.to_owned()));
        let of_marker = if kind == START_MARKER { Role::Start } else { Role::Goal };
        Object {
            class: kind.to_owned(),
            name: kind.to_owned(),
            rect: frame.standing_in(cell, 0.0, 0.0),
            shape: ObjectShape::Point,
            colour: Some(tile.map_or(of_marker, |tile| self.game.role(tile)).colour()),
            ..Object::default()
        }
    }
}

/// A copy of an object that stands in a cell.
fn copy_in(cell: Cell, model: &Object, frame: GridPlacement) -> Object {
    let (mut copy, bounds) = (model.clone(), place_of(model));
    // References to other objects mean nothing in a copy.
    let references =
        copy.properties.values_mut().filter(|it| matches!(it, PropertyValue::Object(_)));
    references.for_each(|value| *value = PropertyValue::Null);
    if model.is_resizable[0] && bounds.height > 0.0 && frame.cover_of(bounds).size().area() > 1 {
        // The model covers several cells, as a row of spikes does. The copy must cover only one.
        let rect = frame.standing_in(cell, frame.cell_width, frame.cell_height);
        return Object {
            rect,
            rotation: 0.0,
            pivot: Point::default(),
            shape: ObjectShape::Rectangle,
            ..copy
        };
    }
    let Rect { left, top, .. } = frame.standing_in(cell, bounds.width, bounds.height);
    copy.move_by(Point { x: left - bounds.left, y: top - bounds.top });
    copy
}
