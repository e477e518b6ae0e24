//! Objects: what kind each is and where, and routes as polylines.

use std::collections::BTreeMap;

use super::cells::Gid;
use super::tileset::{TiledTilesets, open_referenced};
use super::{TiledFile, class_of, hints, properties, property_list};
use crate::formats::codecs::common::codec::WriteRequest;
use crate::formats::codecs::common::export::ExportItem;
use crate::formats::codecs::common::limits;
use crate::formats::codecs::common::parsed::{GridPlacement, TileKind};
use crate::formats::codecs::route;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::formats::{Error, Fault};
use crate::game::TileOrigin;
use crate::infer::hints;
use crate::level::{Cell, Route, Side, Size, Waypoint};
use crate::map::Rect;

/// The classes of the polylines that Waytile writes.
pub(super) const ROUTE: &str = "WaytileRoute";
pub(super) const SOLUTION: &str = "WaytileSolution";
/// The layer that they go in.
pub(super) const PATH_LAYER: &str = "Waytile trails";
/// The properties of a route that list its points at which the player digs.
const DIGS: [(Side, &str); 2] = [(Side::Left, "dig-left"), (Side::Right, "dig-right")];

/// An object of a map, with what it takes from its template and its tile.
pub(super) struct TiledObject {
    /// Where it is in the map's tree.
    pub address: Vec<usize>,
    /// The object's own element, without what it takes from its template.
    pub element: XmlElement,
    pub tile_kind: TileKind,
    pub bounds: Rect,
    /// Its `x` and `y`, with the offsets of its layer and groups added.
    pub position: (f64, f64),
}

/// A file that objects take their attributes from, unless they override them.
pub(super) struct ObjectTemplate {
    object: XmlElement,
    pub tilesets: TiledTilesets,
}

impl ObjectTemplate {
    /// Opens the template that an object of a map names.
    pub fn open(map: &TiledFile<'_>, instance: &XmlElement, source: &str) -> Result<Self, Error> {
        let file = open_referenced(map, instance, source, "template")?;
        let object = file.root.child("object").cloned().unwrap_or_default();
        Ok(Self { object, tilesets: TiledTilesets::of(&file)? })
    }
}

/// An object with all that it takes from its template. Its own children come first.
pub(super) fn with_template(element: &XmlElement, template: Option<&ObjectTemplate>) -> XmlElement {
    let mut whole = template.map_or_else(|| XmlElement::new("object"), |from| from.object.clone());
    element.attributes.iter().for_each(|(key, value)| whole.set(key, value));
    whole.children.splice(0..0, element.children.iter().cloned());
    XmlElement { line: element.line, ..whole }
}

/// Every object of a map.
pub(super) fn all(
    map: &TiledFile<'_>,
    tilesets: &TiledTilesets,
) -> Result<Vec<TiledObject>, Error> {
    let (mut found, mut templates) = (Vec::new(), BTreeMap::new());
    for layer in map.layers("objectgroup")? {
        let children = layer.element.children.iter().enumerate();
        for (index, element) in children.filter(|(_, child)| child.name == "object") {
            let source = element.get("template");
            if let Some(source) = source.filter(|source| !templates.contains_key(source)) {
                templates.insert(source, ObjectTemplate::open(map, element, source)?);
            }
            let template = source.and_then(|source| templates.get(source));
            let address = [&layer.address[..], &[index]].concat();
            let object = TiledObject::new(address, element, template, tilesets, layer.offset);
            found.push(object.map_err(|fault| map.error(fault))?);
        }
    }
    Ok(found)
}

impl TiledObject {
    fn new(
        address: Vec<usize>,
        element: &XmlElement,
        template: Option<&ObjectTemplate>,
        map_tilesets: &TiledTilesets,
        offset: (f64, f64),
    ) -> Result<Self, Fault> {
        let whole = with_template(element, template);
        // A template's gid counts from the template's own tilesets.
        let inherited = template.filter(|_| element.get("gid").is_none());
        let tilesets = inherited.map_or(map_tilesets, |template| &template.tilesets);
        let gid = whole.number("gid")?.map(Gid).filter(|gid| gid.number() != 0);
        let anchor = gid.map(|gid| tilesets.owner(gid).map_or((0.0, 1.0), |(set, _)| set.anchor()));
        let tile = gid.map(|gid| tilesets.tile_kind(gid));

        let number = |key| whole.number::<f64>(key);
        let position =
            (offset.0 + number("x")?.unwrap_or(0.0), offset.1 + number("y")?.unwrap_or(0.0));
        let drawn = tile.as_ref().and_then(|tile| tile.art.as_ref()?.region).unwrap_or_default();
        let width = number("width")?.unwrap_or(drawn.width.into());
        let height = number("height")?.unwrap_or(drawn.height.into());
        let (left, top) = anchor.map_or((0.0, 0.0), |(x, y)| (-x * width, -y * height));
        let outline = match (whole.child("polygon"), points(whole.child("polyline"))?.first()) {
            (polygon @ Some(_), _) => points(polygon)?,
            // An object that is a line, such as an enemy's patrol, is placed at its first point.
            (None, Some(&first)) => vec![first],
            (None, None) => {
                let (right, bottom) = (left + width, top + height);
                vec![(left, top), (right, top), (left, bottom), (right, bottom)]
            }
        };
        let bounds = bounding(&outline, position, number("rotation")?.unwrap_or(0.0));
        Ok(Self {
            address,
            element: element.clone(),
            tile_kind: tile_kind(&whole, tile),
            bounds,
            position,
        })
    }

    pub fn is(&self, kind: &str) -> bool {
        matches!(&self.tile_kind.origin, TileOrigin::Object(own) if own == kind)
    }

    /// Whether it is a route or a solution that Waytile wrote.
    pub fn is_path_polyline(&self) -> bool {
        self.is(ROUTE) || self.is(SOLUTION)
    }
}

/// The route that a polyline at a position draws on a layer.
pub(super) fn route(
    object: &XmlElement,
    position: (f64, f64),
    frame: GridPlacement,
    size: Size,
) -> Result<Route, Fault> {
    let digs_at = |index: usize, property| {
        let lists = properties(object).filter(|(name, _)| *name == property);
        lists.flat_map(|(_, list)| list.split(' ')).any(|listed| listed.parse() == Ok(index))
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

/// What kind an object is. Its class decides, unless only its name suggests a role.
fn tile_kind(object: &XmlElement, tile: Option<TileKind>) -> TileKind {
    let name = object.get("name").filter(|name| !name.is_empty());
    let class =
        class_of(object).or(tile.as_ref().map(|tile| &*tile.name).filter(|n| !n.is_empty()));
    let is_own = |class: &&str| [ROUTE, SOLUTION].contains(class);
    let suggestive = [class, name].into_iter().flatten().find(|words| hints::suggests_role(words));
    let kind =
        class.filter(is_own).or(suggestive).or(class).or(name).unwrap_or("Object").to_owned();
    let mut hints = hints(object);
    hints.push(kind.clone());
    hints.extend(tile.iter().flat_map(|tile| tile.hints.clone()));
    let art = tile.and_then(|tile| tile.art);
    TileKind { origin: TileOrigin::Object(kind.clone()), name: kind, hints, art, colour: None }
}

pub(super) fn points(shape: Option<&XmlElement>) -> Result<Vec<(f64, f64)>, Fault> {
    let Some(shape) = shape else { return Ok(Vec::new()) };
    let point = |pair: &str| {
        let parsed = pair.split_once(',').and_then(|(x, y)| x.parse().ok().zip(y.parse().ok()));
        parsed.ok_or_else(|| shape.fault(format!("\"{pair}\" is not a point")))
    };
    let pairs = shape.get("points").unwrap_or("").split_whitespace();
    limits::POINTS.allow(pairs.clone().count()).map_err(|fault| shape.fault(fault.cause))?;
    pairs.map(point).collect()
}

/// The box around some points, once they are turned clockwise about a position.
fn bounding(outline: &[(f64, f64)], (x, y): (f64, f64), degrees: f64) -> Rect {
    let (sin, cos) = libm::sincos(degrees.to_radians());
    let span = |along: &dyn Fn(&(f64, f64)) -> f64| {
        let least = outline.iter().map(along).reduce(f64::min).unwrap_or(0.0);
        (least, outline.iter().map(along).reduce(f64::max).unwrap_or(0.0) - least)
    };
    let (left, width) = span(&|(dx, dy)| dx * cos - dy * sin);
    let (top, height) = span(&|(dx, dy)| dx * sin + dy * cos);
    Rect { left: x + left, top: y + top, width, height }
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
        object.children.insert(0, property_list(digs));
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
