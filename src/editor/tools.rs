//! The tools.

pub mod clip;
pub mod clipboard;
pub mod drag;
pub mod paint;
pub mod stroke;
pub mod toolbox;
