//! Playing a level with a body, a tick at a time.

use super::{BodyLevel, BodyRules, BodyState, MovingBox, Stance};
use crate::game::{Game, Role, Roles, Sprite};
use crate::level::{Cell, Level, Side};
use crate::map::{Map, Rect};
use crate::rules::{
    Board, BodyKeys, BodyRun, BodyScene, CellNeed, HeldKeys, MovingSprite, MovingThing, PlayScene,
    PlayerPose, Status, Step, Terrain,
};

/// A run through a level, under the same rules as its proof. The level itself is never changed.
pub(crate) struct BodyPlaytest {
    rules: BodyRules,
    level: BodyLevel,
    state: BodyState,
    /// The keys of each tick so far.
    keys: Vec<BodyKeys>,
    facing: Side,
    /// The cells that the start and each item are drawn in, for those that are drawn.
    start_cell: Option<Cell>,
    item_cells: Vec<Option<Cell>>,
    enemy_sprite: Option<Sprite>,
    /// Where a recorded run is before each of its ticks, and at its end.
    ghost: Vec<Rect>,
}

impl BodyPlaytest {
    /// Starts a run in a cell, or else at the level's start.
    ///
    /// There is none if the player has no body, the level no start, or the cell no room.
    pub fn new(game: &Game, level: &Level, map: Option<&Map>, from: Option<Cell>) -> Option<Self> {
        let map = map.filter(|map| game.is_structure_of(level, map));
        let board = Board::new(game, level).paired_by(game, map);
        let (rules, mut boxes) = BodyLevel::with_rules(game, &board, map, level.markers)?;
        if board.needs_turns(game) {
            return None;
        }
        if let Some(cell) = from {
            board.meets(CellNeed::new(cell, Roles::PASSABLE)).then(|| boxes.start_in(cell))?;
        }
        let has_figure = |cell: Cell, role| {
            level.tiles().get(cell).is_some_and(|tile| game.cell_roles(tile).figure == Some(role))
        };
        let item_cells = (boxes.items.iter()).map(|&item| {
            boxes.boxes.cells_under(item).cells().find(|&it| has_figure(it, Role::Item))
        });
        Some(Self {
            state: rules.start(&boxes),
            keys: Vec::new(),
            facing: Side::Right,
            start_cell: level.size().cells().find(|&cell| has_figure(cell, Role::Start)),
            item_cells: item_cells.collect(),
            enemy_sprite: game.tile_with_role(Role::Enemy).and_then(|tile| game.art().icon(tile)),
            ghost: Vec::new(),
            rules,
            level: boxes,
        })
    }

    /// Whether the enemies walk and hurt. If not, they stay as the level has them.
    pub fn has_enemies(&self) -> bool {
        self.level.moving_dangers.contains(Role::Enemy)
    }

    pub fn set_enemies(&mut self, do_hurt: bool) {
        self.level.count_enemies(do_hurt);
    }

    /// Lets a recorded run of this level play alongside.
    pub fn add_ghost(&mut self, run: &BodyRun) {
        let mut level = self.level.clone();
        level.moving_dangers = Roles::NONE;
        let later = self.rules.states(&level, &run.inputs).map(|(_, state)| state);
        let states = [self.rules.start(&self.level)].into_iter().chain(later);
        self.ghost = states.map(|state| self.place_of(&state)).collect();
    }

    /// Goes back to before the first tick.
    pub fn restart(&mut self) {
        (self.state, self.facing) = (self.rules.start(&self.level), Side::Right);
        self.keys.clear();
    }

    /// Plays a tick with the keys that are held. `is_jump_new` says that jump has just gone down.
    pub fn tick_with_held(&mut self, held: HeldKeys, is_jump_new: bool) {
        self.tick(BodyKeys {
            x: held.side.map_or(0, |side| if side == Side::Left { -1 } else { 1 }),
            y: i8::from(held.down) - i8::from(held.up),
            jump: is_jump_new,
            cut: !held.jump,
        });
    }

    /// Plays a tick, unless the game is over.
    pub fn tick(&mut self, keys: BodyKeys) {
        if self.state.status != Status::Playing {
            return;
        }
        self.rules.step(&self.level, &mut self.state, keys);
        self.keys.push(keys);
        self.facing = match keys.x {
            0 => self.facing,
            ..0 => Side::Left,
            _ => Side::Right,
        };
    }

    /// How many ticks have been played.
    pub fn ticks(&self) -> usize {
        self.keys.len()
    }

    /// A step for each cell that the player's feet have entered.
    pub fn steps(&self) -> Vec<Step> {
        let start = self.rules.start(&self.level);
        let ticks = self.keys.iter().scan(start.clone(), |state, &keys| {
            self.rules.step(&self.level, state, keys);
            Some((keys, state.clone()))
        });
        self.rules.steps(&self.level, &start, ticks)
    }

    /// What there is to draw now.
    pub fn scene(&self) -> PlayScene {
        let Self { rules, level, state, .. } = self;
        let items = self.item_cells.iter().enumerate();
        let taken = items.filter(|&(item, _)| state.collected.contains(item));
        let moving = level.movers.iter().filter(|it| it.role != Role::Enemy || self.has_enemies());
        let left_behind = moving.clone().map(|mover| mover.home).chain(self.start_cell);
        let (enemies, others): (Vec<_>, Vec<_>) = moving.partition(|it| it.role == Role::Enemy);
        let figures = enemies.into_iter().filter_map(|enemy| self.sprite_of(enemy));
        let thing = |mover: &MovingBox| MovingThing {
            role: mover.role,
            object: mover.object,
            place: level.boxes.in_cells(mover.at(state.tick)),
        };
        let ghost = self.ghost.get(self.ticks()).or(self.ghost.last()).copied();
        let cell = level.level_cell(rules.cell(level, state));
        let mut scene = PlayScene {
            cleared: taken.filter_map(|(_, &cell)| cell).chain(left_behind).collect(),
            items_left: level.items.len() - state.collected.len(),
            figures: figures.collect(),
            moving: others.into_iter().map(thing).collect(),
            body: Some(BodyScene { player: self.place_of(state), ghost }),
            ..PlayScene::new(cell, self.facing, self.pose(), state.status)
        };
        scene.add_doors(level.doors.as_ref(), state.doors, |cell| level.level_cell(cell));
        scene
    }

    fn sprite_of(&self, enemy: &MovingBox) -> Option<MovingSprite> {
        let [now, next] = [0, 1].map(|later| enemy.at(self.state.tick + later));
        let place = self.level.boxes.in_cells(now);
        let at = [place.middle().x - 0.5, place.bottom() - 1.0].map(|it| it as f32);
        let is_mirrored = next.left < now.left;
        Some(MovingSprite { sprite: self.enemy_sprite?, from: at, to: at, is_mirrored })
    }

    fn place_of(&self, state: &BodyState) -> Rect {
        self.level.boxes.in_cells(self.rules.bounds(state))
    }

    fn pose(&self) -> PlayerPose {
        match (self.state.stance, self.keys.last().map_or(0, |keys| keys.x)) {
            (Stance::Climbing, _) if !self.rules.is_top_down => PlayerPose::Climbing,
            (Stance::InAir | Stance::Thrown, _) if self.ticks() > 0 => PlayerPose::Airborne,
            (_, 0) => PlayerPose::Standing,
            _ => PlayerPose::Walking,
        }
    }
}
