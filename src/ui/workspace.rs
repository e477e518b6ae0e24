//! The three workspaces.

/// What fills the window between the menus and the status bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workspace {
    Level,
    Segments,
    Analysis,
}

impl Workspace {
    pub const ALL: [Self; 3] = [Self::Level, Self::Segments, Self::Analysis];

    pub fn name(self) -> &'static str {
        match self {
            Self::Level => "Level",
            Self::Segments => "Segments",
            Self::Analysis => "Analysis",
        }
    }
}
