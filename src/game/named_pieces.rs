//! The pieces that a designer has named or chosen for a game, and the kinds of object that they have banned.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::level::{Cell, PieceName, Region, Size};
use crate::map::Map;

/// All that a designer has said about the pieces of a game.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct PieceCollection {
    pub pieces: BTreeMap<PieceName, NamedPiece>,
    /// The names of the roles and the kinds of object that no new level of the game has.
    pub banned_kinds: BTreeSet<String>,
}

/// A rectangle of a map, with every layer and object in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NamedPiece {
    pub map: Arc<Map>,
    /// The cell of it that goes where its mark is: a place to stand, if it has any.
    pub anchor: Cell,
    pub preference: PiecePreference,
    /// Where it was learned. One of the designer's own has none.
    pub origin: Option<PieceOrigin>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum PiecePreference {
    #[default]
    Usual,
    /// Each new level has one of the favoured pieces, if it has room.
    Favoured,
    /// No new level is laid from that part of its example.
    Banned,
}

/// A place in an example.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct PieceOrigin {
    pub example: String,
    /// The piece's top left cell there.
    pub corner: Cell,
}

impl NamedPiece {
    /// The cells that it covers when it is pinned at a mark, if a level of this size has room for it.
    pub fn region_at(&self, mark: Cell, level: Size) -> Option<Region> {
        let own = self.map.size;
        let corners = Size::new(level.width - own.width + 1, level.height - own.height + 1);
        let corner = || corners.clamp(mark.offset(-self.anchor.x, -self.anchor.y));
        (corners.width > 0 && corners.height > 0).then(|| own.region().moved_to(corner()))
    }
}

impl PieceCollection {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Its own pieces, and then the learned ones whose names and places none of those has. The
    /// designer's come first, and the rest go by their examples.
    pub fn listed_with(&self, learned: &[(PieceName, NamedPiece)]) -> Vec<(PieceName, NamedPiece)> {
        let is_new = |(name, piece): &&(PieceName, NamedPiece)| {
            !self.pieces.contains_key(name)
                && self.pieces.values().all(|it| it.origin != piece.origin)
        };
        let own = self.pieces.iter().map(|(&name, it)| (name, it.clone()));
        let mut all = Vec::from_iter(own.chain(learned.iter().filter(is_new).cloned()));
        all.sort_by_cached_key(|(name, piece)| {
            (piece.origin.as_ref().map(|it| (it.example.clone(), name.to_string().len())), *name)
        });
        all
    }

    /// Makes the changes that led from one collection to another, and leaves all else as it is.
    pub fn change_like(&mut self, before: &Self, after: &Self) {
        self.pieces
            .retain(|name, _| after.pieces.contains_key(name) || !before.pieces.contains_key(name));
        let changed = after.pieces.iter().filter(|&(name, it)| before.pieces.get(name) != Some(it));
        self.pieces.extend(changed.map(|(&name, it)| (name, it.clone())));
        let kept = &self.banned_kinds - &(&before.banned_kinds - &after.banned_kinds);
        self.banned_kinds = &kept | &(&after.banned_kinds - &before.banned_kinds);
    }
}
