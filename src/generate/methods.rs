//! The methods of choosing tiles.

pub(super) mod elites;
pub(super) mod hierarchical;
pub(super) mod lstm;
pub(super) mod markov;
pub(super) mod patches;
pub(super) mod patterns;
pub(super) mod vgdl;
