//! Waytile grows beatable tile levels around a route that a designer draws.
//!
//! Each module uses only those that are declared above it. Depend on the crate with
//! `default-features = false` to leave out the window.
//!
//! ```
#![doc = include_str!("../examples/grow.rs")]
//! ```

pub mod level;

pub mod game;

pub mod rules;

pub mod solve;

pub mod metrics;

pub mod generate;

pub mod link;

pub mod formats;

#[cfg(feature = "gui")]
mod jobs;

#[cfg(feature = "gui")]
mod editor;

#[cfg(feature = "gui")]
#[doc(hidden)]
pub mod ui;

#[doc(hidden)]
pub mod cli;

#[cfg(test)]
mod testing;
