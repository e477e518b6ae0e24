//! The tests that use Waytile from outside: its program, its public API and its source.

#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a test may panic")]

mod body;
mod cli;
mod formats;
mod inputs;
mod layout;
mod models;
mod pieces;
mod real_data;
mod released;
mod shapes;

// What the tests share.
mod folder;
mod picture;
mod program;
mod questions;
mod referee;
