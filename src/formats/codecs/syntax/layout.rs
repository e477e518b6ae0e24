//! How a text file is laid out, so that what is added to it looks like the rest.

use std::ops::Range;

/// A file's line end, and one step of its indentation.
#[derive(Clone, Copy, Debug)]
pub(super) struct TextLayout<'a> {
    pub line_end: &'a str,
    pub indent: &'a str,
}

impl<'a> TextLayout<'a> {
    /// Goes by the first line end, and the first indented line. A file of one line has neither.
    pub fn of(text: &'a str) -> Self {
        let text = text.trim();
        let line_end = match text.find(['\r', '\n']) {
            Some(at) if text[at..].starts_with("\r\n") => "\r\n",
            Some(at) => &text[at..=at],
            None => "",
        };
        let mut indents = text.split(['\r', '\n']).map(indent_of);
        Self { line_end, indent: indents.find(|it| !it.is_empty()).unwrap_or("") }
    }
}

/// The indentation of the line that a position is in.
pub(super) fn indent_at(text: &str, position: usize) -> &str {
    indent_of(&text[text[..position].rfind(['\r', '\n']).map_or(0, |end| end + 1)..])
}

fn indent_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// Where a slice of a text lies in it.
pub(super) fn span_of(slice: &str, text: &str) -> Range<usize> {
    let start = slice.as_ptr().addr() - text.as_ptr().addr();
    start..start + slice.len()
}
