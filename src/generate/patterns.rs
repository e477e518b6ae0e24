//! Levels from design patterns, after Beaupre, Wiles, Briggs and Smith.
//!
//! A [`Library`] counts the 3x3 windows of many games' levels, with each cell reduced to the
//! classes of what is in it. A level is laid out in blocks of such patterns, and each cell then
//! gets whichever of the game's own tiles comes nearest.

mod blocks;
mod builder;
mod furnish;
mod lanes;
mod library;
mod sampler;
mod token;

pub(super) use builder::{Builder, Plot};
pub(super) use lanes::Lanes;
pub(crate) use library::{Library, Pattern};
pub(super) use sampler::PatternSampler;
pub(crate) use token::Token;

#[cfg(test)]
mod tests;
