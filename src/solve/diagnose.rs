//! What is wrong with a level, and where its player can go.

mod doors;
mod good_paths;
mod needed;
mod obstacle;
mod reach;
mod shortest;
mod structures;
mod unmodelled;
mod violation;

pub(crate) use self::doors::{locked_door, locked_door_along, stranding_doors};
pub(crate) use self::good_paths::{good_paths, tight_spots};
pub(crate) use self::obstacle::Obstacle;
pub(crate) use self::reach::{CellReach, ReachMap, reach_map, reached_cells};
pub(crate) use self::shortest::shortest;
pub(crate) use self::structures::{FoundStructure, StructureEdges, find_structures};
pub(crate) use self::violation::static_violations;
pub use self::violation::{Violation, ViolationKind};
pub(crate) use needed::lacking;
pub(crate) use unmodelled::{UnmodelledParts, bad_shapes};
