//! Waytile grows beatable tile levels around a route that a designer draws.
//!
//! Each module uses only those that are declared above it. Depend on the crate with
//! `default-features = false` to leave out the window.
//!
//! ```
#![doc = include_str!("../examples/grow.rs")]
//! ```

// Much of the crate serves only the editor. The default build finds whatever is really unused.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

pub mod level;

mod map;

mod random;

mod budget;

mod play;

mod vgdl;

pub mod game;

pub mod rules;

pub mod solve;

pub mod metrics;

mod infer;

mod art;
mod pieces;

pub mod generate;

pub mod link;

mod project;

pub mod formats;

mod draft;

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
