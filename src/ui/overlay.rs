//! The things that can be drawn over a level to explain it.

use crate::formats::storage::preferences::Preferences;
use crate::game::{Game, Movement};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlay {
    Solution,
    Problems,
    Strays,
    Shortcut,
    Difficulty,
    HardestJump,
    Reach,
    Traps,
    Areas,
    Stamina,
    Resampled,
}

impl Overlay {
    pub const ALL: [Self; 11] = [
        Self::Solution,
        Self::Problems,
        Self::Strays,
        Self::Shortcut,
        Self::Difficulty,
        Self::HardestJump,
        Self::Reach,
        Self::Traps,
        Self::Areas,
        Self::Stamina,
        Self::Resampled,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Solution => "Solution",
            Self::Problems => "Problem spots",
            Self::Strays => "Missed route cells",
            Self::Shortcut => "Shortcut",
            Self::Difficulty => "Difficulty along the way",
            Self::HardestJump => "Hardest jump",
            Self::Reach => "Reachable cells",
            Self::Traps => "Traps",
            Self::Areas => "Areas and one-way moves",
            Self::Stamina => "Stamina",
            Self::Resampled => "Reworked regions",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Solution => {
                "A way to win. Arrows give its direction, dashes are jumps and falls, and cups are the bricks that it digs."
            }
            Self::Problems => "Where each problem in the list is.",
            Self::Strays => "The cells of your route that the solution does not pass.",
            Self::Shortcut => "A shorter win that leaves out over a tenth of your route.",
            Self::Difficulty => {
                "How hard each step of the solution is: larger and redder for dangers beside it, long jumps, small landings and low stamina."
            }
            Self::HardestJump => {
                "The jump of the solution that must be timed best. It is red if few people could make it. Point at it to see how long they have."
            }
            Self::Reach => "Every cell that the player can get to.",
            Self::Traps => "Cells that the player can reach, and cannot win from.",
            Self::Areas => {
                "Within an area every move can be taken back; an arrow leaves it for good. These are the strongly connected components of the player's moves."
            }
            Self::Stamina => {
                "The stamina left along the solution: at its lowest, and after each meal."
            }
            Self::Resampled => {
                "What the generator sampled again to make the level work, step by step: violation location resampling."
            }
        }
    }

    /// Whether it means anything in a game.
    pub fn suits(self, game: &Game) -> bool {
        match self {
            Self::HardestJump => game.body().is_some(),
            Self::Areas => game.movement().digs(),
            Self::Stamina => matches!(game.movement(), Movement::TopDown { stamina: Some(_), .. }),
            Self::Solution | Self::Problems => true,
            _ => !game.is_vgdl(),
        }
    }

    pub fn is_on(self, preferences: &Preferences) -> bool {
        let at_first = matches!(
            self,
            Self::Solution
                | Self::Problems
                | Self::Strays
                | Self::Shortcut
                | Self::HardestJump
                | Self::Stamina
        );
        preferences.overlays.get(&self.key()).copied().unwrap_or(at_first)
    }

    pub fn toggle(self, preferences: &mut Preferences) {
        let is_on = self.is_on(preferences);
        preferences.overlays.insert(self.key(), !is_on);
    }

    fn key(self) -> String {
        format!("{self:?}")
    }
}
