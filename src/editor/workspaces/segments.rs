//! The Segments workspace.

pub mod library;
pub mod timeline;
