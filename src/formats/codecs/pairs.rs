//! Tables of segment pairs: a header with `from` and `to` columns, then one pair a line.

use crate::formats::Fault;

/// The two names on each line of a table.
///
/// Fields may be split by tabs, semicolons or commas, and quoted. Blank lines, and anything above
/// the header, are ignored.
pub(crate) fn parse(text: &str) -> Result<Vec<[String; 2]>, Fault> {
    let mut lines = (1..).zip(text.lines());
    let header = |line: &str, separator| {
        let names = fields(line, separator);
        let column = |wanted| names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
        Some((separator, [column("from")?, column("to")?]))
    };
    let (separator, columns) = lines
        .find_map(|(_, line)| {
            ['\t', ';', ','].into_iter().find_map(|separator| header(line, separator))
        })
        .ok_or_else(|| Fault::new("it has no header with the columns \"from\" and \"to\""))?;

    let rows = lines.map(|(number, line)| (number, fields(line, separator)));
    rows.filter(|(_, fields)| fields.iter().any(|field| !field.is_empty()))
        .map(|(number, fields)| {
            match columns.map(|column| fields.get(column).filter(|field| !field.is_empty())) {
                [Some(from), Some(to)] => Ok([from.clone(), to.clone()]),
                _ => Err(Fault::on_line(
                    number,
                    "it must name a segment under both \"from\" and \"to\"",
                )),
            }
        })
        .collect()
}

fn fields(line: &str, separator: char) -> Vec<String> {
    let mut is_quoted = false;
    let is_separator = |symbol| {
        is_quoted ^= symbol == '"';
        symbol == separator && !is_quoted
    };
    line.split(is_separator).map(|field| field.trim().trim_matches('"').trim().to_owned()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn untidy_tables_read_like_clean_ones() {
        for text in [
            "from\tto\na\tb, c\n",
            "My pairs\n\nnote;TO;From\n;\"b, c\"; a \n;;\n",
            "from,to\n\na,\"b, c\",1",
        ] {
            assert_eq!(parse(text), Ok(vec![["a".into(), "b, c".into()]]), "{text:?}");
        }
    }

    #[test]
    fn faults_name_their_line_and_cause() {
        assert!(parse("a\tb\n").unwrap_err().cause.starts_with("it has no header"));
        assert!(
            parse("from\tto\n\na\n").unwrap_err().to_string().starts_with("line 3: it must name")
        );
    }
}
