//! From a map's tree to a whole [`Map`](crate::map::Map), and back.

mod objects;
mod properties;
mod read;
mod shapes;
mod tilesets;
mod write;

pub(super) use self::read::read;
pub(super) use self::write::write;
use crate::formats::Fault;
use crate::formats::codecs::common::maps::MAX_PIXEL;
use crate::formats::codecs::syntax::xml::XmlElement;

/// The elements that are layers, and not groups of them.
const LAYERS: [&str; 3] = ["layer", "objectgroup", "imagelayer"];

/// An attribute that is a position or a length. It is 0 if it is not there.
fn pixels(element: &XmlElement, key: &str) -> Result<f64, Fault> {
    in_range(element.number(key)?.unwrap_or(0.0), element)
}

fn in_range(pixels: f64, element: &XmlElement) -> Result<f64, Fault> {
    let fault = || element.fault(format!("{pixels} cannot be a position or a size"));
    (pixels.abs() <= MAX_PIXEL).then_some(pixels).ok_or_else(fault)
}

/// A number rounded to six decimals, which removes floating-point error from sums.
fn rounded(pixels: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (pixels * 1e6).round() / 1e6 + 0.0
}
