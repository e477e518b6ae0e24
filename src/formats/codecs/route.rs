//! Routes as text: one `x,y` point a line, which may end in a dig or a mark. A line `branch` begins a
//! side way.

use std::fmt::Write;

use super::syntax::number::whole_number;
use crate::formats::Fault;
use crate::level::{Cell, MarkKind, Route, RouteMark, Side, Size, Waypoint};

/// The most cells that a route may pass. It keeps a damaged file from filling the memory.
const MAX_CELLS: usize = 100_000;
/// The same for its side ways and its marks.
const MOST_PARTS: usize = 200;
/// The line that begins a side way.
const BRANCH: &str = "branch";

/// Reads a route for a level of this size.
///
/// Fields may be split by commas, semicolons or white space. Blank lines, `#` comments, and a
/// title above the first point are ignored. A header that names `x` and `y` says where they are.
pub fn parse(text: &str, size: Size) -> Result<Route, Fault> {
    let (mut reader, mut columns) = (RouteReader::default(), None);
    for (number, line) in (1..).zip(text.lines()) {
        let mut fields: Vec<_> = line
            .split(|c: char| matches!(c, ',' | ';' | '"') || c.is_whitespace())
            .filter(|field| !field.is_empty())
            .collect();
        let Some(first) = fields.first() else { continue };
        if first.eq_ignore_ascii_case(BRANCH) && fields.len() == 1 {
            reader.end_branch()?;
            reader.branch = Some((number, Route::default()));
            continue;
        }
        let is_comment = first.starts_with('#') && !ends_like_a_point(line);
        if is_comment || (reader.route.is_empty() && is_heading(first, line)) {
            let column = |name| fields.iter().position(|field| field.eq_ignore_ascii_case(name));
            columns = columns.or(column("x").zip(column("y")).filter(|_| !is_comment));
            continue;
        }
        if let Some((x, y)) = columns {
            let is_known =
                |it: &&&str| it.to_lowercase().starts_with("dig") || it.parse::<MarkKind>().is_ok();
            let last = fields.iter().find(is_known);
            fields = [fields.get(x), fields.get(y), last].into_iter().flatten().copied().collect();
        }
        reader.add(&fields, size).map_err(|cause| Fault::on_line(number, cause))?;
    }
    reader.end_branch()?;
    let RouteReader { mut route, marks, .. } = reader;
    if route.is_empty() {
        return Err(Fault::new("there is no point in it; write one x,y a line, like 4,20"));
    }
    marks.into_iter().for_each(|it| route.add_mark(it));
    Ok(route)
}

/// A route as far as it has been read.
#[derive(Default)]
struct RouteReader {
    route: Route,
    /// The side way that is being read, and the number of the line that began it.
    branch: Option<(usize, Route)>,
    marks: Vec<RouteMark>,
}

impl RouteReader {
    fn add(&mut self, fields: &[&str], size: Size) -> Result<(), String> {
        let kind = fields.get(2).filter(|_| fields.len() == 3).and_then(|it| it.parse().ok());
        let point = point(if kind.is_some() { &fields[..2] } else { fields }, size)?;
        self.marks.extend(kind.map(|kind| RouteMark { cell: point.cell, kind }));
        if self.marks.len() + self.route.branches().len() > MOST_PARTS {
            return Err(format!("the route has over {MOST_PARTS} marks and branches"));
        }
        match &mut self.branch {
            None => extend(&mut self.route, point),
            Some((_, branch)) if branch.is_empty() && !self.route.passes(point.cell) => {
                Err(format!("a branch must begin on the route, and {} is not on it", point.cell))
            }
            Some(_) if point.dig.is_some() => Err("a branch cannot have a dig".to_owned()),
            Some((_, branch)) => extend(branch, point),
        }
    }

    fn end_branch(&mut self) -> Result<(), Fault> {
        let Some((line, branch)) = self.branch.take() else { return Ok(()) };
        if branch.cells().len() < 2 {
            return Err(Fault::on_line(line, "a branch needs at least two points"));
        }
        self.route.add_branch(branch.cells());
        Ok(())
    }
}

/// Continues a route that is being read, unless that makes it too long.
pub(crate) fn extend(route: &mut Route, point: Waypoint) -> Result<(), String> {
    route.extend_to(point);
    if route.waypoints().len() > MAX_CELLS {
        return Err(format!("the route is over {MAX_CELLS} cells long"));
    }
    Ok(())
}

/// The text of a route and of its side ways: their corners, one a line.
pub fn print(route: &Route) -> String {
    let (mut text, mut marks) = (String::new(), route.marks().to_vec());
    let branches = route.branches().iter();
    let branches = branches.map(|cells| route.with_parts(cells.iter().map(|&it| it.into()), []));
    for (number, line) in [route.clone()].into_iter().chain(branches).enumerate() {
        if number > 0 {
            let _ = writeln!(text, "{BRANCH}");
        }
        for Waypoint { cell, dig } in line.corners() {
            let mark = marks.extract_if(.., |it| it.cell == cell).next();
            let mut ends = Vec::from_iter(dig.map(|side| format!(",{}", dig_name(side))));
            ends.extend(mark.map(|it| format!(",{}", it.kind)));
            ends.resize(ends.len().max(1), String::new());
            for end in ends {
                let _ = writeln!(text, "{},{}{end}", cell.x, cell.y);
            }
        }
    }
    text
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
        [_, _, other] => {
            let marks = MarkKind::ALL.map(|it| it.to_string()).join(", ");
            return Err(format!(
                "\"{other}\" is not one of {marks}, piece:NAME, dig_left and dig_right"
            ));
        }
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
    fn marks_and_branches_are_written_as_they_were_read() {
        let text = "0,1\n2,1,jump\n5,1,dig_left\n5,1,rest\n7,1,piece:old-hut\nbranch\n3,1\n3,2,danger\n3,3\nbranch\n3,3\n6,3,key\n";
        assert_eq!(reprint(text).as_deref(), Ok(text));
    }

    #[test]
    fn faults_name_their_line_and_cause() {
        let fault = |text| reprint(text).unwrap_err();
        assert_eq!(
            fault("0,0\n8,1"),
            "line 2: the point (8, 1) is outside the level, which is 8x4"
        );
        assert_eq!(fault("O,1\n1,1"), "line 1: \"O\" is not a whole number");
        assert!(fault("1,1,leap").starts_with("line 1: \"leap\" is not one of rest, jump, "));
        assert_eq!(
            fault("0,0\n3,0\nbranch\n3,2"),
            "line 4: a branch must begin on the route, and (3, 2) is not on it"
        );
        assert_eq!(fault("0,0\nbranch\n0,0"), "line 2: a branch needs at least two points");
        assert_eq!(fault("n/a,1\n1,1"), "line 1: \"n/a\" is not a whole number");
        assert!(fault("\n").starts_with("there is no point"));
    }
}
