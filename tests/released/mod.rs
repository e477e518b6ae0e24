//! What has been released keeps working: the library, the flags, the JSON keys and saved games.
//!
//! The frozen projects and models are tested with their formats.

#[allow(deprecated, reason = "earlier names must go on working")]
#[rustfmt::skip]
mod api_0_1;
#[rustfmt::skip]
mod api_0_2;
#[rustfmt::skip]
mod api_0_3;
mod command_line;
mod exports;
mod tiled_game;

use std::path::Path;

fn frozen() -> &'static Path {
    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released").as_ref()
}
