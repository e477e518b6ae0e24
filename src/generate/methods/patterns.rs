//! Levels from design patterns, after Beaupre, Wiles, Briggs and Smith.
//!
//! A [`PatternLibrary`] counts the 3x3 windows of many games' levels, with each cell reduced to the
//! classes of what is in it. A level is laid out in blocks of such patterns, and each cell then
//! gets whichever of the game's own tiles comes nearest.

mod blocks;
mod builder;
mod cell_classes;
mod completion;
mod lanes;
mod library;
mod sampler;

pub(crate) use builder::{BlockLayout, PatternBuilder};
pub(crate) use cell_classes::CellClasses;
pub(crate) use lanes::RoadLanes;
pub(crate) use library::{Pattern, PatternLibrary};
pub(crate) use sampler::PatternSampler;

#[cfg(test)]
mod tests;
