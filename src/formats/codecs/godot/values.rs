//! Reading the values of a scene as plain numbers and words, and spelling new ones.

use tscn::Value;

use crate::formats::codecs::common::maps::MAX_PIXEL;
use crate::level::Size;
use crate::map::{Point, PropertyValue, Rect};

/// A value of another type than was asked for is `None`, as is a number beyond any map.
pub(super) trait PlainValue {
    fn number(&self) -> Option<f64>;
    fn flag(&self) -> Option<bool>;
    /// The arguments of a constructor, or the items of an array.
    fn items(&self) -> &[Value];
    /// A truth value, a number or a string.
    fn property(&self) -> Option<PropertyValue>;

    fn numbers<const N: usize>(&self) -> Option<[f64; N]> {
        let all: Option<Vec<_>> = self.items().iter().take(N + 1).map(Value::number).collect();
        all?.try_into().ok()
    }

    fn point(&self) -> Option<Point> {
        self.numbers().map(|[x, y]| Point { x, y })
    }

    fn points(&self) -> Vec<Point> {
        let point = |[x, y]: &[Value; 2]| Some(Point { x: x.number()?, y: y.number()? });
        self.items().as_chunks().0.iter().filter_map(point).collect()
    }

    /// Whole pixels or cells, of which there are few enough to multiply.
    fn size(&self) -> Option<Size> {
        let sides = self.numbers().filter(|all| all.iter().all(|it| (0.0..=16_384.0).contains(it)));
        sides.map(|[width, height]| Size::new(width as i32, height as i32))
    }

    fn rect(&self) -> Option<Rect> {
        self.numbers().map(|[left, top, width, height]| Rect { left, top, width, height })
    }
}

impl PlainValue for Value {
    fn number(&self) -> Option<f64> {
        self.as_num().filter(|it| it.abs() <= MAX_PIXEL)
    }

    fn flag(&self) -> Option<bool> {
        if let Self::Ident(word) = self { word.parse().ok() } else { None }
    }

    fn items(&self) -> &[Value] {
        match self {
            Self::Array(items)
            | Self::TypedArray { items, .. }
            | Self::Call { args: items, .. } => items,
            _ => &[],
        }
    }

    fn property(&self) -> Option<PropertyValue> {
        (self.flag().map(PropertyValue::Bool))
            .or_else(|| self.number().map(PropertyValue::Number))
            .or_else(|| self.as_str().map(|it| PropertyValue::Text(it.to_owned())))
    }
}

/// What a dictionary has under a key.
pub(super) fn entry<'a>(dictionary: &'a Value, key: &str) -> Option<&'a Value> {
    let Value::Dict(entries) = dictionary else { return None };
    entries.iter().find(|(own, _)| own.as_str() == Some(key)).map(|(_, value)| value)
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// A coordinate, without the rounding errors of the transforms that it has been through.
pub(super) fn spell_number(number: f64) -> String {
    // Adding zero turns -0 into 0.
    ((number * 1e4).round() / 1e4 + 0.0).to_string()
}

pub(super) fn spell_point(Point { x, y }: Point) -> String {
    format!("Vector2({}, {})", spell_number(x), spell_number(y))
}
