//! What is wrong with a level, and where its player can go.

mod good_paths;
mod obstacle;
mod reach;
mod shortest;
mod structures;
mod violation;

pub(crate) use self::good_paths::{corridor, tight_spots};
pub(crate) use self::obstacle::Hitch;
pub(crate) use self::reach::{Reach, Survey, survey};
pub(crate) use self::shortest::shortest;
pub(crate) use self::structures::{Edges, Instance, find_structures};
pub(crate) use self::violation::flaws;
pub use self::violation::{Violation, ViolationKind};
