//! Covering cells with a few objects, as a person would draw them.

use std::collections::BTreeSet;

use crate::level::{Cell, Region, Size};
use crate::map::{Map, Object, ObjectShape, Point, Rect, SideLimits};

/// Few rectangles that cover exactly these cells. `may_grow` says whether one may be more than a
/// cell wide, and more than a cell high.
pub(super) fn rectangles(mut cells: BTreeSet<Cell>, may_grow: [bool; 2]) -> Vec<Region> {
    let mut found = Vec::new();
    while let Some(&corner) = cells.first() {
        let grow = |mut region: Region, axis: usize| {
            loop {
                let next = match axis {
                    0 => Region { x: region.right(), width: 1, ..region },
                    _ => Region { y: region.bottom(), height: 1, ..region },
                };
                if !may_grow[axis] || !next.cells().all(|cell| cells.contains(&cell)) {
                    return region;
                }
                region = region.union(next);
            }
        };
        let ways = [[1, 0], [0, 1]].map(|axes| axes.into_iter().fold(Region::at(corner), grow));
        let largest = if ways[0].size().area() > ways[1].size().area() { ways[0] } else { ways[1] };
        for cell in largest.cells() {
            cells.remove(&cell);
        }
        found.push(largest);
    }
    found
}

/// Regions that cover one, each of a size that an object may have. One that is too large is split
/// evenly. One that is too small takes in the cells beside it that `cost` least.
pub(super) fn within_limits(
    model: &Object,
    region: Region,
    map: &Map,
    cost: &dyn Fn(Cell) -> u32,
) -> Vec<Region> {
    let cells_allowed = |axis: usize, side: i32| {
        let SideLimits { least, most } =
            if model.is_resizable[axis] { model.size_limits[axis] } else { SideLimits::default() };
        let in_cells = |pixels: f64| (pixels / f64::from(side)).min(Size::MAX_SIDE.into());
        let most = most.map_or(Size::MAX_SIDE, |most| in_cells(most) as i32).max(1);
        // An object covers the cells whose middles it covers.
        (least.map_or(1, |least| (in_cells(least) - 0.5).ceil() as i32).clamp(1, most), most)
    };
    let (least_width, most_width) = cells_allowed(0, map.cell_size.width);
    let (least_height, most_height) = cells_allowed(1, map.cell_size.height);
    let split = |start: i32, length: i32, most: i32| {
        let count = (length + most - 1) / most;
        let end = move |number: i32| start + length * number / count;
        (0..count).map(move |number| (end(number), end(number + 1) - end(number)))
    };
    let cheapest = |places: &mut dyn Iterator<Item = Region>| {
        let outside = |it: &Region| it.cells().filter(|&cell| !map.size.contains(cell)).count();
        places.min_by_key(|it| (outside(it), it.cells().map(cost).sum::<u32>()))
    };
    let grown = |part: Region| {
        let (width, height) = (part.width.max(least_width), part.height.max(least_height));
        let wider =
            cheapest(&mut (part.right() - width..=part.x).map(|x| Region { x, width, ..part }))?;
        cheapest(&mut (part.bottom() - height..=part.y).map(|y| Region { y, height, ..wider }))
    };
    let rows = split(region.y, region.height, most_height);
    let parts = rows.flat_map(|(y, height)| {
        split(region.x, region.width, most_width).map(move |(x, width)| Region {
            x,
            y,
            width,
            height,
        })
    });
    parts.filter_map(grown).collect()
}

/// Whether copies of an object may be wider than a cell, and higher. A line grows only along
/// itself.
pub(super) fn growth(model: &Object) -> [bool; 2] {
    let is_flat = model.rect.width >= model.rect.height;
    match model.shape {
        ObjectShape::Polyline(_) => [is_flat, !is_flat],
        ObjectShape::Polygon(_) => [true; 2],
        _ => model.is_resizable,
    }
}

/// A copy of an object that covers other cells. Where it is thinner than a cell, as a plank is, it
/// keeps its thickness and its place within the cell. Its size stays within its limits.
pub(super) fn stretched(model: &Object, region: Region, map: &Map) -> Object {
    let (own, cells) = (model.bounds(), model.bounds().cells(map));
    let (old, new) = (map.cell_bounds(cells.origin()), map.cell_bounds(region.origin()));
    let [grows_x, grows_y] = growth(model);
    let is_line = matches!(model.shape, ObjectShape::Polyline(_));
    let span = |own: (f64, f64), old_cells: i32, new_cells: i32, side: f64, grows: bool| match () {
        () if old_cells == 1 && new_cells == 1 && !(is_line && grows) => own,
        () if is_line && !grows => (0.0, 0.0),
        () => (0.0, f64::from(new_cells) * side),
    };
    let (left, width) =
        span((own.left - old.left, own.width), cells.width, region.width, old.width, grows_x);
    let (top, height) =
        span((own.top - old.top, own.height), cells.height, region.height, old.height, grows_y);
    let [width, height] =
        if model.is_line() { [width, height] } else { model.nearest_size([width, height]) };

    let point = |(x, y)| Point { x, y };
    let shape = match model.shape {
        ObjectShape::Polyline(_) if grows_x => {
            ObjectShape::Polyline([(0.0, height), (width, height)].map(point).into())
        }
        ObjectShape::Polyline(_) => {
            ObjectShape::Polyline([(0.0, 0.0), (0.0, height)].map(point).into())
        }
        ObjectShape::Polygon(_) => ObjectShape::Polygon(
            [(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)].map(point).into(),
        ),
        ref shape => shape.clone(),
    };
    let scaled = |pivot: f64, old: f64, new: f64| {
        if old > 0.0 && model.shape == ObjectShape::Rectangle { pivot / old * new } else { 0.0 }
    };
    let pivot = point((
        scaled(model.pivot.x, model.rect.width, width),
        scaled(model.pivot.y, model.rect.height, height),
    ));
    let mut copy = model.clone();
    copy.move_by(point((new.left - old.left, new.top - old.top)));
    let rect = Rect { left: new.left + left, top: new.top + top, width, height };
    Object { rect, rotation: 0.0, pivot, shape, ..copy }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_is_two_rectangles_and_a_ladder_stays_one_cell_wide() {
        let step = [Region::new(0, 2, 6, 2), Region::new(4, 0, 2, 2)];
        let cells = || step.into_iter().flat_map(Region::cells).collect();
        assert_eq!(rectangles(cells(), [true; 2]), step);
        assert!(rectangles(cells(), [false, true]).iter().all(|region| region.width == 1));
    }
}
