//! Routes as text: one `x,y` point a line, which may end in `,dig_left` or `,dig_right`.

use std::fmt::Write;

use super::syntax::number::whole_number;
use crate::formats::Fault;
use crate::level::{Cell, Route, Side, Size, Waypoint};

/// The most cells that a route may pass. It keeps a damaged file from filling the memory.
const MAX_CELLS: usize = 100_000;

/// Reads a route for a level of this size.
///
/// Fields may be split by commas, semicolons or white space. Blank lines, `#` comments, and a
/// title above the first point are ignored. A header that names `x` and `y` says where they are.
pub fn parse(text: &str, size: Size) -> Result<Route, Fault> {
    let (mut route, mut columns) = (Route::default(), None);
    for (number, line) in (1..).zip(text.lines()) {
        let mut fields: Vec<_> = line
            .split(|c: char| matches!(c, ',' | ';' | '"') || c.is_whitespace())
            .filter(|field| !field.is_empty())
            .collect();
        let Some(first) = fields.first() else { continue };
        let is_comment = first.starts_with('#') && !ends_like_a_point(line);
        if is_comment || (route.is_empty() && is_heading(first, line)) {
            let column = |name| fields.iter().position(|field| field.eq_ignore_ascii_case(name));
            columns = columns.or(column("x").zip(column("y")).filter(|_| !is_comment));
            continue;
        }
        if let Some((x, y)) = columns {
            let dig = fields.iter().find(|field| field.to_lowercase().starts_with("dig"));
            fields = [fields.get(x), fields.get(y), dig].into_iter().flatten().copied().collect();
        }
        let extended = point(&fields, size).and_then(|point| extend(&mut route, point));
        extended.map_err(|cause| Fault::on_line(number, cause))?;
    }
    if route.is_empty() {
        return Err(Fault::new("there is no point in it; write one x,y a line, like 4,20"));
    }
    Ok(route)
}

/// Continues a route that is being read, unless that makes it too long.
pub(crate) fn extend(route: &mut Route, point: Waypoint) -> Result<(), String> {
    route.extend_to(point);
    if route.waypoints().len() > MAX_CELLS {
        return Err(format!("the route is over {MAX_CELLS} cells long"));
    }
    Ok(())
}

/// The text of a route: its corners, one a line.
pub fn print(route: &Route) -> String {
    route.corners().iter().fold(String::new(), |mut text, Waypoint { cell, dig }| {
        let dig = dig.map(|side| format!(",{}", dig_name(side))).unwrap_or_default();
        let _ = writeln!(text, "{},{}{dig}", cell.x, cell.y);
        text
    })
}

pub(crate) fn dig_name(side: Side) -> &'static str {
    if side == Side::Left { "dig_left" } else { "dig_right" }
}

/// Whether a line above the first point is a title or a header. One like `O,5` is a mistyped point,
/// which must be reported and not skipped.
fn is_heading(first_field: &str, line: &str) -> bool {
    let mistyped = first_field.len() <= 2 && line.contains(|c: char| c.is_ascii_digit());
    first_field.starts_with(char::is_alphabetic) && !mistyped && !ends_like_a_point(line)
}

/// Whether it is two fields of which the second is a number, as `n/a,5` and `#REF!,5` are.
fn ends_like_a_point(line: &str) -> bool {
    let second = line.split_once([',', ';', '\t']).map(|(_, second)| second.trim());
    second.and_then(whole_number).is_some() && !line.trim_start().starts_with("# ")
}

/// The point that the fields of a line describe.
pub(crate) fn point(fields: &[&str], size: Size) -> Result<Waypoint, String> {
    let (x, y, dig) = match *fields {
        [x, y] => (x, y, None),
        [x, y, dig] if dig.eq_ignore_ascii_case("dig_left") => (x, y, Some(Side::Left)),
        [x, y, dig] if dig.eq_ignore_ascii_case("dig_right") => (x, y, Some(Side::Right)),
        [_, _, other] => return Err(format!("\"{other}\" is neither dig_left nor dig_right")),
        _ => return Err("a point is written x,y, like 4,20".to_owned()),
    };
    let number = |field: &str| {
        let number = whole_number(field).and_then(|number| number.try_into().ok());
        number.ok_or_else(|| format!("\"{field}\" is not a whole number"))
    };
    let cell = Cell::new(number(x)?, number(y)?);
    if !size.contains(cell) {
        return Err(format!("the point {cell} is outside the level, which is {size}"));
    }
    Ok(Waypoint { cell, dig })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reprint(text: &str) -> Result<String, String> {
        parse(text, Size::new(8, 4)).map(|route| print(&route)).map_err(|fault| fault.to_string())
    }

    #[test]
    fn untidy_routes_read_like_clean_ones() {
        let clean = "0,1\n5,1,dig_left\n5,3\n";
        for text in [
            clean,
            "y,x,note\n1,0.0,start\n1,5E+00,dig_left\n3,5",
            "x;y\n0;1;\n\n5; 1;DIG_LEFT \n# down\n\"5\";\"3\"",
            "0 1\n3 1\n5\t1\tdig_left\n5,3",
        ] {
            assert_eq!(reprint(text).as_deref(), Ok(clean), "{text:?}");
        }
    }

    #[test]
    fn faults_name_their_line_and_cause() {
        let fault = |text| reprint(text).unwrap_err();
        assert_eq!(
            fault("0,0\n8,1"),
            "line 2: the point (8, 1) is outside the level, which is 8x4"
        );
        assert_eq!(fault("O,1\n1,1"), "line 1: \"O\" is not a whole number");
        assert_eq!(fault("1,1,jump"), "line 1: \"jump\" is neither dig_left nor dig_right");
        assert_eq!(fault("n/a,1\n1,1"), "line 1: \"n/a\" is not a whole number");
        assert!(fault("\n").starts_with("there is no point"));
    }
}
