//! The Level workspace.

pub mod playtest;
pub mod replay;
