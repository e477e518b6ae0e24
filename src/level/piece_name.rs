//! The name by which a route's mark, a flag or a file refers to a piece.

use std::fmt;

use arrayvec::ArrayString;
use serde::{Deserialize, Serialize};

/// Small letters and digits, with hyphens between words. So it is one field of a route's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct PieceName(ArrayString<{ PieceName::MOST_BYTES }>);

impl PieceName {
    pub const MOST_BYTES: usize = 32;

    /// The name that some words make, as far as it has room for them. There is none without a word.
    pub fn new(text: &str) -> Option<Self> {
        let lowered = text.to_lowercase();
        let words = lowered.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty());
        let joined = Vec::from_iter(words).join("-");
        let name = joined[..joined.floor_char_boundary(Self::MOST_BYTES)].trim_end_matches('-');
        ArrayString::from(name).ok().filter(|it| !it.is_empty()).map(Self)
    }
}

impl fmt::Display for PieceName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl TryFrom<String> for PieceName {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        Self::new(&text).ok_or("a piece's name needs a letter or a digit")
    }
}

impl From<PieceName> for String {
    fn from(name: PieceName) -> Self {
        name.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_spelling_of_some_words_is_one_name() {
        let name = |text: &str| PieceName::new(text).map(String::from);
        assert_eq!(name(" Old  Cabin, 2 ").as_deref(), Some("old-cabin-2"));
        assert_eq!(name(&"é".repeat(40)), Some("é".repeat(16)));
        assert_eq!(name("--"), None);
    }
}
