//! Playing a level one step at a time, from held keys or from recorded steps.

use super::digging::Holes;
use super::scene::PlaytestRun;
use super::simulation::VgdlRun;
use super::top_down::TurnState;
use super::{
    Action, Board, CellNeed, DiggingRules, HeldKeys, JumpingRules, MovementRules, PlayScene,
    PlayState, PlayerPose, StateOf, Status, Step, Terrain, TopDownRules, with_rules,
};
use crate::game::{Game, Role, Roles};
use crate::level::{Cell, Level, Side};
use crate::map::Map;

/// A run through a level. The level itself is never changed.
pub(crate) struct Playtest {
    run: Box<dyn PlaytestRun>,
    steps: Vec<Step>,
    facing: Side,
}

impl Playtest {
    /// Starts a run in a cell, or else at the level's start.
    ///
    /// There is no run if the level has no start, or if the player cannot be in that cell.
    pub fn new(game: &Game, level: &Level, map: Option<&Map>, from: Option<Cell>) -> Option<Self> {
        let (cell, run) = with_rules!(
            game.movement(),
            |rules| TileGameRun::boxed(rules, Board::new(game, level).paired_by(game, map), from),
            |_| VgdlRun::boxed(game, level, from)
        )?;
        Some(Self { run, steps: vec![Step { cell, action: Action::Start }], facing: Side::Right })
    }

    /// The scene after each of some recorded steps, for as long as they replay.
    pub fn scenes(game: &Game, level: &Level, steps: &[Step]) -> Vec<PlayScene> {
        let Some(mut playtest) =
            steps.first().and_then(|first| Self::new(game, level, None, Some(first.cell)))
        else {
            return Vec::new();
        };
        let first = playtest.scene();
        let rest =
            steps[1..].iter().map_while(|step| playtest.act(step.action).then(|| playtest.scene()));
        [first].into_iter().chain(rest).collect()
    }

    /// Takes one step if it is legal, and says whether it was.
    pub fn act(&mut self, action: Action) -> bool {
        let Some(cell) = self.run.act(action) else {
            return false;
        };
        self.facing = action.side().unwrap_or(self.facing);
        self.steps.push(Step { cell, action });
        true
    }

    /// Takes the step that the keys ask for, or that gravity does. Says whether there was one.
    pub fn tick(&mut self, controls: HeldKeys) -> bool {
        self.run.actions_for_keys(controls, self.facing).into_iter().any(|action| self.act(action))
    }

    /// The steps taken so far, from [`Action::Start`] on.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// What there is to draw now.
    pub fn scene(&self) -> PlayScene {
        self.run.scene(self.steps.last().map_or(Action::Start, |step| step.action), self.facing)
    }
}

/// A playtest of a tile game.
struct TileGameRun<R: MovementRules> {
    rules: R,
    board: Board,
    state: StateOf<R>,
}

impl<R: PlaytestRules> TileGameRun<R> {
    fn boxed(rules: R, board: Board, from: Option<Cell>) -> Option<(Cell, Box<dyn PlaytestRun>)> {
        let start = from.map(|cell| board.board_cell(cell)).or(board.start())?;
        let state = board
            .meets(CellNeed::new(start, Roles::PASSABLE))
            .then(|| rules.start(&board, start))?;
        Some((board.level_cell(start), Box::new(Self { rules, board, state })))
    }

    fn is_legal(&self, action: Action) -> bool {
        self.rules.step(&self.board, &self.state, action).is_some()
    }

    fn pose(&self, last: Action) -> PlayerPose {
        let is_held = self.rules.is_held(&self.board, &self.state);
        match (last, self.board.roles().get(self.state.cell)) {
            (Action::Dig(_), _) => PlayerPose::Digging,
            (_, Some(Role::Ladder)) => PlayerPose::Climbing,
            (_, Some(Role::Rope)) if is_held => PlayerPose::Hanging,
            _ if !is_held => PlayerPose::Airborne,
            (Action::Start | Action::Wait, _) => PlayerPose::Standing,
            _ => PlayerPose::Walking,
        }
    }
}

impl<R: PlaytestRules> PlaytestRun for TileGameRun<R> {
    fn act(&mut self, action: Action) -> Option<Cell> {
        if self.state.status != Status::Playing {
            return None;
        }
        self.state = self.rules.step(&self.board, &self.state, action)?;
        Some(self.board.level_cell(self.state.cell))
    }

    fn actions_for_keys(&self, controls: HeldKeys, facing: Side) -> Vec<Action> {
        self.rules.actions_for_keys(controls, facing).into_iter().flatten().collect()
    }

    fn scene(&self, last: Action, facing: Side) -> PlayScene {
        let Self { rules, board, state } = self;
        let is_taken = |&pickup: &usize| state.collected.contains(pickup);
        let taken =
            (0..board.pickups().len()).filter(is_taken).map(|pickup| board.pickups()[pickup]);
        let start_tile = board.start().filter(|&cell| board.roles()[cell] == Role::Start);
        // A player with no legal move has lost. That happens above deadly tiles, which cannot be
        // entered.
        let is_stuck =
            state.status == Status::Playing && !rules.actions().iter().any(|&a| self.is_legal(a));
        let status = if is_stuck { Status::Lost } else { state.status };
        let mut scene = PlayScene {
            cleared: taken.chain(start_tile).map(|cell| board.level_cell(cell)).collect(),
            items_left: (0..board.items().len()).filter(|item| !is_taken(item)).count(),
            ..PlayScene::new(board.level_cell(state.cell), facing, self.pose(last), status)
        };
        scene.add_doors(board.doors(), state.doors, |cell| board.level_cell(cell));
        rules.add_to_scene(board, state, &mut scene);
        scene
    }
}

/// What a playtest needs of some rules, beyond stepping.
trait PlaytestRules: MovementRules + Send + Sync + 'static {
    /// The actions that the keys could mean. The first legal one is taken.
    fn actions_for_keys(&self, controls: HeldKeys, facing: Side) -> Vec<Option<Action>>;

    fn is_held(&self, board: &Board, state: &StateOf<Self>) -> bool {
        self.can_rest(board, state.cell)
    }

    fn add_to_scene(&self, _board: &Board, _state: &StateOf<Self>, _scene: &mut PlayScene) {}
}

impl PlaytestRules for JumpingRules {
    fn actions_for_keys(&self, keys: HeldKeys, facing: Side) -> Vec<Option<Action>> {
        let forward = keys.side == Some(facing);
        let long_jump = keys.jump && forward;
        vec![
            // Forward before up gives the long arcs; up alone gives the high ones.
            long_jump.then_some(Action::Glide),
            keys.jump.then_some(Action::Rise),
            forward.then_some(Action::Glide),
            keys.up.then_some(Action::Up),
            keys.down.then_some(Action::Down),
            keys.jump.then_some(Action::Jump(keys.side.unwrap_or(facing))),
            keys.side.map(Action::Walk),
            keys.side.map(Action::Drift),
            Some(Action::Fall),
        ]
    }
}

impl PlaytestRules for DiggingRules {
    fn actions_for_keys(&self, keys: HeldKeys, _: Side) -> Vec<Option<Action>> {
        vec![
            keys.dig.map(Action::Dig),
            keys.up.then_some(Action::Up),
            keys.down.then_some(Action::Down),
            keys.side.map(Action::Walk),
            Some(Action::Wait),
            Some(Action::Down),
        ]
    }

    fn is_held(&self, board: &Board, state: &PlayState<Holes>) -> bool {
        self.step(board, state, Action::Wait).is_some()
    }

    fn add_to_scene(&self, _: &Board, state: &PlayState<Holes>, scene: &mut PlayScene) {
        scene.cleared.extend(state.extra.iter().map(|hole| hole.cell()));
    }
}

impl PlaytestRules for TopDownRules {
    fn actions_for_keys(&self, keys: HeldKeys, _: Side) -> Vec<Option<Action>> {
        vec![
            keys.side.map(Action::Walk),
            keys.up.then_some(Action::Up),
            keys.down.then_some(Action::Down),
            keys.wait.then_some(Action::Wait),
        ]
    }

    fn add_to_scene(&self, board: &Board, state: &PlayState<TurnState>, scene: &mut PlayScene) {
        let moves = board.enemies().iter().zip(state.extra.enemies(board));
        scene.enemies =
            moves.map(|(&home, now)| (board.level_cell(home), board.level_cell(now))).collect();
        scene.cleared.extend(scene.enemies.iter().map(|&(home, _)| home));
        scene.stamina = self.stamina.map(|_| state.extra.stamina);
    }
}
