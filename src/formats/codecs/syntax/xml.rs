//! An XML tree that keeps unknown elements and comments, so that a file can be changed and written
//! back.
//!
//! A DOCTYPE is skipped: nothing is fetched, and no entity that it defines is expanded.

mod rewrite;

use std::fmt::{Display, Write};
use std::ops::Range;
use std::str::FromStr;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use serde::{Deserialize, Serialize};

pub(crate) use self::rewrite::rewrite;
use super::encoding::with_plain_line_ends;
use super::layout::TextLayout;
use crate::formats::Fault;

/// These limits are far above any real map. They keep a damaged file from overflowing the stack or
/// filling the memory.
const MAX_DEPTH: usize = 64;
const MAX_ELEMENTS: usize = 1 << 22;

/// The name of an element that is really a comment.
pub(crate) const COMMENT: &str = "!--";

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct XmlElement {
    pub name: String,
    pub attributes: Vec<(String, String)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub children: Vec<XmlElement>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub text: String,
    /// Where it begins, if it was read from XML.
    #[serde(skip)]
    pub line: Option<usize>,
    /// Where it is in the text that it was read from.
    #[serde(skip)]
    pub span: ElementSpan,
    /// If it was read from JSON, the members that have no form in XML.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub json_only: Vec<(String, serde_json::Value)>,
}

/// The bytes of an element, and those of them that lie between its tags.
#[derive(Clone, Debug, Default)]
pub(crate) struct ElementSpan {
    whole: Range<usize>,
    content: Range<usize>,
}

impl XmlElement {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    /// The element with one more attribute.
    pub fn with(mut self, key: &str, value: impl Display) -> Self {
        self.set(key, value);
        self
    }

    /// The element with more children.
    pub fn holding(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == key).map(|(_, value)| &**value)
    }

    /// An attribute as a number. One that is there and is no such number is a fault.
    pub fn number<T: FromStr>(&self, key: &str) -> Result<Option<T>, Fault> {
        let parse = |text: &str| {
            let name = &self.name;
            let fault = |_| self.fault(format!("\"{text}\" cannot be the {key} of a {name}"));
            text.trim().parse().map_err(fault)
        };
        self.get(key).map(parse).transpose()
    }

    /// An attribute as a number that must be there.
    pub fn required<T: FromStr>(&self, key: &str) -> Result<T, Fault> {
        self.number(key)?.ok_or_else(|| self.fault(format!("the {} has no {key}", self.name)))
    }

    pub fn set(&mut self, key: &str, value: impl Display) {
        match self.attributes.iter_mut().find(|(own, _)| own == key) {
            Some((_, old)) => *old = value.to_string(),
            None => self.attributes.push((key.to_owned(), value.to_string())),
        }
    }

    pub fn unset(&mut self, key: &str) {
        self.attributes.retain(|(own, _)| own != key);
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// The first child of this name, which is added before the others if there is none.
    pub fn child_or_new(&mut self, name: &str) -> &mut Self {
        let position = self.children.iter().position(|child| child.name == name);
        if position.is_none() {
            self.children.insert(0, Self::new(name));
        }
        &mut self.children[position.unwrap_or(0)]
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The descendant that a list of positions among children leads to.
    pub fn at_mut(&mut self, address: &[usize]) -> &mut Self {
        address.iter().fold(self, |element, &position| &mut element.children[position])
    }

    /// Calls a function on it and on everything in it.
    pub fn visit(&mut self, visitor: &mut dyn FnMut(&mut Self)) {
        visitor(self);
        self.children.iter_mut().for_each(|child| child.visit(visitor));
    }

    pub fn fault(&self, cause: impl Display) -> Fault {
        Fault::near(self.line, cause)
    }

    /// The text of a file that has this as its root.
    pub fn print(&self) -> String {
        let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        self.print_into(&mut text, TextLayout { line_end: "\n", indent: " " }, "");
        text + "\n"
    }

    /// `margin` is the indentation of the line that it begins in.
    fn print_into(&self, out: &mut String, layout: TextLayout<'_>, margin: &str) {
        let Self { name, text, .. } = self;
        let _ = write!(out, "<{name}");
        if name == COMMENT {
            return out.extend([text, "-->"]);
        }
        for (key, value) in &self.attributes {
            let _ = write!(out, " {key}=\"{}\"", escape_attribute(value));
        }
        if self.is_empty() {
            return out.push_str("/>");
        }
        out.push('>');
        self.print_content(out, layout, margin);
        let _ = write!(out, "</{name}>");
    }

    fn print_content(&self, out: &mut String, layout: TextLayout<'_>, margin: &str) {
        let line_end = Some(layout.line_end).filter(|end| !end.is_empty()).unwrap_or("\n");
        out.push_str(&escape(self.own_text()).replace('\n', line_end));
        let inner = [margin, layout.indent].concat();
        for child in &self.children {
            out.extend([layout.line_end, &inner]);
            child.print_into(out, layout, &inner);
        }
        if !self.children.is_empty() {
            out.extend([layout.line_end, margin]);
        }
    }

    /// Its text, without the white space that only lays out its children.
    fn own_text(&self) -> &str {
        if self.children.is_empty() { &self.text } else { self.text.trim() }
    }

    fn is_empty(&self) -> bool {
        self.children.is_empty() && self.text.is_empty()
    }
}

fn escape_attribute(value: &str) -> String {
    escape(value).replace('\n', "&#10;").replace('\t', "&#9;")
}

fn escape(text: &str) -> String {
    // XML cannot hold these characters, even escaped.
    let is_forbidden =
        |c: char| (c < ' ' && !"\t\n\r".contains(c)) || "\u{fffe}\u{ffff}".contains(c);
    quick_xml::escape::escape(text).replace(is_forbidden, "\u{fffd}").replace('\r', "&#13;")
}

/// The root element of a file.
pub(crate) fn parse(text: &str) -> Result<XmlElement, Fault> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut lines = LineCounter { text: text.as_bytes(), offset: 0, line: 1 };
    let (mut open, mut count) = (Vec::<XmlElement>::new(), 0);
    loop {
        let before = reader.buffer_position() as usize;
        let line = lines.line_at(before);
        let fault = |cause: &dyn Display| Fault::on_line(line, cause);
        let event = reader.read_event().map_err(|error| fault(&error))?;
        let after = reader.buffer_position() as usize;
        count += usize::from(matches!(event, Event::Start(_) | Event::Comment(_)));
        match (event, open.last_mut()) {
            _ if count > MAX_ELEMENTS => {
                return Err(fault(&format_args!("it has more than {MAX_ELEMENTS} elements")));
            }
            (Event::Start(start), _) => {
                if open.len() == MAX_DEPTH {
                    return Err(fault(&format_args!("it is nested more than {MAX_DEPTH} deep")));
                }
                let opened = element(&start, line).map_err(|error| fault(&error))?;
                let span = ElementSpan { whole: before..after, content: after..after };
                open.push(XmlElement { span, ..opened });
            }
            (Event::End(_), _) => {
                let closed = open.pop();
                let mut closed =
                    closed.ok_or_else(|| fault(&"an element is closed that was never opened"))?;
                (closed.span.content.end, closed.span.whole.end) = (before, after);
                let Some(parent) = open.last_mut() else { return Ok(closed) };
                parent.children.push(closed);
            }
            (Event::Text(text), Some(parent)) => parent.text += &with_plain_line_ends(&text),
            (Event::CData(text), Some(parent)) => parent.text += &with_plain_line_ends(&text),
            (Event::GeneralRef(name), Some(parent)) => {
                let symbol = name.resolve_char_ref().ok().flatten().map(String::from);
                let text = symbol.or_else(|| resolve_xml_entity(&name).map(String::from));
                parent.text +=
                    &text.ok_or_else(|| fault(&format_args!("&{}; means nothing", &*name)))?;
            }
            (Event::Comment(text), Some(parent)) => {
                let span = ElementSpan { whole: before..after, content: after..after };
                let text = with_plain_line_ends(&text);
                parent.children.push(XmlElement { text, span, ..XmlElement::new(COMMENT) });
            }
            (Event::Eof, Some(unclosed)) => {
                return Err(fault(&format_args!("the file ends inside <{}>", unclosed.name)));
            }
            (Event::Eof, None) => return Err(Fault::new("there is no XML in it")),
            _ => {}
        }
    }
}

fn element(start: &BytesStart<'_>, line: usize) -> Result<XmlElement, quick_xml::Error> {
    let mut element = XmlElement { line: Some(line), ..XmlElement::new(start.name().0) };
    for attribute in start.attributes() {
        let attribute = attribute?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
        element.attributes.push((attribute.key.0.to_owned(), value.into_owned()));
    }
    Ok(element)
}

/// Turns rising byte offsets into line numbers.
struct LineCounter<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl LineCounter<'_> {
    fn line_at(&mut self, offset: usize) -> usize {
        let offset = offset.clamp(self.offset, self.text.len());
        self.line += self.text[self.offset..offset].iter().filter(|&&byte| byte == b'\n').count();
        self.offset = offset;
        self.line
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_stays_text() {
        let name = "a\"><b c='&amp;\n\t]]>";
        let written =
            XmlElement { text: name.into(), ..XmlElement::new("e").with("name", name) }.print();
        let read = parse(&written).unwrap();
        assert_eq!((read.get("name"), &*read.text, read.children.len()), (Some(name), name, 0));
    }

    #[test]
    fn faults_name_their_line() {
        let fault = |text: &str| parse(text).unwrap_err().to_string();
        assert_eq!(fault("<a>\n<b>\n"), "line 3: the file ends inside <b>");
        assert!(fault("<a>\n\n</b>").starts_with("line 3: "));
        assert_eq!(fault(&"<a>".repeat(100)), "line 1: it is nested more than 64 deep");
        assert_eq!(
            fault("<!DOCTYPE a [<!ENTITY b \"c\">]>\n<a>&b;</a>"),
            "line 2: &b; means nothing"
        );
    }
}
