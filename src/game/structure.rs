//! Things made of several tiles, such as pipes and doors.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::GameError;
use crate::level::{Cell, Grid, Size, Tile};

/// A structure as a game's file spells it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StructureDefinition {
    /// What to call it.
    pub name: String,
    /// Its symbols, top row first.
    pub rows: Vec<String>,
    /// Whether the last row may be repeated, or left out, to make it any height.
    #[serde(default)]
    pub stretches: bool,
}

/// A rectangle of tiles that only makes sense whole.
#[derive(Clone, Debug)]
pub(crate) struct MultiTileStructure {
    name: String,
    pattern: Grid<Tile>,
    stretches: bool,
}

impl MultiTileStructure {
    pub(super) fn new(
        definition: &StructureDefinition,
        by_symbol: &FxHashMap<char, Tile>,
    ) -> Result<Self, GameError> {
        let StructureDefinition { name, rows, stretches } = definition;
        let tile = |symbol| {
            let owner = format!("the structure \"{name}\"");
            by_symbol.get(&symbol).copied().ok_or(GameError::UnknownSymbol { owner, symbol })
        };
        let tiles = rows.iter().flat_map(|row| row.chars()).map(tile).collect::<Result<_, _>>()?;
        let width = rows.first().map_or(0, |row| row.chars().count());
        let pattern = Size::checked(width as i64, rows.len() as i64)
            .ok()
            .filter(|_| rows.iter().all(|row| row.chars().count() == width))
            .and_then(|size| Grid::from_values(size, tiles))
            .ok_or_else(|| GameError::RaggedStructure(name.clone()))?;
        Ok(Self { name: name.clone(), pattern, stretches: *stretches })
    }

    /// What to call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its tiles as they are defined.
    pub fn pattern(&self) -> &Grid<Tile> {
        &self.pattern
    }

    /// Whether it can have any height.
    pub fn stretches(&self) -> bool {
        self.stretches
    }

    /// The fewest rows that it can have.
    pub fn min_height(&self) -> i32 {
        (self.pattern.size().height - i32::from(self.stretches)).max(1)
    }

    /// Whether the tile is one of its parts.
    pub fn uses(&self, tile: Tile) -> bool {
        self.pattern.values().contains(&tile)
    }

    /// Its tiles at a height, or at the nearest height that it can have.
    pub fn stamp(&self, height: i32) -> Grid<Tile> {
        let size = self.pattern.size();
        let height = if self.stretches { height.max(self.min_height()) } else { size.height };
        Grid::from_fn(Size::new(size.width, height), |cell: Cell| self.pattern[size.clamp(cell)])
    }
}
