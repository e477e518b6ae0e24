//! The geometry of an object, or of a tile's collision shape.

use super::classes::ProjectClasses;
use super::file::class_of;
use super::pixels::{in_range, pixels, points, rounded};
use super::properties;
use crate::formats::Fault;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::map::{Object, ObjectShape, Point, Rect};

/// The elements that give an object its shape.
pub(super) const SHAPES: [&str; 6] = ["polygon", "polyline", "ellipse", "capsule", "point", "text"];

/// An object as its own element has it, with no regard to any tile, template or layer.
pub(super) fn plain(element: &XmlElement, classes: &ProjectClasses) -> Result<Object, Fault> {
    let (x, y) = (pixels(element, "x")?, pixels(element, "y")?);
    let mut object = Object {
        class: class_of(element).unwrap_or("").to_owned(),
        name: element.get("name").unwrap_or("").to_owned(),
        rotation: pixels(element, "rotation")?,
        is_hidden: element.get("visible") == Some("0"),
        properties: properties::read(element, classes),
        ..Object::default()
    };
    let (width, height) = (pixels(element, "width")?.max(0.0), pixels(element, "height")?.max(0.0));
    object.rect = Rect { left: x, top: y, width, height };
    let Some(shape) = element.children.iter().find(|child| SHAPES.contains(&&*child.name)) else {
        return Ok(object);
    };
    object.shape = match &*shape.name {
        "ellipse" | "capsule" => ObjectShape::Ellipse,
        "point" => ObjectShape::Point,
        "text" => ObjectShape::Text,
        kind => {
            let point = |(x, y)| Ok(Point { x: in_range(x, shape)?, y: in_range(y, shape)? });
            let own = points(Some(shape))?.into_iter().map(point);
            let own = own.collect::<Result<Vec<_>, Fault>>()?;
            let Rect { left, top, width, height } = Rect::around(&own);
            let (width, height) = (rounded(width), rounded(height));
            object.rect = Rect { left: x + left, top: y + top, width, height };
            object.pivot = Point { x: rounded(-left), y: rounded(-top) };
            let from_corner = |it: Point| Point { x: rounded(it.x - left), y: rounded(it.y - top) };
            let own = own.into_iter().map(from_corner).collect();
            if kind == "polygon" { ObjectShape::Polygon(own) } else { ObjectShape::Polyline(own) }
        }
    };
    Ok(object)
}

/// The element for a shape whose points are measured from `pivot`. A rectangle needs none.
pub(super) fn shape_element(shape: &ObjectShape, pivot: Point) -> Option<XmlElement> {
    let line = |name, points: &[Point]| {
        let pair = |it: &Point| format!("{},{}", rounded(it.x - pivot.x), rounded(it.y - pivot.y));
        XmlElement::new(name).with("points", points.iter().map(pair).collect::<Vec<_>>().join(" "))
    };
    Some(match shape {
        ObjectShape::Rectangle => return None,
        ObjectShape::Ellipse => XmlElement::new("ellipse"),
        ObjectShape::Point => XmlElement::new("point"),
        ObjectShape::Text => XmlElement::new("text"),
        ObjectShape::Polygon(points) => line("polygon", points),
        ObjectShape::Polyline(points) => line("polyline", points),
    })
}
