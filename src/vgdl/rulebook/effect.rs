//! What a rule does. Unless it says otherwise, an effect acts on the rule's subject.

use super::{Direction, Kind, Kinds};

#[derive(Clone, Debug)]
pub(crate) enum Effect {
    Move(Motion),
    Kill(Killing),
    Create(Creation),
    Stock(Stock),
    /// It acts on the whole level, and so needs no subject.
    Sweep(Sweep),
    /// For this tick, the subject's kind is spared one effect of another kind.
    Shield {
        from: Kind,
        effect: String,
    },
    /// Starts one of the game's timers, by its number.
    StartTimer {
        timer: usize,
        delay: u32,
    },
    /// One that GVGAI has and Waytile lacks. A game with it can be classified, but not played.
    Unsupported,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Motion {
    StepBack { is_flush: bool },
    BounceForward,
    PullWithIt { snaps: bool },
    TurnAround,
    Reverse,
    Flip,
    WrapAround,
    AttractGaze { chance: f64, aligns: bool },
    Align { orients: bool },
    TeleportToExit,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Killing {
    Always,
    Both,
    IfHas(Amount),
    IfOtherHas(Amount),
    IfFromAbove,
    /// If the two meet head on, or with `false`, if they do not.
    IfFrontal(bool),
}

/// A condition on how much of a resource a sprite holds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Amount {
    AtLeast(Kind, i32),
    AtMost(Kind, i32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Creation {
    Spawn {
        kind: Kind,
        chance: f64,
        place: Place,
    },
    SpawnIf {
        kind: Kind,
        chance: f64,
        amount: Amount,
        cost: i32,
    },
    Clone,
    Transform {
        into: Kind,
        kills_other: bool,
        keeps_orientation: bool,
    },
    /// Transforms while the members of `counted` number from `least` to `most`.
    TransformIfCount {
        into: Kind,
        counted: Kind,
        least: u32,
        most: u32,
    },
    TransformAtRandom {
        family: Kind,
    },
    /// Transforms, after turning whatever already is of that kind into `others`.
    TransformToSingleton {
        into: Kind,
        others: Kind,
        faces_other: bool,
    },
}

/// Where a sprite is spawned.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    OnSubject,
    /// One block this way from the object.
    ByObject(Direction),
    /// One block this way from where the object was, if it has left that place.
    BehindObject(Direction),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Stock {
    /// The object collects the subject.
    Collect {
        kills: bool,
    },
    Change {
        resource: Kind,
        by: i32,
        kills_other: bool,
    },
    Hurt {
        by: i32,
        fatal_at: i32,
        score_if_fatal: i32,
    },
    /// Unless it `tops_up`, it heals only if all of it can be taken.
    Heal {
        by: i32,
        tops_up: bool,
        kills_other: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Sweep {
    UndoAll { except: Kinds },
    KillAll(Kind),
    TransformAll { from: Kind, into: Kind, kills_other: bool, keeps_orientation: bool },
    SetSpeed { family: Kind, speed: f64 },
}

impl Effect {
    /// Whether it puts the subject back where it was.
    pub fn blocks(&self) -> bool {
        matches!(self, Self::Move(Motion::StepBack { .. }) | Self::Sweep(Sweep::UndoAll { .. }))
    }

    /// Whether it can move or turn a subject that has not moved itself.
    pub fn displaces(&self) -> bool {
        matches!(self, Self::Move(_)) && !self.blocks()
    }

    /// Whether it may be the end of the subject, as a sprite of its kind.
    pub fn removes_subject(&self) -> bool {
        match self {
            Self::Kill(_) | Self::Stock(Stock::Collect { kills: true } | Stock::Hurt { .. }) => {
                true
            }
            Self::Create(creation) => !matches!(
                creation,
                Creation::Spawn { .. } | Creation::SpawnIf { .. } | Creation::Clone
            ),
            _ => false,
        }
    }

    /// Whether it may be the end of the object.
    pub fn removes_object(&self) -> bool {
        matches!(
            self,
            Self::Kill(Killing::Both)
                | Self::Create(Creation::Transform { kills_other: true, .. })
                | Self::Sweep(Sweep::TransformAll { kills_other: true, .. })
                | Self::Stock(
                    Stock::Change { kills_other: true, .. } | Stock::Heal { kills_other: true, .. }
                )
        )
    }

    /// The kind that it creates, if it names one.
    pub fn product(&self) -> Option<Kind> {
        match *self {
            Self::Create(
                Creation::Spawn { kind, .. }
                | Creation::SpawnIf { kind, .. }
                | Creation::Transform { into: kind, .. }
                | Creation::TransformIfCount { into: kind, .. }
                | Creation::TransformToSingleton { into: kind, .. },
            )
            | Self::Sweep(Sweep::TransformAll { into: kind, .. }) => Some(kind),
            _ => None,
        }
    }
}

impl Amount {
    pub fn resource(self) -> Kind {
        let (Self::AtLeast(resource, _) | Self::AtMost(resource, _)) = self;
        resource
    }

    pub fn is_met_by(self, held: i32) -> bool {
        match self {
            Self::AtLeast(_, limit) => held >= limit,
            Self::AtMost(_, limit) => held <= limit,
        }
    }
}
