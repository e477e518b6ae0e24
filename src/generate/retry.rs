//! The further tries that a level may take, which are recorded so that each can be seen to help.

/// A try after the first that a level has come of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Retry {
    /// The first layout of pieces could not be proven, or had a warning.
    AnotherLayout,
    /// No layout could be proven, so the best was joined up cell by cell.
    JoinedByCells,
    /// That failed too, so the level was made cell by cell from the start.
    CellsAlone,
    /// The level follows only some of its route.
    PartOfRoute,
    /// An attempt failed, and the level was begun afresh.
    AnotherAttempt,
    /// An attempt had a warning, and the level was begun afresh.
    AttemptForSense,
    /// The way was planned again for weaker jumps.
    CautiousJumps,
    /// The way was given more room.
    WiderWay,
    /// The finished level was resampled to be rid of a warning.
    MendedSense,
    /// No plan could win the designer's part, so new parts were sampled freely.
    WithoutPlan,
}
