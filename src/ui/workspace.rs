//! The workspaces.

/// What fills the window between the menus and the status bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workspace {
    Level,
    Segments,
    Analysis,
    Overview,
}

impl Workspace {
    pub const ALL: [Self; 4] = [Self::Level, Self::Segments, Self::Analysis, Self::Overview];

    pub fn name(self) -> &'static str {
        match self {
            Self::Level => "Level",
            Self::Segments => "Segments",
            Self::Analysis => "Analysis",
            Self::Overview => "Overview",
        }
    }
}
