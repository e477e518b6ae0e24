//! The solver for each way of moving.

mod digging;
mod finish_reach;
mod frontier;
mod jumping;
mod top_down;
mod vgdl;

pub(crate) use self::digging::NearbyHoles;
pub(super) use self::finish_reach::FinishReach;
pub(crate) use self::frontier::SegmentFrontier;
pub(super) use self::vgdl::check_vgdl;
