//! Variations of a level that the designer already likes. Some blocks of it are grown anew, and the
//! rest is kept as if it were locked.

use super::draft::LevelDraft;
use super::{Error, EvolutionProgress, Generated, Model, Settings, Slicing};
use crate::game::{Game, LevelAxis, Movement, Role};
use crate::level::{Cell, Grid, Level, Region, Size};
use crate::map::Map;
use crate::random::HashedRandom;
use crate::rules::{Board, WinPlace};
use crate::solve::{self, CheckOptions, Monitor};

/// The size of a block. It is about that of one feature of a level, such as a jump or a small room.
const BLOCK: Size = Size::new(6, 5);

impl Model {
    /// A variation of a level, with its size, start, goal, locks and route. An `amount` of 0 gives
    /// the same level, and 1 keeps nothing else.
    pub fn remix(
        &self,
        level: &Level,
        amount: f32,
        settings: &Settings,
        monitor: &Monitor,
    ) -> Result<Generated, Error> {
        self.remix_map((level, None), amount, settings, monitor)
    }

    /// The same for a level that has a map, whose art stays wherever the level does.
    pub(crate) fn remix_map(
        &self,
        (level, map): (&Level, Option<&Map>),
        amount: f32,
        settings: &Settings,
        monitor: &Monitor,
    ) -> Result<Generated, Error> {
        let game = self.game();
        if amount <= 0.0 {
            let report = solve::check_map(game, level, map, CheckOptions::default(), monitor);
            let map = map.cloned().map(Into::into);
            return Ok(Generated::new(level.clone(), report, map));
        }
        let mut is_free = blocks_to_renew(game, level, amount, HashedRandom::new(settings.seed));
        for region in fixed_regions(game, level, amount < 1.0) {
            region.cells().for_each(|cell| is_free.set(cell, false));
        }
        let mut template = level.clone();
        is_free.cells_where(|is_free| !is_free).for_each(|cell| template.set_locked(cell, true));
        let mut draft = LevelDraft::new(game, &template, level.size().region(), settings);
        draft.is_partial = amount < 1.0;
        let mut remixed = self.grow(draft, map, monitor, &EvolutionProgress::default())?;
        level
            .locks()
            .iter()
            .for_each(|(cell, is_locked)| remixed.level.set_locked(cell, is_locked));
        Ok(remixed)
    }
}

/// The cells of so large a share of the blocks. Those with something in them come first, and a larger
/// amount only adds to the blocks of a smaller one.
fn blocks_to_renew(game: &Game, level: &Level, amount: f32, random: HashedRandom) -> Grid<bool> {
    let (size, tiles, random) = (level.size(), level.tiles(), random.for_purpose("remix"));
    // What a jumping player meets depends on all that is across the way there.
    let block = match game.movement() {
        Movement::Jumping { .. } => {
            let slicing = Slicing::of(game);
            slicing.size(BLOCK.width as usize, slicing.length_and_breadth(size).1)
        }
        _ => BLOCK,
    };
    let count = |side: i32, block: i32| (side + block - 1) / block;
    let places =
        Size::new(count(size.width, block.width), count(size.height, block.height)).cells();
    let region = |at: Cell| {
        Region::new(at.x * block.width, at.y * block.height, block.width, block.height)
            .intersection(size.region())
    };
    let mut blocks = Vec::from_iter(places.map(region));
    blocks.sort_by_cached_key(|block| {
        let is_plain = block.cells().all(|cell| tiles[cell] == tiles[block.origin()]);
        (is_plain, random.at(block.origin()).below(u32::MAX))
    });
    blocks.truncate((blocks.len() as f32 * amount).ceil() as usize);
    let mut is_free = Grid::filled(size, false);
    blocks.into_iter().flat_map(Region::cells).for_each(|cell| is_free[cell] = true);
    is_free
}

/// What keeps the start and the goal where they are and, if asked, the keys and the doors too.
fn fixed_regions(game: &Game, level: &Level, keeps_doors: bool) -> Vec<Region> {
    let (board, size, tiles) = (Board::new(game, level), level.size(), level.tiles());
    let with_role = |role| tiles.cells_where(move |tile| game.has_role(tile, role));
    let player = game.movement().player_cells();
    let with_floor = |cell: Cell| Region::standing_at(cell, player).union(Region::at(cell.below()));
    let goal = if let WinPlace::Marker(goal) = board.finish() { Some(goal) } else { None };
    let start = board.start().filter(|_| !board.is_padded());
    let ends = with_role(Role::Start)
        .chain(with_role(Role::Goal))
        .chain(start)
        .chain(goal.filter(|_| start.is_some()));
    let mut regions = Vec::from_iter(ends.map(with_floor));
    // With no tile for it, the start is the first place to stand, so none may appear before it.
    if let Some(start) = start.filter(|_| with_role(Role::Start).next().is_none()) {
        regions.push(match game.movement().axis() {
            Some(LevelAxis::Vertical) => Region::new(0, start.y, size.width, size.height - start.y),
            _ => Region::new(0, 0, start.x + 1, size.height),
        });
    }
    if keeps_doors {
        regions.extend(with_role(Role::Key).map(with_floor));
        regions.extend(with_role(Role::Door).map(|door| Region::new(door.x - 1, 0, 3, door.y + 2)));
    }
    regions
}
