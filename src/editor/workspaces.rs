//! The state of each workspace, and of the game screen, as [tasks](super::tasks::Task). They know
//! nothing of each other, and ask for no paths: reading and writing for them is in `files`.

pub mod analysis;
pub mod game;
pub mod level;
pub mod overview;
pub mod segments;
