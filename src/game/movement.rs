//! The parameters of each way of moving.

use serde::{Deserialize, Serialize};

use super::{Body, JumpSize, PlayerSize, Role, Roles};
use crate::level::{Cell, Grid, Region, Size};
use crate::vgdl::Rulebook;

/// How the player moves and wins.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Movement {
    /// Walks, jumps and falls, seen from the side.
    Jumping {
        /// The shapes of a jump. In a [`Game`](super::Game) they include those of `jump`.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        arcs: Vec<JumpArc>,
        /// A height and a distance to derive arcs from.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        jump: Option<JumpSize>,
        /// A size and physics, which take the place of `arcs` and `jump`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        body: Option<Body>,
        /// Whether leaving by one side enters by the other.
        #[serde(default)]
        wraps: bool,
        /// Whether the player must stay below the top edge, as with a reading or a body.
        #[serde(skip)]
        has_roof: bool,
        /// Where a level with no goal tile is won.
        goal: GoalEdge,
    },
    /// Climbs and digs, and wins on collecting every item.
    Digging {
        /// How many steps a hole stays open.
        hole_steps: u16,
    },
    /// Walks in four directions among moving enemies, seen from above.
    TopDown {
        /// How far the player can go without food. `None` is for ever.
        #[serde(default)]
        stamina: Option<Stamina>,
        /// How near to an enemy's starting cell the player must come to be chased.
        enemy_range: u16,
        /// Enemies move on every turn whose number this divides.
        enemy_period: u16,
        /// How large the player is, if not one cell.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        size: Option<PlayerSize>,
    },
    /// Whatever a VGDL description says. Such a game has no RON file.
    #[serde(skip)]
    Vgdl(std::sync::Arc<Rulebook>),
}

impl Movement {
    /// The direction in which levels run, unless they are played all over.
    pub fn axis(&self) -> Option<LevelAxis> {
        match self {
            Self::Jumping { goal: GoalEdge::TopRows(_), .. } => Some(LevelAxis::Vertical),
            Self::Jumping { .. } | Self::TopDown { .. } => Some(LevelAxis::Horizontal),
            Self::Digging { .. } | Self::Vgdl(_) => None,
        }
    }

    /// Whether the player jumps, in levels that run from left to right.
    pub fn is_side_scroller(&self) -> bool {
        matches!(self, Self::Jumping { goal: GoalEdge::RightEdge, .. })
    }

    pub fn body(&self) -> Option<Body> {
        if let Self::Jumping { body, .. } = *self { body } else { None }
    }

    /// Gives a jumping player a body, or takes it away. Other players have none.
    pub fn set_body(&mut self, new: Option<Body>) {
        if let Self::Jumping { body, .. } = self {
            *body = new;
        }
    }

    pub fn player_size(&self) -> Option<PlayerSize> {
        match *self {
            Self::TopDown { size, .. } => size,
            _ => self.body().map(|body| body.size),
        }
    }

    /// The columns and rows that the player needs in order to pass.
    pub fn player_cells(&self) -> Size {
        self.player_size().map_or(Size::new(1, 1), PlayerSize::cells)
    }

    /// Whether the player has room in and around a cell. It may stick out of the level.
    pub fn fits_in(&self, roles: &Grid<Role>, cell: Cell) -> bool {
        let size = self.player_cells();
        let has_room = |dx| {
            let mut cells = Region::standing_at(cell.offset(dx, 0), size).cells();
            cells.all(|it| roles.get(it).is_none_or(|role| Roles::PASSABLE.contains(role)))
        };
        // A top-down player's cell is its bottom left one. A body may reach to either side of its own.
        has_room(0) || self.body().is_some() && has_room(1 - size.width)
    }

    /// About how many cells wide the widest pit is that the player clears.
    pub fn widest_gap(&self) -> i32 {
        match self {
            Self::Jumping { body: Some(body), .. } => {
                (body.physics.jump_measurements().distance / f64::from(body.size.cell.width)) as i32
            }
            // From the end of an arc, the player falls on a cell sideways for each cell down.
            Self::Jumping { arcs, .. } => {
                let gain = |step: &ArcStep| if *step == ArcStep::Down { -1 } else { 1 };
                arcs.iter().map(|arc| arc.0.iter().map(gain).sum::<i32>() - 1).max().unwrap_or(0)
            }
            _ => 0,
        }
    }

    /// Whether a route may have digs on it.
    pub fn digs(&self) -> bool {
        matches!(self, Self::Digging { .. })
    }
}

/// The direction in which a level runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LevelAxis {
    /// From left to right.
    Horizontal,
    /// From bottom to top.
    Vertical,
}

/// The edge of the level that a jumping player must reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum GoalEdge {
    /// The last column, above the bottom row.
    RightEdge,
    /// Any of so many rows at the top.
    TopRows(u16),
}

/// A top-down player's stamina, which falls by one each turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Stamina {
    /// Stamina on the first turn.
    pub start: u16,
    /// What one food adds.
    pub food: u16,
}

/// The shape of a jump, written with `U` for up, `D` for down and `F` for forward.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct JumpArc(pub(super) Vec<ArcStep>);

/// One cell of a jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArcStep {
    /// One cell up.
    Up,
    /// One cell the way the player faces.
    Forward,
    /// One cell down.
    Down,
}

impl JumpArc {
    /// An arc of these steps, of which the first must be up.
    pub fn new(steps: Vec<ArcStep>) -> Self {
        Self(steps)
    }

    /// How many cells forward it carries the player.
    pub(crate) fn reach(&self) -> usize {
        self.0.iter().filter(|&&step| step == ArcStep::Forward).count()
    }

    /// The same jump, falling one cell short. It loses a step of a glide if it has one.
    pub(crate) fn shortened(&self) -> Self {
        let glide = self.0.array_windows().position(|pair| *pair == [ArcStep::Forward; 2]);
        let lost = glide.or_else(|| self.0.iter().rposition(|&step| step == ArcStep::Forward));
        let kept = self.0.iter().enumerate().filter(|&(at, _)| Some(at) != lost);
        Self(kept.map(|(_, &step)| step).collect())
    }

    /// The most steps that an arc may have.
    pub const MAX_STEPS: usize = 64;

    /// The steps, of which the first is always up.
    pub fn steps(&self) -> &[ArcStep] {
        &self.0
    }
}

impl TryFrom<String> for JumpArc {
    type Error = String;

    fn try_from(letters: String) -> Result<Self, String> {
        if !letters.starts_with('U') || letters.len() > Self::MAX_STEPS {
            let limit = Self::MAX_STEPS;
            return Err(format!(
                "the arc \"{letters}\" must start with U and have at most {limit} steps"
            ));
        }
        let step = |letter| match letter {
            'U' => Ok(ArcStep::Up),
            'F' => Ok(ArcStep::Forward),
            'D' => Ok(ArcStep::Down),
            _ => {
                Err(format!("the arc \"{letters}\" has a '{letter}'; arcs are made of U, F and D"))
            }
        };
        letters.chars().map(step).collect::<Result<_, _>>().map(Self)
    }
}

impl From<JumpArc> for String {
    fn from(arc: JumpArc) -> Self {
        let letter = |step: &ArcStep| match step {
            ArcStep::Up => 'U',
            ArcStep::Forward => 'F',
            ArcStep::Down => 'D',
        };
        arc.0.iter().map(letter).collect()
    }
}
