//! The shape of a VGDL file: lines nested by indentation, and their `key=value` parameters.

use std::ops::RangeInclusive;

use super::CompileError;
use crate::vgdl::SpriteDirection;

/// Far more than any game needs, and few enough to recurse over.
const DEEPEST: usize = 64;
/// The largest whole number that a parameter may be, so that sums of them cannot overflow.
const LARGEST: i32 = 1_000_000_000;

/// A line that is not blank, with those that are indented under it.
#[derive(Debug)]
pub(crate) struct OutlineLine<'a> {
    pub number: usize,
    /// There is at least one.
    pub words: Vec<&'a str>,
    pub children: Vec<OutlineLine<'a>>,
    indent: usize,
}

/// The lines that are under no other.
pub(crate) fn parse(text: &str) -> Result<Vec<OutlineLine<'_>>, CompileError> {
    let mut roots = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let code = line.split('#').next().unwrap_or_default();
        let indent = code.chars().take_while(|it| it.is_whitespace()).count();
        let words: Vec<_> = code.split_whitespace().collect();
        if !words.is_empty() {
            add_to_tree(
                &mut roots,
                OutlineLine { number, words, children: Vec::new(), indent },
                0,
            )?;
        }
    }
    Ok(roots)
}

fn add_to_tree<'a>(
    siblings: &mut Vec<OutlineLine<'a>>,
    line: OutlineLine<'a>,
    depth: usize,
) -> Result<(), CompileError> {
    match siblings.last_mut() {
        _ if depth > DEEPEST => Err(line.error(format!("it is nested more than {DEEPEST} deep"))),
        Some(last) if last.indent < line.indent => add_to_tree(&mut last.children, line, depth + 1),
        _ => {
            siblings.push(line);
            Ok(())
        }
    }
}

impl<'a> OutlineLine<'a> {
    pub fn error(&self, cause: impl std::fmt::Display) -> CompileError {
        CompileError::on_line(self.number, cause)
    }

    /// The words before the `>`, of which there is at least one, and those after it.
    pub fn around_arrow(&self, form: &str) -> Result<(&[&'a str], &[&'a str]), CompileError> {
        // The first word may itself be a `>`, as a symbol of the level mapping.
        let arrow = self.words.iter().skip(1).position(|&word| word == ">");
        let arrow = arrow.ok_or_else(|| self.error(format!("this line should read \"{form}\"")))?;
        Ok((&self.words[..=arrow], &self.words[arrow + 2..]))
    }

    /// Every line under this one, however deep, in the order of the file.
    pub fn descendants(&self) -> Vec<&Self> {
        let family = |child| [vec![child], Self::descendants(child)].concat();
        self.children.iter().flat_map(family).collect()
    }
}

/// The parameters of a line and of those that it inherits from. The last of a name counts.
#[derive(Clone, Debug, Default)]
pub(crate) struct LineParameters<'a> {
    /// Each key and value, with the number of its line.
    written: Vec<(&'a str, &'a str, usize)>,
    /// The line that they are for.
    pub line: usize,
}

impl<'a> LineParameters<'a> {
    /// These, and those among some words of a line.
    pub fn with(&self, words: &[&'a str], line: usize) -> Self {
        let own = words.iter().filter_map(|word| word.split_once('='));
        let own = own.map(|(key, value)| (key, value, line));
        Self { written: self.written.iter().copied().chain(own).collect(), line }
    }

    pub fn text(&self, key: &str) -> Option<&'a str> {
        self.written.iter().rfind(|it| it.0 == key).map(|it| it.1)
    }

    /// A value as `read` understands it. If it does not, the value should have been `expected`.
    pub fn read<T>(
        &self,
        key: &str,
        expected: &str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, CompileError> {
        let Some(&(_, value, line)) = self.written.iter().rfind(|it| it.0 == key) else {
            return Ok(None);
        };
        let error = || CompileError::on_line(line, format!("{key}={value}: it must be {expected}"));
        read(value).map(Some).ok_or_else(error)
    }

    pub fn flag(&self, key: &str, default: bool) -> Result<bool, CompileError> {
        let flag = self.read(key, "True or False", |value| value.to_lowercase().parse().ok());
        Ok(flag?.unwrap_or(default))
    }

    pub fn within(
        &self,
        key: &str,
        range: RangeInclusive<i32>,
    ) -> Result<Option<i32>, CompileError> {
        let expected = format!("a whole number from {} to {}", range.start(), range.end());
        self.read(key, &expected, |value| value.parse().ok().filter(|it| range.contains(it)))
    }

    pub fn whole(&self, key: &str, default: i32) -> Result<i32, CompileError> {
        Ok(self.within(key, -LARGEST..=LARGEST)?.unwrap_or(default))
    }

    /// A number of things or of ticks. A negative one counts as 0.
    pub fn count(&self, key: &str, default: i32) -> Result<u32, CompileError> {
        Ok(self.whole(key, default)?.max(0).unsigned_abs())
    }

    /// A speed or a probability.
    pub fn real(&self, key: &str, default: f64) -> Result<f64, CompileError> {
        let real = |value: &str| value.parse().ok().filter(|it: &f64| it.abs() <= 1000.0);
        Ok(self.read(key, "a number from -1000 to 1000", real)?.unwrap_or(default))
    }

    pub fn direction(&self, key: &str) -> Result<Option<SpriteDirection>, CompileError> {
        self.read(key, "UP, DOWN, LEFT or RIGHT", |value| {
            let place = ["UP", "DOWN", "LEFT", "RIGHT"].iter().position(|&name| name == value);
            place.map(|place| SpriteDirection::ALL[place])
        })
    }
}
