//! Playing a level one step at a time, from held keys or from recorded steps.

use super::digging::Holes;
use super::simulation::VgdlRun;
use super::top_down::Turn;
use super::{
    Action, Board, Digging, Jumping, Need, Rules, State, StateOf, Status, Step, Terrain, TopDown,
    with_rules,
};
use crate::game::{Game, Role, Sprite};
use crate::level::{Cell, Level, Side};

/// A run through a level. The level itself is never changed.
pub(crate) struct Playtest {
    run: Box<dyn AnyRun>,
    steps: Vec<Step>,
    facing: Side,
}

/// The keys that are held during one step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Controls {
    /// Left or right.
    pub side: Option<Side>,
    /// Climb or walk up.
    pub up: bool,
    /// Climb or walk down.
    pub down: bool,
    /// Jump, and go on rising for as long as it is held. In a VGDL game, use.
    pub jump: bool,
    /// Dig to one side.
    pub dig: Option<Side>,
    /// Let a turn pass, in a game where nothing moves until the player does.
    pub wait: bool,
}

/// What there is to draw at one moment of a run.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scene {
    /// Where the player is.
    pub player: Cell,
    /// The way that the player looks.
    pub facing: Side,
    /// What the player is doing.
    pub pose: Pose,
    /// Whether play goes on.
    pub status: Status,
    /// Cells to draw as empty: the start, taken pickups, open holes, and where `enemies` began.
    pub cleared: Vec<Cell>,
    /// Where each enemy began and where it is now, in games where they move.
    pub enemies: Vec<(Cell, Cell)>,
    /// The stamina left, in games that have it.
    pub stamina: Option<u32>,
    /// How many items are still to be collected.
    pub items_left: usize,
    /// In a VGDL game, everything there is to see, lowest first, in place of the level's tiles.
    pub figures: Vec<Figure>,
    /// The score, in games that keep one.
    pub score: Option<i64>,
    /// The name and the amount of whatever the player carries.
    pub holdings: Vec<(String, i32)>,
    /// The step to the cell that the player would shoot into.
    pub aim: Option<(i32, i32)>,
}

/// A sprite of a VGDL game, on its way through one tick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Figure {
    /// Its picture.
    pub sprite: Sprite,
    /// The column and the row where the tick found it, which may be between cells.
    pub from: [f32; 2],
    /// Where the tick left it.
    pub to: [f32; 2],
    /// Whether it has turned to face left.
    pub is_mirrored: bool,
}

impl Scene {
    /// A player alone in an unchanged level.
    pub(super) fn new(player: Cell, facing: Side, pose: Pose, status: Status) -> Self {
        let (cleared, enemies, figures, holdings) = Default::default();
        let (stamina, score, aim, items_left) = Default::default();
        Self {
            player,
            facing,
            pose,
            status,
            cleared,
            enemies,
            stamina,
            items_left,
            figures,
            score,
            holdings,
            aim,
        }
    }
}

/// What the player is seen doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it")]
pub(crate) enum Pose {
    Standing,
    Walking,
    Climbing,
    Hanging,
    Airborne,
    Digging,
}

impl Playtest {
    /// Starts a run in a cell, or else at the level's start.
    ///
    /// There is no run if the level has no start, or if the player cannot be in that cell.
    pub fn new(game: &Game, level: &Level, from: Option<Cell>) -> Option<Self> {
        let (cell, run) = with_rules!(
            game.movement(),
            |rules| Run::boxed(rules, Board::new(game, level), from),
            |_| VgdlRun::boxed(game, level, from)
        )?;
        Some(Self { run, steps: vec![Step { cell, action: Action::Start }], facing: Side::Right })
    }

    /// The scene after each of some recorded steps, for as long as they replay.
    pub fn scenes(game: &Game, level: &Level, steps: &[Step]) -> Vec<Scene> {
        let Some(mut playtest) =
            steps.first().and_then(|first| Self::new(game, level, Some(first.cell)))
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
    pub fn tick(&mut self, controls: Controls) -> bool {
        self.run.wishes(controls, self.facing).into_iter().any(|action| self.act(action))
    }

    /// The steps taken so far, from [`Action::Start`] on.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// What there is to draw now.
    pub fn scene(&self) -> Scene {
        self.run.scene(self.steps.last().map_or(Action::Start, |step| step.action), self.facing)
    }
}

/// A [`Run`] under any rules.
pub(super) trait AnyRun: Send + Sync {
    fn act(&mut self, action: Action) -> Option<Cell>;
    fn wishes(&self, controls: Controls, facing: Side) -> Vec<Action>;
    fn scene(&self, last: Action, facing: Side) -> Scene;
}

struct Run<R: Rules> {
    rules: R,
    board: Board,
    state: StateOf<R>,
}

impl<R: Playable> Run<R> {
    fn boxed(rules: R, board: Board, from: Option<Cell>) -> Option<(Cell, Box<dyn AnyRun>)> {
        let start = from.map(|cell| board.board_cell(cell)).or(board.start())?;
        let state = board.meets(Need::new(start, R::ROOM)).then(|| rules.start(&board, start))?;
        Some((board.level_cell(start), Box::new(Self { rules, board, state })))
    }

    fn is_legal(&self, action: Action) -> bool {
        self.rules.step(&self.board, &self.state, action).is_some()
    }

    fn pose(&self, last: Action) -> Pose {
        let is_held = self.rules.is_held(&self.board, &self.state);
        match (last, self.board.roles().get(self.state.cell)) {
            (Action::Dig(_), _) => Pose::Digging,
            (_, Some(Role::Ladder)) => Pose::Climbing,
            (_, Some(Role::Rope)) if is_held => Pose::Hanging,
            _ if !is_held => Pose::Airborne,
            (Action::Start | Action::Wait, _) => Pose::Standing,
            _ => Pose::Walking,
        }
    }
}

impl<R: Playable> AnyRun for Run<R> {
    fn act(&mut self, action: Action) -> Option<Cell> {
        if self.state.status != Status::Playing {
            return None;
        }
        self.state = self.rules.step(&self.board, &self.state, action)?;
        Some(self.board.level_cell(self.state.cell))
    }

    fn wishes(&self, controls: Controls, facing: Side) -> Vec<Action> {
        self.rules.wishes(controls, facing).into_iter().flatten().collect()
    }

    fn scene(&self, last: Action, facing: Side) -> Scene {
        let Self { rules, board, state } = self;
        let is_taken = |&pickup: &usize| state.collected.contains(pickup);
        let taken =
            (0..board.pickups().len()).filter(is_taken).map(|pickup| board.pickups()[pickup]);
        let start_tile = board.start().filter(|&cell| board.roles()[cell] == Role::Start);
        // Such as a player who is falling onto thorns, which can never be entered.
        let is_stuck =
            state.status == Status::Playing && !rules.actions().iter().any(|&a| self.is_legal(a));
        let status = if is_stuck { Status::Lost } else { state.status };
        let mut scene = Scene {
            cleared: taken.chain(start_tile).map(|cell| board.level_cell(cell)).collect(),
            items_left: (0..board.items().len()).filter(|item| !is_taken(item)).count(),
            ..Scene::new(board.level_cell(state.cell), facing, self.pose(last), status)
        };
        rules.add_to_scene(board, state, &mut scene);
        scene
    }
}

/// What a playtest needs of some rules, beyond stepping.
trait Playable: Rules + Send + Sync + 'static {
    /// The actions that the keys could mean. The first legal one is taken.
    fn wishes(&self, controls: Controls, facing: Side) -> Vec<Option<Action>>;

    fn is_held(&self, board: &Board, state: &StateOf<Self>) -> bool {
        self.can_rest(board, state.cell)
    }

    fn add_to_scene(&self, _board: &Board, _state: &StateOf<Self>, _scene: &mut Scene) {}
}

impl Playable for Jumping {
    fn wishes(&self, keys: Controls, facing: Side) -> Vec<Option<Action>> {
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

impl Playable for Digging {
    fn wishes(&self, keys: Controls, _: Side) -> Vec<Option<Action>> {
        vec![
            keys.dig.map(Action::Dig),
            keys.up.then_some(Action::Up),
            keys.down.then_some(Action::Down),
            keys.side.map(Action::Walk),
            Some(Action::Wait),
            Some(Action::Down),
        ]
    }

    fn is_held(&self, board: &Board, state: &State<Holes>) -> bool {
        self.step(board, state, Action::Wait).is_some()
    }

    fn add_to_scene(&self, _: &Board, state: &State<Holes>, scene: &mut Scene) {
        scene.cleared.extend(state.extra.iter().map(|hole| hole.cell()));
    }
}

impl Playable for TopDown {
    fn wishes(&self, keys: Controls, _: Side) -> Vec<Option<Action>> {
        vec![
            keys.side.map(Action::Walk),
            keys.up.then_some(Action::Up),
            keys.down.then_some(Action::Down),
            keys.wait.then_some(Action::Wait),
        ]
    }

    fn add_to_scene(&self, board: &Board, state: &State<Turn>, scene: &mut Scene) {
        let moves = board.enemies().iter().zip(state.extra.enemies(board));
        scene.enemies =
            moves.map(|(&home, now)| (board.level_cell(home), board.level_cell(now))).collect();
        scene.cleared.extend(scene.enemies.iter().map(|&(home, _)| home));
        scene.stamina = self.stamina.map(|_| state.extra.stamina);
    }
}
