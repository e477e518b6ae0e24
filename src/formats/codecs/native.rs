//! Waytile's own files.

pub(crate) mod level;
pub(crate) mod packed_maps;
pub(crate) mod placeholder;
pub(crate) mod project;
pub(crate) mod segments;
pub(crate) mod versioned;
