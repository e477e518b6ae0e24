//! Making a VGDL level whole: one avatar, open space in one piece, and the sprites it needs.

use std::collections::VecDeque;

use super::{BlockLayout, CellClasses, PatternBuilder};
use crate::level::{Cell, Grid, Tile};
use crate::random::RandomStream;
use crate::vgdl::{SpriteClass, SpriteKinds, Termination, TerminationTest};

/// A sprite that must be added goes in the furthest from the avatar of so many empty cells.
const PLACES_TRIED: usize = 3;

impl PatternBuilder {
    /// Changes as little as it takes. What settled cells make impossible is left undone.
    pub fn complete(
        &self,
        layout: &BlockLayout,
        tiles: Grid<Tile>,
        rng: &mut RandomStream,
    ) -> Grid<Tile> {
        let mut completion = LevelCompletion { builder: self, layout, tiles, rng, avatar: None };
        completion.keep_one_avatar();
        completion.thin_singletons();
        completion.join_areas();
        self.rulebook.terminations.iter().for_each(|termination| completion.keep_open(termination));
        if layout.goes_beyond_paper {
            for kind in self.classes.required {
                if self.rulebook.count_sprites(&completion.tiles, kind.into()) == 0 {
                    completion.add(kind.into());
                }
            }
        }
        completion.tiles
    }

    /// The number of the stretch of open space that each cell is in, and how many there are.
    pub(super) fn areas(&self, tiles: &Grid<Tile>) -> (Grid<Option<u32>>, u32) {
        let is_open = tiles.map(|tile| !self.rulebook.kinds_in(tile).overlaps(self.lasting));
        let (mut areas, mut count, mut waiting) = (tiles.map(|_| None), 0, Vec::new());
        for seed in is_open.cells_where(|is_open| is_open) {
            count += u32::from(areas[seed].is_none());
            waiting.push(seed);
            while let Some(cell) = waiting.pop() {
                if is_open.get(cell) == Some(true) && areas[cell].is_none() {
                    areas[cell] = Some(count);
                    waiting.extend(cell.neighbours());
                }
            }
        }
        (areas, count)
    }
}

/// A level that is being given what it lacks.
struct LevelCompletion<'a> {
    builder: &'a PatternBuilder,
    layout: &'a BlockLayout,
    tiles: Grid<Tile>,
    rng: &'a mut RandomStream,
    avatar: Option<Cell>,
}

impl LevelCompletion<'_> {
    fn keep_one_avatar(&mut self) {
        let avatars = self.builder.classes.avatar;
        if self.cells_with(avatars).is_empty() {
            self.add(avatars);
        }
        let cells = self.cells_with(avatars);
        self.avatar = self.one_of(&cells);
        for cell in cells {
            if Some(cell) != self.avatar && self.layout.is_free(cell) {
                self.tiles[cell] = self.builder.ground();
            }
        }
    }

    /// Of the sprites that rule each other out, only one would be loaded. The rest give way to the
    /// nearest tile that can be had any number of times.
    fn thin_singletons(&mut self) {
        let PatternBuilder { rulebook, classes, .. } = self.builder;
        let singletons = rulebook
            .kinds_where(|kind_definition| !kind_definition.excluded_by.is_empty())
            - classes.avatar;
        for kind in singletons & rulebook.mapped() {
            let cells = self.cells_with(rulebook.kind_definition(kind).excluded_by);
            let kept = self.one_of(&cells);
            let token = CellClasses::of([classes.of(kind), SpriteClass::Other]);
            let others = self.builder.nearest(token, |own| !own.overlaps(singletons));
            for cell in cells.into_iter().filter(|&it| Some(it) != kept && self.layout.is_free(it))
            {
                self.tiles[cell] = self.rng.pick(&others).unwrap_or(self.builder.ground());
            }
        }
    }

    /// Picks the one to keep. That is a fixed one if there is any, since it cannot be removed.
    fn one_of(&mut self, cells: &[Cell]) -> Option<Cell> {
        cells
            .iter()
            .copied()
            .find(|&cell| !self.layout.is_free(cell))
            .or_else(|| self.rng.pick(cells))
    }

    /// Opens the thinnest wall between the avatar and each area that is cut off.
    fn join_areas(&mut self) {
        let Some(start) = self.avatar else { return };
        while let Some(breach) = self.nearest_breach(start) {
            breach.into_iter().for_each(|cell| self.tiles[cell] = self.builder.ground());
        }
    }

    fn nearest_breach(&self, start: Cell) -> Option<Vec<Cell>> {
        let (areas, count) = self.builder.areas(&self.tiles);
        let home = areas[start].filter(|_| count > 1)?;
        let mut waiting: VecDeque<_> = areas.cells_where(|area| area == Some(home)).collect();
        let mut came_from = areas.map(|_| None);
        while let Some(cell) = waiting.pop_front() {
            for next in cell.neighbours() {
                match areas.get(next) {
                    Some(Some(area)) if area != home => {
                        let way = std::iter::successors(Some(cell), |&cell| came_from[cell]);
                        return Some(way.filter(|&cell| areas[cell].is_none()).collect());
                    }
                    Some(None) if came_from[next].is_none() && self.layout.is_free(next) => {
                        came_from[next] = Some(cell);
                        waiting.push_back(next);
                    }
                    _ => {}
                }
            }
        }
        None
    }

    /// Adds or removes sprites until a termination no longer holds from the start.
    fn keep_open(&mut self, termination: &Termination) {
        let Termination { limit, test, .. } = *termination;
        let counted = self.builder.rulebook.counted_by(termination);
        loop {
            let count = self.builder.rulebook.count_sprites(&self.tiles, counted);
            let changed = match test {
                TerminationTest::AtMost if count <= limit => {
                    self.add(counted - self.builder.classes.avatar)
                }
                TerminationTest::Exactly if count == limit => {
                    self.add(counted - self.builder.classes.avatar)
                }
                TerminationTest::AtLeast if count >= limit => self.remove(counted),
                _ => None,
            };
            if changed.is_none() {
                return;
            }
        }
    }

    /// Puts the plainest tile that has one of some kinds in an empty cell, or else in a wall.
    fn add(&mut self, kinds: SpriteKinds) -> Option<()> {
        let PatternBuilder { classes, rulebook, lasting, .. } = self.builder;
        let wanted = CellClasses::of(kinds.overlaps(classes.avatar).then_some(SpriteClass::Avatar));
        let is_avatar =
            |own: SpriteKinds| own.overlaps(classes.avatar) == wanted.has(SpriteClass::Avatar);
        let tile = self
            .rng
            .pick(&self.builder.nearest(wanted, |own| own.overlaps(kinds) && is_avatar(own)))?;

        let ground = rulebook.ground(classes);
        let free = |spare: SpriteKinds| -> Vec<_> {
            let is_spare = |tile| (rulebook.kinds_in(tile) - (spare - kinds)).is_empty();
            self.tiles.cells_where(is_spare).filter(|&cell| self.layout.is_free(cell)).collect()
        };
        let cells = Some(free(ground))
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| free(ground | *lasting));
        let tried = (0..PLACES_TRIED).filter_map(|_| self.rng.pick(&cells));
        let cell = tried.max_by_key(|&cell| self.avatar.map(|avatar| avatar.distance(cell)))?;
        self.tiles[cell] = tile;
        Some(())
    }

    fn remove(&mut self, kinds: SpriteKinds) -> Option<()> {
        let mut cells = self.cells_with(kinds);
        let ground = self.builder.ground();
        cells.retain(|&it| {
            self.layout.is_free(it) && Some(it) != self.avatar && self.tiles[it] != ground
        });
        self.rng.pick(&cells).map(|cell| self.tiles[cell] = ground)
    }

    fn cells_with(&self, kinds: SpriteKinds) -> Vec<Cell> {
        self.tiles
            .cells_where(|tile| self.builder.rulebook.kinds_in(tile).overlaps(kinds))
            .collect()
    }
}
