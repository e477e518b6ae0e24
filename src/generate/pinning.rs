//! Setting down the pieces that a route's marks name, and one that the designer favours.

use std::sync::Arc;

use super::draft::LevelDraft;
use super::without::pieces_with;
use crate::art::PinnedPiece;
use crate::game::{NamedPiece, PiecePreference};
use crate::level::{Cell, Level, Region};
use crate::random::HashedRandom;

/// The cells that a favoured piece keeps from the ends of the way, and from all else that is asked for.
const CLEARANCE: i32 = 4;

/// A template with the tiles of some pieces in it.
pub(super) struct PinnedLevel {
    template: Level,
    pieces: Vec<PinnedPiece>,
}

impl PinnedLevel {
    /// There is none if the draft gets no piece. A level with no route has its favourite on the `usual_way`.
    pub fn of(draft: &LevelDraft<'_>, usual_way: impl FnOnce() -> Vec<Cell>) -> Option<Self> {
        let (level, mut pieces) = (draft.template, Vec::<PinnedPiece>::new());
        for (mark, name) in level.route.pins() {
            let piece =
                draft.game.pieces().pieces.get(&name).and_then(|it| pinned_at(it, mark, level));
            let has_room = |it: &PinnedPiece| {
                it.region.cells().any(|it| draft.is_free(it))
                    && it.region.cells().all(|it| !level.is_locked(it))
                    && pieces.iter().all(|old| old.region.intersection(it.region).is_empty())
            };
            pieces.extend(piece.filter(has_room));
        }
        pieces.extend(favourite(draft, &pieces, usual_way));
        let mut template = (!pieces.is_empty()).then(|| level.clone())?;
        for PinnedPiece { map, region, .. } in &pieces {
            let tiles = draft.game.structure_of(map)?;
            tiles
                .iter()
                .for_each(|(cell, it)| template.set_tile(cell.offset(region.x, region.y), it));
        }
        Some(Self { template, pieces })
    }

    /// The draft that it was made of, with its pieces.
    pub fn applied<'a>(pinned: Option<&'a Self>, draft: LevelDraft<'a>) -> LevelDraft<'a> {
        match pinned {
            Some(Self { template, pieces }) => draft.with_pinned(template, pieces),
            None => draft,
        }
    }
}

fn pinned_at(piece: &NamedPiece, mark: Cell, level: &Level) -> Option<PinnedPiece> {
    let region = piece.region_at(mark, level.size())?;
    Some(PinnedPiece {
        map: Arc::clone(&piece.map),
        region,
        anchor: piece.anchor.offset(region.x, region.y),
    })
}

/// One of the favoured pieces, where the way is most nearly level, if a whole level is being made.
fn favourite(
    draft: &LevelDraft<'_>,
    pinned: &[PinnedPiece],
    usual_way: impl FnOnce() -> Vec<Cell>,
) -> Option<PinnedPiece> {
    let (level, random) =
        (draft.template, HashedRandom::new(draft.settings.seed).for_purpose("favourite"));
    let favoured = Vec::from_iter(pieces_with(PiecePreference::Favoured, draft));
    let piece = random.stream().pick(&favoured).filter(|_| !draft.is_partial)?;
    let way = if level.route.is_empty() { usual_way() } else { level.route.cells().collect() };
    let marks = level.route.marks().iter().map(|it| it.cell);
    let asked = [*way.first()?, *way.last()?]
        .into_iter()
        .chain(marks)
        .chain(level.route.branches().concat());
    let taken = Vec::from_iter(asked.map(Region::at).chain(pinned.iter().map(|it| it.region)));
    let has_room = |it: &PinnedPiece| {
        let around = it.region.grown(CLEARANCE, CLEARANCE);
        it.region.cells().all(|it| draft.is_free(it))
            && taken.iter().all(|it| it.intersection(around).is_empty())
    };
    let rank = |it: &PinnedPiece| {
        let across = way.iter().filter(|cell| it.region.grown(1, 1).contains(**cell));
        (
            across.map(|cell| (cell.y - it.anchor.y).abs() / 2).max().unwrap_or(i32::MAX),
            random.at(it.anchor).below(u32::MAX),
        )
    };
    way.iter().filter_map(|&cell| pinned_at(piece, cell, level)).filter(has_room).min_by_key(rank)
}
