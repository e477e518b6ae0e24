//! Telling whether a level has changed in its file.

use std::hash::Hasher;

use serde::{Deserialize, Serialize};

use crate::level::Level;
use crate::map::Map;

/// A hash of all that Waytile would write over in a level's file. Its tilesets are no part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct LevelHash(u64);

impl LevelHash {
    pub fn of(level: &Level, map: Option<&Map>) -> Self {
        let contents = match map {
            Some(map) => {
                serde_json::to_vec(&(map.size, map.background, &map.properties, &map.layers))
            }
            None => {
                let tiles = Vec::from_iter(level.tiles().values().iter().map(|it| it.index()));
                serde_json::to_vec(&(level.size(), tiles))
            }
        };
        let mut hasher = rustc_hash::FxHasher::default();
        hasher.write(&contents.unwrap_or_default());
        Self(hasher.finish())
    }
}
