//! Keeping objects within the sizes that their editor allows, and inside their map.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    AuthoringTool, Layer, Map, Object, ObjectId, ObjectShape, Point, Properties, PropertyValue,
    Rect,
};
use crate::level::Size;

impl Object {
    /// The width and the height that it may have which are nearest to some. A side that is not
    /// resizable keeps its length.
    pub fn nearest_size(&self, wanted: [f64; 2]) -> [f64; 2] {
        let own = [self.rect.width, self.rect.height];
        [0, 1].map(|axis| match self.is_resizable[axis] {
            true if wanted[axis] != own[axis] => self.size_limits[axis].nearest(wanted[axis]),
            _ => own[axis],
        })
    }

    /// Gives it the allowed size that is nearest to one. Its top left corner stays.
    pub fn resize(&mut self, wanted: [f64; 2]) {
        let [width, height] = self.nearest_size(wanted);
        let scaled = |at: f64, old: f64, new: f64| if old > 0.0 { at * (new / old) } else { at };
        self.pivot = Point {
            x: scaled(self.pivot.x, self.rect.width, width),
            y: scaled(self.pivot.y, self.rect.height, height),
        };
        (self.rect.width, self.rect.height) = (width, height);
    }

    /// Cuts a rectangle down to an area, and says whether any of it lay there. If that would make it
    /// too small, it reaches further into the area.
    pub(super) fn cut_to(&mut self, area: Rect) -> bool {
        let (left, top) = (self.rect.left.max(area.left), self.rect.top.max(area.top));
        let width = self.rect.right().min(area.right()) - left;
        let height = self.rect.bottom().min(area.bottom()) - top;
        if width <= 0.0 || height <= 0.0 {
            return false;
        }
        self.resize([width, height]);
        self.rect.left = left.min(area.right() - self.rect.width).max(area.left);
        self.rect.top = top.min(area.bottom() - self.rect.height).max(area.top);
        true
    }
}

/// The cells of a map, for telling what lies inside it while the map itself is changed.
#[derive(Clone, Copy)]
pub(crate) struct MapArea {
    bounds: Rect,
    cell_size: Size,
}

impl MapArea {
    /// Moves an object inside by whole cells. A line is bent instead, so that the rest of it stays.
    pub fn move_inside(self, object: &mut Object) {
        if object.is_line() {
            return self.bend_inside(object);
        }
        let by = self.way_inside(object.bounds());
        (object.rect.left, object.rect.top) = (object.rect.left + by.x, object.rect.top + by.y);
    }

    fn bend_inside(self, line: &mut Object) {
        let outline = line.outline();
        if outline.iter().all(|&point| self.bounds.contains(point)) {
            return;
        }
        let pivot = self.nearest(line.position());
        let outline = Vec::from_iter(outline.into_iter().map(|point| self.nearest(point)));
        (line.rect, line.rotation) = (Rect::around(&outline), 0.0);
        let Rect { left, top, .. } = line.rect;
        let from_corner = |point: Point| Point { x: point.x - left, y: point.y - top };
        if let ObjectShape::Polygon(points) | ObjectShape::Polyline(points) = &mut line.shape {
            *points = outline.into_iter().map(from_corner).collect();
        }
        line.pivot = from_corner(pivot);
    }

    fn move_points_inside(self, properties: &mut Properties) {
        for value in properties.values_mut() {
            if let PropertyValue::Point(point) = value {
                *point = self.nearest(*point);
            }
        }
    }

    /// The same place in the nearest cell of the map.
    fn nearest(self, point: Point) -> Point {
        let by = self.way_inside(Rect::around(&[point]));
        Point { x: point.x + by.x, y: point.y + by.y }
    }

    /// The shortest move by whole cells that brings a box inside or, if it is too large, its top
    /// left corner.
    fn way_inside(self, rect: Rect) -> Point {
        let along = |start: f64, length: f64, end: f64, side: i32| {
            let side = f64::from(side);
            let onwards = (-start / side).ceil();
            let back = ((end - start - length) / side).floor();
            // A point on the far edge belongs to the cell beyond.
            let back = back.min(((end - start) / side).ceil() - 1.0);
            back.min(0.0).max(onwards) * side
        };
        Point {
            x: along(rect.left, rect.width, self.bounds.width, self.cell_size.width),
            y: along(rect.top, rect.height, self.bounds.height, self.cell_size.height),
        }
    }
}

impl Map {
    pub fn area(&self) -> MapArea {
        MapArea { bounds: self.bounds(), cell_size: self.cell_size }
    }

    /// Of the objects that are not as in another map, moves inside the places that they point to and
    /// the paths that are followed. If the map's size has changed, that holds for all.
    pub(super) fn move_changes_inside(&mut self, before: &Self) {
        let (area, followed) = (self.area(), self.followed_paths());
        let is_resized = self.size != before.size;
        if is_resized {
            area.move_points_inside(&mut self.properties);
            self.layers.iter_mut().for_each(|it| area.move_points_inside(&mut it.properties));
        }
        let old = BTreeMap::from_iter(before.objects().map(|(_, object)| (object.id, object)));
        let has_changed = |it: &&mut Object| is_resized || old.get(&it.id) != Some(&&**it);
        // LDtk deletes an entity whose position is outside when its level is next resized. One that
        // is wholly outside was put there on purpose.
        let is_ldtk = self.tool == AuthoringTool::Ldtk;
        let objects = self.layers.iter_mut().filter_map(Layer::objects_mut).flatten();
        for object in objects.filter(has_changed) {
            area.move_points_inside(&mut object.properties);
            let sticks_out =
                !area.bounds.contains(object.position()) && area.bounds.overlaps(object.bounds());
            if followed.contains(&object.id) || is_ldtk && sticks_out {
                area.move_inside(object);
            }
        }
    }

    /// The points and lines that something refers to, by their ids or by their names.
    fn followed_paths(&self) -> BTreeSet<ObjectId> {
        let values = self.objects().flat_map(|(_, object)| object.properties.values());
        let names = BTreeSet::from_iter(values.filter_map(|value| match value {
            PropertyValue::Text(name) if !name.is_empty() => Some(name),
            _ => None,
        }));
        let ids = BTreeSet::from_iter(self.references());
        let paths = self.objects().map(|(_, object)| object).filter(|it| it.is_path());
        paths
            .filter(|it| ids.contains(&it.id) || names.contains(&it.name))
            .map(|it| it.id)
            .collect()
    }
}
