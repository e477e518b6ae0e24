//! What a rule does. Unless it says otherwise, an effect acts on the rule's subject.

use super::{SpriteDirection, SpriteKind, SpriteKinds};

/// What a line of the `InteractionSet` does.
#[derive(Clone, Debug)]
pub(crate) enum Effect {
    Move(MoveEffect),
    Kill(KillEffect),
    Create(CreateEffect),
    Resource(ResourceEffect),
    /// It acts on the whole level, and so needs no subject.
    Global(GlobalEffect),
    /// For this tick, one effect of collisions with another kind is not applied to the subject's
    /// kind.
    Shield {
        from: SpriteKind,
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

/// An effect that moves or turns the subject. The variants have GVGAI's names.
#[derive(Clone, Copy, Debug)]
pub(crate) enum MoveEffect {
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

/// When an effect kills the subject.
#[derive(Clone, Copy, Debug)]
pub(crate) enum KillEffect {
    Always,
    Both,
    IfHas(ResourceCondition),
    IfOtherHas(ResourceCondition),
    IfFromAbove,
    /// If the two meet head on, or with `false`, if they do not.
    IfFrontal(bool),
}

/// A condition on how much of a resource a sprite holds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ResourceCondition {
    AtLeast(SpriteKind, i32),
    AtMost(SpriteKind, i32),
}

/// An effect that adds a sprite, or turns the subject into another.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CreateEffect {
    Spawn {
        kind: SpriteKind,
        chance: f64,
        place: SpawnPlace,
    },
    SpawnIf {
        kind: SpriteKind,
        chance: f64,
        amount: ResourceCondition,
        cost: i32,
    },
    Clone,
    Transform {
        into: SpriteKind,
        kills_other: bool,
        keeps_orientation: bool,
    },
    /// Transforms while the members of `counted` number from `least` to `most`.
    TransformIfCount {
        into: SpriteKind,
        counted: SpriteKind,
        least: u32,
        most: u32,
    },
    TransformAtRandom {
        family: SpriteKind,
    },
    /// Transforms, after turning whatever already is of that kind into `others`.
    TransformToSingleton {
        into: SpriteKind,
        others: SpriteKind,
        faces_other: bool,
    },
}

/// Where a sprite is spawned.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SpawnPlace {
    OnSubject,
    /// One block this way from the object.
    ByObject(SpriteDirection),
    /// One block this way from where the object was, if it has left that place.
    BehindObject(SpriteDirection),
}

/// An effect on what the subject carries, or on its health.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ResourceEffect {
    /// The object collects the subject.
    Collect {
        kills: bool,
    },
    Change {
        resource: SpriteKind,
        by: i32,
        kills_other: bool,
    },
    Hurt {
        by: i32,
        fatal_at: i32,
        score_if_fatal: i32,
    },
    /// Unless `tops_up` is set, it heals only if the health would stay below its limit.
    Heal {
        by: i32,
        tops_up: bool,
        kills_other: bool,
    },
}

/// An effect on every sprite of some kinds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum GlobalEffect {
    UndoAll { except: SpriteKinds },
    KillAll(SpriteKind),
    TransformAll { from: SpriteKind, into: SpriteKind, kills_other: bool, keeps_orientation: bool },
    SetSpeed { family: SpriteKind, speed: f64 },
}

impl Effect {
    /// Whether it puts the subject back where it was.
    pub fn blocks(&self) -> bool {
        matches!(
            self,
            Self::Move(MoveEffect::StepBack { .. }) | Self::Global(GlobalEffect::UndoAll { .. })
        )
    }

    /// Whether it can move or turn a subject that has not moved itself.
    pub fn displaces(&self) -> bool {
        matches!(self, Self::Move(_)) && !self.blocks()
    }

    /// Whether it may kill the subject, or turn it into another kind.
    pub fn removes_subject(&self) -> bool {
        match self {
            Self::Kill(_)
            | Self::Resource(
                ResourceEffect::Collect { kills: true } | ResourceEffect::Hurt { .. },
            ) => true,
            Self::Create(creation) => !matches!(
                creation,
                CreateEffect::Spawn { .. } | CreateEffect::SpawnIf { .. } | CreateEffect::Clone
            ),
            _ => false,
        }
    }

    /// Whether it may kill the object.
    pub fn removes_object(&self) -> bool {
        matches!(
            self,
            Self::Kill(KillEffect::Both)
                | Self::Create(CreateEffect::Transform { kills_other: true, .. })
                | Self::Global(GlobalEffect::TransformAll { kills_other: true, .. })
                | Self::Resource(
                    ResourceEffect::Change { kills_other: true, .. }
                        | ResourceEffect::Heal { kills_other: true, .. }
                )
        )
    }

    /// The kind that it creates, if it names one.
    pub fn product(&self) -> Option<SpriteKind> {
        match *self {
            Self::Create(
                CreateEffect::Spawn { kind, .. }
                | CreateEffect::SpawnIf { kind, .. }
                | CreateEffect::Transform { into: kind, .. }
                | CreateEffect::TransformIfCount { into: kind, .. }
                | CreateEffect::TransformToSingleton { into: kind, .. },
            )
            | Self::Global(GlobalEffect::TransformAll { into: kind, .. }) => Some(kind),
            _ => None,
        }
    }
}

impl ResourceCondition {
    pub fn resource(self) -> SpriteKind {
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
