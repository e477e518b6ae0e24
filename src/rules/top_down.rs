//! Walking a dungeon on limited stamina, among enemies that give chase.

use std::ops::Range;

use smallvec::SmallVec;

use super::{
    Action, CellNeed, CollectedPickups, MovementRules, PlayState, Status, Terrain, has_room,
};
use crate::game::{Role, Roles, Stamina};
use crate::level::{Cell, Region, Side, Size};

/// What enemies may walk on, besides the cells of pickups that are gone.
const ENEMY_ROOM: Roles =
    Roles::SOLID.with(&[Role::Deadly, Role::Goal, Role::Item, Role::Food, Role::Door]).others();

/// With up to so many enemies, looking at each is quicker than searching for the near ones.
const FEW_ENEMIES: usize = 64;

/// The top-down rules.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TopDownRules {
    pub stamina: Option<Stamina>,
    pub enemy_range: u16,
    pub enemy_period: u16,
    /// The cells that the player needs, upwards and rightwards from its own.
    pub size: Size,
}

/// Everything that changes from turn to turn, but for the player's cell and pickups.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TurnState {
    /// Stays at 0 in a game with no stamina.
    pub stamina: u32,
    /// Turns since the enemies last moved. Stays at 0 if there are none.
    pub phase: u16,
    /// The enemies that have left their starting cells, by number, in order.
    pub roaming: SmallVec<[(usize, Cell); 4]>,
}

impl TurnState {
    /// Where an enemy is now.
    pub fn enemy(&self, number: usize, home: Cell) -> Cell {
        self.roaming.iter().find(|(roamer, _)| *roamer == number).map_or(home, |&(_, cell)| cell)
    }

    /// Where all the enemies are now.
    pub fn enemies(&self, terrain: &impl Terrain) -> impl Iterator<Item = Cell> {
        terrain.enemies().iter().enumerate().map(|(number, &home)| self.enemy(number, home))
    }

    /// The enemies that can move this turn: those away from their starting cells, and those that
    /// start within `range` each way of a cell. Each comes with its number and starting cell, in
    /// order.
    #[inline]
    pub fn active_enemies(
        &self,
        terrain: &impl Terrain,
        cell: Cell,
        range: i32,
    ) -> SmallVec<[(usize, Cell); 8]> {
        let homes = terrain.enemies();
        let is_near =
            |home: Cell| (home.x - cell.x).abs() <= range && (home.y - cell.y).abs() <= range;
        let mut active_enemies = SmallVec::new();
        let mut add_near = |numbers: Range<usize>| {
            active_enemies
                .extend(numbers.map(|it| (it, homes[it])).filter(|&(_, home)| is_near(home)));
        };
        if homes.len() <= FEW_ENEMIES {
            add_near(0..homes.len());
        } else {
            // They are in reading order.
            let first_from =
                |x: i32, y: i32| homes.partition_point(|home| (home.y, home.x) < (y, x));
            for y in (cell.y - range).max(0)..=(cell.y + range).min(terrain.size().height) {
                add_near(first_from(cell.x - range, y)..first_from(cell.x + range + 1, y));
            }
        }
        for &(number, _) in self.roaming.iter().filter(|&&(number, _)| !is_near(homes[number])) {
            active_enemies.push((number, homes[number]));
        }
        active_enemies.sort_unstable_by_key(|&(number, _)| number);
        active_enemies
    }

    fn has_enemy_at(&self, terrain: &impl Terrain, cell: Cell) -> bool {
        let homes = terrain.enemies();
        let at_home = |number| self.enemy(number, cell) == cell;
        self.roaming.iter().any(|&(_, roamer)| roamer == cell)
            || homes
                .binary_search_by_key(&(cell.y, cell.x), |home| (home.y, home.x))
                .is_ok_and(at_home)
    }
}

impl TopDownRules {
    /// The same rules for a player who never tires.
    pub fn without_stamina(self) -> Self {
        Self { stamina: None, ..self }
    }

    /// Whether an enemy that starts at `home` chases a player who is at `player`.
    pub fn is_chasing(&self, player: Cell, home: Cell) -> bool {
        let (dx, dy) = (i64::from(player.x - home.x), i64::from(player.y - home.y));
        dx * dx + dy * dy <= i64::from(self.enemy_range).pow(2)
    }

    fn move_enemies(
        &self,
        terrain: &impl Terrain,
        player: Cell,
        collected: &CollectedPickups,
        turn: &mut TurnState,
    ) {
        for (number, home) in turn.active_enemies(terrain, player, self.enemy_range.into()) {
            let from = turn.enemy(number, home);
            let target = if self.is_chasing(player, home) { player } else { home };
            if from == target {
                continue;
            }
            let can_enter = |&cell: &Cell| {
                let cleared = terrain.pickup(cell).is_some_and(|pickup| collected.contains(pickup));
                (cleared || terrain.meets(CellNeed::new(cell, ENEMY_ROOM)))
                    && !terrain.is_finish(cell)
                    && !turn.has_enemy_at(terrain, cell)
            };
            if let Some(to) = steps_towards(from, target).find(can_enter) {
                turn.roaming.retain(|(roamer, _)| *roamer != number);
                if to != home {
                    let place = turn.roaming.partition_point(|&(roamer, _)| roamer < number);
                    turn.roaming.insert(place, (number, to));
                }
            }
        }
    }
}

/// The steps that an enemy tries, in order.
fn steps_towards(from: Cell, target: Cell) -> impl Iterator<Item = Cell> {
    let (dx, dy) = (target.x - from.x, target.y - from.y);
    let (across, down) = (from.offset(dx.signum(), 0), from.offset(0, dy.signum()));
    let vertical_first = dy.abs() > dx.abs() || dy.abs() == dx.abs() && (from.x + from.y) % 2 == 0;
    let steps = if vertical_first { [down, across] } else { [across, down] };
    steps.into_iter().filter(move |&step| step != from)
}

impl MovementRules for TopDownRules {
    type Extra = TurnState;

    fn actions(&self) -> &'static [Action] {
        &[
            Action::Walk(Side::Right),
            Action::Down,
            Action::Up,
            Action::Walk(Side::Left),
            Action::Wait,
        ]
    }

    fn player_cells(&self) -> Size {
        self.size
    }

    fn initial(&self, _: &impl Terrain) -> TurnState {
        let stamina = self.stamina.map_or(0, |stamina| stamina.start.into());
        TurnState { stamina, phase: 0, roaming: SmallVec::new() }
    }

    fn step_without_doors(
        &self,
        terrain: &impl Terrain,
        state: &PlayState<TurnState>,
        action: Action,
    ) -> Option<PlayState<TurnState>> {
        let cell = match action {
            Action::Wait => state.cell,
            Action::Walk(side) => state.cell.beside(side),
            Action::Up => state.cell.above(),
            Action::Down => state.cell.below(),
            _ => return None,
        };
        let shut = terrain.is_finish(cell)
            && terrain.shuts_finish()
            && !terrain.has_every_item(&state.collected);
        if shut
            || !terrain.meets(CellNeed::new(cell, !Roles::SOLID))
            || !has_room(terrain, cell, self.size)
        {
            return None;
        }

        let mut next = PlayState::arrive(terrain, cell, &state.collected, state.extra.clone());
        if self.size != Size::new(1, 1) {
            // A large player touches whatever lies in any of its cells.
            for touched in Region::standing_at(cell, self.size).cells() {
                if next.status != Status::Won {
                    next = PlayState {
                        cell,
                        ..PlayState::arrive(terrain, touched, &next.collected, next.extra)
                    };
                }
            }
        }
        let PlayState { collected, extra: turn, status, .. } = &mut next;
        let hurt = !terrain.meets(CellNeed::new(cell, Roles::PASSABLE))
            || turn.has_enemy_at(terrain, cell);
        if hurt || *status == Status::Won {
            return Some(next.lost_if(hurt));
        }

        if !terrain.enemies().is_empty() {
            turn.phase = (turn.phase + 1) % self.enemy_period;
            if turn.phase == 0 {
                self.move_enemies(terrain, cell, collected, turn);
            }
        }
        let mut starved = false;
        if let Some(stamina) = self.stamina {
            let ate = collected.len() > state.collected.len()
                && terrain.meets(CellNeed::new(cell, Role::Food));
            turn.stamina =
                (turn.stamina + if ate { stamina.food.into() } else { 0 }).saturating_sub(1);
            starved = turn.stamina == 0;
        }
        let caught = turn.has_enemy_at(terrain, cell);
        Some(next.lost_if(starved || caught))
    }

    fn is_settled(&self, _: &PlayState<TurnState>) -> bool {
        true
    }

    fn can_rest(&self, _: &impl Terrain, _: Cell) -> bool {
        true
    }
}
