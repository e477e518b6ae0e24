//! What a designer has said about a game's pieces: a file in the game's folder or, for a built-in
//! game, a part of the project's file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::packed_maps;
use super::versioned::VersionedFormat;
use crate::formats::Fault;
use crate::game::{NamedPiece, PieceCollection, PieceOrigin, PiecePreference};
use crate::level::{Cell, PieceName};

/// Its name in a game's folder. Saving the game again leaves it alone.
pub(crate) const FILE_NAME: &str = "pieces.ron";

const FORMAT: VersionedFormat<PiecesFile> =
    VersionedFormat { noun: "list of pieces", migrations: &[] };

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PiecesFile {
    version: u32,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    banned_kinds: BTreeSet<String>,
    #[serde(default)]
    pieces: BTreeMap<PieceName, PieceRecord>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct PieceRecord {
    #[serde(default)]
    preference: PiecePreference,
    anchor: Cell,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    origin: Option<PieceOrigin>,
    /// The whole map, packed into one line.
    map: String,
}

/// The text of the file in a game's folder.
pub(crate) fn print(collection: &PieceCollection, folder: &Path) -> Result<String, Fault> {
    FORMAT.print_to_depth(&PiecesFile::new(collection, folder)?, 3)
}

pub(crate) fn parse(source: &str, folder: &Path) -> Result<PieceCollection, Fault> {
    FORMAT.parse(source)?.read(folder)
}

impl PiecesFile {
    pub fn new(collection: &PieceCollection, folder: &Path) -> Result<Self, Fault> {
        let record = |(&name, piece): (&PieceName, &NamedPiece)| {
            let NamedPiece { map, anchor, preference, origin } = piece.clone();
            Ok((
                name,
                PieceRecord { preference, anchor, origin, map: packed_maps::pack(&map, folder)? },
            ))
        };
        Ok(Self {
            version: FORMAT.version(),
            banned_kinds: collection.banned_kinds.clone(),
            pieces: collection.pieces.iter().map(record).collect::<Result<_, Fault>>()?,
        })
    }

    pub fn read(self, folder: &Path) -> Result<PieceCollection, Fault> {
        let piece = |(name, PieceRecord { preference, anchor, origin, map })| {
            let in_piece =
                |fault: Fault| Fault::new(format!("in the piece \"{name}\", {}", fault.cause));
            let map = Arc::new(packed_maps::unpack(&map, folder).map_err(in_piece)?);
            if !map.size.contains(anchor) {
                return Err(in_piece(Fault::new(format!("the anchor {anchor} is outside it"))));
            }
            Ok((name, NamedPiece { map, anchor, preference, origin }))
        };
        let pieces = self.pieces.into_iter().map(piece).collect::<Result<_, Fault>>()?;
        Ok(PieceCollection { pieces, banned_kinds: self.banned_kinds })
    }
}
