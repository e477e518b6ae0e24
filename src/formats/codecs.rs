//! From bytes to values, and back.

pub(crate) mod common;
pub(crate) mod csv;
pub(crate) mod json;
pub(crate) mod ldtk;
pub(crate) mod legend;
pub(crate) mod mario;
pub(crate) mod measures;
pub(crate) mod native;
pub(crate) mod pairs;
pub(crate) mod png;
pub mod route;
pub(crate) mod syntax;
pub mod text;
pub(crate) mod tiled;
