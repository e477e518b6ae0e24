//! A layout in which pieces are tried: cut, set down, and taken up again.

use std::collections::BTreeSet;

use super::goals::LevelRequest;
use super::layout::{Layout, PlacedGroup, has_any};
use super::piece::{Cut, Cutter, Piece, PieceSource, PieceUndo};
use super::proposals::Proposal;
use super::totals::{CellFacts, CellTargets, CellTotals};
use crate::art::ExampleCell;
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid, Region};

/// The most cells that clearing away a goal's doorway may change.
const LARGEST_DOORWAY: usize = 40;

/// A layout, with totals that are kept up to date.
pub(super) struct Trial<'a, 'l> {
    pub layout: &'a mut Layout<'l>,
    pub totals: CellTotals,
    is_free: &'a Grid<bool>,
    without: Roles,
    banned: &'a BTreeSet<ExampleCell>,
    cutter: Cutter<'a>,
}

/// All that takes a piece up again.
pub(super) struct TrialUndo(PieceUndo, Vec<(Cell, CellFacts)>);

impl<'a, 'l> Trial<'a, 'l> {
    pub fn new(
        request: &LevelRequest<'a>,
        targets: CellTargets,
        layout: &'a mut Layout<'l>,
    ) -> Self {
        let (is_free, totals) = (request.is_free, CellTotals::of(layout, targets));
        let LevelRequest { without, banned, .. } = *request;
        Self { layout, totals, is_free, without, banned, cutter: Cutter::new(is_free) }
    }

    /// The piece that carries out a proposal, if there is one that changes something and not too much.
    pub fn piece(&mut self, proposal: Proposal, most_cells: usize) -> Option<Piece> {
        let mut piece = match proposal {
            Proposal::Cut(cut) => self.cutter.cut(self.layout, &cut, most_cells)?,
            Proposal::Place(group) => Piece { groups: vec![group], ..Piece::default() },
            Proposal::Move { old, new } => {
                Piece { groups: vec![new], replaces: vec![old], ..Piece::default() }
            }
            Proposal::Remove(group) => Piece { replaces: vec![group], ..Piece::default() },
        };
        let cleared = self.old_doorway(&piece).unwrap_or_default().cells;
        let rest = Vec::from_iter(
            cleared.into_iter().filter(|it| piece.cells.iter().all(|own| own.0 != it.0)),
        );
        piece.cells.extend(rest);
        let theme = self.layout.examples.theme();
        if piece.cells.iter().any(|it| {
            has_any(theme.stacks[theme.stack_at(it.1)].roles, self.without)
                || self.banned.contains(&it.1)
        }) {
            return None;
        }
        piece
            .groups
            .retain(|&it| !self.layout.members(it).any(|it| self.without.contains(it.role)));
        let is_free = |it: &PlacedGroup| {
            self.layout.members(*it).all(|it| self.is_free.get(it.offset) == Some(true))
        };
        let changes = !piece.cells.is_empty() || piece.groups != piece.replaces;
        (changes && piece.groups.iter().all(is_free)).then_some(piece)
    }

    /// The piece that clears away the goal's doorway, if another piece moves the goal.
    fn old_doorway(&mut self, piece: &Piece) -> Option<Piece> {
        let layout = &*self.layout;
        let is_goal = |it: &&PlacedGroup| layout.group(**it).end == Some(Role::Goal);
        let new = piece.groups.iter().find(is_goal)?;
        let old = layout
            .groups
            .iter()
            .find(|old| layout.is_same_end(**old, *new) && old.host != new.host)?;
        let cut = Cut {
            source: PieceSource::Plain(*layout.examples.theme().sources.plain.get(&Role::Open)?),
            seeds: layout
                .group(*old)
                .art
                .iter()
                .map(|(by, _)| old.host.offset(by.x, by.y))
                .collect(),
            takes_whole_shapes: false,
        };
        self.cutter.cut(layout, &cut, LARGEST_DOORWAY)
    }

    pub fn set_down(&mut self, piece: &Piece) -> TrialUndo {
        let (player, level) = (self.layout.examples.player.size, self.layout.size().region());
        let reach = (player.width - 1).max(1);
        let around = |&(cell, _): &(Cell, _)| {
            Region::new(cell.x - reach, cell.y - 1, 2 * reach + 1, 1 + player.height.max(2))
                .intersection(level)
        };
        let counted = self.cutter.distinct(piece.cells.iter().map(around));
        TrialUndo(piece.set_down(self.layout), self.totals.update(self.layout, &counted))
    }

    pub fn take_up(&mut self, TrialUndo(piece, facts): TrialUndo) {
        piece.restore(self.layout);
        self.totals.restore(facts);
    }
}
