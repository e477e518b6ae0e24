//! What a network is shown at each step of a string.
//!
//! The paper shows it only the last token. It then takes three layers of 512 to learn where it is
//! in a column, and to remember the column before. *Hints* are extra inputs that give it both, so a
//! small network will do.

use super::encoding::TokenSlot;
use super::net::OneHotInput;
use super::{NetworkInfo, StringToken};

/// Makes the input for each step of a string, from the tokens that lie around that place in the
/// level.
pub(super) struct InputEncoder<'a> {
    info: &'a NetworkInfo,
    last: u16,
    /// The tokens of the slice before, by place.
    before: Vec<u16>,
    current: Vec<u16>,
}

/// The cells of the slice before that are hinted at, by how far ahead of the next cell they are.
const NEIGHBOURS: [isize; 3] = [-1, 0, 1];

impl<'a> InputEncoder<'a> {
    /// Just after the start mark.
    pub fn new(info: &'a NetworkInfo) -> Self {
        let start = info.number(StringToken::LevelStart);
        Self {
            info,
            last: start,
            before: vec![start; info.breadth],
            current: vec![start; info.breadth],
        }
    }

    /// How many different inputs there are.
    pub fn inputs(info: &NetworkInfo) -> usize {
        let hints = 2 * info.breadth + NEIGHBOURS.len() * info.tokens.len();
        info.tokens.len() + if info.recipe.hints { hints } else { 0 }
    }

    /// What the token of the next slot is predicted from.
    pub fn input(&self, next: TokenSlot) -> OneHotInput {
        let mut input = OneHotInput::from_iter([self.last.into()]);
        if let (TokenSlot::Place { place, is_upward }, true) = (next, self.info.recipe.hints) {
            let (tokens, breadth) = (self.info.tokens.len(), self.info.breadth);
            input.push((tokens + usize::from(is_upward) * breadth + place) as u32);
            for (number, ahead) in NEIGHBOURS.into_iter().enumerate() {
                let beside = place.checked_add_signed(if is_upward { -ahead } else { ahead });
                let token = beside.and_then(|beside| self.before.get(beside));
                let first = tokens + 2 * breadth + number * tokens;
                input.extend(token.map(|&token| first as u32 + u32::from(token)));
            }
        }
        input
    }

    /// Moves past a slot, which has this token.
    pub fn put(&mut self, slot: TokenSlot, token: u16) {
        self.last = token;
        match slot {
            TokenSlot::Place { place, .. } => self.current[place] = token,
            TokenSlot::Mark(StringToken::SliceEnd) => {
                std::mem::swap(&mut self.before, &mut self.current);
            }
            TokenSlot::Mark(_) => {}
        }
    }
}
