//! Why there is no link.

/// Why some segments could not be linked. Segments are numbered from 0, and from 1 in messages.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Error {
    #[error("there are no segments to link")]
    NoSegments,
    #[error("segment {} is {found} tiles {across}, but the first is {expected}", segment + 1)]
    Mismatch { segment: usize, found: usize, expected: usize, across: &'static str },
    #[error("the linking slices are {found} tiles across, but the segments are {expected}")]
    SliceMismatch { found: usize, expected: usize },
    #[error("the segments are too long together to be one level")]
    TooLong,
    #[error("segment {} cannot be crossed: {cause}", segment + 1)]
    Uncrossable { segment: usize, cause: String },
    #[error("no link of {min} to {max} slices was found between segments {} and {}; allow a longer one, or other slices", seam + 1, seam + 2)]
    NoLink { seam: usize, min: usize, max: usize },
    #[error("no segment of the library links to another")]
    Unconnected,
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// The segment to point the designer to, if one is at fault.
    pub fn segment(&self) -> Option<usize> {
        match *self {
            Self::Mismatch { segment, .. } | Self::Uncrossable { segment, .. } => Some(segment),
            Self::NoLink { seam, .. } => Some(seam + 1),
            _ => None,
        }
    }
}
