//! Changing the text of an XML file only where its tree changes.

use std::fmt::Write;

use super::{COMMENT, XmlElement, escape, escape_attribute, parse};
use crate::formats::Fault;
use crate::formats::codecs::syntax::layout::{TextLayout, indent_at};
use crate::formats::codecs::syntax::pairing::Pairing;

/// The attributes by which Tiled tells elements of one name apart, the surest first.
const IDENTIFYING_KEYS: [&str; 2] = ["id", "name"];

/// An XML text, changed to have this root.
pub(crate) fn rewrite(text: &str, new: &XmlElement) -> Result<String, Fault> {
    let old = parse(text)?;
    let out = text[..old.span.whole.start].to_owned();
    let mut rewriter = XmlRewriter { text, layout: TextLayout::of(text), out };
    rewriter.element(&old, new);
    Ok(rewriter.out + &text[old.span.whole.end..])
}

struct XmlRewriter<'a> {
    text: &'a str,
    layout: TextLayout<'a>,
    out: String,
}

impl XmlRewriter<'_> {
    fn element(&mut self, old: &XmlElement, new: &XmlElement) {
        let (text, whole, content) = (self.text, old.span.whole.clone(), old.span.content.clone());
        if is_same(old, new) {
            return self.out.push_str(&text[whole]);
        }
        if new.name == COMMENT {
            return self.fresh(new);
        }
        let ending = self.name_and_attributes(&text[whole.start..content.start], old, new);
        let had_end_tag = content.end < whole.end;
        let is_emptied = new.children.is_empty() && new.text.trim().is_empty();
        if is_emptied && (!had_end_tag || !old.children.is_empty()) {
            return self.out.push_str(if had_end_tag { "/>" } else { ending });
        }
        self.out.push_str(if had_end_tag { ending } else { ">" });
        match (&old.children[..], &new.children[..]) {
            ([], []) => self.own_text(old, new),
            ([_, ..], [_, ..]) if old.own_text() == new.own_text() => self.children(old, new),
            _ => new.print_content(&mut self.out, self.layout, indent_at(text, whole.start)),
        }
        let _ = match had_end_tag {
            true => write!(self.out, "{}", &text[content.end..whole.end]),
            false => write!(self.out, "</{}>", new.name),
        };
    }

    fn fresh(&mut self, element: &XmlElement) {
        let margin = indent_at(&self.out, self.out.len()).to_owned();
        element.print_into(&mut self.out, self.layout, &margin);
    }

    /// Writes a start tag up to the end of its last attribute, and gives the rest of the old one.
    fn name_and_attributes<'t>(
        &mut self,
        tag: &'t str,
        old: &XmlElement,
        new: &XmlElement,
    ) -> &'t str {
        let (name, mut rest) = tag.split_at(1 + old.name.len());
        self.out.push_str(name);
        // Each attribute as its text up to the opening quote, that quote, and its value's text.
        let mut spelled = Vec::new();
        while let Some(at) = rest.find(['"', '\'']) {
            let (label, quote) = (&rest[..at], &rest[at..=at]);
            let (value, after) = rest[at + 1..].split_once(quote).unwrap_or_default();
            spelled.push((label, quote, value));
            rest = after;
        }
        for (key, value) in &new.attributes {
            let _ = match old.attributes.iter().zip(&spelled).find(|((own, _), _)| own == key) {
                Some(((_, was), &(label, quote, text))) => {
                    let text = if was == value { text } else { &escape_attribute(value) };
                    write!(self.out, "{label}{quote}{text}{quote}")
                }
                None => write!(self.out, " {key}=\"{}\"", escape_attribute(value)),
            };
        }
        rest
    }

    /// Each line keeps its own line end, since a file may have several kinds.
    fn own_text(&mut self, old: &XmlElement, new: &XmlElement) {
        let spelled = &self.text[old.span.content.clone()];
        if old.text == new.text {
            return self.out.push_str(spelled);
        }
        let (text, mut old_lines) = (escape(&new.text), spelled.split_inclusive('\n'));
        let usual = Some(self.layout.line_end).filter(|end| !end.is_empty()).unwrap_or("\n");
        for line in text.split_inclusive('\n') {
            let end = match old_lines.next() {
                Some(old) if old.ends_with("\r\n") => "\r\n",
                Some(old) if old.ends_with('\n') => "\n",
                _ => usual,
            };
            self.out.push_str(&line.replace('\n', end));
        }
    }

    fn children(&mut self, old: &XmlElement, new: &XmlElement) {
        let (text, content) = (self.text, &old.span.content);
        let ends = old.children.iter().map(|child| child.span.whole.end);
        let starts = old.children.iter().map(|child| child.span.whole.start);
        // What lies before each child, and after the last.
        let gaps = [content.start].into_iter().chain(ends).zip(starts.chain([content.end]));
        let gaps = Vec::from_iter(gaps.map(|(start, end)| &text[start..end]));
        let first = old.children[0].span.whole.start;
        let usual_gap = match gaps[0].contains(['\r', '\n']) {
            true => [self.layout.line_end, indent_at(text, first)].concat(),
            false => String::new(),
        };
        let is_as_long = old.children.len() == new.children.len();
        let pairs = pair_children(&old.children, &new.children);
        for (at, (child, pair)) in new.children.iter().zip(pairs).enumerate() {
            let gap = if is_as_long { Some(at) } else { pair };
            self.out.push_str(gap.map_or(&usual_gap, |at| gaps[at]));
            match pair {
                Some(at) => self.element(&old.children[at], child),
                None => self.fresh(child),
            }
        }
        self.out.push_str(gaps[old.children.len()]);
    }
}

fn is_same(a: &XmlElement, b: &XmlElement) -> bool {
    (&a.name, &a.attributes, a.own_text()) == (&b.name, &b.attributes, b.own_text())
        && a.children.len() == b.children.len()
        && a.children.iter().zip(&b.children).all(|(a, b)| is_same(a, b))
}

fn pair_children(old: &[XmlElement], new: &[XmlElement]) -> Vec<Option<usize>> {
    let identity = |element: &XmlElement| {
        let first = IDENTIFYING_KEYS.iter().find_map(|&key| element.get(key));
        format!("{} {}", element.name, first.unwrap_or(""))
    };
    let mut pairing = Pairing::new(old.len(), new.len());
    // With nothing added or removed, each child is the one that was in its place.
    if !old.iter().map(identity).eq(new.iter().map(identity)) {
        pairing.pair_by(&|at| old[at].print(), &|at| new[at].print());
    }
    pairing.pair_by(&|at| identity(&old[at]), &|at| identity(&new[at]));
    pairing.old_of_new
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    const TEXT: &str = "<?xml version='1.0'?>\r\n<!DOCTYPE m>\r\n<m  a = 'x&#62;\"' >\r\n\t<!-- c -->\r\n\
        \t<o id=\"1\" x=\"1.50\" />\r\n\t<d>\r\n1,2,\n3,4\r\n</d>\r\n\t<e></e>\r\n</m >\r\n\r\n";

    #[track_caller]
    fn check(change: impl FnOnce(&mut XmlElement), from: &str, to: &str) {
        let mut root = parse(TEXT).unwrap();
        change(&mut root);
        assert_eq!(rewrite(TEXT, &root).unwrap(), TEXT.replace(from, to));
    }

    #[test]
    fn only_what_changes_is_respelled() {
        check(|root| root.set("a", "'"), "x&#62;\"", "&apos;");
        check(|root| root.children[1].set("y", 2), "0\" /", "0\" y=\"2\" /");
        check(|root| root.children[2].text = "\n1,2,\n7,4\n".into(), "3,4", "7,4");
        check(|root| drop(root.children.remove(1)), "\t<o id=\"1\" x=\"1.50\" />\r\n", "");
    }

    #[test]
    fn a_new_element_is_indented_like_the_rest() {
        let new = XmlElement::new("n").holding([XmlElement::new("p")]);
        check(|root| root.children.push(new), "</e>", "</e>\r\n\t<n>\r\n\t\t<p/>\r\n\t</n>");
    }

    fn any_element() -> impl Strategy<Value = XmlElement> {
        let word = || proptest::sample::select(&["id", "a", "b"][..]);
        let tag = move || {
            let attributes = proptest::collection::vec((word(), word()), 0..3);
            (word(), attributes).prop_map(|(name, attributes)| {
                let add =
                    |element: XmlElement, (key, value)| element.with(key, format!("{value}'\""));
                attributes.into_iter().fold(XmlElement::new(name), add)
            })
        };
        let text = proptest::sample::select(&["", "<\n1", "x"][..]);
        let leaf = (tag(), text).prop_map(|(tag, text)| XmlElement { text: text.into(), ..tag });
        leaf.prop_recursive(3, 16, 4, move |inner| {
            (tag(), proptest::collection::vec(inner, 1..4)).prop_map(|(tag, all)| tag.holding(all))
        })
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn a_rewritten_text_holds_the_new_tree(old in any_element(), new in any_element()) {
            let new = XmlElement { name: old.name.clone(), ..new };
            for text in [old.print(), old.print().replace('\n', "\r\n")] {
                prop_assert_eq!(&rewrite(&text, &old).unwrap(), &text);
                prop_assert!(is_same(&parse(&rewrite(&text, &new).unwrap()).unwrap(), &new));
            }
        }
    }
}
