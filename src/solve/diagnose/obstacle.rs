//! The things that keep a player from winning.
//!
//! An obstacle has three uses: it becomes a sentence in the Problems list, it gives the resampler a
//! cost and a region, and it tells `plan_repair` which cells to connect.

use crate::game::{Game, GoalEdge, Movement, Role, Roles, WonBy};
use crate::level::{Cell, Region};
use crate::rules::{Board, CellNeed, Terrain, WinPlace};
use crate::solve::{Verdict, Violation, ViolationKind};

/// The widest gap that is shown whole.
const WIDEST_GAP: i32 = 24;
const BURIED_START: &str = "The start lies inside solid ground";

/// Something that keeps the player from winning. Its cells are the board's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    NoStart,
    /// A player with a body begins in this cell, inside a solid that it is not moved out of.
    BuriedStart(Cell),
    NoFinish,
    /// No way leads to this item.
    Unreachable(Cell),
    /// A way may lead to this item, but the best run that was found goes without it.
    LeftBehind(Cell),
    /// The player can get this item or `rival`, but not both. With no rival, it is this item or the
    /// finish.
    Bottleneck {
        item: Cell,
        rival: Option<Cell>,
    },
    /// No resting place is nearer to the target than `furthest`.
    Blocked {
        furthest: Cell,
        target: WinPlace,
    },
    /// Stamina runs out in `cell`. `trail` has the cells first visited since it last ran out, where
    /// food could go.
    Starves {
        cell: Cell,
        trail: Vec<Cell>,
    },
    /// The enemy that starts in `enemy` catches the player in `cell`.
    Caught {
        cell: Cell,
        enemy: Cell,
    },
    /// The player comes to a door with no key for it. `trail` has the places to stand on the way
    /// there, where one could go.
    Locked {
        door: Region,
        trail: Vec<Cell>,
    },
    /// A player with a body gets no nearer to what is left than this cell.
    WayEnds(Cell),
    /// No cause was found. The search got as far as this.
    Undecided(Option<Cell>),
}

impl Obstacle {
    /// How far from winnable it leaves the level. It is at least 1.
    pub fn cost(&self, board: &Board) -> u32 {
        match *self {
            Self::Blocked { furthest, target } => 1 + target.distance(furthest, board.size()),
            _ => 1,
        }
    }

    /// Where it is, in the level's coordinates.
    pub fn region(&self, board: &Board) -> Region {
        let region = match *self {
            Self::NoStart => board.buried_start().map_or(board.level_region(), Region::at),
            Self::NoFinish | Self::Undecided(None) => board.level_region(),
            Self::Blocked { furthest, target } => barrier(board, furthest, target),
            Self::Locked { door, .. } => door,
            Self::Unreachable(cell)
            | Self::LeftBehind(cell)
            | Self::BuriedStart(cell)
            | Self::WayEnds(cell)
            | Self::Bottleneck { item: cell, .. }
            | Self::Starves { cell, .. }
            | Self::Caught { enemy: cell, .. }
            | Self::Undecided(Some(cell)) => Region::at(cell),
        };
        let inside = |cell| board.level_region().size().clamp(board.level_cell(cell));
        Region::spanning(
            inside(region.origin()),
            inside(Cell::new(region.right() - 1, region.bottom() - 1)),
        )
    }

    /// Describes it for the designer. Unless the level is proved unplayable, it says only that no
    /// way was found.
    pub fn describe(&self, game: &Game, board: &Board, verdict: Verdict) -> Violation {
        use ViolationKind as Kind;
        let is_certain = verdict == Verdict::Unplayable;
        let is_room = game.won_by() == Some(WonBy::Exits);
        let item = if is_room { "exit".into() } else { game.noun(Role::Item) };
        let (kind, message) = match *self {
            Self::BuriedStart(_) => (Kind::NoStart, BURIED_START.into()),
            Self::NoStart if board.buried_start().is_some() => (Kind::NoStart, BURIED_START.into()),
            Self::NoStart if game.roles().contains(Role::Start) => {
                (Kind::NoStart, "The level has no start".into())
            }
            Self::NoStart => (Kind::NoStart, "There is no floor for the player to start on".into()),
            Self::NoFinish if game.movement().digs() => {
                (Kind::NoGoal, format!("There is no {item} to collect"))
            }
            Self::NoFinish => (Kind::NoGoal, format!("The level has no {}", game.noun(Role::Goal))),
            Self::Unreachable(_) if is_certain => {
                (Kind::Unreachable, format!("This {item} cannot be reached"))
            }
            Self::Unreachable(_) => (Kind::Unreachable, format!("No way to this {item} was found")),
            Self::LeftBehind(_) => {
                (Kind::Unsolved, format!("The best run found misses this {item}"))
            }
            Self::Bottleneck { rival, .. } => {
                let lost = match rival {
                    Some(rival) => format!("the {item} at {}", board.level_cell(rival)),
                    None => "the goal".into(),
                };
                let way = if is_certain { "there is no way" } else { "no way was found" };
                (
                    Kind::Bottleneck,
                    format!("This {item} is past a one-way drop: {way} to get both it and {lost}"),
                )
            }
            Self::Blocked { furthest, target } => {
                (Kind::Blocked, blocked_message(game, board, furthest, target))
            }
            Self::WayEnds(_) if matches!(game.movement(), Movement::TopDown { .. }) => {
                (Kind::Blocked, "The way ends here: the player fits through no gap".into())
            }
            Self::WayEnds(_) => {
                let way = if is_certain { "no jump gets" } else { "no jump was found that gets" };
                (Kind::Blocked, format!("The way ends here: {way} any further"))
            }
            Self::Locked { .. } if is_certain => {
                (Kind::Locked, "No key for this door can be reached".into())
            }
            Self::Locked { .. } => (Kind::Locked, "No way to a key for this door was found".into()),
            Self::Starves { .. } => (Kind::Stamina, "The player runs out of stamina here".into()),
            Self::Caught { cell, .. } => (
                Kind::Caught,
                format!("This enemy catches the player at {}", board.level_cell(cell)),
            ),
            Self::Undecided(_) if is_certain => {
                (Kind::Unsolved, "Every way through the level fails".into())
            }
            Self::Undecided(_) => {
                (Kind::Unsolved, "The search gave up before it found a way to win".into())
            }
        };
        Violation { kind, message, region: self.region(board) }
    }
}

/// What lies between the furthest resting place and the next one.
fn barrier(board: &Board, furthest: Cell, target: WinPlace) -> Region {
    let is_solid = |cell| board.meets(CellNeed::new(cell, Roles::SOLID));
    match target {
        WinPlace::Edge(GoalEdge::RightEdge) => {
            let next = furthest.offset(1, 0);
            if is_solid(next) {
                let wall = std::iter::successors(Some(next), |cell| Some(cell.above()));
                return Region::spanning(
                    next,
                    wall.take_while(|&cell| is_solid(cell)).last().unwrap_or(next),
                );
            }
            let bottom = board.size().height - 1;
            let has_floor = |x| (0..=bottom).any(|y| is_solid(Cell::new(x, y)));
            let open_columns =
                (next.x..board.size().width).take_while(|&x| !has_floor(x)).count() as i32;
            let width = if open_columns == 0 { 4 } else { open_columns.min(WIDEST_GAP) };
            Region::spanning(next, Cell::new(next.x + width - 1, bottom))
        }
        WinPlace::Edge(GoalEdge::TopRows(_)) => {
            Region::new(0, furthest.y - 5, board.size().width, 5)
        }
        WinPlace::Marker(goal) => Region::spanning(furthest, goal),
        _ => Region::at(furthest),
    }
}

fn blocked_message(game: &Game, board: &Board, furthest: Cell, target: WinPlace) -> String {
    let next = furthest.offset(1, 0);
    match target {
        WinPlace::Edge(GoalEdge::RightEdge) if board.meets(CellNeed::new(next, Roles::SOLID)) => {
            "This wall is too high to jump".into()
        }
        WinPlace::Edge(GoalEdge::RightEdge) => "The run stops here: no jump gets across".into(),
        WinPlace::Edge(GoalEdge::TopRows(_)) => {
            "The climb stops here: no ledge above is in reach".into()
        }
        _ => format!("The {} cannot be reached", game.noun(Role::Goal)),
    }
}
