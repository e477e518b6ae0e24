//! Running commands.

pub mod analysis;
pub mod keys;
pub mod network;
pub mod run;
pub mod segments;
