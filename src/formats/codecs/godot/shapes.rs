//! The collision shapes of nodes, and which of them stand for an object.

use tscn::Value;

use super::project::GodotProject;
use super::transform::Transform;
use super::tree::{Node, NodeId, NodeTree};
use super::values::PlainValue;
use crate::formats::codecs::common::limits::POINTS;
use crate::formats::codecs::common::maps::MAX_PIXEL;
use crate::map::{Object, ObjectShape, Point, Properties, Rect};

/// A world boundary has no end. It is read as a box so many pixels long, and so many deep.
const BOUNDARY_SIZE: (f64, f64) = (200_000.0, 64.0);

/// A `CollisionShape2D` or a `CollisionPolygon2D`.
pub(super) struct Collider {
    /// The body or the area that it belongs to.
    pub body: NodeId,
    /// An object that has only its shape.
    pub outline: Object,
    pub is_one_way: bool,
}

/// What an object collides by.
pub(super) struct Collision {
    pub outline: Object,
    /// [`Properties::SOLID`] or [`Properties::ONE_WAY`], if it stops the player.
    pub blocking: Option<&'static str>,
}

/// The physics layers that stop the player, as bits.
#[derive(Clone, Copy)]
pub(super) struct PlayerMask(pub u32);

impl PlayerMask {
    pub const ALL: Self = Self(u32::MAX);

    /// The bits of a `collision_layer` or a `collision_mask`.
    pub fn bits(value: Option<&Value>) -> u32 {
        value.and_then(Value::as_num).map_or(1, |it| it as u32)
    }

    pub fn meets(self, layers: Option<&Value>) -> bool {
        self.0 & Self::bits(layers) != 0
    }
}

/// The shapes of a node and all below it. `from_scene` gives the coordinates that they are wanted in.
pub(super) fn colliders(
    project: &GodotProject<'_>,
    tree: &NodeTree,
    top: NodeId,
    from_scene: Transform,
) -> Vec<Collider> {
    let collider = |id: NodeId| {
        let node = &tree[id];
        let (points, shape) = own_shape(project, node).filter(|_| !node.flag("disabled", false))?;
        POINTS.allow(points.len()).ok()?;
        let transform = from_scene.after(node.transform);
        let outline = outline(&Vec::from_iter(points.iter().map(|&it| transform.apply(it))), shape);
        let (body, is_one_way) = (node.parent?, node.flag("one_way_collision", false));
        is_in_reach(outline.rect).then_some(Collider { body, outline, is_one_way })
    };
    tree.subtree(top).filter_map(collider).collect()
}

/// The collision that stands for a node: its own, or else that of the first area in it, or of a static
/// body that lies over that area.
pub(super) fn collision(
    tree: &NodeTree,
    top: NodeId,
    mut all: Vec<Collider>,
    mask: PlayerMask,
) -> Option<Collision> {
    let class = |it: &Collider| &*tree[it.body].class;
    let blocks = |it: &Collider| {
        class(it) == "StaticBody2D" && mask.meets(tree[it.body].get("collision_layer"))
    };
    let area = all.iter().find(|it| class(it) == "Area2D");
    let is_at_area =
        |it: &Collider| area.is_none_or(|area| area.outline.rect.overlaps(it.outline.rect));
    let body = (all.iter().find(|it| it.body == top))
        .or_else(|| all.iter().find(|it| class(it) == "CharacterBody2D"))
        .or_else(|| all.iter().find(|it| blocks(it) && is_at_area(it)))
        .or(area)
        .or(all.first())?
        .body;
    all.retain(|it| it.body == body);
    let blocking = blocks(all.first()?).then(|| match all.iter().all(|it| it.is_one_way) {
        true => Properties::ONE_WAY,
        false => Properties::SOLID,
    });
    let outline = match &all[..] {
        [only] => only.outline.clone(),
        _ => Object { rect: bounds(&all), ..Object::default() },
    };
    Some(Collision { outline, blocking })
}

/// Whether a rectangle is near enough to count with. Nested scales can take one beyond any number.
pub(super) fn is_in_reach(rect: Rect) -> bool {
    [rect.left, rect.top, rect.width, rect.height].iter().all(|it| it.abs() <= MAX_PIXEL)
}

pub(super) fn bounds(all: &[Collider]) -> Rect {
    Rect::around(&Vec::from_iter(all.iter().flat_map(|it| it.outline.rect.corners())))
}

/// What some points are the corners of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ShapeKind {
    Polygon,
    /// The ellipse in their box.
    Round,
    Line,
}

/// An object that has only a shape. A polygon that is an upright rectangle becomes one.
pub(super) fn outline(points: &[Point], kind: ShapeKind) -> Object {
    let rect = Rect::around(points);
    let is_taken = |corner: &Point| points.iter().any(|it| it.distance(*corner) < 1e-3);
    let from_corner = || points.iter().map(|it| it.offset(-rect.left, -rect.top)).collect();
    let shape = match kind {
        ShapeKind::Round => ObjectShape::Ellipse,
        ShapeKind::Line => ObjectShape::Polyline(from_corner()),
        _ if points.len() == 4 && rect.corners().iter().all(is_taken) => ObjectShape::Rectangle,
        ShapeKind::Polygon => ObjectShape::Polygon(from_corner()),
    };
    Object { rect, shape, ..Object::default() }
}

/// The numbers that stand in for missing ones are Godot's defaults. A capsule is read as its box.
fn own_shape(project: &GodotProject<'_>, node: &Node) -> Option<(Vec<Point>, ShapeKind)> {
    if node.class == "CollisionPolygon2D" {
        let mut points = Some(node.get("polygon")?.points()).filter(|it| it.len() > 1)?;
        if node.number("build_mode") == Some(1.0) {
            points.push(points[0]);
            return Some((points, ShapeKind::Line));
        }
        return Some((points, ShapeKind::Polygon));
    }
    let declaration =
        (node.class == "CollisionShape2D").then(|| node.declaration_in("shape"))??;
    let shape = project.optional_resource(&declaration)?;
    let number = |key, default| shape.get(key).and_then(Value::number).unwrap_or(default);
    let point = |key, x, y| shape.get(key).and_then(Value::point).unwrap_or(Point { x, y });
    let centred = |width, height| Rect::centred(Point::default(), width, height).corners().to_vec();
    let across = 2.0 * number("radius", 10.0);
    let (points, kind) = match shape.class() {
        "RectangleShape2D" => {
            let size = point("size", 20.0, 20.0);
            (centred(size.x, size.y), ShapeKind::Polygon)
        }
        "CapsuleShape2D" => (centred(across, number("height", 30.0)), ShapeKind::Polygon),
        "CircleShape2D" => (centred(across, across), ShapeKind::Round),
        "ConvexPolygonShape2D" => (shape.get("points")?.points(), ShapeKind::Polygon),
        "ConcavePolygonShape2D" => (shape.get("segments")?.points(), ShapeKind::Line),
        "SegmentShape2D" => (vec![point("a", 0.0, 0.0), point("b", 0.0, 10.0)], ShapeKind::Line),
        "WorldBoundaryShape2D" => {
            let (Point { x, y }, (length, depth)) = (point("normal", 0.0, -1.0), BOUNDARY_SIZE);
            let along_normal =
                Transform { x: Point { x: -y, y: x }, y: Point { x, y }, ..Transform::IDENTITY };
            let top = number("distance", 0.0) - depth;
            let behind = Rect { left: -length / 2.0, top, width: length, height: depth };
            (behind.corners().map(|it| along_normal.apply(it)).into(), ShapeKind::Polygon)
        }
        _ => return None,
    };
    (points.len() > 1).then_some((points, kind))
}
