//! The eight ways of spelling a level as one string of tokens.

use std::iter::repeat_n;

use serde::{Deserialize, Serialize};

/// How many slices pass before there is one more depth mark.
const SLICES_PER_DEPTH: usize = 5;

/// How a level is spelled for a network: a column after another, or in a vertical game, a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Encoding {
    /// Whether columns go up and down in turn, rather than all upward.
    pub snaking: bool,
    /// Whether the cells that the player passes are marked.
    pub paths: bool,
    /// Whether each column begins with a mark for every five that came before it.
    pub depth: bool,
}

/// One character of a level's string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum StringToken {
    LevelStart,
    LevelEnd,
    SliceEnd,
    Depth,
    /// A tile, by its symbol.
    Tile(char),
    /// A tile that the player passes.
    Path(char),
}

impl StringToken {
    /// The tokens that are no tiles.
    pub const MARKS: [Self; 4] = [Self::LevelStart, Self::LevelEnd, Self::SliceEnd, Self::Depth];

    pub fn symbol(self) -> Option<char> {
        match self {
            Self::Tile(symbol) | Self::Path(symbol) => Some(symbol),
            _ => None,
        }
    }
}

/// Which way the first slice of a string is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FirstDirection {
    /// A column from its bottom, or a row from its right.
    Upward,
    Downward,
}

impl Encoding {
    /// Every encoding, in the order of the paper's tables.
    pub const ALL: &[Self] = &{
        let mut all = [Self { snaking: false, paths: false, depth: false }; 8];
        let mut row = 0;
        while row < all.len() {
            all[row] = Self { snaking: row & 1 != 0, paths: row & 2 != 0, depth: row & 4 != 0 };
            row += 1;
        }
        all
    };

    /// The word that the command line takes.
    pub fn name(self) -> &'static str {
        match (self.snaking, self.paths, self.depth) {
            (false, false, false) => "upward",
            (true, false, false) => "snaking",
            (false, true, false) => "upward-paths",
            (true, true, false) => "snaking-paths",
            (false, false, true) => "upward-depth",
            (true, false, true) => "snaking-depth",
            (false, true, true) => "upward-paths-depth",
            (true, true, true) => "snaking-paths-depth",
        }
    }

    /// The ways in which a level may begin. Each makes a string of its own to learn from.
    pub(super) fn first_directions(self) -> &'static [FirstDirection] {
        if self.snaking {
            &[FirstDirection::Upward, FirstDirection::Downward]
        } else {
            &[FirstDirection::Upward]
        }
    }

    /// How many tokens a slice is spelled with.
    pub(super) fn tokens_in(self, slice: usize, breadth: usize) -> usize {
        self.slots(FirstDirection::Upward, slice, breadth).count()
    }

    /// What a slice is spelled with, in order.
    pub(super) fn slots(
        self,
        first_direction: FirstDirection,
        slice: usize,
        breadth: usize,
    ) -> impl Iterator<Item = TokenSlot> + use<> {
        let has_turned = self.snaking && slice % 2 == 1;
        let is_upward = (first_direction == FirstDirection::Upward) != has_turned;
        let places =
            (0..breadth).map(move |step| if is_upward { breadth - 1 - step } else { step });
        let depth = if self.depth { slice / SLICES_PER_DEPTH } else { 0 };
        let marks = repeat_n(TokenSlot::Mark(StringToken::Depth), depth);
        marks
            .chain(places.map(move |place| TokenSlot::Place { place, is_upward }))
            .chain([TokenSlot::Mark(StringToken::SliceEnd)])
    }
}

/// A position in a slice's part of the string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenSlot {
    Mark(StringToken),
    /// The tile at this place in the slice, which is being read in this direction.
    Place {
        place: usize,
        is_upward: bool,
    },
}
