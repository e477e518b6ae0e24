//! Painting levels.

pub mod camera;
pub mod map_textures;
pub mod miniature;
pub mod pen;
pub mod sprites;
pub mod trail;
