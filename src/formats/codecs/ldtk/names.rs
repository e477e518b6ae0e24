//! The names that LDtk allows. It renames any other on opening a project.

/// The longest name that is made. It leaves room for a number in a file's name.
const MAX_LENGTH: usize = 56;

/// A project's rule for the case of its names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum IdentifierStyle {
    Capitalised,
    Upper,
    Lower,
}

impl IdentifierStyle {
    /// A project that allows any case gets capitals first, like one that says nothing.
    pub fn named(name: &str) -> Self {
        match name {
            "Uppercase" => Self::Upper,
            "Lowercase" => Self::Lower,
            _ => Self::Capitalised,
        }
    }

    /// Any text as a name: ASCII letters, digits and single underscores, with a letter first.
    pub fn identifier(self, text: &str) -> String {
        let text = String::from_iter(text.chars().take(MAX_LENGTH));
        let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
        let mut words = Vec::from_iter(words);
        if !words.first().is_some_and(|it| it.starts_with(|c: char| c.is_ascii_alphabetic())) {
            words.insert(0, "Level");
        }
        let mut name = words.join("_");
        match self {
            Self::Capitalised => name[..1].make_ascii_uppercase(),
            Self::Upper => name.make_ascii_uppercase(),
            Self::Lower => name.make_ascii_lowercase(),
        }
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_becomes_a_name_in_the_style() {
        let names = ["Capitalize", "Uppercase", "Lowercase"].map(|style| {
            ["my - caveS (2)", "3é", ""].map(|it| IdentifierStyle::named(style).identifier(it))
        });
        assert_eq!(names[0], ["My_caveS_2", "Level_3", "Level"]);
        assert_eq!(names[1], ["MY_CAVES_2", "LEVEL_3", "LEVEL"]);
        assert_eq!(names[2], ["my_caves_2", "level_3", "level"]);
    }
}
