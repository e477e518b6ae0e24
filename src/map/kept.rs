//! The parts of a map that the designer has placed or locked, and that no generator may change.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{Map, ObjectId};
use crate::level::{Cell, Region};

/// Layers are given by their positions in their map.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct KeptParts {
    pub objects: BTreeSet<ObjectId>,
    /// The cells of the map in which a layer has been painted, or erased.
    pub tiles: BTreeSet<(usize, Cell)>,
    /// The layers that are locked whole.
    pub layers: BTreeSet<usize>,
    /// The ids below this one are kept for objects that have been deleted, since the game or another
    /// file may still name them. It is `None` until the highest has gone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ids_below: Option<ObjectId>,
}

impl KeptParts {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// Whether nothing has been placed or locked.
    pub fn is_empty(&self) -> bool {
        self.objects.is_empty() && self.tiles.is_empty() && self.layers.is_empty()
    }
}

impl Map {
    /// Gives the objects and the tiles of a region back to the generator.
    pub fn release(&mut self, region: Region) {
        let inside = self.objects().filter(|(_, it)| region.contains(self.cell_at(it.feet(self))));
        let ids = BTreeSet::from_iter(inside.map(|(_, object)| object.id));
        self.kept.objects.retain(|id| !ids.contains(id));
        self.kept.tiles.retain(|&(_, cell)| !region.contains(cell));
    }

    /// Puts back what is kept of the map that this one was made from, which has the same layers.
    /// What lies in a cell whose role `has_changed` is let go, since it would undo that change.
    pub fn restore_kept(&mut self, old: &Self, has_changed: impl Fn(Cell) -> bool) {
        self.kept.tiles.retain(|&(_, cell)| !has_changed(cell));
        for (layer, cell) in self.kept.tiles.clone() {
            if self.top_tile(layer, cell) != old.top_tile(layer, cell) {
                self.set_tile(layer, cell, old.top_tile(layer, cell));
            }
        }
        self.kept.objects.clear();
        for (layer, object) in old.objects().filter(|(_, it)| old.kept.objects.contains(&it.id)) {
            let may_stay = !has_changed(old.cell_at(object.feet(old)));
            if let Some(objects) = self.layers[layer].objects_mut().filter(|_| may_stay) {
                match objects.iter_mut().find(|it| it.id == object.id) {
                    Some(own) => own.clone_from(object),
                    None => objects.push(object.clone()),
                }
                self.kept.objects.insert(object.id);
            }
        }
        self.restore_locked_layers(old);
    }

    pub fn restore_locked_layers(&mut self, old: &Self) {
        let pairs = self.layers.iter_mut().zip(&old.layers).enumerate();
        for (_, (own, old)) in pairs.filter(|(index, _)| old.kept.layers.contains(index)) {
            own.clone_from(old);
        }
    }

    /// Whether both keep the same things, in the same places.
    pub fn keeps_the_same_as(&self, other: &Self) -> bool {
        let KeptParts { objects, tiles, layers, .. } = &self.kept;
        (objects, tiles, layers) == (&other.kept.objects, &other.kept.tiles, &other.kept.layers)
            && objects.iter().all(|&id| self.object(id) == other.object(id))
            && tiles
                .iter()
                .all(|&(layer, cell)| self.top_tile(layer, cell) == other.top_tile(layer, cell))
            && layers.iter().all(|&layer| self.layers.get(layer) == other.layers.get(layer))
    }
}
