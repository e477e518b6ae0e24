//! The Segments workspace: a library of short pieces of level, and a timeline that links them.

pub mod library;
pub mod partners;
mod suggestion;
pub mod timeline;
