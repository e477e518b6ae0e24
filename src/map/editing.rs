//! Changing single tiles and objects of a map.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{Layer, LayerContent, Map, Object, ObjectId, Point, Rect, TileRef, Tileset};
use crate::level::Cell;

impl Map {
    /// The uppermost tile that a layer has in a cell of the map.
    pub fn top_tile(&self, layer: usize, cell: Cell) -> Option<TileRef> {
        let layer = self.layers.get(layer)?;
        let own = layer.cells_in(self.cell_bounds(cell)).origin();
        layer.tile_grids().iter().rev().find_map(|grid| grid.get(own)?)
    }

    /// Makes a tile the only one that a layer has in a cell of the map.
    pub fn set_tile(&mut self, layer: usize, cell: Cell, tile: Option<TileRef>) {
        let bounds = self.cell_bounds(cell);
        let Some(layer) = self.layers.get_mut(layer) else { return };
        let cells = layer.cells_in(bounds);
        if let LayerContent::Tiles(grids) = &mut layer.content {
            for (depth, grid) in Arc::make_mut(grids).iter_mut().enumerate() {
                cells.cells().for_each(|own| grid.set(own, tile.filter(|_| depth == 0)));
            }
        }
    }

    /// The position of a tileset among the map's. It is added if the map lacks it.
    pub fn adopt_tileset(&mut self, tileset: &Arc<Tileset>) -> Option<u16> {
        let same = self.tilesets.iter().enumerate().filter(|(_, own)| own.is_same_as(tileset));
        let known =
            same.min_by_key(|(_, own)| own.name != tileset.name).map(|(position, _)| position);
        let position = u16::try_from(known.unwrap_or(self.tilesets.len())).ok()?;
        self.tilesets.extend(known.is_none().then(|| Arc::clone(tileset)));
        Some(position)
    }

    /// A tile of another map, as this one spells it.
    pub fn adopt_tile(&mut self, tile: TileRef, from: &Self) -> Option<TileRef> {
        let tileset = self.adopt_tileset(from.tilesets.get(usize::from(tile.tileset))?)?;
        Some(TileRef { tileset, ..tile })
    }

    pub fn object_mut(&mut self, id: ObjectId) -> Option<&mut Object> {
        self.layers.iter_mut().filter_map(Layer::objects_mut).flatten().find(|it| it.id == id)
    }

    /// An object, and after it the points and the lines that it follows.
    pub fn with_paths(&self, id: ObjectId) -> Vec<ObjectId> {
        let references = self.object(id).into_iter().flat_map(|(_, object)| object.references());
        let is_path =
            |&it: &ObjectId| it != id && self.object(it).is_some_and(|(_, it)| it.is_path());
        let paths = BTreeSet::from_iter(references.filter(is_path));
        [id].into_iter().chain(paths).collect()
    }

    /// Changes an object, as far as its limits allow.
    pub fn change_object(&mut self, mut new: Object) {
        let Some(own) = self.object_mut(new.id) else { return };
        let wanted = [new.rect.width, new.rect.height];
        (new.rect.width, new.rect.height, new.pivot) = (own.rect.width, own.rect.height, own.pivot);
        new.resize(wanted);
        *own = new;
    }

    /// Adds moved copies of some objects of a map, each to the layer that is named as its own or else
    /// to `other_layer`. References among them are made anew, and any others are cleared.
    pub fn copy_objects(
        &mut self,
        from: &Self,
        ids: &[ObjectId],
        by: Point,
        other_layer: Option<usize>,
    ) -> Vec<ObjectId> {
        let unused = (self.unused_object_id().0..=u32::MAX).map(ObjectId);
        let offered = BTreeMap::from_iter(ids.iter().copied().zip(unused));
        let mut new_ids = BTreeMap::new();
        for (layer, object) in from.objects() {
            let Some(&id) = offered.get(&object.id) else { continue };
            let tile = object.tile.and_then(|tile| self.adopt_tile(tile, from));
            let mut copy = Object { id, tile, ..object.clone() };
            copy.move_by(by);
            let layer = self.layer_for(from, layer).or(other_layer);
            if let Some(objects) = layer.and_then(|it| self.layers.get_mut(it)?.objects_mut()) {
                objects.push(copy);
                new_ids.insert(object.id, id);
            }
        }
        let copies = BTreeSet::from_iter(new_ids.values().copied());
        self.redirect_references(&|holder, id| match holder {
            Some(holder) if copies.contains(&holder) => new_ids.get(&id).copied(),
            _ => Some(id),
        });
        ids.iter().filter_map(|id| new_ids.get(id).copied()).collect()
    }

    /// Removes an object, and has whatever referred to it refer to another. Only those that it
    /// referred back to do not, since the other would not.
    pub fn replace_object(&mut self, old: ObjectId, new: ObjectId) {
        let partners = Vec::from_iter(self.object(old).iter().flat_map(|(_, it)| it.references()));
        self.redirect_references(&|holder, id| {
            let is_mutual = holder.is_some_and(|it| partners.contains(&it));
            Some(if id == old && !is_mutual { new } else { id })
        });
        self.remove_object(old);
    }

    /// Removes an object, with the paths that only it followed and the references to it.
    pub fn remove_object(&mut self, id: ObjectId) {
        self.remove_objects(&BTreeSet::from([id]));
    }

    pub fn remove_objects(&mut self, ids: &BTreeSet<ObjectId>) {
        let others = self.objects().filter(|(_, it)| !ids.contains(&it.id));
        let of_others = others.flat_map(|(_, it)| it.references());
        let followed = BTreeSet::from_iter(of_others.chain(self.references_of_map_and_layers()));
        let mut gone = BTreeSet::from_iter(ids.iter().flat_map(|&id| self.with_paths(id)));
        gone.retain(|it| ids.contains(it) || !followed.contains(it));
        let unused = self.unused_object_id();
        self.kept.objects.retain(|it| !gone.contains(it));
        for objects in self.layers.iter_mut().filter_map(Layer::objects_mut) {
            objects.retain(|it| !gone.contains(&it.id));
        }
        self.redirect_references(&|_, id| (!gone.contains(&id)).then_some(id));
        self.reserve_ids_below(unused);
    }

    /// Splits an area at the edges of a rectangle that it reaches out of. The part inside keeps its id.
    pub fn split_area(&mut self, id: ObjectId, at: Rect) {
        let Some((layer, whole)) = self.object(id).map(|(layer, it)| (layer, it.clone())) else {
            return;
        };
        let own = whole.rect;
        let outside = [
            Rect { height: at.top - own.top, ..own },
            Rect { top: at.bottom(), height: own.bottom() - at.bottom(), ..own },
            Rect { left: own.left, width: at.left - own.left, ..at },
            Rect { left: at.right(), width: own.right() - at.right(), ..at },
        ];
        for area in outside {
            let mut part = Object { id: self.unused_object_id(), ..whole.clone() };
            if part.cut_to(area) {
                self.layers[layer].objects_mut().into_iter().for_each(|it| it.push(part.clone()));
            }
        }
        self.object_mut(id).map(|it| it.cut_to(at));
    }

    /// The position of the layer that stands for one of another map. Of several that have its name
    /// and its kind, that is the one in the same order, or else the last.
    pub fn layer_for(&self, other: &Self, layer: usize) -> Option<usize> {
        let (earlier, wanted) = (other.layers.get(..layer)?, other.layers.get(layer)?);
        let number = earlier.iter().filter(|it| it.is_like(wanted)).count();
        (0..self.layers.len()).filter(|&it| self.layers[it].is_like(wanted)).take(number + 1).last()
    }

    /// The position of the first layer that has the name and the kind of another map's.
    pub fn layer_like(&self, other: &Layer) -> Option<usize> {
        self.layers.iter().position(|own| own.is_like(other))
    }
}
