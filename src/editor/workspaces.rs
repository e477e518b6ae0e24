//! The workspaces.

pub mod analysis;
pub mod game;
pub mod level;
pub mod segments;
