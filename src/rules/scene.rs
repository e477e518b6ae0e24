//! What every kind of playtest takes and gives: the keys that are held, and the scene to draw.

use super::{Action, DoorProgress, Doors, Status};
use crate::game::{Role, Sprite};
use crate::level::{Cell, Side};
use crate::map::{ObjectId, Rect};

/// What a playtest needs of a run, whether the game is a tile game or a VGDL game.
pub(super) trait PlaytestRun: Send + Sync {
    fn act(&mut self, action: Action) -> Option<Cell>;
    fn actions_for_keys(&self, controls: HeldKeys, facing: Side) -> Vec<Action>;
    fn scene(&self, last: Action, facing: Side) -> PlayScene;
}

/// The keys that are held during one step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct HeldKeys {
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
pub(crate) struct PlayScene {
    /// Where the player is.
    pub player: Cell,
    /// The way that the player looks.
    pub facing: Side,
    /// What the player is doing.
    pub pose: PlayerPose,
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
    /// The enemies that walk about a player with a body. In a VGDL game, everything there is to see,
    /// lowest first, in place of the level's tiles.
    pub figures: Vec<MovingSprite>,
    /// The moving platforms and dangers around a player with a body.
    pub moving: Vec<MovingThing>,
    /// The score, in games that keep one.
    pub score: Option<i64>,
    /// The name and the amount of whatever the player carries.
    pub holdings: Vec<(String, i32)>,
    /// The step to the cell that the player would shoot into.
    pub aim: Option<(i32, i32)>,
    /// Exactly where a player with a body is.
    pub body: Option<BodyScene>,
}

/// A sprite that is not bound to cells, on its way through one tick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MovingSprite {
    /// Its picture.
    pub sprite: Sprite,
    /// The column and the row where the tick found it, which may be between cells.
    pub from: [f32; 2],
    /// Where the tick left it.
    pub to: [f32; 2],
    /// Whether it has turned to face left.
    pub is_mirrored: bool,
}

/// A moving platform or a moving danger, at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MovingThing {
    pub role: Role,
    pub object: Option<ObjectId>,
    /// In cells.
    pub place: Rect,
}

/// Where the boxes of a scene are, in cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BodyScene {
    pub player: Rect,
    pub ghost: Option<Rect>,
}

impl PlayScene {
    /// A player alone in an unchanged level.
    pub(super) fn new(player: Cell, facing: Side, pose: PlayerPose, status: Status) -> Self {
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
            moving: Vec::new(),
            body: None,
        }
    }

    /// Clears the keys and the doors that have gone, and counts the keys that the player carries.
    pub(super) fn add_doors(
        &mut self,
        doors: Option<&Doors>,
        progress: DoorProgress,
        level_cell: impl Fn(Cell) -> Cell,
    ) {
        if let Some(doors) = doors {
            self.cleared.extend(doors.cleared(progress).map(level_cell));
            self.holdings.push(("keys".into(), doors.keys_held(progress).cast_signed()));
        }
    }
}

/// What the player is seen doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it")]
pub(crate) enum PlayerPose {
    Standing,
    Walking,
    Climbing,
    Hanging,
    Airborne,
    Digging,
}
