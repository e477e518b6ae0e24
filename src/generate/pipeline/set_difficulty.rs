//! Making a level as hard as is asked, once a way through it is known: how many dangers lie by that
//! way, how small its landings are, and how little stamina there is to spare.
//!
//! The width of pits is settled earlier, by the hurdles that the route is fitted over.

use super::resample::ResampledLevel;
use crate::game::{Movement, Role, Roles, Stamina};
use crate::generate::Difficulty;
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::level::{Cell, Grid, Region, Tile};
use crate::random::HashedRandom;
use crate::rules::{Action, CellNeed, Step, Terrain, needs_of};
use crate::solve::{AMBUSH_DISTANCE, Solver};

/// A cell within this distance of the solution is by the way.
const BY_THE_WAY: i32 = 2;
/// The stamina that is left at each meal, at the lowest difficulty.
const MOST_SPARE_STAMINA: f32 = 14.0;
/// A game's usual count of a danger is taken to be at least this, so that there is something to double.
const FEWEST_USUAL: f32 = 2.5;

/// The level's tiles, changed to suit a difficulty. The cells that are empty are to be sampled again.
pub(super) fn set_difficulty<R: Solver>(
    rules: &R,
    draft: &mut LevelDraft<'_>,
    level: &ResampledLevel,
    difficulty: Difficulty,
    random: HashedRandom,
) -> PartialTiles {
    let steps = level.solution.steps();
    for need in needs_of(rules, &draft.board(&level.tiles), &level.solution) {
        draft.limits.narrow(need);
    }
    // The nearest steps are written last. A cell that is far from them all gets the mean.
    let mut near = Grid::filled(draft.size(), None);
    for distance in (0..=BY_THE_WAY).rev() {
        for (done, step) in steps.iter().enumerate() {
            let around = Region::at(step.cell).grown(distance, distance).cells();
            around.for_each(|cell| near.set(cell, Some(difficulty.at(done, steps.len() - 1))));
        }
    }
    let mut tuning = DifficultyTuning {
        draft,
        tiles: level.tiles.clone(),
        steps,
        difficulty,
        near,
        random: random.for_purpose("difficulty"),
    };
    let changed_floors = match *tuning.draft.game.movement() {
        Movement::Jumping { .. } => tuning.set_floors(),
        Movement::TopDown { stamina: Some(stamina), .. } => {
            tuning.set_food(stamina);
            Vec::new()
        }
        _ => Vec::new(),
    };
    Roles::DANGERS.iter().for_each(|role| tuning.set_dangers(role));
    tuning.draft.erase(&tuning.tiles, changed_floors)
}

struct DifficultyTuning<'a, 'd> {
    draft: &'a mut LevelDraft<'d>,
    tiles: Grid<Tile>,
    steps: &'a [Step],
    difficulty: Difficulty,
    /// The difficulty at each cell that is by the way.
    near: Grid<Option<f32>>,
    random: HashedRandom,
}

impl DifficultyTuning<'_, '_> {
    /// Widens the landings where the level is easy and, where it is hard, takes away the ledges by
    /// the way that the solution does without. Gives the cells whose limits now ask for that.
    fn set_floors(&mut self) -> Vec<Cell> {
        let mut needs = Vec::new();
        for [step, next] in self.steps.array_windows() {
            let lands = step.action.is_airborne() && self.is_floor(step.cell.below());
            let takes_off = matches!(next.action, Action::Jump(_));
            let reach = ((0.5 - self.at(step.cell)) * 6.0) as i32 * i32::from(lands || takes_off);
            // Only a ledge in the air is widened, and only through the air.
            let hangs = |cell: Cell| self.role(cell.below()) == Some(Role::Open);
            let beside = (-reach..=reach).map(|dx| step.cell.offset(dx, 1));
            let gaps =
                beside.filter(|&it| hangs(step.cell.below()) && hangs(it) && !self.is_floor(it));
            needs.extend(gaps.map(|it| CellNeed::new(it, Roles::GROUND)));
        }
        for (cell, hard) in self.near.iter().filter_map(|(cell, hard)| Some((cell, hard?))) {
            let is_ledge = self.is_floor(cell)
                && !self.is_floor(cell.above())
                && self.role(cell.below()) == Some(Role::Open);
            // Whole rows go together, or a ledge would be left full of holes.
            let dice = self.random.at(Cell::new(cell.x / 8, cell.y));
            if is_ledge
                && self.role(cell) != Some(Role::Ladder)
                && dice.chance(((hard - 0.5) * 200.0) as u32)
            {
                needs.push(CellNeed::new(cell, Role::Open));
            }
        }
        needs.retain(|&need| self.draft.is_free(need.cell) && self.draft.limits.narrow(need));
        needs.into_iter().map(|need| need.cell).collect()
    }

    /// Moves the food to where the player is down to the spare stamina that the difficulty leaves.
    fn set_food(&mut self, Stamina { start, food }: Stamina) {
        if !self.may_count(Role::Food) {
            return;
        }
        for cell in self.draft.size().cells() {
            if self.role(cell) == Some(Role::Food) {
                self.put(cell, Role::Open);
            }
        }
        let mut stamina = i32::from(start);
        for (done, step) in self.steps.iter().enumerate().skip(1) {
            let spare = 1 + (MOST_SPARE_STAMINA * (1.0 - self.at(step.cell))) as i32;
            let lasts = stamina - spare > (self.steps.len() - done) as i32;
            let is_first_visit = self.steps[..done].iter().all(|it| it.cell != step.cell);
            if stamina <= spare + 1
                && !lasts
                && is_first_visit
                && self.role(step.cell) == Some(Role::Open)
            {
                self.put(step.cell, Role::Food);
            }
            let eats = is_first_visit && self.role(step.cell) == Some(Role::Food);
            stamina += i32::from(food) * i32::from(eats) - 1;
        }
    }

    /// Gives the level twice the difficulty times its usual count of a danger, most where it is hardest.
    fn set_dangers(&mut self, role: Role) {
        if !self.may_count(role) {
            return;
        }
        let (game, size) = (self.draft.game, self.draft.size());
        let mut present = Vec::from_iter(self.tiles.cells_where(|tile| game.role(tile) == role));
        let rule = game.counts().iter().find(|rule| rule.role == role);
        let usual = (self.draft.usual_counts.get(&role).copied())
            .or(rule.map(|rule| game.usual_count(rule, size).into_inner()))
            .map_or(present.len() as f32, |(fewest, most)| (fewest + most) as f32 / 2.0);
        let most = rule.map_or(u32::MAX, |rule| *game.allowed_count(rule, size).end());
        let wanted = ((2.0 * self.difficulty.mean() * usual.max(FEWEST_USUAL)).round() as usize)
            .min(most as usize);
        self.draft.usual_counts.insert(role, (0, most));

        let random = self.random.for_purpose(role.name());
        let by_odds = |tuning: &Self, cells: &mut Vec<Cell>| {
            let order = |cell: Cell| random.at(cell).weighted_order(tuning.at(cell).powi(2) + 1e-3);
            tiny_sort::stable::sort_by(cells, |&a, &b| order(a).total_cmp(&order(b)));
        };
        by_odds(self, &mut present);
        let mut count = 0;
        for cell in present {
            let stays =
                count < wanted && random.fork(1).at(cell).chance((200.0 * self.at(cell)) as u32);
            count += usize::from(stays || !self.put(cell, Role::Open));
        }
        let mut places = Vec::from_iter(
            self.near.cells_where(|it| it.is_some()).filter(|&it| self.suits(it, role)),
        );
        by_odds(self, &mut places);
        for cell in places {
            let is_apart =
                cell.neighbours().into_iter().all(|it| self.role(it) != Some(Role::Enemy));
            count += usize::from(count < wanted && is_apart && self.put(cell, role));
        }
    }

    /// Whether a danger could go in a cell: on a floor if there is gravity, and not at the start.
    /// Seen from above it must be beside the solution, which it would otherwise block.
    fn suits(&self, cell: Cell, role: Role) -> bool {
        let start = self.steps[0].cell;
        let is_clear_of_start =
            (cell.x - start.x).abs().max((cell.y - start.y).abs()) > AMBUSH_DISTANCE;
        let is_placed_well = match self.draft.game.movement() {
            Movement::TopDown { .. } => {
                self.steps.iter().all(|it| it.cell.distance(cell) > i32::from(role == Role::Enemy))
            }
            _ => self.role(cell.below()).is_some_and(|below| Roles::GROUND.contains(below)),
        };
        self.role(cell) == Some(Role::Open) && is_clear_of_start && is_placed_well
    }

    /// Whether the game has a role, and the designer has not said how many of it there are to be.
    fn may_count(&self, role: Role) -> bool {
        self.draft.roles.contains(role) && !self.draft.settings.counts.contains_key(&role)
    }

    /// Gives a cell a role, if it may have it, and says whether it may.
    fn put(&mut self, cell: Cell, role: Role) -> bool {
        let may = self.draft.is_free(cell) && self.draft.limits.meets(CellNeed::new(cell, role));
        let tile = self.draft.game.tile_with_role(role).filter(|_| may);
        tile.map(|tile| self.tiles[cell] = tile).is_some()
    }

    fn at(&self, cell: Cell) -> f32 {
        self.near.get(cell).flatten().unwrap_or(self.difficulty.mean())
    }

    fn role(&self, cell: Cell) -> Option<Role> {
        self.tiles.get(cell).map(|tile| self.draft.game.role(tile))
    }

    fn is_floor(&self, cell: Cell) -> bool {
        self.role(cell).is_some_and(|role| Roles::FLOOR.contains(role))
    }
}
