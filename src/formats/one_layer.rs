//! Between whole maps and the games that have no reading: the built-in tile games, those made from
//! text, and those that version 0.1 made from one layer of some maps.
//!
//! [`view`] shows maps as grids of tiles, of which a [`GameBinding`] reads one as a level.
//! [`PlainMaps`] goes the other way. Nothing here knows any file's syntax.

mod binding;
mod own_art;
mod plain_maps;
mod plain_objects;
mod view;

pub(crate) use self::binding::{GOAL_MARKER, GameBinding, START_MARKER};
pub(crate) use self::own_art::is_in_own_art;
pub(crate) use self::plain_maps::PlainMaps;
pub(crate) use self::view::{likelihood, view};
