//! What is wrong with a level, and where.

use crate::game::{Game, MapFault, MapFaultKind, Role};
use crate::level::{Grid, Region, Tile};
use crate::solve::{StructureEdges, find_structures};

/// One thing that is wrong with a level.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// What sort of thing it is.
    pub kind: ViolationKind,
    /// A sentence for the designer, with no full stop.
    pub message: String,
    /// Where it is. For something that concerns the whole level, the whole level.
    pub region: Region,
}

/// The sorts of thing that can be wrong with a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ViolationKind {
    /// The player has nowhere to start.
    NoStart,
    /// There is no goal, or nothing to collect.
    NoGoal,
    /// An item cannot be reached.
    Unreachable,
    /// An item can be reached only by giving up another, or the goal.
    Bottleneck,
    /// A gap or a wall stops the run.
    Blocked,
    /// Stamina runs out.
    Stamina,
    /// An enemy cannot be got past.
    Caught,
    /// No solution was found, and no single cause either.
    Unsolved,
    /// A structure lacks a part.
    BrokenStructure,
    /// There are too many or too few tiles of some role.
    Count,
    /// There is no key for a door that is in the way.
    Locked,
    /// Opening a door can leave the player without the key for another.
    Stranded,
    /// The shortest win leaves out much of the route.
    Shortcut,
    /// The player can come to stand where the level can no longer be won.
    Trap,
    /// A bonus cannot be collected, or a prize block hit, on a run that can still win.
    OutOfReach,
    /// An enemy or a hazard is nearer to the start than the examples have any.
    Ambush,
    /// Something that the rules leave out may be the way on.
    Unmodelled,
    /// A track or a collision shape makes no sense.
    BadShape,
    /// A prop or an object lacks the floor that its kind always has in the examples.
    Floating,
    /// A prop is there only in part, or an edge of the ground lacks its art.
    Cut,
    /// Open space is walled off from the player, and no example has the like.
    Sealed,
    /// A moving thing is outside its own limits, or its track runs through ground.
    OffTrack,
    /// The level lacks what a mark or a side way of its route asks for.
    UnmetMark,
}

impl Violation {
    pub(crate) fn of_map(fault: &MapFault) -> Self {
        let kind = match fault.kind {
            MapFaultKind::Floating => ViolationKind::Floating,
            MapFaultKind::Cut => ViolationKind::Cut,
            MapFaultKind::Sealed => ViolationKind::Sealed,
            MapFaultKind::OffTrack => ViolationKind::OffTrack,
        };
        Self { kind, message: fault.message.clone(), region: fault.region }
    }
}

impl ViolationKind {
    /// The word that the command line prints.
    pub fn name(self) -> &'static str {
        match self {
            Self::NoStart => "no_start",
            Self::NoGoal => "no_goal",
            Self::Unreachable => "unreachable",
            Self::Bottleneck => "bottleneck",
            Self::Blocked => "blocked",
            Self::Stamina => "stamina",
            Self::Caught => "caught",
            Self::Unsolved => "unsolved",
            Self::BrokenStructure => "broken_structure",
            Self::Count => "count",
            Self::Locked => "locked",
            Self::Stranded => "stranded",
            Self::Shortcut => "shortcut",
            Self::Trap => "trap",
            Self::OutOfReach => "out_of_reach",
            Self::Ambush => "ambush",
            Self::Unmodelled => "unmodelled",
            Self::BadShape => "bad_shape",
            Self::Floating => "floating",
            Self::Cut => "cut",
            Self::Sealed => "sealed",
            Self::OffTrack => "off_track",
            Self::UnmetMark => "unmet_mark",
        }
    }

    /// Whether it keeps the player from winning. The other kinds are warnings.
    pub fn stops_play(self) -> bool {
        !matches!(self, Self::BrokenStructure | Self::Count | Self::Stranded | Self::BadShape)
            && !self.is_of_sense()
    }

    /// Whether it makes a level silly, though it can be won. Only `add_warnings` finds these.
    pub(crate) fn is_of_sense(self) -> bool {
        matches!(
            self,
            Self::Shortcut | Self::Trap | Self::OutOfReach | Self::Ambush | Self::UnmetMark
        ) || self.is_of_map()
    }

    /// Whether it is one of those that show only in a whole map.
    pub(crate) fn is_of_map(self) -> bool {
        matches!(self, Self::Floating | Self::Cut | Self::Sealed | Self::OffTrack)
    }
}

/// The violations that can be seen without playing: broken structures and odd counts.
pub(crate) fn static_violations(
    game: &Game,
    tiles: &Grid<Tile>,
    edges: StructureEdges,
) -> Vec<Violation> {
    let broken = find_structures(game, tiles, edges).into_iter().filter(|found| !found.is_whole);
    let mut static_violations: Vec<_> = broken
        .map(|found| Violation {
            kind: ViolationKind::BrokenStructure,
            message: format!(
                "This {} is missing a part",
                game.structures()[found.structure].name().to_lowercase()
            ),
            region: found.region,
        })
        .collect();

    let cells_of = |role| tiles.cells_where(move |tile| game.role(tile) == role);
    let count = |message, region| Violation { kind: ViolationKind::Count, message, region };
    // A map may have a start for each way into it.
    for extra in cells_of(Role::Start).skip(1).filter(|_| game.reading().is_none()) {
        static_violations.push(count(
            "This is an extra start: only the first one counts".into(),
            Region::at(extra),
        ));
    }
    for rule in game.counts() {
        let (found, allowed) =
            (cells_of(rule.role).count() as u32, game.allowed_count(rule, tiles.size()));
        let (label, whole) = (&rule.label, tiles.size().region());
        if found > *allowed.end() {
            let region = Region::bounding(cells_of(rule.role)).unwrap_or(whole);
            static_violations.push(count(
                format!("The count of {label} is {found}; the most should be {}", allowed.end()),
                region,
            ));
        }
        // A level with nothing to collect is reported as having no goal.
        let has_no_goal = found == 0 && rule.role == Role::Item && game.movement().digs();
        if found < *allowed.start() && edges == StructureEdges::Whole && !has_no_goal {
            static_violations.push(count(
                format!("The count of {label} is {found}; the least should be {}", allowed.start()),
                whole,
            ));
        }
    }
    static_violations
}
