//! What moves in the Level workspace: a playtest, or a replay of the solution.

pub mod playtest;
pub mod replay;
