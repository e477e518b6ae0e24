//! Waytile's own files: games, projects and models, and the parts that they share.

pub(crate) mod game_file;
mod level_record;
pub(crate) mod model_file;
mod network;
pub(crate) mod packed_maps;
pub(crate) mod pieces_file;
mod placeholder;
pub(crate) mod project_file;
mod segments;
mod versioned;
