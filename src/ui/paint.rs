//! Painting levels and marks on them, with the textures that this takes. It knows no panel.

pub mod camera;
pub mod level_texture;
mod map_chunks;
pub mod map_icons;
pub mod map_textures;
pub mod pen;
pub mod player;
pub mod route_lines;
pub mod sprites;
pub mod strips;
pub mod tracks;
