//! Positions and lengths in a map's tree.

use crate::formats::Fault;
use crate::formats::codecs::common::limits;
use crate::formats::codecs::common::maps::MAX_PIXEL;
use crate::formats::codecs::syntax::xml::XmlElement;

/// An attribute that is a position or a length. It is 0 if it is not there.
pub(super) fn pixels(element: &XmlElement, key: &str) -> Result<f64, Fault> {
    in_range(element.number(key)?.unwrap_or(0.0), element)
}

pub(super) fn in_range(pixels: f64, element: &XmlElement) -> Result<f64, Fault> {
    let fault = || element.fault(format!("{pixels} cannot be a position or a size"));
    (pixels.abs() <= MAX_PIXEL).then_some(pixels).ok_or_else(fault)
}

/// A number rounded to six decimals, which removes floating-point error from sums.
pub(super) fn rounded(pixels: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (pixels * 1e6).round() / 1e6 + 0.0
}

/// Sets such an attribute, unless it has the value already, however it is spelled.
pub(super) fn set_pixels(element: &mut XmlElement, key: &str, pixels: f64) {
    if element.number(key).ok().flatten().map(rounded) != Some(rounded(pixels)) {
        element.set(key, rounded(pixels));
    }
}

/// The points of a polygon or a polyline.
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
