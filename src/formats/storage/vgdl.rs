//! VGDL games and their levels on disk.

pub(crate) use crate::formats::vgdl::{borrowed_library, is_game_file, read_library, read_rules};
