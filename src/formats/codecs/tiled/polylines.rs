//! Routes and solutions, as polylines.

use super::file::class_of;
use super::pixels::points;
use super::properties;
use crate::formats::Fault;
use crate::formats::codecs::common::codec::WriteRequest;
use crate::formats::codecs::common::export::ExportItem;
use crate::formats::codecs::common::parsed::GridPlacement;
use crate::formats::codecs::route;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::level::{Cell, Route, Side, Size, Waypoint};
use crate::map::{Properties, PropertyValue};

/// The classes of the polylines that Waytile writes.
pub(super) const ROUTE: &str = "WaytileRoute";
pub(super) const SOLUTION: &str = "WaytileSolution";
/// The layer that they go in.
pub(super) const PATH_LAYER: &str = "Waytile trails";
/// The properties of a route that list its points at which the player digs.
const DIGS: [(Side, &str); 2] = [(Side::Left, "dig-left"), (Side::Right, "dig-right")];

/// Whether an element is a route or a solution that Waytile wrote.
pub(super) fn is_path_polyline(object: &XmlElement) -> bool {
    object.name == "object" && matches!(class_of(object), Some(ROUTE | SOLUTION))
}

/// The route that a polyline at a position draws on a layer.
pub(super) fn route(
    object: &XmlElement,
    position: (f64, f64),
    frame: GridPlacement,
    size: Size,
) -> Result<Route, Fault> {
    let stated = properties::stated(object);
    let digs_at = |index: usize, property| {
        let list = stated.get(property).and_then(PropertyValue::text).unwrap_or_default();
        list.split(' ').any(|listed| listed.parse() == Ok(index))
    };
    let mut route = Route::default();
    for (index, (x, y)) in points(object.child("polyline"))?.into_iter().enumerate() {
        let cell = size.clamp(frame.cell_at(position.0 + x, position.1 + y));
        let dig = DIGS.iter().find(|(_, property)| digs_at(index, *property));
        let point = Waypoint { cell, dig: dig.map(|&(side, _)| side) };
        route::extend(&mut route, point).map_err(|cause| object.fault(cause))?;
    }
    Ok(route)
}

/// The polylines that an export asks for.
pub(super) fn path_polylines(
    request: &WriteRequest<'_>,
    item: &ExportItem,
    frame: GridPlacement,
) -> Vec<XmlElement> {
    let solution = |cells: &[Cell]| polyline(SOLUTION, "Solution", cells.iter().copied(), frame);
    let route = request.route(item).map(|route| route_polyline(route, frame));
    route.into_iter().chain(request.solution(item).map(solution)).collect()
}

fn route_polyline(route: &Route, frame: GridPlacement) -> XmlElement {
    let corners = route.corners();
    let mut object = polyline(ROUTE, "Route", corners.iter().map(|point| point.cell), frame);
    let digs = DIGS.map(|(side, property)| {
        let digging = corners.iter().enumerate().filter(|(_, point)| point.dig == Some(side));
        (property, digging.map(|(index, _)| index.to_string()).collect::<Vec<_>>().join(" "))
    });
    if digs.iter().any(|(_, list)| !list.is_empty()) {
        let digs = digs.map(|(name, list)| (name.to_owned(), PropertyValue::Text(list)));
        properties::update(&mut object, &Properties::default(), &Properties(digs.into()));
    }
    object
}

/// A polyline through the middles of cells.
fn polyline(
    class: &str,
    name: &str,
    cells: impl Iterator<Item = Cell>,
    frame: GridPlacement,
) -> XmlElement {
    let mut middles: Vec<_> = cells.map(|cell| frame.middle_of(cell)).collect();
    let (left, top) = middles.first().copied().unwrap_or_default();
    if middles.len() == 1 {
        middles.push((left, top));
    }
    let points: Vec<_> = middles.iter().map(|(x, y)| format!("{},{}", x - left, y - top)).collect();
    (XmlElement::new("object")
        .with("name", name)
        .with("type", class)
        .with("x", left)
        .with("y", top))
    .holding([XmlElement::new("polyline").with("points", points.join(" "))])
}
