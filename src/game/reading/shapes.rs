//! The parts of a map as shapes, just as they lie, for a player who has a size.

use serde::{Deserialize, Serialize};

use super::{MapPart, MapReading, PartSelector};
use crate::game::{Role, Roles};
use crate::level::Region;
use crate::map::{AuthoringTool, Layer, Map, Object, Outline, Rect};

/// A Godot area notices a body that only touches it, so a danger is this many pixels larger there.
const GODOT_TOUCH_MARGIN: f64 = 0.5;

/// Says that some parts are slopes, in a game whose maps hold only their rectangles.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SlopeRule {
    pub what: PartSelector,
    pub corner: FilledCorner,
}

/// The half of a rectangle that a slope fills, named by its square corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum FilledCorner {
    TopLeft,
    TopRight,
    BottomRight,
    BottomLeft,
}

impl FilledCorner {
    /// In the order of [`Rect::corners`].
    pub const ALL: [Self; 4] = [Self::TopLeft, Self::TopRight, Self::BottomRight, Self::BottomLeft];

    /// The word that the command line takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::TopLeft => "top-left",
            Self::TopRight => "top-right",
            Self::BottomRight => "bottom-right",
            Self::BottomLeft => "bottom-left",
        }
    }

    /// Its triangle in the rectangle of a part, flipped with the part's tile.
    fn triangle(self, rect: Rect, part: MapPart<'_>) -> Outline {
        let flips = part.tile().map(|tile| tile.flips).unwrap_or_default();
        let mut corner = self as usize;
        for (is_flipped, mirror) in
            [(flips.diagonal, 4), (flips.horizontal, 5), (flips.vertical, 3)]
        {
            corner = if is_flipped { (mirror - corner) % 4 } else { corner };
        }
        Outline::Polygon([3, 0, 1].map(|turn| rect.corners()[(corner + turn) % 4]).into())
    }
}

impl MapReading {
    /// Every part of a map that has a role and stays where it is, in the order of its layers.
    pub fn shapes(&self, map: &Map) -> Vec<(Role, Outline)> {
        let mut shapes = Vec::new();
        for layer in &map.layers {
            self.for_each_cell(map, layer, |cell, part, role| {
                let whole = layer.bounds_of(Region::at(cell));
                let own = match (self.slope(map, layer, part, role), part) {
                    (Some(corner), _) => vec![corner.triangle(whole, part)],
                    (_, MapPart::Tile(tile)) if self.uses_shapes(role) => {
                        map.shapes_of_tile(tile, layer, cell)
                    }
                    _ => Vec::new(),
                };
                shapes.extend(own.is_empty().then_some((role, Outline::Box(whole))));
                shapes.extend(own.into_iter().map(|shape| (role, shape)));
            });
            for object in layer.objects() {
                let role = self.role_of(map, layer, MapPart::Object(object));
                if role != Role::Open {
                    let own = self.shapes_of_object(map, layer, object, role);
                    shapes.extend(own.into_iter().map(|shape| (role, shape)));
                }
            }
        }
        shapes
    }

    /// The shapes of an object that has a role. A figure is touched anywhere in the box around it.
    pub fn shapes_of_object(
        &self,
        map: &Map,
        layer: &Layer,
        object: &Object,
        role: Role,
    ) -> Vec<Outline> {
        let part = MapPart::Object(object);
        if Roles::FIGURES.contains(role) {
            return vec![Outline::Box(object.bounds())];
        }
        if (role, map.tool) == (Role::Deadly, AuthoringTool::Godot)
            && let Outline::Box(rect) = object.own_shape()
        {
            return vec![Outline::Box(rect.grown(GODOT_TOUCH_MARGIN))];
        }
        if let Some(corner) = self.slope(map, layer, part, role).filter(|_| !object.is_line()) {
            return vec![object.with_its_turn(corner.triangle(object.rect, part))];
        }
        let of_tile = self.uses_shapes(role).then(|| map.shapes_of_tile_object(object));
        of_tile.filter(|shapes| !shapes.is_empty()).unwrap_or_else(|| vec![object.own_shape()])
    }

    fn uses_shapes(&self, role: Role) -> bool {
        !self.has_whole_cells && !Roles::FIGURES.contains(role)
    }

    fn slope(
        &self,
        map: &Map,
        layer: &Layer,
        part: MapPart<'_>,
        role: Role,
    ) -> Option<FilledCorner> {
        let mut rules = self.slopes.iter().rev().filter(|_| Roles::GROUND.contains(role));
        Some(rules.find(|rule| rule.what.selects(map, layer, part))?.corner)
    }
}
